"""Charts of the study's results, for the page and for the report."""

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.tables import verbatim
from seismolab.core.units import ACCELERATION, TIME, G
from seismolab.motions.record import title_of
from seismolab.studies.cd.analysis import Plan
from seismolab.studies.cd.paper import (
    CODE_DF,
    SPLIT,
    TALLEST,
    published,
    published_df,
    with_own_records,
)
from seismolab.studies.cd.regression import standing
from seismolab.studies.cd.results import Findings
from seismolab.studies.cd.scaling import PERIODS, unit_spectrum
from seismolab.studies.cd.settings import CLASSES, Fitting, Name, Settings
from seismolab.views.kit import colours
from seismolab.views.kit.charts import Axis, Chart, Units, between

CLASS_COLOURS = {"H": colours.RED, "M": colours.GREEN}
GROUP_COLOURS = {"short": colours.ORANGE, "tall": colours.BLUE}


def up(values: Array) -> tuple[Array, Array]:
    """A value for each floor, against the floor's number. A collapse is not drawn."""
    return standing(values), np.arange(1, np.shape(values)[-1] + 1)


def each_up(rows: Array) -> tuple[list[Array], list[Array]]:
    """As `up`, for several lines."""
    return list(standing(rows)), [up(row)[1] for row in rows]


class ByFloor(Chart):
    """Floors upward, and by default DF across."""

    def __init__(
        self, units: Units, title: str, x: Axis | None = None, height: int = 260, y: str = "Floor i"
    ) -> None:
        across = x or Axis("DF = C_d / R", low=0)
        super().__init__(units, title, across, Axis(y, low=0.5, whole_numbers=True), height)


class FitChart(ByFloor):
    """One class's fitted curves, beside the paper's and the code's."""

    def __init__(self, units: Units, ductility: str) -> None:
        super().__init__(units, f"{CLASSES[ductility]} frames")
        self.ductility = ductility
        self._groups = {
            group: (
                self.area(colour=colour, alpha=0.14),
                self.line("", colour, width=3),
                self.points(colour=colour, size=7),
                self.line("", colour, "dashed", width=1.2),
            )
            for group, colour in GROUP_COLOURS.items()
        }
        for group, tallest in (("short", SPLIT), ("tall", TALLEST)):
            floors = np.linspace(1, tallest, 45)
            paper = self.line(
                f"Paper, {group}", colours.INK, "dotted" if tallest == SPLIT else "dashed"
            )
            paper.set(published_df(ductility, group, floors), floors)
        self.rule("x", "0.7R", colours.GREY, "solid").set([CODE_DF])
        self._own_records = self.lines("Ours, paper's records", colours.GREEN, width=1.5)

    def _show_own_records(self, found: Findings) -> None:
        """That result is stored for the default frames and the paper's way of fitting."""
        settings = found.plan.settings
        stored = with_own_records()
        plain = found.fitting.changed(left_out=(), statistic="median") == Fitting()
        if (
            not plain
            or settings.changed(records=Settings().records, fitting=Fitting()) != Settings()
        ):
            return self._own_records.set()
        floors = {"short": np.linspace(1, SPLIT, 45), "tall": np.linspace(1, TALLEST, 45)}
        kind = "median " if found.statistic == "median" else ""
        terms = {g: [stored[f"{kind}{term} {self.ductility} {g}"] for term in "αβ"] for g in floors}
        curves = [alpha + beta * np.log(floors[g]) for g, (alpha, beta) in terms.items()]
        self._own_records.set(curves, list(floors.values()))

    def show(self, found: Findings) -> None:
        """Draws these findings."""
        self._show_own_records(found)
        # Both classes share one scale. A band may run off it.
        curves = [*found.curves.values(), *found.means.curves.values()]
        self.x.high = 1.1 * max(0.7, *(max(curve.points, default=0) for curve in curves))
        for group, (band, line, marks, of_means) in self._groups.items():
            mean = found.means.curves.get((self.ductility, group))
            if found.statistic == "median" and mean and mean.points.size:
                floors = np.linspace(1, mean.points.size, 45)
                of_means.set(mean(floors), floors, label=f"Mean, {group}")
            else:
                of_means.set()
            curve = found.curves.get((self.ductility, group))
            if curve is None or not curve.points.size:
                for series in (band, line, marks):
                    series.set()
                continue
            floors = np.linspace(1, curve.points.size, 45)
            band.set(*between(curve.floors, *found.bands[self.ductility, group][1])[::-1])
            line.set(curve(floors), floors, label=found.span(group))
            marks.set(*up(curve.points))


class SplitChart(Chart):
    """Table 3: the misfit of each split into short and tall frames."""

    def __init__(self, units: Units) -> None:
        x = Axis("Short group up to this many storeys", whole_numbers=True)
        super().__init__(units, "Which split fits best?", x, Axis("Misfit, equation 4", low=0), 220)
        self._lines = {
            key: self.line(label, CLASS_COLOURS[key], width=1.5) for key, label in CLASSES.items()
        } | {"mean": self.line("Mean", colours.BLUE, width=3)}
        self._best = self.points("Least", colours.BLUE, "star", 17)
        paper = published()
        printed = self.line("Paper's mean", colours.INK, "dashed")
        printed.set(paper["storeys"], list(map(float, paper["splits"]["mean"])))
        self._used = self.rule("x", "", colours.GREY, "dotted")

    def show(self, found: Findings) -> None:
        """Draws these findings."""
        for key, line in self._lines.items():
            line.set(found.heights, found.misfits[key])
        self._best.set([found.best_split], [found.misfits["mean"].min()])
        self._used.set([found.fitting.split])


class ScalingChart(Chart):
    """The records' spectra as they are scaled for one frame, against the code's."""

    def __init__(self, units: Units) -> None:
        x = Axis("Period", TIME, 0)
        y = Axis("Pseudo-acceleration", ACCELERATION, 0)
        super().__init__(units, "", x, y, 250)
        self._range = self.area("0.2T to 1.5T", colours.YELLOW, 0.25)
        self._each = self.lines("Each, scaled")
        self._unit = self.line("Mean at 1 g", colours.GREY, "dotted")
        self._mean = self.line("Mean, scaled", colours.BLUE, width=3)
        self._target = self.line("Code's A·B", colours.INK, "dashed")
        self._touch = self.points("Governs", colours.RED, size=11)
        self._period = self.rule("x", "Frame's T₁", colours.GREEN, "solid")

    def show(self, plan: Plan, name: Name) -> None:
        """Draws the plan's records for this frame."""
        scaling = plan.scaling(name)
        period = plan.model(name).period
        by_sa = scaling.first_period is not None
        rule = "the code's Sa at T₁" if by_sa else f"{scaling.factor:.2f} g"
        self.title = f"Scaling for {name}: every record to {rule}"
        spectra = [scaling.multiplier(r) * r.pga / G * unit_spectrum(r) for r in plan.suite]
        mean = np.mean(spectra, axis=0)
        self.x.high = max(1.5, 1.15 * scaling.high, 1.5 * period)
        self.y.high = 1.1 * float(max(scaling.mean.max(), mean.max()))
        low = scaling.low
        high = scaling.high
        top = self.y.high
        self._range.set(*(() if by_sa else ([low, high, high, low], [0, 0, top, top])))
        self._period.set([period])
        self._each.set([PERIODS] * len(spectra), spectra)
        self._unit.set(PERIODS, scaling.mean)
        self._mean.set(PERIODS, mean)
        self._target.set(PERIODS, scaling.target)
        at = scaling.first_period or scaling.governing_period
        self._touch.set([at], [np.interp(at, PERIODS, scaling.target)])


class RoofChart(Chart):
    """The roof DF of every run, against the frame's period over the record's."""

    def __init__(self, units: Units) -> None:
        x = Axis("Frame's T / record's T_P", log=True)
        super().__init__(units, "Roof DF of every run", x, Axis("Roof DF", low=0), 300)
        self._runs = self.points(colour=colours.SERIES, size=6, tips=True)
        self._means = self.segments("Each range", colours.INK, 3)
        self._steady = self.rule("x", "Paper: steady above 2")
        self._steady.set([published()["text"]["steady_period_ratio"]])

    def show(self, found: Findings) -> None:
        """Draws these findings."""
        ratios = found.period_ratios
        roofs = found.roofs(found.by_record)
        tips = [f"{name}, {title_of(record)}" for name in found.names for record in found.records]
        levels = np.tile(record_colours(found), len(found.names))
        self._runs.set(ratios.ravel(), roofs.ravel(), levels, tips)
        means = standing(np.array(list(found.roofs_by_period.values())))
        edges = np.nanmin([*ratios.ravel(), 2]), 2, 4, np.nanmax([*ratios.ravel(), 4])
        self._means.set(edges[:-1], means, edges[1:], means)


def record_colours(found: Findings) -> list[int]:
    """Each record's place in `colours.SERIES`. Too many to tell apart all get the first."""
    if len(found.plan.suite) > len(colours.SERIES):
        return [0] * len(found.kept)
    return found.kept


def record_legend(found: Findings) -> list[tuple[str, str]]:
    """Each record's title and colour, if they have colours of their own."""
    if len(found.plan.suite) > len(colours.SERIES):
        return []
    pairs = zip(found.records, record_colours(found), strict=True)
    return [(verbatim(title_of(record)), colours.SERIES[index]) for record, index in pairs]
