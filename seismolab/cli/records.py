"""`seismolab record` and `seismolab spectrum`."""

import argparse
from pathlib import Path

import numpy as np

from seismolab.cli.common import Commands, command, print_json
from seismolab.core.errors import InputError
from seismolab.core.tables import Column, Table, summary_of, table_of
from seismolab.core.text import tell
from seismolab.core.units import ACCELERATION, TIME, G
from seismolab.motions import (
    Record,
    intensity_measures,
    load_record,
    read_records,
    response_spectrum,
)
from seismolab.motions.export import WRITERS, format_of
from seismolab.motions.formats.plain.layouts import LAYOUTS
from seismolab.motions.library import catalogue

_USUAL_PERIODS = "0,0.1,0.2,0.3,0.5,0.75,1,1.5,2,3,4"


def _add_source(parser: argparse.ArgumentParser, *, optional: bool = False) -> None:
    about = "a record file, zip or folder, or the name of a library record"
    parser.add_argument("file", metavar="FILE", nargs="?" if optional else None, help=about)
    parser.add_argument("--dt", type=float, metavar="S", help="time step, if the file has none")
    parser.add_argument("--units", metavar="g|m/s2|cm/s2", help="if the file does not state them")
    parser.add_argument("--layout", choices=LAYOUTS, help="if plain numbers fit more than one")


def add_commands(commands: Commands) -> None:
    record = command(commands, "record", "describe a record", _record, json=True)
    _add_source(record, optional=True)
    record.add_argument("--list", action="store_true", help="list the library's records")
    about = "also write a component as .AT2, .csv, or for OpenSees as .txt or .tcl"
    record.add_argument("--export", metavar="PATH", help=about)
    record.add_argument("--format", choices=WRITERS, help="of the export, whatever its suffix")
    record.add_argument("--component", type=int, metavar="N", help="to export, counted from 1")
    spectrum = command(commands, "spectrum", "print a response spectrum", _spectrum, json=True)
    _add_source(spectrum)
    spectrum.add_argument("--periods", default=_USUAL_PERIODS, help="in s, such as 0.1,0.5")
    spectrum.add_argument("--damping", type=float, default=0.05, help="a fraction (default 0.05)")
    spectrum.add_argument("--component", type=int, metavar="N", help="counted from 1 in the file")


def _read(arguments: argparse.Namespace) -> list[Record]:
    path = Path(arguments.file)
    own = path.is_file() or (path.is_dir() and arguments.file.lower() not in catalogue())
    if own or path.suffix or path.name != arguments.file:
        try:
            return read_records(path, arguments.dt, arguments.units, layout=arguments.layout)
        except InputError as error:
            flags = " and ".join(f"--{key}" for key in error.field)
            raise InputError(f"{error} See {flags}." if flags else str(error)) from None
    if (arguments.dt, arguments.units, arguments.layout) != (None, None, None):
        raise InputError(
            f"There is no file {path}. A library record needs no --dt, --units or --layout."
        )
    return [load_record(arguments.file)]


def _describe(record: Record) -> dict[str, object]:
    measures = intensity_measures(record)
    return {
        "name": record.name,
        "npts": record.npts,
        "dt_s": record.dt,
        "pga_g": record.pga / G,
        "pgv_m_s": measures.pgv,
        "pgd_m": measures.pgd,
        "arias_intensity_m_s": measures.arias_intensity,
        "cav_m_s": measures.cav,
        "significant_duration_s": measures.significant_duration,
        "predominant_period_s": measures.predominant_period,
        "vertical": record.vertical,
        "warnings": record.warnings,
        "metadata": dict(record.metadata),
    }


def _list(as_json: bool) -> None:
    rows = list(catalogue().values())
    if as_json:
        return print_json({"records": rows})
    keys = {"name": "Name", "set": "Set", "title": "Record"}
    print(Table(*(Column(k, label, [r[k] for r in rows]) for k, label in keys.items())).text())


def _record(arguments: argparse.Namespace) -> None:
    if arguments.list:
        return _list(arguments.json)
    if arguments.file is None:
        raise InputError("Give a record file or a library name; --list shows the names.")
    records = _read(arguments)
    if arguments.export:
        _export(records, arguments)
    elif arguments.format or arguments.component is not None:
        raise InputError("--format and --component go with --export PATH.")
    if arguments.json:
        return print_json({"components": [_describe(record) for record in records]})
    for record in records:
        print(summary_of(record))
        for column in table_of(intensity_measures(record)).columns:
            print(f"  {column.label:<34}{column.quantity.show(column.values[0])}")


def _export(records: list[Record], arguments: argparse.Namespace) -> None:
    path = Path(arguments.export)
    source = Path(arguments.file)
    if path.exists() and source.exists() and path.samefile(source):
        raise InputError(f"--export: {path} is the file being read. Choose another name.")
    chosen = arguments.format or format_of(path)
    record = _component(records, arguments.component)
    replaces = path.is_file()
    record.save(path, format=chosen)
    tell(f"Replaced {path}, which existed already." if replaces else f"Wrote {path}.")
    if chosen == "opensees":
        tell(f"It is in m/s²: timeSeries Path 1 -dt {record.dt:.10g} -filePath {path.as_posix()}")


def _component(records: list[Record], number: int | None) -> Record:
    listed = ", ".join(f"{i} for {record.name}" for i, record in enumerate(records, 1))
    if number is not None and not 1 <= number <= len(records):
        raise InputError(f"--component: give {listed}.")
    if number is None and len(records) > 1:
        number = 1 + int(np.argmin([record.vertical for record in records]))
        tell(f"Using {records[number - 1].name}. To choose, give --component {listed}.")
    return records[(number or 1) - 1]


def _spectrum(arguments: argparse.Namespace) -> None:
    try:
        periods = [TIME.parse(text) for text in arguments.periods.split(",")]
    except InputError as error:
        raise InputError(f"--periods: {error} Put commas between periods.") from None
    record = _component(_read(arguments), arguments.component)
    spectrum = response_spectrum(record, periods, arguments.damping)
    warnings = list(record.warnings)
    if record.vertical:
        warnings.insert(0, "This is a vertical component.")
    for warning in warnings:
        tell(f"{record.name}: {warning}")
    if arguments.json:
        values = {"period_s": spectrum.periods, "psa_g": spectrum.psa / ACCELERATION.size()}
        values |= {"psv_m_s": spectrum.psv, "sd_m": spectrum.sd}
        return print_json({**values, "warnings": warnings})
    print(table_of(spectrum).text())
