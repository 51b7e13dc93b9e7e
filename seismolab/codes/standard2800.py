"""Iranian Standard 2800, editions 1 (1987), 2 (1999), 3 (2005) and 4 (2014).

Not for design: the clauses come from papers and secondary sources, and `unconfirmed` lists
those that could not be checked.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated, Literal

import numpy as np
from numpy.typing import ArrayLike

from seismolab.codes.forces import StaticForces, height_power, require_structure, spread_over_floors
from seismolab.codes.forces import System as System
from seismolab.codes.forces import stability_indices as stability_indices
from seismolab.codes.regularity import Irregularities, Storeys
from seismolab.core.arrays import Array, period_vector
from seismolab.core.errors import require_positive
from seismolab.core.inputs import Inputs, Measure
from seismolab.core.units import NUMBER, G
from seismolab.motions.record import Record
from seismolab.motions.scaling import SpectrumScaling, scale_to_spectrum

__all__ = [
    "Site",
    "StaticForces",
    "base_shear_coefficient",
    "design_period",
    "design_spectrum",
    "reflection_factor",
    "scale_records",
    "static_forces",
    "unconfirmed",
]

Soil = Literal["I", "II", "III", "IV"]

_CORNER = {
    1: {"I": 0.3, "II": 0.4, "III": 0.5, "IV": 0.7},
    2: {"I": 0.4, "II": 0.5, "III": 0.7, "IV": 1.0},
}
# T0, Ts, S and S0 of editions 3 and 4.
_SOILS = {
    "I": (0.10, 0.4, 1.5, 1.0),
    "II": (0.10, 0.5, 1.5, 1.0),
    "III": (0.15, 0.7, 1.75, 1.1),
    "IV": (0.15, 1.0, 1.75, 1.1),
}
_SOFT_SOIL_IN_A_QUIET_ZONE = (0.15, 1.0, 2.25, 1.3)
_ROOF_FORCE = "the extra force at the roof"
_UNCONFIRMED = {
    1: ("the corner periods", _ROOF_FORCE),
    2: ("the corner periods of soils I, III and IV", "the least base shear", _ROOF_FORCE),
    3: ("the shape of the spectrum", "the corner periods", "the least base shear", _ROOF_FORCE),
    4: (),
}
UNCONFIRMED_LIMITS = "the drift and stability limits"
"""Of editions 1 to 3."""
MOST_BRACED_STOREYS = 15
"""In edition 4, a taller building needs a special moment frame."""
SCALING = "their mean spectrum is at least the design spectrum from 0.2T to 1.5T"


class Site(Inputs):
    """The edition, soil type, zone acceleration A (in g) and importance factor I."""

    edition: Literal[1, 2, 3, 4]
    soil: Soil = "II"
    zone_acceleration: Annotated[float, Measure(NUMBER, 0.05, 0.6)] = 0.35
    importance: Annotated[float, Measure(NUMBER, 0.5, 2)] = 1.0


def unconfirmed(site: Site) -> tuple[str, ...]:
    """The clauses of this edition's spectrum and static forces that no source confirmed."""
    return _UNCONFIRMED[site.edition]


def soil_parameters(site: Site) -> tuple[float, float, float, float]:
    """T0 (s), Ts (s), S and S0 of editions 3 and 4."""
    quiet = site.zone_acceleration < 0.3
    return _SOFT_SOIL_IN_A_QUIET_ZONE if quiet and site.soil == "IV" else _SOILS[site.soil]


def reflection_factor(site: Site, periods: ArrayLike) -> Array:
    """B at each period (s)."""
    t = np.maximum(period_vector(periods), 1e-12)
    if site.edition == 1:
        return np.clip(2 * (_CORNER[1][site.soil] / t) ** (2 / 3), 0.6, 2.0)
    if site.edition == 2:
        return np.minimum(2.5 * (_CORNER[2][site.soil] / t) ** (2 / 3), 2.5)
    t0, ts, s, s0 = soil_parameters(site)
    if site.edition == 3:
        return np.minimum(1 + s * t / t0, (s + 1) * np.minimum(1, ts / t) ** (2 / 3))
    b1 = np.minimum(s0 + (s - s0 + 1) * t / t0, (s + 1) * np.minimum(1, ts / t))
    near_fault = 0.4 if site.zone_acceleration < 0.3 else 0.7
    return b1 * (1 + near_fault * np.clip((t - ts) / (4 - ts), 0, 1))


def design_spectrum(site: Site, periods: ArrayLike) -> Array:
    """The elastic spectrum A·B·g (m/s², 5% damping), before I and R."""
    return site.zone_acceleration * reflection_factor(site, periods) * G


def design_period(
    site: Site, system: System, height: float, analytical: float | None = None
) -> float:
    """The empirical period (s) for a height in m; or `analytical`, up to 1.25 times that."""
    require_structure(system, height)
    if system == "concrete-moment-frame":
        empirical = 0.05 * height**0.9 if site.edition == 4 else 0.07 * height**0.75
    else:
        empirical = (0.08 if system == "steel-moment-frame" else 0.05) * height**0.75
    if analytical is None:
        return float(empirical)
    return float(min(require_positive("analytical", analytical, "s"), 1.25 * empirical))


def base_shear_coefficient(site: Site, period: float, behaviour_factor: float) -> float:
    """C = A·B·I/R, but not below the edition's least value."""
    a = site.zone_acceleration
    importance = site.importance
    b = float(reflection_factor(site, [require_positive("period", period, "s")])[0])
    plain = a * b * importance / require_positive("behaviour_factor", behaviour_factor)
    return max(plain, _least_coefficient(site))


def _least_coefficient(site: Site) -> float:
    a = site.zone_acceleration
    if site.edition == 1:
        return 0.1 * a
    return (0.12 if site.edition == 4 else 0.1) * a * site.importance


def static_forces(
    site: Site,
    period: float,
    behaviour_factor: float,
    weights: ArrayLike,
    storey_heights: ArrayLike,
) -> StaticForces:
    """Equivalent static forces, from floor weights (N) and storey heights (m), lowest first."""
    coefficient = base_shear_coefficient(site, period, behaviour_factor)
    if site.edition == 4:
        return spread_over_floors(coefficient, weights, storey_heights, height_power(period))
    roof = min(0.07 * period, 0.25) if period > 0.7 else 0.0
    return spread_over_floors(coefficient, weights, storey_heights, roof=roof)


def drift_amplification(site: Site, behaviour_factor: float, cd: float | None = None) -> float:
    """What turns an elastic drift under the design forces into the drift that is checked:
    1 in editions 1 and 2, 0.7·R in edition 3, and the system's `cd` in edition 4."""
    if site.edition == 4:
        return require_positive("cd", cd)
    return 0.7 * behaviour_factor if site.edition == 3 else 1.0


def drift_limit(site: Site, period: float, storeys: int, behaviour_factor: float) -> float:
    """The largest amplified drift of a storey over its height."""
    if site.edition < 3:
        return 0.005 if site.edition == 1 else 0.03 / behaviour_factor
    low = period < 0.7 if site.edition == 3 else storeys <= 5
    return 0.025 if low else 0.02


def stability_limit(behaviour_factor: float, cd: float | None = None) -> float:
    """The largest stability index: in edition 3; or in edition 4, if its `cd` is given."""
    return min(1.25 / behaviour_factor if cd is None else 0.65 / cd, 0.25)


def height_limit(site: Site, braced: bool) -> float:
    """In edition 4: of a special concentrically braced frame, or else a special moment frame, m."""
    return 50.0 if braced else 200.0


def counted_irregularities(found: Irregularities, storeys: int) -> Irregularities:
    """Edition 4 exempts the roof from the rule for mass."""
    return replace(found, heavy=tuple(storey for storey in found.heavy if storey < storeys))


def forbidden_storeys(
    site: Site, found: Irregularities, storeys: int, height: float
) -> tuple[Storeys, Storeys]:
    """The soft storeys, and the weak ones, that edition 4 does not permit."""
    if site.zone_acceleration >= 0.25:
        return found.extremely_soft if site.soil == "IV" else (), found.extremely_weak
    low = storeys <= 3 and height <= 10
    return (), () if low else found.extremely_weak


def allows_static_method(found: Irregularities, storeys: int, height: float) -> bool:
    """In edition 4: up to three storeys; or under 50 m, with no soft or heavy storey."""
    return storeys <= 3 or (height < 50 and not found.soft and not found.heavy)


def least_modal_share(found: Irregularities) -> float:
    """The share of the static base shear up to which edition 4 scales a linear dynamic analysis."""
    if found.extremely_soft or found.extremely_weak:
        return 1.0
    return 0.9 if found else 0.85


def scale_records(site: Site, records: Sequence[Record], period: float) -> SpectrumScaling:
    """The records' mean spectrum is at least A·B·g from 0.2 to 1.5 times `period` (s)."""
    return scale_to_spectrum(records, period, partial(design_spectrum, site))


def title(site: Site) -> str:
    return f"Standard 2800, edition {site.edition}"


def period_working(site: Site, system: System, height: float) -> str:
    """The rule of `design_period`, with its numbers."""
    factor = {"steel-moment-frame": 0.08, "concrete-moment-frame": 0.07, "other": 0.05}[system]
    formula = f"{factor}·H^¾"
    if system == "concrete-moment-frame" and site.edition == 4:
        formula = "0.05·H^0.9"
    empirical = design_period(site, system, height)
    return (
        f"The formula {formula} gives {empirical:.2f} s. A computed period counts up to 1.25 "
        f"times that, {1.25 * empirical:.2f} s."
    )


def shear_working(site: Site, period: float, behaviour_factor: float, storeys: int) -> list[str]:
    """The steps from the period to the base shear coefficient, with their numbers."""
    a = site.zone_acceleration
    b = float(reflection_factor(site, [period])[0])
    return [
        f"On soil {site.soil}, the spectrum gives B = {b:.3f}.",
        f"C = A·B·I/R = {a:g} × {b:.3f} × {site.importance:g} / {behaviour_factor:g} = "
        f"{a * b * site.importance / behaviour_factor:.4f}.",
        f"C is at least {_least_coefficient(site):.4f}.",
    ]
