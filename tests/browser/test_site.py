"""The browser edition. Python starts once for the dashboards, and once for the course."""

import io
import json
import pickle
import re
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from seismolab import load_record
from seismolab.cli import main
from seismolab.course import notebooks
from seismolab.course.sources import sources
from seismolab.structures import Bar, ElasticBuckling, Grid, Section, Strut
from seismolab.views import explorer
from seismolab.views.site import pages
from tests.browser import site, site_samples, student
from tests.browser.test_firefox import closed_port, firefox  # noqa: F401
from tests.engine import random_frames

pytestmark = pytest.mark.browser
expect.set_options(timeout=90_000)

# Gives what the code printed or displayed, and its errors.
RUN = f"""async (code) => {{
  const found = {{ text: "", errors: "" }};
  const future = {student.KERNEL}.requestExecute({{ code, store_history: false }});
  future.onIOPub = ({{ content }}) => {{
    if (content.traceback) found.errors += content.traceback;
    else if (content.name === "stderr") found.errors += content.text;
    else found.text += content.text ?? content.data?.["text/plain"] ?? "";
  }};
  await future.done;
  return found;
}}"""
COUNTED = """
import json, pickle, sys, numba
called = set()
def note(frame, *_):
    if frame.f_code.co_qualname == "_kernel.<locals>.call":
        called.add(frame.f_locals["name"])
sys.settrace(note)
found = results(*pickle.loads({cases!r}))
sys.settrace(None)
print(json.dumps([found, sorted(numba._SIGNATURES.keys() - called)]))
"""


@pytest.fixture(scope="module")
def server():
    with site.serve() as served:
        yield served


@pytest.fixture(scope="module")
def v(browser, server):
    visitor = site.Visitor(browser, server)
    yield visitor
    visitor.context.close()


@pytest.fixture(scope="module")
def course(browser, server):
    visitor = site.Visitor(browser, server)
    visitor.page.set_default_timeout(student.PATIENCE * 1000)
    visitor.open_course("notebooks/index.ipynb")
    visitor.page.wait_for_function(student.READY, arg="notebooks/index.ipynb")
    yield visitor
    visitor.context.close()


def run(course, code):
    found = course.page.evaluate(RUN, code)
    assert not found["errors"], f"{code[:2000]}\n{found['errors']}"
    return found["text"]


def text_of(html):
    return " ".join(re.sub(r"<[^>]*>", "", html).split())


def test_a_picture_shows_until_python_has_started(v, server):
    v.page.goto(f"{server.url}/#ground-motions")
    expect(v.page.locator("#starting progress")).to_be_visible()
    expect(v.page.locator(".stage[inert] .sl-banner")).to_be_visible()
    v.open("ground-motions")
    expect(v.page.locator("#starting")).to_be_hidden()
    assert site.megabytes(server.asked) <= 30


@pytest.mark.parametrize("name", pages())
def test_each_view_opens_from_the_front_page(v, server, name):
    v.page.goto(f"{server.url}/#index")
    v.page.locator(f".sl-card[href='#{name}']").click()
    v.page.wait_for_selector(f"[data-page={name}] {site.LIVE}")
    v.settle()
    views = v.tabs()
    for titles in views:
        v.tab(*titles)
        expect(v.page.get_by_text("The run stopped")).to_have_count(0)
        v.check()
    v.tab(*views[0])
    assert [path.name for path in server.asked].count("pyodide.asm.wasm") == 1


def test_an_animation_plays(v):
    v.open("ground-motions")
    v.changes("Hysteresis loop", lambda: v.press("Play"))
    v.press("Pause")


def test_a_link_to_another_page_can_be_opened_in_a_new_tab(v, server):
    v.page.goto(f"{server.url}/#screening")
    v.page.wait_for_selector(f"[data-page=screening] {site.LIVE}")
    v.choose("Building", "School with an open ground storey")
    v.tab("Results", "Verdict")
    link = v.page.get_by_role("link", name="Look closer")
    link.click(button="right")
    assert link.evaluate("link => link.href").startswith(f"{server.url}/#frame.")


def test_no_file_looks_so_old_that_a_browser_would_keep_it_after_a_new_build(server):
    built = (server.folder / ".seismolab-site").stat().st_mtime
    files = (path for path in server.folder.rglob("*") if path.is_file())
    assert min(path.stat().st_mtime for path in files) > built - 600


def test_links_and_files_pass_between_the_editions(v, tmp_path):
    native = explorer("ground-motions")
    native.settings = native.settings.model_copy(update={"period": 0.8})
    v.open(native.document.link())
    expect(v.control("Period T")).to_have_value("0.8")
    v.changes("Hysteresis loop", lambda: v.type("Period T", "1.3"))
    v.page.wait_for_function("link => !location.hash.endsWith(link)", arg=native.document.link())
    assert explorer("ground-motions", v.page.url).settings.period == 1.3

    load_record("friuli-tmz000").save(tmp_path / "mine.AT2")
    v.upload("Upload your own", tmp_path / "mine.AT2")
    expect(v.page.get_by_text("holds your uploads too")).to_be_visible()
    (tmp_path / "saved.toml").write_bytes(v.download("Save settings"))
    opened = explorer("ground-motions", tmp_path / "saved.toml")
    assert opened.document.uploads
    assert text_of(v.banner.inner_html()) == text_of(opened.banner.value)

    (tmp_path / "native.toml").write_text(native.document.to_toml(), encoding="utf-8")
    v.upload("Load settings", tmp_path / "native.toml")
    expect(v.control("Period T")).to_have_value("0.8")
    v.check()


def test_a_study_shows_progress_and_can_be_cancelled(v):
    v.open("near-fault").type("Behaviour factor R", "5.5")
    expect(v.page.locator(".sl-runner progress[value]:not([value='0']):visible")).to_be_visible()
    v.press("Cancel")
    expect(v.page.get_by_text("Cancelled.")).to_be_visible()
    v.check()
    v.page.goto("about:blank")


def test_opening_a_notebook_is_no_change(course):
    run(course, "pass")
    assert not course.page.evaluate("jupyterapp.shell.currentWidget.context.model.dirty")


def test_every_kernel_gives_its_native_result(course):
    rng = np.random.default_rng(1)
    strut = Strut(34**0.5, 0.06**2, 0.06**4 / 12, 0.06**3 / 4, 2e11, 2.5e8)
    laws = {kind: (random_frames.law(rng, kind), 1.0) for kind in random_frames.LAWS}
    laws |= {"strut": (strut, 0.005), "buckling": (ElasticBuckling(1.0, 1.0, 0.5), 1.0)}
    section = Section(2e11, 0.01, 1e-4)
    portal = Grid([3.0], [5.0]).frame(lambda *_: section, lambda *_: section, masses=[1e5])
    brace = Bar(0, len(portal.nodes) - 1, strut)
    frames = {"braced": replace(portal, members=(*portal.members, brace))}
    frames |= {f"frame {n}": random_frames.irregular(rng, gentle=True) for n in range(3)}

    source = Path(site_samples.__file__).read_text(encoding="utf-8")
    printed = run(course, source + COUNTED.format(cases=pickle.dumps((laws, frames))))
    found, not_called = json.loads(printed)
    assert not_called == []
    for name, native in site_samples.results(laws, frames).items():
        assert found[name] == pytest.approx(native, abs=1e-6 * np.abs(native).max()), name


@pytest.mark.parametrize("source", sources().values(), ids=list(sources()))
def test_each_lesson_runs_whole_and_checks_its_answers(course, source):
    run(course, "%reset -f")
    cells = [cell for _, cell in notebooks.cells(source, "solutions") if cell]
    shown = "".join(run(course, cell["source"]) for cell in cells if cell["cell_type"] == "code")
    assert "✔" in shown
    assert "✘" not in shown


def test_an_explorer_works_in_a_notebook(course):
    code = """
from seismolab.views import explorer
page = explorer("ground-motions")
page.layout.display = "none"
page"""
    course.page.evaluate(
        """(source) => { const { model } = jupyterapp.shell.currentWidget.content;
        model.sharedModel.deleteCellRange(0, model.cells.length);
        model.sharedModel.insertCell(0, { cell_type: "code", source });
        return jupyterapp.commands.execute("notebook:run-all-cells"); }""",
        code,
    )
    run(course, "page.layout.display = None")
    course.settle()
    course.changes("Hysteresis loop", lambda: course.type("Period T", "1.3"))
    # The browser and JupyterLite ask for these at the root of the same host, and need neither.
    harmless = re.compile(r"127.0.0.1:\d+/(favicon.ico|api/service-worker-heartbeat)$")
    assert [problem for problem in course.problems if not harmless.search(problem)] == []


def test_work_is_downloaded_and_brought_back(course, tmp_path):
    contents = "jupyterapp.serviceManager.contents"
    cell = {"cell_type": "markdown", "metadata": {}, "id": "one"}

    def write(text):
        notebook = {"cells": [cell | {"source": text}], "metadata": {}}
        model = {"type": "notebook", "format": "json"}
        model["content"] = notebook | {"nbformat": 4, "nbformat_minor": 5}
        course.page.evaluate(f"model => {contents}.save('lessons/glossary.ipynb', model)", model)

    def read(path):
        model = course.page.evaluate(f"path => {contents}.get(path, {{content: true}})", path)
        return model["content"]["cells"][0]["source"]

    write("زلزله, ζ = 5%")
    saved = course.download("Download my work")
    names = zipfile.ZipFile(io.BytesIO(saved)).namelist()
    assert "lessons/glossary.ipynb" in names
    assert "start.ipynb" not in names
    write("later work")
    (tmp_path / "work.zip").write_bytes(saved)
    course.upload("Bring my work back", tmp_path / "work.zip")
    message = course.page.locator("#sl-work output")
    expect(message).to_contain_text("Brought back")
    assert read("lessons/glossary.ipynb") == "زلزله, ζ = 5%"
    assert read(re.search(r"lessons/glossary-\S+ipynb", message.inner_text())[0]) == "later work"

    (tmp_path / "other.zip").write_text("not a zip")
    course.upload("Bring my work back", tmp_path / "other.zip")
    expect(message).to_contain_text("Choose a file")
    course.page.set_viewport_size({"width": 375, "height": 667})
    expect(message).to_be_in_viewport(ratio=1)


def test_a_dashboard_works_in_firefox(server, firefox):  # noqa: F811
    url = f"{server.url}/#near-fault"
    firefox.send("browsingContext.navigate", context=firefox.tab, url=url, wait="complete")
    firefox.wait(f"() => document.querySelector('{site.LIVE} .sl-canvas')?.view?.has_finished()")
    banner = firefox.call("() => document.querySelector('.sl-banner').innerHTML")
    assert text_of(banner) == text_of(explorer("near-fault").banner.value)
    assert firefox.problems == []


def test_a_folder_of_other_files_is_left_alone(tmp_path, capsys):
    (tmp_path / "index.html").write_text("mine")
    assert main(["site", str(tmp_path)]) == 2
    assert "other files" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
