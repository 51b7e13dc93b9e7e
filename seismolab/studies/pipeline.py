"""How every study is run: settings → plan → jobs → findings → a public result and a report."""

import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Generic, TypeVar

from seismolab.core.document import Document
from seismolab.core.errors import InputError
from seismolab.core.field_paths import path_of, value_at
from seismolab.core.inputs import InputFile, naming
from seismolab.core.tables import DataTable, PublicResult, Result, internal
from seismolab.core.text import FilePath
from seismolab.jobs import batches
from seismolab.jobs.batches import Batch
from seismolab.jobs.job import Job
from seismolab.jobs.job_context import TIME_LIMIT, Solver
from seismolab.jobs.progress import in_a_notebook
from seismolab.motions.suites import Records, as_suite
from seismolab.motions.uploaded import suite_of
from seismolab.studies import sweep as sweeps
from seismolab.studies.key_results import KeyResult, require_no_frame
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


class ReportedResult(PublicResult[F]):
    """A public result that also gives all that the command line writes of it."""

    def _report(self) -> Report:
        """A study's own result class returns `pipeline.report_of(self)`."""
        raise NotImplementedError

    def tables(self) -> dict[str, DataTable]:
        """Each table that `seismolab study` writes, by the name of its CSV file, in SI units."""
        return {name: DataTable(table) for name, table in self._report().tables.items()}

    def save(self, folder: FilePath) -> list[Path]:
        """Writes what `seismolab study` does, but with no charts, and returns the files' paths."""
        return self._report().write(folder)


class StudyResult(ReportedResult[F], Generic[S, F]):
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
    key_results: Callable[[F], list[KeyResult]] = lambda _: []
    one_frame: Callable[[S, Records | None, str | int | None], tuple[P, str]] | None = None
    """The plan that a sweep runs at each value, and its frame's name. By default, the whole."""
    verdicts: Callable[[F], dict[str, str]] = lambda _: {}
    """Key results that are words, by their keys."""
    slots: tuple[str, ...] = ("records",)
    """Those of a page's uploads that hold its suites. With several, `plan` gets them by slot."""

    def records_of(self, document: Document[S]) -> Any:
        """The uploaded ones, as `run` takes them."""
        uploads = {slot: document.upload(slot) for slot in self.slots}
        suites = {slot: suite_of(upload) for slot, upload in uploads.items() if upload}
        if len(self.slots) == 1:
            return suites.get(self.slots[0])
        return suites or None

    def plan_of(self, document: Document[S]) -> P:
        return self.plan(document.settings, self.records_of(document))

    def _given_or_defaults(self, settings: S | None) -> S:
        defaults = self.defaults()
        if settings is None:
            return defaults
        if not isinstance(settings, type(defaults)):
            raise InputError(
                f"settings: give the Settings of the study “{self.name}”. "
                "Settings.load(path) reads them from a file."
            )
        return settings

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
        plan = self.plan(self._given_or_defaults(settings), records)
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

    def sweep(
        self,
        setting: str,
        values: Iterable[Any],
        settings: S | None = None,
        records: Records | None = None,
        *,
        frame: str | int | None = None,
        whole_study: bool = False,
        fresh: bool = False,
        executor: Executor | None = None,
        progress: Callable[[int, int], object] | None = None,
        cancel: threading.Event | None = None,
        solver: Solver | None = None,
    ) -> sweeps.Sweep:
        """Gives one setting each of several values, and tabulates the key results with intervals.

        setting: its name, with a dot after a group's, as in "soil.shear_wave_velocity".
        values: SI numbers, text with a unit, or the names of choices.
        settings: all the other settings; by default the paper's.
        frame: in a study of many frames, the one to run; by default the one that its page opens on.
        whole_study: at each value, run all that `run` would. That takes many times longer.

        The other arguments are those of `run`. All the values' analyses run as one batch.
        The result's `to_frame()` has a row for each value, in SI units. The ends of each 90%
        interval are in the columns with `_low` and `_high`.
        """
        base = self._given_or_defaults(settings)
        sweeps.require_setting(base, setting)
        if whole_study and frame is not None:
            raise InputError("Give frame or whole_study, but not both.")
        if records is not None and not isinstance(records, Mapping):
            records = as_suite(records)
        points = []
        for value in sweeps.listed(values):
            with naming(f"With {setting} = {value!r}"):
                changed = sweeps.with_value(base, setting, value)
                if whole_study:
                    plan = self.plan(changed, records)
                    name = ""
                else:
                    plan, name = self._plan_of_one_frame(changed, records, frame, setting)
                if fresh:
                    plan.prepare()
                points.append((plan, name, list(plan.jobs())))
        with in_a_notebook(progress) as shown:
            batch = batches.run(
                [job for _, _, jobs in points for job in jobs],
                study=self.name,
                fresh=fresh,
                executor=executor,
                progress=shown,
                cancel=cancel,
                time_limit=self.time_limit,
                solver=solver,
            )
        found = []
        start = 0
        for plan, name, jobs in points:
            found.append(self._point(plan, name, batches.part_of(batch, start, start + len(jobs))))
            start += len(jobs)
        return sweeps.Sweep(setting, found)

    def _plan_of_one_frame(
        self, settings: S, records: Records | None, frame: str | int | None, setting: str
    ) -> tuple[P, str]:
        if self.one_frame is None:
            require_no_frame(frame)
            return self.plan(settings, records), ""
        plan, name = self.one_frame(settings, records, frame)
        field = path_of(setting)[:1]
        if value_at(plan.settings, field) != value_at(settings, field):
            mend = "Give whole_study=True." if frame is None else "Leave out frame."
            raise InputError(f"a sweep of one frame would not use this value. {mend}")
        return plan, name

    def _point(self, plan: P, frame: str, batch: Batch) -> sweeps.Point:
        found = self.findings(plan, batch)
        return sweeps.Point(
            plan.settings,
            words=({"frame": frame} if frame else {}) | self.verdicts(found),
            results=self.key_results(found),
            runs=found.runs,
            failed_runs=found.failed_runs,
            caveats=found.caveats,
        )

    def finish(self, plan: P, batch: Batch) -> R:
        return self.result(self.findings(plan, batch))

    def report_of(self, result: R, document: Document[S] | None = None) -> Report:
        """The study's report, with the settings, or the whole `document`, and the solver that gave
        it."""
        findings = internal(result)
        solver = findings.batch.solver if findings.batch.values else None
        settings = document or findings.plan.settings
        return replace(self.report(findings), settings=settings, solver=solver)
