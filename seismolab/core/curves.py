"""Two columns of numbers, picked from whatever else a file holds: a spectrum, or a test's curve."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.errors import ChoiceNeeded, InputError
from seismolab.core.headed import Headed, cell_at, is_words, tables_in
from seismolab.core.labels import Label, fits, name_and_unit, size_of, unit_named
from seismolab.core.sheets import Cell, Sheet, is_missing, is_number
from seismolab.core.units import Quantity

Answers = Mapping[str, str | None]
"""The user's choices, under keys such as "force_column" and "force_unit"."""

_NO, _UNKNOWN, _DOUBTFUL, _LIKELY, _SURE = range(5)
_MOST_TABLES = 2000
_ROW_NUMBERS = re.compile(
    r"(?:index|no|num|number|row|step|scan|sample|point|id|cycle|reading)s?\W*(?:no|number)?\W*"
)
_COMMENT = re.compile(r"[#%!*](?![A-Z/0]+[!?])")  # not so #DIV/0!
_STAGES = ("cycle", "step", "stage", "block")
_SUMMARY = re.compile(r"(?:max|min|mean|average|peak|total|sum)(?:imum)?\W*", re.IGNORECASE)


@dataclass(frozen=True)
class Wanted:
    """A quantity, and patterns for the words of headings that mean it, may not, and never do."""

    name: str
    quantity: Quantity
    words: str
    doubtful: str
    never: str

    def rank(self, label: Label) -> int:
        name = name_and_unit(label.tiers[0])[0].lower() if label.tiers else ""
        text = " ".join(label.text.lower().replace("_", " ").split())
        measured = fits(label.unit, self.quantity)
        if re.search(self.never, text) or _ROW_NUMBERS.fullmatch(text):
            return _NO
        if not (measured or re.search(self.words, text)):
            return _NO if unit_named(label.unit) else _UNKNOWN
        if re.search(self.doubtful, text) or (unit_named(label.unit) and not measured):
            return _DOUBTFUL
        return _SURE if name == self.name and len(label.tiers) == 1 else _LIKELY


@dataclass(frozen=True)
class Column:
    table: Headed
    place: int

    @property
    def label(self) -> Label:
        return self.table.label(self.place)

    @property
    def name(self) -> str:
        return self.label.text or f"column {self.place + 1}"


def _is_remark(cells: list[Cell]) -> bool:
    """A comment, or a title such as Cycle 2."""
    first = str(cells[0])
    return bool(_COMMENT.match(first)) or (len(cells) == 2 and first.lower() in _STAGES)


def _columns(table: Headed) -> list[Column]:
    """Those with numbers. A gauge may start late."""
    rows = table.sheet.rows[table.start : table.start + 5]
    if not rows or not any(map(is_number, rows[0][1])) or str(rows[0][1][0]).startswith("*"):
        return []
    first = rows[0][1]
    places = {k for _, cells in rows for k, cell in enumerate(cells) if is_number(cell)}
    late = [
        k for k, label in enumerate(table.labels) if label.text and is_missing(cell_at(first, k))
    ]
    for _, cells in table.sheet.rows[table.start :: len(table.sheet.rows) // 20 + 1]:
        places |= {k for k in late if is_number(cell_at(cells, k))}
    return [Column(table, place) for place in sorted(places)]


@dataclass
class Curve:
    """`y` against `x`. If `in_parts`, a heading that is repeated continues the same curve."""

    file: str
    sheets: list[Sheet]
    x: Wanted
    y: Wanted
    answers: Answers
    in_parts: bool = False
    notes: list[str] = field(default_factory=list)
    """What the user should check."""
    sources: list[str] = field(default_factory=list)
    """The column and the unit that each quantity was read in."""

    @cached_property
    def _tables(self) -> dict[Headed, list[Column]]:
        tables = (table for sheet in self.sheets for table in tables_in(sheet))
        return {table: _columns(table) for table in islice(tables, _MOST_TABLES)}

    def _parts(self) -> list[tuple[Headed, int | None]]:
        """Each part of the curve, and the row where another heading ends it."""
        x, y = self.columns
        parts: list[tuple[Headed, int | None]] = [(x.table, None)]
        for table, columns in self._tables.items():
            if not columns or table.sheet is not x.table.sheet or table.start <= x.table.start:
                continue
            over_x = table.label(x.place).tiers[:1]
            over_y = table.label((y or x).place).tiers[:1]
            if over_x and all(map(is_words, over_x + over_y)):
                parts[-1] = parts[-1][0], table.start
                if not (self.in_parts and over_x == x.label.tiers[:1]):
                    line = min(table.tiers)
                    self.notes.append(f"{self.file}: the table from line {line} was not read.")
                    break
                parts.append((table, None))
        return parts

    def _candidates(self) -> list[Column]:
        """The columns of each table that names both quantities; or else of the nearest table."""
        ranks = {}
        seen = set()
        for table, columns in self._tables.items():
            heading = table.sheet.name, tuple(one.label.tiers[:1] for one in columns)
            if columns and not (self.in_parts and heading in seen):
                seen.add(heading)
                ranks[table] = [max(w.rank(one.label) for one in columns) for w in (self.x, self.y)]
        tables = [table for table in ranks if min(ranks[table]) > _UNKNOWN]
        # A first row with a faulty cell is no heading of the rows under it.
        second_rows = {(table.sheet, table.start + 1) for table in tables}
        tables = [table for table in tables if (table.sheet, table.start) not in second_rows]

        def nearness(table: Headed) -> tuple[int, ...]:
            columns = self._tables[table]
            first = table.sheet.rows[table.start][1]
            sound = not any(is_words(cell_at(first, one.place)) for one in columns)
            x_rank = ranks[table][0] if self.in_parts else 0  # a test may have no forces
            return x_rank, len(columns) > 1, sum(ranks[table]), sound

        nearest = sorted(ranks, key=nearness, reverse=True)[:1]
        return [one for table in tables or nearest for one in self._tables[table]]

    @property
    def _example(self) -> str:
        return ", ".join(f"{one.name} ({one.quantity.si})" for one in (self.x, self.y))

    def _choose(self, wanted: Wanted, columns: list[Column]) -> Column:
        """The column that the user named, or else the only one that is likeliest."""
        counts = Counter(one.name for one in columns)
        named = {}
        for one in columns:
            sheet = one.table.sheet
            where = f"{sheet.name} line {sheet.rows[one.table.start][0]}, column {one.place + 1}"
            if counts[one.name] == 1:
                named[one.name] = one
            else:
                named[f"{one.table.title} {one.name} ({where.strip()})".strip()] = one
        key = f"{wanted.name}_column"
        if (answer := self.answers.get(key)) in named:
            return named[str(answer)]
        best = max(wanted.rank(one.label) for one in columns)
        likeliest = [one for one in columns if wanted.rank(one.label) == best]
        if len(likeliest) > 1 or (answer and len(columns) > 1):
            least = min(best, _DOUBTFUL)
            choices = [name for name, one in named.items() if wanted.rank(one.label) >= least]
            problem = f"{self.file}: which column is the {wanted.name}?"
            if not any(one.label.text for one in columns):
                problem += f" A heading would say so, such as this: {self._example}."
            raise ChoiceNeeded(problem, key, choices)
        return likeliest[0]

    @cached_property
    def columns(self) -> tuple[Column, Column | None]:
        ranks = {
            one: (self.x.rank(one.label), self.y.rank(one.label)) for one in self._candidates()
        }
        xs = [one for one, (as_x, as_y) in ranks.items() if as_x >= max(as_y, _UNKNOWN)]
        ys = [one for one, (as_x, as_y) in ranks.items() if as_y > as_x or as_x == as_y == _UNKNOWN]
        if not self.in_parts and len(ranks) == 2 and all(ranks[x][0] == _UNKNOWN for x in xs):
            xs = [one for one in list(ranks)[:1] if one in xs]  # a spectrum starts with its periods
        y = self._choose(self.y, ys) if any(ranks[one][1] > _UNKNOWN for one in ys) else None
        if y:
            # Tables side by side repeat the heading of x. The nearest one before y is its own.
            xs.sort(key=lambda one: (one.place < y.place, -abs(one.place - y.place)))
            beside = {one.label.tiers[:1] or one: one for one in xs if one.table is y.table}
            xs = [one for one in beside.values() if one != y]
        if not xs:
            raise InputError(
                f"{self.file} has no column of numbers for the {self.x.name}. It needs a heading "
                f"such as this: {self._example}."
            )
        x = self._choose(self.x, xs)
        others = [one for one in ys if one != x]
        # Where y is optional and x has its exact name, a column of unknown meaning is not y.
        asked_for = self.answers.get(f"{self.y.name}_column")
        sure = self.in_parts and ranks[x][0] == _SURE and not asked_for
        return x, y or (self._choose(self.y, others) if others and not sure else None)

    @cached_property
    def _rows(self) -> dict[int, list[tuple[float, str]]]:
        """By line, the numbers of each whole row, each with any unit written after it."""
        x, y = self.columns
        sheet = x.table.sheet
        columns = [x, y] if y else [x]
        places = sorted(one.place for one in columns)
        rows = {}
        left_out = []
        for table, end in self._parts():
            below = list(table.rows(end))
            whole = (
                line
                for line, cells in reversed(below)
                if all(is_number(cell_at(cells, k)) for k in places)
            )
            last = next(whole, 0)
            for line, cells in below:
                own = [cell_at(cells, one.place) for one in columns]
                if not any(map(is_number, own)) or _is_remark(cells):
                    continue
                closing = line > last and is_words(cell_at(cells, places[0]))
                if closing and end:  # it is about the next table
                    continue
                summary = line > last - 10 and _SUMMARY.fullmatch(str(cells[0]))
                if closing or summary or any(map(is_missing, own)):
                    left_out.append(line)
                    continue
                try:
                    if sheet.separator == "," and is_number(cell_at(cells, len(table.labels))):
                        table.check_width(cells)
                    rows[line] = [sheet.number(cell) for cell in own]
                except InputError as error:
                    raise InputError(f"{self.file}, line {line}: {error}") from None
        if left_out:
            lines = ", ".join(map(str, left_out[:5])) + (", …" if len(left_out) > 5 else "")
            count = "1 row was" if len(left_out) == 1 else f"{len(left_out):,} rows were"
            self.notes.append(f"{self.file}: {count} left out as incomplete (line {lines}).")
        return rows

    @property
    def lines(self) -> list[int]:
        return list(self._rows)

    def numbers(self, wanted: Wanted) -> Array:
        """As they are written."""
        return np.array([row[wanted is self.y][0] for row in self._rows.values()])

    def values(self, wanted: Wanted, assumed: str = "") -> tuple[Array, str]:
        """In SI units, and the unit that they were in. `assumed` is for a file that states none."""
        key = f"{wanted.name}_unit"
        column = self.columns[wanted is self.y]
        assert column
        own = [row[wanted is self.y][1] for row in self._rows.values()]
        stated = column.label.unit or next(filter(None, own), "")
        answer = self.answers.get(key)
        unit = stated if fits(stated, wanted.quantity) else answer or ("" if stated else assumed)
        if not unit:
            what = f"is in {stated!r}, which is not a known" if stated else "states no known"
            problem = f"{self.file}: {column.name} {what} unit of {wanted.name}."
            raise ChoiceNeeded(problem, key, list(wanted.quantity.sizes))
        sizes = {}
        for text in {unit, *own} - {""}:
            try:
                sizes[text] = size_of(text, wanted.quantity)
            except InputError as error:
                where = f"line {self.lines[own.index(text)]}" if text in own else key
                raise InputError(f"{self.file}, {where}: {error}") from None
        if not stated and not answer and (wanted is self.y or not column.label.text):
            self.notes.append(f"{self.file}: {column.name} has no unit, and was read in {unit}.")
        if answer and size_of(answer, wanted.quantity) != sizes[unit]:
            self.notes.append(f"{self.file}: {column.name} was read in {unit}, as the file states.")
        if wanted is self.y and wanted.rank(column.label) == _DOUBTFUL:
            self.notes.append(f"{self.file}: check that {column.name} is the {wanted.name} to use.")
        in_unit = "" if unit == column.label.unit else f", in {unit}"
        self.sources.append(f"the {wanted.name} from {column.name}{in_unit}")
        return self.numbers(wanted) * [sizes[text or unit] for text in own], unit

    @property
    def unused(self) -> list[str]:
        return [one.name for one in self._tables[self.columns[0].table] if one not in self.columns]

    @property
    def summary(self) -> str:
        lines = self.lines
        sheet = self.columns[0].table.sheet.name
        where = f"{self.file}, sheet {sheet}" if len(self.sheets) > 1 else self.file
        unused = f" Not used: {'; '.join(self.unused[:12])}." if self.unused else ""
        sources = "; ".join(self.sources)
        return f"Read from {where}, lines {lines[0]} to {lines[-1]}: {sources}.{unused}"
