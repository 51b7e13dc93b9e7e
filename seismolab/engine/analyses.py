"""Gravity, pushover, cyclic and response-history analysis, in either solver.

`solver` is "builtin" or "opensees". Left out, it is the built-in one, or the one given to `run` for
the job in hand; but a frame with a `FibreBeam` goes to OpenSees.
"""

from collections.abc import Sequence
from types import ModuleType

from numpy.typing import ArrayLike

from seismolab.core.arrays import Array, vector
from seismolab.core.errors import InputError, require_choice
from seismolab.engine.builtin import analyses as builtin
from seismolab.engine.opensees import analyses as opensees
from seismolab.engine.plans import PushPlan, ShakePlan
from seismolab.engine.response import Limit, Response, Settled
from seismolab.jobs import job_context
from seismolab.jobs.job_context import SOLVERS, Solver
from seismolab.motions.record import Record
from seismolab.structures.brace_laws import BraceLaw
from seismolab.structures.frame import FibreBeam, Frame
from seismolab.structures.laws import Law
from seismolab.structures.linear import Linear


def _chosen(solver: Solver | None, frame: Frame | None = None) -> ModuleType:
    fibres = frame is not None and any(isinstance(member, FibreBeam) for member in frame.members)
    if solver is None:
        held = job_context.current.get()
        solver = "opensees" if fibres else held[0].solver if held else "builtin"
    require_choice("solver", solver, SOLVERS)
    if fibres and solver == "builtin":
        raise InputError(
            'The built-in solver has no FibreBeam. Give solver="opensees", or use a Bar.'
        )
    return builtin if solver == "builtin" else opensees


def settle(frame: Frame, *, modes: int = 3, solver: Solver | None = None) -> Settled:
    """Applies gravity, and finds the periods of the first `modes` modes under it."""
    linear = Linear(frame, p_delta=True)
    vibrates = modes > 0 and any(node.mass[0] for node in frame.nodes)
    return _chosen(solver, frame).settle(frame, linear.periods(modes).size if vibrates else 0)


def shake(
    frame: Frame,
    record: Record,
    *,
    step: float | None = None,
    limits: Sequence[Limit] = (),
    history_step: float | None = None,
    solver: Solver | None = None,
) -> Response:
    """Response history under gravity and horizontal ground motion.

    The time `step` is at most 0.01 s and a fiftieth of the first period, unless given.
    `history_step` (s) also keeps the state that often; 0 keeps every step. A frame that topples
    is stopped, and the response's `stopped` is then "collapse".
    """
    return _chosen(solver, frame).shake(frame, ShakePlan(frame, record, step), limits, history_step)


def push(
    frame: Frame,
    targets: ArrayLike,
    *,
    pattern: ArrayLike | None = None,
    control: tuple[int, int] | None = None,
    steps: int = 200,
    limits: Sequence[Limit] = (),
    solver: Solver | None = None,
) -> Response:
    """Moves the roof to each of `targets` (m) in turn: a pushover, or a cyclic test.

    Floor forces are in proportion to `pattern`, by default mass times height. `control` moves a
    (node, direction) in place of the roof, and is loaded itself unless there is a pattern. The
    largest target is `steps` steps from rest.
    """
    plan = PushPlan(frame, targets, pattern, control, steps)
    return _chosen(solver, frame).push(frame, plan, limits)


def follow(law: Law | BraceLaw, path: ArrayLike, *, solver: Solver | None = None) -> Array:
    """The force at each deformation of `path`, from rest. Give the path in small steps."""
    if not isinstance(law, Law | BraceLaw):
        raise InputError(f"law must be a law such as Bilinear or Strut, not {law!r}.")
    return _chosen(solver).follow(law, vector("path", path))
