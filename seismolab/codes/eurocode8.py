"""Eurocode 8 (EN 1998-1:2004), with its recommended values and the lateral force method.

Not for design: the clauses come from secondary sources, and `unconfirmed` lists those that could
not be checked. Forces are at the strength level. A national annex may give other values.
"""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np
from numpy.typing import ArrayLike

from seismolab.codes import forces
from seismolab.codes.forces import StaticForces, System, require_structure, spread_over_floors
from seismolab.core.arrays import Array, period_vector, vector
from seismolab.core.errors import require_positive
from seismolab.core.inputs import Inputs, Measure
from seismolab.core.units import NUMBER, G
from seismolab.motions.record import Record
from seismolab.motions.scaling import SpectrumScaling, raised_to, scale_to_spectrum

__all__ = [
    "Site",
    "base_shear_coefficient",
    "design_period",
    "design_spectrum",
    "drift_amplification",
    "drift_limit",
    "scale_records",
    "stability_indices",
    "stability_limit",
    "static_forces",
    "unconfirmed",
]

MOST_AMPLIFIED = 0.2
"""Up to this θ, the factor 1/(1 − θ) may stand for a second-order analysis."""
STRONG_COLUMN = 1.3
"""The least ΣM of the columns over ΣM of the beams at a joint (4.4.2.3)."""
X_BRACE_SLENDERNESS = 1.3, 2.0
"""The least and the largest non-dimensional slenderness, above two storeys (6.7.3)."""
IRREGULAR_Q = 0.8
"""The factor on q of a frame that is not regular in elevation (4.2.3.1)."""
SCALING = (
    "their mean spectrum is at least 90% of the elastic spectrum from 0.2T to 2T, and their PGA "
    "at least a_g·S"
)
# S, T_B, T_C and T_D, by type of spectrum and ground.
_GROUNDS = {
    1: {
        "A": (1.0, 0.15, 0.4, 2.0),
        "B": (1.2, 0.15, 0.5, 2.0),
        "C": (1.15, 0.20, 0.6, 2.0),
        "D": (1.35, 0.20, 0.8, 2.0),
        "E": (1.4, 0.15, 0.5, 2.0),
    },
    2: {
        "A": (1.0, 0.05, 0.25, 1.2),
        "B": (1.35, 0.05, 0.25, 1.2),
        "C": (1.5, 0.10, 0.25, 1.2),
        "D": (1.8, 0.10, 0.30, 1.2),
        "E": (1.6, 0.05, 0.25, 1.2),
    },
}
_PERIOD = {"steel-moment-frame": 0.085, "concrete-moment-frame": 0.075, "other": 0.05}
_DAMAGE_LIMITS = {"brittle": 0.005, "ductile": 0.0075, "separated": 0.01}


class Site(Inputs):
    """The reference `acceleration` a_gR on rock (in g), the `ground` type, the `spectrum_type` and
    the importance factor γ_I. The kind of `partitions` sets the drift limit."""

    acceleration: Annotated[float, Measure(NUMBER, 0.01, 1)] = 0.35
    ground: Literal["A", "B", "C", "D", "E"] = "C"
    spectrum_type: Literal[1, 2] = 1
    importance: Annotated[float, Measure(NUMBER, 0.5, 2)] = 1.0
    partitions: Literal["brittle", "ductile", "separated"] = "ductile"


def unconfirmed(site: Site) -> tuple[str, ...]:
    """The clauses that no source confirmed."""
    return (
        "that a computed period has no upper limit",
        "the ratio α_u/α_1 in the factor q",
        "that displacements need not exceed those from the elastic spectrum",
    )


def ground_parameters(site: Site) -> tuple[float, float, float, float]:
    """S, and the corner periods T_B, T_C and T_D (s)."""
    return _GROUNDS[site.spectrum_type][site.ground]


def _ordinates(site: Site, periods: ArrayLike, start: float, plateau: float) -> Array:
    """In g: a_g·S times a shape that runs from `start` to `plateau`, and then falls."""
    t = np.maximum(period_vector(periods), 1e-12)
    soil, tb, tc, td = ground_parameters(site)
    shape = np.interp(t, (0, tb), (start, plateau)) * np.minimum(1, tc / t) * np.minimum(1, td / t)
    return site.importance * site.acceleration * soil * shape


def design_spectrum(site: Site, periods: ArrayLike) -> Array:
    """The elastic spectrum S_e (m/s², 5% damping), with γ_I and before q. The code stops at 4 s,
    and its last branch is continued beyond that."""
    return _ordinates(site, periods, 1.0, 2.5) * G


def design_period(
    site: Site, system: System, height: float, analytical: float | None = None
) -> float:
    """C_t·H^¾ (s) for a height in m, which is meant for up to 40 m; or `analytical`, as it is."""
    require_structure(system, height)
    if analytical is None:
        return float(_PERIOD[system] * height**0.75)
    return require_positive("analytical", analytical, "s")


def _bounds(site: Site, period: float, behaviour_factor: float) -> tuple[float, float]:
    """S_d/g by its formula, and its least value."""
    period = require_positive("period", period, "s")
    plateau = 2.5 / require_positive("behaviour_factor", behaviour_factor)
    least = 0.2 * site.importance * site.acceleration * (period >= ground_parameters(site)[2])
    return float(_ordinates(site, [period], 2 / 3, plateau)[0]), least


def base_shear_coefficient(site: Site, period: float, behaviour_factor: float) -> float:
    """S_d(T)/g, which is at least 0.2·a_g past T_C, without λ. `behaviour_factor` is q."""
    return max(_bounds(site, period, behaviour_factor))


def reduced_spectrum(site: Site, periods: ArrayLike, behaviour_factor: float) -> Array:
    """The spectrum for design, S_d (m/s²), with q and the floor of 0.2·a_g (3.2.2.5)."""
    return G * np.array(
        [
            base_shear_coefficient(site, period, behaviour_factor)
            for period in period_vector(periods)
        ]
    )


def correction_factor(site: Site, period: float, storeys: int) -> float:
    """λ, for the mass that the first mode does not move."""
    return 0.85 if period <= 2 * ground_parameters(site)[2] and storeys > 2 else 1.0


def longest_static_period(site: Site) -> float:
    """Above this first period (s), the code asks for a modal analysis."""
    return min(4 * ground_parameters(site)[2], 2.0)


def static_forces(
    site: Site,
    period: float,
    behaviour_factor: float,
    weights: ArrayLike,
    storey_heights: ArrayLike,
) -> StaticForces:
    """Lateral forces, from floor weights (N) and storey heights (m), lowest first. Their
    `coefficient` includes λ."""
    coefficient = base_shear_coefficient(site, period, behaviour_factor)
    coefficient *= correction_factor(site, period, vector("weights", weights).size)
    return spread_over_floors(coefficient, weights, storey_heights)


def drift_forces(
    site: Site,
    period: float,
    behaviour_factor: float,
    weights: ArrayLike,
    storey_heights: ArrayLike,
) -> StaticForces:
    """The forces whose displacements, times q, are checked. Those need not exceed the displacements
    from the elastic spectrum (4.3.4), so the forces are at most S_e/q."""
    s_d = base_shear_coefficient(site, period, behaviour_factor)
    s_e = float(design_spectrum(site, [period])[0]) / G
    correction = correction_factor(site, period, vector("weights", weights).size)
    return spread_over_floors(
        correction * min(s_d, s_e / behaviour_factor), weights, storey_heights
    )


def drift_amplification(site: Site, behaviour_factor: float, cd: float | None = None) -> float:
    """q, which turns an elastic drift under the design forces into the design drift d_r."""
    return require_positive("behaviour_factor", behaviour_factor)


def drift_limit(site: Site, period: float, storeys: int, behaviour_factor: float) -> float:
    """The largest d_r/h: the partitions' limit of 0.5, 0.75 or 1%, over ν. The factor ν gives the
    drift in a more frequent earthquake; it is 0.5, or 0.4 for an importance above 1."""
    return _DAMAGE_LIMITS[site.partitions] / (0.4 if site.importance > 1 else 0.5)


def stability_indices(
    loads: Array, drift_ratios: Array, shears: Array, behaviour_factor: float
) -> Array:
    """θ = P·d_r/(V·h) of each storey, from the gravity load on it (N), and its first-order elastic
    drift ratio under the storey shear (N). Unlike the other codes', it includes q."""
    return behaviour_factor * forces.stability_indices(loads, drift_ratios, shears)


def stability_limit(behaviour_factor: float, cd: float | None = None) -> float:
    """The largest θ. Above 0.2 the code asks for a second-order analysis."""
    return 0.3


def scale_records(site: Site, records: Sequence[Record], period: float) -> SpectrumScaling:
    """Scales to 90% of the elastic spectrum from 0.2 to 2 times `period` (s), and to a PGA of at
    least a_g·S. The code asks for 3 records or more."""
    found = scale_to_spectrum(
        records, period, lambda periods: 0.9 * design_spectrum(site, periods), span=(0.2, 2.0)
    )
    return raised_to(found, float(design_spectrum(site, [0.0])[0]))


def title(site: Site) -> str:
    return "Eurocode 8"


def period_working(site: Site, system: System, height: float) -> str:
    """The rule of `design_period`, with its numbers."""
    return (
        f"The formula {_PERIOD[system]}·H^¾ gives {design_period(site, system, height):.2f} s. "
        "A computed period counts in full."
    )


def shear_working(site: Site, period: float, behaviour_factor: float, storeys: int) -> list[str]:
    """The steps from the period to the base shear coefficient, with their numbers."""
    soil, tb, tc, td = ground_parameters(site)
    ag = site.importance * site.acceleration
    plain, least = _bounds(site, period, behaviour_factor)
    formula = "2.5/q"
    numbers = f"2.5/{behaviour_factor:g}"
    if period < tb:
        formula = "(2/3 + T/T_B·(2.5/q − 2/3))"
        numbers = f"(2/3 + {period:.3f}/{tb} × ({numbers} − 2/3))"
    elif period > td:
        formula = f"{formula}·T_C·T_D/T²"
        numbers = f"{numbers} × {tc} × {td:g}/{period:.3f}²"
    elif period > tc:
        formula = f"{formula}·T_C/T"
        numbers = f"{numbers} × {tc}/{period:.3f}"
    steps = [
        f"a_g = γ_I·a_gR = {ag:.4g} g. Ground {site.ground} has S = {soil:g}, T_B = {tb} s, "
        f"T_C = {tc} s and T_D = {td:g} s.",
        f"S_d = a_g·S·{formula} = {ag:.4g} × {soil:g} × {numbers} = {plain:.4f} g.",
    ]
    if least:
        steps.append(f"Past T_C, S_d is at least 0.2·a_g = {least:.4f} g.")
    correction = correction_factor(site, period, storeys)
    return [
        *steps,
        f"S_d is multiplied by λ = {correction:g} (0.85 if T ≤ 2·T_C with over two storeys).",
    ]
