"""The numbers of a plain file as they stand on its lines, before any meaning is given to them."""

from array import array
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.motions.formats.fields import number, real, split_numbers
from seismolab.motions.formats.plain.header_footer import (
    first_row,
    is_step,
    size_lines,
    without_closing,
)
from seismolab.motions.formats.plain.heading import Heading
from seismolab.motions.formats.plain.labels import Label, labels_of
from seismolab.motions.formats.plain.lines import (
    cells_of,
    fields_of,
    is_blank,
    is_row,
    own_fields,
    separator_of,
)
from seismolab.motions.formats.source import HEADING_WIDTH, MAX_POINTS, NotARecord, Source

MAX_VALUES = 5 * MAX_POINTS


@dataclass(frozen=True)
class NumberTable:
    source: Source
    heading: Heading
    rows: list[int]
    """The index of each row's line."""
    cells: Array
    """By row and column. NaN where a column has ended."""
    labels: list[Label]
    warnings: tuple[str, ...] = ()

    @property
    def width(self) -> int:
        return int(self.cells.shape[1])

    @cached_property
    def columns(self) -> list[Array]:
        return [column[~np.isnan(column)] for column in self.cells.T]

    @cached_property
    def values(self) -> Array:
        """In the order in which text is read."""
        return self.cells[~np.isnan(self.cells)]

    def short_row(self, row: int) -> InputError:
        count = np.count_nonzero(~np.isnan(self.cells[row]))
        return _wrong_count(self.source, int(count), self.width, self.rows[row])


def _wrong_count(source: Source, count: int, usual: int, index: int) -> InputError:
    values = "1 value" if count == 1 else f"{count} values"
    return source.error(
        f"{values}, where the other rows have {usual}. Complete that line, or remove it.",
        index,
    )


def require_values(source: Source, count: float) -> None:
    if count > MAX_VALUES:
        raise source.error(f"more values than the limit of {MAX_VALUES:,}. Trim or split it.")


def _parse(source: Source, rows: list[int], separator: str | None) -> tuple[Array, Array]:
    """Every cell in order, NaN for an empty one; and how many are on each row."""
    values, counts = array("d"), array("d")
    for index in rows:
        line = source.lines[index]
        size = len(values)
        try:
            values.extend(map(float, line.split(separator)))
            sound = "_" not in line and abs(sum(values[size:])) < np.inf
        except ValueError:
            sound = False
        if not sound:
            del values[size:]
            for field in fields_of(line, separator):
                if (value := number(field) if field else np.nan) is None:
                    raise source.bad_number(field, index)
                values.append(value)
        counts.append(len(values) - size)
        require_values(source, len(values))
    return np.array(values), np.array(counts)


def _cells(
    source: Source, rows: list[int], separator: str | None, stated: list[int]
) -> tuple[Array, list[int]]:
    """The filled columns, and their places. Only a separator can show that a column has ended."""
    values, counts = _parse(source, rows, separator)
    usual = int(np.median(counts[:99]) + 0.5)
    widest = int(counts.max())
    usual = widest if separator and counts[0] == counts[min(1, len(rows) - 1)] == widest else usual
    wrong = counts > usual if len(rows) > 2 else counts > counts[0]
    if separator is None:
        wrong[:-1] |= counts[:-1] < usual
    if wrong.any() and separator is None and values.size in stated:
        return values[:, None], [0]  # the count vouches for lines of any length
    if wrong.any():
        row = int(wrong.argmax())
        raise _wrong_count(source, int(counts[row]), usual, rows[row])
    require_values(source, widest * len(rows) / 4)
    cells = np.full((len(rows), widest), np.nan)
    cells[np.arange(widest) < counts[:, None]] = values
    places = np.flatnonzero(~np.isnan(cells).all(axis=0))
    cells = cells[:, places]
    empty = np.isnan(cells)
    if (gaps := (empty[:-1] & ~empty[1:]).any(axis=1)).any():
        row = int(gaps.argmax())
        if counts[row] < usual:
            raise _wrong_count(source, int((~empty[row]).sum()), len(places), rows[row])
        raise source.bad_number("", rows[row])
    return cells, places.tolist()


def _separator(rows: list[str]) -> str | None:
    """Tabs count as white space, unless they show which columns have ended."""
    separator = separator_of(rows)
    first = rows[0][:2000]
    late = rows[max(0, len(rows) - 2)][:2000]
    if separator is None and len(cells_of(first, "\t")) >= len(first.split()) > len(late.split()):
        return "\t"
    return separator


def number_table_of(source: Source) -> NumberTable:
    lines = source.lines
    filled = [i for i, line in enumerate(lines) if not is_blank(line)]
    rows = filled[first_row(lines, filled) :]
    if sum(len(lines[i]) for i in rows[:99] if is_row(lines[i])) < 40 and (
        not source.alone or not rows
    ):
        raise NotARecord(f"{source.name}: it holds no rows of numbers.")
    rows, warnings = without_closing(source, rows)
    text = [line[:2000] for line in lines[: rows[0]][-500:] if line.strip(' \t,;"')]
    heading = Heading([line[:HEADING_WIDTH] for line in text])
    taken, count, step = size_lines(source, rows, separator_of([lines[i] for i in rows[2:]]))
    if taken:
        if len(split_numbers(" ".join(lines[i] for i in rows[:taken]))) > bool(count) + bool(step):
            first = f"{source.offset + rows[0] + 1} ({lines[rows[0]].strip()!r})"
            warnings += (f"Line {first} was taken as a heading, and not as samples.",)
        heading = replace(heading, bare_count=count, bare_step=step)
        rows = rows[taken:]
    for line in filter(is_row, text):  # the count and step may stand above the labels
        step, *others = sorted(map(real, own_fields(line)))
        if others == [len(rows)] and is_step(step):
            heading = replace(heading, bare_step=step)
    source.limit(len(rows))
    separator = _separator([lines[i] for i in rows])
    cells, places = _cells(source, rows, separator, heading.counts)
    if rows[-1] == len(lines) - 1:
        ends = [fields_of(lines[i][-500:], separator)[-1:] for i in rows[-21:]]
        source.require_whole([field for end in ends for field in end])
    if cells.size < 2 or (len(rows) < 2 and cells.size < 10):
        raise source.error("a record needs at least two rows of numbers.")
    rows = rows + rows[-1:] * (len(cells) - len(rows))
    return NumberTable(source, heading, rows, cells, labels_of(text, separator, places), warnings)
