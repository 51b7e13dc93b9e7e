"""One frame under a synthetic pulse, as the pulse's period passes the frame's own."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from seismolab import engine
from seismolab.core.arrays import Array
from seismolab.jobs.batches import part_of
from seismolab.motions import Record
from seismolab.motions.pulses import synthetic_pulse
from seismolab.studies.near_fault.design import Model
from seismolab.studies.near_fault.runs import AnimatedRun, job

RATIOS = np.round(0.2 * np.arange(1, 21), 1)
"""The values of Tp/T1."""
SHAPES = {"directivity": "Forward directivity", "fling": "Fling step"}
"""A directivity pulse is two cycles of velocity under a bell, with no lasting displacement."""
_FREE_PERIODS = 3
_STEPS = 100


def _fling_step(period: float, pgv: float) -> Record:
    """One cycle of a sine in acceleration: the ground moves one way, by PGV·Tp/2, and stays."""
    phase = np.linspace(0, 2 * np.pi, _STEPS + 1)
    title = {"title": f"Synthetic fling step of {period:.3g} s"}
    return Record(np.pi * pgv / period * np.sin(phase), period / _STEPS, metadata=title)


def pulse(model: Model, ratio: float, pgv: float, shape: str = "directivity") -> Record:
    """One of `SHAPES`, and then rest while the frame swings on."""
    period = model.rounded_period
    motion = (_fling_step if shape == "fling" else synthetic_pulse)(ratio * period, pgv)
    rest = round(_FREE_PERIODS * period / motion.dt + 0.3)
    return Record(
        np.pad(motion.acceleration, (0, rest)), motion.dt, name="pulse", metadata=motion.metadata
    )


def jobs(model: Model, pgv: float, shapes: Iterable[str] = ("directivity",)) -> list[engine.Job]:
    pulses = (pulse(model, ratio, pgv, shape) for shape in shapes for ratio in RATIOS.tolist())
    return [job(model, one, 1.0, animated=True) for one in pulses]


def both_shapes(model: Model, pgv: float, batch: engine.Batch) -> dict[str, "Sweep"]:
    """From the results of `jobs(model, pgv, SHAPES)`."""
    sweeps = {}
    for start, shape in zip((0, RATIOS.size), SHAPES, strict=True):
        sweeps[shape] = Sweep(model, pgv, part_of(batch, start, start + RATIOS.size))
    return sweeps


@dataclass(frozen=True, eq=False)
class Sweep:
    """A run, or None, for each of `RATIOS`, all at the peak ground velocity `pgv` (m/s)."""

    model: Model
    pgv: float
    batch: engine.Batch

    @property
    def runs(self) -> tuple[AnimatedRun | None, ...]:
        return self.batch.values

    @property
    def drifts(self) -> Array:
        """(ratios, storeys); NaN where a run failed."""
        lacking = np.full(self.model.storeys, np.nan)
        return np.array([run.drift if run else lacking for run in self.runs])

    def critical_ratio(self, *, first_storey: bool = False) -> float:
        """The Tp/T1 that gives the largest drift, in any storey or in the first."""
        peaks = self.drifts[:, 0] if first_storey else self.drifts.max(axis=1)
        return np.nan if np.isnan(peaks).all() else float(RATIOS[np.nanargmax(peaks)])
