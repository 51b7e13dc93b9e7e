"""Sketches of buildings in motion, from floor displacements that a lesson or a student computed."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from seismolab.core.arrays import Array, at_most
from seismolab.core.errors import InputError
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Drawing, Units
from seismolab.views.kit.player import Player, moving

MOST_INSTANTS = 1200
_MOST_MASSES = 8
"""In a taller building the marks of the masses would touch, so none is drawn."""
_WIDTH, _SPACING, _SWAY = 0.5, 1.2, 0.28
"""Of a building, between buildings, and the largest displacement drawn. The height is 1."""


@dataclass(frozen=True, eq=False)
class Motion:
    """Each building's displacements are (instants, floors), and the ground's are (instants,)."""

    title: str
    time: Array
    buildings: dict[str, Array]
    ground: Array

    def stage(self) -> "Stage":
        return Stage()

    def _ipython_display_(self) -> None:
        from IPython.display import display

        stage = self.stage()
        stage.draw(self)
        display(page_layout.stack(page_layout.Banner(), stage.widget).add_class("sl-page"))


def rising_times(time: ArrayLike) -> Array:
    times = np.asarray(time, dtype=float)
    if times.ndim != 1 or times.size < 2 or not np.all(np.diff(times) > 0):
        raise InputError("time: give two or more instants, in rising order.")
    return times


def motion(
    title: str, time: ArrayLike, buildings: Mapping[str, ArrayLike], *, ground: ArrayLike = 0
) -> Any:
    """An animation of `{"label": displacements}`, side by side, with a Play button.

    Displacements are relative to the ground: a value for each `time` (s), or a row of floors from
    the lowest up. All are exaggerated by one factor, and so is the `ground`'s displacement.
    """
    times = rising_times(time)
    if not buildings:
        raise InputError('Give a building to draw, as in {"label": displacements}.')
    floors = {label: np.asarray(u, dtype=float) for label, u in buildings.items()}
    base = np.asarray(ground, dtype=float) if np.ndim(ground) else np.full_like(times, ground)
    for label, u in [*floors.items(), ("ground", base)]:
        if u.ndim not in (1, 2) or len(u) != times.size or not np.isfinite(u).all():
            raise InputError(f"{label!r}: give finite values for each of the {times.size} times.")
    rows = {label: u.reshape(times.size, -1) for label, u in floors.items()}
    return Motion(title, times, rows, base.ravel())


def _outline(x: Array) -> tuple[Array, Array]:
    """One line through both columns and every floor, from the places of the base and the floors."""
    storeys = x.shape[1] - 1
    along = np.linspace(0, 1, 7 if storeys < 6 else 2)
    bent = 3 * along**2 - 2 * along**3  # a column that is fixed at both ends
    column = (x[:, :-1, None] + np.diff(x)[..., None] * bent).reshape(len(x), -1)
    heights = ((np.arange(storeys)[:, None] + along) / storeys).ravel()
    gap = np.full((len(x), 1), np.nan)
    half = _WIDTH / 2
    xs = [column - half, gap, column + half, gap]
    ys = [heights, [np.nan], heights, [np.nan]]
    for floor in range(1, storeys + 1):
        xs += [x[:, [floor]] + [-half, half], gap]
        ys += [[floor / storeys] * 2, [np.nan]]
    return np.hstack(xs), np.concatenate(ys)


class Stage:
    """A drawing that shows one motion after another."""

    def __init__(self) -> None:
        self._drawing = Drawing(Units(), "", 230)
        self._player = Player()
        self._at_rest = self._drawing.line(colour=colours.PALE, dash="dashed", width=1)
        self._frames = self._drawing.line(colour=colours.INK, width=3)
        self._ground = self._drawing.line(colour=colours.GREY, width=7)
        self._masses = self._drawing.points(marker="square", size=13)
        self._labels = self._drawing.text(size=14)
        self.widget = page_layout.stack(self._player, self._drawing)

    def draw(self, shown: Motion) -> None:
        steps = at_most(np.arange(shown.time.size), MOST_INSTANTS)
        sway = np.abs(np.hstack(list(shown.buildings.values())))[steps].max(axis=1)
        scale = _SWAY / (max(sway.max(), np.abs(shown.ground).max()) or 1)
        base = scale * shown.ground[steps, None]
        centres = _SPACING * np.arange(len(shown.buildings))
        places = [
            centre + base + scale * np.pad(u[steps], ((0, 0), (1, 0)))
            for centre, u in zip(centres, shown.buildings.values(), strict=True)
        ]
        xs, ys = zip(*map(_outline, places), strict=True)
        upright = [_outline(np.broadcast_to(x[:, :1], x.shape))[0] for x in places]
        levels = np.concatenate([np.linspace(0, 1, x.shape[1])[1:] for x in places])
        if max(x.shape[1] - 1 for x in places) > _MOST_MASSES:
            levels *= np.nan
        self._drawing.title = f"{shown.title} (displacements exaggerated)"
        self._drawing.fit(-0.85, centres[-1] + 0.85, -0.22, 1.08)
        self._labels.set(centres, np.full(centres.size, -0.14), list(shown.buildings))
        parts_moving = [
            (self._at_rest, np.hstack(upright), np.concatenate(ys)),
            (self._frames, np.hstack(xs), np.concatenate(ys)),
            (self._ground, base + np.array([-0.5, centres[-1] + 0.5]), np.zeros(2)),
            (self._masses, np.hstack([x[:, 1:] for x in places]), levels),
        ]
        peak = sway.argmax()
        tracks = [moving(*part) for part in parts_moving]
        self._player.show(shown.time[steps], *tracks, rest=shown.time[steps[peak]])
        # Start at the peak, even if the drawing appears after the player has set its place.
        for series, x, y in parts_moving:
            series.set(x[peak], y)
