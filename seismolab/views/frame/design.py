"""The tabs Design and Modes."""

from functools import lru_cache, partial

import numpy as np
from ipywidgets import Widget

from seismolab.codes.systems import systems_table
from seismolab.core.tables import table_of
from seismolab.core.units import ACCELERATION, PERCENT, TIME
from seismolab.studies.frame import tables, working
from seismolab.studies.frame.design import SYSTEMS, Model
from seismolab.studies.frame.examples import EXAMPLES, Example, example
from seismolab.views.frame.drawing import Elevation, MovingFrame
from seismolab.views.frame.explorer import Explorer
from seismolab.views.frame.storey_table import StoreyTable
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis
from seismolab.views.kit.controls import Button
from seismolab.views.kit.player import Player
from seismolab.views.kit.profiles import Profile, stepped

_CHECKS = {
    "Beams": (colours.BLUE, "circle"),
    "Columns": (colours.RED, "square"),
    "Strong columns": (colours.GREEN, "diamond"),
    "Braces": (colours.GREEN, "diamond"),
    "Brace slenderness": (colours.SKY, "triangle"),
    "Drift": (colours.PURPLE, "triangle"),
    "Stability": (colours.ORANGE, "x"),
}
_LARGEST_RATIO = 3.0
_CODE_COLOURS = (colours.BLUE, colours.ORANGE, colours.GREEN, colours.PURPLE)
_PERIODS = np.linspace(0, 5, 251)
_SHOWN_MODES = 3
_CLOCK = np.arange(0, 12.01, 0.04)
_FIRST_PERIOD_SHOWN = 4.0


def storeys(page: Explorer) -> Widget:
    def show_example(name: Example) -> None:
        page.replace(example(name, page.settings))

    buttons = [Button(label, partial(show_example, name)) for name, label in EXAMPLES.items()]
    undo = Button("Remove all edits", lambda: page.replace(page.settings.changed(edits=())))
    resize = page.toggle("size_for_edits", "Size the members for the edited heights and masses")
    table = StoreyTable(page)
    how = page_layout.Html()
    drawing = Elevation(page.units, 240)
    chart = Profile(page.units, "Checks", Axis("Demand over what is allowed", low=0), 200)
    chart.rule("x", colour=colours.INK).set([1])
    series = {
        name: (chart.line(colour=colour, width=1), chart.points(name, colour, marker, 9))
        for name, (colour, marker) in _CHECKS.items()
    }

    @page.draws
    def _() -> None:
        model = page.model
        drawing.show(model)
        ratios = {name: np.array(values, dtype=float) for name, values in model.ratios.items()}
        largest = min(_LARGEST_RATIO, float(np.nanmax([*ratios.values()])))
        chart.x.high = 1.08 * max(1, largest)
        chart.y.high = model.building.storeys + 0.5
        for name, pair in series.items():
            for one in pair:
                if name in ratios:
                    one.set(
                        np.minimum(ratios[name], _LARGEST_RATIO), np.arange(ratios[name].size) + 1
                    )
                else:
                    one.set()
        how.say(
            "You can change any value; empty a cell to restore the kit's value. A row's mass and "
            f"beams are those on top of its storey. {SYSTEMS[page.settings.system].HELP}",
            tone="note",
        )

    checks = page_layout.note(
        "“Strong columns” is the strength that the code requires of the columns at a joint, from "
        "that of its beams, divided by their actual strength; the roof is exempt. The chart draws "
        "a ratio above 3 at 3."
    )
    return page_layout.stack(
        page_layout.toolbar(*buttons, undo, resize),
        page_layout.row(page_layout.stack(table, how), drawing.add_class("sl-narrow")),
        page_layout.row(chart, checks.add_class("sl-narrow")),
        page.table("checks", lambda: tables.checks(page.model)),
        page.table("rules", lambda: tables.rulings(page.model)),
        page_layout.folded(
            "Storeys, to download", page.table("storeys", lambda: table_of(page.model))
        ),
    )


def codes(page: Explorer) -> Widget:
    x = Axis("Period", TIME, 0, 3)
    y = Axis("Sa", ACCELERATION, low=0)
    spectra = page.chart("Elastic spectra, before R or q", x, y, 210)
    drifts = Profile(page.units, "Design drift, and its limit", Axis("Drift", PERCENT, low=0), 210)
    series = [
        (spectra.line("", c), drifts.line("", c), drifts.line("", c, "dotted"))
        for c in _CODE_COLOURS
    ]
    period = spectra.rule("x", "T_1", colours.GREY, "dotted")
    columns = [page_layout.Html() for _ in _CODE_COLOURS]
    notes = page_layout.Html()

    @page.draws
    def _() -> None:
        model = page.model
        units = page.units.system
        x.high = 3 if model.period < 2.8 else 5
        period.set([model.period])
        for n, (text, (spectrum, drift, limit)) in enumerate(zip(columns, series, strict=True)):
            text.layout.display = None if n < len(model.by_code) else "none"
            if n >= len(model.by_code):
                for line in (spectrum, drift, limit):
                    line.set()
                continue
            check = model.by_code[n]
            spectrum.set(_PERIODS, check.rules.spectrum(_PERIODS), label=check.rules.title)
            drift.set(*stepped(check.drift))
            limit.set([check.drift_limit] * 2, [0.5, check.drift.size + 0.5])
            chosen = " (sizes the frame)" if check.rules == model.building.rules else ""
            steps = page_layout.bullets(
                [*working.shear_working(check, units), *working.drift_working(check, units)]
            )
            title = f'<h3 style="color:{_CODE_COLOURS[n]}">{check.rules.title}{chosen}</h3>'
            text.value = title + steps.replace('ul class="sl-note"', 'ul class="sl-steps"')
        doubts = [note for check in model.by_code for note in working.code_notes(check)]
        notes.value = page_layout.bullets([*working.assumptions(model), *doubts])

    about = page_layout.note(
        "The same frame under each code, at the site that is set for that code. To change a site, "
        "choose its code. R and q reduce the forces; C_d and q turn an elastic drift into the "
        "design drift."
    )
    systems = page.table(
        "systems", lambda: systems_table(page.settings.storeys, page.settings.bays)
    )
    return page_layout.stack(
        about,
        page_layout.row(*columns).add_class("sl-columns"),
        page.table("codes", lambda: tables.by_code(page.model)),
        page_layout.row(spectra, drifts),
        notes,
        page_layout.folded("The factors of other systems", systems),
    )


def no_codes(page: Explorer) -> Widget:
    return page_layout.note(
        "An existing building is not sized or checked to a code. The code gives only the elastic "
        "spectrum: for the N2 method, the linear methods and the scaling of the records."
    )


def modes(page: Explorer) -> Widget:
    drawings = [MovingFrame(page.units, 330) for _ in range(_SHOWN_MODES)]
    player = Player()

    # The animation is large, so it is sent again only when it changes.
    @lru_cache(maxsize=1)
    def show(model: Model) -> None:
        found = model.linear.modes
        tracks = []
        for n, drawing in enumerate(drawings):
            drawing.layout.display = None if n < model.building.storeys else "none"
            if n >= model.building.storeys:
                continue
            period = found.periods[n]
            shape = found.floor_shapes[n]
            title = f"Mode {n + 1}: {period:.2f} s, {found.mass_ratio[n]:.0%} of the mass"
            swing = np.cos(2 * np.pi * _CLOCK / _FIRST_PERIOD_SHOWN * found.periods[0] / period)
            size = 0.12 * max(model.building.height, 12) / np.abs(shape).max()
            tracks += drawing.undamaged(model, size * np.outer(swing, shape), title)
        player.show(_CLOCK, *tracks, rest=0, timed=False)

    page.draws(lambda: show(page.model))
    about = page_layout.note(
        "A mode is a shape in which the elastic frame can vibrate freely. Its effective mass is "
        "the share of the mass that ground motion drives in that shape. The animation is slowed, "
        "but the modes keep their relative speeds. Concrete sections are cracked, and there is no "
        "P-delta."
    )
    table = page.table("modes", lambda: tables.modes(page.model))
    return page_layout.stack(player, page_layout.row(*drawings), page_layout.row(table, about))
