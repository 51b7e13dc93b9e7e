"""The equilibrium of one step, static or dynamic, by Newton's method.

The frame is linear while no law changes branch. So the matrix is kept until one does, and most
steps need a single solution.

The functions that every step calls with the `System` are `hot`, since passing its many arrays would
take longer than their work.
"""

from math import inf, isfinite
from typing import Any, NamedTuple

import numpy as np

from seismolab.core.arrays import Array
from seismolab.dynamics.jit import compiled, hot, summing
from seismolab.engine.builtin.matrix import Matrix, factor, size_of, solve
from seismolab.engine.builtin.members import (
    LAW_I,
    LAW_J,
    Member,
    condense,
    deform,
    drop_negative_damping,
    end_forces,
    finish_step,
    resist,
    starting_rates,
    times,
    trial_rates,
)

# The unbalanced force that is accepted, as a share of the forces that drive the step.
STATIC_TOLERANCE, DYNAMIC_TOLERANCE = 1e-8, 1e-4
_ROUNDING = 1e-14
_MOST_SEARCHES = 40
# A step of a push that ends this many times farther than its tangent pointed has jumped.
_JUMP = 10
# No node of a building moves this far (m) in one time step.
_RUNAWAY = 100.0

STATUS = np.dtype(
    [
        ("on_mass", "f8"),  # Rayleigh's factors
        ("on_stiffness", "f8"),
        ("control", "i8"),  # the equation whose displacement a push sets; otherwise −1
        ("load", "f8"),  # the factor on the pattern of a push
        ("trial_load", "f8"),
        ("per_time", "f8"),  # what the matrix was assembled for: 2 / step, or 0 in statics
        ("firmness", "f8"),
        ("stale", "?"),  # whether some member's stiffness has changed since
        ("negative_pivots", "i8"),
        ("passes", "i8"),  # over the members: a measure of the work done
        ("factorings", "i8"),
    ],
    align=True,
)


class System(NamedTuple):
    """A frame in motion. Vectors have an entry for each equation, and one more for the supports."""

    status: Any
    members: Any
    laws: Any
    braces: Any
    matrix: Matrix
    mass: Array
    swaying_mass: Array
    weights: Array
    pattern: Array
    displacement: Array
    velocity: Array
    acceleration: Array
    trial: Array
    """The displacement being tried."""
    applied: Array
    """The forces that do not depend on it."""
    resisting: Array
    unbalanced: Array
    correction: Array
    under_pattern: Array
    """The displacement that the pattern gives."""
    softness: Array
    """1 over each equation's elastic stiffness, which puts forces and moments on one scale."""


class Step(NamedTuple):
    duration: float
    """s; 0 in statics."""
    gravity: float
    """The share of the frame's weight that acts."""
    ground: float
    """The ground's acceleration at the end of the step, m/s²."""
    move: float
    """Of the displacement that a push sets, m or rad."""


@hot
def _per_time(step: Step) -> float:
    return 2 / step.duration if step.duration else 0.0


@compiled
def _add_stiffness(matrix: Matrix, member: Member, stiffness: Array) -> None:
    cos, sin, levers, at = member.cos, member.sin, member.levers, member.equations
    stretch = (-cos, -sin, levers[0, 0], cos, sin, levers[0, 1])
    sway = (sin, -cos, levers[1, 0], -sin, cos, levers[1, 1])
    for a in range(6):
        if at[a] < size_of(matrix):
            matrix.changed[at[a]] = True
            chord = sway[a] * member.per_length
            forces = times(stiffness, stretch[a], sway[a], (a == 2) - chord, (a == 5) - chord)
            ends = end_forces(member, *forces)
            for b in range(6):
                if at[b] <= at[a]:
                    matrix.values[member.entries[a, b]] += ends[b]


@compiled
def update_matrix(system: System, per_time: float, firmness: float, afresh: bool) -> None:
    """Assembles and factors the stiffness of a step, with `firmness` times the initial added.

    Unless `afresh`, only the members whose laws have a new slope are assembled again.
    """
    status, matrix, size = system.status[0], system.matrix, size_of(system.matrix)
    if afresh:
        for n in range(matrix.values.size):
            matrix.values[n] = 0.0
        for i in range(size):
            inertia = system.mass[i] * per_time * (per_time + status.on_mass)
            matrix.values[matrix.sparsity.diagonals[i]] = inertia
            matrix.changed[i] = True
    for m in range(system.members.size):
        member = system.members[m]
        if afresh or member.stale:
            change = member.assembled  # for a moment
            for n in range(6):
                change[n] = _stiffness(member, n, per_time, firmness) - (0 if afresh else change[n])
            _add_stiffness(matrix, member, change)
            for n in range(6):
                member.assembled[n] = _stiffness(member, n, per_time, firmness)
            member.stale = False
    status.negative_pivots = factor(matrix, per_time > 0)
    status.per_time, status.firmness, status.stale = per_time, firmness, False
    status.factorings += 1
    if status.control >= 0:
        solve(matrix, system.pattern, system.under_pattern)


@hot
def _stiffness(member: Member, n: int, per_time: float, firmness: float) -> float:
    return float(member.tangent[n] + per_time * member.damping[n] + firmness * member.initial[n])


@compiled
def _member_forces(
    members: Any, laws: Any, braces: Any, trial: Array, step: Step, resisting: Array
) -> bool:
    """Fills `resisting`, and tells whether some member's stiffness has changed."""
    per_time, stale = _per_time(step), False
    for i in range(resisting.size):
        resisting[i] = 0.0
    for m in range(members.size):
        deform(members[m], laws[m], braces, trial, step.gravity)
        resist(members[m], trial_rates(members[m], per_time), resisting)
        stale |= members[m].stale
    return stale


@hot
def _try_members(system: System, step: Step) -> None:
    """Finds the members' forces at the trial displacement."""
    status = system.status[0]
    status.stale = _member_forces(
        system.members, system.laws, system.braces, system.trial, step, system.resisting
    )
    status.passes += 1


@compiled
def start(system: System) -> None:
    """Finds the stiffness at rest, and from it the scale of each equation."""
    members, matrix = system.members, system.matrix
    for m in range(members.size):
        if members[m].bends:
            condense(members[m], system.laws[m, LAW_I], system.laws[m, LAW_J])
    _try_members(system, Step(0.0, 0.0, 0.0, 0.0))
    for m in range(members.size):
        for n in range(6):
            members[m].initial[n] = members[m].tangent[n]
    update_matrix(system, 0.0, 0.0, True)
    for i in range(size_of(matrix)):
        system.softness[i] = 1 / matrix.values[matrix.sparsity.diagonals[i]]


@summing
def _squared_size(forces: Array, softness: Array) -> float:
    total = 0.0
    for i in range(forces.size):
        total += forces[i] * forces[i] * softness[i]
    return total


@hot
def _unbalance(system: System, step: Step) -> float:
    """Finds the forces that are out of balance, and gives the square of their size."""
    status, per_time = system.status[0], _per_time(step)
    inertia, load = per_time * (per_time + status.on_mass), status.trial_load
    for i in range(size_of(system.matrix)):
        moving = inertia * system.mass[i] * (system.trial[i] - system.displacement[i])
        force = system.applied[i] + load * system.pattern[i] - system.resisting[i] - moving
        system.unbalanced[i] = force
    return _squared_size(system.unbalanced, system.softness)


@summing
def _rounding(system: System, per_time: float) -> float:
    """The square of the unbalance that rounding alone can leave."""
    total = 0.0
    for i in range(size_of(system.matrix)):
        stiffness = 1 / system.softness[i] + system.mass[i] * per_time**2
        total += (stiffness * system.trial[i]) ** 2 * system.softness[i]
    return _ROUNDING**2 * total


@compiled
def _loads_size(system: System) -> float:
    total, load = 0.0, system.status[0].trial_load
    for i in range(size_of(system.matrix)):
        total += (system.applied[i] + load * system.pattern[i]) ** 2 * system.softness[i]
    return total


@summing
def _work(system: System) -> float:
    """Of the unbalanced forces along the correction. It is 0 where the energy is least."""
    total = 0.0
    for i in range(size_of(system.matrix)):
        total += system.unbalanced[i] * system.correction[i]
    return total


@hot
def _move(system: System, step: Step, share: float) -> float:
    for i in range(size_of(system.matrix)):
        system.trial[i] += share * system.correction[i]
    _try_members(system, step)
    return _unbalance(system, step)


@compiled
def _move_with_care(system: System, step: Step) -> float:
    """Takes the correction, or the part of it that does not overshoot: a line search.

    Without it, Newton's method can leap for ever between a hinge's two lines of yielding.
    """
    before = _work(system)
    error = _move(system, step, 1.0)
    if not (before > 0 and _work(system) < -0.5 * before):
        return error
    short, long, short_work, long_work, at = 0.0, 1.0, before, _work(system), 1.0
    for search in range(_MOST_SEARCHES):
        # By interpolation and by halving in turn, since the first alone can creep.
        part = 0.5 if search % 2 else short_work / (short_work - long_work)
        share = short + part * (long - short)
        error, at = _move(system, step, share - at), share
        work = _work(system)
        if abs(work) <= 0.3 * before:
            break
        if work > 0:
            short, short_work = share, work
        else:
            long, long_work = share, work
    return error


@compiled
def _follow_control(system: System, step: Step) -> None:
    """Changes the load of a push, so that the correction takes the control to its target."""
    status = system.status[0]
    control = status.control
    lacking = system.displacement[control] + step.move - system.trial[control]
    more = (lacking - system.correction[control]) / system.under_pattern[control]
    status.trial_load += more
    for i in range(size_of(system.matrix)):
        system.correction[i] += more * system.under_pattern[i]
        system.unbalanced[i] += more * system.pattern[i]


@compiled
def _largest_move(system: System) -> float:
    largest = 0.0
    for i in range(size_of(system.matrix)):
        largest = max(largest, abs(system.trial[i] - system.displacement[i]))
    return largest


@hot
def balance(system: System, step: Step, firmness: float, iterations: int, again: bool) -> bool:
    """Seeks the displacement at the end of a step. `again` says that a try has just failed.

    A softening frame has other equilibria, far from its path. A push may jump to one only as a
    last resort, with some `firmness`.
    """
    status, per_time = system.status[0], _per_time(step)
    status.trial_load = status.load
    for i in range(size_of(system.matrix)):
        # Newmark's average acceleration, with the terms of the last step taken as loads.
        carried = (2 * per_time + status.on_mass) * system.velocity[i] + system.acceleration[i]
        shaking = system.mass[i] * carried - system.swaying_mass[i] * step.ground
        system.applied[i] = step.gravity * system.weights[i] + shaking
        system.trial[i] = system.displacement[i]
    if again:
        for m in range(system.members.size):
            drop_negative_damping(system.members[m])
    if again or not per_time:
        _try_members(system, step)
    allowed = DYNAMIC_TOLERANCE**2 * _unbalance(system, step)
    afresh = again or per_time != status.per_time or firmness != status.firmness
    farthest = inf
    for iteration in range(iterations):
        if afresh or status.stale:
            update_matrix(system, per_time, firmness, afresh)
        solve(system.matrix, system.unbalanced, system.correction)
        if status.control >= 0:
            _follow_control(system, step)
        error = _move_with_care(system, step) if iteration else _move(system, step, 1.0)
        if iteration == 0 and status.control >= 0 and not firmness:
            farthest = _JUMP * _largest_move(system)
        if not per_time:
            allowed = STATIC_TOLERANCE**2 * _loads_size(system)
        if not isfinite(error):
            return False
        if error <= allowed or error <= _rounding(system, per_time):
            if per_time and error > allowed:
                # Iterations that run away end where rounding hides any unbalance.
                farthest = _RUNAWAY
            return farthest == inf or _largest_move(system) <= farthest
        # If no slope has changed and yet two tries fall short, the geometry has changed.
        afresh = iteration > 0 and not status.stale and not firmness
    return False


@hot
def accept(system: System, step: Step) -> None:
    """Ends a step at the trial displacement, and finds the forces that start the next."""
    status, members, resisting = system.status[0], system.members, system.resisting
    per_time, on_stiffness, stale = _per_time(step), status.on_stiffness, False
    status.load = status.trial_load
    for i in range(size_of(system.matrix)):
        velocity = per_time * (system.trial[i] - system.displacement[i]) - system.velocity[i]
        gain = velocity - system.velocity[i]
        system.acceleration[i] = per_time * gain - system.acceleration[i]
        system.displacement[i], system.velocity[i] = system.trial[i], velocity
        resisting[i] = 0.0
    for m in range(members.size):
        finish_step(members[m], system.laws[m], per_time, on_stiffness)
        resist(members[m], starting_rates(members[m]), resisting)
        stale |= members[m].stale
    status.stale = stale
