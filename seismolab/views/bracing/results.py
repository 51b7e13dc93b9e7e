"""The Results tab: the incremental curves, Freeman's R, and the whole study."""

from typing import Any

import numpy as np
from ipywidgets import Widget

from seismolab.core.tables import summary_of, symbols, verbatim
from seismolab.core.units import ACCELERATION, FORCE, SMALL_LENGTH, G
from seismolab.studies.bracing import analysis, tables
from seismolab.studies.bracing.design import METHODS
from seismolab.studies.bracing.freeman import (
    ELASTIC_DAMPING,
    MASS_SHARE,
    ROOF_SHARE,
    damped_spectrum,
)
from seismolab.studies.bracing.results import LIMIT, Case, Findings, in_g, span
from seismolab.views.bracing.charts import CurveChart, LimitChart
from seismolab.views.bracing.explorer import COLOURS, Explorer
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis
from seismolab.views.kit.profiles import Profile, stepped
from seismolab.views.kit.study_controls import storey_list

_PERIODS = np.geomspace(0.02, 8, 200)


def _published_points(page: Explorer, one: Case) -> list[tuple[float, float, str]]:
    if not (paper := page.printed(one)):
        return []
    values, n, _ = paper
    if one.model.method == "code":
        listed = [(values["drift"][n] / 100, values["limit"][n])]
    else:
        listed = [
            (d, pga[n]) for d, pga in zip(analysis.DRIFTS.values(), values["pga"], strict=True)
        ]
    return [(d, pga * G, f"Paper, {one.model.method} design: {pga} g") for d, pga in listed]


def curves(page: Explorer) -> Widget:
    chart = CurveChart(page.units, 340)
    about = page_layout.Html()

    @page.draws
    def _() -> None:
        if not (cases := page.cases):
            return
        chart.show(cases)
        for one in cases:
            paper = page.printed(one)
            method = one.model.method
            points = zip(*_published_points(page, one), strict=True)
            chart.paper[method].set(*points, label=f"{paper[2]}: {method}" if paper else "")
        failed = [in_g(pga) for one in cases if one.climb for pga in one.climb.failed]
        about.say(
            "Incremental dynamic analysis (IDA) scales one record up until the frame fails. "
            f"These curves took {sum(one.runs for one in cases)} runs, "
            f"{page.settings.pga_step / G:g} g apart beyond the elastic range. A curve whose "
            "drift decreases is not an error: stronger shaking can give less drift, and the last "
            f"run stops at the limit. {tables.NOT_REACHED}",
            f"No convergence, and so no result, at {', '.join(failed)}." if failed else "",
            tone="note",
        )

    table = page.table("events", lambda: tables.events(page.cases, named=False))
    return page.ladders.dims(page_layout.stack(chart, about, table))


def storeys(page: Explorer) -> Widget:
    events = {event: event.capitalize() for event in (LIMIT, *analysis.EVENTS)}
    picker = page.picker("event", "At the first PGA of", events)
    ductility = Profile(page.units, "Storey ductility", Axis("Ductility", low=0), 300)
    shear = Profile(page.units, "Peak storey shear", Axis("Shear", FORCE, low=0), 300)
    ductility.rule("x", "Braces buckle").set([1])
    designed = shear.line("Design shear", colours.GREY, "dashed", 1.5)
    about = page_layout.Html()
    lines = {
        method: [chart.line(label, COLOURS[method], width=3) for chart in (ductility, shear)]
        for method, label in METHODS.items()
    }

    @page.draws
    def _() -> None:
        event = picker.value
        said = []
        for one in page.cases:
            profiles = one.storey_ductility(event), one.storey_shear(event)
            for line, values in zip(lines[one.model.method], profiles, strict=True):
                line.set(*(() if values is None else stepped(values)))
            designed.set(*stepped(one.model.checks.quake.storey_shear))
            when = f"at {in_g(pga)}" if (pga := one.pga(event)) else "not up to its limit"
            said.append(f"{METHODS[one.model.method]}: {when}.")
        about.say(" ".join(said))

    table = page.table("storeys", lambda: tables.storeys(page.cases, picker.value))
    charts = page_layout.row(ductility, shear)
    body = page_layout.stack(
        page_layout.toolbar(picker, about), charts, page_layout.note(tables.DUCTILITY), table
    )
    return page.ladders.dims(body)


def freeman(page: Explorer) -> Widget:
    def events() -> dict[Any, str]:
        options = {
            (one.model.method, event): f"{METHODS[one.model.method]}, {event}"
            for one in reversed(page.cases)
            for event in (LIMIT, *analysis.DRIFTS)
            if one.freeman(event) and event != one.limit
        }
        return options or {None: "No result"}

    picker = page.picker("design and event", "Design and event", events)
    hint = (
        "Damping rises from 5% to the effective damping as the period lengthens by half. The paper "
        "gives no value."
    )
    damping = page.number(
        "effective_damping", "Effective damping (assumed)", (0.05, 0.3, 0.01), hint=hint
    )
    instant = page.toggle("ultimate_instant", "At the instant of the event, not the peaks")
    x = Axis("S_D = roof / 1.3", SMALL_LENGTH, 0)
    y = Axis("S_A = C_B / 0.8", ACCELERATION, 0)
    chart = page.chart("The capacity spectrum", x, y, 340)
    working = page_layout.Html()
    elastic = chart.line("Code's spectrum, 5%", colours.INK, width=1.5)
    damped = chart.line("", colours.INK, "dashed", 1.5)
    rays = chart.lines("First and secant periods", colours.GREY, "dotted", 1.5)
    capacity = {m: chart.line("The frame's peaks", COLOURS[m], width=3) for m in METHODS}
    dots = chart.points(colour=colours.INK)
    letters = chart.text(size=15, x_offset=11, y_offset=-10)

    @page.draws
    def _() -> None:
        cases = {one.model.method: one for one in page.cases}
        chart.layout.display = "none" if picker.value is None else None
        if picker.value is None:
            return working.say("No analysis reached a limit, so there is no R.")
        one = cases[picker.value[0]]
        event = picker.value[1]
        at = one.freeman(event)
        model = one.model
        assert at is not None and one.climb is not None

        def spectrum(periods: Any, ratio: float) -> tuple[Any, Any]:
            values = damped_spectrum(at.site, periods, ratio)
            return values * (np.asarray(periods) / 2 / np.pi) ** 2, values

        rows = slice((one.row(event) or 0) + 1)
        roofs = [0, *one.climb.roof[rows] / ROOF_SHARE]
        shears = [0, *one.climb.shear[rows, 0] / model.weight / MASS_SHARE * G]
        for method, series in capacity.items():
            series.set(*((roofs, shears) if method == model.method else ()))
        slope = (at.period / 2 / np.pi) ** 2
        designed = at.design_coefficient / MASS_SHARE * G
        a = (designed * slope, designed)
        b = (at.displacement, at.acceleration)
        c = np.ravel(spectrum([at.period], ELASTIC_DAMPING))
        d = np.ravel(spectrum([at.secant_period], at.damping))
        xs, ys = np.transpose([a, b, c, d])
        chart.x.high = 1.25 * max(*xs, *roofs)
        chart.y.high = 1.15 * max(*ys, *shears, spectrum([0.1], 0.05)[1][0])
        elastic.set(*spectrum(_PERIODS, ELASTIC_DAMPING))
        damped.set(*spectrum(_PERIODS, at.damping), label=f"At {at.damping:.0%} damping")
        far = max(b, tuple(d))
        rays.set([[0, c[0]], [0, far[0]]], [[0, c[1]], [0, far[1]]])
        dots.set(xs, ys)
        letters.set(xs, ys, "abcd")

        lines = (
            f"R_C = b / a = {b[1] / G:.3f} / {a[1] / G:.3f} = {at.capacity_factor:.2f}",
            f"R_D = c / d = {c[1] / G:.3f} / {d[1] / G:.3f} = {at.demand_factor:.2f}",
            f"R = R_C × R_D = {at.factor:.1f}",
        )
        assumed = model.layout.settings.behaviour_factor
        paper = page.printed(one)
        said = ""
        named = one.limit if event == LIMIT else event
        if paper and (event == LIMIT if model.method == "code" else named in analysis.DRIFTS):
            row = 0 if model.method == "code" else list(analysis.DRIFTS).index(str(named))
            said = f" {paper[2]}: {np.atleast_2d(paper[0]['r'])[row, paper[1]]:.1f}."
        at_instant = page.settings.ultimate_instant
        readings = ["from the peaks of the run", "at the instant of the event"]
        other = span([one.behaviour_factor(event, not at_instant)])
        working.value = "".join(f'<p class="sl-formula">{symbols(line)}</p>' for line in lines)
        working.value += (
            f"<p><b>That is {'short of' if at.factor < assumed else 'above'} the R = {assumed:g} "
            f"of its design.</b>{said}</p>"
        ) + page_layout.bullets(
            [
                f"a is the design force, and b is taken {readings[at_instant]} at "
                f"{in_g(one.pga(event) or 0)}. C_B is base shear over weight.",
                f"Taken {readings[not at_instant]}, R is {other}. The paper says “at the ultimate "
                "instant”; the two peaks may come at different times.",
                f"c is the demand at the first period, {at.period:.2f} s. d is that at the secant "
                f"period, {at.secant_period:.2f} s, and {at.damping:.0%} damping.",
                hint,
            ]
        )

    table = page.table("behaviour-factors", lambda: tables.factors(page.cases))
    body = page_layout.stack(
        page_layout.row(
            chart, page_layout.stack(page_layout.row(picker, damping), instant, working)
        ),
        table,
    )
    return page.ladders.dims(body)


def all_frames(page: Explorer) -> Widget:
    storeys = storey_list(page, lambda settings: page.plan_with(settings).pairs)
    charts = [LimitChart(page.units, factor) for factor in (False, True)]
    about = page_layout.Html()

    @page.draws_findings
    def _(found: Findings) -> None:
        about.say(summary_of(found), verbatim(found.plan.suite.note))
        for chart in charts:
            chart.show(found)

    content = page_layout.stack(
        about,
        page_layout.row(*charts),
        page_layout.heading("Each frame under each record: the PGA of each event"),
        page_layout.note(tables.NOT_REACHED),
        page.findings_table("events", lambda found: tables.events(found.cases)),
        page_layout.heading("Steel"),
        page_layout.note(tables.STEEL),
        page.findings_table("steel", lambda found: tables.steel(found.plan.pairs)),
    )
    return page_layout.stack(page_layout.toolbar(storeys), page.study.dims(content))
