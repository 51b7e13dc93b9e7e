"""Controls that choose what to look at. Their values are the document's `shown`, by name.

A saved file may hold a value that is no longer on offer, so each falls back when it is read.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from seismolab.core.errors import InputError
from seismolab.core.inputs import Measure
from seismolab.core.units import NUMBER
from seismolab.motions import Record
from seismolab.motions.record import title_of
from seismolab.motions.uploaded import by_name
from seismolab.views.kit.controls import Choice, Number

Options = Mapping[Any, str] | Callable[[], Mapping[Any, str]]
"""Labels by value; or a function that gives them, if they follow the settings."""


def selected(text: str | None, values: Iterable[Any], default: Any = None) -> Any:
    """The value that a selection names; or else `default`, or the first."""
    by_text = {str(value): value for value in values}
    for wanted in (text, str(default)):
        if wanted in by_text:
            return by_text[wanted]
    return next(iter(by_text.values()))


class Picker(Choice):
    """Read `value` while drawing. `page` is a `Page`."""

    def __init__(
        self, page: Any, name: str, label: str, options: Options, default: Any = None
    ) -> None:
        super().__init__(label, {}, lambda value: page.select(name, str(value)))
        self._page = page
        self._name = name
        self._offer = options if callable(options) else lambda: options
        self._default = default
        page.controls[f"view.{name}"] = self
        page.draws(self._show)

    @property
    def value(self) -> Any:
        return selected(self._page.document.shown.get(self._name), self._offer(), self._default)

    def _show(self) -> None:
        self.options = dict(self._offer())
        self.show(self.value)


class RecordPicker(Picker):
    """One of `records()`, selected by its name."""

    def __init__(
        self,
        page: Any,
        name: str,
        label: str,
        records: Callable[[], Iterable[Record]],
        default: str | None = None,
        title: Callable[[Record], str] = title_of,
    ) -> None:
        def options() -> dict[str, str]:
            return {key: title(record) for key, record in by_name(records()).items()}

        super().__init__(page, name, label, options, default)
        self._records = records

    @property
    def record(self) -> Record:
        return by_name(self._records())[self.value]

    @property
    def place(self) -> int:
        """In the list of records, from 0."""
        return list(by_name(self._records())).index(self.value)


class NumberPicker(Number):
    """A number that is no setting, such as an input of a calculator. `span` is in SI units."""

    def __init__(
        self,
        page: Any,
        name: str,
        label: str,
        measure: Measure,
        span: tuple[float, float, float],
        default: float,
        *,
        whole: bool = False,
    ) -> None:
        def select(given: Any) -> None:
            page.select(name, repr(measure.check(given)), step=name)

        super().__init__(label, measure.quantity, page.units, select, span=span, whole=whole)
        self._page = page
        self._name = name
        self._measure = measure
        self._default = default
        page.controls[f"view.{name}"] = self
        page.draws(lambda: self.show(self.value))

    @property
    def value(self) -> Any:
        try:
            value = self._measure.check(self._page.document.shown.get(self._name, self._default))
        except InputError:
            value = self._default
        return int(value) if self.whole else value


class StepSlider(NumberPicker):
    """A slider over evenly spaced values whose results are at hand. `index` is a place in them."""

    def __init__(
        self, page: Any, name: str, label: str, values: Iterable[float], index: int
    ) -> None:
        stops = self._stops = [float(value) for value in values]
        span = stops[0], stops[-1], round(stops[1] - stops[0], 9)
        measure = Measure(NUMBER, stops[0], stops[-1])
        super().__init__(page, name, label, measure, span, stops[index])

    @property
    def value(self) -> float:
        wanted = super().value
        return min(self._stops, key=lambda stop: abs(stop - wanted))

    @property
    def index(self) -> int:
        return self._stops.index(self.value)
