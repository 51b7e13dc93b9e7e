"""Strength and stiffness of single members, in N, m and Pa. Equation numbers are the paper's."""

import math

from seismolab.core.errors import InputError
from seismolab.core.units import KGF_PER_CM2, SOIL_STRESS
from seismolab.structures.braces import Brace
from seismolab.structures.existing.description import Footing

EQUATION_10_LIMIT = 0.4
"""On N/(b·D·f'c)."""
_BUCKLED_SHARE = 0.3
_SHEAR_OVER_YOUNG = 1 / 2.4


def cracking_stress(concrete: float) -> float:
    """τ_c = √f'c, both in kgf/cm²."""
    return math.sqrt(concrete / KGF_PER_CM2) * KGF_PER_CM2


def beam_moment(steel_area: float, steel: float, effective_depth: float) -> float:
    """Equation 9."""
    return 0.9 * steel_area * steel * effective_depth


def column_moment(
    width: float, depth: float, steel_area: float, steel: float, concrete: float, load: float
) -> float:
    """Equation 10, for a column or a wall without edge columns, under a compressive `load`.

    Above that equation's limit, the moment falls on a line to zero at the crushing load.
    """
    concrete_force = width * depth * concrete
    ratio = load / concrete_force
    if ratio > 1:
        raise InputError(
            f"the axial load is {ratio:.2f} of b·D·f'c, so gravity alone crushes the concrete. "
            "Enlarge the section, or check the weights."
        )
    if ratio <= EQUATION_10_LIMIT:
        return (0.8 * steel_area * steel + 0.5 * load * (1 - ratio)) * depth
    balanced = (0.8 * steel_area * steel + 0.12 * concrete_force) * depth
    crushing = concrete_force + 2 * steel_area * steel
    return balanced * (crushing - load) / (crushing - EQUATION_10_LIMIT * concrete_force)


def brace_shear(brace: Brace, bay: float) -> float:
    """Of an X: one brace has yielded, and the other keeps 30% of its buckling load."""
    force = brace.tensile_strength + _BUCKLED_SHARE * brace.compressive_strength
    return force * bay / brace.length


def wall_moment(length: float, steel_area: float, steel: float, load: float) -> float:
    """Equation 11, for a wall whose edge columns are `length` apart."""
    return (steel_area * steel + load / 2) * length


def footing_moment(footing: Footing, load: float) -> float:
    """Equation 12: the moment at which the footing rocks."""
    pressure = load / (footing.width * footing.length)
    if pressure >= footing.bearing_strength:
        raise InputError(
            f"gravity alone presses footing {footing.name} at {SOIL_STRESS.show(pressure)}, above "
            "its bearing strength. Enlarge the footing."
        )
    rocking = 1 - pressure / footing.bearing_strength
    return pressure / 2 * rocking * footing.width * footing.length**2


def sway_stiffness(area: float, inertia: float, height: float) -> float:
    """Over Young's modulus, with both ends fixed, from flexure and shear."""
    return 1 / (height**3 / (12 * inertia) + 1.2 * height / (_SHEAR_OVER_YOUNG * area))
