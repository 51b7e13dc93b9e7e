"""The Design tab: the sections and their checks, and the records."""

import numpy as np
from ipywidgets import Widget

from seismolab.codes.standard2800 import design_spectrum
from seismolab.core.statistics import spread
from seismolab.core.tables import table_of, verbatim
from seismolab.core.units import ACCELERATION, FORCE, PERCENT, TIME, VELOCITY
from seismolab.motions import Record
from seismolab.motions.record import title_of
from seismolab.studies.near_fault import tables
from seismolab.studies.near_fault.analysis import KINDS, classified
from seismolab.studies.near_fault.demand import psa_of
from seismolab.studies.near_fault.design import CHECKS
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis, thinned
from seismolab.views.kit.profiles import Profile
from seismolab.views.kit.selections import RecordPicker
from seismolab.views.near_fault.explorer import COLOURS, Explorer

_PERIODS = tuple(np.geomspace(0.05, 4, 90))
_MARKERS = ("circle", "square", "diamond", "triangle", "x")


def sections(page: Explorer) -> Widget:
    about, assumed = page_layout.Html(), page_layout.Html()
    x = Axis("Demand / allowable value", low=0, high=1.08)
    chart = Profile(page.units, "Checks", x, 300)
    chart.rule("x", colour=colours.INK).set([1])
    series = {
        key: (chart.line(colour=colour, width=1), chart.points(label, colour, marker, 9))
        for (key, label), colour, marker in zip(
            CHECKS.items(), colours.SERIES, _MARKERS, strict=False
        )
    }

    @page.draws
    def _() -> None:
        model = page.model
        checks = page.model.checks
        chart.y.high = model.storeys + 0.5
        for key, ratios in model.ratios.items():
            for one in series[key]:
                one.set([ratio or np.nan for ratio in ratios], np.arange(1, model.storeys + 1))
        about.say(
            f"V = C·W = {checks.forces.coefficient:.4f} × {page.amount(model.weight, FORCE)} = "
            f"{page.amount(model.base_shear, FORCE)}, at a design period of {checks.period:.2f} s. "
            f"The model's own period is T_1 = {model.period:.2f} s. The drift limit is "
            f"{PERCENT.show(checks.drift_limit, figures=2)} and the stability limit "
            f"{checks.stability_limit:.3f}. It uses {model.steel_mass / 1000:.1f} t of steel."
        )
        assumed.value = page_layout.bullets(tables.assumptions(page.plan))

    how = page_layout.note(
        "Stresses are checked under gravity, and under earthquake with allowable values one third "
        "higher. Strong column is the ratio of the beams' strength to the columns' strength at a "
        "joint; it is not checked at the roof. Drift is 0.7R times the elastic drift, with "
        "P-delta. Stability is θ = P·Δ/(V·h)."
    )
    table = page.table("design", lambda: table_of(page.model))
    return page_layout.stack(about, page_layout.row(chart, page_layout.stack(how, assumed)), table)


def records(page: Explorer) -> Widget:
    def title(record: Record) -> str:
        kind = "near" if record in page.plan.suites["near"] else "far"
        return f"{KINDS[kind]}: {title_of(record)}"

    picker = RecordPicker(page, "record", "Record", lambda: page.plan.records, title=title)
    notes = page_layout.Html()
    x = Axis("Period", TIME, 0, 4)
    y = Axis("Pseudo-acceleration", ACCELERATION, low=0)
    spectra = page.chart("Spectra as scaled, mean + σ", x, y, 230)
    own = spectra.line("This record", colours.PALE, width=1.5)
    site = {kind: spectra.line(label, COLOURS[kind], width=3) for kind, label in KINDS.items()}
    code = spectra.line("Standard 2800", colours.INK, "dashed")
    period = spectra.rule("x", "T_1", colours.GREY, "dotted")
    wavelets = page.chart("", Axis("Time", TIME), Axis("Velocity as recorded", VELOCITY), 230)
    whole = wavelets.line("Record", colours.GREY, width=1.3)
    pulse = wavelets.line("Largest pulse, by wavelets", colours.RED, width=2.5)

    @page.draws
    def _() -> None:
        plan = page.plan
        model = page.model
        for kind, suite in plan.suites.items():
            scaled = spread([plan.factor(model, one) * psa_of(one, _PERIODS) for one in suite])
            site[kind].set(_PERIODS, scaled.mean + np.nan_to_num(scaled.sigma))
        code.set(_PERIODS, design_spectrum(plan.settings.site, _PERIODS))
        period.set([page.model.period])
        record = picker.record
        own.set(_PERIODS, plan.factor(model, record) * psa_of(record, _PERIODS))
        found = classified(record)
        timing = f", T_p = {found.period:.1f} s" if found.indicator > 0.85 else ""
        wavelets.title = f"Baker's test: {found.verdict} (indicator {found.indicator:.2f}){timing}"
        whole.set(*thinned(record.time, record.velocity))
        pulse.set(*thinned(record.time, found.velocity))
        pulses = [sum(classified(one).is_pulse for one in suite) for suite in plan.suites.values()]
        counts = "Baker's test finds a pulse in {} near-fault and {} far-field records."
        notes.say(*map(verbatim, tables.record_notes(plan)), counts.format(*pulses), tone="note")

    table = page.table(
        "records",
        lambda: tables.records(page.plan, [classified(record) for record in page.plan.records]),
        lambda: picker.place,
    )
    return page_layout.stack(
        page_layout.row(picker, notes), page_layout.row(spectra, wavelets), table
    )
