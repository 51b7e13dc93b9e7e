"""One setting at several values: the settings of each point, and the table of their results."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from seismolab.core.errors import InputError, suggestion
from seismolab.core.field_paths import edited, field_at, path_of, value_at
from seismolab.core.inputs import Inputs
from seismolab.core.intervals import CONFIDENCE, FEWEST_STATIONS
from seismolab.core.tables import Column, Result, Table
from seismolab.core.units import NUMBER, Quantity
from seismolab.studies.key_results import UNKNOWN, KeyResult

S = TypeVar("S", bound=Inputs)


def _dotted_paths(holder: Any, prefix: str = "") -> Iterator[str]:
    """Of every field, and of every field of a group or of a list's row."""
    if isinstance(holder, Inputs):
        for name, value in holder:
            yield prefix + name
            yield from _dotted_paths(value, f"{prefix}{name}.")
    elif isinstance(holder, tuple):
        for index, row in enumerate(holder):
            yield from _dotted_paths(row, f"{prefix}{index}.")


def require_setting(settings: Inputs, setting: str) -> None:
    known = list(_dotted_paths(settings))
    if setting not in known:
        in_a_group = [path for path in known if path.endswith(f".{setting}")]
        mend = suggestion(str(setting), in_a_group or known) or "`Settings()` shows them all."
        raise InputError(f"setting: {setting!r} is not known. {mend}")


def listed(values: Iterable[Any]) -> list[Any]:
    """With Python's own numbers in place of NumPy's."""
    is_list = isinstance(values, Iterable) and not isinstance(values, str)
    found = list(values) if is_list else []
    if not found:
        raise InputError("values: give a list of one value or more, such as [4, 6, 8].")
    return [v.tolist() if isinstance(v, np.generic | np.ndarray) else v for v in found]


def with_value(settings: S, setting: str, value: Any) -> S:
    """A setting that is a list, such as `storeys`, may be given a single entry."""
    path = path_of(setting)
    if isinstance(value_at(settings, path), tuple) and not isinstance(value, list | tuple):
        value = [value]
    return edited(settings, {path: value})


def _label(key: str) -> str:
    return key.replace("_", " ").capitalize()


@dataclass(frozen=True)
class Point:
    """What was found at one value of the setting."""

    settings: Inputs
    words: dict[str, str]
    """The frame's name and any verdicts, by their keys."""
    results: Sequence[KeyResult]
    runs: int
    failed_runs: int
    caveats: Sequence[str]


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Result):
    """A study's key results at each value of one setting.

    `to_frame()` has a row for each value, in SI units. A result that depends on the records has
    its 90% interval, in columns whose names have `_low` and `_high`.
    """

    setting: str
    _points: Sequence[Point]

    def _values(self) -> list[Any]:
        values = []
        for point in self._points:
            value = value_at(point.settings, path_of(self.setting))
            if isinstance(value, tuple) and len(value) == 1:
                value = value[0]
            values.append(value if isinstance(value, Real | str | None) else str(value))
        return values

    def _quantity(self) -> Quantity:
        path = path_of(self.setting)
        if isinstance(path[-1], int):
            path = path[:-1]
        measure = field_at(self._points[0].settings, path).measure
        return measure.quantity if measure else NUMBER

    def _result_columns(self) -> Iterator[Column]:
        by_key = [{result.key: result for result in point.results} for point in self._points]
        every = {key: result for results in by_key for key, result in results.items()}
        for key, result in every.items():
            estimates = [results[key].estimate if key in results else UNKNOWN for results in by_key]
            yield Column(key, result.label, [one.value for one in estimates], result.quantity)
            if not result.estimate.exact:
                yield Column(f"{key}_low", "from", [one.low for one in estimates], result.quantity)
                yield Column(f"{key}_high", "to", [one.high for one in estimates], result.quantity)

    def _table(self) -> Table:
        points = self._points
        name = [part for part in path_of(self.setting) if isinstance(part, str)][-1]
        results = list(self._result_columns())
        is_taken = name in [column.key for column in results]
        key = f"given_{name}" if is_taken else name
        given = [Column(key, _label(name), self._values(), self._quantity())]
        for word in points[0].words:
            given.append(Column(word, _label(word), [point.words[word] for point in points]))
        return Table(
            *given,
            *results,
            Column("runs", "Runs", [point.runs for point in points]),
            Column("failed_runs", "Failed", [point.failed_runs for point in points]),
            Column("caveats", "Caveats", [" ".join(point.caveats) for point in points]),
        )

    def _summary(self) -> str:
        runs = sum(point.runs for point in self._points)
        failed = sum(point.failed_runs for point in self._points)
        sentences = [
            f"A sweep of {self.setting}: {runs} analyses, of which {failed} failed.",
            f"Intervals are {CONFIDENCE:.0%} confidence intervals.",
        ]
        estimates = [result.estimate for point in self._points for result in point.results]
        if not all(one.exact or one.has_interval for one in estimates):
            sentences.append(f"An interval needs results from {FEWEST_STATIONS} stations or more.")
        outcomes = {repr((point.words, point.results)) for point in self._points}
        if not failed and len(outcomes) == 1 and len(set(self._values())) > 1:
            sentences.append("The setting changes none of these results.")
        return " ".join(sentences)
