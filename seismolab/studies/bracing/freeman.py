"""Freeman's behaviour factor R = R_C·R_D, from the peaks of one run (equations 1 to 5)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from seismolab.codes.standard2800 import Site, design_spectrum
from seismolab.core.arrays import Array
from seismolab.core.units import G

MASS_SHARE, ROOF_SHARE = 0.8, 1.3
"""Freeman's effective mass and roof participation for a regular frame."""
ELASTIC_DAMPING = 0.05
FULLY_DAMPED_AT = 1.5
"""The secant period over the first at which damping reaches its effective value. The paper gives
no damping but in its illustration, which pairs this lengthening with 20%."""


def damped_spectrum(site: Site, periods: ArrayLike, damping: float) -> Array:
    """The code's spectrum times Eurocode 8's correction for damping, √(10/(5 + ξ)) ≥ 0.55."""
    eta = max(math.sqrt(0.1 / (0.05 + damping)), 0.55)
    return design_spectrum(site, periods) * eta


def demand_factor(site: Site, period: float, secant_period: float, damping: float) -> float:
    """R_D."""
    elastic = damped_spectrum(site, [period], ELASTIC_DAMPING)
    return float(elastic[0] / damped_spectrum(site, [secant_period], damping)[0])


@dataclass(frozen=True)
class Freeman:
    """The coefficients are base shear over weight; `period` is the first, and `roof` is in m."""

    site: Site
    period: float
    design_coefficient: float
    coefficient: float
    roof: float
    effective_damping: float

    @property
    def acceleration(self) -> float:
        """S_A, m/s²."""
        return self.coefficient / MASS_SHARE * G

    @property
    def displacement(self) -> float:
        """S_D, m."""
        return self.roof / ROOF_SHARE

    @property
    def secant_period(self) -> float:
        return 2 * math.pi * math.sqrt(self.displacement / self.acceleration)

    @property
    def damping(self) -> float:
        ends = ELASTIC_DAMPING, self.effective_damping
        return float(np.interp(self.secant_period / self.period, (1, FULLY_DAMPED_AT), ends))

    @property
    def capacity_factor(self) -> float:
        return self.coefficient / self.design_coefficient

    @property
    def demand_factor(self) -> float:
        return demand_factor(self.site, self.period, self.secant_period, self.damping)

    @property
    def factor(self) -> float:
        return self.capacity_factor * self.demand_factor
