"""`seismolab lab` and `seismolab init`."""

import argparse
from pathlib import Path

from seismolab.cli.common import Commands, command
from seismolab.cli.serve import add_server_options
from seismolab.core.errors import InputError
from seismolab.core.text import tell, write_whole

_WORK = "seismolab-work"


def add_commands(commands: Commands) -> None:
    lab = command(commands, "lab", "open a working copy of the course in JupyterLab", _lab)
    lab.add_argument("dir", metavar="DIR", nargs="?", default=_WORK, help=f"(default {_WORK})")
    add_server_options(lab)
    init = command(commands, "init", "write a working copy of the notebooks and lessons", _init)
    init.add_argument("dir", metavar="DIR")
    init.add_argument(
        "--solutions", action="store_true", help="with the solutions and the instructor's guide"
    )


def write_working_copy(folder: Path, *, solutions: bool | None) -> None:
    """Add the files that are missing; never change one that is there.

    With `solutions` None, the folder stays the kind that it is.
    """
    from seismolab.course import notebooks, sources

    written = kept = 0
    try:
        lessons = [folder / "lessons" / one.notebook for one in sources.sources().values()]
        absent = [path for path in lessons if not path.exists()]
        solved = [notebooks.SOLUTION.encode() in p.read_bytes() for p in lessons if p.is_file()]
        holds_solutions = bool(solved) and all(solved)
        if solved and solutions not in (None, holds_solutions):
            holds = "the solutions" if holds_solutions else "a student's lessons"
            raise InputError(f"{folder} holds {holds}. Give another folder for the other kind.")
        files = notebooks.working_copy("solutions" if solutions or holds_solutions else "student")
        for name, text in files.items():
            if (target := folder / name).exists() or target.is_symlink():
                kept += 1
                continue
            target.parent.mkdir(parents=True, exist_ok=True)
            write_whole(target, text.encode())
            written += 1
    except OSError as error:
        raise InputError(f"Cannot write in {folder}: {error.strerror}. Give another.") from None
    tell(f"{folder}: wrote {written} files, and left {kept} that were already there.")
    if kept and (added := [path.name for path in absent]):
        tell(f"New in lessons/: {', '.join(added)}. The file names give the order of the course.")
        tell("To get the newest edition of any other file, rename yours and run this again.")


def _init(arguments: argparse.Namespace) -> None:
    write_working_copy(Path(arguments.dir), solutions=arguments.solutions)


def _lab(arguments: argparse.Namespace) -> None:
    from seismolab.course.notebooks import START
    from seismolab.server import servers

    folder = Path(arguments.dir)
    write_working_copy(folder, solutions=None)
    servers.lab(folder.resolve(), START, arguments.port, browser=not arguments.no_browser)
