"""Files to and from the browser. Nothing is written to the server's disk."""

from collections.abc import Callable
from typing import Any

import anywidget
import traitlets

from seismolab.core.errors import InputError
from seismolab.core.text import MAX_FILE_BYTES, require_size
from seismolab.views.kit.plot import asset


class _FileButton(anywidget.AnyWidget):
    _esm = asset("send_files.js") + asset("files.js")
    look = traitlets.Dict().tag(sync=True)
    error = traitlets.Unicode().tag(sync=True)

    def __init__(self, **look: Any) -> None:
        super().__init__(look=look)
        self.on_msg(self._answer)

    def clear_error(self) -> None:
        self.error = ""

    def _answer(self, _: object, message: dict[str, Any], buffers: list[memoryview]) -> None:
        try:
            self.error = ""
            self._act(message, buffers)
        except InputError as error:
            self.error = str(error)

    def _act(self, message: dict[str, Any], buffers: list[memoryview]) -> None:
        raise NotImplementedError


class Download(_FileButton):
    """`make` gives the file's name and content, when the button is pressed."""

    def __init__(self, label: str, make: Callable[[], tuple[str, str | bytes]]) -> None:
        super().__init__(label=label)
        self.make = make
        self.checks: list[Callable[[], None]] = []
        """Each may refuse the download with an `InputError`."""

    def _act(self, message: dict[str, Any], buffers: list[memoryview]) -> None:
        for check in self.checks:
            check()
        name, content = self.make()
        data = content.encode() if isinstance(content, str) else content
        self.send({"to": message["to"], "name": name}, [data])


class UploadButton(_FileButton):
    """`receive` gets the content of each file by its name."""

    def __init__(
        self,
        label: str,
        receive: Callable[[dict[str, bytes]], None],
        *,
        several: bool = False,
        limit: int = MAX_FILE_BYTES,
    ) -> None:
        super().__init__(label=label, upload=True, several=several, limit=limit)
        self.receive = receive
        self.limit = limit
        self._parts: dict[str, bytearray] = {}

    def _act(self, message: dict[str, Any], buffers: list[memoryview]) -> None:
        if message["kind"] == "start":
            self._parts = {}
            require_size("The upload", message["size"], self.limit)
        elif message["kind"] == "part":
            held = sum(map(len, self._parts.values()))
            require_size("The upload", held + sum(part.nbytes for part in buffers), self.limit)
            self._parts.setdefault(message["name"], bytearray()).extend(b"".join(buffers))
        else:
            files = {name: bytes(data) for name, data in self._parts.items()}
            self._parts = {}
            try:
                self.receive(files)
            finally:
                self.send({"to": message["to"]})
