"""What a student can change. The defaults are the paper's, wherever it states them."""

import re
from collections.abc import Mapping
from dataclasses import asdict
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Self

from pydantic import AfterValidator, Field, model_validator

from seismolab.codes.concrete import CRACKED_BEAM, CRACKED_COLUMN
from seismolab.codes.standard2800 import Site, Soil
from seismolab.codes.systems import SYSTEMS, Factors, StructuralSystem
from seismolab.core.errors import InputError
from seismolab.core.inputs import InputFile, Inputs, Measure
from seismolab.core.units import LENGTH, NUMBER, PERCENT, SOIL_STRESS, STRESS
from seismolab.motions.suites import require_built_in
from seismolab.structures.concrete_hinges import ASSUMED, Calibrated

CLASSES = {"H": "Special", "M": "Intermediate"}
BEHAVIOUR_FACTORS = {"H": 10.0, "M": 7.0}
DIRECTIONS = ("X", "Y")
MOST_STOREYS = 30
HINGES = {"calibrated": Calibrated(), "trilinear": ASSUMED}
"""Each kind of hinge, with its usual values."""

Average = Literal["median", "mean"]
Form = Literal["constant", "linear", "log", "inverse", "quadratic", "cubic"]
_Storeys = Annotated[int, Field(ge=1, le=MOST_STOREYS, strict=True)]
_Bays = Annotated[int, Field(ge=1, le=8, strict=True)]
_AS_A_SET = AfterValidator(lambda numbers: tuple(sorted(set(numbers))))


class Name(NamedTuple):
    """A frame as the paper names it: H10X is special, of ten storeys, in direction X."""

    ductility: str
    storeys: int
    direction: str

    @classmethod
    def parse(cls, text: str) -> Self:
        """From text such as "H10X". Raises `InputError` for anything else."""
        match = re.fullmatch(r"([HM])([0-9]{1,2})([XY])", str(text).strip().upper())
        if not match or not 1 <= int(match[2]) <= MOST_STOREYS:
            raise InputError(
                f"{text!r} is not a frame's name. Write H (special) or M (intermediate), 1 to "
                f"{MOST_STOREYS} storeys, and the direction X or Y, as in H10X."
            )
        return cls(match[1], int(match[2]), match[3])

    def __str__(self) -> str:
        return f"{self.ductility}{self.storeys}{self.direction}"


class Assumptions(Inputs):
    """How a frame is designed and modelled. docs/cd.md explains each field."""

    behaviour_factor: Annotated[float, Measure(NUMBER, 2, 12)] | None = None
    soil: Soil = "II"
    zone_acceleration: Annotated[float, Measure(NUMBER, 0.1, 0.5)] = 0.35
    storey_height: Annotated[float, Measure(LENGTH, 2.5, 5)] = 3.3
    bays_x: _Bays = 3
    bay_width_x: Annotated[float, Measure(LENGTH, 3, 8)] = 5.0
    bays_y: _Bays = 5
    bay_width_y: Annotated[float, Measure(LENGTH, 3, 8)] = 4.5
    dead_load: Annotated[float, Measure(SOIL_STRESS, 3e3, 20e3)] = 8e3
    live_load: Annotated[float, Measure(SOIL_STRESS, 0, 10e3)] = 2e3
    concrete_strength: Annotated[float, Measure(STRESS, 20e6, 50e6)] = 25e6
    steel_strength: Annotated[float, Measure(STRESS, 220e6, 500e6)] = 300e6
    drift_share: Annotated[float, Measure(PERCENT, 0.2, 2)] = 1.0
    hoop_spacing: Annotated[float, Measure(NUMBER, 0.5, 4)] = 1.0

    hinge: Literal["calibrated", "trilinear"] = "calibrated"
    yield_rotation: Annotated[float, Measure(NUMBER, 0.5, 2.5)] = 1.0
    ultimate_strength: Annotated[float, Measure(NUMBER, 1.02, 1.5)] = Calibrated.ultimate_strength
    plastic_rotation: Annotated[float, Measure(PERCENT, 0.01, 0.06)] | None = None
    rotation_capacity: Annotated[float, Measure(NUMBER, 0.3, 2)] = 1.0
    stiffness_loss: Annotated[float, Measure(NUMBER, 0, 0.95)] = Calibrated.stiffness_loss
    strength_loss: Annotated[float, Measure(NUMBER, 0, 0.1)] = Calibrated.strength_loss
    cyclic_loss: bool = Calibrated.cyclic_loss
    pinching: Annotated[float, Measure(NUMBER, 0, 0.8)] = Calibrated.pinching
    damping: Annotated[float, Measure(PERCENT, 0.01, 0.1)] = 0.05


def site_of(assumptions: Assumptions) -> Site:
    """The site that a frame is designed for, by edition 3 of Standard 2800."""
    return Site(edition=3, soil=assumptions.soil, zone_acceleration=assumptions.zone_acceleration)


def system_of(ductility: str) -> StructuralSystem:
    """What the later codes give to a frame of class H or M."""
    return SYSTEMS[f"{CLASSES[ductility].lower()}-concrete-moment-frame"]


def edition_4(ductility: str) -> Factors:
    """R_u and C_d of Standard 2800 edition 4."""
    factors = system_of(ductility).standard2800
    assert factors is not None
    return factors


def usual_hinge(kind: str) -> dict[str, Any]:
    """The assumptions that give one of `HINGES`, with all its usual values."""
    return {"hinge": kind, **asdict(HINGES[kind])}


class _ChangedFrame(Assumptions):
    name: Annotated[str, AfterValidator(lambda text: str(Name.parse(text)))]


class Fitting(Inputs):
    """What is made of the finished analyses. No change here needs a new one."""

    statistic: Average = "median"
    split: _Storeys = 6
    form: Form = "log"
    margin: Annotated[float, Measure(NUMBER, 0, 3)] = 1.0
    direction: Literal["both", "X", "Y"] = "both"
    left_out: Annotated[tuple[Annotated[int, Field(ge=1, strict=True)], ...], _AS_A_SET] = ()
    beam_stiffness: Annotated[float, Measure(NUMBER, 0.1, 1)] = CRACKED_BEAM
    column_stiffness: Annotated[float, Measure(NUMBER, 0.1, 1)] = CRACKED_COLUMN


class Settings(InputFile):
    """`assumptions` hold for every frame, except as an entry of `frames` changes them for one."""

    storeys: Annotated[tuple[_Storeys, ...], Field(min_length=1, max_length=12), _AS_A_SET] = (
        *(2, 3, 4, 5, 6),
        *(8, 10, 12),
    )
    records: Annotated[str, AfterValidator(require_built_in)] = "far-field"
    scaling: Literal["spectrum", "sa"] = "spectrum"
    assumptions: Assumptions = Field(default_factory=Assumptions)
    frames: tuple[_ChangedFrame, ...] = ()
    fitting: Fitting = Field(default_factory=Fitting)

    _format_version: ClassVar[int] = 3

    @classmethod
    def _migrate(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        """Formats 1 and 2 had seven records, and hinges that lost no strength with cycles.
        Format 1 had only the trilinear hinge, and only the mean."""
        if version == 3:
            return values
        implied: dict[str, dict[str, Any]] = {"assumptions": {"cyclic_loss": False}}
        if version == 1:
            implied["assumptions"] |= usual_hinge("trilinear")
            implied["fitting"] = {"statistic": "mean"}
        for key, older in implied.items():
            stated = values.get(key, {})
            values[key] = older | stated if isinstance(stated, dict) else stated
        return {"records": "cd"} | values

    @model_validator(mode="before")
    @classmethod
    def _inherit(cls, values: Any) -> Any:
        """What an entry of `frames` does not state comes from `assumptions`."""
        shared = values.get("assumptions", {})
        frames = values.get("frames")
        if not isinstance(shared, Mapping | Assumptions) or not isinstance(frames, list | tuple):
            return values

        def merged(frame: Mapping[str, Any]) -> dict[str, Any]:
            # A file cannot state None, so an entry that names its hinge states it by silence.
            silent = {"plastic_rotation": None} if "hinge" in frame else {}
            return dict(shared) | silent | dict(frame)

        return {**values, "frames": [merged(f) if isinstance(f, Mapping) else f for f in frames]}

    @model_validator(mode="after")
    def _each_frame_once(self) -> Self:
        names = [frame.name for frame in self.frames]
        for index, name in enumerate(names):
            if name in names[:index]:
                raise InputError(f"{name} is listed twice. Keep one.", ("frames", index, "name"))
        return self

    def with_frame(self, name: str, **changes: Any) -> Self:
        """A copy in which one frame, such as "H10X", has some assumptions of its own.

        `changes` are fields of `Assumptions`, in SI units.
        """
        frame = Name.parse(name)
        own = assumptions_of(frame, self).changed(**changes)
        entries: list[Any] = [other for other in self.frames if other.name != str(frame)]
        if own != self.assumptions:
            entries.append({**dict(own), "name": str(frame)})
        return self.changed(frames=entries)


def assumptions_of(name: Name, settings: Settings) -> Assumptions:
    """Those that hold for one frame: its own if it has any, and otherwise the shared ones."""
    for frame in settings.frames:
        if frame.name == str(name):
            return Assumptions(**{key: value for key, value in frame if key != "name"})
    return settings.assumptions


def frame_names(settings: Settings) -> list[Name]:
    """Every frame of the study: by class, then by height, then by direction."""
    return [
        Name(ductility, storeys, direction)
        for ductility in CLASSES
        for storeys in settings.storeys
        for direction in DIRECTIONS
    ]
