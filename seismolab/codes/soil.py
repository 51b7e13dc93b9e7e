"""A rigid raft on elastic soil, by FEMA 356 (4.4.2) and Iran's Publication 360.

Equation numbers are those of Mohsenian, Asil Gharehbaghi and Beheshti-Aval.
"""

import math
from dataclasses import dataclass

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.units import G

UNCONFIRMED = ("the table of G/G0 against site class and PGA",)

_PGAS = (0.0, 0.1, 0.4, 0.8)
# Each class's least shear-wave velocity (m/s), and its row of Table 4-7.
_CLASSES = {
    "A": (1500.0, (1.0, 1.0, 1.0, 1.0)),
    "B": (760.0, (1.0, 1.0, 0.95, 0.90)),
    "C": (360.0, (1.0, 0.95, 0.75, 0.60)),
    "D": (180.0, (1.0, 0.90, 0.50, 0.10)),
    "E": (0.0, (1.0, 0.60, 0.05, 0.05)),
}


def site_class(velocity: float) -> str:
    """From the shear-wave velocity, m/s: A is hard rock and E is soft clay."""
    return next(name for name, (least, _) in _CLASSES.items() if velocity >= least)


def small_strain_modulus(unit_weight: float, velocity: float) -> float:
    """G0 (Pa), from a unit weight in N/m³ and a shear-wave velocity in m/s (eq. 7)."""
    return unit_weight * velocity**2 / G


def modulus_ratio(velocity: float, pga: float) -> float:
    """G/G0 at a PGA in m/s². Where the table has no value, its last one is kept."""
    return float(np.interp(pga / G, _PGAS, _CLASSES[site_class(velocity)][1]))


def nearby_jump(velocity: float, pga: float) -> tuple[float, float, float] | None:
    """A boundary between site classes (m/s) within 10% of this velocity, with G/G0 just below
    and just above it. None if there is none, or if G/G0 changes there by less than 10%."""
    for boundary, _ in _CLASSES.values():
        if boundary and abs(velocity - boundary) <= 0.1 * boundary:
            below = modulus_ratio(boundary - 1, pga)
            above = modulus_ratio(boundary, pga)
            if below < 0.9 * above:
                return boundary, below, above
    return None


def needs_site_study(velocity: float, pga: float) -> bool:
    """Whether the table has no value here."""
    return site_class(velocity) == "E" and pga > 0.4 * G * (1 + 1e-9)


@dataclass(frozen=True)
class Springs:
    """N/m along each axis, and N·m/rad about it; z is up."""

    x: float
    y: float
    z: float
    xx: float
    yy: float
    zz: float


def raft_springs(modulus: float, poisson: float, along_x: float, along_y: float) -> Springs:
    """For a raft on the surface, with these full sides in m (eqs. 1 to 6).

    The equations hold only with L the longer side, so the axes are exchanged if that is along y.
    """
    if along_x < along_y:
        k = raft_springs(modulus, poisson, along_y, along_x)
        return Springs(k.y, k.x, k.z, k.yy, k.xx, k.zz)
    r = along_x / along_y
    sway = modulus * along_y
    turn = modulus * along_y**3
    return Springs(
        x=sway / (2 - poisson) * (3.4 * r**0.65 + 1.2),
        y=sway / (2 - poisson) * (3.4 * r**0.65 + 0.4 * r + 0.8),
        z=sway / (1 - poisson) * (1.55 * r**0.75 + 0.8),
        xx=turn / (1 - poisson) * (0.4 * r + 0.1),
        yy=turn / (1 - poisson) * (0.47 * r**2.4 + 0.034),
        zz=turn * (0.53 * r**2.45 + 0.51),
    )


def radiation_dashpots(
    modulus: float, poisson: float, density: float, along_x: float, along_y: float, period: float
) -> tuple[float, float]:
    """For sway along y (N·s/m) and rocking about x (N·m·s/rad), at one period in s.

    Pais and Kausel's dashpots for a raft on a uniform half-space (NIST GCR 12-917-21, Table
    2-3a). Rock at shallow depth would send waves back, and give less.
    """
    velocity = math.sqrt(modulus / density)
    short, long = sorted((along_x, along_y))
    a0 = math.pi * short / (period * velocity)
    r = long / short
    wave = min(2.5, math.sqrt(2 * (1 - poisson) / (1 - 2 * poisson)))
    onset = 2.2 - 0.4 / r**3 if along_x >= along_y else 1.8 / (1 + 1.75 * (r - 1))
    sway = density * velocity * along_x * along_y
    return sway, sway * wave * along_y**2 / 12 * a0**2 / (onset + a0**2)


def contact_share(tilt: Array) -> Array:
    """The share of a rigid raft's width that bears on springs which take no tension.

    `tilt` is in multiples of that at which an edge lifts, when the moment is W·B/6.
    """
    return 1 / np.sqrt(np.maximum(tilt, 1.0))


def sliding_resistance(weight: float, area: float, friction: float, cohesion: float) -> float:
    """N, from a weight in N, an area in m², an angle in radians and a cohesion in Pa (eq. 11)."""
    return weight * math.tan(friction) + area * cohesion
