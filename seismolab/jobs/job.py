"""A job, and the key under which its result is stored."""

import hashlib
import sys
from collections.abc import Callable
from typing import Any

from seismolab.core.errors import InputError, require_choice
from seismolab.jobs.job_context import SOLVERS, Solver
from seismolab.jobs.packing import fingerprint

ENGINE_VERSION = 5
"""Part of every key. Raise it when a change to the engine changes results, and store them again."""


class Job:
    """A call, to be made in a worker, of an importable function on plain data.

    Its result is stored under the function's name, the arguments, `version` and the solver. The
    function's code is no part of that, so raise `version` when a change to it changes results.
    """

    def __init__(
        self, function: Callable[..., Any], /, *args: Any, version: int = 1, **kwargs: Any
    ) -> None:
        module, name = getattr(function, "__module__", ""), getattr(function, "__qualname__", "")
        if module == "__main__" or getattr(sys.modules.get(module), name, None) is not function:
            raise InputError(
                f"A worker cannot import {name or function!r}. Define the function at the top "
                "level of a .py file of its own, and import it from there."
            )
        self.function = function
        self.args = args
        self.kwargs = kwargs
        self.version = version

    def __repr__(self) -> str:
        return f"<Job {self.function.__qualname__}>"


def keys_of(jobs: list[Job], solver: Solver = "builtin") -> list[str]:
    require_choice("solver", solver, SOLVERS)
    seen: dict[int, tuple[Any, str]] = {}
    keys = []
    for job in jobs:
        name = f"{job.function.__module__}.{job.function.__qualname__}"
        text = fingerprint((ENGINE_VERSION, solver, name, job.version, job.args, job.kwargs), seen)
        keys.append(hashlib.sha256(text.encode()).hexdigest()[:32])
    return keys
