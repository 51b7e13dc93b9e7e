"""An inventory of buildings as a spreadsheet: a row for each storey, or for each building."""

import csv
import difflib
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from seismolab.core.errors import InputError
from seismolab.core.fields import Columns, columns_in, spelling
from seismolab.core.paths import DATA
from seismolab.core.sheets import Row, read_sheets
from seismolab.core.text import plain_digits, require_size
from seismolab.core.units import NUMBER
from seismolab.core.workbooks import write_workbook
from seismolab.structures.existing.description import MOST_STOREYS
from seismolab.studies.screening.inventory_columns import FIELDS, MEANINGS, count_in
from seismolab.studies.screening.settings import Assumptions, Building

MAX_BUILDINGS = 20_000
MAX_INVENTORY_BYTES = 30_000_000
_TOTAL = re.compile(r"(grand |sub)?totals?:?|sum|جمع( کل)?", re.IGNORECASE)
_OF_STOREY = ("height", "weight", "shear_area", "flexural_strength", "cracking_factor")


@dataclass(frozen=True)
class Problem:
    """A row that kept its building from being screened."""

    row: int
    building: str
    message: str

    def __str__(self) -> str:
        building = f" ({self.building})" if self.building else ""
        return f"Row {self.row}{building}: {self.message}"


@dataclass(frozen=True)
class Inventory:
    """`rows` holds each building's first row. `notes` say what was assumed in reading."""

    name: str
    buildings: tuple[Building, ...]
    rows: tuple[int, ...]
    problems: tuple[Problem, ...] = ()
    notes: tuple[str, ...] = ()


_Outcome = tuple[int, Building | list[Problem]]
"""A building's first row, and the building or what is wrong with it."""


def _storey_rows(columns: Columns) -> Iterator[Row]:
    """The rows under the heading, with merged cells filled in. Totals are left out."""
    sheet = columns.table.sheet
    places = {match.place for key, match in columns.found.items() if key != "note"}
    for number, own in columns.table.rows():
        cells = sheet.shown((number, own))
        # Where a storey's cells are all two rows high, the second row is no storey of its own.
        filled = {place for place, cell in enumerate(cells) if cell != ""} & places
        continues = bool(filled) and filled <= set(sheet.merged.get(number, ()))
        if not (continues or _TOTAL.fullmatch(columns.text(cells, "name"))):
            yield number, cells


def _grouped(columns: Columns, rows: list[Row]) -> list[tuple[str, list[Row]]]:
    """Each building's name and rows. Rows of one name need not be together."""
    groups: dict[str | int, tuple[str, list[Row]]] = {}
    key: str | int = 0
    for number, cells in rows:
        name = columns.text(cells, "name")
        storey = columns.cell(cells, "storey")
        above = groups[key][1][-MOST_STOREYS:] if key in groups else []
        if name:
            key = plain_digits(name).casefold()
        elif (
            not above
            or storey == columns.cell(cells, "height") == ""
            or storey in [columns.cell(earlier, "storey") for _, earlier in above]
        ):
            key = number
        groups.setdefault(key, (name, []))[1].append((number, cells))
    return list(groups.values())


def _add_row(
    columns: Columns,
    row: Row,
    storeys: dict[int, tuple[int, dict[str, Any]]],
    once: dict[str, tuple[int, Any]],
) -> None:
    """`storeys` and the values given `once` for a building each keep their row's number."""
    number, cells = row
    columns.table.check_width(cells)
    storey = count_in(columns, cells, "storey")
    count = count_in(columns, cells, "storeys")
    if storey is None and count is None:
        raise InputError("Storey: missing. Give its number, from 1 for the lowest.")
    values = {key: columns.value(cells, key) for key in _OF_STOREY}
    for key, value in values.items():
        label = FIELDS[key].label
        if value is None and FIELDS[key].required:
            raise InputError(f"{label}: missing. Fill it in.")
        written = columns.found[key].name if key in columns.found else ""
        if storey is None and count != 1 and spelling(written) in ("height", "weight", "h", "w"):
            raise InputError(
                f"{written} could be a storey's or the whole building's. Give a storey's, and "
                f"head the column {label}."
            )
    for level in [storey] if storey else range(1, (count or 0) + 1):
        if level in storeys:
            raise InputError(
                f"storey {level} is already in row {storeys[level][0]}. Give each storey once, "
                "and each building a name of its own."
            )
        storeys[level] = number, values
    shared = {key: columns.value(cells, key) for key in ("concrete_strength", "period")}
    for key, value in (shared | {"storeys": count}).items():
        if value is not None and once.setdefault(key, (number, value))[1] != value:
            raise InputError(
                f"{FIELDS[key].label}: differs from row {once[key][0]}. Give one value for "
                "the building."
            )


def _building(
    columns: Columns, name: str, rows: list[Row], assumptions: Assumptions
) -> Building | list[Problem]:
    first = rows[0][0]
    if not name:
        return [Problem(first, "", "Building: missing. Give a name, or remove the row.")]
    storeys: dict[int, tuple[int, dict[str, Any]]] = {}
    once: dict[str, tuple[int, Any]] = {}
    problems = []
    for row in rows:
        try:
            _add_row(columns, row, storeys, once)
        except InputError as error:
            problems.append(Problem(row[0], name[:200], str(error)))
    if problems:
        return problems
    count = once.pop("storeys", (0, max(storeys)))[1]
    if odd := set(storeys) ^ set(range(1, count + 1)):
        what = f"is above the {count} stated" if min(odd) > count else "is missing"
        return [Problem(first, name, f"storey {min(odd)} {what}. Number them from 1 up.")]
    notes = dict.fromkeys(columns.text(cells, "note") for _, cells in rows)
    given: dict[str, Any] = {key: value for key, (_, value) in once.items()}
    given["storeys"] = [storeys[level][1] for level in sorted(storeys)]
    try:
        return Building(
            name=name,
            note=" ".join(filter(None, notes))[:2000],
            assumptions=assumptions,
            **given,
        )
    except InputError as error:
        key = str(error.field[-1])
        place = error.field[1:2]
        number = storeys[int(place[0]) + 1][0] if place else once.get(key, (first,))[0]
        cause = str(error).partition(": ")[2]
        if span := re.search(r"is out of range; give .*?\.(?= |$)", cause):
            typed = columns.text(dict(rows)[number], key)
            unit = "" if columns.table.sheet.number(typed)[1] else columns.found[key].unit
            cause = " ".join(filter(None, [typed, unit, span[0]]))
        return [Problem(number, name[:200], f"{FIELDS[key].label}: {cause}")]


def _without_topless(
    columns: Columns, groups: list[tuple[str, list[Row]]], found: list[_Outcome]
) -> list[_Outcome]:
    """A mistyped name in a building's upper rows would leave it to be screened without them."""
    checked = list(found)
    for index, (name, rows) in enumerate(groups):
        try:
            levels = {count_in(columns, c, "storey") or 1: n for n, c in rows[:MOST_STOREYS]}
        except InputError:
            continue
        lowest = min(levels)
        beside = {
            groups[i][0]: i
            for i in (index - 1, index + 1)
            if 0 <= i < len(found)
            and isinstance(building := found[i][1], Building)
            and len(building.storeys) == lowest - 1
        }
        for other in difflib.get_close_matches(name, beside, 1, 0):
            first = found[beside[other]][0]
            message = f"row {levels[lowest]} may be its storey {lowest}. Check the name there."
            checked[beside[other]] = first, [Problem(first, other, message)]
    return checked


def read_inventory(data: bytes, name: str, *, encoding: str | None = None) -> Inventory:
    """The buildings in a CSV file or workbook. A bad row costs only its own building."""
    require_size(name, len(data), MAX_INVENTORY_BYTES)
    tables = [columns_in(sheet, FIELDS) for sheet in read_sheets(data, name, encoding=encoding)]
    columns = max(tables, key=lambda table: table.merit, default=None)
    if columns is None or len(columns.found) < 3:
        labels = ", ".join(f.label for key, f in FIELDS.items() if f.required or key == "storey")
        raise InputError(f"{name}: no row of headings was found. It needs these: {labels}.")
    sheet = columns.table.sheet
    try:
        columns.check()
    except InputError as error:
        raise InputError(f"{name}, row {min(columns.table.tiers)}: {error}") from None
    groups = _grouped(columns, list(_storey_rows(columns)))
    if len(groups) > MAX_BUILDINGS:
        raise InputError(
            f"{name} has more buildings than the limit of {MAX_BUILDINGS:,}. Split it."
        )
    assumptions = Assumptions()
    found = [(own[0][0], _building(columns, title, own, assumptions)) for title, own in groups]
    found = _without_topless(columns, groups, found)
    good = {number: one for number, one in found if isinstance(one, Building)}
    problems = sorted(
        (p for _, one in found if isinstance(one, list) for p in one), key=lambda p: p.row
    )
    if not good:
        why = " ".join(map(str, problems[:3])) or "Add rows under the headings."
        raise InputError(f"{name}: no building can be screened. {why}")
    notes = list(sheet.notes)
    if columns.ignored:
        notes.append(f"Columns not used: {', '.join(columns.ignored)}.")
    if others := [
        one.table.sheet.name for one in tables if len(one.found) >= 5 and one is not columns
    ]:
        notes.append(f"Only the sheet {sheet.name} was read, not {', '.join(others)}.")
    return Inventory(name, tuple(good.values()), tuple(good), tuple(problems), tuple(notes))


def template(workbook: bool) -> bytes:
    """The example inventory, to overwrite with one's own. A workbook also explains each column."""
    text = (DATA / "buildings" / "inventory.csv").read_text(encoding="utf-8")
    if not workbook:
        return text.replace("\n", "\r\n").encode("utf-8-sig")
    rows = [
        [float(cell) if re.fullmatch(r"[0-9.]+", cell) else cell or None for cell in row]
        for row in csv.reader(io.StringIO(text))
    ]
    guide = [
        ("Column", "Meaning", "Units for its heading"),
        *(
            (field.label, MEANINGS[key], ", ".join(filter(None, (field.quantity or NUMBER).sizes)))
            for key, field in FIELDS.items()
        ),
    ]
    return write_workbook({"Inventory": rows, "Guide": guide})
