"""How every study is run: settings → plan → jobs → findings → a public result and a report."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from seismolab.core.inputs import InputFile
from seismolab.core.tables import PublicResult, Result, internal
from seismolab.jobs import batches
from seismolab.jobs.batches import Batch
from seismolab.jobs.job import Job
from seismolab.jobs.job_context import TIME_LIMIT, Solver
from seismolab.jobs.progress import in_a_notebook
from seismolab.motions.suites import Records
from seismolab.studies.report import Report

S = TypeVar("S", bound=InputFile)
P = TypeVar("P", bound="BasePlan[Any]")
F = TypeVar("F", bound="BaseFindings[Any]")
R = TypeVar("R", bound="PublicResult[Any]")


@dataclass(frozen=True, eq=False)
class BasePlan(Generic[S]):
    """All that is known before any analysis: the settings, and in a study also its records.

    A page makes one at each move of a slider, so it designs a frame only when asked for it.
    """

    settings: S

    def jobs(self) -> Iterable[Job]:
        """One for each analysis. With many records, give them record by record in `mixed_order`,
        so that the first runs are a fair sample."""
        raise NotImplementedError

    def prepare(self) -> None:
        """Work that a fresh run does before its first job, because threads would be slow at it."""


@dataclass(frozen=True, eq=False, repr=False)
class BaseFindings(Result, Generic[P]):
    """A plan with the results of its jobs. A study adds its statistics."""

    plan: P
    batch: Batch

    @property
    def runs(self) -> int:
        return len(self.batch.values)

    @property
    def failed_runs(self) -> int:
        return len(self.batch.failures)

    @property
    def worth_showing(self) -> bool:
        """Whether a page should show these findings while the rest of the runs are under way."""
        return False

    @property
    def headline(self) -> str:
        """The result, in a sentence or two."""
        raise NotImplementedError

    @property
    def caveats(self) -> list[str]:
        """Sentences that must accompany any statistic of these runs."""
        return [self.batch.missing] if self.batch.missing else []

    def _summary(self) -> str:
        return " ".join([self.headline, *self.caveats])


class StudyResult(PublicResult[F], Generic[S, F]):
    """What a study's `run` gives. A study adds a method for each of its tables."""

    @property
    def settings(self) -> S:
        """Those that it was run with."""
        settings: S = self._internal.plan.settings
        return settings

    @property
    def runs(self) -> int:
        """How many analyses it has, with those that failed."""
        return self._internal.runs

    @property
    def failed_runs(self) -> int:
        """How many of them gave no result. The statistics leave those out."""
        return self._internal.failed_runs


@dataclass(frozen=True)
class Pipeline(Generic[S, P, F, R]):
    """A study's parts, in the order in which they are used."""

    name: str
    defaults: Callable[[], S]
    plan: Callable[[S, Records | None], P]
    findings: Callable[[P, Batch], F]
    result: Callable[[F], R]
    report: Callable[[F], Report]
    time_limit: float = TIME_LIMIT
    """For each job, s."""

    def run(
        self,
        settings: S | None = None,
        records: Records | None = None,
        *,
        fresh: bool = False,
        executor: Executor | None = None,
        progress: Callable[[int, int], object] | None = None,
        cancel: threading.Event | None = None,
        solver: Solver | None = None,
    ) -> R:
        """Designs the study's frames, shakes them, and gives the result.

        settings: the study's `Settings`; by default the paper's.
        records: a suite, a record, a list of them, or a name or file of either. They replace those
            that the settings name.
        fresh: analyse again even what is stored.
        executor: a Dask client or any other executor, in place of this computer's cores.
        progress: called as `progress(done, total)`. Without it, a notebook shows a bar.
        cancel: once it is set, the result has only the analyses that are finished.
        solver: "builtin", the default, or "opensees".
        """
        plan = self.plan(self.defaults() if settings is None else settings, records)
        with in_a_notebook(progress) as shown:
            if fresh:
                plan.prepare()
            batch = batches.run(
                plan.jobs(),
                study=self.name,
                fresh=fresh,
                executor=executor,
                progress=shown,
                cancel=cancel,
                time_limit=self.time_limit,
                solver=solver,
            )
        return self.finish(plan, batch)

    def finish(self, plan: P, batch: Batch) -> R:
        return self.result(self.findings(plan, batch))

    def report_of(self, result: R) -> Report:
        """The study's report, with the settings and the solver that gave it."""
        findings = internal(result)
        solver = findings.batch.solver if findings.batch.values else None
        return replace(self.report(findings), settings=findings.plan.settings, solver=solver)
