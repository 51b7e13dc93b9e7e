"""The front page and the first two explorers, in Chromium."""

import io
import re
import tomllib

import openpyxl
import pytest
from playwright.sync_api import expect

from seismolab import load_record
from tests.browser.driver import wait_until

pytestmark = pytest.mark.browser
expect.set_options(timeout=90_000)

FLEXURE = "What if: flexural strength ×"
MARKUP = "<img src=x onerror=alert(1)>a_b"


def test_the_front_page_leads_to_an_explorer(either):
    if either.server.lab:
        either.open("index", plots=False)
    else:
        either.page.goto(either.server.url)
    either.page.locator(".sl-card", has_text="Screening concrete buildings").click()
    expect(either.page.get_by_role("heading", name="Screening concrete buildings")).to_be_visible()
    if either.server.lab:
        wait_until(lambda: len(either.server.kernels()) == 2)
        expect(either.page.get_by_text("(ipykernel) | Idle")).to_be_visible()
    else:
        either.settle()


def test_ground_motions(either):
    v = either.open("ground-motions")
    expect(v.banner).to_contain_text("ductility 3.11")  # Chopra's, at a quarter of elastic strength
    v.changes("Hysteresis loop", lambda: v.slide("Period T", 1.2))
    v.changes("Response spectrum", lambda: v.slide("Damping ratio ζ", 12))
    v.changes("Displacement, exaggerated", lambda: v.press("Play"))
    v.press("Pause")
    v.type("Period T", "soon")
    expect(v.error("Period T")).to_contain_text("is not a number")
    expect(v.control("Damping ratio ζ")).to_have_value("12")
    v.changes("Ground motion:", lambda: v.choose("Record", "Manjil 1990, Abbar, L"))
    for titles in v.tabs():
        v.tab(*titles)
    expect(v.page.locator(".sl-code")).to_contain_text("Oscillator(1.2, 0.23")


def test_screening(either):
    v = either.open("screening")
    expect(v.banner).to_contain_text("Group IV, unsafe: it passes neither level (zone I,")
    v.changes("Zone chart", lambda: v.slide(FLEXURE, 3))
    expect(v.banner).to_contain_text("Group II")
    v.tab("Design")
    v.type("Height (m), storey 2", "-3")
    expect(v.page.get_by_text("Height (m), storey 2: -3 m is out of range")).to_be_visible()
    expect(v.control(FLEXURE)).to_have_value("3")
    v.changes("Four-storey frame", lambda: v.type("Height (m), storey 2", "5"))
    saved = tomllib.loads(v.download("Save settings").decode())
    assert (saved["storeys"][1]["height"], saved["assumptions"]["flexural_factor"]) == ("5 m", 3)
    v.choose("Building", "Wall-frame")
    for titles in v.tabs():
        v.tab(*titles)
        v.finished()


def test_an_axis_grows_to_keep_the_chosen_period_in_sight(visitor):
    v = visitor.open("ground-motions")
    spectrum = v.page.locator(".sl-plot", has_text="Response spectrum").locator(".sl-canvas")

    def longest():
        v.page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done, 300)))")
        return spectrum.evaluate("(el) => el.view.model.x_range.end")

    assert longest() < 4
    v.changes("Response spectrum", lambda: v.type("Period T", "4"))
    assert longest() > 4
    v.changes("Response spectrum", lambda: v.type("Period T", "1"))
    assert longest() < 4


def test_a_click_moves_the_building_and_a_pushover_runs(visitor):
    v = visitor.open("screening")
    chart = v.page.locator(".sl-canvas").nth(1)
    assert chart.bounding_box()["y"] + chart.bounding_box()["height"] < 768
    chart.click(position={"x": 0.93 * chart.bounding_box()["width"], "y": 60})
    expect(v.banner).to_contain_text("Group I, safe:")
    expect(v.banner).to_contain_text("(zone A,")
    v.tab("Shake", "Pushover")
    v.press("Open the weak frame")
    expect(v.page.get_by_text("The pushover reaches")).to_be_visible()
    v.settle(2)
    v.changes("Pushover beside", lambda: v.slide(FLEXURE, 2))
    expect(v.page.locator(".sl-stale:visible")).to_have_count(0)
    v.tab("Shake", "Check in OpenSees")
    expect(v.page.get_by_text(re.compile(r"differs from OpenSees by [+-]0\.\d\d%"))).to_be_visible()


def test_users_own_files(visitor, tmp_path):
    v = visitor.open("screening")
    # Larger than the 10 MB message that a Jupyter server drops without a word.
    values = "".join(f"{a:.6f}\n" for a in load_record("el-centro").acceleration)
    (tmp_path / "own.txt").write_text(values + (" " * 999 + "\n") * 12_000)
    v.upload("Upload your own", tmp_path / "own.txt")
    v.type("Time step of the file", "0.02")
    v.choose("Units of the file", "m/s²")
    expect(v.page.get_by_text("own.txt: 1 record")).to_be_visible()

    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(101_000_000)
    v.upload("Upload your own", tmp_path / "huge.txt")
    expect(v.page.get_by_text("limit of 100 MB")).to_be_visible()

    v.tab("Results", "Many buildings")
    header, first, *rest = v.download("CSV template").decode("utf-8-sig").splitlines()
    name = first.split(",")[0]
    rows = [header, *(row.replace(name, MARKUP) for row in (first, *rest)), "Broken,1,tall"]
    (tmp_path / "town.csv").write_text("\n".join(rows), encoding="utf-16")
    v.upload("Upload an inventory", tmp_path / "town.csv")
    expect(v.page.get_by_role("cell", name=MARKUP)).to_be_visible()
    expect(v.page.get_by_text("1 row could not be used")).to_be_visible()
    ranking = openpyxl.load_workbook(io.BytesIO(v.download("Ranking for Excel"))).active
    assert MARKUP in [cell.value for cell in ranking["B"]]

    (tmp_path / "report.html").write_bytes(v.download("Printable report"))
    report = v.context.new_page()
    report.on("pageerror", lambda error: v.problems.append(str(error)))
    report.goto((tmp_path / "report.html").as_uri())
    expect(report.locator("svg").first).to_be_visible()
    assert report.locator("img").count() == v.page.locator(".sl-page img").count() == 0


def test_a_reload_keeps_one_kernel(visitor):
    visitor.open("ground-motions").page.reload()
    visitor.settle()
    assert wait_until(lambda: len(visitor.server.kernels()) == 1, 30)


def test_the_keyboard_opens_folded_controls_and_tabs(either):
    v = either.open("ground-motions")
    v.control("P-delta coefficient θ = P/(k·h)").press("Tab")
    expect(v.page.locator(":focus")).to_have_text("Design code")
    v.page.keyboard.press("Enter")
    v.page.keyboard.press("Tab")
    expect(v.control("Code")).to_be_focused()
    v.page.get_by_role("tab", name="Oscillator").press("ArrowRight")
    v.page.keyboard.press("Enter")
    expect(v.page.get_by_text("Ground velocity", exact=True)).to_be_visible()
