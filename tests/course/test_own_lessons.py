"""`seismolab init --lessons`: an instructor's own lessons, exams and slides."""

import csv
import io
import json
import math
import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from seismolab.cli import main
from seismolab.cli.working_copy import write_working_copy
from seismolab.core.errors import InputError
from seismolab.core.paths import LESSONS
from seismolab.course import Lesson, folders, notebooks
from seismolab.course.exams import for_exam
from seismolab.course.packing import pack, unpack
from seismolab.course.proofreading import proofread
from seismolab.course.slides import slides
from seismolab.course.sources import Source, sources

EXAMPLE = LESSONS / "example"
TEXT = (EXAMPLE / "8-tanks.md").read_text(encoding="utf-8")
NOTEBOOK = "lessons/8-tanks.ipynb"


@pytest.fixture
def own(tmp_path):
    return shutil.copytree(EXAMPLE, tmp_path / "own")


def init(folder, own, *flags):
    return main(["init", str(folder), "--lessons", str(own), *flags])


def started(notebook, student_id):
    """The notebook's `lesson`, from its own first cells."""
    cells = json.loads(notebook)["cells"]
    (start,) = (c for c in cells if c["metadata"].get("nbgrader", {}).get("grade_id") == "start")
    names = {"student_id": student_id}
    exec(start["source"], names)
    return names["lesson"]


def right_answers(lesson):
    my = lesson.given("full")
    return {"m": my.empty + my.volume, "T": 2 * math.pi * math.sqrt((my.empty + my.volume) / my.k)}


def packed_keys(notebook):
    found = re.findall(r'exercises=\\?"([\w+/=]+)', notebook)
    return "".join(one.key for text in found for one in unpack(text).values())


def test_a_students_notebook_checks_answers_without_the_sources(tmp_path, own, capsys):
    assert init(tmp_path / "class", own) == 0
    shutil.rmtree(own)
    notebook = (tmp_path / "class" / NOTEBOOK).read_text(encoding="utf-8")
    lesson = started(notebook, "7")
    assert right_answers(lesson) != right_answers(started(notebook, "8"))
    lesson.check("full", **right_answers(lesson))
    assert lesson.passed("full")
    lesson.check("full", m=lesson.given("full").volume, T=1)
    assert "Add the empty tank" in capsys.readouterr().out
    assert "sloshes" not in notebook
    assert "my.empty + my.volume" not in notebook
    assert NOTEBOOK in (tmp_path / "class" / "start.ipynb").read_text(encoding="utf-8")


def test_a_notebook_of_an_earlier_release_still_checks(capsys):
    saved = (LESSONS.parent / "tests/saved/own-lesson-1.ipynb").read_text(encoding="utf-8")
    lesson = started(saved, "7")
    lesson.check("full", **right_answers(lesson))
    assert lesson.passed("full")
    with pytest.raises(InputError, match="changed"):
        Lesson("tanks", exercises="eJy")


def test_files_replace_the_kits_by_name_and_lesson_10_comes_last(own):
    shipped = sources()["vibration"]
    (own / shipped.path.name).write_text(
        shipped.text.replace("Lesson 0. Vibration", "درس ۰. ارتعاش"), encoding="utf-8"
    )
    (own / "10-last.md").write_text("# Last\n\n![Mine](figures/my%20plan.png)<!-- secret -->")
    (own / "glossary.md").write_text("# Begriffe")
    for name, data in ("figures/my plan.png", b"png"), ("guide/8-tanks.md", b"## On tanks"):
        (own / name).parent.mkdir()
        (own / name).write_bytes(data)
    proofread(own, exam=False)
    files = folders.working_copy("solutions", own)
    assert list(sources(own)) == [*sources(), "tanks", "last"]
    assert "درس ۰. ارتعاش" in files["start.ipynb"]
    assert "Begriffe" in files["lessons/glossary.ipynb"]
    assert "On tanks" in files["guide.ipynb"]
    assert "data:image/png;base64,cG5n" in files["lessons/10-last.ipynb"]
    assert "secret" not in files["lessons/10-last.ipynb"]
    translated = started(files["lessons/0-vibration.ipynb"], "7")
    assert repr(translated.given("free")) == repr(Lesson("vibration", "7").given("free"))


def test_an_exam_gives_the_same_numbers_and_holds_no_key(tmp_path, own, capsys):
    assert init(tmp_path / "exam", own, "--exam") == 0
    write_working_copy(tmp_path / "exam", solutions=None)
    written = {path.name for path in (tmp_path / "exam").rglob("*.*")}
    assert written == {"start.ipynb", "8-tanks.ipynb"}
    notebook = (tmp_path / "exam" / NOTEBOOK).read_text(encoding="utf-8")
    keys = packed_keys(notebook)
    assert {line.partition("(")[0] for line in keys.splitlines()} == {"given", "withheld"}
    assert not re.search("empty \\+|Add the empty|sloshes", keys + notebook)
    lesson = started(notebook, "7")
    homework = started(notebooks.lesson(Source(own / "8-tanks.md"), "student"), "7")
    assert repr(lesson.given("full")) == repr(homework.given("full"))
    lesson.check("full", **right_answers(lesson))
    assert not lesson.passed("full")
    assert "✔" not in capsys.readouterr().out


@pytest.mark.slow
@pytest.mark.parametrize("name", ["vibration", "storeys"])
def test_the_kits_own_kinds_of_exercise_can_be_set_in_an_exam(name):
    exercises = [one for one in sources()[name].exercises.values() if one.key]
    exam = Lesson(name, "7", exercises=pack(for_exam(name, one) for one in exercises))
    for one in exercises:
        assert repr(exam.given(one.name)) == repr(Lesson(name, "7").given(one.name))


def test_no_answers_reach_a_folder_that_should_not_have_them(tmp_path, own, capsys):
    assert init(tmp_path / "exam", own, "--exam", "--solutions") == 0
    assert init(tmp_path / "exam", own, "--exam") == 2
    assert "holds an exam's solutions" in capsys.readouterr().err
    assert init(tmp_path, own) == 2
    assert "holds your answers" in capsys.readouterr().err
    assert main(["init", str(tmp_path / "new"), "--exam"]) == 2
    assert "public" in capsys.readouterr().err


def test_feedback_is_printed_where_only_ascii_can_be(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii", write_through=True))
    lesson = started(notebooks.lesson(Source(EXAMPLE / "8-tanks.md"), "student"), "7")
    lesson.check("full", m=lesson.given("full").volume, T=1)
    assert b"Add the empty tank" in sys.stdout.buffer.getvalue()


def test_a_changed_source_overwrites_nothing_and_says_so(tmp_path, own, capsys):
    init(tmp_path / "exam", own, "--exam")
    init(tmp_path / "exam", own, "--exam")
    assert "Not updated" not in capsys.readouterr().err
    before = (tmp_path / "exam" / NOTEBOOK).read_bytes()
    (own / "8-tanks.md").write_text(TEXT + "\nMore.", encoding="utf-8")
    assert init(tmp_path / "exam", own, "--exam") == 0
    assert re.search(f"Not updated.*{NOTEBOOK}", capsys.readouterr().err)
    assert (tmp_path / "exam" / NOTEBOOK).read_bytes() == before


@pytest.mark.parametrize(
    ("old", "new", "at", "words"),
    [
        ("# Lesson 8.", "Lesson 8.", "Lesson 8.", "title"),
        ("oscillator.svg", "tower.svg", "![An", "no figure figures/tower.svg"),
        ("```python\n", "```python hidden\n", "python hidden", "not hidden"),
        ("```python\n", "```python key\n", "python key", "inside an ::: exercise"),
        ("```python key", "```key", "```key", "write ```python key"),
        ("```python blank", "```python", "```python\nm = ...", "no other Python"),
        ("T = ...  # s\n```", "T = ...  # s", "python blank", "close this fence"),
        ("```\n:::\n", "```\n", "exercise full", "close this with a line :::"),
        ("the tank.\n:::", "the tank.", "exercise sloshing", "close this"),
        ("::: exercise full", "::: excercise full", "excercise", "not excercise"),
        ("full 2 The", "full The", "exercise full", "whole marks"),
        ("sloshing 1", "full 1", "exercise full 1", "is taken"),
        ("Solution: Part", "Answer: Part", "exercise sloshing", "Solution: "),
        ("50)\n", "50\n", "mass = np", "not valid Python"),
        ('"Stiffness"', "“Stiffness”", "k = given", "not valid Python"),
        ("sqrt(m / k)", "sqrt(mass / k)", 'answer("T"', "NameError"),
        ("sqrt(m / k)", "sqrt(-m / k)", "empty = given", "not a finite number"),
        ('answer("T",', 'if k: answer("T",', "empty = given", "at the margin"),
        ('k), "s")', 'k), "s", within=2)', "empty = given", "0.02 for 2%"),
        ('"Add the empty tank.": volume', 'volume: "Add it."', "empty = given", "words first"),
        ('2 * pi * sqrt(m / k), "s"', "sqrt, cases=[1, 2, 3]", "empty = given", "as a tuple"),
        ("2 * pi * sqrt(m / k)", "sqrt", "empty = given", "is a function"),
        ("We treat", "[See](1a-storeys.md). We treat", "[See]", "1a-storeys.ipynb"),
        ("T = ...", "period = ...", "m = ...", "asks for T"),
        ("my.volume", "my.water", "m = my.empty", "my.water needs given"),
        ("range(80, 161, 10)", "[empty, 90]", "empty = given", "same for every student"),
        ("We treat", "<!-- We treat", "We treat", "close this comment"),
    ],
)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_fault_is_named_by_file_and_line(tmp_path, own, capsys, old, new, at, words):
    text = TEXT.replace(old, new)
    (own / "8-tanks.md").write_text(text, encoding="utf-8")
    assert init(tmp_path / "exam", own, "--exam") == 2
    line = text.count("\n", 0, text.index(at)) + 1
    said = capsys.readouterr().err
    assert f"8-tanks.md, line {line}: " in said
    assert words in said
    assert not (tmp_path / "exam").exists()


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("tanks.md", "as in 8-tanks.md"),
        ("9-more.md.txt", "as in 8-tanks.md"),
        ("9-vibration.md", "call this file 0-vibration.md"),
        ("9-tanks.md", "already has the name"),
    ],
)
def test_a_file_that_would_be_lost_is_refused(own, name, words):
    (own / name).write_text(TEXT, encoding="utf-8")
    with pytest.raises(InputError, match=words):
        proofread(own, exam=False)


@pytest.mark.parametrize(
    "saved",
    [
        TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.replace(" ", "\u00a0").encode(),
        TEXT.encode("cp1252"),
        f"\n\n{TEXT.rstrip()}".encode(),
        TEXT.replace("```\n", "``` \n").replace(":::\n", "::: \n").encode(),
        TEXT.replace("```python", "``` Python").replace("::: exercise", ":::Exercise").encode(),
        TEXT.replace("Solution:", "**Solution:**").replace("Hint:", "hint :").encode(),
    ],
    ids=range(8),
)
def test_a_source_reads_alike_however_it_was_typed_and_saved(own, saved):
    clean = notebooks.lesson(Source(own / "8-tanks.md"), "solutions")
    (own / "8-tanks.md").write_bytes(saved)
    assert notebooks.lesson(Source(own / "8-tanks.md"), "solutions") == clean


@pytest.mark.slow
@pytest.mark.parametrize("source", [Source(EXAMPLE / "8-tanks.md"), sources()["storeys"]])
def test_slides_have_every_equation_figure_and_task_but_no_answer(source):
    html = slides(source)
    assert re.findall(r"\\tag\{.*?\}", html) == re.findall(r"\\tag\{.*?\}", source.text)
    assert html.count("data:image/svg+xml;base64") >= source.text.count("](figures/")
    assert all(one.title in html for one in source.exercises.values())
    assert not re.search(r"sloshes|answer\(|Hint", html.partition("<body")[2])


@pytest.mark.slow
def test_nbgrader_marks_an_exam_whose_copies_hold_no_key(tmp_path, own):
    course = tmp_path / "course"
    init(course, own, "--exam", "--solutions")
    init(tmp_path / "exam", own, "--exam")
    env = os.environ | {"JUPYTER_CONFIG_DIR": str(tmp_path / "config")}

    def nbgrader(*arguments):
        command = [sys.executable, "-m", "nbgrader", *arguments]
        subprocess.run(command, cwd=course, env=env, check=True)

    def hand_in(path, student, typed):
        notebook = nbformat.read(path, 4)
        for cell in notebook.cells:
            cell.source += typed.get(cell.metadata.get("nbgrader", {}).get("grade_id"), "")
        (course / "submitted" / student / "final").mkdir(parents=True)
        nbformat.write(notebook, course / "submitted" / student / "final" / "8-tanks.ipynb")

    (course / "source" / "final").mkdir(parents=True)
    shutil.copy(course / NOTEBOOK, course / "source" / "final")
    nbgrader("generate_assignment", "final")
    released = course / "release" / "final" / "8-tanks.ipynb"
    keys = packed_keys(released.read_text(encoding="utf-8"))
    assert "withheld(" in keys
    assert "answer(" not in keys

    # Typed as numbers, from what the student's own copy shows.
    paper = tmp_path / "exam" / NOTEBOOK
    answers = right_answers(started(paper.read_text(encoding="utf-8"), "7"))
    typed = {"full-answer": "\nm = {m}\nT = {T}".format(**answers)}
    hand_in(paper, "able", typed | {"student-id": '\nstudent_id = "7"'})
    hand_in(released, "copier", typed | {"student-id": '\nstudent_id = "8"'})
    nbgrader("autograde", "final")
    nbgrader("export")
    with (course / "grades.csv").open(encoding="utf-8") as table:
        marks = {row["student_id"]: float(row["score"]) for row in csv.DictReader(table)}
    assert marks == {"able": 2, "copier": 0}
