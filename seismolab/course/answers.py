"""What an exercise expects, and what to tell a student who gives something else."""

import math
from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

from seismolab.core.units import G
from seismolab.course.function_feedback import call, fault, shown

_FACTORS = {
    1e6: "a million: check m² against mm², and Pa against MPa",
    1e4: "10 000: check m² against cm²",
    1e3: "1000: check N against kN, kg against tonnes, and m against mm",
    100: "100: check a ratio against a percentage, and m against cm",
    G: "about 9.81: check mass against weight, g against m/s², and tonf against kN",
    10: "10: check cm against mm",
    2 * math.pi: "2π: check the circular frequency ω against the frequency 1/T",
}
_SLIP_WITHIN = 0.006
"""A slip is named only for an answer that matches it to about three figures."""
_ZERO = 1e-9
"""A difference that is this small a part of the largest value is only rounding."""


class Verdict(NamedTuple):
    """`example` is a call on which a function fails."""

    state: Literal["right", "carried", "wrong", "blank", "withheld"]
    message: str
    example: str = ""


def _blank(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return any(map(_blank, value))
    return value is ... or value is None


def _word(value: Any) -> str:
    return str(value).strip(" ().").casefold()


@dataclass(frozen=True)
class Answer:
    """A number, a list of numbers, a word, or a function that is tried on each of `cases`.

    `slips` maps a sentence of feedback to the answer that the slip leads to. `released` has the
    numbers that were right under the defaults of earlier releases, so that saved work stays right.
    """

    value: Any
    unit: str = ""
    slips: Mapping[str, Any] = field(default_factory=dict)
    within: float = 0.02
    cases: Sequence[tuple[Any, ...]] = ()
    released: Sequence[Any] = ()

    def outcome(self, value: Any) -> Any:
        return [value(*deepcopy(case)) for case in self.cases] if self.cases else value

    @property
    def precision(self) -> str:
        """What to tell the student beforehand. Empty for a word."""
        if isinstance(self.value, str):
            return ""
        within = f"within {100 * self.within:g}%" if self.within else "exactly"
        if self.cases:
            return f"{within}, on {len(self.cases)} test cases"
        if not self.within:
            return within
        # Rounding to n figures changes a number by up to 5 parts in 10ⁿ.
        figures = max(2, math.ceil(math.log10(5 / self.within) - 1e-9))
        return f"{within} (keep {figures} significant figures or more)"

    def like(self, given: Any) -> Any:
        """`given` as finite numbers in the shape of this answer, or None if it is not that."""
        if self.cases or isinstance(self.value, str) or _blank(given):
            return None
        try:
            found = self.numbers(given).reshape(np.shape(self.value))
        except (TypeError, ValueError):
            return None
        return found[()] if np.isfinite(found).all() else None

    def judge(self, given: Any, rivals: Sequence[Any] = ()) -> Verdict:
        """`rivals` come from other mistakes. No slip is named if one of them fits much better."""
        if _blank(given):
            return Verdict("blank", "Not answered yet.")
        if self.cases:
            return self._judge_function(given)
        if isinstance(self.value, str):
            return self._judge_word(_word(given))
        try:
            numbers = self.numbers(given)
        except (TypeError, ValueError):
            return Verdict("wrong", "Give plain numbers, without quotes or units.")
        return self._judge_numbers(numbers, rivals)

    def numbers(self, outcome: Any) -> np.ndarray:
        """All in one row. A function may return a tuple of arrays of different shapes."""
        results = (
            [one if isinstance(one, tuple) else [one] for one in outcome] if self.cases else []
        )
        parts = [part for result in results for part in result] or [outcome]
        return np.concatenate([np.asarray(np.real_if_close(part), float).ravel() for part in parts])

    def _judge_function(self, function: Any) -> Verdict:
        if not callable(function):
            return Verdict("wrong", "This should be a function: keep the line with def.")
        results = []
        for case in self.cases:
            try:
                results.append(function(*deepcopy(case)))
            except Exception as error:
                stopped = f"Your function stopped: {type(error).__name__}: {error}"
                return Verdict("wrong", stopped, f"{call(function, case)}.")
        if all(map(_blank, results)):
            return Verdict("blank", "It returns nothing yet.")
        try:
            verdict = self._judge_numbers(self.numbers(results), ())
        except (TypeError, ValueError):
            verdict = Verdict("wrong", "Return plain numbers, without quotes or units.")
        if verdict.state == "right":
            return verdict
        return Verdict("wrong", verdict.message, self._failed_call(function, results))

    def _failed_call(self, function: Any, results: Sequence[Any]) -> str:
        expected = self.outcome(self.value)
        zero = _ZERO * np.abs(self.numbers(expected)).max()
        for case, result, right in zip(self.cases, results, expected, strict=True):
            if found := fault(result, right, self.within, zero):
                return f"{call(function, case)}, it returned {shown(result)}. {found}"
        return ""

    def _judge_word(self, word: str) -> Verdict:
        if word == _word(self.value):
            return Verdict("right", "Right.")
        told = [text for text, slip in self.slips.items() if word == _word(slip)]
        return Verdict(
            "wrong", told[0] if told else "Not right. Give one of the choices, in quotes."
        )

    def _judge_numbers(self, given: np.ndarray, rivals: Sequence[Any]) -> Verdict:
        right = self.numbers(self.outcome(self.value))
        if _agree(given, right, self.within):
            return Verdict("right", "Right.")
        if any(_agree(given, self.numbers(value), self.within) for value in self.released):
            return Verdict("right", "Right, for the defaults of an earlier release.")
        return Verdict("wrong", self._diagnosis(given, right, rivals))

    def _diagnosis(self, given: np.ndarray, right: np.ndarray, rivals: Sequence[Any]) -> str:
        rounded = f"Close, but rounded too much. Give it {self.precision}."
        if any(_agree(given, _rounded(right, figures), 1e-9) for figures in (2, 3, 4)):
            return rounded
        slips = {text: self.numbers(self.outcome(slip)) for text, slip in self.slips.items()}
        # If two slips fit, nobody can say which was made, unless one of them fits exactly.
        for within in (1e-9, _SLIP_WITHIN):
            fitting = [text for text, slip in slips.items() if _agree(given, slip, within)]
            if len(fitting) == 1 and not self._explained(given, slips[fitting[0]], rivals):
                return fitting[0]
        unit = f" The answer is wanted in {self.unit}." if self.unit else ""
        general = {"The size is right, but not the sign.": -right}
        if not self.cases:
            general["The order is reversed. Lists run from the ground up."] = right[::-1]
        for factor, advice in _FACTORS.items():
            general[f"Too large by a factor of {advice}.{unit}"] = right * factor
            general[f"Too small by a factor of {advice}.{unit}"] = right / factor
        for text, slip in general.items():
            if _agree(given, slip, _SLIP_WITHIN):
                return text
        if given.size != right.size:
            if self.cases:
                return "It returns the wrong number of values."
            return f"Give {right.size} value{'s' if right.size > 1 else ''}, not {given.size}."
        if _agree(given, _rounded(right, 1), 1e-9) and _agree(given, right, 0.2):
            return rounded
        if _agree(given, right, max(3 * self.within, 0.05)):
            return f"Close. Check the small terms and the rounding: it is wanted {self.precision}."
        if not self.cases and not (wrong := _differ(given, right, self.within)).all():
            places = ", ".join(str(place + 1) for place in np.flatnonzero(wrong))
            return f"Partly right. Counting from 1, look again at: {places}."
        return f"Not right yet. Open a hint, and check each step.{unit}"

    def _explained(self, given: np.ndarray, slip: np.ndarray, rivals: Sequence[Any]) -> bool:
        """Whether a rival is five times as near to the student's answer as the slip is."""
        gap = np.abs(given - slip).max() / (np.abs(slip).max() or 1)
        others = (other for other in map(self.like, rivals) if other is not None)
        return bool(gap > 1e-9) and any(_agree(given, np.ravel(one), gap / 5) for one in others)


@dataclass(frozen=True)
class Withheld(Answer):
    """An answer of an exam, whose copy knows only the precision that is `wanted`."""

    wanted: str = ""

    @property
    def precision(self) -> str:
        return self.wanted

    def judge(self, given: Any, rivals: Sequence[Any] = ()) -> Verdict:
        if _blank(given):
            return Verdict("blank", "Not answered yet.")
        return Verdict("withheld", f"Your answer is {shown(given)}. It is not checked here.")


def _differ(given: np.ndarray, target: np.ndarray, within: float) -> np.ndarray:
    return ~np.isclose(given, target, rtol=within, atol=_ZERO * np.abs(target).max())


def _agree(given: np.ndarray, target: np.ndarray, within: float) -> bool:
    comparable = given.size == target.size and np.isfinite(target).all()
    return bool(comparable and not _differ(given, target, within).any())


def _rounded(values: np.ndarray, figures: int) -> np.ndarray:
    return np.array([float(f"{value:.{figures}g}") for value in values])
