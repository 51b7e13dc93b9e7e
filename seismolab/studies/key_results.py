"""The few numbers that sum up a study's findings, by which two cases are compared."""

import math
from dataclasses import dataclass

from seismolab.core.errors import InputError
from seismolab.core.intervals import Estimate
from seismolab.core.units import MASS, NUMBER, Quantity
from seismolab.structures.existing.description import ExistingBuilding
from seismolab.structures.existing.retrofits import material_added
from seismolab.structures.steel_sections import STEEL_DENSITY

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


def material_results(building: ExistingBuilding) -> list[KeyResult]:
    """The totals of the retrofits that are on. There are none for a building that lists none."""
    if not building.retrofits:
        return []
    added = material_added(building).values()
    concrete = sum(one.concrete for one in added)
    steel = STEEL_DENSITY * sum(one.steel for one in added)
    masonry = sum(one.masonry for one in added)
    return [
        KeyResult("concrete_added_m3", "Concrete added (m³)", exact(concrete)),
        KeyResult("steel_added", "Steel added", exact(steel), MASS),
        KeyResult("masonry_added_m3", "Masonry added (m³)", exact(masonry)),
    ]


def require_no_frame(frame: object) -> None:
    """For the sweep of a study whose settings describe only one structure."""
    if frame is not None:
        raise InputError("frame: leave it out. This study's settings describe the one structure.")
