"""A bare concrete frame of several storeys, with the members and joints of an existing building."""

import math
import re
from dataclasses import replace
from typing import Literal

import numpy as np

from seismolab.codes.concrete import Bars, Materials, Rectangle
from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.core.inputs import Inputs
from seismolab.core.units import G
from seismolab.engine import push
from seismolab.engine.response import failure_times, limits_of
from seismolab.structures.concrete_members import ConcreteMember, Hoops
from seismolab.structures.failure_modes import INFILL_CRACKING, YIELD
from seismolab.structures.old_frames import Builder, OldModel, Place, Plane
from seismolab.studies.bench.displacement_path import (
    SOLVER_STEPS,
    FrameMotion,
    Prediction,
    travel,
    turning_points,
)
from seismolab.studies.bench.specimens import FrameMember, FrameSpecimen

MODELS = {"old": "Members and joints of an existing building"}


class Options(Inputs):
    model: Literal["old"] = "old"


def bars_in(text: str) -> list[Bars]:
    """From text such as "2x8 3x12", whose diameters are in mm."""
    return [Bars(int(n), float(d)) for n, d in re.findall(r"(\d+)x([\d.]+)", text)]


def layer(bars: list[Bars]) -> Bars:
    """As many equal bars, with the same area."""
    number = sum(group.number for group in bars)
    return Bars(number, math.sqrt(sum(n * d**2 for n, d in bars) / number))


def rectangle(
    width: float, depth: float, to_bars: float, layers: tuple[list[Bars], list[Bars], list[Bars]]
) -> Rectangle:
    """`layers` are at the top, the middle and the bottom. `to_bars` (m) is the cover and hoop."""
    top, bottom = layer(layers[0]), layer(layers[2])
    top_depth = to_bars + top.millimetres / 2000
    bottom_depth = depth - to_bars - bottom.millimetres / 2000
    if 2 * max(top_depth, depth - bottom_depth) >= min(width, depth):
        raise InputError("The cover, hoops and bars leave no core. Check their sizes.")
    middle = [(depth / 2, layer(layers[1]))] if layers[1] else []
    return Rectangle(width, depth, ((top_depth, top), *middle, (bottom_depth, bottom)))


def _member(specimen: FrameSpecimen, row: FrameMember) -> ConcreteMember:
    layers = bars_in(row.top_bars_mm), list[Bars](), bars_in(row.bottom_bars_mm)
    return ConcreteMember(
        rectangle(row.width, row.depth, specimen.clear_cover + specimen.hoop_diameter, layers),
        Materials(row.fc, specimen.fy),
        Hoops(specimen.hoop_diameter, row.hoop_spacing, specimen.hoop_legs, specimen.hoop_fy),
        shear_span=specimen.storey_height / 2,
        smooth_bars="smooth" in specimen.type.lower(),
    )


def model_of(specimen: FrameSpecimen) -> OldModel:
    storeys = range(specimen.storeys)
    bays = specimen.bay_lengths

    def row(member: str, place: Place, end: str) -> FrameMember:
        storey = place[0] + 1
        number = place[1] + 1
        for one in specimen.members:
            there = one.storey == storey and one.line_or_bay == number
            if there and one.member == member and one.end in (end, "both"):
                return one
        raise InputError(f"Its members lack {member} {number} of storey {storey}. Add a row.")

    places = [(storey, line) for storey in storeys for line in range(len(bays) + 1)]
    weights = {place: row("column", place, "both").gravity_added_at_top for place in places}
    columns = {}
    beams = {}
    for storey, line in places:
        place = storey, line
        above = sum(weights[upper, line] for upper in storeys[storey:])
        columns[place] = replace(_member(specimen, row("column", place, "both")), compression=above)
        if line < len(bays):
            left = _member(specimen, row("beam", place, "left"))
            beams[place] = left, _member(specimen, row("beam", place, "right"))
    builder = Builder([specimen.storey_height] * specimen.storeys)
    builder.add(Plane(bays, columns, beams, weights=weights))
    return builder.model([1000 / G] * specimen.storeys)  # a slow test needs no true masses


def pushed(model: OldModel, path: Array, pattern: list[float]) -> Prediction:
    """The base shear along a path of the roof. It ends at a column's axial failure."""
    failures = model.failures
    limits = limits_of(failures)
    targets = turning_points(path)
    response = push(model.frame, targets, pattern=pattern, steps=SOLVER_STEPS, limits=limits)
    assert response.history is not None and response.load is not None
    wanted = travel(path)
    travelled = travel(response.history.roof_displacement)
    force = np.interp(wanted, travelled, response.load)
    floors = response.history.floor_displacement.T
    sway = np.column_stack([np.interp(wanted, travelled, floor) for floor in floors])
    events = []
    notes = []
    steps = failure_times(failures, response)
    for step, failure in sorted(zip(steps, failures, strict=True), key=lambda pair: pair[0]):
        if np.isfinite(step) and failure.name not in (YIELD, INFILL_CRACKING):
            place = min(int(wanted.searchsorted(travelled[int(step)])), path.size - 1)
            events.append((failure, place))
            notes.append(f"The model has {failure.name} in storey {failure.storey + 1}.")
    collapse = events[-1][1] if response.stopped else None
    if collapse is not None:
        force[collapse:] = 0.0
    motion = FrameMotion(model.frame, sway, tuple(events))
    return Prediction(force, tuple(dict.fromkeys(notes)), collapse=collapse, motion=motion)


def drifts_at(prediction: Prediction, roof: float) -> Array:
    """Each storey's drift ratio when the roof is first this far from rest (m)."""
    assert prediction.motion is not None
    sway = prediction.motion.sway
    floors = sway[np.argmax(np.abs(sway[:, -1]) >= min(roof, np.abs(sway[:, -1]).max()))]
    return np.abs(np.diff(floors, prepend=0.0)) / prediction.motion.frame.storey_heights


def predict(specimen: FrameSpecimen, path: Array, options: Options) -> Prediction:
    prediction = pushed(model_of(specimen), path, specimen.force_ratios)
    drifts = ", ".join(f"{drift:.1%}" for drift in drifts_at(prediction, np.abs(path).max()))
    notes = (
        "Assumed: the joints have no hoops.",
        *prediction.notes,
        f"At the largest displacement, its storey drifts from the ground up are {drifts}.",
    )
    return replace(prediction, notes=notes)
