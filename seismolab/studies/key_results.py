"""The few numbers that sum up a study's findings, by which two cases are compared."""

import math
from dataclasses import dataclass

from seismolab.core.errors import InputError
from seismolab.core.intervals import Estimate
from seismolab.core.units import NUMBER, Quantity

UNKNOWN = Estimate(math.nan, math.nan, math.nan, records=1)
"""In place of a statistic for which too few runs gave a result."""


@dataclass(frozen=True)
class KeyResult:
    """`key` names it for programs and `label` for people. The estimate is in SI units."""

    key: str
    label: str
    estimate: Estimate
    quantity: Quantity = NUMBER


def exact(value: float) -> Estimate:
    """A number that no choice of records affects, such as a period; or a count of the runs."""
    return Estimate(value, value, value)


def require_no_frame(frame: object) -> None:
    """For the sweep of a study whose settings describe only one structure."""
    if frame is not None:
        raise InputError("frame: leave it out. This study's settings describe the one structure.")
