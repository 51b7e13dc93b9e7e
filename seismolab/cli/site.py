"""`seismolab site`."""

import argparse
from pathlib import Path

from seismolab.cli.common import Commands, command
from seismolab.core.text import tell


def add_commands(commands: Commands) -> None:
    about = "write the dashboards and the course as a static site, which runs in the browser"
    command(commands, "site", about, _site).add_argument("dir", metavar="DIR")


def _site(arguments: argparse.Namespace) -> None:
    from seismolab.site.build import build

    build(Path(arguments.dir))
    tell(f'Wrote {arguments.dir}. To try it: python -m http.server --directory "{arguments.dir}"')
