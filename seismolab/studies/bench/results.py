"""Each test's model beside its measurement."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.core.inputs import Inputs
from seismolab.core.tables import Heading, Result, Table, from_rows
from seismolab.core.units import FORCE, PERCENT, SMALL_LENGTH
from seismolab.engine import AnalysisError
from seismolab.studies.bench import braces, columns, connections, frames, infills, members, walls
from seismolab.studies.bench.displacement_path import Prediction
from seismolab.studies.bench.scores import Scores, score
from seismolab.studies.bench.specimens import LabTest

RIGS = {
    "brace": braces,
    "column": columns,
    "connection": connections,
    "member": members,
    "wall": walls,
    "infill": infills,
    "frame": frames,
}
"""For each kind of specimen, a module with its `MODELS`, their `Options`, and `predict`."""
SCORE_HEADINGS: list[Heading] = [("peak", "Peak"), ("work", "Work"), ("error", "Error", PERCENT)]
MEANINGS = (
    "Peak is the largest force, and work is ∫F·dx, each as the ratio of model to test. Error is "
    "the root mean square of the difference in force along the path, divided by the test's largest "
    "force. If a test gives only its largest force, the error is the difference in that force."
)


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Result):
    """One test and one model. `to_frame()` has a row for each point of the test; a prediction
    ends at collapse."""

    test: LabTest
    prediction: Prediction
    """Along the test's `steps`."""

    @property
    def force(self) -> Array:
        """The model's, at each of the test's displacements (N)."""
        return self.prediction.force[self.test.steps[1]]

    @cached_property
    def scores(self) -> Scores | None:
        """None if no force was measured. If only the largest was, the work is NaN."""
        test = self.test
        if test.force is not None:
            return score(test.displacement, test.force, self.force)
        if measured := getattr(test.specimen, "peak_force", None):
            peak = self.largest_force / measured
            return Scores(peak, math.nan, abs(peak - 1))
        return None

    @property
    def largest_force(self) -> float:
        """The model's, N."""
        return float(np.abs(self.force).max())

    @property
    def notes(self) -> list[str]:
        notes = [*self.test.notes, *self.prediction.notes]
        if getattr(self.test.specimen, "axial", 0) < 0:
            notes.append("The axial load is negative, so it was taken as tension.")
        if self.scores and self.test.force is not None:
            if not 0.1 < self.scores.peak < 10:
                notes.append(
                    "Model and test differ more than ten times. Check the units of the force."
                )
            elif self.test.force @ self.force < 0:
                notes.append("The force opposes the model's. Check the signs in the curve.")
        return notes

    def _summary(self) -> str:
        if self.scores is None:
            largest = FORCE.show(self.largest_force)
            ending = "" if self.prediction.collapse is None else ", and then it collapses"
            return f"{self.test.name}: the model's largest force is {largest}{ending}."
        peak, work, error = self.scores
        if self.test.force is None:
            return f"{self.test.name}: peak {peak:.2f}."
        return f"{self.test.name}: peak {peak:.2f}, work {work:.2f}, error {error:.1%}."

    def _table(self) -> Table:
        headings: list[Heading] = [("displacement", "Displacement", SMALL_LENGTH)]
        curves = [self.test.displacement]
        if self.test.force is not None:
            headings.append(("force", "Test", FORCE))
            curves.append(self.test.force)
        headings.append(("model", "Model", FORCE))
        rows = list(zip(*curves, self.force, strict=True))
        if self.test.force is None:
            reached = int(np.count_nonzero(self.test.steps[1] < self.prediction.end))
            rows = rows[: max(reached, 1)]
        return from_rows(headings, rows)


def compare(test: LabTest, options: Inputs | None = None) -> Comparison:
    """Without `options`, the model is the one that the studies use."""
    rig = RIGS[test.specimen.kind]
    try:
        prediction = rig.predict(test.specimen, test.steps[0], options or rig.Options())
    except (InputError, AnalysisError) as error:
        raise InputError(f"{test.name}: {str(error).splitlines()[0]}") from None
    return Comparison(test, prediction)


def medians(comparisons: Sequence[Comparison]) -> Scores | None:
    scores = [comparison.scores for comparison in comparisons if comparison.scores]
    return Scores(*np.median(scores, axis=0).tolist()) if scores else None


def score_table(comparisons: Sequence[Comparison]) -> Table:
    """A row for each specimen, and one of medians if several were measured."""
    headings: list[Heading] = [("specimen", "Specimen"), ("force", "Model's largest force", FORCE)]
    rows: list[list[object]] = [[c.test.name, c.largest_force] for c in comparisons]
    if middle := medians(comparisons):
        headings += SCORE_HEADINGS
        for row, comparison in zip(rows, comparisons, strict=True):
            row += comparison.scores or [None] * 3
        if sum(bool(comparison.scores) for comparison in comparisons) > 1:
            rows.append(["Median", None, *middle])
    return from_rows(headings, rows)
