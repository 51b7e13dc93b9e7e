"""A reinforced concrete beam or column as built, and what published rules predict of it.

docs/engine.md gives the sources, and says how far each was checked.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from seismolab.codes.concrete import Bars, Materials, Rectangle, nominal_moment, yield_stiffness
from seismolab.core.errors import InputError, require_positive
from seismolab.core.units import MPA
from seismolab.structures.frame import Section

# Stronger hoops do not yield before the concrete reaches its peak (Pa).
_STRONGEST_HOOP = 700e6
LEAST_SHEAR_DRIFT = 0.01
"""The least drift ratio at which a column loses its shear strength, by Elwood and Moehle (2005)."""


@dataclass(frozen=True)
class Hoops:
    """Bar `diameter` and `spacing` (m), `legs` parallel to the load, and yield `strength` (Pa)."""

    diameter: float
    spacing: float
    legs: float
    strength: float

    @property
    def area(self) -> float:
        """Of all the legs of one set, m²."""
        return self.legs * math.pi * self.diameter**2 / 4

    def __str__(self) -> str:
        return f"{self.legs:g}Ø{1000 * self.diameter:g} at {1000 * self.spacing:.0f}"


@dataclass(frozen=True)
class ConcreteMember:
    """`section` is drawn for a positive moment. `shear_span` (m) runs from the hinge to the point
    of zero moment: a cantilever's length, or half of a frame's member. `compression` is in N, and
    so is `added_shear`, the shear strength that steel straps add. Its bars are ribbed unless
    it has `smooth_bars`."""

    section: Rectangle
    materials: Materials
    hoops: Hoops
    shear_span: float
    compression: float = 0.0
    added_shear: float = 0.0
    smooth_bars: bool = False

    @cached_property
    def gross(self) -> Section:
        """The uncracked section."""
        width = self.section.width
        depth = self.section.depth
        return Section(self.materials.modulus, width * depth, width * depth**3 / 12)

    @property
    def axial_ratio(self) -> float:
        """ν = P / (A_g·f'c)."""
        return self.compression / (self.gross.area * self.materials.concrete)

    @property
    def hoop_ratio(self) -> float:
        """ρ_sh = A_sh / (b·s)."""
        return self.hoops.area / (self.section.width * self.hoops.spacing)

    @property
    def bar_diameter(self) -> float:
        """Of the stretched bars, m."""
        return self.section.layers[-1][1].millimetres / 1000

    def flipped(self) -> "ConcreteMember":
        """The same member under a negative moment."""
        return replace(self, section=self.section.flipped())

    def with_wider_hoops(self, factor: float) -> "ConcreteMember":
        """The same member, with the spacing of its hoops times `factor`."""
        return replace(self, hoops=replace(self.hoops, spacing=factor * self.hoops.spacing))

    def confined_strength(self) -> float:
        """The concrete's mean strength (Pa): f'c in the cover, and more inside the hoops, by
        EN 1998-3, Annex A. Each leg is taken to hold a bar, alike on all four faces."""
        section = self.section
        hoops = self.hoops
        plain = self.materials.concrete
        to_bars = section.layers[0][0]
        to_hoops = to_bars - (self.bar_diameter + hoops.diameter) / 2
        width = section.width - 2 * to_hoops
        depth = section.depth - 2 * to_hoops
        # The confined concrete arches from hoop to hoop, and from one held bar to the next.
        along = max(1 - hoops.spacing / (2 * width), 0) * max(1 - hoops.spacing / (2 * depth), 0)
        faces = (section.width - 2 * to_bars) ** 2 + (section.depth - 2 * to_bars) ** 2
        across = max(1 - 2 * faces / max(hoops.legs - 1, 1) / (6 * width * depth), 0)
        force = hoops.area * min(hoops.strength, _STRONGEST_HOOP)
        pressure = along * across * force / (width * hoops.spacing)
        return plain * (1 + 3.7 * (pressure / plain) ** 0.86 * width * depth / self.gross.area)

    def yield_moment(self) -> float:
        """N·m: the nominal moment, with the confined concrete's strength."""
        confined = replace(self.materials, concrete=self.confined_strength())
        moment = nominal_moment(self.section, confined, self.compression)
        if moment <= 0 or self.axial_ratio > 1:
            raise InputError(
                f"An axial load of {self.compression / 1e3:.4g} kN, or {self.axial_ratio:.2g} of "
                "A_g·f'c, leaves the section no bending strength. Check the load's unit and sign."
            )
        return moment

    def yield_rotation(self) -> float:
        """The chord rotation at the yield moment (rad), by Elwood and Eberhard (2009): the sum of
        bending, slip of the bars out of the joint, and shear."""
        moment = self.yield_moment()
        span = self.shear_span
        materials = self.materials
        curvature = moment / yield_stiffness(self.section, materials, self.compression)
        bar_stress = materials.steel * float(np.interp(self.axial_ratio, (0.1, 0.4), (1, 0)))
        bond = 0.3 if self.smooth_bars else 0.8  # 0.3 is from the CEB-FIP Model Code 1990
        bond_stress = bond * MPA * math.sqrt(materials.concrete / MPA)
        bending = curvature * span / 3
        slip = curvature * self.bar_diameter * bar_stress / (8 * bond_stress)
        shear = moment / span / (5 / 6 * self.gross.area * 0.2 * materials.modulus)
        return bending + slip + shear

    def plastic_rotation(self) -> float:
        """From yield to the peak moment (rad), by Haselton and others (2008), with bar slip.
        It is smaller where the stretched bars are heavier than the compressed ones."""
        nu = max(self.axial_ratio, 0)
        concrete = self.materials.concrete
        alike = 0.13 * 1.55 * 0.13**nu * self._confinement**0.65 * 0.57 ** (concrete / 100e6)
        depths, areas = self.section.steel()
        index = areas * self.materials.steel / (self.section.width * depths[-1] * concrete)
        return alike * float(max(index[0], 0.01) / max(index[-1], 0.01)) ** 0.225

    def falling_rotation(self) -> float:
        """From the peak moment to where its fall would reach zero (rad), by the same authors."""
        return min(0.76 * 0.031 ** max(self.axial_ratio, 0) * self._confinement**1.02, 0.1)

    def energy_ratio(self) -> float:
        """λ: the energy that cycles can dissipate, over the yield moment times the plastic
        rotation, by Haselton and others (2016)."""
        return 30 * 0.3 ** max(self.axial_ratio, 0)

    @property
    def _confinement(self) -> float:
        """The tests behind Haselton's rules had hoop ratios of up to 2%."""
        return 0.02 + 40 * min(self.hoop_ratio, 0.02)

    def shear_strength(self, ductility: float = 1.0) -> float:
        """N, by Sezen and Moehle (2004). It falls by 30% between displacement ductilities of 2
        and 6, as the diagonal cracks widen."""
        d = self.section.layers[-1][0]
        a_g = self.gross.area
        f_t = 0.5 * MPA * math.sqrt(self.materials.concrete / MPA)
        a_over_d = min(max(self.shear_span / d, 2), 4)
        v_c = f_t / a_over_d * math.sqrt(1 + max(self.compression, 0) / (f_t * a_g)) * 0.8 * a_g
        v_s = self.hoops.area * self.hoops.strength * d / self.hoops.spacing
        k = float(np.interp(ductility, (2, 6), (1, 0.7)))
        return k * (v_c + v_s) + self.added_shear

    def shear_failure_drift(self) -> float:
        """The drift ratio at which it fails in shear after yield, by Elwood and Moehle (2005)."""
        d = self.section.layers[-1][0]
        v = self.yield_moment() / self.shear_span / (self.section.width * d) / MPA
        f_c = self.materials.concrete / MPA
        drift = 0.03 + 4 * self.hoop_ratio - v / (40 * math.sqrt(f_c)) - self.axial_ratio / 40
        return max(drift, LEAST_SHEAR_DRIFT)

    def axial_failure_drift(self) -> float:
        """The drift ratio at which it slides down its diagonal crack, by the same authors."""
        hoops = self.hoops
        to_hoops = self.section.layers[0][0] - (self.bar_diameter + hoops.diameter) / 2
        d_c = self.section.depth - 2 * to_hoops
        t = math.tan(math.radians(65))
        load = max(self.compression, 0) * hoops.spacing / (hoops.area * hoops.strength * d_c)
        return 0.04 * (1 + t**2) / (t + load / t)


def column(
    *,
    width: float,
    depth: float,
    length: float,
    compression: float,
    concrete_strength: float,
    steel_strength: float,
    bar_diameter: float,
    inner_bars_across: int,
    inner_bars_along: int,
    clear_cover: float,
    hoops: Hoops,
) -> ConcreteMember:
    """A cantilever of this `length`, loaded along its `depth`. Units are m, N and Pa.

    It has four corner bars. Between them, each face that lies across the load has
    `inner_bars_across` more, and each that lies along it `inner_bars_along`. `clear_cover` is to
    the outside of the hoops.
    """
    for name, value in (("width", width), ("depth", depth), ("length", length)):
        require_positive(name, value, "m")
    edge = clear_cover + hoops.diameter + bar_diameter / 2
    if 2 * edge >= min(width, depth):
        raise InputError("The cover, hoops and bars do not fit in the section. Give them in m.")
    counts = [2 + inner_bars_across, *[2] * inner_bars_along, 2 + inner_bars_across]
    depths = np.linspace(edge, depth - edge, len(counts)).tolist()
    layers = zip(depths, (Bars(count, 1000 * bar_diameter) for count in counts), strict=True)
    section = Rectangle(width, depth, tuple(layers))
    materials = Materials(concrete_strength, steel_strength)
    return ConcreteMember(section, materials, hoops, length, compression)
