"""Pictures, put into the text so that a notebook is one file."""

import base64
import re
from pathlib import Path
from urllib.parse import unquote

from seismolab.core.errors import InputError
from seismolab.core.text import read_bytes
from seismolab.course.sources import find

FIGURE = re.compile(
    r"""(?P<start>!\[[^\n]*?\]\(|<img\b[^>]*?src=["'])(?!\w\w+:)<?(?P<path>[^)"'>\n]+)(?<! )>?"""
)
"""A picture in Markdown or in HTML, unless it is on the web."""

_TYPES = {".svg": "svg+xml", ".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".gif": "gif"}


def data_url(name: str, own: Path | None) -> str:
    path = find(unquote(name).replace("\\", "/"), own)
    if path.suffix.lower() not in _TYPES:
        raise InputError(f"save the figure {name} as SVG, PNG, JPEG or GIF.")
    if not path.is_file():
        raise InputError(f"there is no figure {name}. Give its path from the lessons' folder.")
    picture = base64.b64encode(read_bytes(path)).decode()
    return f"data:image/{_TYPES[path.suffix.lower()]};base64,{picture}"


def embedded(text: str, own: Path | None) -> str:
    return FIGURE.sub(lambda found: found["start"] + data_url(found["path"], own), text)
