"""The paper's conclusions, each as a number. All but the last are about its example in Tehran."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.intervals import Places, Statistic
from seismolab.motions import Record, read_records
from seismolab.motions.stations import stations_of
from seismolab.studies.claims import Claims, Variant, probable_model
from seismolab.studies.judging import CannotJudge, Range, above, below
from seismolab.studies.screening import paper
from seismolab.studies.screening.analysis import STUDY
from seismolab.studies.screening.demand import amplification
from seismolab.studies.screening.examples import examples_with_members, load_example
from seismolab.studies.screening.pushover import push_over
from seismolab.studies.screening.results import Findings
from seismolab.studies.screening.strengths import storey_strengths

_TANGENT = {"assumptions": {"damping_model": "tangent"}}
_TAFT_FILE = "Kern_County_1952_TAF-111"
_TAFT = "Taft 1952, component 111°, from the record set of the USGS program SLAMMER."


def taft(folder: Path) -> Record:
    """The paper's record. It is not ours to distribute."""
    return read_records(folder / "paper_records" / f"{_TAFT_FILE}.txt", 0.01, "g")[0]


claims: Claims[Findings] = Claims(
    STUDY,
    probable_model("Damping in proportion to the tangent stiffness.", _TANGENT),
    [
        Variant("Paper's record", _TAFT, records=taft, needs=_TAFT_FILE),
        Variant(
            "Paper's record and model",
            f"{_TAFT} Damping follows the tangent stiffness.",
            _TANGENT,
            records=taft,
            needs=_TAFT_FILE,
            inferred=True,
        ),
        Variant(
            "P695 far field",
            "All 44 records of the FEMA P695 far-field set.",
            {"assumptions": {"records": "far-field"}},
        ),
        Variant(
            "P695 pulses",
            "All 28 records of the FEMA P695 near-field set with pulses.",
            {"assumptions": {"records": "pulse"}},
        ),
        Variant(
            "Scaled by Sa(T₁)",
            "Each record is scaled to the method's spectrum at the building's period. The "
            "paper's levels are values of PGA.",
            {"assumptions": {"scaling": "sa"}},
            what_if=True,
        ),
        Variant("2% damping", "In place of 5%.", {"assumptions": {"damping": 0.02}}),
        Variant(
            "Uniform forces",
            "Floor forces in proportion to weight alone, in place of the paper's triangle.",
            {"assumptions": {"force_pattern": "uniform"}},
            what_if=True,
        ),
    ],
)


def _require_the_example(found: Findings) -> None:
    if found.building.storeys != load_example("tehran").storeys:
        raise CannotJudge("This is about the paper's building in Tehran.")


def _over_records(found: Findings, of: Callable[[Places], float], note: str) -> Statistic:
    """The paper speaks of Taft alone, so under that record there is nothing to resample."""
    if [record.name for record in found.plan.suite] == [_TAFT_FILE]:
        return Statistic.exact(of(np.arange(1)), note)
    return Statistic(of, stations_of(found.plan.suite), note=note)


def _elastic_over_strength(found: Findings) -> Array:
    """C_E over the building's strength, by record and level."""
    demand = found.demand
    spectral = [amplification(demand.chosen, (one,), demand.period) for one in demand.records]
    return demand.mass_factor * np.outer(spectral, demand.levels) / found.strengths.coefficient


@claims.add(
    "The example building is unsafe: it passes neither level of shaking.",
    "§3.5",
    "Ductility demand over its limit, at the level that is easier to pass",
    above(1),
    ".1f",
)
def unsafe(found: Findings) -> Statistic:
    """The demand is the mean over the records. A building that is strong enough to stay elastic
    passes too, and its number is then the elastic demand over its strength."""
    _require_the_example(found)
    ratios = _elastic_over_strength(found)
    if ratios.mean(axis=0).min() > 1:
        ductility = found.demand.mode_factor * found.oscillator_ductilities
        limits = enumerate(found.limits)
        ratios = np.column_stack([ductility[:, level] / limit for level, limit in limits if limit])
    note = f"It is in zone {found.zone}, group {found.group}."
    return _over_records(found, lambda chosen: ratios[chosen].mean(axis=0).min(), note)


@claims.add(
    "The example yields in flexure before it cracks in shear.",
    "§3.2",
    "Flexural strength C_by over shear strength C_sc",
    below(1),
)
def flexural(found: Findings) -> Statistic:
    """Both are corrected for the weakest storey."""
    _require_the_example(found)
    return Statistic.exact(found.strengths.ratio)


@claims.add(
    "The example's second storey fails first.", "§3.2", "The weakest storey", Range(2, 2), ".0f"
)
def second_storey(found: Findings) -> Statistic:
    """It is the storey with the least corrected strength."""
    _require_the_example(found)
    note = f"Its corrected strength is C = {found.strengths.coefficient:.2f}."
    return Statistic.exact(found.strengths.weak_storey, note)


@claims.add(
    "The example is too weak to stay elastic, even at 0.30 g.",
    "§3.3",
    "Elastic demand C_E over strength",
    above(1),
    ".1f",
)
def too_weak(found: Findings) -> Statistic:
    """At the strong level. Records affect it only if C_E comes from their own spectrum."""
    _require_the_level(found, 0)
    ratios = _elastic_over_strength(found)[:, 0]
    if found.demand.chosen.spectrum != "records":
        return Statistic.exact(ratios[0])
    return _over_records(found, lambda chosen: ratios[chosen].mean(), "")


def _require_the_level(found: Findings, level: int) -> None:
    _require_the_example(found)
    if round(found.demand.levels[level], 3) != paper.LEVELS[level]:
        raise CannotJudge(f"This needs a level of {paper.LEVELS[level]:.2f} g.")


def _ductility(found: Findings, level: int) -> Statistic:
    _require_the_level(found, level)
    by_record = found.oscillator_ductilities[:, level]
    note = f"The median is {np.median(by_record):.1f}." if by_record.size > 1 else ""
    return _over_records(found, lambda chosen: by_record[chosen].mean(), note)


@claims.add(
    "The example's ductility demand μ_0 is over 13 at 0.30 g.",
    "Table 5",
    "Ductility demand μ_0",
    above(paper.DUCTILITY_CHART[0][1]),
    ".1f",
)
def over_13(found: Findings) -> Statistic:
    """The paper read it from a chart for one record. With several, we take their mean."""
    return _ductility(found, 0)


@claims.add(
    "The example's ductility demand μ_0 is over 24 at 0.45 g.",
    "Table 5",
    "Ductility demand μ_0",
    above(paper.DUCTILITY_CHART[1][1]),
    ".1f",
)
def over_24(found: Findings) -> Statistic:
    """The paper read it from a chart for one record. With several, we take their mean."""
    return _ductility(found, 1)


@cache
def _hand_over_pushover(force_pattern: str) -> list[float]:
    buildings = examples_with_members(force_pattern)
    flexural = (one for one in buildings if storey_strengths(one).failure_type != "shear")
    return [storey_strengths(one).c_by[0] / push_over(one).strength for one in flexural]


@claims.add(
    "The hand method's base shear strength is close to a nonlinear analysis.",
    "§4",
    "Largest difference between the hand method and a pushover",
    Range(high=paper.HAND_STRENGTH / paper.IDARC_STRENGTH - 1),
    ".0%",
)
def close_to_analysis(found: Findings) -> Statistic:
    """The range is the difference that the paper calls close: 0.29 against 0.25. It gives no bars
    for its example, so we compare the first storey's C_by with the pushover's peak in those of our
    example buildings that yield in flexure."""
    ratios = _hand_over_pushover(found.building.assumptions.force_pattern)
    note = (
        f"The hand method gives {min(ratios):.2f} to {max(ratios):.2f} times the pushover's "
        f"strength, in {len(ratios)} buildings."
    )
    return Statistic.exact(max(abs(ratio - 1) for ratio in ratios), note)
