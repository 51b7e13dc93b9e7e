"""Telling a column of times from a motion, and finding its time step."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seismolab.core.arrays import Array
from seismolab.motions.formats.source import Source

_SMALL_UNITS = {1e-3: "milliseconds", 1e-6: "microseconds", 1e-9: "nanoseconds"}


@dataclass(frozen=True)
class Clock:
    times: Array
    rows: Sequence[int]
    """The index of each time's line."""
    seconds: float | None = None
    """The length of the times' unit, if it is stated."""

    @property
    def counts_rows(self) -> bool:
        return self.seconds in (None, 1) and bool((np.diff(self.times) == 1).all())

    @property
    def mean_step(self) -> float:
        return float(np.ptp(self.times)) / max(1, self.times.size - 1) * (self.seconds or 1)


@dataclass(frozen=True)
class Sampling:
    step: float | None
    warnings: tuple[str, ...] = ()
    uneven: tuple[Array, Array] | None = None
    """For uneven samples: the times to interpolate at, and their own times."""

    def even(self, values: Array) -> Array:
        if self.uneven is None:
            return values
        wanted = self.uneven[0]
        own = self.uneven[1][: values.size]
        cut = values.size < self.uneven[1].size
        return np.interp(wanted[wanted <= own[-1]] if cut else wanted, own, values)


def rises(column: Array) -> bool:
    """Whether it rises from end to end, as time does, even if rounded or with a few slips."""
    steps = np.diff(column)
    if steps.size < 8:
        return bool(steps.size and (steps > 0).all())
    if (steps < 0).mean() >= 0.1:
        return False
    if all((part > 0).any() for part in np.array_split(steps, 4)):
        return bool((steps > 0).sum() > 3 * (steps < 0).sum())
    return bool((steps >= 0).all() and set(steps) == {0, 1} and steps.sum() > 1)  # whole seconds


def _last_digits(times: Array) -> Array:
    """The worth of each time's last digit, as it is printed to fixed decimals or figures."""

    def whole(values: Array) -> bool:
        return bool(np.abs(values - np.round(values)).max() < 1e-4)

    decimal = next((10.0**-n for n in range(7) if whole(times * 10**n)), 0.0)
    first = 10 ** np.floor(np.log10(np.maximum(np.abs(times), 1e-9)))
    figure = next((10.0**-n for n in range(2, 7) if whole(times / first * 10**n)), 0.0)
    return np.maximum(decimal, first * figure)


def _rounded_step(times: Array, known: float | None) -> float | None:
    """An even step that gives exactly these times when they are rounded, if there is one."""
    steps = np.diff(times)
    count = np.arange(times.size)
    usual = float(np.median(steps))
    differs = np.abs(steps - usual) > 1e-4 * np.abs(steps).max()
    # A row that is missing or doubled here and there is not rounding.
    if steps.min() < 0 or not differs.any():
        return None
    if usual and differs.mean() < 0.05 and np.abs(steps - usual).max() > 0.26 * usual:
        return None
    slack = 0.5001 * _last_digits(times)
    if not slack.any():
        return None
    slope = float(np.polyfit(count, times - times[0], 1)[0])
    tidy = [
        step
        for figures in (1, 2, 3)
        for step in (float(f"{slope:.{figures}g}"), 1 / float(f"{1 / slope:.{figures}g}"))
    ]
    for step in filter(None, (known, *tidy)):
        error = times - times[0] - step * count
        if (error - slack).max() <= (error + slack).min():
            return step
    return None


def _unit(source: Source, clock: Clock, known: float | None) -> float:
    """Steps too long for seconds are in a smaller unit. A known step says which."""
    step = float(np.median(np.diff(clock.times)))
    if clock.seconds or step <= 0.5:
        return clock.seconds or 1
    size = next((size for size in _SMALL_UNITS if step * size <= 0.5), 1e-9)
    if known and math.isclose(known, step * size, rel_tol=0.1):
        return size
    raise source.error(
        f"its times advance by {step:g}, too much for seconds. If they are {_SMALL_UNITS[size]}, "
        f"give dt = {step * size:.3g}.",
        field=("dt",),
    )


def sampling(source: Source, clock: Clock | None, stated: float | None) -> Sampling:
    """`stated` is the heading's step. The times overrule it."""
    if clock is None or clock.counts_rows:
        return Sampling(stated)
    known = stated or source.dt
    unit = _unit(source, clock, known)
    times = clock.times * unit
    if step := _rounded_step(times, known):
        coarse = step != known and np.ptp(np.diff(times)) > 0.6 * step
        warning = f"The times are rounded. They fit even steps of {step:g} s, which were taken."
        return Sampling(step, (warning,) if coarse else ())
    step, wanted, warnings = source.evenly(times, clock.rows)
    if stated and not math.isclose(stated, step, rel_tol=0.02) and wanted is None:
        warnings += (f"The heading states steps of {stated:g} s. The times' {step:g} s was taken.",)
    # Where the given step told the unit, it was allowed to be rough. It is now made exact.
    if unit != (clock.seconds or 1) and source.dt and 1e-3 < abs(step / source.dt - 1) < 0.1:
        step = source.dt
        wanted = np.arange(times[0], times[-1], source.dt)
    return Sampling(step, warnings, None if wanted is None else (wanted, times))
