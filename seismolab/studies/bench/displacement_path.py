"""Moving a model along a test's displacements, from rest, however coarse they are."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seismolab.core.arrays import Array
from seismolab.engine import push
from seismolab.structures import FIXED, PINNED, Elastic, Frame, Node, Spring
from seismolab.structures.failure_modes import Failure
from seismolab.structures.frame import Member

# From rest to the largest displacement: the steps of a solver, and the fewest in a model's curve.
SOLVER_STEPS = 400
_CURVE_STEPS = 100

Places = NDArray[np.intp]
"""Indices into a path."""


@dataclass(frozen=True, eq=False)
class FrameMotion:
    """The floors' displacements (points, floors), and each failure with its place in the path."""

    frame: Frame
    sway: Array
    events: tuple[tuple[Failure, int], ...]


@dataclass(frozen=True, eq=False)
class Prediction:
    """A model's force (N) at each displacement, and what its reader must know.

    `bow` is how far a brace stands out of line (m). `collapse` is the place in the path at which
    the specimen collapses; its force is 0 from there on. `failure` is a column's mode of failure.
    """

    force: Array
    notes: tuple[str, ...] = ()
    bow: Array | None = None
    collapse: int | None = None
    failure: str | None = None
    motion: FrameMotion | None = None

    @property
    def end(self) -> int:
        """How many of the path's points the specimen reaches."""
        return self.force.size if self.collapse is None else self.collapse + 1


def travel(path: Array) -> Array:
    """The length of the path from rest to each of its points."""
    return np.cumsum(np.abs(np.diff(path, prepend=0.0)))


def turning_points(path: Array) -> Array:
    """The displacements at which the path turns back, and its last."""
    moved = path[np.diff(path, prepend=0.0) != 0]
    direction = np.sign(np.diff(moved, prepend=0.0))
    return moved[np.append(direction[1:] != direction[:-1], True)]


def in_small_steps(path: Array) -> tuple[Array, Places]:
    """The path with points added between its own, and the places of its own among them."""
    moves = np.abs(np.diff(path, prepend=0.0))
    counts = np.maximum(1, np.ceil(moves / np.abs(path).max() * _CURVE_STEPS)).astype(int)
    ends = np.cumsum(counts)
    return np.interp(np.arange(1, ends[-1] + 1), [0, *ends], [0, *path]), ends - 1


def cycles(amplitudes: ArrayLike) -> Array:
    """A push and a pull to each amplitude, and back to zero, in small steps."""
    return in_small_steps(np.append(np.outer(np.asarray(amplitudes), [1, -1]), 0.0))[0]


def cantilever(member: Member, height: float, path: Array, flexibility: float = 0.0) -> Array:
    """The force at the tip of a member that stands from node 0 up to node 1, without P-delta.

    `flexibility` (m/N) is what its support adds to the displacement of the tip.
    """
    springs = (Spring(0, 2, Elastic(height**2 / flexibility)),) if flexibility else ()
    nodes = Node(0, 0, fixed=PINNED if springs else FIXED), Node(0, height)
    frame = Frame(nodes, (member,), springs=springs)
    response = push(frame, turning_points(path), control=(1, 0), steps=SOLVER_STEPS)
    assert response.history is not None and response.load is not None
    return np.interp(travel(path), travel(response.history.displacement[:, 1, 0]), response.load)
