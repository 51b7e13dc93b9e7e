"""The Results tab: profiles, probabilities, every case, and the two optional analyses."""

from collections.abc import Callable, Hashable
from functools import partial

import numpy as np
from ipywidgets import Widget

from seismolab.core.tables import Table, summary_of, table_of, verbatim
from seismolab.core.units import ACCELERATION, PERCENT
from seismolab.motions import Suite
from seismolab.motions.suites import built_in_suite
from seismolab.studies.tunnel_form import capacities, draws, tables
from seismolab.studies.tunnel_form.analysis import far_field_jobs, incremental_jobs
from seismolab.studies.tunnel_form.capacities import Incremental
from seismolab.studies.tunnel_form.case import BASES
from seismolab.studies.tunnel_form.demand import CHECKS, Demand, Pair, caveats_of
from seismolab.studies.tunnel_form.design import KINDS, LEVELS, capacity
from seismolab.studies.tunnel_form.draws import FarField
from seismolab.studies.tunnel_form.results import Findings
from seismolab.studies.tunnel_form.settings import FAR_FIELD, SEVEN
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis, between
from seismolab.views.kit.runner import Runner, Work, job_work
from seismolab.views.tunnel_form import charts
from seismolab.views.tunnel_form.charts import COLOURS, MEASURED
from seismolab.views.tunnel_form.explorer import Explorer

_STATISTICS = {"median": "Median", "mean": "Mean, as the paper"}
_CAPACITIES = {False: "Certain, as the paper", True: "Uncertain"}


def _table(page: Explorer, name: str, make: Callable[[list[Pair]], Table]) -> Widget:
    """For the case in view, and so without the columns that say which case it is."""
    return page.findings_table(name, lambda found: Table(*make([found.in_view]).columns[2:]))


def _start(demand: Demand, level: str) -> str:
    base = "On soil" if demand.on_soil else "On a rigid base"
    start = demand.first_kind(level)
    if start is None:
        return f"{base}, no member passes {LEVELS[level]}."
    ran = len(demand.runs) - demand.missing
    reached = sum(part is not None for part in demand.first(level))
    return (
        f"{base}, a member passes {LEVELS[level]} in {reached} of {ran} runs, and "
        f"in {start[1]} of those the first is a {KINDS[start[0]]}."
    )


def first_damage(page: Explorer) -> Widget:
    level = page.picker("level", "Level", LEVELS)
    about = page_layout.Html()
    shown = [charts.FirstDamageChart(page.units, kind) for kind in KINDS]

    @page.draws_pair
    def _(pair: Pair) -> None:
        for chart in shown:
            chart.show(pair, level.value)
        about.say(*(_start(demand, level.value) for demand in pair.demands))

    figures = page_layout.row(*(chart.add_class("sl-narrow") for chart in shown))
    # The charts show what the last column lists: the storey in each run.
    table = _table(page, "first-damage", lambda p: Table(*tables.first_damage(p).columns[:-1]))
    whole = page_layout.stack(about, figures, page_layout.note(tables.FIRST_DAMAGE), table)
    return page_layout.stack(page_layout.toolbar(level), page.study.dims(whole))


def profiles(page: Explorer) -> Widget:
    shown = [charts.ProfileChart(page.units, field, 280) for field in charts.PROFILES]
    statistic = page.picker("statistic", "Statistic", _STATISTICS)

    @page.draws_pair
    def _(pair: Pair) -> None:
        for chart in shown:
            chart.show(pair, statistic.value)

    figures = page_layout.row(*(chart.add_class("sl-narrow") for chart in shown))
    rocking = page_layout.note(
        "Rocking tilts every storey equally and causes no damage; the dashed line leaves it out. "
        "Once the walls crack and yield, the base shear grows slowly, on both bases. A "
        "collapse counts as an infinite deformation in a median, which has no line if half the "
        "runs collapse. It enters a mean with its peaks until then."
    )
    runs = _table(page, "runs", tables.by_run)
    storeys = _table(page, "storeys", tables.by_storey)
    folded = page_layout.folded("Every run", runs), page_layout.folded("Storey by storey", storeys)
    whole = figures, rocking, *folded
    return page_layout.stack(
        page_layout.toolbar(statistic), page.study.dims(page_layout.stack(*whole))
    )


def fragility(page: Explorer) -> Widget:
    measures = {
        "wall": "Drift, as the paper",
        "net": "Drift less rocking",
        "strain": "Shear strain",
    }
    wall = page.picker("wall measure", "Walls judged by", measures)
    uncertain = page.picker("capacity", "Capacity", _CAPACITIES)
    spread = page.number("capacity_dispersion", "Dispersion of capacity β", (0, 0.8, 0.05))
    beams, walls = charts.FragilityChart(page.units), charts.FragilityChart(page.units)
    about = page_layout.Html()
    page.draws(lambda: spread.reveal(uncertain.value))

    @page.draws_pair
    def _(pair: Pair) -> None:
        dispersion = page.settings.capacity_dispersion if uncertain.value else 0.0
        beams.show(pair, "beam", dispersion)
        walls.show(pair, wall.value, dispersion)
        own = [len(demand.first_storeys("IO", "wall")) for demand in pair.demands]
        rigid, soil = (d.reaching(wall.value, "IO", dispersion) for d in pair.demands)
        about.say(
            f"The walls exceed Immediate Occupancy with a probability of {rigid} on a rigid "
            f"base, and {soil} on soil. The brackets give the 90% interval. By its own rotation "
            f"or shear, a long wall passes that level in {own[0]} runs on a rigid base, and "
            f"{own[1]} on soil, out of {len(pair.suite) - pair.demands[1].missing}."
        )

    how = page_layout.note(
        f"{tables.FITTED} The curve is read at Immediate Occupancy (IO) and Life Safety (LS). An "
        "uncertain capacity is lognormal about the same median, which flattens the curve. The "
        "paper's limits for a wall are meant for shear damage, but its drift also includes "
        "bending and the rotation of the storeys below. Shear strain leaves those out.",
    )
    table = _table(
        page, "fragility", lambda p: tables.fragility(p, page.settings.capacity_dispersion)
    )
    whole = page_layout.stack(about, page_layout.row(beams, walls), how, table)
    return page_layout.stack(page_layout.toolbar(wall, uncertain, spread), page.study.dims(whole))


def _uplift(demand: Demand) -> str:
    lifted = demand.contact[demand.contact < 1]
    if not lifted.size:
        return ""
    return (
        f"An edge of the raft lifts in {lifted.size} of {len(demand.runs) - demand.missing} runs; "
        f"at worst {lifted.min():.0%} of its width bears on the soil."
    )


def stability(page: Explorer) -> Widget:
    shown = [charts.StabilityChart(page.units, check, 280) for check in CHECKS]
    about = page_layout.Html()
    strength = [
        page.number("soil.friction_angle", "Friction angle φ", tuple(np.radians([0, 45, 1]))),
        page.number("soil.cohesion", "Cohesion c", (0, 100e3, 1e3)),
    ]

    @page.draws_pair
    def _(pair: Pair) -> None:
        for chart in shown:
            chart.show(pair)
        tips, slides = (pair.demands[1].unstable(check, 1.0) for check in CHECKS)
        about.say(
            f"On soil the safety factor is below 1 with a probability of {tips} for "
            f"overturning, and {slides} for sliding.",
            _uplift(pair.demands[1]),
        )

    how = page_layout.note(
        "Equations 11 to 13, with a normal fit. An edge of the raft lifts when the factor against "
        "overturning falls to 3. Walls that yield, or a raft that lifts, limit the moment. The "
        "factors then gather just above a lower bound, and the fitted curve overstates the "
        "probability below it. A factor below 1 against sliding means a "
        "brief slip, which the model does not follow."
    )
    whole = page_layout.stack(
        about, page_layout.row(*shown), how, _table(page, "stability", tables.stability)
    )
    return page_layout.stack(page_layout.toolbar(*strength), page.study.dims(whole))


def incremental(page: Explorer) -> Widget:
    records = page.picker(
        "seven", "Records", {True: "Seven of the 44", False: "All 44, which is slow"}
    )

    def has_all_44() -> bool:
        return page.plan.suite is built_in_suite(FAR_FIELD)

    def suite() -> Suite:
        return built_in_suite(SEVEN) if has_all_44() and records.value else page.plan.suite

    def prepare() -> Work[Incremental]:
        jobs = incremental_jobs(page.case, suite())
        return job_work(page.name, jobs, partial(Incremental, page.case, suite()))

    def inputs() -> Hashable:
        return page.case, suite().records

    member = page.picker("damage measure", "Damage measure", MEASURED, "wall")
    level = page.picker("level", "Level", LEVELS)
    runner = Runner(page, "the incremental analysis", inputs, prepare)
    curves = page.chart(
        "Each record, as its PGA is raised",
        Axis("", PERCENT, low=0),
        Axis("PGA", ACCELERATION, low=0),
        280,
    )
    lines = [curves.lines(b, c, width=1.5) for b, c in zip(BASES, COLOURS, strict=True)]
    limit = curves.rule("x")
    chance = charts.IntensityChart(page.units, 280)
    about = page_layout.Html()

    @page.draws
    def _() -> None:
        records.reveal(has_all_44())
        if (found := runner.result) is None:
            return
        allowed = capacity(found.case.building, member.value, level.value)
        curves.x.label = MEASURED[member.value]
        curves.x.high = 2.5 * allowed
        for on_soil, series in zip((False, True), lines, strict=True):
            event = f"{member.value} {level.value}"
            each = [capacities.curve(search, event) for search in found.searches(on_soil)]
            series.set([allowed * ratios for _, ratios in each], [pgas for pgas, _ in each])
        limit.set([allowed], label=LEVELS[level.value])
        chance.show(found, member.value, level.value)
        pga = found.case.pga
        rigid, soil = (found.reaching(on, member.value, level.value, pga) for on in (False, True))
        about.say(
            f"By {ACCELERATION.show(pga, figures=2)}, {found.case.storeys} storeys reach this "
            f"level with a probability of {rigid} on a rigid base, and {soil} on soil.",
            *found.caveats,
        )

    how = page_layout.note(
        "Equation 9: each record is scaled up until the level is reached, on soil that softens as "
        "the PGA rises, and a lognormal is fitted to those PGAs. The paper defines this "
        "probability, but gives no values."
    )
    table = page.table("incremental", lambda: table_of(runner.result) if runner.result else None)
    whole = page_layout.stack(about, page_layout.row(curves, chance), how, table)
    return page_layout.stack(
        page_layout.toolbar(member, level, records), runner, runner.dims(whole)
    )


def many_records(page: Explorer) -> Widget:
    def prepare() -> Work[FarField]:
        return job_work(page.name, far_field_jobs(page.case), partial(FarField.of, page.case))

    member = page.picker("damage measure", "Damage measure", MEASURED, "wall")
    level = page.picker("level of the 44", "Level", LEVELS, "LS")
    runner = Runner(page, "the 44 records", lambda: page.case, prepare)
    lacks = page_layout.Html()
    fitted = charts.FragilityChart(page.units, 280)
    about = page_layout.Html()
    x = Axis("Probability of reaching the level", PERCENT, -0.02, 1.02)
    y = Axis("Share of the sets", PERCENT, low=0)
    spread = page.chart(f"What {draws.DRAWS} random sets of seven records give, on soil", x, y, 280)
    bars = spread.area(colour=COLOURS[1], alpha=0.4)
    whole = spread.rule("x", "All 44", COLOURS[1], "solid")
    own = spread.rule("x", "The page's records", colours.INK)
    edges = np.linspace(0, 1, 26)

    @page.draws
    def _() -> None:
        if (found := runner.result) is None:
            return
        chosen = member.value, level.value
        fitted.show(found.pair, member.value, 0.0)
        fitted.title = f"{MEASURED[member.value]} under all 44 records"
        drawn = np.nan_to_num(found.drawn(True, *chosen), nan=-1)
        shares = np.histogram(drawn, edges)[0] / draws.DRAWS
        bars.set(
            *between(np.repeat(edges, 2)[1:-1], np.zeros(2 * shares.size), np.repeat(shares, 2))
        )
        whole.set(found.pair.demands[1].reaching(*chosen).value)
        if page.findings and not page.study.stale and page.plan.suite is not found.pair.suite:
            own.set(page.findings.in_view.demands[1].reaching(*chosen).value)
        else:
            own.set()
        about.say(found.sentence(*chosen))
        lacks.say(*caveats_of([found.pair]), tone="note")
        fitted.refresh()

    how = page_layout.note(
        "The FEMA P695 far-field set, at the same PGA. Most of its stations are on softer ground "
        "than the paper's, which had seven records."
    )
    table = page.table("far-field", lambda: table_of(runner.result) if runner.result else None)
    shown = page_layout.stack(about, page_layout.row(fitted, spread), lacks, how, table)
    return page_layout.stack(page_layout.toolbar(member, level), runner, runner.dims(shown))


def every_case(page: Explorer) -> Widget:
    added = [charts.AddedChart(page.units, which) for which in (0, 1)]
    records, about = page_layout.Html(), page_layout.Html()
    statistic = page.picker("statistic", "Statistic", _STATISTICS)

    @page.draws_findings
    def _(found: Findings) -> None:
        records.say(verbatim(summary_of(found.plan.suite)), tone="note")
        about.say(*found.caveats, tone="note")
        for chart in added:
            chart.show(found.pairs, statistic.value)

    def probabilities(found: Findings) -> Table:
        return tables.fragility(found.pairs, found.plan.settings.capacity_dispersion)

    whole = page_layout.stack(
        records,
        page_layout.row(*added),
        about,
        page_layout.heading("Medians of the peaks"),
        page_layout.note(tables.INFINITE),
        page.findings_table("medians", lambda found: tables.medians(found.pairs)),
        page_layout.heading("Means of the peaks, as in the paper"),
        page.findings_table("cases", lambda found: tables.means(found.pairs)),
        page_layout.heading("Reaching each level"),
        page.findings_table("all-fragility", probabilities),
    )
    return page_layout.stack(page_layout.toolbar(statistic), page.study.dims(whole))
