"""How near a model comes to a test, at the measured points."""

import math
from typing import Any, NamedTuple

import numpy as np

from seismolab.core.arrays import Array
from seismolab.studies.bench.displacement_path import travel


class Scores(NamedTuple):
    """`peak` is the largest force and `work` is ∫F·dx, each as model over test. `error` is the root
    mean square of the difference in force along the path, over the test's largest force."""

    peak: float
    work: float
    error: float


def _ratio(model: Any, test: Any) -> float:
    return float(model / test) if test else math.nan


def score(displacement: Array, measured: Array, model: Array) -> Scores:
    largest = np.abs(measured).max()
    along = travel(displacement)
    square = _ratio(np.trapezoid((model - measured) ** 2, along), along[-1] - along[0])
    return Scores(
        _ratio(np.abs(model).max(), largest),
        _ratio(np.trapezoid(model, displacement), np.trapezoid(measured, displacement)),
        _ratio(math.sqrt(square), largest),
    )
