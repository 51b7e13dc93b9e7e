"""Modes of the whole building: three degrees of freedom a floor, and six for the raft.

Each wall line is stiff only in its own plane. In a doubly symmetric plan the equations part into
four sets, which are solved one by one: each direction's sway with its rocking, twist, and bounce.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from seismolab.codes import soil as soil_code
from seismolab.codes.soil import Springs
from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.core.tables import Column, PublicResult, Result, Table
from seismolab.core.units import PERCENT, TIME
from seismolab.structures import Linear
from seismolab.studies.tunnel_form.design import (
    floor_heights,
    floor_masses,
    line_model,
    raft_mass,
    raft_sides,
)
from seismolab.studies.tunnel_form.settings import Building, Soil, WallLine

DIRECTIONS = ("torsion", "transverse", "longitudinal")


def modulus_ratio(soil: Soil, pga: float) -> float:
    """G/G0: the soil's own if it gives one, or else the code's at this PGA (m/s²)."""
    return soil.modulus_ratio or soil_code.modulus_ratio(soil.shear_wave_velocity, pga)


def shear_modulus(soil: Soil, pga: float) -> float:
    initial = soil_code.small_strain_modulus(soil.unit_weight, soil.shear_wave_velocity)
    return initial * modulus_ratio(soil, pga)


def springs(building: Building, soil: Soil, pga: float) -> Springs:
    sides = raft_sides(building)
    return soil_code.raft_springs(shear_modulus(soil, pga), soil.poisson_ratio, *sides)


@lru_cache(maxsize=256)
def line_stiffness(building: Building, storeys: int, line: WallLine) -> Array:
    """Floor forces for floor displacements, of a line and its mirror image."""
    uncracked = building.model_copy(update={"wall_flexure": "elastic"})
    modes = Linear(line_model(uncracked, storeys, [line]).frame).modes
    # K = Σ ω²·(M·φ)·(M·φ)ᵀ, over all the modes.
    omegas = 2 * np.pi / modes.periods
    m_phi = modes.floor_shapes * floor_masses(building, storeys)
    return (m_phi.T * omegas**2) @ m_phi


@dataclass(frozen=True, eq=False)
class Mode:
    """`floors` and `raft` move (m) or twist (rad) from the ground; `rocking` tilts the raft.

    `mass_ratio` is the effective mass over the whole, which on soil includes the raft's.
    """

    direction: str
    period: float
    mass_ratio: float
    floors: Array
    raft: float
    rocking: float


def _matrices(
    building: Building, storeys: int, direction: str, soil: Springs | None
) -> tuple[Array, Array]:
    """Stiffness and masses: of the floors, and then of the raft's sway or twist, and rocking."""
    mass = floor_masses(building, storeys)
    raft = raft_mass(building)
    along, across = raft_sides(building)
    heights = floor_heights(building, storeys)
    twisting = direction == "torsion"
    if twisting:
        lines = (*building.transverse, *building.longitudinal)
        mass = mass * (building.length**2 + building.width**2) / 12
        base = [(soil.zz, raft * (along**2 + across**2) / 12)] if soil else []
    elif direction == "transverse":
        lines = building.transverse
        base = [(soil.y, raft), (soil.xx, raft * across**2 / 12)] if soil else []
    else:
        lines = building.longitudinal
        base = [(soil.x, raft), (soil.yy, raft * along**2 / 12)] if soil else []
    walls = np.sum(
        [line_stiffness(building, storeys, w) * (w.offset**2 if twisting else 1) for w in lines], 0
    )

    # The walls strain by what the floors move, less what the raft's sway and rocking carry them.
    straining = np.eye(storeys)
    if soil:
        straining = np.column_stack([straining, -np.ones(storeys)])
    if soil and not twisting:
        straining = np.column_stack([straining, -heights])
    raft_springs = [spring for spring, _ in base]
    raft_masses = [inertia for _, inertia in base]
    stiffness = straining.T @ walls @ straining + np.diag([0.0] * storeys + raft_springs)
    return stiffness, np.array([*mass, *raft_masses])


def family(building: Building, storeys: int, direction: str, soil: Springs | None) -> list[Mode]:
    """The modes of one of the `DIRECTIONS`, longest first. No `soil` is a rigid base."""
    stiffness, masses = _matrices(building, storeys, direction, soil)
    swaying = masses[: storeys + 1]
    # K·φ = ω²·M·φ, made symmetric with M^−½ on both sides. Each shape then has φᵀ·M·φ = 1.
    omegas_squared, vectors = np.linalg.eigh(stiffness / np.sqrt(np.outer(masses, masses)))
    shapes = vectors.T / np.sqrt(masses)
    found = []
    for omega_squared, shape in zip(omegas_squared, shapes, strict=True):
        period = 2 * math.pi / math.sqrt(omega_squared)
        sway = shape[: storeys + 1]
        participation = float(sway @ swaying)
        mass_ratio = 0.0 if direction == "torsion" else participation**2 / float(swaying.sum())
        largest = math.copysign(np.abs(sway).max(), shape[storeys - 1])
        # A raft that cannot sway or rock moves by zero.
        unit = np.append(shape, [0.0, 0.0]) / largest
        raft = float(unit[storeys])
        rocking = float(unit[storeys + 1])
        found.append(Mode(direction, period, mass_ratio, unit[:storeys], raft, rocking))
    return found


def dashpot_ratio(
    building: Building, storeys: int, direction: str, soil: Springs, dashpots: tuple[float, float]
) -> float:
    """The damping ratio that the raft's dashpots give the first mode of one direction.

    They are far from proportional, so it comes from the complex eigenvalues.
    """
    stiffness, masses = _matrices(building, storeys, direction, soil)
    damping = np.diag([0.0] * storeys + list(dashpots))
    identity = np.eye(masses.size)
    # M·ü + C·u̇ + K·u = 0, as first-order equations in u and u̇.
    state_matrix = np.block(
        [
            [np.zeros_like(identity), identity],
            [-stiffness / masses[:, None], -damping / masses[:, None]],
        ]
    )
    roots = np.linalg.eigvals(state_matrix)
    first = min(roots[roots.imag > 0], key=abs)
    return float(-first.real / abs(first))


@dataclass(frozen=True, eq=False, repr=False)
class ModeSet(Result):
    """Every mode on one base, longest first."""

    modes: tuple[Mode, ...]

    @property
    def directions(self) -> tuple[str, ...]:
        return tuple(mode.direction for mode in self.modes)

    @property
    def periods(self) -> Array:
        return np.array([mode.period for mode in self.modes])

    def mode(self, direction: str, order: int = 0) -> Mode:
        """`order` counts this direction's modes from 0."""
        return [mode for mode in self.modes if mode.direction == direction][order]

    def _summary(self) -> str:
        first = ", ".join(f"{TIME.show(m.period)} ({m.direction})" for m in self.modes[:3])
        return f"Longest periods: {first}."

    def _table(self) -> Table:
        return Table(
            Column("mode", "Mode", range(1, len(self.modes) + 1)),
            Column("direction", "Direction", self.directions),
            Column("period", "Period", self.periods, TIME),
            Column("mass_ratio", "Effective mass", [m.mass_ratio for m in self.modes], PERCENT),
        )


class Modes(PublicResult[ModeSet]):
    """Every mode, longest first. On soil one of them is the building's bounce on the raft.

    `to_frame()` has each one's direction, period (s) and effective mass over the whole mass.
    """

    @property
    def periods(self) -> Array:
        """Each mode's period, s."""
        return self._internal.periods

    @property
    def directions(self) -> tuple[str, ...]:
        """Each is "torsion", "transverse", "longitudinal" or "vertical"."""
        return self._internal.directions


def solve(building: Building, storeys: int, soil: Springs | None) -> ModeSet:
    found = [mode for way in DIRECTIONS for mode in family(building, storeys, way, soil)]
    if soil:
        mass = floor_masses(building, storeys).sum() + raft_mass(building)
        period = 2 * math.pi * math.sqrt(mass / soil.z)
        found.append(Mode("vertical", period, 1.0, np.ones(storeys), 1.0, 0.0))
    return ModeSet(tuple(sorted(found, key=lambda mode: -mode.period)))


def lengthening(
    building: Building,
    soil: Soil,
    pga: float,
    direction: str,
    heights: Sequence[int],
    velocities: Array,
) -> Array:
    """(heights, velocities): a direction's first period on soil over that on a rigid base.

    It is NaN for a height that would crush the walls.
    """
    beds = [springs(building, soil.changed(shear_wave_velocity=v), pga) for v in velocities]
    ratios = np.full((len(heights), len(beds)), np.nan)
    for row, storeys in zip(ratios, heights, strict=True):
        with suppress(InputError):
            rigid = family(building, storeys, direction, None)[0].period
            row[:] = [family(building, storeys, direction, bed)[0].period / rigid for bed in beds]
    return ratios
