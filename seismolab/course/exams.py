"""An exercise for an exam's copy: it gives each student's numbers, and holds no answer."""

import ast
from dataclasses import replace

import numpy as np

from seismolab.course.keys import Key, key
from seismolab.course.markdown import Exercise, SourceError

SAMPLE_IDS = ["", *(str(40_012_300 + at) for at in range(19))]


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return value


def _without_answers(found: Key) -> str:
    """A key of its own, written from what the real one offers and asks for."""
    lines = [
        f"given({name!r}, {one.about!r}, {[_plain(c) for c in one.choices]!r}, {one.unit!r})"
        for name, one in found.numbers.items()
    ]
    lines += [f"withheld({name!r}, {one.precision!r})" for name, one in found.answers.items()]
    return "\n".join(lines)


def for_exam(lesson: str, exercise: Exercise) -> Exercise:
    if not exercise.key:
        return exercise
    line = exercise.lines["key"]
    keys = {_without_answers(key(lesson, exercise, student)) for student in SAMPLE_IDS}
    if len(keys) > 1:
        raise SourceError(
            line,
            "in an exam, the choices of given(...) and the precision must be the same for every "
            "student. Do not compute them from another given number.",
        )
    (text,) = keys
    try:
        for statement in text.splitlines():
            ast.literal_eval(statement[statement.index("(") :])
    except (SyntaxError, ValueError):
        raise SourceError(line, "in an exam, give plain numbers or text as choices.") from None
    return replace(exercise, key=text)
