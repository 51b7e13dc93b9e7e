"""Any frame, drawn at rest or moving as a response says. These need no page."""

import numpy as np
from ipywidgets import Widget

from seismolab.core.arrays import Array, at_most
from seismolab.core.errors import InputError
from seismolab.core.tables import summary_of
from seismolab.engine import Response
from seismolab.structures import Bar, Frame, State
from seismolab.structures.frame import NO_ARMS
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Drawing, Units
from seismolab.views.kit.player import Player, moving
from seismolab.views.kit.swaying import HEIGHT

_MOST_INSTANTS = 700
_PUSH_SECONDS = 6.0
_HINGE_PLACE = 0.12
"""How far along its member a hinge is drawn."""
_LEAST_YIELD = 1e-4
"""A plastic rotation (rad), or a bar's plastic strain, that counts as yielding."""
_FACTORS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)


def _ends_moved(frame: Frame, ends: Array, history: State) -> Array:
    """The displacement of each member's ends, arms included: (instants, members, 2, 2)."""
    nodes = np.array([(member.i, member.j) for member in frame.members])
    arms = ends - _nodes(frame)[nodes]
    moved = history.displacement[:, nodes]
    return moved[..., :2] + moved[..., 2:] * np.stack([-arms[..., 1], arms[..., 0]], axis=-1)


def _arms(frame: Frame, nodes: Array, ends: Array) -> Array:
    """Each rigid arm as (x0, y0, x1, y1), from places of the nodes and of the members' ends."""
    joined = np.array([(member.i, member.j) for member in frame.members])
    armed = np.array([np.any(getattr(one, "arms", NO_ARMS), axis=1) for one in frame.members])
    return np.concatenate([nodes[..., joined[armed], :], ends[..., armed, :]], axis=-1)


def _nodes(frame: Frame) -> Array:
    return np.array([(node.x, node.y) for node in frame.nodes])


def _supported(frame: Frame) -> list[int]:
    """The nodes that a pin, a roller or a spring holds, and that are not fixed."""
    sprung = {spring.node for spring in frame.springs}
    held = [n for n, node in enumerate(frame.nodes) if any(node.fixed[:2]) or n in sprung]
    return [n for n in held if not all(frame.nodes[n].fixed)]


class Animation(Drawing):
    """Place its `about`, a sentence on the response, and its `player` beside it."""

    def __init__(self, units: Units, height: int = HEIGHT) -> None:
        super().__init__(units, "", height)
        self.about = page_layout.Html()
        self.player = Player()
        self._at_rest = self.segments(colour="#E3E8ED", width=1)
        self._arms = self.segments("Rigid arm", colours.GREY, width=4)
        self._members = self.segments(colour=[colours.INK, colours.RED], width=2.4)
        self._fixed = self.points("Fixed support", colours.GREY, "square", 14)
        self._supports = self.points("Pin, roller or spring", colours.GREY, "triangle", 16)
        self._hinges = self.points(colour=colours.RED, size=10)

    def rest(self, frame: Frame) -> Array:
        """Draws the frame at rest, and gives its members' end points: (members, 2, 2)."""
        ends = np.array([frame.end_points(index) for index in range(len(frame.members))])
        left, bottom = ends.min(axis=(0, 1))
        right, top = ends.max(axis=(0, 1))
        margin = 0.15 * max(right - left, top - bottom)
        self.fit(left - margin, right + margin, bottom - margin / 4, top + margin / 4)
        self._at_rest.set(*ends.reshape(-1, 4).T)
        self._members.set(*ends.reshape(-1, 4).T, np.zeros(len(ends)))
        self._arms.set(*_arms(frame, _nodes(frame), ends).T)
        self._hinges.set()
        self._fixed.set(*_nodes(frame)[[all(node.fixed) for node in frame.nodes]].T)
        self._supports.set(*_nodes(frame)[_supported(frame)].T)
        return ends

    def move(self, frame: Frame, response: Response) -> None:
        if response.time is None or response.history is None:
            raise InputError(
                "The response has no history. Give shake a history_step, such as 0.05."
            )
        if response.history.force.shape[1] != len(frame.members):
            raise InputError(
                "The response belongs to another frame. Give the frame that was analysed."
            )
        ends = self.rest(frame)
        shown = at_most(np.arange(response.time.size), _MOST_INSTANTS)
        moved = _ends_moved(frame, ends, response.history.map(lambda array: array[shown]))
        wanted = 0.13 * np.ptp(ends, axis=(0, 1)).max() / max(np.abs(moved).max(), 1e-9)
        factor = max((factor for factor in _FACTORS if factor <= wanted), default=1)
        places = ends + factor * moved
        self.title = f"Displacements × {factor}. Red: has yielded, cracked or buckled"
        self.about.say(summary_of(response))

        plastic = np.maximum.accumulate(np.abs(response.history.plastic))[shown]
        bars = np.array([isinstance(member, Bar) for member in frame.members])
        lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=-1)
        stretched = bars & (plastic[..., 0] / lengths >= _LEAST_YIELD)
        hinged = plastic[..., 1:] >= _LEAST_YIELD
        spots = places + _HINGE_PLACE * (places[:, :, ::-1] - places)
        spots = np.where(hinged[..., None], spots, np.nan).reshape(shown.size, -1, 2)
        lines = np.moveaxis(places.reshape(shown.size, -1, 4), -1, 0)
        tracks = [
            moving(self._members, *lines, stretched),
            moving(self._hinges, *np.moveaxis(spots, -1, 0)),
        ]
        nodes = _nodes(frame) + factor * response.history.displacement[shown, :, :2]
        if (arms := _arms(frame, nodes, places)).size:
            tracks.append(moving(self._arms, *np.moveaxis(arms, -1, 0)))
        if supported := _supported(frame):
            tracks.append(moving(self._supports, *np.moveaxis(nodes[:, supported], -1, 0)))
        if response.load is None:
            time = response.time[shown]
            self.player.show(time, *tracks, rest=time[np.abs(moved).max(axis=(1, 2, 3)).argmax()])
        else:
            self.player.show(np.linspace(0, _PUSH_SECONDS, shown.size), *tracks, timed=False)


def alone(frame: Frame, response: Response | None) -> Widget:
    """For a notebook's cell."""
    if not isinstance(frame, Frame):
        raise InputError(f"frame must be a Frame, such as design.frame, not {frame!r}.")
    animation = Animation(Units())
    style = page_layout.Banner()
    if response is None:
        animation.rest(frame)
        return page_layout.stack(style, animation).add_class("sl-page")
    if not isinstance(response, Response):
        raise InputError(f"response must be what shake or push gives, not {response!r}.")
    animation.move(frame, response)
    return page_layout.stack(style, animation.about, animation.player, animation).add_class(
        "sl-page"
    )
