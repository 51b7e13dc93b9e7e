"""A cyclic test of one of a frame's members."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from seismolab.core.arrays import Array
from seismolab.engine import follow
from seismolab.structures import Degrading
from seismolab.structures.hinges import sway_stiffness
from seismolab.studies.cd.design import Model

MEMBERS = {"beam": "A beam of floor 1", "column": "An inner column of storey 1"}
_AMPLITUDES = np.repeat([0.002, 0.005, 0.01, 0.02, 0.04, 0.06, 0.08], 2)
_TURNS = [0.0, *np.outer(_AMPLITUDES, [1, -1]).ravel().tolist(), 0.0]
_LEGS = [
    np.linspace(a, b, 20 + round(600 * abs(b - a)), endpoint=False) for a, b in pairwise(_TURNS)
]
_PATH = np.concatenate(_LEGS)


@dataclass(frozen=True)
class Specimen:
    """A member in double curvature. `flexibility` is that of the part between its hinges."""

    law: Degrading
    flexibility: float

    @classmethod
    def of(cls, model: Model, member: str) -> "Specimen":
        """The frame's "beam" or "column", as in `MEMBERS`."""
        grid = model.recipe.brief.grid
        index = grid.beam(0, 0) if member == "beam" else grid.column(0, 1)
        chosen: Any = model.frame.members[index]
        law = chosen.ends[0]
        whole = sway_stiffness(chosen.section, model.frame.length(index))
        return cls(law, 1 / whole - 1 / law.stiffness)

    def loops(self) -> tuple[Array, Array]:
        """Chord rotation (rad) and moment (N·m) in two cycles at each of seven hinge rotations."""
        moment = follow(self.law, _PATH)
        return _PATH + self.flexibility * moment, moment

    @property
    def envelope(self) -> tuple[Array, Array]:
        """Chord rotation and moment at each corner, from the last in hogging to that in sagging."""
        hogging = -np.array(self.law.negative)[::-1]
        rotation, moment = np.concatenate([hogging, self.law.positive]).T
        return rotation + self.flexibility * moment, moment
