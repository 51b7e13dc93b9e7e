"""The bracing explorer."""

from ipywidgets import Widget

from seismolab.core.units import G, UnitSystem
from seismolab.structures.braces import BRACE_MODELS
from seismolab.studies.bracing.paper import CITATION
from seismolab.studies.bracing.results import Findings
from seismolab.studies.bracing.settings import SYSTEMS
from seismolab.views.bracing import charts, design, mechanism, one_brace, results, shake
from seismolab.views.bracing.explorer import Explorer, sample_switch
from seismolab.views.kit import page_layout, solver_check
from seismolab.views.kit.charts import Chart, Units
from seismolab.views.kit.records import suite_controls
from seismolab.views.kit.study_controls import SOILS

_INTENSITIES = {"pga": "PGA", "sa": "Sa(T₁)"}


def _controls(page: Explorer) -> list[Widget]:
    amplify = "Appendix 2 checks a column's strength against 0.4R times the earthquake force."
    waiver = "Up to two storeys, braces sized for 0.4R times the force skip the other rules."
    beams = "The capacity design also sizes V and Λ beams for the unbalanced force."
    stronger = "Real steel is about 1.25 times as strong as the design assumes."
    return [
        page.choice("shown.system", "Bracing", SYSTEMS),
        page.number("shown.storeys", "Storeys", (1, 12, 1)),
        sample_switch(page),
        page.records,
        page.number("shown.pga", "Shaking, PGA", (0.05 * G, 1.5 * G, 0.05 * G)),
        page.number("behaviour_factor", "Behaviour factor R in design", (2, 10, 0.5)),
        page.number("zone_acceleration", "Design zone A (g)", (0.2, 0.35, 0.05)),
        page.choice("soil", "Soil type", SOILS),
        page_layout.folded(
            "Frames",
            page.number("bay_width", "Bay width", (3, 10, 0.5)),
            page.number("storey_height", "Storey height", (2.5, 5, 0.1)),
            page.number("tributary_width", "Tributary width", (2, 12, 0.5)),
            page.number("dead_load", "Dead load, with partitions"),
            page.number("live_load", "Live load"),
        ),
        page_layout.folded(
            "Design rules and model",
            page.toggle("amplify_columns", "Columns for 0.4R × earthquake", amplify),
            page.toggle("low_rise_waiver", "Two-storey waiver for braces", waiver),
            page.toggle("strong_beams", "Strong V and Λ beams", beams),
            page.choice("brace_model", "Model of the braces", BRACE_MODELS),
            page.number(
                "brace_overstrength", "Braces' real F_y over nominal", (1, 1.5, 0.05), hint=stronger
            ),
            page.toggle("fixed_bases", "Fixed column bases"),
            page.toggle("vertical_mass", "Floors have vertical inertia"),
            page.number("damping", "Damping ratio ζ", (0.01, 0.1, 0.005)),
            page.number("pga_step", "Step of PGA between runs", (0.01 * G, 0.1 * G, 0.01 * G)),
            page.choice("intensity", "Compare a limit with the design by", _INTENSITIES),
        ),
        page_layout.folded("Other records", suite_controls(page, "records", "Records")),
        page.ladders,
    ]


def page() -> Explorer:
    explorer = Explorer()
    explorer.arrange(
        _controls(explorer),
        citation=CITATION,
        design={
            "Sections": design.sections,
            "Why columns buckle": mechanism.view,
            "Equation 6": design.free_body,
            "Challenge": design.challenge,
        },
        shake={
            "Both designs": shake.side_by_side,
            "Pushover": shake.pushover,
            "One brace": one_brace.view,
            solver_check.TITLE: shake.in_opensees,
        },
        results={
            "Incremental analysis": results.curves,
            "Storeys": results.storeys,
            "Freeman's R": results.freeman,
            "All frames": results.all_frames,
        },
    )
    return explorer


def report_charts(found: Findings, system: UnitSystem = "si") -> list[Chart]:
    """Charts of all the frames, and each frame's curves under the last record."""
    limits = [charts.LimitChart(Units(system), factor) for factor in (False, True)]
    mechanisms = charts.MechanismChart(Units(system))
    mechanisms.show(found)
    for chart in limits:
        chart.show(found)
    curves = []
    for code, capacity in found.case_pairs:
        if code.record is found.plan.suite[-1]:
            curves.append(charts.CurveChart(Units(system)))
            curves[-1].show([code, capacity])
    return [mechanisms, *limits, *curves]
