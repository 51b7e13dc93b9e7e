"""Charts and drawings. Make each series once, then `set` its SI values as often as you like."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from bokeh import models
from bokeh.plotting import figure
from bokeh.transform import linear_cmap
from numpy.typing import ArrayLike

from seismolab.core.arrays import Array
from seismolab.core.tables import symbols
from seismolab.core.units import NUMBER, Quantity, UnitSystem
from seismolab.views.kit.colours import BLUE, GREY, INK, PALE
from seismolab.views.kit.figure_svg import GRID, figure_svg
from seismolab.views.kit.plot import OnScreen, Plot
from seismolab.views.kit.svg import MARKS, Key, Legend, legend_html

Dash = Literal["solid", "dashed", "dotted"]
_LOG_TICKS = [digit * 10.0**power for power in range(-5, 7) for digit in (1, 2, 5)]
_HINT = re.compile(r" \((click|drag) [^)]*\)")
ANIMATED = "animated"
"""The name of a source whose data a player changes in the browser."""


@dataclass
class Units:
    """The unit system that a page's parts share."""

    system: UnitSystem = "si"


@dataclass
class Axis:
    """`low` and `high` (SI) fix an end of the axis; otherwise it follows the data."""

    label: str = ""
    quantity: Quantity = NUMBER
    low: float | None = None
    high: float | None = None
    log: bool = False
    whole_numbers: bool = False

    def caption(self, system: UnitSystem) -> str:
        unit = self.quantity.unit(system)
        return f"{self.label} ({unit})" if unit and self.label else self.label

    def ends(self, others: Sequence["Axis"]) -> tuple[float | None, float | None]:
        """Its fixed ends, moved out to those of the others."""
        lows = [one.low for one in (self, *others) if one.low is not None]
        highs = [one.high for one in (self, *others) if one.high is not None]
        return None if self.low is None else min(lows), None if self.high is None else max(highs)


@dataclass(frozen=True)
class Behind:
    """The legend's entry for another result that is drawn behind a chart's own, and its axes."""

    key: Key
    label: str
    x: Axis
    y: Axis


def thinned(x: Array, y: Array, most: int = 1600) -> tuple[Array, Array]:
    """Fewer points of a long trace, keeping every peak that a screen could show."""
    if y.size <= most:
        return x, y
    width = -(-2 * y.size // most)
    blocks = np.pad(y, (0, -y.size % width), mode="edge").reshape(-1, width)
    starts = width * np.arange(len(blocks))
    keep = np.unique([*(starts + blocks.argmin(1)), *(starts + blocks.argmax(1)), 0, y.size - 1])
    return x[keep], y[keep]


def _same(new: Any, old: Any) -> bool:
    """For columns of numbers, of text, or of polygons' corners."""
    if len(new) != len(old):
        return False
    if isinstance(new, list):
        return all(map(np.array_equal, new, old))
    return np.array_equal(new, old, equal_nan=True)


class Series:
    """Columns whose names start with x or y are on that axis; `text` and `tip` are plain text."""

    def __init__(self, chart: "Chart", label: str, key: Key | None, columns: Sequence[str]) -> None:
        self.chart = chart
        self.label = label
        self.key = key
        self.columns = columns
        self.source = models.ColumnDataSource({name: [] for name in columns})
        self.empty = True
        self.renderer: Any = None
        self.whole_line: dict[str, Any] | None = None
        """The columns of a line that a player draws point by point."""

    @property
    def still(self) -> Mapping[str, Any] | None:
        """Its columns in a picture that does not move; None if it has no place there."""
        if self.empty:
            return None
        return self.whole_line if self.source.name == ANIMATED else self.source.data

    def converted(self, name: str, values: Any) -> Any:
        axis = {"x": self.chart.x, "y": self.chart.y}.get(name[0])
        size = axis.quantity.size(self.chart.units.system) if axis else 1.0
        if name in ("text", "tip"):
            return [str(value) for value in values]
        if name in ("xs", "ys"):
            return [np.asarray(part, dtype=np.float32) / size for part in values]
        array = np.atleast_1d(np.asarray(values, dtype=np.float32)) / size
        return np.where(np.isfinite(array), array, np.float32("nan"))

    def set(self, *values: ArrayLike | Sequence[Any], label: str | None = None) -> None:
        """The columns, in the order that the chart's method names. With none, it is cleared."""
        given: Sequence[Any] = values or [[]] * len(self.columns)
        data = {name: self.converted(name, v) for name, v in zip(self.columns, given, strict=True)}
        if not all(_same(data[name], self.source.data[name]) for name in self.columns):
            self.source.data = data  # which Bokeh would send and paint even if it were the same
        self.empty = not len(data[self.columns[0]])
        self.label = self.label if label is None else label
        self.chart.refresh()


class Chart(Plot):
    """Titles and labels are plain text, with subscripts as in C_by; see `tables.verbatim`."""

    def __init__(self, units: Units, title: str, x: Axis, y: Axis, height: int = 280) -> None:
        plot = figure(
            height=height,
            sizing_mode="stretch_width",
            tools=[models.BoxZoomTool()],
            x_axis_type="log" if x.log else "linear",
            y_axis_type="log" if y.log else "linear",
            toolbar_location=None,
            min_border_left=44,
            min_border_right=12,
            outline_line_color=PALE,
        )
        plot.grid.grid_line_color = GRID
        plot.xaxis.major_label_policy = models.NoOverlap(min_distance=4)
        for axis, side, span in (
            (x, plot.xaxis[0], plot.x_range),
            (y, plot.yaxis[0], plot.y_range),
        ):
            side.update(major_label_text_font_size="12px", major_label_text_color=INK)
            side.update(
                axis_line_color=GREY, major_tick_line_color=GREY, minor_tick_line_color=None
            )
            side.formatter = models.CustomJSTickFormatter(code="return `${+tick.toPrecision(6)}`")
            span.range_padding = 0.06
            if axis.log:
                side.ticker = models.FixedTicker(ticks=_LOG_TICKS)
            if axis.whole_numbers:
                side.ticker = models.BasicTicker(min_interval=1, num_minor_ticks=0)
        super().__init__(plot)
        self.units = units
        self.title = title
        self.x = x
        self.y = y
        self._keys: list[Series | tuple[Key, str]] = []
        self.shared_legend: Legend = []
        """Keys that the page shows once for several charts, and that each download needs."""
        self.behind: dict[str, Behind] = {}
        self.refresh()

    def refresh(self) -> None:
        """Show the title, axes and legend as they now stand. Setting a series does this too."""
        system = self.units.system
        captions = {"title": symbols(self.title)}
        for name, axis, span, others in (
            ("x", self.x, self.figure.x_range, [one.x for one in self.behind.values()]),
            ("y", self.y, self.figure.y_range, [one.y for one in self.behind.values()]),
        ):
            size = axis.quantity.size(system)
            captions[name] = symbols(axis.caption(system))
            for end, value in zip(("start", "end"), axis.ends(others), strict=True):
                if value is not None and getattr(span, end) != value / size:
                    setattr(span, end, float(value / size))
        captions["legend"] = legend_html(self.legend)
        self.captions = captions | {"height": self.figure.height}

    @property
    def series(self) -> list[Series]:
        return [key for key in self._keys if isinstance(key, Series)]

    @property
    def legend(self) -> Legend:
        own = [
            (key.key, key.label) if isinstance(key, Series) else key
            for key in self._keys
            if not isinstance(key, Series) or (key.label and not key.empty)
        ]
        return own + [(one.key, one.label) for one in self.behind.values()]

    def svg(self, screen: OnScreen | None = None) -> str:
        labels = self.x.caption(self.units.system), self.y.caption(self.units.system)
        legend = self.legend + self.shared_legend
        moved = {one.source.id: one.still for one in self.series if one.source.name == ANIMATED}
        moved |= screen.columns if screen else {}
        limits = (screen.x, screen.y) if screen else None
        return figure_svg(self.figure, _HINT.sub("", self.title), labels, legend, moved, limits)

    def on_tap(self, callback: Callable[[float, float], None]) -> None:
        """Call with the SI coordinates of each click."""
        x = self.x.quantity
        y = self.y.quantity
        units = self.units
        self.figure.subscribed_events = {"tap"}
        self._taps.append(lambda a, b: callback(a * x.size(units.system), b * y.size(units.system)))

    def key(self, label: str, colour: str, mark: str = "■", alpha: float = 1) -> None:
        """A legend entry with no series of its own, such as one colour of a palette."""
        self._keys.append((Key("mark", colour, mark, alpha), label))

    def _add(self, glyph: str, label: str, key: Key | None, columns: str, **style: Any) -> Series:
        series = Series(self, label, key, columns.split())
        places = {name: name for name in series.columns if name[0] in "xy" or name == "text"}
        series.renderer = getattr(self.figure, glyph)(**places, source=series.source, **style)
        if "tip" in series.columns:
            # Bokeh escapes the text that it puts in place of @tip.
            hover = models.HoverTool(renderers=[series.renderer], tooltips="@tip", visible=False)
            self.figure.add_tools(hover)
        self._keys.append(series)
        return series

    def line(
        self, label: str = "", colour: str = BLUE, dash: Dash = "solid", width: float = 2
    ) -> Series:
        """set(x, y); NaN leaves a gap."""
        style = {"color": colour, "line_dash": dash, "line_width": width, "line_join": "round"}
        return self._add("line", label, Key("line", colour, dash), "x y", **style)

    def lines(
        self,
        label: str = "",
        colour: str | Sequence[str] = PALE,
        dash: Dash = "solid",
        width: float = 1,
    ) -> Series:
        """set(xs, ys), with an array for each line; then `level` with a list of colours."""
        paint, level = _paint(colour)
        key = Key("line", colour, dash) if isinstance(colour, str) else None
        style = {"color": paint, "line_dash": dash, "line_width": width}
        return self._add("multi_line", label, key, f"xs ys {level}", **style)

    def segments(
        self, label: str = "", colour: str | Sequence[str] = INK, width: float = 3
    ) -> Series:
        """set(x0, y0, x1, y1). With a list of colours, also `level`: the index of each one's."""
        paint, level = _paint(colour)
        key = Key("line", colour) if isinstance(colour, str) else None
        style = {"color": paint, "line_width": width, "line_cap": "round"}
        return self._add("segment", label, key, f"x0 y0 x1 y1 {level}", **style)

    def points(
        self,
        label: str = "",
        colour: str | Sequence[str] = BLUE,
        marker: str = "circle",
        size: float = 9,
        *,
        tips: bool = False,
        hollow: bool = False,
    ) -> Series:
        """set(x, y); then `level` with a list of colours; then `tip` with `tips`."""
        paint, level = _paint(colour)
        mark = "○" if hollow else MARKS[marker]
        key = Key("mark", colour, mark) if isinstance(colour, str) else None
        style = {"marker": marker, "size": size, "color": paint, "line_width": 2 if hollow else 1}
        style |= {"fill_color": "white"} if hollow else {}
        columns = f"x y {level} {'tip' if tips else ''}"
        return self._add("scatter", label, key, columns, **style)

    def areas(
        self,
        label: str = "",
        colour: str | Sequence[str] = BLUE,
        alpha: float = 0.2,
        outline: str | None = None,
    ) -> Series:
        """set(xs, ys), with an array for each polygon; then `level` with a list of colours."""
        paint, level = _paint(colour)
        key = Key("area", colour, alpha=alpha) if isinstance(colour, str) else None
        style = {"fill_color": paint, "fill_alpha": alpha, "line_color": outline}
        return self._add("patches", label, key, f"xs ys {level}", **style)

    def area(self, label: str = "", colour: str = BLUE, alpha: float = 0.2) -> Series:
        """set(x, y), one polygon, which can be animated. See `between` for a band."""
        style = {"fill_color": colour, "fill_alpha": alpha, "line_color": None}
        return self._add("patch", label, Key("area", colour, alpha=alpha), "x y", **style)

    def rule(
        self, along: Literal["x", "y"], label: str = "", colour: str = GREY, dash: Dash = "dashed"
    ) -> Series:
        """set(values): lines right across the chart at these values of x, or of y."""
        glyph = "vspan" if along == "x" else "hspan"
        style = {"line_dash": dash, "line_width": 1.5}
        return self._add(glyph, label, Key("line", colour, dash), along, line_color=colour, **style)

    def text(self, colour: str = INK, size: int = 12, **style: Any) -> Series:
        """set(x, y, text), centred unless Bokeh's text properties in `style` say otherwise."""
        style = {"text_align": "center", "text_baseline": "middle"} | style
        return self._add(
            "text", "", None, "x y text", text_color=colour, text_font_size=f"{size}px", **style
        )


def _paint(colour: str | Sequence[str]) -> tuple[Any, str]:
    if isinstance(colour, str):
        return colour, ""
    return linear_cmap("level", list(colour), -0.5, len(colour) - 0.5), "level"


def between(along: ArrayLike, low: ArrayLike, high: ArrayLike) -> tuple[Array, Array]:
    """The outline of a band, as (along, across)."""
    there = np.asarray(along, dtype=float)
    return np.concatenate([there, there[::-1]]), np.concatenate([low, np.asarray(high)[::-1]])


class Drawing(Chart):
    """A structure, to scale, in metres and without axes."""

    def __init__(self, units: Units, title: str, height: int = 300) -> None:
        super().__init__(units, title, Axis(), Axis(), height)
        self.add_class("sl-drawing")
        plot = self.figure
        plot.update(match_aspect=True, outline_line_color=None)
        plot.update(min_border=0, min_border_left=0, min_border_right=0, tools=[])
        plot.axis.visible = plot.grid.visible = False
        self._extent = self._add("scatter", "", None, "x y", alpha=0)
        plot.x_range.renderers = plot.y_range.renderers = [plot.renderers[-1]]

    def fit(self, left: float, right: float, bottom: float, top: float) -> None:
        """Keep this much in view, however the structure moves."""
        self._extent.set([left, right], [bottom, top])
