"""The chart of C_by against C_sc, with its zones and a building's point."""

import math

import numpy as np

from seismolab.studies.screening.results import Findings
from seismolab.studies.screening.zones import GROUPS, ZONES, Ray, ray
from seismolab.views.kit import colours
from seismolab.views.kit.charts import Axis, Chart, Units

GROUP_COLOURS = (colours.GREEN, colours.SKY, colours.YELLOW, colours.RED)
GROUP_LABELS = ("Group I", "II", "III", "IV")

Point = tuple[float, float]


def _outline(rays: list[Ray], zone: str, reach: float) -> list[Point]:
    """A zone's part of the wedge that the rays sweep, out to the chart's edge."""
    ends = []
    for one in rays:
        edge = reach / max(one.point(1.0)) if len(rays) == 1 else reach
        ends.append([one.point(min(end, edge)) for end in one.spans()[zone]])
    if len(rays) > 1:
        return [low for low, _ in ends] + [high for _, high in ends[::-1]]
    low, high = ends[0]
    flexural = rays[0].ratio <= 1
    return [low, high, *((reach, y) if flexural else (x, reach) for x, y in (high, low))]


class TypeChart(Chart):
    """The chart's axes, cut into the three failure types."""

    def __init__(self, units: Units, title: str, height: int) -> None:
        x = Axis("Shear cracking strength C_sc", low=0)
        super().__init__(units, title, x, Axis("Flexural strength C_by", low=0), height)
        self._zones = self.areas(colour=GROUP_COLOURS, alpha=0.42, outline="white")
        self._borders = self.lines(colour=colours.GREY, dash="dashed", width=1.5)
        self._types = self.text("#45505C", 11, text_font_style="italic")
        self._slope = 0.0

    def reach(self, largest: float, slope: float) -> float:
        """Set both axes to hold this value, and give their length. `slope` is C_su / C_sc."""
        reach = math.ceil(2 * largest) / 2
        if (reach, slope) == (self.x.high, self._slope):
            return reach
        self.x.high = self.y.high = reach
        self._slope = slope
        self._borders.set([[0, reach], [0, reach / slope]], [[0, reach]] * 2)
        x, y = reach * np.array([[0.62, (1 + 1 / slope) / 2 - 0.06, 0.08], [0.04, 0.965, 0.965]])
        self._types.set(x, y, ["flexural", "shear-flexural", "shear"])
        return reach


class ZoneChart(TypeChart):
    def __init__(self, units: Units, title: str, height: int) -> None:
        super().__init__(units, title, height)
        for label, colour in zip(GROUP_LABELS, GROUP_COLOURS, strict=True):
            self.key(label, colour, alpha=0.6)
        serif = {"value": "Georgia, serif"}  # so that zone I is seen to be a letter
        self._letters = self.text(size=13, text_font_style="bold", text_font=serif)
        self._path = self.line(colour=colours.INK, dash="dotted", width=1.5)
        self._entered = self.points("As entered", colours.INK, hollow=True)
        self._point = self.points("This building", colours.INK, size=13, tips=True)

    def show(self, found: Findings) -> None:
        demand = found.demand
        chosen = found.building.assumptions
        c_sc = found.strengths.base_c_sc
        c_by = found.strengths.base_c_by
        slope = chosen.ultimate_shear_ratio
        reach = self.reach(max(1.3 * demand.elastic(1), 1.08 * c_sc, 1.08 * c_by), slope)
        # The boundary in the shear-flexural wedge is curved, so it needs three rays.
        ratios = 1.0, 1.0001, round(1 + (slope - 1) / 3, 6), slope - 0.0001, slope
        flexural, *between, shear = (ray(demand, ratio) for ratio in ratios)
        if found.strengths.failure_type == "shear-flexural":
            between = sorted([*between, found.ray], key=lambda one: one.ratio)
        outlines = []
        groups = []
        letters = []
        for rays in ([flexural], between, [shear]):
            for zone in rays[0].spans():
                if any(low < high for low, high in (one.spans()[zone] for one in rays)):
                    outlines.append(np.array(_outline(rays, zone, reach)))
                    groups.append(GROUPS.index(ZONES[zone][0]))
                    letters += self._letter(rays[len(rays) // 2], zone, reach)
        self._zones.set([o[:, 0] for o in outlines], [o[:, 1] for o in outlines], groups)
        self._letters.set(*zip(*letters, strict=True))
        x = c_sc / chosen.shear_factor, c_sc
        y = c_by / chosen.flexural_factor, c_by
        moved = (chosen.shear_factor, chosen.flexural_factor) != (1, 1)
        self._path.set(*((x, y) if moved else ()))
        self._entered.set(*((x[:1], y[:1]) if moved else ()))
        self._point.set(x[1:], y[1:], [f"C_sc = {x[1]:.2f}, C_by = {y[1]:.2f}: zone {found.zone}"])

    def _letter(self, one: Ray, zone: str, reach: float) -> list[tuple[float, float, str]]:
        """Where a zone's letter goes, if enough of the zone shows."""
        low, high = one.spans()[zone]
        high = min(high, 0.94 * reach / (1 if one.ratio >= self._slope else max(one.point(1.0))))
        if high - low < 0.004 * reach:
            return []
        middle = (low + high) / 2
        if one.ratio <= 1:
            return [((0.9 if zone in "FG" else 0.96) * reach, middle, zone)]
        if one.ratio < self._slope:
            if zone == "B":  # the centre of its triangle, clear of the failure type's name
                corner = one.point(low)[0]
                return [((2 * corner + reach) / 3, (corner + 2 * reach) / 3, zone)]
            return [(*one.point(middle), zone)]
        high = min(high, 0.8 * reach / self._slope)
        return [((low + high) / 2, 0.87 * reach, zone)] if high > low else []
