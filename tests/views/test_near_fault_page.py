import re

import pytest

from seismolab import G, engine
from seismolab.motions import scale_to_pga
from seismolab.studies import near_fault
from seismolab.views import explorer
from tests.views.reading import shows
from tests.views.using import choose, fail_runs, move_everything, open_tab, side_of, words


@pytest.mark.slow
def test_every_control_moves():
    page = explorer("near-fault")
    for title in page.tabs.views:
        move_everything(page, open_tab(page, title))
    page.controls["storeys"].enter("2; 4")
    open_tab(page, "Sections")
    assert move_everything(page, side_of(page)) > 60


@pytest.mark.slow
def test_the_python_tab_gives_what_the_page_shows(capsys):
    page = explorer("near-fault")
    choose(page.controls["scaling"], "sa")
    page.study.wait()
    exec(page.source(), {})
    assert page.findings.headline in capsys.readouterr().out


def test_a_frame_that_cannot_be_sized_is_refused_and_nothing_is_lost():
    page = explorer("near-fault")
    page.controls["storeys"].enter("3, 40")
    assert "40" in page.controls["storeys"].error
    assert page.settings.storeys == (3, 5, 7, 10, 15)


def test_the_banner_gives_the_design_shear_in_the_chosen_units():
    page = explorer("near-fault")
    page.controls["behaviour_factor"].enter("7.5")
    page.study.cancel()
    for system, unit, newtons in (("si", "kN", 1000), ("paper", "tonf", 9806.65)):
        choose(page.controls["units"], system)
        (number,) = re.findall(rf"([\d.]+) {unit}\b", page.banner.value)
        assert float(number) * newtons == pytest.approx(page.model.base_shear, rel=0.005)


def test_failed_runs_are_shown_as_failures(monkeypatch):
    fail_runs(monkeypatch, engine.Failure("crash", "The worker died."), lambda place, _: place == 0)
    page = explorer("near-fault")
    assert page.findings.failed_runs == 1 and shows(page.banner, 1, 360)
    assert "The worker died." in words(open_tab(page, "Near and far"))
    assert "The worker died." in words(open_tab(page, "Every run"))
    tab = open_tab(page, "Pulse period")
    page.controls["view.pulse period"].enter("0.2")
    assert "crash" in words(tab) and shows(tab, 1, 20)


def test_a_slider_shakes_the_frame_in_view_again():
    page = explorer("near-fault")
    page.controls["behaviour_factor"].enter("6")
    page.study.cancel()
    frame = near_fault.design_frame(7, near_fault.Settings(behaviour_factor=6)).frame
    drift = engine.shake(frame, scale_to_pga(page.record("near"), 0.35 * G)).peak.drift.max()
    assert shows(open_tab(page, "Near and far"), 100 * drift, within=0.005)


def test_without_opensees_the_check_names_the_doctor():
    page = explorer("near-fault")
    assert "seismolab doctor" in words(open_tab(page, "Check in OpenSees"))
