"""What a record does to oscillators: elastic and inelastic spectra, and response histories."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from seismolab.core.arrays import Array, period_vector
from seismolab.core.errors import InputError, require_fraction, require_positive
from seismolab.core.tables import Column, Result, Table
from seismolab.core.units import ACCELERATION, SMALL_LENGTH, TIME, VELOCITY, G
from seismolab.dynamics import Hysteresis, Oscillator, Response, elastic, oscillator
from seismolab.motions.record import Record, require_motion

_ELASTOPLASTIC = Hysteresis()
_RIGID_PERIOD = 1e-6


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum(Result):
    """Pseudo-acceleration `psa` (m/s²) at each of the `periods` (s)."""

    periods: Array
    psa: Array
    damping: float

    @property
    def psv(self) -> Array:
        """Pseudo-velocity, m/s."""
        return self.psa * self.periods / (2 * np.pi)

    @property
    def sd(self) -> Array:
        """Peak displacement, m."""
        return self.psv * self.periods / (2 * np.pi)

    def _summary(self) -> str:
        peak = self.psa.argmax()
        return (
            f"Spectrum at {self.damping * 100:g}% damping: largest PSA "
            f"{self.psa[peak] / G:.3f} g at {self.periods[peak]:.3g} s."
        )

    def _table(self) -> Table:
        return Table(
            Column("period", "Period", self.periods, TIME),
            Column("psa", "PSA", self.psa, ACCELERATION, 4),
            Column("psv", "PSV", self.psv, VELOCITY, 4),
            Column("sd", "SD", self.sd, SMALL_LENGTH, 4),
        )


@dataclass(frozen=True, eq=False, repr=False)
class InelasticSpectrum(Result):
    """At each period: `strength` and `elastic_strength` over the weight, and peak `sd` (m)."""

    periods: Array
    strength: Array
    ductility: Array
    sd: Array
    elastic_strength: Array

    @property
    def reduction(self) -> Array:
        """The strength reduction factor."""
        return self.elastic_strength / self.strength

    def _summary(self) -> str:
        return f"Inelastic spectrum at {self.periods.size} periods."

    def _table(self) -> Table:
        return Table(
            Column("period", "Period", self.periods, TIME),
            Column("strength", "Strength / weight", self.strength),
            Column("ductility", "Ductility", self.ductility),
            Column("reduction", "Strength reduction", self.reduction),
            Column("sd", "Peak displacement", self.sd, SMALL_LENGTH),
        )


def response_spectrum(record: Record, periods: ArrayLike, damping: float = 0.05) -> Spectrum:
    """The elastic spectrum. A period of 0 gives the peak ground acceleration.

    Like every peak here, it includes the free vibration after the record ends.
    """
    at = period_vector(periods)
    damping = require_fraction("damping", damping)
    psa = np.full(at.size, record.pga)
    sways = at > _RIGID_PERIOD
    peaks = elastic.peak_displacements(record.acceleration, record.dt, at[sways], damping)
    psa[sways] = peaks * (2 * np.pi / at[sways]) ** 2
    return Spectrum(at, psa, damping)


def rotd50(first: Record, second: Record, periods: ArrayLike, damping: float = 0.05) -> Spectrum:
    """The median spectrum over all horizontal directions, from two perpendicular components.

    The shorter component is continued with zeros.
    """
    at = period_vector(periods)
    damping = require_fraction("damping", damping)
    for record in (first, second):
        if record.vertical:
            raise InputError(
                f"{record.name} is vertical. RotD50 needs the two horizontal components of one "
                "recording."
            )
    if not np.isclose(first.dt, second.dt, rtol=1e-6, atol=0):
        raise InputError(
            f"The components' time steps differ ({first.dt:g} and {second.dt:g} s). "
            "Give the two horizontal components of one recording."
        )
    size = max(first.npts, second.npts)
    x, y = (np.pad(r.acceleration, (0, size - r.npts)) for r in (first, second))
    psa = np.full(at.size, elastic.median_rotated_peak(x, y))
    sways = at > _RIGID_PERIOD
    peaks = elastic.rotd50_displacements(x, y, first.dt, at[sways], damping)
    psa[sways] = peaks * (2 * np.pi / at[sways]) ** 2
    return Spectrum(at, psa, damping)


def respond(record: Record, model: Oscillator) -> Response:
    """The response history of a nonlinear oscillator that starts from rest."""
    return oscillator.history(record.acceleration, record.dt, model)


def _at_each_period(
    record: Record, periods: ArrayLike, model: Oscillator, ductility: float | None
) -> InelasticSpectrum:
    """With the model's strength, or with the strength that `ductility` needs."""
    at = period_vector(periods)
    ground = record.acceleration
    models = [replace(model, period=period) for period in at.tolist()]
    needed = oscillator.elastic_strengths(ground, record.dt, at, model)

    def demand(cases: np.ndarray, factors: Array) -> Array:
        return oscillator.ductilities(ground, record.dt, [models[i] for i in cases], factors)

    factors = np.ones(at.size)
    if ductility is not None:
        factors = oscillator.least_strengths(demand, ductility, needed, model.hysteresis)
    reached = demand(np.arange(at.size), factors[:, None])[:, 0]
    sd = reached * factors * [one.yield_displacement for one in models]
    return InelasticSpectrum(at, factors * model.strength, reached, sd, needed)


def constant_strength_spectrum(
    record: Record,
    periods: ArrayLike,
    strength: float,
    *,
    hysteresis: Hysteresis = _ELASTOPLASTIC,
    damping: float = 0.05,
    stability: float = 0.0,
) -> InelasticSpectrum:
    """Ductility demand for one yield strength over weight; infinite where P-delta collapses it."""
    model = Oscillator(1.0, strength, hysteresis=hysteresis, damping=damping, stability=stability)
    return _at_each_period(record, periods, model, None)


def constant_ductility_spectrum(
    record: Record,
    periods: ArrayLike,
    ductility: float,
    *,
    hysteresis: Hysteresis = _ELASTOPLASTIC,
    damping: float = 0.05,
    stability: float = 0.0,
) -> InelasticSpectrum:
    """The strength that holds demand to `ductility`; the largest, where several strengths do."""
    if require_positive("ductility", ductility) > 1000:
        raise InputError(f"ductility must be at most 1000, not {ductility:g}.")
    model = Oscillator(1.0, 1.0, hysteresis=hysteresis, damping=damping, stability=stability)
    return _at_each_period(require_motion(record), periods, model, ductility)
