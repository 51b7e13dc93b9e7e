"""What a student can change. The defaults are the paper's, wherever it states them."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, Field

from seismolab.codes.standard2800 import Site, Soil
from seismolab.core.inputs import InputFile, Inputs, Measure
from seismolab.core.units import ACCELERATION, LENGTH, NUMBER, PERCENT, G, Quantity
from seismolab.motions.suites import require_built_in
from seismolab.structures.braces import BraceModel
from seismolab.structures.steel_sections import steel_section

MOST_R = 10
System = Literal["X", "Z", "V", "inverted-V"]
SYSTEMS: dict[System, str] = {
    "X": "X",
    "Z": "Single diagonal (Z)",
    "V": "V",
    "inverted-V": "Inverted V (Λ)",
}
FLOOR_LOAD = Quantity({"Pa": 1.0, "kPa": 1e3, "kN/m²": 1e3, "kgf/m²": G}, "kPa", "kgf/m²")
MOST_STOREYS = 30
MOST_PGA = 4 * G
OF_THE_RESULTS = ("effective_damping", "ultimate_instant", "intensity")
"""The settings that change only how the analyses are read."""

_Storeys = Annotated[int, Field(ge=1, le=MOST_STOREYS, strict=True)]


def frame_name(system: str, storeys: int) -> str:
    return f"{'Λ' if system == 'inverted-V' else system}{storeys}"


class Shown(Inputs):
    """The frame that the page shows, and the columns chosen for it in the challenge, from the
    ground up. The study does not use these."""

    system: System = "X"
    storeys: _Storeys = 2
    pga: Annotated[float, Measure(ACCELERATION, 0.01 * G, MOST_PGA)] = ACCELERATION.parse("0.5 g")
    columns: tuple[Annotated[str, AfterValidator(lambda name: steel_section(name).name)], ...] = ()


class Settings(InputFile):
    """The frames, their design, the model of them, and the shaking.

    docs/bracing.md explains each field.
    """

    systems: Annotated[
        tuple[System, ...],
        Field(min_length=1),
        AfterValidator(lambda chosen: tuple(system for system in SYSTEMS if system in chosen)),
    ] = tuple(SYSTEMS)
    storeys: Annotated[
        tuple[_Storeys, ...],
        Field(min_length=1, max_length=12),
        AfterValidator(lambda counts: tuple(sorted(set(counts)))),
    ] = (2, 6)
    bay_width: Annotated[float, Measure(LENGTH, 3, 10)] = 5.0
    storey_height: Annotated[float, Measure(LENGTH, 2.5, 5)] = 3.5
    tributary_width: Annotated[float, Measure(LENGTH, 2, 12)] = 4.0
    dead_load: Annotated[float, Measure(FLOOR_LOAD, 2e3, 15e3)] = FLOOR_LOAD.parse("700 kgf/m²")
    live_load: Annotated[float, Measure(FLOOR_LOAD, 0, 10e3)] = FLOOR_LOAD.parse("200 kgf/m²")

    soil: Soil = "II"
    zone_acceleration: Annotated[float, Measure(NUMBER, 0.1, 0.5)] = 0.35
    behaviour_factor: Annotated[float, Measure(NUMBER, 2, MOST_R)] = 6.0
    amplify_columns: bool = True
    low_rise_waiver: bool = True
    strong_beams: bool = False

    brace_model: BraceModel = "strut"
    brace_overstrength: Annotated[float, Measure(NUMBER, 1, 1.6)] = 1.0
    fixed_bases: bool = False
    vertical_mass: bool = False
    damping: Annotated[float, Measure(PERCENT, 0.01, 0.1)] = 0.05
    effective_damping: Annotated[float, Measure(PERCENT, 0.05, 0.3)] = 0.2
    ultimate_instant: bool = False
    intensity: Literal["pga", "sa"] = "pga"
    pga_step: Annotated[float, Measure(ACCELERATION, 0.005 * G, 0.1 * G)] = ACCELERATION.parse(
        "0.01 g"
    )
    records: Annotated[str, AfterValidator(require_built_in)] = "bracing"
    shown: Shown = Shown()

    _format_version: ClassVar[int] = 2

    @classmethod
    def _migrate(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        """Format 1 showed a frame of six storeys, unless it stated another."""
        shown = values.get("shown", {})
        if version == 1 and isinstance(shown, dict):
            values["shown"] = {"storeys": 6} | shown
        return values

    @property
    def site(self) -> Site:
        """The soil and the zone, in edition 2 of Standard 2800."""
        return Site(edition=2, soil=self.soil, zone_acceleration=self.zone_acceleration)


def structural(settings: Settings) -> Settings:
    """With the fields that change no frame at their defaults, to share designs among them."""
    others = ("systems", "storeys", "records", "shown", "pga_step", *OF_THE_RESULTS)
    defaults = {name: Settings.model_fields[name].default for name in others}
    return settings.model_copy(update=defaults)
