"""DF of every floor, frame and record, and its mean or median over the records."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Self

import numpy as np
from numpy.typing import NDArray

from seismolab.codes.concrete import CRACKED_BEAM, CRACKED_COLUMN
from seismolab.core.arrays import Array
from seismolab.core.errors import require_choice
from seismolab.core.intervals import FEWEST_STATIONS
from seismolab.core.statistics import median
from seismolab.engine import Batch, Failure
from seismolab.motions import Record
from seismolab.motions.stations import stations_of
from seismolab.structures import Linear
from seismolab.structures.concrete_frames import DesignInput, MemberSizes
from seismolab.studies.cd.analysis import Plan, Run
from seismolab.studies.cd.regression import average, repeated_mean, repeated_median
from seismolab.studies.cd.settings import Average, Fitting, Name
from seismolab.studies.pipeline import BaseFindings

Stiffness = tuple[float, float]
"""The elastic model's shares of the gross bending stiffness, in beams and in columns."""

AS_DESIGNED = CRACKED_BEAM, CRACKED_COLUMN


def stiffness_of(fitting: Fitting) -> Stiffness:
    """That of the elastic model which DF is measured against."""
    return fitting.beam_stiffness, fitting.column_stiffness


@lru_cache(maxsize=512)
def static_displacement(
    brief: DesignInput,
    outlines: tuple[MemberSizes, ...],
    forces: tuple[float, ...],
    stiffness: Stiffness,
) -> Array:
    """Each floor's displacement (m) in an elastic frame, under a force (N) on each floor."""
    return Linear(brief.frame(outlines, *stiffness)).static(forces).floor_displacement


def elastic_displacement(brief: DesignInput, run: Run, stiffness: Stiffness) -> Array:
    """Each floor's displacement (m) under the design forces, in the frame of this run."""
    if stiffness == AS_DESIGNED:
        return run.elastic
    return static_displacement(brief, run.outlines, tuple(run.forces.tolist()), stiffness)


@dataclass(frozen=True, eq=False, repr=False)
class Factors(BaseFindings[Plan]):
    """Arrays run by frame, in the order of `names`, then by kept record, and then by floor.

    They are NaN above a frame's roof, and for a run that failed. `statistic` says how the records
    are combined: by the paper's mean, in which a collapse enters with its peaks so far, or by the
    median, in which it counts as infinite.
    """

    statistic: Average

    @classmethod
    def of_batch(cls, plan: Plan, batch: Batch) -> Self:
        """With the statistic that the settings choose."""
        return cls(plan, batch, plan.settings.fitting.statistic)

    @cached_property
    def medians(self) -> Self:
        """The same runs, with the median of the records in place of their mean."""
        return self if self.statistic == "median" else replace(self, statistic="median")

    @cached_property
    def means(self) -> Self:
        """The same runs, with the paper's mean of the records."""
        return self if self.statistic == "mean" else replace(self, statistic="mean")

    def by(self, statistic: Average | None) -> Self:
        """The same runs with this statistic; None keeps the present one."""
        require_choice("statistic", statistic or self.statistic, ("median", "mean"))
        return self.medians if (statistic or self.statistic) == "median" else self.means

    # What was run

    @property
    def fitting(self) -> Fitting:
        """How the runs are fitted."""
        return self.plan.settings.fitting

    @cached_property
    def names(self) -> list[Name]:
        """Of every frame."""
        return list(self.plan.recipes)

    @cached_property
    def heights(self) -> NDArray[np.int_]:
        """The numbers of storeys, rising."""
        return np.array(self.plan.settings.storeys)

    @cached_property
    def kept(self) -> list[int]:
        """The places in the suite of the records that count. While a study runs, those are the
        ones that most frames have been given."""
        waiting = Counter(place for _, place in self._waiting)
        return [place for place in self.plan.kept if 2 * waiting[place] < len(self.names)]

    @cached_property
    def _waiting(self) -> set[tuple[Name, int]]:
        failures = self.batch.failures.items()
        return {self.plan.order[job] for job, one in failures if one.cause == "not yet run"}

    @property
    def records(self) -> list[Record]:
        """Those that are kept."""
        return [self.plan.suite[index] for index in self.kept]

    @cached_property
    def stations(self) -> list[str]:
        """Of the records that are kept."""
        every = stations_of(self.plan.suite)
        return [every[index] for index in self.kept]

    @property
    def worth_showing(self) -> bool:
        """Once every frame has runs from enough stations for an interval."""
        listed = list(zip(self.kept, self.stations, strict=True))
        return all(
            len({station for place, station in listed if (name, place) not in self._waiting})
            >= FEWEST_STATIONS
            for name in self.names
        )

    @cached_property
    def behaviour_factors(self) -> Array:
        """(frames,): R."""
        return np.array([recipe.brief.behaviour_factor for recipe in self.plan.recipes.values()])

    @cached_property
    def storey_heights(self) -> Array:
        """(frames,), m."""
        return np.array([recipe.brief.grid.heights[0] for recipe in self.plan.recipes.values()])

    @cached_property
    def _jobs(self) -> dict[tuple[Name, int], int]:
        return {case: job for job, case in enumerate(self.plan.order)}

    def runs_of(self, name: Name) -> Sequence[Run | None]:
        """One frame's run under each record of the suite, kept or not; None if it failed."""
        places = range(len(self.plan.suite))
        return [self.batch.values[self._jobs[name, place]] for place in places]

    def failure(self, name: Name, record: int) -> Failure | None:
        """Why a frame has no result under the record with this place in the suite."""
        return self.batch.failures.get(self._jobs[name, record])

    def _any_run(self, name: Name) -> Run | None:
        """A finished one, for what it says of the frame's design."""
        return next(filter(None, self.runs_of(name)), None)

    def _gathered(self, field: str) -> Array:
        """(frames, records, floors), from one field of `Run`."""
        kept = self.kept
        values = np.full((len(self.names), len(kept), self.heights[-1]), np.nan)
        for row, name in enumerate(self.names):
            runs = self.runs_of(name)
            for column, index in enumerate(kept):
                if runs[index]:
                    values[row, column, : name.storeys] = getattr(runs[index], field)
        return values

    @cached_property
    def collapsed(self) -> NDArray[np.bool_]:
        """(frames, records)."""
        return self._gathered("collapsed")[..., 0] == 1

    @cached_property
    def shear(self) -> Array:
        """(frames, records): the largest of any column's peak shear over its shear strength."""
        return np.fmax.reduce(self._gathered("shear"), axis=-1)

    @property
    def sheared(self) -> NDArray[np.bool_]:
        """(frames, records): the frame stood, but a column would have failed in shear."""
        return (self.shear > 1) & ~self.collapsed

    @cached_property
    def periods(self) -> Array:
        """(frames,): the first period of the cracked elastic frame as designed, s."""
        return np.array([run.period if run else np.nan for run in map(self._any_run, self.names)])

    # The factors

    def combined(self, values: Array) -> Array:
        """(frames, records, floors) as (frames, floors), by the `statistic`."""
        if self.statistic == "mean":
            return average(values, 1)
        found = np.full_like(values[:, 0], np.nan)
        for row, name in enumerate(self.names):
            found[row, : name.storeys] = median(self.of(name, values), self.collapsed[row])
        return found

    def combined_again(
        self, values: Array, collapsed: NDArray[np.bool_], counts: NDArray[np.int64]
    ) -> Array:
        """The `statistic` of the rows of `values`, for each row of `counts`, which says how many
        times each is taken."""
        if self.statistic == "mean":
            return repeated_mean(values, counts)
        return repeated_median(np.where(collapsed[:, None], np.inf, values), counts)

    def resampled_df(self, counts: NDArray[np.int64]) -> Array:
        """(resamples, frames, floors): `df`, if each record is taken so many times."""
        drawn = np.full((len(counts), *self.df.shape), np.nan)
        for row, name in enumerate(self.names):
            values = self.of(name, self.by_record)
            finished = ~np.isnan(values[:, 0])
            if finished.any():
                drawn[:, row, : name.storeys] = self.combined_again(
                    values[finished], self.collapsed[row, finished], counts[:, finished]
                )
        return drawn

    def elastic_of(self, name: Name, stiffness: Stiffness) -> Array:
        """(floors,): one frame's displacements under its design forces, m."""
        run = self._any_run(name)
        if run is None:
            return np.full(name.storeys, np.nan)
        return elastic_displacement(self.plan.recipes[name].brief, run, stiffness)

    def elastic_with(self, stiffness: Stiffness) -> Array:
        """(frames, floors): the displacements under the design forces, m."""
        values = np.full((len(self.names), self.heights[-1]), np.nan)
        for row, name in enumerate(self.names):
            values[row, : name.storeys] = self.elastic_of(name, stiffness)
        return values

    @property
    def as_designed(self) -> bool:
        """Whether the elastic model is the one used in design."""
        return stiffness_of(self.fitting) == AS_DESIGNED

    @cached_property
    def elastic(self) -> Array:
        """(frames, floors): δ_w, with the stiffness that the fitting names, m."""
        return self.elastic_with(stiffness_of(self.fitting))

    @cached_property
    def peaks(self) -> Array:
        """(frames, records, floors): the peak displacements, m."""
        return self._gathered("displacement")

    @cached_property
    def by_record(self) -> Array:
        """(frames, records, floors): DF, the peak displacement over R times the elastic one."""
        return self.peaks / (self.behaviour_factors[:, None] * self.elastic)[:, None]

    @cached_property
    def df(self) -> Array:
        """(frames, floors): the records' DF, combined."""
        return self.combined(self.by_record)

    @cached_property
    def elastic_drift(self) -> Array:
        """(frames, storeys): the drift ratios under the design forces."""
        return np.diff(self.elastic, prepend=0) / self.storey_heights[:, None]

    @cached_property
    def drift(self) -> Array:
        """(frames, storeys): the records' peak drift ratios, combined."""
        return self.combined(self._gathered("drift"))

    @cached_property
    def drift_df(self) -> Array:
        """(frames, storeys): that drift over R times the elastic one."""
        return self.drift / (self.behaviour_factors[:, None] * self.elastic_drift)

    def of(self, name: Name, values: Array) -> Array:
        """One frame's part of an array, up to its roof."""
        return values[self.names.index(name), ..., : name.storeys]

    def roofs(self, values: Array) -> Array:
        """An array at each frame's roof."""
        return np.array([self.of(name, values)[..., -1] for name in self.names])
