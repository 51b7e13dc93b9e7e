"""Record files, recognised by their content. A format is a pair of functions: detect and read."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

import numpy as np

from seismolab.core.archives import MAX_MEMBERS, MAX_UNPACKED_BYTES, is_workbook, is_zip, unpack
from seismolab.core.errors import InputError, require_choice, require_positive
from seismolab.core.text import FilePath, decode, plain_digits, read_bytes, require_size
from seismolab.core.workbooks import is_old_excel, old_excel_message
from seismolab.motions.formats import miniseed_sac, networks, plain, workbook
from seismolab.motions.formats.directions import flag_unknown_directions
from seismolab.motions.formats.plain.layouts import LAYOUTS
from seismolab.motions.formats.source import NotARecord, Source
from seismolab.motions.formats.units import unit_size
from seismolab.motions.record import Record

_KNOWN = f"Give a {networks.NAMES} file, plain columns of numbers, or a zip of these."
# A file with such a name is meant as a record, so it is never passed over as something else.
_RECORD_SUFFIXES = {".at2", ".v1", ".v2", ".v1a", ".v2a", ".v2c", ".smc", ".asc", ".mseed", ".sac"}


@dataclass(frozen=True)
class Reading:
    records: list[Record]
    passed_over: list[str]
    """Names of the files that hold something else, such as velocities or notes."""


@dataclass(frozen=True)
class Given:
    """What the user supplies for files that do not state it."""

    dt: float | None = None
    units: str | None = None
    layout: str | None = None
    by_file: Mapping[str, "Given"] = field(default_factory=dict)
    """What is given for one file alone, by its name."""

    def __post_init__(self) -> None:
        try:
            if self.dt is not None:
                require_positive("dt", self.dt, "s")
        except InputError as error:
            raise InputError(str(error), ("dt",)) from None
        if self.units is not None:
            unit_size(self.units)
        if self.layout is not None:
            require_choice("layout", self.layout, LAYOUTS)


def read_records(
    path: FilePath, dt: float | None = None, units: str | None = None, *, layout: str | None = None
) -> list[Record]:
    """Every component in a record file, a zip or a folder, in file order.

    The format is recognised from the content; docs/files.md lists them. `dt` (s) and `units`
    ("g", "m/s2" or "cm/s2") supply what a file does not state. If plain numbers can be read in
    several ways, the error lists them, and `layout` picks one. Nothing is guessed silently: see
    each record's `warnings` and `vertical`.
    """
    return read_path(Path(path), Given(dt, units, layout)).records


def read_uploads(
    files: Mapping[str, bytes],
    dt: float | None = None,
    units: str | None = None,
    layout: str | None = None,
) -> list[Record]:
    """`read_records` for files in memory, by name. No other file is opened."""
    return read_memory(files, Given(dt, units, layout)).records


def read_memory(files: Mapping[str, bytes], given: Given) -> Reading:
    for name, data in files.items():
        require_size(name, len(data))
    require_size("The upload", sum(map(len, files.values())), MAX_UNPACKED_BYTES)
    return _read([(name, bytes(data)) for name, data in files.items()], given)


def read_path(path: Path, given: Given) -> Reading:
    if not path.is_dir():
        data = read_bytes(path)
        beside = _folder(path.parent, "*.[xX][mM][lL]") if miniseed_sac.binary_format(data) else []
        return _read([(path.name, data)], given, beside)
    return _read(_folder(path, "*"), given, whole=path.resolve().name)


def _folder(folder: Path, pattern: str) -> list[tuple[str, bytes]]:
    paths = sorted((p for p in folder.glob(pattern) if p.is_file()), key=lambda path: path.name)
    require_size(f"The folder {folder}", sum(p.stat().st_size for p in paths), MAX_UNPACKED_BYTES)
    return [(path.name, read_bytes(path)) for path in paths if not _is_clutter(path.name)]


def _is_clutter(name: str) -> bool:
    """Hidden files, settings, and the table of search results in PEER's zips."""
    name = name.lower()
    return name.startswith((".", "~$", "_searchresults")) or name.endswith((".toml", ".ipynb"))


def _unzipped(files: list[tuple[str, bytes]]) -> list[tuple[str, bytes]]:
    """Some data centres put a zip for each station inside one zip."""
    room = MAX_UNPACKED_BYTES
    for _ in range(2):
        opened = []
        for name, data in files:
            if not is_zip(data) or is_workbook(data):
                opened.append((name, data))
                continue
            members = [(PurePosixPath(n).name, inner) for n, inner in unpack(name, data, room)]
            room -= sum(len(inner) for _, inner in members)
            opened += [member for member in members if not _is_clutter(member[0])]
        files = opened
    return files


def _read(
    files: list[tuple[str, bytes]],
    given: Given,
    beside: Iterable[tuple[str, bytes]] = (),
    whole: str = "",
) -> Reading:
    whole = whole or ", ".join(name for name, _ in files[:3]) or "The upload"
    files = _unzipped(files)
    if len(files) > MAX_MEMBERS:
        raise InputError(f"{whole}: more files than the limit of {MAX_MEMBERS}. Give fewer.")
    stations = [data for _, data in (*files, *beside) if miniseed_sac.is_station_xml(data)]
    files = [(name, data) for name, data in files if not miniseed_sac.is_station_xml(data)] or files
    reading = Reading([], [])
    for name, data in files:
        own = given.by_file.get(name, given)
        alone = len(files) == 1 or (name in given.by_file and given.dt is None)
        source = Source(name, dt=own.dt, units=own.units, layout=own.layout, alone=alone)
        try:
            # Damaged files overflow; the checks on a record refuse what comes of it.
            with np.errstate(all="ignore"):
                reading.records.extend(_components(source, data, stations))
        except NotARecord:
            if source.alone:
                raise
            old = is_old_excel(data) and name.lower().endswith(".xls")
            reading.passed_over.append(f"{name} (save it as .xlsx)" if old else name)
        except InputError as error:
            error.file = name
            raise
    if not reading.records:
        mends = [old_excel_message(name) for name, data in files if is_old_excel(data)]
        raise InputError(f"{whole}: no acceleration record was found. {[*mends, _KNOWN][0]}")
    return replace(reading, records=flag_unknown_directions(reading.records))


def _components(source: Source, data: bytes, stations: list[bytes]) -> Iterator[Record]:
    if miniseed_sac.binary_format(data):
        return miniseed_sac.read(source, data, stations)
    if miniseed_sac.is_station_xml(data):
        raise NotARecord(f"{source.name} describes a station. Give its miniSEED file with it.")
    if is_old_excel(data):
        raise NotARecord(old_excel_message(source.name))
    if is_workbook(data):
        return workbook.read(source, data, _from_lines)
    source.limit(data.count(b"\n") / 2)
    try:
        text = plain_digits(decode(data, source.name))
    except InputError:
        raise _no_record(source, "is not a text file") from None
    source.limit(text.count("\n") / 2)
    lines = text.split("\n")
    del text
    source.limit(max(map(len, lines)) / 30)
    return _from_lines(replace(source, lines=lines))


def _from_lines(source: Source, sheet: str = "") -> Iterator[Record]:
    for format in networks.FORMATS:
        if format.detect(source):
            return iter(format.read(source))
    if plain.detect(source):
        return plain.read(source, sheet)
    empty = not any(map(str.strip, source.lines))
    raise _no_record(source, "is empty" if empty else "holds no rows of numbers")


def _no_record(source: Source, why: str) -> InputError:
    meant = PurePosixPath(source.name).suffix.lower() in _RECORD_SUFFIXES
    return (InputError if meant else NotARecord)(f"{source.name} {why}. {_KNOWN}")
