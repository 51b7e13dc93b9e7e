"""The paper's equations 3 to 5, and how far to trust them. Arrays in and out.

A table of DF has a row for each height of frame and a column for each floor, and is NaN above the
roof. A row of NaN is a height with no result, and an infinite one a height whose median run is a
collapse. No curve can be fitted to a group that has such a height.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seismolab.core import statistics
from seismolab.core.arrays import Array
from seismolab.core.errors import require_choice
from seismolab.core.intervals import Stations, interval_of


class Form(NamedTuple):
    """A polynomial in some function of the floor number i."""

    label: str
    of_floor: Callable[[Array], Array]
    degree: int


FORMS = {
    "constant": Form("α", np.asarray, 0),
    "linear": Form("α + β·i", np.asarray, 1),
    "log": Form("α + β·ln i", np.log, 1),
    "inverse": Form("α + β/i", np.reciprocal, 1),
    "quadratic": Form("α + β·i + γ·i²", np.asarray, 2),
    "cubic": Form("α + β·i + γ·i² + δ·i³", np.asarray, 3),
}


def standing(values: Array) -> Array:
    """With NaN in place of each collapse."""
    return np.where(np.isinf(values), np.nan, values)


def average(values: Array, axis: int) -> Array:
    """The mean of what is not NaN; NaN if nothing is."""
    count = (~np.isnan(values)).sum(axis=axis)
    return np.nansum(values, axis=axis) / np.where(count, count, np.nan)


def deviation(values: Array, axis: int) -> Array:
    """The sample standard deviation of what is finite; NaN for fewer than two."""
    values = standing(values)
    count = np.isfinite(values).sum(axis=axis)
    squares = (values - np.expand_dims(average(values, axis), axis)) ** 2
    return np.sqrt(np.nansum(squares, axis=axis) / np.where(count > 1, count - 1, np.nan))


def repeated_mean(values: Array, counts: NDArray[np.int64]) -> Array:
    """For each row of `counts`: the mean of the rows of `values`, each taken so many times."""
    total = counts.sum(axis=1, keepdims=True)
    return counts @ values / np.where(total, total, np.nan)


def repeated_median(values: Array, counts: NDArray[np.int64]) -> Array:
    """As `repeated_mean`, for the median."""
    times = counts.T.astype(np.int32, order="C")  # which is quicker to add row by row
    total = times.sum(axis=0, dtype=np.int32)
    medians = []
    for column in values.T:
        order = np.argsort(column)
        reached = times[order[:-1]].cumsum(axis=0, dtype=np.int32)
        lower = (reached < (total + 1) // 2).sum(axis=0, dtype=np.int32)
        upper = (reached <= total // 2).sum(axis=0, dtype=np.int32)
        medians.append((column[order[lower]] + column[order[upper]]) / 2)
    return np.where(total, medians, np.nan).T


def slopes(table: Array) -> Array:
    """Each row's least-squares slope against ln i. NaN for a single storey, or a collapse."""
    table = standing(table)
    logs = np.where(np.isnan(table), np.nan, np.log(np.arange(1, table.shape[1] + 1)))
    centred = logs - average(logs, 1)[:, None]
    variance = average(centred**2, 1)
    return average(centred * table, 1) / np.where(variance > 0, variance, np.nan)


def groups(heights: ArrayLike, split: int) -> dict[str, NDArray[np.bool_]]:
    """Which rows are in the short group, and which in the tall one."""
    short = np.asarray(heights) <= split
    return {"short": short, "tall": ~short}


def misfits(table: Array) -> Array:
    """Equation 4, with the short group up to each row in turn: the root of the summed squares
    about each group's floor averages. Heights that collapse are left out."""
    known = np.isfinite(table)
    values = np.where(known, table, 0)
    # A group's squares about its average are Σx² − (Σx)²/n.
    squares = (values**2).sum()
    sums = values.cumsum(axis=0)
    counts = known.cumsum(axis=0)
    short = sums**2 / np.maximum(counts, 1)
    tall = (sums[-1] - sums) ** 2 / np.maximum(counts[-1] - counts, 1)
    return np.sqrt(np.maximum(squares - (short + tall).sum(axis=1), 0))


def points(table: Array, margin: float) -> Array:
    """Each floor's mean plus `margin` standard deviations, for one table or a stack of them.
    A floor that only one height reaches has no deviation, and gets no margin."""
    return average(table, -2) + margin * np.nan_to_num(deviation(table, -2))


@dataclass(frozen=True, eq=False)
class Curve:
    """A form fitted to the `points` of floors 1, 2 and so on. Too few points give NaN."""

    form: Form
    points: Array
    fit: statistics.Fit

    @property
    def floors(self) -> Array:
        """The floor number of each point."""
        return np.arange(1.0, self.points.size + 1)

    def __call__(self, floors: ArrayLike) -> Array:
        return self.fit(self.form.of_floor(np.asarray(floors, dtype=float)))


def fit_group(table: Array, form: str = "log", margin: float = 1.0) -> Curve:
    """Equation 5, by least squares."""
    require_choice("form", form, FORMS)
    values = points(table, margin)
    shape = FORMS[form]
    values = values[:0] if np.isinf(values).any() else values[~np.isnan(values)]
    floors = np.arange(1.0, values.size + 1)
    return Curve(shape, values, statistics.fit(shape.of_floor(floors), values, shape.degree))


def resampled(
    curve: Curve, tables: Array, margin: float, stations: Stations
) -> tuple[Array, Array]:
    """From a table for each resample of the records: the 90% intervals of the coefficients, and
    of the curve at its floors. Each has the shape (2, n). They are NaN if more than 5% of the
    resamples collapse, since the interval then has no upper end."""
    terms = curve.form.of_floor(curve.floors)[:, None] ** np.arange(curve.form.degree + 1)
    drawn = points(tables, margin)[:, : curve.points.size]
    unbounded = np.isinf(drawn).any(axis=1).mean() > 0.05
    drawn = drawn[np.isfinite(drawn).all(axis=1)]
    if unbounded or not drawn.size or np.isnan(curve.fit.intercept):
        return np.full((2, terms.shape[1]), np.nan), np.full((2, len(terms)), np.nan)
    coefficients = drawn @ np.linalg.pinv(terms).T
    fitted = coefficients @ terms.T
    return np.array(interval_of(coefficients, stations)), np.array(interval_of(fitted, stations))


def errors(table: Array, heights: ArrayLike, split: int, form: str) -> tuple[Array, Array]:
    """The fitted mean less each height's own DF: with that height in the fit, and left out of it.
    A height that is alone in its group cannot be left out, and is in neither."""
    seen = [np.empty(0)]
    unseen = [np.empty(0)]
    for rows in groups(heights, split).values():
        part = table[rows & np.isfinite(table[:, 0])]
        whole = fit_group(part, form, 0.0)
        for index, row in enumerate(part if len(part) > 1 else ()):
            own = row[np.isfinite(row)]
            floors = np.arange(1, own.size + 1)
            seen.append(whole(floors) - own)
            unseen.append(fit_group(np.delete(part, index, 0), form, 0.0)(floors) - own)
    return np.concatenate(seen), np.concatenate(unseen)
