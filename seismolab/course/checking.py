"""A student's own numbers, and the checking of their answers."""

import sys
import warnings
from collections.abc import Sequence
from html import escape
from typing import Any

from seismolab.core.errors import InputError, require_choice
from seismolab.core.tables import symbols
from seismolab.core.text import plain_digits
from seismolab.course.keys import Key, key
from seismolab.course.packing import unpack
from seismolab.course.sources import sources

_LOOKS = {
    "right": ("✔", "#009e73"),
    "carried": ("↳", "#e69f00"),
    "wrong": ("✘", "#d55e00"),
    "blank": ("○", "#7a8693"),
    "withheld": ("●", "#0072b2"),
}


class Numbers:
    """An exercise's numbers as attributes. It shows them, and the precision of the answers."""

    def __init__(self, found: Key) -> None:
        vars(self).update({name: one.value for name, one in found.numbers.items()})
        self._rows = {
            name: f"{one.about}: {one.value} {one.unit}".strip()
            for name, one in found.numbers.items()
        }
        alike: dict[str, list[str]] = {}
        for name, answer in found.answers.items():
            if answer.precision:
                alike.setdefault(answer.precision, []).append(name)
        self._wanted = "; ".join(f"{', '.join(names)} {how}" for how, names in alike.items())

    def __repr__(self) -> str:
        lines = [f"my.{name}: {text}" for name, text in self._rows.items()]
        return "\n".join([*lines, f"Precision: {self._wanted}."] if self._wanted else lines)

    def _repr_html_(self) -> str:
        lines = ["<b>Your numbers</b>"] if self._rows else []
        lines += [f"{symbols(text)} &ensp;<code>my.{n}</code>" for n, text in self._rows.items()]
        if self._wanted:
            lines.append(f"<b>Precision:</b> {escape(self._wanted)}.")
        return _box("#0072b2", "<br>".join(lines))


def _box(colour: str, html: str) -> str:
    return f'<div style="border-left:5px solid {colour};padding:3px 10px;margin:2px 0">{html}</div>'


def _show(lines: Sequence[tuple[str, str]]) -> None:
    from IPython.display import publish_display_data

    marked = [(_LOOKS[state][1], f"{_LOOKS[state][0]} {text}") for state, text in lines]
    # Outside a notebook the plain text is printed, and a terminal or pipe may lack the marks.
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    plain = "\n".join(text for _, text in marked).encode(encoding, "replace").decode(encoding)
    publish_display_data(
        {
            "text/plain": plain,
            "text/html": "".join(
                _box(colour, escape(text).replace("\n", "<br>")) for colour, text in marked
            ),
        }
    )


class Lesson:
    """The exercises of the lesson with this `name`, with the numbers of one student.

    The notebook of an instructor's own lesson brings its `exercises`, packed.
    """

    def __init__(self, name: str, student_id: str | int = "", *, exercises: str = "") -> None:
        self._name = name
        if exercises:
            self._exercises = unpack(exercises)
        else:
            require_choice("name", name, sources())
            self._exercises = sources()[name].exercises
        self._id = "".join(plain_digits(str(student_id)).split()).casefold()
        self._passed: set[str] = set()
        self._checked: set[str] = set()

    def __repr__(self) -> str:
        return f"Your numbers are those of {f'student {self._id}' if self._id else 'a guest'}."

    def _key(self, exercise: str) -> Key:
        require_choice("exercise", exercise, self._exercises)
        return key(self._name, self._exercises[exercise], self._id)

    def given(self, exercise: str) -> Any:
        """This student's numbers for the exercise, as attributes. They never change."""
        return Numbers(self._key(exercise))

    def check(self, exercise: str, /, **answers: Any) -> None:
        """Say which answers are right, and what may have gone wrong with the others."""
        expected = self._key(exercise).answers
        if answers.keys() != expected.keys():
            wanted = ", ".join(f"{name}={name}" for name in expected)
            raise InputError(f'Write lesson.check("{exercise}", {wanted}).')
        # nbgrader gives no marks to a cell that shows a warning, even if its function is right.
        with warnings.catch_warnings(action="ignore"):
            verdicts = self._key(exercise).judge(answers)
        self._checked.add(exercise)
        self._passed.discard(exercise)
        if all(verdict.state == "right" for verdict in verdicts.values()):
            self._passed.add(exercise)
        _show(
            [(v.state, f"{name}: {v.message}\n{v.example}".strip()) for name, v in verdicts.items()]
        )

    def passed(self, exercise: str) -> bool:
        """Whether the last check of the exercise found every answer right."""
        require_choice("exercise", exercise, self._exercises)
        return exercise in self._passed

    def progress(self) -> None:
        """List the checked exercises, and which of them have passed."""
        offered = [one for one in self._exercises.values() if not one.retired]
        lines = []
        for number, one in enumerate(offered, 1):
            if one.key:
                # An older copy of the lesson lacks the exercises that were added since.
                note = "" if one.name in self._checked else " (not run, or not in this copy)"
                state = "right" if self.passed(one.name) else "blank"
                lines.append((state, f"Exercise {number}. {one.title}{note}"))
        _show(lines)
