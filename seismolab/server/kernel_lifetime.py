"""A kernel for each open page: it belongs to one browser, and ends when the page is left."""

import asyncio
import os
import re
import secrets
import time
from collections.abc import AsyncIterator
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import zmq
from jupyter_core.utils import ensure_async
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from traitlets import Int
from voila.tornado.handler import TornadoVoilaHandler

from seismolab.core.text import tell
from seismolab.server.access import FULL_PAGE, VISITOR_COOKIE, set_cookie
from seismolab.server.capacity import FILES_FOR_A_PAGE, SPARE_PAGES

# How long a kernel waits for its browser: to load the page, and to come back after a lost link.
LOADING_SECONDS = 300
_RETURN_SECONDS = 30
_TAB_CLOSED = 1001  # the code with which a browser then closes its WebSockets
_LONGEST_SOCKET_PATH = 100  # macOS allows 103 bytes, and Jupyter adds a number
_SAY_CLOSED = """<script>document.getElementById("loading")?.remove();
document.getElementById("sl-closed").hidden = false;</script>"""


@dataclass(eq=False)
class _Visit:
    visitor: str
    deadline: float = float("inf")
    links: set[object] = field(default_factory=set)
    ended: bool = False

    def wait(self, seconds: float) -> None:
        self.deadline = time.monotonic() + seconds


_arriving: ContextVar[_Visit] = ContextVar("arriving")


class Kernels(AsyncMappingKernelManager):
    most_pages = Int(100, config=True, help="Open at a time, for all visitors together.")

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.visits: dict[str, _Visit] = {}
        self.owners: dict[str, str] = {}
        self.loading: set[_Visit] = set()
        # ZeroMQ's own limit of 1023 would be reached at 170 pages.
        sockets = FILES_FOR_A_PAGE * (self.most_pages + SPARE_PAGES)
        self.context.set(zmq.MAX_SOCKETS, max(sockets, 1023))

    def has_room(self, visitor: str) -> bool:
        """A visitor who has one page may be on the way from it to another."""
        held = [visit.visitor for visit in {*self.loading, *self.visits.values()}]
        return len(held) < self.most_pages + (SPARE_PAGES if held.count(visitor) == 1 else 0)

    def pre_start_kernel(self, kernel_name: str | None, kwargs: Any) -> tuple[Any, str, str]:
        """Socket files where possible: in a crowd, a port may be taken before the kernel has it."""
        manager, name, kernel = super().pre_start_kernel(kernel_name, kwargs)
        path = str(Path(self.connection_dir, secrets.token_hex(8)))
        if os.name == "posix" and len(os.fsencode(path)) <= _LONGEST_SOCKET_PATH:
            manager.transport = "ipc"
            manager.ip = path
        return manager, name, kernel

    async def start_kernel(self, **options: Any) -> str:  # type: ignore[override]
        visit = _arriving.get()
        kernel = str(await super().start_kernel(**options))
        self.visits[kernel] = visit
        self.owners[kernel] = visit.visitor
        return kernel

    async def shutdown_kernel(self, kernel_id: str, *args: Any, **options: Any) -> None:  # type: ignore[override]
        # The browser, the sweep and the culler may all ask.
        if self.owners.pop(kernel_id, None):
            self.visits.pop(kernel_id).ended = True
            await super().shutdown_kernel(kernel_id, *args, **options)

    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        if kernel_id in self.visits:  # Jupyter's culler fails on one that is still starting
            await super().cull_kernel_if_idle(kernel_id)

    async def sweep(self) -> None:
        """Ends the kernels that have lost their browser, even in the middle of a run."""
        over = []
        for kernel, visit in list(self.visits.items()):
            left = not visit.links and time.monotonic() > visit.deadline
            if left or (kernel in self and not await ensure_async(self.is_alive(kernel))):
                over.append(kernel)
        await asyncio.gather(*(self.shutdown_kernel(kernel, now=True) for kernel in over))


class PageHandler(TornadoVoilaHandler):
    _gone = False

    def on_connection_close(self) -> None:
        self._gone = True

    async def get_generator(self, path: str) -> AsyncIterator[str]:
        """If the kernel dies as it starts, Voila would send heartbeats for ever."""
        async for html in super().get_generator(path):
            if _arriving.get().ended and "voila_heartbeat()" in html:
                yield _SAY_CLOSED
                return
            yield html

    async def get(self, path: str) -> None:
        visitor = self.get_cookie(VISITOR_COOKIE, "")
        if not re.fullmatch("[0-9a-f]{32}", visitor):
            visitor = secrets.token_hex(16)
        set_cookie(self, VISITOR_COOKIE, visitor, self.base_url)
        kernels: Any = self.kernel_manager
        if not kernels.has_room(visitor):
            self.set_status(503)
            self.set_header("Cache-Control", "no-store")
            self.write(FULL_PAGE)
            return
        _arriving.set(visit := _Visit(visitor))
        kernels.loading.add(visit)
        try:
            await super().get(path)
        finally:
            kernels.loading.discard(visit)
            visit.wait(0 if self._gone else LOADING_SECONDS)


class Link(ZMQChannelsWebsocketConnection):
    """A browser's line to its kernel. Tracebacks and printed text go to the server's terminal."""

    def _visit(self) -> _Visit:
        kernels: Any = self.multi_kernel_manager
        visit: _Visit = kernels.visits.get(self.kernel_id) or _Visit("")
        return visit

    def connect(self) -> Any:
        self._visit().links.add(self)
        return super().connect()

    def disconnect(self) -> Any:
        visit = self._visit()
        visit.links.discard(self)
        visit.wait(0 if self.websocket_handler.close_code == _TAB_CLOSED else _RETURN_SECONDS)
        super().disconnect()

    def handle_outgoing_message(self, stream: str, outgoing_msg: list[Any]) -> None:
        _, (_, header, _, _, content, *_) = self.session.feed_identities(outgoing_msg)
        kind = self.session.unpack(header)["msg_type"]
        if kind in ("error", "stream"):
            said = self.session.unpack(content)
            text = "\n".join(said.get("traceback") or [said.get("text", "").rstrip()])
            if not text.startswith("No such comm"):  # Voila closes one of its own twice
                tell(text)
        elif kind != "execute_input":
            super().handle_outgoing_message(stream, outgoing_msg)
