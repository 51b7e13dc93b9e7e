"""The screening explorer."""

from ipywidgets import Widget

from seismolab.core.units import G
from seismolab.studies.screening import Building, Screening, ledger, load_example, screen, tables
from seismolab.studies.screening.examples import EXAMPLES
from seismolab.studies.screening.zones import VERDICTS, ZONES
from seismolab.views.kit import parts
from seismolab.views.kit.charts import Chart, Units
from seismolab.views.kit.common import SOILS
from seismolab.views.kit.controls import Choice
from seismolab.views.kit.page import Page
from seismolab.views.kit.records import RecordSource
from seismolab.views.kit.tabs import paper_tab, python_tab
from seismolab.views.screening import editor, inventory, pushover, steps, tabs
from seismolab.views.screening.elevation import Elevation
from seismolab.views.screening.zone_chart import ZoneChart

_TONES = {"I": "good", "II": "good", "III": "doubt", "IV": "bad"}
_SPECTRA = {
    "umemura": "Umemura's, as the paper",
    "code": "Standard 2800",
    "records": "The records'",
}
_PATTERNS = {
    "triangle": "Triangle by floor number, as the paper",
    "height": "Triangle by height",
    "uniform": "Uniform",
}
_MODES = {"shear-building": "Uniform shear building", "straight-line": "Straight line"}


class ScreeningPage(Page[Building, Screening]):
    def __init__(self) -> None:
        self.source, self._example = RecordSource(), EXAMPLES[0]
        super().__init__(
            "screening",
            load_example(),
            lambda building: screen(building, self.source.suite(building.assumptions.records)),
        )
        self.draws(self._state)
        top = parts.row(self._elevation(), self._zones())
        lower = self.tabs(
            {
                "Five steps": steps.tab,
                "Edit the building": editor.tab,
                "Shake": tabs.shaking,
                "Record by record": tabs.records,
                "Pushover": pushover.tab,
                "Many buildings": inventory.tab,
                "The paper": lambda page: paper_tab(page, tables.CITATION, ledger.rows()),
                "Python": lambda page: python_tab(page, self._source),
            }
        )
        self.lay_out(parts.beside(self._controls(), self.banner, top, lower))

    def _state(self) -> None:
        result = self.result
        self.banner.state(
            f"Group {result.group}, {VERDICTS[result.group]}.",
            f"Zone {result.zone}, {result.failure_type} type: {ZONES[result.zone][1]}. "
            f"{tables.lift(result)}",
            _TONES[result.group],
        )

    def _elevation(self) -> Widget:
        elevation = Elevation(self.units, 285)
        frame = self.picker("Frame shown", {0: ""})

        @self.draws
        def _() -> None:
            frames = self.settings.frames
            frame.offer({index: one.name for index, one in enumerate(frames)} or {0: ""})
            frame.reveal(len(frames) > 1)
            elevation.show(self.result, frame.value)

        return parts.stack(elevation, frame.add_class("sl-inline"))

    def _zones(self) -> Widget:
        chart = ZoneChart(self.units, "Zone chart (click to move the building)", 285)
        self.draws(lambda: chart.show(self.result))

        def move(c_sc: float, c_by: float) -> None:
            chosen, result = self.settings.assumptions, self.result
            wanted = {
                "flexural_factor": chosen.flexural_factor * c_by / result.c_by,
                "shear_factor": chosen.shear_factor * c_sc / result.c_sc,
            }
            factors = {key: round(min(max(value, 0.05), 100), 2) for key, value in wanted.items()}
            self.replace(self.settings.changed(assumptions=factors))

        chart.on_tap(move)
        return chart

    def _open(self, name: str) -> None:
        if name in EXAMPLES:
            self._example = name
            self.replace(load_example(name))

    def _is_example(self) -> bool:
        """Whether the building is the last example opened, but for its period and assumptions."""
        example = load_example(self._example)
        return (
            self.settings.changed(period=example.period, assumptions=example.assumptions) == example
        )

    def _source(self) -> str:
        example, building = load_example(self._example), self.settings
        if self._is_example():
            chosen = building.assumptions.model_dump(mode="json", exclude_defaults=True)
            changes = [f"period={building.period}"] * (building.period != example.period)
            changes += [f"assumptions={chosen}"] * bool(chosen)
            loading = f"building = screening.load_example({self._example!r})"
            loading += f"\nbuilding = building.changed({', '.join(changes)})" * bool(changes)
        else:
            loading = 'building = screening.Building.load("screening.toml")  # from Save settings'
        own = ', "my-records.zip"' * (self.source.uploaded is not None)
        return (
            f"from seismolab.studies import screening\n\n{loading}\n"
            f"result = screening.screen(building{own})\n"
            "print(result.zone, result.group, result.c_by, result.c_sc, result.ductility)\n"
            "result.by_record()"
        )

    def _controls(self) -> list[Widget]:
        names = {name: load_example(name).name for name in EXAMPLES}
        example = self.controls["example"] = Choice("Building", names, self._open)
        spectrum = self.choice("assumptions.spectrum", "Spectrum of the strength check", _SPECTRA)
        site = [
            self.choice("assumptions.code_edition", "Edition", {n: str(n) for n in (1, 2, 3, 4)}),
            self.choice("assumptions.soil", "Soil type", SOILS),
        ]

        @self.draws
        def _() -> None:
            own = {} if self._is_example() else {"own": f"Yours: {self.settings.name}"}
            example.options = own | names
            example.show("own" if own else self._example)
            for control in site:
                control.reveal(self.settings.assumptions.spectrum == "code")

        pga = (0.1 * G, 0.8 * G, 0.01 * G)
        return [
            example,
            self.number(
                "assumptions.flexural_factor", "What if: flexural strength ×", (0.2, 8, 0.05)
            ),
            self.number("assumptions.shear_factor", "What if: shear strength ×", (0.2, 4, 0.05)),
            self.number(
                "period", "Period T", (0.1, 0.8, 0.01), instead=lambda: self.settings._period
            ),
            self.source.controls(self, "assumptions.records", "Records"),
            spectrum,
            *site,
            parts.folded(
                "More assumptions",
                self.number("assumptions.strong_pga", "Strong level, PGA", pga),
                self.number("assumptions.severe_pga", "Severe level, PGA", pga),
                self.number("assumptions.damping", "Damping ratio ζ", (0, 0.15, 0.005)),
                self.number(
                    "assumptions.mode_factor", "Mode factor m.f, up to its bound", (1, 4, 0.1)
                ),
                self.number("assumptions.severe_ductility", "Severe ductility limit", (2, 8, 0.5)),
                self.choice("assumptions.force_pattern", "Forces over the height", _PATTERNS),
                self.choice("assumptions.mode_shape", "First mode", _MODES),
            ),
            self.settings_bar(),
        ]


page = ScreeningPage


def report_charts(result: Screening) -> list[Chart]:
    elevation, zones = Elevation(Units(), 340), ZoneChart(Units(), "Zone chart", 340)
    elevation.show(result, 0)
    zones.show(result)
    return [elevation, zones]
