"""Batches of jobs: looked up where they are stored, and otherwise run in workers."""

import os
import queue
import tempfile
import threading
import time
import uuid
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Mapping
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, TypeVar

from seismolab.core.errors import require_positive
from seismolab.core.tables import Column, Result, Table
from seismolab.jobs import platform, solver_queue, tasks
from seismolab.jobs.cache import Cache, Journal, read_archive, setting, write_archive
from seismolab.jobs.cluster import Cluster, as_executor
from seismolab.jobs.dispatch import dismiss_idle, execute
from seismolab.jobs.failures import AnalysisError, Failure
from seismolab.jobs.job import Job, keys_of
from seismolab.jobs.job_context import CANCELLED, TIME_LIMIT, JobContext, Solver
from seismolab.jobs.packing import pack, unpack
from seismolab.jobs.tasks import Progress, Steps
from seismolab.jobs.workers import Worker

_MOST_WORKERS = 8
_CANCEL_SECONDS = 0.7
FIRST_ESTIMATE = "This is a first estimate"
"""How any sentence on a batch that is still running begins."""

T = TypeVar("T")


@dataclass(frozen=True, eq=False, repr=False)
class Batch(Result):
    """What each job gave, in the jobs' order."""

    values: tuple[Any, ...]
    """None where the job failed."""
    failures: dict[int, Failure]
    """By the job's place in the list."""
    sources: tuple[str, ...]
    """Each is "shipped", "cache" or "computed"."""
    solver: Solver = "builtin"
    """That of the analyses which named none."""

    @property
    def cancelled(self) -> bool:
        """Whether it was cut short, so that some jobs have no result."""
        return any(failure.cause == "cancelled" for failure in self.failures.values())

    @property
    def missing(self) -> str:
        """A sentence to put beside any statistic of the batch; empty if it lacks no run."""
        causes = Counter(failure.cause for failure in self.failures.values())
        total = len(self.values)
        sentences = []
        if waiting := causes.pop("not yet run", 0):
            sentences.append(f"{FIRST_ESTIMATE}, from {total - waiting} of {total} runs.")
        if causes:
            listed = ", ".join(f"{cause}: {count}" for cause, count in causes.most_common())
            sentences.append(f"Lacks {causes.total()} of {total} runs ({listed}).")
        return " ".join(sentences)

    def require(self) -> tuple[Any, ...]:
        """The values, if there are all of them; otherwise raises the first failure."""
        for failure in self.failures.values():
            raise failure.exception()
        return self.values

    def _summary(self) -> str:
        return self.missing or f"All {len(self.values)} runs have a result."

    def _table(self) -> Table:
        failures = [self.failures.get(n) for n in range(len(self.values))]
        return Table(
            Column("job", "Job", range(len(self.values))),
            Column("source", "Source", self.sources),
            Column("failure", "Failure", [failure and failure.cause for failure in failures]),
            Column("message", "Message", [failure and failure.message for failure in failures]),
        )


Found = dict[str, tuple[str, Any]]


def _batch(keys: list[str], found: Found, solver: Solver) -> Batch:
    unstarted = ("computed", CANCELLED)
    outcomes = [found.get(key, unstarted) for key in keys]
    failures = {n: value for n, (_, value) in enumerate(outcomes) if isinstance(value, Failure)}
    values = tuple(None if n in failures else value for n, (_, value) in enumerate(outcomes))
    return Batch(values, failures, tuple(source for source, _ in outcomes), solver)


def so_far(values: Mapping[int, Any], total: int) -> Batch:
    """A batch of `total` jobs that is still running, from the values that have arrived."""
    waiting = Failure("not yet run", "Its turn has not come.")
    failures = {place: waiting for place in range(total) if place not in values}
    return Batch(tuple(map(values.get, range(total))), failures, ("computed",) * total)


def part_of(batch: Batch, start: int, end: int) -> Batch:
    """The results of the jobs from `start` up to `end`, as a batch of their own."""
    failures = {n - start: failure for n, failure in batch.failures.items() if start <= n < end}
    return Batch(batch.values[start:end], failures, batch.sources[start:end], batch.solver)


def _cause(value: Any) -> str | None:
    return value.cause if isinstance(value, Failure) else None


def _lasting(value: Any) -> bool:
    """Non-convergence would only happen again; other failures deserve another try."""
    return _cause(value) in (None, "non-convergence")


# A page asks for the same shipped results again after every change.
_unpack_shipped = lru_cache(maxsize=2048)(unpack)


def _look_up(keys: Iterable[str], study: str | None, cache: Cache) -> Found:
    keys = set(keys)
    found = {}
    shipped = read_archive(study) if study else {}
    for key in keys:
        for source, read in (("shipped", shipped.get), ("cache", cache.read)):
            if key not in found and (data := read(key)):
                with suppress(ValueError):
                    found[key] = source, (_unpack_shipped if source == "shipped" else unpack)(data)
    return found


def cores() -> int:
    found = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return found or 1


def map_on_cores(function: Callable[[Any], T], items: Iterable[Any]) -> list[T]:
    """For quick calls that release the GIL, and need no store, no queue and no cancelling."""
    if not platform.HAS_THREADS:
        return [function(item) for item in items]
    with ThreadPoolExecutor(cores()) as threads:
        return list(threads.map(function, items))


def _default_workers() -> int:
    return max(1, int(setting("SEISMOLAB_WORKERS", min(cores(), _MOST_WORKERS))))


def _remove_after(futures: list[Future[bytes]], flag: Path) -> None:
    def remove(_: object = None) -> None:
        if all(future.done() for future in futures):
            flag.unlink(missing_ok=True)

    remove()
    for future in futures:
        future.add_done_callback(remove)


def _compute(
    jobs: dict[str, Job],
    executor: Executor,
    cancel: threading.Event,
    terms: JobContext,
    known: Callable[[str], bytes | None] | None,
) -> Generator[tuple[str, bytes] | None, None, None]:
    """Results as they come, and None now and then while none comes. However it ends, the work
    stops and the workers go."""
    flag = Path(tempfile.gettempdir(), f"seismolab-cancel-{uuid.uuid4().hex}")
    terms = replace(terms, flag=str(flag))
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    pending = {}
    tell = solver_queue.listener.get(lambda ahead: None)
    told = None
    try:
        for key, job in jobs.items():
            if not cancel.is_set():
                call = job.function, job.args, job.kwargs
                extra = [partial(known, key)] if known else []
                future = executor.submit(execute, call, terms, *extra)
                pending[future] = key
                future.add_done_callback(finished.put)
        while pending and not cancel.is_set():
            if (ahead := solver_queue.ahead(str(flag))) != told:
                tell(told := ahead)
            if isinstance(executor, Cluster):
                executor.require_connection()
            try:
                future = finished.get(timeout=0.25 if ahead else 0.01)
            except queue.Empty:
                yield None
                continue
            if isinstance(executor, Cluster) and (future.cancelled() or future.exception()):
                executor.require_connection()
            if future.cancelled():
                data = pack(Failure("cancelled", "The executor cancelled it."))
            elif error := future.exception():
                data = pack(Failure("crash", f"The executor lost the job: {error!r}."))
            else:
                data = future.result()
            yield pending.pop(future), data
    finally:
        if pending:
            flag.touch()
            running = [future for future in pending if not future.cancel()]
            deadline = time.monotonic() + _CANCEL_SECONDS
            while running and time.monotonic() < deadline:
                time.sleep(0.01)
                running = [future for future in running if not future.done()]
            # Another process may yet need the flag: a future can be cancelled while it runs.
            if isinstance(executor, ThreadPoolExecutor):
                _remove_after(running, flag)
        solver_queue.leave(str(flag))
        dismiss_idle(str(flag))


def _compute_in_place(
    jobs: dict[str, Job], cancel: threading.Event, terms: JobContext
) -> Generator[tuple[str, bytes], None, None]:
    """One result at a time, in the caller's own thread."""
    for key, job in jobs.items():
        if not cancel.is_set():
            yield key, Worker(None).ask((job.function, job.args, job.kwargs), terms)


def run(
    jobs: Iterable[Job],
    *,
    study: str | None = None,
    fresh: bool = False,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
    time_limit: float = TIME_LIMIT,
    solver: Solver | None = None,
    arrived: Callable[[int, Any], object] | None = None,
) -> Batch:
    """Each job's result: from the results shipped for `study`, else the cache, else a worker.

    `fresh` uses neither store, but takes up an interrupted fresh run of the same jobs.
    `progress(done, total)` is called in this thread. Setting `cancel` stops the batch, which then
    returns what it has. `time_limit` (s) is for each job. Without an `executor`, which may be
    a Dask client, there are `workers` workers, by default one a core. `solver` is for every
    analysis in the jobs that names none. `arrived(place, value)` is called in this thread with
    each job's result as soon as it is known, but not for a job that failed.
    """
    running = steps(
        jobs,
        study=study,
        fresh=fresh,
        executor=executor,
        workers=workers,
        cancel=cancel,
        time_limit=time_limit,
        solver=solver,
        arrived=arrived,
    )
    return tasks.finish(running, progress)


def steps(
    jobs: Iterable[Job],
    *,
    study: str | None = None,
    fresh: bool = False,
    executor: Executor | None = None,
    workers: int | None = None,
    cancel: threading.Event | None = None,
    time_limit: float = TIME_LIMIT,
    solver: Solver | None = None,
    arrived: Callable[[int, Any], object] | None = None,
) -> Steps[Batch]:
    """`run`, a step at a time. The first step counts the stored results. Closing the generator
    stops the work."""
    jobs = list(jobs)
    cache = Cache()
    solver = "builtin" if solver is None else solver
    seconds = require_positive("time_limit", time_limit, "s")
    terms = JobContext(solver, time_limit=seconds, urgent=solver_queue.priority.get() == "urgent")
    workers = _default_workers() if workers is None else workers
    require_positive("workers", workers)
    executor = None if executor is None else as_executor(executor)
    keys = keys_of(jobs, solver)
    journal = Journal(cache, keys)
    places: dict[str, list[int]] = {}
    for place, key in enumerate(keys):
        places.setdefault(key, []).append(place)
    found = _look_up(journal.done(), None, cache) if fresh else _look_up(keys, study, cache)
    wanted = {key: job for key, job in zip(keys, jobs, strict=True) if key not in found}
    done = sum(len(places.get(key, ())) for key in found)

    def announce(key: str) -> None:
        if arrived and not isinstance(value := found[key][1], Failure):
            for place in places.get(key, ()):
                arrived(place, value)

    for key in found:
        announce(key)
    yield done, len(keys)
    borrowed = set()

    def known(key: str) -> bytes | None:
        """On a shared server, another visitor may finish the same job while this one waits."""
        if _look_up([key], None, cache) and (data := cache.read(key)):
            borrowed.add(key)
            return data
        return None

    shared = solver_queue.queue_folder() and not (executor or fresh)
    on_start = solver_queue.give_way if solver_queue.priority.get() == "background" else None
    with ThreadPoolExecutor(workers, "seismolab", on_start) as own:
        stop = cancel or threading.Event()
        if executor or platform.HAS_THREADS:
            results = _compute(wanted, executor or own, stop, terms, known if shared else None)
        else:
            results = _compute_in_place(wanted, stop, terms)
        with closing(results):
            for result in results:
                if result is None:
                    yield None
                    continue
                key, data = result
                found[key] = "cache" if key in borrowed else "computed", unpack(data)
                if solver == "opensees" and _cause(found[key][1]) == "no OpenSees":
                    raise found[key][1].exception()
                if key not in borrowed and _lasting(found[key][1]):
                    cache.write(key, data)
                    if fresh:
                        journal.add(key)
                announce(key)
                done += len(places[key])
                yield done, len(keys)
    if fresh and done == len(keys):
        journal.finish()
    if not terms.urgent:  # it looks at every stored result, which a slider must not wait for
        cache.trim()
    return _batch(keys, found, solver)


def stored(
    jobs: Iterable[Job], *, study: str | None = None, solver: Solver | None = None
) -> Batch | None:
    """The batch, if every result is shipped or cached; otherwise None. Starts no worker."""
    solver = "builtin" if solver is None else solver
    keys = keys_of(list(jobs), solver)
    found = _look_up(keys, study, Cache())
    return _batch(keys, found, solver) if found.keys() == set(keys) else None


def ship(study: str, jobs: Iterable[Job], **options: Any) -> tuple[Path, Batch]:
    """Writes a study's archive, with these jobs' results and no others. Options are `run`'s."""
    jobs = list(jobs)
    batch = run(jobs, **options)
    outcomes = [batch.failures.get(n, value) for n, value in enumerate(batch.values)]
    for n, outcome in enumerate(outcomes):
        if not _lasting(outcome):
            raise AnalysisError(f"Nothing was stored, as job {n} failed: {outcome.exception()}")
    return write_archive(
        study, dict(zip(keys_of(jobs, batch.solver), map(pack, outcomes), strict=True))
    ), batch
