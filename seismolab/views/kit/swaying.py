"""Any `Frame` in motion, with its hinges coloured by how far they have gone."""

from collections.abc import Sequence

import numpy as np

from seismolab.core.arrays import Array
from seismolab.structures import Frame
from seismolab.views.kit import colours
from seismolab.views.kit.charts import Drawing, Units
from seismolab.views.kit.player import Track, moving

HINGE_COLOURS = (colours.SKY, colours.ORANGE, colours.RED, "#5B1A6E")
"""They darken as the damage grows."""
HEIGHT = 470
"""Of a structure's drawing, in pixels: enough for the back of a lecture room."""
_HINGE_OFFSET = 0.7
_FACTORS = (1, 2, 3, 5, 10, 15, 20, 30, 50, 100, 200, 500)


def exaggeration(frame: Frame, *sways: Array) -> int:
    """A round factor that makes the largest of these displacements easy to see."""
    wanted = 0.13 * max(frame.floor_heights[-1], 12) / max(1e-6, *(np.abs(s).max() for s in sways))
    return max((factor for factor in _FACTORS if factor <= wanted), default=1)


def hinge_keys(labels: Sequence[str]) -> list[tuple[str, str]]:
    """For a `SharedLegend`."""
    return list(zip(labels, HINGE_COLOURS, strict=False))


class SwayingFrame(Drawing):
    def __init__(self, units: Units, title: str = "", height: int = HEIGHT) -> None:
        super().__init__(units, title, height)
        self._ground = self.area(colour=colours.GREY, alpha=0.3)
        self._at_rest = self.segments(colour="#E3E8ED", width=1)
        self._members = self.segments(colour=colours.INK, width=2.4)
        self._hinges = self.points(colour=HINGE_COLOURS, size=8)
        self._hinge_glyph = self.figure.renderers[-1].glyph

    def tracks(self, frame: Frame, sway: Array, levels: Array) -> list[Track]:
        """`sway` is (instants, floors) in m as drawn. `levels` is (instants, members, 2): 0 for a
        hinge that has not yielded, and then 1 for the first of `HINGE_COLOURS`, and so on."""
        ends = np.array([frame.end_points(index) for index in range(len(frame.members))])
        x, y = ends[..., 0], ends[..., 1]
        heights = frame.nodes[frame.levels[0][0]].y + np.array([0, *frame.floor_heights])

        def swayed(x: Array, y: Array) -> Array:
            shares = [np.interp(y, heights, unit) for unit in np.eye(heights.size)[1:]]
            return x + sway @ np.array(shares)

        left = x.min()
        right = x.max()
        base = heights[0]
        top = heights[-1]
        margin = 0.13 * max(top - base, 12) + 0.4
        depth = 0.02 * top + 0.3
        self.fit(left - margin, right + margin, base - depth, top + depth)
        corners = [left - 1.5, right + 1.5, right + 1.5, left - 1.5]
        self._ground.set(corners, [base, base, base - depth, base - depth])
        self._at_rest.set(x[:, 0], y[:, 0], x[:, 1], y[:, 1])
        self._hinge_glyph.size = float(np.clip(0.8 * self.figure.height / (top - base), 5, 13))

        chords = ends[:, ::-1] - ends
        spots = ends + _HINGE_OFFSET * chords / np.linalg.norm(chords, axis=-1, keepdims=True)
        # One hinge is always kept, unseen if need be, since a track cannot be empty.
        used = levels.max(axis=0) > 0
        used[0, 0] = True
        lit = levels[:, used]
        across, up = spots[used].T
        return [
            moving(
                self._members, swayed(x[:, 0], y[:, 0]), y[:, 0], swayed(x[:, 1], y[:, 1]), y[:, 1]
            ),
            moving(self._hinges, np.where(lit, swayed(across, up), np.nan), up, lit - 1),
        ]
