"""The explorers' pages. They draw and take input; the mechanics is in the layers below."""

import importlib
import warnings
from collections.abc import Sequence
from os import PathLike
from typing import Any

from seismolab.core.document import UPLOADS_LEFT_OUT, Document, had_uploads, is_link
from seismolab.core.errors import InputError, require_choice
from seismolab.core.inputs import InputFile
from seismolab.core.text import FilePath
from seismolab.core.units import UnitSystem
from seismolab.engine import Response
from seismolab.structures import Frame
from seismolab.views.site import pages

__all__ = ["animate", "charts", "draw", "explorer"]


def explorer(name: str, settings: InputFile | Document[Any] | FilePath | None = None) -> Any:
    """A page to display in a notebook: "index", "ground-motions", "bench", or a study's name.

    `settings` is the case to open: the study's `Settings`, the path of a file that the page saved,
    or a link to the page. The page's `settings` and `result` then follow the controls, and
    `page.settings = ...` shows another case.

    A study's page also runs the whole study in the background: `page.study.result` is the last one
    finished, and `page.study.wait()` waits for it.
    """
    require_choice("name", name, ["index", *pages()])
    from seismolab.views.kit import compiling

    with compiling.said_in_the_cell():
        page = importlib.import_module(f"seismolab.views.{name.replace('-', '_')}").page()
        if settings is not None:
            if name == "index":
                raise InputError("settings: the front page has none. Leave them out.")
            page.start_from(_document(page.document, settings))
    compiling.say_on(page)
    return page


def _document(default: Document[Any], given: InputFile | Document[Any] | FilePath) -> Document[Any]:
    kind = type(default.settings)
    if isinstance(given, Document):
        return given
    if not isinstance(given, str | PathLike):
        return default.with_settings(given)
    if isinstance(given, str) and is_link(given):
        if had_uploads(given):
            warnings.warn(UPLOADS_LEFT_OUT, stacklevel=3)
        return Document.from_link(default.page, kind, given)
    return Document.load(default.page, kind, given)


def charts(*results: Any, labels: Sequence[str] | None = None, units: UnitSystem = "si") -> Any:
    """The charts of a study's result, to display in a notebook or to `save` as HTML or SVG.

    With several results of one study, the last is in colour and the others are in grey behind it.
    `labels` name them, in place of A, B and so on. `units` is "si", "paper" or "us".
    """
    from seismolab.views.gallery import gallery

    return gallery(results, labels, units)


def draw(frame: Frame) -> Any:
    """A drawing of any frame, to scale, to display in a notebook."""
    from seismolab.views.kit.animation import alone

    return alone(frame, None)


def animate(frame: Frame, response: Response) -> Any:
    """The frame in motion, with a Play button, to display in a notebook.

    `response` is what `push` gives for this frame, or `shake` with a `history_step`. Hinges and
    bars turn red once they leave their elastic range.
    """
    from seismolab.views.kit.animation import alone

    return alone(frame, response)
