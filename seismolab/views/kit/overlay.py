"""Another result's series, in grey behind those of a chart."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from bokeh import models
from bokeh.colors import RGB

from seismolab.views.kit.charts import Axis, Behind, Chart, Drawing, Series
from seismolab.views.kit.svg import Key

KEPT = "A"
KEPT_GREY = "#ADADAD"
_TINT = 0.15
"""Where a chart has several colours, a grey keeps this share of the one that it stands for."""
_MOST_ZONES = 20
_AREAS = (models.Patch, models.Patches)


def mixed(colour: str, other: str, share: float) -> str:
    """With this share of the other colour."""
    first = RGB.from_hex_string(colour)
    second = RGB.from_hex_string(other)
    channels = zip((first.r, first.g, first.b), (second.r, second.g, second.b), strict=True)
    return RGB(*(round(a + share * (b - a)) for a, b in channels)).to_hex()


def _same_axis(one: Axis, other: Axis) -> bool:
    return one.label == other.label and one.quantity is other.quantity and one.log == other.log


def comparable(chart: Chart, other: Chart) -> bool:
    """Whether their axes mean the same. Two structures in one drawing could not be read."""
    if isinstance(chart, Drawing) or isinstance(other, Drawing):
        return False
    names = [one.figure.xaxis[0].major_label_overrides for one in (chart, other)]
    same_names = all(names[1].get(place, name) == name for place, name in names[0].items())
    if not same_names or len(names[1]) > len(names[0]):
        return False
    return _same_axis(chart.x, other.x) and _same_axis(chart.y, other.y)


def paired(charts: Sequence[Chart], others: Sequence[Chart]) -> dict[Chart, Chart]:
    """For each chart that has one, a comparable other: that of the same title, or else the next."""
    pairs: dict[Chart, Chart] = {}

    def pair(suits: Callable[[Chart, Chart], bool]) -> None:
        for chart in charts:
            for other in others:
                free = chart not in pairs and other not in pairs.values()
                if free and suits(chart, other):
                    pairs[chart] = other

    pair(lambda chart, other: chart.title == other.title and comparable(chart, other))
    pair(comparable)
    return pairs


def _is_copied(series: Series) -> bool:
    """Labels, the moving parts of an animation and the cells of a map are not."""
    columns = series.still
    if columns is None or "text" in columns:
        return False
    return not ("level" in columns and len(columns.get("xs", ())) > _MOST_ZONES)


def _in_grey(glyph: Any, grey: str) -> Any:
    """An area keeps only its outline, so that it hides nothing."""
    stated = glyph.properties_with_values(include_defaults=False)
    style = {name: getattr(glyph, name) for name in stated if not name.startswith("hatch")}
    style["line_color"] = grey
    if isinstance(glyph, _AREAS):
        style.update(fill_color=None, line_alpha=1, line_width=1)
    elif isinstance(glyph, models.MultiLine):
        style["line_alpha"] = 0.5
    elif isinstance(glyph, models.Scatter) and glyph.fill_color != "white":
        style["fill_color"] = grey
    return type(glyph)(**style)


def _colour(series: Series) -> str | None:
    return series.key.colour if series.key else None


class Overlay:
    """`name` is the other result's, for the legend."""

    def __init__(self, chart: Chart, other: Chart, name: str, grey: str = KEPT_GREY) -> None:
        self.chart = chart
        self.other = other
        self._name = name
        self._grey = grey
        self._copies: dict[Series, Any] = {}
        self._copied_from: list[Any] = []
        self.update()

    def update(self) -> None:
        """Follows both charts. It copies nothing while the other's data and the units stay."""
        sources = [self.chart.units.system, *(series.still for series in self.other.series)]
        if list(map(id, sources)) != list(map(id, self._copied_from)):
            self._copied_from = sources
            self._copy()
        label = self._name
        if self.other.title != self.chart.title:
            label = f"{self._name}: {self.other.title}"
        behind = Behind(Key("line", self._grey), label, self.other.x, self.other.y)
        if self._copies:
            self.chart.behind[self._name] = behind
        else:
            self.chart.behind.pop(self._name, None)
        self.chart.refresh()

    def remove(self) -> None:
        for series in list(self._copies):
            self._remove(series)
        self.chart.behind.pop(self._name, None)
        self.chart.refresh()

    def _copy(self) -> None:
        for series in self.other.series:
            if _is_copied(series):
                if series not in self._copies:
                    self._add(series)
                self._copies[series].data_source.data = self._columns(series)
            elif series in self._copies:
                self._remove(series)

    def _columns(self, series: Series) -> dict[str, Any]:
        """Its coordinates, in this chart's units."""
        columns = {}
        for name, values in (series.still or {}).items():
            if axis := {"x": self.other.x, "y": self.other.y}.get(name[0]):
                size = axis.quantity.size
                factor = np.float32(size(self.other.units.system) / size(self.chart.units.system))
                ragged = isinstance(values, list)
                columns[name] = [part * factor for part in values] if ragged else values * factor
        return columns

    def _add(self, series: Series) -> None:
        grey = self._grey
        colours = {_colour(one) for one in self.other.series if _is_copied(one)}
        if len(colours) > 1 and (colour := _colour(series)):
            grey = mixed(grey, colour, _TINT)
        glyph = _in_grey(series.renderer.glyph, grey)
        source = models.ColumnDataSource(self._columns(series))
        copy = models.GlyphRenderer(glyph=glyph, data_source=source, name=self._name)
        self._copies[series] = copy

        # It goes over the chart's shaded areas, and under its lines and points.
        figure = self.chart.figure
        drawn = list(figure.renderers)
        own = (one.renderer for one in self.chart.series)
        above = next((one for one in own if not isinstance(one.glyph, _AREAS)), None)
        drawn.insert(drawn.index(above) if above else len(drawn), copy)
        figure.renderers = drawn
        if series.renderer in (self.other.figure.x_range.renderers or ()):
            figure.x_range.renderers = [*figure.x_range.renderers, copy]

    def _remove(self, series: Series) -> None:
        copy = self._copies.pop(series)
        for holder in (self.chart.figure, self.chart.figure.x_range):
            if copy in (holder.renderers or ()):
                holder.renderers = [one for one in holder.renderers if one is not copy]
