"""How one claim is judged: our estimate's 90% interval against the range that the paper asserts."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

import numpy as np

from seismolab.core.intervals import FEWEST_STATIONS, Estimate, Statistic, written
from seismolab.studies.pipeline import BaseFindings

F = TypeVar("F", bound=BaseFindings[Any])
Word = Literal["holds", "fails", "undecided", "cannot be judged"]

_MOST_RECORDS = 1000


class CannotJudge(Exception):
    """Raised by a claim's measure when the findings lack what it needs. The message says what."""


@dataclass(frozen=True)
class Range:
    """What a paper asserts of a quantity. Its ends belong to it, unless it is `strict`."""

    low: float = -math.inf
    high: float = math.inf
    strict: bool = False

    def __contains__(self, value: float) -> bool:
        if self.strict and math.isfinite(value) and value in (self.low, self.high):
            return False
        return self.low <= value <= self.high

    def holds(self, estimate: Estimate) -> bool | None:
        """True if the interval is inside, False if it is outside, and otherwise None."""
        if math.isnan(estimate.low):
            return None
        ends_inside = [end in self for end in (estimate.low, estimate.high)]
        if all(ends_inside):
            return True
        spans_it = estimate.low < self.high and self.low < estimate.high
        return None if any(ends_inside) or spans_it else False

    def records_to_decide(self, estimate: Estimate) -> float:
        """About how many records would shrink the interval until it crosses neither end.

        An interval narrows with the square root of their number. We assume that the estimate
        stays where it is, which more records may disprove.
        """
        shrinks = [1.0]
        for end in (self.low, self.high):
            if math.isfinite(end) and estimate.low <= end <= estimate.high:
                reach = estimate.high if end > estimate.value else estimate.low
                gap = end - estimate.value
                finite = gap != 0 and math.isfinite(gap)
                shrinks.append((reach - estimate.value) / gap if finite else math.inf)
        return estimate.records * max(shrinks) ** 2

    def text(self, form: str, unit: str = "") -> str:
        low, high = (
            written(end, form if end else form.removeprefix("+")) for end in (self.low, self.high)
        )
        if self.high == math.inf:
            return f"{'over' if self.strict else 'at least'} {low}{unit}"
        if self.low == -math.inf:
            return f"{'under' if self.strict else 'at most'} {high}{unit}"
        return f"{low}{unit}" if low == high else f"{low} to {high}{unit}"


def above(value: float) -> Range:
    return Range(low=value, strict=True)


def below(value: float) -> Range:
    return Range(high=value, strict=True)


@dataclass(frozen=True)
class Outcome:
    """A claim under one model and one set of records.

    `holds` is None if it is undecided, or if it cannot be judged and so has no `estimate`.
    """

    holds: bool | None
    evidence: str
    estimate: Estimate | None = None

    @property
    def word(self) -> Word:
        if self.estimate is None:
            return "cannot be judged"
        if self.holds is None:
            return "undecided"
        return "holds" if self.holds else "fails"

    def numbers(self) -> dict[str, float | None]:
        """The estimate and its interval's ends. What is not known is None."""
        one = self.estimate
        values = (one.value, one.low, one.high) if one else (math.nan,) * 3
        known = (None if math.isnan(value) else value for value in values)
        return dict(zip(("estimate", "low", "high"), known, strict=True))


@dataclass(frozen=True)
class Claim(Generic[F]):
    """A conclusion of a paper in one sentence, and where the paper states it.

    It says that the `quantity` which `measure` computes lies in the range `asserted`. Numbers are
    written in the format `form`, followed by `unit`.
    """

    text: str
    source: str
    quantity: str
    asserted: Range
    measure: Callable[[F], Statistic]
    form: str = ".2f"
    unit: str = ""

    @property
    def key(self) -> str:
        return self.measure.__name__

    @property
    def assertion(self) -> str:
        return self.asserted.text(self.form, self.unit)

    @property
    def rule(self) -> str:
        """The quantity and its range, and the measure's docstring on how it is computed."""
        method = " ".join((self.measure.__doc__ or "").split())
        return f"{self.quantity}: the paper asserts {self.assertion}. {method}".strip()

    def statistic(self, found: F) -> Statistic:
        """Raises `CannotJudge` if it has no value."""
        if found.runs and found.failed_runs == found.runs:
            raise CannotJudge("No analysis gave a result.")
        with np.errstate(divide="ignore", invalid="ignore"):
            statistic = self.measure(found)
        if math.isnan(statistic.value):
            raise CannotJudge("Too few runs gave a result.")
        return statistic

    def judge(self, found: F) -> Outcome:
        try:
            statistic = self.statistic(found)
        except CannotJudge as reason:
            return Outcome(None, str(reason))
        estimate = statistic.estimate
        holds = self.asserted.holds(estimate)
        sentences = [f"{estimate.text(self.form, self.unit)}.", statistic.note]
        if holds is None:
            sentences.append(self._what_would_decide(estimate))
        return Outcome(holds, " ".join(filter(None, sentences)), estimate)

    def _what_would_decide(self, estimate: Estimate) -> str:
        if not estimate.has_interval:
            return f"An interval needs results from {FEWEST_STATIONS} stations or more."
        if estimate.value == self.asserted.low == self.asserted.high:
            return "One exception would refute it, but no number of records can prove it."
        needed = self.asserted.records_to_decide(estimate)
        if needed > _MOST_RECORDS:
            return f"Even {_MOST_RECORDS} records might not decide it."
        step = 10 if needed < 200 else 100
        rounded_up = step * (math.floor(needed / step) + 1)
        return f"About {rounded_up} records, in place of {estimate.records}, would decide it."
