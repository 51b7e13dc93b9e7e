import csv

import numpy as np
import pytest
import pywt

from seismolab import InputError, Record, load_record
from seismolab.motions.pulses import _mother, classify_pulse, synthetic_pulse

# The library's fault-normal components, by their row in Baker (2007), table 1.
BAKER_ROWS = {
    1: "pacoima-dam-164",
    13: "imperial-valley-e06-233",
    14: "imperial-valley-e07-233",
    19: "irpinia-stu-223",
    32: "superstition-hills-pts-037",
    36: "loma-prieta-stg-038",
    37: "erzincan-erz-032",
    38: "cape-mendocino-pet-260",
    40: "landers-lcn-239",
    49: "northridge-rrs-032",
    52: "northridge-syl-032",
    73: "chi-chi-tcu065-272",
    81: "chi-chi-tcu102-278",
}


def test_pulse_periods_match_baker(shared):
    with (shared / "papers" / "baker2007_pulse_periods.csv").open(encoding="utf-8") as file:
        printed = {int(row["no"]): float(row["tp_wavelet_s"]) for row in csv.DictReader(file)}
    for row, name in BAKER_ROWS.items():
        pulse = classify_pulse(load_record(name))
        assert pulse.is_pulse, name
        assert pulse.period == pytest.approx(printed[row], rel=0.15), name


def test_rinaldi_is_bakers_example_of_a_pulse():
    pulse = classify_pulse(load_record("northridge-rrs-032"))
    assert pulse.verdict == "pulse"
    assert (pulse.period, pulse.pgv) == pytest.approx((1.2, 1.672), rel=0.04)


def from_velocity(velocity, dt=0.01):
    return Record(np.gradient(velocity, dt), dt)


def wavelet(period, start, time):
    _, shape, x = pywt.Wavelet("db4").wavefun(level=10)
    return np.interp(time, start + x * period / 1.4, shape, left=0, right=0)


@pytest.mark.parametrize("period", [0.6, 2.0, 7.0])
def test_a_buried_wavelet_is_recovered(period):
    time = np.arange(0, 50, 0.01)
    buried = wavelet(period, 2, time)
    pulse = classify_pulse(from_velocity(buried + 0.03 * np.sin(40 * time)))
    assert pulse.period == pytest.approx(period, rel=0.02)
    assert np.abs(pulse.velocity - buried).max() < 0.12
    assert pulse.indicator > 0.99


def test_steady_shaking_has_no_pulse():
    time = np.arange(0, 40, 0.01)
    assert classify_pulse(from_velocity(np.sin(2 * np.pi * time))).verdict == "no pulse"


def test_late_and_weak_pulses_are_set_apart():
    time = np.arange(0, 40, 0.01)
    before = 0.25 * np.sin(4 * np.pi * time) * (time < 20)
    assert classify_pulse(from_velocity(before + wavelet(2, 25, time))).verdict == "late pulse"
    assert classify_pulse(from_velocity(0.1 * wavelet(2, 5, time))).verdict == "weak pulse"


def test_synthetic_pulse_follows_its_formula():
    record = synthetic_pulse(2.0, 0.8, cycles=3)
    phase = np.pi * (record.time - 3)
    expected = 0.4 * (1 + np.cos(phase / 3)) * np.cos(phase)
    assert record.velocity == pytest.approx(expected, abs=1e-3)
    assert classify_pulse(record).is_pulse


@pytest.mark.parametrize(
    "call",
    [
        lambda: classify_pulse(Record([0, 0, 0], 0.01)),
        lambda: classify_pulse(Record([0, 1, 0], 4.0)),
        lambda: synthetic_pulse(0, 1),
        lambda: synthetic_pulse(1, 1, cycles=0.5),
    ],
)
def test_bad_input(call):
    with pytest.raises(InputError):
        call()


def test_the_wavelet_is_that_of_pywavelets():
    _, shape, x = pywt.Wavelet("db4").wavefun(level=8)
    periods, ours = _mother()
    assert ours == pytest.approx(shape, abs=1e-14)
    assert periods == pytest.approx(x * pywt.central_frequency("db4"))
