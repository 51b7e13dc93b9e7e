"""Charts that the page and the report share."""

from collections.abc import Mapping, Sequence

import numpy as np
from bokeh import models

from seismolab.core.tables import summary_of, verbatim
from seismolab.core.units import ACCELERATION, NUMBER, PERCENT, G
from seismolab.motions.record import title_of
from seismolab.studies.bracing import analysis
from seismolab.studies.bracing.design import METHODS
from seismolab.studies.bracing.paper import published
from seismolab.studies.bracing.results import Case, Findings, counted, in_g
from seismolab.studies.bracing.statics import mechanism_ratio
from seismolab.views.bracing.explorer import COLOURS
from seismolab.views.kit import colours
from seismolab.views.kit.charts import Axis, Chart, Units

Point = tuple[str, float, float, str]
"""An event, its x and y, and a tip."""
_MARKS = {
    "Brace buckles": ((analysis.BUCKLES,), colours.ORANGE, "circle", 10),
    "Brace yields": ((analysis.YIELDS,), colours.GREEN, "square", 9),
    "Column hinges": ((analysis.HINGES,), colours.GREY, "triangle", 11),
    "1.5, 2 and 3% drift": (tuple(analysis.DRIFTS), colours.BLUE, "diamond", 12),
    "Mechanism, or hinge exhausted": (
        (analysis.MECHANISM, analysis.ROTATION),
        colours.PURPLE,
        "triangle",
        13,
    ),
    "Column buckles": ((analysis.COLUMN,), colours.RED, "star", 17),
}


class EventChart(Chart):
    """A curve for each design, with its events marked."""

    def __init__(self, units: Units, title: str, x: Axis, y: Axis, height: int = 300) -> None:
        super().__init__(units, title, x, y, height)
        self.curves = {
            method: self.lines(label, COLOURS[method], width=5 if method == "code" else 2)
            for method, label in METHODS.items()
        }
        self._marks = [
            (events, self.points(label, *style, tips=True))  # type: ignore[arg-type]
            for label, (events, *style) in _MARKS.items()
        ]

    def mark(self, points: Sequence[Point]) -> None:
        for events, series in self._marks:
            series.set(*zip(*(point[1:] for point in points if point[0] in events), strict=True))


class CurveChart(EventChart):
    def __init__(self, units: Units, height: int = 300) -> None:
        x = Axis("Largest storey drift", PERCENT, 0, 0.033)
        y = Axis("PGA", ACCELERATION, low=0)
        super().__init__(units, "", x, y, height)
        self.paper = {m: self.points("", COLOURS[m], hollow=True, tips=True) for m in METHODS}
        self._zone = self.rule("y", "Design acceleration A")

    def show(self, cases: Sequence[Case]) -> None:
        points = []
        for one in cases:
            climb = one.climb
            pgas, drifts = (list(climb.pga), list(climb.drift.max(axis=1))) if climb else ([], [])
            self.curves[one.model.method].set([[0, *drifts]], [[0, *pgas]])
            for event in analysis.EVENTS:
                if (pga := one.pga(event)) and (drift := one.drift(event)):
                    tip = f"{METHODS[one.model.method]}: {event} at {in_g(pga)}"
                    points.append((event, drift, pga, tip))
        self.title = f"Frame {one.model.name} under {verbatim(title_of(one.record))}"
        self._zone.set([one.model.layout.settings.zone_acceleration * G])
        self.mark(points)


class MechanismChart(Chart):
    """For every design: what statics says of its columns, against what the records did."""

    def __init__(self, units: Units) -> None:
        x = Axis("Brace mechanism's force over the column's P_sc")
        y = Axis("Cases", PERCENT, -0.13, 1.13)
        super().__init__(units, "A column buckles before any brace yields", x, y, 300)
        self.rule("x").set([1])
        # The code designs are drawn last, so that they lie on top.
        self._dots = {m: self.points(METHODS[m], COLOURS[m], tips=True) for m in reversed(METHODS)}
        self._above = self.text(y_offset=-13)
        self._below = self.text(y_offset=14)

    def show(self, found: Findings) -> None:
        for method, series in self._dots.items():
            first = found.by_frame_and_record(method, lambda case: case.column_first)
            models = [getattr(pair, method) for pair in found.plan.pairs]
            ratios = [mechanism_ratio(model.layout) for model in models]
            shares = [found.mean(row[None]).value for row in first]
            tips = [f"{m.name}: {counted(row)}" for m, row in zip(models, first, strict=True)]
            series.set(ratios, shares, tips)
            if method == "code":
                # Neighbours take turns, so that their names do not overlap.
                names = sorted(zip(ratios, shares, (m.name for m in models), strict=True))
                self._above.set(*zip(*names[::2], strict=True))
                self._below.set(*zip(*names[1::2], strict=True))


class LimitChart(Chart):
    """Every frame's limiting PGA, or its R there, beside the paper's."""

    def __init__(self, units: Units, factor: bool) -> None:
        y = Axis("R", NUMBER, low=0) if factor else Axis("PGA", ACCELERATION, low=0)
        title = "Freeman's R at the limit" if factor else "PGA at the limit"
        super().__init__(units, title, Axis("Frame; a mark for each record", low=-0.6), y, 230)
        self._factor = factor
        self.figure.xaxis.ticker = models.FixedTicker()
        self._ours = {m: self.points(label, COLOURS[m], tips=True) for m, label in METHODS.items()}
        self._paper = {m: self.points("", COLOURS[m], size=7, hollow=True) for m in METHODS}
        self.key("Paper", colours.INK, "○")
        self._design = self.rule("y", "Design value")

    def show(self, found: Findings) -> None:
        names = [pair.code.name for pair in found.plan.pairs]
        axis = self.figure.xaxis[0]
        self.x.high = len(names) - 0.4
        axis.ticker.ticks = list(range(len(names)))
        axis.major_label_overrides = dict(enumerate(names))
        for method in METHODS:
            ours = [
                (names.index(one.model.name) - 0.15, value, summary_of(one))
                for one in found.designed_by(method)
                if (value := one.behaviour_factor() if self._factor else one.pga())
            ]
            self._ours[method].set(*zip(*ours, strict=True))
            paper = [
                (place + 0.15, value)
                for place, name in enumerate(names)
                if name in published()["frames"]
                for value in self._published(published()["frames"][name], method)
            ]
            self._paper[method].set(*zip(*paper, strict=True))
        settings = found.plan.settings
        self._design.set(
            [settings.behaviour_factor if self._factor else settings.zone_acceleration * G]
        )

    def _published(
        self, frame: Mapping[str, Mapping[str, list[float]]], method: str
    ) -> list[float]:
        """At the limit, for each record. A capacity design's is the last of its three drifts."""
        if self._factor:
            return list(np.atleast_2d(frame[method]["r"])[-1])
        pgas = frame[method]["limit" if method == "code" else "pga"]
        return list(G * np.atleast_2d(pgas)[-1])
