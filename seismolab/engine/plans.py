"""What an analysis is to do, worked out in the same way for both solvers."""

import math
import weakref
from collections.abc import Callable
from functools import wraps
from itertools import pairwise
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from seismolab.core.arrays import vector
from seismolab.core.errors import InputError, require_positive
from seismolab.motions.record import Record
from seismolab.structures.brace_laws import Strut
from seismolab.structures.frame import Bar, FibreBeam, Frame, fibre_brace, restraints
from seismolab.structures.laws import Points
from seismolab.structures.linear import Linear
from seismolab.structures.state import Layout

T = TypeVar("T")

GRAVITY_STEPS = 5
LEVEL_SLOPE = 1e-6
"""A level branch of a law gets this share of the initial slope, so that it can be inverted."""


def sloping(points: Points) -> list[tuple[float, float]]:
    """An envelope's (deformation, force) points, with no branch exactly level."""
    slope = LEVEL_SLOPE * points[0][1] / points[0][0]
    raised = [points[0]]
    for (d0, f0), (d1, f1) in pairwise(points):
        raised.append((d1, raised[-1][1] + slope * (d1 - d0) if f1 == f0 else f1))
    return raised


def once_per_frame(function: Callable[[Frame], T]) -> Callable[[Frame], T]:
    """Keeps the result for as long as the frame lives, since a suite shakes one frame many times.

    The result must not refer to the frame. Hashing a frame for `lru_cache` would be slow.
    """
    kept: dict[int, T] = {}

    @wraps(function)
    def remembering(frame: Frame) -> T:
        if id(frame) not in kept:
            kept[id(frame)] = function(frame)
            weakref.finalize(frame, kept.pop, id(frame), None)
        return kept[id(frame)]

    return remembering


def require_standing(frame: Frame) -> None:
    """Raises `InputError` for a mechanism, or a frame that buckles under its own weight."""
    Linear(frame, p_delta=True)


@once_per_frame
def _vibration(frame: Frame) -> tuple[float, float, float]:
    """The first period, and Rayleigh's factors on mass and on stiffness."""
    linear = Linear(frame, p_delta=True)
    return float(linear.periods(1)[0]), *linear.rayleigh


class ShakePlan:
    """The damping and time steps of a response history."""

    def __init__(self, frame: Frame, record: Record, step: float | None) -> None:
        if not isinstance(record, Record):
            raise InputError(f"record must be a Record, not {record!r}. Use load_record(name).")
        self.record = record
        self.period, self.on_mass, self.on_stiffness = _vibration(frame)
        if step is None:
            # A whole multiple or fraction of the record's own step.
            ratio = min(0.01, max(self.period / 50, 0.001)) / record.dt * (1 + 1e-9)
            step = record.dt * math.floor(ratio) if ratio >= 1 else record.dt / math.ceil(1 / ratio)
        self.step = require_positive("step", step, "s")
        self.count = math.ceil(record.duration / self.step - 1e-6)


class PushPlan:
    """The loads and displacement steps of a pushover or cyclic test."""

    def __init__(
        self,
        frame: Frame,
        targets: ArrayLike,
        pattern: ArrayLike | None,
        control: tuple[int, int] | None,
        steps: int,
    ) -> None:
        require_standing(frame)
        self.targets = vector("targets", targets).tolist()
        reach = require_positive("The largest of the targets", max(map(abs, self.targets)))
        self.step = reach / require_positive("steps", steps)
        if control is None and len(frame.levels) < 2:
            raise InputError("The frame has no floors. Give control=(node, direction) to push.")
        node, direction = control or (frame.levels[-1][0], 0)
        known = 0 <= node < len(frame.nodes) and direction in (0, 1, 2)
        if not known or restraints(frame)[node][direction]:
            raise InputError(f"control must be a (node, direction) that can move, not {control}.")
        self.node = int(node)
        self.direction = int(direction)
        self.loads = np.zeros((len(frame.nodes), 3))
        """(nodes, 3); they sum to 1."""
        if pattern is None and control is not None:
            self.loads[self.node, self.direction] = 1.0
        else:
            triangle = np.multiply(frame.floor_masses, frame.floor_heights)
            loads = Layout(frame).floor_loads(triangle if pattern is None else pattern)
            total = require_positive("The sum of the pattern's floor forces", float(loads.sum()))
            self.loads = loads / total

    def shorten_for_fibres(self, frame: Frame) -> None:
        """A long step can take a fibre brace past its buckling load, onto an unstable path."""
        for index, member in enumerate(frame.members):
            if isinstance(member, Bar) and isinstance(member.law, Strut):
                member = fibre_brace(member, member.law)
            if isinstance(member, FibreBeam):
                euler = math.pi**2 * member.section.inertia / member.section.area
                self.step = min(self.step, euler / frame.length(index) / 8)

    @property
    def legs(self) -> list[tuple[float, float, int]]:
        """For each move to a new target: where it starts, the size of a step, and their count."""
        legs = []
        for start, end in pairwise([0.0, *self.targets]):
            if count := math.ceil(abs(end - start) / self.step - 1e-6):
                legs.append((start, (end - start) / count, count))
        return legs
