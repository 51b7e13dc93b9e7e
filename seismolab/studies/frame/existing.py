"""An existing building in place of a sized frame: its models, and what fails in an analysis."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from seismolab.core.arrays import Array
from seismolab.engine.response import Event, limits_of
from seismolab.structures import Frame, Linear
from seismolab.structures import failure_modes as modes
from seismolab.structures.existing.description import ExistingBuilding
from seismolab.structures.existing.model import BRACE_BUCKLING, nonlinear_model
from seismolab.structures.existing.retrofits import UNCHECKED, planes_of
from seismolab.structures.failure_modes import Failure
from seismolab.studies.frame.building import DesignBasis
from seismolab.studies.frame.code_check import CodeCheck
from seismolab.studies.frame.members import FrameModels

_GRAVEST_FIRST = (
    modes.AXIAL_FAILURE,
    modes.SHEAR_FAILURE,
    modes.JOINT_FAILURE,
    modes.INFILL_FAILURE,
    BRACE_BUCKLING,
    modes.YIELD,
    modes.INFILL_CRACKING,
)
# A change of the site or the damping does not change the model.
_nonlinear_model = lru_cache(maxsize=8)(nonlinear_model)


def assemble(basis: DesignBasis, building: ExistingBuilding, damping: float) -> FrameModels:
    """No member is checked, and each kind of failure is a limit."""
    model = _nonlinear_model(building)
    damage = np.full((len(model.frame.members), 1), np.inf)
    for one in model.failures:
        if one.name == modes.YIELD:
            damage[one.member] = one.capacity
    return FrameModels(
        replace(model.elastic, damping=damping),
        replace(model.frame, damping=damping),
        CodeCheck(basis.rules, basis, Linear(model.elastic)),
        ratios={},
        strengths=np.zeros(0),
        damage=damage,
        limits=limits_of(model.failures),
        warnings=_warnings(building),
        failures=model.failures,
    )


def _warnings(building: ExistingBuilding) -> tuple[str, ...]:
    sentences = []
    if any(one.on for one in building.retrofits):
        sentences.append("The rules for retrofits are unchecked.")
    if any(frame.footing or frame.wall_footing for frame in building.frames):
        sentences.append("The footings cannot rock in this model: every base is fixed.")
    planes = planes_of(building)
    if any(s and (s - 1, bay) not in one.walls for one in planes for s, bay in one.walls):
        sentences.append(
            "A wall stands on columns. Its overturning could crush them, which this model does not "
            "check, so the building may collapse sooner."
        )
    return tuple(sentences)


def model_note(building: ExistingBuilding) -> str:
    """What the nonlinear model assumes."""
    sentences = [
        "All frames sway together, on fixed bases and without torsion. Columns can fail in shear "
        "and then lose their axial capacity, which counts as collapse. Their strengths are those "
        "under gravity. Beams fail only in bending, laps hold, and infill does not fall out of "
        "its plane."
    ]
    if any(plane.walls for plane in planes_of(building)):
        sentences.append("A wall loses its axial capacity at a shear strain of 2%.")
    if any(one.on for one in building.retrofits):
        sentences.append(UNCHECKED)
    return " ".join(sentences)


def times_of(failures: Sequence[Failure], events: Sequence[Event]) -> Array:
    """When each happened; infinite if it never did."""
    times = {(event.name, event.item): event.time for event in events}
    return np.array([times.get((one.name, one.member), np.inf) for one in failures])


def worst_damaged(failures: Sequence[Failure], events: Sequence[Event]) -> int:
    """The plane in which the gravest of the failures happens first."""
    times = times_of(failures, events)
    for name in _GRAVEST_FIRST:
        found = [(t, one.plane) for one, t in zip(failures, times, strict=True) if one.name == name]
        time, plane = min(found, default=(np.inf, 0))
        if np.isfinite(time):
            return plane
    return 0


def failing_storey(frame: Frame, events: Sequence[Event], drifts: Array) -> int:
    """From 1: that of a column's axial failure, or else the one with the largest drift. A wall
    makes the drifts nearly equal, so the two can differ."""
    for event in events:
        if event.name == modes.AXIAL_FAILURE:
            middle = np.mean([y for _, y in frame.end_points(event.item)])
            return int(np.searchsorted(frame.floor_heights, middle)) + 1
    return int(drifts.argmax()) + 1


def first_failures(
    failures: Sequence[Failure], events: Sequence[Event]
) -> dict[tuple[str, int], float]:
    """When each kind of failure first happened in each storey (from 1), earliest first."""
    times = times_of(failures, events)
    first = dict[tuple[str, int], float]()
    for index in np.argsort(times, kind="stable"):
        if np.isfinite(times[index]):
            one = failures[index]
            first.setdefault((one.name, one.storey + 1), float(times[index]))
    return first
