"""Each kernel of JupyterLite imports this when it starts."""

import sys
from typing import Any

import comm
from IPython import get_ipython
from pyodide.ffi import jsnull
from pyodide_kernel.comm import Comm


def _with_nulls(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_nulls(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return [_with_nulls(part) for part in value]
    return jsnull if value is None else value


class _Comm(Comm):
    """The kernel would send None as `undefined`, which a widget takes for no change."""

    def publish_msg(self, msg_type: str, data: Any = None, *args: Any, **more: Any) -> None:
        super().publish_msg(msg_type, _with_nulls(data or {}), *args, **more)


comm.create_comm = _Comm
_shell: Any = get_ipython()
_shell.Completer.use_jedi = False  # It is left out of the site, for its size.
# Each look in the notebook's folder is a slow request, so imports look there last.
sys.path.sort(key=lambda folder: folder == "")
