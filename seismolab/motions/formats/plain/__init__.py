"""Plain numbers under any heading. A layout is accepted only if it alone fits the whole file.

The reading goes from `lines` to a `table` of numbers with its `heading` and `labels`, through the
`layouts` that fit it, to the `components` that are acceleration.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import PurePath

from seismolab.core.errors import InputError
from seismolab.motions.formats.plain.components import records_of
from seismolab.motions.formats.plain.labels import kind_of
from seismolab.motions.formats.plain.layout_detection import MOST_COMPONENTS
from seismolab.motions.formats.plain.layouts import (
    LAYOUTS,
    Fit,
    axes,
    fitting,
    possible,
)
from seismolab.motions.formats.plain.lines import fields_of, is_row, separator_of
from seismolab.motions.formats.plain.non_numeric_cells import numbers_only
from seismolab.motions.formats.plain.number_table import (
    NumberTable,
    number_table_of,
    require_values,
)
from seismolab.motions.formats.plain.times import rises
from seismolab.motions.formats.source import MAX_POINTS, NotARecord, Source
from seismolab.motions.record import Record, warned

_SHORTEST_BLOCK = 20
"""Values."""


class LayoutNeeded(InputError):
    """The user must choose among `choices`, which are keys of `LAYOUTS`."""

    def __init__(self, problem: str, choices: Sequence[str] = ()) -> None:
        listed = "; or ".join(f'"{name}" if {LAYOUTS[name]}' for name in choices)
        super().__init__(f"{problem} Give layout as {listed}.", ("layout",))
        self.problem = problem
        self.choices = tuple(choices)


def detect(source: Source) -> bool:
    start = replace(source, lines=source.lines[:1000])
    return any(map(is_row, start.lines)) or any(map(is_row, numbers_only(start).lines))


def _require_size(source: Source) -> None:
    """Refuse a file that is too long from a sample of its rows, before the rest is read."""
    lines = source.lines
    if (size := sum(map(len, lines))) < 2 * MAX_POINTS:
        return
    rows = sum(map(bool, map(str.strip, lines))) - 1000
    sample = [line[:5000] for line in lines[:: len(lines) // 500 + 1] if is_row(line[:5000])]
    if not sample:
        return
    source.limit(rows * (len(sample) > 450))
    separator = separator_of(sample)
    fields = sum(bool(field) for line in sample for field in fields_of(line, separator))
    values = 0.9 * size * fields / sum(map(len, sample))  # a low estimate
    if len(lines) < 1000:
        source.limit(values * max(map(len, lines)) / size / 2)
    elif values > MAX_POINTS:
        try:
            start = number_table_of(replace(source, lines=[*lines[:1000], ""]))
        except InputError:
            return require_values(source, values)
        if start.width > 2 and rises(start.values[::2]):
            source.limit(values / 2)
        labelled = source.layout == "columns" or any(one.understood for one in start.labels)
        if start.width > MOST_COMPONENTS and not labelled and not axes(start):
            source.limit(values)
    require_values(source, values)


def _blocks(source: Source) -> list[NumberTable]:
    """The file's parts, if text or blank lines part it into what look like whole histories."""
    ends = []
    position = 0
    for numbers, run in groupby(source.lines, is_row):
        lines = list(run)
        position += len(lines)
        if (
            numbers
            and len(lines) > 2
            and sum(len(line.split()) for line in lines[:99]) >= _SHORTEST_BLOCK
        ):
            ends.append(position)
    if not 1 < len(ends) <= 40:
        return []
    ends[-1] = len(source.lines)
    try:
        tables = [
            number_table_of(
                replace(source, lines=[*source.lines[a:b], ""], offset=source.offset + a)
            )
            for a, b in zip([0, *ends], ends, strict=False)
        ]
    except InputError:
        return []
    if all(axes(table)[:1] == [0] for table in tables):
        restart = all(table.cells[0, 0] < tables[0].cells[1, 0] for table in tables)
        return tables if restart else []
    titles = ["\n".join(table.heading.lines) for table in tables]
    named = all(
        table.heading.direction or kind_of(t)
        for table, t in zip(tables[1:], titles[1:], strict=True)
    )
    alike = len({table.values.size for table in tables}) == 1
    return tables if alike or (named and len(set(titles)) == len(titles)) else []


def _one_layout(table: NumberTable, fits: dict[str, Fit], blocks: bool = False) -> Fit:
    source = table.source
    likely = fitting(table, fits)
    choices = [*likely, "blocks"] if blocks else list(likely)
    # Among several files, the layout that is given is meant for those that leave a choice.
    if source.layout in (fits if source.alone else likely):
        return replace(fits[source.layout], warnings=_unasked(fits, source.layout))
    if len(choices) > 1:
        raise LayoutNeeded(f"{source.name}: its numbers can be read in more than one way.", choices)
    if source.layout and source.alone:
        raise LayoutNeeded(f'{source.name}: the layout "{source.layout}" does not fit it.', choices)
    return likely[choices[0]]


def _unasked(fits: dict[str, Fit], layout: str) -> tuple[str, ...]:
    """A chosen layout needs no warning that it was taken."""
    return fits[layout].warnings[layout == "wrapped" :]


def _read_blocks(tables: list[NumberTable]) -> Iterator[Record]:
    parts = {}
    others = []
    for number, table in enumerate(tables, 1):
        if table.source.layout == "blocks":
            table = replace(table, source=replace(table.source, layout=None))
        fit = _one_layout(table, possible(table))
        label = fit.histories[0].label
        title = table.heading.direction or (label.name if label.has_direction else "")
        name = title if title and title not in parts else f"block {number}"
        try:
            parts[name] = list(records_of(table, fit, name, tables[0].heading))
        except NotARecord as other:
            others.append((number, other))
    if not parts:
        raise others[0][1]
    left_out = [f"Block {number} was left out as not acceleration." for number, _ in others]
    return joined(parts, left_out)


def joined(parts: dict[str, list[Record]], warnings: list[str]) -> Iterator[Record]:
    """The records of a file's sheets or blocks. If there are several, each is named for its own."""
    for part, records in parts.items():
        for record in records:
            if len(parts) > 1:
                own = record.metadata.get("component", "")
                component = f"{part} {own}".strip()
                name = f"{PurePath(str(record.metadata['file'])).stem} {component}"
                metadata = {**record.metadata, "component": component}
                record = replace(record, name=name, metadata=metadata)
            for warning in warnings:
                record = warned(record, warning)
            yield record


def read(source: Source, sheet: str = "") -> Iterator[Record]:
    _require_size(source)
    source = numbers_only(source)
    blocks = _blocks(source)
    if blocks and source.layout == "blocks":
        return _read_blocks(blocks)
    try:
        table = number_table_of(source)
        fits = possible(table)
    except InputError:
        if not blocks:
            raise
        return _read_blocks(blocks)
    if blocks and axes(table):  # time starts again in each
        return _read_blocks(blocks)
    return records_of(table, _one_layout(table, fits, bool(blocks)), sheet)
