"""A page: settings, the result computed from them, and the parts that show it."""

from collections.abc import Callable, Mapping
from typing import Any, Generic, TypeVar

import ipywidgets
from ipywidgets import Widget

from seismolab.core.errors import FieldPath, InputError
from seismolab.core.field_paths import edited, field_at, path_of, value_at
from seismolab.core.inputs import InputFile, field_name
from seismolab.core.tables import Table
from seismolab.core.text import decode
from seismolab.core.units import NUMBER, Quantity
from seismolab.views.kit import page_layout
from seismolab.views.kit.charts import Axis, Chart, Drawing, Units
from seismolab.views.kit.controls import Choice, Control, Number, Text, Toggle
from seismolab.views.kit.files import Download, Upload
from seismolab.views.kit.plot import HoldsPlots, one_redraw
from seismolab.views.kit.tabs import Tabs, View, Views

S = TypeVar("S", bound=InputFile)
R = TypeVar("R")
C = TypeVar("C", bound=Control)
Draw = Callable[[], None]

_UNITS = {"si": "kN, mm, MPa", "paper": "tonf, cm, kgf/cm²"}
_US_UNITS = {"us": "kip, ft, in, ksi"}
_LARGEST_SETTINGS = 1_000_000


class Page(HoldsPlots, ipywidgets.VBox, Generic[S, R]):
    """`compute(settings)` is the cheap part, which follows the controls. If it raises
    `InputError`, the page keeps its last settings and result, and the control shows why."""

    def __init__(self, name: str, settings: S, compute: Callable[[S], R]) -> None:
        super().__init__()
        self.add_class("sl-page")
        self.name, self._compute, self.units = name, compute, Units()
        self.settings, self.result = settings, compute(settings)
        self.banner = page_layout.Banner()
        self.controls: dict[str, Control] = {}
        self.record_sources: list[Any] = []
        """Each `RecordSource` that has controls on this page."""
        self.refused: dict[FieldPath, Any] = {}
        self._forget: list[Callable[[FieldPath | None], None]] = []
        self._draws: dict[Widget | None, list[Draw]] = {None: []}
        self.building: Widget | None = None
        """The box of the view that is being built."""
        self.tabs: Tabs | None = None

    def lay_out(self, *children: Widget) -> None:
        self.children = children
        self.redraw()

    # Drawing

    def draws(self, draw: Draw) -> Draw:
        """Call `draw` after each change, but only while the view that it belongs to is open."""
        self._draws[self.building].append(draw)
        return draw

    def redraw(self) -> None:
        with one_redraw():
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

    def add_tabs(self, tabs: Mapping[str, View | Views]) -> Tabs:
        """Each view is given the page when it is first opened."""
        self.tabs = Tabs(tabs, self._draw_opened)
        return self.tabs

    def _draw_opened(self) -> None:
        if self.tabs and self.children:
            self._draw(self._built(self.tabs))

    def _built(self, tabs: Tabs) -> Widget:
        """The box of the open view, with that view in it."""
        box = tabs.opened
        with one_redraw():
            if view := tabs.unbuilt.pop(box, None):
                self.building, self._draws[box] = box, []
                box.children = [view(self)]
                self.building = None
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

    # Changing the settings

    def _adopt(self, settings: S) -> None:
        self.settings, self.result = settings, self._compute(settings)

    def replace(self, settings: S | None = None) -> None:
        """Take new settings whole; or compute again, after a change that settings do not hold."""
        with one_redraw():
            self._adopt(self.settings if settings is None else settings)
            self.refused.clear()
            for forget in self._forget:
                forget(None)
            self.redraw()

    def edit(self, path: FieldPath, value: Any) -> None:
        """Change one field. An edit that was refused is tried again with each later one, since
        two fields may have to change together."""
        self.refused.pop(path, None)
        with one_redraw():
            for edits in ([self.refused | {path: value}] if self.refused else []) + [{path: value}]:
                try:
                    self._adopt(edited(self.settings, edits))
                except InputError as error:
                    refusal = error
                    continue
                for done in edits:
                    self.refused.pop(done, None)
                    for forget in self._forget:
                        forget(done)
                return self.redraw()
        self.refused[path] = value
        own = f"{field_name(refusal.field)}: " if refusal.field[: len(path)] == path else ""
        raise InputError(str(refusal).removeprefix(own), refusal.field)

    def on_accepted(self, forget: Callable[[FieldPath | None], None]) -> None:
        """Call with each path whose edit is taken, or None when all the settings are replaced."""
        self._forget.append(forget)

    def _bind(self, dotted: str, make: Callable[[Callable[[Any], None]], C]) -> C:
        path = path_of(dotted)
        control = self.controls[dotted] = make(lambda value: self.edit(path, value))
        # Once its message goes, a refused entry has been typed over and must not be tried again.
        control.observe(lambda error: error["new"] or self.refused.pop(path, None), "error")

        def forget(accepted: FieldPath | None) -> None:
            if accepted in (None, path):
                control.error = ""

        self.on_accepted(forget)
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
        quantity, whole = field.measure.quantity if field.measure else NUMBER, field.holds(int)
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

    def picker(self, label: str, options: Mapping[Any, str], value: Any = None) -> "Picker":
        """A choice of what to look at, which is not part of the settings."""
        return Picker(self, label, options, value)

    def settings_bar(self, *, us_units: bool = False) -> Widget:
        """Units, and saving and loading the settings. Offer `us_units` only if every quantity on
        the page has one."""

        def switch(system: Any) -> None:
            self.units.system = system
            self.redraw()

        def load(files: dict[str, bytes]) -> None:
            for name, data in files.items():
                text = decode(data, name)
                try:
                    self.replace(type(self.settings).from_toml(text))
                except InputError as error:
                    raise InputError(f"{name}: {error}") from None

        offered = _UNITS | _US_UNITS if us_units else _UNITS
        units = self.controls["units"] = Choice("Units", offered, switch)
        self.draws(lambda: units.show(self.units.system))
        save = Download("Save settings", lambda: (f"{self.name}.toml", self.settings.to_toml()))
        opener = Upload("Load settings", load, limit=_LARGEST_SETTINGS)
        return page_layout.stack(units, page_layout.toolbar(save, opener))


class Picker(Choice):
    """Read `value` while drawing. If `options` change, it falls back to the first.

    `check(value)` may refuse a choice with an `InputError`.
    """

    def __init__(
        self, page: Page[Any, Any], label: str, options: Mapping[Any, str], value: Any
    ) -> None:
        def pick(new: Any) -> None:
            self.check(new)
            self.value = new
            page.redraw()

        super().__init__(label, options, pick)
        self.value = value
        self.check: Callable[[Any], object] = lambda _: None
        self.offer(options)
        page.draws(lambda: self.show(self.value))

    def offer(self, options: Mapping[Any, str]) -> None:
        self.options = dict(options)
        if self.value not in options:
            self.value = next(iter(options))
        self.show(self.value)
