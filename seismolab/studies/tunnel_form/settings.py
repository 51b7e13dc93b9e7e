"""What a student can change. The defaults are the paper's, wherever it states them."""

import math
import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, ValidationError, model_validator

from seismolab.core.errors import InputError
from seismolab.core.inputs import InputFile, Inputs, Measure
from seismolab.core.units import (
    ACCELERATION,
    FLOOR_LOAD,
    LENGTH,
    NUMBER,
    PERCENT,
    SMALL_LENGTH,
    SOIL_STRESS,
    STRESS,
    G,
    Quantity,
)
from seismolab.motions.suites import require_built_in
from seismolab.structures.walls import Backbone, Loops

WAVE_SPEED = Quantity({"m/s": 1.0}, "m/s", "m/s")
ANGLE = Quantity({"rad": 1.0, "°": math.pi / 180, "deg": math.pi / 180}, "°", "°")
UNIT_WEIGHT = Quantity(
    {"N/m³": 1.0, "kN/m³": 1e3, "kN/m3": 1e3, "kgf/m³": G, "kgf/m3": G}, "kN/m³", "kgf/m³"
)
MOST_STOREYS = 20
FAR_FIELD = "far-field"
"""The suite of 44 records."""
SEVEN = "tunnel-form"
"""Seven of them, chosen as the paper chose its own."""
Direction = Literal["transverse", "longitudinal"]

_Storeys = Annotated[int, Field(ge=2, le=MOST_STOREYS, strict=True)]
_Pga = Annotated[float, Measure(ACCELERATION, 0.05 * G, 1.5 * G)]
_Bar = Annotated[float, Measure(SMALL_LENGTH, 0.006, 0.025)]
_Load = Annotated[float, Measure(FLOOR_LOAD, 4e3, 25e3)]


class WallLine(Inputs):
    """A row of piers, centred on the plan, with a door and a coupling beam between each two.

    It stands `offset` from the plan's centre, and again as far on the other side. `piers` are
    their lengths, in order. Both are in m.
    """

    offset: Annotated[float, Measure(LENGTH, 0, 40)]
    piers: Annotated[
        tuple[Annotated[float, Measure(LENGTH, 0.5, 80)], ...], Field(min_length=1, max_length=9)
    ]

    @model_validator(mode="after")
    def _symmetric(self) -> Self:
        if self.piers != self.piers[::-1]:
            raise InputError(
                "the plan is symmetric, so the lengths must read the same from both ends, "
                "as 4, 1, 4 does.",
                ("piers",),
            )
        return self


def copies_of(line: WallLine) -> int:
    """How many walls a line stands for: itself, and its mirror image unless it is central."""
    return 2 if line.offset else 1


def pier_spans(line: WallLine, door: float) -> list[tuple[float, float]]:
    """Where each pier starts and ends (m, from the middle of the line), with doors this wide."""
    start = -(sum(line.piers) + door * (len(line.piers) - 1)) / 2
    spans = []
    for pier in line.piers:
        spans.append((round(start, 9), round(start + pier, 9)))
        start += pier + door
    return spans


_Lines = Annotated[tuple[WallLine, ...], Field(min_length=1, max_length=6)]
FIRST_MODES_PLAN: dict[str, Any] = {
    "length": 26,
    "width": 14,
    "transverse": [{"offset": 7.5, "piers": [5.5, 5.5]}, {"offset": 2, "piers": [1, 10, 1]}],
    "longitudinal": [{"offset": 1, "piers": [9, 2.5, 2.5, 9]}],
}
"""It fits only the paper's first modes, and is the default of format 1."""
_OTHER_PLAN = (
    "These sizes do not fit the default plan, so the rest is taken from the 26 × 14 m plan of "
    "format 1. To choose, give length, width, transverse and longitudinal together."
)


class Building(Inputs):
    """The wall plan, sections and weights; x is along the `length`.

    The paper's plan is lost. scripts/calibrate_tunnel_form.py chose this one.
    Numbers are in m and Pa, or are text with a unit. docs/tunnel-form.md explains each field.
    """

    length: Annotated[float, Measure(LENGTH, 5, 80)] = 21.5
    width: Annotated[float, Measure(LENGTH, 5, 40)] = 15.0
    transverse: _Lines = (
        WallLine(offset=1, piers=(1, 11, 1)),
        WallLine(offset=5.5, piers=(6.5,)),
        WallLine(offset=10, piers=(6.5,)),
    )
    longitudinal: _Lines = (
        WallLine(offset=0, piers=(3.5,) * 5),
        WallLine(offset=2, piers=(3.5,) * 5),
    )

    storey_height: Annotated[float, Measure(LENGTH, 2.4, 4.5)] = 3.0
    wall_thickness: Annotated[float, Measure(SMALL_LENGTH, 0.12, 0.5)] = 0.2
    beam_length: Annotated[float, Measure(LENGTH, 0.6, 2.5)] = 1.0
    beam_depth: Annotated[float, Measure(LENGTH, 0.3, 1.5)] = 0.7
    beam_strength: Annotated[float, Measure(PERCENT, 0.2, 1)] = 1.0
    bar: _Bar = 0.008
    heavy_bar: _Bar = 0.012
    bar_spacing: Annotated[float, Measure(SMALL_LENGTH, 0.075, 0.45)] = 0.2
    concrete_strength: Annotated[float, Measure(STRESS, 15e6, 60e6)] = 25e6
    yield_stress: Annotated[float, Measure(STRESS, 240e6, 600e6)] = 400e6
    floor_weight: _Load = FLOOR_LOAD.parse("1200 kgf/m²")
    roof_weight: _Load = FLOOR_LOAD.parse("940 kgf/m²")
    raft_thickness: Annotated[float, Measure(LENGTH, 0.2, 3)] = 0.8
    raft_overhang: Annotated[float, Measure(LENGTH, 0, 10)] = 0.5

    wall_flexure: Literal["yielding", "elastic"] = "yielding"
    shear_height: Literal["building", "storey"] = "building"
    wall_backbone: Backbone = "cracking"
    loops: Loops = "tested"
    damping: Annotated[float, Measure(PERCENT, 0.01, 0.1)] = 0.05

    @model_validator(mode="after")
    def _walls_fit(self) -> Self:
        for group, along, across in (
            ("transverse", "width", "length"),
            ("longitudinal", "length", "width"),
        ):
            room = getattr(self, along)
            reach = getattr(self, across) / 2
            taken: list[float] = []
            for index, line in enumerate(getattr(self, group)):
                extent = 2 * pier_spans(line, self.beam_length)[-1][1]
                if extent > room + 1e-6:
                    raise InputError(
                        f"with their doors they span {extent:g} m, and the plan's {along} is "
                        f"{room:g} m. Shorten them, or raise the {along}.",
                        (group, index, "piers"),
                    )
                if line.offset > reach + 1e-6:
                    raise InputError(
                        f"{line.offset:g} m is outside the plan, whose edge is {reach:g} m from "
                        f"its centre. Lower it, or raise the {across}.",
                        (group, index, "offset"),
                    )
                others = [*taken, -line.offset] if line.offset else taken
                if any(abs(line.offset - other) < self.wall_thickness for other in others):
                    raise InputError(
                        f"a wall at {line.offset:g} m overlaps another, or its own mirror image. "
                        "Move it; 0 gives one wall on the centre line.",
                        (group, index, "offset"),
                    )
                taken.append(line.offset)
        if not any(line.offset for line in (*self.transverse, *self.longitudinal)):
            raise InputError(
                "walls on the two centre lines alone cannot resist twist. Move one off centre.",
                ("transverse", 0, "offset"),
            )
        return self

    @model_validator(mode="wrap")
    @classmethod
    def _on_the_plan_that_fits(cls, values: Any, build: Callable[[Any], Self]) -> Self:
        """A program may give part of a plan that fits only with the rest of `FIRST_MODES_PLAN`."""
        try:
            return build(values)
        except ValidationError:
            if isinstance(values, Mapping) and FIRST_MODES_PLAN.keys() - values.keys():
                with suppress(ValidationError):
                    building = build(FIRST_MODES_PLAN | dict(values))
                    warnings.warn(_OTHER_PLAN, stacklevel=2)
                    return building
            raise


class Soil(Inputs):
    """The uniform ground under the raft.

    Without a `modulus_ratio`, G/G0 follows the site class and the PGA. Numbers are in m/s, N/m³,
    Pa and rad, or are text with a unit. docs/tunnel-form.md explains each field.
    """

    shear_wave_velocity: Annotated[float, Measure(WAVE_SPEED, 80, 5000)] = 400.0
    unit_weight: Annotated[float, Measure(UNIT_WEIGHT, 10e3, 30e3)] = UNIT_WEIGHT.parse(
        "1650 kgf/m³"
    )
    poisson_ratio: Annotated[float, Measure(NUMBER, 0, 0.49)] = 0.35
    modulus_ratio: Annotated[float, Measure(NUMBER, 0.02, 1)] | None = None
    uplift: bool = True
    radiation_damping: bool = False
    cohesion: Annotated[float, Measure(SOIL_STRESS, 0, 500e3)] = SOIL_STRESS.parse("0.15 kgf/cm²")
    friction_angle: Annotated[float, Measure(ANGLE, 0, math.radians(50))] = ANGLE.parse("20 °")

    @model_validator(mode="after")
    def _has_strength(self) -> Self:
        if not self.cohesion and not self.friction_angle:
            raise InputError(
                "soil with no friction and no cohesion has no strength. Raise one of them.",
                ("friction_angle",),
            )
        return self


# A file of format 1 that states one field of a group meant these values for the others.
_FORMAT_1_GROUPS = (FIRST_MODES_PLAN, {"wall_backbone": "plateau", "loops": "peak-oriented"})
# Before format 3, the model that these fields describe had elastic flexure and no uplift.
_MODEL_FIELDS = {"shear_height", "wall_backbone", "loops"}


class Settings(InputFile):
    """`storeys` and `pga` are the case in view. The whole study adds `heights` and `intensities`.

    `far_field` sets the 44 records beside a small suite, so with it `records` are by default the
    seven stand-ins. Accelerations are in m/s², or are text such as "0.55 g". docs/tunnel-form.md
    explains each field.
    """

    _format_version: ClassVar[int] = 3

    storeys: _Storeys = 10
    pga: _Pga = ACCELERATION.parse("0.55 g")
    heights: Annotated[tuple[_Storeys, ...], Field(max_length=8)] = (5, 10)
    intensities: Annotated[tuple[_Pga, ...], Field(max_length=8)] = (
        ACCELERATION.parse("0.35 g"),
        ACCELERATION.parse("0.55 g"),
    )
    direction: Direction = "transverse"
    records: Annotated[str, AfterValidator(require_built_in)] = FAR_FIELD
    scaling: Literal["pga", "sa"] = "pga"
    capacity_dispersion: Annotated[float, Measure(NUMBER, 0, 1)] = 0.3
    refined: bool = False
    incremental: bool = False
    far_field: bool = False
    soil: Soil = Soil()
    building: Building = Building()

    @model_validator(mode="before")
    @classmethod
    def _seven_beside_the_far_field(cls, values: Any) -> Any:
        if isinstance(values, Mapping) and values.get("far_field") is True:
            return {"records": SEVEN, **values}
        return values

    @classmethod
    def _migrate(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        building = values.get("building")
        if version > 2 or not isinstance(building, dict):
            return values
        for group in _FORMAT_1_GROUPS:
            if version == 1 and group.keys() & building.keys():
                building = group | building
        soil = values.get("soil", {})
        if _MODEL_FIELDS & building.keys() and isinstance(soil, dict):
            building = {"wall_flexure": "elastic"} | building
            values = values | {"soil": {"uplift": False} | soil}
        return values | {"building": building}
