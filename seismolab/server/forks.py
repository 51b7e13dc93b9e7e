"""On Linux, kernels are forked from one process that has already loaded the kit.

They start at once and share its memory. That process serves no visitor, so a kernel inherits
nothing of anyone's. Jupyter starts and stops a stand-in for each kernel: see fork_request.py.
"""

import gc
import importlib
import json
import os
import signal
import socket
import subprocess
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from select import select

# The kernels share the cores, and a library's threads would not survive the fork.
_ONE_THREAD = {f"{pool}_NUM_THREADS": "1" for pool in ("OMP", "OPENBLAS", "MKL")}
# Otherwise the C library keeps the memory of finished analyses: about 90 MB in each kernel.
_FREE_LARGE_ARRAYS = {"MALLOC_MMAP_THRESHOLD_": str(2**20)}
# Numba imports SciPy wherever it is installed.
_LIBRARIES = ("ipykernel.kernelapp", "ipykernel.debugger", "scipy.linalg")


@contextmanager
def forking(folder: Path) -> Iterator[list[str]]:
    """Gives the arguments to put after `python` to fork a kernel; none if that cannot be done."""
    if sys.platform != "linux" or os.environ.get("SEISMOLAB_FORK") == "0":
        yield []
        return
    address = str(folder / "forks")
    with subprocess.Popen(
        [sys.executable, "-P", "-Xfrozen_modules=off", "-m", __name__, address],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | _ONE_THREAD | _FREE_LARGE_ARRAYS,
        start_new_session=True,
    ) as origin:
        assert origin.stdout is not None
        try:
            request = ["-I", "-S", str(Path(__file__).with_name("fork_request.py")), address]
            yield request if origin.stdout.readline() else []
        finally:
            origin.kill()


def _load() -> None:
    from seismolab.server.warm import compile_kernels
    from seismolab.views.site import pages

    views = [f"seismolab.views.{name.replace('-', '_')}" for name in ("index", *pages())]
    for module in (*_LIBRARIES, *views):
        # A page that cannot load fails by itself, when it is asked for.
        with suppress(Exception):
            importlib.import_module(module)
    compile_kernels()
    # Otherwise each kernel's collector would write to, and so copy, all the shared memory.
    gc.collect()
    gc.freeze()


def _be_kernel(stand_in: socket.socket) -> None:
    from ipykernel.kernelapp import IPKernelApp

    def follow() -> None:
        with suppress(OSError):
            stand_in.recv(1)
        os._exit(0)

    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    with stand_in.makefile("rb") as lines:
        folder, environment, arguments = json.loads(lines.readline())
    threading.Thread(target=follow, daemon=True).start()
    os.chdir(folder)
    os.environ.update(environment)
    # ipywidgets registers with the kernel when it is imported, and there was none then.
    IPKernelApp.launch_instance([*arguments, "--ext=ipywidgets"])


def _serve(address: str) -> None:
    """Forks a kernel for each connection, until the server's end of stdin closes."""
    ready = os.dup(1)
    os.dup2(2, 1)
    os.environ["JPY_PARENT_PID"] = str(os.getpid())  # kernels end with this process
    _load()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    with socket.socket(socket.AF_UNIX) as door:
        try:
            door.bind(address)
        except OSError:  # such as a path that is too long
            return
        door.listen(256)
        os.write(ready, b"\n")
        os.close(ready)
        while door in select([door, sys.stdin], [], [])[0]:
            with door.accept()[0] as stand_in, suppress(OSError):
                if os.fork() == 0:
                    try:
                        door.close()
                        _be_kernel(stand_in)
                    except Exception:
                        traceback.print_exc()
                    finally:
                        os._exit(0)


if __name__ == "__main__":
    _serve(sys.argv[1])
