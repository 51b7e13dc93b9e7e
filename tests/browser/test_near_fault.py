"""The near-fault explorer, in Chromium."""

import tomllib

import pytest
from playwright.sync_api import expect

from seismolab import G, load_record

pytestmark = pytest.mark.browser
expect.set_options(timeout=90_000)

NEAR, FAR = "Near fault, PGA", "Far field, PGA"


def test_it_opens_finished_and_both_frames_move(either):
    v = either.open("near-fault")
    expect(v.banner).to_contain_text("all 360 analyses finished")
    v.changes(NEAR, lambda: v.control("Time").first.fill("-3"))
    v.changes("Peak drift in these", lambda: v.choose("Frame shown", "15 storeys"))
    v.changes("Peak drift in these", lambda: v.choose("Scale the records to", "Equal Sa(T₁)"))
    expect(v.banner).to_contain_text("At equal Sa(T₁)")
    v.control("Time").first.fill("2")
    v.changes(FAR, lambda: v.press("Play"))
    v.press("Pause")
    for titles in v.tabs():
        v.tab(*titles)
        v.finished()
        expect(v.page.locator(".sl-stale:visible")).to_have_count(0)
    v.tab("Shake", "Check in OpenSees")
    expect(v.page.get_by_text("differs from OpenSees by")).to_be_visible()


def test_hinges_light_up_and_the_player_is_in_sight(visitor):
    v = visitor.open("near-fault")
    assert v.control("Time").bounding_box()["y"] < 700
    at_the_peak = v.pixels(NEAR)["inked"]
    v.changes(NEAR, lambda: v.control("Time").fill("-5"))
    assert v.pixels(NEAR)["inked"] < 0.8 * at_the_peak

    v.tab("Shake", "Pulse period")
    v.changes("Under this pulse", lambda: v.slide("Pulse period Tp / T1", 2))
    v.changes("Under this pulse", lambda: v.choose("Kind of pulse", "Fling step"))
    v.tab("The paper")
    v.press("Ten and ten records")
    expect(v.page.get_by_text("variant “Ten and ten records”")).to_be_visible()
    expect(v.banner).to_contain_text("all 100 analyses finished")
    v.tab("The paper", "Calculator")
    v.type("Near-fault PGA", "0.7")
    expect(v.page.get_by_text("outside the paper's 0.1 to 0.5 g")).to_be_visible()
    v.tab("Results", "Linear methods")
    v.changes("correction factors", lambda: v.choose("Procedure", "Standard 2800, static"))
    expect(v.page.get_by_text("Table 3 is missing")).to_be_visible()


def test_a_slider_redesigns_the_frame_and_the_study_follows(visitor):
    v = visitor.open("near-fault")
    opening = v.banner.text_content()
    v.changes(NEAR, lambda: v.slide("Behaviour factor R", 5))
    v.finished()
    expect(v.banner).to_contain_text("all 360 analyses finished")
    assert v.banner.text_content() != opening
    assert b"import openseespy" in v.download("Download the near-fault run as an OpenSees script")

    v.slide("Behaviour factor R", 4)
    expect(v.banner).to_contain_text("not up to date")
    v.press("Cancel")
    expect(v.page.get_by_text("Cancelled")).to_be_visible()
    v.tab("Results", "Demand")
    expect(v.page.locator(".sl-stale:visible")).to_have_count(1)
    v.press("Continue")
    expect(v.banner).to_contain_text("all 360 analyses finished")
    expect(v.page.locator(".sl-stale:visible")).to_have_count(0)


def test_a_small_study_with_an_uploaded_record(visitor, tmp_path):
    record = load_record("northridge-rrs-032")
    lines = (f"{t:.2f},{a / G:.6f}" for t, a in zip(record.time, record.acceleration, strict=True))
    (tmp_path / "my_pulse.csv").write_text("\n".join(["time (s),acceleration (g)", *lines]))
    v = visitor.open("near-fault")
    v.unfold("Frames")
    v.type("Storeys of the frames", "2, many")
    expect(v.error("Storeys of the frames")).to_contain_text("is not a number")
    v.type("Storeys of the frames", "1, 2")
    v.unfold("Record suites")
    v.upload("Upload your own", tmp_path / "my_pulse.csv")
    v.choose("Far-field records", "Northridge 1994, Canyon Country-WLC, 270")
    expect(v.banner).to_contain_text("all 4 analyses finished")
    for titles in v.tabs():
        v.tab(*titles)
    v.tab("Results", "Every run")
    expect(v.page.get_by_role("cell", name="my_pulse").locator("visible=true")).to_have_count(2)
    assert tomllib.loads(v.download("Save settings").decode())["storeys"] == [1, 2]
