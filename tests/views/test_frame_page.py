"""The page of "Your own frame", and the codes on the ground-motion page, without a browser."""

import pytest

from seismolab import G
from seismolab.core.units import FOOT, KIP
from seismolab.jobs import batches
from seismolab.studies import frame
from seismolab.views import explorer
from seismolab.views.frame.charts import CurvesChart
from seismolab.views.frame.storey_table import StoreyTable
from seismolab.views.kit import runner
from seismolab.views.kit.controls import Button
from seismolab.views.kit.files import Download
from seismolab.views.kit.upload_box import UploadBox
from tests.views.reading import shows
from tests.views.using import choose, inside, move_everything, open_tab, upload, words


@pytest.fixture
def page():
    opened = explorer("frame")
    yield opened
    opened.study.close()


def margin(found):
    return found.fragility.median / found.plan.model.design_sa


def cell(table, row, key):
    keys = [column["key"] for column in table.look["columns"]]
    return tuple(table.look["rows"][row][keys.index(key)])


@pytest.mark.slow
def test_it_opens_finished_and_every_view_draws(page):
    assert not page.study.stale
    assert not page.model.failures and shows(page.banner, margin(page.findings))
    assert "The paper" not in page.tabs.titles
    for title in page.tabs.views:
        if title != "Check in OpenSees":
            open_tab(page, title)
    assert shows(open_tab(page, "Pushover"), 1000 * page.findings.methods()["nonlinear"].roof)
    assert words(open_tab(page, "The codes, line by line")).count("<h3") == 3
    choose(page.controls["units"], "us")
    shear = f"{page.model.check.forces.base_shear / KIP:.1f} kip"
    (report,) = (d for d in inside(page, Download) if d.look["label"] == "Download a report")
    assert shear in page.banner.value and shear in report.make()[1]


def test_a_refused_entry_waits_in_its_cell_and_other_edits_stay(page):
    (table,) = inside(open_tab(page, "Storeys"), StoreyTable)
    choose(page.controls["units"], "us")
    table.act("cell", 0, "height", "15")
    assert page.settings.edits == (frame.Edit(storey=1, height=15 * FOOT),)
    table.act("cell", 4, "mass", "300 t")
    text, error, edited = cell(table, 4, "mass")
    assert (text, edited) == ("300 t", False) and "storey 5" in error
    assert cell(table, 0, "height") == ("15", "", True)
    page.controls["size_for_edits"].enter(True)
    table.act("cell", 4, "mass", "300 t")
    assert page.model.frame.floor_masses[4] == pytest.approx(300e3) and not table.refused
    table.act("cell", 1, "height", "tall")
    assert "tall" in cell(table, 1, "height")[1]
    table.act("remove", 1)
    table.act("cell", 4, "mass", "")
    assert not table.refused and len(page.settings.edits) == 1


@pytest.mark.slow
def test_a_change_that_the_edits_forbid_keeps_them(page):
    buttons = {button.label: button for button in inside(open_tab(page, "Storeys"), Button)}
    buttons["Weak columns"].enter(True)
    edits = page.settings.edits
    assert "Strong columns" in page.model.failures
    assert all(name.lower() in page.banner.value for name in page.model.failures)
    choose(page.controls["system"], "concrete-moment-frame")
    assert page.controls["system"].error
    assert page.settings.edits == edits
    scope = {}
    exec(page.source().split("design =")[0], scope)
    assert scope["settings"] == page.settings
    buttons["Remove all edits"].enter(True)
    assert page.settings == frame.Settings()


def test_a_typed_factor_stays_with_its_code(page):
    page.replace(frame.Settings(storeys=2, behaviour_factor=8, records="el-centro"))
    choose(page.controls["code"], "eurocode8")
    assert page.model.building.rules.behaviour_factor == 6.5
    page.controls["behaviour_factor"].enter("8")
    assert page.model.failures and shows(page.banner, 6.5)


def test_curves_appear_as_they_finish(page):
    (chart,) = inside(open_tab(page, "Collapse"), CurvesChart)
    values = page.findings.batch.values
    page.controls["damping"].enter("4")
    page.study.cancel()
    assert "0 of 44" in chart.title
    page.study.wait()
    five = batches.so_far({n: values[n] for n in page.plan.curve_places[:5]}, len(values))

    def estimated():
        runner._show_estimate.get()(frame.pipeline.finish(page.plan, five))
        page.study.cancel()
        yield

    page.study._prepare = estimated
    page.study.button.enter(None)
    page.study.wait()
    assert "5 of 44" in chart.title
    assert not shows(page.banner, margin(frame.pipeline.findings(page.plan, five)))


@pytest.mark.slow
def test_every_control_moves(page):
    page.replace(frame.Settings(storeys=2, records="el-centro", incremental=False))
    for title in ("Storeys", "Pushover", "Animation"):
        open_tab(page, title)
        move_everything(page, page if title == "Storeys" else page.tabs.opened)
    assert "sl-fault" not in page.banner.value


@pytest.mark.parametrize("code", [pytest.param("asce7", marks=pytest.mark.slow), "own_spectrum"])
def test_the_ground_motion_page_scales_to_each_code(code):
    page = explorer("ground-motions")
    choose(page.controls["code"], code)
    choose(page.controls["scaling"], "code")
    if code == "own_spectrum":
        assert not upload(page, "Upload a spectrum", **{"a.csv": b"0,0.5\n4,0.5\n"}).error
        assert shows(open_tab(page, "Code forces"), 0.0667, within=0.001)
        assert page.result.psa >= 0.5 * G
    open_tab(page, "Code forces")
    scope = {}
    exec(page.source(), scope)
    assert scope["record"].pga == pytest.approx(page.result.record.pga)


def test_an_upload_asks_for_what_a_spectrum_leaves_open():
    page = explorer("ground-motions")
    choose(page.controls["code"], "own_spectrum")
    _, box = inside(page, UploadBox)
    file = b"T,Sa rock,Sa soil\n0,3,4.903325\n4,3,4.903325\n"
    assert upload(page, "Upload a spectrum", **{"a.csv": file}).error
    choose(box.questions["acceleration_column"], "Sa soil")
    choose(box.questions["acceleration_unit"], "m/s²")
    assert not box.button.error and "Sa soil" in words(page)
    assert page.settings.own_spectrum.points[0].acceleration == pytest.approx(0.5)


def test_the_report_has_the_notes_on_a_spectrum_only_while_it_is_in_use(page):
    finished = page.findings

    def reported():
        return "site_b.csv" in " ".join(one.text for one in page.report_of(finished).sections)

    page.study.close()
    choose(page.controls["code"], "own_spectrum")
    assert not reported()
    upload(page, "Upload a spectrum", **{"site_b.csv": b"0,0.4\n4,0.1\n0.5,0.9\n"})
    assert reported()
    choose(page.controls["code"], "asce7")
    assert not reported()
