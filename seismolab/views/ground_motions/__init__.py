"""The ground-motion explorer."""

from ipywidgets import Widget

from seismolab.codes.choice import code_of
from seismolab.core.document import Document
from seismolab.core.tables import verbatim
from seismolab.core.units import ACCELERATION, SMALL_LENGTH, TIME, G
from seismolab.dynamics.hysteresis import RULES
from seismolab.motions import Record, response_spectrum
from seismolab.motions.uploaded import OWN_RECORD, own_records, records_of
from seismolab.studies.report import Report
from seismolab.views.ground_motions import report, tabs
from seismolab.views.ground_motions.settings import OscillatorRun, Settings, partners, shake, source
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis, Chart, Drawing, thinned
from seismolab.views.kit.codes import code_controls, spectrum_reading
from seismolab.views.kit.differences import KeyResults
from seismolab.views.kit.embed import figures_html
from seismolab.views.kit.python_tab import python_view
from seismolab.views.kit.records import own_record_name, record_controls, record_in_view
from seismolab.views.kit.result_page import ResultPage

_SCALINGS = {
    "none": "As recorded",
    "pga": "To a peak acceleration",
    "sa": "To Sa at the period T",
    "code": "By the code's rule",
}
_REPORTED_VIEWS = ("Oscillator", "Traces", "Elastic spectra", "Inelastic spectra", "Energy")
_BASELINES = {None: "None", 0: "Mean", 1: "Straight line", 2: "Parabola", 3: "Cubic"}


def _run(document: Document[Settings]) -> OscillatorRun:
    return shake(document.settings, record_in_view(document))


class GroundMotions(ResultPage[Settings, OscillatorRun]):
    def source(self) -> str:
        return source(self.document, own_record_name(self.document))

    def __init__(self) -> None:
        super().__init__("ground-motions", Settings(), _run, {OWN_RECORD: records_of})
        self.draws(lambda: self.banner.state(*self._statement()))
        top = page_layout.row(self._trace(), self._spectrum())
        lower = self.add_tabs(
            {
                "Oscillator": lambda page: tabs.oscillator(page, self._cursor),
                "Traces": tabs.traces,
                "Elastic spectra": lambda page: tabs.elastic(page, self._partners),
                "Inelastic spectra": tabs.inelastic,
                "Energy": tabs.energy,
                "Code forces": tabs.static,
                "Python": python_view,
            }
        )
        self.lay_out(
            page_layout.beside(self._controls(), self.banner, self.result_bar(), top, lower)
        )

    def _partners(self) -> list[Record]:
        uploaded = own_records(self.document.uploads.get(OWN_RECORD, ()))
        return partners(record_in_view(self.document), list(uploaded.values()))

    def key_results(self, finished: OscillatorRun) -> KeyResults:
        numbers = {one.label: one for one in report.key_results(finished)}
        return {**numbers, "Collapse": "yes" if finished.response.collapsed else "no"}

    def report_of(self, finished: OscillatorRun) -> Report:
        headline, detail, _ = self._statement()
        reading = spectrum_reading(self.document)
        return report.report(finished, self.settings, f"{headline} {detail}", reading)

    def report_figures(self, finished: OscillatorRun) -> str:
        """Its views draw themselves, so a second page opens them."""
        other = GroundMotions()
        other.start_from(self.document)
        for view in _REPORTED_VIEWS:
            other.tabs.open_view(view)  # type: ignore[union-attr]
        charts = [one for one in page_layout.parts_of(other, Chart) if not isinstance(one, Drawing)]
        return figures_html(charts)

    def _statement(self) -> tuple[str, str, str]:
        """The banner's headline, detail and tone."""
        response = self.result.response
        settings = self.settings
        if response.collapsed:
            headline = f"P-delta causes collapse at {response.time[-1]:.1f} s."
            tone = "bad"
        else:
            peak = self.amount(response.peak_displacement, SMALL_LENGTH)
            does = "yields" if response.ductility > 1 else "does not yield"
            headline = f"It moves {peak} and {does}: ductility {response.ductility:.2f}."
            tone = "plain"
        if response.time[-1] > self.result.record.duration + self.result.record.dt:
            headline += " That is in free vibration, after the record ends."
        return (
            headline,
            f"An elastic oscillator of {settings.period:g} s, without P-delta, would have a peak "
            f"force of {self.result.psa / G:.2f} times its weight. This oscillator's strength is "
            f"{settings.strength:g} times its weight.",
            tone,
        )

    def _trace(self) -> Widget:
        chart = self.chart("", Axis("Time", TIME, 0), Axis("Acceleration", ACCELERATION), 165)
        line = chart.line(width=1.2)
        self._cursor = chart.rule("x", colour=colours.RED, dash="solid")
        chart.figure.x_range.renderers = chart.figure.renderers[:1]
        warnings = page_layout.Html()

        @self.draws
        def _() -> None:
            record = self.result.record
            scaled = (
                f", scaled by {self.result.factor:.2f}" if self.settings.scaling != "none" else ""
            )
            chart.title = f"Ground motion: PGA {record.pga / G:.3f} g{scaled}"
            line.set(*thinned(record.time, record.acceleration))
            vertical = ["This is a vertical component."] if record.vertical else []
            warnings.say(*vertical, *map(verbatim, record.warnings), tone="warning")

        return page_layout.stack(chart, warnings)

    def _spectrum(self) -> Widget:
        x = Axis("Period", TIME, 0, 3)
        y = Axis("PSA", ACCELERATION, 0)
        chart = self.chart("Response spectrum (click to set T)", x, y, 165)
        record = chart.line()
        code = chart.line(colour=colours.INK, dash="dashed")
        now = chart.points(colour=colours.RED, size=11)
        chart.on_tap(lambda period, _: self.controls["period"].enter(f"{max(period, 0.05):.2f}"))

        @self.draws
        def _() -> None:
            settings = self.settings
            site = self.settings.chosen_site
            x.high = 3 if settings.period <= 3 else 5
            spectrum = response_spectrum(self.result.record, tabs.PERIODS, settings.damping)
            record.set(tabs.PERIODS, spectrum.psa, label=f"Record, {settings.damping * 100:g}%")
            rules = code_of(site)
            doubtful = settings.code == "standard2800" and bool(rules.unconfirmed(site))
            label = f"{rules.title(site)}, 5%"
            if doubtful:
                label += ", partly unconfirmed"
            code.set(tabs.PERIODS, rules.design_spectrum(site, tabs.PERIODS), label=label)
            now.set([settings.period], [self.result.psa])

        return chart

    def _controls(self) -> list[Widget]:
        target = self.number("target", "Target acceleration", (0.05 * G, 1.5 * G, 0.01 * G))
        self.draws(lambda: target.reveal(self.settings.scaling in ("pga", "sa")))
        how = page_layout.Html()

        @self.draws
        def _() -> None:
            rule = code_of(self.settings.chosen_site).SCALING
            said = f"Several records are scaled so that {rule}. Here there is only one."
            how.say(said * (self.settings.scaling == "code"), tone="note")

        rules = {rule: rule.capitalize().replace("-tri", " tri") for rule in RULES}
        return [
            self.undo_bar(),
            *record_controls(self, "Upload your own"),
            self.choice("scaling", "Scaling", _SCALINGS),
            target,
            how,
            self.number("period", "Period T", (0.05, 3, 0.01)),
            self.number("damping", "Damping ratio ζ", (0, 0.2, 0.005)),
            self.number("strength", "Yield strength / weight, C_y", (0.02, 1.5, 0.01)),
            self.choice("rule", "Hysteresis rule", rules),
            self.number("hardening", "Stiffness after yield / initial", (0, 0.2, 0.005)),
            self.number("stability", "P-delta coefficient θ = P/(k·h)", (0, 0.2, 0.005)),
            page_layout.folded("Design code", *code_controls(self, "site", editions=True)),
            page_layout.folded(
                "Correct and filter",
                self.choice("baseline_order", "Baseline to remove", _BASELINES),
                self.number("low_corner", "Remove frequencies below", blank="none"),
                self.number("high_corner", "Remove frequencies above", blank="none"),
            ),
            self.settings_bar(us_units=True),
        ]


page = GroundMotions
