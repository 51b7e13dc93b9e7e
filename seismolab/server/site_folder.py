"""The folder that the dashboards serve: the explorers, and the lessons to read."""

from functools import cache
from pathlib import Path

from seismolab.course import folders

_files = cache(folders.site)


def names() -> list[str]:
    return [name.removesuffix(".ipynb") for name in _files()]


def write(folder: Path) -> None:
    """Whichever notebooks are missing."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in _files().items():
        if not (folder / name).exists():
            (folder / name).write_bytes(text.encode())
