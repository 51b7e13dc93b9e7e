"""A law of `structures.laws` as the record that the compiled solver works on."""

from itertools import pairwise
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seismolab.engine.builtin.branches import BILINEAR, DEGRADING, PART, PEAK_ORIENTED
from seismolab.engine.builtin.laws import LAW
from seismolab.engine.plans import LEVEL_SLOPE, sloping
from seismolab.structures.law_parts import PeakOriented, parts_of
from seismolab.structures.laws import Bilinear, Degrading, Elastic, Law, Points, area_under

Envelope = list[tuple[float, float]]


def _envelope(stiffness: float, points: Points) -> Envelope:
    """From the origin, and level after the last of `points`."""
    first, last = (points[0][1] / stiffness, points[0][1]), points[-1]
    return [(0.0, 0.0), *sloping((first, *points[1:], (2 * last[0], last[1])))]


def _part_record(
    part: Bilinear | Degrading | PeakOriented, scale: float, mirrored: bool
) -> NDArray[Any]:
    record = np.zeros((), PART)
    record["stiffness"] = scale * part.stiffness
    if isinstance(part, Bilinear):
        x, f = part.strength / part.stiffness, part.strength
        sides: list[Points] = [((x, f), (2 * x, f + max(part.hardening, LEVEL_SLOPE) * f))] * 2
    else:
        sides = [part.positive, part.negative or part.positive]
    if mirrored:
        sides.reverse()
    envelopes = [_envelope(part.stiffness, points) for points in sides]
    for side, envelope in enumerate(envelopes):
        record["points"][side] = len(envelope)
        record["x"][side, : len(envelope)] = [x for x, _ in envelope]
        record["f"][side, : len(envelope)] = [scale * f for _, f in envelope]
    if isinstance(part, Bilinear):
        record["kind"] = BILINEAR
    elif isinstance(part, PeakOriented):
        record["kind"] = PEAK_ORIENTED
        record["energy_capacity"] = scale * part.energy_capacity
        record["kept"] = 1.0
        record["peak"] = record["turn_x"] = record["x"][:, 1]
        record["turn_f"] = record["f"][:, 1]
    else:
        record["kind"] = DEGRADING
        record["unloading"] = part.unloading
        record["pinching"] = part.pinching
        if part.strength_loss:
            record["loss_per_work"] = part.strength_loss / (scale * sum(map(area_under, sides)))
        for side, envelope in enumerate(envelopes):
            slopes = [(f1 - f0) / (x1 - x0) for (x0, f0), (x1, f1) in pairwise(envelope[1:])]
            record["steepest"][side] = scale * max(part.stiffness, *slopes)
    return record


def law_record(law: Law, scale: float = 1.0, mirrored: bool = False) -> NDArray[Any]:
    """A law at rest, with its forces times `scale`, and its sides exchanged if `mirrored`.

    A hinge's positive side is sagging. At end i that is a clockwise, and so negative, moment.
    """
    record = np.zeros((), LAW)
    record["stiffness"] = record["slope"] = scale * law.stiffness
    if isinstance(law, Elastic):
        record["low"], record["high"] = -inf, inf
        return record
    parts = parts_of(law)
    record["count"] = len(parts)
    for n, part in enumerate(parts):
        record["parts"][n] = _part_record(part, scale, mirrored)
    record["nudge"] = 1e-10 * record["parts"]["x"][0, 0, 1]
    # The branch in use has room only for rounding, so that the first move finds its own.
    record["low"], record["high"] = -record["nudge"], record["nudge"]
    return record
