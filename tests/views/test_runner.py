"""Work that follows a page: who wins, who waits, and what the page says meanwhile."""

import threading
from types import SimpleNamespace

import pytest

from seismolab.core.inputs import InputFile
from seismolab.engine import Job, follow
from seismolab.jobs import solver_queue
from seismolab.structures import Elastic
from seismolab.views.kit import page_layout, runner
from seismolab.views.kit.page import Page
from seismolab.views.kit.runner import Runner, job_work
from tests.browser.driver import wait_until
from tests.views.reading import numbers
from tests.views.using import open_tab, words


class Settings(InputFile):
    size: int = 1


class Held:
    """Work that gives twice the size; above 1, only once it is let go."""

    def __init__(self, page):
        self.page, self.go, self.started, self.cancelled = page, threading.Event(), [], []

    def __call__(self):
        size = self.page.settings.size

        def work():
            try:
                if size > 1:
                    yield 0, 4
                    self.started.append(size)
                    while not self.go.wait(0.01):
                        yield None
            except GeneratorExit:
                self.cancelled.append(size)
                raise
            if size == 13:
                raise ValueError("Unlucky.\nA traceback, with the server's paths")
            return 2 * size

        return work()


@pytest.fixture
def page():
    page = Page("demo", Settings(), lambda document: document.settings)
    page.held = Held(page)
    page.runner = Runner(page, "the demo", lambda: page.settings, page.held)
    page.shown = page.runner.dims(page_layout.stack())
    page.lay_out(page.number("size", "Size"), page.runner, page.shown)
    return page


def test_it_opens_with_a_result_that_needs_no_analysis(page):
    assert (page.runner.result, page.runner.stale) == (2, False)


def test_the_newest_change_wins_and_an_old_result_is_marked(page):
    page.controls["size"].enter("2")
    wait_until(lambda: page.held.started)
    assert numbers(page.runner)[:2] == [0, 4]
    assert page.runner.result == 2
    assert "sl-stale" in page.shown._dom_classes
    page.controls["size"].enter("3")
    wait_until(lambda: page.held.cancelled == [2])
    page.held.go.set()
    assert page.runner.wait() == 6
    assert "sl-stale" not in page.shown._dom_classes


def test_going_back_needs_no_work(page):
    page.controls["size"].enter("2")
    page.controls["size"].enter("1")
    assert (page.runner.wait(), page.runner.stale) == (2, False)


def test_long_work_waits_for_a_button(page, monkeypatch):
    monkeypatch.setattr(runner, "LONG_SECONDS", 0.5)
    page.controls["size"].enter("2")
    assert (page.runner.wait(), page.runner.stale) == (2, True)
    assert page.runner.button.label == "Continue"
    page.held.go.set()
    page.runner.button.enter(None)
    assert page.runner.wait() == 4


def test_an_error_is_told_in_one_line(page):
    page.held.go.set()
    page.controls["size"].enter("13")
    page.runner.wait()
    assert "Unlucky." in words(page.runner)
    assert "paths" not in words(page.runner)


def test_a_change_cancels_the_work_of_a_view_that_is_closed():
    page = Page("demo", Settings(size=2), lambda document: document.settings)
    held = Held(page)
    views = {
        "Busy": lambda _: Runner(page, "it", lambda: page.settings, held),
        "Other": lambda _: page_layout.stack(),
    }
    page.lay_out(page.number("size", "Size"), page.add_tabs(views))
    open_tab(page, "Other")
    page.controls["size"].enter("3")
    wait_until(lambda: held.cancelled == [2])
    held.go.set()
    assert open_tab(page, "Busy").children[0].result == 6


def test_work_in_view_does_not_wait_for_another_visitors_run(tmp_path, monkeypatch):
    solver_queue.prepare(tmp_path / "queue", 1)
    monkeypatch.setenv("SEISMOLAB_QUEUE", str(tmp_path / "queue"))
    held = solver_queue.ask(tmp_path / "queue", "another visitor")
    page = Page("demo", Settings(), lambda document: document.settings)

    def stretch(stiffness):
        jobs = [Job(follow, Elastic(stiffness), [3.0])]
        return lambda: job_work("demo", jobs, lambda batch: batch.values[0][0])

    whole = Runner(page, "all", lambda: 0, stretch(5.0))
    in_view = Runner(page, "one", lambda: 0, stretch(7.0), in_view=True)
    page.lay_out(whole, in_view)
    assert in_view.wait() == 21
    wait_until(lambda: "Waiting for a solver" in words(whole))
    held.end()
    assert whole.wait() == 15


def test_after_a_change_even_the_jobs_are_made_in_turn(tmp_path, monkeypatch):
    """Making them may design many frames."""
    solver_queue.prepare(tmp_path / "queue", 1)
    monkeypatch.setenv("SEISMOLAB_QUEUE", str(tmp_path / "queue"))
    page, planned = Page("demo", Settings(), lambda document: document.settings), []

    def jobs(size):
        planned.append(size)
        yield Job(follow, Elastic(17.0 * size), [1.0])

    def prepare():
        return job_work("demo", jobs(page.settings.size), lambda batch: batch.values[0][0])

    whole = Runner(page, "all", lambda: page.settings, prepare)
    page.lay_out(page.number("size", "Size"), whole)
    assert whole.wait() == 17
    held = solver_queue.ask(tmp_path / "queue", "another visitor")
    for size in "23":
        page.controls["size"].enter(size)
        wait_until(lambda: "Waiting for a solver" in words(whole))
    held.end()
    assert (whole.wait(), planned) == (51, [1, 3])
    assert not list(tmp_path.glob("queue/waiting/*"))


def test_time_in_the_queue_does_not_make_a_run_long(monkeypatch):
    clock = SimpleNamespace(monotonic=iter([0, 100, 110, 116]).__next__)
    monkeypatch.setattr(runner, "time", clock)
    attempt = runner._Attempt("key", may_pause=True)
    attempt.total = 4
    for ahead in (2, 2, None):
        attempt.ahead = ahead
        attempt.stop_if_long()
    assert not attempt.cancel.is_set()
    attempt.stop_if_long()
    assert attempt.cancel.is_set()


def test_estimates_show_while_a_batch_runs_and_outlast_a_cancel(monkeypatch):
    monkeypatch.setenv("SEISMOLAB_WORKERS", "1")
    monkeypatch.setattr(runner, "_ESTIMATE_SECONDS", 0)
    page = Page("demo", Settings(), lambda document: document.settings)

    is_open = threading.Event()

    def so_far(batch):
        is_open.wait()  # A page that is still opening shows no estimate.
        return batch

    def work():
        jobs = [Job(follow, Elastic(page.settings.size + 0.25), [n + 1.0]) for n in range(6)]
        return job_work("demo", jobs, lambda batch: batch, estimate=so_far)

    page.runner = Runner(page, "the demo", lambda: page.settings, work)
    drawn = []

    @page.draws
    def _():
        if not page.runner.whole and not drawn:
            drawn.append(page.runner.result)
            page.runner.cancel()

    page.lay_out(page.runner)
    is_open.set()
    estimate = page.runner.wait()
    assert estimate is drawn[0]
    assert [value[-1] for value in estimate.values if value is not None] == [1.25]
    assert not page.runner.stale
    assert "1 of 6" in estimate.missing
    page.runner.button.enter(True)
    assert [value[-1] for value in page.runner.wait().values] == [1.25 * n for n in range(1, 7)]
    assert page.runner.whole
