"""Finding a worker for each job: one that is idle, or a new one once the server's queue allows."""

import atexit
import os
import threading
import time
from collections.abc import Callable

from seismolab.jobs import solver_queue
from seismolab.jobs.job_context import CANCELLED, JobContext
from seismolab.jobs.packing import pack
from seismolab.jobs.workers import Call, ProcessWorker, Worker

_IDLE_SECONDS = 3.0

# Workers between jobs, with the batch that each belongs to. Whoever pops one owns it.
_idle: dict[Worker, str | None] = {}


def _claim(worker: Worker) -> bool:
    claimed = _idle.pop(worker, False) is not False
    if claimed and worker.timer:
        worker.timer.cancel()
    return claimed


def _dismiss(worker: Worker) -> None:
    if _claim(worker):
        worker.close()


def dismiss_idle(flag: str | None = None) -> None:
    """Ends this process's idle workers: those of one batch, or all."""
    for worker, batch in _idle.copy().items():
        if flag in (None, batch):
            _dismiss(worker)


atexit.register(dismiss_idle)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


def _kind_of_worker(call: Call, terms: JobContext) -> type[Worker]:
    """Only the kit's own functions on the built-in solver are known to stop when asked."""
    function, _, kwargs = call
    builtin = "opensees" not in (terms.solver, kwargs.get("solver"))
    return Worker if builtin and function.__module__.startswith("seismolab.") else ProcessWorker


def _engage(
    kind: type[Worker], terms: JobContext, known: Callable[[], bytes | None]
) -> Worker | bytes:
    """A worker, once the server's limit allows one; or the reply, if none is needed by then."""
    folder = None if terms.urgent else solver_queue.queue_folder()
    while not terms.cancelled:
        if reply := known():
            return reply
        for worker, batch in _idle.copy().items():
            if batch == terms.flag and _claim(worker):
                if type(worker) is kind:
                    return worker
                worker.close()
        if not folder:
            return kind(None)
        if turn := solver_queue.ask(folder, str(terms.flag)):
            turn.seconds = (
                solver_queue.TURN_SECONDS if kind is ProcessWorker else solver_queue.THREAD_SECONDS
            )
            try:
                return kind(turn)
            except BaseException:
                turn.end()
                raise
        time.sleep(solver_queue.pause(str(terms.flag)))
    return pack(CANCELLED)


def execute(call: Call, terms: JobContext, known: Callable[[], bytes | None] = bytes) -> bytes:
    """Makes a call in a worker, and gives the packed result or `Failure`.

    This is what an executor is given to run. `known()` gives the result if someone else has
    computed it meanwhile.
    """
    worker = _engage(_kind_of_worker(call, terms), terms, known)
    if isinstance(worker, bytes):
        return worker
    try:
        return worker.ask(call, terms)
    finally:
        wanted = worker.turn and worker.turn.over
        worth_keeping = isinstance(worker, ProcessWorker) or worker.turn
        if worker.alive and worth_keeping and not wanted and not terms.cancelled:
            # On another machine nobody says when the batch is over.
            worker.timer = timer = threading.Timer(_IDLE_SECONDS, _dismiss, [worker])
            timer.daemon = True
            _idle[worker] = terms.flag
            timer.start()
        else:
            worker.close()
