"""Voila and JupyterLab, set up to run the kit offline in this very Python."""

import logging
import mimetypes
import os
import re
import socket
import sys
import tempfile
import warnings
import webbrowser
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import quote

import zmq
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_server.services.kernels.websocket import KernelWebsocketHandler
from tornado.ioloop import IOLoop, PeriodicCallback
from tornado.routing import Rule
from tornado.web import RedirectHandler
from traitlets import List, Unicode
from traitlets.config import Config
from voila.app import Voila

from seismolab.core.errors import InputError
from seismolab.core.text import tell
from seismolab.jobs import solver_queue
from seismolab.server import capacity, import_path, kernel_lifetime, site_folder
from seismolab.server.access import Access, Gate, Refusal, is_loopback
from seismolab.server.forks import forking
from seismolab.server.manual_handler import ManualHandler
from seismolab.server.warm import compile_kernels
from seismolab.views.site import pages

_LOOPBACK = "127.0.0.1"
# Of Voila's addresses, those that a page needs. The rest list or give out the server's files.
_NEEDED = (
    "api/kernels/",
    "voila/static/",
    "voila/labextensions/",
    "voila/api/themes/",
    "voila/api/shutdown/",
)
# Python takes these from the Windows registry, where another program may have set them to
# text/plain. A browser then refuses the file.
_FILE_TYPES = {
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".css": "text/css",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}


class OwnKernel(KernelSpecManager):
    """Another environment's "python3" kernel would not have the kit."""

    launcher = List(Unicode(), config=True, help="Arguments that come before the kernel's own.")

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        spec = super().get_kernel_spec(kernel_name)
        if kernel_name == "python3":
            kernel = ["-m", "ipykernel_launcher", "-f", "{connection_file}"]
            spec.argv = [sys.executable, *self.launcher, *kernel]
        return spec


class _Site(Voila):
    """Every handler stands behind the `Gate`."""

    access: Access
    manual: Path
    upkeep: Callable[[], None]

    def _voila_handlers(self) -> list[Any]:
        kept = []
        base = self.base_url
        names = "|".join(map(re.escape, site_folder.names()))
        for pattern, handler, *options in super().init_handlers():
            inside = pattern.removeprefix(base)
            if inside.startswith("voila/render/"):
                pattern = rf"{base}voila/render/((?:{names})\.ipynb)"
                kept.append((pattern, kernel_lifetime.PageHandler, *options))
            elif inside.startswith("voila/templates/"):
                kept.append((rf"{base}voila/templates/(\w+/static/\w[\w.-]*)", handler))
            elif inside.endswith("/channels"):
                # Voila's own handler hangs the server if a proxy drops the WebSocket's subprotocol.
                kept.append((pattern, KernelWebsocketHandler))
            elif inside.startswith(_NEEDED):
                kept.append((pattern, handler, *options))
        return kept

    def listen(self) -> None:
        gate = Gate(self.access, self.kernel_manager.owners)
        self.app.default_router.rules.insert(0, Rule(gate, Refusal))
        PeriodicCallback(self.kernel_manager.sweep, 1000).start()
        PeriodicCallback(self.upkeep, 600_000).start()
        super().listen()

    def init_handlers(self) -> list[Any]:
        front = {"url": f"{self.base_url}voila/render/index.ipynb", "permanent": False}
        manual = {"path": str(self.manual), "default_filename": "index.html"}
        return [
            (f"{self.base_url}manual/(.*)", ManualHandler, manual),
            (f"{self.base_url}(?:voila/tree.*)?", RedirectHandler, front),
            *self._voila_handlers(),
        ]


def _free_port(wanted: int | None, usual: int, host: str = _LOOPBACK) -> int:
    def free(port: int) -> bool:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            with socket.socket(family) as probe:
                if os.name == "posix":  # as the server does, so that it can be restarted at once
                    probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
                probe.bind((host, port))
        except (OSError, TypeError, UnicodeError):
            return False
        return True

    for port in filter(free, [wanted] if wanted else range(usual, usual + 50)):
        return port
    if not free(0):
        raise InputError(f"--host: {host} is not an address of this computer. 0.0.0.0 means all.")
    raise InputError(f"--port: {wanted or usual} is in use or not allowed. Give another.")


def _prepare_process() -> None:
    os.environ.update(import_path.environment())
    folders = [str(Path(__file__).parent / "jupyter"), os.environ.get("JUPYTER_PATH")]
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, folders))
    for ending, kind in _FILE_TYPES.items():
        mimetypes.add_type(kind, ending)


def _most_pages(wanted: int | None, files: int, *, forked: bool) -> int:
    possible = capacity.pages_by_files(files)
    if wanted and wanted > possible:
        tell(f"--pages: this system allows {files} open files, which is enough for {possible}.")
    return min(possible, wanted or capacity.pages_by_memory(forked=forked) or possible)


def _quiet_config() -> Config:
    """Without two warnings, about pings and plain traffic to kernels, that alarm newcomers."""
    logging.getLogger("tornado").setLevel(logging.ERROR)
    config = Config()
    if zmq.has("curve"):
        config.KernelManager.transport_encryption = "auto"
        config.MappingKernelManager.transport_encryption = "auto"
    return config


def _site_config(access: Access, port: int, idle_minutes: float) -> Config:
    config = _quiet_config()
    config.Voila.update(
        ip=access.host,
        port=port,
        port_retries=0,
        base_url=access.prefix,
        open_browser=False,
        log_level=40,
        config_file_paths=[],  # a stray voila.json could undo any of this
        kernel_websocket_connection_class=kernel_lifetime.Link,
    )
    config.VoilaExecutor.update(
        skip_cells_with_tag="lab-only",
        startup_timeout=kernel_lifetime.LOADING_SECONDS,
        iopub_timeout=kernel_lifetime.LOADING_SECONDS,  # later output is silently left out
        cell_error_instruction="Reload the page. The server's terminal has the details.",
    )
    config.VoilaConfiguration.update(
        template="seismolab",
        allow_template_override="NO",
        allow_theme_override="NO",
        kernel_spec_manager_class=OwnKernel,
        multi_kernel_manager_class=kernel_lifetime.Kernels,
        extension_denylist=[
            "jupyterlab-jupytext",
            "@jupyter/nbgrader",
            "@jupyter-notebook/lab-extension",
        ],
        resources={"pages": {name: entry.label for name, entry in pages().items()}},
    )
    config.Voila.tornado_settings = {
        "log_function": lambda _: None,
        "default_handler_class": Refusal,
        "default_handler_args": {"access": access, "reason": "missing"},
    }
    idle = max(1, round(60 * idle_minutes))
    config.MappingKernelManager.update(
        cull_idle_timeout=idle, cull_interval=min(idle, 30), cull_connected=True, cull_busy=True
    )
    # Jupyter drops the link to a kernel that is slower than this, and the page then stays blank.
    config.MappingKernelManager.kernel_info_timeout = kernel_lifetime.LOADING_SECONDS
    config.KernelManager.autorestart = False  # a new kernel would not have the page
    return config


def _announce(access: Access, port: int, most_pages: int, *, browser: bool) -> None:
    def url(host: str) -> str:
        query = f"?token={quote(access.token, safe='')}" if access.token else ""
        return f"http://{f'[{host}]' if ':' in host else host}:{port}{access.prefix}{query}"

    own = {"0.0.0.0": _LOOPBACK, "::": "::1"}.get(access.host)
    public = url(socket.gethostname() if own else access.host)
    print(f"The dashboards are at {public} (Ctrl+C stops them)", flush=True)
    if access.any_name:
        tell(f"There is room for {most_pages} open pages.")
    if not (access.token or is_loopback(access.host)):
        tell("There is no token: anyone who can reach that address can use them.")
    if browser:
        IOLoop.current().run_in_executor(None, webbrowser.open, url(own or access.host))


def dashboards(
    access: Access,
    port: int | None,
    *,
    browser: bool,
    solvers: int,
    idle_minutes: float,
    most_pages: int | None = None,
) -> None:
    _prepare_process()
    files = capacity.raise_file_limit()
    port = _free_port(port, 8866, access.host)
    config = _site_config(access, port, idle_minutes)
    tell("Preparing the solvers…")
    with (
        tempfile.TemporaryDirectory(prefix="seismolab-site-", ignore_cleanup_errors=True) as name,
        forking(Path(name)) as launcher,
    ):
        if not launcher:
            compile_kernels()
        config.OwnKernel.launcher = launcher
        most_pages = _most_pages(most_pages, files, forked=bool(launcher))
        config.Kernels.most_pages = most_pages
        queue = os.environ[solver_queue.VARIABLE] = str(Path(name, "queue"))
        site = _Site(config=config)
        served = Path(name, "pages")

        def upkeep() -> None:
            """Again from time to time, as systems clear out temporary files that look unused."""
            solver_queue.prepare(Path(queue), solvers)
            site_folder.write(served)

        site.access = access
        site.manual = Path(name, "manual")
        site.upkeep = upkeep
        upkeep()
        site.initialize([str(served)])
        IOLoop.current().add_callback(_announce, access, port, most_pages, browser=browser)
        site.start()


def _without_news(_: object, page: dict[str, Any]) -> dict[str, Any]:
    news = "@jupyterlab/apputils-extension:announcements"
    return page | {"disabledExtensions": [*page.get("disabledExtensions", []), news]}


def lab(folder: Path, start: str, port: int | None, *, browser: bool) -> None:
    from jupyterlab.labapp import LabApp

    # Voila turns these on, but they are about Jupyter's own code and a student can mend none.
    warnings.filterwarnings("ignore", category=DeprecationWarning, module="traitlets")
    _prepare_process()
    port = _free_port(port, 8888)
    tell("Preparing the solvers…")
    compile_kernels()
    options = {
        "ServerApp.ip": _LOOPBACK,
        "ServerApp.port": port,
        "ServerApp.port_retries": 0,
        "ServerApp.root_dir": folder,
        "ServerApp.allow_root": True,
        "ServerApp.kernel_spec_manager_class": f"{__name__}.OwnKernel",
        "LabApp.default_url": f"/lab/tree/{start}",
        "LabApp.extension_manager": "readonly",
    }
    flags = [f"--{name}={value}" for name, value in options.items()]
    if not browser:
        flags.append("--no-browser")
    config = _quiet_config()
    config.ServerApp.tornado_settings = {"page_config_hook": _without_news}
    LabApp.initialize_server(flags, config=config).start()
