"""The four linear procedures that the paper sets against nonlinear analysis."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from seismolab.codes import fema356, standard2800
from seismolab.core.arrays import Array, summed_from_the_roof
from seismolab.core.statistics import spread
from seismolab.core.units import G
from seismolab.motions import Record, response_spectrum
from seismolab.structures import Linear
from seismolab.structures.linear import cqc_correlation
from seismolab.studies.near_fault.design import Model

PROCEDURES = {
    "2800-static": "Standard 2800, static",
    "2800-modal": "Standard 2800, modal",
    "360-static": "Publication 360, static",
    "360-modal": "Publication 360, modal",
}
LEAST_MODAL_SHARE = 0.8
"""Of the static base shear. Both halves of the paper's example show it."""

Spectrum = Callable[[Array], Array]


@dataclass(frozen=True, eq=False)
class Prediction:
    """A procedure's base shear (N; reduced by R in Standard 2800) and inelastic drift ratios."""

    base_shear: float
    drift: Array


def site_spectrum(records: Sequence[Record]) -> Spectrum:
    """The mean plus one standard deviation of the records' spectra; one record gives its own."""

    def spectrum(periods: Array) -> Array:
        spectra = spread([response_spectrum(record, periods).psa for record in records])
        return spectra.mean + np.nan_to_num(spectra.sigma)

    return spectrum


class _Modal:
    """Response spectrum analysis of one frame, made ready for many spectra."""

    def __init__(self, linear: Linear) -> None:
        modes = linear.modes
        self.periods = modes.periods
        displacement = modes.participation * (modes.periods / (2 * np.pi)) ** 2
        drifts = np.diff(modes.floor_shapes, prepend=0) / linear.frame.storey_heights
        # Each mode's base shear and then its drifts, for a spectral acceleration of 1.
        self._unit = np.column_stack([modes.participation**2, displacement[:, None] * drifts])
        self._correlation = cqc_correlation(modes.periods, linear.frame.damping)

    def peaks(self, sa: Array) -> tuple[float, Array]:
        """The base shear and the drifts, for a spectral acceleration at each of `periods`."""
        modal = sa[:, None] * self._unit
        combined = np.sqrt((modal * (self._correlation @ modal)).sum(axis=0))
        return float(combined[0]), combined[1:]


class Standard2800:
    """Forces reduced by R, an analysis with P-delta, and drifts multiplied by 0.7R (eq. 10)."""

    def __init__(self, model: Model) -> None:
        checks = model.checks
        self._r = checks.brief.behaviour_factor
        self._amplification = standard2800.drift_amplification(checks.brief.site, self._r)
        self._mass = model.weight / G
        shares = checks.forces.forces / checks.forces.base_shear
        self._drift_per_shear = model.second_order.static(shares).drift
        self._modal = _Modal(model.second_order)
        self.periods = np.append(checks.period, self._modal.periods)
        """Where it reads the spectrum: at the design period, and then at those of the modes."""

    def static(self, sa: Array) -> Prediction:
        shear = self._mass * sa[0] / self._r
        return Prediction(shear, self._amplification * shear * self._drift_per_shear)

    def modal(self, sa: Array) -> Prediction:
        shear, drift = self._modal.peaks(sa[1:] / self._r)
        raised = max(1.0, LEAST_MODAL_SHARE * self.static(sa).base_shear / shear)
        return Prediction(raised * shear, raised * self._amplification * drift)


class Publication360:
    """Unreduced forces at the model's own period, times C1·C3, and Cm in the static procedure."""

    def __init__(self, model: Model) -> None:
        brief = model.checks.brief
        self._modal = _Modal(model.first_order)
        self.periods = self._modal.periods
        """Where it reads the spectrum."""
        period = float(self.periods[0])
        corner = standard2800.soil_parameters(brief.site)[1]
        shares = fema356.force_shares(period, brief.weights, np.array(model.frame.floor_heights))
        unit = model.first_order.static(shares)
        carried = summed_from_the_roof(brief.weights)
        stability = standard2800.stability_indices(carried, unit.drift, unit.storey_shear).max()
        self._c1 = fema356.inelastic_factor(period, corner)
        self._c3 = fema356.p_delta_factor(period, stability)
        self._cm = fema356.effective_mass_factor(period, brief.storeys)
        self._mass = model.weight / G
        self._drift_per_shear = unit.drift

    def static(self, sa: Array) -> Prediction:
        shear = self._c1 * self._c3 * self._cm * self._mass * sa[0]
        return Prediction(shear, shear * self._drift_per_shear)

    def modal(self, sa: Array) -> Prediction:
        shear, drift = self._modal.peaks(sa)
        return Prediction(self._c1 * self._c3 * shear, self._c1 * self._c3 * drift)


@dataclass(frozen=True, eq=False)
class Procedure:
    """`predict` takes the spectral accelerations (m/s²) at `periods`."""

    periods: Array
    predict: Callable[[Array], Prediction]


@lru_cache(maxsize=24)
def procedures_of(model: Model) -> dict[str, Procedure]:
    """By the keys of `PROCEDURES`."""
    found = {}
    for name, code in (("2800", Standard2800(model)), ("360", Publication360(model))):
        found[f"{name}-static"] = Procedure(code.periods, code.static)
        found[f"{name}-modal"] = Procedure(code.periods, code.modal)
    return found


def predict(model: Model, spectrum: Spectrum) -> dict[str, Prediction]:
    return {name: one.predict(spectrum(one.periods)) for name, one in procedures_of(model).items()}
