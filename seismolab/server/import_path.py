"""Lets a new process import this very kit, from any folder."""

import os

from seismolab.core.paths import PACKAGE


def environment() -> dict[str, str]:
    """The variables to add. pip points to a checkout with a .pth file, which Python may skip: macOS
    can flag it as hidden, and Python 3.11 on Windows misreads a path that is not in ASCII."""
    root = str(PACKAGE.parent)
    others = os.environ.get("PYTHONPATH", "")
    if not (PACKAGE.parent / "launch.py").exists() or root in others.split(os.pathsep):
        return {}
    return {"PYTHONPATH": os.pathsep.join(filter(None, [root, others]))}
