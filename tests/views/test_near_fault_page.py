import re

import pytest

from seismolab import engine
from seismolab.views import explorer
from seismolab.views.kit import parts
from tests.views.using import choose, inside, move_everything, open_tab


def words(widget):
    return " ".join(text.value for text in inside(widget, parts.Html))


@pytest.mark.slow
def test_every_control_moves():
    page = explorer("near-fault")
    for title in page._tabs.titles:
        move_everything(page, open_tab(page, title))
    page.controls["storeys"].enter("2; 4")
    open_tab(page, "Design")
    assert move_everything(page, page.children[0].children[0]) > 60


@pytest.mark.slow
def test_the_python_tab_gives_what_the_page_shows(capsys):
    page = explorer("near-fault")
    choose(page.controls["scaling"], "sa")
    exec(page._source(), {})
    assert page.study.result._headline in capsys.readouterr().out


def test_a_frame_that_cannot_be_sized_is_refused_and_nothing_is_lost():
    page = explorer("near-fault")
    page.controls["storeys"].enter("3, 40")
    assert "40-storey frame" in page.controls["storeys"].error
    assert page.settings.storeys == (3, 5, 7, 10, 15)


def test_the_banner_gives_the_design_shear_in_the_chosen_units():
    page = explorer("near-fault")
    page.controls["behaviour_factor"].enter("7.5")
    for system, unit, newtons in (("si", "kN", 1000), ("paper", "tonf", 9806.65)):
        choose(page.controls["units"], system)
        number, shown = re.search(r"designed for ([\d.]+) (\w+)", page.banner.value).groups()
        assert shown == unit
        assert float(number) * newtons == pytest.approx(page.design.base_shear, rel=0.005)


def test_failed_runs_are_shown_as_failures(monkeypatch):
    real = engine.stored

    def first_fails(jobs, study):
        batch, failure = real(jobs, study=study), engine.Failure("crash", "The worker died.")
        return engine.Batch((None, *batch.values[1:]), {0: failure}, batch.sources)

    monkeypatch.setattr(engine, "stored", first_fails)
    page = explorer("near-fault")
    assert "Lacks 1 of 100 runs" in page.banner.value
    assert "No result. The worker died." in words(open_tab(page, "Shake"))
    assert "Failed. The worker died." in words(open_tab(page, "Demand"))
    tab = open_tab(page, "Pulse period")
    page.controls["pulse_ratio"].enter("0.2")
    assert "Lacks 1 of 20 runs" in words(tab)
