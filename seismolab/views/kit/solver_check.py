"""The view "Check in OpenSees": the case in view in both solvers, one over the other."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any

from ipywidgets import Widget

from seismolab.core.tables import verbatim
from seismolab.core.units import FORCE, SMALL_LENGTH, TIME
from seismolab.jobs.batches import Batch
from seismolab.studies import solver_check
from seismolab.studies.solver_check import Shaking
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis, thinned
from seismolab.views.kit.page import Page
from seismolab.views.kit.runner import Runner, job_work

TITLE = "Check in OpenSees"


def check_view(
    page: Page[Any, Any],
    cases: Mapping[Any, str],
    shaking: Callable[[Any], Shaking],
    key: Callable[[], Hashable],
) -> Widget:
    """`cases` has a label for each run that the page shows, and `shaking(case)` describes that
    run. `key()` gives all that they depend on."""
    picker = page.picker("checked run", "Run to check", cases)
    runner: Runner[Batch] = Runner(
        page,
        "both solvers",
        lambda: (key(), picker.value),
        lambda: job_work(page.name, solver_check.jobs(shaking(picker.value)), lambda done: done),
    )
    about = page_layout.Html()
    lines = {}
    charts = {
        "roof": page.chart(
            "Roof displacement", Axis("Time", TIME), Axis("Roof", SMALL_LENGTH), 200
        ),
        "base_shear": page.chart("Base shear", Axis("Time", TIME), Axis("Shear", FORCE), 200),
    }
    for name, chart in charts.items():
        reference = chart.line("OpenSees", colours.ORANGE, width=4)
        lines[name] = chart.line("Built-in solver", colours.INK, width=1.2), reference

    @page.draws
    def _() -> None:
        if runner.result is None:
            return
        traces = runner.result.values
        failures = runner.result.failures.values()
        for name, pair in lines.items():
            for line, trace in zip(pair, traces, strict=True):
                line.set(*(thinned(trace.time, getattr(trace, name), 4000) if trace else ()))
        if failures:
            about.say(*(verbatim(failure.message) for failure in failures), tone="warning")
        else:
            about.say(solver_check.verdict(*traces))

    why = page_layout.note(
        "OpenSees is a program that is widely used in earthquake research. It is given the same "
        "frame, record and time step. Agreement shows that the equations are solved correctly. It "
        "does not show that the model represents a real building."
    )
    chooser = [picker] if len(cases) > 1 else []
    content = runner.dims(page_layout.stack(about, *charts.values()))
    return page_layout.stack(page_layout.toolbar(*chooser, runner), content, why)
