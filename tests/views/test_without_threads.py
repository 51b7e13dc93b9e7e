"""Pages and batches as in a browser, where Python has an event loop but no thread or process."""

import asyncio
import os
import subprocess
import threading
import time

import pytest

from seismolab import engine
from seismolab.core.inputs import InputFile
from seismolab.engine import Job, follow
from seismolab.jobs import platform, tasks
from seismolab.structures import Elastic
from seismolab.studies import screening
from seismolab.views import explorer
from seismolab.views.kit import runner
from seismolab.views.kit.page import Page
from seismolab.views.kit.runner import Runner, job_work
from tests.views.using import inside, open_tab, words


class Settings(InputFile):
    size: int = 1


@pytest.fixture(autouse=True)
def as_in_a_browser(monkeypatch):
    def refuse(*_, **__):
        pytest.fail("A browser can start no thread and no process.")

    monkeypatch.setattr(platform, "HAS_THREADS", False)
    monkeypatch.setattr(platform, "HAS_PROCESSES", False)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    monkeypatch.setattr(subprocess, "Popen", refuse)
    monkeypatch.setattr(tasks, "_TURN_SECONDS", 0.001)
    monkeypatch.setattr(runner, "_STILL_SECONDS", 0.01)


def in_event_loop(test):
    def run(monkeypatch):
        asyncio.run(asyncio.wait_for(test(monkeypatch), 300))

    run.__name__ = test.__name__
    return run


async def until(condition):
    while not condition():
        await asyncio.sleep(0)


def slow_product(a, b, name):
    """`name` keeps one test from finding the results of another."""
    time.sleep(0.005)
    return a * b


def products(name, **options):
    """A page whose work is its size times 0 to 19."""
    page = Page("demo", Settings(), lambda document: document.settings)

    def work():
        jobs = [Job(slow_product, page.settings.size, n, name) for n in range(20)]
        return job_work("demo", jobs, lambda batch: batch, estimate=lambda batch: batch)

    page.runner = Runner(page, "the demo", lambda: page.settings, work, **options)
    page.lay_out(page.number("size", "Size"), page.runner)
    return page


@in_event_loop
async def test_progress_and_estimates_show_and_cancel_keeps_what_is_done(monkeypatch):
    monkeypatch.setattr(runner, "_ESTIMATE_SECONDS", 0)
    page = products("cancel")
    await until(lambda: "3 of 20" in words(page.runner))
    assert page.runner.result.values[0] == 0 and not page.runner.whole
    page.runner.cancel()
    await until(lambda: "Cancelled" in words(page.runner))
    page.runner.button.enter(None)
    await until(lambda: page.runner.up_to_date)
    assert page.runner.result.values == tuple(range(20))
    assert page.runner.result.sources.count("cache") == 3


@in_event_loop
async def test_the_newest_change_wins(monkeypatch):
    page = products("newest")
    await until(lambda: "2 of 20" in words(page.runner))
    page.controls["size"].enter("2")
    page.controls["size"].enter("3")
    await until(lambda: page.runner.up_to_date)
    assert page.runner.result.values[-1] == 57
    assert engine.stored([Job(slow_product, 2, 0, "newest")]) is None
    assert engine.stored([Job(slow_product, 1, 19, "newest")]) is None


@in_event_loop
async def test_long_work_waits_for_a_button(monkeypatch):
    monkeypatch.setattr(runner, "LONG_SECONDS", 0.02)
    page = products("long")
    await until(lambda: "a long run" in words(page.runner))
    page.runner.button.enter(None)
    assert page.runner.wait().values == tuple(range(20))


@in_event_loop
async def test_work_in_view_is_drawn_with_the_change_and_goes_on_if_it_is_slow(monkeypatch):
    monkeypatch.setattr(runner, "_IN_VIEW_SECONDS", 100)
    page = products("in view", in_view=True)
    page.controls["size"].enter("2")
    assert page.runner.result.values[-1] == 38
    monkeypatch.setattr(runner, "_IN_VIEW_SECONDS", 0.01)
    page.controls["size"].enter("3")
    assert page.runner.stale
    await until(lambda: page.runner.up_to_date)
    assert page.runner.result.values[-1] == 57


def test_a_users_own_function_runs_in_place_and_its_error_spoils_only_its_job():
    batch = engine.run([Job(os.getpid), Job(slow_product, None, 2, "")], fresh=True)
    assert batch.values[0] == os.getpid()
    assert batch.failures[1].message.startswith("TypeError")


def test_opensees_is_said_to_be_in_the_installed_kit():
    with pytest.raises(engine.AnalysisError, match="installed kit"):
        follow(Elastic(2.0), [1.0], solver="opensees")
    with pytest.raises(engine.AnalysisError, match="installed kit"):
        engine.run([Job(follow, Elastic(2.0), [1.0])], solver="opensees", fresh=True)


@in_event_loop
async def test_the_screening_page_screens_an_inventory_and_explains_the_lack_of_opensees(
    monkeypatch,
):
    page = explorer("screening", screening.load_example("weak-frame").changed(period=0.437))
    (screened,) = inside(open_tab(page, "Many buildings"), Runner)
    assert screened.up_to_date and screened.result.ranked
    assert "installed kit" in words(open_tab(page, "Check in OpenSees"))
