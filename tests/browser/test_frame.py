"""The explorer "Your own frame", in Chromium."""

import tomllib

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser
expect.set_options(timeout=90_000)


def test_a_student_edits_pushes_and_saves_a_frame(visitor):
    v = visitor.open("frame")
    expect(v.banner).to_contain_text("It passes the kit")
    v.tab("Pushover")
    v.finished()
    v.settle()
    curve = (
        v.page.locator(".sl-plot", has_text="drag along it").locator(".sl-canvas").bounding_box()
    )
    y = curve["y"] + curve["height"] / 2

    def drag():
        v.page.mouse.move(curve["x"] + 0.6 * curve["width"], y)
        v.page.mouse.down()
        v.page.mouse.move(curve["x"] + 0.2 * curve["width"], y, steps=5)
        v.page.mouse.up()

    v.changes("Sway ×", drag)
    assert float(v.control("Time").input_value()) < 3

    v.tab("Design", "Storeys")
    v.press("A soft storey")
    expect(v.banner).to_contain_text("It fails these checks")
    v.type("Inner columns, storey 1", "HEB120")
    expect(v.page.get_by_text("Column 2 of storey 1 (HEB120)")).to_be_visible()
    expect(v.control("Inner columns, storey 1")).to_have_value("HEB120")
    v.type("Inner columns, storey 1", "HEB400")
    v.choose("Units", "kip, ft, in, ksi")
    expect(v.control("Height (ft), storey 2")).to_have_value("11.48")
    saved = tomllib.loads(v.download("Save settings").decode())
    assert saved["edits"] == [{"storey": 1, "height": "6 m", "inner_column": "HEB400"}]


def test_look_closer_opens_the_same_building(either):
    v = either.open("screening")
    v.choose("Building", "School with an open ground storey")
    link = v.page.locator("a.sl-button", has_text="Look closer")
    expect(v.control("Ground jackets")).to_be_visible()
    as_built = link.get_attribute("href")
    v.control("Ground jackets").check()
    expect(link).not_to_have_attribute("href", as_built)
    v.page.get_by_text("Look closer", exact=True).locator("visible=true").click()
    expect(v.page.get_by_text("Why they differ")).to_be_visible()
    v.tab("Pushover")
    expect(v.page.get_by_text("axial failure in storey 2").first).to_be_visible()
    v.settle()
