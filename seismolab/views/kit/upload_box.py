"""An upload button that asks for what the files leave open."""

from collections.abc import Callable, Iterable, Mapping

import ipywidgets

from seismolab.core.errors import ChoiceNeeded, InputError, require_positive
from seismolab.core.tables import verbatim
from seismolab.core.text import MAX_FILE_BYTES
from seismolab.core.units import TIME
from seismolab.core.uploads import EVERY_FILE, Answer, Upload
from seismolab.motions.formats.plain import LayoutNeeded
from seismolab.views.kit import page_layout
from seismolab.views.kit.charts import Units
from seismolab.views.kit.controls import Button, Choice, Control, Number
from seismolab.views.kit.files import UploadButton

_LABELS = {"dt": "Time step", "units": "Units", "layout": "Layout"}
_UNITS = {"g": "g", "m/s2": "m/s²", "cm/s2": "cm/s²"}
_LAYOUTS = {
    "columns": "Each column is a component",
    "time-columns": "Columns of time and motion",
    "wrapped": "One history, along the lines",
    "pairs": "Pairs of time and value",
    "rows": "Each line is a history",
    "blocks": "One component after another",
}
_MOST_NAMED = 3


def _label(key: str) -> str:
    return _LABELS.get(key, key.replace("_", " ").capitalize())


def _questions(error: InputError) -> dict[str, Mapping[str, str]]:
    """What the error asks for, each with its choices. A time step has none."""
    if isinstance(error, LayoutNeeded):
        return {"layout": {name: _LAYOUTS[name] for name in error.choices}}
    if isinstance(error, ChoiceNeeded):
        return {str(error.field[0]): {one: one.replace(": ", " ") for one in error.choices}}
    asked: dict[str, Mapping[str, str]] = {"dt": {}, "units": _UNITS}
    return {key: choices for key, choices in asked.items() if key in error.field}


def _in_words(answers: Iterable[Answer]) -> list[str]:
    """A sentence for each different answer, which names its files."""
    files: dict[tuple[str, str], list[str]] = {}
    for answer in sorted(answers, key=lambda answer: answer.key):
        files.setdefault((answer.key, answer.value), []).append(answer.file)
    sentences = []
    for (key, value), names in files.items():
        named = f"{len(names)} files" if len(names) > _MOST_NAMED else ", ".join(names)
        whose = "" if EVERY_FILE in names else f" of {named}"
        chosen = (_LAYOUTS | _UNITS).get(value, value)
        sentences.append(verbatim(f"{_label(key)}{whose}: {chosen}."))
    return sentences


class UploadBox(ipywidgets.Box):
    """`use(upload)` puts an upload in the page's document, or raises an `InputError`. If that asks
    a question, the upload waits here until it is answered or cancelled."""

    def __init__(
        self,
        label: str,
        use: Callable[[Upload], None],
        *,
        several: bool = True,
        limit: int = MAX_FILE_BYTES,
    ) -> None:
        self._use = use
        self._waiting: Upload | None = None
        self._in_use: Upload | None = None
        self._file = EVERY_FILE
        """The one that the questions are about."""
        self.questions: dict[str, Control] = {}
        self.button = UploadButton(label, self._receive, several=several, limit=limit)
        self._answers = page_layout.Html()
        self._again = Button("Change these answers", self._ask_again)
        self._same = Button("Use the same answers for the rest", self._share_answers)
        self._cancel = Button("Cancel the upload", self._drop)
        super().__init__([self.button])
        self.add_class("sl-stack").add_class("sl-small")

    def show(self, in_use: Upload | None) -> None:
        """The upload that the page now uses, whose answers the box then states."""
        self._in_use = in_use
        self._arrange()

    def clear_error(self) -> None:
        """A question stays until it is answered."""
        if self._waiting is None:
            self.button.error = ""

    def _arrange(self) -> None:
        upload = self._waiting or self._in_use
        answers = upload.answers if upload else ()
        if self._waiting is None:
            buttons = [self._again] if answers else []
        else:
            answers = tuple(one for one in answers if one.file != self._file)
            shareable = any(one.file != EVERY_FILE and one.key in self.questions for one in answers)
            buttons = [self._same, self._cancel] if shareable else [self._cancel]
        self._answers.say(" ".join(_in_words(answers)), tone="note")
        stated = [self._answers] if answers else []
        self.children = [self.button, *self.questions.values(), *stated, *buttons]

    def _receive(self, files: dict[str, bytes]) -> None:
        self._drop()
        self._try(Upload.of(files))

    def _ask_again(self) -> None:
        if self._in_use:
            self._try(Upload(self._in_use.files))

    def _share_answers(self) -> None:
        """The latest answer to each question now serves the files that have none."""
        if upload := self._waiting:
            for answer in upload.answers:
                upload = upload.answered(answer._replace(file=EVERY_FILE))
            self._try(upload)

    def _drop(self) -> None:
        self._waiting = None
        self.questions = {}
        self.button.error = ""
        self._arrange()

    def _try(self, upload: Upload) -> None:
        try:
            self._use(upload)
        except InputError as error:
            self._ask(upload, error)
        else:
            self._drop()

    def _ask(self, upload: Upload, error: InputError) -> None:
        questions = _questions(error)
        if (questions or error.file) and error.file != self._file:
            self._file = error.file
            self.questions = {}
        for key, choices in questions.items():
            if key not in self.questions:
                self.questions[key] = self._question(key, choices)
        for key, control in self.questions.items():
            given = upload.answers_for(self._file).get(key)
            control.show(TIME.parse(given) if given and key == "dt" else given)
        self._waiting = upload if self.questions else None
        chooses = isinstance(error, LayoutNeeded | ChoiceNeeded)
        self.button.error = f"{error.problem} Choose below." if chooses else str(error)  # type: ignore[attr-defined]
        self._arrange()

    def _question(self, key: str, choices: Mapping[str, str]) -> Control:
        def answered(value: str | None) -> None:
            if self._waiting and value:
                self._try(self._waiting.answered(Answer(self._file, key, value)))

        def step_answered(value: str) -> None:
            require_positive("The time step", TIME.parse(value), "s")
            answered(value)

        label = f"{_label(key)} of the file" if key in _LABELS else _label(key)
        if key == "dt":
            return Number(label, TIME, Units(), step_answered)
        return Choice(label, {None: "Choose…", **choices}, answered)
