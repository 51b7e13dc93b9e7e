"""The tabs of the ground-motion explorer."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from ipywidgets import Widget

from seismolab import motions
from seismolab.codes.choice import code_of, doubts
from seismolab.codes.forces import StaticForces
from seismolab.core.arrays import running_integral
from seismolab.core.tables import Column, Table, summary_of, table_of, verbatim
from seismolab.core.units import (
    ACCELERATION,
    ENERGY_PER_MASS,
    FORCE,
    PERCENT,
    SMALL_LENGTH,
    TIME,
    VELOCITY,
    G,
)
from seismolab.dynamics import Hysteresis
from seismolab.motions.record import title_of
from seismolab.motions.uploaded import by_name
from seismolab.views.ground_motions.settings import OscillatorRun, Settings, processed
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis, Series, thinned
from seismolab.views.kit.files import Download
from seismolab.views.kit.oscillation import Loop, instants
from seismolab.views.kit.page import Page
from seismolab.views.kit.player import Player, moving

Explorer = Page[Settings, OscillatorRun]

PERIODS = np.concatenate([[0], np.geomspace(0.03, 5, 191)])
_INELASTIC_PERIODS = np.geomspace(0.1, 3, 30)
_SYSTEMS = {
    "steel-moment-frame": "Steel moment frame",
    "concrete-moment-frame": "Concrete moment frame",
    "other": "Walls or braces",
}
_EXPORTS = {"at2": ("AT2", "AT2"), "csv": ("CSV", "csv"), "opensees": ("OpenSees", "txt")}


def oscillator(page: Explorer, cursor: Series) -> Widget:
    drawing = page.drawing("Displacement, exaggerated", 205)
    loop = Loop(page, 185)
    player = Player()
    drawing.fit(-0.75, 0.75, -0.1, 1.2)
    drawing.area(colour=colours.GREY, alpha=0.5).set([-0.7, 0.7, 0.7, -0.7], [0, 0, -0.08, -0.08])
    drawing.line(colour=colours.PALE, dash="dashed").set([0, 0], [0, 1.15])
    stem = drawing.line(colour=colours.INK, width=5)
    mass = drawing.points(size=38)
    hinge = drawing.points(colour=[colours.INK, colours.RED], size=13)
    drawing.key("Has yielded", colours.RED, "●")
    history = page.chart("Displacement", Axis("Time", TIME, 0), Axis("u", SMALL_LENGTH), 185)
    trace = history.line(width=1.2)
    yields = history.rule("y", "Yield displacement")
    now = history.points(colour=colours.RED)
    up = np.linspace(0, 1, 7)

    @page.draws
    def _() -> None:
        response = page.result.response
        steps, peak = instants(response)
        time = response.time[steps, None]
        u = response.displacement[steps, None]
        at_yield = response.oscillator.yield_displacement
        top = 0.5 * u / max(np.abs(u).max(), at_yield)
        trace.set(*thinned(response.time, response.displacement))
        yields.set([-at_yield, at_yield])
        player.show(
            time.ravel(),
            moving(stem, top * up**2 * (3 - up) / 2, up),
            moving(mass, top, [1]),
            moving(hinge, [0], [0.02], np.maximum.accumulate(np.abs(u)) > at_yield),
            moving(now, time, u),
            moving(cursor, time),
            *loop.tracks(response, steps),
            rest=peak,
        )

    return page_layout.stack(
        player, page_layout.row(drawing.add_class("sl-narrow"), loop.chart, history)
    )


def traces(page: Explorer) -> Widget:
    def chart(title: str, axis: Axis) -> Series:
        return page.chart(title, Axis("Time", TIME, 0), axis, 170).line(width=1.4)

    velocity = chart("Ground velocity", Axis("Velocity", VELOCITY))
    displacement = chart("Ground displacement", Axis("Displacement", SMALL_LENGTH))
    arias = chart("Cumulative Arias intensity", Axis("Share", PERCENT, 0, 1.02))
    strong = arias.chart.rule("x", "5% and 95%")
    about = page_layout.Html()

    @page.draws
    def _() -> None:
        record = page.result.record
        measures = motions.intensity_measures(record)
        velocity.set(*thinned(record.time, record.velocity))
        displacement.set(*thinned(record.time, record.displacement))
        built = running_integral(record.acceleration**2, record.dt)
        arias.set(*thinned(record.time, built / built[-1]))
        strong.set([measures.strong_start, measures.strong_end])
        keys = {"magnitude": "magnitude {}", "distance_km": "{} km from the fault"}
        keys |= {"site_class": "site class {}", "network": "recorded by {}", "rsn": "PEER RSN {}"}
        known = [
            text.format(record.metadata[k]) for k, text in keys.items() if k in record.metadata
        ]
        about.say(
            verbatim(f"{'; '.join([title_of(record), *known])}. {summary_of(record)}"), tone="note"
        )

    def export(kind: str) -> Download:
        label, suffix = _EXPORTS[kind]

        def file() -> tuple[str, str]:
            return f"{page.result.record.name}.{suffix}", page.result.record.to_text(kind)

        return Download(f"Record as {label}", file)

    return page_layout.stack(
        page_layout.row(velocity.chart, displacement.chart, arias.chart),
        page.table("measures", lambda: table_of(motions.intensity_measures(page.result.record))),
        about,
        page_layout.toolbar(*map(export, _EXPORTS)).add_class("sl-small"),
    )


@lru_cache(maxsize=4)
def _rotated(first: motions.Record, second: motions.Record, damping: float) -> motions.Spectrum:
    return motions.rotd50(first, second, PERIODS[::4], damping)


def _about_pair(record: motions.Record, other: motions.Record | None) -> str:
    if other is not None:
        return (
            f"RotD50 is from {verbatim(record.name)} and {verbatim(other.name)}, which must be "
            "perpendicular components of one recording."
        )
    if record.vertical:
        return "This component is vertical, and RotD50 needs two horizontal ones."
    return (
        "There is no second component for RotD50. Upload both horizontal components of a "
        "recording; they must have the same time step and about the same length."
    )


def elastic(page: Explorer, partners: Callable[[], list[motions.Record]]) -> Widget:
    views = {"psa": ("PSA", ACCELERATION), "psv": ("PSV", VELOCITY), "sd": ("SD", SMALL_LENGTH)}
    titles = ("Pseudo-acceleration", "Pseudo-velocity", "Displacement")
    lines = {}
    for (key, (label, quantity)), title in zip(views.items(), titles, strict=True):
        chart = page.chart(title, Axis("Period", TIME, 0, 5), Axis(label, quantity, 0), 230)
        lines[key] = [
            chart.line("Record"),
            chart.line("Code, 5%", colours.INK, "dashed"),
            chart.line("RotD50", colours.ORANGE),
        ]
    shown = page.picker("RotD50", "Components", {False: "This one", True: "Also the pair's RotD50"})

    def others() -> dict[str, motions.Record]:
        return by_name(partners() if shown.value else [])

    def names() -> dict[str, str]:
        return {name: name for name in others()} or {"": ""}

    second = page.picker("second component", "Second component", names)
    about = page_layout.Html()

    def spectrum() -> motions.Spectrum:
        return motions.response_spectrum(page.result.record, PERIODS, page.settings.damping)

    @page.draws
    def _() -> None:
        settings = page.settings
        result = page.result
        site = settings.chosen_site
        code = motions.Spectrum(PERIODS, code_of(site).design_spectrum(site, PERIODS), 0.05)
        second.reveal(len(others()) > 1)
        other = others().get(second.value)
        pair = None
        if other is not None:
            both = _rotated(result.processed, processed(other, settings), settings.damping)
            pair = motions.Spectrum(both.periods, both.psa * result.factor, both.damping)
        spectra = (spectrum(), code, pair)
        for key, series in lines.items():
            for line, one in zip(series, spectra, strict=True):
                line.set(*((one.periods, getattr(one, key)) if one else ()))
        about.say(
            _about_pair(result.record, other) if shown.value else "",
            "The three spectra are related: PSV = ω·SD and PSA = ω²·SD. RotD50 is the "
            f"median over all horizontal directions. {doubts(site)}",
            tone="note",
        )

    charts = page_layout.row(*(series[0].chart for series in lines.values()))
    table = page.table("spectrum", lambda: table_of(spectrum()))
    return page_layout.stack(
        charts, page_layout.toolbar(shown, second), about, page_layout.folded("Table", table)
    )


@lru_cache(maxsize=8)
def _for_ductility(
    record: motions.Record, ductility: float, spring: Hysteresis, damping: float, stability: float
) -> motions.InelasticSpectrum:
    return motions.constant_ductility_spectrum(
        record,
        _INELASTIC_PERIODS,
        ductility,
        hysteresis=spring,
        damping=damping,
        stability=stability,
    )


def inelastic(page: Explorer) -> Widget:
    def chart(y: Axis) -> Series:
        return page.chart("", Axis("Period", TIME, 0, 3), y, 230).line()

    demand = chart(Axis("Ductility μ", log=True))
    strength, reduction = chart(Axis("Strength / weight", low=0)), chart(Axis("R_μ", low=0))
    demand.chart.rule("y", "Yield").set([1])
    now = demand.chart.points("This oscillator", colours.RED, size=11)
    fallen = demand.chart.rule("x", "Collapse", colours.RED, "dotted")
    needed = strength.chart.line("To stay elastic", colours.GREY)
    equal = reduction.chart.rule("y", "Equal displacement: R_μ = μ", colours.INK)
    reduction.chart.title = "Elastic strength / yield strength"
    columns: list[Column] = []

    @page.draws
    def _() -> None:
        s = page.settings
        result = page.result
        spring = result.response.oscillator.hysteresis
        periods = _INELASTIC_PERIODS
        given = motions.constant_strength_spectrum(
            result.record,
            periods,
            s.strength,
            hysteresis=spring,
            damping=s.damping,
            stability=s.stability,
        )
        asked = _for_ductility(result.processed, s.ductility, spring, s.damping, s.stability)
        demand.chart.title = f"Ductility at a strength of {s.strength:g}"
        demand.set(periods, given.ductility)
        fallen.set(periods[np.isinf(given.ductility)])
        now.set([s.period], [result.response.ductility])
        strength.chart.title = f"Strength for a ductility of {s.ductility:g}"
        strength.set(periods, asked.strength * result.factor, label=f"μ = {s.ductility:g}")
        needed.set(periods, asked.elastic_strength * result.factor)
        reduction.set(periods, asked.reduction)
        equal.set([s.ductility])
        columns[:] = [
            Column("period", "Period", periods, TIME),
            Column("ductility", f"μ at a strength of {s.strength:g}", given.ductility),
            Column("strength", f"Strength for μ = {s.ductility:g}", asked.strength * result.factor),
            Column("reduction", "R_μ", asked.reduction),
        ]

    return page_layout.stack(
        page_layout.toolbar(page.number("ductility", "Target ductility μ", (1, 8, 0.5))),
        page_layout.row(demand.chart, strength.chart, reduction.chart),
        page_layout.folded("Table", page.table("inelastic", lambda: Table(*columns))),
    )


def energy(page: Explorer) -> Widget:
    x = Axis("Time", TIME, 0)
    y = Axis("Energy per unit mass", ENERGY_PER_MASS)
    chart = page.chart("Energy balance", x, y, 230)
    about = page_layout.Html()
    lines = {
        "input": chart.line("Input from the ground", colours.INK),
        "gravity": chart.line("Input from P-delta", colours.GREY, "dashed"),
        "damping": chart.line("Damping", colours.BLUE),
        "spring": chart.line("Spring, stored and dissipated", colours.RED),
        "kinetic": chart.line("Kinetic", colours.GREEN, width=1),
    }

    @page.draws
    def _() -> None:
        response = page.result.response
        for name, line in lines.items():
            values = getattr(response, f"{name}_energy")
            line.set(*(thinned(response.time, values) if values.any() else ()))
        error = f"{response.energy_error:.2%}"
        about.say(f"The input equals the sum of the other energies within {error}.", tone="note")

    history = Download("Download CSV", lambda: ("response.csv", _history(page)))
    return page_layout.stack(chart, about, history.add_class("sl-small"))


def _history(page: Explorer) -> str:
    return table_of(page.result.response).csv(page.units.system)


def static(page: Explorer) -> Widget:
    x = Axis("Force", FORCE, 0)
    y = Axis("Floor", low=0, whole_numbers=True)
    chart = page.chart("Equivalent static forces", x, y, 240)
    about = page_layout.Html()
    forces = chart.segments("Force on each floor", colours.BLUE, 6)
    shears = chart.line("Storey shear", colours.RED)

    def solved() -> tuple[float, StaticForces]:
        s = page.settings
        site = page.settings.chosen_site
        period = code_of(site).design_period(site, s.system, s.storeys * s.storey_height)
        weights = [s.floor_weight] * s.storeys
        heights = [s.storey_height] * s.storeys
        return period, code_of(site).static_forces(
            site, period, s.behaviour_factor, weights, heights
        )

    @page.draws
    def _() -> None:
        s = page.settings
        period, found = solved()
        floors = np.arange(1, s.storeys + 1)
        forces.set(0 * floors, floors, found.forces, floors)
        shears.set(np.repeat(found.storey_shears, 2), np.column_stack([floors - 1, floors]).ravel())
        site = s.chosen_site
        code = code_of(s.chosen_site)
        steps = " ".join(code.shear_working(site, period, s.behaviour_factor, s.storeys))
        felt = motions.response_spectrum(page.result.record, [period]).psa[0] / G
        about.say(
            f"{code.title(site)}: the formula's period is {period:.2f} s. {steps} So V = "
            f"{found.coefficient:.4f}·W = {page.amount(found.base_shear, FORCE)}. Under this "
            f"record, an elastic oscillator of that period has a peak force of {felt:.2f} times "
            "its weight.",
            doubts(site),
        )

    controls = page_layout.toolbar(
        page.number("storeys", "Storeys", (1, 20, 1)),
        page.choice("system", "System, for the period", _SYSTEMS),
        page.number("behaviour_factor", "Behaviour factor R or q", (1, 11, 0.5)),
        page.number("storey_height", "Storey height"),
        page.number("floor_weight", "Floor weight"),
    )
    table = page.table("static-forces", lambda: table_of(solved()[1]))
    return page_layout.stack(controls, about, page_layout.row(chart, table))
