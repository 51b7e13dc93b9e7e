"""Python's half of the dashboards: widgets' messages go to web/widgets.js, with no Jupyter."""

import gc
import json
import sys
from collections.abc import Callable
from functools import cache
from types import ModuleType
from typing import Any

import comm
from comm.base_comm import BaseComm

IPYTHON = ["IPython", "IPython.display", "IPython.core.interactiveshell"]
"""What widgets import of IPython. They work without a shell, and it would take seconds to load."""


class _Absent(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return lambda *_, **__: None


def connect(post: Callable[[str, list[bytes]], None]) -> None:
    """From now on, `post` gets each message as JSON, and its binary parts."""

    class Comm(BaseComm):
        def publish_msg(
            self,
            msg_type: str,
            data: Any = None,
            metadata: Any = None,
            buffers: Any = None,
            **_: Any,
        ) -> None:
            message = {"type": msg_type, "id": self.comm_id, **(data or {})}
            text = json.dumps(message, default=lambda number: number.tolist())
            post(text, [bytes(buffer) for buffer in buffers or []])

    gc.set_threshold(100_000)  # Starting makes many objects, and little garbage.
    comm.create_comm = Comm
    sys.modules.update({name: _Absent(name) for name in IPYTHON})


def receive(model: str, text: str, buffers: Any) -> None:
    if target := comm.get_comm_manager().get_comm(model):
        parts = [buffer.to_memoryview() for buffer in buffers]
        target.handle_msg({"content": {"data": json.loads(text)}, "buffers": parts})


@cache
def _page(name: str) -> Any:
    from seismolab.views import explorer

    return explorer(name)


def open_page(name: str) -> str:
    """The id of its widget. A page that was open before is as it was left."""
    page = _page(name)
    page._repr_mimebundle_()  # as IPython does to display it, which sends its plots
    return str(page.model_id)


def leave_page(name: str) -> None:
    """Stops its studies, which would slow the next page."""
    from seismolab.views.kit.page_layout import parts_of
    from seismolab.views.kit.runner import Runner

    for runner in parts_of(_page(name), Runner):
        runner.cancel()
