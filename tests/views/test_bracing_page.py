import numpy as np
import pytest
from ipywidgets import Box

from seismolab import engine
from seismolab.core.tables import summary_of
from seismolab.core.units import G
from seismolab.studies import bracing
from seismolab.studies.bracing import analysis, animation_jobs
from seismolab.studies.bracing.settings import SYSTEMS
from seismolab.views import explorer
from seismolab.views.bracing import shake
from seismolab.views.bracing.drawing import BracedFrame
from seismolab.views.kit import sevens
from seismolab.views.kit.charts import Chart
from seismolab.views.kit.runner import Runner
from tests.views.reading import shows, tone
from tests.views.using import (
    choose,
    inside,
    move_everything,
    open_tab,
    press,
    side_of,
    upload,
    words,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.fixture
def page():
    return explorer("bracing")


def runs_in_view(page):
    (runner,) = inside(open_tab(page, "Both designs"), Runner)
    return runner.result.batch.values


def test_it_opens_finished_with_public_results(page):
    assert not any(runner.stale for runner in inside(page, Runner))
    assert page.result == [bracing.design_frame("X", 2, method=m) for m in ("code", "capacity")]
    assert isinstance(page.study.result, bracing.Bracing)


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_papers_frames_are_shown_in_every_view(page, system):
    choose(page.controls["shown.system"], system)
    for storeys in (2, 6):
        page.controls["shown.storeys"].enter(storeys)
        page.ladders.wait()
        for title in set(page.tabs.views) - {"Its numbers and ours", "Check in OpenSees"}:
            assert not any(runner.stale for runner in inside(open_tab(page, title), Runner)), title
        assert page.cases[0].model is page.pair.code
        assert page.cases[0].outcome in page.banner.value


def test_only_a_marginal_frame_is_called_so(page):
    assert "marginal" not in page.banner.value
    page.controls["shown.storeys"].enter(6)
    page.ladders.wait()
    assert "marginal" in page.banner.value


@pytest.mark.parametrize(
    ("storeys", "factor", "same"), [(2, 6, True), (2, 3, False), (6, 6, False)]
)
def test_the_page_says_when_a_larger_r_changes_no_section(page, storeys, factor, same):
    page.settings = page.settings.changed(behaviour_factor=factor, shown={"storeys": storeys})
    page.ladders.wait()
    largest = bracing.design_frame("X", storeys, page.settings.changed(behaviour_factor=10))
    assert (largest.steel_mass == page.result[0].steel_mass) == same
    assert ("Raising R" in page.banner.value) == ("0.4R" in page.banner.value) == same


def test_the_many_records_need_no_new_analysis(page):
    choose(page.controls["sample"], "many")
    assert engine.stored(page.plan.jobs(), study="bracing")
    page.study.wait()
    assert len(page.findings.records) == 22 and shows(open_tab(page, "Why columns buckle"), 22)
    choose(page.controls["sample"], "three")
    assert page.settings == bracing.Settings()


def test_the_choice_of_what_is_in_view_does_not_restart_the_study(page):
    page.controls["shown.pga"].enter("0.3")
    assert not page.ladders.stale
    page.controls["shown.storeys"].enter(6)
    choose(page.controls["shown.system"], "V")
    page.records.enter(0)
    assert not page.study.stale
    assert page.ladders.stale and tone(page.banner) == "doubt"


def test_the_slider_passes_the_code_designs_limit(page):
    limit = page.cases[0].pga() / G
    page.controls["shown.pga"].enter("0.05")
    assert [run.events for run in runs_in_view(page)] == [(), ()]
    page.controls["shown.pga"].enter(f"{limit:.2f}")
    code, capacity = runs_in_view(page)
    assert code.column_usage >= 1 > capacity.column_usage
    assert code.outcome in words(open_tab(page, "Both designs"))


def test_the_check_in_opensees_is_of_the_run_in_view(page, monkeypatch):
    given = []
    monkeypatch.setattr(shake, "check_view", lambda *arguments: given.extend(arguments) or Box())
    shake.in_opensees(page)
    checked = given[2](1)
    run = engine.shake(checked.frame, checked.record, step=checked.step, limits=checked.limits)
    job = animation_jobs.animation_job(page.pair.capacity, page.record, page.settings.shown.pga)
    (animation,) = engine.run([job], fresh=True).require()
    assert run.peak.drift.max() == animation.drift


def test_the_python_tab_gives_what_the_page_shows(page, capsys):
    page.records.enter(0)
    page.ladders.wait()
    exec(page.source(), {})
    printed = capsys.readouterr().out
    assert all(summary_of(case) in printed for case in page.cases)


def test_the_assumed_damping_moves_r_without_a_run(page):
    tab = open_tab(page, "Freeman's R")
    before = page.cases[1].behaviour_factor()
    page.controls["effective_damping"].enter("5")
    assert not page.ladders.stale
    after = page.cases[1].behaviour_factor()
    assert after == pytest.approx(before * (10 / 25) ** 0.5)
    assert shows(tab, after)


def test_the_challenge_judges_the_columns(page):
    tab = open_tab(page, "Challenge")
    (runner,) = inside(tab, Runner)
    assert runner.wait()[0].limit == analysis.COLUMN and tone(tab) == "bad"
    press(tab, "Copy the capacity design")
    assert runner.wait()[0].limit not in (None, analysis.COLUMN)
    assert tone(tab) != "bad" and shows(tab, runner.result[0].pga() / G)
    choose(page.controls["column 1"], "HEB120")
    assert page.settings.shown.columns[0] == "HEB120"
    assert inside(tab, Runner)[0].stale and not page.study.stale


def test_the_other_brace_model_and_reading_of_r_need_no_new_analysis(page):
    tab = open_tab(page, "Freeman's R")
    peaks = page.cases[1].behaviour_factor()
    page.controls["ultimate_instant"].enter(True)
    assert page.cases[1].behaviour_factor() != peaks
    assert shows(tab, peaks, page.cases[1].behaviour_factor())
    with_struts = words(open_tab(page, "Sections"))
    choose(page.controls["brace_model"], "elastic-buckling")
    page.ladders.wait()
    assert engine.stored(page.plan.jobs(), study="bracing")
    assert words(open_tab(page, "Sections")) != with_struts


def test_a_frame_that_cannot_be_designed_is_refused_by_name(page):
    open_tab(page, "Sections")
    control = page.controls["shown.storeys"]
    control.enter(30)
    assert "X30" in control.error
    assert page.result[0].name == "X2"


def test_braces_are_drawn_bowed_once_they_buckle(page):
    model = page.pair.capacity
    job = animation_jobs.animation_job(model, page.record, page.settings.shown.pga)
    (animation,) = engine.stored([job], study="bracing").require()
    first = min(event.time for event in animation.events if event.name == analysis.BUCKLES)
    assert not animation.bow[animation.time < first].any() and animation.bow.max() > 0.02
    assert (
        len(BracedFrame(page.units).tracks(model, animation, animation.time.astype(float), 10)) == 4
    )


@pytest.mark.slow
def test_an_uploaded_record_is_shaken(page):
    sine = "\n".join(f"{t:.2f} {np.sin(20 * t):.4f}" for t in np.arange(0, 1, 0.01))
    upload(page, "Upload your own", **{"own.txt": f"Time (s) Acceleration (g)\n{sine}".encode()})
    assert page.record.name.startswith("own") and page.study.stale
    page.study.cancel()
    page.ladders.wait()
    assert page.cases[0].record is page.record and page.cases[0].outcome in page.banner.value
    assert "Paper" not in words(open_tab(page, "Freeman's R"))


@pytest.mark.slow
def test_every_control_moves(page):
    for title in page.tabs.views:
        move_everything(page, page.tabs.open_view(title))
    for title in ("Sections", "Equation 6", "Challenge"):
        page.tabs.open_view(title)
        assert move_everything(page, side_of(page)) > 40


def test_a_frame_that_holds_above_its_limit_names_that_limit(page):
    choose(page.controls["shown.system"], "inverted-V")
    page.controls["shown.storeys"].enter(12)
    limit = page.ladders.wait()[0].pga()
    for pga in (0.2, 0.5):
        page.controls["shown.pga"].enter(pga)
        view = open_tab(page, "Both designs")
        assert not inside(view, Runner)[0].wait().batch.values[0].outcome
        assert (f"{limit / G:.2f} g" in words(view)) == (pga * G > limit)
    assert limit < 0.5 * G


def test_sevens_that_all_agree_have_no_range_and_no_histogram(page):
    view = open_tab(page, sevens.TITLE)
    press(page, "Use the larger set of records")
    page.study.wait()
    (chart,) = inside(view, Chart)
    assert chart.layout.display is None
    page.select("claim", "no_column_buckles")
    assert chart.layout.display == "none"
    assert "0% to 0%" not in words(view)
