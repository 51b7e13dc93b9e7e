"""Rigid floors in motion, seen from above."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from seismolab.core.arrays import Array, at_most
from seismolab.core.errors import InputError, require_positive
from seismolab.course.sway_sketch import MOST_INSTANTS, rising_times
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Drawing, Units
from seismolab.views.kit.player import Player, moving

_SWAY = 0.12
"""The largest displacement drawn, over the floor's shorter side."""
_GAP = (np.nan, np.nan)


@dataclass(frozen=True, eq=False)
class PlanMotion:
    """Each floor's motion is (instants, 3). The `outline` and the `walls` are rows of (x, y)."""

    title: str
    time: Array
    floors: dict[str, Array]
    outline: Array
    walls: Array

    def stage(self) -> "PlanStage":
        return PlanStage()

    def _ipython_display_(self) -> None:
        from IPython.display import display

        stage = self.stage()
        stage.draw(self)
        display(page_layout.stack(page_layout.Banner(), stage.widget).add_class("sl-page"))


def plan_motion(
    title: str,
    time: ArrayLike,
    floors: Mapping[str, ArrayLike],
    size: tuple[float, float],
    *,
    along_x: Sequence[tuple[float, float]] = (),
    along_y: Sequence[tuple[float, float]] = (),
) -> Any:
    """An animation of `{"label": motion}` in plan, side by side, with a Play button.

    A motion has a row (u_x, u_y, θ) for each `time` (s), at the centre of a floor whose sides are
    `size`. θ is anticlockwise, in radians. Each wall `along_x` is (y, length), and each wall
    `along_y` is (x, length). All lengths have one unit.
    """
    times = rising_times(time)
    rows = {label: np.asarray(u, dtype=float) for label, u in floors.items()}
    if not rows:
        raise InputError('Give a floor to draw, as in {"label": motion}.')
    for label, u in rows.items():
        if u.shape != (times.size, 3) or not np.isfinite(u).all():
            raise InputError(
                f"{label!r}: give finite u_x, u_y and θ for each of {times.size} times."
            )
    half_sides = np.array([require_positive("size", side) for side in size]) / 2
    outline = half_sides * [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1), _GAP]
    walls = [_GAP]
    for y, length in along_x:
        walls += [(-length / 2, y), (length / 2, y), _GAP]
    for x, length in along_y:
        walls += [(x, -length / 2), (x, length / 2), _GAP]
    return PlanMotion(title, times, rows, outline, np.array(walls))


def _displacements(points: Array, u: Array) -> tuple[Array, Array]:
    """Of each point at each instant, for a small rotation."""
    u_x, u_y, theta = u.T[..., None]
    x, y = points.T
    return u_x - y * theta, u_y + x * theta


class PlanStage:
    """A drawing that shows one motion in plan after another."""

    def __init__(self) -> None:
        self._drawing = Drawing(Units(), "", 230)
        self._player = Player()
        self._at_rest = self._drawing.line(colour=colours.GREY, dash="dashed", width=1)
        self._floors = self._drawing.line(colour=colours.INK, width=2)
        self._walls = self._drawing.line(colour=colours.SERIES[0], width=7)
        self._centres = self._drawing.points(colour=colours.INK, size=9)
        self._labels = self._drawing.text(size=14)
        self.widget = page_layout.stack(self._player, self._drawing)

    def draw(self, shown: PlanMotion) -> None:
        steps = at_most(np.arange(shown.time.size), MOST_INSTANTS)
        motions = [u[steps] for u in shown.floors.values()]
        length, width = 2 * np.nanmax(shown.outline, axis=0)
        corners = np.hstack([np.hypot(*_displacements(shown.outline[:4], u)) for u in motions])
        sway = corners.max(axis=1)
        scale = _SWAY * min(length, width) / (sway.max() or 1)
        centres = 1.3 * length * np.arange(len(motions))

        def places(points: Array, factor: float) -> tuple[Array, Array]:
            moved = [_displacements(points, factor * u) for u in motions]
            x = [at + points[:, 0] + dx for at, (dx, _) in zip(centres, moved, strict=True)]
            y = [points[:, 1] + dy for _, dy in moved]
            return np.hstack(x), np.hstack(y)

        self._drawing.title = f"{shown.title}, from above (displacements exaggerated)"
        self._drawing.fit(-0.7 * length, centres[-1] + 0.7 * length, -0.9 * width, 0.7 * width)
        self._labels.set(centres, np.full(centres.size, -0.78 * width), list(shown.floors))
        x, y = places(shown.outline, 0)
        self._at_rest.set(x[0], y[0])
        parts = [
            (self._floors, *places(shown.outline, scale)),
            (self._walls, *places(shown.walls, scale)),
            (self._centres, *places(np.zeros((1, 2)), scale)),
        ]
        peak = sway.argmax()
        tracks = [moving(*part) for part in parts]
        self._player.show(shown.time[steps], *tracks, rest=shown.time[steps[peak]])
        for series, x, y in parts:
            series.set(x[peak], y[peak])
