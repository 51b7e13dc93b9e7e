"""A concrete frame of one storey and one bay, with the infill of an existing building."""

import re
from dataclasses import replace
from typing import Literal

from seismolab.codes.concrete import Bars, Materials
from seismolab.core.arrays import Array
from seismolab.core.inputs import Inputs
from seismolab.structures.concrete_members import ConcreteMember, Hoops
from seismolab.structures.infill import Infill
from seismolab.structures.old_frames import Builder, OldModel, Plane
from seismolab.studies.bench.displacement_path import Prediction
from seismolab.studies.bench.frames import bars_in, pushed, rectangle
from seismolab.studies.bench.specimens import InfillSpecimen

MODELS = {"struts": "Frame with infill struts", "bare": "Frame alone"}


class Options(Inputs):
    model: Literal["struts", "bare"] = "struts"


def _member(
    specimen: InfillSpecimen,
    size: tuple[float, float],
    cover: float,
    corners: str,
    others: list[list[Bars]],
    hoop_text: str,
) -> ConcreteMember:
    """`others` are the further bars at the top, the middle and the bottom."""
    *sets, diameter, spacing = map(float, re.findall(r"[\d.]+", hoop_text))
    hoops = Hoops(diameter / 1000, spacing / 1000, 2 * (sets[0] if sets else 1), specimen.fy)
    face = [Bars(2, bars_in(corners)[0].millimetres)]
    layers = face + others[0], others[1], face + others[2]
    section = rectangle(*size, cover + hoops.diameter, layers)
    return ConcreteMember(section, Materials(specimen.fc, specimen.fy), hoops, specimen.span / 2)


def model_of(specimen: InfillSpecimen, infilled: bool) -> OldModel:
    s = specimen
    groups = [[bars] for bars in bars_in(s.column_other_bars_mm)]
    column = _member(
        s,
        (s.column_width, s.column_depth),
        s.column_cover,
        s.column_corner_bars_mm,
        groups if len(groups) == 3 else [[], bars_in(s.column_other_bars_mm), []],
        s.column_hoops_mm,
    )
    further = s.beam_top_bars_mm, s.beam_side_bars_mm, s.beam_bottom_bars_mm
    beam = _member(
        s,
        (s.beam_width, s.beam_depth),
        s.beam_cover,
        s.beam_corner_bars_mm,
        [bars_in(text) for text in further],
        s.beam_hoops_mm,
    )
    bay = s.clear_length + s.column_depth
    column = replace(column, compression=s.load_per_column + s.load_on_beam_N_per_m * bay / 2)
    panels = {}
    if infilled and s.infill_thickness and s.masonry_fv:
        opening = s.opening_length or 0.0, s.opening_height or 0.0
        panels[0, 0] = Infill(s.infill_thickness, s.masonry_fv, s.masonry_diagonal_fs, opening)
    places = (0, 0), (0, 1)
    plane = Plane(
        [bay],
        dict.fromkeys(places, column),
        {(0, 0): (beam, beam)},
        panels,
        weights=dict.fromkeys(places, s.load_per_column),
        beam_loads={(0, 0): s.load_on_beam_N_per_m},
        sound_joints=places,
        ground_beam=False,
    )
    builder = Builder([s.span])
    builder.add(plane)
    return builder.model([1000.0])  # a slow test needs no true mass


def predict(specimen: InfillSpecimen, path: Array, options: Options) -> Prediction:
    prediction = pushed(model_of(specimen, options.model == "struts"), path, [1.0])
    assumed = "Assumed: the joints are sound, and the hoops are of the bars' steel."
    return replace(prediction, notes=(assumed, *prediction.notes))
