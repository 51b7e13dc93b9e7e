"""The folders that `seismolab init` writes, the dashboards' copies, and marking with nbgrader."""

import csv
import json
import os
import posixpath
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from seismolab.cli import main
from seismolab.core.paths import LESSONS
from seismolab.course import folders
from seismolab.course.sources import sources


def contents(folder):
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*.*")}


def test_a_students_folder_has_every_lesson_and_no_solution(tmp_path):
    assert main(["init", str(tmp_path)]) == 0
    files = contents(tmp_path)
    for source in sources().values():
        assert f"lessons/{source.notebook}" in files
        assert f"(lessons/{source.notebook})".encode() in files["start.ipynb"]
    assert not {"guide.ipynb", "nbgrader_config.py"} & files.keys()
    assert not any(b"--solutions" in text for text in files.values())
    assert not any(b"SOLUTION" in text for text in files.values())


def test_an_instructors_folder_has_notes_on_every_lesson(tmp_path):
    assert main(["init", str(tmp_path), "--solutions"]) == 0
    files = contents(tmp_path)
    for source in sources().values():
        assert b"BEGIN SOLUTION" in files[f"lessons/{source.notebook}"]
        assert f"## Lesson {source.number}. ".encode() in files["guide.ipynb"]


@pytest.mark.parametrize(("first", "then"), [([], ["--solutions"]), (["--solutions"], [])])
def test_the_two_kinds_are_never_mixed(tmp_path, capsys, first, then):
    main(["init", str(tmp_path), *first])
    (tmp_path / "lessons" / "2-screening.ipynb").unlink()
    before = contents(tmp_path)
    assert main(["init", str(tmp_path), *then]) == 2
    assert "Give another folder" in capsys.readouterr().err
    assert contents(tmp_path) == before


def test_an_old_copy_gains_the_new_lessons_and_loses_nothing(tmp_path, capsys):
    released = "1-ground-motions 2-screening 3-near-fault 4-cd 5-bracing 6-tunnel-form 7-capstone"
    names = ["start.ipynb", *(f"lessons/{name}.ipynb" for name in released.split())]
    (tmp_path / "lessons").mkdir()
    for name in names:
        (tmp_path / name).write_text("my work")
    assert main(["init", str(tmp_path)]) == 0
    assert all((tmp_path / name).read_text() == "my work" for name in names)
    new = "0-vibration", "1a-storeys", "1b-frame", "1c-torsion", "1d-isolation", "2a-strengthening"
    assert {path.stem for path in tmp_path.glob("lessons/[0-9]*")} == {*new, *released.split()}
    assert ", ".join(f"{name}.ipynb" for name in new) in capsys.readouterr().err
    assert {f"{name}.ipynb" for name in released.split()} <= folders.site().keys()


@pytest.mark.slow
def test_jupyterlab_starts_where_formgrader_finds_the_course(tmp_path, monkeypatch):
    started_in = []
    monkeypatch.setattr(
        "seismolab.server.servers.lab", lambda *_, **__: started_in.append(Path.cwd())
    )
    main(["init", str(tmp_path), "--lessons", str(LESSONS / "example"), "--exam", "--solutions"])
    assert main(["lab", str(tmp_path)]) == 0
    assert started_in == [tmp_path.resolve()]


def test_a_file_in_the_folders_place_is_refused(tmp_path, capsys):
    (tmp_path / "taken").write_text("mine")
    assert main(["init", str(tmp_path / "taken")]) == 2
    assert "Cannot write in" in capsys.readouterr().err


@pytest.mark.parametrize("kind", ["student", "solutions", "site"])
def test_every_link_leads_to_a_notebook(kind):
    files = folders.site() if kind == "site" else folders.working_copy(kind)
    for name in (name for name in files if name.endswith(".ipynb")):
        cells = json.loads(files[name])["cells"]
        prose = "".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")
        for link in re.findall(r"\]\((?!data:|http)([^)]+)\)", prose):
            target = posixpath.normpath(posixpath.join(posixpath.dirname(name), link))
            assert target in files, f"{name} links to {link}"


@pytest.mark.slow
def test_nbgrader_gives_the_solutions_full_marks_and_a_blank_copy_none(tmp_path):
    """The steps of the instructor's guide."""
    course, source = tmp_path / "course", sources()["ground-motions"]
    main(["init", str(course), "--solutions"])
    main(["init", str(tmp_path / "student")])
    env = os.environ | {"JUPYTER_CONFIG_DIR": str(tmp_path / "config")}

    def nbgrader(*arguments):
        subprocess.run(
            [sys.executable, "-m", "nbgrader", *arguments], cwd=course, env=env, check=True
        )

    def put(notebook, folder):
        (course / folder / "week1").mkdir(parents=True)
        return shutil.copy(notebook, course / folder / "week1")

    solved = course / "lessons" / source.notebook
    put(solved, "source")
    nbgrader("generate_assignment", "week1")
    released = course / "release" / "week1" / source.notebook
    shown = "\n".join(cell.source for cell in nbformat.read(released, 4).cells)
    assert not any(one.solution in shown for one in source.exercises.values())

    # A student's own copy, with their ID and the solutions typed into its answer cells.
    path = put(tmp_path / "student" / "lessons" / source.notebook, "submitted/able")
    notebook = nbformat.read(path, 4)
    for cell in notebook.cells:
        name = cell.metadata.get("nbgrader", {}).get("grade_id", "")
        if name == "student-id":
            cell.source = 'student_id = "40012345"'
        elif name.endswith("-answer"):
            cell.source += "\n" + source.exercises[name.removesuffix("-answer")].solution
    nbformat.write(notebook, path)
    put(released, "submitted/blank")
    nbgrader("autograde", "week1")
    nbgrader("export")

    with (course / "grades.csv").open(encoding="utf-8") as table:
        marks = {row["student_id"]: float(row["score"]) for row in csv.DictReader(table)}
    full = sum(one.marks for one in source.exercises.values() if not one.retired)
    assert marks == {"able": full, "blank": 0}
