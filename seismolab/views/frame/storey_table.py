"""The table in which each storey's height, mass and sections are edited."""

from typing import Any

import anywidget
import traitlets

from seismolab.core.errors import InputError
from seismolab.core.tables import symbols
from seismolab.core.units import LENGTH, MASS
from seismolab.studies.frame import Settings
from seismolab.views.frame.explorer import Explorer
from seismolab.views.kit.controls import entry_text, entry_value
from seismolab.views.kit.plot import asset

_MEASURES = {"height": ("Height", LENGTH), "mass": ("Floor mass", MASS)}
Cell = tuple[int, str]
"""A row, from 0, and a field of `Edit`."""


class StoreyTable(anywidget.AnyWidget):
    """An entry that is refused stays in its cell, and is tried again with the next entry,
    since two cells may have to change together."""

    _esm = asset("grid.js")
    look = traitlets.Dict().tag(sync=True)

    def __init__(self, page: Explorer) -> None:
        super().__init__()
        self._page = page
        self.refused: dict[Cell, tuple[str, str]] = {}
        """What was typed, and why it cannot be."""
        self._values: dict[Cell, str | None] = {}
        self._problem = ""
        self._acting = False
        page.draws(self._show)
        self.on_msg(lambda _, message, __: self.act(**message))

    def clear_error(self) -> None:
        self._problem = ""
        if not self._acting:
            self.refused.clear()
            self._values.clear()

    def _take(self, settings: Settings) -> None:
        self._acting = True
        try:
            self._page.replace(settings)
        finally:
            self._acting = False

    def _apply(self, cells: list[Cell]) -> None:
        settings = self._page.settings
        for row, key in cells:
            settings = settings.edited(row + 1, **{key: self._values[row, key]})
        self._take(settings)
        for cell in cells:
            del self._values[cell], self.refused[cell]

    def _try_waiting(self) -> None:
        """All the entries together, and then each alone, the newest first."""
        waiting = list(self._values)
        for cells in [waiting] * (len(waiting) > 1) + [[cell] for cell in reversed(waiting)]:
            if not all(cell in self._values for cell in cells):
                continue
            try:
                self._apply(cells)
            except InputError as error:
                if len(cells) == 1:
                    row, key = cells[0]
                    named = f"Storey {row + 1}, {key.replace('_', ' ')}: "
                    why = str(error).removeprefix(named).removeprefix(f"{key}: ")
                    self.refused[row, key] = self.refused[row, key][0], why

    def act(self, kind: str, row: int = 0, key: str = "", value: Any = "") -> None:
        """Act as if the user had edited a "cell", or pressed a row's "remove"."""
        for cell in [(row, key)] if kind == "cell" else [c for c in self.refused if c[0] == row]:
            self.refused.pop(cell, None)
            self._values.pop(cell, None)
        try:
            if kind == "cell":
                self._enter((row, key), str(value))
            else:
                kept = [edit for edit in self._page.settings.edits if edit.storey != row + 1]
                self._take(self._page.settings.changed(edits=kept))
        except InputError as error:
            self._problem = str(error)
        self._try_waiting()
        self._show()

    def _enter(self, cell: Cell, text: str) -> None:
        """An empty cell goes back to the kit's own value."""
        value = text.strip() or None
        why = ""
        try:
            if value and cell[1] in _MEASURES:
                value = entry_value(value, _MEASURES[cell[1]][1], self._page.units)
            self._values[cell] = value
        except InputError as error:
            why = str(error)
        self.refused[cell] = text, why

    def _show(self) -> None:
        model = self._page.model
        units = self._page.units
        labels = {k: f"{text} ({q.unit(units.system)})" for k, (text, q) in _MEASURES.items()}
        labels |= model.labels
        for cell in [c for c in self.refused if c[0] >= len(model.sections) or c[1] not in labels]:
            self._values.pop(cell, None)
            del self.refused[cell]
        edits = {edit.storey - 1: edit for edit in self._page.settings.edits}
        rows = []
        for row, sections in enumerate(model.sections):
            texts = sections | {
                "height": entry_text(model.building.grid.heights[row], LENGTH, units),
                "mass": entry_text(float(model.building.masses[row]), MASS, units),
            }
            edited = {key: getattr(edits.get(row), key, None) is not None for key in labels}
            rows.append([(*self.refused.get((row, k), (texts[k], "")), edited[k]) for k in labels])
        columns = [{"key": key, "label": symbols(label)} for key, label in labels.items()]
        shape = {"noun": "storey", "fixed": True, "columns": columns}
        self.look = shape | {"rows": rows, "error": self._problem}
