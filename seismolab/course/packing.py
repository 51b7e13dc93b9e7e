"""The exercises of an instructor's own lesson, as text that travels in its notebook.

So one file is enough to hand out, to check and to mark. Students keep these notebooks: every later
release must read this format. It hides the keys from a glance, and does not protect them.
"""

import base64
import json
import zlib
from collections.abc import Iterable

from seismolab.core.errors import InputError
from seismolab.course.markdown import Exercise


def pack(exercises: Iterable[Exercise]) -> str:
    """Only what checking needs: no task, hint or solution."""
    rows = [
        {"name": one.name, "title": one.title, "key": one.key, "retired": one.retired}
        for one in exercises
    ]
    return base64.b64encode(zlib.compress(json.dumps(rows).encode())).decode()


def unpack(text: str) -> dict[str, Exercise]:
    try:
        rows = json.loads(zlib.decompress(base64.b64decode(text)))
    except (ValueError, zlib.error):
        raise InputError(
            "exercises: this text was changed. Undo the change, or copy the cell from a new copy "
            "of the lesson."
        ) from None
    return {row["name"]: Exercise(**row) for row in rows}
