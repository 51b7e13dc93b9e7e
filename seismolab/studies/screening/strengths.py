"""Step 2: each storey's strength in shear and in flexure, and the building's failure type."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.core.tables import Column, Table
from seismolab.core.units import AREA, FORCE, MOMENT
from seismolab.structures.existing.planes import above
from seismolab.structures.existing.retrofits import floor_weights
from seismolab.studies.screening import members
from seismolab.studies.screening.layout import Layout, layouts
from seismolab.studies.screening.mechanism import Mechanism, mechanism
from seismolab.studies.screening.settings import Building

FailureType = Literal["flexural", "shear-flexural", "shear"]


def failure_type(ratio: float, ultimate: float) -> FailureType:
    """Equation 1, from C_by / C_sc and C_su / C_sc."""
    if ratio <= 1:
        return "flexural"
    return "shear-flexural" if ratio < ultimate else "shear"


def cracking_factors(areas: Array, stiffnesses: Array, positions: Array) -> Array:
    """Equations 5 to 7: each member's share of the area over its share of the storey's shear.

    `positions` are measured from the line of the load. The least factor is the storey's α_s.
    """
    twist = np.ones_like(positions)
    if positions.any():
        twist -= positions * (stiffnesses @ positions) / (stiffnesses @ positions**2)
    shares = np.abs(twist * stiffnesses) / (twist @ stiffnesses)
    return areas / areas.sum() / np.maximum(shares, 1e-12)


def brace_strengths(frames: Sequence[Layout]) -> Array:
    return np.sum([layout.plane.copies * layout.brace_strengths for layout in frames], axis=0)


@dataclass(frozen=True, eq=False)
class Strengths:
    """A value for each storey, lowest first. Forces are in N."""

    carried: Array
    shear_area: Array
    cracking_factor: Array
    cracking: Array
    flexural: Array
    demand_ratio: Array
    ultimate_shear_ratio: float
    first_to_crack: tuple[str, ...] = ()
    mechanisms: tuple[Mechanism, ...] = ()
    direction: int = 1

    @property
    def c_sc(self) -> Array:
        return self.cracking / self.carried

    @property
    def c_by(self) -> Array:
        return self.flexural / self.carried

    @property
    def braces(self) -> Array:
        """The shear that each storey's braces carry, N."""
        return brace_strengths([one.layout for one in self.mechanisms]) + 0 * self.carried

    def corrected(self, coefficients: Array) -> tuple[float, int]:
        """Equation 18: the base coefficient at which the weakest storey fails, and its index."""
        at_base = coefficients / self.demand_ratio
        return float(at_base.min()), int(at_base.argmin())

    @property
    def base_c_by(self) -> float:
        """The building's C_by: that of the base, corrected for a weak storey."""
        return self.corrected(self.c_by)[0]

    @property
    def base_c_sc(self) -> float:
        """The building's C_sc: that of the base, corrected for a weak storey."""
        return self.corrected(self.c_sc)[0]

    @property
    def coefficient(self) -> float:
        """C: the lesser of the building's C_by and C_sc."""
        return min(self.base_c_by, self.base_c_sc)

    @property
    def ratio(self) -> float:
        """The building's C_by over its C_sc."""
        return self.base_c_by / self.base_c_sc

    @property
    def failure_type(self) -> FailureType:
        return failure_type(self.ratio, self.ultimate_shear_ratio)

    @property
    def weak_storey(self) -> int:
        """The storey that governs, counted from 1."""
        return 1 + self.corrected(np.minimum(self.c_by, self.c_sc))[1]

    def table(self) -> Table:
        return Table(
            Column("storey", "Storey", range(1, self.carried.size + 1)),
            Column("weight_carried", "ΣW", self.carried, FORCE),
            Column("shear_area", "ΣA", self.shear_area, AREA),
            Column("cracking_factor", "α_s", self.cracking_factor, figures=2),
            Column("cracking_strength", "Q_sc", self.cracking, FORCE),
            Column("c_sc", "C_sc", self.c_sc),
            Column("flexural_strength", "Q_by", self.flexural, FORCE),
            Column("c_by", "C_by", self.c_by),
            Column("demand_ratio", "Demand ratio", self.demand_ratio),
            Column("c_sc_corrected", "C_sc / ratio", self.c_sc / self.demand_ratio),
            Column("c_by_corrected", "C_by / ratio", self.c_by / self.demand_ratio),
        )

    def member_table(self) -> Table:
        rows = [
            (
                one.layout.plane.frame.name,
                member.label,
                i + 1,
                member.load[i],
                member.moment[i],
                shears[i],
            )
            for one in self.mechanisms
            for member, shears in zip(one.layout.vertical_members, one.shears, strict=True)
            for i in member.storeys
        ]
        frame, member, storey, load, moment, shear = zip(*rows, strict=True)
        return Table(
            Column("frame", "Frame", frame),
            Column("member", "Member", member),
            Column("storey", "Storey", storey),
            Column("axial_load", "Axial load N", load, FORCE),
            Column("yield_moment", "Yield moment M_y", moment, MOMENT),
            Column("shear", "Shear at the mechanism", shear, FORCE),
        )


def force_pattern(building: Building) -> Array:
    """Floor forces in proportion, lowest first."""
    weights = floor_weights(building)
    shape = {
        "triangle": np.arange(1.0, weights.size + 1),
        "height": np.cumsum([storey.height for storey in building.storeys]),
        "uniform": np.ones(weights.size),
    }[building.assumptions.force_pattern]
    return weights * shape / (weights @ shape)


def _cracking(frames: tuple[Layout, ...], storey: int) -> tuple[float, float, str]:
    """ΣA, α_s and the member that cracks first."""
    placed = [
        (layout, member, x)
        for layout in frames
        for x in layout.plane.frame.positions
        for member in layout.vertical_members
        if member.area[storey]
    ]
    areas = np.array([member.shear_area[storey] for _, member, _ in placed])
    positions = np.array([x for _, _, x in placed])
    if positions.any() and np.ptp(positions) < 1e-3:
        raise InputError(
            "frames #1, positions: all frames are on one line, away from the centre of mass, so "
            "nothing resists torsion. Add a position, or give 0.",
            ("frames", 0, "positions"),
        )
    stiffnesses = np.array(
        [
            members.sway_stiffness(u.area[storey], u.inertia[storey], u.clear_height[storey])
            for _, u, _ in placed
        ]
    )
    factors = cracking_factors(areas, stiffnesses, positions)
    layout, first, x = placed[int(factors.argmin())]
    where = f"{layout.plane.frame.name} at {x:g} m, {first.label}"
    return float(areas.sum()), float(factors.min()), "all alike" if factors.min() > 0.995 else where


def storey_strengths(building: Building) -> Strengths:
    storeys = building.storeys
    chosen = building.assumptions
    carried = above(floor_weights(building))
    pattern = force_pattern(building)
    demand = above(pattern) / carried * carried[0]
    stress = chosen.shear_factor * members.cracking_stress(building.concrete_strength)
    ultimate = chosen.ultimate_shear_ratio
    if not building.frames:
        area = np.array([s.shear_area for s in storeys])
        alpha = np.array([s.cracking_factor or 1.0 for s in storeys])
        flexural = chosen.flexural_factor * np.array([s.flexural_strength for s in storeys])
        return Strengths(carried, area, alpha, alpha * stress * area, flexural, demand, ultimate)

    frames = layouts(building)
    areas, alphas, first = zip(*(_cracking(frames, i) for i in range(len(storeys))), strict=True)
    area = np.array(areas)
    alpha = np.array(alphas)
    both = []
    braces = brace_strengths(frames)
    # Braces add their strength to the ultimate shear once, so equation 8 must not multiply it.
    cracking = alpha * stress * area + braces / ultimate
    for direction in (1, -1):
        found = tuple(mechanism(layout, direction, pattern) for layout in frames)
        shears = np.sum([m.layout.plane.copies * m.shears.sum(axis=0) for m in found], axis=0)
        flexural = chosen.flexural_factor * shears + braces
        values = carried, area, alpha, cracking, flexural, demand
        both.append(Strengths(*values, ultimate, first, found, direction))
    return min(both, key=lambda one: round(one.base_c_by, 9))
