"""Work in the background, written as a generator that yields wherever other work may go on.

A thread runs the generator to its end. Where there are no threads, the event loop takes a few
steps of it at a time, and answers the user in between.
"""

import asyncio
import contextvars
import math
import threading
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from typing import Protocol, TypeVar

from seismolab.jobs import platform

T = TypeVar("T")
Progress = Callable[[int, int], object]
"""Is told how many parts of some work are done, and how many there are."""
Steps = Generator[tuple[int, int] | None, None, T]
"""Work that yields those two counts, or None if it has no news, and returns its result."""

# The event loop takes steps for this long, s, and then rests so that messages can arrive.
_TURN_SECONDS = 0.1
_REST_SECONDS = 0.004


class Task(Protocol):
    def wait_for(self, event: threading.Event, timeout: float | None = None) -> None:
        """Returns once the task has set `event`, or after `timeout` seconds."""


class _InThread:
    def __init__(self, steps: Iterator[None], delay: float, cancel: threading.Event) -> None:
        def run() -> None:
            cancel.wait(delay)
            for _ in steps:
                pass

        threading.Thread(target=run, daemon=True).start()

    def wait_for(self, event: threading.Event, timeout: float | None = None) -> None:
        event.wait(timeout)


class _InEventLoop:
    def __init__(self, steps: Iterator[None], delay: float) -> None:
        self._steps = steps
        self._ended = False
        self._context = contextvars.Context()  # its own variables, as a new thread would have
        asyncio.get_running_loop().call_later(delay, self._take_a_turn)

    def _take_a_turn(self) -> None:
        self.wait_for(threading.Event(), _TURN_SECONDS)
        if not self._ended:
            asyncio.get_running_loop().call_later(_REST_SECONDS, self._take_a_turn)

    def wait_for(self, event: threading.Event, timeout: float | None = None) -> None:
        """Nothing else can take the steps meanwhile, so this takes them."""
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        while not (self._ended or event.is_set()) and time.monotonic() < deadline:
            try:
                self._context.run(next, self._steps)
            except StopIteration:
                self._ended = True


def start(steps: Iterator[None], delay: float, cancel: threading.Event) -> Task:
    """Begins the steps after `delay` seconds. They must end by themselves once `cancel` is set."""
    if platform.HAS_THREADS:
        return _InThread(steps, delay, cancel)
    return _InEventLoop(steps, delay)


def finish(steps: Steps[T], progress: Progress | None = None) -> T:
    """Takes all the steps now, and gives what they return."""
    with closing(steps):
        while True:
            try:
                counts = next(steps)
            except StopIteration as end:
                result: T = end.value
                return result
            if counts and progress:
                progress(*counts)
