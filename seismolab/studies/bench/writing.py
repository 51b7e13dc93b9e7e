"""A test as a table of its properties, and as a workbook that `read_table` reads back."""

from typing import Any

from seismolab.core.tables import Column, Table
from seismolab.core.units import UnitSystem
from seismolab.core.workbooks import write_workbook
from seismolab.studies.bench.reading import columns_of, heading_of, quantity_of
from seismolab.studies.bench.specimens import FrameMember, LabTest


def properties(test: LabTest, units: UnitSystem = "si") -> Table:
    kind = type(test.specimen)
    names = []
    texts = []
    for field, value in test.specimen:
        if value not in (None, "") and field != "members":
            quantity = quantity_of(kind, field)
            names.append(field.replace("_", " "))
            texts.append(
                quantity.show(value, units) if quantity and isinstance(value, float) else str(value)
            )
    return Table(Column("property", "Property", names), Column("value", "Value", texts))


def workbook(test: LabTest) -> bytes:
    """Its specimen is named "example", as is the sheet of its curve."""
    kind = type(test.specimen)
    given = dict(test.specimen)
    given.pop("KL_over_r", None)  # it would overrule the length and ends that the user types
    members = given.pop("members", ())
    table = [
        ["specimen", *(heading_of(kind, field) for field in given)],
        ["example", *given.values()],
    ]
    forces = [None] * test.displacement.size if test.force is None else test.force.tolist()
    curve = [("displacement_m", "force_N"), *zip(test.displacement.tolist(), forces, strict=True)]
    sheets: dict[str, Any] = {"specimens": table, "example": curve}
    if members:
        headings = [heading_of(FrameMember, field) for field in columns_of(FrameMember)]
        sheets["example-members"] = [headings, *(list(dict(row).values()) for row in members)]
    return write_workbook(sheets)
