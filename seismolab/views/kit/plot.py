"""A Bokeh figure as a widget. BokehJS and the figure travel over the kernel's own connection,
so a page works offline, survives a reload, and adds nothing to a saved notebook.

All that is needed to draw a plot is in its widget's state, so it is drawn while the kernel is busy:

    scene      the whole figure, as it was when it was first displayed
    changes    for each property that has changed since, its key and the number of its last change
    each key   that last change
"""

import itertools
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import traitlets
from bokeh.core.json_encoder import serialize_json
from bokeh.core.property.validation import validate
from bokeh.core.serialization import Serializer
from bokeh.document import Document
from bokeh.document.events import DocumentPatchedEvent
from bokeh.util.paths import static_path

NOT_SAVED = "Run this cell to show its plots and controls. A saved notebook does not keep them."

SAVE_BUTTONS = (
    '<span class="sl-formats"><button data-format="svg" title="Download as SVG">SVG</button>'
    '<button data-format="png" title="Download as PNG">PNG</button></span>'
)

_LOCK = threading.RLock()
_batches: list[set["Plot"]] = []


@cache
def asset(name: str) -> str:
    return (Path(__file__).parent / name).read_text(encoding="utf-8")


def bokeh_script() -> bytes:
    return bytes((static_path() / "js" / "bokeh.min.js").read_bytes())


@contextmanager
def one_redraw() -> Iterator[None]:
    """Change figures in here, from any thread. Each is sent one message, at the end."""
    with _LOCK, validate(False):
        _batches.append(set())
        try:
            yield
        finally:
            changed = _batches.pop()
            if _batches:
                _batches[-1] |= changed
            else:
                for plot in changed:
                    plot.flush()


class _Library(ipywidgets.Widget):
    script = traitlets.Bytes().tag(sync=True)


@cache
def _library() -> _Library:
    """BokehJS, which a kernel sends once for all its plots."""
    return _Library(script=bokeh_script())


@contextmanager
def noting_widgets(made: list[ipywidgets.Widget]) -> Iterator[None]:
    """Adds to the list each widget that this thread makes. ipywidgets keeps a widget in memory
    until it is closed, so close these when they have served."""
    thread = threading.current_thread()

    def note(widget: ipywidgets.Widget) -> None:
        if threading.current_thread() is thread:
            made.append(widget)

    with _LOCK:
        ipywidgets.Widget.on_widget_constructed(note)
        try:
            yield
        finally:
            ipywidgets.Widget.on_widget_constructed(None)


@contextmanager
def temporary_widgets() -> Iterator[None]:
    """Closes the widgets that are made in here, such as the charts of a report."""
    made: list[ipywidgets.Widget] = []
    try:
        with noting_widgets(made):
            yield
    finally:
        for widget in made:
            widget.close()


def _send_plots(widget: ipywidgets.Widget) -> None:
    if isinstance(widget, Plot):
        widget.start_sending()
    for child in getattr(widget, "children", ()):
        _send_plots(child)


class HoldsPlots:
    """For a widget that a cell may display. Its plots are sent then, and need not ask."""

    model_id: str

    def _repr_mimebundle_(self, **_: Any) -> Any:
        """IPython calls this to display the widget. The text is for readers with no kernel."""
        _send_plots(self)
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        return {"text/plain": NOT_SAVED, "application/vnd.jupyter.widget-view+json": view}


@dataclass(frozen=True)
class OnScreen:
    """What only the browser knows: its zoom, and the present instant of each animated series.

    Values are in the units shown, and `columns` is by the id of the series' source.
    """

    x: tuple[float, float]
    y: tuple[float, float]
    columns: dict[str, Any]


class Plot(HoldsPlots, anywidget.AnyWidget):
    """`captions` holds HTML for around the figure: title, x, y and legend."""

    _esm = asset("save.js") + asset("plot.js").replace("SAVE_BUTTONS", SAVE_BUTTONS)
    captions = traitlets.Dict().tag(sync=True)

    def __init__(self, figure: Any) -> None:
        self._sent: dict[str, Any] = {}
        super().__init__()
        self.figure = figure
        self.add_class("sl-plot-box")
        self.document = Document()
        self.document.add_root(figure)
        self._events: list[Any] = []
        self._numbers = itertools.count()
        self._taps: list[Callable[[float, float], None]] = []
        self.document.on_change(self._changed)
        self.on_msg(self._answer)

    def get_state(self, key: Any = None, drop_defaults: bool = False) -> dict[str, Any]:
        """A page that is opened or reloaded asks for the whole state."""
        state: dict[str, Any] = super().get_state(key, drop_defaults)
        return state | self._sent if key is None else state

    def start_sending(self) -> None:
        """Until a plot is displayed, its changes cost nothing."""
        with _LOCK:
            if not self._sent:
                self._send_scene()

    def svg(self, screen: OnScreen | None = None) -> str:
        """The text of an SVG file of the figure."""
        raise NotImplementedError

    def _answer(self, _: object, message: dict[str, Any], __: object) -> None:
        with _LOCK:
            if message["kind"] == "figure":
                self.start_sending()
            elif message["kind"] == "save":
                picture = self.svg(OnScreen(message["x"], message["y"], message["columns"]))
                self.send({"to": message["to"], "format": message["format"], "svg": picture})
            else:
                for callback in self._taps:
                    callback(float(message["x"]), float(message["y"]))

    def _changed(self, event: Any) -> None:
        if self._sent and isinstance(event, DocumentPatchedEvent):
            with one_redraw():
                self._events.append(event)
                _batches[-1].add(self)

    def flush(self) -> None:
        events = self._events
        self._events = []
        known = self.document.models.synced_references
        if len(known) < len(self.document.models):
            self._send_scene()  # It has a new part, such as another series.
            return
        latest = {f"{event.model.id}.{event.attr}": event for event in events}
        serializer = Serializer(references=known, deferred=False)
        state: dict[str, Any] = {
            key: serialize_json(serializer.encode(event)) for key, event in latest.items()
        }
        state["changes"] = self._sent["changes"] | {key: next(self._numbers) for key in latest}
        self._sent = self._sent | state
        self._update(state)

    def _send_scene(self) -> None:
        # Without validation, Bokeh would take a palette for one colour.
        with validate(True):
            whole = serialize_json(self.document.to_json(deferred=False))
        scene = {
            "plot": self.model_id,
            "library": _library().model_id,
            "number": next(self._numbers),
            "json": whole,
        }
        self._sent = {"scene": scene, "changes": {}}
        self._update(self._sent)

    def _update(self, state: dict[str, Any]) -> None:
        """As a trait does. A trait for each key would make a new class for each."""
        self._send({"method": "update", "state": state, "buffer_paths": []})
