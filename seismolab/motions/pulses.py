"""Velocity pulses: finding one in a record, and making one.

Baker (2007), "Quantitative classification of near-fault ground motions using wavelet analysis",
BSSA 97(5). Mavroeidis and Papageorgiou (2003), "A mathematical representation of near-fault
ground motions", BSSA 93(3).
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from seismolab.core.arrays import Array, running_integral
from seismolab.core.errors import InputError, require_positive
from seismolab.core.tables import Column, Result, Table
from seismolab.core.units import TIME, VELOCITY
from seismolab.motions.record import Record, require_motion

__all__ = ["Pulse", "classify_pulse", "synthetic_pulse"]

_PERIODS = np.geomspace(0.25, 15.0, 84)
_WAVELETS_IN_A_PULSE = 10
_LEAST_PGV = 0.30
# The low-pass filter of Daubechies' wavelet of order 4, and how many of its dominant periods the
# wavelet lasts.
_DAUBECHIES_FILTER = (
    0.2303778133088965,
    0.7148465705529157,
    0.6308807679298589,
    -0.027983769416859854,
    -0.18703481171909309,
    0.030841381835560764,
    0.0328830116668852,
    -0.010597401785069032,
)
_WAVELET_PERIODS = 5


@dataclass(frozen=True, eq=False, repr=False)
class Pulse(Result):
    """The largest velocity pulse of a record: its `period` (s) and its `velocity` (m/s).

    `indicator` runs from 0 (the pulse explains nothing) to 1. `early` is whether the pulse comes
    at the start of the strong shaking, as a pulse caused by directivity does.
    """

    period: float
    indicator: float
    pgv: float
    early: bool
    velocity: Array

    @property
    def is_pulse(self) -> bool:
        """Baker's three tests: indicator over 0.85, early arrival, and PGV over 0.3 m/s."""
        return self.indicator > 0.85 and self.early and self.pgv > _LEAST_PGV

    @property
    def verdict(self) -> str:
        """The test's outcome, in words."""
        if self.indicator <= 0.85:
            return "no pulse" if self.indicator < 0.15 else "ambiguous"
        if not self.early:
            return "late pulse"
        return "pulse" if self.is_pulse else "weak pulse"

    def _summary(self) -> str:
        return (
            f"{self.verdict.capitalize()}: indicator {self.indicator:.2f}, "
            f"period of the largest wavelet {self.period:.2f} s, PGV {self.pgv:.2f} m/s."
        )

    def _table(self) -> Table:
        return Table(
            Column("verdict", "Class", [self.verdict]),
            Column("period", "Pulse period T_p", [self.period], TIME),
            Column("indicator", "Pulse indicator", [self.indicator]),
            Column("pgv", "PGV", [self.pgv], VELOCITY),
            Column("early", "Arrives early", [self.early]),
        )


@cache
def _mother() -> tuple[Array, Array]:
    """Daubechies' wavelet of order 4, with time counted in its own dominant periods."""
    # Each pass of the cascade algorithm doubles the number of samples.
    smoothing = np.sqrt(2) * np.array(_DAUBECHIES_FILTER)
    shape = smoothing[::-1] * (-1) ** np.arange(smoothing.size)
    for _ in range(7):
        spread = np.zeros(2 * shape.size - 1)
        spread[::2] = shape
        shape = np.convolve(spread, smoothing)
    samples = 7 * 2**8 + 1
    shape = np.pad(shape, (1, samples - 1 - shape.size))
    return np.linspace(0, _WAVELET_PERIODS, samples), shape


def _wavelet(period: float, dt: float) -> Array:
    """Samples of the wavelet with this period, of unit length as a vector."""
    x, shape = _mother()
    samples = np.interp(np.arange(0, x[-1], dt / period), x, shape)
    return samples / np.linalg.norm(samples)


def _coefficients(velocity: Array, wavelet: Array) -> Array:
    """One row of the continuous wavelet transform: in entry i, the wavelet ends at sample i."""
    count = velocity.size + wavelet.size - 1
    size = 1 << count.bit_length()
    product = np.fft.rfft(velocity, size) * np.fft.rfft(wavelet[::-1], size)
    return np.fft.irfft(product, size)[:count]


def _best_period(velocity: Array, dt: float, periods: Array) -> float:
    peaks = [np.abs(_coefficients(velocity, _wavelet(period, dt))).max() for period in periods]
    return float(periods[np.argmax(peaks)])


def _extract(velocity: Array, dt: float, period: float) -> Array:
    """The sum of the ten largest wavelets of this period that lie beside the largest."""
    wavelet = _wavelet(period, dt)
    last = wavelet.size - 1
    pulse = np.zeros(velocity.size + 2 * last)
    inside = pulse[last:-last]
    centre = int(np.abs(_coefficients(velocity, wavelet)).argmax())
    reach = round(wavelet.size / 14)  # half the wavelet's scale; it is seven scales long
    first = max(0, centre - reach)
    for _ in range(_WAVELETS_IN_A_PULSE):
        nearby = _coefficients(velocity - inside, wavelet)[first : centre + reach + 1]
        best = int(np.abs(nearby).argmax())
        pulse[first + best : first + best + wavelet.size] += nearby[best] * wavelet
    return inside


def _arrival(velocity: Array, share: float) -> int:
    """The sample by which this share of the squared velocity has arrived."""
    energy = running_integral(velocity**2, 1.0)
    return int(np.searchsorted(energy, share * energy[-1]))


def classify_pulse(record: Record) -> Pulse:
    """Baker's (2007) wavelet test of one component, for pulse periods from 0.25 to 15 s.

    The record must be baseline-corrected: drift in its velocity passes for a long pulse.
    """
    velocity = require_motion(record).velocity
    dt = record.dt
    periods = _PERIODS[5 * dt <= _PERIODS]
    if not periods.size or not velocity.any():
        raise InputError(
            f"{record.name} is sampled too coarsely to look for a pulse. "
            "Give a record with a shorter time step."
        )
    # Every other sample or so is plenty for the coarse search, and much quicker.
    stride = max(1, int(0.02 / dt))
    coarse = _best_period(velocity[::stride], dt * stride, periods)
    period = _best_period(velocity, dt, coarse * np.linspace(0.95, 1.05, 11))
    pulse = _extract(velocity, dt, period)
    pulse.flags.writeable = False
    rest = velocity - pulse
    pgv = float(np.abs(velocity).max())
    pgv_ratio = np.abs(rest).max() / pgv
    energy_ratio = (rest @ rest) / (velocity @ velocity)
    indicator = 1 / (1 + math.exp(-23.3 + 14.6 * pgv_ratio + 20.5 * energy_ratio))
    return Pulse(period, indicator, pgv, _arrival(pulse, 0.1) < _arrival(velocity, 0.2), pulse)


def synthetic_pulse(period: float, pgv: float, *, cycles: float = 2.0) -> Record:
    """Mavroeidis and Papageorgiou's pulse: a cosine of this `period` (s) under a bell that is
    `cycles` periods long, with a peak velocity of `pgv` (m/s). The ground ends at rest."""
    period = require_positive("period", period, "s")
    pgv = require_positive("pgv", pgv, "m/s")
    if not 1 <= require_positive("cycles", cycles) <= 20:
        raise InputError(f"cycles must be from 1 to 20, not {cycles:g}.")
    steps = math.ceil(100 * cycles)
    phase = np.pi * cycles * np.linspace(-1, 1, steps + 1)
    bell = 1 + np.cos(phase / cycles)
    bell_slope = -np.sin(phase / cycles) / cycles
    acceleration = np.pi * pgv / period * (bell_slope * np.cos(phase) - bell * np.sin(phase))
    name = f"pulse of {period:.3g} s"
    return Record(
        acceleration, cycles * period / steps, name=name, metadata={"title": f"Synthetic {name}"}
    )
