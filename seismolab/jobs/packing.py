"""Plain data as bytes without pickle, and as a key that last-bit differences do not change.

Plain data is None, booleans, numbers, text and NumPy arrays, and lists, tuples, dicts, dataclasses
and `Inputs` of them. Only the package's own classes can be unpacked.
"""

import dataclasses
import hashlib
import importlib
import json
import math
import weakref
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from seismolab.core.errors import InputError
from seismolab.core.inputs import Inputs
from seismolab.motions.record import Record
from seismolab.structures.frame import Frame, Member, Node

_OWN = "seismolab."
# Round numbers often lie just where rounding could go either way. After this factor they do not.
_OFF_ROUND = math.pi / 4
_LEVELS = 2**24
# The fingerprints of records and frames, which cannot change, for as long as they live. Most of
# them are used again after a move of a slider.
_lasting: dict[int, str] = {}


class Unchanging:
    """Marks a frozen dataclass that holds no list or array, so that its fingerprint is kept too."""


def _fields(value: Any) -> dict[str, Any]:
    if isinstance(value, Inputs):
        return dict(value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return {f.name: getattr(value, f.name) for f in dataclasses.fields(value) if f.init}
    raise InputError(
        f"A {type(value).__name__} is not plain data. A job takes and returns numbers, text, "
        "arrays, and lists, dicts or dataclasses of them."
    )


def _number(value: float) -> str:
    if not math.isfinite(value):
        return repr(value)
    mantissa, exponent = math.frexp(value * _OFF_ROUND)
    return math.ldexp(round(mantissa * _LEVELS) / _LEVELS, exponent).hex()


def fingerprint(value: Any, seen: dict[int, tuple[Any, str]]) -> str:
    """Text that equal data shares, to seven figures. `seen` saves repeating shared objects."""
    if id(value) in seen:
        return seen[id(value)][1]
    if id(value) in _lasting:
        return _lasting[id(value)]
    if isinstance(value, np.ndarray | np.generic):
        seen[id(value)] = value, fingerprint(value.tolist(), seen)
        return seen[id(value)][1]
    if value is None or isinstance(value, bool | str):
        return ascii(value)
    if isinstance(value, float) and not value.is_integer():
        return _number(value)
    if isinstance(value, int | float):
        # A whole float is a measure; a large integer may be a seed, whose every digit counts.
        return str(value) if isinstance(value, int) and abs(value) > 1e6 else _number(float(value))
    if isinstance(value, list | tuple | range):
        return f"[{','.join([fingerprint(item, seen) for item in value])}]"
    if isinstance(value, Mapping):
        return f"{{{','.join(sorted(fingerprint(pair, seen) for pair in value.items()))}}}"
    if isinstance(value, Record):
        # Against the peak, since filtering leaves noise of that order in the small values.
        shape = np.rint(value.acceleration * (_OFF_ROUND * 2**20 / (value.pga or 1.0)))
        facts = fingerprint((value.name, value.dt, value.pga), seen)
        content = facts.encode() + shape.astype("<i4").tobytes()
    else:
        parts = [f"{name}={fingerprint(item, seen)}" for name, item in _fields(value).items()]
        content = ",".join(parts).encode()
    seen[id(value)] = value, type(value).__name__ + hashlib.sha256(content).hexdigest()
    if isinstance(value, Record | Frame | Node | Member | Unchanging):
        _lasting[id(value)] = seen[id(value)][1]
        weakref.finalize(value, _lasting.pop, id(value), None)
    return seen[id(value)][1]


def _pack_array(array: np.ndarray, body: bytearray) -> list[Any]:
    if array.dtype.kind not in "biufcU":
        raise InputError(f"An array of {array.dtype} cannot be stored. Use numbers or text.")
    kept = array
    if array.dtype == np.float64:
        with np.errstate(over="ignore"):
            single = array.astype(np.float32)
        kept = single if np.array_equal(single, array, equal_nan=True) else array
    # Like bytes of all the numbers together, which compress better.
    planes = np.frombuffer(kept.tobytes(order="F"), np.uint8).reshape(-1, kept.itemsize).T
    start = len(body)
    body += planes.tobytes()
    return [array.dtype.str, kept.dtype.str, array.shape, start, len(body)]


def _encode(value: Any, body: bytearray) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, np.ndarray):
        return {"array": _pack_array(value, body)}
    if isinstance(value, list):
        return [_encode(item, body) for item in value]
    if isinstance(value, tuple):
        return {"tuple": _encode(list(value), body)}
    if isinstance(value, Mapping):
        return {"dict": [_encode(list(pair), body) for pair in value.items()]}
    kind = type(value)
    fields = _fields(value)
    if not kind.__module__.startswith(_OWN):
        raise InputError(f"A job cannot return a {kind.__name__} of your own. Return a dict.")
    name = f"{kind.__module__}:{kind.__qualname__}"
    return {"object": [name, {key: _encode(item, body) for key, item in fields.items()}]}


def _decode(tree: Any, body: bytes) -> Any:
    if isinstance(tree, list):
        return [_decode(item, body) for item in tree]
    if not isinstance(tree, dict):
        return tree
    ((tag, content),) = tree.items()
    if tag in ("tuple", "dict"):
        return (tuple if tag == "tuple" else dict)(_decode(content, body))
    if tag == "array":
        dtype, kept, shape, start, end = content
        planes = np.frombuffer(body[start:end], np.uint8).reshape(np.dtype(kept).itemsize, -1)
        flat = np.frombuffer(planes.T.tobytes(), kept)
        return flat.reshape(shape, order="F").astype(dtype, order="C")
    module, name = content[0].split(":")
    own = module.startswith(_OWN) and "__main__" not in module
    kind: Any = getattr(importlib.import_module(module), name) if own else None
    if not isinstance(kind, type) or not (
        dataclasses.is_dataclass(kind) or issubclass(kind, Inputs)
    ):
        raise ValueError(f"{content[0]} is not one of the package's data classes")
    return kind(**{key: _decode(item, body) for key, item in content[1].items()})


def pack(value: Any) -> bytes:
    body = bytearray()
    head = json.dumps(_encode(value, body), separators=(",", ":")).encode()
    return zlib.compress(head + b"\0" + body)


def unpack(data: bytes) -> Any:
    """Raises `ValueError` if the data is damaged, or its classes have changed."""
    try:
        head, _, body = zlib.decompress(data).partition(b"\0")
        return _decode(json.loads(head), body)
    except (zlib.error, TypeError, AttributeError, ImportError, LookupError) as error:
        raise ValueError(f"not a stored result: {error}") from error
