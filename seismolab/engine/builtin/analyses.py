"""Gravity, response history and push in the built-in solver, in the calling thread."""

from collections.abc import Sequence

import numpy as np

from seismolab.core.arrays import Array
from seismolab.engine import failures
from seismolab.engine.builtin import stepping
from seismolab.engine.builtin.brace_records import brace_records
from seismolab.engine.builtin.law_records import law_record
from seismolab.engine.builtin.model import model_of
from seismolab.engine.builtin.stepping import FINISHED, GRAVITY, PAUSED, PUSHING, SHAKING
from seismolab.engine.plans import GRAVITY_STEPS, PushPlan, ShakePlan
from seismolab.engine.recorder import Recorder, require_carried
from seismolab.engine.response import Limit, Response, Settled
from seismolab.jobs import job_context
from seismolab.structures.brace_laws import BraceLaw
from seismolab.structures.frame import Frame
from seismolab.structures.laws import Law

# How many members the solver visits between two looks for a cancellation: 5 to 15 ms of work.
_WORK = 100_000


class _Analysis:
    """One frame, brought under gravity and ready to go on."""

    def __init__(self, frame: Frame, recorder: Recorder, on_stiffness: float = 0.0) -> None:
        self.model, self.recorder = model_of(frame), recorder
        self.system, self._readout = self.model.system(), self.model.readout(recorder.now)
        self.status = self.system.status[0]
        self.status["on_stiffness"] = on_stiffness
        if not self.march(GRAVITY, 1 / GRAVITY_STEPS, GRAVITY_STEPS):
            raise failures.too_heavy()
        require_carried(frame, recorder.under_gravity.displacement)

    def march(self, kind: int, size: float, count: int) -> bool:
        """Takes `count` steps, unless a limit stops it. False if one finds no equilibrium."""
        self.progress = np.array([(kind, size, count, 0, 1.0, 1.0, 0)], stepping.PROGRESS)
        work, outcome = _WORK // self.system.members.size + 1, PAUSED
        while outcome == PAUSED:
            job_context.check()
            self.recorder.make_room()
            arrays = self.recorder.arrays
            outcome = stepping.march(self.system, self.progress, self._readout, arrays, work)
        return outcome == FINISHED

    def deflect(self, loads: Array) -> Array:
        displacements = np.zeros(loads.T.shape)
        if not stepping.deflect(self.system, np.ascontiguousarray(loads.T), displacements):
            raise failures.too_heavy()
        return displacements.T


def settle(frame: Frame, modes: int) -> Settled:
    analysis = _Analysis(frame, Recorder(frame, "builtin"))
    equations = analysis.model.equations
    periods = equations.longest_periods(analysis.deflect, modes) if modes else np.zeros(0)
    return Settled(analysis.recorder.under_gravity, periods, "builtin")


def shake(frame: Frame, plan: ShakePlan, limits: Sequence[Limit], every: float | None) -> Response:
    recorder = Recorder.of_shaking(frame, "builtin", plan, limits, every)
    analysis, record = _Analysis(frame, recorder, plan.on_stiffness), plan.record
    analysis.status["on_mass"] = plan.on_mass
    if not analysis.march(SHAKING, plan.step, plan.count):
        raise failures.stuck_shaking(record, recorder.response())
    return recorder.response()


def push(frame: Frame, plan: PushPlan, limits: Sequence[Limit]) -> Response:
    recorder = Recorder.of_pushing(frame, "builtin", plan, limits)
    analysis = _Analysis(frame, recorder)
    equations = analysis.model.equations
    analysis.system.pattern[:-1] = equations.gather(plan.loads)
    analysis.status["control"] = equations.numbers[plan.node, plan.direction]
    analysis.status["stale"] = True
    for start, size, count in plan.legs:
        if not analysis.march(PUSHING, size, count):
            reached = start + size * analysis.progress["done"][0]
            raise failures.stuck_pushing(reached, recorder.response())
    return recorder.response()


def follow(law: Law | BraceLaw, path: Array) -> Array:
    forces = np.empty(path.size)
    if isinstance(law, BraceLaw):
        branch, brace = brace_records(law)
        stepping.trace_brace(branch.reshape(1), brace.reshape(1), path, forces)
    else:
        stepping.trace(law_record(law).reshape(1), path, forces)
    return forces
