"""Three irregular frames, as edits to a regular one."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Literal

from seismolab.core.errors import InputError, require_choice
from seismolab.studies.frame.building import building_of
from seismolab.studies.frame.design import SYSTEMS, model_of, sized_sections
from seismolab.studies.frame.settings import Settings

Example = Literal["soft-storey", "heavy-roof", "weak-columns"]
EXAMPLES: dict[Example, str] = {
    "soft-storey": "A soft storey",
    "heavy-roof": "A heavy roof",
    "weak-columns": "Weak columns",
}


def _first_that_stands(options: Iterable[Settings]) -> Settings:
    """Or else the last, whose error the user will then see."""
    *bolder, mildest = options
    for settings in bolder:
        with suppress(InputError):
            model_of(settings)
            return settings
    return mildest


def example(name: Example, settings: Settings | None = None) -> Settings:
    """The settings with more edits. The members are not sized again for them.

    "soft-storey" makes the first storey 1.7 times as high, and "heavy-roof" makes the roof twice
    as heavy; each by less if the frame could not then stand. "weak-columns" gives every column
    about half its strength.
    """
    require_choice("name", name, EXAMPLES)
    if settings and settings.existing:
        raise InputError("These examples edit a sized frame. Leave the existing building out.")
    given = (settings or Settings()).changed(size_for_edits=False)
    if name == "soft-storey":
        heights = (round(n * given.storey_height, 1) for n in (1.7, 1.5, 1.3, 1.15))
        return _first_that_stands(given.edited(1, height=height) for height in heights)
    if name == "heavy-roof":
        typical = float(building_of(given, edited=False).masses[-1])
        masses = (round(n * typical, -2) for n in (2, 1.75, 1.5, 1.25))
        return _first_that_stands(given.edited(given.storeys, mass=mass) for mass in masses)
    building = building_of(given, edited=True)
    sized = sized_sections(given)
    for storey, columns in enumerate(SYSTEMS[given.system].weak_columns(building, sized), 1):
        given = given.edited(storey, **columns)
    return given
