"""From the finished analyses to the study's statistics."""

from functools import cached_property

from seismolab.core.intervals import FEWEST_STATIONS
from seismolab.jobs.batches import part_of
from seismolab.studies.pipeline import BaseFindings
from seismolab.studies.tunnel_form.analysis import Plan
from seismolab.studies.tunnel_form.capacities import Incremental
from seismolab.studies.tunnel_form.demand import Pair, caveats_of, finished
from seismolab.studies.tunnel_form.draws import FarField


class Findings(BaseFindings[Plan]):
    """`runs`, `failed_runs` and `caveats` are of the cases. An optional analysis has its own."""

    @cached_property
    def pairs(self) -> list[Pair]:
        """One for each of the plan's cases."""
        suite = self.plan.suite
        pairs = []
        for case in self.plan.cases:
            start = 2 * len(suite) * self.plan.queue.index(case)
            pairs.append(Pair.of(case, suite, part_of(self.batch, start, start + 2 * len(suite))))
        return pairs

    @property
    def in_view(self) -> Pair:
        return self.pairs[self.plan.cases.index(self.plan.case)]

    @property
    def _incremental_end(self) -> int:
        """How many jobs come before those of the far-field records."""
        return self.runs + (2 * len(self.plan.suite) if self.plan.settings.incremental else 0)

    @cached_property
    def incremental(self) -> Incremental | None:
        if not self.plan.settings.incremental:
            return None
        batch = part_of(self.batch, self.runs, self._incremental_end)
        return Incremental(self.plan.case, self.plan.suite, batch)

    @cached_property
    def far_field(self) -> FarField | None:
        if not self.plan.settings.far_field:
            return None
        batch = part_of(self.batch, self._incremental_end, len(self.batch.values))
        return FarField.of(self.plan.case, batch)

    @property
    def runs(self) -> int:
        return self.plan.runs

    @property
    def failed_runs(self) -> int:
        return sum(len(pair.failures) for pair in self.pairs)

    @property
    def worth_showing(self) -> bool:
        _, stations = finished([self.in_view])
        return len(set(stations)) >= FEWEST_STATIONS

    @property
    def headline(self) -> str:
        return f"{self.in_view.headline} {self.in_view.details}"

    @property
    def caveats(self) -> list[str]:
        return caveats_of(self.pairs)
