"""The paper's regression of DF, the statistics that its claims rest on, and the headline."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from seismolab.core.arrays import Array
from seismolab.core.intervals import Estimate, interval_of, resample_counts, written
from seismolab.core.statistics import median
from seismolab.motions.record import title_of
from seismolab.motions.scaling import scaling_warnings
from seismolab.studies.cd import regression
from seismolab.studies.cd.factors import Factors
from seismolab.studies.cd.paper import published
from seismolab.studies.cd.regression import Curve, average, deviation, standing
from seismolab.studies.cd.scaling import predominant_period
from seismolab.studies.cd.settings import CLASSES, DIRECTIONS
from seismolab.studies.key_results import UNKNOWN

Group = tuple[str, str]
"""The class, H or M, and "short" or "tall"."""

_DOMINANT = 0.25


def figure(value: float | Array, form: str = ".2f") -> str:
    """A number for a sentence: ∞ for a median that is a collapse, and a dash for no result."""
    return "–" if np.isnan(value) else written(float(value), form)


class Findings(Factors):
    """All that the study finds. Whatever is built on `df` follows the `statistic`."""

    # The regression

    def _apart(self, values: Array) -> Array:
        """(..., frames, floors) as (..., classes, heights, directions, floors)."""
        shape = len(CLASSES), self.heights.size, len(DIRECTIONS)
        return values.reshape(*values.shape[:-2], *shape, values.shape[-1])

    def by_class(self, values: Array) -> dict[str, Array]:
        """For each class, (..., heights, floors): the chosen direction, or the mean of both."""
        chosen = [self.fitting.direction in (direction, "both") for direction in DIRECTIONS]
        both = average(self._apart(values)[..., chosen, :], -2)
        return dict(zip(CLASSES, np.moveaxis(both, -3, 0), strict=True))

    @cached_property
    def by_height(self) -> dict[str, Array]:
        """For each class, (heights, floors): the DF that is fitted."""
        return self.by_class(self.df)

    @cached_property
    def groups(self) -> dict[str, NDArray[np.bool_]]:
        """The rows of each group that has any."""
        found = regression.groups(self.heights, self.fitting.split)
        return {group: rows for group, rows in found.items() if rows.any()}

    def span(self, group: str) -> str:
        """The heights of the "short" or the "tall" group, in words."""
        heights = self.heights[self.groups[group]].tolist()
        if len(heights) > 1:
            return f"{heights[0]} to {heights[-1]} storeys"
        return "1 storey" if heights == [1] else f"{heights[0]} storeys"

    @cached_property
    def curves(self) -> dict[Group, Curve]:
        """Equation 5, fitted to each group."""
        return {
            (ductility, group): regression.fit_group(
                table[rows], self.fitting.form, self.fitting.margin
            )
            for ductility, table in self.by_height.items()
            for group, rows in self.groups.items()
        }

    def curve_for(self, ductility: str, storeys: int) -> Curve | None:
        """The curve for a frame of this class and height; None if its group has no frames."""
        return self.curves.get((ductility, "short" if storeys <= self.fitting.split else "tall"))

    @cached_property
    def bands(self) -> dict[Group, tuple[Array, Array]]:
        """90% intervals of the coefficients and of the curve; NaN with too few stations."""
        drawn = self.by_class(self.resampled_df(resample_counts(self.stations)))
        return {
            (ductility, group): regression.resampled(
                curve, drawn[ductility][:, self.groups[group]], self.fitting.margin, self.stations
            )
            for (ductility, group), curve in self.curves.items()
        }

    @cached_property
    def misfits(self) -> dict[str, Array]:
        """Table 3: for each class, and their mean, with the short group up to each height."""
        found = {ductility: regression.misfits(df) for ductility, df in self.by_height.items()}
        return found | {"mean": np.mean(list(found.values()), axis=0)}

    @property
    def best_split(self) -> int:
        """The tallest frame of the short group, in the split with the least mean misfit."""
        return int(self.heights[self.misfits["mean"].argmin()])

    @cached_property
    def form_errors(self) -> dict[str, tuple[float, float]]:
        """Each form's root-mean-square error in DF: on the frames it saw, and on one left out."""

        def of(form: str) -> tuple[float, float]:
            parts = (
                regression.errors(table, self.heights, self.fitting.split, form)
                for table in self.by_height.values()
            )
            seen, unseen = (
                float(np.sqrt(np.mean(errors**2))) if errors.size else np.nan
                for errors in map(np.concatenate, zip(*parts, strict=True))
            )
            return seen, unseen

        return {form: of(form) for form in regression.FORMS}

    # The paper's other claims

    @cached_property
    def scatter(self) -> Array:
        """(frames, floors): the coefficient of variation between records."""
        return deviation(self.by_record, 1) / average(self.by_record, 1)

    def bay_variation(self, df: Array) -> Array:
        """(classes, heights): the coefficient of variation between X and Y, over the floors."""
        apart = self._apart(standing(df))
        return average(deviation(apart, -2) / average(apart, -2), -1)

    @cached_property
    def period_ratios(self) -> Array:
        """(frames, records): T/T_P, with the period of the cracked elastic frame as designed."""
        return self.periods[:, None] / [predominant_period(record) for record in self.records]

    def of_runs(self, values: Array, chosen: NDArray[np.bool_] | None = None) -> float:
        """The `statistic` of a (frames, records) array, over all its runs or the `chosen` ones."""
        chosen = np.ones(values.shape, bool) if chosen is None else chosen
        if self.statistic == "mean":
            return float(average(values[chosen], 0))
        return float(median(values[chosen], self.collapsed[chosen]))

    @property
    def period_ranges(self) -> dict[str, NDArray[np.bool_]]:
        """(frames, records): the runs with T/T_P under 2, from 2 to 4, and above."""
        steady = published()["text"]["steady_period_ratio"]
        bins = np.digitize(self.period_ratios, [steady, 2 * steady])
        return {label: bins == n for n, label in enumerate(("under 2", "2 to 4", "over 4"))}

    @property
    def roofs_by_period(self) -> dict[str, float]:
        """The roof DF in each of the `period_ranges`."""
        roofs = self.roofs(self.by_record)
        return {label: self.of_runs(roofs, runs) for label, runs in self.period_ranges.items()}

    @property
    def beyond_scaling(self) -> int:
        """How many frames have a first period beyond the range that the paper's scaling checks."""
        return int((self.periods > [self.plan.scaling(name).high for name in self.names]).sum())

    def class_ratio(self, df: Array) -> float:
        """DF of the special frames over that of the intermediate ones, over all floors."""
        special, intermediate = self.by_class(standing(df)).values()
        return float(average((special / intermediate).ravel(), 0))

    @cached_property
    def falling(self) -> Array:
        """(frames,): 1 where DF falls with the floor number, else 0; NaN without a slope."""
        slopes = regression.slopes(self.df)
        return np.where(np.isnan(slopes), np.nan, slopes < 0)

    # In words

    def ends(self) -> tuple[float, float]:
        """DF at the first floor and at the roof, over all runs."""
        return self.of_runs(self.by_record[..., 0]), self.of_runs(self.roofs(self.by_record))

    def estimate(self, values: Array) -> Estimate:
        """`of_runs` for all of a (frames, records) array, with its interval."""
        finished = ~np.isnan(values)
        if not finished.any():
            return UNKNOWN
        counts = resample_counts(self.stations)[:, finished.nonzero()[1]]
        drawn = self.combined_again(values[finished, None], self.collapsed[finished], counts)
        low, high = interval_of(drawn[:, 0], self.stations)
        return Estimate(self.of_runs(values), float(low), float(high), len(self.kept))

    @cached_property
    def dominance(self) -> str:
        """Names the record without which the first floor's mean would move most, if that is much.
        Short and tall frames are told apart, since a record may move one group only."""
        if len(self.records) < 3:
            return ""
        first = self.by_record[..., 0]
        without = [average(np.delete(first, n, 1).ravel(), 0) for n in range(len(self.records))]
        odd = int(np.nan_to_num(np.abs(without - average(first.ravel(), 0))).argmax())
        moves = []
        largest = 0.0
        for group, rows in self.groups.items():
            runs = first[np.isin([name.storeys for name in self.names], self.heights[rows])]
            every = average(runs.ravel(), 0)
            others = average(np.delete(runs, odd, 1).ravel(), 0)
            moves.append(f"from {figure(every)}R to {figure(others)}R at {self.span(group)}")
            largest = float(np.fmax(largest, abs(others / every - 1)))
        if largest <= _DOMINANT:
            return ""
        title = title_of(self.records[odd])
        return f"Leaving out “{title}” moves the first floor's mean {', and '.join(moves)}."

    @cached_property
    def headline(self) -> str:
        """DF at the first floor and the roof, the code's DF, and the collapses."""
        first = self.estimate(self.by_record[..., 0])
        if np.isnan(first.value):
            return "No analysis finished."
        runs = int(np.isfinite(self.by_record[..., 0]).sum())
        collapses = f"{self.collapsed.sum()} of {runs} runs collapse"
        if np.isinf(first.value):
            return f"{collapses}, so the median run is a collapse."
        roof = self.estimate(self.roofs(self.by_record))
        return (
            f"The {self.statistic} C_d is {first.text('.2f', 'R')} at the first floor and "
            f"{roof.text('.2f', 'R')} at the roof, where edition 3 takes 0.70R. {collapses}."
        )

    @cached_property
    def other_statistic(self) -> str:
        """The one that the headline does not give."""
        other = self.means if self.statistic == "median" else self.medians
        first, roof = other.ends()
        if np.isnan(first):
            return ""
        name = "The paper's statistic, the mean," if other.statistic == "mean" else "The median"
        sentence = f"{name} is {figure(first)}R and {figure(roof)}R."
        if self.collapsed.any():
            sentence += " Means are lower bounds, as a collapse is stopped at 10% drift."
        return sentence

    @cached_property
    def _scaling_warnings(self) -> list[str]:
        scalings = [self.plan.scaling(name) for name in self.names]
        largest = [max(one.multiplier(record) for one in scalings) for record in self.records]
        return scaling_warnings(self.records, largest)

    @property
    def caveats(self) -> list[str]:
        """On runs that failed, on large scale factors, and on columns that would fail in shear."""
        sentences = [*super().caveats, *self._scaling_warnings]
        if count := int(self.sheared.sum()):
            sentences.append(
                f"In {count} of the runs with no collapse, a column would fail in shear, which "
                "the hinges do not model."
            )
        return sentences

    def _summary(self) -> str:
        sentences = [self.headline, self.other_statistic, self.dominance, *self.caveats]
        return " ".join(filter(None, sentences))
