"""The paper's relations as a calculator, and its worked example."""

from functools import cache

from ipywidgets import Widget

from seismolab.core.inputs import Measure
from seismolab.core.tables import Table
from seismolab.core.units import ACCELERATION, LENGTH, NUMBER, G
from seismolab.studies.near_fault import estimate, example
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis
from seismolab.views.kit.profiles import Profile, stepped
from seismolab.views.kit.selections import NumberPicker
from seismolab.views.near_fault.explorer import Explorer


@cache
def _example() -> Table:
    return example.worked_example().table()


def calculator(page: Explorer) -> Widget:
    pgas = Measure(ACCELERATION, 0.01 * G, 2 * G)
    pga_span = 0.05 * G, 0.8 * G, 0.01 * G
    heights = Measure(LENGTH, 2, 10)
    inputs = {
        "storeys": NumberPicker(
            page, "storeys", "Storeys", Measure(NUMBER, 1, 60), (1, 25, 1), 7, whole=True
        ),
        "storey_height": NumberPicker(
            page, "storey height", "Height of a storey", heights, (2.5, 5, 0.1), 3.2
        ),
        "far_pga": NumberPicker(page, "far PGA", "Far-field PGA", pgas, pga_span, 0.3 * G),
        "near_pga": NumberPicker(page, "near PGA", "Near-fault PGA", pgas, pga_span, 0.35 * G),
    }
    chart = Profile(page.units, "Factor on the far-field drift", Axis("Factor", low=0), 220)
    line = chart.line(colour=colours.INK, width=3)
    answer = page_layout.Html()
    warnings = page_layout.Html()

    @page.draws
    def _() -> None:
        values = {name: control.value for name, control in inputs.items()}
        found = estimate(**values)
        line.set(*stepped(found.drift))
        drift = "a·(1.8 − 0.8·h/H), eq. 8" if values["storeys"] < 10 else "a·(3.1 − 2·h/H), eq. 9"
        answer.say(
            f"The ratio of the PGAs is a = {values['near_pga'] / values['far_pga']:.2f}.",
            f"Multiply the far-field base shear by {found.shear:.2f}: that is a·(0.032·H^¾ + 1), "
            "eq. 5.",
            f"Multiply the drift by {found.drift[0]:.2f} in the first storey and by "
            f"{found.drift[-1]:.2f} at the top: that is {drift}.",
        )
        warnings.say(*found.warnings, tone="warning")

    return page_layout.stack(
        page_layout.row(
            page_layout.stack(*inputs.values()), page_layout.stack(answer, warnings), chart
        ),
        page_layout.heading("The paper's example: seven storeys under Superstition Hills 1987"),
        page_layout.note(
            "“Estimated” is the far-field value times the factors; “Near” is by analysis. It uses "
            f"the paper's settings, not those of the controls. {example.STAND_IN}"
        ),
        page.table("example", _example),
        page_layout.note(example.GAP),
    )
