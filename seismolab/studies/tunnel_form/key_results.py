"""The study's key results, and the one case that a sweep runs."""

import numpy as np

from seismolab.core.intervals import Estimate, Statistic
from seismolab.core.units import PERCENT, TIME
from seismolab.motions.suites import Records
from seismolab.studies.key_results import UNKNOWN, KeyResult, exact, require_no_frame
from seismolab.studies.tunnel_form.analysis import Plan
from seismolab.studies.tunnel_form.demand import Demand, Pair, finished
from seismolab.studies.tunnel_form.results import Findings
from seismolab.studies.tunnel_form.settings import Settings


def one_frame(
    settings: Settings, records: Records | None, frame: str | int | None
) -> tuple[Plan, str]:
    """The building of `storeys` at `pga`, on both bases."""
    require_no_frame(frame)
    narrowed = settings.changed(heights=(), intensities=(), incremental=False, far_field=False)
    plan = Plan.of(narrowed, records)
    return plan, plan.case.title


def _median_drift(pair: Pair, demand: Demand, member: str) -> Estimate:
    """Over the records that ran on both bases. A collapse counts as an infinite drift."""
    done, stations = finished([pair])
    if not stations:
        return UNKNOWN
    drifts = np.where(demand.collapsed, np.inf, demand.peaks(member))[done]
    return Statistic(lambda places: np.median(drifts[places]), stations).estimate


def _life_safety(demand: Demand) -> Estimate:
    chance = demand.reaching("wall", "LS")
    return Estimate(float(chance.value), float(chance.low), float(chance.high), len(demand.runs))


def key_results(found: Findings) -> list[KeyResult]:
    """Of the case in view, on each base."""
    pair = found.in_view
    results = []
    for base, where, demand in zip(
        ("rigid", "soil"), ("rigid base", "on soil"), pair.demands, strict=True
    ):
        period = exact(pair.case.period(demand.on_soil))
        drift = _median_drift(pair, demand, "wall")
        results += [
            KeyResult(f"{base}_period", f"Period, {where}", period, TIME),
            KeyResult(f"{base}_drift", f"Median peak drift, {where}", drift, PERCENT),
            KeyResult(
                f"{base}_life_safety",
                f"Chance that walls exceed Life Safety, {where}",
                _life_safety(demand),
                PERCENT,
            ),
            KeyResult(f"{base}_collapses", f"Collapses, {where}", exact(demand.stopped)),
        ]
    net = _median_drift(pair, pair.demands[1], "net")
    return [
        *results,
        KeyResult("soil_net_drift", "Median peak drift on soil, less rocking", net, PERCENT),
    ]
