"""From the finished ladders to the PGA of each event, Freeman's R there, and the headline."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from seismolab.codes.standard2800 import design_spectrum
from seismolab.core.arrays import Array
from seismolab.core.errors import require_choice
from seismolab.core.intervals import Share, Statistic
from seismolab.core.tables import Column, Result, Table
from seismolab.core.units import ACCELERATION, FORCE, PERCENT, SMALL_LENGTH, G
from seismolab.jobs.batches import FIRST_ESTIMATE, Batch
from seismolab.motions import Record, response_spectrum
from seismolab.motions.scaling import scaling_warnings
from seismolab.motions.stations import stations_of
from seismolab.studies.bracing.analysis import COLUMN, EVENTS, YIELDS, Climb, Plan
from seismolab.studies.bracing.design import Model
from seismolab.studies.bracing.freeman import Freeman
from seismolab.studies.bracing.settings import Settings
from seismolab.studies.pipeline import BaseFindings

LIMIT = "limit"


def in_g(pga: float) -> str:
    return f"{pga / G:.2f} g"


def span(values: Iterable[float | None], form: str = ".1f") -> str:
    """The least and the most of those that are known, as text."""
    known = [value for value in values if value is not None]
    if not known:
        return "–"
    least = format(min(known), form)
    most = format(max(known), form)
    return least if least == most else f"{least} to {most}"


def typical(values: Iterable[float | None], form: str = ".1f") -> str:
    """The median of those that are known, and their range, as text."""
    known = [value for value in values if value is not None]
    if len({format(value, form) for value in known}) < 2:
        return span(known, form)
    return f"{np.median(known):{form}} (median; {span(known, form)})"


def counted(flags: Array) -> str:
    """How many are 1, of those that are not NaN."""
    return f"{np.nansum(flags):.0f} of {np.isfinite(flags).sum()} cases"


@dataclass(frozen=True, eq=False, repr=False)
class Case(Result):
    """One design under one record. `Incremental` is its public face, and has the units."""

    model: Model
    record: Record
    climb: Climb | None
    """None if the ladder gave nothing, and then `failure` says why."""
    settings: Settings
    """Only those `OF_THE_RESULTS` are read."""
    failure: str = ""

    @property
    def limit(self) -> str | None:
        return self.climb.limit if self.climb else None

    def _named(self, event: str) -> str:
        require_choice("event", event, (*EVENTS, LIMIT))
        return (self.limit or "") if event == LIMIT else event

    def row(self, event: str = LIMIT) -> int | None:
        """Of the first run in which the event happens."""
        name = self._named(event)
        return self.climb.first.get(name) if self.climb else None

    def _at(self, event: str, quantity: str) -> Array | None:
        row = self.row(event)
        return None if row is None else np.asarray(getattr(self.climb, quantity)[row], dtype=float)

    def pga(self, event: str = LIMIT) -> float | None:
        pga = self._at(event, "pga")
        return None if pga is None else float(pga)

    def drift(self, event: str = LIMIT) -> float | None:
        """The largest of any storey."""
        drifts = self._at(event, "drift")
        return None if drifts is None else float(drifts.max())

    def storey_shear(self, event: str = LIMIT) -> Array | None:
        return self._at(event, "shear")

    def storey_ductility(self, event: str = LIMIT) -> Array | None:
        drifts = self._at(event, "drift")
        return None if drifts is None else drifts / self.model.checks.buckling_drifts

    @property
    def column_first(self) -> bool:
        """Whether a column buckles, with no brace having yielded at that PGA or below."""
        return self.limit == COLUMN and self.pga(YIELDS) is None

    @property
    def column_usage(self) -> float | None:
        """The braced bay's largest column force over its buckling load, in any run."""
        return float(self.climb.column_usage.max()) if self.climb else None

    @property
    def over_design(self) -> float | None:
        """The shaking at the limit over the design earthquake's, by PGA or by Sa(T1)."""
        pga = self.pga()
        site = self.model.layout.settings.site
        period = self.model.period
        if pga is None:
            return None
        if self.settings.intensity == "pga":
            return pga / (self.model.layout.settings.zone_acceleration * G)
        sa = response_spectrum(self.record, [period]).psa[0] * pga / self.record.pga
        return float(sa / design_spectrum(site, [period])[0])

    @property
    def fails_by_design_level(self) -> bool:
        """The true limit lies below the first step of PGA that reaches it, so that step counts."""
        ratio = self.over_design
        return ratio is not None and ratio <= 1 + 1e-9

    def freeman(self, event: str = LIMIT, at_instant: bool | None = None) -> Freeman | None:
        """From the run's peaks or the event's instant; by default as the settings say."""
        row = self.row(event)
        model = self.model
        if self.climb is None or row is None:
            return None
        roof = float(self.climb.roof[row])
        shear = float(self.climb.shear[row, 0])
        if self.settings.ultimate_instant if at_instant is None else at_instant:
            roof, shear = self.climb.instants[self._named(event)]
        if not (roof and shear):  # as when gravity alone causes the event
            return None
        return Freeman(
            site=model.layout.settings.site,
            period=model.period,
            design_coefficient=model.base_shear / model.weight,
            coefficient=shear / model.weight,
            roof=roof,
            effective_damping=self.settings.effective_damping,
        )

    def behaviour_factor(self, event: str = LIMIT, at_instant: bool | None = None) -> float | None:
        freeman = self.freeman(event, at_instant)
        return freeman.factor if freeman else None

    @property
    def runs(self) -> int:
        """One for each PGA; a ladder that gave nothing counts as one."""
        return self.climb.pga.size + self.failed_runs if self.climb else 1

    @property
    def failed_runs(self) -> int:
        return len(self.climb.failed) if self.climb else 1

    @property
    def outcome(self) -> str:
        """Why the frame ends, without the PGA."""
        if self.climb is None:
            return f"no result: {self.failure}"
        reached = f"no limit up to {in_g(self.climb.pga[-1])}"
        if self.climb.failed and self.climb.failed[-1] > self.climb.pga[-1]:
            reached += ", above which the runs did not converge"
        return self.climb.outcome or reached

    @property
    def ending(self) -> str:
        """The outcome, with its PGA and R."""
        pga = self.pga()
        factor = self.behaviour_factor()
        where = f" at {in_g(pga)}" if pga else ""
        return f"{self.outcome}{where}, where R = {factor:.1f}" if factor else self.outcome + where

    def _summary(self) -> str:
        return f"Frame {self.model.name} under {self.record.name}: {self.ending}."

    def _table(self) -> Table:
        climb = self.climb
        nothing = np.zeros(0)
        usage = climb.column_usage.max(axis=1) if climb else nothing
        return Table(
            Column("pga", "PGA", climb.pga if climb else nothing, ACCELERATION),
            Column("drift", "Drift", climb.drift.max(axis=1) if climb else nothing, PERCENT),
            Column("roof", "Roof", climb.roof if climb else nothing, SMALL_LENGTH),
            Column("base_shear", "Base shear", climb.shear[:, 0] if climb else nothing, FORCE),
            Column("column", "Column force over P_sc", usage),
        )


def cases_of(
    ladders: Sequence[tuple[Model, Record]], batch: Batch, settings: Settings
) -> list[Case]:
    """`batch` has the result of each ladder's job, in the same order."""
    failures = {n: failure.message for n, failure in batch.failures.items()}
    return [
        Case(model, record, climb, settings, failures.get(n, ""))
        for n, ((model, record), climb) in enumerate(zip(ladders, batch.values, strict=True))
    ]


def large_factors(cases: Iterable[Case]) -> list[str]:
    """A warning, if a ladder scales its record very far."""
    tops = [(case.record, case.climb.pga[-1]) for case in cases if case.climb]
    records = [record for record, _ in tops]
    return scaling_warnings(records, [pga / record.pga for record, pga in tops])


class Findings(BaseFindings[Plan]):
    @cached_property
    def records(self) -> list[Record]:
        """The suite's records; while the study runs, those whose ladders have all finished."""
        ladders = list(self.plan.ladders())
        failures = self.batch.failures.items()
        waiting = {ladders[n][1] for n, failure in failures if failure.cause == "not yet run"}
        return [record for record in self.plan.suite if record not in waiting]

    @cached_property
    def stations(self) -> list[str]:
        """Of each of `records`."""
        suite = self.plan.suite.records
        station = dict(zip(suite, stations_of(suite), strict=True))
        return [station[record] for record in self.records]

    @cached_property
    def cases(self) -> list[Case]:
        """The lowest frames first, and each frame's code design before its capacity design."""
        as_run = cases_of(list(self.plan.ladders()), self.batch, self.plan.settings)
        by_ladder = {(case.model.name, case.model.method, case.record): case for case in as_run}
        return [
            by_ladder[model.name, model.method, record]
            for pair in self.plan.pairs
            for model in pair
            for record in self.records
        ]

    def designed_by(self, method: str) -> list[Case]:
        return [case for case in self.cases if case.model.method == method]

    def at_a_limit(self, method: str) -> list[Case]:
        """Those of this method whose ladder reached the frame's limit."""
        return [case for case in self.designed_by(method) if case.limit]

    @property
    def case_pairs(self) -> list[tuple[Case, Case]]:
        """The code design and the capacity design, for each frame and record."""
        return list(zip(self.designed_by("code"), self.designed_by("capacity"), strict=True))

    def by_frame_and_record(self, method: str, of: Callable[[Case], float | None]) -> Array:
        """A row for each frame and a column for each record; NaN where no limit was reached."""
        values = [of(case) if case.limit else None for case in self.designed_by(method)]
        return np.array(values, dtype=float).reshape(len(self.plan.frames), len(self.records))

    def mean(self, values: Array, note: str = "") -> Statistic:
        """Of rows from `by_frame_and_record`."""
        return self.ratio_of_means(values, np.ones_like(values), note)

    def ratio_of_means(self, above: Array, below: Array, note: str = "") -> Statistic:
        """Of rows from `by_frame_and_record`, over the cases in which both are known."""
        known = np.isfinite(above) & np.isfinite(below)
        top = above.sum(axis=0, where=known)
        bottom = below.sum(axis=0, where=known)
        return Statistic(
            lambda places: top[places].sum() / bottom[places].sum(), self.stations, note=note
        )

    @property
    def runs(self) -> int:
        return sum(case.runs for case in self.cases)

    @property
    def failed_runs(self) -> int:
        return sum(case.failed_runs for case in self.cases)

    @property
    def worth_showing(self) -> bool:
        return bool(self.records)

    @property
    def headline(self) -> str:
        code, capacity = self.at_a_limit("code"), self.at_a_limit("capacity")
        if not code or not capacity:
            return "No frame reached its limit in both designs."
        first = self.by_frame_and_record("code", lambda case: case.column_first)
        buckled = self.by_frame_and_record("capacity", lambda case: case.limit == COLUMN)
        return (
            f"Designed to the code, a column buckles before any brace yields in {counted(first)}, "
            f"or {Share(first, self.stations).estimate.text('.0%')}, and R is "
            f"{typical(case.behaviour_factor() for case in code)}. "
            f"With the capacity rule, a column buckles in {counted(buckled)}, and R is "
            f"{typical(case.behaviour_factor() for case in capacity)}."
        )

    @property
    def caveats(self) -> list[str]:
        sentences = []
        done = len(self.records)
        if done < len(self.plan.suite):
            sentences.append(f"{FIRST_ESTIMATE}, from {done} of {len(self.plan.suite)} records.")
        lost = {n: one for n, one in self.batch.failures.items() if one.cause != "not yet run"}
        if lost:  # Each job is a ladder of many runs.
            sentences.append(replace(self.batch, failures=lost).missing.replace("runs", "ladders"))
        climbed = [case for case in self.cases if case.climb]
        if unconverged := sum(case.failed_runs for case in climbed):
            sentences.append(
                f"{unconverged} of {self.runs} runs did not converge; nothing is known at their "
                "PGA, so an event may occur at a lower PGA."
            )
        if unended := sum(case.limit is None for case in climbed):
            sentences.append(f"Ladders that reached no limit are left out: {unended}.")
        return sentences + large_factors(climbed)
