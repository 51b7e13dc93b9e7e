"""The specimen as the model moves it, with the force as an arrow."""

import math
from typing import Any

import numpy as np

from seismolab.core.arrays import Array
from seismolab.structures import Bar
from seismolab.studies.bench import braces
from seismolab.studies.bench.displacement_path import FrameMotion, Places
from seismolab.studies.bench.results import Comparison
from seismolab.studies.bench.specimens import (
    BraceSpecimen,
    ColumnSpecimen,
    ConnectionSpecimen,
    FrameSpecimen,
    InfillSpecimen,
    MemberSpecimen,
    WallSpecimen,
)
from seismolab.views.kit import colours
from seismolab.views.kit.page import Page
from seismolab.views.kit.player import Track, moving

_ALONG = np.linspace(0, 1, 17)
# The largest sway is drawn at up to this share of the length, and so is the largest force's arrow.
_SWAY = 0.2
_ARROW = 0.22
# A cantilever is drawn to curve over about this share of its length, beside its base.
_CURVED = 0.12

Outline = tuple[Array, Array]
"""x and y, each with a row for each instant."""


def _box(left: float, right: float, bottom: float, top: float) -> Outline:
    return np.array([left, right, right, left]), np.array([bottom, bottom, top, top])


def _band(sway: Array, height: Array, thickness: float) -> Outline:
    """An upright member, whose centre line is at x = `sway` and y = `height`."""
    height = np.broadcast_to(height, sway.shape)
    sides = sway - thickness / 2, sway[:, ::-1] + thickness / 2
    return np.hstack(sides), np.hstack([height, height[:, ::-1]])


def _arrow(force: Array, span: float) -> Outline:
    """Along and across an arrow that starts at the origin. `force` is at most 1."""
    length = _ARROW * span * force[:, None]
    head = np.clip(length, -0.05 * span, 0.05 * span)
    along = length * [0, 1, 1, 1, 1] - head * [0, 0, 1, 0, 1]
    return along, head * [0, 0, 0.5, 0, -0.5]


class SpecimenDrawing:
    def __init__(self, page: Page[Any, Any], height: int) -> None:
        self.chart = page.drawing("", height)
        self._support = self.chart.area(colour=colours.GREY, alpha=0.6)
        self._at_rest = self.chart.area("At rest", colours.PALE, 0.5)
        self._member = self.chart.area("Model", colours.BLUE, 0.85)
        self._force = self.chart.line("Force", colours.RED, width=3)
        self._pins = self.chart.points(colour=colours.INK, size=10, hollow=True)
        self._struts = self.chart.line("Infill struts", colours.ORANGE, width=3)
        self._frame = self.chart.line(colour=colours.BLUE, width=6)
        self._failures = self.chart.points("Has failed", colours.RED, size=14)

    def tracks(self, comparison: Comparison, instants: Places) -> list[Track]:
        """At these places in the model's path."""
        specimen = comparison.test.specimen
        prediction = comparison.prediction
        path = comparison.test.steps[0][instants]
        force = prediction.force[instants] / (np.abs(prediction.force).max() or 1.0)
        self.clear()
        if prediction.motion is not None:
            return self._whole_frame(prediction.motion, instants, force)
        assert not isinstance(specimen, FrameSpecimen | InfillSpecimen)
        if isinstance(specimen, BraceSpecimen):
            assert prediction.bow is not None
            return self._brace(specimen, path, force, prediction.bow[instants])
        return self._cantilever(specimen, path, force)

    def clear(self) -> None:
        for series in (self._at_rest, self._member, self._force, self._pins):
            series.set()
        for series in (self._struts, self._frame, self._failures):
            series.set()

    def _whole_frame(self, motion: FrameMotion, instants: Places, force: Array) -> list[Track]:
        """Its members are drawn straight."""
        frame = motion.frame
        height = frame.floor_heights[-1]
        width = max(node.x for node in frame.nodes)
        span = max(width, height)
        times = max(1, math.floor(_SWAY / 2 * height / np.abs(motion.sway).max()))
        self.chart.title = f"The frame, with displacements × {times}"
        self.chart.fit(-0.12 * span, width + 0.12 * span, -0.06 * span, height + 0.15 * span)
        self._support.set(*_box(-0.1 * span, width + 0.1 * span, -0.05 * span, 0))

        def moved(points: list[tuple[float, float]]) -> Outline:
            x, y = np.reshape(points, (-1, 2)).T
            levels = (0.0, *frame.floor_heights)
            sways = [np.interp(y, levels, (0.0, *floors)) for floors in motion.sway[instants]]
            return x + times * np.array(sways), np.tile(y, (instants.size, 1))

        def lines(bars: bool) -> Outline:
            points = []
            for member in frame.members:
                if isinstance(member, Bar) == bars:
                    i = frame.nodes[member.i]
                    j = frame.nodes[member.j]
                    points += [(i.x, i.y), (j.x, j.y), (math.nan, math.nan)]
            return moved(points)

        x, y = moved([(failure.x, failure.y) for failure, _ in motion.events])
        x[instants[:, None] < np.array([place for _, place in motion.events])] = math.nan
        roof, _ = moved([(width / 2, height)])
        along, across = _arrow(force, span)
        return [
            moving(self._struts, *lines(bars=True)),
            moving(self._frame, *lines(bars=False)),
            moving(self._failures, x, y),
            moving(self._force, roof + along, height + 0.08 * span + across),
        ]

    def _brace(self, specimen: BraceSpecimen, path: Array, force: Array, bow: Array) -> list[Track]:
        span = braces.clear_length(specimen)[0]
        thickness = min(filter(None, (specimen.depth, specimen.width)), default=3 * specimen.radius)
        top = span + path[:, None]
        self.chart.title = "The brace, to scale"
        self.chart.fit(-0.2 * span, 0.3 * span, -0.08 * span, 1.22 * span)
        self._support.set(*_box(-0.15 * span, 0.15 * span, -0.06 * span, 0))
        self._at_rest.set(*_box(-thickness / 2, thickness / 2, 0, span))
        sway = bow[:, None] * np.sin(np.pi * _ALONG)
        along, across = _arrow(force, span)
        # A push is drawn above the end, like a pull, and points down at it.
        start = top + 0.03 * span - np.minimum(along[:, 1:2], 0)
        return [
            moving(self._member, *_band(sway, top * _ALONG, thickness)),
            moving(self._force, across, start + along),
            moving(self._pins, np.zeros(2), top * [0, 1]),
        ]

    def _cantilever(
        self,
        specimen: ColumnSpecimen | ConnectionSpecimen | MemberSpecimen | WallSpecimen,
        path: Array,
        force: Array,
    ) -> list[Track]:
        """A sketch, in which it turns near its base. A beam is the same drawing on its side."""
        if isinstance(specimen, ConnectionSpecimen):
            span = specimen.tip_to_column_face
            thickness = specimen.beam_depth
            order = -1
            reach = specimen.column_height / 2
            base = specimen.column_depth
        else:
            thickness = specimen.length if isinstance(specimen, WallSpecimen) else specimen.depth
            span = specimen.span
            order = -1 if isinstance(specimen, MemberSpecimen) and not specimen.is_column else 1
            reach = thickness / 2 + 0.25 * span
            base = 0.12 * span
        times = max(1, math.floor(_SWAY * span / np.abs(path).max()))
        self.chart.title = f"The {specimen.kind}, with displacements × {times}"
        half = max(reach, thickness / 2 + _SWAY * span, (_SWAY + _ARROW) * span)
        extent = [(-half, half), (-base, 1.1 * span)][::order]
        self.chart.fit(*extent[0], *extent[1])
        self._support.set(*_box(-reach, reach, -base, 0)[::order])
        self._at_rest.set(*_box(-thickness / 2, thickness / 2, 0, span)[::order])
        tip = times * path[:, None]
        along, across = _arrow(force, span)
        shape = _ALONG - _CURVED * (1 - np.exp(-_ALONG / _CURVED))
        return [
            moving(
                self._member, *_band(tip * shape / shape[-1], span * _ALONG, thickness)[::order]
            ),
            moving(self._force, *(tip + along, 1.04 * span + across)[::order]),
        ]
