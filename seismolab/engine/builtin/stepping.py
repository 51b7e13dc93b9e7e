"""Step after step, with retries. These are the kernels that Python calls."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seismolab.core.arrays import Array
from seismolab.dynamics.jit import hot, kernel_from
from seismolab.engine import recorder_kernel
from seismolab.engine.builtin.braces import switch_brace
from seismolab.engine.builtin.branches import force_on
from seismolab.engine.builtin.laws import advance, find, holds
from seismolab.engine.builtin.matrix import solve
from seismolab.engine.builtin.members import STRETCH, report
from seismolab.engine.builtin.newton import Step, System, accept, balance, start, update_matrix
from seismolab.engine.recorder_kernel import RecorderArrays, ground_at, has_room, note

_kernel = kernel_from([*Path(__file__).parent.glob("*.py"), Path(recorder_kernel.__file__)])

FINISHED, PAUSED, FAILED = range(3)
GRAVITY, SHAKING, PUSHING = range(3)
# Each try at a small part of a step: the share of the initial stiffness that is added to the
# tangent, and the most iterations. A firmer matrix is slower but surer.
_TRIES = ((0.0, 30), (1e-3, 200), (0.1, 2000))
_SMALL_PART, _LEAST_PART, _MOST_PARTS = 0.02, 1e-4, 500

PROGRESS = np.dtype(
    [
        ("kind", "i8"),
        ("size", "f8"),  # of a step: a share of gravity, a time or a displacement
        ("count", "i8"),
        ("done", "i8"),
        ("left", "f8"),  # the share of the present step that is still to take
        ("part", "f8"),  # and the share to try next
        ("parts", "i8"),  # how many have been tried
    ],
    align=True,
)


class Readout(NamedTuple):
    """Where the frame's state goes. The first five are views of the tally's row."""

    displacement: Array
    force: Array
    deformation: Array
    plastic: Array
    spring_force: Array
    equations: NDArray[np.uint32]
    """For each entry of `displacement`."""
    targets: NDArray[np.uint32]
    sources: NDArray[np.uint32]
    weights: Array
    """A storey's quantities are sums: row[target] gains weight × row[source]."""


@hot
def _read_out(system: System, readout: Readout, row: Array) -> None:
    members, count = system.members, len(readout.force)
    for n in range(readout.equations.size):
        readout.displacement[n] = system.displacement[readout.equations[n]]
    for m in range(count):
        report(members[m], readout.force[m], readout.deformation[m], readout.plastic[m])
    for n in range(readout.spring_force.size):
        spring = members[count + n]
        readout.spring_force[n] = spring.force[STRETCH] + spring.dashpot * spring.rate[STRETCH]
    total = 0.0
    for n in range(readout.targets.size):
        if n and readout.targets[n] != readout.targets[n - 1]:
            total = 0.0
        total += readout.weights[n] * row[readout.sources[n]]
        row[readout.targets[n]] = total


@hot
def _next_step(progress: Any, arrays: RecorderArrays) -> tuple[Step, float]:
    """The next step or part of one, and how far the analysis will then have gone."""
    size = progress.part * progress.size
    end = (progress.done + 1 - progress.left + progress.part) * progress.size
    if progress.kind == GRAVITY:
        return Step(0.0, end, 0.0, 0.0), end
    if progress.kind == SHAKING:
        ground = ground_at(arrays.ground, end * arrays.status[0].per_sample)
        return Step(size, 1.0, ground, 0.0), end
    return Step(0.0, 1.0, 0.0, size), end


@hot
def _take(system: System, step: Step, part: float) -> bool:
    for firmness, iterations in _TRIES:
        if balance(system, step, firmness, iterations, part < 1):
            accept(system, step)
            return True
        if part > _SMALL_PART:
            break
    return False


@_kernel
def march(
    system: System,
    progresses: Any,
    readout: Readout,
    arrays: RecorderArrays,
    work: int,
) -> int:
    """Takes steps, and a step that fails in smaller parts.

    It pauses after `work` passes over the members, or when the history is full, and can be called
    again. Python can only answer a cancellation between two calls.
    """
    progress, status = progresses[0], system.status[0]
    if status.passes == 0:
        start(system)
    work += status.passes
    while progress.done < progress.count and not arrays.status[0].ended:
        if status.passes >= work or not has_room(arrays):
            return PAUSED
        step, end = _next_step(progress, arrays)
        progress.parts += 1
        if _take(system, step, progress.part):
            progress.left -= progress.part
            progress.part = min(2 * progress.part, progress.left)
            if progress.left == 0:
                progress.done += 1
                progress.left, progress.part, progress.parts = 1.0, 1.0, 0
            if progress.kind != GRAVITY or progress.done == progress.count:
                _read_out(system, readout, arrays.row)
                time = end if progress.kind == SHAKING else float(arrays.status[0].steps)
                note(arrays, time, status.load)
        else:
            progress.part /= 4
            if progress.part < _LEAST_PART * progress.left or progress.parts >= _MOST_PARTS:
                return FAILED
    return FINISHED


@_kernel
def deflect(system: System, loads: Array, displacements: Array) -> bool:
    """Solves for each row of loads, at the tangent stiffness. False if the frame is unstable."""
    update_matrix(system, 0.0, 0.0, True)
    for n in range(len(loads)):
        solve(system.matrix, loads[n], displacements[n])
    return bool(system.status[0].negative_pivots == 0)


@_kernel
def trace(laws: Any, path: Array, forces: Array) -> None:
    """The force of the first law at each deformation of a path."""
    for n in range(path.size):
        forces[n] = force_on(find(laws[0], path[n]), path[n])
        advance(laws[0], path[n])


@_kernel
def trace_brace(laws: Any, braces: Any, path: Array, forces: Array) -> None:
    """The force of the first brace at each elongation of a path."""
    law = laws[0]
    for n in range(path.size):
        if not holds(law, path[n]):
            switch_brace(law, braces[0], path[n])
        law.last, forces[n] = path[n], law.slope * path[n] + law.intercept
