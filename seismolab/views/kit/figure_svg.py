"""A chart's Bokeh figure as SVG, with its title, axes and legend. It needs no browser."""

import math
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from bokeh import models
from numpy.typing import ArrayLike

from seismolab.core.arrays import Array
from seismolab.views.kit import svg
from seismolab.views.kit.colours import GREY, INK, PALE

WIDTH = 560
GRID = "#E9EDF1"
_LEAST_HEIGHT = 260
_MARGIN = 14
_LINE = 18
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
# How far the middle of a text lies below its point, as a share of the font's size.
_BASELINES = {"top": 0.5, "middle": 0.0, "bottom": -0.5}

Columns = Mapping[str, Any]
Limits = tuple[float, float]


@dataclass(frozen=True)
class _Scale:
    """Takes the values from `low` to `high` to the pixels from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float
    log: bool = False

    def __call__(self, values: ArrayLike) -> Array:
        numbers = np.array([self.low, self.high, *np.ravel(values)], dtype=float)
        with np.errstate(divide="ignore", invalid="ignore"):
            if self.log:
                numbers = np.log10(numbers)
            share = (numbers[2:] - numbers[0]) / (numbers[1] - numbers[0])
        return self.start + share * (self.end - self.start)


def _values_along(name: str, data: Sequence[Columns]) -> Array:
    """Every finite value in the columns of the axis "x" or "y"."""
    parts = [np.empty(0)]
    for columns in data:
        for column, values in columns.items():
            if column == f"{name}s":
                parts += list(values)
            elif column.startswith(name):
                parts.append(values)
    numbers = np.concatenate([np.asarray(part, dtype=float) for part in parts])
    return numbers[np.isfinite(numbers)]


def _limits(span: Any, values: Array, log: bool) -> Limits:
    """The ends that are fixed, or else those of the data with the range's padding."""
    if log:
        values = np.log10(values[values > 0])
    low, high = (values.min(), values.max()) if values.size else (0.0, 1.0)
    padding = span.range_padding * (high - low) / 2 if high > low else 1.0
    low -= padding
    high += padding
    if log:
        low = 10**low
        high = 10**high
    low = low if math.isnan(span.start) else span.start
    high = high if math.isnan(span.end) else span.end
    return float(low), float(high if high > low else low + 1)


def _ticks(axis: Any, limits: Limits) -> dict[float, str]:
    """The label at each tick."""
    low, high = limits
    if isinstance(axis.ticker, models.FixedTicker):
        places = list(axis.ticker.ticks)
    else:
        rough = max((high - low) / 7, axis.ticker.min_interval)
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(digit * power for digit in (1, 2, 5, 10) if digit * power >= rough)
        places = [n * step for n in range(math.floor(low / step), math.ceil(high / step) + 1)]
    slack = 1e-6 * (high - low)
    return {
        place: axis.major_label_overrides.get(place, f"{place:.8g}".replace("-", "−"))
        for place in places
        if low - slack <= place <= high + slack
    }


def _colour(paint: Any, columns: Columns, row: int) -> str:
    """`paint` is a colour, none, or a palette from which the column `level` chooses."""
    if paint is None or isinstance(paint, str):
        return paint or "none"
    palette = paint.transform.palette
    level = np.nan_to_num(np.asarray(columns["level"][row], dtype=float))
    return str(palette[int(np.clip(np.round(level), 0, len(palette) - 1))])


def _style(glyph: Any, columns: Columns, row: int) -> dict[str, Any]:
    dashes = svg.DASHES[glyph.line_dash] if isinstance(glyph.line_dash, str) else glyph.line_dash
    return {
        "fill": _colour(getattr(glyph, "fill_color", None), columns, row),
        "fill_opacity": getattr(glyph, "fill_alpha", None),
        "stroke": _colour(glyph.line_color, columns, row),
        "stroke_opacity": None if glyph.line_alpha == 1 else glyph.line_alpha,
        "stroke_width": glyph.line_width,
        "stroke_dasharray": " ".join(map(str, dashes)) or None,
        "stroke_linecap": "round" if glyph.line_cap == "round" else None,
    }


def _path(xs: Array, ys: Array, closed: bool) -> str:
    """A value that is not finite leaves a gap."""
    steps = []
    pen = "M"
    for x, y in zip(xs, ys, strict=True):
        if math.isfinite(x + y):
            steps.append(f"{pen}{x:.1f} {y:.1f}")
            pen = "L"
        else:
            pen = "M"
    return "".join(steps) + ("Z" if closed and steps else "")


def _outlines(glyph: Any, columns: Columns, x: _Scale, y: _Scale) -> list[tuple[Array, Array]]:
    """The pixels of each of a series' lines or polygons."""
    if isinstance(glyph, models.VSpan):
        return [(np.array([at, at]), np.array([y.start, y.end])) for at in x(columns["x"])]
    if isinstance(glyph, models.HSpan):
        return [(np.array([x.start, x.end]), np.array([at, at])) for at in y(columns["y"])]
    if isinstance(glyph, models.Segment):
        xs = zip(columns["x0"], columns["x1"], strict=True)
        ys = zip(columns["y0"], columns["y1"], strict=True)
        return [(x(across), y(up)) for across, up in zip(xs, ys, strict=True)]
    if "xs" in columns:
        return [(x(across), y(up)) for across, up in zip(columns["xs"], columns["ys"], strict=True)]
    return [(x(columns["x"]), y(columns["y"]))]


def _label(glyph: Any, x: float, y: float, words: str) -> str:
    size = float(glyph.text_font_size.removesuffix("px"))
    font = glyph.text_font
    return svg.element(
        "text",
        svg.escaped(words),
        x=float(x + glyph.x_offset),
        y=float(y + glyph.y_offset + size * (0.35 + _BASELINES[glyph.text_baseline])),
        text_anchor=_ANCHORS[glyph.text_align],
        fill=glyph.text_color,
        font_size=size,
        font_weight="bold" if glyph.text_font_style == "bold" else None,
        font_family=font["value"] if isinstance(font, dict) else None,
    )


def _series(glyph: Any, columns: Columns, x: _Scale, y: _Scale) -> Iterator[str]:
    if not isinstance(glyph, models.Scatter | models.Text):
        closed = isinstance(glyph, models.Patch | models.Patches)
        for row, (xs, ys) in enumerate(_outlines(glyph, columns, x, y)):
            if path := _path(xs, ys, closed):
                yield svg.element("path", d=path, **_style(glyph, columns, row))
        return
    for row, (across, up) in enumerate(zip(x(columns["x"]), y(columns["y"]), strict=True)):
        if not math.isfinite(across + up):
            continue
        if isinstance(glyph, models.Text):
            yield _label(glyph, across, up, columns["text"][row])
        elif glyph.line_alpha > 0:
            tip = columns["tip"][row] if "tip" in columns else ""
            style = _style(glyph, columns, row)
            yield svg.marker(glyph.marker, across, up, glyph.size, tip, **style)


def _axes(
    figure: Any, x: _Scale, y: _Scale, x_ticks: Mapping[float, str], y_ticks: Mapping[float, str]
) -> Iterator[str]:
    """The frame, grid and ticks. A label that would overlap the one before it is left out."""
    free = -math.inf
    for place, label in x_ticks.items():
        at = x(place)[0]
        yield svg.line(at, y.start, at, y.end, GRID)
        yield svg.line(at, y.start, at, y.start + 5, GREY)
        if at - svg.width_of(label) / 2 > free:
            yield svg.text(at, y.start + 14, label, "middle")
            free = at + svg.width_of(label) / 2 + 4
    free = math.inf
    for place, label in y_ticks.items():
        at = y(place)[0]
        yield svg.line(x.start, at, x.end, at, GRID)
        yield svg.line(x.start - 5, at, x.start, at, GREY)
        if at < free:
            yield svg.text(x.start - 8, at, label, "end")
            free = at - 14
    yield _frame(x, y, fill="none", stroke=PALE)
    yield svg.line(x.start, y.start, x.start, y.end, GREY)
    if figure.xaxis[0].visible:
        yield svg.line(x.start, y.start, x.end, y.start, GREY)


def _frame(x: _Scale, y: _Scale, **style: Any) -> str:
    width = x.end - x.start
    height = y.start - y.end
    return svg.element("rect", x=x.start, y=y.end, width=width, height=height, **style)


def _legend(legend: svg.Legend, top: float) -> tuple[list[str], float]:
    """Its rows, centred, and the level below the last of them."""
    rows: list[list[tuple[svg.Key | None, str, float]]] = []
    used = math.inf
    for key, label in legend:
        width = 29 + svg.width_of(label) + 12
        if used + width > WIDTH - _MARGIN:
            rows.append([])
            used = 0.0
        rows[-1].append((key, label, width))
        used += width
    drawn = []
    for row in rows:
        left = max(_MARGIN, (WIDTH - sum(width for _, _, width in row)) / 2)
        for key, label, width in row:
            if key:
                drawn.append(key.svg(left, top + _LINE / 2))
            for words in textwrap.wrap(label, int((WIDTH - 3 * _MARGIN - 29) / svg.width_of("n"))):
                drawn.append(svg.text(left + 29, top + _LINE / 2, words))
                top += _LINE if len(row) == 1 else 0
            left += width
        top += _LINE if len(row) > 1 else 0
    return drawn, top


def _to_one_scale(x: _Scale, y: _Scale) -> tuple[_Scale, _Scale]:
    """Widens one of them about its middle, so that a metre is as long across as up."""
    per_pixel = max((one.high - one.low) / abs(one.end - one.start) for one in (x, y))

    def widened(one: _Scale) -> _Scale:
        middle = (one.low + one.high) / 2
        half = per_pixel * abs(one.end - one.start) / 2
        return _Scale(middle - half, middle + half, one.start, one.end)

    return widened(x), widened(y)


def figure_svg(
    figure: Any,
    title: str,
    labels: tuple[str, str],
    legend: svg.Legend,
    moved: Mapping[str, Columns | None],
    zoom: tuple[Limits, Limits] | None = None,
) -> str:
    """`labels` and `zoom` are for the x and y axes. `moved` has other columns for some sources,
    by their id, or None to leave one out."""
    data = {}
    for renderer in figure.renderers:
        source = renderer.data_source
        if columns := moved.get(source.id, source.data):
            data[renderer] = columns
    x_log = isinstance(figure.x_scale, models.LogScale)
    y_log = isinstance(figure.y_scale, models.LogScale)

    def limits(name: str, span: Any, log: bool) -> Limits:
        followed = [data[one] for one in span.renderers or data if one in data]
        return _limits(span, _values_along(name, followed), log)

    is_drawing = figure.match_aspect
    if zoom and not is_drawing:
        x_limits, y_limits = zoom
    else:
        x_limits = limits("x", figure.x_range, x_log)
        y_limits = limits("y", figure.y_range, y_log)

    drawn = []
    top = _MARGIN
    for words in textwrap.wrap(title, int((WIDTH - 2 * _MARGIN) / svg.width_of("n", 14.5))):
        drawn.append(svg.text(_MARGIN, top + 4, words, size=14, font_weight="bold"))
        top += _LINE
    top += 4
    bottom = top + max(figure.height, _LEAST_HEIGHT)
    y = _Scale(*y_limits, bottom, top, y_log)
    if is_drawing:
        x, y = _to_one_scale(_Scale(*x_limits, 0, WIDTH), y)
        below = bottom + 6
    else:
        x_ticks = _ticks(figure.xaxis[0], x_limits) if figure.xaxis[0].visible else {}
        y_ticks = _ticks(figure.yaxis[0], y_limits)
        left = round(38 + max(map(svg.width_of, y_ticks.values()), default=0))
        x = _Scale(*x_limits, left, WIDTH - 22, x_log)
        drawn += _axes(figure, x, y, x_ticks, y_ticks)
        drawn.append(svg.text((x.start + x.end) / 2, bottom + 33, labels[0], "middle", INK, 13))
        turned = f"translate({_MARGIN} {(top + bottom) / 2:g}) rotate(-90)"
        drawn.append(svg.text(0, 0, labels[1], "middle", INK, 13, transform=turned))
        below = bottom + 46

    # Figures in one page share their ids, so only equal frames have equal ids.
    name = f"frame-{x.start:g}-{top}-{bottom}"
    drawn.append(svg.element("clipPath", _frame(x, y), id=name))
    series = [part for one, columns in data.items() for part in _series(one.glyph, columns, x, y)]
    drawn.append(
        svg.element("g", "\n".join(series), clip_path=f"url(#{name})", stroke_linejoin="round")
    )
    keys, end = _legend(legend, below)
    return svg.file(WIDTH, end + 6, title or labels[1], [*drawn, *keys])
