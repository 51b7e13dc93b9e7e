"""The lessons' source files: the kit's, and an instructor's own."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from seismolab.core.paths import LESSONS
from seismolab.core.text import read_text
from seismolab.course.markdown import Block, Exercise, blocks

FILE_NAME = re.compile(r"(\d+)([a-z]*)-([\w-]+)\.md")


@dataclass(frozen=True)
class Source:
    """A file such as 1a-storeys.md: its `number` is "1a", and its `name` is "storeys"."""

    path: Path

    @property
    def number(self) -> str:
        return self.path.stem.partition("-")[0]

    @property
    def name(self) -> str:
        return self.path.stem.partition("-")[2]

    @property
    def notebook(self) -> str:
        return f"{self.path.stem}.ipynb"

    @property
    def is_shipped(self) -> bool:
        return self.path.parent == LESSONS

    @cached_property
    def text(self) -> str:
        # Text that was pasted from a web page has no-break spaces, which Python refuses.
        return read_text(self.path).replace("\u00a0", " ")

    @property
    def title(self) -> str:
        return self.text.lstrip().partition("\n")[0].removeprefix("# ").strip()

    @property
    def question(self) -> str:
        """The bold question of its opening."""
        found = re.search(r"\*\*([^*]+[?؟？])\*\*", self.text.partition("\n## ")[0])
        return " ".join(found[1].split()) if found else ""

    @cached_property
    def blocks(self) -> tuple[Block | Exercise, ...]:
        return tuple(blocks(self.text))

    @property
    def exercises(self) -> dict[str, Exercise]:
        return {block.name: block for block in self.blocks if isinstance(block, Exercise)}


def _place(source: Source) -> tuple[int, str]:
    """Lesson 10 follows lesson 9."""
    return int(re.sub(r"\D", "", source.number)), source.path.name


def lessons_in(folder: Path) -> list[Source]:
    paths = (path for path in folder.iterdir() if FILE_NAME.fullmatch(path.name))
    return sorted(map(Source, paths), key=_place)


def sources(own: Path | None = None) -> dict[str, Source]:
    """The lessons by name, in the order of the course. Those in `own` join or replace the kit's."""
    found = {one.name: one for one in lessons_in(LESSONS) + (lessons_in(own) if own else [])}
    return {one.name: one for one in sorted(found.values(), key=_place)}


def find(name: str, own: Path | None) -> Path:
    """A page or a figure: the instructor's if there is one, or else the kit's."""
    return own / name if own and (own / name).is_file() else LESSONS / name
