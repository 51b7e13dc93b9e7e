"""A steel brace that yields and buckles, and three models of it."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from seismolab.codes.fema356 import steel_yield_moment
from seismolab.codes.steel import Steel, compressive_strength
from seismolab.core.arrays import Array
from seismolab.structures.brace_laws import ElasticBuckling, Strut
from seismolab.structures.laws import Degrading
from seismolab.structures.steel_sections import SteelSection

BraceModel = Literal["strut", "elastic-buckling"]
BRACE_MODELS: dict[BraceModel, str] = {
    "strut": "Bowed strut, as tests show",
    "elastic-buckling": "Elastic buckling",
}
HARDENING = 0.003
# Of the pinched bar: where the envelope is sampled after buckling, as shares of the buckling load.
_AFTER_BUCKLING = (0.75, 0.5, 0.3, 0.15)
# After buckling, its force falls no faster than this share of the elastic slope.
_STEEPEST_FALL = 0.3
# The pinching of deformation and of force at each slenderness, fitted so that the loops hold as
# much energy as the fibre brace's.
_FITTED_AT = (40, 80, 120, 160)
_PINCHING = ((0.2, 0.63, 0.8, 0.82), (0.5, 0.3, 0.2, 0.1))


@dataclass(frozen=True)
class Brace:
    """It buckles over `length_factor` times its `length` (m). `inertia` (m⁴) and `plastic_modulus`
    (m³) are about the axis of buckling."""

    area: float
    inertia: float
    plastic_modulus: float
    steel: Steel
    length: float
    length_factor: float = 1.0

    @classmethod
    def rolled(
        cls, shape: SteelSection, steel: Steel, length: float, length_factor: float = 1.0
    ) -> "Brace":
        """It buckles about the section's axis of least inertia."""
        inertia, plastic_modulus = min(
            (shape.inertia, shape.plastic_modulus), (shape.weak_inertia, shape.weak_plastic_modulus)
        )
        return cls(shape.area, inertia, plastic_modulus, steel, length, length_factor)

    @property
    def slenderness(self) -> float:
        """KL/r."""
        return self.length_factor * self.length / math.sqrt(self.inertia / self.area)

    @property
    def stiffness(self) -> float:
        return self.steel.modulus * self.area / self.length

    @property
    def tensile_strength(self) -> float:
        """P_st = Fy·A."""
        return self.steel.yield_stress * self.area

    @property
    def compressive_strength(self) -> float:
        """P_sc = 1.7·Fa·A."""
        return compressive_strength(self.steel, self.slenderness, self.area)

    def law(self, model: BraceModel = "strut") -> Strut | ElasticBuckling:
        """Force against elongation, for a `Bar`."""
        return self.strut if model == "strut" else self.elastic_buckling

    @property
    def strut(self) -> Strut:
        return Strut(
            self.length,
            self.area,
            self.inertia,
            self.plastic_modulus,
            self.steel.modulus,
            self.steel.yield_stress,
            length_factor=self.length_factor,
            hardening=HARDENING,
        )

    @property
    def elastic_buckling(self) -> ElasticBuckling:
        """It buckles at the code's strength."""
        load = min(self.compressive_strength, self.tensile_strength)
        return ElasticBuckling(self.stiffness, self.tensile_strength, load, hardening=HARDENING)

    def _shortening(self, force: float) -> float:
        """With a plastic hinge at mid-length, which the force bends through the bow."""
        plastic = self.plastic_modulus * self.steel.yield_stress
        bow = steel_yield_moment(plastic, force / self.tensile_strength) / force
        return force / self.stiffness + 2 * bow**2 / (self.length_factor * self.length)

    @property
    def pinched(self) -> Degrading:
        """Fixed envelopes with pinched loops, for comparison on the test bench. Its fault is that,
        once stretched, it takes almost no compression until it is back at its first length."""
        pull = self.tensile_strength
        stiffness = self.stiffness
        strength = min(self.compressive_strength, pull)
        pushed = [(strength / stiffness, strength)]
        for share in _AFTER_BUCKLING:
            before, more = pushed[-1]
            force = share * strength
            soonest = before + (more - force) / (_STEEPEST_FALL * stiffness)
            pushed.append((max(self._shortening(force), soonest), force))
        pulled = ((pull / stiffness, pull), (51 * pull / stiffness, (1 + 50 * HARDENING) * pull))
        across, up = (float(np.interp(self.slenderness, _FITTED_AT, fit)) for fit in _PINCHING)
        return Degrading(pulled, tuple(pushed), pinching=(across, up))

    def bow(self, elongation: Array, force: Array) -> Array:
        """How far it stands out of line (m) through a history: its slack, as half a sine wave.

        The slack is the length to which it has yielded, less the distance between its ends.
        """
        plastic = elongation - force / self.stiffness
        slack = np.maximum.accumulate(np.maximum(plastic, 0), axis=0) - plastic
        return 2 / np.pi * np.sqrt(slack * self.length_factor * self.length)
