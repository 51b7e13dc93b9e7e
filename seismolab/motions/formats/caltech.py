"""Caltech's Volume II files, which USC also writes: corrected motion at equal steps.

The heading repeats that of the uncorrected Volume I. So its "NO. OF POINTS" and its "UNITS ARE SEC
AND G/10" are those of the analogue recording, and not of the data that follow.
"""

import math
import re
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.motions.formats.fields import COUNT, NUMBER, real
from seismolab.motions.formats.rows import FIRST_ROW
from seismolab.motions.formats.source import CUT_SHORT, Source
from seismolab.motions.formats.units import stated_units
from seismolab.motions.record import Record

# People turn the heading into comments, so that MATLAB or NumPy can load the file.
_START = r"^[\s%#]*"
VOLUME_ONE = rf"{_START}FILE\s*[0-9]*\s*OF UNCORRECTED ACCELEROGRAM DATA"
COMPONENT = r"\bCOMP\.?\s+([^\s,]+)"
_VOLUME_TWO = rf"{_START}CORRECTED ACCELEROGRAM"
_HISTORY = rf"{_START}({COUNT})\s+POINTS OF (ACC|VEL|DIS)\w*\.? DATA.*?SPACED AT\s*({NUMBER})"
_CORRECTED = rf"{_START}({COUNT})\s+INSTRUMENT\W+AND BASELINE\W+CORRECTED DATA"
_PEAK = rf"PEAK\s+ACCELERATION\s*=\s*({NUMBER})\s*CM"
_TABLE_LINES = 20
_WIDTH = 10


def detect(source: Source) -> bool:
    heading = source.find(_VOLUME_TWO) or source.find(VOLUME_ONE) or source.find(COMPONENT)
    return bool(heading and (source.find(_CORRECTED) or source.find(_HISTORY, count=200)))


def title(block: Source) -> list[str]:
    """The earthquake, station and component. From column 73 on, a line holds its length."""
    first = block.find(VOLUME_ONE)
    component = block.find(_START + COMPONENT)
    after = block.lines[first[0] + 1 : first[0] + 3] if first else []
    before = block.lines[: component[0]][-2:] if component else []
    event = [line[:72].strip(" %#") for line in after if line.strip()][:1]
    station = [line[:72].strip(" %#") for line in before if line.strip()][-1:]
    return [*event, *station, block.text(COMPONENT)]


def _units_by_peak(block: Source, values: Array) -> str | None:
    """The heading's peak is in cm/s². The data are in cm/s², or on old cards in mm/s²."""
    peak = abs(real(block.text(_PEAK)))
    for units, size in (("cm/s2", 1.0), ("mm/s2", 0.1)):
        if peak and math.isclose(size * np.abs(values).max(initial=0), peak, rel_tol=0.02):
            return units
    return None


def _announced(block: Source, at: int, line: re.Match[str]) -> tuple[Array, float, str | None]:
    """Data under a line such as "1887 POINTS OF ACC DATA EQUALLY SPACED AT .020 SEC"."""
    if line[2].upper() != "ACC":
        raise block.other_kind("velocity" if line[2].upper() == "VEL" else "displacement")
    values = block.last_values(at + 1, int(line[1]), _WIDTH)
    units = stated_units(block.line(at)) or _units_by_peak(block, values)
    while later := block.find(_HISTORY, at + 1, len(block.lines)):
        at = later[0]  # velocity and displacement are read to see that the file is whole
        if not block.line(at + 1).startswith(("%", "#")):
            block.values(at + 1, int(later[1][1]), _WIDTH)
    return values, real(line[3]), units


def _unannounced(block: Source) -> tuple[Array, float, str | None]:
    """Without that line, the heading's peak shows whether two tables come before the data."""
    at, size = block.need(_CORRECTED, "the number of corrected points")
    _, step = block.need(rf"INTERVALS OF\s*({NUMBER})", "the time step", at)
    first, _ = block.need(FIRST_ROW, "the data", at)
    for skipped in (0, _TABLE_LINES):
        with suppress(InputError):
            values, _ = block.values(block.after(first, skipped), int(size[1]), _WIDTH)
            if units := _units_by_peak(block, values):
                return values, real(step[1]), units
    raise block.error(
        f"no {size[1]} values with the heading's peak acceleration follow. {CUT_SHORT}", first
    )


def read(source: Source) -> Iterator[Record]:
    if source.find(rf"{_START}(RESPONSE|FOURIER)\b.*SPECTR"):
        raise source.other_kind("spectrum")
    blocks = list(source.blocks(_VOLUME_TWO)) or [source]
    for block in blocks:
        block.require_one_component(_CORRECTED)
        block.require_one_component(rf"{_START}{COUNT}\s+POINTS OF ACC")
        history = block.find(_HISTORY, count=200)
        values, dt, units = _announced(block, *history) if history else _unannounced(block)
        yield block.record(
            values,
            dt,
            units,
            component=block.text(COMPONENT),
            named=len(blocks) > 1,
            title=title(block),
            peak=f"{block.text(_PEAK)} cm/s2",
        )
