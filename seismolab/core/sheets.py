"""Tables as people keep them: CSV in any dialect, or an Excel workbook."""

import csv
import io
import re
import unicodedata
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from seismolab.core.archives import is_zip
from seismolab.core.errors import InputError
from seismolab.core.labels import unit_named
from seismolab.core.text import decode, encoding_of, plain_digits
from seismolab.core.workbooks import (
    MAX_ROWS,
    Worksheet,
    is_old_excel,
    old_excel_message,
    too_many_rows,
    worksheets,
)

MAX_COLUMNS = 200

Cell = str | float
Row = tuple[int, list[Cell]]
"""A row's number, as a spreadsheet shows it, and its cells. An empty cell is ""."""

_MOST_MERGED = 2_000_000
_UNCLOSED = 'a quotation mark (") is not closed, and swallows the rows below. Remove it.'
_SEPARATORS = "\t;|؛، ,"
"""Of two that give as many numbers, the first is taken: a comma may be a decimal mark."""
_MISSING = {"", "-", "–", "—", "na", "n/a", "#n/a", "nr", "nan", "null", "none"}
_PLAIN = re.compile(r"\s*[-+−]?(?:\d+(?:[.,/٫]\d+|\.)?|[.,]\d+)(?:[eE][-+]?\d+)?\s*")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff\x00-\x08\x0e-\x1f]")
_NUMBER = re.compile(r"([-+]?)([0-9.,][0-9.,]*+)([eEdD][-+]?[0-9]++)?\s*+(.*)", re.DOTALL)
_SPACED_THOUSANDS = re.compile(r"(?<=[0-9])[ '’٬\u2009](?=[0-9]{3}(?![0-9]))")
_PERSIAN_POINT = re.compile(r"(?<=[۰-۹٠-٩])/(?=[۰-۹٠-٩])")
_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_WITH_POINT = re.compile(r"(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+|[0-9]*)(?:\.[0-9]*)?")
_SWAP = str.maketrans(".,", ",.")


def _digits(text: str) -> re.Match[str] | None:
    if not text.isascii():
        text = plain_digits(_PERSIAN_POINT.sub(".", text))
    return _NUMBER.fullmatch(_SPACED_THOUSANDS.sub("", text.removeprefix("'")))


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _MISSING


def is_number(cell: Cell) -> bool:
    """It may have a unit after it. A percentage is more likely a heading, such as of damping."""
    if isinstance(cell, float) or _PLAIN.fullmatch(cell):
        return True
    match = _digits(cell)
    if not match or not match[2][-1].isdigit() or (match[4] and unit_named(match[4]) in ("", "%")):
        return False
    return any(_WITH_POINT.fullmatch(way) for way in (match[2], match[2].translate(_SWAP)))


@dataclass(frozen=True, eq=False)
class Sheet:
    """The filled rows of a table. `notes` tell the user of anything that had to be assumed."""

    name: str
    rows: list[Row]
    separator: str = ","
    notes: tuple[str, ...] = ()
    merged: dict[int, dict[int, Cell]] = field(default_factory=dict)
    """By row and column: the cells of each merged range but its first, and the range's value."""

    def shown(self, row: Row) -> list[Cell]:
        """A row's cells, with the value of a merged range in every cell that it covers."""
        number, cells = row
        if not (merged := self.merged.get(number)):
            return cells
        padded = cells + [""] * (max(merged) + 1 - len(cells))
        return [merged.get(place, cell) for place, cell in enumerate(padded)]

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """The marks that its unmistakable numbers use."""
        marks = set()
        for text in {c for _, cells in self.rows for c in cells if isinstance(c, str)}:
            match = _digits(text)
            if match and not match[4] and not _TWO_WAYS.fullmatch(match[2]):
                ways = {".": match[2], ",": match[2].translate(_SWAP)}
                marks |= {m for m, way in ways.items() if "." in way and _WITH_POINT.fullmatch(way)}
        return marks

    def number(self, cell: Cell) -> tuple[float, str]:
        """A cell's number, and the unit written after it. 1,250 is read as its neighbours are."""
        if isinstance(cell, float):
            return cell, ""
        match = _digits(cell)
        if not match or not match[2].strip(".,"):
            raise InputError(f"{cell[:40]!r} is not a number. Write one such as 2.5.")
        sign, digits, exponent, unit = match.groups("")
        if _TWO_WAYS.fullmatch(digits) and not exponent:
            marks = self._decimal_marks
            if not marks and "." in digits and self.separator not in ";؛":
                marks = {"."}
            if len(marks) != 1:
                whole, part = re.split("[.,]", digits)
                raise InputError(
                    f"{digits!r} can be read in two ways. Write {whole}{part} or {whole}.{part}0."
                )
            comma = marks == {","}
        else:
            comma = not _WITH_POINT.fullmatch(digits) or bool(exponent and "," in digits)
        digits = digits.translate(_SWAP) if comma else digits
        if not _WITH_POINT.fullmatch(digits):
            raise InputError(f"{cell[:40]!r} is not a number. Write one such as 2.5.")
        value = float(sign + digits.replace(",", "") + exponent.lower().replace("d", "e"))
        if not abs(value) < 1e30:
            raise InputError(f"{cell[:40]} is too large. Correct it.")
        return value, unit


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = "" if value is None else _INVISIBLE.sub("", str(value)).strip()
    return unicodedata.normalize("NFC", text)


def _filled(name: str, rows: Iterable[Sequence[Any]]) -> Iterator[Row]:
    count = 0
    for number, values in enumerate(rows, 1):
        cells = [_cell(value) for value in values[:MAX_COLUMNS]]
        while cells and cells[-1] == "":
            cells.pop()
        count += bool(cells)
        if count > MAX_ROWS or number > 2**20:
            raise too_many_rows(name)
        if cells:
            yield number, cells


def _merged_cells(name: str, page: Worksheet, rows: list[Row]) -> dict[int, dict[int, Cell]]:
    numbers = [number for number, _ in rows]
    cells = dict(rows)
    merged: dict[int, dict[int, Cell]] = {}
    count = 0
    for down, across in page.merged:
        (value,) = cells.get(down.start, [])[across.start : across.start + 1] or [""]
        covered = numbers[bisect_left(numbers, down.start) : bisect_left(numbers, down.stop)]
        places = range(across.start, min(across.stop, MAX_COLUMNS))
        if (count := count + len(covered) * len(places)) > _MOST_MERGED:
            raise InputError(f"{name} has more merged cells than the limit of {_MOST_MERGED:,}.")
        for number in covered:
            merged.setdefault(number, {}).update(dict.fromkeys(places, value))
        merged.get(down.start, {}).pop(across.start, None)
    return merged


def _workbook(data: bytes, name: str) -> Iterator[Sheet]:
    for page in worksheets(data, name):
        rows = list(_filled(name, page.rows))
        note = (
            f"Formulas such as that in {page.uncomputed} were saved without their results, and "
            "count as empty. Open the file in Excel and save it again."
        )
        notes = (note,) if page.uncomputed else ()
        yield Sheet(page.title, rows, notes=notes, merged=_merged_cells(name, page, rows))


def _spaced(line: str) -> list[str]:
    """A row of numbers is parted at its spaces. Words stay whole, for `core.headed` to part."""
    cells: list[str] = []
    for word in re.split(r"(?<=\d)\s+[#%!]\s", line)[0].split():
        if cells and unit_named(word) and _PLAIN.fullmatch(cells[-1]):
            word = f"{cells.pop()} {word}"
        cells.append(word)
    values = sum(is_number(cell) or is_missing(cell) for cell in cells)
    return cells if 2 * values >= len(cells) and any(map(is_number, cells)) else [line]


def _split(text: str, separator: str) -> Iterator[list[str]]:
    if separator == " ":
        return map(_spaced, text.split("\n"))
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _separator(text: str) -> str:
    """The one that leaves the most cells that are numbers."""
    lines = [line[:4000] for line in text.split("\n") if line.strip()]
    lines = lines[:50] + lines[50 :: len(lines) // 100 + 1]
    numeric = [line for line in lines if all(map(_PLAIN.fullmatch, line.split()))]
    widths = {len(line.split()) for line in numeric}
    if 2 * len(numeric) > len(lines) and len(widths) == 1:
        padded = any("\t\t" in line for line in numeric)
        # One column with decimal commas has no comma in its heading.
        words = "".join(set(lines) - set(numeric))
        alone = widths == {1} and bool(words) and "," not in words
        if padded or (alone and "." not in "".join(numeric)):
            return " "

    def merit(separator: str) -> tuple[int, int]:
        own = [line for line in lines if separator in line.strip(" ")]
        if separator == " ":
            own = [line for line in own if not re.search("[;|]", line) and "\t" not in line]
        cells = (cell for line in own for row in _split(line, separator) for cell in row)
        count = sum(is_number(cell.strip()) for cell in cells)
        return count, 0 if count or separator == " " else len(own)

    return max(_SEPARATORS, key=merit)


def _text_sheet(data: bytes, name: str, encoding: str | None) -> Sheet:
    guessed = "" if encoding else encoding_of(data)
    text = decode(data, name, encoding=encoding or guessed)
    if text.count("\n") > 2**20:
        raise too_many_rows(name)
    try:
        separator = _separator(text)
        filled = list(_filled(name, _split(text, separator)))
    except csv.Error:
        raise InputError(f"{name}: {_UNCLOSED}") from None
    for number, cells in filled:
        lines = max(map(str, cells), key=len).split("\n")
        if any(line.count(separator) > 3 for line in lines[1:]):
            raise InputError(f"{name}, row {number}: {_UNCLOSED}")
    note = (
        f"{name} is not UTF-8, so its text was read as Windows code page {guessed[2:]}. "
        "If names look wrong, save it as CSV UTF-8."
    )
    return Sheet("", filled, separator, (note,) if guessed.startswith("cp") else ())


def read_sheets(data: bytes, name: str, *, encoding: str | None = None) -> list[Sheet]:
    """A workbook's visible sheets, or the one table of a text file."""
    if is_old_excel(data):
        raise InputError(old_excel_message(name))
    if is_zip(data):
        return list(_workbook(data, name))
    return [_text_sheet(data, name, encoding)]
