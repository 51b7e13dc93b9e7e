"""Steps 3 and 4: the demand on the building's equivalent oscillator."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from seismolab.codes.standard2800 import reflection_factor
from seismolab.core.arrays import Array
from seismolab.core.units import G
from seismolab.dynamics import Hysteresis, Oscillator, oscillator
from seismolab.jobs.batches import map_on_cores
from seismolab.motions.record import Record, require_motion
from seismolab.motions.spectra import response_spectrum
from seismolab.structures.existing.retrofits import floor_weights
from seismolab.studies.screening.settings import Assumptions, Building, period_of, site_of
from seismolab.studies.screening.strengths import failure_type

STRONG_DUCTILITY = 2.0
UMEMURA_PLATEAU = 3.5


def participation(building: Building) -> Array:
    """(βu)_i of the first mode, for each floor."""
    weights = floor_weights(building)
    if building.assumptions.mode_shape == "shear-building":
        shape = np.sin(np.arange(1, weights.size + 1) * np.pi / (2 * weights.size + 1))
    else:
        shape = np.cumsum([storey.height for storey in building.storeys])
    return shape * (weights @ shape) / (weights @ shape**2)


def amplification(chosen: Assumptions, records: tuple[Record, ...], period: float) -> float:
    """Sa over PGA, by the chosen spectrum. Only the records' spectrum follows the damping."""
    if chosen.spectrum == "umemura":
        return UMEMURA_PLATEAU * min(1, 0.5 / period) * min(1, 3 / period)
    if chosen.spectrum == "code":
        return float(reflection_factor(site_of(chosen), [period])[0])
    return mean_amplification(records, period, chosen.damping)


@lru_cache(maxsize=16)
def mean_amplification(records: tuple[Record, ...], period: float, damping: float) -> float:
    """The records' mean Sa over PGA. Every search for a critical strength starts from it."""
    spectra = [response_spectrum(require_motion(r), [period], damping).psa / r.pga for r in records]
    return float(np.mean(spectra, axis=0)[0])


@lru_cache(maxsize=256)
def _spectral_acceleration(record: Record, period: float) -> float:
    """At 5% damping, m/s²."""
    return float(response_spectrum(require_motion(record), [period]).psa[0])


def scale_factors(chosen: Assumptions, records: tuple[Record, ...], period: float) -> list[float]:
    """The factor on each record at the severe level."""
    if chosen.scaling == "sa":
        sa = chosen.severe_pga * amplification(chosen, records, period)
        return [sa / _spectral_acceleration(record, period) for record in records]
    return [chosen.severe_pga / require_motion(record).pga for record in records]


def spring(ratio: float, chosen: Assumptions) -> tuple[Hysteresis, float]:
    """For a building with this C_by / C_sc: the rule, and its peak force over the lesser of
    the two strengths."""
    ultimate = chosen.ultimate_shear_ratio
    kind = failure_type(ratio, ultimate)
    if kind == "flexural":
        return Hysteresis("degrading-trilinear"), 1.0
    if kind == "shear":
        # It reaches its ultimate shear at ten times its cracking displacement.
        cracking = 1 / ultimate
        secant = ultimate / 10
        return Hysteresis("origin-oriented", cracking_ratio=cracking, secant_ratio=secant), ultimate
    return Hysteresis("modified-trilinear", cracking_ratio=1 / ratio), ratio


def ductility_limits(ratio: float, chosen: Assumptions) -> tuple[float | None, float]:
    """At the strong and the severe level, in displacements at the spring's peak force.

    A building that cracks in shear before it yields may not crack at the strong level, which the
    strength check already decides.
    """
    if failure_type(ratio, chosen.ultimate_shear_ratio) == "flexural":
        return STRONG_DUCTILITY, chosen.severe_ductility
    return None, 1.0


@dataclass(frozen=True)
class Shaker:
    """An oscillator under records of equal intensity. Its strength is α = K/(PGA/g), eq. 25."""

    records: tuple[Record, ...]
    period: float
    damping: float
    hysteresis: Hysteresis
    tangent_damping: bool = False
    amplification: float | None = None
    """If given, each record is scaled to this Sa(T) over the level's PGA, and not to that PGA."""

    def model(self, strength: float) -> Oscillator:
        return Oscillator(
            self.period,
            strength,
            hysteresis=self.hysteresis,
            damping=self.damping,
            tangent_damping=self.tangent_damping,
        )

    def intensity(self, record: Record) -> float:
        """The level's PGA (m/s²) that the record stands for, as it was recorded."""
        if self.amplification is None:
            return require_motion(record).pga
        return _spectral_acceleration(record, self.period) / self.amplification

    def ductilities(self, alphas: Array) -> Array:
        """μ_0, with a row for each record and a column for each strength."""
        models = [self.model(1.0)]

        def under(record: Record) -> Array:
            strengths = alphas[None] * self.intensity(record) / G
            return oscillator.ductilities(record.acceleration, record.dt, models, strengths)[0]

        if len(self.records) == 1:
            return under(self.records[0])[None]
        # The compiled integrator releases the GIL, so the threads run at the same time. The
        # longest records go first, so that no core is left alone at the end.
        longest_first = sorted(self.records, key=lambda record: -record.duration)
        found = dict(zip(longest_first, map_on_cores(under, longest_first), strict=True))
        return np.array([found[record] for record in self.records])


@lru_cache(maxsize=16)
def _mean_ductilities(shaker: Shaker, alphas: tuple[float, ...]) -> Array:
    """Searches for two limits begin with the same strengths."""
    return shaker.ductilities(np.array(alphas)).mean(axis=0, keepdims=True)


@lru_cache(maxsize=1024)
def critical_alpha(shaker: Shaker, ductility: float) -> float:
    """α_0: the strength above which the records' mean μ_0 stays within `ductility`."""
    own = mean_amplification(shaker.records, shaker.period, shaker.damping)
    elastic = np.array([max(own, shaker.amplification or 0)])

    def mean(_: np.ndarray, alphas: Array) -> Array:
        return _mean_ductilities(shaker, tuple(alphas[0].tolist()))

    return float(oscillator.least_strengths(mean, ductility, elastic, shaker.hysteresis)[0])


@dataclass(frozen=True, eq=False)
class Demand:
    """All that steps 3 and 4 need to know of a building, but for its strengths."""

    chosen: Assumptions
    records: tuple[Record, ...]
    period: float
    participation: Array
    mass_factor: float
    amplification: float

    @property
    def levels(self) -> tuple[float, float]:
        """The strong and the severe PGA, in g."""
        return self.chosen.strong_pga / G, self.chosen.severe_pga / G

    @property
    def mode_bound(self) -> float:
        """Equation 24."""
        return float(self.participation[-1] / self.participation[0])

    @property
    def mode_factor(self) -> float:
        return min(self.chosen.mode_factor, self.mode_bound)

    def elastic(self, level: int) -> float:
        """C_E, equation 19."""
        return self.mass_factor * self.amplification * self.levels[level]

    def shaker(self, ratio: float) -> Shaker:
        chosen = self.chosen
        return Shaker(
            self.records,
            self.period,
            chosen.damping,
            spring(ratio, chosen)[0],
            tangent_damping=chosen.damping_model == "tangent",
            amplification=self.amplification if chosen.scaling == "sa" else None,
        )

    def alpha(self, coefficient: float, ratio: float, level: int) -> float:
        """The oscillator's α for the lesser of C_by and C_sc; equation 20."""
        return coefficient * spring(ratio, self.chosen)[1] / self.mass_factor / self.levels[level]

    def critical(self, ratio: float, level: int) -> float:
        """The lesser of C_by and C_sc that passes the ductility check; equations 23 and 26."""
        limit = ductility_limits(ratio, self.chosen)[level]
        if limit is None:
            return math.inf
        alpha = critical_alpha(self.shaker(ratio), limit / self.mode_factor)
        return alpha / self.alpha(1.0, ratio, level)


def demand(building: Building, records: tuple[Record, ...]) -> Demand:
    chosen = building.assumptions
    factors = participation(building)
    weights = floor_weights(building)
    mass_factor = float(factors @ weights / weights.sum())
    period = period_of(building)
    spectral = amplification(chosen, records, period)
    return Demand(chosen, records, period, factors, mass_factor, spectral)
