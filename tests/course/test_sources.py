"""What every lesson must have. A new file in lessons/ is found and tested without more ado.

`python -m tests.course.test_sources NAME` prints a lesson's record for tests/saved/.
"""

import ast
import importlib
import inspect
import json
import re
import sys
from dataclasses import replace
from pathlib import Path

import nbformat
import numpy as np
import pytest

from seismolab.core.paths import LESSONS
from seismolab.course import notebooks
from seismolab.course.keys import key
from seismolab.course.markdown import CLAIM, Block
from seismolab.course.sources import sources
from tests.course import audit

SAVED = Path(__file__).parents[1] / "saved"
STUDENT = "40012345"

every_lesson = pytest.mark.parametrize("source", sources().values(), ids=list(sources()))


def cells(source, kind):
    notebook = nbformat.reads(notebooks.lesson(source, kind), as_version=4)
    nbformat.validate(notebook)
    return notebook.cells


@every_lesson
def test_a_lesson_has_its_parts(source):
    opening = source.blocks[0].text
    assert source.title.startswith(f"Lesson {source.number}. ")
    assert source.question in " ".join(opening.split())
    assert source.question
    assert "**Objectives.**" in opening
    assert "**Prerequisites.**" in opening
    assert 60 <= int(re.search(r"\*\*Time\.\*\* About (\d+) minutes", opening)[1]) <= 120
    for part in ("### By hand", "**Predict.**", "](figures/", "\nexperiment("):
        assert part in source.text
    assert len(source.exercises) == len(re.findall("^::: (?:exercise|retired)", source.text, re.M))
    assert sum(bool(one.key) and not one.retired for one in source.exercises.values()) >= 6
    for one in source.exercises.values():
        assert one.hints, one.name
        assert one.solution, one.name
        assert not one.key or (one.answers and "..." in one.blank), one.name
    guide = (LESSONS / "guide" / source.path.name).read_text(encoding="utf-8")
    assert "### Demonstration" in guide
    assert "### Misconceptions" in guide
    assert re.findall(r"^(\d)\. ", guide.partition("### The open problems")[2], re.M) == ["1", "2"]


@every_lesson
@pytest.mark.parametrize("kind", ["student", "reading"])
def test_only_the_solutions_hold_solutions(source, kind):
    text = "\n".join(cell.source for cell in cells(source, kind))
    for mark in ("SOLUTION", "HIDDEN", "Solution:", "answer(", "<!--", ":::", "](figures/"):
        assert mark not in text
    solved = "\n".join(cell.source for cell in cells(source, "solutions"))
    for one in source.exercises.values():
        solution = CLAIM.sub(r"\1", one.solution)
        assert solution not in text, one.name
        assert one.retired or solution in solved


@every_lesson
def test_the_code_of_experiments_is_folded(source):
    for cell in cells(source, "student"):
        if cell.cell_type == "code" and "\nexperiment(" in cell.source:
            assert cell.metadata.jupyter.source_hidden


@every_lesson
def test_a_lesson_uses_only_public_names(source):
    """Students keep their copies, which must run in every later release."""
    code = [cell.source for cell in cells(source, "solutions") if cell.cell_type == "code"]
    nodes, modules = list(ast.walk(ast.parse("\n".join(code)))), {}
    allowed = {"numpy", "pandas", "scipy", *sys.stdlib_module_names}
    for node in nodes:
        if isinstance(node, ast.Import):
            assert {alias.name.split(".")[0] for alias in node.names} <= allowed
        elif isinstance(node, ast.ImportFrom) and node.module.split(".")[0] not in allowed:
            assert node.module.startswith("seismolab")
            for alias in node.names:
                if alias.name not in getattr(importlib.import_module(node.module), "__all__", ()):
                    module = importlib.import_module(f"{node.module}.{alias.name}")
                    modules[alias.asname or alias.name] = module
    for node in (node for node in nodes if isinstance(node, ast.Attribute)):
        assert not node.attr.startswith("_")
        if module := modules.get(getattr(node.value, "id", None)):
            assert node.attr in module.__all__, f"{module.__name__}.{node.attr}"


@pytest.mark.slow
@every_lesson
def test_each_check_tells_right_from_wrong_for_fifty_students(source):
    assert list(audit.key_faults(source)) == []


@every_lesson
def test_a_lesson_follows_the_conventions_of_the_text(source):
    assert list(audit.text_faults(source)) == []


def test_the_manual_and_the_pages_use_no_idioms():
    root = Path(__file__).parents[2]
    patterns = "README.md", "docs/*.md", "notebooks/*.ipynb", "seismolab/**/*.py"
    patterns += "lessons/[a-zR]*.md", "lessons/guide/README.md", "lessons/figures/*.svg"
    paths = [path for pattern in patterns for path in root.glob(pattern)]
    found = {str(p.relative_to(root)): audit.idioms(p.read_text(encoding="utf-8")) for p in paths}
    assert {name: phrases for name, phrases in found.items() if phrases} == {}


def _results(answer):
    if not answer.cases:
        return answer.value
    return [
        answer.numbers([one]) if isinstance(one, tuple) else one
        for one in answer.outcome(answer.value)
    ]


def record(source):
    """Each exercise's numbers and answers for one student. A function's are its results."""
    found = {}
    for one in (one for one in source.exercises.values() if one.key):
        mine = key(source.name, one, STUDENT)
        answers = {name: _results(a) for name, a in mine.answers.items()}
        numbers = {name: given.value for name, given in mine.numbers.items()}
        found[one.name] = {"numbers": numbers, "answers": answers}
    return json.loads(json.dumps(found, default=lambda value: np.asarray(value).tolist()))


@pytest.mark.slow
@every_lesson
def test_work_saved_with_an_earlier_release_is_still_right(source):
    saved = json.loads((SAVED / f"lesson-{source.name}.json").read_text(encoding="utf-8"))
    now = record(source)
    assert saved.keys() == now.keys(), "add a new exercise to the record; retire an old one"
    for name, then in saved.items():
        assert then["numbers"] == now[name]["numbers"]
        answers = key(source.name, source.exercises[name], STUDENT).answers
        assert then["answers"].keys() == answers.keys()
        for part, value in then["answers"].items():
            answer = answers[part]
            if inspect.isfunction(answer.value):
                answer = replace(answer, cases=answer.cases[: len(value)])
                value = lambda *_, results=iter(value): next(results)  # noqa: B008, E731
            assert answer.judge(value).state == "right", f"{name}, {part}"


def test_no_block_of_a_source_is_misread():
    for source in sources().values():
        for block in (block for block in source.blocks if isinstance(block, Block)):
            assert block.kind != "prose" or not re.search("^(```|:::)", block.text, re.M), block


if __name__ == "__main__":
    rows = (f" {json.dumps(k)}: {json.dumps(v)}" for k, v in record(sources()[sys.argv[1]]).items())
    print("{", ",\n".join(rows), "}", sep="\n")
