"""Where the rows of samples begin and end: lines that state the size, and closing text."""

import re

import numpy as np

from seismolab.core.arrays import Array
from seismolab.motions.formats.fields import NUMBER, number
from seismolab.motions.formats.plain.labels import names_time_and_motion
from seismolab.motions.formats.plain.lines import fields_of, is_damaged_row, is_row, own_fields
from seismolab.motions.formats.source import HEADING_WIDTH, Source

_CLOSING_MARK = re.compile(r"\W*(?:(?:end|eof|fin|stop|پایان)\b.*)?", re.IGNORECASE)
_NINES = re.compile(r"-?9{3,}(?:\.[09]*)?")


def first_row(lines: list[str], filled: list[int]) -> int:
    """Its place among the filled lines. A heading may hold a few lines of numbers, as a year."""
    start = next((k for k, i in enumerate(filled) if is_row(lines[i])), len(filled))
    near = filled[start : start + 12]
    text = [k for k, i in enumerate(near) if not is_row(lines[i])]
    if text and start + text[-1] + 10 < len(filled):
        usual = own_fields(lines[filled[start + text[-1] + 1]])
        above = [own_fields(lines[i]) for i in near[: text[-1]] if is_row(lines[i])]
        if all(len(row) != len(usual) or _is_count(row[0], usual) for row in above):
            start += text[-1] + 1
    if 0 < start < len(filled):
        last = lines[filled[start - 1]][:HEADING_WIDTH]
        under_labels = start > 1 and names_time_and_motion(lines[filled[start - 2]])
        if (under_labels and re.search(rf"[,;\s]{NUMBER}\s*$", last) and "=" not in last) or (
            is_damaged_row(last) and len(re.findall(r"[^\W\d]{2,}", last)) < 3 and "UP" not in last
        ):
            return start - 1
    return start


def _is_count(field: str, others: list[str]) -> bool:
    """Whether this is a large whole number, written unlike the samples after it."""
    return field.isdecimal() and len(field) > 1 and any("." in other for other in others)


def without_closing(source: Source, rows: list[int]) -> tuple[list[int], tuple[str, ...]]:
    lines = source.lines
    end = len(rows)
    while not is_row(lines[rows[end - 1]]) and end > 1:
        end -= 1
    closing = [lines[i][:HEADING_WIDTH].strip() for i in rows[end:]]
    if any(map(is_damaged_row, closing)) or len(closing) > 50:
        return rows, ()
    if end > 20 and all(map(_NINES.fullmatch, lines[rows[end - 1]].split())):
        end, closing = end - 1, [lines[rows[end - 1]].strip()]
    elif all(map(_CLOSING_MARK.fullmatch, closing)):
        return rows[:end], ()
    line = source.offset + rows[end] + 1
    return rows[:end], (f"The closing text from line {line} ({closing[0][:30]!r}) was left out.",)


def _stands_out(value: float, following: Array) -> bool:
    steps = np.abs(np.diff(following))
    return bool(steps.size > 3 and abs(value - following[0]) > 10 * steps.max())


def is_step(value: float) -> bool:
    return 1e-4 <= value <= 0.5


def _is_tidy(step: float) -> bool:
    return round(1 / step, 6) % 5 == 0


def size_lines(source: Source, rows: list[int], separator: str | None) -> tuple[int, int, float]:
    """How many of the first rows state the count and step, and these two. 0 is for unstated."""
    if len(rows) < 8 or len(source.lines[rows[0]]) > 60:
        return 0, 0, 0
    top = [[f for f in fields_of(source.lines[i], separator) if f] for i in rows[:22]]
    if any(number(field) is None for field in top[0]):
        top[0] = own_fields(source.lines[rows[0]])
    if any(number(field) is None for row in top for field in row or [""]):
        return 0, 0, 0
    numbers = [[number(field) or 0.0 for field in row] for row in top]
    width = len(top[3])
    last = len([f for f in fields_of(source.lines[rows[-1]], separator) if f])
    samples = [field for row in top[2:] for field in row]

    def odd(row: int, place: int) -> bool:
        below = np.array([values[min(place, len(values) - 1)] for values in numbers[2:]])
        return len(top[row]) != width or _stands_out(numbers[row][place], below)

    for taken in (1, 2) if len(top[0]) == len(top[1]) == 1 else (1,):
        values = (len(rows) - taken - 1) * width + last
        counts = {len(rows) - taken, values, values / 2} | set(range(values - width + 1, values))
        stated = [(row, place) for row in range(taken) for place in range(len(top[row]))]
        for row, place in stated:
            count = numbers[row][place]
            if count in counts and (odd(row, place) or _is_count(top[row][place], samples)):
                others = [numbers[r][p] for r, p in stated if (r, p) != (row, place)]
                # RspMatch writes further numbers after the count and the step.
                beside = len(others) == 1 or (others and place == 0)
                step = others[0] if beside and is_step(others[0]) else 0
                if taken == 1 or (step and _is_tidy(step)):
                    return taken, int(count), step
    if any(_is_count(field, samples) and odd(0, place) for place, field in enumerate(top[0])):
        raise source.error(
            f"{' '.join(top[0])!r} looks like a heading that counts the points, but {len(rows) - 1}"
            " rows follow. Fetch the file again if it is cut short; else remove that line.",
            rows[0],
        )
    unlike = max(map(len, top[0])) < min(len(field.lstrip("-")) for field in samples)
    if len(top[0]) > 1 and unlike and all(is_step(v) and _is_tidy(v) for v in numbers[0]):
        raise source.error(
            "this line looks like a time step for each column. Give each record a column of "
            "times or a file of its own. If these are samples, write them like the others.",
            rows[0],
        )
    step = numbers[0][0] if len(top[0]) == 1 else 0
    if step == source.dt and (unlike or odd(0, 0)):
        return 1, 0, step
    if is_step(step) and width > 1:
        return 1, 0, 0
    return 0, 0, 0
