"""The tunnel-form explorer, without a browser."""

import numpy as np
import pytest
from pytest import approx

from seismolab import Record, engine, load_record
from seismolab.core.units import PERCENT
from seismolab.jobs import batches
from seismolab.studies.tunnel_form import design_frame
from seismolab.studies.tunnel_form.analysis import job
from seismolab.views import animate, explorer
from seismolab.views.kit.charts import Chart
from seismolab.views.kit.editable_table import EditableTable
from seismolab.views.kit.player import Player
from seismolab.views.kit.runner import Runner
from seismolab.views.tunnel_form.drawings import gaps
from tests.views.using import inside, move_everything, open_tab, side_of, upload, words


@pytest.fixture
def page():
    page = explorer("tunnel-form")
    yield page
    page.study.cancel()


def test_it_opens_finished_on_every_tab(page):
    assert "For 10 storeys at 0.55 g, soil changes" in page.banner.value
    assert "by +89% and +11%. Our records and plan are stand-ins" in page.banner.value
    for title in page.tabs.views:
        if title == "Check in OpenSees":
            continue
        # The claims are judged in the background.
        tab = open_tab(page, title) if title == "Its claims" else page.tabs.open_view(title)
        assert not any(runner.stale for runner in inside(tab, Runner))
        assert "nan" not in words(tab).split()
    open_tab(page, "Python")
    page.replace(page.settings.changed(records="el-centro"))
    page.controls["storeys"].enter("5")
    page.controls["soil.radiation_damping"].enter(True)
    page.study.wait()
    assert "For 5 storeys at 0.55 g, soil changes" in page.banner.value
    source = words(open_tab(page, "Python"))
    assert "storeys=5" in source and "radiation_damping" in source


def test_the_animation_moves_the_roof_as_the_run_did(page):
    (player,) = inside(open_tab(page, "Both bases"), Player)
    track = {
        k: np.frombuffer(v, "<f4") for k, v in player.animation["tracks"][-1]["columns"].items()
    }
    corners = track["corners"].reshape(-1, 2)
    shapes = track["shapes"].reshape(13, -1, 2)
    moves = track["weights"].reshape(-1, 13) @ shapes[:, corners[:, 1].argmax(), 0]
    factor = int(inside(page, Chart)[1].title.rpartition(" ")[2])
    roof = page.findings.in_view.demands[1].runs[page.record_picker.place].displacement[-1]
    assert np.abs(moves).max() == approx(factor * roof, rel=0.03)


def test_the_gap_under_the_raft_is_that_of_a_rigid_footing(page):
    case = page.case
    (run,) = engine.run(
        [job(case, True, page.record, animated=True)], study="tunnel-form"
    ).require()
    places = np.linspace(-0.5, 0.5, 201) * case.raft.width
    gap = gaps(case, run.animation.motion.astype(float), places)
    lifted = 1 - (run.tilt / case.raft.uplift_tilt) ** -0.5
    assert (gap > 0).mean(axis=1).max() == approx(lifted, abs=0.03)
    assert gap.max() == approx(run.tilt * lifted * case.raft.width, rel=0.05)
    assert f"Up to {lifted:.0%} of the raft lifts" in words(open_tab(page, "Both bases"))


def test_shaking_along_the_building_names_its_own_walls_and_no_value_of_the_paper(page):
    along = {"direction": "longitudinal", "storeys": 2, "heights": (), "intensities": ()}
    page.replace(page.settings.changed(records="friuli-tmz270", **along))
    page.study.wait()
    assert "along their length" in page.banner.value and "paper" not in page.banner.value
    assert "longitudinal walls have a shear strength" in words(open_tab(page, "Plan"))
    assert "Peak drift" in words(open_tab(page, "Both bases"))


def test_animate_joins_the_walls_to_the_raft_and_the_beams_by_their_arms(el_centro):
    frame = design_frame(3).frame
    (player,) = inside(animate(frame, engine.shake(frame, el_centro, history_step=0.1)), Player)

    def points(track, x, y):
        packed = player.animation["tracks"][track]
        x, y = (np.frombuffer(packed["columns"][name], "<f4") for name in (x, y))
        return (x + 1j * y).reshape(-1, packed["width"])

    ends = np.hstack([points(0, "x0", "y0"), points(0, "x1", "y1")])
    tips = points(2, "x1", "y1")
    assert tips.shape[1] == sum(any(arm) for m in frame.members for arm in getattr(m, "arms", ()))
    assert np.abs(tips[..., None] - ends[:, None]).min(axis=-1).max() == 0


def test_the_building_in_view_is_shaken_again_as_the_whole_study_shakes_it(page):
    page.replace(page.settings.changed(records="kobe-nis000", heights=(), intensities=()))
    page.controls["storeys"].enter("4")
    shown = words(open_tab(page, "Both bases"))
    runs = page.study.wait().by_run().query("storeys == 4 and pga_m_s2 > 5")
    for drift in runs.drift:
        assert f"Peak drift {PERCENT.show(drift, figures=2)}" in shown


def test_modes_follow_the_sliders_and_runs_go_out_of_date(page):
    tab = open_tab(page, "Modes")
    before = words(tab)
    page.controls["soil.shear_wave_velocity"].enter("150")
    assert "Site class E" in words(tab) and "Site class C" in before
    assert "needs a site study" in page.banner.value and "not up to date" in page.banner.value
    assert page.study.stale
    page.controls["soil.shear_wave_velocity"].enter("400")
    assert words(tab) == before and not page.study.stale


def test_the_soils_strength_needs_no_new_run(page):
    tab = open_tab(page, "Stability")
    page.controls["soil.friction_angle"].enter("1")
    page.study.wait()
    assert set(page.findings.batch.sources) == {"shipped"}
    assert "100% (100 to 100) for sliding" in words(tab)


def test_a_wall_that_does_not_fit_is_refused_in_its_cell(page):
    grid = inside(open_tab(page, "Plan"), EditableTable)[0]
    grid.act("cell", 0, "piers", "9; 9")
    assert "span 19 m" in grid.look["rows"][0][1][1]
    grid.act("cell", 0, "piers", "4; 3; 4")
    assert page.settings.building.transverse[0].piers == (4, 3, 4)


def test_a_failed_run_is_named_where_it_would_be_drawn(monkeypatch):
    real, failure = batches.run, engine.Failure("crash", "The <b>worker died.")

    def last_case_fails_on_soil(jobs, **options):
        batch = real(jobs, **options)
        failures = dict.fromkeys(range(1, min(len(jobs), 88), 2), failure)
        values = tuple(None if n in failures else run for n, run in enumerate(batch.values))
        return engine.Batch(values, failures, batch.sources)

    monkeypatch.setattr(batches, "run", last_case_fails_on_soil)
    page = explorer("tunnel-form")
    assert "No result. The &lt;b&gt;worker died." in words(open_tab(page, "Both bases"))
    assert "Lacks 44 of 88 runs" in page.banner.value
    assert "unknown on soil" in words(open_tab(page, "Fragility"))
    for title in ("Profiles", "First damage", "Stability", "All cases"):
        open_tab(page, title)


def test_an_uploaded_record_shakes_a_building_with_no_beams(page):
    whole = load_record("el-centro")
    upload(
        page,
        "Upload your own",
        **{"my_own.at2": Record(whole.acceleration[:120], 0.02).to_text().encode()},
    )
    page.replace(
        page.settings.changed(storeys=2, building={"transverse": [{"offset": 5, "piers": [8]}]})
    )
    page.study.wait()
    assert "For 2 storeys at 0.55 g, soil changes" in page.banner.value
    assert "stand-in" not in page.banner.value.lower()
    for title in ("Both bases", "Profiles", "Fragility", "First damage", "Stability"):
        open_tab(page, title)
    assert "unknown" in words(open_tab(page, "Fragility"))


@pytest.mark.slow
def test_the_python_tab_gives_what_the_page_shows(page, capsys):
    exec(page.source(), {})
    assert page.findings.headline in capsys.readouterr().out


@pytest.mark.slow
def test_every_control_can_be_moved(page):
    open_tab(page, "Python")
    page.replace(page.settings.changed(records="friuli-tmz270", heights=(), intensities=()))
    assert move_everything(page, side_of(page)) > 40
    for title in page.tabs.views:
        move_everything(page, open_tab(page, title))
        assert "could not be drawn" not in page.banner.value
