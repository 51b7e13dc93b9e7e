"""Charts of the study's results, for the page and for the report."""

from collections.abc import Mapping, Sequence

import numpy as np

from seismolab.core.units import FORCE, TIME, TONF
from seismolab.studies.near_fault.analysis import KINDS
from seismolab.studies.near_fault.demand import Pair
from seismolab.studies.near_fault.fits import EQUATIONS, Refit
from seismolab.studies.near_fault.paper import TALL, published, relation
from seismolab.studies.near_fault.results import Findings
from seismolab.studies.near_fault.sample import Band, Sample, Side
from seismolab.views.kit import colours
from seismolab.views.kit.charts import Axis, Chart, Units, between
from seismolab.views.kit.profiles import Profile, drift_axis, stepped
from seismolab.views.near_fault.explorer import COLOURS

DRIFTS = {
    "drift": ("Means, as in the paper", colours.GREEN),
    "median_drift": ("Medians of the largest drift", colours.ORANGE),
}
CAUSES = {
    "peak_drift": ("As scaled", colours.GREEN),
    "given_sa": ("For the same Sa(T_1)", colours.PURPLE),
}


class RatioChart(Chart):
    """Two statistics of each frame, with their intervals. `shown` has their labels and colours."""

    def __init__(self, units: Units, title: str, shown: Mapping[str, tuple[str, str]]) -> None:
        x = Axis("Storeys", whole_numbers=True)
        y = Axis("Ratio, with 90% interval")
        super().__init__(units, title, x, y)
        self.rule("y", colour=colours.INK, dash="dotted").set([1])
        self._series = {
            key: (self.segments(colour=colour, width=2.5), self.points(label, colour, marker, 10))
            for (key, (label, colour)), marker in zip(
                shown.items(), ("circle", "square"), strict=True
            )
        }

    def show(self, found: Findings, bands: Mapping[str, Band]) -> None:
        storeys = found.sample.storeys
        gap = 0.015 * np.ptp(storeys) or 0.1
        for (key, (bars, marks)), shift in zip(self._series.items(), (-gap, gap), strict=True):
            value, low, high = (column[:-1] for column in bands[key])
            bars.set(storeys + shift, low, storeys + shift, high)
            marks.set(storeys + shift, value)


class StoreyRatioChart(Profile):
    def __init__(self, units: Units) -> None:
        super().__init__(units, "", Axis("Near mean / far mean"))
        self.rule("x", colour=colours.INK, dash="dotted").set([1])
        self._band = self.area("90% interval", colours.GREEN, 0.18)
        self._ours = self.line("Ours", colours.GREEN, width=3)
        self._paper = self.line("The paper's line", colours.INK, "dashed")

    def show(self, sample: Sample, pair: Pair) -> None:
        storeys = pair.model.storeys
        self.title = f"Storey by storey, {storeys}-storey frame"
        equation = "tall_drift" if storeys >= TALL else "low_drift"
        self._paper.set(*stepped(relation(equation, pair.levels)))
        self._ours.set()
        self._band.set()
        if not sample.fewest_stations:
            return
        own = sample.storeys[sample.frame_of_column] == storeys
        value, low, high = (stepped(column[own]) for column in sample.storey_band)
        self._ours.set(*value)
        if np.isfinite(low[0]).all():
            self._band.set(*between(low[1], low[0], high[0])[::-1])


class ShearChart(Chart):
    def __init__(self, units: Units) -> None:
        x = Axis("Storeys", whole_numbers=True)
        y = Axis("Peak base shear", FORCE, low=0)
        super().__init__(units, "Base shear", x, y)
        self._bands = {kind: self.area("", COLOURS[kind], 0.12) for kind in KINDS}
        self._series = {
            kind: (
                self.line(f"{label}, median", COLOURS[kind], width=3),
                self.line("mean (shaded: 90% interval)", COLOURS[kind], "dashed", 1.5),
                self.points(colour=COLOURS[kind], size=7),
                self.points("paper's mean", COLOURS[kind], size=11, hollow=True),
            )
            for kind, label in KINDS.items()
        }
        self._design = self.line("Design shear", colours.GREY, "dotted")

    def show(self, pairs: Sequence[Pair]) -> None:
        storeys = [pair.model.storeys for pair in pairs]
        paper = published()
        for kind, (median, mean, marks, printed) in self._series.items():
            medians = [pair[kind].median_shear for pair in pairs]
            median.set(storeys, medians)
            marks.set(storeys, medians)
            mean.set(storeys, [pair[kind].shear.mean for pair in pairs])
            side = Side([pair[kind] for pair in pairs])
            low, high = side.interval_of_means(side.shears)
            known = np.isfinite(low).all()
            self._bands[kind].set(*(between(storeys, low, high) if known else ()))
            printed.set(paper["storeys"], TONF * np.array(paper["base_shear"][kind]))
        self._design.set(storeys, [pair.model.base_shear for pair in pairs])


class DriftChart(Profile):
    def __init__(self, units: Units) -> None:
        super().__init__(units, "", drift_axis())
        self._bands = {kind: self.area("", COLOURS[kind], 0.12) for kind in KINDS}
        self._series = {
            kind: (
                self.line(f"{label}, median", COLOURS[kind], width=3),
                self.line("mean (shaded: 90% interval)", COLOURS[kind], "dashed", 1.5),
            )
            for kind, label in KINDS.items()
        }
        self._limit = self.rule("x", "Design limit", colours.GREY, "dotted")

    def show(self, pair: Pair) -> None:
        self.title = f"Drift of the {pair.model.storeys}-storey frame"
        if collapses := pair.near.collapses + pair.far.collapses:
            self.title += f" (collapses: {collapses})"
        for kind, (median, mean) in self._series.items():
            drifts = pair[kind].median_drift
            median.set(*(stepped(drifts) if np.isfinite(drifts).all() else ()))
            mean.set(*stepped(pair[kind].drift.mean))
            side = Side([pair[kind]])
            (low, heights), (high, _) = map(stepped, side.interval_of_means(side.drifts))
            known = np.isfinite(low).all()
            self._bands[kind].set(*(between(heights, low, high)[::-1] if known else ()))
        self._limit.set([pair.model.checks.drift_limit])


class RefitChart(Chart):
    def __init__(self, units: Units, equation: str) -> None:
        self.equation = equation
        if equation == "shear_by_period":
            x = Axis("Code period T = 0.08·H^¾", TIME)
            y = Axis("Near (mean + σ) / far mean")
        else:
            x = Axis("Height of the floor, h/H", low=0)
            y = Axis("Near mean / far mean")
        subject = {"shear_by_period": "base shear", "low_drift": "drift, under 10 storeys"}
        title = f"Eq. {EQUATIONS[equation][0]}: {subject.get(equation, 'drift, from 10 storeys')}"
        super().__init__(units, title, x, y, 250)
        self.rule("y", colour=colours.PALE, dash="solid").set([1])
        self._band = self.area("90% interval", colours.GREEN, 0.18)
        self._points = self.points(colour=colours.GREEN, size=7)
        self._ours = self.line("", colours.GREEN, width=3)
        self._paper = self.line("", colours.INK, "dashed")

    def show(self, refit: Refit | None) -> None:
        if refit is None:
            for series in (self._band, self._points, self._ours, self._paper):
                series.set()
            return

        def formula(intercept: float, slope: float) -> str:
            x = "T" if self.equation == "shear_by_period" else "h/H"
            return f"{intercept:.2f} {'−' if slope < 0 else '+'} {abs(slope):.2f}·{x}"

        along = refit.along
        printed = formula(*published()["relations"][self.equation])
        known = np.isfinite(refit.low).all()
        self._band.set(*(between(along, refit.low, refit.high) if known else ()))
        self._points.set(refit.x, refit.y)
        self._ours.set(along, refit.line(along), label=f"Ours: {formula(*refit.line.coefficients)}")
        self._paper.set(along, relation(self.equation, along), label=f"Paper: {printed}")
