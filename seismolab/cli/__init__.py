"""The `seismolab` command. Results go to stdout, and progress and errors to stderr."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from functools import cache

from seismolab import __version__
from seismolab.cli import bench, doctor, records, screen, serve, site, studies, working_copy
from seismolab.core.errors import InputError
from seismolab.core.text import tell
from seismolab.dynamics.jit import COMPILING, CompileWatcher


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="seismolab",
        description="A kit for teaching and exploring earthquake engineering. Not for design.",
    )
    parser.add_argument("--version", action="version", version=f"seismolab {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for module in (serve, working_copy, site, records, screen, studies, bench, doctor):
        module.add_commands(commands)
    return parser


@cache
def _say_once_that_it_compiles() -> None:
    tell(COMPILING)


def main(argv: Sequence[str] | None = None) -> int:
    """Exit with 0 for success, 1 for a failed check or run, and 2 for bad input."""
    for stream in (sys.stdout, sys.stderr):
        # A pipe on Windows would use a code page that lacks the Greek letters.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    parser = _parser()
    arguments = parser.parse_args(argv)
    if "act" not in arguments:
        parser.print_help()
        return 0
    try:
        with CompileWatcher(lambda _: _say_once_that_it_compiles()):
            status = arguments.act(arguments) or 0
        sys.stdout.flush()
        return int(status)
    except InputError as error:
        print(f"seismolab: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
