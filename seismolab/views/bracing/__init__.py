"""The bracing explorer."""

from ipywidgets import Widget

from seismolab.core.tables import verbatim
from seismolab.studies.bracing import Bracing, Incremental, ledger, runs
from seismolab.studies.bracing.cases import in_g
from seismolab.studies.bracing.settings import SYSTEMS
from seismolab.studies.bracing.tables import CITATION
from seismolab.views.bracing import charts, designs, motion, results
from seismolab.views.bracing.explorer import Explorer
from seismolab.views.kit import parts
from seismolab.views.kit.charts import Chart, Units
from seismolab.views.kit.common import SOILS
from seismolab.views.kit.tabs import paper_tab, python_tab, settings_line


def _fate(one: Incremental) -> str:
    pga = one.pga()
    where = f" at {in_g(pga)} (R = {one.behaviour_factor():.1f})" if pga else ""
    return verbatim(f"{one._outcome}{where}.")


class BracingPage(Explorer):
    def __init__(self) -> None:
        super().__init__()
        self.draws(self._state)
        tabs = self.tabs(
            {
                "Shake": motion.side_by_side,
                "Design": designs.sections,
                "Equation 6": designs.free_body,
                "Incremental": results.curves,
                "Pushover": results.pushover,
                "Freeman's R": results.freeman,
                "One brace": motion.one_brace,
                "Challenge": designs.challenge,
                "All frames": results.all_frames,
                "The paper": lambda page: paper_tab(page, CITATION, ledger.rows()),
                "Python": lambda page: python_tab(page, self._source),
            }
        )
        self.lay_out(parts.beside(self._controls(), self.banner, self.climbs, tabs))

    def _state(self) -> None:
        (code, capacity), found = self.result, self.climbs.result
        extra = f"{capacity.steel_mass / code.steel_mass - 1:.0%} more steel"
        if found is None or self.climbs.stale:
            self.banner.state(
                f"Frame {code.name} takes {code.steel_mass / 1000:.1f} t of steel by the code, and "
                f"{extra} by the capacity rule.",
                "The two designs have not been shaken to their limits with these settings.",
                "doubt",
            )
            return
        unsure = any(not one._climb or one._climb.search.failed for one in found)
        self.banner.state(
            f"Frame {code.name}, designed to the code: {_fate(found[0])}",
            f"With the capacity rule and {extra}, {_fate(found[1])}"
            + " Some runs did not converge: see the Incremental tab." * unsure,
            "doubt" if unsure or not all(one.limit for one in found) else "plain",
        )

    def _source(self) -> str:
        settings, record = self.settings, self.record
        changed = settings.model_dump(mode="json", exclude_defaults=True, exclude={"shown"})
        own, frame = self.source.uploaded, f"{settings.shown.system!r}, {settings.shown.storeys}"
        loaded = 'read_records("my-record.AT2")[0]' if own else f"load_record({record.name!r})"
        return (
            "import seismolab\nfrom seismolab.studies import bracing\n\n"
            f"{settings_line('bracing', changed)}"
            f"record = seismolab.{loaded}\n"
            'for method in ("code", "capacity"):\n'
            f"    design = bracing.design_frame({frame}, settings, method=method)\n"
            "    result = bracing.incremental_analysis(\n"
            "        design, record, effective_damping=settings.effective_damping\n"
            "    )\n"
            f"    print(design, result, result.pga({runs.BUCKLES!r}))  # m/s²\n\n"
            "# design.with_columns([...]) is the challenge; bracing.run(settings) is every frame."
        )

    def _controls(self) -> list[Widget]:
        amplify = "Appendix 2 checks a column's strength against 0.4R times the earthquake force."
        waiver = "Up to two storeys, braces sized for 0.4R times the force skip the other rules."
        beams = "The capacity design also sizes V and Λ beams for the unbalanced force."
        return [
            self.choice("shown.system", "Bracing", SYSTEMS),
            self.number("shown.storeys", "Storeys", (1, 12, 1)),
            self.records,
            self.number("behaviour_factor", "Behaviour factor R in design", (2, 10, 0.5)),
            self.number("zone_acceleration", "Design zone A (g)", (0.2, 0.35, 0.05)),
            self.choice("soil", "Soil type", SOILS),
            parts.folded(
                "Frames",
                self.number("bay_width", "Bay width", (3, 10, 0.5)),
                self.number("storey_height", "Storey height", (2.5, 5, 0.1)),
                self.number("tributary_width", "Tributary width", (2, 12, 0.5)),
                self.number("dead_load", "Dead load, with partitions"),
                self.number("live_load", "Live load"),
            ),
            parts.folded(
                "Design rules and model",
                self.toggle("amplify_columns", "Columns for 0.4R × earthquake", amplify),
                self.toggle("low_rise_waiver", "Two-storey waiver for braces", waiver),
                self.toggle("strong_beams", "Strong V and Λ beams", beams),
                self.toggle("fixed_bases", "Fixed column bases"),
                self.toggle("vertical_mass", "Floors have vertical inertia"),
                self.number("damping", "Damping ratio ζ", (0.01, 0.1, 0.005)),
            ),
            parts.folded("Other records", self.source.controls(self, "records", "Records")),
            self.settings_bar(),
        ]


page = BracingPage


def report_charts(result: Bracing) -> list[Chart]:
    limits = [charts.LimitChart(Units(), factor) for factor in (False, True)]
    for chart in limits:
        chart.show(result)
    curves, pairs = [], zip(result._of("code"), result._of("capacity"), strict=True)
    for pair in pairs:
        if pair[0].record is result._plan.suite[-1]:
            curves.append(charts.CurveChart(Units()))
            curves[-1].show(pair)
    return [*limits, *curves]
