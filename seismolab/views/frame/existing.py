"""An existing building on the frame page: its description, and its screening verdict."""

import numpy as np
from ipywidgets import Widget

from seismolab.core.tables import Table
from seismolab.core.units import ACCELERATION, PERCENT
from seismolab.studies.frame import beside_screening, tables
from seismolab.views.frame.drawing import OldFrame
from seismolab.views.frame.explorer import Explorer
from seismolab.views.frame.screening import screening_sentence, verdict_on
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.building_editor import STOREY, member_tables
from seismolab.views.kit.charts import Axis
from seismolab.views.kit.controls import Button
from seismolab.views.kit.editable_table import EditableTable


def editor(page: Explorer) -> Widget:
    names = page.picker("frame edited", "Frame shown", page.frame_names)
    drawing = OldFrame(page.units, 280)
    page.draws(lambda: drawing.at_rest(page.model, names.value))
    name = page.text("existing.name", "Name")
    concrete = page.number("existing.concrete_strength", "Concrete strength f′c")
    storeys = EditableTable(page, "existing.storeys", "storey", STOREY)
    return page_layout.stack(
        page_layout.toolbar(name, concrete, names),
        page_layout.row(
            page_layout.stack(page_layout.heading("Storeys, from the ground up"), storeys), drawing
        ),
        member_tables(page, "existing.", lambda: page.existing),
    )


def _beside_screening(page: Explorer) -> Widget:
    about, reasons = page_layout.Html(), page_layout.Html()
    x = Axis("PGA", ACCELERATION, low=0)
    y = Axis("Probability of collapse", PERCENT, 0, 1.02)
    chart = page.chart("Collapse fragility, by PGA", x, y, 300)
    fitted = chart.line("Lognormal fit", colours.RED, width=3)
    shares = chart.points("Share of the records", colours.INK, size=5)
    severe = chart.rule("x", "Screening's severe level", colours.GREY, "dotted")

    def table() -> Table | None:
        verdict = verdict_on(page.existing)
        return None if isinstance(verdict, str) else beside_screening.table(page.so_far, verdict)

    @page.draws
    def _() -> None:
        found = page.so_far
        verdict = verdict_on(page.existing)
        about.say(
            f"{screening_sentence(page.existing)} That is with the method's default assumptions.",
            "" if page.study.up_to_date else "The model's analyses are not finished yet.",
        )
        if isinstance(verdict, str):
            reasons.value = ""
            severe.set()
        else:
            reasons.value = page_layout.bullets(beside_screening.differences(found, verdict))
            severe.set([verdict.severe_pga])
        pgas = np.sort(found.collapse_pgas[~np.isnan(found.collapse_pgas)])
        shares.set(pgas, np.arange(1, pgas.size + 1) / max(pgas.size, 1))
        if fit := found.pga_fragility:
            along = np.linspace(0.01, 3, 90) * fit.median
            fitted.set(along, fit.chance(along).value)
        else:
            fitted.set()

    collapses = page.findings_table("collapses", tables.collapses)
    return page_layout.stack(
        about,
        page_layout.row(page.table("screening", table), chart),
        page_layout.heading("Why they differ"),
        reasons,
        page_layout.folded("How each record collapses it", page.study.dims(collapses)),
    )


def _invitation(page: Explorer) -> Widget:
    return page_layout.stack(
        page_layout.note(
            "Screening is for an existing concrete building. Open the example and edit it, or "
            "choose “Look closer” on the screening page."
        ),
        Button("Open the school", page.open_school),
    )


def beside_the_verdict(page: Explorer) -> Widget:
    return page.either(_invitation, _beside_screening)
