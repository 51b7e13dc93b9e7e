"""The verdicts of `screen` for many buildings at once.

`screen` searches for the critical strength, which takes dozens of analyses. A verdict needs only
to know on which side of it the building lies, and that is seldom in doubt.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.core.units import G
from seismolab.dynamics import oscillator
from seismolab.motions.suites import Suite
from seismolab.studies.screening import zones
from seismolab.studies.screening.demand import Shaker, demand, ductility_limits
from seismolab.studies.screening.settings import Building
from seismolab.studies.screening.strengths import FailureType, storey_strengths

_STRONGER = 1.03 ** np.arange(1, 5)


@dataclass(frozen=True)
class Verdict:
    """A building's line in the ranking. Names mean what they do in `Screening`."""

    building: Building
    row: int
    c_by: float
    c_sc: float
    failure_type: FailureType
    weak_storey: int
    zone: str
    group: str
    ductility_over_limit: float
    """At the severe level."""


class _Case:
    def __init__(self, building: Building, suite: Suite) -> None:
        try:
            strengths = storey_strengths(building)
        except InputError as error:
            raise InputError(f"{building.name}: {error}", error.field) from None
        self.strengths = strengths
        self.ratio = strengths.ratio
        self.coefficient = strengths.coefficient
        self.demand = demand(building, suite.records)
        self.shaker = self.demand.shaker(self.ratio)
        self.limits = ductility_limits(self.ratio, building.assumptions)
        self.alphas = [self.demand.alpha(self.coefficient, self.ratio, level) for level in (0, 1)]


def _mean_ductilities(shakers: Sequence[Shaker], alphas: Array) -> Array:
    models = [shaker.model(1.0) for shaker in shakers]
    each = []
    for record in shakers[0].records:
        strengths = alphas * [[shaker.intensity(record) / G] for shaker in shakers]
        each.append(oscillator.ductilities(record.acceleration, record.dt, models, strengths))
    return np.mean(each, axis=0)


def _in_doubt(shakers: Sequence[Shaker], alphas: Array, allowed: Array, shares: Array) -> list[int]:
    """Of oscillators within their limit, the indices of those that a stronger one might overstep.

    Demand need not fall as strength rises, so stronger ones are tried until it is well down. The
    mean of few records is more ragged, and gets wider margins. `shares` is demand over limit.
    """
    ragged = 1 / math.sqrt(len(shakers[0].records))
    near = 1 - 0.2 * ragged
    clear = min(0.7, 1 - 0.6 * ragged)
    alphas = alphas.copy()
    peak = shares.copy()
    last = shares.copy()
    while (open_ := np.flatnonzero((peak < near) & (last > clear))).size:
        stronger = np.outer(alphas[open_], _STRONGER)
        found = (
            _mean_ductilities([shakers[i] for i in open_.tolist()], stronger) / allowed[open_, None]
        )
        alphas[open_] = stronger[:, -1]
        last[open_] = found[:, -1]
        peak[open_] = np.maximum(peak[open_], found.max(axis=1))
    return np.flatnonzero(peak >= near).tolist()


def judge(buildings: Sequence[Building], rows: Sequence[int], suite: Suite) -> list[Verdict]:
    cases = [_Case(building, suite) for building in buildings]
    alphas = np.array([case.alphas for case in cases])
    ductility = _mean_ductilities([case.shaker for case in cases], alphas)
    allowed = np.array(
        [[(limit or np.nan) / case.demand.mode_factor for limit in case.limits] for case in cases]
    )
    # A critical strength of 0 stands for a pass, and an infinite one for a failure.
    critical = np.where(ductility <= allowed, 0.0, np.inf)
    weak = [[c.coefficient < c.demand.elastic(level) for level in (0, 1)] for c in cases]
    which, levels = passing = np.nonzero((critical == 0) & np.array(weak))
    if which.size:
        shakers = [cases[i].shaker for i in which]
        shares = (ductility / allowed)[passing]
        doubt = _in_doubt(shakers, alphas[passing], allowed[passing], shares)
        for i, level in zip(which[doubt], levels[doubt], strict=True):
            critical[i, level] = cases[i].demand.critical(cases[i].ratio, level)

    verdicts = []
    for i, case in enumerate(cases):
        elastic = case.demand.elastic(0), case.demand.elastic(1)
        zone = zones.Ray(case.ratio, elastic, tuple(critical[i])).zone(case.coefficient)
        verdicts.append(
            Verdict(
                buildings[i],
                rows[i],
                case.strengths.base_c_by,
                case.strengths.base_c_sc,
                case.strengths.failure_type,
                case.strengths.weak_storey,
                zone,
                zones.ZONES[zone][0],
                float(ductility[i, 1] / allowed[i, 1]),
            )
        )
    return verdicts
