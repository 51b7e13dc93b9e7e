"""Gravity, response history and push in OpenSees, which runs only in a worker process."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, chdir, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from seismolab.core.arrays import Array
from seismolab.engine import failures
from seismolab.engine.opensees import commands, load
from seismolab.engine.opensees.commands import Command, Model
from seismolab.engine.opensees.materials import materials
from seismolab.engine.opensees.stepping import retry
from seismolab.engine.plans import GRAVITY_STEPS, PushPlan, ShakePlan
from seismolab.engine.recorder import Recorder, require_carried
from seismolab.engine.response import Limit, Response, Settled
from seismolab.jobs.failures import NotConverged
from seismolab.jobs.workers import in_process
from seismolab.structures.brace_laws import BraceLaw, Strut
from seismolab.structures.frame import PINNED, Bar, Frame, Node
from seismolab.structures.laws import Law
from seismolab.structures.state import Layout, State

# Steps that OpenSees takes between two looks at its recorders.
_CHUNK = 100


def _issue(ops: Any, listed: Iterable[Command]) -> None:
    for name, *arguments in listed:
        if name != "#":
            if arguments and isinstance(arguments[-1], np.ndarray):
                arguments += arguments.pop().tolist()
            getattr(ops, name)(*arguments)


class _Recorders:
    """Reads every step from OpenSees's binary recorders, far quicker than asking for each."""

    def __init__(self, ops: Any, model: Model, folder: Path, stack: ExitStack) -> None:
        frame = model.frame
        self._model = model
        self._layout = Layout(frame)
        nodes = range(1, len(frame.nodes) + 1)
        in_springs = [tag for tags in model.spring_elements for tag in tags]
        self._tags = sorted({*range(1, len(frame.members) + 1), *model.far_ends, *in_springs})
        moves = ("-time", "-node", *nodes, "-dof", 1, 2, 3, "disp")
        # By bare names, since OpenSees on Windows may not open a path that is not ASCII.
        with chdir(folder):
            ops.recorder("Node", "-binary", "nodes", *moves)
            ops.recorder("Element", "-binary", "forces", "-ele", *self._tags, "force")
            ops.record()
        paths = folder / "nodes", folder / "forces"
        self._files = [stack.enter_context(path.open("rb", buffering=0)) for path in paths]
        self._rows = [
            np.dtype([("values", float, width), ("newline", "u1")])
            for width in (1 + 3 * len(nodes), 6 * len(self._tags))
        ]

    def read(self) -> tuple[Array, State] | None:
        """The time or load factor, and the state, at each step since the last reading."""
        nodes, forces = (
            np.frombuffer(file.read(), row)["values"].copy()
            for file, row in zip(self._files, self._rows, strict=True)
        )
        if not len(nodes):
            return None
        if not (np.isfinite(nodes).all() and np.isfinite(forces).all()):
            raise NotConverged("The solution grew without bound.")
        model = self._model
        steps = len(nodes)
        forces = forces.reshape(steps, -1, 6)
        ends = forces[:, np.searchsorted(self._tags, model.far_ends)]
        ends[..., :3] = forces[:, : len(model.far_ends), :3]
        springs = np.zeros((steps, len(model.spring_elements)))
        for n, spring in enumerate(model.frame.springs):
            parts = np.searchsorted(self._tags, model.spring_elements[n])
            springs[:, n] = forces[:, parts, 3 + spring.direction].sum(axis=1)
        displacement = nodes[:, 1:].reshape(steps, -1, 3)
        return nodes[:, 0], self._layout.state(displacement, ends, springs, 1.0)


@contextmanager
def _under_gravity(frame: Frame, then: Iterable[Command] = ()) -> Iterator[tuple[Any, _Recorders]]:
    ops = load()
    model = Model(frame)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, ExitStack() as stack:
        ops.wipe()
        stack.callback(ops.wipe)
        _issue(ops, [*model.commands, *commands.gravity(frame)])
        if ops.analyze(GRAVITY_STEPS) != 0:
            raise failures.too_heavy()
        require_carried(frame, np.array([ops.nodeDisp(n + 1) for n in range(len(frame.nodes))]))
        _issue(ops, then)
        yield ops, _Recorders(ops, model, Path(folder), stack)


@in_process
def settle(frame: Frame, modes: int) -> Settled:
    with _under_gravity(frame) as (ops, recorders):
        reading = recorders.read()
        assert reading is not None
        values = np.array(ops.eigen("-fullGenLapack", modes) if modes else [], dtype=float)
    recorder = Recorder(frame, "opensees")
    recorder.add(*reading)
    return Settled(recorder.under_gravity, 2 * np.pi / np.sqrt(values), "opensees")


@in_process
def shake(frame: Frame, plan: ShakePlan, limits: Sequence[Limit], every: float | None) -> Response:
    recorder = Recorder.of_shaking(frame, "opensees", plan, limits, every)
    with _under_gravity(frame, commands.shaking(frame, plan)) as (ops, recorders):
        done = 0
        tolerance = commands.tolerance(frame, plan)
        while done < plan.count and not recorder.ended:
            converged = ops.analyze(min(_CHUNK, plan.count - done), plan.step) == 0 or retry(
                ops, lambda part: ops.analyze(1, part), plan.step, tolerance
            )
            done = round(ops.getTime() / plan.step)
            if reading := recorders.read():
                recorder.add(*reading)
            if not converged and not recorder.ended:
                raise failures.stuck_shaking(plan.record, recorder.response())
    return recorder.response()


@in_process
def push(frame: Frame, plan: PushPlan, limits: Sequence[Limit]) -> Response:
    plan.shorten_for_fibres(frame)
    recorder = Recorder.of_pushing(frame, "opensees", plan, limits)
    with _under_gravity(frame, commands.pushing(plan)) as (ops, recorders):

        def take(size: float) -> int:
            ops.integrator("DisplacementControl", plan.node + 1, plan.direction + 1, size)
            return int(ops.analyze(1))

        for start, size, count in plan.legs:
            for n in range(count):
                converged = take(size) == 0 or retry(ops, take, size, commands.STATIC_TOLERANCE)
                looks = not converged or n % 10 == 9 or n == count - 1
                if looks and (reading := recorders.read()):
                    recorder.add(*reading)
                if recorder.ended:
                    return recorder.response()
                if not converged:
                    raise failures.stuck_pushing(start + n * size, recorder.response())
    return recorder.response()


def _follow_brace(law: BraceLaw, path: Array) -> Array:
    """A brace is more than one material, so it is pushed as a frame of one member."""
    length = law.length if isinstance(law, Strut) else 1.0
    nodes = Node(0, 0, fixed=PINNED), Node(length, 0, fixed=(False, True, False))
    frame = Frame(nodes, (Bar(0, 1, law),))
    if not path.any():
        return np.zeros(path.size)
    response = push(frame, PushPlan(frame, path, None, (1, 0), 200), ())
    assert response.history is not None and response.load is not None
    # A step that is retried adds rows, so the path's points are found by the distance travelled.
    pushed = response.history.displacement[:, 1, 0].astype(float)
    wanted, travelled = (np.cumsum(np.abs(np.diff(x, prepend=0.0))) for x in (path, pushed))
    return np.interp(wanted, travelled, response.load)


@in_process
def follow(law: Law | BraceLaw, path: Array) -> Array:
    if isinstance(law, BraceLaw):
        return _follow_brace(law, path)
    ops = load()
    ops.wipe()
    parts = dict(enumerate(materials(law), 2))
    for tag, (kind, *properties) in parts.items():
        ops.uniaxialMaterial(kind, tag, *properties)
    ops.uniaxialMaterial("Parallel", 1, *parts)
    ops.testUniaxialMaterial(1)
    forces = []
    for deformation in path.tolist():
        ops.setStrain(deformation)
        forces.append(ops.getStress())
    return np.array(forces)
