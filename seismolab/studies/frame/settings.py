"""What a student can choose: the frame, the code and its site, and edits to single storeys."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from seismolab.codes.asce7 import Site as Asce7Site
from seismolab.codes.choice import AnySite, CodeName
from seismolab.codes.eurocode8 import Site as Eurocode8Site
from seismolab.codes.own_spectrum import Site as OwnSite
from seismolab.codes.standard2800 import Site as Standard2800Site
from seismolab.core.errors import InputError
from seismolab.core.inputs import InputFile, Inputs, Measure
from seismolab.core.units import FLOOR_LOAD, LENGTH, MASS, NUMBER, PERCENT, STRESS
from seismolab.motions import load_record
from seismolab.motions.suites import require_built_in
from seismolab.structures.existing.description import ExistingBuilding
from seismolab.structures.steel_hinges import HingeModel

FrameSystem = Literal["steel-moment-frame", "concrete-moment-frame", "braced-frame"]
MOST_STOREYS = 20

_Storey = Annotated[int, Field(ge=1, le=MOST_STOREYS, strict=True)]
_Text = Annotated[str, Field(max_length=40)]


class Edit(Inputs):
    """Changes to one `storey`, counted from 1, and to the floor on top of it.

    A steel frame has a `beam`, an `outer_column` and an `inner_column`, such as "IPE400" and
    "HEB300", and a braced frame also a `brace`, such as "2UPN120". A concrete frame has a `beam`
    ("300x500", in mm) with `top_bars` and `bottom_bars` ("4d20"), and a square `column` ("500")
    with `outer_bars` and `inner_bars`.
    """

    storey: _Storey
    height: Annotated[float, Measure(LENGTH, 2, 12)] | None = None
    mass: Annotated[float, Measure(MASS, 100, 1e7)] | None = None
    beam: _Text | None = None
    outer_column: _Text | None = None
    inner_column: _Text | None = None
    brace: _Text | None = None
    top_bars: _Text | None = None
    bottom_bars: _Text | None = None
    column: _Text | None = None
    outer_bars: _Text | None = None
    inner_bars: _Text | None = None


def _edition_4(site: Standard2800Site) -> Standard2800Site:
    if site.edition != 4:
        raise InputError("this study has the factors of edition 4 only. Give 4.", ("edition",))
    return site


def _description_only(building: ExistingBuilding) -> ExistingBuilding:
    """Screening's building also holds the assumptions of that method."""
    return ExistingBuilding(
        **{key: getattr(building, key) for key in ExistingBuilding.model_fields}
    )


class Settings(InputFile):
    """The frame, its code and site, the user's edits, and the shaking.

    An `existing` building, such as one of screening's, takes the place of the frame: nothing is
    sized, and the code gives only its spectrum. docs/frame.md explains each field.
    """

    _format_version: ClassVar[int] = 3

    system: FrameSystem = "steel-moment-frame"
    storeys: _Storey = 5
    bays: Annotated[int, Field(ge=1, le=8, strict=True)] = 3
    storey_height: Annotated[float, Measure(LENGTH, 2.4, 6)] = 3.5
    bay_width: Annotated[float, Measure(LENGTH, 3, 12.2)] = 6.0
    frame_spacing: Annotated[float, Measure(LENGTH, 2, 12.2)] = 6.0
    dead_load: Annotated[float, Measure(FLOOR_LOAD, 1e3, 15e3)] = 5e3
    live_load: Annotated[float, Measure(FLOOR_LOAD, 0, 12e3)] = 2e3
    concrete_strength: Annotated[float, Measure(STRESS, 20e6, 50e6)] = 30e6
    bar_strength: Annotated[float, Measure(STRESS, 220e6, 520e6)] = 420e6
    damping: Annotated[float, Measure(PERCENT, 0.01, 0.1)] = 0.05
    hinges: HingeModel = "lignos"
    cyclic_loss: bool = True

    code: CodeName = "asce7"
    asce7: Asce7Site = Field(default_factory=Asce7Site)
    eurocode8: Eurocode8Site = Field(default_factory=Eurocode8Site)
    standard2800: Annotated[Standard2800Site, AfterValidator(_edition_4)] = Field(
        default_factory=lambda: Standard2800Site(edition=4, soil="III")
    )
    own_spectrum: OwnSite = Field(default_factory=OwnSite)
    behaviour_factor: Annotated[float, Measure(NUMBER, 1, 12)] | None = None
    displacement_factor: Annotated[float, Measure(NUMBER, 1, 12)] | None = None

    edits: tuple[Edit, ...] = ()
    size_for_edits: bool = False

    records: Annotated[str, AfterValidator(require_built_in)] = "far-field"
    scaling: Literal["period", "code"] = "period"
    incremental: bool = True
    record: Annotated[str, AfterValidator(lambda name: load_record(name).name)] = "el-centro"
    intensity: Annotated[float, Measure(NUMBER, 0.05, 20)] = 1.0
    as_recorded: bool = False

    existing: Annotated[ExistingBuilding, AfterValidator(_description_only)] | None = None

    @classmethod
    def _migrate(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        """Format 1 had only FEMA 356's steel hinges, and concrete hinges with no cyclic loss."""
        if version == 1:
            return {"hinges": "fema", "cyclic_loss": False} | values
        return values

    @model_validator(mode="after")
    def _one_edit_for_a_storey(self) -> Self:
        numbers = [edit.storey for edit in self.edits]
        for number in numbers:
            if number > self.storeys:
                raise InputError(
                    f"Storey {number} is edited, but the frame would have only {self.storeys}. "
                    "Undo that storey's edits first, or give more storeys."
                )
            if numbers.count(number) > 1:
                raise InputError(f"storey {number} is there twice. Join the two.", ("edits",))
        return self

    @property
    def site(self) -> AnySite:
        """That of the chosen code."""
        site: AnySite = getattr(self, self.code)
        return site

    def edited(self, storey: int, **changes: Any) -> Self:
        """A copy with these fields of `Edit` changed in one storey. None undoes an edit."""
        edits = {edit.storey: edit for edit in self.edits}
        edits[storey] = edit_of(self, storey).changed(**changes)
        kept = [edit for _, edit in sorted(edits.items()) if edit != Edit(storey=edit.storey)]
        return self.changed(edits=kept)


def edit_of(settings: Settings, storey: int) -> Edit:
    """An empty one if the storey is not edited."""
    return next((edit for edit in settings.edits if edit.storey == storey), Edit(storey=storey))
