"""A frame in elevation, swaying in its weak storey, with the hinges of its mechanism."""

from dataclasses import dataclass

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.tables import verbatim
from seismolab.studies.screening.mechanism import Mechanism
from seismolab.studies.screening.results import Findings
from seismolab.views.kit import colours
from seismolab.views.kit.charts import Drawing, Series, Units
from seismolab.views.kit.plane_drawing import GAP, Points, box, plane_points, plane_series
from seismolab.views.kit.player import Track, moving
from seismolab.views.kit.swaying import HEIGHT

_HINGE_OFFSET = 0.45


@dataclass
class _Outline:
    lines: Array
    levels: Array
    sills: Array  # above each level, where its columns become free
    parts: dict[str, Points]


def _of_members(found: Findings, mechanism: Mechanism) -> _Outline:
    layout = mechanism.layout
    plane = mechanism.layout.plane
    sills = plane.levels
    sills[:-1] += plane.heights - np.min([m.clear_height for m in layout.vertical_members], axis=0)
    parts: dict[str, Points] = plane_points(plane) | {"hinges": [], "rocking": []}
    for hinge in mechanism.hinges:
        at = hinge.x + _HINGE_OFFSET * hinge.dx, hinge.y + 0.7 * _HINGE_OFFSET * hinge.dy
        if hinge.kind == "footing":
            parts["rocking"].append((hinge.x, -0.35))
        else:
            parts["hinges"].append(at)
    storey = found.strengths.weak_storey - 1
    parts["cracks"] = [
        (member.x, plane.levels[storey + 1] - member.clear_height[storey] / 2)
        for member in layout.vertical_members
        if storey in member.storeys
    ]
    return _Outline(plane.lines, plane.levels, sills, parts)


def _of_storeys(found: Findings) -> _Outline:
    """With assumed bays."""
    levels = np.cumsum([0, *(storey.height for storey in found.building.storeys)])
    lines = np.linspace(0.0, 13.5, 4)
    members: Points = []
    for y in levels[1:]:
        members += [(0, y), (lines[-1], y), GAP]
    for x in lines:
        members += [*((x, y) for y in levels), GAP]
    foot, head = levels[found.strengths.weak_storey - 1 : found.strengths.weak_storey + 1]
    hinges = [(x, y) for x in lines for y in (foot + 0.3, head - 0.3)]
    cracks = [(x, (foot + head) / 2) for x in lines]
    return _Outline(lines, levels, levels, {"members": members, "hinges": hinges, "cracks": cracks})


def _outline(found: Findings, frame: int) -> _Outline:
    mechanisms = found.strengths.mechanisms
    shape = _of_members(found, mechanisms[frame]) if mechanisms else _of_storeys(found)
    if found.strengths.failure_type == "flexural":
        shape.parts["cracks"] = []
    if found.strengths.failure_type == "shear":
        shape.parts |= {"hinges": [], "rocking": []}
    return shape


def _profile(found: Findings, shape: _Outline) -> tuple[Array, Array]:
    """Heights, and the sway at each over the roof's: a sketch of how the building gives way."""
    levels = shape.levels
    drifts = np.diff(found.demand.participation, prepend=0)
    drifts[found.strengths.weak_storey - 1] += 0.8 * drifts.sum()
    walls = [(one, wall) for one in found.strengths.mechanisms for _, wall in one.layout.walls]
    whole = [(one, wall) for one, wall in walls if wall.area.all()]
    if whole and found.strengths.failure_type != "shear":
        # A wall stays straight between its hinges, and the floors follow it.
        mechanism, wall = whole[0]
        low, high, *_ = *(h.y for h in mechanism.hinges if h.x == wall.x), levels[-1]
        drifts = np.diff(np.clip(levels, low, high))
    sway = np.cumsum([0, *drifts]) / drifts.sum()
    return np.column_stack([levels, shape.sills]).ravel(), np.repeat(sway, 2)


class Elevation(Drawing):
    def __init__(self, units: Units, height: int = HEIGHT) -> None:
        super().__init__(units, "", height)
        self._ground = self.area(colour=colours.GREY, alpha=0.3)
        self._weak = self.area("Lowest strength C", colours.ORANGE, 0.22)
        self._frame = plane_series(self)
        self._parts = self._frame | {
            "hinges": self.points("Yields", colours.RED, size=11),
            "rocking": self.points("Footing rocks", colours.BLUE, "triangle", 13),
            "cracks": self.points("Cracks in shear", colours.RED, "x", 19),
        }
        self.figure.renderers[-1].glyph.line_width = 3
        self._labels = self.text(size=14, text_align="left")
        self._drawn: object = None

    def _swayed(
        self, found: Findings, frame: int, sway: Array
    ) -> list[tuple[Series, Array, Array]]:
        """Each part's x for each of the roof's displacements, and its y."""
        shape = _outline(found, frame)
        weak = found.strengths.weak_storey
        profile = _profile(found, shape)
        width = shape.lines[-1]
        height = shape.levels[-1]
        roof = 0.07 * max(height, 8) * sway[:, None]
        self.fit(-1.6, width + 1.6, -0.9, height + 0.3)
        self._ground.set([-1.5, width + 1.5, width + 1.5, -1.5], [0, 0, -0.7, -0.7])
        band = box(0, width, [shape.levels[weak - 1], shape.sills[weak - 1], shape.levels[weak]])
        drawn = [(self._weak, band), *((s, shape.parts.get(n, [])) for n, s in self._parts.items())]
        placed = []
        for series, points in drawn:
            x, y = np.array(points, dtype=float).reshape(-1, 2).T
            placed.append((series, x + roof * np.interp(y, *profile), y))
        return placed

    def show(self, found: Findings, frame: int) -> None:
        building = found.building
        # The period does not change the drawing, and its slider is quicker without a repaint.
        inputs = building.model_copy(update={"period": None}), frame
        if inputs == self._drawn:
            return
        self._drawn = inputs
        self.title = verbatim(
            building.name if building.frames else f"{building.name} (bays assumed)"
        )
        for series, x, y in self._swayed(found, frame, np.array([found.strengths.direction])):
            series.set(x[0], y)
        shape = _outline(found, frame)
        strengths = found.strengths
        width = shape.lines[-1]
        middles = (shape.levels[1:] + shape.levels[:-1]) / 2
        least = np.minimum(strengths.c_by, strengths.c_sc) / strengths.demand_ratio
        self._labels.set(0 * middles + width + 1.4, middles, [f"C = {c:.2f}" for c in least])
        self.fit(-1.6, 1.22 * width + 1.8, -0.9, shape.levels[-1] + 0.3)

    def tracks(self, found: Findings, frame: int, sway: Array) -> list[Track]:
        """The bare frame in motion; `sway` runs from -1 to 1."""
        bare = (self._weak, *self._frame.values())
        return [moving(s, x, y) for s, x, y in self._swayed(found, frame, sway) if s in bare]
