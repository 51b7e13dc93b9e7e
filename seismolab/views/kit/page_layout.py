"""Text and layout."""

from collections.abc import Iterable, Iterator
from html import escape
from typing import TypeVar

import anywidget
import ipywidgets
import traitlets
from ipywidgets import Widget

from seismolab.core.tables import symbols
from seismolab.views.kit.plot import HoldsPlots, asset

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


class Banner(Html):
    """The sentence that states a page's result. It also brings the pages' style sheet."""

    _css = asset("page.css")

    def __init__(self) -> None:
        super().__init__()
        self.add_class("sl-banner-box")

    def state(self, headline: str, detail: str = "", tone: str = "plain") -> None:
        """Plain text. The tones are "plain", "good", "doubt" and "bad"."""
        self.value = (
            f'<div class="sl-banner sl-{tone}" role="status">'
            f"<b>{symbols(headline)}</b> {symbols(detail)}</div>"
        )


def note(*paragraphs: str) -> Html:
    """Fixed explanatory text."""
    text = Html()
    text.say(*paragraphs, tone="note")
    return text


def heading(text: str) -> Html:
    return Html(f"<h3>{symbols(text)}</h3>")


def bullets(items: Iterable[str]) -> str:
    return f'<ul class="sl-note">{"".join(f"<li>{symbols(item)}</li>" for item in items)}</ul>'


def legend(keys: Iterable[tuple[str, str]], mark: str = "●") -> str:
    """HTML for one legend under several figures, from each label and its colour."""
    spans = (f'<span><b style="color:{c}">{mark}</b>{symbols(label)}</span>' for label, c in keys)
    return f'<div class="sl-legend">{"".join(spans)}</div>'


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


def folded(title: str, *children: Widget) -> Widget:
    """Controls that most users can leave alone. No keyboard can open ipywidgets' Accordion."""
    summary = f"<summary>{symbols(title)}</summary>"
    return stack(Html(f"<details>{summary}</details>"), stack(*children)).add_class("sl-folded")


def parts_of(widget: Widget, kind: type[W]) -> Iterator[W]:
    """All of this kind, among a widget and those inside it."""
    if isinstance(widget, kind):
        yield widget
    for child in getattr(widget, "children", ()):
        yield from parts_of(child, kind)
