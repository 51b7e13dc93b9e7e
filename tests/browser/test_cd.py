"""The Cd explorer, in Chromium."""

import re
import tomllib

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser
expect.set_options(timeout=90_000)

SEVEN = "Cd stand-ins (7)"
PROFILE = "Paste elastic floor displacements, lowest first (mm)"


def test_it_opens_finished_and_refits(either):
    v = either.open("cd")
    expect(v.banner).to_contain_text("44 of 44 records")
    v.choose("Records", SEVEN)
    expect(v.banner).to_contain_text("7 of 7 records")
    v.unfold("Records used")
    v.changes("Special frames", lambda: v.control("Kocaeli 1999, Arcelik, 090").uncheck())
    expect(v.banner).to_contain_text("6 of 7")
    v.changes("Special frames", lambda: v.choose("Form of DF at floor i", "α + β·i"))
    for titles in v.tabs():
        if titles[-1] != "Check in OpenSees":
            v.tab(*titles)
            expect(v.page.locator(".sl-stale")).to_have_count(0)
    v.tab("The paper", "Calculator")
    v.changes("by each rule", lambda: v.choose("Frame shown", "M4Y, 5 bays"))
    v.type(PROFILE, "5 10 20")
    expect(v.page.get_by_text("140 mm by 0.7R")).to_be_visible()
    v.tab("Shake", "One record")
    v.changes("M4Y, PGA", lambda: v.press("Play"))
    v.press("Pause")


def test_a_changed_frame_is_tested_shaken_checked_and_cancelled(visitor):
    v = visitor.open("cd")
    v.choose("Records", SEVEN)
    v.choose("Frame shown", "H2X, 3 bays")
    v.unfold("Hinges and damping")
    v.tab("Design", "Hinges")
    v.changes("Cyclic test of H2X", lambda: v.slide("Pinching", 0.8))
    v.tab("Shake", "One record")
    v.finished()
    v.changes("Floor displacements", lambda: v.slide("Behaviour factor R", 5))
    v.tab("Shake", "Check in OpenSees")
    expect(v.page.get_by_text("differs from OpenSees by")).to_be_visible()
    expect(v.banner).to_contain_text("The median C")
    saved = tomllib.loads(v.download("Save settings").decode())
    assert [(frame["name"], frame["pinching"]) for frame in saved["frames"]] == [("H2X", 0.8)]

    v.tab("Results", "Frames")
    v.press("Apply to all")
    expect(v.banner).to_contain_text("217 analyses of 31 frames")
    v.press("Cancel")
    expect(v.page.get_by_text("Cancelled")).to_be_visible()
    expect(v.banner).to_contain_text(re.compile("not up to date|first estimate"))
    v.press("Reset all frames")
    expect(v.banner).to_contain_text("The median C")
