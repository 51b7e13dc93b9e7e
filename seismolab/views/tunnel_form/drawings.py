"""The wall plan, and a wall line in elevation that sways, rocks and shows its damage."""

import numpy as np
from numpy.typing import ArrayLike

from seismolab.codes.fema356 import STATES
from seismolab.core.arrays import Array
from seismolab.studies.tunnel_form import Building, design
from seismolab.studies.tunnel_form.case import Case
from seismolab.studies.tunnel_form.settings import pier_spans
from seismolab.views.kit import colours
from seismolab.views.kit.charts import Drawing, Units
from seismolab.views.kit.player import Track, deforming
from seismolab.views.kit.swaying import HEIGHT, HINGE_COLOURS

# A wall that has not yielded may have cracked, so it is not called elastic.
_STATES = ("Not yielded", *STATES[1:])
DAMAGE = dict(zip(_STATES, ("#DDE3E9", *HINGE_COLOURS), strict=True))
_EARTH = "#B89B72"
_SURFACE_POINTS = 13


def _box(left: float, right: float, bottom: float, top: float) -> list[tuple[float, float]]:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def _polygons(boxes: ArrayLike) -> tuple[list[Array], list[Array]]:
    corners = np.array(boxes, dtype=float).reshape(-1, 4, 2)
    return list(corners[..., 0]), list(corners[..., 1])


def axes(building: Building) -> list[float]:
    """Where each transverse wall stands, in order."""
    return sorted({side * line.offset + 0.0 for line in building.transverse for side in (-1, 1)})


def line_names(case: Case) -> dict[int, str]:
    """Of the wall lines that are shaken."""
    places = axes(case.facing)
    names = {}
    for index, line in enumerate(case.facing.transverse):
        numbers = sorted({places.index(side * line.offset) + 1 for side in (-1, 1)})
        names[index] = f"{'Axes' if line.offset else 'Axis'} {' and '.join(map(str, numbers))}"
    return names


class PlanDrawing(Drawing):
    def __init__(self, units: Units, height: int = 280) -> None:
        super().__init__(units, "", height)
        self._raft = self.areas("Raft", _EARTH, 0.35)
        self._slab = self.areas(colour="white", alpha=1, outline=colours.GREY)
        self._along = self.areas("Longitudinal walls", colours.GREY, 1)
        self._across = self.areas("Transverse walls", colours.INK, 1)
        self._beams = self.areas("Coupling beams", colours.ORANGE, 1)
        self._labels = self.text(size=13)

    def show(self, case: Case) -> None:
        building = case.building
        length, width = design.raft_sides(building)
        half = 0.75 * building.wall_thickness
        x = building.length / 2
        y = building.width / 2
        self.title = f"Plan, {building.length:g} m by {building.width:g} m"
        self._raft.set(*_polygons([_box(-length / 2, length / 2, -width / 2, width / 2)]))
        self._slab.set(*_polygons([_box(-x, x, -y, y)]))
        doors = []
        for series, lines, turn in (
            (self._along, building.longitudinal, 1),
            (self._across, building.transverse, -1),
        ):
            piers = []
            for line in lines:
                spans = pier_spans(line, building.beam_length)
                for at in {line.offset, -line.offset}:
                    boxes = [_box(start, end, at - half, at + half) for start, end in spans]
                    gaps = [
                        _box(end, end + building.beam_length, at - half, at + half)
                        for _, end in spans[:-1]
                    ]
                    piers += [[corner[::turn] for corner in box] for box in boxes]
                    doors += [[corner[::turn] for corner in box] for box in gaps]
            series.set(*_polygons(piers))
        self._beams.set(*_polygons(doors))
        places = axes(case.facing)
        margin = 0.07 * max(width, 0.6 * length)
        numbers = [str(n + 1) for n in range(len(places))]
        above = width / 2 + margin
        beside = length / 2 + margin
        if case.direction == "transverse":
            xs = [*places, beside + 1.6 * margin]
            ys = [*[above] * len(places), 0]
            self._labels.set(xs, ys, [*numbers, "↕\nshaking"])
        else:
            xs = [*[beside] * len(places), 0]
            ys = [*places, above]
            self._labels.set(xs, ys, [*numbers, "↔ shaking"])
        self.fit(-length / 2, length / 2 + 5 * margin, -width / 2, width / 2 + 1.6 * margin)


def gaps(case: Case, motion: Array, places: Array) -> Array:
    """(instants, places): how far the raft is above the soil (m), from an animation's `motion`."""
    if not case.soil.uplift:
        return np.zeros((len(motion), places.size))
    tilt = motion[:, :1] / (case.storeys * case.building.storey_height)
    rise = motion[:, 1:2] - tilt * places
    settlement = case.raft.uplift_tilt * case.raft.width / 2
    return np.maximum(rise - settlement, 0.0)


class Elevation(Drawing):
    def __init__(self, units: Units, on_soil: bool) -> None:
        super().__init__(units, "", HEIGHT)
        self.figure.x_range.range_padding = self.figure.y_range.range_padding = 0
        self._ground = self.areas(colour=_EARTH if on_soil else colours.GREY, alpha=0.55)
        self._raft = self.areas(colour=colours.INK, alpha=0.85)
        self._parts = self.areas(colour=list(DAMAGE.values()), alpha=1, outline=colours.INK)
        self.figure.renderers[-1].glyph.update(line_width=0.6, line_alpha=0.6)

    def tracks(
        self, case: Case, line: int, motion: Array, factor: float, onsets: Array
    ) -> list[Track]:
        """`motion` is an animation's, and is drawn `factor` times larger. `onsets` are a run's."""
        building = case.facing
        levels = np.append(0, design.floor_heights(building, case.storeys))
        boxes = []
        times = []
        top = levels[-1]
        for part, reached in zip(case.models[0].parts, onsets, strict=True):
            if part.line == line:
                ceiling = levels[part.storey + 1]
                floor = (
                    ceiling - building.beam_depth if part.kind == "beam" else levels[part.storey]
                )
                boxes.append(_box(part.start, part.end, floor, ceiling))
                times.append(reached)

        def shapes(corners: Array) -> Array:
            x, y = corners[..., 0], corners[..., 1]
            sways = [(np.interp(y, levels, unit), 0 * y) for unit in np.eye(levels.size)]
            tilt = np.minimum(y, 0) / top, -x / top
            rise = 0 * y, np.ones(y.shape)
            return np.moveaxis(np.array([tilt, rise, *sways]), 1, -1)

        half = case.raft.width / 2
        depth = building.raft_thickness
        bed = 0.08 * max(top, 15)
        raft = np.array([_box(-half, half, -depth, 0)])
        parts = np.array(boxes)

        # The ground's foot stays still. Its surface follows the raft, but for the gap.
        places = np.linspace(-half, half, _SURFACE_POINTS)
        foot = [(1.3 * half, -depth - bed), (-1.3 * half, -depth - bed)]
        ground = np.array([[*((x, -depth) for x in places), *foot]])
        following = shapes(ground)
        following[:, :, _SURFACE_POINTS:] = 0
        gap = gaps(case, motion, places)
        lifted = np.flatnonzero(gap.any(axis=0))
        opening = np.zeros((lifted.size, *ground.shape))
        opening[range(lifted.size), 0, lifted, 1] = -1
        enlarged = gap * max(factor, 0.6 * bed / gap.max()) if gap.any() else gap
        drawn = factor * motion

        reach = half + 0.14 * max(top, 12)
        self.fit(-reach, reach, -depth - bed, 1.03 * top)
        surface = np.concatenate([following, opening]), np.hstack([drawn, enlarged[:, lifted]])
        return [
            deforming(self._ground, ground, *surface),
            deforming(self._raft, raft, shapes(raft), drawn),
            deforming(self._parts, parts, shapes(parts), drawn, np.array(times)),
        ]
