"""A normal fit to a few runs, the probabilities read from it, and how far to trust them."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seismolab.core.arrays import Array
from seismolab.core.statistics import fit, spread
from seismolab.core.tables import Heading
from seismolab.core.units import PERCENT

CONFIDENCE = 0.9
INTERVAL: list[Heading] = [("low", "90% interval from", PERCENT), ("high", "to", PERCENT)]
_TAILS = ((1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2)
_DRAWS = 8000
_LEAST_SIGMA = 1e-12
_erfc = np.vectorize(math.erfc, otypes=[float])


def normal_cdf(z: ArrayLike) -> Array:
    with np.errstate(invalid="ignore"):
        return _erfc(-np.asarray(z) / math.sqrt(2)) / 2


# Reading a table is far quicker than `normal_cdf`, for thousands of draws.
_NORMAL_TABLE = np.linspace(-6, 6, 601), normal_cdf(np.linspace(-6, 6, 601))


@lru_cache(maxsize=16)
def _pivots(count: int) -> tuple[Array, Array]:
    """Draws of how far the true mean and σ may be from those of `count` values, in their σ."""
    generator = np.random.default_rng(0)
    sigma = np.sqrt((count - 1) / generator.chisquare(count - 1, _DRAWS))
    return sigma * generator.standard_normal(_DRAWS) / math.sqrt(count), sigma


@dataclass(frozen=True)
class Chance:
    """A probability and the ends of its confidence interval; NaN if there are too few runs."""

    value: Array
    low: Array
    high: Array

    @property
    def opposite(self) -> "Chance":
        return Chance(1 - self.value, 1 - self.high, 1 - self.low)

    @property
    def cells(self) -> list[float]:
        """For a table, to a hundredth of a per cent: further out a fitted tail means nothing."""
        return [round(float(value), 4) for value in (self.value, self.low, self.high)]

    def __str__(self) -> str:
        if np.isnan(self.value):
            return "unknown"
        if percent(self.low) == percent(self.high) == "0":
            return "under 0.1%"
        if percent(self.low) == percent(self.high) == "100":
            return "over 99.9%"
        return f"{percent(self.value)}% ({percent(self.low)} to {percent(self.high)})"


def percent(probability: ArrayLike) -> str:
    value = 100 * float(np.asarray(probability))
    return f"{value:.1f}" if 0.05 <= min(value, 100 - value) < 1 else f"{value:.0f}"


@dataclass(frozen=True)
class Normal:
    """Fitted to `count` values. For a lognormal, fit their logarithms."""

    mean: float
    sigma: float
    count: int

    @classmethod
    def of(cls, values: ArrayLike) -> "Normal":
        """NaN is a failed run, and is left out. Infinity is a value known only to be above the
        rest: it takes its rank, and the fit is then a line on normal probability paper."""
        known = np.sort(np.asarray(values, dtype=float))
        known = known[~np.isnan(known)]
        finite = int(np.isfinite(known).sum())
        if finite == known.size:
            moments = spread(known)
            return cls(float(moments.mean), float(moments.sigma), finite)
        ranks = (np.arange(known.size) + 0.625) / (known.size + 0.25)
        line = fit([NormalDist().inv_cdf(rank) for rank in ranks], known)
        return cls(line.intercept, line.slope, finite)

    def counting(self, share: float) -> "Normal":
        """The same fit, if only this share of its values are independent: one a station."""
        return replace(self, count=max(2, round(share * self.count)))

    def below(self, limit: ArrayLike, dispersion: float = 0.0) -> Chance:
        """That a value is below `limit`, itself normal with a σ of `dispersion`.

        The interval is by generalised pivots. For a certain limit it is the exact one of the
        non-central t distribution; a bootstrap of seven values would be far too narrow.
        """
        if not math.isfinite(self.sigma):
            return Chance(*[np.full(np.shape(limit), np.nan)] * 3)
        score, drawn = self.scores(limit, dispersion)
        return Chance(normal_cdf(score), *normal_cdf(np.quantile(drawn, _TAILS, axis=-1)))

    def scores(self, limit: ArrayLike, dispersion: float) -> tuple[Array, Array]:
        """How many σ the `limit` is above the mean; and draws of that, along a new last axis."""
        gap = np.asarray(limit, dtype=float) - self.mean
        sigma = max(self.sigma, _LEAST_SIGMA)
        shifts, scales = _pivots(self.count)
        drawn = (gap[..., None] - sigma * shifts) / np.hypot(sigma * scales, dispersion)
        return gap / math.hypot(sigma, dispersion), drawn


def probability_above(
    peaks: Array, collapsed: NDArray[np.bool_], limit: ArrayLike, dispersion: float = 0.0
) -> Array:
    """P(collapse) + (1 − P(collapse)) × P(peak > limit), by a lognormal through the other runs.

    The runs lie along the last axis. One that `collapsed` is past every limit, whatever its peak.
    Another whose peak is NaN or 0 is left out. The limit is lognormal, with this `dispersion`.
    If only one run stood, it is counted; if there is only one in all, the answer is NaN.
    """
    stood = ~collapsed & (peaks > 0)
    count = stood.sum(axis=-1)
    runs = count + collapsed.sum(axis=-1)
    logs = np.log(np.where(stood, peaks, 1.0))
    mean = logs.sum(axis=-1) / np.maximum(count, 1)
    squares = np.where(stood, logs - mean[..., None], 0.0) ** 2
    variance = squares.sum(axis=-1) / np.maximum(count - 1, 1)
    sigma = np.maximum(np.sqrt(variance + dispersion**2), _LEAST_SIGMA)
    p_collapse = 1 - count / np.where(runs > 1, runs, np.nan)
    return p_collapse + (1 - p_collapse) * normal_cdf((mean - np.log(limit)) / sigma)


def exceeding(
    peaks: ArrayLike,
    collapsed: ArrayLike,
    limit: ArrayLike,
    dispersion: float = 0.0,
    stations: int | None = None,
) -> Chance:
    """`probability_above` for one set of runs, with its interval.

    If the records come from fewer `stations`, the interval counts each station once.
    """
    given = np.asarray(peaks, dtype=float)
    fell = np.asarray(collapsed, dtype=bool)
    logs = np.log(given[~fell & (given > 0)])
    share = (stations or given.size) / given.size
    fitted = Normal.of(logs).counting(share)
    if not fell.any() or fell.sum() + logs.size < 2:
        return fitted.below(np.log(limit), dispersion).opposite

    value = probability_above(given, fell, limit, dispersion)
    # What the true P(collapse) may be, by Jeffreys's rule.
    counts = share * fell.sum() + 0.5, share * logs.size + 0.5
    p_collapse = np.random.default_rng(1).beta(*counts, _DRAWS)
    if logs.size < 2:
        low = np.full(value.shape, np.quantile(p_collapse, _TAILS[0]))
        return Chance(value, low, np.ones(value.shape))
    _, scores = fitted.scores(np.log(limit), dispersion)
    values = p_collapse + (1 - p_collapse) * np.interp(-scores, *_NORMAL_TABLE)
    return Chance(value, *np.quantile(values, _TAILS, axis=-1))
