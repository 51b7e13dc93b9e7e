"""Choosing records: the built-in ones, and an upload box for the user's own."""

from collections.abc import Callable
from typing import Any

import ipywidgets

from seismolab.core.errors import InputError
from seismolab.core.tables import summary_of, verbatim
from seismolab.core.units import TIME
from seismolab.motions.formats import read_uploads
from seismolab.motions.formats.plain import LayoutNeeded
from seismolab.motions.library import catalogue
from seismolab.motions.suites import Suite, built_in_suite, suite_names, suite_title, uploaded_suite
from seismolab.views.kit import page_layout
from seismolab.views.kit.charts import Units
from seismolab.views.kit.controls import Button, Choice, Number
from seismolab.views.kit.files import Upload
from seismolab.views.kit.page import Page

_SETS = {
    "classic": "Classic records",
    "far-field": "Far field",
    "pulse": "Near field, with pulse",
    "no-pulse": "Near field, no pulse",
}
_UNITS = {None: "Choose…", "g": "g", "m/s2": "m/s²", "cm/s2": "cm/s²"}
_LAYOUTS = {
    "columns": "Each column is a component",
    "time-columns": "Columns of time and motion",
    "wrapped": "One history, along the lines",
    "pairs": "Pairs of time and value",
    "rows": "Each line is a history",
    "blocks": "One component after another",
}


def record_options() -> dict[str, str]:
    return {name: f"{_SETS[str(row['set'])]}: {row['title']}" for name, row in catalogue().items()}


def suite_options(*, single_records: bool = True) -> dict[str, str]:
    suites = {name: f"Suites: {suite_title(name)}" for name in suite_names()}
    return suites | record_options() if single_records else suites


class RecordUpload(ipywidgets.Box):
    """Asks for what files do not state, and hands `use` what `read` makes of them."""

    def __init__(
        self,
        use: Callable[[Any], None],
        label: str = "Upload records",
        read: Callable[..., object] = read_uploads,
    ) -> None:
        self._use, self._reader = use, read
        self._files: dict[str, bytes] = {}
        self._given: dict[str, Any] = {}
        self.upload = Upload(label, self._receive, several=True)
        self._layout = Choice("Layout of the file", {}, self._answer("layout"))
        self._asks = {
            "layout": self._layout,
            "dt": Number("Time step of the file", TIME, Units(), self._answer("dt")),
            "units": Choice("Units of the file", _UNITS, self._answer("units")),
        }
        super().__init__([self.upload, *self._asks.values()])
        self.add_class("sl-stack")
        self._ask(())

    def _ask(self, fields: tuple[object, ...]) -> None:
        for key, control in self._asks.items():
            control.reveal(key in fields or key in self._given)
            control.show(self._given.get(key))

    def _answer(self, key: str) -> Callable[[Any], None]:
        def answered(value: Any) -> None:
            self._given[key] = TIME.parse(value) if key == "dt" else value
            try:
                self.upload.error = ""
                self._read()
            except InputError as error:
                self.upload.error = str(error)

        return answered

    def _receive(self, files: dict[str, bytes]) -> None:
        self._files, self._given = files, {}
        self._read()

    def _read(self) -> None:
        try:
            records = self._reader(self._files, **self._given)
        except InputError as error:
            if not isinstance(error, LayoutNeeded):
                self._ask(error.field)
                raise
            self._given.pop("layout", None)
            self._layout.options = {None: "Choose…"} | {k: _LAYOUTS[k] for k in error.choices}
            self._ask(error.field)
            raise InputError(f"{error.problem} Choose its layout below.") from None
        self._ask(())
        self._use(records)


class RecordSource:
    """The suite for a study: the built-in one that a setting names, unless one is uploaded.

    Make it before the page, whose `compute` calls `suite`; then place `controls` on the page.
    """

    def __init__(self) -> None:
        self.uploaded: Suite | None = None

    def suite(self, name: str) -> Suite:
        return self.uploaded or built_in_suite(name)

    def controls(
        self, page: Page[Any, Any], path: str, label: str, *, single_records: bool = True
    ) -> ipywidgets.Widget:
        page.record_sources.append(self)

        def change(suite: Suite | None) -> None:
            before, self.uploaded = self.uploaded, suite
            try:
                page.replace()
            except InputError:
                self.uploaded = before
                raise

        built_in = page.choice(path, label, suite_options(single_records=single_records))
        self.box = RecordUpload(change, "Upload your own", uploaded_suite)
        back, about = Button("Use built-in records", lambda: change(None)), page_layout.Html()

        @page.draws
        def _() -> None:
            own = self.uploaded
            built_in.reveal(own is None)
            back.reveal(own is not None)
            about.say(f"{label}: {verbatim(summary_of(own))}" if own else "", tone="warning")

        return page_layout.stack(built_in, about, back, self.box.add_class("sl-small"))
