"""One table type, shown as a DataFrame, HTML, CSV or plain text, and results built on it."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from html import escape
from inspect import signature
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, Generic, ParamSpec, TypeVar

import numpy as np

from seismolab.core.errors import InputError, require_choice
from seismolab.core.units import NUMBER, Quantity, UnitSystem, rounded

if TYPE_CHECKING:
    import pandas as pd

P = ParamSpec("P")

SHOWN_ROWS = 20
_SHOWN_DATA_ROWS = 60
_UNBROKEN = 20
"""A column whose texts are no longer than this is not wrapped."""
_NO_PANDAS = (
    "This gives a pandas table, but pandas is not here. It is in the installed kit. The kit's own "
    'tables work everywhere: write result.table() for result.to_frame(), result.table("by_run") '
    "for result.by_run(), record_table() for list_records(), and tested_claims for claims_table."
)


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

    @property
    def name(self) -> str:
        """The key, and then the SI unit."""
        return _suffixed(self.key, self.quantity.base)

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
        try:
            import pandas as pd
        except ImportError:
            raise ModuleNotFoundError(_NO_PANDAS, name="pandas") from None
        return pd.DataFrame({column.name: column.values for column in self.columns})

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


def _array(values: Sequence[Any] | np.ndarray) -> np.ndarray:
    """A missing number becomes NaN. Text stays as Python has it."""
    if any(isinstance(value, str) for value in values):
        return np.array(values, dtype=object)
    return np.array([np.nan if value is None else value for value in values])


def _picked(values: Sequence[Any] | np.ndarray, places: np.ndarray) -> Sequence[Any] | np.ndarray:
    return values[places] if isinstance(values, np.ndarray) else [values[n] for n in places]


class DataTable:
    """A table that displays itself, and gives its columns as NumPy arrays in SI units.

    `table.drift` or `table["drift"]` is a column, and `table[["storey", "drift"]]` is a table of
    some columns. `table[:3]` and `table[table.drift > 0.01]` are tables of some rows.
    To display numbers of your own, give a dictionary from each heading to its column.
    """

    def __init__(self, columns: Mapping[str, Any] | Table) -> None:
        if not isinstance(columns, Table):
            if len({len(values) for values in columns.values()}) != 1:
                raise InputError("Give one or more columns, all of the same length.")
            columns = Table(*(Column(key, key, v, figures=4) for key, v in columns.items()))
        self._columns = {column.name: column for column in columns.columns}

    @property
    def names(self) -> list[str]:
        """Those of the columns. Each ends with its unit."""
        return list(self._columns)

    @property
    def rows(self) -> list[SimpleNamespace]:
        """Each has the columns' names as attributes, as in `table.rows[0].drift`."""
        columns = [self[name].tolist() for name in self.names]
        rows = zip(*columns, strict=True)
        return [SimpleNamespace(**dict(zip(self.names, row, strict=True))) for row in rows]

    def where(self, **values: Any) -> DataTable:
        """The rows that have these values, as in `table.where(storey=1, suite="Far field")`."""
        kept = np.ones(len(self), dtype=bool)
        for name, value in values.items():
            column = self[name]
            if column.dtype.kind == "f" and not isinstance(value, str):
                kept &= np.isclose(column, value, rtol=1e-9, atol=0)
            else:
                kept &= column == value
        return self._of_rows(kept)

    def row(self, **values: Any) -> SimpleNamespace:
        """The one row that has these values."""
        rows = self.where(**values).rows
        if len(rows) != 1:
            raise InputError(f"{len(rows)} rows have {values}, but row() needs exactly one.")
        return rows[0]

    def to_frame(self) -> pd.DataFrame:
        """The same, as a pandas table."""
        return self._table().to_frame()

    def _table(self) -> Table:
        return Table(*self._columns.values())

    def _column(self, name: str) -> Column:
        require_choice("The column", name, self.names)
        return self._columns[name]

    def _of_rows(self, chosen: Any) -> DataTable:
        places = np.arange(len(self))[chosen]
        if places.ndim == 0:
            raise InputError(f"For one row, write table.rows[{chosen}].")
        columns = self._columns.values()
        return DataTable(Table(*(replace(c, values=_picked(c.values, places)) for c in columns)))

    def __getitem__(self, chosen: Any) -> Any:
        if isinstance(chosen, str):
            return _array(self._column(chosen).values)
        if isinstance(chosen, list) and chosen and isinstance(chosen[0], str):
            return DataTable(Table(*map(self._column, chosen)))
        return self._of_rows(chosen)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._columns:
            raise AttributeError(f"The table has no {name!r}. Its columns are {self.names}.")
        return self[name]

    def __iter__(self) -> Any:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self._table().columns[0].values)

    def __repr__(self) -> str:
        more = f"\nThe first {_SHOWN_DATA_ROWS} of {len(self)} rows."
        text = self._of_rows(slice(_SHOWN_DATA_ROWS))._table().text()  # noqa: SLF001
        return text + more if len(self) > _SHOWN_DATA_ROWS else text

    def _repr_html_(self) -> str:
        html = self._table().html(most=_SHOWN_DATA_ROWS)
        if all(name == column.label for name, column in self._columns.items()):
            return html
        names = escape(", ".join(self.names))
        return f"{html}<p><small>Columns in Python, in SI units: {names}</small></p>"


def as_pandas(method: Callable[P, Table]) -> Callable[P, pd.DataFrame]:
    """Makes a result's method give a pandas table. `Result.table` gives the same without pandas."""

    @wraps(method, assigned=("__module__", "__name__", "__qualname__", "__doc__"))
    def converted(*args: P.args, **kwargs: P.kwargs) -> pd.DataFrame:
        return method(*args, **kwargs).to_frame()

    vars(converted)["kit_table"] = method
    vars(converted)["__signature__"] = signature(method).replace(return_annotation="pd.DataFrame")
    return converted


class Result:
    """Base of the frozen result classes: a sentence and a table give every display."""

    def _table(self) -> Table:
        raise NotImplementedError

    def _summary(self) -> str:
        raise NotImplementedError

    def to_frame(self) -> pd.DataFrame:
        """The result as a pandas table, in SI units."""
        return self._table().to_frame()

    def table(self, name: str | None = None, **options: Any) -> DataTable:
        """What `to_frame()` gives, as the kit's own table. With a `name`, such as "by_run", it is
        what that method gives for these `options`."""
        if name is None and not options:
            return DataTable(self._table())
        members = {key: getattr(type(self), key) for key in dir(type(self))}
        named = {key: one.kit_table for key, one in members.items() if hasattr(one, "kit_table")}
        if not named:
            raise InputError("This result has only one table. Write table(), with no name.")
        name = name or "to_frame"
        require_choice("The table's name", name, list(named))
        return DataTable(named[name](self, **options))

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
