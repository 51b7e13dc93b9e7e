"""Suites: named lists of records, built in, listed in a small TOML file, or in users' files."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from os import PathLike
from pathlib import Path, PurePosixPath
from typing import Annotated, Any, Self, overload

from pydantic import Field, model_validator

from seismolab.core.archives import is_workbook, is_zip, unpack
from seismolab.core.errors import InputError, suggestion
from seismolab.core.inputs import PAGE_TABLE, InputFile, Inputs, Measure, from_bytes, toml_values
from seismolab.core.paths import DATA
from seismolab.core.tables import Column, Result, Table
from seismolab.core.text import FilePath, decode, read_bytes
from seismolab.core.units import ACCELERATION, TIME
from seismolab.motions.formats import Given, Reading, read_memory, read_path
from seismolab.motions.formats.plain import LayoutNeeded
from seismolab.motions.library import catalogue, load_record
from seismolab.motions.record import Record, require_motion, title_of

MAX_RECORDS = 1000

_LISTS_RECORDS = re.compile(r"^\s*(records\s*=\s*\[|\[\[records\]\])", re.MULTILINE | re.IGNORECASE)

_Reader = Callable[[str, Given], Reading]


@dataclass(frozen=True, repr=False)
class Suite(Result, Sequence[Record]):
    """A sequence of records. `note` says where they come from and what they stand in for."""

    name: str
    records: tuple[Record, ...]
    note: str = ""

    def __len__(self) -> int:
        return len(self.records)

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)

    @overload
    def __getitem__(self, index: int) -> Record: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Record]: ...
    def __getitem__(self, index: int | slice) -> Record | Sequence[Record]:
        return self.records[index]

    def _summary(self) -> str:
        return f"{self.name}: {len(self)} record{'s' * (len(self) > 1)}. {self.note}".strip()

    def _table(self) -> Table:
        return Table(
            Column("name", "Name", [r.name for r in self]),
            Column("title", "Record", [title_of(r) for r in self]),
            Column("pga", "PGA", [r.pga for r in self], ACCELERATION),
            Column("duration", "Length", [r.duration for r in self], TIME),
        )


Records = Suite | Record | Iterable[Record] | FilePath
"""Whatever a study accepts as its records."""


class _Entry(Inputs):
    library: str | None = None
    file: str | None = None
    dt: Annotated[float, Measure(TIME, 1e-5, 0.5)] | None = None
    units: str | None = None
    layout: str | None = None
    component: Annotated[int, Field(ge=1)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _name_alone(cls, value: Any) -> Any:
        return {"library": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.file is None and (self.library is None or len(self.model_fields_set) > 1):
            raise InputError('give a library name alone, or a file as in { file = "a.AT2" }.')
        if self.file is not None and self.library is not None:
            raise InputError("give library or file, not both.")
        return self

    def read(self, read: _Reader) -> tuple[list[Record], str]:
        if self.file is None:
            return [load_record(self.library or "")], ""
        reading = read(self.file.replace("\\", "/"), Given(self.dt, self.units, self.layout))
        if self.component is None:
            return _horizontal(reading)
        if self.component > len(reading.records):
            listed = ", ".join(f"{i} for {r.name}" for i, r in enumerate(reading.records, 1))
            raise InputError(f"choose a component of {self.file}: component = {listed}.")
        return [reading.records[self.component - 1]], ""


class _SuiteFile(InputFile):
    name: str = ""
    note: str = ""
    records: Annotated[tuple[_Entry, ...], Field(min_length=1, max_length=MAX_RECORDS)]

    @classmethod
    def from_toml(cls, text: str) -> Self:
        if PAGE_TABLE in toml_values(text):
            raise InputError(
                "this is a page's saved file, not a suite file. Open it with Load settings or "
                "--config. In Python, seismolab.motions.saved_suite(path) gives its records."
            )
        return super().from_toml(text)


def _listed(name: str, listed: _SuiteFile, read: _Reader) -> Suite:
    records = []
    notes = [listed.note]
    for number, entry in enumerate(listed.records, 1):
        try:
            found, note = entry.read(read)
        except InputError as error:
            raise InputError(f"{name}: records #{number}: {error}") from None
        records += found
        notes.append(note)
    return _suite(listed.name or Path(name).stem, records, *notes)


def _read_suite(path: Path) -> Suite:
    def read(file: str, given: Given) -> Reading:
        return read_path(path.parent / file, given)

    return _listed(path.name, _SuiteFile.load(path), read)


def suite_names() -> list[str]:
    return sorted(path.stem for path in (DATA / "suites").glob("*.toml"))


@cache
def suite_title(name: str) -> str:
    """A built-in suite's name and size, without reading its records."""
    listed = _SuiteFile.load(DATA / "suites" / f"{name}.toml")
    return f"{listed.name} ({len(listed.records)})"


def require_built_in(name: str) -> str:
    """Settings name only built-in records, so that opening them never reads another file."""
    known = [*suite_names(), *catalogue()]
    if name.lower() not in known:
        raise InputError(f"{name!r} is not a built-in suite or record. {suggestion(name, known)}")
    return name.lower()


@cache
def built_in_suite(name: str) -> Suite:
    if require_built_in(name) in catalogue():
        record = load_record(name)
        return Suite(title_of(record), (record,))
    return _read_suite(DATA / "suites" / f"{name.lower()}.toml")


def _suite(name: str, records: Sequence[Record], *notes: str) -> Suite:
    """A suite whose note carries its records' warnings."""
    if len(records) > MAX_RECORDS:
        raise InputError(f"{name}: {len(records)} records are over the limit of {MAX_RECORDS}.")
    warned: dict[str, list[str]] = {}
    for record in records:
        upright = ["A vertical component is used as a horizontal one."] if record.vertical else []
        for warning in (*upright, *record.warnings):
            warned.setdefault(warning, []).append(record.name)
    warnings = [f"{_some(names)}: {warning}" for warning, names in warned.items()]
    return Suite(name, tuple(records), " ".join(filter(None, [*notes, *warnings])))


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")


def _horizontal(reading: Reading) -> tuple[list[Record], str]:
    """The horizontal components, and a note on what is left out."""
    kept = [record for record in reading.records if not record.vertical]
    vertical = [record.name for record in reading.records if record.vertical]
    if not kept:
        raise InputError(
            f"{_some(vertical)}: this is vertical motion, and a building is shaken horizontally. "
            "Give a horizontal component. To use this one anyway, choose it with component = 1 "
            "in a suite file."
        )
    reasons = {"as vertical": vertical, "as holding no acceleration record": reading.passed_over}
    return kept, " ".join(
        f"Left out {why}: {_some(names)}." for why, names in reasons.items() if names
    )


def load_suite(
    source: FilePath,
    *,
    dt: float | None = None,
    units: str | None = None,
    layout: str | None = None,
) -> Suite:
    """A built-in suite or record by name, a suite file (.toml), or a record file, zip or folder.

    A zip may hold a suite file with the files that it names.
    Vertical components are left out. `dt`, `units` and `layout` are as in `read_records`.
    """
    path = Path(source)
    bare = isinstance(source, str) and path.name == source and not path.suffix
    known = bare and path.name.lower() in (*suite_names(), *catalogue())
    if bare and not path.is_file() and (known or not path.is_dir()):
        return built_in_suite(path.name)
    if path.suffix.lower() == ".toml":
        if (dt, units, layout) != (None, None, None):
            raise InputError(f"{path.name}: give dt, units and layout inside the suite file.")
        return _read_suite(path)
    if path.suffix.lower() == ".zip" and path.is_file():
        files = _opened_if_listed({path.name: read_bytes(path)})
        if any(map(_is_toml, files)):
            return suite_in(files, Given())
    try:
        return _suite(path.resolve().name, *_horizontal(read_path(path, Given(dt, units, layout))))
    except InputError as error:
        if not error.field:
            raise
        file = "a.txt" if path.is_dir() else path.name
        keys = 'dt = 0.01, units = "g"'
        if isinstance(error, LayoutNeeded):
            keys += f', layout = "{error.choices[0]}"'
        raise InputError(
            f"{error} For a study, these go in a suite file: "
            f'records = [{{ file = "{file}", {keys} }}].',
            error.field,
        ) from None


def _opened_if_listed(files: Mapping[str, bytes]) -> Mapping[str, bytes]:
    """A zip that holds a suite file is opened, so that the suite file can name its other files."""
    opened: dict[str, bytes] = {}
    for name, data in files.items():
        members = unpack(name, data) if is_zip(data) and not is_workbook(data) else []
        inner = {PurePosixPath(path).name: content for path, content in members}
        lists = {one for one, content in inner.items() if _is_suite_file(one, content)}
        if lists:
            opened |= {one: inner[one] for one in inner if one in lists or not _is_toml(one)}
        else:
            opened[name] = data
    return opened


def _is_toml(name: str) -> bool:
    return name.lower().endswith(".toml")


def _is_suite_file(name: str, data: bytes) -> bool:
    """A study's settings name their records too, but not as a list."""
    if not _is_toml(name) or name.startswith("."):
        return False
    return _LISTS_RECORDS.search(decode(data, name)) is not None


def suite_in(files: Mapping[str, bytes], given: Given) -> Suite:
    """`load_suite` for files in memory. A suite file among them may name only the others."""
    files = _opened_if_listed(files)
    lists = [name for name in files if _is_toml(name)]
    if not lists:
        name = next(iter(files)) if len(files) == 1 else "Your records"
        return _suite(name, *_horizontal(read_memory(files, given)))
    if len(lists) > 1:
        raise InputError(f"{_some(lists)}: give one suite file at a time.")
    stations = {name: data for name, data in files.items() if name.lower().endswith(".xml")}

    def read(file: str, given: Given) -> Reading:
        if (name := PurePosixPath(file).name) not in files:
            raise InputError(f"{name} is not among the files. Give it with the suite file.")
        return read_memory({name: files[name]} | stations, given)

    return _listed(lists[0], from_bytes(_SuiteFile, files[lists[0]], lists[0]), read)


def as_suite(records: Records) -> Suite:
    """Vertical components are left out of anything but a `Suite`."""
    if isinstance(records, Suite):
        return records
    if isinstance(records, Record):
        return _suite(title_of(records), *_horizontal(Reading([records], [])))
    if isinstance(records, str | PathLike):
        return load_suite(records)
    listed: list[Record] = []
    for one in records if isinstance(records, Iterable) else [records]:
        listed += load_suite(one) if isinstance(one, str | PathLike) else [one]
    if not listed or not all(isinstance(record, Record) for record in listed):
        raise InputError("records must be a suite, a name, a path, or a list of Record objects.")
    return _suite("Your records", *_horizontal(Reading(listed, [])))


def study_suite(records: Records | None, otherwise: str) -> Suite:
    """The records given, or else this built-in suite. Each one can be scaled."""
    suite = built_in_suite(otherwise) if records is None else as_suite(records)
    if not suite:
        raise InputError(f"{suite.name} holds no records. Give at least one.")
    for record in suite:
        require_motion(record)
    return suite
