"""Pairs of time and value, as they were digitised from film: at uneven times, and with slips."""

import numpy as np

from seismolab.core.arrays import Array
from seismolab.motions.formats.source import CUT_SHORT, Source, even_step, tidy_step, uneven

# A digitiser could repeat a time or step slightly back, and took few points where little moved.
_LONGEST_STEP_BACK = 0.05
_LONGEST_GAP = 2.0
# Sparse points were picked at the peaks, which only a fine step keeps.
_SPARSE = 0.0101
_FINE = 0.005


def resampled(source: Source, pairs: Array) -> tuple[Array, float, tuple[str, ...]]:
    """Values at equal steps, that step and warnings, from times and values that alternate."""
    table = pairs[: pairs.size // 2 * 2].reshape(-1, 2)
    filled = np.flatnonzero(table.any(axis=1))
    time, values = table[: filled.max(initial=0) + 1].T  # zeros may fill the last line
    if time.size < 2 or time[-1] <= time[0]:
        raise source.error(f"its times do not rise. {CUT_SHORT}")
    if step := even_step(time):
        return values, step, ()
    steps = np.diff(time)
    if (wrong := (steps < -_LONGEST_STEP_BACK) | (steps > _LONGEST_GAP)).any():
        k = int(wrong.argmax())
        raise source.error(
            f"time goes from {time[k]:g} to {time[k + 1]:g} s at point {k + 2}. Correct that time."
        )
    time = np.maximum.accumulate(time)
    span = time[-1] - time[0]
    times = np.unique(time)
    step = tidy_step(span / (times.size - 1))
    count = times.size
    if step > _SPARSE:
        source.limit(span / _FINE)
        step = _FINE
        count = round(span / _FINE) + 1
    grid = time[0] + step * np.arange(count)
    return np.interp(grid, time, values), step, (uneven(np.diff(times), step),)
