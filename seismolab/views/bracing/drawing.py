"""A braced frame in motion: members take the colour of their worst state, and braces bow."""

from collections.abc import Sequence

import numpy as np

from seismolab.core.arrays import Array, first_times
from seismolab.studies.bracing import analysis
from seismolab.studies.bracing.animation_jobs import AnimationData
from seismolab.studies.bracing.design import Model
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Drawing, Units
from seismolab.views.kit.player import Track, deforming, moving
from seismolab.views.kit.swaying import HEIGHT

_STATES = {
    "Elastic": "#55616E",
    "Brace has buckled": colours.ORANGE,
    "Brace has yielded": colours.GREEN,
    "Plastic hinge": colours.PURPLE,
    "Column buckles": colours.RED,
}
_LEVELS = {
    analysis.BUCKLES: 1,
    analysis.YIELDS: 2,
    analysis.HINGES: 3,
    analysis.PLASTIC: 3,
    analysis.COLUMN: 4,
}
_ALONG = np.linspace(0, 1, 9)
_MOST_BOW = 0.12
"""As drawn, over the brace's length."""


def legend(drawings: Sequence[Drawing]) -> page_layout.SharedLegend:
    return page_layout.SharedLegend(drawings, _STATES.items(), "▬")


class BracedFrame(Drawing):
    def __init__(self, units: Units, height: int = HEIGHT) -> None:
        super().__init__(units, "", height)
        self.figure.x_range.range_padding = self.figure.y_range.range_padding = 0
        palette = tuple(_STATES.values())
        self._ground = self.area(colour=colours.GREY, alpha=0.3)
        self._beams = self.segments(colour=palette, width=2)
        self._columns = self.segments(colour=palette, width=3.4)
        self._braces = self.lines(colour=palette, width=2.8)
        self._buckled = self.line(colour=colours.RED, width=8)

    def tracks(
        self, model: Model, animation: AnimationData | None, clock: Array, factor: int
    ) -> list[Track]:
        """Sway is drawn `factor` times too large. The last instant is a still: the frame at its
        largest drift, with all its damage."""
        layout = model.layout
        frame = model.frame
        bay = layout.settings.bay_width
        storeys = layout.storeys
        top = storeys * layout.settings.storey_height
        margin = 0.13 * max(top, 12) + 0.4
        self.fit(-margin, 3 * bay + margin, -0.5, top + 0.3)
        self._ground.set([-1.5, 3 * bay + 1.5, 3 * bay + 1.5, -1.5], [0, 0, -0.5, -0.5])

        x = np.tile([node.x for node in frame.nodes], (clock.size, 1)).astype(float)
        y = np.tile([node.y for node in frame.nodes], (clock.size, 1)).astype(float)
        levels = np.zeros((clock.size, len(frame.members)))
        bars = layout.brace_members
        halves = range(layout.brace_members.stop, len(frame.members))
        bows = np.zeros((clock.size, len(bars)))
        if animation is not None:
            rows = np.minimum(animation.time.searchsorted(clock - 1e-4), animation.time.size - 1)
            rows[-1] = animation.worst
            for floor, nodes in enumerate(frame.levels[1:]):
                x[:, nodes] += factor * animation.sway[rows, floor, None].astype(float)
            # A sagging beam is drawn at most a third of a storey out of place.
            most = layout.settings.storey_height / 3
            middles = [frame.members[n].j for n in halves[::2]]
            y[:, middles] += np.clip(factor * animation.rise[rows].astype(float), -most, most)
            # Bow goes with the square root of shortening, so this keeps step with the sway.
            bows = np.sqrt(factor) * animation.bow[rows].astype(float)
            for event in animation.events:
                if event.name in _LEVELS:
                    first = min(clock.searchsorted(event.time), clock.size - 1)
                    since = levels[first:, event.item]
                    np.maximum(since, _LEVELS[event.name], out=since)

        i, j = np.array([(member.i, member.j) for member in frame.members]).T
        # Each is (x0, y0, x1, y1, level), with an instant a row and a member a column.
        drawn = np.array([x[:, i], y[:, i], x[:, j], y[:, j], levels])
        columns = drawn[..., : 3 * storeys]
        shift = np.array([1, 0, 1, 0, 0])[:, None, None] * bay
        columns = np.concatenate([columns, columns[..., 2::3] - 3 * shift], axis=-1)

        corners = np.array([level[0] for level in frame.levels[1:]])
        at = x[:, corners]
        level = np.zeros((clock.size, storeys))
        floors = np.array([at, y[:, corners], at + bay, y[:, corners], level])
        whole = [s for s in range(storeys) if s not in layout.hinged_beams]
        beams = [floors - shift, floors + shift, floors[..., whole], drawn[..., halves]]

        failed = int(columns[4, -1].argmax())
        bent = _bowed(columns[..., [failed]], np.full((clock.size, 1), 0.9), 1)[:, :, 0]
        bent[:, columns[4, :, failed] < _LEVELS[analysis.COLUMN]] = np.nan
        columns[:4, columns[4] == _LEVELS[analysis.COLUMN]] = np.nan

        damage = levels[:, bars]
        onsets = first_times(clock, damage, damage.max(axis=0), np.arange(1.0, len(_STATES)))
        return [
            moving(self._beams, *np.concatenate(beams, axis=-1)),
            moving(self._columns, *columns),
            deforming(self._braces, *_brace_shapes(model, x, y, bows), onsets),
            moving(self._buckled, *bent),
        ]


def _brace_shapes(model: Model, x: Array, y: Array, bows: Array) -> tuple[Array, Array, Array]:
    """The corners, shapes and weights of `deforming`, from the nodes' places at each instant."""
    layout = model.layout
    frame = model.frame
    waves = 2 if layout.system == "X" else 1
    ends = np.array([(frame.members[n].i, frame.members[n].j) for n in layout.brace_members])
    nodes = np.unique(ends)
    at_rest = np.array([(node.x, node.y) for node in frame.nodes])
    lines = at_rest[ends].reshape(-1, 4).T
    straight = np.moveaxis(_bowed(lines, np.zeros(len(ends)), waves), 0, -1)
    bow = np.moveaxis(_bowed(lines, np.ones(len(ends)), waves), 0, -1) - straight
    # A point of a brace follows each end by its nearness to it.
    is_end = ends == nodes[:, None, None]
    following = (is_end @ np.array([1 - _ALONG, _ALONG]))[..., None]
    own_bow = np.eye(len(ends))[..., None, None] * bow
    shapes = np.concatenate([following * [1, 0], following * [0, 1], own_bow])
    most = _MOST_BOW * layout.each_brace[0].length / waves**0.5
    moves = x[:, nodes] - at_rest[nodes, 0], y[:, nodes] - at_rest[nodes, 1]
    return straight, shapes, np.hstack([*moves, np.minimum(bows, most)])


def _bowed(members: Array, bows: Array, waves: int) -> Array:
    """Points (x, y) along each member, bent into this many half sine waves."""
    start = members[:2, ..., None]
    chord = (members[2:4] - members[:2])[..., None]
    across = np.array([-chord[1], chord[0]]) / np.hypot(*chord)
    return start + chord * _ALONG + across * bows[..., None] * np.sin(waves * np.pi * _ALONG)
