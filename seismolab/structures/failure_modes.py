"""The ways in which the members of an old frame fail, and where each can happen."""

from dataclasses import dataclass
from typing import Literal

YIELD = "yield"
YIELDED = 1e-5
"""The plastic rotation that counts as yield."""
SHEAR_FAILURE = "shear failure"
AXIAL_FAILURE = "axial failure"
"""A column that has failed in shear can no longer carry its load. This counts as collapse."""
JOINT_FAILURE = "joint failure"
INFILL_CRACKING = "infill cracking"
INFILL_FAILURE = "infill failure"
"""The panel is past its peak strength."""


@dataclass(frozen=True)
class Failure:
    """The event `name` happens when the `demand` on a frame's `member` reaches the `capacity`.

    `plane`, `storey` and `place` count from 0; the place is a column's line, or else a bay. `x` and
    `y` (m) are the middle of the member, joint or panel.
    """

    name: str
    member: int
    plane: int
    storey: int
    place: int
    x: float
    y: float
    demand: Literal["hinge_rotation", "shortening"]
    capacity: float
