"""Plots and sliders in a line or two, drawn with the explorers' own parts."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from seismolab.core.errors import InputError, require_choice
from seismolab.core.units import NUMBER
from seismolab.course.plan_sketch import PlanMotion
from seismolab.course.sway_sketch import Motion
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis, Chart, Series, Units
from seismolab.views.kit.controls import Choice, Control, Number
from seismolab.views.kit.plot import one_redraw

Curves = Mapping[str, tuple[ArrayLike, ArrayLike]]


@dataclass(frozen=True, eq=False)
class Sketch:
    """What `plot` was given: each curve is (style, label, x, y)."""

    title: str
    labels: tuple[str, str]
    log: str
    curves: list[tuple[str, str, np.ndarray, np.ndarray]]

    def _ipython_display_(self) -> None:
        from IPython.display import display

        display(experiment(lambda: self))


def plot(
    title: str,
    x_label: str,
    y_label: str,
    lines: Curves | None = None,
    *,
    dashed: Curves | None = None,
    points: Curves | None = None,
    log: str = "",
) -> Any:
    """A chart of `{"label": (x, y)}`, in the units that you give; `log` is "x", "y" or "xy".

    A line whose x or y has several rows is drawn as a bundle of pale lines.
    """
    require_choice("log", log, ["", "x", "y", "xy"])
    curves = []
    for style, group in (("line", lines), ("dashed", dashed), ("points", points)):
        for label, pair in (group or {}).items():
            try:
                x, y = (np.atleast_1d(np.asarray(values, float)) for values in pair)
                # Released copies of lesson 7 number their records from 1 to 10; there are now more.
                if x_label == "Record" and x.tolist() == list(range(1, 11)) and y.size > 10:
                    x = np.arange(1.0, y.size + 1)
                x, y = np.broadcast_arrays(x, y)
            except (TypeError, ValueError):
                raise InputError(f"{label!r}: give (x, y), two lists of equal length.") from None
            curves.append(("bundle" if x.ndim > 1 and style == "line" else style, label, x, y))
    if not curves:
        raise InputError('Give something to plot, as in {"label": (x, y)}.')
    return Sketch(title, (x_label, y_label), log, curves)


class _Canvas:
    """A chart that shows one sketch after another."""

    def __init__(self, sketch: Sketch, height: int) -> None:
        def axis(at: int) -> Axis:
            whole = all(np.all((x, y)[at] == np.round((x, y)[at])) for *_, x, y in sketch.curves)
            log = "xy"[at] in sketch.log
            return Axis(log=log, whole_numbers=whole and not log)

        self.chart = Chart(Units(), "", axis(0), axis(1), height)
        self._origin = self.chart.points(size=0)
        self._series: dict[tuple[str, int], Series] = {}

    def _new(self, style: str, place: int) -> Series:
        colour = colours.SERIES[place % len(colours.SERIES)]
        if style == "bundle":
            return self.chart.lines()
        if style == "dashed":
            return self.chart.line("", colours.INK, "dotted" if place % 2 else "dashed")
        if style == "points":
            return self.chart.points("", colour, ("circle", "square", "triangle")[place % 3])
        return self.chart.line("", colour)

    def draw(self, sketch: Sketch) -> None:
        chart = self.chart
        unused = dict(self._series)
        styles: list[str] = []
        chart.title = sketch.title
        chart.x.label, chart.y.label = sketch.labels
        for style, label, x, y in sketch.curves:
            slot = style, styles.count(style)
            styles.append(style)
            if unused.pop(slot, None) is None:
                self._series[slot] = self._new(*slot)
            columns = (x, y) if style == "bundle" else (x.ravel(), y.ravel())
            self._series[slot].set(*columns, label=label)
        for series in unused.values():
            series.set()
        # An unseen point keeps zero in view, so that small differences look small.
        _, _, x, y = next((one for one in sketch.curves if one[2].size), sketch.curves[0])
        self._origin.set(x.ravel()[:1] * chart.x.log, y.ravel()[:1] * chart.y.log)


def _control(spec: Sequence[Any], changed: Callable[[Any], None]) -> Control:
    if len(spec) == 2:
        return Choice(spec[0], {option: str(option) for option in spec[1]}, changed)
    label, low, high, step = spec
    whole = all(isinstance(end, int) for end in (low, high, step))

    def entered(entry: Any) -> None:
        value = entry if whole else NUMBER.parse(entry)
        if not low <= value <= high:
            raise InputError(f"Give a value from {low:g} to {high:g}.")
        changed(value)

    return Number(label, NUMBER, Units(), entered, span=(low, high, step), whole=whole)


def experiment(function: Callable[..., Any], /, **controls: Sequence[Any]) -> Any:
    """Show the sentence, plots and motion that `function` returns, and follow its controls.

    Each keyword is an argument of `function`: `(label, low, high, step)` makes a slider and
    `(label, choices)` a list. They start at the function's own defaults.
    """
    arguments = inspect.signature(function).parameters
    values = {}
    for name, spec in controls.items():
        require_choice("control", name, arguments)
        first = spec[1][0] if len(spec) == 2 else spec[1]
        default = arguments[name].default
        values[name] = first if default is inspect.Parameter.empty else default
    banner = page_layout.Banner()
    above = page_layout.stack()
    row = page_layout.row()
    canvases: list[_Canvas] = []
    stages: list[Any] = []

    def draw(**change: Any) -> None:
        shown = function(**(values | change))
        shown = shown if isinstance(shown, tuple | list) else [shown]
        values.update(change)
        sketches = [one for one in shown if isinstance(one, Sketch)]
        motions = [one for one in shown if isinstance(one, Motion | PlanMotion)]
        with one_redraw():
            stages.extend(one.stage() for one in motions[len(stages) :])
            for stage, motion in zip(stages, motions, strict=False):
                stage.draw(motion)
            canvases.extend(_Canvas(sketch, 260) for sketch in sketches[len(canvases) :])
            for canvas, sketch in zip(canvases, sketches, strict=False):
                canvas.draw(sketch)
        row.children = [canvas.chart for canvas in canvases[: len(sketches)]]
        above.children = [stage.widget for stage in stages[: len(motions)]]
        if sentence := " ".join(one for one in shown if isinstance(one, str)):
            banner.state("", sentence)
        for name, widget in widgets.items():
            widget.show(values[name])

    def follow(name: str) -> Callable[[Any], None]:
        def changed(value: Any) -> None:
            try:
                draw(**{name: value})
            except Exception as error:
                # A callback's traceback would go only to JupyterLab's hidden log.
                raise InputError(str(error) or type(error).__name__) from error

        return changed

    widgets = {name: _control(spec, follow(name)) for name, spec in controls.items()}
    draw()
    return page_layout.stack(page_layout.toolbar(*widgets.values()), banner, above, row).add_class(
        "sl-page"
    )
