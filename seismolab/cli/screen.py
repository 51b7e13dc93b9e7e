"""`seismolab screen`."""

import argparse
from pathlib import Path
from typing import Any

from seismolab.cli.common import (
    Commands,
    case_in_file,
    command,
    print_json,
    print_report,
    write_report,
)
from seismolab.core.document import Document
from seismolab.core.errors import InputError
from seismolab.core.tables import internal
from seismolab.core.text import tell
from seismolab.studies import frame
from seismolab.studies.frame.beside_screening import added_to
from seismolab.studies.screening import inventory, load_example, pipeline, screen
from seismolab.studies.screening.examples import EXAMPLES

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def add_commands(commands: Commands) -> None:
    parser = command(commands, "screen", "screen concrete buildings", _screen, json=True)
    about = (
        f"a building (.toml), an inventory (.csv or .xlsx), or an example: {', '.join(EXAMPLES)}"
    )
    parser.add_argument("file", metavar="FILE", nargs="?", help=about)
    parser.add_argument("--records", metavar="SUITE", help="a suite or record, by name or file")
    parser.add_argument("--out", metavar="DIR", help="also write CSV files and an HTML report")
    about = "also push and shake a nonlinear model of the building, until it collapses"
    parser.add_argument("--closer", action="store_true", help=about)
    about = "write an example inventory (.csv or .xlsx) to fill in"
    parser.add_argument("--template", metavar="PATH", help=about)
    about = "of an inventory that is not Unicode, such as cp1256"
    parser.add_argument("--encoding", metavar="NAME", help=about)


def _inventory(arguments: argparse.Namespace) -> None:
    result = inventory.screen_inventory(
        arguments.file, arguments.records, encoding=arguments.encoding
    )
    report = inventory.report(result)
    if arguments.out:
        write_report(report, arguments.out, "screening.inventory_chart", result)
    if arguments.json:
        print_json(report.facts)
    else:
        print_report(report)
    for problem in result.problems:
        tell(str(problem))


def _screen(arguments: argparse.Namespace) -> None:
    if (arguments.file is None) == (arguments.template is None):
        raise InputError(
            "Give either a file to screen, or --template PATH for an inventory to fill in."
        )
    if arguments.template is not None:
        inventory.write_inventory_template(arguments.template)
        return tell(f"Wrote {arguments.template}. Put your buildings in place of its examples.")
    if Path(arguments.file).suffix.lower() in _TABLES:
        if arguments.closer:
            raise InputError("--closer needs one building's members. Give its .toml file.")
        return _inventory(arguments)
    is_example = arguments.file in EXAMPLES and not Path(arguments.file).is_file()
    if is_example:
        document = Document(pipeline.name, load_example(arguments.file))
        records = arguments.records
    else:
        document, records = case_in_file(pipeline, arguments.file, arguments.records)
    result = screen(document.settings, records)
    if arguments.closer:
        closer = frame.run(frame.Settings(existing=document.settings), records)
        found: Any = internal(closer)
        report = added_to(frame.pipeline.report_of(closer), found, internal(result).verdict)
    else:
        found = internal(result)
        report = pipeline.report_of(result, document)
    if arguments.out:
        write_report(report, arguments.out, "frame" if arguments.closer else "screening", found)
    if arguments.json:
        return print_json(report.facts)
    print_report(report)
