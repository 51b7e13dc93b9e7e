"""One limit on solvers for several processes."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from sample_jobs import span, square

from seismolab.engine import Job, run
from seismolab.jobs import solver_queue
from seismolab.jobs.cache import Cache
from seismolab.jobs.job import keys_of
from seismolab.jobs.packing import pack
from tests.engine.test_jobs import alive, pid_in, start_script, until, workers_left


@pytest.fixture
def queue(tmp_path, monkeypatch):
    solver_queue.prepare(tmp_path / "queue", 1)
    monkeypatch.setenv("SEISMOLAB_QUEUE", str(tmp_path / "queue"))
    yield tmp_path / "queue"
    for batch in "abc":
        solver_queue.leave(batch)


def listened(heard, jobs, **options):
    solver_queue.listener.set(heard.append)
    return run(jobs, **options)


def test_batches_are_served_in_order_and_go_to_the_back(queue):
    first = solver_queue.ask(queue, "a")
    assert [solver_queue.ask(queue, batch) for batch in "bca"] == [None] * 3
    assert [solver_queue.ahead(batch) for batch in "bca"] == [0, 1, None]
    first.end()
    assert solver_queue.ask(queue, "a") is solver_queue.ask(queue, "c") is None
    assert solver_queue.ahead("a") == 2
    for batch in "bca":
        solver_queue.ask(queue, batch).end()


def test_a_ticket_that_nobody_renews_lapses(queue, monkeypatch):
    (queue / "waiting" / "0").touch()
    assert solver_queue.ask(queue, "a") is None
    monkeypatch.setattr(solver_queue, "_LAPSE_SECONDS", 0.2)
    time.sleep(0.3)
    solver_queue.ask(queue, "a").end()


def test_a_turn_is_over_only_when_another_batch_waits(queue, monkeypatch):
    monkeypatch.setattr(solver_queue, "TURN_SECONDS", 0)
    turn = solver_queue.ask(queue, "a")
    solver_queue.ask(queue, "a")
    assert not turn.over
    solver_queue.ask(queue, "b")
    assert turn.over
    turn.end()


def test_a_waiting_batch_is_told_and_can_be_cancelled(queue):
    held, heard, cancel = solver_queue.ask(queue, "a"), [], threading.Event()
    with ThreadPoolExecutor(1) as thread:
        future = thread.submit(listened, heard, [Job(square, 2), Job(square, 3)], cancel=cancel)
        until(lambda: heard)
        assert heard == [0]
        assert not workers_left()
        cancel.set()
        assert future.result(timeout=10).cancelled
    held.end()


def test_a_result_that_another_visitor_stores_ends_the_wait(queue):
    held, heard, jobs = solver_queue.ask(queue, "a"), [], [Job(square, 7)]
    with ThreadPoolExecutor(1) as thread:
        future = thread.submit(listened, heard, jobs)
        until(lambda: heard)
        Cache().write(keys_of(jobs)[0], pack(49))
        batch = future.result(timeout=10)
    assert (batch.values, batch.sources) == ((49,), ("cache",))
    held.end()


def test_a_missing_queue_is_reported(tmp_path, monkeypatch):
    monkeypatch.setenv("SEISMOLAB_QUEUE", str(tmp_path / "gone"))
    assert "names no queue" in run([Job(square, 2)]).failures[0].message


@pytest.mark.slow
def test_four_processes_never_exceed_two_solvers(queue, tmp_path):
    solver_queue.prepare(queue, 2)
    visitors = []
    for n in range(4):
        (folder := tmp_path / str(n)).mkdir()
        jobs = f"[Job(square, {n} + 10 * k, seconds=0.3) for k in range(3)]"
        check = f"tuple(({n} + 10 * k) ** 2 for k in range(3))"
        visitors.append(start_script(folder, f"assert run({jobs}, workers=3).values == {check}"))
    most = 0
    while any(visitor.poll() is None for visitor in visitors):
        most = max(most, sum(alive(worker.pid) for worker in workers_left()))
        time.sleep(0.05)
    assert [visitor.returncode for visitor in visitors] == [0] * 4
    assert most == 2


@pytest.mark.slow
def test_a_killed_process_frees_its_place(queue, tmp_path):
    other, heard = start_script(tmp_path, f"run([Job(wait, {str(tmp_path / 'pid')!r})])"), []
    with ThreadPoolExecutor(1) as thread:
        try:
            solver = psutil.Process(pid_in(tmp_path / "pid"))
            future = thread.submit(listened, heard, [Job(square, 4)])
            until(lambda: heard)
        finally:
            other.kill()
            other.wait()
        assert future.result(timeout=60).values == (16,)
    assert heard == [0, None]
    assert not alive(solver.pid)


@pytest.mark.slow
def test_a_short_run_does_not_wait_for_the_whole_of_a_long_one(queue, monkeypatch):
    monkeypatch.setattr(solver_queue, "TURN_SECONDS", 0.5)
    started = threading.Event()
    with ThreadPoolExecutor(1) as thread:
        jobs = [Job(span, n, 0.3) for n in range(8)]
        long = thread.submit(run, jobs, progress=lambda done, _: done and started.set())
        assert started.wait(60)
        ((start, end),) = run([Job(span, "short", 0.3)]).require()
        others = long.result().require()
    assert end < max(others)[0]
    assert all(last < start or end < first for first, last in others)
