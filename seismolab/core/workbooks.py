"""Excel workbooks: their visible sheets with their merged ranges, and writing one."""

import io
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from seismolab.core.archives import unpack
from seismolab.core.errors import InputError

MAX_ROWS = 200_000
MAX_WORKBOOK_BYTES = 100_000_000
"""Unpacked."""

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
# A tag may have a prefix, as in <x:row>.
_ROW_END = re.compile(rb"</(?:\w+:)?row>")
_VALUE = re.compile(rb"[<:][vt](?: [^<>/]*)?>[^<]")
_MERGED = re.compile(rb"mergeCell\s[^<>]*?ref=[\"']([A-Z]+[0-9]+:[A-Z]+[0-9]+)")
_UNCOMPUTED = re.compile(rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f>[^<]*</f>(?:<v ?/>|(?:<v>)?</)')


@dataclass(frozen=True)
class Worksheet:
    title: str
    rows: Iterable[Sequence[Any]]
    merged: list[tuple[range, range]]
    """The rows, counted from 1, and the columns, counted from 0, of each merged range."""
    uncomputed: str
    """The first cell whose formula was saved without its result, if any."""


def too_many_rows(name: str) -> InputError:
    return InputError(f"{name} has more rows than the limit of {MAX_ROWS:,}. Split it.")


def is_old_excel(data: bytes) -> bool:
    return data.startswith(_OLD_EXCEL)


def old_excel_message(name: str) -> str:
    return f"{name} is an old (.xls) or password-protected Excel file. Save it as .xlsx or CSV."


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that openpyxl drops
            yield
    except InputError:
        raise
    except Exception:  # openpyxl raises many kinds
        raise InputError(f"{name} is damaged. Open it in Excel and save it again.") from None


def _filled_rows(xml: bytes) -> int:
    """Counted in the XML itself, a hundred times as fast as reading the cells."""
    count = 0
    start = 0
    while count <= MAX_ROWS and (value := _VALUE.search(xml, start)):
        if not (end := _ROW_END.search(xml, value.start())):
            break
        count = count + 1
        start = end.end()
    return count


def _rows(page: Any, name: str) -> Iterator[Sequence[Any]]:
    with _reading(name):
        page.reset_dimensions()  # some programs state them wrongly
        yield from page.iter_rows(values_only=True)


def _merged(xml: bytes) -> Iterator[tuple[range, range]]:
    from openpyxl.worksheet.cell_range import CellRange

    for reference in _MERGED.findall(xml):
        cells = CellRange(reference.decode())
        yield range(cells.min_row, cells.max_row + 1), range(cells.min_col - 1, cells.max_col)


def worksheets(data: bytes, name: str) -> list[Worksheet]:
    """The visible sheets. One that is over the limit is refused before any cell is read."""
    from openpyxl import load_workbook
    from openpyxl.reader.excel import ExcelReader

    parts = dict(unpack(name, data, MAX_WORKBOOK_BYTES))
    if "xl/workbook.xml" not in parts:
        raise InputError(f"{name} is not an Excel workbook. Save it as .xlsx or CSV.")
    with _reading(name):
        contents = ExcelReader(io.BytesIO(data), read_only=True)
        contents.read_manifest()
        contents.read_workbook()
        visible = {
            sheet.name: parts[link.target]
            for sheet, link in contents.parser.find_sheets()
            if sheet.state == "visible"
        }
        if any(_filled_rows(xml) > MAX_ROWS for xml in visible.values()):
            raise too_many_rows(name)
        found = []
        for page in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
            if xml := visible.get(page.title):
                formula = _UNCOMPUTED.search(xml)
                cell = formula[1].decode() if formula else ""
                found.append(Worksheet(page.title, _rows(page, name), list(_merged(xml)), cell))
        return found


def write_workbook(sheets: dict[str, Iterable[Sequence[Any]]]) -> bytes:
    """Each sheet's first row is its heading. Text is stored as text, never as a formula."""
    import openpyxl
    from openpyxl.styles import Font

    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        page.freeze_panes = "A2"
        widths: dict[str, int] = {}
        for i, row in enumerate(rows, 1):
            for j, value in enumerate(row, 1):
                cell = page.cell(i, j)
                if isinstance(value, str):
                    cell.value = re.sub(r"[\x00-\x1f]", " ", value)
                    cell.data_type = "s"
                    widths[cell.column_letter] = max(widths.get(cell.column_letter, 8), len(value))
                else:
                    cell.value = value
                if i == 1:
                    cell.font = Font(bold=True)
        for letter, width in widths.items():
            page.column_dimensions[letter].width = min(width + 2, 90)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
