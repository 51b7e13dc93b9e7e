"""Records in an Excel workbook. Every visible sheet is read as the lines of a text file."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from seismolab.core.errors import InputError
from seismolab.core.sheets import Row, Sheet, read_sheets
from seismolab.core.text import plain_digits
from seismolab.motions.formats.plain import joined
from seismolab.motions.formats.source import NotARecord, Source
from seismolab.motions.record import Record


def _line(sheet: Sheet, row: Row) -> str:
    """A heading counts for each column that it covers. A number that is merely wide counts once."""
    cells = sheet.shown(row)
    merged = sheet.merged.get(row[0], {})
    texts = [
        "" if k in merged and k and isinstance(cell, float) and cell == cells[k - 1] else str(cell)
        for k, cell in enumerate(cells)
    ]
    if merged and len(set(texts) - {""}) == 1:  # a title
        texts = [text if k not in merged else "" for k, text in enumerate(texts)]
    return plain_digits(";".join(text.replace("\n", " ") for text in texts))


def _lines(sheet: Sheet) -> list[str]:
    """Numbered as the sheet's rows are."""
    lines = [""] * (sheet.rows[-1][0] + 1 if sheet.rows else 1)
    for row in sheet.rows:
        lines[row[0] - 1] = _line(sheet, row)
    return lines


def read(
    source: Source, data: bytes, read_lines: Callable[[Source, str], Iterable[Record]]
) -> Iterator[Record]:
    """The longest sheet comes first. A fault in another costs only that sheet, with a warning."""
    sheets = sorted(read_sheets(data, source.name), key=lambda sheet: -len(sheet.rows))
    sheets = [sheet for sheet in sheets if sheet.rows] or [Sheet("", [])]
    parts: dict[str, list[Record]] = {}
    warnings: list[str] = []
    refusals = []
    for sheet in sheets:
        # A few numbers on a later sheet are notes, and what is given is for sheets that lack it.
        own = replace(source, lines=_lines(sheet), alone=source.alone and sheet is sheets[0])
        try:
            parts[sheet.name] = list(read_lines(own, sheet.name))
            warnings += sheet.notes
        except InputError as error:
            reason = str(error).removeprefix(source.name).lstrip(",: ")
            if not parts and not isinstance(error, NotARecord):
                if len(sheets) > 1:
                    error.args = (f"{source.name}, sheet {sheet.name}: {reason}",)
                raise
            refusals.append(error)
            if len(sheet.rows) > 10 and "no rows of numbers" not in reason:
                warnings.append(f"The sheet {sheet.name} was not read: {reason}")
    if not parts:
        raise refusals[0]
    return joined(parts, warnings)
