"""A table of specimens, with a file of displacements and forces for each."""

import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any, get_args

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.curves import Answers, Curve, Wanted
from seismolab.core.errors import InputError, require_choice, suggestion
from seismolab.core.fields import Columns, Field, columns_in
from seismolab.core.inputs import Inputs, Measure, field_name
from seismolab.core.sheets import Cell, Sheet, read_sheets
from seismolab.core.text import FilePath, read_bytes
from seismolab.core.units import FORCE, NUMBER, SMALL_LENGTH, Quantity
from seismolab.studies.bench.displacement_path import travel
from seismolab.studies.bench.specimens import (
    KINDS,
    FrameMember,
    FrameSpecimen,
    InfillSpecimen,
    LabTest,
    Specimen,
)

REMARKS = ("section", "beam", "failure", "tested_by", "year", "source", "licence", "notes")
_ANSWERS = ("displacement_column", "displacement_unit", "force_column", "force_unit")
_SUFFIXES = (".csv", ".xlsx", ".tsv", ".txt", ".dat", ".asc", ".lvm", ".out")
# A path may be this many times as long as its largest displacement: 2,500 full cycles.
_LONGEST_PATH = 10_000
_PUSH_POINTS = 201

_NEVER = r"\b(time|date|temp\w*|strain|stress|moment|energy|stiffness|curvature|rate|speed)\b"
_DISPLACEMENT = Wanted(
    "displacement",
    SMALL_LENGTH,
    words=r"disp|d[eé][sf]?pla|deslo|spost|defl|deform|elong|exten|stroke|lvdt|drift|rotat"
    r"|\b(d|u|delta|δ|weg)\b|تغییر ?مکان|جابجایی|位移|変位|перемещ",
    doubtful=r"drift|rotat|%|\brad\b|command|target|max|slip|crack|out.of.plane",
    never=_NEVER,
)
_FORCE = Wanted(
    "force",
    replace(FORCE, sizes=FORCE.sizes | {"daN": 10.0}),
    words=r"for[cçz]|load|shear|fuerza|car[gi]|kraft|kuvvet|\b(f|v|p|yük)\b|نیرو|荷|力|сила|нагруз",
    doubtful="command|target|max",
    never=rf"{_NEVER}|load ?step",
)

Files = Mapping[str, Callable[[], bytes]]
"""By name, a function that gives each file's content."""


def _parts(annotation: Any) -> list[Any]:
    return [annotation, *(part for inner in get_args(annotation) for part in _parts(inner))]


@cache
def quantity_of(kind: type[Inputs], field: str) -> Quantity | None:
    """None for text."""
    info = kind.model_fields[field]
    measures = [p for p in (*info.metadata, *_parts(info.annotation)) if isinstance(p, Measure)]
    if measures:
        return measures[0].quantity
    return NUMBER if int in _parts(info.annotation) else None


def heading_of(kind: type[Inputs], field: str) -> str:
    """A field's heading in SI units, such as "area_m2"."""
    unit = (quantity_of(kind, field) or NUMBER).base.replace("²", "2")
    return f"{field}_{unit}" if unit else field


def columns_of(kind: type[Inputs]) -> list[str]:
    """The fields that a row of its table holds."""
    return [key for key in kind.model_fields if key != "members"]


@cache
def _fields(kind: type[Inputs]) -> dict[str, Field]:
    fields = {key: Field(key, remark=True) for key in (*REMARKS, *_ANSWERS)}
    fields["specimen"] = Field("specimen", required=kind is not FrameMember)
    for key in columns_of(kind):
        required = kind.model_fields[key].is_required()
        fields[key] = Field(key, quantity_of(kind, key), required=required)
    return fields


def _specimen(kind: Any, table: Columns, cells: list[Cell]) -> Any:
    table.table.check_width(cells)
    values: dict[str, str | float | None] = {}
    for key in columns_of(kind):
        if table.cell(cells, key) != "":
            values[key] = (
                table.value(cells, key) if quantity_of(kind, key) else table.text(cells, key)
            )
    try:
        specimen = kind(**values)
    except InputError as error:
        message = str(error).removeprefix(f"{field_name(error.field)}: ")
        raise InputError(f"{table.heading(str(error.field[0]))}: {message}") from None
    return specimen


def _curve_sheets(name: str, files: Files, own: list[Sheet]) -> tuple[str, list[Sheet]] | None:
    """A specimen's file, or else its sheet in the table's workbook."""

    def folded(text: str) -> str:
        return unicodedata.normalize("NFC", text).casefold()

    for suffix in _SUFFIXES:
        alike = [file for file in files if folded(file) == folded(name + suffix)]
        if alike:
            file = name + suffix if name + suffix in alike else alike[0]
            return file, read_sheets(files[file](), file)
    sheets = [sheet for sheet in own if folded(sheet.name) == folded(name)]
    return (f"the sheet {name}", sheets) if sheets else None


def _members(name: str, files: Files, own: list[Sheet]) -> tuple[FrameMember, ...]:
    """Of a frame, from the table beside its curve."""
    if not (found := _curve_sheets(f"{name}-members", files, own)):
        raise InputError(f"specimen: {name}-members.csv is missing. Put it with the table.")
    file, sheets = found
    table = columns_in(sheets[0], _fields(FrameMember))
    where = file
    members = []
    try:
        table.check()
        for line, cells in table.table.rows():
            where = f"{file}, line {line}"
            members.append(_specimen(FrameMember, table, cells))
    except InputError as error:
        raise InputError(f"{where}, {error}") from None
    return tuple(members)


def _curve(file: str, sheets: list[Sheet], specimen: Specimen, answers: Answers) -> Curve:
    """A brace is loaded along its axis. The others are pushed sideways, and may give a drift."""
    x = _DISPLACEMENT
    y = _FORCE
    across = "lateral|transverse"
    if specimen.kind != "brace":
        across = "axial|vertical|gravity|^n\\b"
        drifts = {"%": specimen.span / 100, "rad": specimen.span}
        x = replace(x, quantity=replace(SMALL_LENGTH, sizes=SMALL_LENGTH.sizes | drifts))
    x = replace(x, doubtful=f"{x.doubtful}|{across}")
    y = replace(y, doubtful=f"{y.doubtful}|{across}")
    return Curve(file, sheets, x, y, answers, in_parts=True)


def _points(curve: Curve, span: float) -> tuple[Array, Array | None]:
    """The displacements, and the forces or None."""
    if not curve.numbers(curve.x).any():
        raise InputError(
            f"{curve.file} has no displacement other than 0. Add a line for each point."
        )
    path, unit = curve.values(curve.x)
    if (far := np.abs(path) > span / 2).any():
        raise InputError(
            f"{curve.file}, line {curve.lines[far.argmax()]}: read in {unit}, the displacement is "
            "over half of the specimen's length. Check the unit, and the value."
        )
    if travel(path)[-1] > _LONGEST_PATH * np.abs(path).max():
        raise InputError(f"{curve.file} has over {_LONGEST_PATH // 4:,} full cycles. Shorten it.")
    if unit.lower().startswith(("%", "rad")):
        curve.notes.append(f"{curve.file}: the drift ratio was multiplied by {span:g} m.")
    if not curve.columns[1]:
        return path, None
    if not curve.numbers(curve.y).any():
        curve.notes.append(f"{curve.file}: every force is 0, so none counts as measured.")
        return path, None
    force = curve.values(curve.y)[0]
    if np.trapezoid(force, path) < 0 and force @ path < 0:
        curve.notes.append(
            f"{curve.file}: the force has the opposite sign to the displacement, as a reaction "
            "does, so the scores mean nothing. Change the sign of one of the two columns."
        )
    return path, force


def _table(sheets: list[Sheet]) -> tuple[Any, Columns] | None:
    """The kind of specimen whose headings are found best, and its columns."""
    tables = [(kind, columns_in(sheet, _fields(kind))) for kind in KINDS for sheet in sheets]
    tables = [
        (kind, table) for kind, table in tables if len(table.found.keys() & kind.model_fields) >= 3
    ]
    return max(tables, key=lambda one: one[1].merit, default=None)


def _tests(file: str, sheets: list[Sheet], files: Files, answers: Answers) -> list[LabTest]:
    if not (found := _table(sheets)):
        raise InputError(
            f"{file} is not a table of braces, columns, walls or frames. It needs a row for "
            "each specimen, under headings such as specimen, length_m and fy_Pa: see docs/bench.md."
        )
    kind, table = found
    try:
        table.check()
    except InputError as error:
        raise InputError(f"{file}, a table of {kind.kind}s: {error}") from None
    unused = [f"{file}: columns not used: {', '.join(table.ignored)}."] if table.ignored else []
    tests: dict[str, LabTest] = {}
    for line, cells in table.table.rows():
        name = table.text(cells, "specimen")
        try:
            if not name or name in tests:
                problem = f"{name!r} is there twice" if name else "it has no name"
                raise InputError(f"specimen: {problem}. Give each specimen its own name.")
            specimen = _specimen(kind, table, cells)
            if isinstance(specimen, FrameSpecimen):
                specimen = specimen.changed(members=_members(name, files, sheets))
            own = _curve_sheets(name, files, sheets)
            if not own and not isinstance(specimen, InfillSpecimen):
                near = suggestion(f"{name}.csv", (other for other in files if other != file))
                mend = (
                    near
                    if near.startswith("Did")
                    else "Put it with the table, or correct the name."
                )
                raise InputError(f"specimen: {name}.csv is missing. {mend}")
        except InputError as error:
            raise InputError(f"{file}, line {line}, {error}") from None
        remarks = {key: text for key in REMARKS if (text := table.text(cells, key))}
        notes = [*table.table.sheet.notes, *unused]
        if not own:
            reach = max(specimen.last_drift, specimen.drift_at_peak or 0)
            one_push = np.linspace(0, reach * specimen.span, _PUSH_POINTS)
            tests[name] = LabTest(name, specimen, one_push, None, remarks, tuple(notes))
            continue
        given = {key: table.text(cells, key) or answers.get(key) for key in _ANSWERS}
        curve = _curve(*own, specimen, given)
        path, force = _points(curve, specimen.span)
        notes += curve.notes
        if curve.unused:
            notes.append(curve.summary)
        else:
            remarks["read"] = curve.summary
        tests[name] = LabTest(name, specimen, path, force, remarks, tuple(notes))
    if not tests:
        raise InputError(f"{file} has no specimens. Add a row for each, under the headings.")
    return list(tests.values())


def read_table(path: FilePath, **answers: str) -> list[LabTest]:
    """The tests of a table (.csv or .xlsx) that has each SPECIMEN.csv beside it.

    `answers`, such as force_unit="kN", settle what a curve's file leaves open. The table may
    have them as columns instead.
    """
    path = Path(path)
    if path.is_dir():
        path /= "specimens.csv"
    for key in answers:
        require_choice("argument", key, _ANSWERS)
    files = {file.name: partial(read_bytes, file) for file in path.parent.glob("*")}
    return _tests(path.name, read_sheets(read_bytes(path), path.name), files, answers)


def read_uploads(uploads: Mapping[str, bytes], **answers: str) -> list[LabTest]:
    """The tests of every table among these files."""
    files = {name: partial(bytes, data) for name, data in uploads.items()}
    sheets = {name: read_sheets(data, name) for name, data in uploads.items()}
    of_members = {name for name in uploads if Path(name).stem.casefold().endswith("-members")}
    tables = [name for name in uploads if name not in of_members and _table(sheets[name])]
    if not tables:
        raise InputError(
            "None of these files is a table of specimens. Choose the table and each specimen's "
            "curve together, as in the example files."
        )
    return [test for name in tables for test in _tests(name, sheets[name], files, answers)]
