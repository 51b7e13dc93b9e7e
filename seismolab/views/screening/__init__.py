"""The screening explorer."""

from ipywidgets import Widget

from seismolab.core.units import G, UnitSystem
from seismolab.studies.screening.examples import EXAMPLES, load_example
from seismolab.studies.screening.paper import CITATION, EDITION
from seismolab.studies.screening.results import Findings
from seismolab.studies.screening.settings import period_of
from seismolab.views.kit import page_layout, solver_check
from seismolab.views.kit.building_editor import retrofit_switches
from seismolab.views.kit.charts import Chart, Units
from seismolab.views.kit.controls import Choice
from seismolab.views.kit.records import suite_controls
from seismolab.views.kit.study_controls import SOILS
from seismolab.views.screening import design, inventory, pushover, results, shake, steps
from seismolab.views.screening.elevation import Elevation
from seismolab.views.screening.explorer import Explorer, example_of, lender_of_period
from seismolab.views.screening.zone_chart import ZoneChart

_SPECTRA = {
    "umemura": "Umemura's, as in the paper",
    "code": "Standard 2800",
    "records": "The records' mean",
}
_PATTERNS = {
    "triangle": "Triangle by floor number (paper)",
    "height": "Triangle by height",
    "uniform": "Uniform",
}
_DAMPING = {"constant": "The initial stiffness", "tangent": "The tangent stiffness"}
_SCALINGS = {"pga": "The PGA, as in the paper", "sa": "The spectrum's Sa(T₁)"}
_MODES = {"shear-building": "Uniform shear building", "straight-line": "Straight line"}


def _controls(page: Explorer) -> list[Widget]:
    names = {name: load_example(name).name for name in EXAMPLES}
    example = page.controls["example"] = Choice("Building", names, page.open_example)
    spectrum = page.choice("assumptions.spectrum", "Spectrum of the strength check", _SPECTRA)
    site = [
        page.choice("assumptions.code_edition", "Edition", {n: str(n) for n in (1, 2, 3, 4)}),
        page.choice("assumptions.soil", "Soil type", SOILS),
    ]
    about_period = page_layout.Html()

    @page.draws
    def _() -> None:
        name = example_of(page.settings)
        own = {} if name else {"own": f"Yours: {page.settings.name}"}
        example.options = own | names
        example.show(name or "own")
        lender = lender_of_period(page.settings)
        lent = (
            f"This is the period of “{lender.name}”. Empty the box to assume one." if lender else ""
        )
        about_period.say(lent, tone="warning")
        for control in site:
            control.reveal(page.settings.assumptions.spectrum == "code")

    pga = (0.1 * G, 0.8 * G, 0.01 * G)
    return [
        example,
        page.frame,
        retrofit_switches(page, "", lambda: page.settings),
        page.number("assumptions.flexural_factor", "What if: flexural strength ×", (0.2, 8, 0.05)),
        page.number("assumptions.shear_factor", "What if: shear strength ×", (0.2, 4, 0.05)),
        page.number(
            "period", "Period T", (0.1, 0.8, 0.01), instead=lambda: period_of(page.settings)
        ),
        about_period,
        suite_controls(page, "assumptions.records", "Records"),
        spectrum,
        *site,
        page_layout.folded("Which design code?", page_layout.note(EDITION)),
        page_layout.folded(
            "More assumptions",
            page.number("assumptions.strong_pga", "Strong level, PGA", pga),
            page.number("assumptions.severe_pga", "Severe level, PGA", pga),
            page.number("assumptions.damping", "Damping ratio ζ", (0, 0.15, 0.005)),
            page.choice("assumptions.damping_model", "Damping proportional to", _DAMPING),
            page.choice("assumptions.scaling", "Scale the records to", _SCALINGS),
            page.number("assumptions.mode_factor", "Mode factor m.f, up to its bound", (1, 4, 0.1)),
            page.number("assumptions.severe_ductility", "Severe ductility limit", (2, 8, 0.5)),
            page.number("assumptions.ultimate_shear_ratio", "C_su / C_sc, eq. 8", (1.1, 3, 0.1)),
            page.choice("assumptions.force_pattern", "Forces over the height", _PATTERNS),
            page.choice("assumptions.mode_shape", "First mode", _MODES),
        ),
    ]


def page() -> Explorer:
    explorer = Explorer()
    explorer.arrange(
        _controls(explorer),
        citation=CITATION,
        design={"Edit the building": design.editor},
        shake={
            "Oscillator": shake.oscillator,
            "Pushover": pushover.beside_the_hand_method,
            solver_check.TITLE: pushover.in_opensees,
        },
        results={
            "Verdict": results.verdict,
            "Five steps": steps.five_steps,
            "Record by record": results.by_record,
            "Many buildings": inventory.many_buildings,
        },
        opening="Verdict",
    )
    return explorer


def report_charts(found: Findings, system: UnitSystem = "si") -> list[Chart]:
    elevation = Elevation(Units(system), 340)
    zones = ZoneChart(Units(system), "Zone chart", 340)
    elevation.show(found, 0)
    zones.show(found)
    return [elevation, zones]
