import json
import threading
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from seismolab import G, InputError, Record, engine, load_record, load_suite, response_spectrum
from seismolab.cli import main
from seismolab.codes.standard2800 import design_spectrum
from seismolab.core.tables import internal
from seismolab.jobs.batches import so_far
from seismolab.motions.library import catalogue
from seismolab.motions.pulses import classify_pulse, synthetic_pulse
from seismolab.structures import Linear
from seismolab.studies import near_fault
from seismolab.studies.near_fault import (
    Settings,
    design_frame,
    estimate,
    ledger,
    pulse_sweep,
    stored,
)
from seismolab.studies.near_fault.analysis import FIRST_RECORDS, Plan, split
from seismolab.studies.near_fault.claims import claims
from seismolab.studies.near_fault.design import model_of
from seismolab.studies.near_fault.procedures import predict
from seismolab.studies.near_fault.runs import job
from seismolab.studies.near_fault.settings import SMALL_SUITES

SHORT = load_record("northridge-rrs-032"), load_record("northridge-los270")


@pytest.fixture(scope="module")
def result():
    found = near_fault.run()
    assert set(internal(found).batch.sources) == {"shipped"}, "run scripts/store_results.py"
    return found


def test_every_default_result_ships():
    batch = engine.stored(stored.jobs(), study="near-fault")
    assert set(batch.sources) == {"shipped"}
    assert not batch.failures


def recomputed(jobs):
    shipped = engine.stored(jobs, study="near-fault").require()
    for old, new in zip(shipped, engine.run(jobs, fresh=True).require(), strict=True):
        assert new.base_shear == pytest.approx(old.base_shear, rel=0.005)
        assert new.drift == pytest.approx(old.drift, rel=0.01)
        assert new.level == old.level


def test_a_sample_of_the_shipped_results_recomputes():
    plan = Plan.of(Settings())
    recomputed([plan.job(plan.model(3), SHORT[0]), pulse_sweep.jobs(plan.model(5), 0.7)[4]])


@pytest.mark.slow
def test_a_wider_sample_recomputes():
    recomputed(stored.jobs()[4::97])


@pytest.mark.slow
def test_default_suites_follow_their_stated_rules():
    def chosen(group, verdict, order):
        best = {}
        for name, row in catalogue().items():
            if (
                row["set"] == group
                and (pulse := classify_pulse(load_record(name))).verdict == verdict
            ):
                best[row["rsn"]] = max(best.get(row["rsn"], (0, "")), (pulse.pgv, name))
        return sorted((name for _, name in best.values()), key=lambda n: order(catalogue()[n]))[:10]

    pulses = chosen("pulse", "pulse", lambda row: row["vs30_m_s"])
    assert pulses == [record.name for record in load_suite("near-fault-pulse")]
    far = chosen("far-field", "no pulse", lambda row: -row["distance_km"])
    assert far == [record.name for record in load_suite("near-fault-far")]

    distant = {}
    for name, row in catalogue().items():
        beyond = row["set"] == "far-field" and row["distance_km"] > 15 and "-icc" not in name
        if beyond and not classify_pulse(record := load_record(name)).is_pulse:
            shape = response_spectrum(record, [1.0]).psa[0] / record.pga
            key = -row["distance_km"], row["rsn"]
            distant[key] = max(distant.get(key, (0, "")), (shape, name))
    names = [distant[key][1] for key in sorted(distant)]
    assert names == [record.name for record in load_suite("near-fault-distant")]


def test_frames_have_the_papers_weights_and_the_codes_base_shear():
    design = design_frame(7)
    assert design.weight == pytest.approx(15 * (6 * 2700 + 2083 + 150) * G)
    assert design.empirical_period == pytest.approx(0.08 * 22.4**0.75)
    b = 2.75 * (0.7 / (1.25 * design.empirical_period)) ** (2 / 3)
    assert design.base_shear == pytest.approx(0.35 * b / 10 * design.weight)
    checks = design.to_frame()
    assert (checks[["beam_stress", "column_stress", "drift", "stability"]] <= 1).all(axis=None)
    assert model_of(7, Settings(behaviour_factor=5)).steel_mass > internal(design).steel_mass


def test_weak_shaking_agrees_with_the_linear_history():
    design, record = model_of(3, Settings()), SHORT[1]
    (run,) = engine.run([job(design, record, 0.1, animated=True)]).require()
    linear = Linear(design.frame, p_delta=True).history(record.scaled(0.1))
    assert run.level == 0
    assert run.drift == pytest.approx(np.abs(linear.drift).max(axis=0), rel=0.02)
    assert run.base_shear == pytest.approx(np.abs(linear.base_shear).max(), rel=0.02)
    roof = np.interp(run.time, record.time, linear.roof_displacement)
    assert run.sway[:, -1] == pytest.approx(roof, abs=0.05 * np.abs(roof).max())


def test_an_animated_run_has_the_studys_peaks_and_its_hinges_pass_the_levels_in_order():
    plan, record = Plan.of(Settings()), load_record(FIRST_RECORDS["near"])
    for model in plan.models:
        jobs = [plan.job(model, record), plan.job(model, record, animated=True)]
        run, shown = engine.stored(jobs, study="near-fault").require()
        assert shown.drift == pytest.approx(run.drift)
        assert np.isfinite(shown.onsets).sum(axis=-1).max() == run.level > 0
        onsets = np.minimum(shown.onsets, 1e9)
        assert (np.diff(onsets, axis=-1) >= 0).all()
        assert onsets[onsets < 1e9].max() <= shown.time[-1] + 1e-3


def test_only_a_whole_record_gives_a_residual_drift():
    cut = Settings(storeys=[3], near=SHORT[0].name, far=SHORT[1].name)
    short, whole = (near_fault.run(one).by_run() for one in (cut, cut.changed(residual_drift=True)))
    assert short["final_drift"].equals(whole["final_drift"])
    response = engine.shake(design_frame(3).frame, SHORT[0].scaled(0.35 * G / SHORT[0].pga))
    assert whole["final_drift"][0] == pytest.approx(np.abs(response.final_drift).max())
    assert short["drift"].tolist() == pytest.approx(whole["drift"].tolist(), rel=0.016)


def test_a_collapse_is_reported_as_one():
    design = model_of(3, Settings())
    (run,) = engine.run([job(design, pulse_sweep.pulse(design, 2.0, 3.0), 1.0)]).require()
    assert run.collapsed
    assert run.level == 4
    assert run.drift.max() == pytest.approx(0.1, rel=0.05)


def test_linear_procedures_on_one_storey_by_hand():
    design = model_of(1, Settings())
    found = predict(design, lambda periods: np.full(periods.size, G))
    first, second = (Linear(design.frame, p_delta=on).modes.periods[0] for on in (False, True))
    assert found["2800-static"].base_shear == pytest.approx(design.weight / 10)
    for method in ("static", "modal"):
        elastic = G * (second / 2 / np.pi) ** 2 / 3.2
        assert found[f"2800-{method}"].drift == pytest.approx([0.7 * elastic])
        c1 = 1 + (0.7 - first) / 1.2
        assert found[f"360-{method}"].drift == pytest.approx([c1 * elastic * (first / second) ** 2])


def test_scaling_by_pga_and_by_sa():
    record = SHORT[0]
    model = model_of(7, Settings())
    assert record.pga * Plan.of(Settings()).factor(model, record) == pytest.approx(0.35 * G)
    plan = Plan.of(Settings(scaling="sa"))
    period = [plan.model(7).period]
    reached = response_spectrum(record.scaled(plan.factor(model, record)), period).psa
    assert reached == pytest.approx(design_spectrum(plan.settings.site, period), rel=0.01)


def test_statistics_and_fits_follow_from_the_runs(result):
    assert (result.runs, result.failed_runs) == (360, 0)
    shears = result.by_run().groupby(["suite", "storeys"])["base_shear_N"]
    mean, sigma, frames = shears.mean(), shears.std(), result.to_frame()
    assert frames["near_shear_N"].tolist() == pytest.approx(mean["Near fault"].tolist())
    ratio = (mean["Near fault"] + sigma["Near fault"]) / mean["Far field"]
    line = stats.linregress(0.08 * (3.2 * ratio.index) ** 0.75, ratio)
    fits = result.fits()
    assert fits["fitted"][:2].tolist() == pytest.approx([line.intercept, line.slope])
    assert ((fits["low"] < fits["fitted"]) & (fits["fitted"] < fits["high"])).all()

    storeys = result.by_storey()
    drifts = storeys.pivot(index=["storeys", "storey"], columns="suite", values="mean")
    tall = drifts.loc[10:].reset_index()
    line = stats.linregress(tall.storey / tall.storeys, tall["Near fault"] / tall["Far field"])
    assert fits["fitted"][4:].tolist() == pytest.approx([line.intercept, line.slope])


def test_ratios_follow_from_the_runs(result):
    ratios, runs = result.ratios().set_index("storeys"), result.by_run()
    means = result.by_storey().pivot(index=["storeys", "storey"], columns="suite", values="mean")
    by_frame = (means["Near fault"] / means["Far field"]).groupby("storeys").mean()
    assert ratios["drift"].tolist() == pytest.approx([*by_frame, by_frame.mean()])
    assert f"{by_frame.mean():.2f} (90% interval {ratios['drift_low']['All']:.2f}" in repr(result)

    frame = runs[runs.storeys == 7]
    terms = [np.ones(72), np.log(frame["sa_m_s2"]), frame.suite == "Near fault"]
    _, _, pulse = np.linalg.lstsq(np.transpose(terms), np.log(frame["drift"]), rcond=None)[0]
    assert ratios["given_sa"][7] == pytest.approx(np.exp(pulse))


def with_runs(result, change):
    """`change(storeys, record, run)` gives the run to put in each one's place."""
    plan, batch = internal(result).plan, internal(result).batch
    runs = [change(*case, run) for case, run in zip(plan.cases, batch.values, strict=True)]
    return near_fault.pipeline.finish(plan, engine.Batch(tuple(runs), {}, batch.sources))


def test_a_drift_that_only_sa_sets_leaves_no_effect_of_the_pulses(result):
    plan = internal(result).plan

    def by_sa(storeys, record, run):
        sa = response_spectrum(record, [plan.model(storeys).rounded_period]).psa[0] / record.pga
        return replace(run, drift=np.full(storeys, 0.01 * sa**0.8))

    bands = internal(with_runs(result, by_sa)).cause_ratios
    assert np.array(bands["given_sa"]) == pytest.approx(1)
    assert bands["peak_drift"].value[-1] > 1.1


def test_the_first_runs_are_a_fair_sample_and_give_a_first_estimate(result):
    plan, batch = internal(result).plan, internal(result).batch

    def after(count):
        return near_fault.pipeline.finish(plan, so_far(dict(enumerate(batch.values[:count])), 360))

    assert not internal(after(20)).worth_showing
    early = after(53 + 5)
    sample = internal(early).sample
    assert internal(early).worth_showing
    assert [len(set(side.stations)) for side in (sample.near, sample.far)] == [4, 7]
    assert "first estimate, from 58 of 360 runs" in repr(early)
    assert set(early.by_run()["outcome"][early.by_run()["drift"].isna()]) == {"Not yet run"}
    first, last = sample.drift.estimate, internal(result).sample.drift.estimate
    assert first.high - first.low > last.high - last.low


def with_collapses(result, chosen):
    def change(storeys, record, run):
        return replace(run, collapsed=chosen(storeys, record))

    return with_runs(result, change)


def test_medians_count_a_collapse_as_infinite(result):
    runs = result.by_run()
    medians = runs.groupby(["suite", "storeys"])["drift"].median()
    assert result.to_frame()["far_median_drift"].tolist() == medians["Far field"].tolist()
    drifts = runs.query("storeys == 15 and suite == 'Near fault'")["drift"].to_numpy()
    mildest = [load_suite("pulse")[place] for place in drifts.argsort()[:2]]
    changed = with_collapses(result, lambda storeys, record: record in mildest)
    tallest = changed.to_frame().iloc[-1]
    assert tallest["near_median_drift"] == pytest.approx(np.sort(drifts)[15:17].mean())
    assert tallest["near_collapses"] == 2
    assert "Collapses: 10 near the fault, 0 far" in repr(changed)


def test_one_record_a_side_gives_no_interval_and_claims_say_what_they_lack(result):
    one_each = near_fault.run(Settings(storeys=[3], near=SHORT[0].name, far="kobe-shi000"))
    assert one_each.fits()[["low", "high"]].isna().all(axis=None)
    assert one_each.ratios().filter(regex="_low|_high").isna().all(axis=None)
    outcomes = {claim.key: claim.judge(internal(one_each)) for claim in claims.listed}
    assert not any("nan" in one.evidence for one in outcomes.values())
    assert {one.holds for one in outcomes.values()} == {None}
    assert "10 storeys or more" in outcomes["tall_frames"].evidence
    fallen = claims.listed[0].judge(internal(with_collapses(result, lambda *_: True)))
    assert "nan" not in fallen.evidence


def test_the_linear_claims_follow_from_the_table_of_storeys(result):
    storeys = result.by_storey().query("suite == 'Near fault'")
    lower = storeys[storeys.storey <= storeys.storeys / 2]
    measures = {claim.key: claim.measure for claim in claims.listed}
    for name in ("360_static", "360_modal", "2800_static", "2800_modal"):
        worst = (lower[name] / lower["mean_plus_sigma"]).groupby(lower.storeys).min()
        found = measures[f"lower_storeys_{name}"](internal(result))
        assert found.value == pytest.approx(100 * (worst.mean() - 1))


def test_the_modal_procedure_is_the_frames_response_spectrum_analysis(result):
    """Under the paper's third spectrum, the code's."""
    model = model_of(7, Settings())
    state = Linear(model.frame, p_delta=True).spectrum(
        lambda t: design_spectrum(Settings().site, t)
    )
    found = predict(model, lambda t: design_spectrum(Settings().site, t))["2800-modal"]
    raised = max(1, 0.8 * model.base_shear / (state.base_shear / 10))
    assert found.base_shear == pytest.approx(raised * state.base_shear / 10)
    storeys = result.by_storey().query("storeys == 7 and suite == 'Far field'")
    assert storeys["2800_modal_code"].tolist() == pytest.approx(raised * 0.7 * state.drift)


def test_near_fault_records_with_no_pulse_get_a_warning():
    def warning(*near):
        return Plan.of(Settings(near_count=len(near)), near).pulse_warning

    assert "no velocity pulse in the near-fault records" in warning(SHORT[1])
    assert "in 1 of the 2" in warning(*SHORT)
    assert not warning(load_record("northridge-syl-032"), load_record("northridge-syl-122"))
    small = Settings(storeys=[3], near=SHORT[1].name, far="kobe-shi000")
    assert "no velocity pulse" in repr(near_fault.run(small))


def test_a_large_scale_factor_gets_a_warning():
    weak = Settings(storeys=[1], bays=1, near_count=1, far=SHORT[1].name)
    assert "is scaled by" in repr(near_fault.run(weak, SHORT[0].scaled(0.01)))


def test_a_fling_step_leaves_the_ground_displaced_and_directivity_does_not():
    model = model_of(3, Settings())
    fling, directivity = (
        pulse_sweep.pulse(model, 2, 0.7, shape) for shape in ("fling", "directivity")
    )
    assert fling.velocity.max() == pytest.approx(0.7, rel=0.002)
    assert fling.displacement[-1] == pytest.approx(0.7 * 2 * model.period / 2, rel=0.01)
    assert directivity.displacement[-1] == pytest.approx(0, abs=0.002)


def test_correction_tables(result):
    table, storeys = result.corrections(), result.by_storey()
    ours = table[table.source == "ours"]
    assert ours.procedure.nunique() == 4
    assert ours["at_0.2_s"].isna().all()
    first = storeys.query("storeys == 3 and storey == 1 and suite == 'Near fault'").iloc[0]
    row = ours.query("procedure == 'Standard 2800, modal' and row == 'lowest storeys, near'")
    assert row["at_0.4_s"].item() == pytest.approx(first["mean_plus_sigma"] / first["2800_modal"])


@pytest.mark.slow
def test_the_modal_procedure_is_too_low_without_yielding_and_yielding_tilts_its_error(result):
    """Lesson 3 explains the error by these two causes."""
    weak = internal(near_fault.run(Settings(pga="0.05 g"))).pairs
    for elastic, yielded in zip(weak, internal(result).pairs, strict=True):
        assert {run.level for run in (*elastic.near.runs, *elastic.far.runs)} == {0}
        for demand in elastic.near, elastic.far:
            share = 1 / demand.shortfall("2800-modal")
            assert 0.6 < share.min() <= share.max() < 1
        change = yielded.near.shortfall("2800-modal") / elastic.near.shortfall("2800-modal")
        assert change[0] > 1 > change[-1] or elastic.model.storeys == 15


def test_a_failed_run_is_counted_and_left_out(result):
    plan, batch = internal(result).plan, internal(result).batch
    failure = engine.Failure("non-convergence", "No convergence at 3 s.")
    short = near_fault.pipeline.finish(
        plan, engine.Batch((None, *batch.values[1:]), {0: failure}, batch.sources)
    )
    assert short.failed_runs == 1
    assert "Lacks 1 of 360 runs" in repr(short)
    frames, runs = short.to_frame(), result.by_run()
    lost = runs.record == plan.cases[0][1].metadata["title"]
    others = runs[(runs.storeys == 15) & (runs.suite == "Far field") & ~lost]["base_shear_N"]
    assert frames["missing_runs"].tolist() == [0, 0, 0, 0, 1]
    assert frames["far_shear_N"].iloc[-1] == pytest.approx(others.mean())
    assert internal(short).sample.drift.estimate.records == 71
    assert short.by_run()["outcome"].str.contains("No convergence").sum() == 1


def test_a_cancelled_study_still_reports():
    cancel = threading.Event()
    cancel.set()
    settings = Settings(storeys=[2, 11], pga="0.123 g", **SMALL_SUITES)
    nothing = near_fault.run(settings, cancel=cancel)
    assert nothing.failed_runs == 40
    assert "no record with a finished run" in near_fault.pipeline.report_of(nothing).html()


def test_own_records_are_sorted_by_pulse_or_by_count():
    by_pulse = split(Settings(), SHORT[::-1])
    assert (by_pulse["near"].records, by_pulse["far"].records) == (SHORT[:1], SHORT[1:])
    assert split(Settings(near_count=1), SHORT[::-1])["near"].records == SHORT[1:]
    assert len(split(Settings(), synthetic_pulse(2, 1))["far"]) == 44
    with pytest.raises(InputError, match="near_count"):
        split(Settings(near_count=3), SHORT)
    with pytest.raises(InputError, match="all zeros"):
        near_fault.run(Settings(near_count=1), Record([0, 0], 0.01))


def test_the_command_runs_a_small_study_afresh(tmp_path, capsys):
    Settings(storeys=[2], bays=1).save(tmp_path / "small.toml")
    names = [record.name for record in SHORT]
    (tmp_path / "two.toml").write_text(f"format_version = 1\nrecords = {names}\n")
    files = ["--config", tmp_path / "small.toml", "--records", tmp_path / "two.toml"]
    arguments = ["study", "near-fault", "--fresh", "--json", *files, "--out", tmp_path / "out"]
    assert main(list(map(str, arguments))) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["runs"], printed["failed_runs"]) == (2, 0)
    assert "Rinaldi" in (tmp_path / "out" / "runs.csv").read_text(encoding="utf-8")
    assert "Strong column" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


def test_calculator_gives_the_papers_factors_and_warns_outside_its_range():
    found = estimate(7, near_pga=0.29 * G, far_pga=0.2 * G)
    assert [found.shear, *found.drift[[0, 3, 6]]] == pytest.approx(
        [1.93, 2.44, 1.94, 1.45], abs=0.01
    )
    assert not found.warnings
    assert estimate(10).drift[[0, 9]] == pytest.approx([2.9, 1.1])
    assert "0.1 to 0.5 g" in repr(estimate(7, near_pga=0.6 * G))
    assert "3 to 15 storeys" in repr(estimate(20))
    assert "48 m" in repr(estimate(15, storey_height=4))
    with pytest.raises(InputError, match="storeys"):
        estimate(2.5)


def test_ledger():
    rows = ledger.rows()
    assert len({row.quantity for row in rows}) == len(rows)
    assert all(row.agrees for row in rows if row.kind in ("formula", "calibrated"))
    assert not any(row.agrees for row in rows if row.kind == "erratum")
    counts = {
        source: sum(row.source == source for row in rows) for source in ("Table 2", "Table 4")
    }
    assert counts == {"Table 2": 10, "Table 4": 32}


def test_saved_settings_open():
    saved = Settings.load(Path(__file__).parents[1] / "saved" / "near-fault-1.toml")
    assert (saved.storeys, saved.scaling, saved.near_count) == ((4, 12), "sa", 3)
    assert (saved.hinges, saved.residual_drift, saved.far) == ("fema", True, "near-fault-far")
    silent = Settings.from_toml("format_version = 1")
    assert (silent.near, silent.far) == ("near-fault-pulse", "near-fault-distant")
    assert Settings.from_toml(Settings().to_toml()) == Settings()
    with pytest.raises(InputError, match="storeys"):
        Settings(storeys=[0])


def test_the_interval_of_a_mean_base_shear_is_near_that_of_students_t(result):
    far = internal(result).sample.far
    low, high = far.interval_of_means(far.shears)
    stations = np.array(far.stations)
    means = np.array([far.shears[stations == one].mean(axis=0) for one in set(far.stations)])
    ends = stats.t.interval(0.9, len(means) - 1, means.mean(axis=0), stats.sem(means))
    assert (low + high) / 2 == pytest.approx(means.mean(axis=0), rel=0.01)
    assert high - low == pytest.approx(ends[1] - ends[0], rel=0.15)
