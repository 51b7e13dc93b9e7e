"""How far seven records can mislead: the same case under the 44 far-field records."""

from dataclasses import dataclass

import numpy as np

from seismolab import engine
from seismolab.core.arrays import Array
from seismolab.core.tables import Heading, Result, Table, from_rows
from seismolab.core.units import PERCENT
from seismolab.motions.suites import built_in_suite
from seismolab.studies.tunnel_form.case import SHORT_BASES, Case
from seismolab.studies.tunnel_form.demand import (
    DAMAGE_CASES,
    LEVELS,
    MEMBERS,
    Pair,
    capacity,
    caveats,
    logarithm,
)
from seismolab.studies.tunnel_form.probability import INTERVAL, normal_cdf, percent

SUITE = "far-field"
PICKED = 7
DRAWS = 2000


def jobs(case: Case) -> list[engine.Job]:
    return Pair.jobs(case, built_in_suite(SUITE), filmed=False)


@dataclass(frozen=True, eq=False, repr=False)
class Draws(Result):
    """Probabilities from all 44 records, and the range that random sevens of them give."""

    _pair: Pair

    @classmethod
    def _of(cls, case: Case, batch: engine.Batch) -> "Draws":
        return cls(Pair.of(case, built_in_suite(SUITE), batch))

    def _drawn(self, on_soil: bool, member: str, level: str) -> Array:
        """The probability of reaching a level, from each random set of records."""
        logs = logarithm(self._pair.demands[on_soil].judged(member))
        logs = logs[~np.isnan(logs)]
        if logs.size < PICKED:
            return np.full(DRAWS, np.nan)
        picked = logs[np.random.default_rng(0).random((DRAWS, logs.size)).argsort()[:, :PICKED]]
        limit = np.log(capacity(self._pair.case.building, member, level))
        with np.errstate(divide="ignore"):  # all seven may be runs in which a storey failed
            return normal_cdf((picked.mean(axis=1) - limit) / picked.std(axis=1, ddof=1))

    def _range(self, on_soil: bool, member: str, level: str) -> Array:
        return np.quantile(self._drawn(on_soil, member, level), [0.05, 0.95])

    def _sentence(self, member: str, level: str) -> str:
        low, high = self._range(True, member, level)
        if np.isnan(low):
            return "Too few runs give a demand on these members."
        return (
            f"For {self._pair.case.title} on soil, all 44 records put the probability of exceeding "
            f"{LEVELS[level]} in the {MEMBERS[member].lower()} at "
            f"{self._pair.demands[True].reaching(member, level)}. Nine in ten sets of seven give "
            f"from {percent(low)} to {percent(high)}%."
        )

    def _summary(self) -> str:
        return f"{self._sentence('wall', 'LS')} {caveats([self._pair])}".strip()

    def _table(self) -> Table:
        headings: list[Heading] = [("member", "Member"), ("level", "Level"), ("base", "Base")]
        headings += [("probability", "From 44 records", PERCENT), *INTERVAL]
        headings += [
            ("seven_low", "Nine in ten sevens, from", PERCENT),
            ("seven_high", "to", PERCENT),
        ]
        rows = []
        for chosen in DAMAGE_CASES:
            on_soil, member, level = chosen
            whole = self._pair.demands[on_soil].reaching(member, level).cells
            rows.append(
                (MEMBERS[member], level, SHORT_BASES[on_soil], *whole, *self._range(*chosen))
            )
        return from_rows(headings, rows)
