"""Undo, uploads and refusals, and opening a case from Python."""

import io
import zipfile

import pytest

from seismolab import InputError, load_record, load_suite
from seismolab.core.document import Document
from seismolab.core.uploads import Answer, Upload
from seismolab.studies import cd, frame
from seismolab.studies.screening import Building, load_example
from seismolab.views import explorer
from seismolab.views.kit.editable_table import EditableTable
from seismolab.views.kit.files import Download
from seismolab.views.kit.runner import Runner
from seismolab.views.kit.upload_box import UploadBox
from tests.views.using import choose, inside, open_tab, press, upload

BARE = "\n".join(f"{one:.5f}" for one in load_record("el-centro").acceleration[:400]).encode()
AT2 = load_record("friuli-tmz000").to_text().encode()


@pytest.fixture
def page():
    return explorer("screening")


def answer(box, step):
    box.questions["dt"].enter(step)
    choose(box.questions["units"], "m/s2")


def test_a_drag_is_one_step_of_undo(page):
    for period in ("0.3", "0.4", "0.5"):
        page.controls["period"].enter(period)
    page.controls["assumptions.damping"].enter("10")
    open_tab(page, "Five steps")
    press(page, "Undo")
    assert (page.settings.period, page.settings.assumptions.damping) == (0.5, 0.05)
    press(page, "Undo")
    assert page.result.building == load_example()
    assert page.document.shown["view"] == "Five steps"
    press(page, "Redo")
    assert page.settings.period == 0.5
    page.controls["period"].enter("0.6")
    assert not page.history.future


def test_another_example_does_not_lose_ones_own_building(page):
    storeys = inside(open_tab(page, "Edit the building"), EditableTable)[0]
    storeys.act("cell", 0, "weight", "2000")
    assert (page.settings.note, page.settings.period) == ("", 0.25)
    storeys.act("add")
    own = page.settings
    assert own.period is None
    choose(page.controls["example"], "weak-frame")
    page.undo()
    assert page.settings == own


def test_each_file_has_its_own_time_step(page):
    (box,) = inside(page, UploadBox)
    box.button.receive({"a.txt": BARE, "b.txt": BARE, "c.txt": BARE, "d.txt": BARE})
    answer(box, "0.02")
    answer(box, "0.005")
    assert not page.document.uploads
    press(box, "Use the same answers for the rest")
    assert [record.dt for record in page.plan.suite] == [0.02, 0.005, 0.005, 0.005]
    press(box, "Change these answers")
    answer(box, "0.01")
    press(box, "Use the same answers for the rest")
    assert [record.dt for record in page.plan.suite] == [0.01] * 4


@pytest.mark.parametrize("wrong", ["0", "-1", "20"])
def test_a_wrong_time_step_can_be_corrected(page, wrong):
    (box,) = inside(page, UploadBox)
    upload(page, "Upload your own", **{"a.txt": BARE})
    answer(box, wrong)
    assert not page.document.uploads
    box.questions["dt"].enter("0.02")
    assert [record.dt for record in page.plan.suite] == [0.02]


def test_a_later_file_that_is_refused_ends_the_questions(page):
    (box,) = inside(page, UploadBox)
    upload(page, "Upload your own", **{"a.txt": BARE, "b.AT2": AT2[:2000]})
    answer(box, "0.02")
    assert "b.AT2" in box.button.error
    assert not box.questions


def test_a_suite_file_in_a_zip_is_followed(page, tmp_path):
    listed = 'format_version = 1\nrecords = [{ file = "a.txt", dt = 0.02, units = "m/s2" }]'
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as packed:
        packed.writestr("mine/suite.toml", listed)
        packed.writestr("mine/settings.toml", cd.Settings().to_toml())
        packed.writestr("mine/a.txt", BARE)
    assert not upload(page, "Upload your own", **{"mine.zip": archive.getvalue()}).error
    (tmp_path / "mine.zip").write_bytes(archive.getvalue())
    for suite in (page.plan.suite, load_suite(tmp_path / "mine.zip")):
        assert [record.dt for record in suite] == [0.02]


def test_a_discarded_upload_leaves_no_box_that_could_bring_it_back(page):
    (box,) = inside(page, UploadBox)
    box.button.receive({"a.txt": BARE})
    step = box.questions["dt"]
    answer(box, "0.02")
    press(page, "Use built-in records")
    step.enter("0.01")
    assert not page.document.uploads
    assert box.children == (box.button,)


def test_a_loaded_file_replaces_the_upload_in_use(page):
    upload(page, "Upload your own", **{"a.AT2": AT2})
    named = load_example().changed(assumptions={"records": "el-centro"})
    upload(page, "Load settings", a=named.to_toml().encode())
    assert [record.name for record in page.plan.suite] == ["el-centro"]


def test_a_refusal_leaves_nothing_behind():
    page = explorer("ground-motions")
    listed = dict(page.controls["record"].listed)
    zeros = b"dt = 0.01\nunits: g\n" + b"0.0\n" * 300
    button = upload(page, "Upload your own", **{"flat.txt": zeros})
    page.controls["period"].enter("-1")
    assert button.error and page.controls["period"].error
    assert page.controls["record"].listed == listed
    assert not page.history.past
    page.controls["damping"].enter("10")
    assert not button.error and not page.controls["period"].error


def test_an_out_of_date_result_does_not_download(page):
    view = open_tab(page, "Many buildings")
    (excel,) = (one for one in inside(view, Download) if one.look["label"] == "Ranking for Excel")
    page.controls["assumptions.damping"].enter("10")
    excel._answer(None, {"to": ""}, [])
    assert excel.error
    inside(view, Runner)[0].wait()
    excel._answer(None, {"to": ""}, [])
    assert not excel.error


@pytest.mark.parametrize("whole", [True, False])
def test_another_pages_file_is_not_taken_for_a_newer_one(page, whole):
    saved = Document("cd", cd.Settings()) if whole else cd.Settings()
    error = upload(page, "Load settings", a=saved.to_toml().encode()).error
    assert "page" in error and "Update" not in error


def test_python_opens_and_changes_a_case(tmp_path):
    school = load_example("sturdy-school")
    page = explorer("screening", school)
    assert page.result.building == school and not page.history.past
    page.settings = school.changed(period=0.4)
    assert page.controls["period"].look["value"] == "0.4"
    with pytest.raises(InputError, match="Building"):
        page.settings = frame.Settings()
    link = f"http://127.0.0.1/screening.ipynb#{page.address.case['link']}"
    assert explorer("screening", link).document == page.document
    upload(page, "Upload your own", **{"a.AT2": AT2})
    (tmp_path / "a.toml").write_text(page.document.to_toml())
    assert explorer("screening", tmp_path / "a.toml").document == page.document
    with pytest.warns(UserWarning, match="upload"):
        assert Building.load(tmp_path / "a.toml") == page.settings
    with pytest.warns(UserWarning, match="upload"):
        explorer("screening", f"#{page.address.case['link']}")


def test_selections_that_are_not_on_offer_fall_back(page):
    junk = dict.fromkeys(["view", "units", "frame", "record", "level", "claim", "first set"], "?")
    page.commit(Document("screening", page.settings, shown=junk))
    assert page.units.system == "si"
    for title in ("Oscillator", "With seven records"):
        open_tab(page, title)


def test_an_upload_that_cannot_be_read_changes_nothing(page):
    before = page.document
    bad_step = Upload((("a.txt", BARE),), (Answer("", "dt", "soon"),))
    for slot, one in (("records", bad_step), ("inventory", bad_step), ("other", bad_step)):
        with pytest.raises(InputError):
            page.commit(before.with_uploads(slot, one))
    assert page.document == before


def test_cds_ticks_go_with_a_new_suite_but_not_with_a_file():
    page = explorer("cd")
    ticked = page.settings.changed(records="cd", fitting={"left_out": (2,)})
    page.settings = ticked
    assert page.settings == ticked
    choose(page.controls["records"], "far-field")
    assert page.settings.fitting.left_out == ()


def test_cds_python_tab_uses_the_frames_own_r():
    page = explorer("cd", cd.Settings(records="cd", storeys=(2, 3)))
    page.controls["frame.behaviour_factor"].enter("7")
    exec(page.source(), names := {})
    # The code's rule: 0.7R times the elastic displacement.
    assert names["estimate"].by_code == pytest.approx(0.7 * 7 * names["design"].displacement)
