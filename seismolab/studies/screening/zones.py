"""Step 5: the zones of the chart of C_by against C_sc, and their safety groups."""

import math
from dataclasses import dataclass

from seismolab.studies.screening.demand import Demand

GROUPS = ("I", "II", "III", "IV")
VERDICTS = {"I": "safe", "II": "safe", "III": "needs a closer look", "IV": "unsafe"}
# Each zone's group, and what a building in it passes.
ZONES = {
    "A": ("I", "it passes both levels by strength"),
    "B": ("I", "it passes both levels by strength"),
    "C": ("I", "it passes the strong level by strength, and the severe one by ductility"),
    "D": ("I", "it passes the strong level by strength, and the severe one by ductility"),
    "E": ("II", "it passes both levels by ductility"),
    "F": ("III", "it passes the severe level but not the strong one"),
    "G": ("III", "it passes the strong level but not the severe one"),
    "H": ("IV", "it passes neither level"),
    "I": ("IV", "it passes neither level"),
}


@dataclass(frozen=True)
class Ray:
    """The buildings with one `ratio` of C_by to C_sc: a line from the chart's origin.

    The lesser of C_by and C_sc must reach `elastic` to pass the strength check, or `critical` to
    pass the ductility check; each holds the strong level, then the severe one.
    """

    ratio: float
    elastic: tuple[float, float]
    critical: tuple[float, float]

    def spans(self) -> dict[str, tuple[float, float]]:
        """From where to where along the ray each zone lies, safest first. A span may be empty."""
        strong, severe = map(min, self.elastic, self.critical)
        both = max(strong, severe)
        sturdy = max(self.elastic[0], severe)
        a, c, i = "ACI" if self.ratio <= 1 else "BDH"
        return {
            a: (self.elastic[1], math.inf),
            c: (sturdy, self.elastic[1]),
            "E": (both, sturdy),
            "F": (severe, both),
            "G": (strong, both),
            i: (0.0, min(strong, severe)),
        }

    def zone(self, coefficient: float) -> str:
        return next(zone for zone, (low, high) in self.spans().items() if low <= coefficient < high)

    def next_group(self, coefficient: float) -> tuple[str, float] | None:
        """The next safer group along the ray, and the coefficient at which it starts."""
        now = ZONES[self.zone(coefficient)][0]
        starts = [
            (low, ZONES[zone][0])
            for zone, (low, high) in self.spans().items()
            if coefficient < low < high and ZONES[zone][0] != now
        ]
        return min(starts)[::-1] if starts else None

    def point(self, coefficient: float) -> tuple[float, float]:
        """(C_sc, C_by)."""
        return coefficient * max(1, 1 / self.ratio), coefficient * max(1, self.ratio)


def ray(demand: Demand, ratio: float) -> Ray:
    elastic = demand.elastic(0), demand.elastic(1)
    return Ray(ratio, elastic, (demand.critical(ratio, 0), demand.critical(ratio, 1)))
