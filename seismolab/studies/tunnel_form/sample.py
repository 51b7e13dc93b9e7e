"""The runs of the paper's cases as arrays, ready for the claims to resample."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seismolab.core.arrays import Array
from seismolab.core.intervals import Places
from seismolab.core.probability import normal_cdf, probability_above
from seismolab.core.units import G
from seismolab.studies.judging import CannotJudge
from seismolab.studies.tunnel_form import paper
from seismolab.studies.tunnel_form.demand import CHECKS, Demand, Pair, change, finished
from seismolab.studies.tunnel_form.design import capacity
from seismolab.studies.tunnel_form.results import Findings


def pair_of(found: Findings, storeys: int, pga: float) -> Pair:
    if found.plan.settings.direction != "transverse":
        raise CannotJudge("The paper shakes only the transverse direction.")
    for pair in found.pairs:
        if pair.case.storeys == storeys and math.isclose(pair.case.pga, pga):
            return pair
    raise CannotJudge(f"Needs {storeys} storeys at {pga / G:.2f} g.")


class Sample:
    """Some of the paper's cases, under the records that have a result in all of them.

    `reaching`, `unstable` and `added` each give a function of the places of resampled records.
    """

    def __init__(self, found: Findings, heights: Sequence[int], pgas: Sequence[float]) -> None:
        self.pairs = [pair_of(found, storeys, pga) for storeys, pga in product(heights, pgas)]
        self.done, self.stations = finished(self.pairs)

    def of_runs(self, read: Callable[[Demand], ArrayLike]) -> NDArray[Any]:
        """(cases, bases, records)"""
        return np.array([[read(d) for d in pair.demands] for pair in self.pairs])[..., self.done]

    def reaching(self, members: Sequence[str], levels: Sequence[str]) -> Callable[[Places], Array]:
        """Probabilities in per cent: (levels, members, cases, bases)."""
        peaks = np.array([self.of_runs(partial(Demand.peaks, member=one)) for one in members])
        collapsed = self.of_runs(lambda demand: demand.collapsed)
        building = self.pairs[0].case.building
        limits = np.array([[capacity(building, one, level) for one in members] for level in levels])
        if peaks.size and not peaks.any(axis=(1, 2, 3)).all():
            raise CannotJudge("Needs a plan with coupling beams.")
        each = limits[..., None, None]
        return lambda n: 100 * probability_above(peaks[..., n], collapsed[..., n], each)

    def unstable(self) -> Callable[[Places], Array]:
        """Probabilities in per cent: (the paper's safety factors, checks, cases, bases)."""
        factors = self.safety_factors()
        limits = np.reshape(paper.SAFETY_FACTORS, (-1, 1, 1, 1))
        if len(self.stations) < 2:
            raise CannotJudge("Needs two records or more.")

        def chances(places: Places) -> Array:
            some = factors[..., places]
            with np.errstate(divide="ignore"):  # With no scatter, the chance is 0 or 100%.
                return 100 * normal_cdf((limits - some.mean(axis=-1)) / some.std(axis=-1, ddof=1))

        return chances

    def safety_factors(self) -> Array:
        """(checks, cases, bases, records)"""
        return np.array([self.of_runs(partial(Demand.safety_factors, check=c)) for c in CHECKS])

    def added(self, field: str, storey: int) -> Callable[[Places], Array]:
        """What soil adds to a mean in each case, in per cent."""
        peaks = self.of_runs(lambda demand: demand.profiles(field)[:, storey])

        def shares(places: Places) -> Array:
            rigid, soil = peaks[..., places].mean(axis=-1).T
            return np.asarray(100 * (soil / rigid - 1))

        return shares

    def medians(self, field: str, storey: int) -> str:
        """A sentence that gives our own statistic beside the paper's means."""
        shares = [pair.added(field, storey) for pair in self.pairs]
        if not all(-1 < share < math.inf for share in shares):
            return ""
        listed = "; ".join(
            f"{change(share)} for {pair.case.title}"
            for pair, share in zip(self.pairs, shares, strict=True)
        )
        return f"The medians change by {listed}."
