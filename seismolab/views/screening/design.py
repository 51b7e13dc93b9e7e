"""The Design tab, in which a building's storeys, sections and frames are edited."""

import numpy as np
from ipywidgets import Widget

from seismolab.core.tables import Table
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.building_editor import STOREY, member_tables
from seismolab.views.kit.editable_table import EditableTable
from seismolab.views.screening.elevation import Elevation
from seismolab.views.screening.explorer import Explorer

_STRENGTHS = {
    "shear_area": "Area of columns and walls ΣA",
    "cracking_factor": "Cracking factor α_s, 1 if empty",
    "flexural_strength": "Shear at flexural yield Q_by",
}


def _plan(page: Explorer) -> Widget:
    plan = page.drawing("Plan, shaken left and right", 220)
    beams = plan.segments(colour=colours.PALE, width=2)
    walls = plan.segments("Wall", colours.GREY, 8)
    columns = plan.points("Column", colours.INK, "square", 8)
    short = plan.points("Short column", colours.RED, "square", 8)
    centre = plan.points("Centre of mass", colours.BLUE, "star", 15)

    @page.draws
    def _() -> None:
        lines: list[tuple[float, ...]] = []
        solid: list[tuple[float, ...]] = []
        tall: list[tuple[float, ...]] = []
        held: list[tuple[float, ...]] = []
        for layout in (mechanism.layout for mechanism in page.found.strengths.mechanisms):
            plane = layout.plane
            half = layout.plane.lines[-1] / 2
            for y in plane.frame.positions:
                lines.append((-half, y, half, y))
                for bay, _ in layout.walls:
                    solid.append((plane.lines[bay] - half, y, plane.lines[bay + 1] - half, y))
                for column in layout.columns.values():
                    is_short = (column.clear_height < plane.heights).any()
                    (held if is_short else tall).append((column.x - half, y))
        for series, rows in (beams, lines), (walls, solid), (columns, tall), (short, held):
            series.set(*zip(*rows, strict=True))
        centre.set([0], [0])
        x, y = np.array([(0, 0), *(line[2:] for line in lines)]).T
        plan.fit(-x.max() - 1, x.max() + 1, y.min() - 1, y.max() + 1)

    return plan


def editor(page: Explorer) -> Widget:
    def member_table() -> Table | None:
        return page.found.strengths.member_table() if page.settings.frames else None

    concrete = page.number("concrete_strength", "Concrete strength f′c")
    storeys = EditableTable(
        page, "storeys", "storey", lambda: STOREY | ({} if page.settings.frames else _STRENGTHS)
    )
    by_storey = page_layout.note(
        "This building is given by its storey strengths. To start from columns, beams, walls and "
        "footings, choose one of the other buildings and edit that."
    )
    by_member = page_layout.stack(
        member_tables(page, "", lambda: page.settings),
        page_layout.heading("Every member, before the what-if factors"),
        page.table("members", member_table),
    )
    plan = _plan(page)
    elevation = Elevation(page.units)

    @page.draws
    def _() -> None:
        elevation.show(page.found, page.frame.value)
        has_members = bool(page.settings.frames)
        for widget, shown in (
            (by_member, has_members),
            (plan, has_members),
            (by_storey, not has_members),
        ):
            widget.layout.display = None if shown else "none"

    return page_layout.stack(
        page_layout.toolbar(page.text("name", "Name"), concrete),
        page_layout.row(
            page_layout.stack(
                page_layout.heading("Storeys, from the ground up"), storeys, by_storey, plan
            ),
            elevation,
        ),
        by_member,
    )
