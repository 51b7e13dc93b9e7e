"""Scaling records to a target."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError, require_positive
from seismolab.core.tables import Column, Result, Table
from seismolab.core.units import ACCELERATION, TIME, G
from seismolab.motions.record import Record, require_motion, title_of, warned
from seismolab.motions.spectra import response_spectrum

LARGE_FACTOR = 10


def scaling_warnings(records: Iterable[Record], factors: Iterable[float]) -> list[str]:
    """A sentence on the records that their factors make over ten times as strong, if there are
    any. Give them as they were recorded; a record may come more than once."""
    large: dict[Record, float] = {}
    for record, factor in zip(records, factors, strict=True):
        if factor > large.get(record, LARGE_FACTOR):
            large[record] = factor
    if not large:
        return []
    record = max(large, key=large.__getitem__)
    factor = large[record]
    most = f"{title_of(record)} is scaled by {factor:,.1f}, to a PGA of "
    most += f"{factor * record.pga / G:,.2f} g."
    if len(large) > 1:
        most = f"{len(large)} records are scaled by more than {LARGE_FACTOR}; {most}"
    return [
        f"{most} A weak record scaled so far may not have the frequencies and duration of strong "
        "shaking. Check its units, or choose a stronger record."
    ]


def _scaled(record: Record, factor: float) -> Record:
    scaled = record.scaled(factor)
    for warning in scaling_warnings([record], [factor]):
        scaled = warned(scaled, warning)
    return scaled


def scale_to_pga(record: Record, pga: float) -> Record:
    """A new record whose peak ground acceleration is `pga` (m/s²).

    Every scaling to a target adds to the record's `warnings` if its factor is over ten.
    """
    return _scaled(record, require_positive("pga", pga, "m/s²") / require_motion(record).pga)


def scale_to_sa(record: Record, period: float, sa: float, damping: float = 0.05) -> Record:
    """Scale so that the pseudo-acceleration at `period` (s) is `sa` (m/s²)."""
    now = response_spectrum(require_motion(record), [period], damping).psa[0]
    return _scaled(record, require_positive("sa", sa, "m/s²") / now)


@dataclass(frozen=True, eq=False, repr=False)
class SpectrumScaling(Result):
    """The scaled `records`, each with a PGA of `factor` g, and their `mean` spectrum (m/s²)."""

    records: tuple[Record, ...]
    factor: float
    periods: Array
    mean: Array
    target: Array
    recorded: tuple[Record, ...] = ()
    """The records before scaling."""

    @property
    def governing_period(self) -> float:
        """Where the mean spectrum is lowest against the target, s."""
        return float(self.periods[(self.mean / self.target).argmin()])

    def _summary(self) -> str:
        meets = "touches" if (self.mean / self.target).min() < 1.0001 else "comes nearest to"
        summary = (
            f"{len(self.records)} records scaled to {self.factor:.3f} g; their mean spectrum "
            f"{meets} the target at {self.governing_period:.2f} s."
        )
        factors = [self.factor * G / record.pga for record in self.recorded]
        return " ".join([summary, *scaling_warnings(self.recorded, factors)])

    def _table(self) -> Table:
        return Table(
            Column("period", "Period", self.periods, TIME),
            Column("mean", "Mean spectrum", self.mean, ACCELERATION),
            Column("target", "Target", self.target, ACCELERATION),
        )


def scale_to_spectrum(
    records: Sequence[Record],
    period: float,
    target: Callable[[Array], Array],
    *,
    span: tuple[float, float] = (0.2, 1.5),
) -> SpectrumScaling:
    """Scale each record to 1 g, then all by the least factor that keeps their mean 5% spectrum
    at or above `target(periods)` (m/s²) over `span` times `period` (s)."""
    periods = require_positive("period", period, "s") * np.geomspace(*span, 100)
    if not records:
        raise InputError("records is empty. Give at least one record.")
    shapes = [response_spectrum(require_motion(r), periods).psa * G / r.pga for r in records]
    mean = np.mean(shapes, axis=0)
    wanted = np.asarray(target(periods), dtype=float)
    factor = float((wanted / mean).max())
    scaled = tuple(scale_to_pga(record, factor * G) for record in records)
    return SpectrumScaling(scaled, factor, periods, factor * mean, wanted, tuple(records))


def raised_to(scaling: SpectrumScaling, pga: float) -> SpectrumScaling:
    """The same records with a PGA of at least `pga` (m/s²)."""
    more = max(1.0, pga / (scaling.factor * G))
    records = tuple(scale_to_pga(record, more * scaling.factor * G) for record in scaling.recorded)
    return replace(scaling, records=records, factor=more * scaling.factor, mean=more * scaling.mean)
