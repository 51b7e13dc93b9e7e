"""One component of ground motion."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import PurePath
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from seismolab.core.arrays import Array, running_integral, vector
from seismolab.core.errors import InputError, require_choice, require_positive
from seismolab.core.tables import Column, Result, Table
from seismolab.core.text import FilePath, write_file
from seismolab.core.units import ACCELERATION, SMALL_LENGTH, TIME, VELOCITY, G
from seismolab.motions.export import WRITERS, Written, format_of

Metadata = Mapping[str, str | float]


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Record(Result):
    """Ground acceleration (m/s²) at equal steps `dt` (s). It cannot be changed.

    Scaling and processing return a new record, whose `history` lists what was done.
    `warnings` are sentences on its source, such as that the file was uncorrected.
    """

    acceleration: Array
    dt: float
    name: str
    metadata: Metadata
    history: tuple[str, ...]
    vertical: bool
    warnings: tuple[str, ...]

    def __init__(
        self,
        acceleration: ArrayLike,
        dt: float,
        *,
        name: str = "record",
        metadata: Metadata | None = None,
        history: tuple[str, ...] = (),
        vertical: bool = False,
        warnings: tuple[str, ...] = (),
    ) -> None:
        values = vector("acceleration", acceleration)
        if values.size < 2:
            raise InputError("acceleration needs at least two values.")
        self.__dict__.update(
            acceleration=values,
            dt=require_positive("dt", dt, "s"),
            name=name,
            metadata=MappingProxyType(dict(metadata or {})),
            history=tuple(history),
            vertical=bool(vertical),
            warnings=tuple(warnings),
        )

    def __getstate__(self) -> dict[str, Any]:
        state = {field.name: getattr(self, field.name) for field in fields(self)}
        return state | {"metadata": dict(self.metadata)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Record.__init__(self, **state)

    @property
    def npts(self) -> int:
        """The number of samples."""
        return self.acceleration.size

    @property
    def duration(self) -> float:
        """From the first sample to the last, s."""
        return (self.npts - 1) * self.dt

    @property
    def time(self) -> Array:
        """The time of each sample, s."""
        return self.dt * np.arange(self.npts, dtype=float)

    @property
    def velocity(self) -> Array:
        """The ground's velocity at each sample, from rest, m/s."""
        return running_integral(self.acceleration, self.dt)

    @property
    def displacement(self) -> Array:
        """m, from rest; exact for acceleration that is linear between samples."""
        bend = self.dt**2 * (self.acceleration - self.acceleration[0]) / 12
        return running_integral(self.velocity, self.dt) - bend

    @cached_property
    def pga(self) -> float:
        """Peak ground acceleration, m/s²."""
        return float(np.abs(self.acceleration).max())

    def scaled(self, factor: float) -> Record:
        """A new record, with every acceleration times `factor`, which must be above 0."""
        factor = require_positive("factor", factor)
        return derived(self, self.acceleration * factor, f"scaled by {factor:.4g}")

    def to_text(self, format: str = "at2") -> str:
        """The text of a file: "at2" or "csv" in g, or an OpenSees time series in m/s².

        "opensees" is one value a line, for `timeSeries Path -filePath`; "tcl" is the whole
        command, with the time step.
        """
        require_choice("format", format.lower(), WRITERS)
        notes = title_of(self), self.history, self.warnings
        return WRITERS[format.lower()](Written(self.acceleration, self.dt, self.vertical, *notes))

    def save(self, path: FilePath, *, format: str | None = None) -> None:
        """Write `to_text`. The suffix sets the format: .AT2, .csv, .txt ("opensees") or .tcl."""
        write_file(path, self.to_text(format or format_of(PurePath(path))))

    def _summary(self) -> str:
        done = "".join(f"; {step}" for step in self.history)
        size = f"{self.npts} points at {self.dt:g} s"
        name = f"{self.name} (vertical)" if self.vertical else self.name
        return " ".join([f"Record {name}: {size}, PGA {self.pga / G:.3f} g{done}.", *self.warnings])

    def _table(self) -> Table:
        return Table(
            Column("time", "Time", self.time, TIME),
            Column("acceleration", "Acceleration", self.acceleration, ACCELERATION),
            Column("velocity", "Velocity", self.velocity, VELOCITY),
            Column("displacement", "Displacement", self.displacement, SMALL_LENGTH),
        )


def title_of(record: Record) -> str:
    """Its name for people: the earthquake and station, if its source gives them."""
    return str(record.metadata.get("title", record.name))


def derived(record: Record, acceleration: Array, step: str) -> Record:
    """The record with a new acceleration, and with `step` added to its history."""
    changes: dict[str, Any] = {"acceleration": acceleration, "history": (*record.history, step)}
    return Record(**record.__getstate__() | changes)


def warned(record: Record, warning: str) -> Record:
    """The record with one more warning."""
    changes: dict[str, Any] = {"warnings": (*record.warnings, warning)}
    return Record(**record.__getstate__() | changes)


def require_motion(record: Record) -> Record:
    if not record.acceleration.any():
        raise InputError(f"{record.name} is all zeros. Choose a record with ground motion in it.")
    return record
