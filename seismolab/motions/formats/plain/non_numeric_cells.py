"""What stands on the rows beside the numbers: time stamps, remarks and a program's brackets."""

import re
from collections import Counter
from dataclasses import replace

from seismolab.motions.formats.fields import number, real
from seismolab.motions.formats.plain.labels import Label, kind_of
from seismolab.motions.formats.plain.lines import cells_of, is_blank, is_row, own_fields
from seismolab.motions.formats.source import Source

_CLOCK_TIME = re.compile(
    r"(?<![0-9.:])(?:[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}[T ])?"
    r"([0-9]{1,2}):([0-9]{2}):([0-9]{2})(?:[.:]([0-9]{1,9}))?(?:Z|[-+][0-9]{2}:[0-9]{2})?"
)
_QUANTITY = re.compile(r"[-+(]?[0-9][0-9.,]*\)?\s*(?:[^\W\d].*)?")
_FIRST_WORDS = re.compile(r'^\s*"?[^\W\d](?:[^\t,;.]*[\t,;]|\S* )')
_DAY = 86_400
_OPENING = re.compile(r"\s*\w{1,40}\s*=\s*(?:[\w.]{1,20}\()?\[+\s*(?=[-+.0-9])")


def _sample(lines: list[str]) -> list[str]:
    """Some lines from the second half, where rows are to be expected."""
    later = lines[len(lines) // 2 :: len(lines) // 100 + 1]
    return [line[:2000] for line in later if not is_blank(line)]


def _with_seconds(lines: list[str]) -> list[str]:
    """Loggers stamp their rows with the time of day. Here the stamps become seconds."""
    sample = _sample(lines)
    if sum(bool(_CLOCK_TIME.search(line)) for line in sample) <= max(5, 0.9 * len(sample)):
        return lines
    latest = 0

    def seconds(stamp: re.Match[str]) -> str:
        nonlocal latest
        whole = 3600 * int(stamp[1]) + 60 * int(stamp[2]) + int(stamp[3])
        if 0 <= whole + _DAY - latest < 3600:  # past midnight
            whole += _DAY
        latest = whole
        return f"{whole}.{stamp[4] or 0}"

    # A date in the heading stays as it is: its line has fewer parts than a row.
    parts = min(len(re.findall(r"[\s,;]+", line.strip())) for line in sample)
    return [
        _CLOCK_TIME.sub(seconds, line, 1) if len(re.findall(r"[\s,;]+", line)) >= parts else line
        for line in lines
    ]


def _without_brackets(lines: list[str]) -> list[str]:
    """In acc = [ ... ]; the first and the last row may share a line with a bracket."""
    first = next((i for i, line in enumerate(lines[:100]) if _OPENING.match(line)), None)
    lines = list(lines)
    if first is not None:
        lines[first] = lines[first].rpartition("[")[2]
    for i in range(max(0, len(lines) - 5), len(lines)):
        if is_row(bare := lines[i].rstrip("])';\t ")) and "]" in lines[i]:
            lines[i] = bare
    return lines


def _without_name(lines: list[str]) -> list[str]:
    """Some programs start every row with the name of the history, and then its time."""
    sample = _sample(lines)
    if len(sample) < 10 or not (name := _FIRST_WORDS.match(sample[0])):
        return lines
    times = [real(own_fields(line.removeprefix(name[0]))[0]) for line in sample]
    if not all(line.startswith(name[0]) for line in sample) or times != sorted(set(times)):
        return lines
    first = next(i for i, line in enumerate(lines) if line.startswith(name[0]))
    lines = [line.removeprefix(name[0]) for line in lines]
    if first and not re.search("[:=]", lines[first - 1]):  # the heading over the names
        lines[first - 1] = _FIRST_WORDS.sub("", lines[first - 1])
    return lines


def _names_motion(cells: list[str]) -> bool:
    """Not so a list of stations or earthquakes, which also has columns of text and of numbers."""
    labels = [Label((cell,)) for cell in cells]
    timed = any(label.kind == "time" for label in labels)
    if timed and any(label.name.lower() in ("value", "amplitude") for label in labels):
        return True
    return any(label.kind == "acceleration" for label in labels) or (
        timed and sum(label.has_direction for label in labels) > 1
    )


def _without_text_columns(lines: list[str]) -> list[str]:
    """A labelled table may also have columns of dates or remarks. They are emptied."""
    tried = 0
    for top, line in enumerate(lines[:50]):
        mark = max(";\t,", key=line.count) if re.search("[;\t,]", line[:2000]) else ";"
        labels = cells_of(line[:2000], mark)
        if not _names_motion(labels) or (tried := tried + 1) > 5:
            continue
        rows = [cells_of(row, mark) for row in lines[top + 1 : top + 1000] if len(row) < 2000]
        numeric = [
            {k for k, cell in enumerate(row) if number(cell.replace(",", ".")) is not None}
            for row in rows
        ]
        counts = Counter(k for places in numeric for k in places)
        kept = {k for k, count in counts.items() if count > 9}
        # A column of motion or of times with faulty cells stays, to be reported.
        for k, cell in enumerate(rows[len(rows) // 2][: len(labels)] if kept else []):
            if kind_of(labels[k]) in ("time", "acceleration") and _QUANTITY.fullmatch(cell):
                kept.add(k)
        worded = any(
            kept <= places and any(cell and not is_row(cell) for cell in row)
            for row, places in zip(rows, numeric, strict=True)
        )
        if worded and _names_motion([cell for k, cell in enumerate(labels) if k in kept]):
            below = (cells_of(row, mark) for row in lines[top:])
            return lines[:top] + [
                ";".join(cell if k in kept else "" for k, cell in enumerate(row))
                if len(row) > min(kept) + (len(kept) > 1)
                else mark.join(row)
                for row in below
            ]
    return lines


def numbers_only(source: Source) -> Source:
    """The same lines, where every sound row holds nothing but numbers."""
    lines = _without_brackets(_with_seconds(source.lines))
    return replace(source, lines=_without_name(_without_text_columns(lines)))
