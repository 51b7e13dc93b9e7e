"""The study's key results."""

from seismolab.core.intervals import Estimate, Statistic
from seismolab.motions.stations import stations_of
from seismolab.studies.key_results import KeyResult, exact, material_results
from seismolab.studies.screening.results import Findings


def _ductility(found: Findings, level: int) -> Estimate:
    by_record = found.demand.mode_factor * found.oscillator_ductilities[:, level]
    return Statistic(
        lambda places: by_record[places].mean(), stations_of(found.plan.suite)
    ).estimate


def key_results(found: Findings) -> list[KeyResult]:
    return [
        KeyResult("c_by", "C_by", exact(found.strengths.base_c_by)),
        KeyResult("c_sc", "C_sc", exact(found.strengths.base_c_sc)),
        KeyResult("strong_ductility", "Mean ductility, strong shaking", _ductility(found, 0)),
        KeyResult("severe_ductility", "Mean ductility, severe shaking", _ductility(found, 1)),
        *material_results(found.building),
    ]


def verdicts(found: Findings) -> dict[str, str]:
    return {"failure_type": found.strengths.failure_type, "zone": found.zone, "group": found.group}
