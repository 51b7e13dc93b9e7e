"""The study's key results, and the one frame that a sweep runs."""

from dataclasses import replace

from seismolab.core.units import SMALL_LENGTH, TIME
from seismolab.motions.suites import Records
from seismolab.studies.cd.analysis import Plan
from seismolab.studies.cd.results import Findings
from seismolab.studies.cd.settings import Name, Settings
from seismolab.studies.key_results import KeyResult, exact

_USUAL_STOREYS = 10


def one_frame(
    settings: Settings, records: Records | None, frame: str | int | None
) -> tuple[Plan, str]:
    """`frame` is its name, such as "H10X"; or "HX", which takes its height from the settings."""
    if frame is None:
        frame = "HY" if settings.fitting.direction == "Y" else "HX"
    text = str(frame).strip().upper()
    if text in ("HX", "HY", "MX", "MY"):
        storeys = _USUAL_STOREYS if _USUAL_STOREYS in settings.storeys else settings.storeys[0]
        text = f"{text[0]}{storeys}{text[1]}"
    name = Name.parse(text)
    plan = Plan.of(settings.changed(storeys=[name.storeys]), records)
    return replace(plan, only=name), str(name)


def key_results(found: Findings) -> list[KeyResult]:
    """Each statistic is over the runs of all the frames."""
    statistic = found.statistic.capitalize()
    first = found.estimate(found.by_record[..., 0])
    roof = found.estimate(found.roofs(found.by_record))
    displacement = found.estimate(found.roofs(found.peaks))
    results = []
    if len(found.names) == 1:
        results.append(KeyResult("period", "Period T₁", exact(found.periods[0]), TIME))
    return [
        *results,
        KeyResult("first_floor_df", f"{statistic} C_d/R, first floor", first),
        KeyResult("roof_df", f"{statistic} C_d/R, roof", roof),
        KeyResult("roof", f"{statistic} roof displacement", displacement, SMALL_LENGTH),
        KeyResult("collapses", "Collapses", exact(int(found.collapsed.sum()))),
    ]
