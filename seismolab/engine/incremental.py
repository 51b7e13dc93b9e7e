"""Incremental analysis: the lowest intensity at which each of several events happens.

The answers lie on a ladder of equal steps, but only a few of its rungs are run. Response need not
grow with intensity, so the search climbs from below, narrows each bracket, and then looks again
wherever the response below an answer came close enough to hide an earlier one. No search short of
the whole ladder can rule that out.
"""

import math
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from itertools import pairwise

from seismolab.core.errors import InputError, require_positive

Trial = Callable[[float], Mapping[str, float] | None]
"""Runs one intensity, and gives each event's demand over capacity: 1 or more if it happened, and
infinity if it happened by an unknown margin, as when it stopped the run. None if the run failed."""

# The search gives up above this many failed runs with no good one among or above them.
_MOST_FAILURES = 3


@dataclass(frozen=True)
class Search:
    first: dict[str, float | None]
    """The lowest intensity found for each event; None if it did not happen up to `reach`."""
    trials: tuple[tuple[float, dict[str, float] | None], ...]
    """Each intensity that was run, lowest first, with what it gave."""
    reach: float
    """Where an ending event first happens; without one, the highest good run."""

    @property
    def failed(self) -> tuple[float, ...]:
        """Intensities whose run failed, so that nothing is known of them."""
        return tuple(intensity for intensity, ratios in self.trials if ratios is None)


class _Ladder:
    """The rungs run so far, by their number, and the choice of the next."""

    def __init__(self, ends: Collection[str], top: int, growth: float, caution: float) -> None:
        self.ends = ends
        self.top = top
        self.growth = growth
        self.caution = caution
        self.tried: dict[int, dict[str, float] | None] = {}
        self.guesses: Counter[str] = Counter()

    def good(self) -> tuple[dict[int, dict[str, float]], bool]:
        """The good runs up to the first that ends the search, and whether one does."""
        runs = {}
        for rung in sorted(self.tried):
            if (ratios := self.tried[rung]) is not None:
                runs[rung] = ratios
                if any(ratios[name] >= 1 for name in self.ends):
                    return runs, True
        return runs, False

    def untried(self, near: float, low: int, high: int) -> int | None:
        """The nearest rung to run, strictly between two."""
        failed = [n for n in self.tried if low < n < high]
        if len(failed) >= _MOST_FAILURES:
            high = min(failed)
        # Only so many rungs on each side of `near` can have been tried.
        middle = round(min(max(near, low), high))
        span = len(self.tried) + 2
        close = range(max(low + 1, middle - span), min(high, middle + span))
        free = (n for n in close if n not in self.tried)
        return min(free, key=lambda n: abs(n - near), default=None)

    def wanted(self, name: str, points: list[tuple[int, float]], ended: bool) -> int | None:
        """The rung that this event needs next, to bracket it or to narrow its bracket."""
        hit = next((n for n, (_, ratio) in enumerate(points) if ratio >= 1), len(points))
        (x0, r0), (low, r1) = [(0, 0.0), (0, 0.0), *points[:hit]][-2:]
        onward = low + (1 - r1) * (low - x0) / (r1 - r0) if r1 > r0 else math.inf
        if hit == len(points):
            near = min(max(onward + 0.5, 1.1 * low), self.growth * low)
            return None if ended else self.untried(near, low, self.top + 1)
        high, r2 = points[hit]
        near = low + (1 - r1) * (high - low) / (r2 - r1) if math.isfinite(r2) else onward
        # Interpolation can creep along one side of a bracket, so every third guess halves it.
        if near > high or self.guesses[name] % 3 == 2:
            near = (low + high) / 2
        return self.untried(near, low, high)

    def doubted(self, points: list[tuple[int, float]]) -> int | None:
        """The middle of the lowest gap in which the ratio could rise to 1 and fall back, were it
        `caution` times as steep as it is there or on either side."""
        hit = next((n for n, (_, ratio) in enumerate(points) if ratio >= 1), len(points))
        gaps = list(pairwise(points[:hit]))
        slopes = [abs(rb - ra) / (b - a) for (a, ra), (b, rb) in gaps]
        for n, ((a, ra), (b, rb)) in enumerate(gaps):
            slope = self.caution * max(slopes[max(0, n - 1) : n + 2])
            if ra + rb + slope * (b - a) > 2 and (rung := self.untried((a + b) / 2, a, b)):
                return rung
        return None

    def next(self, start: int) -> int | None:
        runs, ended = self.good()
        if not runs:
            return self.untried(start, 0, self.top + 1) if len(self.tried) < 3 else None
        names = next(iter(runs.values()))
        curves = {name: [(rung, run[name]) for rung, run in runs.items()] for name in names}
        wishes = [(self.wanted(name, curve, ended), name) for name, curve in curves.items()]
        if asked := [(rung, name) for rung, name in wishes if rung]:
            rung, name = min(asked)
            self.guesses[name] += rung < max(runs)
            return rung
        return min(filter(None, map(self.doubted, curves.values())), default=None)


def find_events(
    trial: Trial,
    *,
    step: float,
    start: float,
    most: float,
    ends: Collection[str] = (),
    growth: float = 1.6,
    caution: float = 1.5,
) -> Search:
    """The first multiple of `step`, up to `most`, at which each event of `trial` happens.

    The first run is at `start`, and no run is more than `growth` times the highest before it. An
    event in `ends` is the structure's limit: nothing is sought above it. A larger `caution` spends
    more runs on looking for an event that comes, goes and comes again; 0 spends none.
    """
    step = require_positive("step", step)
    start = require_positive("start", start)
    top = math.floor(require_positive("most", most) / step + 1e-9)
    if top < 1 or growth <= 1:
        raise InputError("most must be at least one step, and growth must be above 1.")
    ladder = _Ladder(ends, top, growth, caution)
    while rung := ladder.next(round(start / step)):
        ratios = trial(rung * step)
        ladder.tried[rung] = ratios if ratios is None else {k: float(v) for k, v in ratios.items()}
    runs, _ = ladder.good()
    first = {
        name: next((rung * step for rung, run in runs.items() if run[name] >= 1), None)
        for name in next(iter(runs.values()), ())
    }
    trials = tuple((rung * step, ladder.tried[rung]) for rung in sorted(ladder.tried))
    return Search(first, trials, max(runs, default=0) * step)
