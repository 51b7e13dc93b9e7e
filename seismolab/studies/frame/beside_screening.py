"""The screening verdict on an existing building, beside what its nonlinear model does."""

from collections import Counter
from dataclasses import replace

import numpy as np

from seismolab.core.tables import Column, Table
from seismolab.core.units import ACCELERATION
from seismolab.structures.existing.retrofits import planes_of
from seismolab.structures.existing.verdict import ScreeningVerdict
from seismolab.structures.failure_modes import JOINT_FAILURE, SHEAR_FAILURE
from seismolab.studies.frame.results import Findings
from seismolab.studies.report import Report, Section


def table(found: Findings, verdict: ScreeningVerdict) -> Table:
    """Cells that need an analysis are empty until it has finished."""
    model = found.plan.model
    capacity = found.capacity
    strength = storey = outcome = ""
    if capacity:
        strength = f"{capacity.strength / model.building.weights.sum():.2f}"
        storey = f"{capacity.weakest_storey} in the pushover"
    if found.curves and found.has_finished(found.plan.curve_places):
        pgas = found.collapse_pgas[~np.isnan(found.collapse_pgas)]
        outcome = f"collapses under {(pgas <= verdict.severe_pga).sum()} of {pgas.size} records"
        storeys = Counter(curve.storey for curve in found.curves if curve.storey)
        for usual, count in storeys.most_common(1):
            storey += f"; {usual} in {count} of {storeys.total()} collapses"
    passes = verdict.group in ("I", "II") or verdict.zone == "F"
    rows = [
        ("Period", f"{verdict.period:.2f} s", f"{model.period:.2f} s"),
        ("Strength over weight", f"{verdict.coefficient:.2f}", strength),
        ("Weakest storey", str(verdict.weak_storey), storey),
        (
            f"At a PGA of {ACCELERATION.show(verdict.severe_pga, figures=2)}",
            "passes" if passes else "fails",
            outcome,
        ),
    ]
    results, screened, modelled = zip(*rows, strict=True)
    return Table(
        Column("result", "Result", results),
        Column("screening", "Screening", screened),
        Column("model", "Nonlinear model", modelled),
    )


def headline(verdict: ScreeningVerdict) -> str:
    return (
        f"Screening gives zone {verdict.zone}, group {verdict.group} ({verdict.meaning}), and a "
        f"{verdict.failure_type} type."
    )


def differences(found: Findings, verdict: ScreeningVerdict) -> list[str]:
    """What the two methods treat differently, of what this building has."""
    building = found.plan.model.settings.existing
    assert building is not None
    planes = planes_of(building)
    happened = {name for name, _ in found.capacity.failures} if found.capacity else set()
    reasons = []
    filled = {storey for plane in planes for storey, _ in plane.infills}
    if filled:
        reasons.append(
            "Screening ignores the strength and stiffness of infill. The model has both, until the "
            "panels fail."
        )
    bare = [str(storey + 1) for storey in range(max(filled, default=0)) if storey not in filled]
    if bare:
        where = " or ".join(bare)
        reasons[-1] += f" It sees, unlike screening, that there is no infill in storey {where}."
    if SHEAR_FAILURE in happened:
        reasons.append(
            "Screening takes shear strength from the area of concrete, whatever the hoops. In the "
            "model it depends on the hoops, and the pushover fails in shear."
        )
    if JOINT_FAILURE in happened:
        reasons.append("Screening assumes that joints hold. In the pushover, joints fail.")
    if any(frame.footing or frame.wall_footing for frame in building.frames):
        reasons.append("Screening lets footings rock. The model's bases are fixed.")
    if any(abs(sum(frame.positions)) > 1e-6 for frame in building.frames):
        reasons.append("Screening includes any torsion of the plan. The model has none.")
    return [
        *reasons,
        "Screening takes an ordinary column from floor to floor. The model takes its clear height, "
        "which gives more shear for the same moments.",
        "Screening checks each storey alone, and does not compute the period. The model "
        "redistributes moments between storeys, and takes its period from the cracked members.",
        "Screening limits the ductility of one oscillator that never loses strength, under its own "
        "records. The model is shaken until it collapses. A building can exceed that limit "
        "and still stand.",
    ]


def added_to(report: Report, found: Findings, verdict: ScreeningVerdict) -> Report:
    text = " ".join([headline(verdict), *differences(found, verdict)])
    section = Section("screening", "Beside screening", text, table(found, verdict))
    facts = {**report.facts, "screening_zone": verdict.zone, "screening_group": verdict.group}
    return replace(report, sections=[section, *report.sections], facts=facts)
