"""A page: its document, the result computed from that, and the parts that show it.

    a control or an upload    -> change -> commit    an edit brings its own consequences
    a file, a link, Undo      ----------> commit     taken whole

`commit` is the only writer. Drawing reads the document, and never changes it.
"""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, Generic, TypeVar

import ipywidgets
from ipywidgets import Widget

from seismolab.core.document import Document
from seismolab.core.errors import FieldPath, InputError
from seismolab.core.field_paths import edited, field_at, path_of, value_at
from seismolab.core.inputs import MAX_SAVED_BYTES, InputFile, field_name, naming
from seismolab.core.tables import Table
from seismolab.core.units import NUMBER, Quantity
from seismolab.core.uploads import Upload
from seismolab.views.kit import page_layout
from seismolab.views.kit.address import Address
from seismolab.views.kit.charts import Axis, Chart, Drawing, Units
from seismolab.views.kit.controls import Button, Choice, Control, Number, Text, Toggle
from seismolab.views.kit.files import Download, UploadButton
from seismolab.views.kit.history import History
from seismolab.views.kit.plot import HoldsPlots, one_redraw
from seismolab.views.kit.selections import Options, Picker
from seismolab.views.kit.tabs import Tabs, View, Views

S = TypeVar("S", bound=InputFile)
R = TypeVar("R")
C = TypeVar("C", bound=Control)
Draw = Callable[[], None]
Readers = Mapping[str, Callable[[Upload], object]]
"""What reads the uploads of each slot. It remembers what it has read."""

_UNITS: dict[Any, str] = {"si": "kN, mm, MPa", "paper": "tonf, cm, kgf/cm²"}
_US_UNITS = {"us": "kip, ft, in, ksi"}


def _clear_errors(widget: Widget) -> None:
    if hasattr(widget, "clear_error"):
        widget.clear_error()
        return
    for child in getattr(widget, "children", ()):
        _clear_errors(child)


class Page(HoldsPlots, ipywidgets.VBox, Generic[S, R]):
    """`compute(document)` is the cheap part, which follows the controls. If it raises
    `InputError`, the page keeps its last document and result, and the control shows why."""

    def __init__(
        self,
        name: str,
        settings: S,
        compute: Callable[[Document[S]], R],
        readers: Readers | None = None,
    ) -> None:
        super().__init__()
        self.add_class("sl-page")
        self.name = name
        self._compute = compute
        self._readers = readers or {}
        self._document = Document(name, settings)
        self.result = compute(self._document)
        self.history: History[Document[S]] = History()
        self.units = Units()
        self._systems = _UNITS
        self.banner = page_layout.Banner()
        self.controls: dict[str, Control] = {}
        self.refused: dict[FieldPath, Any] = {}
        self._listeners: list[Callable[[], None]] = []
        self._draws: dict[Widget | None, list[Draw]] = {None: []}
        self.building: Widget | None = None
        """The box of the view that is being built."""
        self.tabs: Tabs | None = None
        self._first_view = ""
        self.address = Address(self)

    def lay_out(self, *children: Widget) -> None:
        self.children = self.address, *children
        self.redraw()

    # Drawing

    def draws(self, draw: Draw) -> Draw:
        """Call `draw` after each change, but only while the view that it belongs to is open."""
        self._draws[self.building].append(draw)
        return draw

    def redraw(self) -> None:
        with one_redraw():
            if self.tabs:
                view = self.document.shown.get("view", "")
                self.tabs.show(view if view in self.tabs.views else self._first_view)
            self._draw(None)
            self._draw_opened()

    def _draw(self, box: Widget | None) -> None:
        with one_redraw():
            try:
                for draw in self._draws[box]:
                    draw()
            except Exception as error:
                # A widget's callback has nowhere else to be seen on a dashboard.
                self.banner.state("This page could not be drawn.", str(error), "fault")
                raise

    def add_tabs(self, tabs: Mapping[str, View | Views], opening: str | None = None) -> Tabs:
        """Each view is given the page when it is first opened. The page opens on the view
        `opening`, or else on the first."""
        self.tabs = Tabs(tabs, self._open_view)
        self._first_view = opening or self.tabs.views[0]
        return self.tabs

    def _draw_opened(self) -> None:
        if self.tabs and self.children:
            self._draw(self._built(self.tabs))

    def _built(self, tabs: Tabs) -> Widget:
        """The box of the open view, with that view in it."""
        box = tabs.opened
        with one_redraw():
            if view := tabs.unbuilt.pop(box, None):
                self.building = box
                self._draws[box] = []
                box.children = [view(self)]
                self.building = None
        return box

    def when(self, wanted: Callable[[], bool], part: View) -> Widget:
        """A part that is built, drawn and shown only while it is `wanted`, such as the controls of
        an optional group of settings."""
        box = page_layout.stack()

        @self.draws
        def _() -> None:
            box.layout.display = None if wanted() else "none"
            if not wanted():
                return
            if box not in self._draws:
                outer = self.building
                self.building = box
                self._draws[box] = []
                box.children = [part(self)]
                self.building = outer
            self._draw(box)

        return box

    def shows(self, box: Widget | None) -> bool:
        """Whether the view in this box is open. None stands for the parts outside the tabs."""
        return box is None or (self.tabs is not None and box is self.tabs.opened)

    def chart(self, title: str, x: Axis, y: Axis, height: int = 280) -> Chart:
        return Chart(self.units, title, x, y, height)

    def drawing(self, title: str, height: int = 300) -> Drawing:
        return Drawing(self.units, title, height)

    def amount(self, value: float, quantity: Quantity, figures: int = 3) -> str:
        """An SI value as text in the page's units."""
        return quantity.show(value, self.units.system, figures)

    def table(
        self, name: str, make: Callable[[], Table | None], mark: Callable[[], int] | None = None
    ) -> Widget:
        """A table that follows the page and downloads as `name`.csv. Row `mark()` stands out."""

        def file() -> tuple[str, str]:
            table = make()
            return f"{self.name}-{name}.csv", table.csv(self.units.system) if table else ""

        text = page_layout.Html().add_class("sl-scroll")
        whole = page_layout.stack(text, Download("Download CSV", file).add_class("sl-small"))

        @self.draws
        def _() -> None:
            table = make()
            whole.layout.display = None if table else "none"
            text.value = (
                table.html(self.units.system, mark=mark and mark(), most=1000) if table else ""
            )

        return whole

    # Changing the document

    @property
    def document(self) -> Document[S]:
        """All that the page holds: settings, uploads and selections."""
        return self._document

    @property
    def settings(self) -> S:
        """Set it to show another case. Uploads stay, and Undo goes back."""
        return self._document.settings

    @settings.setter
    def settings(self, settings: S) -> None:
        self.replace(settings)

    def commit(self, document: Document[S], step: Hashable = None) -> None:
        """Takes a document whole; after an `InputError`, nothing has changed. Successive commits
        with the same `step` undo as one."""
        with one_redraw():
            result = self._result_of(document)
            if document != self._document:
                self.history.record(self._document, step)
            self._take(document, result)

    def start_from(self, document: Document[S]) -> None:
        """As `commit`, but leaves nothing to undo."""
        with one_redraw():
            result = self._result_of(document)
            self.history = History()
            self._take(document, result)

    def _result_of(self, document: Document[S]) -> R:
        kind = type(self.settings)
        if not isinstance(document.settings, kind):
            raise InputError(f"settings: this page takes a {kind.__module__}.{kind.__name__}.")
        for slot, uploads in document.uploads.items():
            if slot not in self._readers:
                raise InputError(f"This page takes no upload “{slot}”.")
            for upload in uploads:
                self._readers[slot](upload)
        return self._compute(document)

    def _take(self, document: Document[S], result: R) -> None:
        is_another_case = document.case != self._document.case
        self._document = document
        self.result = result
        system: Any = document.shown.get("units")
        self.units.system = system if system in self._systems else "si"
        self.refused.clear()
        _clear_errors(self)
        if is_another_case:
            for listener in self._listeners:
                listener()
        self.redraw()

    def on_change(self, listener: Callable[[], None]) -> None:
        """Call it after each change of the settings or the uploads, before the page is drawn."""
        self._listeners.append(listener)

    def _open_view(self, title: str) -> None:
        """This changes no result, and is no step for Undo."""
        with one_redraw():
            self._take(self._document.showing("view", title), self.result)

    def undo(self) -> None:
        if self.history.past:
            self._return_to(self.history.undo(self._document))

    def redo(self) -> None:
        if self.history.future:
            self._return_to(self.history.redo(self._document))

    def _return_to(self, document: Document[S]) -> None:
        document = document.showing("view", self._document.shown.get("view"))
        with one_redraw():
            self._take(document, self._compute(document))

    def consequences(self, edited: Document[S]) -> Document[S]:
        """A page may add what follows from an edit of its present document."""
        return edited

    def change(self, edited: Document[S], step: Hashable = None) -> None:
        """Takes an edit of the present document, with its consequences."""
        self.commit(self.consequences(edited), step)

    def replace(self, settings: S, step: Hashable = None) -> None:
        """Takes new settings whole."""
        self.commit(self._document.with_settings(settings), step)

    def select(self, name: str, value: str | None, step: Hashable = None) -> None:
        """Changes one selection, such as the record in view."""
        self.commit(self._document.showing(name, value), step)

    def edit(self, path: FieldPath, value: Any) -> None:
        """Changes one field. Edits that were just refused are tried again with it, since two
        fields may have to change together."""
        self.refused.pop(path, None)
        attempts = [{path: value}]
        if self.refused:
            attempts.insert(0, self.refused | {path: value})
        refusals = []
        for edits in attempts:
            try:
                self.change(self._document.with_settings(edited(self.settings, edits)), path)
            except InputError as error:
                refusals.append(error)
            else:
                return
        # Cells of one row are meant together, unless one that waits is itself at fault.
        in_one_row = all(other[:-1] == path[:-1] for other in self.refused) and len(path) > 2
        refusal = refusals[0 if in_one_row and refusals[0].field not in self.refused else -1]
        self.refused[path] = value
        own = f"{field_name(refusal.field)}: " if refusal.field[: len(path)] == path else ""
        raise InputError(str(refusal).removeprefix(own), refusal.field)

    # Controls

    def _bind(self, dotted: str, make: Callable[[Callable[[Any], None]], C]) -> C:
        path = path_of(dotted)
        control = self.controls[dotted] = make(lambda value: self.edit(path, value))
        # Once its message goes, a refused entry has been typed over and must not be tried again.
        control.observe(lambda error: error["new"] or self.refused.pop(path, None), "error")
        return control

    def _follow(self, dotted: str, control: C) -> C:
        self.draws(lambda: control.show(value_at(self.settings, path_of(dotted))))
        return control

    def number(
        self,
        path: str,
        label: str,
        span: tuple[float, float, float] | None = None,
        *,
        hint: str = "",
        blank: str = "",
        instead: Callable[[], float] | None = None,
    ) -> Number:
        """For a `Measure` or whole-number field such as "site.importance". `span` is a slider's
        (low, high, step) in SI. If the field may be None, an empty box shows the word `blank`, or
        the value that `instead` gives."""
        field = field_at(self.settings, path_of(path))
        quantity = field.measure.quantity if field.measure else NUMBER
        whole = field.holds(int)
        options: dict[str, Any] = {"span": span, "whole": whole, "hint": hint}
        control = self._bind(
            path, lambda edit: Number(label, quantity, self.units, edit, **options)
        )

        @self.draws
        def _() -> None:
            used = instead() if instead else None
            if field.optional:
                size = quantity.size(self.units.system)
                control.blank = (blank or "none") if used is None else f"{used / size:.3g}"
            control.show(value_at(self.settings, path_of(path)), used)

        return control

    def choice(self, path: str, label: str, options: Mapping[Any, str], hint: str = "") -> Choice:
        return self._follow(path, self._bind(path, lambda edit: Choice(label, options, edit, hint)))

    def toggle(self, path: str, label: str, hint: str = "") -> Toggle:
        return self._follow(path, self._bind(path, lambda edit: Toggle(label, edit, hint)))

    def text(self, path: str, label: str) -> Text:
        return self._follow(path, self._bind(path, lambda edit: Text(label, edit)))

    def picker(self, name: str, label: str, options: Options, default: Any = None) -> Picker:
        """A choice of what to look at, which is no setting. Saved files know it by `name`."""
        return Picker(self, name, label, options, default)

    def undo_bar(self) -> Widget:
        undo = Button("Undo", self.undo)
        redo = Button("Redo", self.redo)

        @self.draws
        def _() -> None:
            undo.show(bool(self.history.past))
            redo.show(bool(self.history.future))

        return page_layout.toolbar(undo, redo).add_class("sl-small")

    def settings_bar(self, *, us_units: bool = False) -> Widget:
        """Units, and saving and loading the document. Offer `us_units` only if every quantity on
        the page has one."""

        def load(files: dict[str, bytes]) -> None:
            for name, data in files.items():
                document = Document.from_bytes(self.name, type(self.settings), data, name)
                with naming(name):
                    self.commit(document if document.shown else self._as_now_shown(document))

        self._systems = _UNITS | _US_UNITS if us_units else _UNITS
        units = self.controls["units"] = self.picker("units", "Units", self._systems)
        save = Download("Save settings", lambda: (f"{self.name}.toml", self.document.to_toml()))
        opener = UploadButton("Load settings", load, limit=MAX_SAVED_BYTES)
        about = page_layout.Html()

        @self.draws
        def _() -> None:
            held = "The saved file holds your uploads too. A link to this page does not."
            about.say(held if self.document.uploads else "", tone="note")

        files = page_layout.toolbar(save.add_class("sl-save"), opener)
        return page_layout.stack(units, files, about)

    def _as_now_shown(self, loaded: Document[S]) -> Document[S]:
        """A file with no selections, such as one of settings alone, leaves the view and units."""
        for name in ("view", "units"):
            loaded = loaded.showing(name, self._document.shown.get(name))
        return loaded
