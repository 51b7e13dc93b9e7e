"""A visitor without a browser, for our own server on loopback. It sends what a page would."""

import asyncio
import json
import re
import time
import uuid
from contextlib import suppress
from datetime import UTC, datetime

from jupyter_server.services.kernels.connection.base import (
    deserialize_msg_from_ws_v1,
    serialize_msg_to_ws_v1,
)
from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

PATIENCE = 300
_PROTOCOL = "v1.kernel.websocket.jupyter.org"
_TAB_CLOSED = 1001
_FAULTS = ("sl-fault", "The run stopped")


class LightVisitor:
    """`widgets` has the state of each widget, and `problems` all that went wrong."""

    def __init__(self, server):
        self.server, self.widgets, self.problems = server, {}, []
        self.received, self._patched = 0, False
        self._session, self._headers = uuid.uuid4().hex, {}
        self._unanswered, self._asked_for = set(), set()
        self._heard, self._socket, self._leaving = asyncio.Event(), None, False

    async def fetch(self, path):
        client = AsyncHTTPClient(force_instance=True)
        try:
            return await client.fetch(
                f"{self.server.url}/{path}",
                headers=self._headers,
                request_timeout=PATIENCE,
                raise_error=False,
            )
        finally:
            client.close()

    async def open(self, name):
        """Gives the server's reply. If that is a page, its widgets and figures are loaded."""
        reply = await self.fetch(f"voila/render/{name}.ipynb")
        if reply.code != 200:
            return reply
        cookies = [line.partition(";")[0] for line in reply.headers.get_list("Set-Cookie")]
        self._headers = {"Cookie": "; ".join(cookies)}
        self.kernel = re.search(r'"kernelId": "([\w-]+)"', reply.body.decode())[1]
        address = f"ws{self.server.url[4:]}/api/kernels/{self.kernel}/channels"
        self._socket = await websocket_connect(
            HTTPRequest(
                f"{address}?session_id={self._session}",
                headers=self._headers,
                request_timeout=PATIENCE,
            ),
            on_message_callback=self._hear,
            subprotocols=[_PROTOCOL],
            max_message_size=2**30,
        )
        control = uuid.uuid4().hex
        opening = {"comm_id": control, "target_name": "jupyter.widget.control", "data": {}}
        self._send("comm_open", opening, version="1.0.0")
        self._tell(control, method="request_states")
        await self._until(lambda: not self._unanswered)
        await self._load_figures()
        return reply

    async def tab(self, title):
        (tabs,) = self._of_class("sl-tabs")
        self._set(tabs, selected_index=self.widgets[tabs]["titles"].index(title))
        await self._until(self._drawn)
        await self._load_figures()

    async def slide(self, label, value, patience=20):
        """Waits until the frame in view has been shaken, and tells whether its figures changed."""
        looks = {key: state.get("look", {}) for key, state in self.widgets.items()}
        sliders = [key for key, look in looks.items() if look.get("span")]
        control, *_ = (key for key in sliders if re.sub("<.*?>", "", looks[key]["label"]) == label)
        start, self._patched = time.monotonic(), False
        self._set(control, entry={"value": str(value), "stamp": start})
        await self._until(self._drawn)
        with suppress(TimeoutError):
            # The figures follow the words that say that the run has ended.
            await asyncio.wait_for(self._until(lambda: self._patched), patience)
        return self._patched

    async def finished(self):
        """Waits until no work is running."""
        await self._until(lambda: not self.says("<progress"))

    def says(self, words):
        return any(words in self.widgets[key]["value"] for key in self._of_class("sl-text"))

    def leave(self):
        self._leaving = True
        if self._socket:
            self._socket.close(_TAB_CLOSED)

    def _drawn(self):
        texts = (self.widgets[status]["value"] for status in self._statuses())
        return not self._unanswered and not any("<progress" in text for text in texts)

    def _statuses(self):
        """The widgets that tell how the analyses in view are going."""
        runners = (self.widgets[key] for key in self._of_class("sl-in-view"))
        return [runner["children"][0].removeprefix("IPY_MODEL_") for runner in runners]

    def _of_class(self, name):
        return [key for key, state in self.widgets.items() if name in state.get("_dom_classes", ())]

    async def _load_figures(self):
        for plot in set(self._of_class("sl-plot-box")) - self._asked_for:
            self._asked_for.add(plot)
            if "scene" not in self.widgets[plot]:
                self._tell(plot, method="custom", content={"kind": "figure"})
        await self._until(self._drawn)

    async def _until(self, condition):
        async with asyncio.timeout(PATIENCE):
            while not condition():
                if self._socket is None:
                    raise ConnectionError("the server closed the page")
                self._heard.clear()
                await self._heard.wait()
                await asyncio.sleep(0.01)  # to take many messages at a time

    def _set(self, widget, **state):
        self._tell(widget, method="update", state=state, buffer_paths=[])

    def _tell(self, widget, **data):
        self._send("comm_msg", {"comm_id": widget, "data": data})

    def _send(self, kind, content, **metadata):
        header = {
            "msg_id": uuid.uuid4().hex,
            "msg_type": kind,
            "session": self._session,
            "username": "",
            "date": datetime.now(UTC).isoformat(),
            "version": "5.3",
        }
        self._unanswered.add(header["msg_id"])
        parts = [json.dumps(part).encode() for part in (header, {}, metadata, content)]
        self._socket.write_message(serialize_msg_to_ws_v1(parts, "shell"), binary=True)

    def _hear(self, message):
        self._heard.set()
        if message is None:
            self._socket = None
            self.problems += [] if self._leaving else ["the server closed the page"]
            return
        self.received += len(message)
        header, parent, _, content = map(json.loads, deserialize_msg_from_ws_v1(message)[1][:4])
        data = content.get("data", {})
        if header["msg_type"] == "status" and content["execution_state"] == "idle":
            self._unanswered.discard(parent.get("msg_id"))
        elif data.get("method") == "update_states":
            for key, model in data["states"].items():
                self._update(key, model["state"])
        elif "state" in data:
            self._update(content["comm_id"], data["state"])

    def _update(self, widget, state):
        self.widgets.setdefault(widget, {}).update(state)
        if "value" in state and widget in self._statuses():
            self._patched = False
        if "changes" in state:
            self._patched = True
        text = str(state.get("value", ""))
        if state.get("error") or any(fault in text for fault in _FAULTS):
            self.problems.append(state.get("error") or text)
