"""The test bench, in Chromium."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser
expect.set_options(timeout=90_000)


def test_models_are_played_changed_and_uploaded(visitor, tmp_path):
    v = visitor.open("bench")
    expect(v.banner).to_contain_text("The model's error is")
    v.changes("The brace, to scale", lambda: v.press("Play"))
    v.press("Pause")
    v.changes("Hysteresis loops", lambda: v.choose("Model", "Elastic buckling"))
    v.changes("Hysteresis loops", lambda: v.choose("Specimen", "macrae-c3"))
    v.choose("Specimen", "kakaletsis-wo2")
    expect(v.page.get_by_text("One push: kakaletsis-wo2")).to_be_visible()
    v.changes("The frame, with", lambda: v.choose("Model", "Frame alone"))
    v.choose("Specimen", "A concrete column of your own")
    expect(v.banner).to_contain_text("predicts")
    v.changes("Hysteresis loops", lambda: v.slide("Axial load P", 2000))
    v.tab("Your own test")
    (tmp_path / "test.xlsx").write_bytes(v.download("Download a workbook"))
    v.upload("Upload a test", tmp_path / "test.xlsx")
    expect(v.page.get_by_text("Hysteresis loops: example")).to_be_visible()
