"""The Python tab: lines that give what a page shows."""

from collections.abc import Mapping
from contextlib import suppress
from pprint import pformat
from typing import Any

from ipywidgets import Widget

from seismolab.core.document import Document
from seismolab.core.errors import InputError
from seismolab.core.inputs import Inputs
from seismolab.views.kit import page_layout


def call(name: str, arguments: Mapping[str, Any]) -> str:
    """With a line for each argument."""
    lines = []
    for key, value in arguments.items():
        start = f"    {key}="
        text = pformat(value, width=96 - len(start), sort_dicts=False, compact=True)
        lines.append(start + text.replace("\n", "\n" + " " * len(start)) + ",")
    return "\n".join([f"{name}(", *lines, ")"]) if lines else f"{name}()"


def made(module: str, inputs: Inputs) -> str:
    """The Python that makes these inputs again. It leaves out the defaults, unless a group's own
    defaults are not those that it has in its parent."""
    kind = type(inputs)
    name = f"{module}.{kind.__name__}"
    changed = inputs.model_dump(mode="json", exclude_defaults=True)
    with suppress(InputError):
        if kind(**changed) == inputs:
            return call(name, changed)
    whole = inputs.model_dump(mode="json")
    return call(name, {key: whole[key] for key in changed})


def from_saved_file(document: Document[Any], function: str, *arguments: str) -> str:
    """A call that reads uploads from the page's file."""
    listed = ", ".join(map(repr, [f"{document.page}.toml", *arguments]))
    return f"{function}({listed})  # the file from Save settings"


def study_lines(document: Document[Any], module: str, making: str = "") -> str:
    """The imports, and the variables `settings` and `records` for a study's `run`."""
    lines = [f"from seismolab.studies import {module}", ""]
    lines.append(making or f"settings = {made(module, document.settings)}")
    if "records" in document.uploads:
        lines.insert(0, "from seismolab.motions import saved_suite")
        lines.append(f"records = {from_saved_file(document, 'saved_suite')}")
    else:
        lines.append("records = None  # those that the settings name")
    return "\n".join(lines) + "\n"


def python_view(page: Any) -> Widget:
    """Shows `page.source()`."""
    code = page_layout.Html()
    about = page_layout.Html()

    @page.draws
    def _() -> None:
        code.code(page.source())
        words = "These lines give what the page now shows."
        if page.document.uploads:
            words += " For your uploads, press Save settings and put that file beside your script."
        about.say(words, tone="note")

    return page_layout.stack(about, code)
