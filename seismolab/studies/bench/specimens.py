"""The kinds of specimen. A field is a column of a table, whose heading adds the SI unit."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar, Literal, Self, get_args

from pydantic import AfterValidator, Field, model_validator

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


def _written(pattern: str, example: str) -> AfterValidator:
    def check(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise InputError(f"{text!r} cannot be read. Write it as in {example!r}.")
        return text

    return AfterValidator(check)


_POSITIVE = r"(?=[\d.]*[1-9])\d+(\.\d+)?"
_BARS = rf"[1-9]\d*x{_POSITIVE}( +[1-9]\d*x{_POSITIVE})*"
BarsText = Annotated[str, _written(_BARS, "2x8 3x12")]
BarsOrNone = Annotated[str, _written(f"({_BARS})?", "2x8 3x12")]
HoopsText = Annotated[str, _written(rf"([1-9]x)?{_POSITIVE} at {_POSITIVE}", "6 at 100")]
Numbers = Annotated[str, _written(rf"{_POSITIVE}( +{_POSITIVE})*", "3 1.33 2.33")]
Weight = Annotated[float, Measure(FORCE, 0, 1e8)]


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


class InfillSpecimen(Inputs):
    """A concrete frame of one storey and one bay, with or without infill. Its test needs no curve:
    it may give only its `peak_force`, and the `last_drift` that it reached."""

    kind: ClassVar[str] = "infill"

    clear_height: Span
    clear_length: Span
    column_depth: Size
    column_width: Size
    column_cover: DetailOrNone
    column_corner_bars_mm: BarsText
    column_other_bars_mm: BarsOrNone = ""
    column_hoops_mm: HoopsText
    beam_depth: Size
    beam_width: Size
    beam_cover: DetailOrNone
    beam_corner_bars_mm: BarsText
    beam_top_bars_mm: BarsOrNone = ""
    beam_side_bars_mm: BarsOrNone = ""
    beam_bottom_bars_mm: BarsOrNone = ""
    beam_hoops_mm: HoopsText
    fc: ConcreteStress
    fy: SteelStress
    load_per_column: Weight = 0.0
    load_on_beam_N_per_m: Annotated[float, Measure(NUMBER, 0, 1e6)] = 0.0
    infill_thickness: Size | None = None
    masonry_fv: Annotated[float, Measure(STRESS, 2e5, 6e7)] | None = None
    masonry_diagonal_fs: Annotated[float, Measure(STRESS, 2e4, 1e7)] | None = None
    opening_length: Span | None = None
    opening_height: Span | None = None
    peak_force: Annotated[float, Measure(FORCE, 1, 1e9)] | None = None
    drift_at_peak: Ratio | None = None
    last_drift: Annotated[float, Measure(NUMBER, 0.001, 0.15)] = 0.03

    @property
    def span(self) -> float:
        """Up to the middle of the beam."""
        return self.clear_height + self.beam_depth / 2

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for pair in (("infill_thickness", "masonry_fv"), ("opening_length", "opening_height")):
            for given, other in (pair, pair[::-1]):
                lacking = getattr(self, given) and not getattr(self, other)
                _require(not lacking, other, f"missing. Give it with {given}, or give neither.")
        return self


class FrameMember(Inputs):
    """A row of a frame's table of members: a column, or one or both ends of a beam."""

    storey: Count
    member: Literal["column", "beam"]
    line_or_bay: Count
    end: Literal["left", "right", "both"] = "both"
    width: Size
    depth: Size
    top_bars_mm: BarsText
    bottom_bars_mm: BarsText
    hoop_spacing: Size
    fc: ConcreteStress
    gravity_added_at_top: Weight = 0.0


class FrameSpecimen(Inputs):
    """A bare concrete frame. Its `members` come from the table SPECIMEN-members.csv."""

    kind: ClassVar[str] = "frame"

    type: str = ""
    storeys: Annotated[int, Field(ge=1, le=12)]
    storey_height: Span
    bays_m: Numbers
    force_ratios_from_floor_1: Numbers
    clear_cover: DetailOrNone
    fy: SteelStress
    hoop_diameter: Detail
    hoop_legs: Annotated[float, Measure(NUMBER, 1, 30)]
    hoop_fy: SteelStress
    members: tuple[FrameMember, ...] = ()

    @property
    def span(self) -> float:
        return self.storeys * self.storey_height

    @property
    def bay_lengths(self) -> list[float]:
        return [float(word) for word in self.bays_m.split()]

    @property
    def force_ratios(self) -> list[float]:
        return [float(word) for word in self.force_ratios_from_floor_1.split()]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        message = f"give one for each of the {self.storeys} floors."
        _require(len(self.force_ratios) == self.storeys, "force_ratios_from_floor_1", message)
        return self


Specimen = (
    BraceSpecimen
    | ColumnSpecimen
    | ConnectionSpecimen
    | MemberSpecimen
    | WallSpecimen
    | InfillSpecimen
    | FrameSpecimen
)
KINDS = get_args(Specimen)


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
