"""The paper's scaling: each record to 1 g, then all together up to the design spectrum.

The paper's predominant periods are all multiples of 0.02 s, so its spectra are taken to be at that
step. `seismolab.motions.scale_to_spectrum` is the same rule on a finer one. The alternative is to
give each record the design spectrum's Sa at the frame's own first period.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from seismolab.codes import standard2800
from seismolab.core.arrays import Array
from seismolab.core.units import G
from seismolab.motions import Record, response_spectrum
from seismolab.motions.record import require_motion
from seismolab.structures.concrete_frames import DesignInput
from seismolab.studies.scaling import sa_factor

PERIODS = 0.02 * np.arange(1, 301)


@lru_cache(maxsize=256)
def unit_spectrum(record: Record) -> Array:
    """The 5% spectrum (m/s²) at `PERIODS`, for a PGA of 1 g."""
    return response_spectrum(require_motion(record), PERIODS).psa * G / record.pga


def predominant_period(record: Record) -> float:
    """Where the spectrum peaks, s."""
    return round(float(PERIODS[unit_spectrum(record).argmax()]), 2)


class Scaling:
    """For one frame. `factor` is the PGA, in g, that the paper's rule gives every record.
    With a `first_period` (s), the records are scaled by Sa there instead."""

    def __init__(
        self, records: Sequence[Record], brief: DesignInput, first_period: float | None = None
    ) -> None:
        self.site = brief.site
        self.first_period = first_period
        # 1.25 × 0.07·H^¾, which gives the ranges that the paper prints.
        height = sum(brief.grid.heights)
        period = 1.25 * standard2800.design_period(brief.site, "concrete-moment-frame", height)
        self.low = 0.2 * period
        self.high = 1.5 * period
        self.mean: Array = np.mean([unit_spectrum(record) for record in records], axis=0)
        self.target = standard2800.design_spectrum(brief.site, PERIODS)
        needed = self.target / self.mean * (PERIODS.clip(self.low, self.high) == PERIODS)
        self.factor = float(needed.max())
        self.governing_period = float(PERIODS[needed.argmax()])

    def multiplier(self, record: Record) -> float:
        """On the record as it is. Rounded, so that every machine finds the same stored result."""
        if self.first_period:
            sa = float(standard2800.design_spectrum(self.site, [self.first_period])[0])
            return sa_factor(record, self.first_period, sa)
        return float(f"{self.factor * G / record.pga:.4g}")
