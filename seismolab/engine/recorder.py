"""Peaks, limits and history, gathered step by step into a `Response`. Both solvers use it."""

import math
from collections.abc import Sequence
from dataclasses import fields
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError, require_positive
from seismolab.engine import failures, recorder_kernel
from seismolab.engine.plans import PushPlan, ShakePlan, once_per_frame
from seismolab.engine.recorder_kernel import (
    LARGER,
    LESSER,
    MEAN,
    NEGATIVE,
    POSITIVE,
    RecorderArrays,
)
from seismolab.engine.response import COLLAPSE, Event, Limit, Response
from seismolab.jobs.job_context import Solver
from seismolab.structures.frame import Frame
from seismolab.structures.laws import CrackingHinge
from seismolab.structures.state import State

# Each demand's kind, its array of the state, and the two columns of that array which it reads.
_DEMANDS = {
    "drift": (LARGER, "drift", 0, 0),
    "net_drift": (LARGER, "net_drift", 0, 0),
    "tension": (POSITIVE, "force", 3, 3),
    "compression": (NEGATIVE, "force", 3, 3),
    "shear": (LARGER, "force", 1, 4),
    "moment": (LARGER, "force", 2, 5),
    "lesser_moment": (LESSER, "force", 2, 5),
    "stretch": (POSITIVE, "deformation", 0, 0),
    "shortening": (NEGATIVE, "deformation", 0, 0),
    "chord_rotation": (MEAN, "deformation", 1, 2),
    "hinge_rotation": (LARGER, "plastic", 1, 2),
}
_FROM_GRAVITY = ("displacement", "floor_displacement", "drift", "net_drift", "overturning")
COLLAPSE_SWAY = 0.25
"""A frame has collapsed when a storey sways by this share of the tallest storey's height. By its
own height, a thin layer of isolators would count as collapsed."""
# It has also collapsed when a node moves this many times the frame's size, as a falling beam does.
_COLLAPSE_MOVE = 10.0
_NO_MOTION = np.zeros(1)
_NO_MOTION.flags.writeable = False  # as a record's is, so that one compiled kernel serves both


class Row:
    """Where each number of a frame's `State` lies in one flat row."""

    def __init__(self, frame: Frame) -> None:
        storeys = (len(frame.storey_heights),)
        members = len(frame.members)
        self._shapes: list[tuple[int, ...]] = [storeys] * 4 + [(), (len(frame.nodes), 3)]
        self._shapes += [(members, 6), (members, 3), (members, 3), (len(frame.springs),)]
        self._ends = np.cumsum([0, *map(math.prod, self._shapes)]).tolist()
        self.size: int = self._ends[-1]
        self.places: Any = self.state(np.arange(self.size))
        self.head = int(self.places.force[0, 0])
        """How many entries come before those of the members."""

    def state(self, rows: Any) -> State:
        """Views of one row, or of a history of them."""
        parts = zip(self._ends, self._ends[1:], self._shapes, strict=False)
        return State(*(rows[..., a:b].reshape(rows.shape[:-1] + shape) for a, b, shape in parts))


row_of = once_per_frame(Row)


def collapse_drifts(frame: Frame) -> Array:
    """The drift of each storey at which the frame has collapsed."""
    heights = np.array(frame.storey_heights)
    return COLLAPSE_SWAY * heights.max(initial=0) / heights


@once_per_frame
def _collapse_bounds(frame: Frame) -> Array:
    row = row_of(frame)
    bounds = np.full(row.head, np.inf)
    size = np.ptp([(node.x, node.y) for node in frame.nodes], axis=0).max()
    bounds[row.places.drift] = collapse_drifts(frame)
    bounds[row.places.displacement[:, :2]] = _COLLAPSE_MOVE * max(size, frame.length(0))
    return bounds


@once_per_frame
def _cracking(frame: Frame) -> NDArray[Any]:
    """Sagging is a negative rotation at end i, and a positive one at end j."""
    places = row_of(frame).places.hinge_rotation
    hinges = []
    for index, member in enumerate(frame.members):
        for end, law in enumerate(getattr(member, "ends", ())):
            if isinstance(law, CrackingHinge):
                sagging, hogging = law.inelastic_at(1)
                bounds = (-hogging, sagging) if end else (-sagging, hogging)
                hinges.append((places[index, end], *bounds))
    return np.array(hinges, recorder_kernel.CRACKING)


@once_per_frame
def _longest_member(frame: Frame) -> float:
    return max(map(frame.length, range(len(frame.members))))


def require_carried(frame: Frame, displacement: Array) -> None:
    """Yielded hinges keep a trace of stiffness, on which a mechanism can hang under gravity."""
    if np.abs(displacement[:, :2]).max() > _longest_member(frame) / 4:
        raise failures.too_heavy()


def _terms(limit: Limit, row: Row, start: int) -> tuple[Any, list[Any]]:
    """A limit's items; and for each of its demands, a term for each item, counted from `start`."""
    given = [name for name in _DEMANDS if getattr(limit, name) is not None]
    on_storeys = {name.endswith("drift") for name in given}
    if len(on_storeys) != 1:
        raise InputError(f"Limit {limit.name!r} needs capacities, of storeys or of members.")
    count = len(row.places.drift if True in on_storeys else row.places.force)
    items = np.array(range(count) if limit.items is None else limit.items, dtype=int)
    if items.ndim != 1 or not items.size or items.min() < 0 or items.max() >= count:
        raise InputError(f"Limit {limit.name!r}: give items from 0 to {count - 1}.")
    blocks = []
    for name in given:
        capacity = np.array(getattr(limit, name), dtype=float)
        if capacity.shape not in ((), items.shape) or not (capacity > 0).all():
            raise InputError(
                f"Limit {limit.name!r}: {name} must be a number above 0, or one for each of "
                f"its {items.size} items."
            )
        kind, array, a, b = _DEMANDS[name]
        places = getattr(row.places, array).reshape(count, -1)[items]
        terms = np.empty(items.size, recorder_kernel.TERM)
        terms["kind"] = kind
        terms["item"] = np.arange(start, start + items.size)
        terms["a"] = places[:, a]
        terms["b"] = places[:, b]
        terms["per_capacity"] = 1 / capacity
        blocks.append(terms[terms["per_capacity"] > 0])
    return items, blocks


def _rounded(values: NDArray[np.floating]) -> Array:
    """To single precision, which is stored in half the space."""
    return values.astype(np.float32).astype(np.float64)


class Recorder:
    """Takes an analysis step by step, and keeps only what the response needs.

    `every` is the time between the rows of the history: 0 for all of them, None for none. `rows`
    is how many are expected.
    """

    def __init__(
        self,
        frame: Frame,
        solver: Solver,
        limits: Sequence[Limit] = (),
        every: float | None = None,
        rows: int = 1,
    ) -> None:
        if len({limit.name for limit in limits}) < len(limits):
            raise InputError("limits: give each one a name of its own.")
        self._solver = solver
        self._limits = limits
        self._row = row_of(frame)
        self._pushed = False
        size = self._row.size
        head = self._row.head
        count = 0
        self._items: list[tuple[str, int]] = []
        terms = [np.empty(0, recorder_kernel.TERM)]
        watches = []
        for limit in limits:
            items, blocks = _terms(limit, self._row, count)
            watches.append((count, count + items.size, limit.together, limit.stop))
            self._items += [(limit.name, item) for item in items.tolist()]
            terms += blocks
            count += items.size
        status = np.zeros(1, recorder_kernel.STATUS)
        status["every"] = -1 if every is None else every
        status["stopped_by"] = -1
        from_gravity = np.zeros(head)
        for name in _FROM_GRAVITY:
            from_gravity[getattr(self._row.places, name)] = 1
        self.arrays = RecorderArrays(
            status=status,
            row=np.zeros(size),
            from_gravity=from_gravity,
            origin=np.zeros(head),
            high=np.full(size, -np.inf, np.float32),
            low=np.full(size, np.inf, np.float32),
            bound=np.full(head, np.inf),
            cracking=_cracking(frame),
            ground=_NO_MOTION,
            floors=np.zeros(len(frame.storey_heights), recorder_kernel.FLOOR),
            terms=np.concatenate(terms, dtype=recorder_kernel.TERM),
            watches=np.array(watches, recorder_kernel.WATCH),
            ratios=np.zeros(count),
            usage=np.zeros(count),
            reached=np.zeros(count),
            times=np.empty(rows),
            loads=np.empty(rows),
            history=np.empty((rows, size)),
        )
        self._status = status[0]
        self.now = self._row.state(self.arrays.row)
        """The state at the last step."""

    @classmethod
    def of_shaking(
        cls,
        frame: Frame,
        solver: Solver,
        plan: ShakePlan,
        limits: Sequence[Limit],
        every: float | None,
    ) -> Self:
        rows = 1
        if every is not None:
            every = every and require_positive("history_step", every, "s")
            rows = math.ceil(plan.count * plan.step / max(every, plan.step)) + 3
        recorder = cls(frame, solver, limits, every, rows)
        recorder.arrays.bound[:] = _collapse_bounds(frame)
        recorder.arrays = recorder.arrays._replace(ground=plan.record.acceleration)
        recorder._status["per_step"] = 1 / plan.step
        recorder._status["per_sample"] = 1 / plan.record.dt
        recorder._status["ground_last"] = plan.record.acceleration[0]
        return recorder

    @classmethod
    def of_pushing(
        cls, frame: Frame, solver: Solver, plan: PushPlan, limits: Sequence[Limit]
    ) -> Self:
        recorder = cls(frame, solver, limits, 0.0, sum(count for _, _, count in plan.legs) + 2)
        recorder._pushed = True
        return recorder

    @property
    def ended(self) -> bool:
        return bool(self._status["ended"])

    @property
    def under_gravity(self) -> State:
        """With its displacements, which every later state counts from."""
        row = self.arrays.row.copy()
        row[: self._row.head] += self.arrays.origin
        return self._row.state(row)

    def make_room(self, rows: int = 1) -> None:
        """For that many more rows of history, since a step taken in parts can add some."""
        kept = self._status["kept"]
        old = self.arrays
        if self._status["every"] >= 0 and kept + rows > old.times.size:
            size = kept + rows + kept // 4
            self.arrays = old._replace(
                times=np.resize(old.times, size),
                loads=np.resize(old.loads, size),
                history=np.resize(old.history, (size, self._row.size)),
            )

    def add(self, time: Array, state: State) -> None:
        """Takes in several steps. In a push, `time` is the load at each."""
        arrays = [getattr(state, field.name) for field in fields(state)]
        rows = np.hstack([array.reshape(time.size, array[0].size) for array in arrays])
        loads = np.ascontiguousarray(time)
        times = self._status["steps"] + np.arange(float(time.size)) if self._pushed else loads
        self.make_room(time.size)
        recorder_kernel.note_rows(self.arrays, times, loads, np.ascontiguousarray(rows))

    def response(self) -> Response:
        kept = self.arrays
        stopped_by = self._status["stopped_by"]
        rows = slice(self._status["kept"])
        animated = self._status["every"] >= 0
        events = []
        usage = {}
        watches = kept.watches.tolist()
        for limit, (start, end, *_) in zip(self._limits, watches, strict=True):
            usage[limit.name] = kept.usage[start:end]
        for n in np.flatnonzero(kept.usage >= 1).tolist():
            name, item = self._items[n]
            events.append(Event(name, item, round(float(kept.reached[n]), 9)))
        stopped = self._limits[stopped_by].name if stopped_by >= 0 else COLLAPSE
        return Response(
            high=self._row.state(_rounded(kept.high)),
            low=self._row.state(_rounded(kept.low)),
            final_drift=_rounded(self.now.drift),
            duration=round(float(self._status["time"]), 9),
            events=tuple(sorted(events, key=lambda event: event.time)),
            usage=usage,
            stopped=stopped if self.ended else None,
            time=kept.times[rows].round(9) if animated else None,
            history=self._row.state(kept.history[rows]) if animated else None,
            load=_rounded(kept.loads[rows]) if self._pushed else None,
            solver=self._solver,
            floor_acceleration=_rounded(kept.floors["peak"]) if self._status["per_step"] else None,
        )
