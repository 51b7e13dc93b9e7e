"""From the finished analyses to the study's statistics."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from seismolab.codes.asce7 import MCE_OVER_DESIGN
from seismolab.core.arrays import Array
from seismolab.core.probability import CONFIDENCE, Chance, Normal
from seismolab.core.statistics import student_t
from seismolab.core.tables import verbatim
from seismolab.core.units import ACCELERATION
from seismolab.motions.scaling import scaling_warnings
from seismolab.studies.frame.analysis import MOST_SA, Curve, Peaks, Plan
from seismolab.studies.frame.capacity import Capacity
from seismolab.studies.frame.methods import Level, compare
from seismolab.studies.pipeline import BaseFindings

_FEWEST_COLLAPSES = 3


@dataclass(frozen=True)
class Fragility:
    """A lognormal fit to the Sa(T1) (m/s²) at which each record collapsed the frame."""

    logarithms: Normal
    design_sa: float

    @property
    def median(self) -> float:
        return math.exp(self.logarithms.mean)

    @property
    def dispersion(self) -> float:
        return self.logarithms.sigma

    @property
    def median_interval(self) -> tuple[float, float]:
        count = self.logarithms.count
        factor = math.exp(student_t(count - 1, CONFIDENCE) * self.dispersion / math.sqrt(count))
        return self.median / factor, self.median * factor

    def chance(self, sa: ArrayLike) -> Chance:
        return self.logarithms.below(np.log(sa))

    def __str__(self) -> str:
        low, high = (ACCELERATION.show(end) for end in self.median_interval)
        return (
            f"The median intensity at collapse is Sa(T₁) = {ACCELERATION.show(self.median)} "
            f"({CONFIDENCE:.0%} interval {low} to {high}), which is "
            f"{self.median / self.design_sa:.1f} times the design spectrum. At "
            f"{MCE_OVER_DESIGN:g} times the design spectrum, the probability of collapse is "
            f"{self.chance(MCE_OVER_DESIGN * self.design_sa)}."
        )


class Findings(BaseFindings[Plan]):
    """They may be made of a batch that is still running, whose missing values are None."""

    @property
    def worth_showing(self) -> bool:
        """The charts show each record as it finishes."""
        return True

    @cached_property
    def capacity(self) -> Capacity | None:
        animation = self.batch.values[0]
        return animation and Capacity(self.plan.model, animation)

    def has_finished(self, places: range) -> bool:
        """Whether each of these jobs has run, with or without a result."""
        failures = self.batch.failures
        return not any(failures[n].cause == "not yet run" for n in places if n in failures)

    @property
    def each_history(self) -> list[tuple[Peaks, Peaks] | None]:
        """By record."""
        return [self.batch.values[place] for place in self.plan.history_places]

    @property
    def each_curve(self) -> list[Curve | None]:
        """By record; empty without the incremental analysis."""
        return [self.batch.values[place] for place in self.plan.curve_places]

    @property
    def histories(self) -> list[tuple[Peaks, Peaks]]:
        return [pair for pair in self.each_history if pair]

    @property
    def curves(self) -> list[Curve]:
        return [curve for curve in self.each_curve if curve]

    @property
    def collapse_pgas(self) -> Array:
        """For each of `curves`, the record's PGA (m/s²) when it collapses the frame."""
        each = zip(self.plan.suite, self.plan.own_sas, self.each_curve, strict=False)
        return np.array([curve.collapse / sa * record.pga for record, sa, curve in each if curve])

    def methods(self, level: Level = "design") -> dict[str, Peaks]:
        return compare(self.plan.model, self.histories, level)

    @cached_property
    def fragility(self) -> Fragility | None:
        """None with too few collapses to fit."""
        collapses = np.array([curve.collapse for curve in self.curves])
        if np.unique(collapses[np.isfinite(collapses)]).size < _FEWEST_COLLAPSES:
            return None
        return Fragility(Normal.of(np.log(collapses)), self.plan.model.design_sa)

    @cached_property
    def pga_fragility(self) -> Fragility | None:
        """The same fit to the PGA, which does not change its meaning with the period."""
        if self.fragility is None:
            return None
        at_ground = float(self.plan.model.building.rules.spectrum([0.0])[0])
        return Fragility(Normal.of(np.log(self.collapse_pgas)), at_ground)

    @property
    def headline(self) -> str:
        return " ".join(filter(None, [self.plan.model.describe("si"), str(self.fragility or "")]))

    @property
    def caveats(self) -> list[str]:
        sentences = [*super().caveats, *self.plan.model.assembly.warnings]
        sentences += map(verbatim, scaling_warnings(list(self.plan.suite), self.plan.factors))
        if fallen := sum(bool(pair[1].collapse) for pair in self.histories):
            sentences.append(
                f"The frame collapsed in {fallen} of the {len(self.histories)} response histories."
            )
        if unknown := sum(math.isnan(curve.collapse) for curve in self.curves):
            sentences.append(
                f"Under {unknown} of the records the solver failed before any collapse. The "
                "fragility leaves them out."
            )
        if standing := sum(math.isinf(curve.collapse) for curve in self.curves):
            sentences.append(
                f"{standing} of the records did not collapse the frame by "
                f"{ACCELERATION.show(MOST_SA, figures=2)}. The fragility counts them as the "
                "records that need the strongest shaking."
            )
        return sentences
