"""What a study writes: a CSV file for each table, its settings, and one printable page."""

import base64
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any

from seismolab.core.document import Document
from seismolab.core.errors import InputError
from seismolab.core.inputs import InputFile
from seismolab.core.output_folder import REPORT, write_run
from seismolab.core.tables import Table
from seismolab.core.text import FilePath, read_bytes
from seismolab.core.units import UnitSystem
from seismolab.jobs.job_context import SOLVERS, Solver

_SETTINGS = "settings-used.toml"
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2530; max-width: 1100px; margin: 2em auto;
  padding: 0 1em; }
table { border-collapse: collapse; font-size: 13px; }
th, td { border-bottom: 1px solid #d5dbe1; padding: 3px 10px; text-align: right; }
pre { font-size: 12px; columns: 300px; white-space: pre-wrap; overflow-wrap: anywhere; }
tr { break-inside: avoid; } h2 { break-after: avoid; } footer { color: #55616e; margin-top: 2em; }
/* Paper cannot scroll, so a table of many columns is set smaller. */
@media print {
  table { font-size: 11px; } th, td { padding: 2px 5px; }
  table:has(th:nth-child(11)) { font-size: 7.5px; }
  table:has(th:nth-child(11)) :is(th, td) { padding: 2px; }
}
"""


def html_page(title: str, body: str) -> str:
    return (
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style></head><body>{body}</body></html>\n"
    )


@dataclass(frozen=True)
class Section:
    """Plain text and a table, which is also written to `name`.csv."""

    name: str
    title: str
    text: str = ""
    table: Table | None = None


@dataclass(frozen=True)
class Report:
    """`facts` are the headline values that `--json` prints. All text is plain, never markup."""

    title: str
    summary: str
    citation: str
    sections: Sequence[Section]
    facts: Mapping[str, object] = field(default_factory=dict)
    settings: InputFile | Document[Any] | None = None
    solver: Solver | None = None
    """What analysed the frames, if any were."""
    files: Mapping[str, str] = field(default_factory=dict)
    """More files to write, such as a script: the text of each, by its name."""
    units: UnitSystem = "si"
    more_tables: Mapping[str, Table] = field(default_factory=dict)
    """Those that are too long for the page, and are only written as CSV."""

    def html(self, figures: str = "") -> str:
        """A page that needs no other file. `figures` is HTML, placed after the summary."""
        parts = [f"<h1>{escape(self.title)}</h1><p><b>{escape(self.summary)}</b></p>", figures]
        for section in self.sections:
            parts.append(f"<h2>{escape(section.title)}</h2><p>{escape(section.text)}</p>")
            parts.append(section.table.html(self.units) if section.table else "")
        if self.settings is not None:
            parts.append(_settings_html(self.settings))
        footer = "Made with seismolab: for teaching, not for design."
        if self.citation:
            footer = f"After {escape(self.citation)} {footer}"
        if self.solver:
            footer += f" The frames were analysed by {SOLVERS[self.solver]}."
        return html_page(self.title, f"{''.join(parts)}<footer>{footer}</footer>")

    @property
    def tables(self) -> dict[str, Table]:
        """By the name of each one's CSV file, without the suffix."""
        shown = {section.name: section.table for section in self.sections if section.table}
        return shown | dict(self.more_tables)

    def write(self, folder: FilePath, figures: str = "") -> list[Path]:
        """Write the files in place of those of an earlier report, and return their paths."""
        texts = {REPORT: self.html(figures)}
        texts |= {f"{name}.csv": table.csv(self.units) for name, table in self.tables.items()}
        texts |= self.files
        files = {name: text.encode() for name, text in texts.items()}
        if self.settings is not None:
            files[_SETTINGS] = _settings_file(self.settings, Path(folder, _SETTINGS))
        write_run(Path(folder), files)
        return [Path(folder, name) for name in files]


def _settings_html(settings: InputFile | Document[Any]) -> str:
    """The whole file behind a link, and as text without its uploads."""
    file = base64.b64encode(settings.to_toml().encode()).decode()
    text = settings.head if isinstance(settings, Document) else settings.to_toml()
    uploads = ""
    if isinstance(settings, Document) and settings.uploads:
        names = (name for slot in settings.uploads.values() for one in slot for name in one.names)
        uploads = f" It also holds these uploads: {escape(', '.join(names))}."
    return (
        f'<h2>Settings</h2><p><a download="{_SETTINGS}" href="data:application/toml;base64,{file}">'
        f"Download the settings file</a>, and give it to <b>Load settings</b> to open this case."
        f"{uploads}</p><pre>{escape(text)}</pre>"
    )


def _settings_file(settings: InputFile | Document[Any], path: Path) -> bytes:
    """A user may edit an earlier run's file and run that. It then stays as they wrote it."""
    document = settings if isinstance(settings, Document) else Document("", settings)
    with suppress(InputError):
        if Document.load(document.page, type(document.settings), path) == document:
            return read_bytes(path)
    return settings.to_toml().encode()
