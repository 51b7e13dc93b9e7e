"""Jobs on Dask distributed, which is optional. Each Dask thread does one job at a time."""

import logging
import pickle
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from typing import Any

import seismolab
from seismolab.core.errors import InputError
from seismolab.jobs.job import ENGINE_VERSION

_CONNECT_SECONDS = 10
_SAME = "Install the same release of seismolab, with its cluster extra, on every machine."
_LOST = (
    "The connection to the Dask scheduler is lost. Finished analyses are kept: see that the "
    "scheduler is running, and run the study again."
)


def _release() -> str:
    return f"{seismolab.__version__} (engine {ENGINE_VERSION})"


def _call(release: str, call: bytes) -> Any:
    # Another release's result would be stored under this release's key.
    if release != _release():
        raise RuntimeError(f"A worker has seismolab {_release()}, not {release}. {_SAME}")
    function, args = pickle.loads(call)
    return function(*args)


class Cluster(Executor):
    def __init__(self, client: Any) -> None:
        self._client = client
        self._executor = client.get_executor(pure=False)
        self.require_connection()

    def require_connection(self) -> None:
        if self._client.status != "running":
            raise InputError(_LOST)

    def submit(self, function: Callable[..., Any], /, *args: Any, **_: Any) -> Future[Any]:
        self.require_connection()
        # As bytes, or Dask would search the arguments for tasks of its own.
        call = pickle.dumps((function, args))
        return self._executor.submit(_call, _release(), call)


def as_executor(executor: Any) -> Executor:
    """A Dask client as an executor; any other executor as it is."""
    distributed = sys.modules.get("distributed")
    if distributed and isinstance(executor, distributed.Client):
        return Cluster(executor)
    if not hasattr(executor, "submit"):
        raise InputError(
            "executor must be a concurrent.futures executor or a Dask client, such as "
            'distributed.Client("tcp://host:8786").'
        )
    return executor


def _check(client: Any) -> None:
    try:
        releases = {"The scheduler": client.run_on_scheduler(_release)} | {
            f"The worker at {address}": release
            for address, release in client.run(_release, on_error="return").items()
            if not isinstance(release, OSError)  # a worker that has just gone
        }
    except ImportError as error:
        releases = {"The scheduler": error}
    for who, release in releases.items():
        if isinstance(release, Exception):
            raise InputError(f"{who} cannot load seismolab ({release}). {_SAME}")
        if release != _release():
            raise InputError(f"{who} has seismolab {release}, and this is {_release()}. {_SAME}")


@contextmanager
def connect(address: str) -> Iterator[Any]:
    """A client of the scheduler at `address`, whose machines have this release of the kit."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A cluster needs Dask. In the kit\'s folder, run: pip install -e ".[cluster]"'
        ) from None
    # Dask logs a traceback for each fault that is reported here in a sentence.
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    # In two steps, so that one which fails can be closed. Left to the garbage collector, it can
    # deadlock the start of the next.
    client = Client.__new__(Client)
    try:
        if not address.strip():  # Dask would choose an address itself
            raise ValueError
        Client.__init__(client, address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError, AssertionError):
        with suppress(Exception):
            client.close()
        raise InputError(
            f"No Dask scheduler answers at {address!r}. Start one with `dask scheduler`, and give "
            "the address that it prints, such as tcp://host:8786."
        ) from None
    try:
        _check(client)
        yield client
    finally:
        client.close()
