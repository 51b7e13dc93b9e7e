"""The columns of an inventory."""

from seismolab.core.errors import InputError
from seismolab.core.fields import Columns, Field
from seismolab.core.sheets import Cell
from seismolab.core.units import AREA, FORCE, LENGTH, NUMBER, PERCENT, STRESS, TIME
from seismolab.structures.existing.description import MOST_STOREYS

# Forces and stresses are kept in too many units for one to be assumed.
FIELDS = {
    "name": Field("Building", None, ("name", "building name"), required=True),
    "storey": Field("Storey", NUMBER, ("storey no", "storey number", "level", "floor")),
    "storeys": Field("Storeys", NUMBER, ("number of storeys", "no of storeys", "floors")),
    "height": Field(
        "Storey height", LENGTH, ("height", "floor height", "h"), required=True, assume_si=True
    ),
    "weight": Field("Floor weight", FORCE, ("weight", "storey weight", "w"), required=True),
    "shear_area": Field("Shear area", AREA, ("ΣA",), required=True, assume_si=True),
    "flexural_strength": Field("Flexural strength", FORCE, ("Q_by",), required=True),
    "cracking_factor": Field("Cracking factor", PERCENT, ("α_s", "alpha s")),
    "concrete_strength": Field("Concrete strength", STRESS, ("f'c",), required=True),
    "period": Field("Period", TIME, ("T",), assume_si=True),
    "note": Field("Note", None, ("notes", "remarks", "comment", "comments")),
}
MEANINGS = {
    "name": "A name of its own. An empty cell continues the building above.",
    "storey": "1 for the lowest, in any order.",
    "storeys": "Optional. With no Storey number, the row stands for this many equal storeys.",
    "height": "Floor to floor.",
    "weight": "Of the floor on top of the storey.",
    "shear_area": "ΣA: the section area of the storey's columns and walls.",
    "flexural_strength": "Q_by: the storey's shear when its members yield in bending.",
    "cracking_factor": "Optional. α_s, up to 1: lower for short columns or twist. Empty is 1.",
    "concrete_strength": "f'c. Once for each building.",
    "period": "Optional, once for each building. Empty is 0.08 s a storey.",
    "note": "Optional.",
}


def count_in(columns: Columns, cells: list[Cell], key: str) -> int | None:
    """A storey's number, or a count of storeys."""
    value = columns.value(cells, key)
    if value is not None and value not in range(1, MOST_STOREYS + 1):
        raise InputError(
            f"{FIELDS[key].label}: give a whole number from 1 to {MOST_STOREYS}, not {value:g}."
        )
    return None if value is None else int(value)
