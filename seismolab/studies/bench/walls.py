"""A concrete wall: a cantilever with one of the tunnel-form study's two laws."""

from typing import Literal

from seismolab.core.arrays import Array
from seismolab.core.inputs import Inputs
from seismolab.structures.walls import Loops, Wall, cantilever_member
from seismolab.studies.bench.displacement_path import Prediction, cantilever
from seismolab.studies.bench.specimens import WallSpecimen

MODELS = {
    "own": "Shear or flexure, the weaker",
    "shear": "Shear law",
    "flexure": "Flexural hinge",
}
_BOUNDARY = 0.15
"""Assumed where it is not given: the length of a boundary zone, over the wall's."""


class Options(Inputs):
    model: Literal["own", "shear", "flexure"] = "own"
    loops: Loops = "tested"


def wall_of(specimen: WallSpecimen) -> Wall:
    return Wall(
        specimen.length,
        specimen.thickness,
        specimen.fc,
        specimen.web_vertical_ratio * specimen.web_fy,
        specimen.web_horizontal_ratio * (specimen.horizontal_fy or specimen.web_fy),
        axial=specimen.axial,
        boundary_force=(specimen.boundary_steel or 0) * (specimen.boundary_fy or specimen.web_fy),
        boundary_length=specimen.boundary_length or _BOUNDARY * specimen.length,
    )


def predict(specimen: WallSpecimen, path: Array, options: Options) -> Prediction:
    wall = wall_of(specimen)
    height = specimen.load_height
    mode = wall.mode(height) if options.model == "own" else options.model
    notes = [f"The model yields in {mode}."]
    if specimen.boundary_steel and not specimen.boundary_length:
        notes.append(f"Assumed: each boundary zone is {_BOUNDARY} of the wall's length.")
    member = cantilever_member(wall, height, mode, loops=options.loops)
    return Prediction(cantilever(member, height, path), tuple(notes))
