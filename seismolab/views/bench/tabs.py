"""The views below the loops."""

from typing import Any

from ipywidgets import Widget

from seismolab.core.errors import InputError
from seismolab.core.tables import Heading, Table, from_rows, table_of, verbatim
from seismolab.core.units import FORCE
from seismolab.studies.bench import compare, results, writing
from seismolab.views.bench.charts import HistoryChart
from seismolab.views.kit import page_layout
from seismolab.views.kit.files import Download

_STEEL = (
    "The hinge by section follows Lignos's regressions, and is the default of the steel moment "
    "frames. Two of its constants were fitted to the five steel tests here. No hinge here rounds "
    "the corners of its loops, fractures, or follows a changing axial load."
)
LIMITS = {
    "brace": "No model here has local buckling, fracture or twisting, or steel that hardens with "
    "each cycle. The bracing study uses the bowed strut.",
    "column": "The calibrated hinge follows from the column's properties. Its strength does not "
    "follow a changing axial load, and it has no lap splice. In an existing building it can fail "
    "in shear; in the Cd study it cannot.",
    "infill": "The drift at the struts' peak was fitted to the 24 infilled frames here. The five "
    "bare frames are all stronger than the model. A strut puts no shear on a column's end, and "
    "the panel cannot fall out of its plane.",
    "frame": "One constant and the ground storey's clear height were chosen with one frame, tested "
    "in Pavia, so that test is not blind. The strengths of columns and joints do not follow a "
    "changing axial load.",
    "connection": _STEEL,
    "member": _STEEL,
    "wall": "A wall yields in flexure or in shear, and the two do not interact. Neither law slides "
    "or loses strength by repeated cycles. The tunnel-form study uses both. Its long walls "
    "have a hinge that also cracks, which no test here checks.",
}


def scores(page: Any) -> Widget:
    def models() -> dict[str, str]:
        return results.RIGS[page.result.test.specimen.kind].MODELS

    def comparison(model: str) -> results.Comparison | None:
        test = page.result.test
        if model == "fibres":
            return page.fibre_comparison
        try:
            return compare(test, page.settings.options(test).changed(model=model))
        except InputError:
            return None

    def table() -> Table:
        measured = page.result.scores is not None
        headings: list[Heading] = [("model", "Model"), ("force", "Largest force", FORCE)]
        headings += results.SCORE_HEADINGS * measured
        rows = []
        for model, label in models().items():
            found = comparison(model)
            cells = [found.largest_force, *(found.scores or ())] if found else [None] * 4
            remark = " (runs when chosen)" if not found and model == "fibres" else ""
            rows.append([label + remark, *cells])
        return from_rows(headings, rows)

    def chosen() -> int:
        return list(models()).index(page.settings.options(page.result.test).model)

    about = page_layout.Html()

    @page.draws
    def _() -> None:
        test = page.result.test
        meanings = results.MEANINGS * (page.result.scores is not None)
        about.say(meanings, LIMITS[test.specimen.kind], tone="note")

    return page_layout.stack(page.table("scores", table, chosen), about)


def history(page: Any) -> Widget:
    chart = HistoryChart(page.units)
    page.draws(lambda: chart.show(page.result.test, page.comparison))

    def file() -> tuple[str, str]:
        if page.comparison is None:
            raise InputError("This model has no result. Choose another, or wait for it.")
        return "bench-curve.csv", table_of(page.comparison).csv(page.units.system)

    return page_layout.stack(chart, Download("Download CSV", file).add_class("sl-small"))


def specimen(page: Any) -> Widget:
    about = page_layout.Html()

    @page.draws
    def _() -> None:
        remarks = page.result.test.remarks.items()
        about.say(
            *(f"{key.replace('_', ' ').capitalize()}: {verbatim(text)}" for key, text in remarks)
        )

    table = page.table("specimen", lambda: writing.properties(page.result.test, page.units.system))
    return page_layout.row(table, about)


def your_test(page: Any) -> Widget:
    return page_layout.stack(
        page_layout.note(
            "Download the specimen in view as a workbook, and put your own values in it. Its first "
            "sheet has a row for each specimen. Each specimen also has a sheet of its own name, "
            "with the displacements and forces. With no forces, the model predicts them.",
            "Then press Upload a test. You can also upload CSV files: choose the table and each "
            "SPECIMEN.csv together. The manual's page on the test bench lists the columns for "
            "braces, concrete columns, steel members, steel connections, walls and frames.",
        ),
        Download("Download a workbook", lambda: ("test.xlsx", writing.workbook(page.result.test))),
    )
