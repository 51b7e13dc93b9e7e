"""The five steps put together: from a building's strengths to its verdict."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.statistics import median
from seismolab.core.tables import Table
from seismolab.jobs.batches import Batch
from seismolab.motions.record import title_of
from seismolab.motions.scaling import scaling_warnings
from seismolab.motions.suites import Suite
from seismolab.structures.existing.verdict import ScreeningVerdict
from seismolab.studies.pipeline import BaseFindings
from seismolab.studies.screening import zones
from seismolab.studies.screening.analysis import Plan
from seismolab.studies.screening.demand import Demand, demand, ductility_limits, scale_factors
from seismolab.studies.screening.settings import Building
from seismolab.studies.screening.strengths import Strengths

NO_JOBS = Batch(values=(), failures={}, sources=())
_NUDGES = 1.0025 ** np.arange(1, 33)


@dataclass(frozen=True, eq=False, repr=False)
class Findings(BaseFindings[Plan]):
    """Pairs hold the strong level, then the severe one."""

    demand: Demand
    ray: zones.Ray
    oscillator_ductilities: Array
    """μ_0, by record and level."""

    @classmethod
    def of(cls, plan: Plan, batch: Batch = NO_JOBS) -> "Findings":
        """Shakes the building's oscillator, and searches for its critical strengths."""
        needs = demand(plan.settings, plan.suite.records)
        ratio = plan.strengths.ratio
        coefficient = plan.strengths.coefficient
        ray = zones.ray(needs, ratio)
        shaker = needs.shaker(ratio)
        alphas = np.array([needs.alpha(coefficient, ratio, level) for level in (0, 1)])
        ductilities = shaker.ductilities(alphas)
        critical = list(ray.critical)
        for level, limit in enumerate(ductility_limits(ratio, needs.chosen)):
            allowed = (limit or np.inf) / needs.mode_factor
            if coefficient >= critical[level] and ductilities[:, level].mean() > allowed:
                # It fails in a peak of demand so narrow that the search stepped over it.
                fails = shaker.ductilities(alphas[level] * _NUDGES).mean(axis=0) > allowed
                critical[level] = coefficient * float(_NUDGES[min(fails.sum(), fails.size - 1)])
        ray = replace(ray, critical=(critical[0], critical[1]))
        return cls(plan, batch, needs, ray, ductilities)

    @property
    def building(self) -> Building:
        return self.plan.settings

    @property
    def strengths(self) -> Strengths:
        return self.plan.strengths

    @property
    def ductility(self) -> tuple[float, float]:
        """The storey's ductility demand m.f·μ_0, as the mean over the records."""
        strong, severe = self.demand.mode_factor * self.oscillator_ductilities.mean(axis=0)
        return float(strong), float(severe)

    @property
    def median_ductility(self) -> tuple[float, float]:
        """The same, as the median. These oscillators never lose strength, so none collapses."""
        strong, severe = self.demand.mode_factor * median(self.oscillator_ductilities)
        return float(strong), float(severe)

    @property
    def limits(self) -> tuple[float | None, float]:
        """On the ductility; None where there is no check."""
        return ductility_limits(self.ray.ratio, self.demand.chosen)

    @property
    def zone(self) -> str:
        return self.ray.zone(self.strengths.coefficient)

    @property
    def group(self) -> str:
        return zones.ZONES[self.zone][0]

    @property
    def strength_to_next_group(self) -> float | None:
        """The factor on both strengths that reaches a safer group; None in group I."""
        coefficient = self.strengths.coefficient
        safer = self.ray.next_group(coefficient)
        return safer[1] / coefficient if safer else None

    @property
    def verdict(self) -> ScreeningVerdict:
        return ScreeningVerdict(
            self.zone,
            self.group,
            zones.VERDICTS[self.group],
            self.strengths.failure_type,
            self.strengths.coefficient,
            self.strengths.weak_storey,
            self.demand.period,
            self.demand.chosen.severe_pga,
        )

    @cached_property
    def by_record(self) -> list["Findings"]:
        """Under each record alone."""
        suites = [Suite(title_of(record), (record,)) for record in self.plan.suite]
        return [Findings.of(replace(self.plan, suite=suite)) for suite in suites]

    @property
    def runs(self) -> int:
        """Nonlinear analyses of the building itself: each record at both levels."""
        return self.oscillator_ductilities.size

    @property
    def failed_runs(self) -> int:
        return int(np.count_nonzero(~np.isfinite(self.oscillator_ductilities)))

    @property
    def headline(self) -> str:
        strengths = self.strengths
        return (
            f"{self.building.name}: {strengths.failure_type} type, zone {self.zone}, group "
            f"{self.group} ({zones.VERDICTS[self.group]}), with C_by = {strengths.base_c_by:.2f} "
            f"and C_sc = {strengths.base_c_sc:.2f}."
        )

    @property
    def caveats(self) -> list[str]:
        needs = self.demand
        factors = scale_factors(needs.chosen, needs.records, needs.period)
        return scaling_warnings(needs.records, factors)

    def _table(self) -> Table:
        return self.strengths.table()
