"""The one error that bad input raises, and checks that raise it."""

import difflib
import math
from collections.abc import Iterable, Sequence
from numbers import Real

FieldPath = tuple[str | int, ...]


class InputError(ValueError):
    """Input that cannot be used. The message names the field or line, and the mend."""

    file = ""
    """Of several files that were read together, the name of the one at fault."""

    def __init__(self, message: str, field: FieldPath = ()) -> None:
        super().__init__(message)
        self.field = field


class ChoiceNeeded(InputError):
    """A file can be read in several ways. The user must give one of `choices` as `key`."""

    def __init__(self, problem: str, key: str = "", choices: Sequence[str] = ()) -> None:
        listed = ", ".join(map(repr, choices))
        super().__init__(f"{problem} Give {key}, one of: {listed}.", (key,))
        self.problem = problem
        self.choices = tuple(choices)


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the known names nearest to a mistyped one."""
    names = {name.lower(): name for name in known}
    word = word.lower()
    close = difflib.get_close_matches(word, names, n=1) or [n for n in names if word in n][:4]
    if close:
        return f"Did you mean {' or '.join(repr(names[name]) for name in close)}?"
    return f"Choose from: {', '.join(names.values())}." if 0 < len(names) <= 16 else ""


def require_choice(name: str, value: object, choices: Iterable[str]) -> None:
    known = list(choices)
    if value not in known:
        raise InputError(f"{name}: {value!r} is not known. {suggestion(str(value), known)}")


def require_positive(name: str, value: object, unit: str = "") -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise InputError(f"{name} must be a number above 0{unit and ' ' + unit}, not {value!r}.")
    return float(value)


def require_fraction(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) < 1:
        raise InputError(
            f"{name} must be a fraction from 0 to below 1, not {value!r}: write 5% as 0.05."
        )
    return float(value)
