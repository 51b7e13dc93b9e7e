"""How far seven records can mislead: the same case under the 44 far-field records."""

from dataclasses import dataclass

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.probability import INTERVAL, percent, probability_above
from seismolab.core.tables import Heading, PublicResult, Result, Table, from_rows
from seismolab.core.units import PERCENT
from seismolab.jobs.batches import Batch
from seismolab.motions.suites import built_in_suite
from seismolab.studies.tunnel_form.case import SHORT_BASES, Case
from seismolab.studies.tunnel_form.demand import DAMAGE_CASES, MEMBERS, Pair, caveats_of
from seismolab.studies.tunnel_form.design import LEVELS, capacity
from seismolab.studies.tunnel_form.settings import FAR_FIELD

PICKED = 7
DRAWS = 2000


@dataclass(frozen=True, eq=False, repr=False)
class FarField(Result):
    """A case under the 44 records, and random sets of seven of them."""

    pair: Pair

    @classmethod
    def of(cls, case: Case, batch: Batch) -> "FarField":
        """From the results of `far_field_jobs`."""
        return cls(Pair.of(case, built_in_suite(FAR_FIELD), batch))

    def drawn(self, on_soil: bool, member: str, level: str) -> Array:
        """The probability of reaching a level, from each random set of records."""
        demand = self.pair.demands[on_soil]
        ran = np.flatnonzero([run is not None for run in demand.runs])
        if ran.size < PICKED:
            return np.full(DRAWS, np.nan)
        picked = ran[np.random.default_rng(0).random((DRAWS, ran.size)).argsort()[:, :PICKED]]
        limit = capacity(self.pair.case.building, member, level)
        return probability_above(demand.peaks(member)[picked], demand.collapsed[picked], limit)

    def middle_range(self, on_soil: bool, member: str, level: str) -> Array:
        """The probabilities between which nine in ten of the sets fall."""
        return np.quantile(self.drawn(on_soil, member, level), [0.05, 0.95])

    def sentence(self, member: str, level: str) -> str:
        low, high = self.middle_range(True, member, level)
        if np.isnan(low):
            return "Too few runs give a demand on these members."
        return (
            f"For {self.pair.case.title} on soil, all 44 records put the probability of exceeding "
            f"{LEVELS[level]} in the {MEMBERS[member].lower()} at "
            f"{self.pair.demands[True].reaching(member, level)}. Nine in ten sets of seven give "
            f"from {percent(low)} to {percent(high)}%."
        )

    def _summary(self) -> str:
        return " ".join([self.sentence("wall", "LS"), *caveats_of([self.pair])])

    def _table(self) -> Table:
        headings: list[Heading] = [
            ("member", "Member"),
            ("level", "Level"),
            ("base", "Base"),
            ("probability", "From 44 records", PERCENT),
            *INTERVAL,
            ("seven_low", "Nine in ten sevens, from", PERCENT),
            ("seven_high", "to", PERCENT),
        ]
        rows = []
        for on_soil, member, level in DAMAGE_CASES:
            whole = self.pair.demands[on_soil].reaching(member, level).cells
            sevens = self.middle_range(on_soil, member, level)
            rows.append((MEMBERS[member], level, SHORT_BASES[on_soil], *whole, *sevens))
        return from_rows(headings, rows)


class Draws(PublicResult[FarField]):
    """Probabilities from all 44 records, and the range that random sevens of them give.

    `to_frame()` has both, as fractions, for each member, level and base.
    """
