"""A record as the text of a file for other programs."""

import re
from collections.abc import Callable
from pathlib import PurePath
from typing import NamedTuple

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.core.units import G

WARNING_MARK = " WARNING: "
"""Warnings ride on an AT2 file's first line, because other programs expect four heading lines."""

_SUFFIXES = {".at2": "at2", ".csv": "csv", ".txt": "opensees", ".dat": "opensees", ".tcl": "tcl"}


class Written(NamedTuple):
    """What a file holds of a record."""

    acceleration: Array
    dt: float
    vertical: bool
    title: str
    history: tuple[str, ...]
    warnings: tuple[str, ...]


def _one_line(text: str) -> str:
    return re.sub(r"[\s\\\x00-\x1f]+", " ", text).strip()


def _at2(record: Written) -> str:
    title = "; ".join([record.title[:200], *record.history])
    fields = [f" {value:14.7E}" for value in record.acceleration / G]
    lines = [
        WARNING_MARK.join(["PEER FORMAT RECORD, WRITTEN BY SEISMOLAB.", *record.warnings]),
        f"{title}, {'VERTICAL' if record.vertical else 'HORIZONTAL'}",
        "ACCELERATION TIME SERIES IN UNITS OF G",
        f"NPTS= {record.acceleration.size}, DT= {record.dt:.10g} SEC",
    ]
    rows = ["".join(fields[i : i + 5]) for i in range(0, len(fields), 5)]
    return "\n".join([*map(_one_line, lines), *rows, ""])


def _csv(record: Written) -> str:
    column = "vertical_acceleration_g" if record.vertical else "acceleration_g"
    heading = f"time_s,{column}\n"
    rows = [(n * record.dt, value / G) for n, value in enumerate(record.acceleration)]
    return heading + "".join(f"{time:.12g},{value:.7e}\n" for time, value in rows)


def _opensees(record: Written) -> str:
    return "".join(f"{value:.7e}\n" for value in record.acceleration)


def _tcl(record: Written) -> str:
    remarks = [f"{record.title}: ground acceleration in m/s2", *record.history, *record.warnings]
    comments = "".join(f"# {_one_line(remark)}\n" for remark in remarks)
    return f"{comments}timeSeries Path 1 -dt {record.dt:.10g} -values {{\n{_opensees(record)}}}\n"


WRITERS: dict[str, Callable[[Written], str]] = {
    "at2": _at2,
    "csv": _csv,
    "opensees": _opensees,
    "tcl": _tcl,
}


def format_of(path: PurePath) -> str:
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(
            f"{path.name}: the name does not show the format. End it in .AT2, .csv, .txt or .tcl, "
            f"or give the format: {', '.join(WRITERS)}."
        )
    return _SUFFIXES[path.suffix.lower()]
