"""Numba compilation that is cached on disk wherever a cache can be written.

Python calls a `kernel`, and a kernel calls functions that are `inlined`, `hot` or `compiled`. Numba
renews a cache only when the kernel's own file changes. So keep all that a kernel calls in its file,
or name the other files with `kernel_from`.
"""

import hashlib
import pickle
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.caching import FunctionCache

F = TypeVar("F", bound=Callable[..., Any])

COMPILING = "Compiling the solvers. This takes about half a minute, and only the first time."

# No flag that assumes finite numbers: an oscillator that cannot collapse has an infinite limit.
_LIBERTIES = {"contract", "arcp", "nsz"}
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": _LIBERTIES}
# For code that makes no array. Counting references to arrays would take longer than its arithmetic.
_NO_NEW_ARRAYS = {"_nrt": False}
_NOT_FOR_PYTHON = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}


class _CheckedFiles:
    """Numba's files, each with a digest. Damaged machine code would load, and crash Python."""

    def __init__(self, files: Any) -> None:
        self._files = files

    def flush(self) -> None:
        self._files.flush()

    def save(self, key: Any, data: Any) -> None:
        packed = numba.core.serialize.dumps(data)
        self._files.save(key, hashlib.sha256(packed).digest() + packed)

    def load(self, key: Any) -> Any:
        saved = self._files.load(key) or b""
        digest, packed = saved[:32], saved[32:]
        return pickle.loads(packed) if digest == hashlib.sha256(packed).digest() else None


class _RepairingCache(FunctionCache):
    """A cache that cannot be read or written is no error: the kernel is compiled again."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file: Any = _CheckedFiles(self._cache_file)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # Unpickling a damaged file can raise anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # It first reads the index, which may still be damaged.
            super().save_overload(sig, data)


def kernel(function: F, **options: Any) -> F:
    dispatcher = numba.njit(**_OPTIONS, **options)(function)
    with suppress(RuntimeError):  # neither the package's folder nor the user's cache is writable
        dispatcher._cache = _RepairingCache(function)  # noqa: SLF001 (as `cache=True` does)
    return cast(F, dispatcher)


def kernel_from(sources: Iterable[Path]) -> Callable[[F], F]:
    """A kernel that makes no array, and is compiled again when any of these files changes."""
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(sources))).hexdigest()

    def decorate(function: F) -> F:
        function.__qualname__ += f"_{digest[:8]}"  # which names the cache's files
        return kernel(function, **_NO_NEW_ARRAYS)

    return decorate


def inlined(function: F) -> F:
    return cast(F, numba.njit(inline="always", **_OPTIONS)(function))


def hot(function: F) -> F:
    """Like `compiled`, for the innermost loops: its code is copied into each caller's."""
    options = _OPTIONS | _NO_NEW_ARRAYS | _NOT_FOR_PYTHON
    return cast(F, numba.njit(forceinline=True, **options)(function))


def summing(function: F) -> F:
    """Like `hot`, for a long sum that may be added in any order, and so several terms at once."""
    options = _OPTIONS | _NO_NEW_ARRAYS | _NOT_FOR_PYTHON | {"fastmath": _LIBERTIES | {"reassoc"}}
    return cast(F, numba.njit(forceinline=True, **options)(function))


def compiled(function: F) -> F:
    """A function that makes no array, and that only compiled code may call."""
    options = _OPTIONS | _NO_NEW_ARRAYS | _NOT_FOR_PYTHON
    # Unless it is stated, a function takes this option from the first one that calls it.
    return cast(F, numba.njit(forceinline=False, **options)(function))


class CompileWatcher(event.Listener):
    """While it is entered, calls `tell(True)` when Numba starts to compile, and `tell(False)`
    when it has finished. Loading from the cache is not compiling."""

    def __init__(self, tell: Callable[[bool], object]) -> None:
        self._tell, self._depth = tell, 0

    def __enter__(self) -> None:
        event.register("numba:compile", self)

    def __exit__(self, *_: object) -> None:
        event.unregister("numba:compile", self)

    def on_start(self, _: event.Event) -> None:
        self._depth += 1
        if self._depth == 1:
            self._tell(True)

    def on_end(self, _: event.Event) -> None:
        self._depth = max(self._depth - 1, 0)
        if self._depth == 0:
            self._tell(False)
