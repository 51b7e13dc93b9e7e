"""The tunnel-form explorer."""

from ipywidgets import Widget

from seismolab.core.units import G, UnitSystem
from seismolab.studies.tunnel_form import modes, paper
from seismolab.studies.tunnel_form.demand import CHECKS
from seismolab.studies.tunnel_form.results import Findings
from seismolab.studies.tunnel_form.settings import MOST_STOREYS
from seismolab.views.kit import page_layout, solver_check
from seismolab.views.kit.charts import Chart, Units
from seismolab.views.kit.records import suite_controls
from seismolab.views.tunnel_form import charts, design, results, shake
from seismolab.views.tunnel_form.drawings import PlanDrawing
from seismolab.views.tunnel_form.explorer import Explorer

_BACKBONES = {
    "cracking": "Cracks, then loses strength",
    "plateau": "Uncracked, then loses strength",
    "trilinear": "Cracks, and keeps its strength",
}
_DIRECTIONS = {"transverse": "Transverse, as the paper", "longitudinal": "Longitudinal"}
_FLEXURE = {"yielding": "Cracks and yields", "elastic": "Elastic, as the paper"}
_LOOPS = {"tested": "Pinched, as in tests", "peak-oriented": "Peak-oriented", "full": "Full"}
_HEIGHTS = {"building": "The whole wall (ACI 318)", "storey": "One storey"}
_SCALINGS = {"pga": "PGA, as the paper", "sa": "Sa(T₁) of the design spectrum"}


def _controls(page: Explorer) -> list[Widget]:
    speeds = "Soft clay is under 180 m/s, stiff soil up to 360, and rock over 760."
    waves = "Waves carry energy away from the raft. The paper leaves this out."
    table = "Leave it empty to follow the site class and the PGA."
    lifts = "Soil takes no tension. The paper's springs hold the raft down."
    beams = "A share of the largest shear strength allowed in a deep beam."
    return [
        page.number("storeys", "Storeys", (2, MOST_STOREYS, 1)),
        page.number(
            "soil.shear_wave_velocity",
            "Soil V_s: soft clay to rock",
            (100, 1500, 10),
            hint=speeds,
        ),
        page.number("pga", "Shaking, PGA", (0.05 * G, G, 0.05 * G)),
        page.choice("direction", "Direction of shaking", _DIRECTIONS),
        page.toggle("soil.radiation_damping", "Radiation damping", waves),
        suite_controls(page, "records", "Records"),
        page_layout.folded(
            "Soil and raft",
            page.number(
                "soil.modulus_ratio",
                "Softening G/G₀",
                (0.05, 1, 0.01),
                hint=table,
                instead=lambda: modes.modulus_ratio(page.settings.soil, page.settings.pga),
            ),
            page.toggle("soil.uplift", "The raft can lift", lifts),
            page.number("soil.unit_weight", "Unit weight γ"),
            page.number("soil.poisson_ratio", "Poisson's ratio ν", (0.1, 0.49, 0.01)),
            page.number("building.raft_overhang", "Raft's overhang", (0, 5, 0.25)),
        ),
        page_layout.folded(
            "Model",
            page.choice("building.wall_flexure", "A long wall in flexure", _FLEXURE),
            page.choice("building.wall_backbone", "A wall in shear", _BACKBONES),
            page.choice("building.shear_height", "Height that sets its strength", _HEIGHTS),
            page.choice("building.loops", "Hysteresis loops", _LOOPS),
            page.number(
                "building.beam_strength", "Coupling beams' strength", (0.2, 1, 0.05), hint=beams
            ),
            page.number("building.damping", "Damping ratio ζ", (0.01, 0.1, 0.005)),
            page.choice("scaling", "Scale records by", _SCALINGS),
            page.toggle("refined", "Whole records, finer steps"),
        ),
    ]


def page() -> Explorer:
    explorer = Explorer()
    explorer.arrange(
        _controls(explorer),
        citation=paper.CITATION,
        design={
            "Plan": design.plan,
            "Modes": design.soil_and_modes,
            "When soil matters": design.interaction,
        },
        shake={"Both bases": shake.side_by_side, solver_check.TITLE: shake.in_opensees},
        results={
            "Profiles": results.profiles,
            "Fragility": results.fragility,
            "First damage": results.first_damage,
            "Stability": results.stability,
            "All cases": results.every_case,
            "Incremental": results.incremental,
            "Seven or 44": results.many_records,
        },
    )
    return explorer


def report_charts(found: Findings, system: UnitSystem = "si") -> list[Chart]:
    pair = found.in_view
    plan = PlanDrawing(Units(system))
    plan.show(pair.case)
    shown: list[Chart] = []
    for field in charts.PROFILES:
        profile = charts.ProfileChart(Units(system), field)
        profile.show(pair)
        shown.append(profile)
    for member in ("beam", "wall"):
        fragility = charts.FragilityChart(Units(system))
        fragility.show(pair, member, 0.0)
        shown.append(fragility)
    for check in CHECKS:
        stability = charts.StabilityChart(Units(system), check)
        stability.show(pair)
        shown.append(stability)
    if found.incremental is not None:
        intensity = charts.IntensityChart(Units(system))
        intensity.show(found.incremental, "wall", "IO")
        shown.append(intensity)
    for chart in shown:
        chart.title += f" ({pair.case.title})"
        chart.refresh()
    return [plan, *shown]
