"""Keep as A: one result stays, in grey on every chart, while the controls move on.

A is a second page, opened on the kept document and never displayed. It opens each view when the
user does, so no view needs any code for it. Its charts are copied behind those of the page.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from ipywidgets import Tab, Widget

from seismolab import views
from seismolab.core.tables import Table
from seismolab.views.kit import differences, page_layout
from seismolab.views.kit.charts import Chart
from seismolab.views.kit.controls import Button, Control
from seismolab.views.kit.differences import KeyResults
from seismolab.views.kit.interval_plot import ShowsIntervals
from seismolab.views.kit.overlay import KEPT, Overlay, paired
from seismolab.views.kit.page_layout import parts_of
from seismolab.views.kit.plot import noting_widgets, one_redraw
from seismolab.views.kit.runner import Runner, Work

W = TypeVar("W")


def _key_results(page: Any, wanted: Callable[[], object]) -> Runner[KeyResults]:
    """An interval takes a thousand resamples, so only a quick page waits for them."""

    def finished() -> Any:
        return page.finished if wanted() else None

    def work(result: Any) -> Work[KeyResults]:
        yield 0, 1
        return None if result is None else page.key_results(result)

    return Runner(page, "the comparison", finished, lambda: work(finished()), in_view=page.is_quick)


def _up_to_date(runner: Runner[KeyResults]) -> KeyResults | None:
    return None if runner.stale else runner.result


def _in_sight(widget: Widget, kind: type[W]) -> list[W]:
    """All of this kind, except those in a closed tab or a hidden box."""
    if isinstance(widget, kind):
        return [widget]
    children = getattr(widget, "children", ())
    if not children or widget.layout.display == "none":
        return []
    if isinstance(widget, Tab):
        children = [children[widget.selected_index]]
    return [part for child in children for part in _in_sight(child, kind)]


class Compare:
    """`page` is a `ResultPage`, which puts `button` and `panel` in its layout."""

    def __init__(self, page: Any) -> None:
        self.page = page
        self.kept: Any = None
        """The hidden page that holds A."""
        self.button = Button(f"Keep as {KEPT}", self.keep)
        self.panel = page_layout.stack().add_class("sl-compare")
        self.panel.layout.display = "none"
        self._overlays: dict[Chart, Overlay] = {}
        self._kept_widgets: list[Widget] = []
        self._following = False

    def keep(self) -> None:
        """Holds the present case, in place of any earlier one."""
        page = self.page
        with one_redraw():
            self._release()
            if not self.panel.children:
                self._lay_out()
            with noting_widgets(self._kept_widgets):
                kept = views.explorer(page.name, replace(page.document, own=None))
                self._kept_results = _key_results(kept, lambda: True)
            for runner in parts_of(kept, Runner):
                runner.idle_text = ""
            self._kept_view = page.tabs.opened
            kept.redraw()
            kept.after_drawing = self._kept_was_drawn
            self.kept = kept
            page.redraw()

    def drop(self) -> None:
        with one_redraw():
            self._release()
            self.page.redraw()

    def wait(self) -> None:
        """Until A's open view and both sets of key results are ready. For notebooks and tests."""
        for runner in [*self._runners.children, self._kept_results, self._results]:
            runner.wait()

    def changed_inputs(self) -> Table | None:
        return self.kept and differences.changed_inputs(self.kept, self.page)

    def changed_results(self) -> Table | None:
        if self.kept is None:
            return None
        both = _up_to_date(self._kept_results), _up_to_date(self._results)
        return differences.changed_results(*both, self.page.units.system)

    def _lay_out(self) -> None:
        """This waits for the first A, so that a page without one has no more work."""
        page = self.page
        self._results = _key_results(page, lambda: self.kept)
        self._about = page_layout.Html()
        self._runners = page_layout.stack()
        inputs = page.table("changed-inputs", self.changed_inputs)
        results = page.table("changed-results", self.changed_results)
        tables = page_layout.row(inputs, page_layout.stack(results, self._results))
        drop = Button(f"Drop {KEPT}", self.drop).add_class("sl-small")
        self.panel.children = [
            page_layout.box("sl-kept", self._about, drop),
            self._runners,
            page_layout.folded("What changed", tables.add_class("sl-changes"), opened=True),
        ]

    def _release(self) -> None:
        if self.kept is None:
            return
        for overlay in self._overlays.values():
            overlay.remove()
        self._overlays = {}
        for plots in parts_of(self.page, ShowsIntervals):
            plots.show_kept({})
        self._runners.children = []
        self.panel.layout.display = "none"
        self.kept.after_drawing = None
        while self._kept_widgets:
            self._kept_widgets.pop().close()
        self.kept = None
        del self._kept_results

    def _kept_was_drawn(self) -> None:
        """A has finished some work of its own."""
        if not self._following:
            self.page.redraw()

    def follow(self) -> None:
        """Call it after the page is drawn."""
        if self.kept is None:
            return
        self._following = True
        try:
            self._open_the_same_view()
        finally:
            self._following = False
        self._copy_charts()
        self._copy_intervals()
        self.panel.layout.display = None
        self._runners.children = _in_sight(self.kept, Runner)
        self._about.say(f"{KEPT}, in grey: {self.kept.banner.sentence}")

    def _open_the_same_view(self) -> None:
        """A holds the selections that were on the screen. Those of other views follow the page."""
        page = self.page
        elsewhere = set(parts_of(page.tabs, Control)) - set(parts_of(self._kept_view, Control))
        following = ["view", "units"]
        for name, control in page.controls.items():
            if name.startswith("view.") and control in elsewhere:
                following.append(name.removeprefix("view."))
        shown = {key: one for key, one in self.kept.document.shown.items() if key not in following}
        shown |= {key: one for key, one in page.document.shown.items() if key in following}
        if shown != self.kept.document.shown:
            with noting_widgets(self._kept_widgets):
                self.kept.start_from(replace(self.kept.document, shown=shown))

    def _copy_intervals(self) -> None:
        others = _in_sight(self.kept, ShowsIntervals)
        for plots in _in_sight(self.page, ShowsIntervals):
            plots.show_kept(others[0].own if others else {})

    def _copy_charts(self) -> None:
        charts = _in_sight(self.page, Chart)
        pairs = paired(charts, _in_sight(self.kept, Chart))
        for chart in charts:
            overlay = self._overlays.get(chart)
            if overlay and overlay.other is pairs.get(chart):
                overlay.update()
                continue
            if overlay:
                self._overlays.pop(chart).remove()
            if chart in pairs:
                self._overlays[chart] = Overlay(chart, pairs[chart], KEPT)
