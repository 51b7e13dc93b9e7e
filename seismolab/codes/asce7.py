"""ASCE 7-22, with the two-period spectrum and the equivalent lateral force procedure.

Not for design: the clauses come from secondary sources, and `unconfirmed` lists those that could
not be checked. Forces are at the strength level. The redundancy factor is taken as 1.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from seismolab.codes.forces import (
    StaticForces,
    System,
    height_power,
    require_structure,
    spread_over_floors,
    stability_indices,
)
from seismolab.codes.regularity import Irregularities, Storeys
from seismolab.core.arrays import Array, period_vector
from seismolab.core.errors import require_positive
from seismolab.core.inputs import Inputs, Measure
from seismolab.core.units import FOOT, NUMBER, TIME, G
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

MCE_OVER_DESIGN = 1.5
"""The maximum considered earthquake's spectrum over the design spectrum."""
SCALING = (
    "their mean spectrum, from 0.2T to 2T, is at least 90% of that of the maximum considered "
    "earthquake (1.5 times the design spectrum), and matches it on average"
)
# Ct and x, for a height in metres.
_PERIOD = {
    "steel-moment-frame": (0.0724, 0.8),
    "concrete-moment-frame": (0.0466, 0.9),
    "other": (0.0488, 0.75),
}


class Site(Inputs):
    """The design accelerations `sds` and `sd1` and the mapped `s1`, all in g; the long-period
    transition T_L (s); and the importance factor I_e, which also tells the risk category."""

    sds: Annotated[float, Measure(NUMBER, 0.01, 4)] = 1.0
    sd1: Annotated[float, Measure(NUMBER, 0.01, 4)] = 0.6
    s1: Annotated[float, Measure(NUMBER, 0, 3)] = 0.5
    long_period: Annotated[float, Measure(TIME, 1, 20)] = 8.0
    importance: Annotated[float, Measure(NUMBER, 1, 1.5)] = 1.0


def unconfirmed(site: Site) -> tuple[str, ...]:
    """The clauses that no source confirmed."""
    return (
        "the largest stability coefficient",
        "the table of seismic design categories, and the height limit in category F",
        "when the drifts of a spectrum analysis are scaled up",
        "the range of periods over which records are scaled, and their match on average",
    )


def design_spectrum(site: Site, periods: ArrayLike) -> Array:
    """The elastic spectrum (m/s², 5% damping), before I_e and R."""
    t = np.maximum(period_vector(periods), 1e-12)
    rising = site.sds * (0.4 + 0.6 * t / (0.2 * site.sd1 / site.sds))
    return np.minimum(np.minimum(rising, site.sds), _falling(site, t)) * G


def _falling(site: Site, period: float | Array) -> Array:
    """S_D1/T up to T_L, and S_D1·T_L/T² beyond, in g."""
    return np.asarray(site.sd1 / period * np.minimum(1, site.long_period / period))


def _period_cap(site: Site) -> float:
    """C_u."""
    return float(np.interp(site.sd1, (0.1, 0.15, 0.2, 0.3), (1.7, 1.6, 1.5, 1.4)))


def design_period(
    site: Site, system: System, height: float, analytical: float | None = None
) -> float:
    """The approximate period T_a (s) for a height in m; or `analytical`, up to C_u times that."""
    require_structure(system, height)
    factor, power = _PERIOD[system]
    approximate = float(factor * height**power)
    if analytical is None:
        return approximate
    return min(require_positive("analytical", analytical, "s"), _period_cap(site) * approximate)


def _bounds(site: Site, period: float, behaviour_factor: float) -> tuple[float, ...]:
    """C_s by equations 12.8-2; 12.8-3 or 12.8-4; 12.8-5; and 12.8-6, as 7-16 numbers them."""
    reduction = require_positive("behaviour_factor", behaviour_factor) / site.importance
    falling = float(_falling(site, require_positive("period", period, "s")))
    least = max(0.044 * site.sds * site.importance, 0.01)
    near_fault = 0.5 * site.s1 / reduction if site.s1 >= 0.6 else 0.0
    return site.sds / reduction, falling / reduction, least, near_fault


def base_shear_coefficient(site: Site, period: float, behaviour_factor: float) -> float:
    """C_s, with its upper limit and its minimums. `behaviour_factor` is R."""
    plateau, falling, least, near_fault = _bounds(site, period, behaviour_factor)
    return max(min(plateau, falling), least, near_fault)


def static_forces(
    site: Site,
    period: float,
    behaviour_factor: float,
    weights: ArrayLike,
    storey_heights: ArrayLike,
) -> StaticForces:
    """Equivalent lateral forces, from floor weights (N) and storey heights (m), lowest first."""
    coefficient = base_shear_coefficient(site, period, behaviour_factor)
    return spread_over_floors(coefficient, weights, storey_heights, height_power(period))


def drift_forces(
    site: Site,
    analytical: float,
    behaviour_factor: float,
    weights: ArrayLike,
    storey_heights: ArrayLike,
) -> StaticForces:
    """The smaller forces that the check of drift may use: at the computed period, however long,
    and without the minimum of 0.044·S_DS·I_e (12.8.6)."""
    plateau, falling, _, near_fault = _bounds(site, analytical, behaviour_factor)
    coefficient = max(min(plateau, falling), near_fault)
    return spread_over_floors(coefficient, weights, storey_heights, height_power(analytical))


def least_modal_coefficients(
    site: Site, period: float, behaviour_factor: float
) -> tuple[float, float]:
    """The V/W up to which a linear dynamic analysis is scaled: for its forces, and for its drifts.

    Forces reach 100% of the static base shear (12.9.1.4.1). Drifts are scaled only if the minimum
    of 0.5·S_1·I_e/R sets that shear (12.9.1.4.2).
    """
    c_s = base_shear_coefficient(site, period, behaviour_factor)
    near_fault = _bounds(site, period, behaviour_factor)[3]
    return c_s, c_s if c_s == near_fault else 0.0


def drift_amplification(site: Site, behaviour_factor: float, cd: float | None = None) -> float:
    """C_d/I_e, which turns an elastic drift under the design forces into the design drift."""
    return require_positive("cd", cd) / site.importance


def drift_limit(site: Site, period: float, storeys: int, behaviour_factor: float) -> float:
    """The largest design drift of a storey over its height. An importance factor above 1 is taken
    as risk category III, and one above 1.25 as IV."""
    category = (site.importance > 1) + (site.importance > 1.25)
    return ((0.025, 0.02, 0.015) if storeys <= 4 else (0.02, 0.015, 0.01))[category]


def stability_limit(behaviour_factor: float, cd: float | None = None) -> float:
    """θ_max = 0.5/(β·C_d), with the safe β = 1. It is at most 0.25, and at least 0.10 (12.8.7)."""
    return min(max(0.5 / require_positive("cd", cd), 0.10), 0.25)


def design_category(site: Site) -> str:
    """The seismic design category, from "A" to "F" (11.6)."""
    essential = site.importance > 1.25
    if site.s1 >= 0.75:
        return "F" if essential else "E"
    by_sds = sum(site.sds >= step for step in (0.167, 0.33, 0.5))
    by_sd1 = sum(site.sd1 >= step for step in (0.067, 0.133, 0.2))
    return ("ACDD" if essential else "ABCD")[max(by_sds, by_sd1)]


def height_limit(site: Site, braced: bool) -> float:
    """Of special concentric braces, or else a special moment frame, m (Table 12.2-1)."""
    feet = {"D": 160, "E": 160, "F": 100} if braced else {}
    return feet.get(design_category(site), math.inf) * FOOT


def counted_irregularities(site: Site, found: Irregularities, drifts: Array) -> Irregularities:
    """Edition 7-22 has no irregularity of mass. It has no soft storey in most frames of two
    storeys, nor if each drift ratio is within 130% of the next, the top two aside (12.3.2.2)."""
    if drifts.size == 2:
        exempt = design_category(site) not in "EF"
    else:
        exempt = bool((drifts[:-2] <= 1.3 * drifts[1:-1]).all())
    if exempt:
        return replace(found, heavy=(), soft=(), extremely_soft=())
    return replace(found, heavy=())


def forbidden_storeys(
    site: Site, found: Irregularities, storeys: int, height: float
) -> tuple[Storeys, Storeys]:
    """The soft storeys, and the weak ones, that are not permitted (12.3.3)."""
    category = design_category(site)
    if category in "EF":
        return found.extremely_soft, found.weak
    low = storeys <= 2 and height <= 30 * FOOT
    if category == "D" or (category in "BC" and not low):
        return (), found.extremely_weak
    return (), ()


def scale_records(site: Site, records: Sequence[Record], period: float) -> SpectrumScaling:
    """Scales to the maximum considered earthquake, from 0.2 to 2 times `period` (s). The result's
    `target` is 90% of that spectrum. The code asks for 11 records or more."""

    def least(periods: Array) -> Array:
        return 0.9 * MCE_OVER_DESIGN * design_spectrum(site, periods)

    found = scale_to_spectrum(records, period, least, span=(0.2, 2.0))
    average = float(np.mean(found.mean / (found.target / 0.9)))
    return raised_to(found, found.factor * G / average)


def title(site: Site) -> str:
    return "ASCE 7-22"


def period_working(site: Site, system: System, height: float) -> str:
    """The rule of `design_period`, with its numbers."""
    factor, power = _PERIOD[system]
    cap = _period_cap(site)
    approximate = design_period(site, system, height)
    return (
        f"The formula T_a = {factor}·H^{power} gives {approximate:.2f} s. A computed period "
        f"counts up to C_u = {cap:.3g} times that, {cap * approximate:.2f} s."
    )


def shear_working(site: Site, period: float, behaviour_factor: float, storeys: int) -> list[str]:
    """The steps from the period to the base shear coefficient, with their numbers."""
    plateau, falling, least, near_fault = _bounds(site, period, behaviour_factor)
    r = f"{behaviour_factor:g}"
    importance = f"{site.importance:g}"
    upper = f"S_D1·I_e/(T·R) = {site.sd1:g} × {importance} / ({period:.3f} × {r})"
    if period > site.long_period:
        upper = (
            f"S_D1·T_L·I_e/(T²·R) = {site.sd1:g} × {site.long_period:g} × {importance} / "
            f"({period:.3f}² × {r})"
        )
    steps = [
        f"C_s = S_DS·I_e/R = {site.sds:g} × {importance} / {r} = {plateau:.4f}.",
        f"C_s need not exceed {upper} = {falling:.4f}.",
        f"C_s is at least 0.044·S_DS·I_e and 0.01: {least:.4f}.",
    ]
    if near_fault:
        steps.append(f"S_1 is 0.6 or more, so C_s is at least 0.5·S_1·I_e/R = {near_fault:.4f}.")
    return steps
