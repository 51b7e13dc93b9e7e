"""The study as a whole: its stored results, its statistics and its command."""

import csv
import json
import math
import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from seismolab import G, InputError, Record, engine, load_record, response_spectrum
from seismolab.cli import main
from seismolab.core.tables import internal
from seismolab.engine.incremental import Search
from seismolab.jobs.batches import so_far
from seismolab.motions.library import catalogue
from seismolab.motions.suites import built_in_suite
from seismolab.studies import tunnel_form
from seismolab.studies.tunnel_form import Building, Settings, analysis, capacities, ledger, stored
from seismolab.studies.tunnel_form.analysis import Plan
from seismolab.studies.tunnel_form.claims import claims, rise

SMALL = Settings(storeys=3, heights=(), intensities=())


@pytest.fixture(scope="module")
def study():
    assert set(engine.stored(stored.jobs(), study="tunnel-form").sources) == {"shipped"}
    return tunnel_form.run()


@pytest.fixture(scope="module")
def seven():
    return tunnel_form.run(Settings(incremental=True, far_field=True))


def seven_in_view():
    """The plan of one case under the seven stand-ins, its stored runs, and each run's turn."""
    plan = Plan.of(Settings(heights=(), intensities=(), records="tunnel-form"))
    return plan, engine.stored(plan.jobs(), study="tunnel-form"), analysis.turns(plan.suite)


def short(seconds=2.5):
    record = load_record("el-centro")
    return Record(record.acceleration[: round(seconds / record.dt)], record.dt, name="=short_one")


def test_the_stand_ins_follow_their_rule():
    far = [row for row in catalogue().values() if row["set"] == "far-field"]
    stiffest = sorted(far, key=lambda row: -row["vs30_m_s"])[:14]

    def strength(name):
        return response_spectrum(load_record(name), np.linspace(0.14, 0.5, 37)).psa.mean()

    chosen = {max(row["name"], row["partner"], key=strength) for row in stiffest}
    assert {record.name for record in built_in_suite("tunnel-form")} == chosen


def test_the_tables_follow_from_the_352_runs(study):
    assert (study.runs, study.failed_runs) == (352, 0)
    case = "storeys == 10 and pga_m_s2 > 5 and base == 'Soil'"
    each = study.by_run().query(case)
    logs = np.log(each.beam_rotation)
    (row,) = (
        study.fragility()
        .query(f"{case} and member == 'Coupling beams' and level == 'LS'")
        .itertuples()
    )
    assert row.paper == approx(0.4396)
    assert row.probability == approx(
        stats.norm.sf(math.log(0.012), logs.mean(), logs.std()), abs=1e-4
    )
    assert row.low < row.probability < row.high
    factors = each.overturning_safety
    (row,) = (
        study.stability().query(f"{case} and check == 'Overturning' and below == 1").itertuples()
    )
    assert row.probability == approx(stats.norm.cdf(1, factors.mean(), factors.std()), abs=1e-4)
    assert study.by_storey().query(case).displacement_m.iloc[-1] == approx(each.roof_m.mean())
    rigid = study.by_run().query("base == 'Rigid'")
    assert (rigid.drift == rigid.net_drift).all()


def test_the_two_fragilities_agree_on_which_records_pass_a_level(seven):
    """At 0.55 g a record is past IO if its capacity in PGA is below that, bar a curve that dips."""
    agreeing = [
        (demand.peaks("wall") >= 0.004)
        == (internal(seven.capacities).pgas(demand.on_soil, "wall", "IO") <= 0.55 * G)
        for demand in internal(seven).in_view.demands
    ]
    assert np.sum(agreeing) >= 12


def test_sets_of_seven_scatter_more_widely_than_all_44_are_uncertain(seven):
    rows = seven.draws.to_frame().query("0.2 < probability < 0.8")
    assert len(rows) > 2
    assert ((rows.seven_low < rows.low) & (rows.high < rows.seven_high)).all()


def test_a_crossing_is_interpolated_unreached_or_unknown():
    def search(*trials):
        return Search({}, tuple((g, ratio and {"a": ratio}) for g, ratio in trials), 0)

    assert capacities.crossing(search((0.3, 0.6), (0.35, None), (0.4, 1.1)), "a") == approx(
        0.38 * G
    )
    assert capacities.crossing(search((0.05, 2.0)), "a") == approx(0.025 * G)
    assert capacities.crossing(search((2.0, 0.9)), "a") == math.inf
    assert math.isnan(capacities.crossing(search((0.3, 0.9), (0.4, None)), "a"))
    assert math.isnan(capacities.crossing(None, "a"))


def test_a_failed_run_is_counted_and_never_a_zero():
    plan, batch, turns = seven_in_view()
    failure, lost = engine.Failure("non-convergence", "No convergence at 3 s."), turns.index((1, 6))
    values = tuple(None if n == lost else run for n, run in enumerate(batch.values))
    result = tunnel_form.pipeline.finish(plan, engine.Batch(values, {lost: failure}, batch.sources))
    assert "Lacks 1 of 14 runs (non-convergence: 1)" in repr(result)
    assert result.by_run().outcome.iloc[-1] == "No convergence at 3 s."
    roofs = [run.displacement[-1] for run in values[1::2] if run]
    assert result.to_frame().roof_m.iloc[1] == approx(np.mean(roofs))
    assert list(result.to_frame().missing_runs) == [0, 1]
    nothing = tunnel_form.pipeline.finish(
        plan, engine.Batch((None,) * 14, dict.fromkeys(range(14), failure), batch.sources)
    )
    assert "no record has a finished run" in tunnel_form.pipeline.report_of(nothing).html()


@pytest.mark.parametrize("collapses", [3, 4])
def test_a_collapse_is_infinite_in_a_median_and_is_counted(collapses):
    plan, batch, _ = seven_in_view()
    values = list(batch.values)
    soil = sorted(values[1::2], key=lambda run: run.displacement[-1])
    values[1::2] = [replace(run, stopped=n < collapses) for n, run in enumerate(soil)]
    result = tunnel_form.pipeline.finish(plan, replace(batch, values=tuple(values)))
    logs = np.log([run.beam_rotation.max() for run in soil[collapses:]])
    stood = 1 - stats.norm.cdf(math.log(0.012), logs.mean(), logs.std(ddof=1))
    beams = result.fragility().query("base == 'Soil' and member == 'Coupling beams'")
    expected = collapses / 7 + (1 - collapses / 7) * stood
    assert beams.probability.iloc[1] == approx(expected, abs=1e-4)
    row = result.to_frame().iloc[1]
    assert row.median_roof_m == (soil[-1].displacement[-1] if collapses == 3 else math.inf)
    assert row.median_base_shear_N == np.median([run.shear[0] for run in soil])
    assert row.roof_m == approx(np.mean([run.displacement[-1] for run in soil]))
    assert f"0 of 7 on a rigid base, and {collapses} of 7 on soil" in repr(result)
    assert "inf" not in repr(result) and "nan" not in repr(result)


def test_first_damage_follows_from_the_runs_and_no_wall_is_far_past_its_strength(study):
    each = study.by_run()
    assert each.bending.max() < 1.15 and not internal(study).caveats
    case = "storeys == 10 and pga_m_s2 > 5 and base == 'Soil'"
    row = study.first_damage().query(f"{case} and member == 'Long wall' and level == 'LS'").iloc[0]
    assert row.runs == len(
        each.query(f"{case} and (hinge_rotation > 0.004 or shear_strain > 0.006)")
    )
    assert row.runs > 0


def test_the_papers_model_says_where_it_passes_its_limits():
    papers = SMALL.changed(storeys=8, building={"wall_flexure": "elastic"}, soil={"uplift": False})
    result = tunnel_form.run(papers, short())
    assert (result.by_run().bending > 1).all() and (result.by_run().overturning_safety < 3).all()
    assert "pass M_n in 2 of 2 runs" in repr(result)
    assert "would lift in 1 of 1 runs on soil" in repr(result)


def test_the_main_claim_is_the_difference_of_two_probabilities_in_the_table(study):
    rows = study.fragility().query("storeys == 10 and pga_m_s2 > 5 and level == 'IO'")
    chance = 100 * rows.set_index(["member", "base"]).probability
    rigid = chance["Walls", "Rigid"]
    total, net = (rise(internal(study), member).value for member in ("wall", "net"))
    assert total == approx(chance["Walls", "Soil"] - rigid, abs=0.02)
    assert net == approx(chance["Walls, less rocking", "Soil"] - rigid, abs=0.02)


def test_the_first_runs_give_an_estimate_of_the_case_in_view_and_none_has_failed(study):
    plan = Plan.of()

    def after(count):
        values = dict(enumerate(internal(study).batch.values[:count]))
        return internal(tunnel_form.pipeline.finish(plan, so_far(values, 352)))

    assert not after(7).worth_showing and after(8).worth_showing
    early = after(9)
    assert "90% interval" in early.headline
    assert early.caveats == ["This is a first estimate, from 9 of 352 runs."]
    outcomes = [claim.judge(early) for claim in claims.listed]
    assert outcomes[0].estimate.records == 4 and outcomes[-1].estimate is None


@pytest.mark.parametrize(
    ("changes", "rigid", "soil"),
    [
        ({"building": {"wall_flexure": "elastic"}, "soil": {"uplift": False}}, True, True),
        ({"soil": {"shear_wave_velocity": 250}}, True, False),
        ({"building": {"wall_thickness": 0.3}}, False, False),
        ({"direction": "longitudinal"}, False, False),
        ({"scaling": "sa"}, False, False),
    ],
)
def test_the_papers_values_stand_only_beside_its_own_case(changes, rigid, soil):
    plan, batch, _ = seven_in_view()
    result = tunnel_form.pipeline.finish(Plan.of(plan.settings.changed(**changes)), batch)
    shown = result.fragility().groupby("base").paper.count() > 0
    assert list(shown) == [rigid, soil]
    assert result.stability().paper.notna().any() == soil


def test_the_far_field_records_are_set_beside_the_seven_unless_others_are_named():
    assert len(Plan.of(Settings(far_field=True)).suite) == 7
    assert len(Plan.of(Settings()).suite) == 44


def test_one_record_gives_no_probability_and_no_interval():
    result = tunnel_form.run(SMALL, short())
    for table in (result.fragility(), result.stability()):
        assert table[["probability", "low", "high"]].isna().all(axis=None)


def test_a_failure_in_an_optional_analysis_is_counted_there_alone(seven):
    plan, batch = internal(seven).plan, internal(seven).batch
    lost = (55, 56, 56 + 14)  # the last of the cases, and the first of each optional analysis
    values = tuple(None if n in lost else value for n, value in enumerate(batch.values))
    failures = dict.fromkeys(lost, engine.Failure("crash", "The worker died."))
    result = tunnel_form.pipeline.finish(plan, engine.Batch(values, failures, batch.sources))
    assert (result.runs, result.failed_runs) == (56, 1)
    assert list(result.by_run().outcome).count("The worker died.") == 1
    assert "Lacks 1 of 14 runs" in repr(result.capacities)
    assert "Lacks 1 of 88 runs" in repr(result.draws)


def test_the_ledger_has_every_cell_of_the_papers_tables():
    rows = ledger.rows()
    counts = {n: sum(row.source == f"Table {n}" for row in rows) for n in (4, 6, 7, 8)}
    assert counts == {4: 36 + 24 + 4, 6: 16, 7: 16, 8: 4}
    assert [row.agrees for row in rows if row.kind == "calibrated"] == [True] * 14


def test_a_silent_record_is_refused():
    with pytest.raises(InputError, match="all zeros"):
        tunnel_form.run(SMALL, Record(np.zeros(100), 0.01))


def test_the_command_runs_ones_own_building_and_record(tmp_path, capsys):
    solid = SMALL.changed(building={"transverse": [{"offset": 6, "piers": [9]}]})
    solid.save(tmp_path / "solid.toml")
    short().save(tmp_path / "mine.at2")
    files = [
        "--config",
        tmp_path / "solid.toml",
        "--records",
        tmp_path / "mine.at2",
        "--out",
        tmp_path,
    ]
    assert main(["study", "tunnel-form", "--fresh", "--json", *map(str, files)]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["runs"], printed["failed_runs"], printed["storeys"]) == (2, 0, [3])
    with (tmp_path / "runs.csv").open(encoding="utf-8-sig") as file:
        rigid, soil = csv.DictReader(file)
    added = float(soil["roof_mm"]) / float(rigid["roof_mm"]) - 1
    assert printed["roof_displacement_added"] == approx([added], abs=1e-6)
    assert printed["median_roof_displacement_added"] == approx([added], abs=1e-6)
    assert Settings.load(tmp_path / "settings-used.toml") == solid


@pytest.mark.slow
def test_stored_runs_come_again_and_hold_when_refined(study):
    record = load_record("kobe-nis000")
    index = list(internal(study).plan.suite).index(record)
    chosen = [(internal(study).pairs[1], True), (internal(study).pairs[3], False)]
    cases = [(replace(p.case, refined=on), soil) for p, soil in chosen for on in (False, True)]
    found = iter(
        engine.run([analysis.job(c, soil, record) for c, soil in cases], fresh=True).require()
    )
    for pair, soil in chosen:
        kept = pair.demands[soil].runs[index]
        for tolerance in (0.02, 0.1):
            again = next(found)
            for field in ("displacement", "shear", "drift", "beam_rotation"):
                assert getattr(again, field).max() == approx(
                    getattr(kept, field).max(), rel=tolerance
                )


@pytest.mark.slow
def test_the_incremental_search_brackets_what_single_runs_find():
    result = tunnel_form.run(SMALL.changed(storeys=8, incremental=True), short())
    pga = internal(result.capacities).pgas(True, "wall", "IO")[0]
    around = SMALL.changed(storeys=8, pga=0.9 * pga, intensities=[1.1 * pga])
    below, above = tunnel_form.run(around, short()).by_run().query("base == 'Soil'").drift
    assert below < 0.004 < above


@pytest.mark.slow
def test_the_default_plan_is_what_the_calibration_finds():
    script = Path(__file__).parents[2] / "scripts" / "calibrate_tunnel_form.py"
    assert runpy.run_path(str(script))["candidates"]()[0][1] == Building()
