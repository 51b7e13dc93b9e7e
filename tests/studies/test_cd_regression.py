"""The regression on synthetic data, whose answers are known."""

import numpy as np
import pytest

from seismolab import engine
from seismolab.core.tables import internal
from seismolab.studies import cd
from seismolab.studies.cd import regression
from seismolab.studies.cd.analysis import Plan, Run
from seismolab.studies.cd.claims import claims

HEIGHTS = np.array([2, 3, 4, 5, 6, 8, 10, 12])
FLOORS = np.arange(1, 13)
TRUTH = {
    ("H", "short"): (0.9, -0.25),
    ("H", "tall"): (0.6, -0.1),
    ("M", "short"): (0.5, -0.05),
    ("M", "tall"): (0.8, -0.2),
}
NAN = np.nan
FAILED = "non-convergence"


def table(df):
    return np.where(HEIGHTS[:, None] >= FLOORS, df, NAN)


def synthetic(
    by_record=(1.0,) * 7, split=4, failed=(), collapsed=(), statistic="mean", cause=FAILED
):
    """A study whose every run has a known DF. X is 10% above it and Y 10% below."""
    fitting = {"split": split, "statistic": statistic}
    plan, runs = Plan.of(cd.Settings(records="cd", fitting=fitting)), []
    for name, n in plan.order:
        alpha, beta = TRUTH[name.ductility, "short" if name.storeys <= split else "tall"]
        floors = FLOORS[: name.storeys]
        cd_factor = (alpha + beta * np.log(floors)) * (10 if name.ductility == "H" else 7)
        elastic, peaks = 0.01 * floors, 0.01 * floors * cd_factor * (1.1 if "X" in name else 0.9)
        peaks = peaks * by_record[n]
        drifts = np.full(name.storeys, 0.02)
        runs.append(Run((), 1.0, floors, elastic, peaks, drifts, n in collapsed, 0 * floors))
    failures = {n: engine.Failure(cause, "No convergence.") for n in failed}
    values = tuple(None if n in failures else run for n, run in enumerate(runs))
    return cd.pipeline.finish(plan, engine.Batch(values, failures, ("computed",) * len(runs)))


@pytest.mark.parametrize("split", [3, 6, 8])
def test_known_coefficients_and_the_split_are_found_again(split):
    study = synthetic(np.linspace(0.7, 1.3, 7), split)
    fits = study.to_frame()
    assert fits[["alpha", "beta"]].to_numpy() == pytest.approx(np.array(list(TRUTH.values())))
    assert list(fits["r_squared"]) == pytest.approx([1] * 4)
    assert study.residuals()["residual"].abs().max() < 1e-9
    assert study.refit(split=12).best_split == split
    assert study.refit(direction="X").to_frame()["alpha"][0] == pytest.approx(1.1 * 0.9)
    assert study.refit(left_out=range(1, 7)).to_frame()["alpha"][0] == pytest.approx(1.3 * 0.9)


def test_scatter_bays_and_drift_by_hand():
    factors = np.linspace(0.7, 1.3, 7)
    found = internal(synthetic(factors))
    assert np.nanmax(np.abs(found.scatter - factors.std(ddof=1))) < 1e-9
    assert found.bay_variation(found.df)[0] == pytest.approx([0.1 * 2**0.5] * 8)
    assert found.drift_df[0, :2] == pytest.approx([0.02 / (10 * 0.01 / 3.3)] * 2)
    assert found.falling.all()


def test_the_band_is_that_of_a_mean_of_seven():
    factors = np.linspace(0.7, 1.3, 7)
    first = synthetic(factors).to_frame().iloc[0]
    half = 1.943 * factors.std(ddof=1) / 7**0.5 * 0.9  # Student's t for 90% and 6 degrees
    assert (first["alpha_high"] - first["alpha_low"]) / 2 == pytest.approx(half, rel=0.12)
    same = synthetic().to_frame().iloc[0]
    assert (same["beta_low"], same["beta_high"]) == pytest.approx((-0.25, -0.25))


def test_the_median_counts_a_collapse_as_infinite_wherever_it_was_stopped():
    # The weakest run collapses, so the median is the fifth of the seven factors: 1.1.
    study = synthetic(np.linspace(0.7, 1.3, 7), collapsed=[0])
    fits, floors = study.to_frame(), study.by_floor()
    assert fits["median_alpha"].to_numpy() == pytest.approx(1.1 * fits["alpha"].to_numpy())
    assert floors["median_df"].to_numpy() == pytest.approx(1.1 * floors["df"].to_numpy())
    assert set(floors["collapses"]) == {1}
    assert "32 of 224 runs collapse" in repr(study)
    assert "lower bounds" in repr(study)


@pytest.mark.slow
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_study_that_mostly_collapses_has_no_median_fit():
    study = synthetic(collapsed=range(4), statistic="median")
    assert np.isinf(study.by_floor()["median_df"]).all()
    assert study.to_frame()["median_alpha"].isna().all()
    assert "the median run is a collapse" in cd.pipeline.report_of(study).html()
    outcomes = [claim.judge(internal(study)) for claim in claims.listed]
    assert not any("nan" in one.evidence or "inf" in one.evidence.split() for one in outcomes)


@pytest.mark.parametrize(("statistic", "factor"), [("median", 1.0), ("mean", 1.2)])
def test_python_the_report_and_the_calculator_follow_one_statistic(statistic, factor):
    skewed = (0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 2.7)
    study = synthetic(skewed, statistic=statistic)
    other = synthetic(skewed, statistic="mean" if statistic == "median" else "median")
    alpha = 0.9 * factor
    for result, given in ((study, {}), (other, {"statistic": statistic})):
        first = result.to_frame(**given).iloc[0]
        assert first["alpha"] == first[f"{statistic}_alpha"] == pytest.approx(alpha)
        assert first["alpha_low"] < alpha < first["alpha_high"]
        assert result.residuals(**given)["fitted"][0] == pytest.approx(alpha)
        fitted = cd.estimate([0.01, 0.02], study=result, **given).by_fit[0]
        assert fitted == pytest.approx(0.1 * alpha)
    assert cd.pipeline.report_of(study).facts["fits"][0]["coefficients"][0] == pytest.approx(alpha)


def test_repeated_statistics_are_numpys():
    generator = np.random.default_rng(0)
    values, counts = generator.normal(size=(9, 3)), generator.integers(3, size=(20, 9))
    samples = [np.repeat(values, row, axis=0) for row in counts]
    assert np.allclose(regression.repeated_mean(values, counts), [s.mean(0) for s in samples])
    assert np.allclose(
        regression.repeated_median(values, counts), [np.median(s, 0) for s in samples]
    )


def test_a_running_study_counts_only_the_records_that_most_frames_have_had():
    factors = np.linspace(0.7, 1.3, 7)
    early = synthetic(factors, failed=range(3 * 32 + 5, 224), cause="not yet run")
    later = synthetic(factors, failed=range(4 * 32 + 5, 224), cause="not yet run")
    assert not internal(early).worth_showing and internal(later).worth_showing
    finished = [place for _, place in internal(later).plan.order[: 4 * 32 : 32]]
    assert later.to_frame()["alpha"][0] == pytest.approx(0.9 * factors[finished].mean())


def test_one_record_gives_no_interval():
    study = synthetic(np.linspace(0.7, 1.3, 7)).refit(left_out=range(1, 7))
    assert study.to_frame()[["alpha_low", "beta_high"]].isna().all(axis=None)
    assert study.residuals()[["low", "high"]].isna().all(axis=None)


@pytest.mark.slow
def test_claims_on_known_factors():
    found = internal(synthetic(split=6))
    outcomes = {claim.key: claim.judge(found) for claim in claims.listed}
    holds = {key: outcome.holds for key, outcome in outcomes.items()}
    roofs = [a + b * np.log(n) for a, b in ((0.6, -0.1), (0.8, -0.2)) for n in (8, 10, 12)]
    assert outcomes["too_large_at_the_roof"].estimate.value == pytest.approx(np.mean(roofs))
    slope = (5 * (-0.25 - 0.05) + 3 * (-0.1 - 0.2)) / 16
    assert outcomes["falls_with_height"].estimate.value == pytest.approx(slope)
    assert holds["falls_with_height"] and holds["too_large_at_the_roof"]
    assert holds["best_split_at_six"] and holds["right_at_the_first_floor"]
    # X and Y are 14% apart; and floor 3 has 0.63 in a short frame and 0.49 in a tall one.
    assert holds["independent_of_bays"] is False and holds["larger_in_taller_frames"] is False


def test_failed_runs_are_left_out_and_counted():
    study = synthetic(failed=[0, 1])
    assert list(study.to_frame()["alpha"]) == pytest.approx([0.9, 0.6, 0.5, 0.8])
    assert study.failed_runs == 2 and "Lacks 2 of 224 runs" in repr(study)
    assert list(study.by_run()["outcome"]).count("No convergence.") == 2
    assert set(study.by_floor().query("frame == 'H12X'")["runs"]) == {6}


def test_a_study_with_no_result_still_reports():
    study = synthetic(failed=range(224))
    assert "No analysis finished" in cd.pipeline.report_of(study).html()


def test_equations_3_and_4_and_the_margin_by_hand():
    df = np.array([[1.0, 2.0, NAN], [3.0, 6.0, 5.0], [9.0, 9.0, 9.0]])
    assert regression.misfits(df)[1] == pytest.approx((1 + 1 + 4 + 4) ** 0.5)
    assert regression.points(df[:2], 1.0) == pytest.approx([2 + 2**0.5, 4 + 8**0.5, 5])


def test_a_noisy_fit_is_numpys():
    noisy = table(0.7 - 0.17 * np.log(FLOORS) + np.random.default_rng(1).normal(0, 0.03, (8, 12)))
    means = np.nanmean(noisy, axis=0)
    curve = regression.fit_group(noisy, "log", 0.0)
    assert curve.fit.coefficients == pytest.approx(np.polyfit(np.log(FLOORS), means, 1)[::-1])
    assert curve.fit.r_squared == pytest.approx(np.corrcoef(np.log(FLOORS), means)[0, 1] ** 2)
    assert curve.fit.coefficients == pytest.approx([0.7, -0.17], abs=0.02)


def test_leaving_a_frame_out_by_hand():
    df = np.array([[1.0, 1.0], [2.0, 2.0], [6.0, 6.0]])
    seen, unseen = regression.errors(df, [2, 2, 2], 2, "constant")
    assert (seen[::2], unseen[::2]) == (pytest.approx([2, 1, -3]), pytest.approx([3, 1.5, -4.5]))
    assert regression.errors(df[:1], [2], 2, "constant")[1].size == 0


def test_leaving_out_prefers_the_true_form_to_a_richer_one():
    generator, squares = np.random.default_rng(0), {"log": 0, "cubic": 0, "constant": 0}
    for _ in range(5):
        noisy = table(0.7 - 0.17 * np.log(FLOORS) + generator.normal(0, 0.05, (8, 12)))
        for form in squares:
            squares[form] += (regression.errors(noisy, HEIGHTS, 6, form)[1] ** 2).sum()
    assert min(squares, key=squares.get) == "log"
