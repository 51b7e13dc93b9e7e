"""The frame at rest with its failed checks, and in motion with its damage."""

from functools import cache

import numpy as np
from ipywidgets import VBox, Widget

from seismolab.core.arrays import Array
from seismolab.core.tables import verbatim
from seismolab.core.units import LENGTH, MASS
from seismolab.structures import Bar, failure_modes
from seismolab.structures.existing.model import BRACE_BUCKLING
from seismolab.structures.existing.planes import PlaneFrame
from seismolab.structures.existing.retrofits import planes_of
from seismolab.studies.frame.analysis import AnimationData
from seismolab.studies.frame.design import SYSTEMS, Model
from seismolab.studies.frame.existing import times_of, worst_damaged
from seismolab.views.frame.explorer import Explorer
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Drawing, Units
from seismolab.views.kit.codes import shown_when
from seismolab.views.kit.plane_drawing import plane_points, plane_series
from seismolab.views.kit.player import Track, moving
from seismolab.views.kit.selections import Picker
from seismolab.views.kit.swaying import (
    HEIGHT,
    HINGE_COLOURS,
    SwayingFrame,
    exaggeration,
    hinge_keys,
)

_CHECKS = {
    "column": ("Columns", "Strong columns"),
    "beam": ("Beams",),
    "brace": ("Braces", "Brace slenderness"),
}
_FAILURE_MARKS = {
    failure_modes.INFILL_CRACKING: (colours.YELLOW, "diamond", 14),
    failure_modes.INFILL_FAILURE: (colours.ORANGE, "diamond", 22),
    BRACE_BUCKLING: (colours.BLUE, "star", 16),
    failure_modes.JOINT_FAILURE: (colours.PURPLE, "square", 15),
    failure_modes.SHEAR_FAILURE: (colours.RED, "x", 20),
    failure_modes.AXIAL_FAILURE: (HINGE_COLOURS[-1], "triangle", 22),
}


def _ends(model: Model) -> Array:
    """(members, 2 ends, x and y)."""
    return np.array([model.frame.end_points(n) for n in range(len(model.frame.members))])


class Elevation(Drawing):
    def __init__(self, units: Units, height: int) -> None:
        super().__init__(units, "The frame", height)
        self._ground = self.area(colour=colours.GREY, alpha=0.3)
        self._slabs = self.areas(colour=colours.BLUE, alpha=0.25)
        self._members = self.segments(colour=colours.INK, width=2.4)
        self._failing = self.segments("Fails a check", colours.RED, width=4)
        self._heights = self.text(colours.GREY, text_align="right", x_offset=-8)
        self._masses = self.text(colours.BLUE, text_align="left", x_offset=8)

    def show(self, model: Model) -> None:
        building = model.building
        ends = _ends(model)
        system = self.units.system
        floors = np.array(model.frame.floor_heights)
        heights = np.array(building.grid.heights)
        width = sum(building.grid.widths)
        top = floors[-1]
        margin = 0.3 * max(width, top)
        self.fit(-margin, width + margin, -0.6, top + 1.2)
        self._ground.set([-1, width + 1, width + 1, -1], [0, 0, -0.5, -0.5])
        depths = 0.4 * np.minimum(building.shares, 4)
        slabs = [[y, y, y + depth, y + depth] for y, depth in zip(floors, depths, strict=True)]
        self._slabs.set([[0, width, width, 0]] * floors.size, slabs)
        self._members.set(*ends.reshape(-1, 4).T)
        failures = model.failures
        storeys = np.searchsorted(floors, ends[..., 1].max(axis=1) - 1e-6)
        failing = [
            any(storey + 1 in failures.get(check, ()) for check in _CHECKS[member.name.split()[0]])
            for member, storey in zip(model.frame.members, storeys, strict=True)
        ]
        self._failing.set(*ends[failing].reshape(-1, 4).T)
        labels = [LENGTH.show(height, system) for height in heights]
        self._heights.set(0 * floors, floors - heights / 2, labels)
        self._masses.set(
            0 * floors + width, floors, [MASS.show(m, system) for m in building.masses]
        )


class DamagedFrame(SwayingFrame):
    """A hinge shows as a dot, and a brace that has buckled or yielded changes colour."""

    def __init__(self, units: Units, height: int = HEIGHT) -> None:
        super().__init__(units, "", height)
        self._braces = self.segments(colour=HINGE_COLOURS[0], width=4)

    def animation(self, model: Model, animation: AnimationData, factor: float) -> list[Track]:
        """With the sway multiplied by `factor`."""
        levels = (animation.time[:, None, None, None] + 1e-6 >= animation.onsets).sum(axis=-1)
        braces = np.array([isinstance(member, Bar) for member in model.frame.members])
        tracks = self.tracks(model.frame, factor * animation.sway, levels * ~braces[:, None])
        if not braces.any():
            self._braces.set()
            return tracks
        x, y = np.moveaxis(_ends(model)[braces], -1, 0)
        floors = np.searchsorted([0, *model.frame.floor_heights], y - 1e-6)
        moved = x + factor * np.pad(animation.sway, ((0, 0), (1, 0)))[:, floors]
        moved[levels[:, braces, 0] == 0] = np.nan
        return [*tracks, moving(self._braces, moved[..., 0], y[:, 0], moved[..., 1], y[:, 1])]


class OldFrame(Drawing):
    """One frame of an existing building. A mark appears where and when a member fails."""

    def __init__(self, units: Units, height: int) -> None:
        super().__init__(units, "", height)
        self._ground = self.area(colour=colours.GREY, alpha=0.3)
        self._parts = plane_series(self)
        self._yielded = self.points("Yield", HINGE_COLOURS[0], size=10)
        self._marks = {}
        for name, (colour, marker, size) in _FAILURE_MARKS.items():
            self._marks[name] = self.points(name.capitalize(), colour, marker, size)
            self.figure.renderers[-1].glyph.line_width = 3

    def _plane(self, model: Model, index: int) -> PlaneFrame:
        assert model.settings.existing is not None
        return planes_of(model.settings.existing)[index]

    def at_rest(self, model: Model, index: int) -> None:
        self.title = verbatim(self._plane(model, index).frame.name)
        self.swaying(model, index, np.zeros((1, model.building.storeys)))

    def swaying(self, model: Model, index: int, sway: Array) -> list[Track]:
        """`sway` is (instants, floors), in m as drawn."""
        plane = self._plane(model, index)
        width = plane.lines[-1]
        top = plane.levels[-1]
        margin = 1 + np.abs(sway).max()
        self.fit(-margin, width + margin, -0.6, top + 0.4)
        self._ground.set([-1, width + 1, width + 1, -1], [0, 0, -0.5, -0.5])
        tracks = []
        for name, points in plane_points(plane).items():
            self._parts[name].set()
            if points:
                x, y = np.array(points).T
                tracks.append(moving(self._parts[name], _swayed(plane, sway, x, y), y))
        return tracks

    def failing(
        self, model: Model, index: int, animation: AnimationData, factor: float
    ) -> list[Track]:
        """With the sway multiplied by `factor`."""
        plane = self._plane(model, index)
        sway = factor * animation.sway
        failures = []
        every = model.assembly.failures
        for one, time in zip(every, times_of(every, animation.events), strict=True):
            if one.plane == index and np.isfinite(time):
                failures.append((one, time))
        placed = {
            series: [(one.x, one.y, time) for one, time in failures if one.name == name]
            for name, series in self._marks.items()
        }
        placed[self._yielded] = [
            (x, y, onset)
            for one, _ in failures
            if one.name == failure_modes.YIELD
            for (x, y), onset in zip(
                _hinges(model, one), animation.onsets[one.member, :, 0], strict=True
            )
            if np.isfinite(onset)
        ]
        tracks = self.swaying(model, index, sway)
        for series, marks in placed.items():
            series.set()
            if marks:
                x, y, time = np.array(marks).T
                seen = animation.time[:, None] + 1e-6 >= np.minimum(time, animation.time[-1])
                tracks.append(moving(series, np.where(seen, _swayed(plane, sway, x, y), np.nan), y))
        return tracks


def _swayed(plane: PlaneFrame, sway: Array, x: Array, y: Array) -> Array:
    """The x of each point at each instant."""
    shares = [np.interp(y, plane.levels, unit) for unit in np.eye(plane.levels.size)[1:]]
    return x + sway @ np.array(shares)


def _hinges(model: Model, failure: failure_modes.Failure) -> Array:
    """Where the two hinges of this member are drawn, in its own frame."""
    member = model.frame.members[failure.member]
    nodes = model.frame.nodes
    offset = failure.x - (nodes[member.i].x + nodes[member.j].x) / 2
    ends = np.array(model.frame.end_points(failure.member)) + np.array([offset, 0])
    chords = ends[::-1] - ends
    return ends + 0.15 * chords / np.linalg.norm(chords[0])


class MovingFrame(VBox):
    """Holds the drawing that suits the model: a sized frame's, or an existing building's."""

    def __init__(self, units: Units, height: int = HEIGHT) -> None:
        self.sized = DamagedFrame(units, height)
        self._old = cache(lambda: OldFrame(units, height))
        super().__init__([self.sized])

    def _use(self, drawing: Drawing, title: str) -> None:
        drawing.title = title
        self.children = [drawing]

    def undamaged(self, model: Model, sway: Array, title: str) -> list[Track]:
        if model.settings.existing:
            self._use(self._old(), title)
            return self._old().swaying(model, 0, sway)
        self._use(self.sized, title)
        still = np.zeros((len(sway), len(model.frame.members), 2), dtype=int)
        return self.sized.tracks(model.frame, sway, still)

    def damaged(self, model: Model, animation: AnimationData, index: int) -> list[Track]:
        """`index` is a frame of an existing building, or -1 for the worst damaged one."""
        factor = exaggeration(model.frame, animation.sway)
        if model.settings.existing is None:
            self._use(self.sized, f"Sway × {factor}")
            return self.sized.animation(model, animation, factor)
        frames = model.settings.existing.frames
        failures = model.assembly.failures
        if not 0 <= index < len(frames):
            index = worst_damaged(failures, animation.events)
        self._use(self._old(), f"{verbatim(frames[index].name)}: sway × {factor}")
        return self._old().failing(model, index, animation, factor)


def frame_picker(page: Explorer, name: str) -> Picker:
    """Of an existing building's frames."""
    picker = page.picker(
        name, "Frame shown", lambda: {-1: "The worst damaged"} | page.frame_names()
    )
    page.draws(lambda: picker.reveal(len(page.frame_names()) > 1))
    return picker


def damage_legend(page: Explorer, drawing: DamagedFrame) -> Widget:
    """A steel hinge has FEMA 356's levels, whichever law it follows."""
    legend = page_layout.SharedLegend([drawing])
    page.draws(lambda: legend.show(hinge_keys(SYSTEMS[page.settings.system].DAMAGE)))
    return shown_when(page, lambda: page.settings.existing is None, legend)
