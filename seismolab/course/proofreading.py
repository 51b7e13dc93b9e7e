"""Finding the faults of an instructor's own lessons, before any notebook is written."""

import re
import traceback
from pathlib import Path

import numpy as np

from seismolab.core.errors import InputError
from seismolab.core.text import read_text
from seismolab.course.answers import Answer
from seismolab.course.exams import SAMPLE_IDS, for_exam
from seismolab.course.figures import FIGURE, data_url
from seismolab.course.keys import Key, key
from seismolab.course.markdown import COMMENT, Block, Exercise, SourceError, blocks
from seismolab.course.sources import FILE_NAME, Source, lessons_in, sources

_PAGES = ("start.md", "glossary.md")


def _check_python(code: str, first_line: int) -> None:
    from IPython.core.inputtransformer2 import TransformerManager

    # A cell may hold IPython's % and ! lines. Their translation drops empty first lines.
    skipped = len(code) - len(code.lstrip("\n"))
    try:
        compile(TransformerManager().transform_cell(code), "<cell>", "exec")
    except SyntaxError as error:
        line = first_line + skipped + (error.lineno or 1) - 1
        raise SourceError(line, f"this is not valid Python: {error.msg}.") from None


def _check_options(name: str, answer: Answer, line: int) -> None:
    if not 0 <= answer.within < 1:
        raise SourceError(line, f"for {name}, give within as a fraction, such as 0.02 for 2%.")
    if not all(isinstance(feedback, str) for feedback in answer.slips):
        raise SourceError(line, f'for {name}, put the words first: slips={{"feedback": value}}.')
    if not all(isinstance(case, tuple | list | np.ndarray) for case in answer.cases):
        raise SourceError(line, f"for {name}, give each case as a tuple, as in [(1,), (2,), (3,)].")
    if callable(answer.value) and not answer.cases:
        raise SourceError(line, f"{name} is a function. Give its arguments in cases=[(...), ...].")


def _run_key(lesson: str, one: Exercise, student: str) -> Key:
    try:
        found = key(lesson, one, student)
        for name, answer in found.answers.items():
            _check_options(name, answer, one.lines["key"])
            for value in (answer.value, *answer.slips.values()):
                answer.outcome(value)
    except SourceError:
        raise
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        inside = [frame.lineno or 1 for frame in frames if frame.filename == "<key>"] or [1]
        advice = " A key runs by itself, without the lesson's cells."
        raise SourceError(
            one.lines["key"] + inside[-1] - 1,
            f"the key stops for the student ID {student!r}: {type(error).__name__}: {error}."
            + (advice if isinstance(error, NameError) else ""),
        ) from None
    return found


def _check_key(lesson: str, one: Exercise) -> None:
    line = one.lines["key"]
    for student in SAMPLE_IDS if one.has_numbers else SAMPLE_IDS[:1]:
        found = _run_key(lesson, one, student)
        if not found.answers or list(found.answers) != one.answers:
            raise SourceError(
                line, 'start a line with answer("name", value) for each answer, at the margin.'
            )
        for name, answer in found.answers.items():
            if answer.judge(answer.value).state != "right":
                numbers = {name: given.value for name, given in found.numbers.items()}
                raise SourceError(
                    line,
                    f"with the numbers {numbers}, the answer {name} is not a finite number, a list "
                    "of them, a word, or a function with cases.",
                )
    for part, code in (("blank", one.blank), ("solution", one.solution)):
        for name in one.answers:
            if not re.search(rf"\b{name}\b", code):
                raise SourceError(
                    one.lines[part], f"the key asks for {name}. Set it in this fence."
                )
        for name in re.findall(r"\bmy\.(\w+)", code):
            if name not in found.numbers:
                raise SourceError(
                    one.lines[part], f'my.{name} needs given("{name}", ...) in the key.'
                )


def _check_figures(text: str, folder: Path) -> None:
    visible = COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    for figure in FIGURE.finditer(visible):
        try:
            data_url(figure["path"], folder)
        except InputError as error:
            raise SourceError(visible.count("\n", 0, figure.start()) + 1, str(error)) from None


def _check_links(text: str) -> None:
    """A source is not handed out, so a link to one would lead nowhere."""
    if link := re.search(r"\]\(([\w-]+)\.md\)", text):
        line = text.count("\n", 0, link.start()) + 1
        raise SourceError(line, f"link to the notebook {link[1]}.ipynb, not to its source.")


def _check_lesson(source: Source, *, exam: bool) -> None:
    if not source.text.lstrip().startswith("# "):
        raise SourceError(1, "start with the title, as in # Lesson 8. Water tanks")
    _check_links(source.text)
    cell_names = {"start", "student-id"}
    for block in source.blocks:
        if isinstance(block, Block):
            if block.kind != "prose":
                _check_python(block.text, block.line)
            continue
        names = {block.name, f"{block.name}-answer"}
        if names & cell_names:
            raise SourceError(block.lines["heading"], f"the name {block.name} is taken. Change it.")
        cell_names |= names
        if block.key:
            _check_python(block.blank, block.lines["blank"])
            _check_python(block.solution, block.lines["solution"])
            _check_python(block.key, block.lines["key"])
            _check_key(source.name, block)
            if exam:
                for_exam(source.name, block)


def _check_names(folder: Path) -> None:
    for path in sorted(folder.iterdir()):
        ignored = path.name.startswith((".", "~")) or path.name.lower() == "readme.md"
        known = path.name in _PAGES or FILE_NAME.fullmatch(path.name)
        if re.search(r"\.(md|markdown)(\.txt)?$", path.name.lower()) and not (known or ignored):
            raise InputError(
                f"{path}: name a lesson with a number, a hyphen and a name without spaces, as in "
                "8-tanks.md. Move other Markdown out of this folder."
            )
    taken = {name: one.path for name, one in sources().items()}
    for one in lessons_in(folder):
        other = taken.setdefault(one.name, one.path)
        if other.name != one.path.name:
            raise InputError(
                f"{one.path}: {other.name} already has the name {one.name}. Give another name, or "
                f"call this file {other.name} to replace that lesson."
            )


def proofread(folder: Path, *, exam: bool) -> None:
    """Raise an error for the first fault of each file. This runs the exercises' keys."""
    if not folder.is_dir():
        raise InputError(f"--lessons: {folder} is not a folder. Give the folder of your lessons.")
    _check_names(folder)
    lessons = lessons_in(folder)
    pages = [folder / name for name in _PAGES if (folder / name).is_file()]
    if not lessons and (exam or not pages):
        raise InputError(f"--lessons: {folder} holds no lesson, such as 8-tanks.md.")
    faults = []
    for path in [*(one.path for one in lessons), *pages, *sorted(folder.glob("guide/*.md"))]:
        try:
            if Source(path) in lessons:
                _check_lesson(Source(path), exam=exam)
            else:
                list(blocks(read_text(path)))
            _check_figures(read_text(path), folder)
        except SourceError as error:
            faults.append(f"{path}, line {error.line}: {error}")
    if faults:
        raise InputError("\n".join(faults))
