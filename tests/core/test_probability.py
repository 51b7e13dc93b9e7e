"""The probability of passing a limit, when some runs collapse."""

import math

import numpy as np
from pytest import approx
from scipy import stats

from seismolab.core.probability import exceeding

PEAKS = np.array([0.21, 0.27, 0.33, 0.35, 0.48, 0.52, 0.9])


def test_a_collapse_counts_as_past_the_limit_and_its_peak_plays_no_part():
    fell = np.arange(7) >= 5
    logs = np.log(PEAKS[:5])
    expected = 2 / 7 + 5 / 7 * stats.norm.sf(math.log(0.4), logs.mean(), logs.std(ddof=1))
    for peak in (0.01, 50.0, math.nan):
        assert exceeding(np.where(fell, peak, PEAKS), fell, 0.4).value == approx(expected)
    assert exceeding(PEAKS, fell, [1e-3, 1e3]).value == approx([1, 2 / 7])


def test_with_too_few_runs_for_a_fit_they_are_counted():
    assert exceeding(PEAKS, np.ones(7), 0.4).value == 1
    assert exceeding(PEAKS, np.arange(7) > 0, [0.1, 0.4]).value == approx([1, 6 / 7])
    assert str(exceeding([0.3, math.nan], [True, False], 0.4)) == "unknown"


def test_the_interval_covers_a_known_probability_nine_times_in_ten():
    generator = np.random.default_rng(0)
    true = 0.2 + 0.8 * stats.norm.sf(0.5)
    covered = 0
    for _ in range(300):
        peaks = np.exp(generator.standard_normal(22))
        found = exceeding(peaks, generator.random(22) < 0.2, math.exp(0.5))
        covered += found.low <= true <= found.high
    assert covered / 300 == approx(0.9, abs=0.05)


def test_a_second_copy_of_each_record_does_not_narrow_the_interval():
    once = exceeding(PEAKS, np.zeros(7), 0.4)
    twice = exceeding(np.tile(PEAKS, 2), np.zeros(14), 0.4, stations=7)
    assert twice.high - twice.low == approx(once.high - once.low, rel=0.02)


def test_a_far_tail_is_written_as_a_bound():
    peaks = np.linspace(1, 1.1, 20)
    assert [str(exceeding(peaks, [False] * 20, limit)) for limit in (9, 0.1)] == [
        "under 0.1%",
        "over 99.9%",
    ]
