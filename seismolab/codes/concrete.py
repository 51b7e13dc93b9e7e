"""Reinforced concrete sections, and the rules of the Iranian concrete code (ABA) for frames.

Not for design. No clause here was checked against the code's text; `UNCONFIRMED` lists them.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from seismolab.core.arrays import Array

STEEL_MODULUS = 200e9
CRUSHING_STRAIN = 0.003
COVER = 0.06
"""From a face to the centre of its bars, m."""

CONCRETE_FACTOR = 0.6
STEEL_FACTOR = 0.85
COMBINATIONS = (
    (1.25, 1.5, 0.0),
    (1.0, 1.2, 1.2),
    (1.0, 1.2, -1.2),
    (0.85, 0, 1.2),
    (0.85, 0, -1.2),
)
"""Factors on the dead, live and earthquake loads."""
CRACKED_BEAM, CRACKED_COLUMN = 0.35, 0.7
"""Shares of the gross second moment of area, in an elastic analysis."""
LEAST_COLUMN_STEEL = 0.01
STRONG_COLUMN = 1.2
UNCONFIRMED = (
    "the load and material factors",
    "the cracked stiffnesses",
    "the least reinforcement",
    "the strong-column ratio",
    "the spacing and area of hoops",
)


@dataclass(frozen=True)
class Materials:
    """f'c and f_y, Pa."""

    concrete: float
    steel: float

    @property
    def modulus(self) -> float:
        """5000·√f'c in MPa."""
        return 5e6 * math.sqrt(self.concrete)

    @property
    def rupture(self) -> float:
        """The modulus of rupture, 0.6·√f'c in MPa."""
        return 600 * math.sqrt(self.concrete)

    @property
    def block_depth(self) -> float:
        """β1: the depth of the stress block over that of the neutral axis."""
        return min(0.85, max(0.65, 0.85 - 0.008 * (self.concrete / 1e6 - 30)))

    @property
    def least_beam_steel(self) -> float:
        """At each face, over b·d."""
        return max(1.4e6, 250 * math.sqrt(self.concrete)) / self.steel


def least_sagging_share(special: bool) -> float:
    """A beam's sagging strength at a joint, over its hogging strength."""
    return 1 / 2 if special else 1 / 3


def widest_hoops(size: float, bar: float, is_column: bool, special: bool) -> float:
    """The largest spacing (m) near a member's end. `size` is a column's side or a beam's
    effective depth, and `bar` the diameter of the thinnest main bar (m)."""
    if not is_column:
        return min(size / 4, 8 * bar, 0.3)
    return min(size / 4, 6 * bar, 0.125) if special else min(size / 2, 8 * bar, 0.25)


def confining_hoops(side: float, core: float, materials: Materials) -> float:
    """The least area of legs in each metre of a special column's end (m²/m)."""
    ratio = max(0.3 * (side**2 / core**2 - 1), 0.09)
    return ratio * core * materials.concrete / materials.steel


def shear_hoops(shear: float, width: float, depth: float, materials: Materials) -> float:
    """The area of legs in each metre (m²/m) that carries a `shear` (N), with the concrete's
    0.2·√f'c in MPa. `depth` is the effective one."""
    by_concrete = CONCRETE_FACTOR * 200 * math.sqrt(materials.concrete) * width * depth
    return max(shear - by_concrete, 0) / (STEEL_FACTOR * materials.steel * depth)


class Bars(NamedTuple):
    number: int
    millimetres: float

    @property
    def area(self) -> float:
        return self.number * math.pi * (self.millimetres / 2000) ** 2

    def __str__(self) -> str:
        return f"{self.number}Ø{self.millimetres:g}"


@dataclass(frozen=True)
class Rectangle:
    """A section whose top is in compression. `layers` are (depth from the top, bars)."""

    width: float
    depth: float
    layers: tuple[tuple[float, Bars], ...]

    @classmethod
    def beam(cls, width: float, depth: float, compressed: Bars, stretched: Bars) -> "Rectangle":
        return cls(width, depth, ((COVER, compressed), (depth - COVER, stretched)))

    @classmethod
    def column(cls, side: float, bars: Bars) -> "Rectangle":
        """A square, with its bars evenly spaced round the four faces."""
        gaps = bars.number // 4
        depths = np.linspace(COVER, side - COVER, gaps + 1).tolist()
        counts = [gaps + 1, *[2] * (gaps - 1), gaps + 1]
        layers = (Bars(count, bars.millimetres) for count in counts)
        return cls(side, side, tuple(zip(depths, layers, strict=True)))

    def flipped(self) -> "Rectangle":
        """The same section under a moment of the other sign."""
        layers = ((round(self.depth - at, 9), bars) for at, bars in reversed(self.layers))
        return Rectangle(self.width, self.depth, tuple(layers))

    def steel(self) -> tuple[Array, Array]:
        """Each layer's depth and area."""
        depths, areas = np.array([(at, bars.area) for at, bars in self.layers]).T
        return depths, areas


_AXIS_DEPTHS = np.geomspace(0.01, 4, 200)[:, None]


@lru_cache(maxsize=2048)
def interaction(section: Rectangle, materials: Materials, factored: bool) -> tuple[Array, Array]:
    """Rising compressions (N), and the moment about mid-depth (N·m) at which each crushes the
    section: plane sections, a block of 0.85·f'c, and elastic-plastic bars."""
    on_concrete, on_steel = (CONCRETE_FACTOR, STEEL_FACTOR) if factored else (1.0, 1.0)
    depths, areas = section.steel()
    h = section.depth
    axis = _AXIS_DEPTHS * h
    stress = 0.85 * on_concrete * materials.concrete
    block = np.minimum(materials.block_depth * axis, h)
    elastic = STEEL_MODULUS * CRUSHING_STRAIN * (1 - depths / axis)
    diameters = np.array([bars.millimetres / 1000 for _, bars in section.layers])
    displaced = np.clip(0.5 + (block - depths) / diameters, 0, 1)
    in_bars = on_steel * np.clip(elastic, -materials.steel, materials.steel) - stress * displaced
    concrete = stress * section.width * block[:, 0]
    bars = areas * in_bars
    moments = concrete * (h - block[:, 0]) / 2 + bars @ (h / 2 - depths)
    return np.maximum.accumulate(concrete + bars.sum(axis=1)), moments


def nominal_moment(section: Rectangle, materials: Materials, compression: float = 0.0) -> float:
    """N·m, at the specified strengths."""
    return float(np.interp(compression, *interaction(section, materials, False), 0, 0))


def design_moments(section: Rectangle, materials: Materials, compressions: Array) -> Array:
    """With the material factors; 0 above four fifths of the squash load."""
    forces, moments = interaction(section, materials, True)
    return np.interp(compressions, forces, moments, 0, 0) * (compressions <= 0.8 * forces[-1])


def cracking_moment(section: Rectangle, materials: Materials, compression: float = 0.0) -> float:
    """N·m, of the gross section."""
    area = section.width * section.depth
    return (materials.rupture + compression / area) * area * section.depth / 6


def yield_stiffness(section: Rectangle, materials: Materials, compression: float = 0.0) -> float:
    """Moment over curvature (N·m²) of the cracked elastic section when its lowest bars yield,
    or, under a heavy load, when its concrete reaches a strain of 0.002."""
    depths, areas = section.steel()
    h = section.depth
    modulus = materials.modulus
    axis = np.linspace(0.02, 0.98, 400) * depths[-1]
    curvature = np.minimum(materials.steel / STEEL_MODULUS / (depths[-1] - axis), 0.002 / axis)
    above = axis[:, None] - depths
    concrete = modulus * section.width * axis**2 / 2
    bars = areas * above * (STEEL_MODULUS - modulus * (above > 0))
    stiffness = concrete * (h / 2 - axis / 3) + bars @ (h / 2 - depths)
    return float(np.interp(compression, curvature * (concrete + bars.sum(axis=1)), stiffness))
