"""One call on which a student's function fails, in words."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

_MOST_VALUES = 12


def shown(value: Any) -> str:
    """As it would be typed, to five figures. A long array is cut short."""
    if callable(value):
        return "a function"
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, tuple | list):
        if len(value) > _MOST_VALUES:
            return f"[{', '.join(map(shown, value[:3]))}, … {len(value)} values in all]"
        inside = ", ".join(map(shown, value))
        return f"({inside})" if isinstance(value, tuple) else f"[{inside}]"
    if isinstance(value, float | np.number):
        return f"{value:.5g}"
    return "..." if value is ... else repr(value)[:80]


def call(function: Callable[..., Any], case: Sequence[Any]) -> str:
    """Such as "With r = 0.2, zeta = 0.05", under the student's own names for the arguments."""
    try:
        arguments = inspect.signature(function).bind(*case).arguments
    except (TypeError, ValueError):
        return f"With the arguments {shown(tuple(case))}"
    return "With " + ", ".join(f"{name} = {shown(value)}" for name, value in arguments.items())


def _count(array: np.ndarray) -> str:
    if array.ndim > 1:
        return f"{' × '.join(map(str, array.shape))} values"
    return "one number" if array.size == 1 else f"{array.size} values"


def _array_fault(given: Any, right: Any, within: float, zero: float) -> str:
    """The end of a sentence about `given`, or nothing if it is right."""
    if given is None or given is ...:
        return "has no value: look for a missing return, or a blank that is not filled"
    try:
        given = np.asarray(np.real_if_close(given), dtype=float)
    except (TypeError, ValueError):
        return "should hold only plain numbers"
    right = np.asarray(right, dtype=float)
    if given.size != right.size:
        return f"should be {_count(right)}, not {_count(given)}"
    given = given.reshape(right.shape)
    wrong = ~np.isclose(given, right, rtol=within, atol=zero)
    if not wrong.any():
        return ""
    if right.size == 1:
        return f"should be {shown(right.item())}"
    index = [int(at) for at in np.argwhere(wrong)[0]]
    return (
        f"is wrong in {wrong.sum()} of its {right.size} values. The first is at index {index}: "
        f"it is {shown(given[*index])}, and should be {shown(right[*index])}"
    )


def fault(given: Any, right: Any, within: float, zero: float) -> str:
    """What is wrong with one call's result, or nothing. Differences under `zero` do not count."""
    if not isinstance(right, tuple):
        found = _array_fault(given, right, within, zero)
        return f"The result {found}." if found else ""
    if isinstance(given, np.ndarray):
        given = given.tolist()
    if not isinstance(given, tuple | list) or len(given) != len(right):
        return f"It should return {len(right)} results, with commas between them."
    for number, (part, right_part) in enumerate(zip(given, right, strict=True), 1):
        if found := _array_fault(part, right_part, within, zero):
            return f"Result {number} of {len(right)} {found}."
    return ""
