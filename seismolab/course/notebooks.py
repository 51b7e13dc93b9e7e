"""Notebooks from the sources: a student's copy, the solutions, and the dashboards' reading copy."""

import base64
import json
import re
from collections.abc import Iterable, Iterator
from typing import Any, Literal

from seismolab.core.paths import LESSONS, NOTEBOOKS
from seismolab.course.sources import CLAIM, Block, Exercise, Source, blocks, folded, sources
from seismolab.views.site import pages

Kind = Literal["student", "solutions", "reading"]
Cell = dict[str, Any]

START = "start.ipynb"
SOLUTION = "### BEGIN SOLUTION"

_FIGURE = re.compile(r"(?<=\]\()figures/[\w-]+\.svg")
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
_NBGRADER_CONFIG = """c = get_config()
c.CourseDirectory.course_id = "seismolab"
# Each answer cell has its own blanks, and a released lesson must run before they are filled.
c.ClearSolutions.code_stub = {"python": ""}
c.Execute.timeout = 600
"""


def _prose(text: str, **metadata: Any) -> Cell:
    def embedded(path: re.Match[str]) -> str:
        picture = base64.b64encode((LESSONS / path[0]).read_bytes())
        return f"data:image/svg+xml;base64,{picture.decode()}"

    text = _FIGURE.sub(embedded, CLAIM.sub(r"\1", text))
    return {"cell_type": "markdown", "metadata": metadata, "source": text}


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


def _opening(source: Source, kind: Kind) -> Iterator[Cell]:
    imports = "import numpy as np\n\nfrom seismolab.course import Lesson, experiment, motion, plot"
    if kind == "reading":
        yield _prose(_READING)
        yield _code(f'{imports}\n\nlesson = Lesson("{source.name}")')
        return
    yield _prose(_HOW)
    whose = _with_solution('student_id = ""', "# This copy holds the solutions.", kind)
    yield _code(whose, **_graded("student-id", solution=True))
    start = f'{imports}\n\nlesson = Lesson("{source.name}", student_id)\nlesson'
    yield _code(start, **_graded("start", solution=False))


def _exercise(one: Exercise, number: int, kind: Kind) -> Iterator[Cell]:
    marks = f" ({one.marks} mark{'s' * (one.marks > 1)})" * (one.marks > 0)
    hints = [folded(f"Hint {at}", hint) for at, hint in enumerate(one.hints, 1)]
    yield _prose("\n\n".join([f"### Exercise {number}. {one.title}{marks}", one.task, *hints]))
    numbers = f'lesson.given("{one.name}")'
    if one.has_numbers or (kind != "reading" and not one.is_choice):
        yield _code(numbers)
    if kind == "reading":
        return
    if not one.key:
        words = one.solution if kind == "solutions" else "YOUR ANSWER HERE"
        yield _prose("*Double-click the next cell to write in it; Shift+Enter shows it again.*")
        yield _prose(words, **_graded(one.name, solution=True, marks=one.marks))
        return
    blank = f"my = {numbers}\n" * one.has_numbers + one.blank
    work = _with_solution(blank, one.solution, kind)
    yield _code(work, **_graded(f"{one.name}-answer", solution=True))
    check = f'lesson.check("{one.name}", {", ".join(f"{name}={name}" for name in one.answers)})'
    if kind == "solutions":
        check += (
            f'\n### BEGIN HIDDEN TESTS\nassert lesson.passed("{one.name}")\n### END HIDDEN TESTS'
        )
    yield _code(check, **_graded(one.name, solution=False, marks=one.marks))


def _python(block: Block, kind: Kind) -> list[Cell]:
    if kind == "reading":
        # Voila hides code, and the prose speaks of it.
        title = "The code that draws" if block.kind == "folded" else "The Python"
        return [_prose(folded(title, f"```python\n{block.text}\n```")), _code(block.text)]
    if block.kind == "folded":
        # JupyterLab shows the first line of a folded cell.
        return [_code(f"{_FOLDED}\n{block.text}", jupyter={"source_hidden": True})]
    return [_code(block.text)]


def cells(source: Source, kind: Kind) -> Iterator[tuple[Block | Exercise | None, Cell | None]]:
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
            made = [_prose(block.text) if block.kind == "prose" else None]
        yield from ((block, cell) for cell in made)
        if at == 0:
            yield from ((None, cell) for cell in _opening(source, kind))
    if kind != "reading":
        yield None, _prose("## Your progress\n\nRun this cell, then save with **Ctrl+S**.")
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


def lesson(source: Source, kind: Kind) -> str:
    return notebook((cell for _, cell in cells(source, kind)), source.title)


def _page(*texts: str) -> str:
    found = (block for text in texts for block in blocks(text) if isinstance(block, Block))
    title = texts[0].partition("\n")[0].removeprefix("# ")
    return notebook((_prose(block.text) for block in found if block.kind == "prose"), title)


def _read(*names: str) -> list[str]:
    return [(LESSONS / name).read_text(encoding="utf-8") for name in names]


def _start(kind: Kind) -> str:
    rows = []
    for name, source in sources().items():
        page = pages().get(name)
        question = page.question if page else source.question
        explorer = f"[{page.label}](notebooks/{name}.ipynb)" if page else ""
        rows.append(f"| [{source.title}](lessons/{source.notebook}) | {question} | {explorer} |")
    note = "**This folder holds the solutions,** and the [instructor's guide](guide.ipynb).\n\n"
    text = _read("start.md")[0].replace("{lessons}", "\n".join(rows))
    return _page(text.replace("{solutions}", note * (kind == "solutions")))


def _explorers(lessons: str) -> dict[str, str]:
    """Each with a link to its lesson, in the folder `lessons`. The front page links to them all."""
    found, files = sources(), {}
    for path in NOTEBOOKS.glob("*.ipynb"):
        whole = json.loads(path.read_text(encoding="utf-8"))
        if own := found.get(path.stem):
            link = f" **[The lesson]({lessons}{own.notebook})** explains it step by step."
            whole["cells"][0]["source"] = "".join(whole["cells"][0]["source"]) + link
        elif path.stem == "index":
            links = [f"- [{one.title}]({lessons}{one.notebook})" for one in found.values()]
            text = "\n".join(["## The course", *links, f"- [Glossary]({lessons}glossary.ipynb)"])
            whole["cells"].insert(-1, _prose(text) | {"id": "course"})
        files[path.name] = json.dumps(whole, indent=1, ensure_ascii=False) + "\n"
    return files


def working_copy(kind: Kind) -> dict[str, str]:
    """The text of each file of a student's folder, or of an instructor's."""
    files = {START: _start(kind), "lessons/glossary.ipynb": _page(*_read("glossary.md"))}
    files |= {f"notebooks/{name}": text for name, text in _explorers("../lessons/").items()}
    files |= {f"lessons/{one.notebook}": lesson(one, kind) for one in sources().values()}
    if kind == "solutions":
        notes = [f"guide/{one.path.name}" for one in sources().values()]
        files["guide.ipynb"] = _page(*_read("guide/README.md", *notes))
        files["nbgrader_config.py"] = _NBGRADER_CONFIG
    return files


def site() -> dict[str, str]:
    """The text of each notebook that the dashboards serve, all in one folder."""
    files = {one.notebook: lesson(one, "reading") for one in sources().values()}
    files = {name: text.replace("](../notebooks/", "](") for name, text in files.items()}
    return files | {"glossary.ipynb": _page(*_read("glossary.md"))} | _explorers("")
