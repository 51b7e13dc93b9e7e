"""Where a job runs: in the thread that asks for it, or in a worker process.

A process can crash, hang or be killed at no cost to anything else, so OpenSees and users' own
functions run there. Each is a plain subprocess that takes one job at a time. A pool such as loky's
breaks as a whole when one worker dies, and cannot start inside the daemon processes of Dask.
"""

import faulthandler
import os
import pickle
import queue
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial, wraps
from pathlib import Path
from typing import IO, Any, ParamSpec, TypeVar

from seismolab.core.errors import InputError
from seismolab.jobs import job_context, platform, solver_queue
from seismolab.jobs.failures import NO_OPENSEES, Failure, NoOpenSees, NotConverged
from seismolab.jobs.job_context import CANCELLED, Abandoned, JobContext
from seismolab.jobs.packing import pack, unpack

P = ParamSpec("P")
T = TypeVar("T")
Call = tuple[Callable[..., Any], tuple[Any, ...], dict[str, Any]]

# OpenSees leaks memory, so a worker retires after this many jobs or analyses.
LIFETIME = 100
_LOG_BYTES = 1500
_THREAD_POOLS = ("OMP", "OPENBLAS", "MKL", "NUMBA")
# A file that is in a worker's folder while it imports OpenSeesPy, which can kill it.
_LOADING = "loading"

_in_worker = False
_analyses = 0


def _relay(stream: IO[bytes], deliver: Callable[[Any], object], end: Callable[[], object]) -> None:
    def read() -> None:
        with suppress(EOFError, OSError, ValueError, pickle.UnpicklingError), stream:
            while True:
                deliver(pickle.load(stream))
        end()

    threading.Thread(target=read, daemon=True).start()


def _log(folder: str, start: int) -> str:
    with suppress(OSError), Path(folder, "log").open("rb") as file:
        file.seek(max(start, file.seek(0, os.SEEK_END) - _LOG_BYTES))
        return file.read().decode(errors="replace").strip()
    return ""


def _attempt(call: Callable[[], Call], terms: JobContext, log: Callable[[], str] = str) -> bytes:
    """The packed result of a call, or its `Failure`."""
    token = job_context.current.set((terms, time.monotonic() + terms.time_limit))
    try:
        function, args, kwargs = call()
        return pack(function(*args, **kwargs))
    except Abandoned as error:
        return pack(error.failure)
    except NotConverged as error:
        return pack(Failure("non-convergence", str(error), log(), error.partial))
    except NoOpenSees as error:
        return pack(Failure("no OpenSees", str(error)))
    except InputError as error:
        return pack(Failure("bad input", str(error)))
    except Exception as error:
        told = f"{traceback.format_exc()}{log()}"
        return pack(Failure("error", f"{type(error).__name__}: {error}", told))
    finally:
        job_context.current.reset(token)


def serve(folder: str) -> None:
    """The life of a worker. It ends as soon as its parent's end of the pipe closes."""
    global _in_worker
    _in_worker = True
    tempfile.tempdir = folder
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    def leave() -> None:
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(0)

    inbox: queue.SimpleQueue[tuple[bytes, JobContext, int]] = queue.SimpleQueue()
    _relay(requests, inbox.put, leave)
    for jobs in range(1, LIFETIME + 1):
        request, terms, start = inbox.get()
        # Ends an orphan that hangs inside OpenSees, where no Python thread can run.
        faulthandler.dump_traceback_later(min(terms.time_limit, 1e6) + 5, exit=True)
        reply = _attempt(partial(pickle.loads, request), terms, partial(_log, folder, start))
        faulthandler.cancel_dump_traceback_later()
        pickle.dump((reply, max(jobs, _analyses) >= LIFETIME), replies)
        replies.flush()
    inbox.get()


class Worker:
    """Makes calls in the thread that asks. A cancellation takes effect inside the solver."""

    def __init__(self, turn: solver_queue.Turn | None) -> None:
        self.alive = True
        self.turn = turn
        self.timer: threading.Timer | None = None

    def ask(self, call: Call, terms: JobContext) -> bytes:
        return _attempt(lambda: call, terms)

    def close(self) -> None:
        if self.turn:
            self.turn.end()


class ProcessWorker(Worker):
    """Makes calls in a process of its own, which it kills to cancel one."""

    def __init__(self, turn: solver_queue.Turn | None) -> None:
        super().__init__(turn)
        self._folder = tempfile.mkdtemp(prefix="seismolab-")
        self._replies: queue.SimpleQueue[tuple[bytes, bool] | None] = queue.SimpleQueue()
        environment = os.environ | {f"{pool}_NUM_THREADS": "1" for pool in _THREAD_POOLS}
        environment["VECLIB_MAXIMUM_THREADS"] = environment["PYTHONUNBUFFERED"] = "1"
        environment["PYTHONPATH"] = os.pathsep.join(str(Path(p).absolute()) for p in sys.path)
        environment.pop(solver_queue.VARIABLE, None)
        code = f"import sys, {__name__} as workers; workers.serve(sys.argv[1])"
        with Path(self._folder, "log").open("ab") as log:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", code, self._folder],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                env=environment,
                # An orphan keeps its place for as long as it lives.
                pass_fds=[turn.lock.fileno()] if turn and os.name == "posix" else [],
                # Ctrl-C is for the parent, which then ends its workers.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        assert self._process.stdout is not None
        _relay(self._process.stdout, self._replies.put, lambda: self._replies.put(None))

    def _send(self, message: tuple[bytes, JobContext, int]) -> None:
        assert self._process.stdin is not None
        with suppress(OSError, ValueError):
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def _wait(self, terms: JobContext, start: int) -> bytes | Failure:
        deadline = time.monotonic() + terms.time_limit
        while time.monotonic() < deadline:
            if terms.cancelled:
                return CANCELLED
            with suppress(queue.Empty):
                if reply := self._replies.get(timeout=0.05):
                    self.alive = not reply[1]
                    return reply[0]
                with suppress(subprocess.TimeoutExpired):
                    self._process.wait(1)
                if Path(self._folder, _LOADING).exists():
                    return NO_OPENSEES
                code = self._process.returncode or 0
                how = signal.strsignal(-code) if code < 0 else f"exit code {code}"
                return Failure("crash", f"The solver crashed ({how}).", _log(self._folder, start))
        return replace(terms.too_late, log=_log(self._folder, start))

    def ask(self, call: Call, terms: JobContext) -> bytes:
        self.alive = False
        start = Path(self._folder, "log").stat().st_size
        # From a thread, since a large job fills the pipe while the worker is still starting.
        message = pickle.dumps(call), terms, start
        threading.Thread(target=self._send, args=[message], daemon=True).start()
        reply = self._wait(terms, start)
        return reply if isinstance(reply, bytes) else pack(reply)

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        super().close()
        with suppress(OSError):
            assert self._process.stdin is not None
            self._process.stdin.close()
        shutil.rmtree(self._folder, ignore_errors=True)


@contextmanager
def loading_opensees() -> Iterator[None]:
    """If a worker dies in here, its job fails with "no OpenSees" and not as a crash."""
    marker = Path(tempfile.gettempdir(), _LOADING)
    if _in_worker:
        marker.touch()
    try:
        yield
    finally:
        if _in_worker:
            marker.unlink()


def in_process(function: Callable[P, T]) -> Callable[P, T]:
    """Makes a function that uses OpenSees start a worker process, unless it is in one."""

    @wraps(function)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> T:
        global _analyses
        if _in_worker:
            _analyses += 1
            return function(*args, **kwargs)
        if not platform.HAS_PROCESSES:
            raise NoOpenSees(
                "This needs OpenSees, which cannot run in a browser. It is in the installed kit."
            )
        held = job_context.current.get()
        worker = ProcessWorker(None)
        try:
            result = unpack(worker.ask((guarded, args, kwargs), held[0] if held else JobContext()))
        finally:
            worker.close()
        if isinstance(result, Failure):
            if held and result.cause != "non-convergence":
                raise Abandoned(result)
            raise result.exception()
        return result

    return guarded
