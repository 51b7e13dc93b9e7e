"""Straight branches, and the record of one part of a law.

Each rule is written for a move in the positive direction. A move in the negative `way` is mirrored:
x is `way` times the deformation, and f is `way` times the force.
"""

from math import inf
from typing import Any, NamedTuple

import numpy as np

from seismolab.dynamics.jit import compiled

BILINEAR, DEGRADING, PEAK_ORIENTED = range(3)
MOST_POINTS = 7
"""Of an envelope: the origin, five of its own, and one that gives the slope past them."""

PART = np.dtype(
    [
        # What it is. Pairs are for the positive side and the negative.
        ("kind", "i8"),
        ("stiffness", "f8"),
        ("x", "f8", (2, MOST_POINTS)),  # the envelope's deformations
        ("f", "f8", (2, MOST_POINTS)),  # and its forces
        ("points", "i8", 2),
        # What every kind remembers.
        ("deformation", "f8"),
        ("force", "f8"),
        ("direction", "f8"),  # the way of its last move; 0 before the first
        ("work", "f8"),
        ("peak", "f8", 2),  # the farthest deformation
        # Of a degrading part.
        ("steepest", "f8", 2),  # the slope of unloading, before any loss of stiffness
        ("unloading", "f8"),
        ("pinching", "f8", 2),
        ("loss_per_work", "f8"),  # strength_loss, over the area under both envelopes
        ("foot", "f8", 2),  # where the force was zero, as reloading began
        # Of a peak-oriented part.
        ("stage", "i8"),
        ("energy_capacity", "f8"),
        ("dissipated", "f8"),  # the work up to the last time that the force was zero
        ("kept", "f8", 2),  # the share of its first strength that is left
        ("turn_x", "f8", 2),  # where the last unloading began
        ("turn_f", "f8", 2),
    ],
    align=True,
)
Part = Any
"""One element of an array of `PART`."""


class Branch(NamedTuple):
    """force = slope × deformation + intercept, between the deformations `low` and `high`.

    It holds only for moves in the direction `way`, 1 or −1; or in both, if `way` is 0.
    """

    slope: float
    intercept: float
    low: float
    high: float
    way: float


@compiled
def line_through(slope: float, x: float, f: float) -> Branch:
    return Branch(slope, f - slope * x, -inf, inf, 1.0)


@compiled
def chord(x0: float, f0: float, x1: float, f1: float) -> Branch:
    return line_through((f1 - f0) / (x1 - x0), x0, f0)


@compiled
def force_on(branch: Branch, x: float) -> float:
    return branch.slope * x + branch.intercept


@compiled
def crossing(a: Branch, b: Branch) -> float:
    return (b.intercept - a.intercept) / (a.slope - b.slope)


@compiled
def between(branch: Branch, low: float, high: float) -> Branch:
    low, high = max(branch.low, low), min(branch.high, high)
    return Branch(branch.slope, branch.intercept, low, high, branch.way)


@compiled
def both_ways(branch: Branch) -> Branch:
    return Branch(branch.slope, branch.intercept, branch.low, branch.high, 0.0)


@compiled
def lower(a: Branch, b: Branch, x: float) -> Branch:
    """The lower of two lines at x, as far as it stays the lower.

    It is chosen by the side of their crossing that x is on. At the crossing their forces differ
    only by rounding, and comparing those could choose the higher line for the whole of one side.
    """
    low = max(a.low, b.low)
    high = min(a.high, b.high)
    if a.slope == b.slope:
        return between(a if a.intercept < b.intercept else b, low, high)
    meeting = crossing(a, b)
    if x < meeting:
        return between(a if a.slope > b.slope else b, low, min(high, meeting))
    return between(a if a.slope < b.slope else b, max(low, meeting), high)


@compiled
def _negated(branch: Branch) -> Branch:
    return Branch(-branch.slope, -branch.intercept, branch.low, branch.high, branch.way)


@compiled
def upper(a: Branch, b: Branch, x: float) -> Branch:
    return _negated(lower(_negated(a), _negated(b), x))


@compiled
def side_of(way: float) -> int:
    return 0 if way > 0 else 1


@compiled
def segment(part: Part, side: int, n: int) -> Branch:
    """The line through the envelope's points n − 1 and n."""
    return chord(part.x[side, n - 1], part.f[side, n - 1], part.x[side, n], part.f[side, n])
