"""The runs as arrays with a row for each record, and the study's statistics of any of those rows.

An interval calls a statistic a thousand times, each time with the places of other records.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from seismolab.core.arrays import Array
from seismolab.core.intervals import Places, Statistic, interval, interval_of, resample_counts
from seismolab.motions.stations import stations_of
from seismolab.studies.near_fault.demand import Demand, Pair
from seismolab.studies.near_fault.paper import TALL
from seismolab.studies.near_fault.procedures import PROCEDURES, Procedure, procedures_of

Resampled = Callable[[Places, Places], Array]
"""Numbers that are computed from some near-fault and some far-field records."""


class Band(NamedTuple):
    """Some numbers, and the ends of their 90% intervals."""

    value: Array
    low: Array
    high: Array


def mean_plus_sigma(rows: Array) -> Array:
    """Of each column. It is NaN for one row."""
    if len(rows) < 2:
        return np.full(rows.shape[1:], np.nan)
    return rows.mean(axis=0) + rows.std(axis=0, ddof=1)


def lower_half(storeys: Array) -> Array:
    return storeys[: storeys.size // 2]


def upper_half(storeys: Array) -> Array:
    """With the middle storey, if there is one."""
    return storeys[storeys.size // 2 :]


class Side:
    """One suite's runs on all the frames. A record is left out unless every frame has its run."""

    def __init__(self, demands: Sequence[Demand]) -> None:
        self._demands = demands
        self._kept = np.flatnonzero(np.all([demand.finished for demand in demands], axis=0))
        records = demands[0].records
        stations = stations_of(records)
        self.records = [records[place] for place in self._kept.tolist()]
        self.stations = [stations[place] for place in self._kept.tolist()]
        self.everything: Places = np.arange(self._kept.size)

        # These have a column for each frame.
        self.shears = self._columns([demand.shears for demand in demands])
        self.peak_drifts = self._columns([demand.drifts.max(axis=1) for demand in demands])
        self.collapsed = self._columns([np.array(demand.collapsed) for demand in demands])
        # This has one for each storey of each frame.
        self.drifts = self._columns([demand.drifts for demand in demands])
        self._linear_ratios: dict[bytes, dict[str, Array]] = {}

    def _columns(self, arrays: Sequence[Array]) -> Array:
        return np.column_stack(arrays)[self._kept]

    @cached_property
    def sa(self) -> Array:
        """Sa(T1) as the records were scaled (m/s²), with a column for each frame."""
        return self._columns([demand.sa for demand in self._demands])

    def interval_of_means(self, columns: Array) -> tuple[Array, Array]:
        """The ends of the 90% interval of each column's mean. They are NaN with few stations."""
        if not self.stations:
            return np.full(columns.shape[1], np.nan), np.full(columns.shape[1], np.nan)
        counts = resample_counts(self.stations)
        return interval_of(counts @ columns / counts.sum(axis=1, keepdims=True), self.stations)

    def median_peak_drifts(self, places: Places) -> Array:
        """Of each frame. A collapse counts as an infinite drift."""
        return np.median(np.where(self.collapsed, np.inf, self.peak_drifts)[places], axis=0)

    @cached_property
    def _linear_inputs(self) -> tuple[Array, list[tuple[Procedure, slice]]]:
        """All the spectra side by side; and each procedure on each frame, with its columns."""
        spectra = []
        readers = []
        start = 0
        for name in PROCEDURES:
            for demand in self._demands:
                procedure = procedures_of(demand.model)[name]
                spectra.append(demand.spectra[name])
                readers.append((procedure, slice(start, start + procedure.periods.size)))
                start += procedure.periods.size
        return self._columns(spectra), readers

    def linear_ratios(self, places: Places) -> dict[str, Array]:
        """For each procedure, its drifts over the nonlinear mean + σ, in the columns of `drifts`.

        The spectrum is the mean + σ of the same records. Many claims ask for the same places, so
        the answers are kept.
        """
        key = places.tobytes()
        if key not in self._linear_ratios:
            spectra, readers = self._linear_inputs
            sa = mean_plus_sigma(spectra[places])
            linear = np.concatenate([one.predict(sa[own]).drift for one, own in readers])
            ratios = linear.reshape(len(PROCEDURES), -1) / mean_plus_sigma(self.drifts[places])
            self._linear_ratios[key] = dict(zip(PROCEDURES, ratios, strict=True))
        return self._linear_ratios[key]


class Sample:
    """Both suites' runs. `near` and `far` in a method are the places of some records of each."""

    def __init__(self, pairs: Sequence[Pair]) -> None:
        self.models = [pair.model for pair in pairs]
        self.near = Side([pair.near for pair in pairs])
        self.far = Side([pair.far for pair in pairs])
        self.storeys = np.array([model.storeys for model in self.models])
        self.periods = np.array([model.empirical_period for model in self.models])
        self.tall = self.storeys >= TALL
        self.levels = np.concatenate([pair.levels for pair in pairs])
        """h/H of each column of `Side.drifts`."""
        self.frame_of_column = np.repeat(np.arange(len(pairs)), self.storeys)
        ends = np.cumsum([0, *self.storeys])
        self.columns = [slice(start, end) for start, end in pairwise(ends)]
        """Those of each frame."""

    def __getitem__(self, kind: str) -> Side:
        return self.near if kind == "near" else self.far

    @property
    def fewest_stations(self) -> int:
        return min(len(set(side.stations)) for side in (self.near, self.far))

    @property
    def everything(self) -> tuple[Places, Places]:
        return self.near.everything, self.far.everything

    def statistic(self, of: Callable[[Places, Places], ArrayLike], note: str = "") -> Statistic:
        return Statistic(of, self.near.stations, self.far.stations, note=note)

    def band(self, of: Resampled) -> Band:
        """For all the records. Each suite must have one."""
        with np.errstate(invalid="ignore"):
            return Band(of(*self.everything), *interval(of, self.near.stations, self.far.stations))

    def storey_ratios(self, near: Places, far: Places) -> Array:
        """The paper's statistic: the mean drift near the fault over that far from it."""
        return self.near.drifts[near].mean(axis=0) / self.far.drifts[far].mean(axis=0)

    def frame_averages(self, of_storeys: Array) -> Array:
        return np.bincount(self.frame_of_column, of_storeys) / self.storeys

    def drift_ratios(self, near: Places, far: Places) -> Array:
        return self.frame_averages(self.storey_ratios(near, far))

    def median_ratios(self, near: Places, far: Places) -> Array:
        """Our statistic, for each frame: near over far, of the median of the largest drift."""
        with np.errstate(invalid="ignore"):
            return self.near.median_peak_drifts(near) / self.far.median_peak_drifts(far)

    def shear_ratios(self, near: Places, far: Places) -> Array:
        """For each frame: mean over mean, as in the paper's table 2."""
        return self.near.shears[near].mean(axis=0) / self.far.shears[far].mean(axis=0)

    def design_shear_ratios(self, near: Places, far: Places) -> Array:
        """For each frame: the near-fault mean + σ over the far-field mean, as in equation 1."""
        return mean_plus_sigma(self.near.shears[near]) / self.far.shears[far].mean(axis=0)

    @cached_property
    def drift(self) -> Statistic:
        """The study's main number: the average of the frames' `drift_ratios`."""
        return self.statistic(lambda near, far: self.drift_ratios(near, far).mean())

    @cached_property
    def shear(self) -> Statistic:
        return self.statistic(lambda near, far: self.shear_ratios(near, far).mean())

    @cached_property
    def storey_band(self) -> Band:
        return self.band(self.storey_ratios)
