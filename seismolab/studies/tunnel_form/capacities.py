"""Incremental analysis: the PGA at which each record brings each level, and equation 9."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from seismolab.core.arrays import Array
from seismolab.core.probability import INTERVAL, Chance, Normal
from seismolab.core.tables import Heading, PublicResult, Result, Table, from_rows
from seismolab.core.units import ACCELERATION, PERCENT, G
from seismolab.engine.incremental import Search
from seismolab.jobs.batches import Batch
from seismolab.motions import Suite
from seismolab.motions.stations import stations_of
from seismolab.studies.tunnel_form.analysis import HIGHEST_PGA, PGA_STEP
from seismolab.studies.tunnel_form.case import SHORT_BASES, Case
from seismolab.studies.tunnel_form.demand import DAMAGE_CASES, MEMBERS


def curve(search: Search | None, event: str) -> tuple[Array, Array]:
    """PGA (m/s²) and demand over capacity, from rest."""
    good = [(g, ratios[event]) for g, ratios in (search.trials if search else ()) if ratios]
    intensities, ratios = np.array([(0.0, 0.0), *good]).T
    return G * intensities, ratios


def crossing(search: Search | None, event: str) -> float:
    """The PGA where the curve first reaches 1: infinite if above the highest, NaN if unknown."""
    pgas, ratios = curve(search, event)
    if not (ratios >= 1).any():
        return math.inf if pgas[-1] > (HIGHEST_PGA - PGA_STEP / 2) * G else math.nan
    n = int((ratios >= 1).argmax())
    return float(np.interp(1, ratios[n - 1 : n + 1], pgas[n - 1 : n + 1]))


@dataclass(frozen=True, eq=False, repr=False)
class Incremental(Result):
    """A case, with the results of its `incremental_jobs`."""

    case: Case
    suite: Suite
    batch: Batch

    def searches(self, on_soil: bool) -> tuple[Search | None, ...]:
        count = len(self.batch.values) // 2
        return self.batch.values[count:] if on_soil else self.batch.values[:count]

    def pgas(self, on_soil: bool, member: str, level: str) -> Array:
        """The PGA (m/s²) at which each record brings the level; see `crossing`."""
        return np.array([crossing(one, f"{member} {level}") for one in self.searches(on_soil)])

    def fit(self, on_soil: bool, member: str, level: str) -> Normal:
        share = len(set(stations_of(self.suite.records))) / len(self.suite)
        return Normal.of(np.log(self.pgas(on_soil, member, level))).counting(share)

    def reaching(self, on_soil: bool, member: str, level: str, pga: ArrayLike) -> Chance:
        """Equation 9 as its words define it: F, where the paper prints 1 − F."""
        return self.fit(on_soil, member, level).below(np.log(pga))

    @property
    def caveats(self) -> list[str]:
        sentences = [self.batch.missing] if self.batch.missing else []
        trials = [ratios for one in self.batch.values if one for _, ratios in one.trials]
        if failed := sum(ratios is None for ratios in trials):
            sentences.append(
                f"{failed} of {len(trials)} intensities gave no result and were skipped."
            )
        return sentences

    def _summary(self) -> str:
        def median(on_soil: bool) -> str:
            value = math.exp(self.fit(on_soil, "wall", "IO").mean)
            return "an unknown PGA" if math.isnan(value) else ACCELERATION.show(value, figures=2)

        headline = (
            f"The walls of {self.case.storeys} storeys reach Immediate Occupancy at a median of "
            f"{median(False)} on a rigid base, and {median(True)} on soil."
        )
        return " ".join([headline, *self.caveats])

    def _table(self) -> Table:
        headings: list[Heading] = [
            ("member", "Member"),
            ("level", "Level"),
            ("base", "Base"),
            ("median", "Median PGA", ACCELERATION),
            ("dispersion", "Dispersion β"),
            ("probability", f"Probability at {self.case.pga / G:.3g} g", PERCENT),
            *INTERVAL,
            ("unreached", f"Not by {HIGHEST_PGA:g} g"),
            ("missing", "Records lacking"),
        ]
        rows = []
        for on_soil, member, level in DAMAGE_CASES:
            names = MEMBERS[member], level, SHORT_BASES[on_soil]
            pgas = self.pgas(on_soil, member, level)
            fitted = self.fit(on_soil, member, level)
            chance = self.reaching(on_soil, member, level, self.case.pga).cells
            unreached = np.isinf(pgas).sum()
            lacking = np.isnan(pgas).sum()
            rows.append((*names, math.exp(fitted.mean), fitted.sigma, *chance, unreached, lacking))
        return from_rows(headings, rows)


class Capacities(PublicResult[Incremental]):
    """The PGA that brings each level. `to_frame()` has its lognormal fit on each base, in m/s²."""
