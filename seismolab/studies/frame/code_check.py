"""One code's equivalent static method on an elastic frame: forces, drift and stability."""

from dataclasses import replace

import numpy as np

from seismolab.codes import asce7, eurocode8, standard2800
from seismolab.codes.choice import code_of
from seismolab.codes.forces import StaticForces
from seismolab.core.arrays import Array, summed_from_the_roof
from seismolab.structures import Bar, Elastic, Linear, State
from seismolab.studies.frame.building import DesignBasis, Rules

STRENGTH_OVER_WORKING = 1.4
"""These codes give forces at the strength level, and the kit's member rules take them at the
working level."""
_NEGLIGIBLE_STABILITY = 0.1
_VERY_IMPORTANT = 1.4


def as_the_code_models(rules: Rules, linear: Linear) -> Linear:
    """Where only the brace in tension counts, each of the two gets half its stiffness. The storey
    is then as stiff as with one, whichever way it sways."""
    if not rules.tension_only:
        return linear
    members = [
        replace(member, law=Elastic(member.law.stiffness / 2))
        if isinstance(member, Bar)
        else member
        for member in linear.frame.members
    ]
    return Linear(replace(linear.frame, members=tuple(members)))


class CodeCheck:
    """`linear` is the frame without P-delta, which enters as the factor 1/(1 − θ)."""

    def __init__(self, rules: Rules, building: DesignBasis, linear: Linear) -> None:
        self.rules = rules
        self.building = building
        linear = as_the_code_models(rules, linear)
        site = rules.site
        code = code_of(rules.site)
        r = rules.behaviour_factor
        cd = rules.displacement_factor
        self.analytical = float(linear.periods(1)[0])
        self.period: float = code.design_period(
            site, rules.system, building.height, self.analytical
        )
        self.forces: StaticForces = code.static_forces(
            site, self.period, r, building.weights, building.grid.heights
        )
        self.working: State = linear.static(self.forces.forces / STRENGTH_OVER_WORKING)
        """The members' forces, for the kit's own rules."""

        self.drift_forces = self._drift_forces()
        self.elastic_drift: Array = linear.static(self.drift_forces.forces).drift
        self.stability, self.stability_limit = self._stability()
        amplified = 1 / (1 - np.minimum(self.stability, 0.5))
        self.p_delta: Array = np.where(self.stability > _NEGLIGIBLE_STABILITY, amplified, 1.0)
        self.amplification: float = code.drift_amplification(site, r, cd)
        self.drift: Array = self.amplification * self.p_delta * self.elastic_drift
        self.drift_limit: float = code.drift_limit(site, self.period, building.storeys, r)

    def _drift_forces(self) -> StaticForces:
        """ASCE 7 and Standard 2800 check the drift at the computed period, however long.
        Eurocode 8 checks it without the floor of its design spectrum."""
        site = self.rules.site
        r = self.rules.behaviour_factor
        floors = self.building.weights, self.building.grid.heights
        if isinstance(site, asce7.Site):
            return asce7.drift_forces(site, self.analytical, r, *floors)
        if isinstance(site, eurocode8.Site):
            return eurocode8.drift_forces(site, self.period, r, *floors)
        if isinstance(site, standard2800.Site) and site.importance < _VERY_IMPORTANT:
            return standard2800.static_forces(site, self.analytical, r, *floors)
        return self.forces

    def _stability(self) -> tuple[Array, float]:
        """θ of each storey, and its limit. Eurocode 8 counts only the seismic weight."""
        rules = self.rules
        building = self.building
        code = code_of(self.rules.site)
        loads = building.seismic_loads if code is eurocode8 else building.full_loads
        carried = summed_from_the_roof(loads) * sum(building.grid.widths)
        terms = carried, self.elastic_drift, self.drift_forces.storey_shears
        if code is eurocode8:
            indices = eurocode8.stability_indices(*terms, rules.behaviour_factor)
            return indices, eurocode8.MOST_AMPLIFIED
        limit = code.stability_limit(rules.behaviour_factor, rules.displacement_factor)
        return code.stability_indices(*terms), limit

    @property
    def reduction(self) -> float:
        """The elastic spectrum over the design forces: R/I, or q."""
        site = self.rules.site
        separate = isinstance(site, asce7.Site | standard2800.Site)
        return self.rules.behaviour_factor / (getattr(site, "importance", 1) if separate else 1)

    @property
    def stiffnesses(self) -> Array:
        """Each storey's shear over its elastic drift, N/m."""
        return self.drift_forces.storey_shears / (self.elastic_drift * self.building.grid.heights)

    @property
    def drift_ratios(self) -> Array:
        return self.drift / self.drift_limit

    @property
    def stability_ratios(self) -> Array:
        return self.stability / self.stability_limit
