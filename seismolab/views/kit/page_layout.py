"""Text and layout."""

import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import TypeVar

import anywidget
import ipywidgets
import traitlets
from ipywidgets import Widget

from seismolab.core.tables import symbols
from seismolab.jobs.batches import FIRST_ESTIMATE
from seismolab.views.kit.charts import Chart
from seismolab.views.kit.plot import HoldsPlots, asset
from seismolab.views.kit.svg import legend_html, marks

_SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z\d])")

W = TypeVar("W")


class Html(anywidget.AnyWidget):
    """Escape users' text before it goes into `value`; `say` does that for you."""

    _esm = """export default { render({ model, el }) {
      const show = () => (el.innerHTML = model.get("value"));
      model.on("change:value", show);
      show();
    } };"""
    value = traitlets.Unicode().tag(sync=True)

    def __init__(self, value: str = "") -> None:
        super().__init__(value=value)
        self.add_class("sl-text")

    def say(self, *paragraphs: str, tone: str = "") -> None:
        """Plain text, with subscripts as in C_by. The tones are "note" and "warning"."""
        self.value = "".join(f'<p class="sl-{tone}">{symbols(p)}</p>' for p in paragraphs if p)

    def code(self, source: str) -> None:
        self.value = f'<pre class="sl-code">{escape(source)}</pre>'


class Pictures(Html):
    """HTML with pictures from `embed.saveable`, whose buttons it answers."""

    _esm = (
        asset("save.js")
        + """export default { render({ model, el }) {
      const show = () => (el.innerHTML = model.get("value"));
      model.on("change:value", show);
      el.onclick = savePictureBeside;
      show();
    } };"""
    )


class Banner(Html):
    """The sentence that states a page's result. It also brings the pages' style sheet."""

    _esm = asset("banner.js")
    _css = asset("page.css") + asset("picture.css")

    def __init__(self, *, pinned: bool = True) -> None:
        """One that is `pinned` stays in sight, so it shows one sentence and folds the rest."""
        super().__init__()
        self._pinned = pinned
        self.sentence = ""
        """The first one of the headline."""
        if pinned:
            self.add_class("sl-banner-box")

    def state(
        self, headline: str, detail: str = "", tone: str = "plain", warnings: Iterable[str] = ()
    ) -> None:
        """Plain text. The tones are "plain", "good", "doubt" and "bad". `warnings` change how
        the result should be read, so their number shows while they are folded."""
        self.sentence, *rest = _SENTENCE_END.split(headline, maxsplit=1)
        details = symbols(" ".join([*rest, detail]).strip())
        warned = [f'<p class="sl-warning">{symbols(one)}</p>' for one in warnings if one]
        text = f"<b>{symbols(self.sentence)}</b>"
        if self._pinned and headline and (details or warned) and tone != "fault":
            is_estimate = any(FIRST_ESTIMATE in one for one in (details, *warned))
            summary = f"<summary>{text} {_fold_label(len(warned), is_estimate)}</summary>"
            text = f"<details>{summary} <p>{details}</p> {' '.join(warned)}</details>"
        else:
            text = " ".join([text, details, *warned])
        self.value = f'<div class="sl-banner sl-{tone}" role="status">{text}</div>'


def _fold_label(warnings: int, is_estimate: bool) -> str:
    if is_estimate:
        return '<span class="sl-more sl-warned">⚠ First estimate</span>'
    if not warnings:
        return '<span class="sl-more">Details</span>'
    noun = "warning" if warnings == 1 else "warnings"
    return f'<span class="sl-more sl-warned">⚠ {warnings} {noun}</span>'


def note(*paragraphs: str) -> Html:
    """Fixed explanatory text."""
    text = Html()
    text.say(*paragraphs, tone="note")
    return text


def heading(text: str) -> Html:
    return Html(f"<h3>{symbols(text)}</h3>")


def bullets(items: Iterable[str]) -> str:
    return f'<ul class="sl-note">{"".join(f"<li>{symbols(item)}</li>" for item in items)}</ul>'


class SharedLegend(Html):
    """One legend under several figures. The download of each of them has it too."""

    def __init__(
        self, charts: Sequence[Chart], keys: Iterable[tuple[str, str]] = (), mark: str = "●"
    ) -> None:
        super().__init__()
        self._charts = charts
        self._mark = mark
        self.show(keys)

    def show(self, keys: Iterable[tuple[str, str]]) -> None:
        """From each label and its colour."""
        legend = marks(keys, self._mark)
        self.value = f'<div class="sl-legend">{legend_html(legend)}</div>'
        for chart in self._charts:
            chart.shared_legend = legend


class _Box(HoldsPlots, ipywidgets.Box):
    pass


def box(style: str, *children: Widget) -> Widget:
    return _Box(children).add_class(style)


def stack(*children: Widget) -> Widget:
    return box("sl-stack", *children)


def row(*children: Widget) -> Widget:
    """Equal columns, which wrap on a narrow screen."""
    return box("sl-row", *children)


def toolbar(*children: Widget) -> Widget:
    """Controls and buttons side by side."""
    return box("sl-toolbar", *children)


def beside(controls: Iterable[Widget], *content: Widget) -> Widget:
    """A narrow column of controls, beside what they move."""
    return box("sl-beside", box("sl-side", *controls), box("sl-main", *content))


def folded(title: str, *children: Widget, opened: bool = False) -> Widget:
    """Controls that most users can leave alone. No keyboard can open ipywidgets' Accordion."""
    summary = f"<summary>{symbols(title)}</summary>"
    details = f"<details{' open' if opened else ''}>{summary}</details>"
    return stack(Html(details), stack(*children)).add_class("sl-folded")


def parts_of(widget: Widget, kind: type[W]) -> Iterator[W]:
    """All of this kind, among a widget and those inside it."""
    if isinstance(widget, kind):
        yield widget
    for child in getattr(widget, "children", ()):
        yield from parts_of(child, kind)
