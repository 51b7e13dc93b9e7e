"""Lesson 1 in Chromium: its reading copy, and a student's copy in JupyterLab."""

import uuid

import pytest
from playwright.sync_api import expect

from tests.browser import driver

pytestmark = pytest.mark.browser
expect.set_options(timeout=90_000)


def test_a_dashboard_links_to_a_lesson_that_draws(visitor):
    v = visitor.open("ground-motions")
    v.page.get_by_role("link", name="The lesson").click()
    expect(v.page.get_by_role("heading", name="Lesson 1.")).to_be_visible()
    expect(v.page.get_by_text("Equal PGA, unequal demand", exact=True)).to_be_visible()
    v.settle()

    expect(v.page.locator("mjx-container[display=true]").first).to_be_visible()
    assert v.page.locator("mjx-merror").count() == 0
    assert "$" not in v.page.locator("body").inner_text()
    prose = v.page.locator(".jp-RenderedMarkdown")
    assert prose.evaluate_all("all => all.every(one => one.scrollHeight < one.clientHeight + 9)")
    figures = prose.locator("img")
    assert figures.evaluate_all("all => all.map(one => one.naturalWidth > 0)") == [True, True]

    v.changes("Force against displacement", lambda: v.slide("Strength reduction R", 4))
    expect(v.banner.filter(has_text="Ductility μ = 3.1")).to_be_visible()
    v.changes("Relative to the ground", lambda: v.control("Time").last.fill("30"))
    v.changes("Three buildings", lambda: v.press("Play"))


def test_jupyterlab_lists_the_lessons_in_order_and_runs_a_folded_cell(browser, lab):
    v = driver.Visitor(browser, lab)
    try:
        workspace = f"{lab.url}/lab/workspaces/{uuid.uuid4().hex}"
        v.page.goto(f"{workspace}/tree/lessons/1-ground-motions.ipynb?token=test")
        v.page.get_by_text("(ipykernel) | Idle").wait_for()
        names = v.page.locator(".jp-DirListing-itemText").all_inner_texts()
        assert [name.split("-")[0] for name in names[:5]] == ["0", "1", "1a", "1b", "1c"]

        v.page.get_by_role("heading", name="Lesson 1.").click()
        for _ in range(8):
            v.page.keyboard.press("Shift+Enter")
        expect(v.banner.filter(has_text="The computed displacement")).to_be_attached()
        cell = v.page.locator(".jp-CodeCell", has=v.banner).first
        assert "Click here to read its code" in cell.inner_text()
        assert "def integrate" not in cell.inner_text()
    finally:
        v.leave()
