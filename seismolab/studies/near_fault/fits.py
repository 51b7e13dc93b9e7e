"""Equations 1, 6 and 7 fitted again, and the correction tables made again."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.intervals import Places
from seismolab.core.statistics import Fit, fit
from seismolab.studies.near_fault.demand import Pair
from seismolab.studies.near_fault.paper import TALL, published
from seismolab.studies.near_fault.sample import Resampled, Sample

EQUATIONS = {
    "shear_by_period": ("1", "Base shear ratio against T"),
    "low_drift": ("6", f"Drift ratio against h/H, under {TALL} storeys"),
    "tall_drift": ("7", f"Drift ratio against h/H, {TALL} storeys and more"),
}
_BAND_POINTS = 13
_REACH = 0.05
"""How far (s) a correction factor is carried beyond the shortest and the tallest frame."""


def points(name: str, sample: Sample) -> tuple[Array, Resampled]:
    """The x and the y of the points that one of `EQUATIONS` is fitted to."""
    if name == "shear_by_period":
        return sample.periods, sample.design_shear_ratios
    frames = sample.tall if name == "tall_drift" else ~sample.tall
    columns = frames[sample.frame_of_column]
    return sample.levels[columns], lambda near, far: sample.storey_ratios(near, far)[columns]


def line_of(name: str, sample: Sample) -> Resampled | None:
    """The intercept and slope by least squares; None if the frames are too few to fix a line."""
    x, y = points(name, sample)
    if np.unique(x).size < 2:
        return None
    least_squares = np.linalg.pinv(np.column_stack([np.ones(x.size), x]))
    return lambda near, far: least_squares @ y(near, far)


@dataclass(frozen=True, eq=False)
class Refit:
    """A line through the points (x, y). `low` and `high` are its 90% band at `along`, and
    `interval` is (low, high) by (intercept, slope). They are NaN with too few stations."""

    x: Array
    y: Array
    line: Fit
    along: Array
    low: Array
    high: Array
    interval: Array


def refit(name: str, sample: Sample) -> Refit | None:
    """None if the frames or the runs are too few to fix a line."""
    coefficients = line_of(name, sample)
    if not coefficients or not sample.fewest_stations:
        return None
    x, y_of = points(name, sample)
    y = y_of(*sample.everything)
    line = fit(x, y)
    if np.isnan(line.slope):
        return None
    along = np.linspace(x.min(), x.max(), _BAND_POINTS)

    def again(near: Places, far: Places) -> Array:
        intercept, slope = coefficients(near, far)
        return np.append([intercept, slope], intercept + slope * along)

    _, low, high = sample.band(again)
    return Refit(x, y, line, along, low[2:], high[2:], np.array([low[:2], high[:2]]))


def corrections(pairs: Sequence[Pair], procedure: str, row: str) -> Array:
    """A row ("near", "far", "second_near" or "second_far") of a table, at the paper's periods:
    straight lines between the frames, and NaN where no frame is near."""
    kind = row.removeprefix("second_")
    second = row.startswith("second_")
    periods = [pair.model.empirical_period for pair in pairs]
    factors = [pair[kind].correction(procedure, second_storey=second) for pair in pairs]
    wanted = np.array(published()["corrections"]["periods_s"])
    reached = (wanted >= periods[0] - _REACH) & (wanted <= periods[-1] + _REACH)
    return np.where(reached, np.interp(wanted, periods, factors), np.nan)


def gains_of_360(sample: Sample, near: Places, far: Places) -> Array:
    """Publication 360's drift over Standard 2800's, as the mean over the height: one for each
    suite, method and frame."""
    gains = []
    for ratios in (sample.near.linear_ratios(near), sample.far.linear_ratios(far)):
        for method in ("static", "modal"):
            gains.append(sample.frame_averages(ratios[f"360-{method}"] / ratios[f"2800-{method}"]))
    return np.concatenate(gains)
