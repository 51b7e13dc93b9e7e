"""How far a statistic would move with other records of the same kind: its 90% interval.

The two components of one station shake alike, so they count as one observation. We therefore
resample stations, with replacement, and keep their records together (a cluster bootstrap).
A resample holds nothing that the sample lacks, so a `Share` of the runs needs another method.
"""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seismolab.core.arrays import Array
from seismolab.core.statistics import student_t

CONFIDENCE = 0.90
FEWEST_STATIONS = 4
"""With three, even the interval from the least to the largest covers only 75% of the time."""
_DRAWS = 1000
_SHARE_DRAWS = 20_000
_TAIL = (1 - CONFIDENCE) / 2

Places = NDArray[np.intp]
"""The places of some records in their suite."""
Stations = Sequence[str]
"""The station of each record of a suite."""


def written(value: float, form: str) -> str:
    """A number in a format such as ".2f", with a proper minus and infinity."""
    unsigned_zero = form.replace(".", "z.")
    return f"{value:{unsigned_zero}}".replace("inf", "∞").replace("-", "−")


def finer(form: str) -> str:
    """The same format with one more decimal."""
    return re.sub(r"\d+", lambda digits: str(int(digits[0]) + 1), form)


@dataclass(frozen=True)
class Estimate:
    """A value with its 90% interval, whose ends are NaN if there are too few stations.

    `records` counts those that it rests on. A value that no record affects has none, and is its
    own interval.
    """

    value: float
    low: float
    high: float
    records: int = 0

    @property
    def exact(self) -> bool:
        return self.records == 0

    @property
    def has_interval(self) -> bool:
        return not self.exact and not math.isnan(self.low)

    def text(self, form: str = ".2f", unit: str = "") -> str:
        """Such as "1.28 (90% interval 1.06 to 1.53)". Begin a unit that is a word with a space."""
        value = written(self.value, form) + unit
        if self.exact:
            return value
        if not self.has_interval:
            return f"{value} (too few stations for an interval)"
        for digits in (form, finer(form), finer(finer(form))):
            middle, low, high = (written(x, digits) for x in (self.value, self.low, self.high))
            if low != high:
                return f"{middle}{unit} ({CONFIDENCE:.0%} interval {low} to {high})"
        if self.low == self.high:  # as is a share of frames whose means are all far from a limit
            return f"{value} (unmoved by resampling)"
        return f"{value} (interval too narrow to show)"


def resample_counts(stations: Stations, seed: int = 0) -> NDArray[np.int64]:
    """(resamples, records): how many times each record is in each resample."""
    names, station_of_record = np.unique(stations, return_inverse=True)
    chances = [1 / names.size] * names.size
    times_drawn = np.random.default_rng(seed).multinomial(names.size, chances, _DRAWS)
    return times_drawn[:, station_of_record]


def _tail(stations: int) -> float:
    """The share of the resamples to leave out at each end.

    Leaving out 5% would give too narrow an interval from a small sample. This is the expanded
    percentile interval of Hesterberg (2015), which widens it as Student's t does.
    """
    t = student_t(stations - 1, CONFIDENCE)
    return NormalDist().cdf(-t * math.sqrt(stations / (stations - 1)))


def interval_of(values: Array, *suites: Stations) -> tuple[Array, Array]:
    """The ends of the 90% interval, from a statistic's values with a first axis of resamples.

    The ends are NaN with too few stations, or if over a tenth of the resamples gave NaN.
    """
    fewest = min(len(set(stations)) for stations in suites)
    if fewest < FEWEST_STATIONS:
        return np.full(values.shape[1:], np.nan), np.full(values.shape[1:], np.nan)
    known = (~np.isnan(values)).sum(axis=0)
    ordered = np.sort(values, axis=0)  # with NaN last
    last = np.maximum(known - 1, 0)
    left_out = np.round(_tail(fewest) * last).astype(int)

    def ranked(rank: NDArray[np.int64]) -> Array:
        value = np.take_along_axis(ordered, np.asarray(rank)[None], axis=0)[0]
        return np.where(known >= 0.9 * len(values), value, np.nan)

    return ranked(left_out), ranked(last - left_out)


def interval(statistic: Callable[..., ArrayLike], *suites: Stations) -> tuple[Array, Array]:
    """The ends of the 90% interval of a number, or of each number in an array.

    `statistic` is called with the `Places` of the resampled records, one array for each suite.
    Suites are resampled independently; runs that share a record stay paired, as they share its
    place.
    """
    every = [np.arange(len(stations)) for stations in suites]
    if min(len(set(stations)) for stations in suites) < FEWEST_STATIONS:
        return interval_of(np.array([statistic(*every)], dtype=float), *suites)
    counts = [resample_counts(stations, seed) for seed, stations in enumerate(suites)]
    with np.errstate(divide="ignore", invalid="ignore"):
        values = [statistic(*map(np.repeat, every, times)) for times in zip(*counts, strict=True)]
    return interval_of(np.array(values, dtype=float), *suites)


def _unseen(chance: ArrayLike, stations: int) -> Array:
    """The share of all stations that a sample of so many misses wholly with this `chance`."""
    return 1 - np.asarray(chance, dtype=float) ** (1 / stations)


class Statistic:
    """One number that is computed from the runs under some suites of records.

    `of` and `suites` are as for `interval`. `of` is called a thousand times, so it should only
    index arrays that are ready. `note` is a sentence to show beside the estimate.

    Give `limits` for a fitted probability or a difference of two: the least and the most that it
    can be. They give it an interval even if all stations agree, as when every run collapses.
    """

    def __init__(
        self,
        of: Callable[..., ArrayLike],
        *suites: Stations,
        note: str = "",
        limits: tuple[float, float] | None = None,
    ) -> None:
        self.of = of
        self.suites = suites
        self.note = note
        self.limits = limits

    @classmethod
    def exact(cls, value: float, note: str = "") -> "Statistic":
        """A number that no choice of records affects."""
        return cls(lambda: value, note=note)

    def _value_for(self, places: Sequence[Places]) -> float:
        with np.errstate(divide="ignore", invalid="ignore"):
            return float(np.asarray(self.of(*places)))

    @cached_property
    def value(self) -> float:
        """NaN if a suite has no record."""
        if not all(len(stations) for stations in self.suites):
            return math.nan
        return self._value_for([np.arange(len(stations)) for stations in self.suites])

    @cached_property
    def estimate(self) -> Estimate:
        if not self.suites or math.isnan(self.value):
            return Estimate(self.value, self.value, self.value)
        low, high = self._ends()
        records = sum(len(stations) for stations in self.suites)
        return Estimate(self.value, float(low), float(high), records)

    def _ends(self) -> Iterable[float]:
        low, high = map(float, interval(self.of, *self.suites))
        if self.limits is None or low != high:
            return low, high
        unseen = float(_unseen(_TAIL, min(len(set(stations)) for stations in self.suites)))
        return [self.value + unseen * (limit - self.value) for limit in self.limits]

    def _under(self, chosen: Sequence[Places], suites: Sequence[Stations]) -> "Statistic":
        def of(*places: Places) -> ArrayLike:
            return self.of(*(some[own] for some, own in zip(chosen, places, strict=True)))

        return Statistic(of, *suites, limits=self.limits)

    def small_samples(self, size: int, count: int) -> list["Statistic"]:
        """The same statistic on `count` random sets, each with `size` records of every suite."""
        generator = np.random.default_rng(0)

        def sample() -> Statistic:
            chosen = [generator.permutation(len(suite))[:size] for suite in self.suites]
            pairs = zip(self.suites, chosen, strict=True)
            return self._under(chosen, [[suite[n] for n in some] for suite, some in pairs])

        return [sample() for _ in range(count)]


class Share(Statistic):
    """The share of the runs in which something happens, times `whole`.

    `flags` has a column for each record: 1 if it happens, 0 if not, and NaN to leave a run out.

    The stations get random weights, and so do those that were not seen: it never happens there for
    the low end, and always for the high end. If each station's runs agree, and are equally many,
    that is Clopper and Pearson's interval for a count of stations.
    """

    def __init__(self, flags: Array, stations: Stations, note: str = "", whole: float = 1) -> None:
        self.flags = flags
        self.whole = whole
        self.hits = np.nansum(flags, axis=0)
        self.runs = np.isfinite(flags).sum(axis=0)
        super().__init__(
            lambda n: whole * self.hits[n].sum() / self.runs[n].sum(), stations, note=note
        )

    def _ends(self) -> Iterable[float]:
        names, station = np.unique(self.suites[0], return_inverse=True)
        if names.size < FEWEST_STATIONS:
            return math.nan, math.nan
        hits = np.bincount(station, self.hits)
        runs = np.bincount(station, self.runs)
        weights = np.random.default_rng(0).exponential(size=(_SHARE_DRAWS, names.size))
        seen = (weights @ hits) / (weights @ runs)
        unseen = _unseen(np.linspace(0, 1, _SHARE_DRAWS), int((runs > 0).sum()))
        low = np.quantile(seen - unseen * seen, _TAIL)
        high = np.quantile(seen + unseen * (1 - seen), 1 - _TAIL)
        return self.whole * low, self.whole * high

    def _under(self, chosen: Sequence[Places], suites: Sequence[Stations]) -> Statistic:
        return Share(self.flags[:, chosen[0]], suites[0], whole=self.whole)
