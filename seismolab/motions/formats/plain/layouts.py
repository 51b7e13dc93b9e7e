"""The ways in which a grid of numbers can hold histories, and which of them fit a whole file."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.motions.formats.plain.labels import Label
from seismolab.motions.formats.plain.layout_detection import (
    MOST_COLUMNS,
    MOST_COMPONENTS,
    contradicted,
    is_labelled,
)
from seismolab.motions.formats.plain.number_table import NumberTable
from seismolab.motions.formats.plain.times import Clock, rises

LAYOUTS = {
    "columns": "each column is one component, from top to bottom",
    "time-columns": "each column of times has its components beside it",
    "wrapped": "one history fills each line in turn",
    "pairs": "pairs of time and value fill each line in turn",
    "rows": "each line is a whole history, or its times",
    "blocks": "one component follows another, each under its own heading",
}


@dataclass(frozen=True)
class History:
    values: Array
    clock: Clock | None = None
    label: Label = field(default_factory=Label)
    place: str = ""
    """Where it stands, as in "column 2"."""


@dataclass(frozen=True)
class Fit:
    histories: list[History]
    warnings: tuple[str, ...] = ()


def axes(table: NumberTable) -> list[int]:
    """The columns that other columns are listed against: times, row numbers or frequencies."""
    if table.width > MOST_COLUMNS or len(table.rows) < 2:
        return []
    found = [
        k
        for k, (column, label) in enumerate(zip(table.columns, table.labels, strict=True))
        if (label.kind == "time" and (is_labelled(table) or (np.diff(column) >= 0).mean() > 0.7))
        or (label.kind in ("", "time", "count", "spectrum") and rises(column) and column[0] >= 0)
        or (k == 0 and column.size > 10 and (rises(column) or rises(-column)) and table.width > 1)
    ]
    if found == [0, 1] and table.width == 2 and not Clock(table.columns[0], []).counts_rows:
        found = [0] if table.labels[1].kind != "time" else found  # a ramp
    named = [k for k in found if table.labels[k].kind == "time"]
    if named and table.labels[0].kind == "acceleration":
        found = [k for k in found if k]
    # In a few rows, a motion may rise by chance.
    return found if len(table.rows) > 10 else (named or [k for k in found if k == 0])


def _history(table: NumberTable, k: int, clock: Clock | None = None) -> History:
    return History(table.columns[k], clock, table.labels[k], f"column {k + 1}")


def _ended_early(table: NumberTable, histories: list[History]) -> tuple[str, ...]:
    """Records of different lengths may stand side by side. One short last row is a cut."""
    warnings = []
    for history in histories:
        size = history.values.size
        full = history.clock.times.size if history.clock else len(table.rows)
        longest = max(other.values.size for other in histories if other.clock is history.clock)
        if size > full or size == full - 1 or longest < full:
            raise table.short_row(min(size, full))
        if size < full:
            warnings.append(f"{history.place.capitalize()} ends after {size} of {full} rows.")
    return tuple(warnings)


def _columns(table: NumberTable) -> Fit | None:
    if table.width > MOST_COLUMNS or len(table.rows) < 2 or axes(table):
        return None
    histories = [_history(table, k) for k in range(table.width)]
    return Fit(histories, _ended_early(table, histories))


def _best_clock(table: NumberTable, group: list[int]) -> Clock:
    """Of a row number, a time stamp and the seconds elapsed, the last serves best."""
    clocks = {k: Clock(table.columns[k], table.rows, table.labels[k].seconds) for k in group}

    def merit(k: int) -> tuple[bool, ...]:
        clock = clocks[k]
        named = table.labels[k].kind == "time"
        strict = bool((np.diff(clock.times) > 0).all())
        return not clock.counts_rows, clock.mean_step <= 0.5, named, strict

    return clocks[max(group, key=merit)]


def _continued(histories: list[History]) -> list[History]:
    """As in a newspaper, a pair of columns may carry on from the foot of the pair before."""
    clocks = [history.clock for history in histories if history.clock]
    gaps = [b.times[0] - a.times[-1] for a, b in pairwise(clocks)]
    if not gaps or not all(0 < gap < 1.5 * np.diff(clocks[0].times).max() for gap in gaps):
        return histories
    times = np.concatenate([clock.times for clock in clocks])
    rows = [row for clock in clocks for row in clock.rows[: clock.times.size]]
    values = np.concatenate([history.values for history in histories])
    return [replace(histories[0], values=values, clock=Clock(times, rows, clocks[0].seconds))]


def _time_columns(table: NumberTable) -> Fit | None:
    if not (found := axes(table)) or _pairs(table):
        return None
    motions = [k for k in range(table.width) if k not in found]
    if not motions:
        if table.labels[0].kind == "spectrum":
            raise table.source.other_kind("spectrum")
        what = "its only column rises" if table.width == 1 else "all its columns rise"
        raise table.source.error(f"{what} like time. Add the acceleration column.")
    groups: list[list[int]] = []  # of neighbouring axes
    for k in found:
        if groups and groups[-1][-1] == k - 1:
            groups[-1].append(k)
        else:
            groups.append([k])
    times_first = found[0] < motions[0]
    histories = []
    clocks = [_best_clock(table, group) for group in groups]
    for k in motions:
        before = sum(group[0] < k for group in groups)
        own = before - 1 if times_first else min(before, len(groups) - 1)
        history = _history(table, k, clocks[own])
        if all(table.labels[axis].kind == "spectrum" for axis in groups[own]):
            history = replace(history, label=Label(("spectrum",)))
        histories.append(history)
    warnings = _ended_early(table, histories)
    if times_first and found[-1] > motions[-1] and not table.labels[found[-1]].kind:
        warnings += (f"Column {found[-1] + 1} was left out: it only rises, as time does.",)
    return Fit(_continued(histories), warnings)


def _fills_lines(table: NumberTable) -> bool:
    return not np.isnan(table.cells.ravel()[: table.values.size]).any() and (
        table.values.size > table.cells.size - table.width
    )


def _wrapped(table: NumberTable) -> Fit | None:
    if table.width == 1 or not _fills_lines(table) or axes(table) or _pairs(table):
        return None
    if rises(table.cells[0]) and table.width >= 50:
        return None
    warning = f"Its {table.width} values a line were read as one history, along each line."
    return Fit([History(table.values)], (warning,))


def _pairs(table: NumberTable) -> Fit | None:
    if table.width == 2 or (table.width % 2 and table.width > 1) or not _fills_lines(table):
        return None
    times = table.values[::2]
    values = table.values[1::2]
    if times.size < 10 or not rises(times) or rises(values):
        return None
    whole = table.cells[:-1]
    if table.width > 2 and whole.size and (whole[:, 0] == whole[:, 2]).all():
        return None  # each component repeats the times
    if times.size > values.size:
        raise table.source.error("its last time has no value. Remove it.", table.rows[-1])
    rows = np.repeat(table.rows, table.width)[::2].tolist()
    label = table.labels[1] if is_labelled(table) else Label()
    return Fit([History(values, Clock(times, rows, table.labels[0].seconds), label)])


def _rows(table: NumberTable) -> Fit | None:
    count = len(table.rows)
    if not 1 < count <= MOST_COLUMNS or table.width < max(50, 10 * count):
        return None
    if np.isnan(table.cells).any() or _pairs(table):
        return None
    clock = Clock(table.cells[0], table.rows[:1] * table.width) if rises(table.cells[0]) else None
    lines = range(bool(clock), count)
    return Fit([History(table.cells[k], clock, place=f"row {k + 1}") for k in lines])


_READERS: dict[str, Callable[[NumberTable], Fit | None]] = {
    "columns": _columns,
    "time-columns": _time_columns,
    "wrapped": _wrapped,
    "pairs": _pairs,
    "rows": _rows,
}


def _counted(table: NumberTable, fit: Fit) -> Fit:
    """The fit, if it has the count of points that the heading states."""
    counts = table.heading.counts
    first = fit.histories[0]
    sizes = {history.values.size for history in fit.histories}
    if not counts or sizes & set(counts) or (first.clock and table.values.size in counts):
        return fit
    size = first.values.size
    for count in counts if len(fit.histories) == 1 and not first.clock else []:
        # Old files fill their last line with zeros.
        if 0 < size - count < table.width and not first.values[count:].any():
            return replace(fit, histories=[replace(first, values=first.values[:count])])
    stated = f"the heading states {counts[-1]} points, but {size} follow."
    if size - 1 in counts:  # as where a point at time 0 was added
        return replace(fit, warnings=(*fit.warnings, stated.capitalize()))
    raise table.source.error(
        f"{stated} The file is cut short or edited: fetch it again, or correct the heading."
    )


def possible(table: NumberTable) -> dict[str, Fit]:
    """The layouts that account for every number. If none does, the nearest says why not."""
    fits = {}
    faults = {}
    for name, reader in _READERS.items():
        try:
            if fit := reader(table):
                fits[name] = _counted(table, fit)
        except InputError as fault:
            faults[name] = fault
    # A layout that the numbers speak against does not stand in for a damaged one.
    against = contradicted(table) if faults else set()
    if (likely := [name for name in faults if name not in against]) and set(fits) <= against:
        wide = "wrapped" in likely and table.width > MOST_COMPONENTS
        raise faults["wrapped" if wide else likely[0]]
    if not fits:
        raise next(iter(faults.values()), None) or table.source.error(
            f"{table.width} columns are not the components of one record. Give a column of "
            "times, then a column for each component.",
            table.rows[0],
        )
    return fits


def fitting(table: NumberTable, fits: dict[str, Fit]) -> dict[str, Fit]:
    """Of the possible layouts, those that nothing in the file speaks against."""
    if len(fits) == 1:
        return fits
    against = contradicted(table)
    return {name: fit for name, fit in fits.items() if name not in against}
