import re

import pytest

from seismolab import G, engine
from seismolab.jobs import batches
from seismolab.motions import scale_to_pga
from seismolab.studies import near_fault
from seismolab.views import explorer
from tests.views.using import choose, move_everything, open_tab, side_of, words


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
    assert "40-storey frame" in page.controls["storeys"].error
    assert page.settings.storeys == (3, 5, 7, 10, 15)


def test_the_banner_gives_the_design_shear_in_the_chosen_units():
    page = explorer("near-fault")
    page.controls["behaviour_factor"].enter("7.5")
    page.study.cancel()
    for system, unit, newtons in (("si", "kN", 1000), ("paper", "tonf", 9806.65)):
        choose(page.controls["units"], system)
        number, shown = re.search(r"designed for ([\d.]+) (\w+)", page.banner.value).groups()
        assert shown == unit
        assert float(number) * newtons == pytest.approx(page.model.base_shear, rel=0.005)


def test_failed_runs_are_shown_as_failures(monkeypatch):
    real = batches.run

    def first_fails(jobs, **options):
        batch, failure = real(jobs, **options), engine.Failure("crash", "The worker died.")
        return engine.Batch((None, *batch.values[1:]), {0: failure}, batch.sources)

    monkeypatch.setattr(batches, "run", first_fails)
    page = explorer("near-fault")
    assert "Lacks 1 of 360 runs" in page.banner.value
    assert "No result. The worker died." in words(open_tab(page, "Near and far"))
    assert "Failed. The worker died." in words(open_tab(page, "Every run"))
    tab = open_tab(page, "Pulse period")
    page.controls["view.pulse period"].enter("0.2")
    assert "Lacks 1 of 20 runs" in words(tab)


def test_a_slider_shakes_the_frame_in_view_again():
    page = explorer("near-fault")
    page.controls["behaviour_factor"].enter("6")
    page.study.cancel()
    frame = near_fault.design_frame(7, near_fault.Settings(behaviour_factor=6)).frame
    drift = engine.shake(frame, scale_to_pga(page.record("near"), 0.35 * G)).peak.drift.max()
    assert f"Drift {100 * drift:.3g}%" in words(open_tab(page, "Near and far"))


def test_without_opensees_the_check_names_the_doctor():
    page = explorer("near-fault")
    assert "seismolab doctor" in words(open_tab(page, "Check in OpenSees"))
