"""Work that follows a page's controls in the background. The newest change wins."""

import threading
import time
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator
from contextlib import closing
from contextvars import ContextVar
from typing import Any, Generic, TypeVar

import ipywidgets
from ipywidgets import Widget

from seismolab.core.errors import InputError
from seismolab.jobs import batches, solver_queue, tasks
from seismolab.jobs.batches import Batch
from seismolab.jobs.job import Job
from seismolab.jobs.job_context import TIME_LIMIT
from seismolab.jobs.tasks import Steps
from seismolab.views.kit import page_layout
from seismolab.views.kit.controls import Button
from seismolab.views.kit.files import Download
from seismolab.views.kit.page import Page
from seismolab.views.kit.plot import one_redraw

T = TypeVar("T")
Work = Steps[T | None]
"""A generator that yields `done, total` or None, and returns the result. It should yield several
times a second: only there can it be cancelled, and in a browser the page waits until it does."""

# Background work starts only when the controls have been still for this long, s.
_STILL_SECONDS = 0.35
# The page waits this long for the case in view, so that all of it is drawn at once.
_IN_VIEW_SECONDS = 1.5
LONG_SECONDS = 15.0
"""Work that is less than half done by then waits for a button. Time in a queue does not count."""
_TICK_SECONDS = 0.25
# Whether the work in hand needs a turn to make its jobs. That can mean designing many frames,
# which would slow every slider if a whole class did it at once.
_plans_in_turn = ContextVar("plans_in_turn", default=False)
# Shows a result that is not yet whole, for the work in hand.
_show_estimate: ContextVar[Callable[[Any], None]] = ContextVar("show_estimate")
# Estimates are this far apart at least, s, and drawing them takes at most this share of the time.
_ESTIMATE_SECONDS = 0.8
_ESTIMATE_SHARE = 0.15
_UNKNOWN = object()


class _Attempt(Generic[T]):
    """One run of some work, for one set of inputs."""

    task: tasks.Task

    def __init__(self, key: Hashable, *, may_pause: bool) -> None:
        self.key = key
        self.may_pause = may_pause
        self.awaited = False
        """Whether the page is being drawn, and waits for it."""
        self.result: T | None = None
        self.message = ""
        """Why there is no result."""
        self.done = 0
        self.total = 0
        self.ahead: int | None = None
        """How many others come before it in a server's queue; None if it is not waiting."""
        self.cancel, self.finished = threading.Event(), threading.Event()
        self.under_way = threading.Event()
        """Set once it has something to compute, or has finished."""
        self._seconds_worked = 0.0
        self._last_looked: float | None = None

    def stop(self, message: str) -> None:
        self.message = message
        self.cancel.set()

    def stop_if_long(self) -> None:
        """Call it at each step, and before `ahead` changes."""
        now = time.monotonic()
        if self._last_looked is not None and self.ahead is None:
            self._seconds_worked += now - self._last_looked
        self._last_looked = now
        if self.may_pause and self._seconds_worked >= LONG_SECONDS:
            self.may_pause = False
            if 2 * self.done < self.total:
                took = f"{self.done} of {self.total} took {LONG_SECONDS:g} s"
                self.stop(f"This is a long run: {took}.")

    def status(self) -> str:
        """As HTML."""
        bar = f'<progress value="{self.done}" max="{self.total}"></progress>'
        text = f"{bar} {self.done} of {self.total}" if self.total else "<progress></progress>"
        if self.ahead is None:
            return text
        place = f"{self.ahead} ahead of you" if self.ahead else "you are next"
        return (
            f"{text}{'.' if self.total else ''} The server is busy. Waiting for a solver: {place}."
        )


class Runner(ipywidgets.Box, Generic[T]):
    """Keeps `result` up to date with the page, and shows the progress of that.

    `subject` names the work in a sentence, as "the whole study" does. `key()` gives the inputs that
    it depends on. `prepare()` takes them as they are now, and gives the work. Make the runner
    before the parts that draw its result; it works only while its own tab is open.

    Work `in_view` is the few analyses of the case on the screen. It starts at once, and skips a
    server's queue. Other work starts when the controls are still, and gives way to that.
    """

    def __init__(
        self,
        page: Page[Any, Any],
        subject: str,
        key: Callable[[], Hashable],
        prepare: Callable[[], Work[T]],
        *,
        in_view: bool = False,
    ) -> None:
        self._page = page
        self._subject = subject
        self._key = key
        self._prepare = prepare
        self._in_view = in_view
        self._tab = page.building
        self.result: T | None = None
        """The latest one, which may be `stale`."""
        self.whole = True
        """False while the result is an estimate from the analyses that have finished so far."""
        self.idle_text = ""
        """What it says while it is up to date. With nothing to say, it hides."""
        self._result_key: Hashable = _UNKNOWN
        self._asked: Hashable = _UNKNOWN
        self._attempt: _Attempt[T] | None = None
        self._message = ""
        self._opening = True
        self._dimmed: list[Widget] = []
        self.button = Button("Continue", self._resume, primary=True)
        self._cancel = Button("Cancel", self.cancel)
        self._status = page_layout.Html()
        super().__init__([self._status, self.button, self._cancel])
        self.add_class("sl-toolbar").add_class("sl-runner").add_class("sl-small")
        if in_view:
            self.add_class("sl-in-view")  # by which a benchmark knows what a slider waits for
        page.draws(self._follow)
        page.on_change(self._drop_if_hidden)

    @property
    def stale(self) -> bool:
        """Whether the result is for other inputs than the page now has."""
        return self._key() != self._result_key

    @property
    def up_to_date(self) -> bool:
        """Whether the result is whole, and for the page's present inputs."""
        return self.whole and not self.stale

    def dims(self, widget: Widget) -> Widget:
        """Fades and labels this widget while the result is stale, and holds back its downloads."""
        self._dimmed.append(widget)
        for download in page_layout.parts_of(widget, Download):
            download.checks.append(self.require_whole)
        return widget.add_class("sl-stale") if self.stale else widget

    def draws_result(
        self, draw: Callable[[T], None], also: Callable[[], object] = lambda: None
    ) -> None:
        """For what is slow to send, such as an animation. `draw(result)` is called only when the
        result, the units or `also()` has changed."""
        drawn: object = None

        @self._page.draws
        def _() -> None:
            nonlocal drawn
            now = self.result, self._page.units.system, also()
            if self.result is not None and now != drawn:
                draw(self.result)
                drawn = now

    def require_whole(self) -> None:
        """For what must belong to the page's present document, such as a file."""
        if not self.up_to_date:
            raise InputError(f"This is not up to date. Let {self._subject} finish first.")

    def wait(self) -> T | None:
        """The result, once the work in hand has ended. For notebooks and tests."""
        while attempt := self._attempt:
            attempt.task.wait_for(attempt.finished)
            self._deliver(attempt)
        return self.result

    def cancel(self) -> None:
        if attempt := self._attempt:
            attempt.stop("Cancelled.")

    def close(self) -> None:
        self._drop()
        super().close()

    def _drop(self) -> None:
        self.cancel()
        self._attempt = None
        self._asked = _UNKNOWN
        self._message = ""

    def _drop_if_hidden(self) -> None:
        if not self._page.shows(self._tab):
            self._drop()

    def _follow(self) -> None:
        key = self._key()
        if key != self._asked:
            self._drop()
            self._asked = key
            if not self.up_to_date:
                self._start_for_a_change()
        self._show()

    def _start_for_a_change(self) -> None:
        opening = self._opening
        self._opening = False
        attempt = self._start(0.0 if opening or self._in_view else _STILL_SECONDS, may_pause=True)
        attempt.awaited = True
        if opening:
            attempt.task.wait_for(attempt.under_way)  # so that stored results show at once
        if self._in_view:
            attempt.task.wait_for(attempt.finished, _IN_VIEW_SECONDS)
        attempt.awaited = False
        if attempt.finished.is_set():
            self._take(attempt)

    def _resume(self) -> None:
        with one_redraw():
            if not self.up_to_date and not self._attempt:
                self._start(0.0, may_pause=False)
                self._show()

    def _start(self, delay: float, *, may_pause: bool) -> _Attempt[T]:
        attempt: _Attempt[T] = _Attempt(self._key(), may_pause=may_pause)
        steps = self._run(attempt, self._prepare(), after_a_change=delay > 0)
        self._attempt = attempt
        attempt.task = tasks.start(steps, delay, attempt.cancel)
        return attempt

    def _run(self, attempt: _Attempt[T], work: Work[T], *, after_a_change: bool) -> Iterator[None]:
        def queued(ahead: int | None) -> None:
            attempt.stop_if_long()
            attempt.ahead = ahead
            self._show_progress(attempt)

        def show_estimate(estimate: T) -> None:
            if attempt.awaited:
                return
            with one_redraw():
                if attempt is self._attempt:
                    self.result = estimate
                    self._result_key = attempt.key
                    self.whole = False
                    self._page.redraw()

        _show_estimate.set(show_estimate)
        solver_queue.listener.set(queued)
        solver_queue.priority.set("urgent" if self._in_view and attempt.may_pause else "background")
        _plans_in_turn.set(after_a_change)
        attempt.stop_if_long()
        try:
            with closing(work):
                while not attempt.cancel.is_set():
                    if counts := next(work):
                        self._count(attempt, *counts)
                    attempt.stop_if_long()
                    yield
        except StopIteration as end:
            attempt.result = end.value
        except Exception as error:
            # Below its first line, a solver's error has a traceback and the server's paths.
            attempt.message = f"The run stopped: {error}".splitlines()[0]
        finally:
            attempt.finished.set()
            attempt.under_way.set()
        yield  # whoever waits for the result takes it first
        self._deliver(attempt)

    def _count(self, attempt: _Attempt[T], done: int, total: int) -> None:
        attempt.done = done
        attempt.total = total
        if done < total:
            attempt.under_way.set()
        self._show_progress(attempt)

    def _deliver(self, attempt: _Attempt[T]) -> None:
        with one_redraw():
            if attempt is self._attempt:
                self._take(attempt)
                self._page.redraw()

    def _take(self, attempt: _Attempt[T]) -> None:
        self._attempt = None
        self._message = attempt.message
        if not attempt.message:
            self.result = attempt.result
            self._result_key = attempt.key
            self.whole = True

    def _show_progress(self, attempt: _Attempt[T]) -> None:
        if attempt is self._attempt and not attempt.awaited:
            self._status.value = f"Running {self._subject} {attempt.status()}"

    def _show(self) -> None:
        stale = self.stale
        attempt = self._attempt
        for widget in self._dimmed:
            (widget.add_class if stale else widget.remove_class)("sl-stale")
        self.layout.display = "none" if self.up_to_date and not self.idle_text else None
        self.button.reveal(not self.up_to_date and not attempt)
        self._cancel.reveal(attempt is not None)
        if attempt:
            self._show_progress(attempt)
        elif not self.up_to_date:
            self._status.say(f"{self._message} Finished analyses are kept.", tone="warning")
        else:
            self._status.say(self.idle_text, tone="note")


class _Estimates:
    """Collects a batch's values as they arrive, and now and then shows what they give."""

    def __init__(self, total: int, estimate: Callable[[Batch], object | None]) -> None:
        self._total = total
        self._estimate = estimate
        self._values: dict[int, Any] = {}
        self._due = 0.0

    def arrived(self, place: int, value: Any) -> None:
        self._values[place] = value

    def show_if_due(self) -> None:
        started = time.monotonic()
        if started < self._due:
            return
        estimate = self._estimate(batches.so_far(self._values, self._total))
        least = 0.0
        if estimate is not None:
            _show_estimate.get()(estimate)
            least = _ESTIMATE_SECONDS
        spent = time.monotonic() - started
        self._due = started + max(least, spent / _ESTIMATE_SHARE)


def no_work(result: T | None = None) -> Work[T]:
    """For a result that is known already."""
    yield None
    return result


def _listed(jobs: Iterable[Job]) -> Generator[None, None, list[Job]]:
    turn = (yield from solver_queue.wait_for_turn()) if _plans_in_turn.get() else None
    listed = []
    try:
        for job in jobs:
            listed.append(job)
            yield
    finally:
        if turn:
            turn.end()
    return listed


def job_work(
    study: str,
    jobs: Iterable[Job],
    finish: Callable[[Batch], T],
    time_limit: float = TIME_LIMIT,
    estimate: Callable[[Batch], T | None] | None = None,
) -> Work[T]:
    """The work of running some jobs, where `finish` makes a result of their batch.

    If making the jobs is slow, give a generator: it then runs as part of the work. Results that
    ship with `study` are used, and progress counts only the jobs that must be computed.
    `estimate` makes a result of a batch that is still running, for the page to show meanwhile, or
    gives None if it is too early.
    """
    listed = yield from _listed(jobs)
    estimates = _Estimates(len(listed), estimate) if estimate else None
    arrived = estimates.arrived if estimates else None
    stored = None
    with closing(batches.steps(listed, study=study, time_limit=time_limit, arrived=arrived)) as run:
        while True:
            try:
                counts = next(run)
            except StopIteration as end:
                return finish(end.value)
            if counts is None:
                yield None
                continue
            done, total = counts
            if stored is None:
                stored = done
            if estimates and stored < done < total:
                estimates.show_if_due()
            yield done - stored, total - stored
