"""Running an exercise's key: a student's own numbers, and the answers that follow from them."""

import hashlib
import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, cached_property
from numbers import Integral, Real
from typing import Any

import numpy as np

from seismolab.core.units import G
from seismolab.course.answers import Answer, Verdict, Withheld
from seismolab.course.markdown import Exercise

NO_ANSWER = (ArithmeticError, LookupError, ValueError)
"""What a key may raise when it is run with numbers that it was not written for."""


@dataclass(frozen=True)
class Given:
    """`about` is empty for a number that the task itself states.

    A `lookup` selects something, as a period does on a spectrum, or is given and not needed.
    """

    value: Any
    about: str = ""
    unit: str = ""
    lookup: bool = False
    choices: Sequence[Any] = ()


@dataclass(frozen=True)
class Key:
    lesson: str
    exercise: Exercise
    student_id: str
    given: dict[str, Given] = field(default_factory=dict)
    answers: dict[str, Answer] = field(default_factory=dict)

    @property
    def numbers(self) -> dict[str, Given]:
        """Those that differ from student to student."""
        return {name: one for name, one in self.given.items() if one.about}

    def changed(self, *, given: Mapping[str, Any] = {}, answers: Mapping[str, Any] = {}) -> "Key":
        """The key with other given numbers, or continuing from other answers."""
        with np.errstate(all="ignore"):
            return _run(Key(self.lesson, self.exercise, self.student_id), given, answers)

    @cached_property
    def omissions(self) -> dict[tuple[str, int], "Key"]:
        """The key with each number left out: taken as 0, as in a sum, or as 1, as in a product."""
        found = {}
        for name, one in self.given.items():
            if isinstance(one.value, Real) and not one.lookup:
                for neutral in (0, 1):
                    with suppress(*NO_ANSWER):
                        value = neutral if isinstance(one.value, Integral) else float(neutral)
                        found[name, neutral] = self.changed(given={name: value})
        return found

    def judge(self, answers: Mapping[str, Any]) -> dict[str, Verdict]:
        """An answer that is not right is judged again, from the student's earlier answers."""
        verdicts: dict[str, Verdict] = {}
        earlier: dict[str, Any] = {}
        for name, expected in self.answers.items():
            verdict = expected.judge(answers[name])
            if verdict.message in expected.slips:
                rivals = [one.answers[name].value for one in self.omissions.values()]
                verdict = expected.judge(answers[name], rivals)
            if verdict.state == "wrong" and (used := self._used_by(name, earlier)):
                wrong = [one for one in used if verdicts[one].state != "right"]
                verdict = self._carried(name, answers[name], earlier, wrong) or verdict
            verdicts[name] = verdict
            number = expected.like(answers[name])
            if number is not None and not np.array_equal(number, expected.value):
                earlier[name] = number
        return verdicts

    def _from(self, name: str, earlier: Mapping[str, Any]) -> Answer | None:
        try:
            followed = self.changed(answers=earlier).answers[name]
        except NO_ANSWER:
            return None
        return followed if followed.like(followed.value) is not None else None

    def _used_by(self, name: str, earlier: Mapping[str, Any]) -> list[str]:
        """The earlier answers whose values change this one."""
        followed = {one: self._from(name, {one: value}) for one, value in earlier.items()}
        right = self.answers[name].value
        return [one for one, to in followed.items() if to and not np.array_equal(to.value, right)]

    def _carried(
        self, name: str, answer: Any, earlier: Mapping[str, Any], wrong: Sequence[str]
    ) -> Verdict | None:
        followed = self._from(name, earlier)
        if followed is None:
            return None
        verdict = followed.judge(answer)
        names = " and ".join(wrong)
        if not wrong:
            # Rounding that was allowed in an earlier answer is allowed in its consequences.
            return verdict if verdict.state == "right" else None
        if verdict.state == "right":
            return Verdict("carried", f"Right, from your {names}. Correct that, then update this.")
        return Verdict("wrong", f"Starting from your {names}: {verdict.message}")


def _steps(low: float, high: float, step: float) -> list[float]:
    return [round(low + at * step, 9) for at in range(round((high - low) / step) + 1)]


def _run(found: Key, numbers: Mapping[str, Any], answers: Mapping[str, Any]) -> Key:
    """The key is code in a lesson's source, trusted as the lesson's other cells are."""

    def given(
        name: str, about: str, choices: Sequence[Any], unit: str = "", *, lookup: bool = False
    ) -> Any:
        # A hash, because a random generator's stream may change with its library's version.
        seed = f"{found.lesson}/{found.exercise.name}/{name}/{found.student_id}"
        value = choices[int.from_bytes(hashlib.sha256(seed.encode()).digest()) % len(choices)]
        found.given[name] = Given(value, about, unit, lookup, choices)
        return numbers.get(name, value)

    def stated(name: str, value: float) -> Any:
        found.given[name] = Given(value)
        return numbers.get(name, value)

    def answer(name: str, value: Any, unit: str = "", **options: Any) -> Any:
        found.answers[name] = Answer(value, unit, **options)
        return answers.get(name, value)

    def withheld(name: str, wanted: str) -> None:
        found.answers[name] = Withheld(None, wanted=wanted)

    tools = {"given": given, "stated": stated, "answer": answer, "withheld": withheld}
    tools["steps"] = _steps
    exec(_compiled(found.exercise.key), tools | {"np": np, "pi": math.pi, "sqrt": np.sqrt, "G": G})
    return found


@cache
def _compiled(code: str) -> Any:
    return compile(code, "<key>", "exec")


@cache
def key(lesson: str, exercise: Exercise, student_id: str) -> Key:
    return _run(Key(lesson, exercise, student_id), {}, {})
