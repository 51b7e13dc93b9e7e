"""A page whose result can be kept for comparison, and downloaded as a report."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from ipywidgets import Widget

from seismolab.core.errors import InputError
from seismolab.core.inputs import InputFile
from seismolab.studies.report import Report
from seismolab.views.kit import page_layout
from seismolab.views.kit.compare import Compare
from seismolab.views.kit.differences import Compared, KeyResults
from seismolab.views.kit.embed import figures_html
from seismolab.views.kit.files import Download
from seismolab.views.kit.page import Page
from seismolab.views.kit.plot import one_redraw, temporary_widgets
from seismolab.views.kit.reports import charts_of

S = TypeVar("S", bound=InputFile)
R = TypeVar("R")


class ResultPage(Page[S, R]):
    """A page gives `key_results` and `report_of`, and puts `result_bar()` under its banner."""

    is_quick = True
    """Whether the key results take so little time that a slider may wait for them."""
    after_drawing: Callable[[], None] | None = None

    @property
    def finished(self) -> Any:
        """The whole result of the present document; None while there is none."""
        return self.result

    def key_results(self, finished: Any) -> KeyResults:
        """It runs in the background, so it reads nothing but `finished`."""
        raise NotImplementedError

    def compared_with(self, kept: S) -> list[Compared]:
        """The settings whose differences **What changed** lists."""
        return [Compared(kept, self.settings)]

    def report_of(self, finished: Any) -> Report:
        raise NotImplementedError

    def report_figures(self, finished: Any) -> str:
        return figures_html(charts_of(self.name, finished, self.units.system))

    def report(self) -> str:
        """The HTML that **Download a report** gives. It holds the page's settings file."""
        with one_redraw(), temporary_widgets():
            finished = self.finished
            if finished is None:
                raise InputError("The result is not up to date. Let the analyses finish first.")
            report = self.report_of(finished)
            report = replace(report, settings=self.document, units=self.units.system)
            return report.html(self.report_figures(finished))

    def redraw(self) -> None:
        with one_redraw():
            super().redraw()
            if self.after_drawing:
                self.after_drawing()

    def result_bar(self, *runners: Widget) -> Widget:
        """Keep as A and Download a report, beside the progress of the page's own work."""
        self.compare = Compare(self)
        self.after_drawing = self.compare.follow
        download = Download(
            "Download a report", lambda: (f"{self.name}-report.html", self.report())
        )
        buttons = page_layout.toolbar(self.compare.button, download).add_class("sl-small")
        bar = page_layout.box("sl-result-bar", *runners, buttons)
        return page_layout.stack(bar, self.compare.panel)
