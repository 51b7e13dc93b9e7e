"""The demand of a suite of records on one building, on each base.

Lesson 6 imports `capacity` from here.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seismolab.codes import soil as soil_code
from seismolab.core.arrays import Array
from seismolab.core.intervals import Places, Statistic
from seismolab.core.probability import Chance, Normal, exceeding
from seismolab.core.statistics import median, spread
from seismolab.core.tables import verbatim
from seismolab.jobs.batches import Batch
from seismolab.jobs.failures import Failure
from seismolab.motions import Suite
from seismolab.motions.scaling import scaling_warnings
from seismolab.motions.stations import stations_of
from seismolab.studies.tunnel_form.analysis import FAILURE_DRIFT, MEASURES, ONSETS, Run, turns
from seismolab.studies.tunnel_form.case import Case
from seismolab.studies.tunnel_form.design import LEVELS, Part, capacity

MEMBERS = {
    "beam": "Coupling beams",
    "wall": "Walls",
    "net": "Walls, less rocking",
    "strain": "Walls, by shear strain",
}
DAMAGE_CASES = [
    (on_soil, member, level)
    for member in MEMBERS
    for level in LEVELS
    for on_soil in (False, True)
    if on_soil or member != "net"
]
CHECKS = ("overturning", "sliding")


@dataclass(frozen=True, eq=False)
class Demand:
    """One base under every record. A run that is lacking is None, and NaN in the arrays."""

    case: Case
    on_soil: bool
    runs: Sequence[Run | None]
    stations: int
    """How many stations the records come from."""

    @property
    def missing(self) -> int:
        return sum(run is None for run in self.runs)

    @property
    def stopped(self) -> int:
        return sum(run.stopped for run in self.runs if run)

    def profiles(self, field: str) -> Array:
        """(records, storeys)"""
        unknown = np.full(self.case.storeys, np.nan)
        return np.array([getattr(run, field) if run else unknown for run in self.runs])

    @property
    def collapsed(self) -> NDArray[np.bool_]:
        return np.array([bool(run and run.stopped) for run in self.runs])

    def median(self, field: str) -> Array:
        """A collapse counts as an infinite deformation, but its shear counts as it is."""
        return median(self.profiles(field), False if field == "shear" else self.collapsed)

    def mean(self, field: str) -> Array:
        """As the paper gives it. A run that collapsed counts with its peaks until then."""
        return spread(self.profiles(field)).mean

    def peaks(self, member: str) -> Array:
        return self.profiles(MEASURES[member]).max(axis=1)

    def exceeding(self, member: str, limit: ArrayLike, dispersion: float = 0.0) -> Chance:
        """Equation 10 for the runs that stood; a collapse is past every limit."""
        return exceeding(self.peaks(member), self.collapsed, limit, dispersion, self.stations)

    def reaching(self, member: str, level: str, dispersion: float = 0.0) -> Chance:
        return self.exceeding(member, capacity(self.case.building, member, level), dispersion)

    def safety_factors(self, check: str) -> Array:
        """Equations 12 and 13."""
        moments = np.array([run.overturning if run else math.nan for run in self.runs])
        driving = self.profiles("shear")[:, 0] if check == "sliding" else moments
        return self.case.resistance[check] / driving

    def unstable(self, check: str, factor: ArrayLike) -> Chance:
        fitted = Normal.of(self.safety_factors(check))
        return fitted.counting(self.stations / len(self.runs)).below(factor)

    @property
    def tilts(self) -> Array:
        """In each run, the raft's largest tilt over that at which an edge lifts."""
        tilts = np.array([run.tilt if run else math.nan for run in self.runs])
        return tilts / self.case.raft.uplift_tilt

    @property
    def contact(self) -> Array:
        """In each run, the least share of the raft's width that bears on the soil."""
        if self.on_soil and self.case.soil.uplift:
            return soil_code.contact_share(self.tilts)
        return np.full(len(self.runs), np.nan)

    @property
    def bending(self) -> Array:
        """In each run, the largest demand over capacity of a long wall in flexure."""
        return np.array([run.bending if run else math.nan for run in self.runs])

    def first(self, onset: str, kind: str | None = None) -> list[Part | None]:
        """In each run, the first part to reach one of the `ONSETS`, of any kind or of this one."""
        parts = self.case.models[0].parts
        chosen = [kind in (None, part.kind) for part in parts]
        firsts: list[Part | None] = []
        for run in self.runs:
            times = np.where(chosen, run.onsets[:, ONSETS.index(onset)] if run else np.inf, np.inf)
            firsts.append(parts[int(times.argmin())] if np.isfinite(times).any() else None)
        return firsts

    def first_storeys(self, onset: str, kind: str) -> list[int]:
        """The storey, from 1, of each of those parts, in the runs that have one."""
        return [part.storey + 1 for part in self.first(onset, kind) if part]

    def first_kind(self, onset: str) -> tuple[str, int] | None:
        """The kind of part that is most often the first, and in how many runs."""
        counts = Counter(part.kind for part in self.first(onset) if part)
        return next(iter(counts.most_common(1)), None)


@dataclass(frozen=True, eq=False)
class Pair:
    """A case on a rigid base and on soil."""

    case: Case
    suite: Suite
    demands: tuple[Demand, Demand]
    failures: dict[tuple[bool, int], Failure]
    """By the base, and the record's place in the suite."""

    @classmethod
    def of(cls, case: Case, suite: Suite, batch: Batch) -> "Pair":
        """From the results of `suite_jobs`."""
        order = turns(suite)
        runs = dict(zip(order, batch.values, strict=True))
        stations = len(set(stations_of(suite.records)))
        rigid, soil = (
            Demand(case, on_soil, [runs[on_soil, n] for n in range(len(suite))], stations)
            for on_soil in (False, True)
        )
        failures = {order[n]: failure for n, failure in batch.failures.items()}
        return cls(case, suite, (rigid, soil), failures)

    def added(self, field: str, storey: int, *, to_mean: bool = False) -> float:
        """What soil adds to a median, or to the paper's mean, as a fraction.

        It is over the records that ran on both bases, and NaN if both medians are collapses.
        """
        ran = [None not in runs for runs in zip(*(d.runs for d in self.demands), strict=True)]
        if not any(ran):
            return math.nan
        both = (replace(d, runs=list(compress(d.runs, ran))) for d in self.demands)
        rigid, soil = (float((d.mean if to_mean else d.median)(field)[storey]) for d in both)
        return soil / rigid - 1

    def _median_change(self, values: Sequence[Array], *, is_force: bool = False) -> str:
        """What soil adds to the median of these values of each base, with its interval.

        It is empty if half the runs or more collapse on one base.
        """
        done, stations = finished([self])
        rigid, soil = (
            np.where(demand.collapsed & (not is_force), np.inf, each)[done]
            for demand, each in zip(self.demands, values, strict=True)
        )

        def added(places: Places) -> float:
            return float(100 * (np.median(soil[places]) / np.median(rigid[places]) - 1))

        statistic = Statistic(added, stations)
        return statistic.estimate.text("+.0f", "%") if -100 < statistic.value < math.inf else ""

    @cached_property
    def headline(self) -> str:
        if not finished([self])[1]:
            return f"{self.case.title}: no record has a finished run on both bases."
        total = self._median_change([demand.peaks("wall") for demand in self.demands])
        net = self._median_change([demand.peaks("net") for demand in self.demands])
        if not total:
            return f"For {self.case.title}, half the runs or more collapse on at least one base."
        return (
            f"For {self.case.title}, soil changes the median peak drift by {total}, "
            f"or by {net} without the raft's rocking."
        )

    @cached_property
    def details(self) -> str:
        """The sentences that follow the `headline`."""
        if not finished([self])[1]:
            return ""
        roofs = [demand.profiles("displacement")[:, -1] for demand in self.demands]
        shears = [demand.profiles("shear")[:, 0] for demand in self.demands]
        roof = self._median_change(roofs)
        changes = f"base shear by {self._median_change(shears, is_force=True)}"
        if roof:
            changes = f"roof displacement by {roof}, and {changes}"
        rigid, soil = self.demands
        collapses = "none"
        if rigid.stopped or soil.stopped:
            counts = [f"{d.stopped} of {len(d.runs) - d.missing}" for d in self.demands]
            collapses = f"{counts[0]} on a rigid base, and {counts[1]} on soil"
        return f"Soil changes the median {changes}. Collapses: {collapses}."


def finished(pairs: Sequence[Pair]) -> tuple[NDArray[np.bool_], list[str]]:
    """Which records have a result in each of these cases, on both bases; and their stations."""
    runs = [demand.runs for pair in pairs for demand in pair.demands]
    done = np.array([None not in of_record for of_record in zip(*runs, strict=True)])
    return done, list(compress(stations_of(pairs[0].suite.records), done))


def change(share: float) -> str:
    """A finite fraction, as +12% or −3%."""
    return f"{round(100 * share):+d}%".replace("-", "−").replace("+0", "0")


def _idealisations(demands: Sequence[Demand]) -> list[str]:
    """Where the runs go beyond what the paper's elastic walls and springs can describe."""
    case = demands[0].case
    sentences = []
    bending = np.concatenate([demand.bending for demand in demands])
    if case.building.wall_flexure == "elastic" and (bending > 1).any():
        sentences.append(
            f"Long walls are kept elastic in flexure, but pass M_n in {(bending > 1).sum()} of "
            f"{np.isfinite(bending).sum()} runs (by up to {np.nanmax(bending):.1f} times)."
        )
    tilts = np.concatenate([demand.tilts for demand in demands if demand.on_soil])
    if not case.soil.uplift and (tilts > 1).any():
        sentences.append(
            f"The springs hold the raft down, but its edge would lift in {(tilts > 1).sum()} of "
            f"{np.isfinite(tilts).sum()} runs on soil."
        )
    return sentences


def caveats_of(pairs: Sequence[Pair]) -> list[str]:
    """Sentences that must accompany any statistic of these pairs."""
    demands = [demand for pair in pairs for demand in pair.demands]
    runs = tuple(run for demand in demands for run in demand.runs)
    failures = dict(enumerate(failure for pair in pairs for failure in pair.failures.values()))
    sentences = []
    if failures:
        sentences.append(Batch(runs, failures, ()).missing)
    if stopped := sum(demand.stopped for demand in demands):
        sentences.append(
            f"{stopped} of {len(runs) - len(failures)} runs end in collapse ({FAILURE_DRIFT:.0%} "
            "drift without rocking, or toppling), so the means are lower bounds."
        )
    records = [record for pair in pairs for record in pair.suite]
    factors = [pair.case.pga_of(record) / record.pga for pair in pairs for record in pair.suite]
    sentences += map(verbatim, scaling_warnings(records, factors))
    return [*sentences, *_idealisations(demands), *pairs[-1].case.warnings]
