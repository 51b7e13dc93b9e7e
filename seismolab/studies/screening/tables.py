"""A screening in words and tables, for the page, the command line and the report."""

import math
from collections import Counter

from seismolab.codes.standard2800 import unconfirmed
from seismolab.core.tables import Column, Table, summary_of
from seismolab.motions.record import title_of
from seismolab.structures.existing.retrofits import UNCHECKED, material_table
from seismolab.studies.report import Report, Section
from seismolab.studies.screening.members import EQUATION_10_LIMIT
from seismolab.studies.screening.paper import CITATION
from seismolab.studies.screening.results import Findings
from seismolab.studies.screening.settings import Assumptions, site_of
from seismolab.studies.screening.zones import GROUPS


def lift(found: Findings) -> str:
    """How much more strength would bring a safer group."""
    strengths = found.strengths
    safer = found.ray.next_group(strengths.coefficient)
    if safer is None:
        return "It is already in the safest group."
    group, needed = safer
    alone = strengths.failure_type == "flexural" and needed <= strengths.base_c_sc
    what = "flexural strength" if alone else "strength in both flexure and shear"
    factor = math.ceil(100 * needed / strengths.coefficient) / 100
    return f"At the same period, {factor:.2f} times the {what} would put it in group {group}."


def spread(found: Findings) -> str:
    """How the verdict changes from record to record."""
    counts = Counter(one.group for one in found.by_record)
    if len(counts) == 1:
        return f"Each record, used alone, gives group {next(iter(counts))}."
    parts = [f"group {group} under {counts[group]}" for group in GROUPS if group in counts]
    return f"The verdict depends on the record: {', '.join(parts)} of the {counts.total()}."


def assumed_by_the_method(chosen: Assumptions) -> list[str]:
    """What any verdict rests on that no source confirmed."""
    sentences = []
    if chosen.spectrum == "umemura":
        sentences.append(
            "Umemura's spectrum is missing from our copy of the paper: its plateau of 3.5 is "
            "inferred from the example, and its decrease beyond 0.5 s is unconfirmed."
        )
    if chosen.spectrum == "code" and (clauses := unconfirmed(site_of(chosen))):
        sentences.append(f"Unconfirmed in this edition of Standard 2800: {', '.join(clauses)}.")
    sentences.append(
        "The hysteresis parameters and the severe ductility limit of 4 are the usual values of "
        "the original Japanese method, and are unconfirmed."
    )
    return sentences


def _about_members(found: Findings) -> list[str]:
    building = found.building
    sentences = []
    layouts = [one.layout for one in found.strengths.mechanisms]
    if any(layout.plane.infills for layout in layouts):
        sentences.append(
            "The method ignores the strength and stiffness of infill. It counts only the short "
            "columns beside a part-height panel."
        )
    limit = EQUATION_10_LIMIT * building.concrete_strength
    columns = [column for layout in layouts for column in layout.columns.values()]
    if any((column.load > limit * column.area).any() for column in columns):
        sentences.append(
            "Some columns carry over 0.4·b·D·f′c, the limit of equation 10. Their moment is taken "
            "to fall on a line from there to zero at the crushing load (unconfirmed)."
        )
    if any(one.on for one in building.retrofits):
        sentences.append(UNCHECKED)
    return sentences


def assumed(found: Findings) -> list[str]:
    """What this building's verdict rests on that no source confirmed."""
    building = found.building
    sentences = []
    if building.period is None:
        sentences.append(f"No period was given, so {found.demand.period:.2f} s is assumed.")
    sentences += assumed_by_the_method(building.assumptions)
    sentences += _about_members(found)
    if len(building.storeys) > 6:
        sentences.append(
            "The method is for low buildings. At this height, higher modes are important."
        )
    if found.plan.suite.note:
        sentences.append(found.plan.suite.note)
    return sentences


def checks(found: Findings) -> Table:
    coefficient = found.strengths.coefficient
    elastic = found.ray.elastic
    critical = found.ray.critical
    made = [limit is not None for limit in found.limits]

    def where_made(values: tuple[float, float] | list[bool]) -> list[float | bool | None]:
        return [value if done else None for value, done in zip(values, made, strict=True)]

    return Table(
        Column("level", "Level", ["strong", "severe"]),
        Column("pga_g", "PGA (g)", found.demand.levels, figures=2),
        Column("strength", "Strength C", [coefficient] * 2),
        Column("elastic_demand", "C_E", elastic),
        Column("strength_passes", "C ≥ C_E", [coefficient >= c for c in elastic]),
        Column("median_ductility", "Ductility μ, median", where_made(found.median_ductility)),
        Column("ductility", "mean", where_made(found.ductility)),
        Column("ductility_limit", "Limit", found.limits, figures=2),
        Column("critical_strength", "Critical C_cr", where_made(critical)),
        Column("ductility_passes", "C ≥ C_cr", where_made([coefficient >= c for c in critical])),
    )


def by_record(found: Findings) -> Table:
    each = found.by_record
    strong, severe = found.demand.levels
    lifts = [one.strength_to_next_group for one in each]
    return Table(
        Column("record", "Record", [title_of(record) for record in found.plan.suite]),
        Column("ductility_strong", f"μ at {strong:.2f} g", [one.ductility[0] for one in each]),
        Column("ductility_severe", f"μ at {severe:.2f} g", [one.ductility[1] for one in each]),
        Column("critical_severe", f"C_cr at {severe:.2f} g", [one.ray.critical[1] for one in each]),
        Column("zone", "Zone", [one.zone for one in each]),
        Column("group", "Group", [one.group for one in each]),
        Column("lift", "Strength factor to a safer group", lifts),
    )


def facts(found: Findings) -> dict[str, object]:
    strengths = found.strengths
    return {
        "name": found.building.name,
        "critical_strength": [c if math.isfinite(c) else None for c in found.ray.critical],
        "failure_type": strengths.failure_type,
        "c_by": strengths.base_c_by,
        "c_sc": strengths.base_c_sc,
        "weak_storey": strengths.weak_storey,
        "zone": found.zone,
        "group": found.group,
        "elastic_demand": found.ray.elastic,
        "ductility": found.ductility,
        "strength_to_next_group": found.strength_to_next_group,
    }


def report(found: Findings) -> Report:
    weak = f"Storey {found.strengths.weak_storey} governs."
    sections = [
        Section("storeys", "Storey strengths", weak, found.strengths.table()),
        Section("checks", "Strength and ductility checks", lift(found), checks(found)),
        Section("records", "Record by record", spread(found), by_record(found)),
    ]
    if found.building.frames:
        sections.append(Section("members", "Members", "", found.strengths.member_table()))
        if added := material_table(found.building):
            sections.append(Section("retrofits", "Material added", "", added))
    sections.append(Section("assumptions", "Assumptions", " ".join(assumed(found))))
    title = f"Screening of {found.building.name}"
    return Report(title, summary_of(found), CITATION, sections, facts(found))
