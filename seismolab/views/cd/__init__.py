"""The Cd explorer."""

from seismolab.core.units import UnitSystem
from seismolab.studies.cd.paper import CITATION
from seismolab.studies.cd.results import Findings
from seismolab.studies.cd.settings import CLASSES
from seismolab.views.cd import charts, controls, design, paper, results, shake
from seismolab.views.cd.explorer import Explorer
from seismolab.views.kit import solver_check
from seismolab.views.kit.charts import Chart, Units
from seismolab.views.kit.svg import marks


def page() -> Explorer:
    """The whole page, opened on the fit of the paper's 32 frames."""
    explorer = Explorer()
    explorer.arrange(
        [*controls.of_the_frame(explorer), *controls.of_the_fit(explorer)],
        citation=CITATION,
        design={"Sections": design.sections, "Hinges": design.hinges, "Scaling": design.scaling},
        shake={"One record": shake.one_record, solver_check.TITLE: shake.in_opensees},
        results={
            "Fit": results.fit,
            "Codes": results.codes,
            "Frames": results.frames,
            "Scatter": results.scatter,
            "Split and form": results.split_and_form,
            "Drift": results.drift,
            "Cracking": results.cracking,
        },
        paper={"Calculator": paper.calculator},
        opening="Fit",
    )
    return explorer


def report_charts(found: Findings, system: UnitSystem = "si") -> list[Chart]:
    """The figures of the printed report."""
    units = Units(system)
    fits = [charts.FitChart(units, ductility) for ductility in CLASSES]
    splits = charts.SplitChart(units)
    roofs = charts.RoofChart(units)
    for fit in fits:
        fit.show(found)
    splits.show(found)
    roofs.show(found)
    roofs.shared_legend = marks(charts.record_legend(found))
    scaling = charts.ScalingChart(units)
    scaling.show(found.plan, found.names[-1])
    return [*fits, splits, roofs, scaling]
