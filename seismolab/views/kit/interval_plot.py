"""A claim drawn as SVG: each variant's estimate and interval against the range that it asserts."""

import math
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from seismolab.core.intervals import Estimate, finer, written
from seismolab.studies.judging import Claim, Outcome
from seismolab.views.kit import svg
from seismolab.views.kit.colours import GREY, PALE
from seismolab.views.kit.overlay import KEPT

COLOURS = {"holds": "#00694D", "fails": "#B3400C", "undecided": "#4A5663"}
_BAND = "#DCEBF5"
# In pixels: the names end at _LEFT, the axis runs to _RIGHT, and the numbers follow it.
_LEFT = 235
_RIGHT = 560
_WIDTH = 800
_TOP = 24
_ROW = 19


class ShowsIntervals:
    """A widget with interval plots, to which Compare adds a row for A. Both mappings are by the
    claim's key."""

    own: Mapping[str, Outcome] = {}
    """What the page's own settings give."""
    kept: Mapping[str, Outcome] = {}

    def refresh(self) -> None:
        raise NotImplementedError

    def show_kept(self, outcomes: Mapping[str, Outcome]) -> None:
        if outcomes != self.kept:
            self.kept = outcomes
            self.refresh()


def _ticks(numbers: list[float]) -> list[float]:
    """Round numbers, from below all of these to above them, but not below 0 without need."""
    least = min(numbers, default=0.0)
    most = max(numbers, default=1.0)
    span = (most - least) or abs(most) or 1.0
    power = 10.0 ** math.floor(math.log10(span / 5))
    step = next(digit * power for digit in (1, 2, 5, 10) if span / (digit * power) <= 5.001)
    first = math.ceil(least / step - 1e-9) - 1
    if least >= 0:
        first = max(first, 0)
    last = math.floor(most / step + 1e-9) + 1
    return [n * step for n in range(first, last + 1)]


def _end(end: float, claim: Claim[Any]) -> str:
    """With another digit if it would round to an end of the paper's range."""
    form = claim.form
    limits = (claim.asserted.low, claim.asserted.high)
    if end not in limits and written(end, form) in [written(limit, form) for limit in limits]:
        form = finer(form)
    return written(end, form)


def _numbers(estimate: Estimate, claim: Claim[Any]) -> str:
    value = written(estimate.value, claim.form)
    if not estimate.has_interval:
        return value if estimate.exact else f"{value} (no interval)"
    low, high = _end(estimate.low, claim), _end(estimate.high, claim)
    if low == high:
        return estimate.text(claim.form).replace("90% interval ", "")
    return f"{value} ({low} to {high})"


def interval_plot(
    claim: Claim[Any],
    outcomes: Mapping[str, Outcome],
    what_ifs: Collection[str] = (),
    kept: Outcome | None = None,
) -> str:
    """A row for each outcome that has an estimate. Those named in `what_ifs` are hollow, and the
    `kept` one is last, in grey."""
    if kept:
        outcomes = {**outcomes, KEPT: kept}
    rows = [(name, one.word, one.estimate) for name, one in outcomes.items() if one.estimate]
    ends = [end for _, _, one in rows for end in (one.value, one.low, one.high)]
    asserted = claim.asserted
    ticks = _ticks([end for end in (*ends, asserted.low, asserted.high) if math.isfinite(end)])
    bottom = _TOP + _ROW * len(rows)

    def x(value: float) -> float:
        return float(np.interp(value, (ticks[0], ticks[-1]), (_LEFT, _RIGHT)))

    title = f"{claim.quantity} ({claim.unit.strip()})" if claim.unit else claim.quantity
    band_width = max(x(asserted.high) - x(asserted.low), 2)
    drawn = [
        f'<rect x="{x(asserted.low):.1f}" y="{_TOP}" width="{band_width:.1f}" '
        f'height="{bottom - _TOP}" fill="{_BAND}"/>',
        svg.text(_LEFT, _TOP - 11, f"Shaded: the paper asserts {claim.assertion}"),
        svg.text(_WIDTH - 4, _TOP - 11, "Our estimate (90% interval)", "end"),
        svg.line(_LEFT, bottom, _RIGHT, bottom, GREY),
        svg.text((_LEFT + _RIGHT) / 2, bottom + 29, title, "middle"),
    ]
    for tick in ticks:
        label = f"{100 * tick:.6g}%" if claim.form.endswith("%") else f"{tick:.6g}"
        drawn.append(svg.line(x(tick), _TOP, x(tick), bottom + 3, PALE, 0.5))
        drawn.append(svg.text(x(tick), bottom + 12, label.replace("-", "−"), "middle"))
    for number, (name, word, estimate) in enumerate(rows):
        y = _TOP + _ROW * (number + 0.5)
        colour = GREY if name == KEPT else COLOURS[word]
        what_if = name in what_ifs
        drawn.append(svg.text(_LEFT - 8, y, f"What if: {name}" if what_if else name, "end"))
        if estimate.has_interval:
            drawn.append(svg.line(x(estimate.low), y, x(estimate.high), y, colour, 2))
        drawn.append(
            f'<circle cx="{x(estimate.value):.1f}" cy="{y:.0f}" r="4" stroke="{colour}" '
            f'stroke-width="1.5" fill="{"white" if what_if else colour}"/>'
        )
        drawn.append(svg.text(_RIGHT + 10, y, word, colour=colour))
        drawn.append(svg.text(_WIDTH - 4, y, _numbers(estimate, claim), "end"))
    return svg.file(_WIDTH, bottom + 40, claim.text, drawn)
