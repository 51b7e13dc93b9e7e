"""`seismolab lab` and `seismolab init`."""

import argparse
import re
from contextlib import chdir
from pathlib import Path
from typing import Literal, NamedTuple

from seismolab.cli.common import Commands, command
from seismolab.cli.serve import add_server_options
from seismolab.core.errors import InputError
from seismolab.core.paths import LESSONS
from seismolab.core.text import tell, write_whole

_WORK = "seismolab-work"


def add_commands(commands: Commands) -> None:
    lab = command(commands, "lab", "open a working copy of the course in JupyterLab", _lab)
    lab.add_argument("dir", metavar="DIR", nargs="?", default=_WORK, help=f"(default {_WORK})")
    add_server_options(lab)
    init = command(commands, "init", "write a working copy of the notebooks and lessons", _init)
    init.add_argument("dir", metavar="DIR")
    init.add_argument(
        "--solutions",
        action="store_true",
        help="with the solutions and the instructor's guide; the kit's own answers are public",
    )
    init.add_argument(
        "--lessons",
        metavar="FOLDER",
        help="add your own lessons, or replace the kit's by name; the kit's sources and an example "
        f"are in {LESSONS}".replace("%", "%%"),
    )
    form = init.add_mutually_exclusive_group()
    form.add_argument(
        "--exam", action="store_true", help="only your own lessons, in a form that holds no key"
    )
    form.add_argument(
        "--slides", action="store_true", help="with slides, which need the internet to be shown"
    )


class _Form(NamedTuple):
    solutions: bool
    exam: bool

    def __str__(self) -> str:
        if self.exam:
            return "an exam's solutions" if self.solutions else "an exam"
        return "the solutions" if self.solutions else "a student's lessons"


def _form_of(folder: Path) -> _Form | None:
    """What the folder's lessons are, if it has any."""
    from seismolab.course.notebooks import EXAM, SOLUTION

    texts = [path.read_bytes() for path in folder.glob("lessons/[0-9]*.ipynb") if path.is_file()]
    texts = [text for text in texts if b"student_id" in text]
    if not texts:
        return None
    return _Form(*(all(mark.encode() in text for text in texts) for mark in (SOLUTION, EXAM)))


def _add(folder: Path, files: dict[str, str]) -> list[str]:
    """Write the files that are missing, and name them. Never change one that is there."""
    written = []
    for name, text in files.items():
        target = folder / name
        if not (target.exists() or target.is_symlink()):
            target.parent.mkdir(parents=True, exist_ok=True)
            write_whole(target, text.encode())
            written.append(name)
    return written


def _report(folder: Path, files: dict[str, str], written: list[str], own: Path | None) -> None:
    from seismolab.course.notebooks import START
    from seismolab.course.sources import lessons_in

    kept = files.keys() - written
    tell(f"{folder}: wrote {len(written)} files, and left {len(kept)} that were already there.")
    added = [Path(name).name for name in written if re.match(r"lessons/\d", name)]
    if kept and added:
        tell(f"New in lessons/: {', '.join(added)}. The file names give the order of the course.")
        tell("To get the newest edition of any other file, rename yours and run this again.")
    if own:
        theirs = [START, "guide.ipynb", "lessons/glossary.ipynb"]
        for one in lessons_in(own):
            theirs += [f"lessons/{one.notebook}", f"slides/{one.path.stem}.html"]
        stale = [n for n in theirs if n in kept and (folder / n).read_bytes() != files[n].encode()]
        if stale:
            tell(
                f"Not updated, although your sources now give something else: {', '.join(stale)}. "
                "Rename or delete these and run this again, or give a new folder."
            )


def write_working_copy(
    folder: Path,
    *,
    solutions: bool | None,
    own: Path | None = None,
    exam: bool = False,
    slides: bool = False,
) -> None:
    """Add the files that are missing. With `solutions` None, the folder keeps its kind."""
    from seismolab.course import folders
    from seismolab.course.proofreading import proofread

    if exam and not own:
        raise InputError(
            "--exam needs --lessons FOLDER: the answers of the kit's lessons are public."
        )
    if own:
        proofread(own, exam=exam)
        if own.resolve().is_relative_to(folder.resolve()) and not solutions:
            raise InputError(
                f"{own} holds your answers, and is inside the students' folder {folder}. "
                "Give a folder that is apart from it."
            )
    try:
        held = _form_of(folder)
        wanted = held if held and solutions is None else _Form(bool(solutions), exam)
        if held and held != wanted:
            raise InputError(f"{folder} holds {held}. Give another folder for {wanted}.")
        kind: Literal["solutions", "student"] = "solutions" if wanted.solutions else "student"
        if wanted.exam:
            files = folders.exam(kind, own) if own else {}
        else:
            files = folders.working_copy(kind, own)
        if slides:
            files |= folders.slide_shows(own)
        _report(folder, files, _add(folder, files), own)
    except OSError as error:
        raise InputError(f"Cannot write in {folder}: {error.strerror}. Give another.") from None


def _init(arguments: argparse.Namespace) -> None:
    write_working_copy(
        Path(arguments.dir),
        solutions=arguments.solutions,
        own=None if arguments.lessons is None else Path(arguments.lessons),
        exam=arguments.exam,
        slides=arguments.slides,
    )


def _lab(arguments: argparse.Namespace) -> None:
    from seismolab.course.notebooks import START
    from seismolab.server import servers

    write_working_copy(Path(arguments.dir), solutions=None)
    folder = Path(arguments.dir).resolve()
    # nbgrader's Formgrader looks for its course in the server's current folder.
    with chdir(folder if (folder / "nbgrader_config.py").is_file() else Path.cwd()):
        servers.lab(folder, START, arguments.port, browser=not arguments.no_browser)
