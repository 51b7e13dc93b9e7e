"""Work that follows a page's controls in a thread of its own. The newest change wins."""

import threading
import time
from collections.abc import Callable, Hashable, Iterable
from contextlib import nullcontext
from contextvars import ContextVar
from typing import Any, Generic, TypeVar

import ipywidgets
from ipywidgets import Widget

from seismolab.core.errors import InputError
from seismolab.jobs import batches, solver_queue
from seismolab.jobs.batches import Batch, Progress
from seismolab.jobs.job import Job
from seismolab.jobs.job_context import TIME_LIMIT
from seismolab.views.kit import page_layout
from seismolab.views.kit.controls import Button
from seismolab.views.kit.files import Download
from seismolab.views.kit.page import Page
from seismolab.views.kit.plot import one_redraw

T = TypeVar("T")
Work = Callable[[Progress, threading.Event], T | None]
"""Takes a function to tell its progress to, and an event that asks it to stop and give None."""

# Background work starts only when the controls have been still for this long, s.
_STILL_SECONDS = 0.35
# The page waits this long for the case in view, so that all of it is drawn at once.
_IN_VIEW_SECONDS = 1.5
LONG_SECONDS = 15.0
"""Work that is less than half done by then waits for a button. Time in a queue does not count."""
_TICK_SECONDS = 0.25
# Whether this thread's work needs a turn to make its jobs. That can mean designing many frames,
# which would slow every slider if a whole class did it at once.
_plans_in_turn = ContextVar("plans_in_turn", default=False)
# Shows a result that is not yet whole, for the work of this thread.
_show_estimate: ContextVar[Callable[[Any], None]] = ContextVar("show_estimate")
# Estimates are this far apart at least, s, and drawing them takes at most this share of the time.
_ESTIMATE_SECONDS = 0.8
_ESTIMATE_SHARE = 0.15
_UNKNOWN = object()


class _Attempt(Generic[T]):
    """One run of some work, for one set of inputs."""

    def __init__(self, key: Hashable) -> None:
        self.key = key
        self.result: T | None = None
        self.message = ""
        """Why there is no result."""
        self.done, self.total = 0, 0
        self.ahead: int | None = None
        """How many others come before it in a server's queue; None if it is not waiting."""
        self.cancel, self.finished = threading.Event(), threading.Event()
        self.under_way = threading.Event()
        """Set once it has something to compute, or has finished."""

    def stop(self, message: str) -> None:
        self.message = message
        self.cancel.set()

    def stop_if_long(self, delay: float) -> None:
        """Watches the work, in a thread of its own."""
        worked = -delay
        while worked < LONG_SECONDS:
            if self.finished.wait(_TICK_SECONDS):
                return
            if self.ahead is None:
                worked += _TICK_SECONDS
        if 2 * self.done < self.total:
            self.stop(f"This is a long run: {self.done} of {self.total} took {LONG_SECONDS:g} s.")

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
        self._page, self._subject, self._key, self._prepare = page, subject, key, prepare
        self._in_view, self._tab = in_view, page.building
        self.result: T | None = None
        """The latest one, which may be `stale`."""
        self.whole = True
        """False while the result is an estimate from the analyses that have finished so far."""
        self.idle_text = ""
        """What it says while it is up to date. With nothing to say, it hides."""
        self._result_key: Hashable = _UNKNOWN
        self._asked: Hashable = _UNKNOWN
        self._attempt: _Attempt[T] | None = None
        self._message, self._opening = "", True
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
    def _has_work(self) -> bool:
        return self.stale or not self.whole

    def dims(self, widget: Widget) -> Widget:
        """Fades and labels this widget while the result is stale, and holds back its downloads."""
        self._dimmed.append(widget)
        for download in page_layout.parts_of(widget, Download):
            download.checks.append(self.require_whole)
        return widget.add_class("sl-stale") if self.stale else widget

    def require_whole(self) -> None:
        """For what must belong to the page's present document, such as a file."""
        if self._has_work:
            raise InputError(f"This is not up to date. Let {self._subject} finish first.")

    def wait(self) -> T | None:
        """The result, once the work in hand has ended. For notebooks and tests."""
        while attempt := self._attempt:
            attempt.finished.wait()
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
        self._attempt, self._asked, self._message = None, _UNKNOWN, ""

    def _drop_if_hidden(self) -> None:
        if not self._page.shows(self._tab):
            self._drop()

    def _follow(self) -> None:
        key = self._key()
        if key != self._asked:
            self._drop()
            self._asked = key
            if self._has_work:
                self._start_for_a_change()
        self._show()

    def _start_for_a_change(self) -> None:
        opening, self._opening = self._opening, False
        attempt = self._start(0.0 if opening or self._in_view else _STILL_SECONDS, may_pause=True)
        if opening:
            attempt.under_way.wait()  # so that stored results show at once
        if self._in_view:
            attempt.finished.wait(_IN_VIEW_SECONDS)
        if attempt.finished.is_set():
            self._take(attempt)

    def _resume(self) -> None:
        with one_redraw():
            if self._has_work and not self._attempt:
                self._start(0.0, may_pause=False)
                self._show()

    def _start(self, delay: float, *, may_pause: bool) -> _Attempt[T]:
        attempt = self._attempt = _Attempt(self._key())
        arguments = attempt, self._prepare(), delay, may_pause
        threading.Thread(target=self._run, args=arguments, daemon=True).start()
        return attempt

    def _run(self, attempt: _Attempt[T], work: Work[T], delay: float, may_pause: bool) -> None:
        def progress(done: int, total: int) -> None:
            attempt.done, attempt.total = done, total
            if done < total:
                attempt.under_way.set()
            self._show_progress(attempt)

        def queued(ahead: int | None) -> None:
            attempt.ahead = ahead
            self._show_progress(attempt)

        def show_estimate(estimate: T) -> None:
            with one_redraw():
                if attempt is self._attempt:
                    self.result = estimate
                    self._result_key = attempt.key
                    self.whole = False
                    self._page.redraw()

        _show_estimate.set(show_estimate)
        solver_queue.listener.set(queued)
        solver_queue.priority.set("urgent" if self._in_view and may_pause else "background")
        _plans_in_turn.set(delay > 0)
        if may_pause:
            threading.Thread(target=attempt.stop_if_long, args=[delay], daemon=True).start()
        try:
            if not attempt.cancel.wait(delay):
                attempt.result = work(progress, attempt.cancel)
        except Exception as error:
            # Below its first line, a solver's error has a traceback and the server's paths.
            attempt.message = f"The run stopped: {error}".splitlines()[0]
        finally:
            attempt.finished.set()
            attempt.under_way.set()
        self._deliver(attempt)

    def _deliver(self, attempt: _Attempt[T]) -> None:
        with one_redraw():
            if attempt is self._attempt:
                self._take(attempt)
                self._page.redraw()

    def _take(self, attempt: _Attempt[T]) -> None:
        self._attempt, self._message = None, attempt.message
        if not attempt.message:
            self.result = attempt.result
            self._result_key = attempt.key
            self.whole = True

    def _show_progress(self, attempt: _Attempt[T]) -> None:
        if attempt is self._attempt:
            self._status.value = f"Running {self._subject} {attempt.status()}"

    def _show(self) -> None:
        stale, attempt = self.stale, self._attempt
        for widget in self._dimmed:
            (widget.add_class if stale else widget.remove_class)("sl-stale")
        self.layout.display = None if self._has_work or self.idle_text else "none"
        self.button.reveal(self._has_work and not attempt)
        self._cancel.reveal(attempt is not None)
        if attempt:
            self._show_progress(attempt)
        elif self._has_work:
            self._status.say(f"{self._message} Finished analyses are kept.", tone="warning")
        else:
            self._status.say(self.idle_text, tone="note")


class _Estimates:
    """Collects a batch's values as they arrive, and now and then shows what they give."""

    def __init__(self, total: int, estimate: Callable[[Batch], object | None]) -> None:
        self._total = total
        self._estimate = estimate
        self._values: dict[int, Any] = {}
        self._due = time.monotonic() + _ESTIMATE_SECONDS / 2

    def arrived(self, place: int, value: Any) -> None:
        self._values[place] = value

    def show_if_due(self) -> None:
        started = time.monotonic()
        if started < self._due:
            return
        estimate = self._estimate(batches.so_far(self._values, self._total))
        if estimate is not None:
            _show_estimate.get()(estimate)
            spent = time.monotonic() - started
            self._due = started + max(_ESTIMATE_SECONDS, spent / _ESTIMATE_SHARE)
        else:
            self._due = started + _TICK_SECONDS


def job_work(
    study: str,
    jobs: Iterable[Job],
    finish: Callable[[Batch], T],
    time_limit: float = TIME_LIMIT,
    arrived: Callable[[int, Any], object] | None = None,
    estimate: Callable[[Batch], T | None] | None = None,
) -> Work[T]:
    """The work of running some jobs, where `finish` makes a result of their batch.

    If making the jobs is slow, give a generator: it then runs in the work's own thread. Results
    that ship with `study` are used, and progress counts only the jobs that must be computed.
    Give either `arrived`, as for `batches.run`, or `estimate`. That makes a result of a batch that
    is still running, for the page to show meanwhile, or gives None if it is too early.
    """

    def work(progress: Progress, cancel: threading.Event) -> T | None:
        listed = []
        with solver_queue.waited_for(cancel) if _plans_in_turn.get() else nullcontext():
            remaining = iter(jobs)
            while not cancel.is_set() and (job := next(remaining, None)):
                listed.append(job)
        if cancel.is_set():
            return None
        counts: list[int] = []
        estimates = _Estimates(len(listed), estimate) if estimate else None

        def counted(done: int, total: int) -> None:
            counts.append(done)
            progress(done - counts[0], total - counts[0])
            if estimates and counts[0] < done < total:
                estimates.show_if_due()

        results = batches.run(
            listed,
            study=study,
            progress=counted,
            cancel=cancel,
            time_limit=time_limit,
            arrived=estimates.arrived if estimates else arrived,
        )
        return None if cancel.is_set() else finish(results)

    return work
