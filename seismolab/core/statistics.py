"""Statistics over runs and records. A run that failed is NaN: it is left out, and counted."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError


def lacking(missing: int, runs: int) -> str:
    """Words to put beside a statistic."""
    return f"lacks {missing} of {runs} runs" if missing else f"all {runs} runs"


@dataclass(frozen=True, eq=False)
class Spread:
    """The mean and sample standard deviation over `runs` runs, of which `missing` failed.

    The mean of no runs is NaN, and so is the `sigma` of fewer than two.
    """

    mean: Array
    sigma: Array
    runs: int
    missing: int

    @property
    def mean_plus_sigma(self) -> Array:
        return self.mean + self.sigma

    @property
    def note(self) -> str:
        return lacking(self.missing, self.runs)


def _complete(runs: Array) -> Array:
    """Those without a NaN."""
    return runs[~np.isnan(runs).any(axis=tuple(range(1, runs.ndim)))]


def spread(values: ArrayLike) -> Spread:
    """Over the first axis, which has one entry for each run. A run with any NaN is missing."""
    every = np.asarray(values, dtype=float)
    kept = _complete(every)
    unknown = np.full(every.shape[1:], np.nan)
    mean = kept.mean(axis=0) if len(kept) else unknown
    sigma = kept.std(axis=0, ddof=1) if len(kept) > 1 else unknown
    return Spread(mean, sigma, len(every), len(every) - len(kept))


def median(values: ArrayLike, collapsed: ArrayLike = False) -> Array:
    """The median over the first axis, in which a run that `collapsed` counts as infinite.

    Unlike the mean, it does not depend on where a collapsing run was stopped. It is infinite if
    half the runs or more collapsed. A run with any NaN is left out, unless it collapsed.
    """
    every = np.array(values, dtype=float)
    every[np.broadcast_to(np.asarray(collapsed, dtype=bool), every.shape[:1])] = np.inf
    kept = _complete(every)
    return np.asarray(np.median(kept, axis=0) if len(kept) else np.full(every.shape[1:], np.nan))


@cache
def student_t(freedom: int, confidence: float = 0.95) -> float:
    """The t within ± which this share of Student's distribution lies.

    With t = √ν·tan θ the density is proportional to cos^(ν−1) θ, which a sum integrates well.
    SciPy has this too, but costs a dashboard 40 MB.
    """
    edges = np.linspace(0, math.pi / 2, 20_001)
    areas = np.cumsum(np.cos((edges[1:] + edges[:-1]) / 2) ** (freedom - 1))
    return math.sqrt(freedom) * math.tan(np.interp(confidence * areas[-1], areas, edges[1:]))


@dataclass(frozen=True, eq=False)
class Fit:
    """A least-squares polynomial. `coefficients` start with the constant; `residuals` are of the
    points used, and `missing` counts those left out for being NaN."""

    coefficients: Array
    r_squared: float
    residuals: Array
    missing: int

    @property
    def intercept(self) -> float:
        return float(self.coefficients[0])

    @property
    def slope(self) -> float:
        return float(self.coefficients[1])

    def __call__(self, x: ArrayLike) -> Array:
        return _powers(x, self.coefficients.size) @ self.coefficients


def _powers(x: ArrayLike, count: int) -> Array:
    return np.asarray(x, dtype=float)[..., None] ** np.arange(count)


def fit(x: ArrayLike, y: ArrayLike, degree: int = 1) -> Fit:
    """Fit y to a polynomial in x. For another form pass a function of x, such as its logarithm.

    With too few distinct points to fix the curve, every number in the fit is NaN.
    """
    xs = np.asarray(x, dtype=float).ravel()
    ys = np.asarray(y, dtype=float).ravel()
    if xs.size != ys.size:
        raise InputError(f"x has {xs.size} values and y has {ys.size}; give as many of each.")
    known = np.isfinite(xs) & np.isfinite(ys)
    count = degree + 1
    xs = xs[known]
    ys = ys[known]
    missing = int((~known).sum())
    if np.unique(xs).size < count:
        return Fit(np.full(count, np.nan), math.nan, ys * np.nan, missing)
    terms = _powers(xs, count)
    coefficients = np.linalg.pinv(terms) @ ys
    residuals = ys - terms @ coefficients
    unexplained = float(residuals @ residuals)
    total = float(ys.var() * ys.size)
    r_squared = 1 - unexplained / total if total else math.nan
    return Fit(coefficients, r_squared, residuals, missing)
