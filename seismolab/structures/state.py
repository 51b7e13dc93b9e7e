"""What an analysis reports, and how that follows from displacements and end forces."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from seismolab.core.arrays import Array, vector
from seismolab.core.errors import InputError
from seismolab.core.tables import Column, Result, Table
from seismolab.core.units import FORCE, PERCENT, SMALL_LENGTH
from seismolab.structures.frame import NO_ARMS, Bar, Beam, Frame, Member, ShearBeam, pins
from seismolab.structures.laws import Elastic, Law

LEAST_PLASTIC = 1e-7
"""A plastic deformation (m or rad) below this is rounding error, and is reported as 0."""


@dataclass(frozen=True, eq=False, repr=False)
class State(Result):
    """The frame at one instant. In a history every array has time as an extra first axis."""

    floor_displacement: Array
    """(floors,) m, relative to the ground."""
    drift: Array
    """(storeys,) as a ratio of the storey's height."""
    net_drift: Array
    """(storeys,) less the rocking of a base on a rotational spring."""
    storey_shear: Array
    """(storeys,) N: the horizontal force in the members, without damping forces."""
    overturning: Array
    """() N·m at the base, about its centre."""
    displacement: Array
    """(nodes, 3): x, y and rotation."""
    force: Array
    """(members, 6): axial force, shear and moment on end i and then on end j, in the member's
    own axes. Column 3 is the tension."""
    deformation: Array
    """(members, 3): elongation, and the rotation of each end from the chord."""
    plastic: Array
    """(members, 3): the inelastic part of `deformation`. In a concrete hinge it counts from yield,
    and so leaves out cracking."""
    spring_force: Array
    """(springs,) with the dashpot's; positive when the node moves the positive way."""

    @property
    def base_shear(self) -> Array:
        """The shear in the first storey, N."""
        return self.storey_shear[..., 0]

    @property
    def roof_displacement(self) -> Array:
        """Of the top floor, relative to the ground, m."""
        return self.floor_displacement[..., -1]

    @property
    def axial(self) -> Array:
        """(members,) N; tension is positive."""
        return self.force[..., 3]

    @property
    def moment(self) -> Array:
        """(members, 2) N·m on ends i and j; anticlockwise is positive."""
        return self.force[..., 2::3]

    @property
    def hinge_rotation(self) -> Array:
        """(members, 2): plastic rotation at ends i and j."""
        return self.plastic[..., 1:]

    def map(self, function: Callable[..., Array], *others: State) -> State:
        """Applies a function to each array, with the same array of any other states."""
        states = (self, *others)
        return State(*(function(*(getattr(s, f.name) for s in states)) for f in fields(self)))

    def _summary(self) -> str:
        if not self.drift.size:
            return f"State of {self.force.shape[-2]} members."
        drift = np.abs(self.drift).max()
        shear = np.abs(self.base_shear).max()
        return f"Largest drift {PERCENT.show(drift)}; base shear {FORCE.show(shear)}."

    def _table(self) -> Table:
        peak = self if self.drift.ndim == 1 else self.map(lambda a: np.abs(a).max(axis=0))
        return Table(
            Column("storey", "Storey", range(1, peak.drift.size + 1)),
            Column("displacement", "Displacement", peak.floor_displacement, SMALL_LENGTH),
            Column("drift", "Drift", peak.drift, PERCENT),
            Column("shear", "Shear", peak.storey_shear, FORCE),
        )


def each(matrices: Array, vectors: Array) -> Array:
    """Each member's matrix times its vector, at every step: (m, a, b) and (steps, m, b)."""
    return (vectors.transpose(1, 0, 2) @ matrices.transpose(0, 2, 1)).transpose(1, 0, 2)


def _flexibility(member: Member, length: float) -> tuple[float, float, float, float, float]:
    """Axial; end i, end j and their coupling; and the rotation of a free end i under the load."""
    if isinstance(member, Bar):
        return 1 / member.law.stiffness, 1.0, 1.0, 0.0, 0.0
    section = member.section
    inertia = member.inner_inertia(length) if isinstance(member, Beam) else section.inertia
    bending = length / (6 * section.modulus * inertia)
    shear = 1 / (member.law.stiffness * length) if isinstance(member, ShearBeam) else 0.0
    i, j = (
        2 * bending + shear + (1 / end.stiffness if isinstance(end, Law) else 0.0)
        for end in getattr(member, "ends", ("rigid", "rigid"))
    )
    sag = -getattr(member, "load", 0.0) * length**2 * bending / 4
    return length / (section.modulus * section.area), i, j, shear - bending, sag


class Layout:
    """The frame's geometry and initial flexibility as arrays, one row a member."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        members = frame.members
        count = len(frame.members)
        self.ends = np.array([(member.i, member.j) for member in members])
        self.dofs = (3 * self.ends[:, :, None] + np.arange(3)).reshape(count, 6)
        self.points = np.array([(node.x, node.y) for node in frame.nodes], dtype=float)
        arms = np.array([getattr(member, "arms", NO_ARMS) for member in members], dtype=float)
        span = np.diff(self.points[self.ends] + arms, axis=1)[:, 0]
        self.length = np.hypot(*span.T)
        cos, sin = span.T / self.length

        # From the nodes' displacements to those of the member's ends, in its own axes.
        self.to_local = np.zeros((count, 6, 6))
        for end in (0, 1):
            x, y = arms[:, end].T
            k = 3 * end
            self.to_local[:, k, k : k + 3] = np.transpose([cos, sin, x * sin - y * cos])
            self.to_local[:, k + 1, k : k + 3] = np.transpose([-sin, cos, x * cos + y * sin])
            self.to_local[:, k + 2, k + 2] = 1
        # From those to elongation and end rotations.
        self.to_basic = np.zeros((count, 3, 6))
        self.to_basic[:, [0, 0, 1, 2], [0, 3, 2, 5]] = -1, 1, 1, 1
        self.to_basic[:, 1:, 1] = 1 / self.length[:, None]
        self.to_basic[:, 1:, 4] = -1 / self.length[:, None]
        self._to_deformation = self.to_basic @ self.to_local
        self._to_force = np.linalg.inv(self.to_local).transpose(0, 2, 1).astype(float)

        terms = np.array(list(map(_flexibility, members, self.length.tolist())))
        self.flexibility = np.zeros((count, 3, 3))
        self.flexibility[:, [0, 1, 2, 1, 2], [0, 1, 2, 2, 1]] = terms[:, [0, 1, 2, 3, 3]]
        self.sag = terms[:, 4:] * [0, 1, -1]
        self.carries = ~np.array([(False, *pins(member)) for member in members])
        elastic = [isinstance(getattr(member, "law", None), Elastic) for member in members]
        self.yields = self.carries & ~np.array(elastic)[:, None]
        self._cut_storeys()

    def _cut_storeys(self) -> None:
        """Finds the members that a cut just above each level passes through."""
        frame = self.frame
        self.leaders = [level[0] for level in frame.levels]
        """The node that gives each level's displacement."""
        self.heights = np.array(frame.storey_heights)
        y = self.points[self.ends, 1]
        cuts = self.points[self.leaders[:-1], 1, None] + 1e-6
        crossing = (y.min(axis=1) < cuts) & (cuts < y.max(axis=1))
        foot = crossing[:, :, None] * (y == y.min(axis=1, keepdims=True))
        weights = np.zeros((len(cuts) + 1, *self.ends.shape, 3))
        weights[:-1, ..., 0] = -1.0 * foot
        if len(cuts):
            lever = self.points[self.ends] - self.points[list(frame.levels[0])].mean(axis=0)
            moment = np.stack([-lever[..., 1], lever[..., 0], np.ones(y.shape)], axis=-1)
            weights[-1] = foot[0, ..., None] * moment
        self.cuts = weights.reshape(len(weights), -1).T
        """From the members' global end forces to each storey's shear, and then the overturning."""
        sprung = [spring.node for spring in frame.springs if spring.direction == 2]
        self.raft = [node for node in self.leaders[:1] if node in sprung]

    def floor_loads(self, forces: ArrayLike) -> Array:
        """Horizontal floor forces as nodal loads (nodes, 3), shared as the floor's mass is."""
        forces = vector("floor forces", forces)
        levels = self.frame.levels[1:]
        if forces.size != len(levels):
            raise InputError(f"Give one force for each of {len(levels)} floors, not {forces.size}.")
        loads = np.zeros((len(self.points), 3))
        for force, level in zip(forces, levels, strict=True):
            shares = np.array([self.frame.nodes[node].mass[0] for node in level])
            loads[list(level), 0] = force * (
                shares / shares.sum() if shares.any() else 1 / len(level)
            )
        return loads

    def state(
        self, displacement: Array, end_forces: Array, spring_force: Array, gravity: float
    ) -> State:
        """From (steps, nodes, 3), global (steps, members, 6) and (steps, springs)."""
        steps = len(displacement)
        deformation = each(self._to_deformation, displacement.reshape(steps, -1)[:, self.dofs])
        force = each(self._to_force, end_forces)
        elastic = each(self.flexibility, force[..., [3, 2, 5]]) + gravity * self.sag
        plastic = (deformation - elastic) * self.yields
        plastic[np.abs(plastic) < LEAST_PLASTIC] = 0.0
        sway = displacement[:, self.leaders, 0]
        drift = np.diff(sway, axis=1) / self.heights
        rocking = -displacement[:, self.raft, 2].sum(axis=1, keepdims=True)
        cuts = end_forces.reshape(steps, -1) @ self.cuts
        return State(
            floor_displacement=sway[:, 1:],
            drift=drift,
            net_drift=drift - rocking,
            storey_shear=cuts[:, :-1],
            overturning=cuts[:, -1],
            displacement=displacement,
            force=force,
            deformation=deformation,
            plastic=plastic,
            spring_force=spring_force,
        )
