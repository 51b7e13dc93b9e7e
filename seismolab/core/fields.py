"""A table with a row for each thing, read by the names of its columns."""

import difflib
import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from seismolab.core.errors import InputError
from seismolab.core.headed import Headed, cell_at, tables_in, text_of
from seismolab.core.labels import BRACKETS, Label, fits, name_and_unit, size_of
from seismolab.core.sheets import Cell, Sheet, is_missing, is_number
from seismolab.core.units import NUMBER, PERCENT, Quantity


@dataclass(frozen=True)
class Field:
    label: str
    quantity: Quantity | None = None
    """None for text."""
    other_names: tuple[str, ...] = ()
    required: bool = False
    assume_si: bool = False
    """Whether a number with no unit is in SI units. Otherwise it is refused."""
    remark: bool = False
    """No result depends on it, so a heading that is only like its name is no error."""


@dataclass(frozen=True)
class Match:
    """A column that has a field's name. Of several, the lowest `rank` is the field's."""

    rank: int
    place: int
    name: str
    unit: str


@lru_cache(maxsize=4096)
def spelling(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold()
    return re.sub(r"[\W_]+", "", text.replace("stories", "storeys").replace("story", "storey"))


def _names(label: Label) -> Iterator[tuple[str, int]]:
    """What a column may be called, and in which tier. Strength over Flexural is one name."""
    names = [name_and_unit(tier)[0] for tier in label.tiers]
    if len(names) > 1:
        yield f"{names[1]} {names[0]}", 0
        yield f"{names[0]} {names[1]}", 0
    for level, (tier, name) in enumerate(zip(label.tiers, names, strict=True)):
        yield from ((text, level) for text in (tier, name, BRACKETS.sub("", tier)))


def _unit(label: Label, name: str, level: int, quantity: Quantity | None) -> str:
    """A unit beside or under the name counts even if it is wrong. A group's counts if it fits."""
    if quantity is None or name == label.text:
        return ""
    units = [name_and_unit(tier)[1] for tier in label.tiers]
    units = units[: level + 1] + [unit for unit in units if fits(unit, quantity)]
    if quantity.base:
        units += [unknown for unknown in BRACKETS.findall(label.tiers[level]) if unknown != "-"]
    return next(filter(None, units), "")


@dataclass(frozen=True, eq=False)
class Columns:
    """Where each field is in a table, and in what unit."""

    table: Headed
    fields: Mapping[str, Field]

    @cached_property
    def _known(self) -> dict[str, str]:
        return {
            spelling(name): key
            for key, field in self.fields.items()
            for name in (field.label, *field.other_names)
        }

    @cached_property
    def _matches(self) -> dict[str, list[Match]]:
        matches: dict[str, list[Match]] = {}
        for place, label in enumerate(self.table.labels):
            for name, level in _names(label):
                if key := self._known.get(spelling(name)):
                    field = self.fields[key]
                    rank = 2 * level + (spelling(name) != spelling(field.label))
                    match = Match(rank, place, name, _unit(label, name, level, field.quantity))
                    matches.setdefault(key, []).append(match)
                    break
        return {key: sorted(found, key=lambda one: one.rank) for key, found in matches.items()}

    @cached_property
    def found(self) -> dict[str, Match]:
        return {key: matches[0] for key, matches in self._matches.items()}

    @property
    def merit(self) -> tuple[int, int]:
        return len(self.found), sum(bool(match.unit) for match in self.found.values())

    @property
    def ignored(self) -> list[str]:
        used = {match.place for match in self.found.values()}
        labels = self.table.labels
        return [label.text for k, label in enumerate(labels) if label.text and k not in used]

    def heading(self, key: str) -> str:
        return self.table.labels[self.found[key].place].text if key in self.found else key

    def check(self) -> None:
        """Refuse a heading that doubles, misspells or lacks a field, or has a wrong unit."""
        for key, (first, *others) in self._matches.items():
            if others and others[0].rank == first.rank and self.fields[key].quantity:
                other = self.table.labels[others[0].place].text
                raise InputError(
                    f"{self.heading(key)!r} and {other!r} are the same column. Rename one."
                )
            try:
                self._size(key, first.unit)
            except InputError as error:
                raise InputError(f"{first.name}: {error}") from None
        absent = {
            name: key
            for name, key in self._known.items()
            if key not in self.found and not self.fields[key].remark
        }
        for text in self.ignored:
            name = spelling(BRACKETS.sub("", name_and_unit(text)[0]))
            if close := difflib.get_close_matches(name, absent, 1, 0.82):
                label = self.fields[absent[close[0]]].label
                raise InputError(f"{text!r} is not a known column. Did you mean {label!r}?")
        missing = [
            f.label for key, f in self.fields.items() if f.required and key not in self.found
        ]
        if missing:
            raise InputError(f"these columns are missing: {', '.join(missing)}. Add them.")

    def cell(self, cells: list[Cell], key: str) -> Cell:
        cell = cell_at(cells, self.found[key].place) if key in self.found else ""
        is_name = self.fields[key].required and not self.fields[key].quantity
        return "" if is_missing(cell) and not is_name else cell

    def text(self, cells: list[Cell], key: str) -> str:
        return text_of(self.cell(cells, key))

    def _size(self, key: str, unit: str) -> float:
        quantity = self.fields[key].quantity or NUMBER
        return size_of(unit, PERCENT if quantity is NUMBER else quantity) if unit else 1.0

    def value(self, cells: list[Cell], key: str) -> float | None:
        """SI. None for an empty cell."""
        cell = self.cell(cells, key)
        field = self.fields[key]
        if cell == "":
            return None
        try:
            value, unit = self.table.sheet.number(cell)
            unit = unit or self.found[key].unit
            if not (unit or field.assume_si) and field.quantity and field.quantity.base:
                raise InputError(
                    f"the unit is not stated. Head the column {field.label} ({field.quantity.si}), "
                    "or give another unit in the brackets."
                )
            return float(f"{value * self._size(key, unit):.15g}")
        except InputError as error:
            raise InputError(f"{field.label}: {error}") from None


def columns_in(sheet: Sheet, fields: Mapping[str, Field]) -> Columns:
    """Under the heading, near the top of the sheet, that names the most fields and units."""
    found = [Columns(Headed(sheet, 0), fields)]
    for table in tables_in(sheet, within=50):
        # A row of words that leaves the first column empty is a lower tier of the heading.
        first = next((k for k, label in enumerate(table.labels) if label.text), 0)
        rows = [cells for _, cells in sheet.rows[table.start : table.start + 1]]
        if all(any(cells[: first + 1]) or any(map(is_number, cells)) for cells in rows):
            found.append(Columns(table, fields))
    return max(found, key=lambda columns: columns.merit)
