"""Starts a kernel as the servers do, for `seismolab doctor`."""

from typing import Any

from jupyter_client.manager import KernelManager

from seismolab.core.paths import PACKAGE
from seismolab.server.servers import OwnKernel

_PATIENCE = 240
_PROGRAM = f"""
from seismolab.core.paths import PACKAGE
assert str(PACKAGE) == {str(PACKAGE)!a}, f"it imports another copy of the kit, in {{PACKAGE}}"
import seismolab.views.kit.page
"""


def try_kernel() -> None:
    """Exits with the reason if a kernel in the current folder cannot import this kit's pages."""
    manager = KernelManager(kernel_name="python3", kernel_spec_manager=OwnKernel())
    manager.start_kernel()
    client = manager.blocking_client()
    try:
        client.start_channels()
        client.wait_for_ready(_PATIENCE)
        reply: Any = client.execute(_PROGRAM, store_history=False, reply=True, timeout=_PATIENCE)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    if reply["content"]["status"] != "ok":
        raise SystemExit("{ename}: {evalue}".format(**reply["content"]))
