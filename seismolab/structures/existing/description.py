"""An existing concrete building, as its drawings or a survey give it, in one direction.

docs/existing.md explains each field.
"""

import re
from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from seismolab.core.errors import FieldPath, InputError, suggestion
from seismolab.core.inputs import Inputs, Measure
from seismolab.core.text import plain_digits
from seismolab.core.units import (
    AREA,
    FORCE,
    LENGTH,
    NUMBER,
    PERCENT,
    SMALL_AREA,
    SMALL_LENGTH,
    SOIL_STRESS,
    STRESS,
    TIME,
)
from seismolab.structures.steel_sections import steel_section

MOST_STOREYS = 12
NOTHING = "-"
"""In place of a section's name: there is no column, wall or infill here."""

Name = Annotated[str, Field(pattern=r"^[^\s,;]+$", max_length=30)]
Names = Annotated[tuple[str, ...], Field(min_length=1, max_length=MOST_STOREYS)]
Numbers = Annotated[tuple[Annotated[int, Field(ge=1)], ...], Field(min_length=1, max_length=21)]
Size = Annotated[float, Measure(SMALL_LENGTH, 0.1, 3)]
Steel = Annotated[float, Measure(SMALL_AREA, 5e-5, 0.05)]
Span = Annotated[float, Measure(LENGTH, 0.5, 30)]
YieldStress = Annotated[float, Measure(STRESS, 1e8, 8e8)]
RetrofitKind = Literal["jacket", "straps", "braces", "wall", "add-infill", "remove-infill"]


class Storey(Inputs):
    """`weight` is that of the floor on top. The last three are ΣA, Q_by and α_s."""

    height: Annotated[float, Measure(LENGTH, 1.5, 12)]
    weight: Annotated[float, Measure(FORCE, 1e4, 1e9)]
    shear_area: Annotated[float, Measure(AREA, 0.01, 1000)] | None = None
    flexural_strength: Annotated[float, Measure(FORCE, 1e3, 1e10)] | None = None
    cracking_factor: Annotated[float, Measure(NUMBER, 0.01, 1)] | None = None


class Reinforced(Inputs):
    """The details that screening does without. `hoop_legs` lie along the shaking."""

    name: Name
    bar_diameter: Annotated[float, Measure(SMALL_LENGTH, 0.006, 0.057)] | None = None
    hoop_diameter: Annotated[float, Measure(SMALL_LENGTH, 0.004, 0.025)] | None = None
    hoop_spacing: Annotated[float, Measure(SMALL_LENGTH, 0.03, 1)] | None = None
    hoop_legs: Annotated[int, Field(ge=2, le=12)] = 2


class ColumnSection(Reinforced):
    """`depth` lies along the shaking. `tension_steel` is the bars on one face, and `side_steel`
    all the bars between the two faces."""

    width: Size
    depth: Size
    tension_steel: Steel
    side_steel: Steel | None = None


class BeamSection(Reinforced):
    effective_depth: Size
    top_steel: Steel
    bottom_steel: Steel
    width: Size | None = None


class WallSection(Inputs):
    """`end_steel` is all the vertical bars at one end, in the edge column if there is one.
    `web_steel` is the ratio of the web's bars, each way."""

    name: Name
    thickness: Annotated[float, Measure(SMALL_LENGTH, 0.05, 1.5)]
    end_steel: Steel
    edge_columns: bool = True
    web_steel: Annotated[float, Measure(PERCENT, 0.0002, 0.03)] | None = None


class InfillPanel(Inputs):
    """Masonry in a bay. With a `height` it stops below the beam, and makes short columns."""

    name: Name
    masonry: Literal["weak", "medium", "strong"] = "medium"
    thickness: Annotated[float, Measure(SMALL_LENGTH, 0.05, 0.6)]
    height: Annotated[float, Measure(LENGTH, 0.3, 12)] | None = None
    opening_width: Annotated[float, Measure(LENGTH, 0.1, 30)] | None = None
    opening_height: Annotated[float, Measure(LENGTH, 0.1, 12)] | None = None


class Footing(Inputs):
    """`bearing_strength` is f_b: two or three times the allowable pressure."""

    name: Name
    width: Span
    length: Span
    bearing_strength: Annotated[float, Measure(SOIL_STRESS, 2e4, 2e7)]


class Frame(Inputs):
    """A plane frame along the shaking, repeated at each of its `positions` across the plan.

    Positions are measured from the centre of mass. The lists `columns`, `beams`, `walls`, `infills`
    and `clear_heights` run from the lowest storey up, and their last entry holds to the roof. An
    entry is one section's name, or a name for each column or bay, with spaces; "-" is none. With a
    `wall_bay`, the entries of `walls` are for that bay alone.
    """

    name: Annotated[str, Field(max_length=60)]
    positions: Annotated[
        tuple[Annotated[float, Measure(LENGTH, -200, 200)], ...], Field(min_length=1, max_length=50)
    ]
    bays: Annotated[tuple[Span, ...], Field(min_length=1, max_length=20)]
    tributary_width: Span
    columns: Names
    beams: Names
    footing: str | None = None
    clear_heights: tuple[Annotated[float, Measure(LENGTH, 0.3, 12)], ...] | None = None
    wall_bay: Annotated[int, Field(ge=1)] | None = None
    walls: Names | None = None
    wall_footing: str | None = None
    infills: Names | None = None

    @model_validator(mode="after")
    def _wall_has_a_place(self) -> Self:
        one_name = [entry for entry in self.walls or () if len(entry.split()) < len(self.bays)]
        if self.wall_bay is None and set(one_name) - {NOTHING}:
            raise InputError(
                "missing. Give the number of the bay with the wall, or write the walls with a name "
                "for each bay, as in W1 - W1.",
                ("wall_bay",),
            )
        if self.wall_bay is not None and self.wall_bay > len(self.bays):
            raise InputError(f"give a bay from 1 to {len(self.bays)}.", ("wall_bay",))
        if self.wall_bay is not None and not self.walls:
            raise InputError("missing. Name the wall's section.", ("walls",))
        return self


class Retrofit(Inputs):
    """One measure, in these `storeys`, counted from 1. It has no effect unless it is `on`.

    `section` names one of the building's columns (the whole jacketed section), walls or infills.
    For braces it is a steel section, such as "2UPN100", and for straps their width, thickness and
    spacing in mm, such as "50x5@200". `places` count columns or bays from the left. Without
    `frames` or `places`, it applies to all.
    """

    name: Annotated[str, Field(max_length=60)]
    on: bool = True
    kind: RetrofitKind
    storeys: Numbers
    section: Annotated[str, Field(max_length=30)] | None = None
    frames: Annotated[tuple[str, ...], Field(min_length=1, max_length=50)] | None = None
    places: Numbers | None = None


def strap_sizes(text: str) -> tuple[float, float, float]:
    """The width, thickness and spacing (m) of straps written as "50x5@200"."""
    number = r"\s*(\d{1,4}(?:\.\d+)?)\s*"
    match = re.fullmatch(f"{number}[x×*]{number}@{number}(?:mm)?", plain_digits(text).lower())
    if not match:
        raise InputError(f"{text!r} is not width x thickness @ spacing in mm, such as 50x5@200.")
    width, thickness, spacing = (float(size) / 1000 for size in match.groups())
    if not (0.001 <= thickness <= 0.025 and thickness <= width <= spacing):
        raise InputError(f"{text}: give a thickness of 1 to 25 mm, and a width up to the spacing.")
    return width, thickness, spacing


class ExistingBuilding(Inputs):
    """Give each value with its unit, as in "20 MPa", or as a number in N, m, s and Pa. Storeys run
    from the ground up. Without a `hoop_strength`, the hoops are of the bars' steel. `cover` is
    the concrete outside the hoops."""

    name: Annotated[str, Field(max_length=200)] = "Building"
    note: Annotated[str, Field(max_length=2000)] = ""
    concrete_strength: Annotated[float, Measure(STRESS, 5e6, 1e8)]
    steel_strength: YieldStress | None = None
    hoop_strength: YieldStress | None = None
    cover: Annotated[float, Measure(SMALL_LENGTH, 0.005, 0.1)] = 0.025
    smooth_bars: bool = False
    joint_hoops: bool = False
    period: Annotated[float, Measure(TIME, 0.05, 3)] | None = None
    storeys: Annotated[tuple[Storey, ...], Field(min_length=1, max_length=MOST_STOREYS)]
    columns: tuple[ColumnSection, ...] = ()
    beams: tuple[BeamSection, ...] = ()
    walls: tuple[WallSection, ...] = ()
    infills: tuple[InfillPanel, ...] = ()
    footings: tuple[Footing, ...] = ()
    frames: Annotated[tuple[Frame, ...], Field(max_length=50)] = ()
    retrofits: Annotated[tuple[Retrofit, ...], Field(max_length=30)] = ()

    def with_retrofits(self, *names: str) -> Self:
        """A copy in which the retrofits of these names are on, and all others are off."""
        for name in names:
            _require_known(name, self._names("retrofits"), "retrofits", ("retrofits",))
        return self.changed(retrofits=[one.changed(on=one.name in names) for one in self.retrofits])

    def _names(self, group: str) -> list[str]:
        return [row.name for row in getattr(self, group)]

    @model_validator(mode="after")
    def _strengths_or_members(self) -> Self:
        for index, storey in enumerate(self.storeys):
            for key in ("shear_area", "flexural_strength", "cracking_factor"):
                given = getattr(storey, key) is not None
                where = ("storeys", index, key)
                if given and self.frames:
                    raise InputError("leave this out: it is computed from the frames.", where)
                if not given and not self.frames and key != "cracking_factor":
                    raise InputError("missing. Give it, or describe the frames.", where)
        if self.frames and self.steel_strength is None:
            raise InputError("missing. The members need the bars' f_y.", ("steel_strength",))
        if self.retrofits and not self.frames:
            raise InputError("a retrofit needs members. Describe the frames.", ("retrofits",))
        for group in ("columns", "beams", "walls", "infills", "footings", "retrofits"):
            names = self._names(group)
            for index, name in enumerate(names):
                if name in names[:index]:
                    raise InputError(f"{name!r} is used twice. Rename one.", (group, index, "name"))
        for index, frame in enumerate(self.frames):
            self._check_frame(frame, ("frames", index))
        for index, retrofit in enumerate(self.retrofits):
            self._check_retrofit(retrofit, ("retrofits", index))
        return self

    def _check_frame(self, frame: Frame, where: FieldPath) -> None:
        bays = len(frame.bays)
        for key, group, count in (
            ("columns", "columns", bays + 1),
            ("beams", "beams", bays),
            ("walls", "walls", 1 if frame.wall_bay else bays),
            ("infills", "infills", bays),
            ("footing", "footings", 1),
            ("wall_footing", "footings", 1),
        ):
            given = getattr(frame, key)
            entries = (given,) if isinstance(given, str) else given or ()
            known = self._names(group)
            if key in ("columns", "walls", "infills"):
                known.append(NOTHING)
            for entry in entries:
                _check_names(entry, known, count, group, (*where, key))
        for key in ("columns", "beams", "walls", "infills", "clear_heights"):
            if (count := len(getattr(frame, key) or ())) > len(self.storeys):
                message = f"{count} entries for {len(self.storeys)} storeys. Remove the last."
                raise InputError(message, (*where, key))

    def _check_retrofit(self, retrofit: Retrofit, where: FieldPath) -> None:
        if max(retrofit.storeys) > len(self.storeys):
            raise InputError(f"give storeys from 1 to {len(self.storeys)}.", (*where, "storeys"))
        for name in retrofit.frames or ():
            _require_known(name, self._names("frames"), "frames", (*where, "frames"))
        if retrofit.kind == "remove-infill":
            return
        section = retrofit.section
        at = (*where, "section")
        if section is None:
            raise InputError("missing. Give the section that this retrofit adds.", at)
        if group := {"jacket": "columns", "wall": "walls", "add-infill": "infills"}.get(
            retrofit.kind
        ):
            _require_known(section, self._names(group), group, at)
            return
        read = strap_sizes if retrofit.kind == "straps" else steel_section
        try:
            read(section)
        except InputError as error:
            raise InputError(str(error), at) from None


def _require_known(name: str, known: Sequence[str], group: str, at: FieldPath) -> None:
    if name not in known:
        mend = suggestion(name, known) or "Add it there."
        raise InputError(f"{name!r} is not among the {group}. {mend}", at)


def _check_names(entry: str, known: Sequence[str], count: int, group: str, at: FieldPath) -> None:
    names = entry.split()
    if len(names) not in (1, count):
        each = f", or {count} with spaces between" if count > 1 else ""
        raise InputError(f"{entry!r} holds {len(names)} names. Give one{each}.", at)
    for name in names:
        _require_known(name, known, group, at)
