"""The frame at rest with its failed checks, and in motion with its damage."""

import numpy as np
from ipywidgets import Widget

from seismolab.core.arrays import Array
from seismolab.core.units import LENGTH, MASS
from seismolab.structures import Bar
from seismolab.studies.frame.analysis import AnimationData
from seismolab.studies.frame.design import SYSTEMS, Model
from seismolab.views.frame.explorer import Explorer
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Drawing, Units
from seismolab.views.kit.player import Track, moving
from seismolab.views.kit.swaying import HEIGHT, HINGE_COLOURS, SwayingFrame, hinge_keys

_CHECKS = {
    "column": ("Columns", "Strong columns"),
    "beam": ("Beams",),
    "brace": ("Braces", "Brace slenderness"),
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
        building, ends, system = model.building, _ends(model), self.units.system
        floors, heights = np.array(model.frame.floor_heights), np.array(building.grid.heights)
        width, top = sum(building.grid.widths), floors[-1]
        margin = 0.3 * max(width, top)
        self.fit(-margin, width + margin, -0.6, top + 1.2)
        self._ground.set([-1, width + 1, width + 1, -1], [0, 0, -0.5, -0.5])
        depths = 0.4 * np.minimum(building.shares, 4)
        slabs = [[y, y, y + depth, y + depth] for y, depth in zip(floors, depths, strict=True)]
        self._slabs.set([[0, width, width, 0]] * floors.size, slabs)
        self._members.set(*ends.reshape(-1, 4).T)
        failures, storeys = model.failures, np.searchsorted(floors, ends[..., 1].max(axis=1) - 1e-6)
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


def damage_legend(page: Explorer, drawing: DamagedFrame) -> Widget:
    """A steel hinge has FEMA 356's levels, whichever law it follows."""
    legend = page_layout.SharedLegend([drawing])
    page.draws(lambda: legend.show(hinge_keys(SYSTEMS[page.settings.system].DAMAGE)))
    return legend
