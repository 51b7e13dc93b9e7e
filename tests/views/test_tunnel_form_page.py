"""The tunnel-form explorer, without a browser."""

import numpy as np
import pytest
from pytest import approx

from seismolab import Record, engine, load_record
from seismolab.studies.tunnel_form import design_frame
from seismolab.studies.tunnel_form.analysis import job
from seismolab.views import animate, explorer
from seismolab.views.kit.charts import Chart
from seismolab.views.kit.editable_table import EditableTable
from seismolab.views.kit.player import Player
from seismolab.views.kit.runner import Runner
from seismolab.views.tunnel_form.drawings import gaps
from tests.views.reading import shows, tone
from tests.views.using import fail_runs, inside, move_everything, open_tab, side_of, upload, words


@pytest.fixture
def page():
    page = explorer("tunnel-form")
    yield page
    page.study.cancel()


def states_the_case(page, storeys):
    """Whether the banner has the height, the PGA, and what soil adds to the median drift."""
    rigid, soil = (np.median(demand.peaks("wall")) for demand in page.findings.in_view.demands)
    return shows(page.banner, storeys, 0.55, round(100 * (soil / rigid - 1)))


def test_it_opens_finished_on_every_tab(page):
    assert states_the_case(page, storeys=10)
    assert shows(page.banner, 89, 11)  # per cent, by the paper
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
    assert states_the_case(page, storeys=5)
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
    assert shows(open_tab(page, "Both bases"), 100 * lifted)


def test_shaking_along_the_building_names_its_own_walls_and_no_value_of_the_paper(page):
    along = {"direction": "longitudinal", "storeys": 2, "heights": (), "intensities": ()}
    page.replace(page.settings.changed(records="friuli-tmz270", **along))
    page.study.wait()
    assert page.case.title in page.banner.value and not shows(page.banner, 89)
    assert "longitudinal walls" in words(open_tab(page, "Plan"))
    assert shows(open_tab(page, "Both bases"), *100 * page.study.result.by_run().drift)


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
    tab = open_tab(page, "Both bases")
    runs = page.study.wait().by_run().query("storeys == 4 and pga_m_s2 > 5")
    assert len(runs) == 2 and shows(tab, *100 * runs.drift)


def test_modes_follow_the_sliders_and_runs_go_out_of_date(page):
    tab = open_tab(page, "Modes")
    before = words(tab)
    page.controls["soil.shear_wave_velocity"].enter("150")
    assert shows(tab, page.case.period(True), within=0.005) and words(tab) != before
    assert page.case.warnings and all(one in page.banner.value for one in page.case.warnings)
    assert page.study.stale
    page.controls["soil.shear_wave_velocity"].enter("400")
    assert words(tab) == before and not page.study.stale


def test_the_soils_strength_needs_no_new_run(page):
    tab = open_tab(page, "Stability")
    page.controls["soil.friction_angle"].enter("1")
    page.study.wait()
    assert set(page.findings.batch.sources) == {"shipped"}
    assert page.findings.in_view.demands[1].unstable("sliding", 1).low == approx(1, abs=0.005)
    assert "99.9%" in words(tab)


def test_a_wall_that_does_not_fit_is_refused_in_its_cell(page):
    grid = inside(open_tab(page, "Plan"), EditableTable)[0]
    grid.act("cell", 0, "piers", "9; 9")
    assert "19 m" in grid.look["rows"][0][1][1]
    grid.act("cell", 0, "piers", "4; 3; 4")
    assert page.settings.building.transverse[0].piers == (4, 3, 4)


def test_a_failed_run_is_named_where_it_would_be_drawn(monkeypatch):
    crash = engine.Failure("crash", "The <b>worker died.")
    # The case in view runs first, and every second run of it is on soil.
    fail_runs(monkeypatch, crash, lambda place, _: place < 88 and place % 2)
    page = explorer("tunnel-form")
    assert "The &lt;b&gt;worker died." in words(open_tab(page, "Both bases"))
    assert page.findings.failed_runs == 44 and shows(page.banner, 44, 88)
    assert "nan" not in words(open_tab(page, "Fragility")).split()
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
    assert states_the_case(page, storeys=2)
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
        assert tone(page.banner) != "fault"
