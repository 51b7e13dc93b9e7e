"""Labelled inputs with a line for their own error. `Page` binds them to its settings."""

from collections.abc import Callable, Mapping
from typing import Any

import anywidget
import traitlets

from seismolab.core.errors import InputError
from seismolab.core.tables import symbols
from seismolab.core.units import NUMBER, Quantity
from seismolab.views.kit.charts import Units
from seismolab.views.kit.plot import asset


def entry_text(value: Any, quantity: Quantity, units: Units) -> str:
    """A value as a user would type it, without its unit."""
    if isinstance(value, tuple | list):
        return "; ".join(entry_text(item, quantity, units) for item in value)
    if isinstance(value, float):
        return f"{float(f'{value / quantity.size(units.system):.4g}'):.10g}"
    return "" if value is None else str(value)


def entry_value(text: str, quantity: Quantity, units: Units) -> str:
    """What was typed, with the shown unit added to a bare number, for a `Measure` to read."""
    unit = quantity.unit(units.system)
    quantity.parse(text, unit)
    return f"{text.strip()} {unit}".strip() if text.strip()[-1] in ".," or _bare(text) else text


def _bare(text: str) -> bool:
    try:
        NUMBER.parse(text)
    except InputError:
        return False
    return True


class Control(anywidget.AnyWidget):
    """`changed(value)` may raise `InputError`, whose message is then shown beside the control."""

    _esm = asset("controls.js")
    look = traitlets.Dict().tag(sync=True)
    error = traitlets.Unicode().tag(sync=True)
    # A trait and not a message, so that while the kernel is busy only the latest entry waits.
    entry = traitlets.Dict().tag(sync=True)
    kind = ""

    def __init__(self, label: str, changed: Callable[[Any], None], hint: str = "") -> None:
        super().__init__()
        self.label = label
        self.changed = changed
        self.hint = hint
        self.observe(lambda change: self.enter(change["new"]["value"]), "entry")

    def enter(self, typed: Any) -> None:
        """Act as if the user had entered this."""
        try:
            self.error = ""
            self.changed(self._value(typed))
        except InputError as error:
            self.error = str(error)

    def clear_error(self) -> None:
        self.error = ""

    def _value(self, typed: Any) -> Any:
        return typed

    def _look(self, **state: Any) -> None:
        self.look = {"kind": self.kind, "label": symbols(self.label), "hint": self.hint} | state

    def show(self, value: Any) -> None:
        self._look(value=value)

    def reveal(self, shown: bool) -> None:
        self.layout.display = None if shown else "none"


class Toggle(Control):
    kind = "toggle"


class Text(Control):
    kind = "text"


class Button(Control):
    kind = "button"

    def __init__(self, label: str, pressed: Callable[[], None], *, primary: bool = False) -> None:
        super().__init__(label, lambda _: pressed())
        self.primary = primary
        self.show(True)

    def show(self, value: Any) -> None:
        """`value` says whether it can be pressed."""
        self._look(disabled=not value, primary=self.primary)


class Choice(Control):
    """`options` maps values to plain-text labels; "Group: label" puts one under a heading."""

    kind = "choice"

    def __init__(
        self, label: str, options: Mapping[Any, str], changed: Callable[[Any], None], hint: str = ""
    ) -> None:
        super().__init__(label, changed, hint)
        self.options = dict(options)
        self.listed = dict(options)
        """As the user sees them: with the value shown, even if it is not an option."""

    def _value(self, typed: Any) -> Any:
        return list(self.listed)[int(typed)]

    def show(self, value: Any) -> None:
        self.listed = dict(self.options)
        self.listed.setdefault(value, str(value))
        self._look(options=list(self.listed.values()), value=list(self.listed).index(value))


class Number(Control):
    """A box for a number, with a slider if `span` gives its (low, high, step) in SI units.

    `changed` receives text with its unit, for a `Measure` field; an `int` if `whole`; and None
    for an empty box if `blank` says what that means.
    """

    kind = "number"

    def __init__(
        self,
        label: str,
        quantity: Quantity,
        units: Units,
        changed: Callable[[Any], None],
        *,
        span: tuple[float, float, float] | None = None,
        whole: bool = False,
        blank: str = "",
        hint: str = "",
    ) -> None:
        super().__init__(label, changed, hint)
        self.quantity = quantity
        self.units = units
        self.span = span
        self.whole = whole
        self.blank = blank

    def _value(self, typed: Any) -> Any:
        if self.blank and not str(typed).strip():
            return None
        return (
            whole_number(str(typed))
            if self.whole
            else entry_value(str(typed), self.quantity, self.units)
        )

    def show(self, value: Any, instead: float | None = None) -> None:
        """With no value, the slider stands at `instead`."""
        size = self.quantity.size(self.units.system)
        at = instead if value is None else value
        self._look(
            value=entry_text(value, self.quantity, self.units),
            unit=self.quantity.unit(self.units.system),
            blank=self.blank,
            span=self.span and [float(f"{end / size:.4g}") for end in self.span],
            position=None if at is None else at / size,
        )


def whole_number(text: str) -> int:
    if not (value := NUMBER.parse(text)).is_integer():
        raise InputError(f"{text} is not a whole number. Write one such as 3.")
    return int(value)
