"""The views that check the hand mechanism by a pushover, and the pushover in OpenSees."""

from collections.abc import Hashable

import numpy as np
from ipywidgets import Widget

from seismolab.core.tables import summary_of, table_of, verbatim
from seismolab.core.units import FORCE, PERCENT
from seismolab.jobs.batches import Batch
from seismolab.studies.screening import pushover
from seismolab.studies.screening.pushover import Pushover
from seismolab.studies.screening.strengths import Strengths
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis
from seismolab.views.kit.controls import Button
from seismolab.views.kit.runner import Runner, Work, job_work, no_work
from seismolab.views.screening.explorer import Explorer

_ABOUT = (
    "The paper checked its hand method with IDARC, which gave 0.25. That is between its hand "
    "values of 0.16 and 0.29. Here all the frames are pushed together, with the same yield "
    "moments. The hand method shares each joint's moment equally and checks each storey "
    "separately. A frame can redistribute moment between storeys, so it is usually stronger than "
    "the hand method predicts. Members here cannot fail in shear. Their stiffness is assumed to "
    "be half the uncracked value."
)
_WHY_CHECK = (
    "OpenSees is a program that is widely used in earthquake research. It is given the same "
    "frames, forces and steps. Agreement shows that the equations are solved correctly. It does "
    "not show that the model represents a real building."
)


def _inputs(page: Explorer) -> Hashable:
    """All that a pushover depends on."""
    building = page.settings
    chosen = page.settings.assumptions
    values = tuple(value for name, value in building if name not in ("period", "assumptions"))
    return values, chosen.flexural_factor, chosen.force_pattern


def _if_it_has_members(page: Explorer, content: Widget) -> Widget:
    lacking = page_layout.stack(
        page_layout.note("A pushover needs members, and this building has only storey strengths."),
        Button("Open the weak frame", lambda: page.open_example("weak-frame")),
    )

    @page.draws
    def _() -> None:
        content.layout.display = None if page.settings.frames else "none"
        lacking.layout.display = "none" if page.settings.frames else None

    return page_layout.stack(lacking, content)


def beside_the_hand_method(page: Explorer) -> Widget:
    def prepare() -> Work[tuple[Pushover, Strengths]]:
        building = page.settings
        strengths = page.plan.strengths
        if not building.frames:
            return no_work()

        def finish(batch: Batch) -> tuple[Pushover, Strengths]:
            return pushover.finish(building, batch), strengths

        return job_work(page.name, pushover.jobs(building), finish)

    runner = Runner(page, "the pushover", lambda: _inputs(page), prepare, in_view=True)
    x = Axis("Roof drift", PERCENT, 0)
    y = Axis("Base shear / weight", low=0)
    chart = page.chart("Pushover beside the hand mechanism", x, y, 340)
    about = page_layout.Html()
    plain = chart.line("Pushover", width=3)
    leaning = chart.line("With P-delta", colours.SKY)
    weak = chart.line("Hand, weak storey", colours.RED, "dashed")
    first = chart.line("Hand, first storey", colours.INK, "dotted")
    x = Axis("Storey drift", PERCENT, 0)
    y = Axis("Storey", low=0.5, whole_numbers=True)
    profile = page.chart("Storey drifts at the end of the push", x, y, 340)
    drifts = profile.segments(colour=colours.BLUE, width=12)
    table = page.table("pushover", lambda: table_of(runner.result[0]) if runner.result else None)

    @page.draws
    def _() -> None:
        if runner.result is None:
            return
        pushed, strengths = runner.result
        about.say(summary_of(pushed))
        plain.set(pushed.roof_drift, pushed.coefficient)
        leaning.set(pushed.roof_drift, pushed.with_p_delta)
        weak.set(pushed.roof_drift[[0, -1]], [pushed.by_hand] * 2)
        first.set(pushed.roof_drift[[0, -1]], [strengths.c_by[0]] * 2)
        storeys = np.arange(1, pushed.storey_drift.size + 1)
        profile.y.high = storeys.size + 0.5
        drifts.set(np.zeros(storeys.size), storeys, pushed.storey_drift, storeys)

    charts = page_layout.stack(
        about, page_layout.row(chart, profile), page_layout.folded("Table", table)
    )
    content = page_layout.stack(runner, runner.dims(charts))
    return page_layout.stack(_if_it_has_members(page, content), page_layout.note(_ABOUT))


def in_opensees(page: Explorer) -> Widget:
    p_delta = page.picker(
        "P-delta", "Pushover to check", {False: "Without P-delta", True: "With P-delta"}
    )

    def prepare() -> Work[Batch]:
        if not page.settings.frames:
            return no_work()
        jobs = pushover.check_jobs(page.settings, p_delta=p_delta.value)
        return job_work(page.name, jobs, lambda batch: batch)

    runner = Runner(page, "both solvers", lambda: (_inputs(page), p_delta.value), prepare)
    x = Axis("Roof drift", PERCENT, 0)
    y = Axis("Base shear", FORCE, 0)
    chart = page.chart("The pushover in both solvers", x, y, 360)
    about = page_layout.Html()
    reference = chart.line("OpenSees", colours.ORANGE, width=5)
    ours = chart.line("Built-in solver", colours.INK, width=1.5)

    @page.draws
    def _() -> None:
        if runner.result is None:
            return
        curves = runner.result.values
        failures = runner.result.failures.values()
        for line, curve in zip((ours, reference), curves, strict=True):
            line.set(*((curve["drift"], curve["shear"]) if curve else ()))
        if failures:
            about.say(*(verbatim(failure.message) for failure in failures), tone="warning")
        else:
            about.say(pushover.difference(*curves))

    content = page_layout.stack(
        page_layout.toolbar(p_delta, runner), runner.dims(page_layout.stack(about, chart))
    )
    return page_layout.stack(_if_it_has_members(page, content), page_layout.note(_WHY_CHECK))
