"""The study's key results, and the one frame that a sweep runs."""

import math
import re

from seismolab.core.errors import InputError
from seismolab.core.intervals import Share
from seismolab.core.units import ACCELERATION, NUMBER, PERCENT
from seismolab.motions.suites import Records
from seismolab.studies.bracing.analysis import COLUMN, Plan
from seismolab.studies.bracing.results import Case, Findings
from seismolab.studies.bracing.settings import SYSTEMS, Settings, frame_name
from seismolab.studies.key_results import UNKNOWN, KeyResult

_MEASURES = (
    ("r", "Mean R", Case.behaviour_factor, NUMBER),
    ("pga", "Mean PGA at the limit", Case.pga, ACCELERATION),
    (
        "column_buckles",
        "Cases in which a column buckles",
        lambda case: case.limit == COLUMN,
        PERCENT,
    ),
)


def _parse(frame: str | int) -> tuple[str, int]:
    systems = {system.upper(): system for system in SYSTEMS} | {"Λ": "inverted-V"}
    match = re.fullmatch(r"(\D+?) ?([0-9]{1,2})", str(frame).strip().upper())
    if not match or match[1] not in systems:
        raise InputError(
            f"frame: {frame!r} is not a frame's name. Write X, Z, V or inverted-V, and the "
            "storeys, as in X6."
        )
    return systems[match[1]], int(match[2])


def one_frame(
    settings: Settings, records: Records | None, frame: str | int | None
) -> tuple[Plan, str]:
    """`frame` is its name, such as "X6". It is designed both ways."""
    system: str
    if frame is None:
        shown = settings.shown
        system = shown.system if shown.system in settings.systems else settings.systems[0]
        storeys = shown.storeys if shown.storeys in settings.storeys else settings.storeys[0]
    else:
        system, storeys = _parse(frame)
    narrowed = settings.changed(systems=[system], storeys=[storeys])
    return Plan.of(narrowed, records), frame_name(system, storeys)


def key_results(found: Findings) -> list[KeyResult]:
    """Each statistic is over the frames and records that reached a limit."""
    results = []
    for method in ("code", "capacity"):
        for key, label, measure, quantity in _MEASURES:
            values = found.by_frame_and_record(method, measure)
            statistic = Share(values, found.stations) if quantity is PERCENT else found.mean(values)
            estimate = UNKNOWN if math.isnan(statistic.value) else statistic.estimate
            results.append(
                KeyResult(f"{method}_{key}", f"{label}, {method} design", estimate, quantity)
            )
    return results
