"""The judge, on seeded samples from a population whose answer is known."""

import math

import numpy as np
import pytest
from scipy import stats

from seismolab import load_suite
from seismolab.core.intervals import Estimate, Share, Statistic, interval
from seismolab.motions import Record
from seismolab.motions.quiet_end import without_quiet_end
from seismolab.motions.stations import mixed_order, stations_of
from seismolab.studies.judging import Range, above


def suite(generator, stations, median=1.0):
    """Lognormal demands with a dispersion of 0.4, of which a station's two share three quarters."""
    shared = np.repeat(generator.normal(0, 0.4 * math.sqrt(0.75), stations), 2)
    own = generator.normal(0, 0.4 * math.sqrt(0.25), 2 * stations)
    return median * np.exp(shared + own), [str(n // 2) for n in range(2 * stations)]


def ratio_of_means(generator, near_stations, far_stations, ratio):
    near, near_names = suite(generator, near_stations, ratio)
    far, far_names = suite(generator, far_stations)
    return Statistic(lambda n, f: near[n].mean() / far[f].mean(), near_names, far_names)


@pytest.mark.slow
@pytest.mark.parametrize("stations", [(5, 5), (14, 22)])
def test_intervals_cover_the_true_ratio_about_nine_times_in_ten(stations):
    generator = np.random.default_rng(1)
    estimates = [ratio_of_means(generator, *stations, 1.3).estimate for _ in range(300)]
    assert 0.86 <= np.mean([one.low <= 1.3 <= one.high for one in estimates]) <= 0.96


@pytest.mark.slow
def test_sevens_seldom_fail_a_claim_that_barely_holds_on_the_whole_set():
    generator = np.random.default_rng(2)
    wholes = (ratio_of_means(generator, 14, 22, 1.25) for _ in range(100))
    whole = next(one for one in wholes if 1 < one.estimate.low < 1.03)
    sevens = whole.small_samples(7, 300)
    assert np.mean([one.value <= 1 for one in sevens]) > 0.05
    assert np.mean([above(1).holds(one.estimate) is False for one in sevens]) <= 0.05


def test_the_interval_of_a_mean_is_students():
    values = np.random.default_rng(3).normal(size=30)
    half = 1.699 * values.std(ddof=1) / math.sqrt(30)  # t for 29 degrees of freedom
    low, high = interval(lambda i: values[i].mean(), [str(n) for n in range(30)])
    assert (low, high) == pytest.approx((values.mean() - half, values.mean() + half), abs=half / 10)


def test_a_second_copy_of_each_component_adds_nothing():
    values, names = np.arange(8.0) ** 2, list("abcdefgh")
    twice = np.tile(values, 2)
    once = interval(lambda i: values[i].mean(), names)
    assert np.allclose(interval(lambda i: twice[i].mean(), names * 2), once)


def test_runs_that_share_a_record_stay_paired():
    rigid, names = suite(np.random.default_rng(4), 6)
    soil = 1.1 * rigid
    assert np.allclose(interval(lambda i: soil[i].mean() / rigid[i].mean(), names), 1.1)


@pytest.mark.parametrize(("hits", "count"), [(0, 4), (0, 22), (1, 22), (11, 22), (21, 22), (7, 7)])
def test_a_share_has_clopper_and_pearsons_interval_for_its_stations(hits, count):
    flags = np.tile(np.arange(count) < hits, (3, 2)).astype(float)  # 3 frames, 2 components
    estimate = Share(flags, 2 * [str(n) for n in range(count)]).estimate
    exact = stats.binomtest(hits, count).proportion_ci(0.9)
    assert (estimate.low, estimate.high) == pytest.approx(tuple(exact), abs=0.005)
    # One exception refutes "all" or "none", and no sample proves them.
    assert Range(1, 1).holds(estimate) is (None if hits == count else False)
    assert Range(0, 0).holds(estimate) is (None if hits == 0 else False)


def test_a_station_with_no_counted_run_adds_nothing_to_a_share():
    flags = np.array([[0, 0, np.nan, np.nan, np.nan]])
    estimate = Share(flags, list("abcde"), whole=100).estimate
    assert estimate.high == pytest.approx(100 * (1 - math.sqrt(0.05)), abs=0.5)


@pytest.mark.parametrize("truth", [0.03, 0.9])
def test_intervals_cover_a_share_near_none_or_all(truth):
    """Each station has its own chance, which its eight runs share."""
    generator = np.random.default_rng(5)
    chances = generator.beta(truth / 2, (1 - truth) / 2, (150, 1, 10))
    samples = (generator.random((150, 8, 10)) < chances).astype(float)
    shares = [Share(flags, list("abcdefghij")).estimate for flags in samples]
    assert np.mean([one.value in (0, 1) for one in shares]) > 0.1
    assert np.mean([one.low <= truth <= one.high for one in shares]) >= 0.9


def test_sevens_of_a_share_are_shares():
    (seven,) = Share(np.ones((1, 22)), [str(n) for n in range(22)]).small_samples(7, 1)
    assert seven.estimate.low == pytest.approx(0.05 ** (1 / 7), abs=0.005)


def test_a_difference_of_probabilities_has_an_interval_though_all_stations_agree():
    gap = Statistic(lambda _: 0.0, list("abcdefg"), limits=(-1, 1)).estimate
    unseen = stats.binomtest(0, 7).proportion_ci(0.9).high
    assert (gap.low, gap.high) == pytest.approx((-unseen, unseen))


def test_no_interval_is_written_with_equal_ends():
    assert "0.889 to 0.891" in Estimate(0.89, 0.889, 0.891, 22).text()
    share_of_frames = Statistic(lambda _: 1.0, list("abcdefg")).estimate
    assert Range(low=0.97).holds(share_of_frames) and "interval" not in share_of_frames.text()


def test_three_stations_give_no_interval_and_an_infinite_end_is_kept():
    drifts = np.array([1, 2, 3, np.inf, np.inf, 1.0])
    assert not Statistic(lambda i: drifts[i].min(), list("aabbcc")).estimate.has_interval
    low, high = interval(lambda i: [np.median(drifts[i]), np.nan], list("abcdef"))
    assert (low[0], high[0]) == (1, np.inf)
    assert np.isnan([low[1], high[1]]).all()


@pytest.mark.parametrize(
    ("names", "count"),
    [
        (["RSN953_NORTHR_MUL009", "RSN953_NORTHR_MUL279", "RSN960_NORTHR_LOS000"], 2),
        (["RSN1485_CHICHI_TCU045-E", "RSN1485_CHICHI_TCU045-N", "tabas L1", "tabas T1"], 2),
        ([f"gm-{n}" for n in range(7)], 7),
        ([f"rec{n:03}" for n in range(7)], 7),
    ],
)
def test_the_stations_of_users_records(names, count):
    assert len(set(stations_of([Record([0, 1], 0.01, name=name) for name in names]))) == count


def test_every_station_is_run_once_before_any_is_run_again():
    records = load_suite("far-field")
    order, stations = mixed_order(records), stations_of(records)
    assert sorted(order) == list(range(44))
    assert len({stations[place] for place in order[:22]}) == 22  # FEMA P695, table A-4


def test_the_quiet_end_starts_two_periods_after_99_percent_of_the_arias_intensity():
    record = Record(np.r_[np.ones(1000), np.zeros(3000)], 0.01)
    assert without_quiet_end(record, 1.5).duration == pytest.approx(9.9 + 3, abs=0.02)
    assert without_quiet_end(record, 20) is record
