"""The study's key results, and the part of it that a sweep runs."""

from itertools import compress

import numpy as np

from seismolab.core.intervals import Estimate, Statistic
from seismolab.core.units import ACCELERATION, FORCE, PERCENT, TIME
from seismolab.motions.stations import stations_of
from seismolab.motions.suites import Records
from seismolab.structures.existing.description import ExistingBuilding
from seismolab.studies.frame.analysis import Plan
from seismolab.studies.frame.results import Findings
from seismolab.studies.frame.settings import Settings
from seismolab.studies.key_results import (
    UNKNOWN,
    KeyResult,
    exact,
    material_results,
    require_no_frame,
)


def one_frame(
    settings: Settings, records: Records | None, frame: str | int | None
) -> tuple[Plan, str]:
    """Without the incremental analysis, which takes nearly all of the study's time."""
    require_no_frame(frame)
    return Plan.of(settings.changed(incremental=False), records), ""


def _median_drift(found: Findings) -> Estimate:
    """Of each nonlinear history's largest storey drift. A collapse counts as infinite."""
    if not found.histories:
        return UNKNOWN
    nonlinear = [pair[1] for pair in found.histories]
    drifts = np.array([np.inf if run.collapse else run.drift.max() for run in nonlinear])
    stations = list(compress(stations_of(found.plan.suite), found.each_history))
    return Statistic(lambda places: np.median(drifts[places]), stations).estimate


def _of_design(found: Findings) -> list[KeyResult]:
    model = found.plan.model
    results = [
        KeyResult("base_shear", "Design base shear", exact(model.check.forces.base_shear), FORCE),
        KeyResult("design_drift", "Design drift", exact(model.check.drift.max()), PERCENT),
        KeyResult("failed_checks", "Failed checks", exact(len(model.failures))),
    ]
    if capacity := found.capacity:
        results.append(KeyResult("overstrength", "Overstrength", exact(capacity.overstrength)))
    return results


def _of_existing(found: Findings, building: ExistingBuilding) -> list[KeyResult]:
    results = material_results(building)
    if capacity := found.capacity:
        results.append(KeyResult("strength", "Strength", exact(capacity.strength), FORCE))
    if fit := found.pga_fragility:
        median = Estimate(fit.median, *fit.median_interval, len(found.curves))
        results.append(KeyResult("collapse_pga", "Median PGA at collapse", median, ACCELERATION))
    return results


def key_results(found: Findings) -> list[KeyResult]:
    model = found.plan.model
    building = found.plan.settings.existing
    results = [KeyResult("period", "Period T₁", exact(model.exact_period), TIME)]
    results += _of_existing(found, building) if building else _of_design(found)
    if capacity := found.capacity:
        results.append(KeyResult("ductility", "Ductility", exact(capacity.ductility)))
    collapses = sum(bool(pair[1].collapse) for pair in found.histories)
    results.append(KeyResult("drift", "Median peak drift", _median_drift(found), PERCENT))
    results.append(KeyResult("collapses", "Collapses", exact(collapses)))
    if fit := found.fragility:
        median = Estimate(fit.median, *fit.median_interval, len(found.curves))
        results.append(KeyResult("collapse_sa", "Median Sa(T₁) at collapse", median, ACCELERATION))
    return results


def verdicts(found: Findings) -> dict[str, str]:
    if found.plan.settings.existing and found.capacity:
        return {"pushover_fails_in": f"storey {found.capacity.weakest_storey}"}
    return {}
