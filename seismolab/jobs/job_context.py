"""The terms of the job that this thread is doing, which every analysis in that job obeys."""

import time
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from seismolab.jobs.failures import Failure

Solver = Literal["builtin", "opensees"]
SOLVERS = {"builtin": "the built-in solver", "opensees": "OpenSees"}
"""Each solver's name in a sentence."""
TIME_LIMIT = 600.0
CANCELLED = Failure("cancelled", "Cancelled.")


@dataclass(frozen=True)
class JobContext:
    solver: Solver = "builtin"
    """For the analyses that name none."""
    flag: str | None = None
    """Names the batch, and is the path of a file that appears if the batch is cancelled."""
    time_limit: float = TIME_LIMIT
    urgent: bool = False
    """Whether it skips a server's queue."""

    @property
    def cancelled(self) -> bool:
        return self.flag is not None and Path(self.flag).exists()

    @property
    def too_late(self) -> Failure:
        return Failure("time limit", f"No answer within the time limit of {self.time_limit:g} s.")


class Abandoned(BaseException):
    """Ends a job from inside. Like Ctrl-C, it passes through `except Exception`."""

    def __init__(self, failure: Failure) -> None:
        self.failure = failure


current: ContextVar[tuple[JobContext, float] | None] = ContextVar("context", default=None)
"""The context, and its deadline by `time.monotonic`. None outside a job."""


def check() -> None:
    """Raises `Abandoned` if this thread's job is cancelled or has run out of time."""
    if held := current.get():
        context, deadline = held
        if context.cancelled:
            raise Abandoned(CANCELLED)
        if time.monotonic() > deadline:
            raise Abandoned(context.too_late)
