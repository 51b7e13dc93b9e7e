"""Undo and redo, over immutable values."""

from collections import deque
from collections.abc import Hashable
from typing import Generic, TypeVar

T = TypeVar("T")

_MOST_STEPS = 200


class History(Generic[T]):
    def __init__(self) -> None:
        self.past: deque[T] = deque(maxlen=_MOST_STEPS)
        self.future: list[T] = []
        self._last_step: Hashable = None

    def record(self, before: T, step: Hashable = None) -> None:
        """Successive changes with the same `step`, such as the moves of a slider, undo as one."""
        if step is None or step != self._last_step:
            self.past.append(before)
        self._last_step = step
        self.future.clear()

    def undo(self, now: T) -> T:
        self._last_step = None
        self.future.append(now)
        return self.past.pop()

    def redo(self, now: T) -> T:
        self._last_step = None
        self.past.append(now)
        return self.future.pop()
