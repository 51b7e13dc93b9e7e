"""The course in one JupyterLab, with several notebooks open."""

import json
import re

import pytest
from playwright.sync_api import expect

from seismolab.course import notebooks
from seismolab.course.sources import sources
from seismolab.views.kit.plot import NOT_SAVED
from tests.browser import driver
from tests.browser.student import Student

pytestmark = pytest.mark.browser
expect.set_options(timeout=90_000)

LESSONS = [f"lessons/{one.notebook}" for one in sources().values()]
SWAY = """import time
from pathlib import Path
from seismolab.course import experiment, motion, plot

def sway(size=2):
    lines = {"Bundle": ([0, 1], [[0, size], [0, -size]]), "Peak": ([0, 1], [0, size])}
    moving = motion("Sway", [0, 1, 2], {"Building": [0, size, -1]})
    return f"Size {size}.", moving, plot("Lines", "x", "y", lines)

experiment(sway, size=("Size", 1, 9, 1))"""
BUSY = """from seismolab.jobs.progress import in_a_notebook

with in_a_notebook(None) as progress:
    progress(1, 4)
    while not Path("go on").exists():
        time.sleep(0.1)"""


@pytest.fixture(scope="class")
def student(browser, lab):
    """A class's tests share one; any other test has its own."""
    one = Student(browser, lab)
    try:
        yield one
        one.check()
    finally:
        one.leave()


def write(student, path, *cells):
    content = json.loads(notebooks.notebook(map(notebooks._code, cells), "Test"))
    student.contents("save", path, {"type": "notebook", "content": content})
    student.show(path)


def holds_its_own_data(student):
    student.drawn()
    assert student.foreign_plots() == set()


class TestTheCourse:
    """Each lesson stays open while the later ones run."""

    @pytest.mark.parametrize("path", LESSONS)
    def test_a_lesson_runs_beside_the_earlier_ones(self, student, path):
        student.show(path)
        student.run_all()
        holds_its_own_data(student)
        assert student.move_controls()
        holds_its_own_data(student)
        cut = student.notebook.locator(".dataframe td", has_text=re.compile(r".{40}\.\.\.$"))
        assert cut.all_inner_texts() == []
        student.check()

    def test_the_later_lessons_left_the_earlier_ones_alone(self, student):
        for path in student.open_notebooks():
            student.show(path)
            assert student.foreign_plots() == set(), path


def test_a_control_keeps_its_keys_and_a_saved_notebook_says_to_run_it(student):
    path = "keys.ipynb"
    write(student, path, SWAY, "1 + 1")
    student.run_all()
    student.drawn()
    slider = student.control("Size, slider")
    slider.focus()
    for key, size in ("ArrowRight", 3), ("ArrowUp", 4), ("ArrowLeft", 3), ("ArrowDown", 2):
        student.page.keyboard.press(key)
        expect(student.banner).to_have_text(f"Size {size}.")
        expect(slider).to_be_focused()
    student.type("Size", "7")
    expect(student.banner).to_have_text("Size 7.")

    slider.focus()
    student.page.keyboard.press("Control+s")
    saved = driver.wait_until(
        lambda: student.contents("get", path)["content"]["cells"][0]["outputs"]
    )
    assert saved[0]["data"]["text/plain"] == NOT_SAVED, "as a marker's Jupyter shows it"

    student.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    student.page.evaluate("jupyterapp.shell.currentWidget.dispose()")
    student.show(path)
    expect(student.notebook.get_by_text(NOT_SAVED)).to_be_visible()
    student.run_all()
    holds_its_own_data(student)


def test_plots_outlast_a_busy_kernel_a_second_view_a_reload_and_a_restart(student):
    write(student, "views.ipynb", SWAY, BUSY)
    student.start_all()
    expect(student.notebook.get_by_text("1 of 4 analyses")).to_be_visible()
    assert student.drawn().count() == 2
    student.contents("save", "go on", {"type": "file", "format": "text", "content": ""})
    student.answered()
    expect(student.notebook.locator("progress")).to_have_count(0)

    lines = student.notebook.locator(".sl-canvas").last
    lines.hover()
    student.page.mouse.down()
    box = lines.bounding_box()
    student.page.mouse.move(box["x"] + 150, box["y"] + 40, steps=5)
    student.page.mouse.up()
    student.wait("(el) => el.view.model.x_range.end < 1", lines.element_handle())
    student.press("Reset zoom")
    student.wait("(el) => el.view.model.x_range.end > 1", lines.element_handle())

    student.slide("Size", 5)
    student.answered()
    student.command("docmanager:clone")
    student.wait("document.querySelectorAll('.sl-canvas').length === 4")
    holds_its_own_data(student)
    student.control("Time").last.fill("2")
    expect(student.page.locator(".sl-player output")).to_have_text(["2.00 s"] * 2)
    student.page.evaluate("jupyterapp.shell.currentWidget.dispose()")

    student.command("docmanager:save")
    student.page.reload()
    student.wait("globalThis.jupyterapp?.restored.then(() => true)")
    student.show("views.ipynb")
    expect(student.banner).to_have_text("Size 5.")
    holds_its_own_data(student)

    student.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    notice = "getComputedStyle(document.querySelector('.sl-page'), '::before').content"
    student.wait(f"{notice}.includes('restarted')")
    student.run_all()
    assert student.move_controls()
    holds_its_own_data(student)
    assert student.page.evaluate(notice) == "none"
