"""The five kinds of specimen. A field is a column of a table, whose heading adds the SI unit."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.core.inputs import Inputs, Measure
from seismolab.core.units import (
    FORCE,
    INCH,
    LENGTH,
    NUMBER,
    SMALL_AREA,
    SMALL_LENGTH,
    STRESS,
    Quantity,
)
from seismolab.studies.bench.displacement_path import Places, in_small_steps

_MODULUS = Quantity(STRESS.sizes | {"GPa": 1e9}, "GPa", "kgf/cm²")
_THIRD_POWER = Quantity({"m3": 1.0, "cm3": 1e-6, "mm3": 1e-9, "in3": INCH**3}, "cm3", "cm3")
_FOURTH_POWER = Quantity({"m4": 1.0, "cm4": 1e-8, "mm4": 1e-12, "in4": INCH**4}, "cm4", "cm4")

Span = Annotated[float, Measure(LENGTH, 0.05, 50)]
Size = Annotated[float, Measure(SMALL_LENGTH, 0.005, 5)]
Detail = Annotated[float, Measure(SMALL_LENGTH, 0.0003, 0.3)]
DetailOrNone = Annotated[float, Measure(SMALL_LENGTH, 0, 0.3)]
Spacing = Annotated[float, Measure(SMALL_LENGTH, 0, 3)]
Area = Annotated[float, Measure(SMALL_AREA, 1e-5, 1)]
AreaOrNone = Annotated[float, Measure(SMALL_AREA, 0, 1)]
Inertia = Annotated[float, Measure(_FOURTH_POWER, 1e-12, 1)]
PlasticModulus = Annotated[float, Measure(_THIRD_POWER, 1e-9, 1)]
SteelStress = Annotated[float, Measure(STRESS, 100e6, 2500e6)]
SteelStressOrNone = Annotated[float, Measure(STRESS, 0, 2500e6)]
ConcreteStress = Annotated[float, Measure(STRESS, 5e6, 250e6)]
Compression = Annotated[float, Measure(FORCE, -1e7, 1e8)]
Ratio = Annotated[float, Measure(NUMBER, 0, 0.15)]
Count = Annotated[int, Field(ge=0, le=200)]


def _require(holds: bool, field: str, message: str) -> None:
    if not holds:
        raise InputError(message, (field,))


class BraceSpecimen(Inputs):
    kind: ClassVar[str] = "brace"

    shape: str = ""
    area: Area
    depth: Size | None = None
    width: Size | None = None
    I_weak: Inertia
    Z_weak: PlasticModulus | None = None
    length: Span
    length_is: str = ""
    ends: str = "pinned"
    KL_over_r: Annotated[float, Measure(NUMBER, 1, 1000)] | None = None
    E: Annotated[float, Measure(_MODULUS, 50e9, 300e9)] = 200e9
    fy: SteelStress

    @property
    def span(self) -> float:
        return self.length

    @property
    def radius(self) -> float:
        """Of gyration, about the weak axis."""
        return (self.I_weak / self.area) ** 0.5

    @model_validator(mode="after")
    def _possible(self) -> Self:
        message = f"with the area it gives L/r = {self.length / self.radius:.3g}. Check the units."
        _require(2 < self.length / self.radius < 2000, "I_weak", message)
        return self


class ColumnSpecimen(Inputs):
    """`depth` is along the load. Inner bars are those between the corners of one face."""

    kind: ClassVar[str] = "column"

    width: Size
    depth: Size
    cantilever_length: Span
    measured_at: Span | None = None
    p_delta: str = ""
    axial: Compression
    fc: ConcreteStress
    bars: Annotated[int, Field(ge=4, le=200)]
    bar_diameter: Detail
    inner_bars_per_face_across_load: Count | None = None
    inner_bars_per_face_along_load: Count | None = None
    clear_cover: DetailOrNone
    fy: SteelStress
    hoop_diameter: Detail
    hoop_spacing: Size
    hoop_legs: Annotated[float, Measure(NUMBER, 1, 30)]
    hoop_fy: SteelStress

    @property
    def span(self) -> float:
        return self.cantilever_length

    @property
    def bar_inset(self) -> float:
        """From a face to the centres of its bars."""
        return self.clear_cover + self.hoop_diameter + self.bar_diameter / 2

    @model_validator(mode="after")
    def _possible(self) -> Self:
        room = 2 * self.bar_inset < min(self.width, self.depth)
        _require(room, "clear_cover", "the cover, hoops and bars leave no core. Check their sizes.")
        crushed = self.axial > self.fc * self.width * self.depth
        _require(not crushed, "axial", "this load would crush the concrete. Give a smaller one.")
        return self


class ConnectionSpecimen(Inputs):
    """A steel beam on a column, loaded at its tip. `reduced_Z` is that of a cut in its flanges."""

    kind: ClassVar[str] = "connection"

    type: str = ""
    tip_to_column_centre: Span
    tip_to_column_face: Span
    beam_depth: Size
    beam_area: Area
    beam_I: Inertia
    beam_Z: PlasticModulus
    beam_web_depth: Size | None = None
    beam_web: Detail | None = None
    beam_flange_width: Size | None = None
    beam_flange: Detail | None = None
    reduced_Z: PlasticModulus | None = None
    flange_fy: SteelStress
    web_fy: SteelStress | None = None
    column_height: Span
    column_depth: Size
    column_I: Inertia
    column_web: Detail
    column_fy: SteelStress | None = None

    @property
    def span(self) -> float:
        return self.tip_to_column_centre

    @model_validator(mode="after")
    def _possible(self) -> Self:
        fits = self.beam_depth < self.tip_to_column_face <= self.tip_to_column_centre
        message = "must be more than the beam's depth, and at most the length to the centre."
        _require(fits, "tip_to_column_face", message)
        message = "must be more than the beam's depth."
        _require(self.column_height > self.beam_depth, "column_height", message)
        return self


class MemberSpecimen(Inputs):
    """A steel I-section as a cantilever, bent about its strong axis. `web` and `flange` are
    thicknesses, and `reduced_Z` is that of a cut in the flanges."""

    kind: ClassVar[str] = "member"

    type: str = ""
    shear_span: Span
    unbraced_length: Span | None = None
    depth: Size
    web_depth: Size
    web: Detail
    flange_width: Size
    flange: Detail
    area: Area
    I: Inertia  # noqa: E741
    Z: PlasticModulus
    ry: Size
    reduced_Z: PlasticModulus | None = None
    flange_fy: SteelStress
    web_fy: SteelStress | None = None
    axial: Compression = 0.0

    @property
    def span(self) -> float:
        return self.shear_span

    @property
    def is_column(self) -> bool:
        return bool(self.axial) or self.type.lower().startswith("column")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        _require(self.web_depth < self.depth, "web_depth", "must be less than the depth.")
        _require(self.shear_span > self.depth, "shear_span", "must be more than the depth.")
        squash = self.area * min(self.flange_fy, self.web_fy or self.flange_fy)
        message = "is over 0.75 of A·Fy, beyond the models' range. Give a smaller load."
        _require(self.axial <= 0.75 * squash, "axial", message)
        return self


class WallSpecimen(Inputs):
    """`boundary_steel` is the area of the vertical bars at one end."""

    kind: ClassVar[str] = "wall"

    length: Span
    thickness: Size
    load_height: Span
    axial: Compression
    fc: ConcreteStress
    boundary_length: Spacing | None = None
    boundary_steel: AreaOrNone | None = None
    boundary_fy: SteelStressOrNone | None = None
    web_vertical_ratio: Ratio
    web_fy: SteelStress
    web_horizontal_ratio: Ratio
    horizontal_fy: SteelStressOrNone | None = None

    @property
    def span(self) -> float:
        return self.load_height

    @model_validator(mode="after")
    def _possible(self) -> Self:
        crushed = self.axial > 0.6 * self.fc * self.length * self.thickness
        _require(not crushed, "axial", "this load would crush the wall. Give a smaller one.")
        holds = bool(self.web_vertical_ratio or self.boundary_steel)
        _require(holds, "web_vertical_ratio", "the wall has no vertical bars. Give their ratio.")
        return self


Specimen = BraceSpecimen | ColumnSpecimen | ConnectionSpecimen | MemberSpecimen | WallSpecimen
KINDS = (BraceSpecimen, ColumnSpecimen, ConnectionSpecimen, MemberSpecimen, WallSpecimen)


@dataclass(frozen=True, eq=False)
class LabTest:
    """A specimen, its displacements (m) and, if they were measured, its forces (N).

    `remarks` are the table's text columns that no model reads, such as "tested_by".
    """

    name: str
    specimen: Specimen
    displacement: Array
    force: Array | None
    remarks: dict[str, str]
    notes: tuple[str, ...] = ()
    """What had to be assumed in reading it."""

    @cached_property
    def steps(self) -> tuple[Array, Places]:
        """The path of a model, and the places in it of the test's own displacements."""
        return in_small_steps(self.displacement)
