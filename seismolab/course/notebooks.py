"""A notebook from a source: a student's copy, the solutions, or the dashboards' reading copy."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Literal

from seismolab.course.exams import for_exam
from seismolab.course.figures import embedded
from seismolab.course.markdown import COMMENT, Block, Exercise, blocks, folded
from seismolab.course.packing import pack
from seismolab.course.sources import Source

Kind = Literal["student", "solutions", "reading"]
Cell = dict[str, Any]

START = "start.ipynb"
SOLUTION = "### BEGIN SOLUTION"
EXAM = "# This is an exam: it shows your numbers, and does not check your answers."

_HOW = """**How to work.** Press **Shift+Enter** to run a cell and move to the next. \
In an exercise, first run the cell that shows your numbers and the precision wanted. \
Then replace each `...` with a number or a formula, which may use their names, such as `my.T`. \
Run that cell, and then the check below it. Click a hint to open it. \
A cell that shows only one grey line holds code that draws: run it like any other. \
When you return another day, first choose **Run ▸ Run All Cells**. \
The [glossary](glossary.ipynb) lists the symbols.

Put your student ID between the quotes below: it sets your own numbers for the exercises. \
If you study alone, leave it empty."""
_FOLDED = "# Run this cell with Shift+Enter. Click here to read its code."
_READING = """*This is the lesson to read, and its experiments work. To answer the exercises and \
have them checked, run `seismolab lab`.*"""
_HOW_IN_AN_EXAM = """**How to work.** Put your student ID between the quotes below: it sets your \
own numbers. Press **Shift+Enter** to run a cell and move to the next. In each exercise, replace \
each `...` with a number or a formula, and run the cells. They repeat your answers, but do not say \
whether they are right. Before you hand in, choose **Run ▸ Run All Cells** and \
save with **Ctrl+S**."""
_IMPORTS = "import numpy as np\n\nfrom seismolab.course import Lesson, experiment, motion, plot"


def prose(text: str, **metadata: Any) -> Cell:
    return {"cell_type": "markdown", "metadata": metadata, "source": text}


def _finished(cell: Cell, own: Path | None) -> Cell:
    """Without the source's comments, and with its figures."""
    if cell["cell_type"] != "markdown":
        return cell
    return cell | {"source": embedded(COMMENT.sub("", cell["source"]), own)}


def _code(text: str, **metadata: Any) -> Cell:
    empty: Cell = {"execution_count": None, "outputs": []}
    return {"cell_type": "code", "metadata": metadata, "source": text} | empty


def _graded(name: str, *, solution: bool, marks: int | None = None) -> dict[str, Any]:
    """nbgrader's metadata. It restores a locked cell before it marks."""
    about = {"grade_id": name, "solution": solution, "locked": not solution, "task": False}
    about |= {"grade": False} if marks is None else {"grade": True, "points": marks}
    return {"nbgrader": about | {"schema_version": 3}, "deletable": False}


def _with_solution(blank: str, solution: str, kind: Kind) -> str:
    return f"{blank}\n{SOLUTION}\n{solution}\n### END SOLUTION" if kind == "solutions" else blank


def _hidden(code: str) -> str:
    """nbgrader removes it from the copy that it releases, and runs it when it marks."""
    return f"\n### BEGIN HIDDEN TESTS\n{code}\n### END HIDDEN TESTS"


def _own_start(source: Source, kind: Kind, *, exam: bool) -> Cell:
    """The cell that brings an instructor's exercises: folded, because they are a long line."""

    def start(exercises: Iterable[Exercise]) -> str:
        return f'lesson = Lesson("{source.name}", student_id, exercises="{pack(exercises)}")'

    exercises = source.exercises.values()
    if exam:
        code = f"{EXAM}\n{start(for_exam(source.name, one) for one in exercises)}"
        if kind == "solutions":
            code += _hidden(start(exercises))
    else:
        code = start(exercises)
    # nbgrader allows hidden code only in a cell with marks, and reads its value as a mark.
    graded = _graded("start", solution=False, marks=0 if exam else None)
    code = f"{_FOLDED}\n{_IMPORTS}\n\n{code}\nprint(lesson)"
    return _code(code, jupyter={"source_hidden": True}, **graded)


def _opening(source: Source, kind: Kind, *, exam: bool) -> Iterator[Cell]:
    if kind == "reading":
        yield prose(_READING)
        yield _code(f'{_IMPORTS}\n\nlesson = Lesson("{source.name}")')
        return
    yield prose(_HOW_IN_AN_EXAM if exam else _HOW)
    whose = _with_solution('student_id = ""', "# This copy holds the solutions.", kind)
    yield _code(whose, **_graded("student-id", solution=True))
    if source.is_shipped:
        start = f'{_IMPORTS}\n\nlesson = Lesson("{source.name}", student_id)\nlesson'
        yield _code(start, **_graded("start", solution=False))
    else:
        yield _own_start(source, kind, exam=exam)


def _exercise(one: Exercise, number: int, kind: Kind) -> Iterator[Cell]:
    noun = "marks" if one.marks > 1 else "mark"
    marks = f" ({one.marks} {noun})" if one.marks > 0 else ""
    hints = [folded(f"Hint {at}", hint) for at, hint in enumerate(one.hints, 1)]
    yield prose("\n\n".join([f"### Exercise {number}. {one.title}{marks}", one.task, *hints]))
    numbers = f'lesson.given("{one.name}")'
    if one.has_numbers or (kind != "reading" and not one.is_choice):
        yield _code(numbers)
    if kind == "reading":
        return
    if not one.key:
        words = one.solution if kind == "solutions" else "YOUR ANSWER HERE"
        yield prose("*Double-click the next cell to write in it; Shift+Enter shows it again.*")
        yield prose(words, **_graded(one.name, solution=True, marks=one.marks))
        return
    blank = f"my = {numbers}\n{one.blank}" if one.has_numbers else one.blank
    work = _with_solution(blank, one.solution, kind)
    yield _code(work, **_graded(f"{one.name}-answer", solution=True))
    check = f'lesson.check("{one.name}", {", ".join(f"{name}={name}" for name in one.answers)})'
    if kind == "solutions":
        check += _hidden(f'assert lesson.passed("{one.name}")')
    yield _code(check, **_graded(one.name, solution=False, marks=one.marks))


def _python(block: Block, kind: Kind) -> list[Cell]:
    if kind == "reading":
        # Voila hides code, and the prose speaks of it.
        title = "The code that draws" if block.kind == "folded" else "The Python"
        return [prose(folded(title, f"```python\n{block.text}\n```")), _code(block.text)]
    if block.kind == "folded":
        # JupyterLab shows the first line of a folded cell.
        return [_code(f"{_FOLDED}\n{block.text}", jupyter={"source_hidden": True})]
    return [_code(block.text)]


def cells(
    source: Source, kind: Kind, *, exam: bool = False
) -> Iterator[tuple[Block | Exercise | None, Cell | None]]:
    """Each cell with the block that it comes from. A block for the tests has no cell."""
    number = 0
    for at, block in enumerate(source.blocks):
        made: Iterable[Cell | None]
        if isinstance(block, Exercise):
            number += not block.retired
            made = () if block.retired else _exercise(block, number, kind)
        elif block.kind in ("code", "folded"):
            made = _python(block, kind)
        else:
            made = [prose(block.text) if block.kind == "prose" else None]
        yield from ((block, cell and _finished(cell, source.path.parent)) for cell in made)
        if at == 0:
            yield from ((None, cell) for cell in _opening(source, kind, exam=exam))
    if kind != "reading" and not exam:
        yield None, prose("## Your progress\n\nRun this cell, then save with **Ctrl+S**.")
        yield None, _code("lesson.progress()")


def notebook(made: Iterable[Cell | None], title: str) -> str:
    kernel = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
    whole = {
        "cells": [cell | {"id": f"cell-{at}"} for at, cell in enumerate(filter(None, made), 1)],
        "metadata": {"kernelspec": kernel, "language_info": {"name": "python"}, "title": title},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(whole, indent=1, ensure_ascii=False) + "\n"


def lesson(source: Source, kind: Kind, *, exam: bool = False) -> str:
    return notebook((cell for _, cell in cells(source, kind, exam=exam)), source.title)


def page(*texts: str, own: Path | None = None) -> str:
    """A notebook of prose alone. Its figures may be in the instructor's `own` folder."""
    found = (block for text in texts for block in blocks(text) if isinstance(block, Block))
    title = texts[0].lstrip().partition("\n")[0].removeprefix("# ")
    made = (_finished(prose(block.text), own) for block in found if block.kind == "prose")
    return notebook(made, title)
