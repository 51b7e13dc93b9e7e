"""What the equivalent static methods of all the codes share."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from seismolab.core.arrays import Array, summed_from_the_roof, vector
from seismolab.core.errors import InputError, require_choice, require_positive
from seismolab.core.tables import Column, Result, Table
from seismolab.core.units import FORCE

System = Literal["steel-moment-frame", "concrete-moment-frame", "other"]
"""The kinds of structure that the codes' formulas for the period tell apart."""


def require_structure(system: System, height: float) -> None:
    require_choice("system", system, get_args(System))
    require_positive("height", height, "m")


@dataclass(frozen=True, eq=False, repr=False)
class StaticForces(Result):
    """The base shear `coefficient` and the force on each floor (N), lowest first."""

    coefficient: float
    forces: Array

    @property
    def base_shear(self) -> float:
        """The sum of the floor forces, N."""
        return float(self.forces.sum())

    @property
    def storey_shears(self) -> Array:
        """The shear in each storey, from the lowest, N."""
        return summed_from_the_roof(self.forces)

    def _summary(self) -> str:
        return f"C = {self.coefficient:.3f}, base shear {FORCE.show(self.base_shear)}."

    def _table(self) -> Table:
        return Table(
            Column("storey", "Storey", range(1, self.forces.size + 1)),
            Column("force", "Force at its top", self.forces, FORCE),
            Column("shear", "Storey shear", self.storey_shears, FORCE),
        )


def spread_over_floors(
    coefficient: float,
    weights: ArrayLike,
    storey_heights: ArrayLike,
    power: float = 1.0,
    roof: float = 0.0,
) -> StaticForces:
    """The share `roof` of the base shear acts at the roof. The rest follows each floor's weight
    times its height above the base to this `power`."""
    w = vector("weights", weights)
    h = vector("storey_heights", storey_heights)
    if w.size != h.size or min(w.min(), h.min()) <= 0:
        raise InputError("weights and storey_heights need one value above 0 for each storey.")
    shares = w * np.cumsum(h) ** power
    shares *= (1 - roof) / shares.sum()
    shares[-1] += roof
    return StaticForces(coefficient, coefficient * w.sum() * shares)


def height_power(period: float) -> float:
    """k, which rises from 1 at 0.5 s to 2 at 2.5 s."""
    return min(max(0.5 * period + 0.75, 1.0), 2.0)


def stability_indices(loads: Array, drift_ratios: Array, shears: Array) -> Array:
    """θ = P·Δ/(V·h) of each storey, from the gravity load on it (N), and its first-order elastic
    drift ratio under the storey shear (N). P-delta multiplies that drift by 1/(1 − θ)."""
    return loads * drift_ratios / shears
