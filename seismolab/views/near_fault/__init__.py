"""The near-fault explorer."""

from ipywidgets import Widget

from seismolab.core.units import G
from seismolab.studies.near_fault import NearFault, ledger
from seismolab.studies.near_fault.fits import EQUATIONS
from seismolab.studies.near_fault.relations import CITATION
from seismolab.views.kit import parts
from seismolab.views.kit.charts import Chart, Units
from seismolab.views.kit.common import SOILS, storey_list
from seismolab.views.kit.tabs import paper_tab, python_tab, settings_line
from seismolab.views.near_fault import charts, inputs, motion, results
from seismolab.views.near_fault.explorer import Explorer

_SCALINGS = {"pga": "Equal PGA, as the paper", "sa": "Equal Sa(T₁)"}


class NearFaultPage(Explorer):
    def __init__(self) -> None:
        super().__init__()
        self.draws(self._state)
        tabs = self.tabs(
            {
                "Shake": motion.side_by_side,
                "Design": inputs.design,
                "Records": inputs.records,
                "Demand": results.demand,
                "Equations": results.equations,
                "Linear methods": results.linear,
                "Pulse period": motion.pulse_period,
                "Calculator": inputs.calculator,
                "The paper": lambda page: paper_tab(page, CITATION, ledger.rows()),
                "Python": lambda page: python_tab(page, self._source),
            }
        )
        self.lay_out(parts.beside(self._controls(), self.banner, self.study, tabs))

    def _state(self) -> None:
        result = self.study.result
        if result is None or self.study.stale:
            runs = len(self.result.cases)
            self.banner.state(
                self.design._summary(self.units.system),
                f"The whole study, {runs} analyses, has not been run with these settings.",
                "doubt",
            )
            return
        suites = self.result.suites.values()
        stand_ins = "Our own sections" + ", and stand-in records" * any(
            "stand-ins" in suite.name for suite in suites
        )
        caveats = result._caveats
        detail = caveats or f"{stand_ins}; all {result.runs} analyses finished."
        self.banner.state(result._headline, detail, "doubt" if caveats else "plain")

    def _source(self) -> str:
        changed = self.settings.model_dump(mode="json", exclude_defaults=True)
        own = [kind for kind, source in self.sources.items() if source.uploaded]
        records = ""
        if own:
            near = self.sources["near"].uploaded
            changed["near_count"] = len(near) if near else 0
            records = ', "my-suite.toml"'
        remark = "  # a suite file that lists your records, near-fault first" * bool(own)
        return (
            "from seismolab.studies import near_fault\n\n"
            f"{settings_line('near_fault', changed)}"
            f"design = near_fault.design_frame({self.frame.value}, settings)\n"
            f"result = near_fault.run(settings{records}){remark}\n"
            "print(design, result)\n"
            "result.fits()  # also to_frame(), by_run(), by_storey() and corrections()"
        )

    def _controls(self) -> list[Widget]:
        by_sa = parts.note("Each record now meets, at T₁, the code's spectrum for this PGA.")
        self.draws(
            lambda: setattr(
                by_sa.layout, "display", None if self.settings.scaling == "sa" else "none"
            )
        )
        share = "Less than 100% gives a stiffer frame than the code asks for."
        return [
            self.frame,
            self.choice("scaling", "Scale the records to", _SCALINGS),
            self.number("pga", "Shaking, PGA", (0.05 * G, G, 0.05 * G)),
            by_sa,
            self.number("behaviour_factor", "Behaviour factor R", (3, 12, 0.5)),
            self.number("zone_acceleration", "Design zone A (g)", (0.2, 0.35, 0.05)),
            self.choice("soil", "Soil type", SOILS),
            parts.folded(
                "Frames",
                storey_list(self),
                self.number("bays", "Bays", (1, 8, 1)),
                self.number("bay_width", "Bay width", (3, 10, 0.5)),
                self.number("storey_height", "Storey height", (2.5, 5, 0.1)),
                self.number("dead_load", "Dead load on a floor"),
                self.number("live_load", "Live load on a floor"),
                self.number("drift_share", "Share of the drift limit", (0.3, 1, 0.05), hint=share),
            ),
            parts.folded(
                "Model",
                self.number("expected_strength", "Real over nominal yield stress", (1, 1.5, 0.05)),
                self.number("damping", "Damping ratio ζ", (0.01, 0.1, 0.005)),
                self.toggle("strength_loss", "Hinges lose strength"),
            ),
            parts.folded(
                "Record suites",
                self.sources["near"].controls(self, "near", "Near-fault records"),
                self.sources["far"].controls(self, "far", "Far-field records"),
            ),
            self.settings_bar(),
        ]


page = NearFaultPage


def report_charts(result: NearFault) -> list[Chart]:
    shears, drifts = charts.ShearChart(Units()), charts.DriftChart(Units())
    shears.show(result._pairs)
    drifts.show(result._pairs[-1])
    fitted = [charts.RefitChart(Units(), name) for name in EQUATIONS if name in result._refits]
    for chart in fitted:
        chart.show(result._refits[chart.equation])
    return [shears, drifts, *fitted]
