"""What a pushover curve says: overstrength, ductility, and the N2 target displacement.

Overstrength and ductility follow FEMA P695's definitions, and N2 follows annex B of Eurocode 8.
Both are written from memory of those sources.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seismolab.core.arrays import Array, running_integral
from seismolab.core.tables import Column, Result, Table
from seismolab.core.units import FORCE, SMALL_LENGTH, UnitSystem
from seismolab.studies.frame.analysis import NO_RESISTANCE, PUSH_DRIFT, AnimationData, push_pattern
from seismolab.studies.frame.design import Model, first_mode
from seismolab.studies.frame.existing import failing_storey, first_failures

Spectrum = Callable[[Array], Array]
_KEPT_STRENGTH = 0.8
_NEAR_PEAK = 0.95
_ROUNDS = 30


@dataclass(frozen=True)
class Target:
    """The equivalent oscillator of the N2 method, elastic and then perfectly plastic: its period
    (s), its strength over its mass (m/s²), and its peak displacement (m)."""

    period: float
    yield_acceleration: float
    displacement: float

    @property
    def yield_displacement(self) -> float:
        return self.yield_acceleration * (self.period / (2 * math.pi)) ** 2


def corner_period(spectrum: Spectrum) -> float:
    """T_C (s), where a fall as 1/T would meet the plateau.

    It is read where the spectrum is last within 5% of its peak, so that the rounding of a table
    cannot move it.
    """
    periods = np.linspace(0, 4, 4001)
    shares = spectrum(periods) / spectrum(periods).max()
    last = np.flatnonzero(shares >= _NEAR_PEAK)[-1]
    return float(periods[last] * shares[last])


def n2_target(displacement: Array, acceleration: Array, spectrum: Spectrum) -> Target:
    """From the equivalent oscillator's curve. Its idealisation has the same area as the curve up
    to the target, or up to the peak if that comes first; so the two are found in turn."""
    peak = int(acceleration.argmax())
    corner = corner_period(spectrum)
    areas = running_integral(acceleration, np.diff(displacement))
    reach = float(displacement[peak])
    for _ in range(_ROUNDS):
        strength = float(np.interp(reach, displacement, np.maximum.accumulate(acceleration)))
        at_yield = 2 * (reach - float(np.interp(reach, displacement, areas)) / strength)
        period = 2 * math.pi * math.sqrt(at_yield / strength)
        demand = float(spectrum(np.array([period]))[0])
        reduction = demand / strength
        factor = 1.0
        if period < corner and reduction > 1:
            factor = min(3.0, (1 + (reduction - 1) * corner / period) / reduction)
        target = factor * demand * (period / (2 * math.pi)) ** 2
        # Halfway, since whole steps can swing from side to side.
        reach = (reach + float(np.clip(target, displacement[1], displacement[peak]))) / 2
    return Target(period, strength, target)


@dataclass(frozen=True, eq=False, repr=False)
class Capacity(Result):
    """A frame and its pushover."""

    model: Model
    animation: AnimationData

    @property
    def roof(self) -> Array:
        return self.animation.sway[:, -1]

    @property
    def shear(self) -> Array:
        return self.animation.base_shear

    @property
    def strength(self) -> float:
        return float(self.shear.max())

    @property
    def overstrength(self) -> float:
        return self.strength / self.model.check.forces.base_shear

    @cached_property
    def yield_displacement(self) -> float:
        """Of the roof, where the elastic model would reach the frame's strength, m."""
        pattern = push_pattern(self.model)
        forces = self.strength * pattern / pattern.sum()
        return float(self.model.linear.static(forces).roof_displacement)

    @property
    def loses_strength(self) -> bool:
        """Whether the curve falls to 80% of its peak before it ends."""
        return bool(self.shear[self.shear.argmax() :].min() <= _KEPT_STRENGTH * self.strength)

    @property
    def ultimate_displacement(self) -> float:
        """Of the roof, where the curve has fallen to 80% of its peak or else ends, m."""
        if not self.loses_strength:
            return float(self.roof[-1])
        peak = int(self.shear.argmax())
        level = _KEPT_STRENGTH * self.strength
        past = peak + int((self.shear[peak:] <= level).argmax())
        return float(np.interp(level, self.shear[[past, past - 1]], self.roof[[past, past - 1]]))

    @property
    def shown(self) -> slice:
        """The steps worth drawing beside the spectrum: to twice the ultimate or the target."""
        reach = 2 * max(self.ultimate_displacement, self.target_displacement)
        return slice(int(np.searchsorted(self.roof, reach)) + 1)

    @property
    def ductility(self) -> float:
        return self.ultimate_displacement / self.yield_displacement

    @cached_property
    def participation(self) -> float:
        """Γ: the roof's displacement over the equivalent oscillator's."""
        masses = self.model.building.masses
        shape = first_mode(self.model)
        return float(masses @ shape / (masses @ shape**2))

    @property
    def oscillator_curve(self) -> tuple[Array, Array]:
        """The curve as Sd (m) and Sa (m/s²)."""
        mass = self.model.building.masses @ first_mode(self.model)
        return self.roof / self.participation, self.shear / self.participation / mass

    @cached_property
    def n2(self) -> Target:
        return n2_target(*self.oscillator_curve, self.model.building.rules.spectrum)

    @property
    def target_displacement(self) -> float:
        """Of the roof, under the elastic design spectrum, m."""
        return self.participation * self.n2.displacement

    @property
    def weakest_storey(self) -> int:
        """The one that fails at the end of the curve, from 1."""
        drifts = np.diff(self.animation.sway[-1], prepend=0) / self.model.building.grid.heights
        return failing_storey(self.model.frame, self.animation.events, drifts)

    @cached_property
    def failures(self) -> dict[tuple[str, int], float]:
        """Of an existing building: the roof's displacement (m) at which each kind of failure first
        happens in each storey, earliest first."""
        steps = first_failures(self.model.assembly.failures, self.animation.events)
        return {
            key: float(np.interp(n, self.animation.time, self.roof)) for key, n in steps.items()
        }

    @property
    def ending(self) -> str:
        """Why the curve ends."""
        cause = self.animation.peaks.cause
        if cause == NO_RESISTANCE:
            return "collapse, as the frame has no resistance left"
        if cause:
            where = [f" in storey {storey}" for name, storey in self.failures if name == cause]
            return f"collapse, by {cause}{''.join(where[:1])}"
        if not self.animation.converged:
            return "the last equilibrium that the solver found"
        return f"a roof drift of {PUSH_DRIFT:.0%}, before any collapse"

    def describe(self, units: UnitSystem) -> str:
        collapsed = self.animation.peaks.collapse
        bound = "" if self.loses_strength or collapsed else "at least "
        measure = f"an overstrength of {self.overstrength:.1f}"
        if self.model.settings.existing:
            measure = f"{self.strength / self.model.building.weights.sum():.0%} of the weight"
        sentences = [
            f"The frame's strength is {FORCE.show(self.strength, units)}: {measure}. Its ductility "
            f"is {bound}{self.ductility:.1f}. The N2 target "
            f"for the roof is {SMALL_LENGTH.show(self.target_displacement, units)}."
        ]
        if self.target_displacement > self.ultimate_displacement:
            end = "ultimate displacement" if self.loses_strength else "end of the curve"
            sentences.append(f"That is past the {end}, so N2 no longer applies.")
        if self.model.settings.existing and self.loses_strength:
            ultimate = SMALL_LENGTH.show(self.ultimate_displacement, units)
            sentences.append(f"It has lost a fifth of its strength at {ultimate}.")
        last = SMALL_LENGTH.show(self.roof[-1], units)
        sentences.append(f"The curve ends at {last} with {self.ending}.")
        return " ".join(sentences)

    def _summary(self) -> str:
        return self.describe("si")

    def _table(self) -> Table:
        notes = [""] * self.roof.size
        notes[-1] = f"The curve ends with {self.ending}."
        return Table(
            Column("roof", "Roof displacement", self.roof, SMALL_LENGTH),
            Column("base_shear", "Base shear", self.shear, FORCE),
            Column("note", "Note", notes),
        )
