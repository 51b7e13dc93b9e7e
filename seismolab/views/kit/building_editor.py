"""The tables in which a page edits an existing building, and the switches of its retrofits."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ipywidgets import Widget

from seismolab.core.field_paths import path_of
from seismolab.core.tables import verbatim
from seismolab.structures.existing.description import ExistingBuilding
from seismolab.structures.existing.retrofits import UNCHECKED, material_table
from seismolab.views.kit import page_layout
from seismolab.views.kit.controls import Toggle
from seismolab.views.kit.editable_table import EditableTable
from seismolab.views.kit.page import Page

STOREY = {"height": "Height", "weight": "Floor weight"}
_DETAILS = {
    "bar_diameter": "Bar Ø",
    "hoop_diameter": "Hoop Ø",
    "hoop_spacing": "Hoop spacing",
    "hoop_legs": "Legs",
}
_LABELS = {
    "frame": {
        "positions": "Positions",
        "bays": "Bays",
        "tributary_width": "Tributary width",
        "columns": "Columns",
        "beams": "Beams",
        "infills": "Infills",
        "footing": "Footing",
        "clear_heights": "Clear heights",
        "wall_bay": "Bay with wall",
        "walls": "Walls",
        "wall_footing": "Wall's footing",
    },
    "column": {
        "width": "Width b",
        "depth": "Depth D",
        "tension_steel": "Bars on one face A_t",
        "side_steel": "Bars between the faces",
        **_DETAILS,
    },
    "beam": {
        "width": "Width b",
        "effective_depth": "Depth d",
        "top_steel": "Top bars",
        "bottom_steel": "Bottom bars",
        **_DETAILS,
    },
    "infill": {
        "masonry": "Masonry",
        "thickness": "Thickness",
        "height": "Height, if not full",
        "opening_width": "Opening's width",
        "opening_height": "Opening's height",
    },
    "wall": {
        "thickness": "Thickness",
        "end_steel": "Bars at one end",
        "web_steel": "Web bars",
        "edge_columns": "Edge columns",
    },
    "footing": {
        "width": "Width B",
        "length": "Length L",
        "bearing_strength": "Bearing strength f_b",
    },
    "retrofit": {
        "on": "On",
        "kind": "Kind",
        "section": "Section",
        "storeys": "Storeys",
        "frames": "Frames, or all",
        "places": "Columns or bays, or all",
    },
}
_FIRST_ROWS: dict[str, dict[str, Any]] = {
    "wall": {"name": "W1", "thickness": 0.2, "end_steel": 0.002},
    "infill": {"name": "M1", "thickness": 0.2},
    "footing": {"name": "F1", "width": 2.4, "length": 2.4, "bearing_strength": 6e5},
    "retrofit": {"name": "R1", "kind": "straps", "section": "50x5@200", "storeys": [1]},
}
_NOTES = {
    "frame": "Put ; between the entries of a list. Positions are across the plan, from the centre "
    "of mass. Columns, beams, infills, walls and clear heights are listed from the ground up, and "
    "the last entry applies up to the roof. To use several sections in one storey, name each, with "
    "- for none: C1 C2 C2 -.",
    "column": "Screening needs no hoops or bar diameters. A closer look does, and never assumes "
    "them.",
    "retrofit": "The section of a jacket, a wall or new infill is a name from the tables below; "
    "for a jacket, list the whole enlarged column with only its new bars and hoops. For braces it "
    "is a steel section, such as 2UPN100. For straps it is width x thickness @ spacing in mm, such "
    "as 50x5@200.",
}
Described = Callable[[], ExistingBuilding]


def member_tables(page: Page[Any, Any], prefix: str, building: Described) -> Widget:
    """`prefix` is the path of the building in the page's settings, such as "existing."."""

    def table(noun: str) -> Widget:
        labels = {"name": "Name"} | _LABELS[noun]
        rows = EditableTable(page, f"{prefix}{noun}s", noun, labels, _FIRST_ROWS.get(noun))
        about = page_layout.note(_NOTES.get(noun, ""))
        return page_layout.stack(page_layout.heading(f"{noun.capitalize()}s"), about, rows)

    details = page_layout.toolbar(
        page.number(f"{prefix}steel_strength", "Bars' yield stress f_y"),
        page.number(f"{prefix}hoop_strength", "Hoops' yield stress", blank="as the bars"),
        page.number(f"{prefix}cover", "Cover to the hoops"),
        page.toggle(f"{prefix}smooth_bars", "Smooth bars"),
        page.toggle(f"{prefix}joint_hoops", "Hoops in the joints"),
    )
    return page_layout.stack(
        table("retrofit"),
        page.table("retrofits", lambda: material_table(building())),
        page_layout.note(f"The steel counts only the bars and hoops that are given. {UNCHECKED}"),
        table("frame"),
        details,
        *map(table, ("column", "beam", "infill", "wall", "footing")),
    )


def retrofit_switches(page: Page[Any, Any], prefix: str, building: Described) -> Widget:
    """One for each retrofit that the building lists."""
    title = page_layout.heading("Retrofits (unchecked rules)")
    switches = dict[str, Toggle]()
    box = page_layout.stack()

    def switch(index: int, name: str) -> Toggle:
        path = f"{prefix}retrofits.{index}.on"
        key = f"{index} {name}"
        if key not in switches:
            switches[key] = Toggle(verbatim(name), partial(page.edit, path_of(path)))
        page.controls[path] = switches[key]
        switches[key].show(building().retrofits[index].on)
        return switches[key]

    @page.draws
    def _() -> None:
        shown = [switch(index, one.name) for index, one in enumerate(building().retrofits)]
        box.children = [title, *shown] if shown else []

    return box
