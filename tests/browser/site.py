"""Builds the static site, serves it under a sub-path on loopback, and visits it."""

import gzip
import os
import subprocess
import sys
import tempfile
import threading
from contextlib import contextmanager
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

from tests.browser import driver

LIVE = ".stage:not([inert]) .sl-page"
_PREFIX = "/our-course"


@contextmanager
def serve():
    """SEISMOLAB_SITE may name a site that is already built. `asked` lists the files fetched."""
    asked = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = os.environ.get("SEISMOLAB_SITE") or scratch
        if folder == scratch:
            subprocess.run([sys.executable, "-m", "seismolab", "site", folder], check=True)

        class Handler(SimpleHTTPRequestHandler):
            def __init__(self, *arguments):
                super().__init__(*arguments, directory=folder)

            def translate_path(self, path):
                inside = path.startswith(f"{_PREFIX}/")
                asked.append(Path(super().translate_path(path.removeprefix(_PREFIX))))
                return str(asked[-1]) if inside else ""

            def log_message(self, *_):
                pass

        with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            url = f"http://127.0.0.1:{server.server_port}{_PREFIX}"
            try:
                yield SimpleNamespace(url=url, lab=False, asked=asked, folder=Path(folder))
            finally:
                server.shutdown()


def megabytes(paths):
    """As a server that compresses sends them."""
    files = {path for path in paths if path.is_file()}
    return sum(len(gzip.compress(path.read_bytes(), 6)) for path in files) / 1e6


class Visitor(driver.Visitor):
    def open(self, name):
        """`name` may be a whole link: what follows the #."""
        self.page.goto(f"{self.server.url}/#{name}")
        self.page.wait_for_selector(f"[data-page={name.partition('.')[0]}] {LIVE}")
        self.settle()
        return self

    def open_course(self, path):
        self.page.goto(f"{self.server.url}/course/lab/index.html?path={path}")
        self.page.wait_for_function("globalThis.jupyterapp?.shell.currentWidget?.context?.isReady")
        return self
