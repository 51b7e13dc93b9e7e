"""The test bench's page, without a browser and without OpenSees."""

from dataclasses import replace

import pytest

from seismolab.core.tables import symbols
from seismolab.jobs.batches import so_far
from seismolab.jobs.failures import NO_OPENSEES
from seismolab.studies.bench import writing
from seismolab.views import explorer
from seismolab.views.bench.settings import OWN_COLUMN, Settings
from tests.conftest import ROOT
from tests.views.reading import shows, tone
from tests.views.using import choose, move_everything, open_tab, side_of, upload, words

WALL = (
    b"specimen,length_m,thickness_m,load_height_m,axial_N,fc_Pa,web_vertical_ratio,web_fy_Pa,"
    b"web_horizontal_ratio,notes\nw_1,1.2,0.1,3.6,0,3e7,0.003,4e8,0.003,<b>mine</b>\n"
)


def test_the_python_tab_gives_what_each_specimen_shows():
    page = explorer("bench")
    page.controls["brace.strength"].enter("1.1")
    for name in ("black-strut-3", "chi-uang-dc2", "macrae-c5", OWN_COLUMN):
        choose(page.controls["specimen"], name)
        exec(page.source(), names := {})
        assert names["result"].largest_force == pytest.approx(page.result.largest_force, rel=1e-4)
    assert page.result.scores is None and shows(page.banner, page.result.largest_force / 1e3)
    page.controls["own_column.axial"].enter("3000")
    assert page.result.prediction.collapse is not None
    page.controls["own_column.hoop_spacing"].enter("450")
    page.controls["own_column.cantilever_length"].enter("0.8")
    prediction = page.result.prediction
    assert prediction.failure in ("shear", "flexure-shear")
    assert all(symbols(note) in words(page) for note in prediction.notes)


def test_the_banner_says_why_the_fibre_brace_needs_opensees(monkeypatch):
    def without_opensees(study, jobs, finish):
        yield from ()
        return finish(replace(so_far({}, 1), failures={0: NO_OPENSEES}))

    page = explorer("bench")
    monkeypatch.setattr("seismolab.views.bench.job_work", without_opensees)
    choose(page.controls["brace.model"], "fibres")
    page.fibres.wait()
    assert page.comparison is None and tone(page.banner) == "doubt"
    assert page.banner.value.count("seismolab doctor") == 1


@pytest.mark.slow
def test_without_opensees_only_the_fibre_brace_is_missing():
    page = explorer("bench")
    choose(page.controls["brace.model"], "fibres")
    page.fibres.wait()
    assert page.comparison is None and "seismolab doctor" in page.banner.value
    choose(page.controls["brace.model"], "pinched")
    assert f"{page.result.scores.error:.1%}" in page.banner.value


def test_uploads():
    page = explorer("bench")
    assert "w_1.csv" in upload(page, "Upload a test", **{"t.csv": WALL}).error
    files = {"t.csv": WALL, "w_1.csv": b"displacement_mm\n20\n-20\n"}
    assert not upload(page, "Upload a test", **files).error
    assert page.result.test.name == "w_1"
    for title in page.tabs.views:
        open_tab(page, title)
    assert "&lt;b&gt;mine" in words(page) and "<b>mine" not in words(page)
    column = writing.workbook(Settings(specimen=OWN_COLUMN, drift=0.005).test())
    assert not upload(page, "Upload a test", **{"test.xlsx": column}).error
    assert page.result.test.specimen == Settings().own_column


def test_saved_settings_open():
    settings = Settings.load(ROOT / "tests" / "saved" / "bench-1.toml")
    assert (settings.specimen, settings.own_column.hoop_spacing) == (OWN_COLUMN, 0.2)
    assert (settings.brace.model, settings.column.pinching) == ("pinched", 0.3)
    assert (settings.connection.model, settings.column.cyclic_loss) == ("fema", False)
    assert Settings.load(ROOT / "tests" / "saved" / "bench-2.toml").column.cyclic_loss


@pytest.mark.slow
@pytest.mark.parametrize("name", ["black-strut-2", "chi-uang-dc2", "ozkula-8m", OWN_COLUMN])
def test_every_control_moves(name):
    page = explorer("bench")
    choose(page.controls["specimen"], name)
    side = side_of(page)
    groups = [group for group in side.children[4:] if group.layout.display != "none"]
    assert sum(move_everything(page, group) for group in groups) > 10
