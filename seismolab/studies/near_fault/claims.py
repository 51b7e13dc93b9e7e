"""The paper's conclusions, each as a quantity and the range that the paper asserts for it.

The quantities use the paper's statistics: means, storey by storey, and the mean + σ for the linear
procedures. A collapse enters them with its peaks up to the stop at 10% drift.
"""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from seismolab.core.arrays import Array
from seismolab.core.intervals import Places, Statistic, written
from seismolab.motions import Record
from seismolab.studies.claims import Claims, Variant, probable_model
from seismolab.studies.judging import CannotJudge, Range, above, below
from seismolab.studies.near_fault import fits, paper
from seismolab.studies.near_fault.analysis import STUDY
from seismolab.studies.near_fault.results import Findings, span
from seismolab.studies.near_fault.sample import Sample, lower_half, upper_half
from seismolab.studies.near_fault.settings import SMALL_SUITES

Frames = NDArray[np.bool_]
"""Whether each frame is chosen."""

_TEXT = paper.published()["text"]
_OWN = (
    "Sixteen of its twenty: seven near-fault and nine far-field. Twelve are from the record set of "
    "the USGS program SLAMMER; data/published/near-fault.toml lists them."
)
_NEEDED = "; ".join(
    f"as {kind} records, {', '.join(one['name'] for one in paper.published()['records'][group])}"
    for group, kind in (("near", "near-fault"), ("far", "far-field"))
)
_OWN_SPLIT = {"near_count": len(paper.published()["records"]["near"])}
_PROBABLE = {"hinges": "fema", "expected_strength": 1.1}
_PROBABLE_IN_WORDS = (
    "FEMA 356 hinges, as the paper states. They yield at an expected 1.1 times the nominal stress."
)


def _own_records(folder: Path) -> list[Record]:
    return [*paper.own_records(folder, "near"), *paper.own_records(folder, "far")]


claims: Claims[Findings] = Claims(
    STUDY,
    probable_model(_PROBABLE_IN_WORDS, _PROBABLE),
    [
        Variant("Paper's records", _OWN, _OWN_SPLIT, records=_own_records, needs=_NEEDED),
        Variant(
            "Paper's records and model",
            f"{_OWN} {_PROBABLE_IN_WORDS}",
            _OWN_SPLIT | _PROBABLE,
            records=_own_records,
            needs=_NEEDED,
            inferred=True,
        ),
        Variant(
            "Ten and ten records",
            "As many as the paper has: ten pulses, and ten far-field records with no pulse.",
            SMALL_SUITES,
        ),
        Variant(
            "Scaled by Sa(T₁)",
            "Each record is scaled to the code's spectrum at the frame's first period. The paper's "
            "claims are for equal PGA.",
            {"scaling": "sa"},
            what_if=True,
        ),
        Variant("2% damping", "The paper states 5%.", {"damping": 0.02}, what_if=True),
    ],
)


def _sample(found: Findings) -> Sample:
    if not found.sample.fewest_stations:
        raise CannotJudge("This needs a record of each suite that has a result on every frame.")
    return found.sample


def _frames(chosen: Frames, needed: str) -> Frames:
    if not chosen.any():
        raise CannotJudge(f"This needs a frame {needed}.")
    return chosen


def _by_medians(sample: Sample, frames: Frames) -> str:
    ratio = sample.median_ratios(*sample.everything)[frames].mean()
    if np.isnan(ratio):
        return ""
    return f"By the median of each run's largest drift it is {written(ratio, '.2f')}."


@claims.add(
    "Pulses cause more drift than far-field records of the same PGA.",
    "§7 b",
    "Near-fault storey drift over far-field storey drift",
    above(1),
)
def more_drift(found: Findings) -> Statistic:
    """The ratio of the mean drifts of each storey, averaged over each frame and then over the
    frames."""
    sample = _sample(found)
    return sample.statistic(sample.drift.of, _by_medians(sample, sample.storeys > 0))


def _drift_ratio(sample: Sample, frames: Frames) -> Statistic:
    storeys = sample.storey_ratios(*sample.everything)[frames[sample.frame_of_column]]
    note = f"Single storeys give {span(storeys)}. {_by_medians(sample, frames)}".strip()
    return sample.statistic(lambda near, far: sample.drift_ratios(near, far)[frames].mean(), note)


@claims.add(
    "Pulses multiply the drifts of low frames by 1.1 to 1.6.",
    "§7 b",
    "Near over far drift, under 10 storeys",
    Range(*_TEXT["low_drift_ratio"]),
)
def low_frames(found: Findings) -> Statistic:
    """The ratio of the mean drifts, averaged over the storeys and then over these frames."""
    sample = _sample(found)
    return _drift_ratio(sample, _frames(~sample.tall, "under 10 storeys"))


@claims.add(
    "Pulses multiply the drifts of tall frames by 1.3 to 3.",
    "§7 b",
    "Near over far drift, from 10 storeys",
    Range(*_TEXT["tall_drift_ratio"]),
)
def tall_frames(found: Findings) -> Statistic:
    """The ratio of the mean drifts, averaged over the storeys and then over these frames."""
    sample = _sample(found)
    return _drift_ratio(sample, _frames(sample.tall, "of 10 storeys or more"))


@claims.add(
    "The increase in drift is largest near the base.",
    "eqs. 6, 7",
    "Near over far drift at the base, less that at the roof",
    above(0),
)
def near_the_base(found: Findings) -> Statistic:
    """By the lines of equations 6 and 7, fitted again, and averaged. The paper's lines give 0.8
    and 2."""
    sample = _sample(found)
    lines = [fits.line_of(name, sample) for name in ("low_drift", "tall_drift")]
    fitted = [line for line in lines if line]
    if not fitted:
        raise CannotJudge("This needs a frame of 2 storeys or more.")
    return sample.statistic(lambda near, far: -np.mean([line(near, far)[1] for line in fitted]))


@claims.add("Pulses cause more base shear.", "Table 2", "Near over far base shear", above(1))
def more_shear(found: Findings) -> Statistic:
    """The ratio of the mean base shears, averaged over the frames."""
    sample = _sample(found)
    medians = np.mean([pair.median_shear_ratio for pair in found.pairs])
    return sample.statistic(sample.shear.of, f"By medians it is {medians:.2f}.")


def _shear_slope(found: Findings) -> Statistic:
    sample = _sample(found)
    line = fits.line_of("shear_by_period", sample)
    if not line or len(sample.near.records) < 2:
        raise CannotJudge("This needs two frames or more, and two near-fault records or more.")
    return sample.statistic(lambda near, far: line(near, far)[1])


@claims.add(
    "The base shear ratio grows with the period.",
    "§7 a",
    "Slope of the base shear ratio against the period",
    above(0),
)
def shear_grows(found: Findings) -> Statistic:
    """As in equation 1: the near-fault mean + σ over the far-field mean, fitted against the code's
    period in s."""
    return _shear_slope(found)


@claims.add(
    "The base shear ratio grows by 0.4 for each second of period.",
    "§7 a, eq. 1",
    "Slope of the base shear ratio against the period",
    Range(0.35, 0.45),
)
def shear_slope(found: Findings) -> Statistic:
    """The range holds the values that round to the paper's 0.4."""
    return _shear_slope(found)


@claims.add(
    "Equation 5 overestimates the near-fault base shear of a nonlinear analysis.",
    "English summary, §3.1",
    "Equation 5's base shear over the computed one",
    above(1),
)
def safe_estimate(found: Findings) -> Statistic:
    """The far-field mean times equation 5, over the near-fault mean, averaged over the frames."""
    sample = _sample(found)
    heights = np.array([model.height for model in sample.models])
    factors = paper.relation("shear_by_height", heights**0.75)
    return sample.statistic(lambda near, far: (factors / sample.shear_ratios(near, far)).mean())


def _error(
    found: Findings,
    kind: str,
    procedure: str,
    of_frame: Callable[[Array], float],
    fewest_storeys: int = 2,
) -> Statistic:
    """By how many percent a procedure's drift is too high, as an average over the frames.

    `of_frame` makes one number of the ratios of linear to nonlinear drift in a frame's storeys.
    """
    sample = _sample(found)
    tall_enough = _frames(sample.storeys >= fewest_storeys, f"of {fewest_storeys} storeys or more")
    frames = [sample.columns[frame] for frame in np.flatnonzero(tall_enough)]
    side = sample[kind]

    def error(places: Places) -> float:
        ratios = side.linear_ratios(places)[procedure]
        return 100 * (sum(of_frame(ratios[frame]) for frame in frames) / len(frames) - 1)

    return Statistic(error, side.stations)


def _in_half(found: Findings, procedure: str, *, lower: bool) -> Statistic:
    """The error near the fault in the worst storey of one half of each frame."""
    half = lower_half if lower else upper_half
    worst = np.min if lower else np.max
    statistic = _error(found, "near", procedure, lambda ratios: worst(half(ratios)))
    average = _error(found, "near", procedure, lambda ratios: half(ratios).mean())
    statistic.note = f"Over all the storeys of that half it is {written(average.value, '+.0f')}%."
    return statistic


_NAMES = {
    "360-static": "LSP (Publication 360, static)",
    "360-modal": "LDP (Publication 360, modal)",
    "2800-static": "Standard 2800's static procedure",
    "2800-modal": "Standard 2800's modal procedure",
}


def _add_half(key: str, procedure: str, text: str, asserted: Range, *, lower: bool) -> None:
    def measure(found: Findings) -> Statistic:
        return _in_half(found, procedure, lower=lower)

    half, end = ("lower", "lowest") if lower else ("upper", "highest")
    measure.__name__ = f"{key}_{procedure.replace('-', '_')}"
    measure.__doc__ = (
        f"The linear drift against the nonlinear mean + σ: the {end} error in the {half} half of "
        "each frame, averaged over the frames."
    )
    sentence = f"Near the fault, {_NAMES[procedure]} {text}."
    quantity = f"{end.capitalize()} error of drift in the {half} storeys"
    claims.add(sentence, "§5, §7 c", quantity, asserted, "+.0f", "%")(measure)


def _add_procedure(procedure: str) -> None:
    """The paper says the same of each procedure: a direction and a size, for each half."""
    least, most = _TEXT[f"{procedure.partition('-')[2]}_under_percent"]
    too_low = "underestimates the lower storeys' drift"
    _add_half("too_low", procedure, too_low, below(0), lower=True)
    too_low += f" by {least:g} to {most:g}%"
    _add_half("lower_storeys", procedure, too_low, Range(-most, -least), lower=True)

    least, most = _TEXT["upper_over_percent"]
    too_high = "overestimates the upper storeys' drift"
    _add_half("too_high", procedure, too_high, above(0), lower=False)
    too_high += f" by {least:g} to {most:g}%"
    _add_half("upper_storeys", procedure, too_high, Range(least, most), lower=False)


for _procedure in _NAMES:
    _add_procedure(_procedure)


def _far_away(found: Findings, method: str, fewest_storeys: int) -> Statistic:
    statistic = _error(found, "far", f"360-{method}", np.mean, fewest_storeys)
    other = _error(found, "far", f"2800-{method}", np.mean, fewest_storeys)
    statistic.note = f"By Standard 2800 it is {written(other.value, '+.0f')}%."
    return statistic


@claims.add(
    "Far from the fault, LSP gives 1.2 to 1.6 times the nonlinear drift, above three storeys.",
    "§5",
    "Mean error of LSP's drift",
    Range(*(100 * round(ratio - 1, 1) for ratio in _TEXT["far_static_ratio"])),
    "+.0f",
    "%",
)
def static_far_away(found: Findings) -> Statistic:
    """The linear drift against the nonlinear mean + σ, averaged over the storeys and then over
    these frames."""
    return _far_away(found, "static", fewest_storeys=4)


@claims.add(
    "Far from the fault, LDP does not underestimate the drift, from seven storeys.",
    "§5, Table 6",
    "Mean error of LDP's drift",
    Range(low=0),
    "+.0f",
    "%",
)
def adequate_far_away(found: Findings) -> Statistic:
    """Table 6 gives these frames no correction. The linear drift against the nonlinear mean + σ,
    averaged over the storeys and then over these frames."""
    return _far_away(found, "modal", fewest_storeys=7)


def _gain(found: Findings) -> Statistic:
    sample = _sample(found)

    def gain(near: Places, far: Places) -> float:
        return 100 * (fits.gains_of_360(sample, near, far).mean() - 1)

    each = 100 * (fits.gains_of_360(sample, *sample.everything) - 1)
    if np.isnan(each).any():
        raise CannotJudge("A mean + σ needs two records or more.")
    return sample.statistic(gain, f"Single cases give {span(each, 0)}%.")


@claims.add(
    "Publication 360 gives more drift than Standard 2800.",
    "§5",
    "Extra drift by Publication 360",
    above(0),
    "+.0f",
    "%",
)
def more_by_360(found: Findings) -> Statistic:
    """Averaged over the storeys, and then over the frames, both suites and both methods."""
    return _gain(found)


@claims.add(
    "Publication 360 gives 15 to 25% more drift than Standard 2800.",
    "§5",
    "Extra drift by Publication 360",
    Range(*_TEXT["publication_360_over_percent"]),
    "+.0f",
    "%",
)
def publication_360(found: Findings) -> Statistic:
    """Averaged over the storeys, and then over the frames, both suites and both methods."""
    return _gain(found)
