"""The near-fault explorer."""

from ipywidgets import Widget

from seismolab.core.units import G, UnitSystem
from seismolab.structures.steel_hinges import HINGE_MODELS
from seismolab.studies.near_fault.paper import CITATION, EDITION
from seismolab.studies.near_fault.results import Findings
from seismolab.views.kit import page_layout, solver_check
from seismolab.views.kit.charts import Chart, Units
from seismolab.views.kit.records import suite_controls
from seismolab.views.kit.study_controls import SOILS, storey_list
from seismolab.views.near_fault import cause, charts, design, paper, results, shake
from seismolab.views.near_fault.explorer import Explorer

_SCALINGS = {"pga": "Equal PGA, as in the paper", "sa": "Equal Sa(T₁)"}


def _controls(page: Explorer) -> list[Widget]:
    by_sa = page_layout.note("Each record is now scaled to the code's Sa(T₁) for this PGA.")
    page.draws(
        lambda: setattr(by_sa.layout, "display", None if page.settings.scaling == "sa" else "none")
    )
    share = "Less than 100% gives a stiffer frame than the code requires."
    return [
        page.frame,
        page.choice("scaling", "Scale the records to", _SCALINGS),
        page.number("pga", "Shaking, PGA", (0.05 * G, G, 0.05 * G)),
        by_sa,
        page.number("behaviour_factor", "Behaviour factor R", (3, 12, 0.5)),
        page.number("zone_acceleration", "Design zone A (g)", (0.2, 0.35, 0.05)),
        page.choice("soil", "Soil type", SOILS),
        page_layout.folded("Why code edition 3?", page_layout.note(EDITION)),
        page_layout.folded(
            "Frames",
            storey_list(page, lambda settings: page.plan_with(settings).models),
            page.number("bays", "Bays", (1, 8, 1)),
            page.number("bay_width", "Bay width", (3, 10, 0.5)),
            page.number("storey_height", "Storey height", (2.5, 5, 0.1)),
            page.number("dead_load", "Dead load on a floor"),
            page.number("live_load", "Live load on a floor"),
            page.number("drift_share", "Fraction of the drift limit", (0.3, 1, 0.05), hint=share),
        ),
        page_layout.folded(
            "Model",
            page.choice("hinges", "Hinges", HINGE_MODELS),
            page.number("expected_strength", "Expected / nominal yield stress", (1, 1.5, 0.05)),
            page.number("damping", "Damping ratio ζ", (0.01, 0.1, 0.005)),
            page.toggle("strength_loss", "Hinges lose strength"),
        ),
        page_layout.folded(
            "Record suites",
            suite_controls(page, "near", "Near-fault records", slot="near"),
            suite_controls(page, "far", "Far-field records", slot="far"),
            page.toggle("residual_drift", "Run to the end, for residual drift"),
        ),
    ]


def page() -> Explorer:
    explorer = Explorer()
    explorer.arrange(
        _controls(explorer),
        citation=CITATION,
        design={"Sections": design.sections, "Records": design.records},
        shake={
            "Near and far": shake.side_by_side,
            "Pulse period": shake.pulse_period,
            solver_check.TITLE: shake.in_opensees,
        },
        results={
            "Demand": results.demand,
            "Cause": cause.view,
            "Equations": results.equations,
            "Linear methods": results.linear,
            "Every run": results.runs,
        },
        paper={"Calculator": paper.calculator},
    )
    return explorer


def report_charts(found: Findings, system: UnitSystem = "si") -> list[Chart]:
    shears = charts.ShearChart(Units(system))
    drifts = charts.DriftChart(Units(system))
    shears.show(found.pairs)
    drifts.show(found.pairs[-1])
    fitted = [charts.RefitChart(Units(system), name) for name in found.refits]
    for chart in fitted:
        chart.show(found.refits[chart.equation])
    ratios = charts.RatioChart(
        Units(system), "Near-fault drift over far-field drift", charts.DRIFTS
    )
    ratios.show(found, found.demand_ratios)
    causes = charts.RatioChart(Units(system), "Near over far, of the largest drift", charts.CAUSES)
    causes.show(found, found.cause_ratios)
    return [ratios, causes, shears, drifts, *fitted]
