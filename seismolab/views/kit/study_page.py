"""The page of a study: the same tabs, and the whole study following in the background."""

from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Any, Generic, TypeVar

from ipywidgets import Widget

from seismolab.core.document import Document
from seismolab.core.inputs import InputFile
from seismolab.core.tables import Table, internal, table_of
from seismolab.jobs.batches import Batch
from seismolab.motions.uploaded import suite_of
from seismolab.studies import ledger, registry
from seismolab.studies.claims import claims_of
from seismolab.studies.pipeline import BaseFindings, BasePlan, Pipeline
from seismolab.studies.report import Report
from seismolab.views.kit import page_layout, sevens
from seismolab.views.kit.claims import TITLE, claims_view
from seismolab.views.kit.differences import KeyResults
from seismolab.views.kit.page import Page, Readers
from seismolab.views.kit.python_tab import python_view, study_lines
from seismolab.views.kit.result_page import ResultPage
from seismolab.views.kit.runner import Runner, Work, job_work
from seismolab.views.kit.tabs import View, Views
from seismolab.views.kit.variants import model_switch, preview_bar

S = TypeVar("S", bound=InputFile)
P = TypeVar("P", bound=BasePlan[Any])
F = TypeVar("F", bound=BaseFindings[Any])


class StudyPage(ResultPage[S, Any], Generic[S, P, F]):
    """`plan` follows the controls at once, and `study.result` as soon as it has been run.

    A study overrides what it needs of `follow`, `inputs`, `state` and `source`, and then calls
    `arrange`.
    """

    def __init__(
        self,
        pipeline: Pipeline[S, P, F, Any],
        *,
        at_once: bool = False,
        readers: Readers | None = None,
    ) -> None:
        """`at_once` is for a study so quick that the page waits for it at each change. `readers`
        are for any uploads other than the study's records."""
        self.pipeline = pipeline
        self._planned: Hashable = None
        readers = {**dict.fromkeys(pipeline.slots, suite_of), **(readers or {})}
        super().__init__(pipeline.name, pipeline.defaults(), self._plan_for, readers)
        self.study: Runner[Any] = Runner(
            self, "the whole study", self.inputs, self.whole_study, in_view=at_once
        )
        self.is_quick = at_once
        if not at_once:
            self.study.idle_text = "The whole study is up to date."

    def _plan_for(self, document: Document[S]) -> Any:
        is_planned = document.case == self._planned
        plan: P = self.plan if is_planned else self.pipeline.plan_of(document)
        result = self.follow(plan, document)
        self.plan: P = plan
        self._planned = document.case
        return result

    def whole_study(self) -> Work[Any]:
        """The work that gives the study's public result for the present plan."""
        plan = self.plan

        def jobs() -> Iterable[Any]:
            yield from plan.jobs()

        def estimate(batch: Batch) -> Any:
            result = self.pipeline.finish(plan, batch)
            return result if internal(result).worth_showing else None

        finish = partial(self.pipeline.finish, plan)
        return job_work(self.name, jobs(), finish, self.pipeline.time_limit, estimate=estimate)

    def follow(self, plan: P, document: Document[S]) -> Any:
        """The page's `result`, for a new document and its plan. An `InputError` from here refuses
        the change."""
        return plan

    def plan_with(self, settings: S) -> P:
        """The plan that the page would have with these settings."""
        return self.pipeline.plan_of(self.document.with_settings(settings))

    def inputs(self) -> Hashable:
        """All that the whole study depends on."""
        return self.document.case

    def state(self) -> None:
        """Writes the banner."""
        found = self.findings
        if found is None or self.study.stale:
            self.banner.state("The study is not up to date with the controls.", tone="doubt")
        else:
            tone = "doubt" if found.caveats else "plain"
            self.banner.state(found.headline, "", tone, found.caveats)

    def source(self) -> str:
        """The Python that gives what the page shows."""
        module = registry.study(self.name).module
        running = f"result = {module}.run(settings, records)\nprint(result)"
        return study_lines(self.document, module) + running

    @property
    def findings(self) -> F | None:
        """The latest, which may be out of date, or an estimate from the runs so far."""
        return None if self.study.result is None else internal(self.study.result)

    @property
    def finished(self) -> F | None:
        return self.findings if self.study.up_to_date else None

    def key_results(self, finished: F) -> KeyResults:
        verdicts = self.pipeline.verdicts(finished).items()
        words = {key.replace("_", " ").capitalize(): word for key, word in verdicts}
        return {**words, **{one.label: one for one in self.pipeline.key_results(finished)}}

    def report_of(self, finished: F) -> Report:
        return self.pipeline.report_of(self.pipeline.result(finished))

    def draws_findings(self, draw: Callable[[F], None]) -> None:
        """As `draws`, once there are findings. Put what it draws in `study.dims`."""
        self.draws(lambda: draw(self.findings) if self.findings else None)

    def findings_table(self, name: str, make: Callable[[F], Table]) -> Widget:
        return self.table(name, lambda: make(self.findings) if self.findings else None)

    def arrange(
        self,
        controls: Iterable[Widget],
        *,
        citation: str,
        design: Views,
        shake: Views,
        results: Views | None = None,
        paper: Views | None = None,
        opening: str | None = None,
    ) -> None:
        """Lays out the controls and the five tabs, each of which is given its views by title.

        `results` is by default the result's own table, and `paper` comes after the claims and the
        ledger. The page opens on the view `opening`, or else on the first of `shake`.
        """
        claims = claims_of(self.name)
        compared: dict[str, View] = {}
        if claims:
            compared[TITLE] = partial(claims_view, claims)
            compared[sevens.TITLE] = partial(sevens.sevens_view, claims)
        compared["Its numbers and ours"] = partial(_ledger, citation)
        if claims and claims.probable:
            controls = [model_switch(claims.probable, self), *controls]
        self.draws(self.state)
        tabs = self.add_tabs(
            {
                "Design": design,
                "Shake": shake,
                "Results": results or _own_table,
                "The paper": {**compared, **(paper or {})},
                "Python": python_view,
            },
            opening or next(iter(shake)),
        )
        side = [self.undo_bar(), *controls, self.settings_bar()]
        main = [self.banner, preview_bar(claims, self)] if claims else [self.banner]
        self.lay_out(page_layout.beside(side, *main, self.result_bar(self.study), tabs))


def _own_table(page: StudyPage[Any, Any, Any]) -> Widget:
    table = page.table("results", lambda: page.study.result and table_of(page.study.result))
    return page.study.dims(table)


def _ledger(citation: str, page: Page[Any, Any]) -> Widget:
    """It is for the study's default settings, whatever the page's are."""
    rows = registry.study(page.name).ledger()
    if not rows:
        return page_layout.note(f"After {citation} No published number is compared with ours.")
    filters = {None: "All rows", "differ": "Rows that differ"} | {
        kind: f"{kind.capitalize()} rows" for kind in ledger.KINDS
    }
    shown = page.picker("ledger rows", "Show", filters)

    def chosen() -> list[ledger.Row]:
        if shown.value == "differ":
            return [row for row in rows if not row.agrees]
        return [row for row in rows if shown.value in (None, row.kind)]

    return page_layout.stack(
        page_layout.note(
            f"{citation} Each published number is compared with ours. The comparison uses the "
            f"paper's inputs, not those of the controls. {ledger.tally(rows)}"
        ),
        page_layout.Html(
            page_layout.bullets(f"{k.capitalize()}: {text}." for k, text in ledger.KINDS.items())
        ),
        page_layout.toolbar(shown),
        page.table("ledger", lambda: ledger.table(chosen())),
    )
