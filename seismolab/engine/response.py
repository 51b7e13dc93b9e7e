"""What a nonlinear analysis returns, and the limits that it watches for."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.tables import Result, Table, summary_of, table_of
from seismolab.jobs.job_context import Solver
from seismolab.structures.failure_modes import AXIAL_FAILURE, Failure
from seismolab.structures.state import State

Capacity = float | Sequence[float] | Array | None
COLLAPSE = "collapse"
"""What stops a frame that topples, if no limit has."""


@dataclass(frozen=True, eq=False)
class Limit:
    """Reached by an item when its demands, each over the capacity given here, sum to 1.

    `items` are storeys for the two drifts and members for the rest; all of them by default. A
    capacity is one number, or one for each item. With `together`, every item must be there at
    the same step. `stop` ends the run.
    """

    name: str
    _: KW_ONLY
    items: Sequence[int] | None = None
    stop: bool = False
    together: bool = False
    drift: Capacity = None
    net_drift: Capacity = None
    tension: Capacity = None
    compression: Capacity = None
    shear: Capacity = None
    moment: Capacity = None
    lesser_moment: Capacity = None
    stretch: Capacity = None
    shortening: Capacity = None
    chord_rotation: Capacity = None
    hinge_rotation: Capacity = None


@dataclass(frozen=True)
class Event:
    """The first time (s; in a push, the step) at which a storey or member reached a limit."""

    name: str
    item: int
    time: float


@dataclass(frozen=True, eq=False, repr=False)
class Response(Result):
    """Displacements, drifts and overturning count from the state under gravity; the rest
    includes it."""

    high: State
    low: State
    final_drift: Array
    duration: float
    """How far the analysis went: s, or steps of a push."""
    events: tuple[Event, ...]
    usage: dict[str, Array]
    """For each limit, the largest demand over capacity of each of its items."""
    stopped: str | None
    """The name of the limit that ended the run early, or "collapse" if the frame toppled."""
    time: Array | None
    history: State | None
    load: Array | None
    """The whole applied load at each step of a push."""
    solver: Solver
    floor_acceleration: Array | None = None
    """Each floor's peak acceleration, the ground's included (m/s²); None in a push."""

    @property
    def peak(self) -> State:
        """The largest size of every quantity."""
        return self.high.map(lambda high, low: np.maximum(abs(high), abs(low)), self.low)

    def first(self, name: str) -> Event | None:
        """The earliest event of one limit."""
        return next((event for event in self.events if event.name == name), None)

    def _summary(self) -> str:
        peaks = summary_of(self.peak)
        if self.stopped == COLLAPSE:
            return f"The frame collapsed, and the run was stopped. Until then: {peaks}"
        return f"{peaks} Stopped by {self.stopped}." if self.stopped else peaks

    def _table(self) -> Table:
        return table_of(self.peak)


@dataclass(frozen=True, eq=False, repr=False)
class Settled(Result):
    """The frame under gravity, and its periods (s) at the stiffness that it has there."""

    state: State
    periods: Array
    solver: Solver

    def _summary(self) -> str:
        periods = ", ".join(f"{period:.3g} s" for period in self.periods)
        return f"Under gravity. Periods: {periods or 'none'}."

    def _table(self) -> Table:
        return table_of(self.state)


def limits_of(failures: Sequence[Failure]) -> tuple[Limit, ...]:
    """A limit for each kind of failure in an old frame. Axial failure stops the run."""
    limits = []
    for name in dict.fromkeys(failure.name for failure in failures):
        alike = [failure for failure in failures if failure.name == name]
        capacity: dict[str, Any] = {alike[0].demand: tuple(one.capacity for one in alike)}
        items = tuple(one.member for one in alike)
        limits.append(Limit(name, items=items, stop=name == AXIAL_FAILURE, **capacity))
    return tuple(limits)


def failure_times(failures: Sequence[Failure], response: Response) -> Array:
    """When each happened, in a run with `limits_of(failures)`; infinite if it never did."""
    times = {(event.name, event.item): event.time for event in response.events}
    return np.array([times.get((one.name, one.member), np.inf) for one in failures])
