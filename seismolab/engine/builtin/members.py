"""From the displacements of a member's nodes to its forces and stiffness.

A member has four deformations: its stretch, the sway of end j across its axis, and the turn of each
end from the chord. Four forces go with them: along and across the axis at end j, and the moment at
each end. It has three laws: one for its stretch, and a hinge at each end of an elastic beam. A
rigid end is a very stiff hinge, and a pin is one of no stiffness. A spring has only a stretch.
"""

from math import sqrt
from typing import Any

import numpy as np

from seismolab.core.arrays import Array
from seismolab.dynamics.jit import compiled, hot
from seismolab.engine.builtin.braces import switch_brace
from seismolab.engine.builtin.laws import Law, advance, holds, switch
from seismolab.structures.state import LEAST_PLASTIC

STRETCH, SWAY, END_I, END_J = range(4)
# A stiffness is two symmetric 2 × 2 blocks, of stretch and sway, and of the two ends.
ALONG, ALONG_ACROSS, ACROSS, AT_I, I_J, AT_J = range(6)
AXIAL_LAW, LAW_I, LAW_J = range(3)
PLAIN, P_DELTA, TURNING = range(3)
"""How the axial force acts on a member that has swayed: not at all; across its axis; or along the
line that now joins its ends, whose length also gives its stretch."""

_MOST_BRANCHES = 50

MEMBER = np.dtype(
    [
        ("equations", "u4", 6),
        ("cos", "f8"),
        ("sin", "f8"),
        ("levers", "f8", (2, 2)),  # the stretch and the sway that a turn of each node gives
        ("length", "f8"),
        ("per_length", "f8"),
        ("geometry", "i8"),
        ("has_axial_law", "?"),  # a bar or a spring; a beam's stretch is elastic
        ("brace", "i4"),  # its place among the braces' memories; −1 if it has no brace law
        ("bends", "?"),
        ("shears", "?"),  # LAW_I is then of shear force against shear strain, and LAW_J is rigid
        ("switched", "?"),  # a law has changed branch in this step
        ("new_slope", "?"),  # and so has changed its slope
        ("stale", "?"),  # the matrix holds an earlier stiffness
        ("bending", "f8"),  # L / 6EI of the part between the hinges
        ("sag", "f8"),  # the turn of a pinned end i under the member's load
        ("load_shear", "f8"),  # half of that load
        ("rayleigh", "f8"),  # 1 if it shares the frame's damping, else 0
        ("dashpot", "f8"),
        ("deformation", "f8", 4),
        ("last", "f8", 4),  # the deformation at the end of the last step
        ("rate", "f8", 4),  # and how fast it was changing
        ("force", "f8", 4),
        ("locked_in", "f8", 2),  # the end moments with no turn, on the hinges' present branches
        ("tangent", "f8", 6),
        ("damping", "f8", 6),
        ("flexibility", "f8", 3),  # elastic: of stretch; and of the two ends, hinges included
        ("coupling", "f8"),
        ("yields", "f8", 3),  # 1 where a deformation can have a plastic part, else 0
        ("initial", "f8", 6),
        ("assembled", "f8", 6),  # the stiffness that the matrix holds
        ("entries", "u4", (6, 6)),  # and where it holds it, for each pair of the equations
    ],
    align=True,
)
Member = Any
"""One element of an array of `MEMBER`."""
Rates = tuple[float, float, float, float]
"""How fast the four deformations change."""


@compiled
def _share_on_branch(law: Law, change: float) -> float:
    """How much of a change of deformation stays on the branch in use."""
    low = max(law.low, law.last) if law.way > 0 else law.low
    high = min(law.high, law.last) if law.way < 0 else law.high
    room = high - law.trial if change > 0 else law.trial - low
    return 1.0 if abs(change) <= room + law.nudge else max(room, 0.0) / abs(change)


@compiled
def _balance_hinges(
    first: Law, second: Law, near: float, far: float, held_i: float, held_j: float
) -> None:
    """Turns two hinges until each carries the moment of the elastic beam between them.

    The beam's end stiffnesses are `near` and `far`, and its moments would be `held_i` and `held_j`
    if the hinges had not turned. Each pass solves on the branches in use, goes as far as they hold,
    and switches the one that ends first.
    """
    for _ in range(_MOST_BRANCHES):
        lack_i = held_i - (near + first.slope) * first.trial - far * second.trial - first.intercept
        lack_j = (
            held_j - far * first.trial - (near + second.slope) * second.trial - second.intercept
        )
        a, b = near + first.slope, near + second.slope
        snaps = a <= 0 or a * b <= far**2
        if snaps:  # a hinge falls more steeply than the beam can follow, so it runs on to its foot
            a, b = max(a, near), max(b, near)
        turn_i = (b * lack_i - far * lack_j) / (a * b - far**2)
        turn_j = (a * lack_j - far * lack_i) / (a * b - far**2)
        share_i, share_j = _share_on_branch(first, turn_i), _share_on_branch(second, turn_j)
        share = min(share_i, share_j)
        first.trial += share * turn_i
        second.trial += share * turn_j
        if share == 1 and not snaps:
            return
        if share_i == share < 1:
            switch(first, first.trial + 2 * np.sign(turn_i) * first.nudge)
        elif share < 1:
            switch(second, second.trial + 2 * np.sign(turn_j) * second.nudge)


@compiled
def condense(member: Member, first: Law, second: Law) -> None:
    """The stiffness and locked-in moments of the beam and its hinges, on the branches in use."""
    near, far = 2 / 3 / member.bending, 1 / 3 / member.bending
    tangent, locked_in = member.tangent, member.locked_in
    if member.shears:
        # Equal turns of the ends shear the member, and opposite turns only bend it.
        equal, opposite = 2 * (near + far), (near - far) / 2
        share = equal / (equal + first.slope)
        shear = share * first.slope / 4
        tangent[AT_I], tangent[I_J] = shear + opposite, shear - opposite
        tangent[AT_J] = shear + opposite
        locked_in[0] = locked_in[1] = share * first.intercept / 2
        return
    a, b = near + first.slope, near + second.slope
    determinant = a * b - far**2
    own_i, own_j = (near * b - far**2) / determinant, (near * a - far**2) / determinant
    carry_i, carry_j = far * first.slope / determinant, far * second.slope / determinant
    tangent[AT_I], tangent[AT_J] = own_i * first.slope, own_j * second.slope
    tangent[I_J] = carry_i * second.slope
    locked_in[0] = own_i * first.intercept + carry_i * second.intercept
    locked_in[1] = own_j * second.intercept + carry_j * first.intercept


@compiled
def _note_switch(member: Member, slope: float, before: float) -> None:
    member.switched = True
    if abs(slope - before) > 1e-9 * abs(before):
        member.new_slope = member.stale = True


@compiled
def _switch_hinges(member: Member, first: Law, second: Law, turn_i: float, turn_j: float) -> None:
    near, far = 2 / 3 / member.bending, 1 / 3 / member.bending
    slope_i, slope_j = first.slope, second.slope
    if member.shears:
        _balance_hinges(first, second, 2 * (near + far), 0.0, (near + far) * (turn_i + turn_j), 0.0)
    else:
        held_i, held_j = near * turn_i + far * turn_j, far * turn_i + near * turn_j
        _balance_hinges(first, second, near, far, held_i, held_j)
    condense(member, first, second)
    _note_switch(member, first.slope, slope_i)
    _note_switch(member, second.slope, slope_j)


@hot
def _bend(member: Member, first: Law, second: Law, gravity: float) -> None:
    turn_i = member.deformation[END_I] - gravity * member.sag
    turn_j = member.deformation[END_J] + gravity * member.sag
    moment_i, moment_j, hinge_i, hinge_j = _on_branches(member, turn_i, turn_j)
    if not (holds(first, hinge_i) & holds(second, hinge_j)):
        _switch_hinges(member, first, second, turn_i, turn_j)
        moment_i, moment_j, hinge_i, hinge_j = _on_branches(member, turn_i, turn_j)
    first.trial, second.trial = hinge_i, hinge_j
    member.force[END_I], member.force[END_J] = moment_i, moment_j


@hot
def _on_branches(member: Member, turn_i: float, turn_j: float) -> tuple[float, float, float, float]:
    """The end moments, and what is left of each end's turn for its hinge."""
    tangent = member.tangent
    moment_i = tangent[AT_I] * turn_i + tangent[I_J] * turn_j + member.locked_in[0]
    moment_j = tangent[I_J] * turn_i + tangent[AT_J] * turn_j + member.locked_in[1]
    hinge_i = turn_i - member.bending * (2 * moment_i - moment_j)
    hinge_j = 0.0 if member.shears else turn_j - member.bending * (2 * moment_j - moment_i)
    return moment_i, moment_j, hinge_i, hinge_j


@hot
def _stretch(member: Member, law: Law, braces: Any) -> None:
    stretch, sway = member.deformation[STRETCH], member.deformation[SWAY]
    along, across, per_length = 1.0, 0.0, 0.0
    if member.geometry == TURNING:
        span = member.length + stretch
        length = sqrt(span**2 + sway**2)
        along, across, per_length = span / length, sway / length, 1 / length
        # The new length less the old, written so that rounding does not spoil it.
        stretch = (stretch * (span + member.length) + sway**2) / (length + member.length)
    if not holds(law, stretch):
        slope = law.slope
        if member.brace < 0:
            switch(law, stretch)
        else:
            switch_brace(law, braces[member.brace], stretch)
        _note_switch(member, law.slope, slope)
    law.trial = stretch
    tension = law.slope * stretch + law.intercept
    string = tension * per_length
    member.force[STRETCH], member.force[SWAY] = tension * along, string * sway
    member.tangent[ALONG] = law.slope * along**2 + string * across**2
    member.tangent[ALONG_ACROSS] = (law.slope - string) * along * across
    member.tangent[ACROSS] = law.slope * across**2 + string * along**2


@hot
def deform(member: Member, laws: Any, braces: Any, displacement: Array, gravity: float) -> None:
    """Finds the member's forces and tangent stiffness, under `gravity` times its own load."""
    at, levers = member.equations, member.levers
    dx = displacement[at[3]] - displacement[at[0]]
    dy = displacement[at[4]] - displacement[at[1]]
    turn_i, turn_j = displacement[at[2]], displacement[at[5]]
    stretch = member.cos * dx + member.sin * dy + levers[0, 0] * turn_i + levers[0, 1] * turn_j
    sway = member.cos * dy - member.sin * dx + levers[1, 0] * turn_i + levers[1, 1] * turn_j
    chord = sway * member.per_length
    member.deformation[STRETCH], member.deformation[SWAY] = stretch, sway
    member.deformation[END_I], member.deformation[END_J] = turn_i - chord, turn_j - chord
    if member.has_axial_law:
        _stretch(member, laws[AXIAL_LAW], braces)
    else:
        tension = member.tangent[ALONG] * stretch
        member.tangent[ACROSS] = tension * member.per_length if member.geometry == P_DELTA else 0.0
        member.force[STRETCH], member.force[SWAY] = tension, member.tangent[ACROSS] * sway
    if member.bends:
        _bend(member, laws[LAW_I], laws[LAW_J], gravity)


@hot
def end_forces(
    member: Member, along: float, across: float, moment_i: float, moment_j: float
) -> tuple[float, float, float, float, float, float]:
    """The member's four forces as forces on its nodes, in the order of its equations."""
    across -= (moment_i + moment_j) * member.per_length
    x, y = member.cos * along - member.sin * across, member.sin * along + member.cos * across
    moment_i += member.levers[0, 0] * along + member.levers[1, 0] * across
    moment_j += member.levers[0, 1] * along + member.levers[1, 1] * across
    return -x, -y, moment_i, x, y, moment_j


@hot
def times(
    stiffness: Array, stretch: float, sway: float, turn_i: float, turn_j: float
) -> tuple[float, float, float, float]:
    """The four forces that a stiffness gives for four deformations."""
    return (
        stiffness[ALONG] * stretch + stiffness[ALONG_ACROSS] * sway,
        stiffness[ALONG_ACROSS] * stretch + stiffness[ACROSS] * sway,
        stiffness[AT_I] * turn_i + stiffness[I_J] * turn_j,
        stiffness[I_J] * turn_i + stiffness[AT_J] * turn_j,
    )


@hot
def _rate(member: Member, n: int, per_time: float) -> float:
    """By Newmark's average acceleration; `per_time` is 2 over the time step, or 0 in statics."""
    return float(per_time * (member.deformation[n] - member.last[n]) - member.rate[n])


@hot
def trial_rates(member: Member, per_time: float) -> Rates:
    return (
        _rate(member, STRETCH, per_time),
        _rate(member, SWAY, per_time),
        _rate(member, END_I, per_time),
        _rate(member, END_J, per_time),
    )


@hot
def starting_rates(member: Member) -> Rates:
    """The `trial_rates` at the start of a step, before anything has moved."""
    rate = member.rate
    return -rate[STRETCH], -rate[SWAY], -rate[END_I], -rate[END_J]


@hot
def resist(member: Member, rates: Rates, forces: Array) -> None:
    """Adds the member's forces, with those of its damping, to the frame's."""
    drag = times(member.damping, *rates)
    own, at = member.force, member.equations
    ends = end_forces(
        member, own[0] + drag[0], own[1] + drag[1], own[2] + drag[2], own[3] + drag[3]
    )
    forces[at[0]] += ends[0]
    forces[at[1]] += ends[1]
    forces[at[2]] += ends[2]
    forces[at[3]] += ends[3]
    forces[at[4]] += ends[4]
    forces[at[5]] += ends[5]


@hot
def finish_step(member: Member, laws: Any, per_time: float, on_stiffness: float) -> None:
    """Accepts the trial deformation, and takes the next step's damping from the tangent."""
    if member.has_axial_law:
        laws[AXIAL_LAW].last = laws[AXIAL_LAW].trial
    if member.bends:
        laws[LAW_I].last, laws[LAW_J].last = laws[LAW_I].trial, laws[LAW_J].trial
    if member.switched:
        for n in range(3):
            advance(laws[n], laws[n].last)
        member.stale |= member.new_slope
        member.switched = member.new_slope = False
    for n in range(4):
        member.rate[n] = _rate(member, n, per_time)
        member.last[n] = member.deformation[n]
    share = on_stiffness * member.rayleigh
    for n in range(6):
        member.damping[n] = share * member.tangent[n]
    member.damping[ALONG] += member.dashpot


@compiled
def drop_negative_damping(member: Member) -> None:
    """A member that softens has a negative tangent, and so negative damping. That outweighs every
    stiffness in a short enough step, so the parts of a step that failed are taken without it."""
    damping = member.damping
    damping[ALONG] = max(damping[ALONG], member.dashpot)
    at_i, at_j = damping[AT_I], damping[AT_J]
    if at_i < 0 or at_j < 0 or at_i * at_j < damping[I_J] ** 2:
        damping[AT_I] = damping[I_J] = damping[AT_J] = 0.0


@hot
def report(member: Member, force: Array, deformation: Array, plastic: Array) -> None:
    """Fills the member's rows of a `State`."""
    along, across = member.force[STRETCH], member.force[SWAY]
    moment_i, moment_j = member.force[END_I], member.force[END_J]
    across -= (moment_i + moment_j) * member.per_length
    load, sag = member.load_shear, member.sag
    force[0], force[1], force[2] = -along, load - across, moment_i
    force[3], force[4], force[5] = along, load + across, moment_j
    deformation[0] = member.deformation[STRETCH]
    deformation[1], deformation[2] = member.deformation[END_I], member.deformation[END_J]
    elastic = (
        member.flexibility[0] * along,
        member.flexibility[1] * moment_i + member.coupling * moment_j + sag,
        member.flexibility[2] * moment_j + member.coupling * moment_i - sag,
    )
    for n in range(3):
        part = (deformation[n] - elastic[n]) * member.yields[n]
        plastic[n] = part if abs(part) >= LEAST_PLASTIC else 0.0
