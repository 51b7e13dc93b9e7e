"""The Results tab: demand, the fitted equations and the linear methods."""

import numpy as np
from ipywidgets import Widget

from seismolab.core.intervals import FEWEST_STATIONS
from seismolab.core.units import TIME
from seismolab.studies.near_fault import fits, tables
from seismolab.studies.near_fault.analysis import KINDS
from seismolab.studies.near_fault.demand import SPECTRA, Demand
from seismolab.studies.near_fault.paper import published
from seismolab.studies.near_fault.procedures import PROCEDURES
from seismolab.studies.near_fault.results import Findings
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis, Dash
from seismolab.views.kit.profiles import Profile, drift_axis, stepped
from seismolab.views.near_fault.charts import (
    DRIFTS,
    DriftChart,
    RatioChart,
    RefitChart,
    ShearChart,
    StoreyRatioChart,
)
from seismolab.views.near_fault.explorer import COLOURS, Explorer


def demand(page: Explorer) -> Widget:
    ratios = RatioChart(page.units, "Near-fault drift over far-field drift", DRIFTS)
    storeys = StoreyRatioChart(page.units)
    shears = ShearChart(page.units)
    drifts = DriftChart(page.units)

    @page.draws_findings
    def _(found: Findings) -> None:
        ratios.show(found, found.demand_ratios)
        storeys.show(found.sample, page.pair(found))
        shears.show(found.pairs)
        drifts.show(page.pair(found))

    content = page_layout.stack(
        page_layout.row(ratios, storeys),
        page_layout.note(
            "The paper divides each storey's mean drift near the fault by that far from it. The "
            "first chart averages this over the storeys. A 90% interval shows how much a ratio "
            "could change with other records of the same kind. If it includes 1, these records "
            "cannot decide which suite causes more drift. Each number in the table is such a "
            "ratio, near over far."
        ),
        page.findings_table("ratios", lambda found: tables.ratios(found, found.demand_ratios)),
        page_layout.row(shears, drifts),
        page_layout.note(
            "After a frame yields, its base shear increases little, so a pulse can affect drift "
            "more than force. The shears exceed the design shear because of the frames' "
            "overstrength. A collapse counts as an infinite drift in a median."
        ),
        page.findings_table("medians", lambda found: tables.medians(found.pairs)),
        page_layout.heading("Means, as in the paper"),
        page.findings_table("means", lambda found: tables.means(found.pairs)),
    )
    return page.study.dims(content)


def runs(page: Explorer) -> Widget:
    return page.study.dims(page.findings_table("runs", tables.runs_shown))


def equations(page: Explorer) -> Widget:
    fitted = [RefitChart(page.units, name) for name in fits.EQUATIONS]
    about = page_layout.Html()

    @page.draws_findings
    def _(found: Findings) -> None:
        for chart in fitted:
            chart.show(found.refits.get(chart.equation))
        lost = [number for name, (number, _) in fits.EQUATIONS.items() if name not in found.refits]
        needs = f"There are too few frames or runs to fit equation {' or '.join(lost)}."
        few = found.sample.fewest_stations < FEWEST_STATIONS
        none = f"An interval needs results from {FEWEST_STATIONS} stations or more in each suite."
        about.say(needs if lost else "", none if few else "", tone="warning")

    content = page_layout.stack(
        about,
        page_layout.row(*fitted),
        page_layout.note(
            "Each dot is one frame, or one storey of a frame, by the paper's means. The band is "
            "the 90% interval, from resampling the stations. To see how much the lines depend on "
            "the records, choose others under Record suites."
        ),
        page.findings_table("fits", tables.equations),
    )
    return page.study.dims(content)


def _verdict(demand: Demand, procedure: str, spectrum: str) -> str:
    errors = 1 / demand.shortfall(procedure, spectrum) - 1
    if np.isnan(errors).any():
        return "There are too few runs for a mean + σ."

    def words(storey: int) -> str:
        side = "low" if errors[storey] < 0 else "high"
        return f"{abs(errors[storey]):.0%} too {side} in storey {storey + 1}"

    ends = " to ".join(dict.fromkeys(map(words, (int(errors.argmin()), int(errors.argmax())))))
    return f"Near the fault, its drift ranges from {ends}."


def _collapses(found: Findings) -> str:
    fallen = [
        pair.model.storeys for pair in found.pairs if pair.near.collapses + pair.far.collapses
    ]
    if not fallen:
        return ""
    return (
        f"Frames with a collapse: {', '.join(map(str, fallen))} storeys. One collapse can increase "
        "a frame's mean + σ, and so its correction factor, several times."
    )


def linear(page: Explorer) -> Widget:
    procedure = page.picker("procedure", "Procedure", PROCEDURES, "360-modal")
    about = page_layout.Html()
    spectrum = page.picker("spectrum", "Spectrum", SPECTRA, "site")
    profiles = {}
    for kind, label in KINDS.items():
        chart = Profile(page.units, label, drift_axis(), 245)
        lines = {}
        for key in PROCEDURES:
            colour = colours.GREEN if key.startswith("2800") else colours.PURPLE
            dash: Dash = "dashed" if key.endswith("static") else "solid"
            line = chart.line(key.replace("-", " "), colour, dash)
            lines[key] = line, chart.figure.renderers[-1].glyph
        profiles[kind] = chart, lines, chart.line("Nonlinear, mean + σ", COLOURS[kind], width=3.5)
    x = Axis("Code period T", TIME)
    y = Axis("Factor on the lowest storeys", low=0.9)
    factors = page.chart("", x, y, 245)
    marks = {
        kind: (
            factors.line(label, COLOURS[kind], width=2.5),
            factors.points(colour=COLOURS[kind], size=7),
            factors.points("paper, uncertain", COLOURS[kind], size=9, hollow=True),
        )
        for kind, label in KINDS.items()
    }

    @page.draws_findings
    def _(found: Findings) -> None:
        pair = page.pair(found)
        chosen = procedure.value
        printed = published()["corrections"]
        for kind, (chart, lines, nonlinear) in profiles.items():
            chart.title = f"{KINDS[kind]}, {pair.model.storeys} storeys"
            nonlinear.set(*stepped(pair[kind].drift.mean_plus_sigma))
            for key, (line, glyph) in lines.items():
                glyph.line_width = 3.5 if key == chosen else 1.2
                line.set(*stepped(pair[kind].predictions[spectrum.value][key].drift))
        factors.title = f"Table {tables.TABLE_NUMBERS[chosen]}: correction factors"
        periods = [one.model.empirical_period for one in found.pairs]
        for kind, (line, dots, paper) in marks.items():
            ours = [one[kind].correction(chosen) for one in found.pairs]
            line.set(periods, ours)
            dots.set(periods, ours)
            paper.set(*((printed["periods_s"], printed[chosen][kind]) if chosen in printed else ()))
        missing = "" if chosen in printed else " The paper's Table 3 is missing from its scan."
        verdict = _verdict(pair.near, chosen, spectrum.value)
        about.say(f"{verdict}{missing} {_collapses(found)}".strip())

    content = page_layout.stack(
        page_layout.row(*(chart for chart, *_ in profiles.values()), factors),
        page_layout.note(
            "The code's spectrum is scaled to the PGA of the shaking, and is the same for both "
            "suites. Standard 2800 multiplies the "
            "elastic drift by 0.7R after dividing the forces by R, so it gives 70% of the elastic "
            "demand even in a frame that never yields. Publication 360 follows FEMA 356, "
            "and calls its procedures LSP (static) and LDP (modal).",
            "A correction factor is the nonlinear drift divided by the linear drift under the "
            "suite's own spectrum, and at least 1. It applies to the first storey. For periods "
            "from 1 s it applies to the lowest 15% of the height, and from 1.4 s to the "
            "lowest 30%.",
        ),
        page_layout.heading("Correction factors, by the code's period"),
        page.findings_table(
            "corrections", lambda found: tables.corrections(found.pairs, procedure.value)
        ),
        page_layout.heading("Storey by storey"),
        page.findings_table(
            "storeys", lambda found: tables.under_one_spectrum(page.pair(found), spectrum.value)
        ),
    )
    return page_layout.stack(
        page_layout.toolbar(procedure, spectrum), about, page.study.dims(content)
    )
