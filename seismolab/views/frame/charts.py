"""Charts of the study's results, for the page and for the report."""

from typing import Literal

import numpy as np

from seismolab.codes.asce7 import MCE_OVER_DESIGN
from seismolab.core.units import ACCELERATION, FORCE, PERCENT, SMALL_LENGTH
from seismolab.studies.frame.analysis import Peaks
from seismolab.studies.frame.capacity import Capacity
from seismolab.studies.frame.design import COLLAPSE_DRIFT
from seismolab.studies.frame.methods import METHODS, Level, quantile
from seismolab.studies.frame.results import Findings
from seismolab.views.kit import colours
from seismolab.views.kit.charts import Axis, Chart, Dash, Units, between
from seismolab.views.kit.profiles import Profile, stepped

_STYLES: dict[str, tuple[str, Dash, float]] = {
    "static": (colours.INK, "solid", 2),
    "srss": (colours.SKY, "solid", 5),
    "cqc": (colours.BLUE, "dashed", 2),
    "linear": (colours.GREEN, "solid", 2),
    "nonlinear": (colours.RED, "solid", 3.5),
}
_PERIODS = np.geomspace(0.02, 8, 200)


def nonlinear_runs(found: Findings) -> list[Peaks]:
    """Empty while any is still to come, since a median of the quickest would mislead."""
    finished = found.has_finished(found.plan.history_places)
    return [pair[1] for pair in found.histories] if finished else []


class MethodsChart(Profile):
    def __init__(self, units: Units, what: Literal["drift", "shear"], height: int = 330) -> None:
        self.what = what
        x = Axis("Drift", PERCENT, low=0) if what == "drift" else Axis("Shear", FORCE, low=0)
        super().__init__(units, f"Storey {what}", x, height)
        self._band = self.area("Nonlinear, 16% to 84% of the records", colours.RED, 0.12)
        self._lines = {name: self.line(METHODS[name], *style) for name, style in _STYLES.items()}
        self._limit = self.rule("x", "Drift limit", colours.GREY, "dotted")

    def show(self, found: Findings, level: Level = "design") -> None:
        runs = nonlinear_runs(found)
        methods = found.methods(level)
        for name, line in self._lines.items():
            known = name in methods and (runs or name not in ("linear", "nonlinear"))
            line.set(*(stepped(getattr(methods[name], self.what)) if known else ()))
        if runs:
            most = COLLAPSE_DRIFT if self.what == "drift" else np.inf
            ends = (np.minimum(getattr(quantile(runs, q), self.what), most) for q in (0.16, 0.84))
            (low, up), (high, _) = map(stepped, ends)
            self._band.set(*between(up, low, high)[::-1])
        else:
            self._band.set()
        has_limit = self.what == "drift" and not found.plan.settings.existing
        self._limit.set([found.plan.model.check.drift_limit] if has_limit else [])


class PushoverChart(Chart):
    def __init__(self, units: Units, height: int = 280) -> None:
        x = Axis("Roof displacement", SMALL_LENGTH, low=0)
        y = Axis("Base shear", FORCE, low=0)
        super().__init__(units, "Pushover curve", x, y, height)
        self._design = self.rule("y", "Design shear", colours.GREY, "dotted")
        self._ideal = self.line("From yield to ultimate", colours.GREY, "dashed", 1.5)
        self.curve = self.line(colour=colours.BLUE, width=3)
        self._collapse = self.points("Collapse", colours.INK, "x", 12)
        self._target = self.rule("x", "N2 target", colours.GREEN, "solid")
        self._median = self.rule("x", "Histories' median", colours.RED, "dashed")

    def show(self, capacity: Capacity, median: float | None) -> None:
        self.curve.set(capacity.roof, capacity.shear)
        if capacity.animation.peaks.collapse:
            self._collapse.set(capacity.roof[-1:], capacity.shear[-1:])
        else:
            self._collapse.set()
        model = capacity.model
        self._design.set([] if model.settings.existing else [model.check.forces.base_shear])
        ends = [0, capacity.yield_displacement, capacity.ultimate_displacement]
        self._ideal.set(ends, [0, capacity.strength, capacity.strength])
        self._target.set([capacity.target_displacement])
        self._median.set([median] if median and np.isfinite(median) else [])


class DemandChart(Chart):
    """The N2 method, as acceleration against displacement."""

    def __init__(self, units: Units, height: int = 280) -> None:
        x = Axis("Sd", SMALL_LENGTH, low=0)
        y = Axis("Sa", ACCELERATION, low=0)
        super().__init__(units, "N2: the equivalent oscillator and the spectrum", x, y, height)
        self._spectrum = self.line("Elastic spectrum", colours.INK)
        self._period = self.line("Its period T*", colours.GREY, "dotted", 1.5)
        self._curve = self.line("Capacity", colours.BLUE, width=3)
        self._ideal = self.line("Idealised", colours.GREEN, "dashed")
        self._target = self.points("N2 target", colours.GREEN, size=12)
        self._median = self.rule("x", "Histories' median", colours.RED, "dashed")

    def show(self, capacity: Capacity, median: float | None) -> None:
        spectrum = capacity.model.building.rules.spectrum
        n2 = capacity.n2
        sd, sa = (values[capacity.shown] for values in capacity.oscillator_curve)
        self.x.high = 1.1 * max(sd[-1], 1.3 * n2.displacement)
        self._spectrum.set(spectrum(_PERIODS) * (_PERIODS / 2 / np.pi) ** 2, spectrum(_PERIODS))
        demand = float(spectrum([n2.period])[0])
        self._period.set([0, demand * (n2.period / 2 / np.pi) ** 2], [0, demand])
        self._curve.set(sd, sa)
        reach = [0, n2.yield_displacement, max(n2.displacement, n2.yield_displacement)]
        heights = [0, n2.yield_acceleration, n2.yield_acceleration]
        self._ideal.set(reach, heights)
        self._target.set([n2.displacement], [np.interp(n2.displacement, reach, heights)])
        self._median.set(
            [median / capacity.participation] if median and np.isfinite(median) else []
        )


def _reach(found: Findings) -> float:
    """The top of the axis of Sa."""
    highest = [max(curve.sa[-1], np.nan_to_num(curve.collapse, posinf=0)) for curve in found.curves]
    return 1.08 * max([*highest, 2 * found.plan.model.design_sa])


class CurvesChart(Chart):
    def __init__(self, units: Units, height: int = 340) -> None:
        x = Axis("Largest storey drift", PERCENT, 0, 1.03 * COLLAPSE_DRIFT)
        super().__init__(units, "", x, Axis("Sa(T₁)", ACCELERATION, low=0), height)
        self._curves = self.lines("One record", colours.GREY)
        self._ends = self.points("Collapse", colours.RED, size=6, tips=True)
        self._median = self.rule("y", "Median collapse", colours.RED, "solid")
        self._design = self.rule("y", "Design spectrum", colours.INK)

    def show(self, found: Findings) -> None:
        suite = found.plan.suite
        fit = found.fragility
        named = [(r.name, c) for r, c in zip(suite, found.each_curve, strict=False) if c]
        fallen = [(name, curve) for name, curve in named if np.isfinite(curve.collapse)]
        self.title = f"Incremental analysis: {len(named)} of {len(suite)} records"
        drifts = [drift for _, curve in named for drift in (*curve.drift, curve.last_drift)]
        self.x.high = 1.03 * max(drifts, default=COLLAPSE_DRIFT)
        self.y.high = _reach(found)
        self._curves.set(
            [[*curve.drift, curve.last_drift] for _, curve in named],
            [
                [*curve.sa, np.nan_to_num(curve.collapse, nan=np.nan, posinf=np.nan)]
                for _, curve in named
            ],
        )
        sas = [curve.collapse for _, curve in fallen]
        tips = [name for name, _ in fallen]
        self._ends.set([curve.last_drift for _, curve in fallen], sas, tips)
        self._median.set([fit.median] if fit else [])
        self._design.set([found.plan.model.design_sa])


class FragilityChart(Chart):
    def __init__(self, units: Units, height: int = 340) -> None:
        x = Axis("Sa(T₁)", ACCELERATION, low=0)
        y = Axis("Probability of collapse", PERCENT, 0, 1.02)
        super().__init__(units, "Collapse fragility", x, y, height)
        self._band = self.area("90% confidence interval", colours.RED, 0.15)
        self._fit = self.line("Lognormal fit", colours.RED, width=3)
        self._records = self.points("Share of the records", colours.INK, size=5)
        self._design = self.rule("x", "Design spectrum", colours.INK)
        self._larger = self.rule("x", f"{MCE_OVER_DESIGN:g} times that", colours.GREY, "dotted")

    def show(self, found: Findings) -> None:
        fit = found.fragility
        design = found.plan.model.design_sa
        self.x.high = _reach(found)
        sas = np.sort([curve.collapse for curve in found.curves if not np.isnan(curve.collapse)])
        self._records.set(sas, np.arange(1, sas.size + 1) / max(sas.size, 1))
        self._design.set([design])
        self._larger.set([MCE_OVER_DESIGN * design])
        if fit is None:
            self._band.set()
            self._fit.set()
            return
        along = np.linspace(0.01, 1, 60) * self.x.high
        chance = fit.chance(along)
        self._band.set(*between(along, chance.low, chance.high))
        self._fit.set(along, chance.value)


def median_roof(found: Findings) -> float | None:
    runs = nonlinear_runs(found)
    return quantile(runs, 0.5).roof if runs else None
