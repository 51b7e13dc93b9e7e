"""The bracing explorer, in Chromium."""

import tomllib

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser
expect.set_options(timeout=90_000)


def test_it_opens_finished_and_follows_its_controls(either):
    v = either.open("bracing")
    expect(v.banner).to_contain_text("Frame X2, designed to the code: a column")
    v.changes("Capacity design at", lambda: v.press("Play"))
    v.press("Pause")
    v.changes("Capacity design at", lambda: v.control("Time").first.fill("2.2"))  # strong shaking
    v.changes("Capacity design at", lambda: v.slide("Shaking, PGA", 0.05))
    expect(v.page.get_by_text("0 buckled and 0 yielded")).to_have_count(2)
    v.tab("Design", "Sections")
    expect(v.page.get_by_role("cell", name="equation 6").first).to_be_visible()
    for titles in v.tabs():
        v.tab(*titles)
        v.finished()
        expect(v.page.locator(".sl-stale:visible")).to_have_count(0)
    v.tab("Shake", "One brace")
    v.changes("Pushed and pulled", lambda: v.slide("Slenderness KL/r", 140))
    v.tab("Results", "Storeys")
    v.changes("Storey ductility", lambda: v.choose("At the first PGA of", "Brace buckles"))
    v.tab("Results", "Freeman's R")
    v.changes("The capacity spectrum", lambda: v.slide("Effective damping (assumed)", 10))
    v.tab("Design", "Equation 6")
    v.changes("The joint", lambda: v.choose("Bracing", "Inverted V (Λ)"))
    expect(v.banner.first).to_contain_text("Frame Λ2, designed to the code")


def test_the_challenge_is_run_and_a_study_is_cancelled(visitor):
    v = visitor.open("bracing")
    expect(v.banner).to_contain_text("Frame X2")
    v.tab("Design", "Challenge")
    v.press("Copy the capacity design")
    expect(v.page.get_by_text("Your columns hold")).to_be_visible()
    v.choose("Storey 1", "HEB120")
    expect(v.page.get_by_text("Your columns do not hold")).to_be_visible()
    saved = tomllib.loads(v.download("Save settings").decode())
    assert saved["shown"]["columns"] == ["HEB120", "HEB120"]

    v.tab("Results", "All frames")
    v.type("Storeys of the frames", "2, 7")
    expect(v.page.get_by_text("of 24", exact=False).last).to_be_visible()
    v.page.get_by_role("button", name="Cancel").locator("visible=true").last.click()
    expect(v.page.get_by_text("Cancelled")).to_be_visible()
