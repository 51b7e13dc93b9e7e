"""An editable table for a list in the settings, such as a building's storeys."""

from collections.abc import Callable, Mapping
from typing import Any

import anywidget
import traitlets

from seismolab.core.errors import FieldPath, InputError
from seismolab.core.field_paths import Field, field_at, path_of, value_at
from seismolab.core.tables import symbols
from seismolab.core.units import NUMBER
from seismolab.views.kit.controls import entry_text, entry_value, whole_number
from seismolab.views.kit.page import Page
from seismolab.views.kit.plot import asset


class EditableTable(anywidget.AnyWidget):
    """`labels` names the fields to show. A new row copies the last, or else `first`."""

    _esm = asset("grid.js")
    look = traitlets.Dict().tag(sync=True)

    def __init__(
        self,
        page: Page[Any, Any],
        path: str,
        noun: str,
        labels: Callable[[], Mapping[str, str]] | Mapping[str, str],
        first: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__()
        self._page = page
        self._path = path_of(path)
        self._noun = noun
        self._labels = labels if callable(labels) else lambda: labels
        self._first = first
        model = field_at(page.settings, self._path).model
        self._fields = {name: Field(model, name) for name in model.model_fields}
        self._bad: dict[FieldPath, tuple[str, str]] = {}
        self._blames: dict[FieldPath, FieldPath] = {}
        self._error = ""
        page.draws(self._show)
        self.on_msg(lambda _, message, __: self.act(**message))

    def clear_error(self) -> None:
        self._error = ""
        self._bad = {}

    def _parsed(self, field: Field, text: str) -> Any:
        if field.optional and not text.strip():
            return None
        items = [item.strip() for item in text.split(";") if item.strip()]
        values: list[Any] = items if field.holds(tuple) else [text.strip()]
        if field.measure:
            values = [entry_value(v, field.measure.quantity, self._page.units) for v in values]
        elif field.holds(int):
            values = [whole_number(value) for value in values]
        return values if field.holds(tuple) else values[0]

    def act(self, kind: str, row: int = 0, key: str = "", value: Any = "") -> None:
        """Act as if the user had edited a cell ("cell"), or pressed "add" or "remove"."""
        at = (*self._path, row, key)
        rows = list(value_at(self._page.settings, self._path))
        try:
            if kind == "cell":
                field = self._fields[key]
                self._page.refused.pop(at, None)
                self._page.edit(at, value if field.holds(bool) else self._parsed(field, value))
            else:
                # Rows are about to move, so edits that wait under their old numbers must go.
                self._page.refused.clear()
                self._bad.clear()
                added = [*rows, self._new_row(rows)] if kind == "add" else None
                self._page.edit(self._path, added or rows[:row] + rows[row + 1 :])
        except InputError as error:
            if kind == "cell":
                for other, (text, _) in self._bad.items():
                    if self._blames[other] == at:
                        self._bad[other] = (text, "waits for the other marked cell.")
                self._bad[at] = (value, str(error))
                self._blames[at] = error.field
            else:
                self._page.refused.clear()
                self._error = str(error)
            self._show()

    def _new_row(self, rows: list[Any]) -> dict[str, Any]:
        row = dict(rows[-1] if rows else self._first or {})
        if rows and "name" in row:
            names = (f"{row['name']}-{number}" for number in range(2, len(rows) + 3))
            row["name"] = next(name for name in names if all(r.name != name for r in rows))
        return row

    def _show(self) -> None:
        units = self._page.units
        labels = self._labels()
        columns = []
        rows = []
        quantities = {
            k: f.measure.quantity if f.measure else NUMBER for k, f in self._fields.items()
        }
        for key, label in labels.items():
            unit = quantities[key].unit(units.system)
            field = self._fields[key]
            heading = symbols(f"{label} ({unit})" if unit else label)
            wide = field.holds(tuple) or key in ("name", "section")
            columns.append({"key": key, "label": heading, "wide": wide, "choices": field.choices})
        for index, row in enumerate(value_at(self._page.settings, self._path)):
            cells = []
            for key in labels:
                value = getattr(row, key)
                text = (
                    value if isinstance(value, bool) else entry_text(value, quantities[key], units)
                )
                cells.append(self._bad.get((*self._path, index, key), (text, "")))
            rows.append(cells)
        self.look = {"noun": self._noun, "columns": columns, "rows": rows, "error": self._error}
