"""Stands in for Numba, by calling the kernels that `seismolab.site.compiler` compiled.

A kernel takes its arguments as a row of 8-byte slots, in the order in which Numba flattens them.
"""

import ctypes
import json
import struct
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

_LIBRARY = ctypes.CDLL(str(Path(__file__).with_name("kernels.wasm")))
_SIGNATURES = json.loads(Path(__file__).with_name("kernels.json").read_text())
# An array in a result: its block, parent, size, item size and data. Shape and strides follow.
_ARRAY = struct.Struct("<IIqqI4x")
_SUCCESS = (0, -2)  # The second is Numba's status for a function that returned None.


def _leaves(kind: Any, value: Any) -> Iterator[tuple[Any, Any]]:
    if isinstance(kind, list):
        for part in zip(kind, value, strict=True):
            yield from _leaves(*part)
    else:
        yield kind, value


def _result(kind: Any, memory: Any, at: int) -> tuple[Any, int]:
    """The value that starts at this byte, and where the next one starts."""
    if isinstance(kind, str):
        return next(iter(struct.unpack_from(f"<{kind}", memory, at)), None), at + 8
    if isinstance(kind, list):
        parts = []
        for part in kind:
            value, at = _result(part, memory, at)
            parts.append(value)
        return tuple(parts), at
    block, _, size, item_size, data = _ARRAY.unpack_from(memory, at)
    shape = struct.unpack_from(f"<{kind['ndim']}q", memory, at + _ARRAY.size)
    array = np.frombuffer(ctypes.string_at(data, size * item_size), kind["dtype"]).copy()
    _LIBRARY.NRT_MemInfo_call_dtor(block)
    return array.reshape(shape, order=kind["order"]), at + _ARRAY.size + 16 * kind["ndim"]


def _kernel(name: str) -> Callable[..., Any]:
    compiled = _LIBRARY[name]
    signature = _SIGNATURES[name]

    def call(*arguments: Any) -> Any:
        codes, slots, copies = "<", [], []
        for kind, value in _leaves(signature["takes"], arguments):
            if isinstance(kind, str):
                codes += kind
                slots.append(value)
                continue
            if (value.dtype.str, value.ndim) != (kind["dtype"], kind["ndim"]):
                raise TypeError(f"{name} was compiled for {kind}, not for {value!r}.")
            array = np.asarray(value, order=kind["order"])
            if array is not value:
                copies.append((value, array))
            address = array.__array_interface__["data"][0]
            codes += "q" * (5 + 2 * array.ndim)
            slots += [0, 0, array.size, array.itemsize, address, *array.shape, *array.strides]
        memory = ctypes.create_string_buffer(1024)
        if compiled(memory, struct.pack(codes, *slots)) not in _SUCCESS:
            raise RuntimeError(f"{name} raised an error.")
        for original, copy in copies:
            if original.flags.writeable:
                original[...] = copy
        return _result(signature["gives"], memory, 0)[0]

    return call


def njit(**_: Any) -> Callable[[Any], Any]:
    """Any function but a kernel stays as it is."""

    def decorate(function: Any) -> Any:
        name = f"{function.__module__}.{function.__name__}"
        return _kernel(name) if name in _SIGNATURES else function

    return decorate


class _Unused:
    """In place of the cache and of the events of compiling."""

    _cache_file = None

    def __init__(self, *_: object) -> None:
        pass


_event = SimpleNamespace(Listener=_Unused, Event=_Unused, register=_Unused, unregister=_Unused)
_modules: dict[str, Any] = sys.modules
_modules["numba.core"] = SimpleNamespace(event=_event)
_modules["numba.core.caching"] = SimpleNamespace(FunctionCache=_Unused)
