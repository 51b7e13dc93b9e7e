"""The demand of a suite of records on one frame, and how the linear procedures compare."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from seismolab.core.arrays import Array
from seismolab.core.statistics import Spread, median, spread
from seismolab.motions import Record, response_spectrum
from seismolab.studies.near_fault.design import Model
from seismolab.studies.near_fault.procedures import Prediction, Spectrum, predict, procedures_of
from seismolab.studies.near_fault.runs import Run

SPECTRA = {"site": "Each suite's mean + σ", "code": "Standard 2800's design spectrum"}
"""What the linear procedures can be given."""


@lru_cache(maxsize=2048)
def psa_of(record: Record, periods: tuple[float, ...]) -> Array:
    """Kept, because a study that is running makes its statistics again and again."""
    return response_spectrum(record, periods).psa


@dataclass(frozen=True, eq=False)
class Demand:
    """A run for each record at its scale factor; None if it failed, or has not been run yet."""

    model: Model
    records: Sequence[Record]
    factors: Sequence[float]
    runs: Sequence[Run | None]
    code_spectrum: Spectrum

    @cached_property
    def finished(self) -> NDArray[np.bool_]:
        return np.array([run is not None for run in self.runs])

    @cached_property
    def shears(self) -> Array:
        return np.array([run.base_shear if run else np.nan for run in self.runs])

    @cached_property
    def drifts(self) -> Array:
        lacking = np.full(self.model.storeys, np.nan)
        return np.array([run.drift if run else lacking for run in self.runs])

    @property
    def shear(self) -> Spread:
        return spread(self.shears)

    @property
    def drift(self) -> Spread:
        return spread(self.drifts)

    @cached_property
    def collapsed(self) -> list[bool]:
        return [bool(run and run.collapsed) for run in self.runs]

    @property
    def collapses(self) -> int:
        return sum(self.collapsed)

    @property
    def median_shear(self) -> Array:
        """A collapsing frame has already reached its peak shear, so that run counts as it is."""
        return median(self.shears)

    @property
    def median_drift(self) -> Array:
        """Of each storey. A collapse counts as an infinite drift in all of them."""
        return median(self.drifts, self.collapsed)

    @property
    def median_peak_drift(self) -> Array:
        """Of each run's largest storey drift."""
        return median(self.drifts.max(axis=1), self.collapsed)

    def _spectra_at(self, periods: Sequence[float]) -> Array:
        """(records, periods), as the records were scaled."""
        as_recorded = np.array([psa_of(record, tuple(periods)) for record in self.records])
        return np.array(self.factors)[:, None] * as_recorded

    @cached_property
    def sa(self) -> Array:
        """Each record's Sa(T1), as it was scaled."""
        return self._spectra_at([self.model.rounded_period])[:, 0]

    @cached_property
    def spectra(self) -> dict[str, Array]:
        """For each linear procedure, each record's spectrum at the periods that it reads."""
        procedures = procedures_of(self.model)
        return {name: self._spectra_at(one.periods.tolist()) for name, one in procedures.items()}

    @cached_property
    def predictions(self) -> dict[str, dict[str, Prediction]]:
        """For each of `SPECTRA`, and each procedure. The site's is of the records with a run."""
        kept = self.finished if self.finished.any() else ~self.finished
        site = {}
        for name, procedure in procedures_of(self.model).items():
            sa = spread(self.spectra[name][kept])
            site[name] = procedure.predict(sa.mean + np.nan_to_num(sa.sigma))
        return {"site": site, "code": predict(self.model, self.code_spectrum)}

    def shortfall(self, procedure: str, spectrum: str = "site") -> Array:
        """Each storey's nonlinear mean + σ drift over the procedure's; above 1 is unsafe."""
        return self.drift.mean_plus_sigma / self.predictions[spectrum][procedure].drift

    def correction(self, procedure: str, *, second_storey: bool = False) -> float:
        """The factor, at least 1, that makes the procedure safe in the storeys that the paper
        corrects: the first; from about 1 s the lowest 15% of the height; from 1.4 s, 30%."""
        ratios = self.shortfall(procedure)
        period = self.model.empirical_period
        share = 0.0 if period < 0.9 else 0.15 if period < 1.3 else 0.3
        chosen = ratios[1:2] if second_storey else ratios[: max(1, int(share * ratios.size + 0.5))]
        return float(np.maximum(1.0, chosen.max())) if chosen.size else np.nan


@dataclass(frozen=True, eq=False)
class Pair:
    """One frame under both suites."""

    near: Demand
    far: Demand

    @property
    def model(self) -> Model:
        return self.near.model

    def __getitem__(self, kind: str) -> Demand:
        return self.near if kind == "near" else self.far

    @cached_property
    def levels(self) -> Array:
        """h/H of each floor."""
        return np.array(self.model.frame.floor_heights) / self.model.height

    @property
    def median_shear_ratio(self) -> float:
        return float(self.near.median_shear / self.far.median_shear)
