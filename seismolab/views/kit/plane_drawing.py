"""A plane frame of an existing building in elevation: its members, walls, infill and retrofits."""

import numpy as np

from seismolab.structures.existing.planes import PlaneFrame
from seismolab.views.kit import colours
from seismolab.views.kit.charts import Drawing, Series

GAP = (np.nan, np.nan)
Points = list[tuple[float, float]]
_MASONRY = "#B5835A"


def box(left: float, right: float, heights: list[float]) -> Points:
    return [*((left, y) for y in heights), *((right, y) for y in heights[::-1]), GAP]


def plane_series(drawing: Drawing) -> dict[str, Series]:
    """One for each of the parts that `plane_points` gives."""
    return {
        "infill": drawing.area("Infill", _MASONRY, 0.4),
        "openings": drawing.area(colour="white", alpha=1),
        "walls": drawing.area("Wall", colours.GREY, 0.5),
        "jackets": drawing.line("Jacket", colours.GREEN, width=10),
        "straps": drawing.line("Straps", colours.GREEN, "dotted", 10),
        "braces": drawing.line("Brace", colours.GREEN, width=3),
        "members": drawing.line(colour=colours.INK, width=3),
    }


def plane_points(plane: PlaneFrame) -> dict[str, Points]:
    x = plane.lines.tolist()
    y = plane.levels.tolist()
    names = "infill", "openings", "walls", "jackets", "straps", "braces", "members"
    points: dict[str, Points] = {name: [] for name in names}
    for storey, line in plane.columns:
        sill = y[storey + 1] - plane.clear_height(storey, line)
        column = [(x[line], y[storey]), (x[line], sill), (x[line], y[storey + 1]), GAP]
        points["members"] += column
        if (storey, line) in plane.jackets:
            points["jackets"] += column
        if (storey, line) in plane.straps:
            points["straps"] += column
    for storey in range(plane.heights.size):
        sill = y[storey + 1] - plane.stated_clear_height(storey)
        for left, right in plane.spans(storey):
            points["members"] += [(x[left], y[storey + 1]), (x[right], y[storey + 1]), GAP]
            if plane.stated_clear_height(storey) < plane.heights[storey]:
                points["walls"] += box(x[left], x[right], [y[storey], sill])
    for storey, bay in plane.walls:
        points["walls"] += box(x[bay], x[bay + 1], y[storey : storey + 2])
    for (storey, bay), panel in plane.infills.items():
        top = y[storey] + panel.height if panel.height else y[storey + 1]
        points["infill"] += box(x[bay], x[bay + 1], [y[storey], top])
        if panel.opening_width and panel.opening_height:
            across = (x[bay] + x[bay + 1]) / 2
            up = (y[storey] + top) / 2
            half_width = panel.opening_width / 2
            half_height = panel.opening_height / 2
            heights = [up - half_height, up + half_height]
            points["openings"] += box(across - half_width, across + half_width, heights)
    for storey, bay in plane.braces:
        for foot, head in (bay, bay + 1), (bay + 1, bay):
            points["braces"] += [(x[foot], y[storey]), (x[head], y[storey + 1]), GAP]
    return points
