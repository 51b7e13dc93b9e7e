"""The study's key results, and the one frame that a sweep runs."""

from seismolab.core.intervals import Estimate, Statistic
from seismolab.core.units import PERCENT, TIME
from seismolab.motions.suites import Records
from seismolab.studies.key_results import UNKNOWN, KeyResult, exact
from seismolab.studies.near_fault.analysis import KINDS, Plan
from seismolab.studies.near_fault.results import Findings
from seismolab.studies.near_fault.sample import Side
from seismolab.studies.near_fault.settings import Settings

_USUAL_STOREYS = 7


def one_frame(
    settings: Settings, records: Records | None, frame: str | int | None
) -> tuple[Plan, str]:
    """`frame` is its number of storeys."""
    if frame is None:
        frame = _USUAL_STOREYS if _USUAL_STOREYS in settings.storeys else settings.storeys[0]
    return Plan.of(settings.changed(storeys=[frame]), records), f"{frame}-storey"


def _median_drift(side: Side) -> Estimate:
    return Statistic(lambda places: side.median_peak_drifts(places).mean(), side.stations).estimate


def key_results(found: Findings) -> list[KeyResult]:
    """With several frames, each statistic is the average over them."""
    sample = found.sample
    known = sample.fewest_stations > 0
    results = []
    if len(sample.models) == 1:
        results.append(KeyResult("period", "Period T₁", exact(sample.models[0].period), TIME))
    for kind in KINDS:
        drift = _median_drift(sample[kind]) if known else UNKNOWN
        label = f"Median peak drift, {KINDS[kind].lower()}"
        results.append(KeyResult(f"{kind}_drift", label, drift, PERCENT))
    drift_ratio = sample.drift.estimate if known else UNKNOWN
    shear_ratio = sample.shear.estimate if known else UNKNOWN
    return [
        *results,
        KeyResult("drift_ratio", "Mean drift, near over far", drift_ratio),
        KeyResult("shear_ratio", "Mean base shear, near over far", shear_ratio),
        KeyResult("collapses", "Collapses", exact(found.collapses)),
    ]
