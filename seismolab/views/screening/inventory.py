"""The view that screens many buildings from a spreadsheet."""

from collections.abc import Hashable

from ipywidgets import Widget

from seismolab.core.tables import Table, summary_of, table_of, verbatim
from seismolab.core.uploads import EVERY_FILE, Answer, Upload
from seismolab.studies.screening import inventory_file
from seismolab.studies.screening.inventory import (
    InventoryScreening,
    problem_table,
    report,
    screening_steps,
    workbook,
)
from seismolab.studies.screening.settings import Assumptions
from seismolab.views.kit import page_layout
from seismolab.views.kit.controls import Button, Choice
from seismolab.views.kit.embed import figures_html
from seismolab.views.kit.files import Download, UploadButton
from seismolab.views.kit.runner import Runner, Work
from seismolab.views.screening.explorer import Explorer
from seismolab.views.screening.inventory_chart import InventoryChart, report_charts
from seismolab.views.screening.inventory_upload import INVENTORY, inventory_of

_MOST_LISTED = 200
_ENCODINGS = {
    "": "Detect",
    "cp1256": "Persian or Arabic",
    "cp1252": "Western European",
    "cp1254": "Turkish",
    "cp1253": "Greek",
    "cp1251": "Cyrillic",
}


class _View:
    def __init__(self, page: Explorer) -> None:
        self.page = page
        template = inventory_file.template(workbook=False)
        self._template = Upload.of({"The template's buildings": template})
        self.encoding = Choice("If names look wrong, the CSV file is", _ENCODINGS, self._recode)
        self.runner = Runner(page, "the inventory", self._key, self._prepare)
        self.opener = Choice("Open one on this page", {}, self._open)
        self.shown: InventoryScreening | None = None

    def _assumptions(self) -> Assumptions:
        return self.page.settings.assumptions.changed(flexural_factor=1, shear_factor=1)

    def _key(self) -> Hashable:
        return self.upload, self._assumptions(), self.page.plan.suite.records

    def _prepare(self) -> Work[InventoryScreening]:
        inventory = inventory_of(self.upload)
        return screening_steps(inventory, self.page.plan.suite, self._assumptions())

    @property
    def upload(self) -> Upload:
        return self.page.document.upload(INVENTORY) or self._template

    def _use(self, *uploads: Upload) -> None:
        self.page.change(self.page.document.with_uploads(INVENTORY, *uploads))

    def _recode(self, encoding: str) -> None:
        answers = (Answer(EVERY_FILE, "encoding", encoding),) if encoding else ()
        self._use(Upload(self.upload.files, answers))

    def _open(self, rank: int | None) -> None:
        if rank is not None:
            self.page.replace(self._result().ranked[rank].building)

    def _result(self) -> InventoryScreening:
        self.runner.require_whole()
        assert self.runner.result is not None
        return self.runner.result

    def _report(self) -> tuple[str, str]:
        charts = figures_html(report_charts(self._result()))
        return "inventory-report.html", report(self._result()).html(charts)

    def _problems(self) -> Table | None:
        result = self.runner.result
        return problem_table(result) if result and result.problems else None

    def _ranking(self) -> Table | None:
        return table_of(self.runner.result) if self.runner.result else None

    def widget(self) -> Widget:
        page = self.page
        about = page_layout.Html()
        chart = InventoryChart(page.units, "Each building's strengths and group", 300)
        remove = Button("Remove my inventory", self._use)

        @page.draws
        def _() -> None:
            is_uploaded = INVENTORY in page.document.uploads
            remove.reveal(is_uploaded)
            self.encoding.reveal(is_uploaded)
            self.encoding.show(self.upload.answers_for().get("encoding", ""))
            result = self.runner.result
            if result and result is not self.shown:
                self.shown = result
                chart.show(result)
                about.say(*map(verbatim, (summary_of(result), *result.notes)))
                listed = enumerate(result.ranked[:_MOST_LISTED])
                names = {i: f"{i + 1}. {one.building.name}" for i, one in listed}
                self.opener.options = {None: "Choose…"} | names
                self.opener.show(None)

        def template(suffix: str) -> tuple[str, bytes]:
            return f"inventory.{suffix}", inventory_file.template(workbook=suffix == "xlsx")

        limit = inventory_file.MAX_INVENTORY_BYTES
        files = page_layout.toolbar(
            UploadButton("Upload an inventory", lambda new: self._use(Upload.of(new)), limit=limit),
            Download("Excel template", lambda: template("xlsx")),
            Download("CSV template", lambda: template("csv")),
            remove,
        )
        outputs = page_layout.toolbar(
            Download("Printable report", self._report),
            Download("Ranking for Excel", lambda: ("ranking.xlsx", workbook(self._result()))),
        )
        results = page_layout.stack(
            page_layout.row(chart, page_layout.stack(about, self.opener, self.encoding, outputs)),
            page.table("problems", self._problems),
            page.table("ranking", self._ranking),
        )
        intro = page_layout.note(
            "Fill in the template, a row for each storey, and upload it. The records and "
            "assumptions on the left apply; the period and the what-if factors do not."
        )
        return page_layout.stack(intro, files, self.runner, self.runner.dims(results))


def many_buildings(page: Explorer) -> Widget:
    return _View(page).widget()
