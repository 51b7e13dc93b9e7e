"""A panel of masonry in a concrete frame, as a strut in compression on each diagonal.

docs/old-members.md gives the sources, and says how far each was checked.
"""

import math
from dataclasses import dataclass

from seismolab.core.errors import InputError, require_positive
from seismolab.core.units import MPA
from seismolab.structures.laws import Degrading

PEAK_DRIFT = 0.01
"""Fitted: see docs/bench.md. The published value is 0.0046."""
BACKBONE = ((0.0018, 0.8), (PEAK_DRIFT, 1.0), (0.0188, 0.1))
"""(drift ratio, share of the strength) at cracking, at the peak and at the end of the fall, by
Sassun and others (2016)."""
# The share of its strength that a strut has in tension, since a solver needs some.
_TENSION = 0.01
_PINCHING = (0.8, 0.1)


@dataclass(frozen=True)
class Infill:
    """`strength` is the masonry's in vertical compression, and `shear_strength` that in a diagonal
    test (Pa). The `opening` is a length and a height (m). A panel that stops below the beam has a
    `height` (m)."""

    thickness: float
    strength: float
    shear_strength: float | None = None
    opening: tuple[float, float] = (0.0, 0.0)
    height: float | None = None

    def __post_init__(self) -> None:
        require_positive("thickness", self.thickness, "m")
        require_positive("strength", self.strength, "Pa")

    def opening_factor(self, length: float, height: float) -> float:
        """The share of its strength that the opening leaves, by Decanini and others (2014)."""
        across, up = self.opening
        if across > 1.001 * length or up > 1.001 * height:
            raise InputError(
                f"An opening of {across:g} × {up:g} m does not fit in a panel of {length:.3g} × "
                f"{height:.3g} m. Give a smaller one, or leave the panel out."
            )
        if across * up == 0:
            return 1.0
        area_share = across * up / (length * height)
        return 0.55 * math.exp(-3.5 * area_share) + 0.44 * math.exp(-2.5 * across / length)

    def lateral_strength(
        self, length: float, height: float, storey_height: float, column_stiffness: float
    ) -> float:
        """The horizontal force (N) that a panel of this clear size carries between columns of this
        EI (N·m²), by Bertoldi, Decanini and Gavarini (1993)."""
        t = self.thickness
        f_v = self.strength
        f_s = self.shear_strength or 0.285 * MPA * math.sqrt(f_v / MPA)
        modulus = 550 * f_v
        diagonal = math.hypot(length, height)
        sin = height / diagonal
        cos = length / diagonal
        lam = (
            storey_height * (modulus * t * 2 * sin * cos / (4 * column_stiffness * height)) ** 0.25
        )
        if lam < 3.14:
            k1 = 1.3
            k2 = -0.178
        elif lam < 7.85:
            k1 = 0.707
            k2 = 0.010
        else:
            k1 = 0.47
            k2 = 0.04
        width = (k1 / lam + k2) * diagonal
        centre_crushing = 1.16 * f_v * sin / cos / (k1 + k2 * lam)
        corner_crushing = 1.12 * f_v * sin * cos / (k1 * lam**-0.12 + k2 * lam**0.88)
        diagonal_cracking = 0.6 * f_s * diagonal / width
        stress = min(centre_crushing, corner_crushing, diagonal_cracking)
        return self.opening_factor(length, height) * stress * width * t * cos


MASONRY = {
    "weak": Infill(0.08, 2.02e6, 0.55e6),
    "medium": Infill(0.24, 1.50e6, 0.31e6),
    "strong": Infill(0.30, 3.51e6, 0.36e6),
}
"""Hollow clay blocks, by Hak and others (2012)."""


def strut_law(strength: float, run: float, rise: float) -> Degrading:
    """Axial force against elongation in a bar that spans `run` by `rise` (m), and resists a
    horizontal force of up to `strength` (N)."""
    cos = run / math.hypot(run, rise)
    compression = tuple((drift * rise * cos, share * strength / cos) for drift, share in BACKBONE)
    shortening, force = compression[0]
    tension = (_TENSION * shortening, _TENSION * force), (shortening, _TENSION * force)
    return Degrading(tension, compression, pinching=_PINCHING)
