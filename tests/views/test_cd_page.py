import re

import numpy as np
import pytest

from seismolab import Record, engine, load_record
from seismolab.core.units import rounded
from seismolab.jobs import batches
from seismolab.studies import cd, solver_check
from seismolab.studies.cd.settings import Name
from seismolab.views import explorer
from seismolab.views.kit.controls import Toggle
from tests.views.reading import numbers, shows
from tests.views.using import (
    choose,
    fail_runs,
    inside,
    move_everything,
    open_tab,
    press,
    side_of,
    upload,
    words,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
H2X = Name("H", 2, "X")


@pytest.fixture
def page():
    """With seven records, so that a changed frame needs few runs."""
    page = explorer("cd")
    choose(page.controls["records"], "cd")
    page.study.wait()
    return page


def ticks_of(page):
    return [one for one in inside(page, Toggle) if one not in page.controls.values()]


def every_view(page):
    """By title; but not the check, which needs OpenSees, or the ledger, which is fixed."""
    skipped = "Check in OpenSees", "Its numbers and ours"
    return {title: open_tab(page, title) for title in page.tabs.views if title not in skipped}


@pytest.mark.slow
def test_every_control_moves(page):
    choose(page.frame, H2X)
    for title in page.tabs.views:
        move_everything(page, open_tab(page, title))
    for title in ("Fit", "One record"):
        open_tab(page, title)
        assert move_everything(page, side_of(page)) > 100


def test_records_groups_and_form_refit_without_a_run(page, monkeypatch, capsys):
    seen = {words(open_tab(page, "Fit"))}
    with monkeypatch.context() as patch:
        patch.setattr(batches, "steps", lambda *_, **__: pytest.fail("no analysis is needed"))
        for act in (
            lambda: ticks_of(page)[4].enter(False),
            lambda: choose(page.controls["fitting.split"], 4),
            lambda: choose(page.controls["fitting.form"], "linear"),
        ):
            act()
            assert not page.study.stale
            assert isinstance(page.result, cd.CdStudy) and page.result.settings == page.settings
            assert page.study.result is page.result
            seen.add(words(open_tab(page, "Fit")))
    page.controls["storeys"].enter("3, 4, 8")
    assert page.study.wait().settings == page.settings
    assert set(page.findings.batch.sources) == {"shipped"}
    seen.add(words(open_tab(page, "Fit")))
    assert len(seen) == 5 and page.findings.kept == [0, 1, 2, 3, 5, 6] and shows(page.banner, 6, 7)
    exec(page.source(), {})
    assert page.findings.headline in capsys.readouterr().out


def test_the_page_python_and_the_report_give_the_same_fit(page):
    for statistic in ("mean", "median"):
        choose(page.controls["fitting.statistic"], statistic)
        names = {}
        exec(page.source(), names)
        first = names["result"].to_frame().iloc[0]
        assert first["alpha"] == first[f"{statistic}_alpha"]
        cells = "".join(f"<td>{rounded(first[key], 3)}</td>" for key in ("alpha", "alpha_low"))
        assert cells in words(open_tab(page, "Fit"))
        assert cells in cd.pipeline.report_of(names["result"]).html()


def test_the_last_record_cannot_be_unticked(page):
    ticks = ticks_of(page)
    for tick in ticks:
        tick.enter(False)
    assert ticks[-1].error and ticks[-1].look["value"]
    assert page.settings.fitting.left_out == (1, 2, 3, 4, 5, 6)
    choose(page.controls["records"], "el-centro")
    assert page.settings.fitting.left_out == ()
    assert page.study.stale and shows(page.banner, 32)


def test_the_run_in_view_follows_the_controls_and_is_the_one_that_is_checked(page, monkeypatch):
    choose(page.frame, H2X)
    page.record.enter(3)
    seen = {words(open_tab(page, "One record"))}
    for key, entry in (("behaviour_factor", "6"), ("dead_load", "12"), ("pinching", "0.8")):
        page.controls[f"frame.{key}"].enter(entry)
        seen.add(words(open_tab(page, "One record")))
    assert len(seen) == 4

    checked, real = [], solver_check.jobs

    def builtin_twice(shaking):
        checked.append(shaking)
        return [real(shaking)[0]] * 2

    monkeypatch.setattr(solver_check, "jobs", builtin_twice)
    open_tab(page, "Check in OpenSees")
    trace = solver_check.trace(checked[0], solver="builtin")
    df = trace.peak_roof / 6 / cd.design_frame("H2X", page.settings).displacement[-1]
    assert shows(open_tab(page, "One record"), df)


@pytest.mark.slow
def test_a_changed_frame_alone_is_run_again(page, capsys):
    before = page.findings.df.copy()
    choose(page.frame, H2X)
    tab = open_tab(page, "Sections")
    page.controls["frame.behaviour_factor"].enter("5")
    assert shows(page.banner, 7) and "H2X" in page.banner.value and shows(tab, 5)
    assert page.model.recipe.brief.behaviour_factor == 5
    page.study.wait()
    assert page.findings.batch.sources.count("shipped") == 217
    assert list(np.flatnonzero(page.findings.df[:, 0] != before[:, 0])) == [0]
    exec(page.source(), {})
    assert page.findings.headline in capsys.readouterr().out
    press(page, "Reset all frames")
    page.study.wait()
    assert not page.study.stale and page.findings.df[0, 0] == before[0, 0]


def test_a_frame_that_cannot_be_sized_is_refused_and_nothing_is_lost(page):
    page.controls["frame.dead_load"].enter("16")
    page.controls["frame.drift_share"].enter("20")
    assert "H10X" in page.controls["frame.drift_share"].error
    assert (page.assumptions.dead_load, page.assumptions.drift_share) == (16e3, 1)


def test_another_frame_that_cannot_be_sized_stops_the_study_and_says_why(page):
    choose(page.frame, H2X)
    page.replace(page.settings.with_frame("H12X", dead_load=16e3, drift_share=0.2))
    page.study.wait()
    assert page.study.stale and "H12X" in words(page.study)
    choose(page.frame, Name("H", 12, "X"))
    assert "H12X" in page.frame.error and page.frame.value == H2X


def test_the_calculator_takes_a_pasted_profile(page):
    tab = open_tab(page, "Calculator")
    of_the_frame = numbers(tab)
    box = page.controls["calculator.profile"]
    box.enter("5 10 20")
    of_the_profile = numbers(tab)
    assert shows(tab, 0.7 * 10 * 20) and of_the_profile != of_the_frame
    box.enter("5 ten")
    assert "'ten'" in box.error and numbers(tab) == of_the_profile
    press(tab, "Use the frame shown")
    assert numbers(tab) == of_the_frame and not box.error


@pytest.mark.slow
def test_one_uploaded_record_and_one_storey(page):
    record = Record(load_record("northridge-los000").acceleration[200:800], 0.01)
    page.controls["storeys"].enter("1")
    assert not upload(page, "Upload your own", **{"my_own.AT2": record.to_text().encode()}).error
    assert shows(page.banner, 4)
    every_view(page)
    page.study.wait()
    assert (page.findings.runs, page.findings.failed_runs) == (4, 0)
    assert np.isnan([curve.fit.intercept for curve in page.findings.curves.values()]).all()
    assert "nan" not in words(every_view(page)["Fit"]).split()


@pytest.mark.slow
def test_failed_runs_are_shown_as_failures(monkeypatch):
    crash = engine.Failure("crash", "The worker died.")
    fail_runs(monkeypatch, crash, lambda _, job: str(job.args[0].name) == "H12X")
    page = explorer("cd")
    choose(page.frame, Name("H", 12, "X"))
    assert page.findings.failed_runs == 44 and shows(page.banner, 44, 1408)
    shown = " ".join(map(words, every_view(page).values()))
    assert crash.message in shown


@pytest.mark.slow
def test_a_frame_that_collapses_under_most_records_is_shown_as_that(page):
    brittle = {"hoop_spacing": 4, "rotation_capacity": 0.3, "behaviour_factor": 12}
    page.replace(page.settings.changed(storeys=[2, 3]).with_frame("H2X", **brittle))
    choose(page.frame, H2X)
    page.study.wait()
    assert np.isinf(page.findings.df[0, 0]) and shows(page.banner, page.findings.collapsed.sum())
    shown = {title: words(view) for title, view in every_view(page).items()}
    assert not np.isfinite(page.result.to_frame()["alpha"][0])
    assert not re.search(r"\b(nan|inf)\b", " ".join(shown.values()))
    choose(page.controls["fitting.statistic"], "mean")
    assert shows(open_tab(page, "Fit"), page.result.to_frame()["alpha"][0])
