"""The compiled part of a `Recorder`: what is done with the state at every step.

That state is one flat row of numbers, so that a loop can sweep along it.
"""

from math import floor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seismolab.core.arrays import Array
from seismolab.dynamics.jit import compiled, hot, kernel_from

POSITIVE, NEGATIVE, LARGER, LESSER, MEAN = range(5)
"""How a demand comes from two entries of a row, a and b: a if it is positive; −a if it is
negative; the larger or the lesser of their sizes; or the size of their mean."""

STATUS = np.dtype(
    [
        ("every", "f8"),  # the time between rows of the history; 0 for all, and −1 for none
        ("per_step", "f8"),  # 1 over the time step of a shaking; else 0
        ("per_sample", "f8"),  # 1 over the time between the samples of the ground's acceleration
        ("ground_last", "f8"),  # that acceleration at the last two time steps
        ("ground_before", "f8"),
        ("steps", "i8"),
        ("time", "f8"),
        ("kept", "i8"),
        ("ended", "?"),
        ("stopped_by", "i8"),  # the limit that ended the run; −1 for a collapse
    ],
    align=True,
)
TERM = np.dtype(
    [("kind", "u4"), ("item", "u4"), ("a", "u4"), ("b", "u4"), ("per_capacity", "f8")], align=True
)
WATCH = np.dtype([("start", "u4"), ("end", "u4"), ("together", "?"), ("stop", "?")], align=True)
"""A limit. Its items are those from `start` up to `end`."""
CRACKING = np.dtype([("at", "u4"), ("low", "f8"), ("high", "f8")], align=True)
"""A concrete hinge's entry of the row, and the inelastic rotations between which it only cracks."""
FLOOR = np.dtype([("last", "f8"), ("before", "f8"), ("peak", "f8")], align=True)
"""A floor's displacement at the last two time steps, and its largest acceleration."""


class RecorderArrays(NamedTuple):
    status: Any
    row: Array
    """The state now, which the solver fills."""
    high: NDArray[np.float32]
    low: NDArray[np.float32]
    from_gravity: Array
    """1 where an entry counts from the state under gravity, else 0. This and the next two end
    where the members' entries begin."""
    origin: Array
    bound: Array
    """The size of each entry at which the frame has collapsed."""
    cracking: Any
    ground: Array
    """Its acceleration."""
    floors: Any
    terms: Any
    watches: Any
    ratios: Array
    """For each item of each limit: its demand over capacity now,"""
    usage: Array
    """the largest so far,"""
    reached: Array
    """and the time at which it first was 1."""
    times: Array
    loads: Array
    history: Array


@hot
def _demand(kind: int, a: float, b: float) -> float:
    if kind == LARGER:
        return max(abs(a), abs(b))
    if kind == LESSER:
        return min(abs(a), abs(b))
    if kind == MEAN:
        return abs(a + b) / 2
    return max(a if kind == POSITIVE else -a, 0.0)


@hot
def _find_ratios(arrays: RecorderArrays) -> None:
    row, ratios = arrays.row, arrays.ratios
    for n in range(ratios.size):
        ratios[n] = 0.0
    for n in range(arrays.terms.size):
        term = arrays.terms[n]
        ratios[term.item] += _demand(term.kind, row[term.a], row[term.b]) * term.per_capacity
    for w in range(arrays.watches.size):
        watch, least = arrays.watches[w], np.inf
        if watch.together:
            for n in range(watch.start, watch.end):
                least = min(least, ratios[n])
            for n in range(watch.start, watch.end):
                ratios[n] = least


@hot
def _watch(arrays: RecorderArrays, time: float) -> None:
    status, ratios, usage = arrays.status[0], arrays.ratios, arrays.usage
    _find_ratios(arrays)
    higher = False
    for n in range(ratios.size):
        higher |= ratios[n] > usage[n]
    if not higher:
        return
    for w in range(arrays.watches.size):
        watch = arrays.watches[w]
        for n in range(watch.start, watch.end):
            if ratios[n] > usage[n]:
                if usage[n] < 1 <= ratios[n]:
                    arrays.reached[n] = time
                    if watch.stop:
                        status.ended, status.stopped_by = True, w
                usage[n] = ratios[n]


@hot
def _note_peaks(row: Array, high: NDArray[np.float32], low: NDArray[np.float32]) -> None:
    """Most steps pass no peak, and to find that out is quicker than to store them all again."""
    passed = False
    for n in range(row.size):
        value = np.float32(row[n])
        passed |= (value > high[n]) | (value < low[n])
    if passed:
        for n in range(row.size):
            # Python's max and min would compile to a conditional store, which is slower.
            high[n] = np.maximum(high[n], np.float32(row[n]))
            low[n] = np.minimum(low[n], np.float32(row[n]))


@hot
def ground_at(acceleration: Array, sample: float) -> float:
    """Linear between the samples, and 0 after the last."""
    if sample >= acceleration.size - 1 - 1e-6:
        return float(acceleration[-1]) if sample <= acceleration.size - 1 + 1e-6 else 0.0
    before = int(sample)
    rise = acceleration[before + 1] - acceleration[before]
    return float(acceleration[before] + (sample - before) * rise)


@hot
def _note_accelerations(arrays: RecorderArrays, time: float) -> None:
    """By central differences, over whole time steps. In Newmark's method they give a mean of three
    steps' accelerations, weighted 1, 2, 1, so the ground's are averaged alike."""
    status = arrays.status[0]
    step = floor(time * status.per_step + 1e-6)
    if step == floor(status.time * status.per_step + 1e-6):
        return
    ground = ground_at(arrays.ground, time * status.per_sample)
    mean_ground = (status.ground_before + 2 * status.ground_last + ground) / 4
    status.ground_before, status.ground_last = status.ground_last, ground
    for n in range(arrays.floors.size):
        level = arrays.floors[n]
        relative = (arrays.row[n] - 2 * level.last + level.before) * status.per_step**2
        if step > 1:
            level.peak = max(level.peak, abs(relative + mean_ground))
        level.before, level.last = level.last, arrays.row[n]


@compiled
def _keep(arrays: RecorderArrays, time: float, load: float) -> None:
    status, row = arrays.status[0], arrays.row
    arrays.times[status.kept], arrays.loads[status.kept] = time, load
    kept = arrays.history[status.kept]
    for n in range(row.size):
        kept[n] = np.float32(row[n])  # single precision is stored in half the space
    status.kept += 1


@hot
def has_room(arrays: RecorderArrays) -> bool:
    return bool(arrays.status[0].kept < arrays.times.size)


@hot
def note(arrays: RecorderArrays, time: float, load: float) -> None:
    """Takes in `arrays.row`. The first row must be the state under gravity."""
    status, row, origin = arrays.status[0], arrays.row, arrays.origin
    if status.steps == 0:
        for n in range(origin.size):
            origin[n] = arrays.from_gravity[n] * row[n]
    collapsed = False
    for n in range(origin.size):
        row[n] -= origin[n]
        collapsed |= abs(row[n]) >= arrays.bound[n]
    for n in range(arrays.cracking.size):
        hinge = arrays.cracking[n]
        row[hinge.at] -= min(max(row[hinge.at], hinge.low), hinge.high)
    _note_accelerations(arrays, time)
    _note_peaks(row, arrays.high, arrays.low)
    status.ended = collapsed
    _watch(arrays, time)
    every = status.every
    due = every == 0 or floor(time / every + 1e-6) > floor(status.time / every + 1e-6)
    if every >= 0 and (due or status.steps == 0 or status.ended):
        _keep(arrays, time, load)
    status.time = time
    status.steps += 1


@kernel_from([Path(__file__)])
def note_rows(arrays: RecorderArrays, times: Array, loads: Array, rows: Array) -> None:
    """The history must have room for all of them."""
    for step in range(times.size):
        if not arrays.status[0].ended:
            for n in range(arrays.row.size):
                arrays.row[n] = rows[step, n]
            note(arrays, times[step], loads[step])
