"""The manual beside the dashboards. It is built when the first visitor asks for it."""

import asyncio
import subprocess
import sys
from pathlib import Path

from tornado.web import StaticFileHandler

_building = asyncio.Lock()


class ManualHandler(StaticFileHandler):
    """Its folder is named "manual"."""

    async def prepare(self) -> None:
        folder = Path(self.root)
        async with _building:
            if not (folder / "index.html").exists():
                # In another process, so that the open pages need not wait.
                command = [sys.executable, "-m", "seismolab.manual", str(folder.parent)]
                await asyncio.to_thread(subprocess.run, command, check=True)
