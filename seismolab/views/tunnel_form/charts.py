"""Charts of one case's runs, for the page and for the report."""

from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.probability import Chance
from seismolab.core.units import ACCELERATION, FORCE, PERCENT, SMALL_LENGTH, G
from seismolab.studies.tunnel_form import paper
from seismolab.studies.tunnel_form.capacities import Incremental
from seismolab.studies.tunnel_form.case import BASES
from seismolab.studies.tunnel_form.demand import Demand, Pair
from seismolab.studies.tunnel_form.design import KINDS, LEVELS, capacity
from seismolab.views.kit import colours
from seismolab.views.kit.charts import Axis, Chart, Units, between
from seismolab.views.kit.profiles import Profile, stepped

COLOURS = (colours.BLUE, colours.RED)
"""Of the rigid base, and of soil."""
MEASURED = {
    "beam": "Coupling beams' chord rotation",
    "wall": "Wall drift",
    "net": "Wall drift, less rocking",
    "strain": "Wall shear strain",
}
_BY_PGA = (colours.GREEN, colours.PURPLE, colours.ORANGE, colours.SKY, colours.GREY)
PROFILES = {
    "displacement": ("Displacement", SMALL_LENGTH),
    "shear": ("Storey shear", FORCE),
    "drift": ("Wall drift", PERCENT),
    "beam_rotation": ("Beam rotation", PERCENT),
}


class ProfileChart(Profile):
    """The median of the peaks of one of the `PROFILES`, or the paper's mean."""

    def __init__(self, units: Units, field: str, height: int = 280) -> None:
        title, quantity = PROFILES[field]
        super().__init__(units, title, Axis("Median peak", quantity, low=0), height)
        self.field = field
        self.figure.xaxis.ticker.desired_num_ticks = 3
        self._lines = [self.line(b, c, width=3) for b, c in zip(BASES, COLOURS, strict=True)]
        self._net = self.line("less rocking", COLOURS[1], "dashed", 1.5)

    def show(self, pair: Pair, statistic: str = "median") -> None:
        def peaks(demand: Demand, field: str) -> Array:
            values = demand.median(field) if statistic == "median" else demand.mean(field)
            return np.where(np.isinf(values), np.nan, values)

        self.x.label = f"{statistic.capitalize()} peak"
        for series, demand in zip(self._lines, pair.demands, strict=True):
            values = peaks(demand, self.field)
            floors = np.arange(1, pair.case.storeys + 1)
            at_floors = self.field in ("displacement", "beam_rotation")
            series.set(*((values, floors) if at_floors else stepped(values)))
        if self.field == "drift":
            self._net.set(*stepped(peaks(pair.demands[1], "net_drift")))
        self.refresh()


class FirstDamageChart(Profile):
    """In how many runs each storey has the first member of one kind to pass a level."""

    def __init__(self, units: Units, kind: str) -> None:
        x = Axis("Runs", low=0, whole_numbers=True)
        super().__init__(units, "", x, 280)
        self.kind = kind
        self._counts = [
            self.line(BASES[0], COLOURS[0], width=3),
            self.line(BASES[1], COLOURS[1], "dashed", 3),
        ]

    def show(self, pair: Pair, level: str) -> None:
        for series, demand in zip(self._counts, pair.demands, strict=True):
            storeys = np.array(demand.first_storeys(level, self.kind), dtype=int)
            counts = np.bincount(storeys - 1, minlength=pair.case.storeys)
            series.set(*stepped(counts.astype(float)))
        some = any(demand.first_storeys(level, self.kind) for demand in pair.demands)
        self.title = f"{'First' if some else 'No'} {KINDS[self.kind]} past {level}"
        self.x.high = len(pair.suite)
        self.refresh()


class AddedChart(Chart):
    """What soil adds to the roof's displacement (`which` is 0) or to the base shear (1)."""

    def __init__(self, units: Units, which: int) -> None:
        title = ("Roof displacement", "Base shear")[which]
        y = Axis("Added by soil", PERCENT)
        super().__init__(units, title, Axis("Storeys", whole_numbers=True), y, 190)
        self.which = which
        self.figure.x_range.range_padding = self.figure.y_range.range_padding = 0.3
        self.rule("y").set([0.0])
        self._ours = [self.points("", colour, size=11) for colour in _BY_PGA]
        self._printed = self.points("Paper's mean, at 0.55 g", colours.INK, size=12, hollow=True)

    def show(self, pairs: Sequence[Pair], statistic: str) -> None:
        measure = (("displacement", -1), ("shear", 0))[self.which]
        pgas = sorted({pair.case.pga for pair in pairs})
        for series, pga in zip_longest(self._ours, pgas[: len(self._ours)]):
            chosen = [pair for pair in pairs if pair.case.pga == pga]
            added = np.array([p.added(*measure, to_mean=statistic == "mean") for p in chosen])
            added[(added == -1) | np.isinf(added)] = np.nan  # a median that is a collapse
            label = f"Our {statistic}, at {ACCELERATION.show(pga or 0, figures=2)}"
            series.set([p.case.storeys for p in chosen], added, label=label)
        printed = [paper.added(n, paper.PGAS[1])[self.which] for n in paper.HEIGHTS]
        if paper.describes(pairs[0].case, on_soil=True):
            self._printed.set(paper.HEIGHTS, printed)
        else:
            self._printed.set()


class ChanceChart(Chart):
    """On each base: a fitted probability, its interval, and the records that it was fitted to."""

    def __init__(self, units: Units, title: str, x: Axis, height: int) -> None:
        super().__init__(units, title, x, Axis("Probability", PERCENT, -0.03, 1.03), height)
        self._bands = [self.area(colour=colour, alpha=0.13) for colour in COLOURS]
        self._fits = [self.line(b, c, width=3) for b, c in zip(BASES, COLOURS, strict=True)]
        self._dots = [self.points(colour=colour, size=6) for colour in COLOURS]
        self._marks = self.rule("x")
        self._names = self.text(text_align="left", x_offset=4)
        self._printed = [self.points("", colour, size=12, hollow=True) for colour in COLOURS]
        self.key("Each record", colours.GREY, "●")
        self.key("90% interval", colours.PALE)

    def _draw(self, on_soil: bool, x: Array, chance: Chance, values: Array, rising: bool) -> None:
        self._bands[on_soil].set(*between(x, chance.low, chance.high))
        self._fits[on_soil].set(x, chance.value)
        ordered = np.sort(values[~np.isnan(values)])
        ranks = (np.arange(ordered.size) + 0.5) / max(1, ordered.size)
        shown = np.isfinite(ordered)
        self._dots[on_soil].set(ordered[shown], (ranks if rising else 1 - ranks)[shown])


class FragilityChart(ChanceChart):
    def __init__(self, units: Units, height: int = 280) -> None:
        super().__init__(units, "", Axis("Capacity", PERCENT, low=0), height)

    def show(self, pair: Pair, member: str, dispersion: float) -> None:
        case = pair.case
        limits = [capacity(case.building, member, level) for level in LEVELS]
        peaks = [np.where(d.collapsed, np.inf, d.peaks(member)) for d in pair.demands]
        largest = np.max(peaks, initial=0, where=np.isfinite(peaks))
        self.x.high = max(1.5 * limits[-1], min(1.1 * largest, 0.035))
        self.title = f"{MEASURED[member]}: chance of exceeding a capacity"
        x = np.linspace(0.005, 1, 70) * self.x.high
        for demand in pair.demands:
            on_soil = demand.on_soil
            chance = demand.exceeding(member, x, dispersion)
            self._draw(on_soil, x, chance, peaks[on_soil], rising=False)
            theirs = [
                paper.reaching(case.storeys, case.pga, member, level, on_soil) for level in LEVELS
            ]
            if None in theirs or not paper.describes(case, on_soil):
                self._printed[on_soil].set()
            else:
                self._printed[on_soil].set(limits, theirs, label="Paper" if on_soil else "")
        self._marks.set(limits)
        self._names.set(limits, [0.16] * len(limits), list(LEVELS))


class StabilityChart(ChanceChart):
    def __init__(self, units: Units, check: str, height: int = 280) -> None:
        title = f"{check.capitalize()}: the chance of a lower safety factor"
        super().__init__(units, title, Axis("Safety factor SF"), height)
        self.check = check

    def show(self, pair: Pair) -> None:
        factors = [demand.safety_factors(self.check) for demand in pair.demands]
        self.x.low = min(0.7, 0.9 * np.nanmin(factors, initial=1))
        self.x.high = max(2.0, 1.1 * np.nanmax(factors, initial=1))
        x = np.linspace(self.x.low, self.x.high, 120)
        for demand, values in zip(pair.demands, factors, strict=True):
            self._draw(demand.on_soil, x, demand.unstable(self.check, x), values, rising=True)
        theirs = []
        if paper.describes(pair.case, on_soil=True):
            theirs = paper.unstable(pair.case.storeys, pair.case.pga, self.check, True)
        self._printed[1].set(paper.SAFETY_FACTORS[: len(theirs)], theirs, label="Paper")
        self._marks.set([1.0])


class IntensityChart(ChanceChart):
    def __init__(self, units: Units, height: int = 280) -> None:
        super().__init__(units, "", Axis("PGA", ACCELERATION, low=0), height)

    def show(self, found: Incremental, member: str, level: str) -> None:
        pgas = np.array([found.pgas(on_soil, member, level) for on_soil in (False, True)])
        self.x.high = max(1.15 * pgas[np.isfinite(pgas)].max(initial=0), 1.2 * found.case.pga, G)
        self.title = f"The chance of reaching {LEVELS[level]}"
        x = np.linspace(0.01, 1, 70) * self.x.high
        for on_soil, values in zip((False, True), pgas, strict=True):
            self._draw(on_soil, x, found.reaching(on_soil, member, level, x), values, rising=True)
        self._marks.set([found.case.pga])
