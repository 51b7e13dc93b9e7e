"""Checked, read-only float arrays."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seismolab.core.errors import InputError

Array = NDArray[np.float64]


def vector(name: str, values: ArrayLike) -> Array:
    """A read-only copy of one or more finite numbers."""
    try:
        array = np.array(values, dtype=np.float64, ndmin=1)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a list of numbers.") from None
    if array.ndim != 1 or not array.size:
        raise InputError(f"{name} must be one list of numbers; its shape is {array.shape}.")
    finite = np.isfinite(array)
    if not finite.all():
        index = int(finite.argmin())
        raise InputError(f"{name}: value {index + 1} is {array[index]}; every one must be finite.")
    array.flags.writeable = False
    return array


def period_vector(periods: ArrayLike) -> Array:
    array = vector("periods", periods)
    if array.min() < 0:
        raise InputError(f"periods must be 0 s or more, not {array.min():g}.")
    return array


def running_integral(values: Array, step: float | Array) -> Array:
    """Trapezoidal integral from the first sample to each sample."""
    return np.concatenate(([0.0], np.cumsum(step * (values[1:] + values[:-1]) / 2)))


def summed_from_the_roof(at_floors: ArrayLike) -> Array:
    """What each storey carries: the sum of the value at its own floor and at all those above."""
    return np.cumsum(np.asarray(at_floors)[::-1], axis=0)[::-1]


def at_most(indices: NDArray[np.intp], count: int) -> NDArray[np.intp]:
    """Every so many of them, counted back from the last."""
    step = math.ceil(indices.size / count)
    return indices[::-1][::step][::-1]


def first_times(time: Array, history: Array, peaks: Array, levels: Array) -> Array:
    """When a quantity first reached each of its levels; infinite if its peak never did.

    `history` has the shape (instants, ...), and `levels` (..., levels). A history can miss the very
    peak, and then the time is that of its own largest value.
    """
    within_reach = np.minimum(levels, history.max(axis=0)[..., None])
    rows = [(history >= level).argmax(axis=0) for level in np.moveaxis(within_reach, -1, 0)]
    return np.where(peaks[..., None] >= levels, time[np.stack(rows, axis=-1)], np.inf)
