"""What the commands share."""

import argparse
import json
import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from seismolab.core.document import Document
from seismolab.core.inputs import naming
from seismolab.core.text import FilePath, tell
from seismolab.studies.pipeline import Pipeline
from seismolab.studies.report import Report

Commands = Any
Act = Callable[[argparse.Namespace], int | None]


def command(
    commands: Commands, name: str, about: str, act: Act, *, json: bool = False
) -> argparse.ArgumentParser:
    # Abbreviated flags would stop working as soon as a similar flag was added.
    parser: argparse.ArgumentParser = commands.add_parser(
        name, help=about, description=f"{about[0].upper()}{about[1:]}.", allow_abbrev=False
    )
    parser.set_defaults(act=act)
    if json:
        parser.add_argument("--json", action="store_true", help="print JSON")
    return parser


def case_in_file(
    pipeline: Pipeline[Any, Any, Any, Any], path: FilePath, records: str | None
) -> tuple[Document[Any], Any]:
    """A page's document, and its uploaded records. `records` from the command line replace them."""
    document = Document.load(pipeline.name, type(pipeline.defaults()), path)
    if records is not None:
        return replace(document, uploads={}), records
    with naming(Path(path).name):
        return document, pipeline.records_of(document)


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_json(values: Mapping[str, Any]) -> None:
    print(json.dumps(_plain(values), indent=2))


def print_report(report: Report) -> None:
    print(report.summary)
    for section in report.sections:
        table = section.table.text() if section.table else ""
        print("", section.title, *filter(None, (section.text, table)), sep="\n")


def write_report(report: Report, folder: FilePath, view: str, findings: object) -> list[str]:
    """With the charts that `report_charts` in seismolab.views.`view` gives, if any."""
    from seismolab.views.kit.embed import figures_html
    from seismolab.views.kit.reports import charts_of

    paths = report.write(folder, figures_html(charts_of(view, findings)))
    tell(f"Wrote {paths[0]} and {len(paths) - 1} more files beside it.")
    return [str(path) for path in paths]
