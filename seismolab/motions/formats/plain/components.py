"""From the histories of a layout to records: which are acceleration, and in what unit."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.units import G
from seismolab.motions.formats.directions import is_vertical, is_vertical_name
from seismolab.motions.formats.peaks import stated_peak
from seismolab.motions.formats.plain.heading import Heading
from seismolab.motions.formats.plain.labels import Label, kind_of
from seismolab.motions.formats.plain.layouts import Fit, History
from seismolab.motions.formats.plain.number_table import NumberTable
from seismolab.motions.formats.plain.times import sampling
from seismolab.motions.record import Record

_OTHER_KINDS = ("spectrum", "velocity", "displacement")
_UNIT_RATIOS = (0.01, 0.1, 1, G, 10, G / 0.3048, 100, G / 0.0254, 100 * G, 1000, 1000 * G)
_ONE_SIDED = (
    "The values never change sign, as ground acceleration does. They may include gravity or an "
    "offset, or be a spectrum."
)


def _is_integral(history: History, of: History, step: float | None, beside: bool) -> bool:
    """Unless the two stand side by side, the scale must also be that of two usual units."""
    if history is of or history.values.size != of.values.size or of.values.size <= 50:
        return False
    change = np.diff(history.values)
    mean = (of.values[1:] + of.values[:-1]) / 2
    if not change @ mean > 0.95 * np.linalg.norm(change) * np.linalg.norm(mean):
        return False
    step = of.clock.mean_step if of.clock and not of.clock.counts_rows else step
    ratio = float(change @ mean / (mean @ mean)) / (step or math.inf)
    return beside or any(math.isclose(ratio, usual, rel_tol=0.05) for usual in _UNIT_RATIOS)


def _is_resultant(values: Array, before: list[History]) -> bool:
    parts = [history.values for history in before if history.values.size == values.size]
    if len(parts) < 3 or values.min() < 0:
        return False
    return bool(np.abs(np.linalg.norm(parts, axis=0) - values).max() < 0.05 * values.max())


def _derived(history: History, histories: list[History], step: float | None) -> str:
    """Why a history is no component of its own, or nothing."""
    k = next(k for k, other in enumerate(histories) if other is history)
    if _is_resultant(history.values, histories[max(0, k - 3) : k]):
        return "it is the resultant of the three before it"
    if history.label.kind == "acceleration" or len(histories) == 1:
        return ""
    if history.values[0] and not np.ptp(history.values):
        return "it is constant"
    for j, other in enumerate(histories[:12]):
        if _is_integral(history, other, step, j == k - 1 and not history.label.tiers):
            return f"it is the integral of {other.place}"
    return ""


def _accelerations(
    table: NumberTable, fit: Fit, part: str
) -> tuple[list[History], tuple[str, ...]]:
    source = table.source
    histories = fit.histories
    if table.width == 1 and histories[0].label.kind in ("spectrum", "other"):
        histories = [replace(histories[0], label=Label())]  # a title, which the heading judges
    kept = [history for history in histories if history.label.kind not in _OTHER_KINDS]
    if not kept:
        raise source.other_kind(histories[0].label.kind)
    named = [history for history in kept if history.label.kind == "acceleration"]
    if not named:
        other = table.heading.other_motion or kind_of(part)
        if other in _OTHER_KINDS:
            raise source.other_kind(other)
    # Over a column of values that are never negative, such a word is no passing remark.
    if table.heading.speaks_of_spectrum and kept[0].values.min() >= 0:
        raise source.other_kind("spectrum")
    # In "NS, EW, UD (g)" the unit is for all three; in "t, acc, x" only one is acceleration.
    by_unit = all(kind_of(history.label.name) == "" for history in named)
    wanted = [
        history
        for history in kept
        if history.label.kind == "acceleration"
        or (history.label.kind != "other" and not named)
        or (history.label.kind == "" and by_unit and history.label.has_direction)
    ]
    unused = [h.label.name or h.place for h in kept if not any(h is one for one in wanted)]
    if not wanted:
        raise source.other_kind(f"{unused[0]}")
    warnings = []
    if unused:
        warnings.append(f"Columns left out as not acceleration: {', '.join(unused)}.")
    step = table.heading.step or source.dt
    reasons = [_derived(history, histories, step) for history in wanted]
    if all(reasons):
        return wanted, tuple(warnings)
    pairs = list(zip(wanted, reasons, strict=True))
    warnings += [f"{one.place.capitalize()} was left out: {why}." for one, why in pairs if why]
    return [one for one, why in pairs if not why], tuple(warnings)


def _names(histories: list[History]) -> list[str]:
    if len(histories) == 1:
        return [""]
    for names in ([h.label.name for h in histories], [h.label.full_name for h in histories]):
        if all(names) and len(set(names)) == len(names):
            return names
    return [f"{history.label.name} {history.place}".strip() for history in histories]


def _units(
    table: NumberTable, history: History, all_: list[History], general: Heading
) -> str | None:
    """From the column's own label; else from those of the other components; else the heading."""
    if strange := history.label.strange_unit:
        if table.source.units:
            return None
        raise table.source.error(
            f"{history.place} is in {strange!r}, which is not a known unit. Convert it, and give "
            "units as g, m/s2 or cm/s2.",
            field=("units",),
        )
    beside = {other.label.units for other in all_} - {None}
    if history.label.units or beside:
        return history.label.units or (beside.pop() if len(beside) == 1 else None)
    peaks = [abs(float(end(other.values))) for other in all_ for end in (np.min, np.max)]
    return table.heading.units(peaks) or general.units([])


def records_of(
    table: NumberTable, fit: Fit, part: str = "", general: Heading | None = None
) -> Iterator[Record]:
    """`part` names the sheet or block. `general` is the heading of the file that it is part of."""
    source = table.source
    heading = table.heading
    general = general or Heading([])
    histories, left_out = _accelerations(table, fit, part)
    for history, name in zip(histories, _names(histories), strict=True):
        label = history.label
        values = history.values
        one_sided = (values.size > 20 and values.min() > 0) or values.max() < 0
        if history.clock and values.size > 20 and values.min() >= 0 and not label.kind:
            steps = np.diff(history.clock.times)
            if steps[-3:].min() > 4 * steps[1:4].max() > 0:  # as periods are spaced
                raise source.other_kind("spectrum")
        samples = sampling(source, history.clock, label.step or heading.step or general.step)
        warnings = [*table.warnings, *fit.warnings, *samples.warnings, *left_out]
        if one_sided:
            warnings.append(_ONE_SIDED)
        if label.strange_unit:
            warnings.append(f"The file says {label.strange_unit!r}; it was read in {source.units}.")
        if heading.factor and not re.search("(?i)scaled", " ".join(heading.lines)):
            warnings.append(f"The heading's factor of {heading.factor} was not applied.")
        vertical = label.vertical
        if len(histories) == 1 and not label.has_direction:
            vertical = is_vertical(heading.direction) or is_vertical_name(f"_{part}")
        yield source.record(
            samples.even(values),
            samples.step,
            _units(table, history, histories, general),
            component=name,
            vertical=vertical,
            named=True,
            peak=stated_peak(heading.lines) if len(histories) == 1 else "",
            warnings=warnings,
        )
