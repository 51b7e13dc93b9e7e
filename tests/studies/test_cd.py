import json
from pathlib import Path

import numpy as np
import pytest

from seismolab import G, Record, engine, load_record, response_spectrum
from seismolab.cli import main
from seismolab.codes.standard2800 import design_spectrum
from seismolab.core.errors import InputError
from seismolab.core.tables import internal
from seismolab.studies import cd
from seismolab.studies.cd import analysis, ledger, paper, stored, tables
from seismolab.studies.cd.analysis import Plan
from seismolab.studies.cd.calculator import read_profile
from seismolab.studies.cd.factors import static_displacement
from seismolab.studies.cd.scaling import predominant_period
from seismolab.studies.cd.settings import Name, assumptions_of, usual_hinge

H2X = Name("H", 2, "X")


@pytest.fixture(scope="module")
def study():
    assert engine.stored(stored.jobs(), study="cd"), "run scripts/store_results.py cd"
    return cd.run(records="cd")


@pytest.fixture(scope="module")
def own_records(shared):
    return paper.own_records(shared / "records" / "paper_records")


def test_every_default_run_is_stored_and_converged(study):
    assert (study.runs, study.failed_runs) == (32 * 7, 0)
    assert (cd.run().runs, cd.run().failed_runs) == (32 * 44, 0)
    assert len(study.by_floor()) == 4 * 50


@pytest.mark.parametrize(
    ("name", "record"), [("M3X", 3), pytest.param("H10Y", 5, marks=pytest.mark.slow)]
)
def test_a_stored_run_is_what_the_code_now_gives(study, name, record):
    name, found = Name.parse(name), internal(study)
    (fresh,) = engine.run([found.plan.jobs_of(name)[record]], fresh=True).require()
    old = found.runs_of(name)[record]
    assert fresh.outlines == old.outlines
    assert fresh.elastic == pytest.approx(old.elastic)
    assert fresh.displacement == pytest.approx(old.displacement, rel=0.02)


@pytest.mark.slow
def test_every_default_frame_can_be_sized_and_its_stored_runs_are_current(study):
    # A run's key has neither sections nor hinges, so only running it again shows a change to them.
    found = internal(study)
    assert set(found.batch.sources) == {"shipped"}
    for name in found.names:
        design = cd.design_frame(str(name))
        assert design.displacement == pytest.approx(found.of(name, found.elastic))
        shortest = min(range(7), key=lambda index: found.plan.suite[index].duration)
        fresh = analysis.analyse(*found.plan.jobs_of(name)[shortest].args)
        old = found.runs_of(name)[shortest]
        assert fresh.displacement == pytest.approx(old.displacement, rel=0.02)


def test_only_frames_that_differ_from_the_defaults_are_sized_to_make_the_jobs(monkeypatch):
    sized = []
    monkeypatch.setattr(analysis, "model_of", lambda recipe: sized.append(str(recipe.name)))
    settings = cd.Settings(storeys=[2, 3]).with_frame("M3Y", live_load=3e3)
    assert len(list(Plan.of(settings.with_frame("H2X", pinching=0.7)).jobs())) == 8 * 44
    assert sized == ["M3Y"]


def test_df_is_the_mean_peak_over_r_times_the_elastic_displacement(study):
    runs = internal(study).runs_of(Name("M", 4, "Y"))
    expected = (
        np.mean([run.displacement for run in runs], 0) / 7 / cd.design_frame("M4Y").displacement
    )
    assert list(study.by_floor().query("frame == 'M4Y'")["df"]) == pytest.approx(expected, rel=1e-5)


def test_df_follows_the_elastic_stiffness(study):
    halved = study.refit(beam_stiffness=0.175, column_stiffness=0.35).by_floor()
    ratios = (halved["df"] / study.by_floor()["df"]).to_numpy()
    # Not quite a half, since the columns' axial stiffness stays.
    assert ratios == pytest.approx(0.5, rel=0.04)
    design = internal(cd.design_frame("H2X")).sized
    forces = tuple(design.analysis.forces.forces)
    again = static_displacement(design.brief, design.outlines, forces, (0.35, 0.7))
    assert again == pytest.approx(design.analysis.quake.floor_displacement)


def test_the_scaled_mean_spectrum_touches_the_codes():
    plan, name = Plan.of(cd.Settings()), Name("H", 6, "X")
    scaled = [record.scaled(plan.scaling(name).multiplier(record)) for record in plan.suite]
    periods = np.arange(0.18, 1.23, 0.02)
    mean = np.mean([response_spectrum(record, periods).psa for record in scaled], axis=0)
    target = design_spectrum(plan.recipes[name].brief.site, periods)
    assert (mean / target).min() == pytest.approx(1, abs=1e-3)
    assert [record.pga for record in scaled] == pytest.approx([scaled[0].pga] * 44, rel=1e-3)


def test_tables_1_and_2_from_the_papers_records(own_records):
    plan, kept = Plan.of(cd.Settings(), own_records), paper.with_own_records()
    periods = [predominant_period(record) for record in own_records]
    assert periods == pytest.approx([0.38, 0.20, 0.64, 0.44, 0.18, 0.12, 0.44], abs=0.03)
    factors = [plan.scaling(Name("H", n, "X")).factor for n in plan.settings.storeys]
    assert factors == pytest.approx([0.57, 0.65, 0.72, 0.79, 0.83, 0.84, 0.87, 0.93], rel=0.1)
    assert periods == [kept[f"period {n}"] for n in range(7)]
    assert factors == pytest.approx([kept[f"factor {n}"] for n in plan.settings.storeys], abs=1e-4)


@pytest.mark.slow
def test_a_stored_result_of_the_papers_records_is_what_the_code_now_gives(own_records):
    plan, df = Plan.of(cd.Settings(), own_records), []
    for name in (Name("H", 3, "X"), Name("H", 3, "Y")):
        df += [
            r.displacement[2] / r.elastic[2] / 10 for r in engine.run(plan.jobs_of(name)).require()
        ]
    assert np.mean(df) == pytest.approx(paper.with_own_records()["floor 3 of 3"], rel=0.02)


def test_the_ledger(study):
    rows = ledger.rows()
    assert all(row.agrees for row in rows if row.kind == "formula")
    sources = [row.source for row in rows]
    # Each response has a row for the default records, and one for the paper's records.
    assert (sources.count("Table 1"), sources.count("Table 4")) == (14, 2 * 8)
    assert (sources.count("Table 2"), sources.count("Table 3")) == (16 + 2 * 8, 9 + 2 * 25)
    assert len({row.quantity for row in rows}) == len(rows)
    assert paper.with_own_records().keys() >= ledger.compared_values(internal(study)).keys()


def test_changing_a_frame_changes_only_its_jobs(study):
    settings = cd.Settings().with_frame("h2x", pinching=0.7)
    plan = Plan.of(settings)
    missing = [name for name in plan.recipes if not engine.stored(plan.jobs_of(name), study="cd")]
    assert missing == [H2X]
    assert settings.with_frame("H2X", pinching=0) == cd.Settings()


def test_a_frames_entry_inherits_what_it_does_not_state():
    text = 'format_version = 3\n[assumptions]\nsoil = "III"\n'
    text += '[[frames]]\nname = "m4y"\npinching = 0.2\n'
    settings = cd.Settings.from_toml(text)
    assert assumptions_of(Name("M", 4, "Y"), settings) == cd.Assumptions(soil="III", pinching=0.2)
    assert cd.Settings.from_toml(settings.to_toml()) == settings


def test_a_file_of_format_1_keeps_its_trilinear_hinge():
    saved = cd.Settings.load(Path(__file__).parents[1] / "saved" / "cd-1.toml")
    bare = cd.Settings.from_toml("format_version = 1\n")
    assert (bare.assumptions.pinching, bare.fitting.statistic) == (0.4, "mean")
    for settings in (saved, bare):
        for member in cd.design_frame("H10X", settings).frame.members:
            _, (at_yield, moment), (at_peak, peak) = member.ends[0].positive
            assert peak == pytest.approx(1.15 * moment)
            # The part between the hinges takes a little of the member's 0.025.
            assert 0.024 < at_peak - at_yield < 0.025
    mixed = saved.with_frame("H3X", **usual_hinge("calibrated"))
    assert cd.Settings.from_toml(mixed.to_toml()) == mixed


def test_a_file_of_format_2_keeps_its_seven_records_and_its_hinge():
    old = cd.Settings.from_toml('format_version = 2\n[[frames]]\nname = "H2X"\npinching = 0.2\n')
    assert (old.records, old.assumptions.cyclic_loss) == ("cd", False)
    assert not assumptions_of(H2X, old).cyclic_loss
    assert cd.Settings.from_toml(old.to_toml()) == old


def test_a_frame_has_its_own_bays_and_carries_one_bay_of_the_other_direction():
    bays = {"bays_x": 2, "bay_width_x": 6, "bays_y": 4, "bay_width_y": 3.5}
    settings = cd.Settings(assumptions=bays)
    for name, length, floor_area in (("H2X", 12, 12 * 3.5), ("H2Y", 14, 14 * 6)):
        design = cd.design_frame(name, settings)
        roof = [design.frame.nodes[node].x for node in design.frame.levels[-1]]
        assert length in roof
        weight = 2 * floor_area * (8e3 + 0.2 * 2e3)
        assert design.base_shear == pytest.approx(0.35 * 2.5 / 10 * weight)


def test_scaling_by_sa_gives_each_record_the_codes_acceleration():
    plan = Plan.of(cd.Settings(storeys=[2], scaling="sa", records="cd"))
    period = round(plan.model(H2X).period, 2)
    target = design_spectrum(plan.recipes[H2X].brief.site, period)
    for job in plan.jobs_of(H2X):
        _, record, factor = job.args
        assert factor * response_spectrum(record, [period]).psa == pytest.approx(target, rel=0.001)


def test_wide_hoops_are_reported_to_fail_in_shear():
    settings = cd.Settings(storeys=[6]).with_frame("M6Y", hoop_spacing=3.5, behaviour_factor=4)
    assert "would fail in shear" in repr(cd.design_frame("M6Y", settings))
    assert "shear" not in repr(cd.design_frame("H6Y", settings))
    result = cd.run(settings, "friuli-tmz270")
    ratios = result.by_run().groupby("frame")["shear_ratio"].max()
    assert ratios["M6Y"] > 1 > ratios.drop("M6Y").max()
    assert "a column would fail in shear" in repr(result)


def test_what_the_lesson_says_of_the_stand_ins(study):
    fallen = study.by_run().query("outcome == 'collapsed'")
    assert fallen["record"].mode().item() == "kocaeli-arc090"
    assert {Name.parse(frame).storeys for frame in fallen["frame"]} == {10, 12}
    ratios = study.to_frame("mean")["alpha"] / study.refit(left_out=[5]).to_frame("mean")["alpha"]
    assert ratios[[0, 2]].max() < 1.1 and ratios[[1, 3]].min() > 2.5, "short, then tall"
    assert internal(study).beyond_scaling == 30 and not internal(study).sheared.any()


def test_each_codes_factor(study):
    table = tables.codes(internal(study)).to_frame()
    expected = [0.7, 5.5 / 7.5, 5.5 / 8, 1, 0.7, 4.5 / 5, 4.5 / 5, 1]
    assert list(table["df"]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("act", "words"),
    [
        (lambda: cd.design_frame("Q3X"), "as in H10X"),
        (lambda: cd.design_frame("H31X"), "1 to 30 storeys"),
        (lambda: cd.Settings(frames=[{"name": "H2X"}, {"name": "H02X"}]), "listed twice"),
        (lambda: cd.Settings(assumptions={"pinching": 2}), "assumptions, pinching: 2 is out"),
        (lambda: cd.run(cd.Settings(fitting={"left_out": range(1, 45)})), "Keep at least one"),
        (lambda: cd.run(records="cd").refit(left_out=[99]), "record 99, but the suite has 7"),
        (lambda: cd.run(records=Record(np.zeros(9), 0.01)), "all zeros"),
        (lambda: cd.estimate([0.01, -0.02]), "displacement of floor 2"),
        (lambda: cd.estimate([0.01], "ordinary"), "ductility"),
        (lambda: read_profile("4 five", "mm"), "'five' is not a number"),
        (lambda: read_profile(" ", "mm"), "Give each floor's"),
    ],
)
def test_bad_input(act, words):
    with pytest.raises(InputError, match=words):
        act()


def test_a_study_that_cannot_be_designed_says_which_limit_before_any_run():
    hard = {"dead_load": 20e3, "drift_share": 0.2, "soil": "IV", "zone_acceleration": 0.5}
    settings = cd.Settings(storeys=[8], assumptions=hard)
    with pytest.raises(InputError, match=r"H8X cannot be designed: the .* limit of 1\d00 mm to"):
        cd.run(settings, progress=lambda *_: pytest.fail("nothing should run"))


def test_the_calculator_by_hand(study):
    found = cd.estimate([0.005, 0.011, 0.016], "special", study=study)
    assert found.by_code == pytest.approx([0.035, 0.077, 0.112])
    assert found.by_paper[[0, 2]] == pytest.approx([0.0367, 0.16 * (0.734 - 0.225 * 1.098612)])
    alpha, beta = study.to_frame().loc[0, ["alpha", "beta"]]
    assert found.by_fit[1] == pytest.approx(0.11 * (alpha + beta * np.log(2)))
    assert found.by_edition_4 == pytest.approx([0.0275, 0.0605, 0.088])
    # Both editions' periods are on the plateau, so only R differs.
    assert found.force_ratio == pytest.approx(10 / 7.5)
    tall = cd.estimate(0.01 * np.arange(1, 8), "intermediate")
    assert (tall.by_paper[0], tall.by_edition_4[0]) == pytest.approx((0.07 * 0.603, 0.045))
    assert tall.by_fit is None and not tall.warnings
    assert "this has 20" in repr(cd.estimate(np.arange(1, 21) / 100))
    assert "not drifts" in repr(cd.estimate([0.005, 0.006, 0.005]))


@pytest.mark.parametrize(
    "text",
    [
        "4.5 11 17",
        "4.5,11,17",
        "4.5, 11,17,",
        "4,5; 11; 17",
        "4.5\r\n11\r\n17\r\n",
        "17\t11\t4.5\t0",
        "0 -4.5 -11 -17",
        "4.5 mm 11 mm 1.7cm",
        "۴.۵ ۱۱ ۱۷",
    ],
)
def test_a_profile_as_people_paste_it(text):
    assert read_profile(text, "mm") == pytest.approx([0.0045, 0.011, 0.017])


def test_the_command_afresh_with_ones_own_record(tmp_path, capsys):
    short = load_record("northridge-los000").acceleration[200:800]
    Record(short, 0.01).save(tmp_path / "own.AT2")
    cd.Settings(storeys=[2]).save(tmp_path / "cd.toml")
    options = [
        "--config",
        tmp_path / "cd.toml",
        "--records",
        tmp_path / "own.AT2",
        "--out",
        tmp_path,
    ]
    assert main(["study", "cd", "--fresh", "--json", *map(str, options)]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert (facts["runs"], facts["failed_runs"], facts["frames"]) == (4, 0, 4)
    assert "Unconfirmed clauses" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert f"{np.abs(short).max() / G:.3f}"[:4] in (tmp_path / "records.csv").read_text("utf-8")
