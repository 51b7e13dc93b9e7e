"""One table type, shown as a DataFrame, HTML, CSV or plain text, and results built on it."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np

from seismolab.core.units import NUMBER, Quantity, UnitSystem, rounded

if TYPE_CHECKING:
    import pandas as pd

SHOWN_ROWS = 20
_UNBROKEN = 20
"""A column whose texts are no longer than this is not wrapped."""


def symbols(text: str) -> str:
    """Plain text as HTML, with C_by set as a subscript and H^¾ or H^0.8 as a power."""
    html = re.sub(r"(?<=[^\s\u2060])_([\w,]*\w)", r"<sub>\1</sub>", escape(text, quote=False))
    html = re.sub(r"\^(\d+\.\d+)", r"<sup>\1</sup>", html)
    return html.replace("^¾", "<sup>3/4</sup>").replace("\u2060", "")


def verbatim(text: str) -> str:
    """Users' text, marked so that `symbols` leaves its underscores alone."""
    return text.replace("_", "\u2060_")


def _suffixed(key: str, unit: str) -> str:
    unit = re.sub(r"\W", "_", unit.replace("²", "2").replace("%", "percent"))
    return f"{key}_{unit}" if unit else key


def _spreadsheet_cell(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets an apostrophe."""
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return f"{value:.8g}" if isinstance(value, float) else value


@dataclass(frozen=True, eq=False)
class Column:
    """`key` names the column for programs and `label` for people. Values are SI.

    `subscripts` says that the values are our own wording, to be set by `symbols`.
    """

    key: str
    label: str
    values: Sequence[Any] | np.ndarray
    quantity: Quantity = NUMBER
    figures: int = 3
    subscripts: bool = False

    def heading(self, units: UnitSystem) -> str:
        unit = self.quantity.unit(units)
        return f"{self.label} ({unit})" if unit else self.label

    def converted(self, units: UnitSystem) -> list[Any]:
        size = self.quantity.size(units)
        values = self.values.tolist() if isinstance(self.values, np.ndarray) else self.values
        return [value / size if isinstance(value, float) else value for value in values]

    def texts(self, units: UnitSystem) -> list[str]:
        def text(value: Any) -> str:
            if isinstance(value, bool):
                return "yes" if value else "no"
            if isinstance(value, float):
                return rounded(value, self.figures)
            return "–" if value is None else str(value)

        return [text(value) for value in self.converted(units)]

    @property
    def is_text(self) -> bool:
        return all(isinstance(value, str | bool | None) for value in self.values)


class Table:
    def __init__(self, *columns: Column) -> None:
        self.columns = columns

    def to_frame(self) -> pd.DataFrame:
        """SI values, with the unit ending each column's name."""
        import pandas as pd

        return pd.DataFrame({_suffixed(c.key, c.quantity.base): c.values for c in self.columns})

    def csv(self, units: UnitSystem = "si") -> str:
        """With a byte-order mark, by which Excel knows UTF-8."""
        out = io.StringIO()
        writer = csv.writer(out)
        writer.writerow(_suffixed(c.key, c.quantity.unit(units)) for c in self.columns)
        cells = (map(_spreadsheet_cell, c.converted(units)) for c in self.columns)
        writer.writerows(zip(*cells, strict=True))
        return "\ufeff" + out.getvalue()

    def html(
        self, units: UnitSystem = "si", *, mark: int | None = None, most: int | None = None
    ) -> str:
        """Row `mark` stands out. Only the first `most` rows are shown."""
        cut = (replace(c, values=c.values[:most]) for c in self.columns)
        columns = [(c, c.texts(units)) for c in cut]

        def style(tag: str, column: Column, texts: Sequence[str]) -> str:
            if not column.is_text:
                return ""
            if tag == "td" and max(map(len, texts), default=0) <= _UNBROKEN:
                return ' style="text-align:left;white-space:nowrap"'
            return ' style="text-align:left"'

        styles = {tag: [style(tag, *column) for column in columns] for tag in ("th", "td")}

        def row(tag: str, cells: Sequence[str], marked: bool = False) -> str:
            pairs = zip(styles[tag], cells, strict=True)
            inner = "".join(f"<{tag}{s}>{c}</{tag}>" for s, c in pairs)
            return f'<tr class="sl-mark">{inner}</tr>' if marked else f"<tr>{inner}</tr>"

        cells = (map(symbols if c.subscripts else escape, texts) for c, texts in columns)
        shown = list(zip(*cells, strict=True))
        count = len(self.columns[0].values)
        head = row("th", [symbols(c.heading(units)) for c in self.columns])
        body = "".join(row("td", r, i == mark) for i, r in enumerate(shown))
        more = f"<p>The first {most} of {count} rows.</p>" if len(shown) < count else ""
        return f'<table class="sl-table"><thead>{head}</thead><tbody>{body}</tbody></table>{more}'

    def text(self, units: UnitSystem = "si") -> str:
        padded = []
        for column in self.columns:
            cells = [column.heading(units), *column.texts(units)]
            width = max(map(len, cells))
            pad = str.ljust if column.is_text else str.rjust
            padded.append([pad(cell, width) for cell in cells])
        return "\n".join("  ".join(row).rstrip() for row in zip(*padded, strict=True))


def stacked(tables: Sequence[Table]) -> Table:
    """Tables with the same columns, one under another."""
    columns = []
    for same in zip(*(table.columns for table in tables), strict=True):
        values = [value for column in same for value in column.values]
        columns.append(Column(same[0].key, same[0].label, values, same[0].quantity))
    return Table(*columns)


Heading = tuple[str, str] | tuple[str, str, Quantity]
"""A column's key, label and quantity."""


def from_rows(headings: Sequence[Heading], rows: Sequence[Sequence[Any]]) -> Table:
    """A NaN, for what could not be computed, becomes an empty cell."""

    def cell(value: Any) -> Any:
        value = value.item() if isinstance(value, np.generic | np.ndarray) else value
        return None if isinstance(value, float) and np.isnan(value) else value

    return Table(
        *(
            Column(*heading[:2], [cell(row[n]) for row in rows], *heading[2:])
            for n, heading in enumerate(headings)
        )
    )


class Result:
    """Base of the frozen result classes: a sentence and a table give every display."""

    def _table(self) -> Table:
        raise NotImplementedError

    def _summary(self) -> str:
        raise NotImplementedError

    def to_frame(self) -> pd.DataFrame:
        """The result as a pandas table, in SI units."""
        return self._table().to_frame()

    def __repr__(self) -> str:
        return f"<{self._summary()}>"

    def _repr_html_(self) -> str:
        return f"<p>{escape(self._summary())}</p>{self._table().html(most=SHOWN_ROWS)}"


def summary_of(result: Result) -> str:
    """The sentence that a result displays."""
    return result._summary()  # noqa: SLF001


def table_of(result: Result) -> Table:
    """The table that a result displays."""
    return result._table()  # noqa: SLF001


Internal = TypeVar("Internal", bound=Result)


@dataclass(frozen=True, eq=False, repr=False)
class PublicResult(Result, Generic[Internal]):
    """A public result: a few promised members, in front of an internal object that may change.

    The kit's own code works on the internal object, which `internal` gives.
    """

    _internal: Internal

    def _summary(self) -> str:
        return summary_of(self._internal)

    def _table(self) -> Table:
        return table_of(self._internal)


def internal(result: PublicResult[Internal]) -> Internal:
    return result._internal  # noqa: SLF001
