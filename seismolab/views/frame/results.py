"""The tabs Methods and Collapse, and the report."""

from dataclasses import replace

from ipywidgets import Widget

from seismolab.core.tables import Table
from seismolab.core.units import UnitSystem
from seismolab.studies.frame import tables, working
from seismolab.studies.frame.results import Findings
from seismolab.views.frame import charts
from seismolab.views.frame.drawing import MovingFrame
from seismolab.views.frame.explorer import Explorer
from seismolab.views.kit import page_layout
from seismolab.views.kit.charts import Chart, Units

_LEVELS = {"design": "As the code uses them", "elastic": "Elastic, without R"}
_SCALINGS = {"period": "To the spectrum at T₁", "code": "By the code's rule"}


def methods(page: Explorer) -> Widget:
    level = page.picker("linear results", "Linear results", _LEVELS)
    drifts, shears = (charts.MethodsChart(page.units, what) for what in ("drift", "shear"))
    about = page_layout.Html()

    @page.draws
    def _() -> None:
        for chart in (drifts, shears):
            chart.show(page.so_far, level.value)
        level.reveal(not page.settings.existing)
        linear = (
            working.design_level_note(page.model)
            if level.value == "design" and not page.settings.existing
            else "The linear methods use the unreduced spectrum. The static base shear is "
            "Sa(T₁) times the whole mass."
        )
        about.say(
            f"{working.scaling_note(page.plan)} Histories show their medians. {linear}",
            "A collapse counts as an infinite drift, which the chart cannot draw."
            if any(run.collapse for run in charts.nonlinear_runs(page.so_far))
            else "",
            "SRSS and CQC are two rules for combining the modes' peaks. They agree unless two "
            "periods are close. The nonlinear history has no R: the frame's real strength limits "
            "its shear.",
            tone="note",
        )

    def table(by_storey: bool) -> Table | None:
        if not charts.nonlinear_runs(page.so_far):
            return None
        found = page.so_far.methods(level.value)
        return tables.by_storey(found) if by_storey else tables.by_method(found)

    def accelerations() -> Table | None:
        is_known = page.settings.existing and charts.nonlinear_runs(page.so_far)
        return tables.floor_accelerations(page.so_far) if is_known else None

    return page_layout.stack(
        page_layout.toolbar(level, page.choice("scaling", "Scale the records", _SCALINGS)),
        page_layout.row(drifts, shears),
        page_layout.row(page.table("methods", lambda: table(False)), about).add_class("sl-pairs"),
        page.table("accelerations", accelerations),
        page_layout.folded("By storey", page.table("methods-by-storey", lambda: table(True))),
    )


def collapse(page: Explorer) -> Widget:
    curves, fragility = charts.CurvesChart(page.units), charts.FragilityChart(page.units)
    result, model = page_layout.Html(), page_layout.Html()

    @page.draws
    def _() -> None:
        found = page.so_far
        curves.show(found)
        fragility.show(found)
        model.say(working.model_note(page.settings), tone="note")
        if not page.settings.incremental:
            result.say("The incremental analysis is switched off.", tone="warning")
        elif not page.study.up_to_date:
            so_far = f"So far, {len(found.curves)} of {len(found.plan.suite)} records are finished."
            result.say(so_far, tone="warning")
        else:
            result.say(
                str(found.fragility or "Too few records collapsed the frame to fit a curve.")
            )

    about = page_layout.note(
        "Each record is scaled up in steps until the frame collapses: a storey drifts by 10%, "
        "a steel column buckles, or an old concrete column can no longer carry its load. The "
        "interval covers only the small number of records. It "
        "leaves out errors of the model, and the different spectral shape of rare earthquakes. "
        "For ordinary buildings, ASCE 7 aims at a probability of collapse of at most 10% at 1.5 "
        "times its design spectrum."
    )
    records = page.findings_table("records", tables.by_record)
    more = [
        page_layout.folded("Probabilities", page.findings_table("fragility", tables.fragility)),
        page_layout.folded("Each record", records),
        page_layout.folded("The curves' points", page.findings_table("incremental", tables.curves)),
    ]
    switch = page.toggle("incremental", "Run the incremental analysis after each change")
    return page_layout.stack(
        result,
        page_layout.row(curves, fragility),
        about,
        model,
        switch,
        page.study.dims(page_layout.stack(*more)),
    )


def report_charts(found: Findings, system: UnitSystem = "si") -> list[Chart]:
    units = Units(system)
    drawn = [charts.MethodsChart(units, what, 280) for what in ("drift", "shear")]
    collapses = []
    if found.curves:
        collapses = [charts.CurvesChart(units, 280), charts.FragilityChart(units, 280)]
    for chart in (*drawn, *collapses):
        chart.show(found)
    if found.capacity is None:
        return [*drawn, *collapses]
    pushed = charts.PushoverChart(units), charts.DemandChart(units)
    for one in pushed:
        one.show(found.capacity, charts.median_roof(found))
    if found.plan.settings.existing is None:
        return [*drawn, *pushed, *collapses]
    animation, drawing = found.capacity.animation, MovingFrame(units, 300)
    end = replace(animation, time=animation.time[-1:], sway=animation.sway[-1:])
    drawing.damaged(found.plan.model, end, -1)
    return [*drawing.children, *pushed, *drawn, *collapses]
