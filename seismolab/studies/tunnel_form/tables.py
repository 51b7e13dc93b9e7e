"""The study's tables, its assumptions in words, and its report."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np

from seismolab.codes import soil as soil_code
from seismolab.codes import walls
from seismolab.core.probability import INTERVAL
from seismolab.core.statistics import median, spread
from seismolab.core.tables import Column, Heading, Table, from_rows, summary_of, table_of
from seismolab.core.units import ACCELERATION, FORCE, PERCENT, SMALL_LENGTH, TIME, TONF, Quantity
from seismolab.motions.record import title_of
from seismolab.studies.report import Report, Section
from seismolab.studies.tunnel_form import modes, paper
from seismolab.studies.tunnel_form.analysis import collapse_of
from seismolab.studies.tunnel_form.case import BASES, SHORT_BASES, Case
from seismolab.studies.tunnel_form.demand import CHECKS, MEMBERS, Demand, Pair
from seismolab.studies.tunnel_form.design import KINDS, LEVELS
from seismolab.studies.tunnel_form.results import Findings
from seismolab.studies.tunnel_form.settings import MOST_STOREYS, WAVE_SPEED

MAP_HEIGHTS = range(2, MOST_STOREYS + 1)
_SWAY = Quantity({"N/m": 1.0, "GN/m": 1e9, "tonf/cm": 100 * TONF}, "GN/m", "tonf/cm")
_TURN = Quantity(
    {"N·m/rad": 1.0, "GN·m/rad": 1e9, "tonf·m/mrad": 1e3 * TONF}, "GN·m/rad", "tonf·m/mrad"
)
_CASE: list[Heading] = [("storeys", "Storeys"), ("pga", "PGA", ACCELERATION), ("base", "Base")]
_PEAKS: list[Heading] = [
    ("drift", "Drift", PERCENT),
    ("net_drift", "Less rocking", PERCENT),
    ("beam_rotation", "Beam rotation", PERCENT),
    ("shear_strain", "Wall shear strain", PERCENT),
]
_WHOLE: list[Heading] = [
    ("roof", "Roof", SMALL_LENGTH),
    ("base_shear", "Base shear", FORCE),
    *_PEAKS,
]
_WHOLE += [(f"{check}_safety", f"SF, {check}") for check in CHECKS]
_COLLAPSES: Heading = ("stopped_runs", "Collapses")
_LACKING: Heading = ("missing_runs", "Runs lacking")


def _each(pairs: Sequence[Pair]) -> Iterator[tuple[Pair, Demand, tuple[Any, ...]]]:
    for pair in pairs:
        for demand in pair.demands:
            yield pair, demand, (pair.case.storeys, pair.case.pga, SHORT_BASES[demand.on_soil])


def _whole(demand: Demand) -> np.ndarray:
    """(records, the columns of `_WHOLE`)"""
    ends = demand.profiles("displacement")[:, -1], demand.profiles("shear")[:, 0]
    peaks = map(demand.peaks, ("wall", "net", "beam", "strain"))
    return np.column_stack([*ends, *peaks, *map(demand.safety_factors, CHECKS)])


def _of(statistic: str, headings: Sequence[Heading]) -> list[Heading]:
    """Headings for the "median" or the "mean" of these columns. A mean keeps the plain key."""
    named: list[Any] = []
    for key, label, *quantity in headings:
        key = key if statistic == "mean" else f"median_{key}"
        named.append((key, f"{label}, {statistic}", *quantity))
    return named


def _medians(demand: Demand) -> list[float]:
    """Of the columns of `_WHOLE`. A collapse is an infinite deformation, but its forces stand."""
    forces = "base_shear", *(f"{check}_safety" for check in CHECKS)
    return [
        float(median(values, False if key in forces else demand.collapsed))
        for (key, *_), values in zip(_WHOLE, _whole(demand).T, strict=True)
    ]


def medians(pairs: Sequence[Pair]) -> Table:
    rows = [(*names, d.stopped, *_medians(d), d.missing) for _, d, names in _each(pairs)]
    return from_rows([*_CASE, _COLLAPSES, *_of("median", _WHOLE), _LACKING], rows)


def means(pairs: Sequence[Pair]) -> Table:
    rows = [(*names, d.stopped, *spread(_whole(d)).mean, d.missing) for _, d, names in _each(pairs)]
    return from_rows([*_CASE, _COLLAPSES, *_of("mean", _WHOLE), _LACKING], rows)


def by_case(pairs: Sequence[Pair]) -> Table:
    """The period, the `medians` and then the `means`."""
    first = medians(pairs).columns
    second = means(pairs).columns
    period = [pair.case.period(demand.on_soil) for pair, demand, _ in _each(pairs)]
    return Table(*first[:3], Column("period", "Period", period, TIME), *first[3:-1], *second[4:])


def first_damage(pairs: Sequence[Pair]) -> Table:
    """Where each kind of member first passes each level: the paper's Figures 11 and 12."""
    headings = [*_CASE, ("member", "Member"), ("level", "Level"), ("runs", "Runs that reach it")]
    headings += [("median_storey", "Median storey"), ("first_storeys", "Storey in each run")]
    rows = []
    for pair, kind, level in product(pairs, KINDS, LEVELS):
        for _, demand, names in _each([pair]):
            if storeys := sorted(demand.first_storeys(level, kind)):
                where = float(median(storeys)), ", ".join(map(str, storeys))
                rows.append((*names, KINDS[kind].capitalize(), level, len(storeys), *where))
    return from_rows(headings, rows)


def by_run(pairs: Sequence[Pair]) -> Table:
    rows = []
    for pair, demand, names in _each(pairs):
        hinges = demand.profiles("hinge_rotation").max(axis=1)
        numbers = np.column_stack([_whole(demand), hinges, demand.bending, demand.contact])
        found = zip(pair.suite, demand.runs, numbers, demand.first("yield"), strict=True)
        for n, (record, run, peaks, first) in enumerate(found):
            if run is None:
                outcome = pair.failures[demand.on_soil, n].message
            else:
                outcome = collapse_of(run) or "stood"
            start = first and f"{first.kind}, storey {first.storey + 1}"
            rows.append((*names, title_of(record), *peaks, start, outcome))
    last: list[Heading] = [
        ("hinge_rotation", "Wall plastic rotation", PERCENT),
        ("bending", "Flexure: demand / capacity"),
        ("contact", "Raft in contact", PERCENT),
        ("first_yield", "First to yield"),
        ("outcome", "Outcome"),
    ]
    return from_rows([*_CASE, ("record", "Record"), *_WHOLE, *last], rows)


def by_storey(pairs: Sequence[Pair]) -> Table:
    fields: list[Heading] = [
        ("displacement", "Displacement", SMALL_LENGTH),
        ("shear", "Shear", FORCE),
    ]
    fields += _PEAKS
    rows = []
    for _, demand, names in _each(pairs):
        columns = [of(key) for of in (demand.median, demand.mean) for key, *_ in fields]
        for storey, values in enumerate(np.transpose(columns), 1):
            rows.append((*names, storey, *values, demand.missing))
    both = *_of("median", fields), *_of("mean", fields)
    return from_rows([*_CASE, ("storey", "Storey"), *both, _LACKING], rows)


def fragility(pairs: Sequence[Pair], dispersion: float) -> Table:
    headings = [*_CASE, ("member", "Member"), ("level", "Level"), ("paper", "Paper", PERCENT)]
    headings += [("probability", "Ours", PERCENT), *INTERVAL]
    headings += [("uncertain", "With uncertain capacity", PERCENT)]
    headings += [("uncertain_low", "from", PERCENT), ("uncertain_high", "to", PERCENT), _LACKING]
    rows = []
    for pair, demand, names in _each(pairs):
        for member in MEMBERS:
            if member == "net" and not demand.on_soil:
                continue
            for level in LEVELS:
                where = pair.case.storeys, pair.case.pga, member, level, demand.on_soil
                printed = None
                if paper.describes(pair.case, demand.on_soil):
                    printed = paper.reaching(*where)
                ours = (v for b in (0, dispersion) for v in demand.reaching(member, level, b).cells)
                rows.append((*names, MEMBERS[member], level, printed, *ours, demand.missing))
    return from_rows(headings, rows)


def stability(pairs: Sequence[Pair]) -> Table:
    headings = [*_CASE, ("check", "Check"), ("below", "SF below"), ("paper", "Paper", PERCENT)]
    headings += [("probability", "Ours", PERCENT), *INTERVAL, _LACKING]
    rows = []
    for pair, demand, names in _each(pairs):
        for check in CHECKS:
            printed = []
            if paper.describes(pair.case, demand.on_soil):
                printed = paper.unstable(pair.case.storeys, pair.case.pga, check, demand.on_soil)
            for factor, theirs in zip(paper.SAFETY_FACTORS, printed or [np.nan] * 2, strict=True):
                ours = demand.unstable(check, factor).cells
                rows.append((*names, check.capitalize(), factor, theirs, *ours, demand.missing))
    return from_rows(headings, rows)


def periods(cases: Sequence[Case]) -> Table:
    """The six modes of the paper's Table 4."""
    headings = [*_CASE[:2], ("mode", "Mode")]
    for key, base in zip(("rigid", "soil"), BASES, strict=True):
        headings += [(f"{key}_period", base, TIME), (f"{key}_paper", "Paper", TIME)]
        headings += [(f"{key}_mass", "Mass", PERCENT)]
    rows = []
    for case in cases:
        for order in (0, 1):
            for way in modes.DIRECTIONS:
                row: list[Any] = [case.storeys, case.pga, f"{way.capitalize()} {order + 1}"]
                for found, pga in zip(case.modes, (None, case.pga), strict=True):
                    mode = found.mode(way, order)
                    printed = None
                    if paper.has_building(case, on_soil=pga is not None):
                        printed = paper.period(case.storeys, way, order, pga)
                    row += mode.period, printed, mode.mass_ratio
                rows.append(row)
    return from_rows(headings, rows)


def springs(case: Case) -> Table:
    k = case.springs
    rows = [("x, along", k.x, k.xx), ("y, across", k.y, k.yy), ("z, up", k.z, k.zz)]
    return from_rows(
        [("axis", "Axis"), ("along", "Spring along", _SWAY), ("about", "Spring about", _TURN)], rows
    )


def interaction(case: Case) -> Table:
    velocities = np.array([100.0, 150, 200, 300, 400, 600, 800, 1500])
    ratios = modes.lengthening(
        case.building, case.soil, case.pga, case.direction, MAP_HEIGHTS, velocities
    )
    headings: list[Heading] = [(f"vs_{v:.0f}", WAVE_SPEED.show(v)) for v in velocities]
    every = zip(MAP_HEIGHTS, ratios, strict=True)
    rows = [(storeys, *row) for storeys, row in every if not np.isnan(row).any()]
    return from_rows([("storeys", "Storeys"), *headings], rows)


ASSUMPTIONS = (
    "We do not have the paper's plan. The default one is ours, chosen to match its rigid-base "
    "periods. Periods do not determine where the doors are, so the beams' results are uncertain.",
    "Each wall line works in its own plane, with no flanges and no help from the slabs.",
    "A long wall bends about its centre line, at a hinge in each storey. No test checks that hinge "
    "itself; it has the backbone and the cracked stiffness of the piers, which tests do check.",
    "The axial force of a coupled wall or a short pier is limited by its strength, but does not "
    "change its M_n.",
    "The shear law and its loops are based on one tested squat wall. No test checks the beams' "
    "law.",
    "The raft's size and thickness, the beams' strength, the loops and the damping are assumed.",
    "The raft is rigid and cannot slide, and the soil under it does not yield. It can lift, unless "
    "its springs are kept elastic as in the paper. Lifting does not reduce the radiation damping.",
    "A run covers the strong part of its record, unless it is refined.",
    "The study keeps the codes that the paper used, so that the two can be compared: Standard 2800 "
    "(edition 4 here) and the limits of FEMA 356, which Iran's Publication 360 (2007) follows. "
    "ASCE 41 has replaced FEMA 356, and its later editions have other limits.",
    f"Unconfirmed code clauses: {'; '.join((*soil_code.UNCONFIRMED, *walls.UNCONFIRMED))}.",
)


INFINITE = "A collapse counts as an infinite deformation."
FITTED = (
    "A run that collapses is past every level, and a lognormal is fitted to the peaks of the "
    "others (equation 10). The interval counts each station once."
)
FIRST_DAMAGE = (
    "The storey in which each kind of member first passes each level, as in the paper's Figures 11 "
    "and 12. A member is judged by its own rotation, which rocking does not change; a long "
    "wall by its hinge rotation or its shear, whichever passes the level sooner."
)


def report(found: Findings) -> Report:
    pairs = found.pairs
    case = found.plan.case
    suite = found.plan.suite
    dispersion = found.plan.settings.capacity_dispersion
    reaching = f"{FITTED} Uncertain capacity is lognormal, with a dispersion of {dispersion:g}."
    mapped = (
        f"The {case.direction} period on soil over that on a rigid base, for each shear-wave "
        f"velocity, at {ACCELERATION.show(case.pga, figures=2)}. A height that would crush the "
        "walls is left out."
    )
    sections = [
        Section("medians", "Median peaks", f"{summary_of(suite)} {INFINITE}", medians(pairs)),
        Section("cases", "Mean peaks, as in the paper", "", means(pairs)),
        Section("periods", "Periods", "", periods([pair.case for pair in pairs])),
        Section("springs", f"Springs, {case.title}", " ".join(case.warnings), springs(case)),
        Section("fragility", "Reaching each level", reaching, fragility(pairs, dispersion)),
        Section("first-damage", "Where damage starts", FIRST_DAMAGE, first_damage(pairs)),
        Section("stability", "Sliding and overturning", "Equations 11 to 13.", stability(pairs)),
    ]
    for name, title, part in (
        ("incremental", "Incremental analysis", found.incremental),
        ("far-field", "Seven records or 44", found.far_field),
    ):
        if part is not None:
            sections.append(Section(name, title, summary_of(part), table_of(part)))
    sections += [
        Section("interaction", "When soil matters", mapped, interaction(case)),
        Section("storeys", "Storey by storey", "Medians and means of the peaks.", by_storey(pairs)),
        Section("runs", "Every run", " ".join(found.caveats), by_run(pairs)),
        Section("assumptions", "Assumptions", " ".join(ASSUMPTIONS)),
    ]
    facts = {
        "storeys": [pair.case.storeys for pair in pairs],
        "pga_g": [round(pair.case.pga / ACCELERATION.size(), 6) for pair in pairs],
        "median_roof_displacement_added": [pair.added("displacement", -1) for pair in pairs],
        "median_base_shear_added": [pair.added("shear", 0) for pair in pairs],
        "roof_displacement_added": [p.added("displacement", -1, to_mean=True) for p in pairs],
        "base_shear_added": [pair.added("shear", 0, to_mean=True) for pair in pairs],
        "direction": case.direction,
        "stopped_runs": sum(demand.stopped for pair in pairs for demand in pair.demands),
    }
    title = "Tunnel-form buildings on soil"
    return Report(title, summary_of(found), paper.CITATION, sections, facts)
