"""Tables of what differs between two pages: in their inputs, and in their key results."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from seismolab.core.errors import FieldPath
from seismolab.core.field_paths import field_at
from seismolab.core.inputs import Inputs, field_name
from seismolab.core.intervals import CONFIDENCE
from seismolab.core.tables import Column, Table, verbatim
from seismolab.core.units import NUMBER, PERCENT, Quantity, UnitSystem, rounded
from seismolab.studies.key_results import KeyResult
from seismolab.views.kit.codes import SPECTRUM_READING
from seismolab.views.kit.controls import Choice
from seismolab.views.kit.page import Page

KeyResults = Mapping[str, KeyResult | str]
"""By their labels. A result such as a verdict is a word."""
Row = tuple[str, ...]

_NOTHING = "–"
_LONGEST = 40
_WAITING = "not ready"
# These selections change no result.
_NO_INPUTS = {"view", "units", SPECTRUM_READING}


class Compared(NamedTuple):
    """A's settings and the page's; or one group of each, which `whose` then names."""

    kept: Inputs
    now: Inputs
    whose: str = ""
    controls: str = ""
    """What the names of its fields' controls start with."""


def _is_list_of_groups(value: object) -> bool:
    return isinstance(value, tuple) and any(isinstance(item, Inputs) for item in value)


def _parts(value: Any) -> dict[Any, Any]:
    """The fields of a group of settings, or the groups in a list; a plain value has none."""
    if isinstance(value, Inputs):
        return dict(value)
    return dict(enumerate(value)) if _is_list_of_groups(value) else {}


def _changed_fields(
    old: Any, new: Any, path: FieldPath = ()
) -> Iterator[tuple[FieldPath, Any, Any]]:
    if old == new or (old in (None, ()) and new in (None, ())):
        return
    old_parts = _parts(old)
    new_parts = _parts(new)
    if not old_parts and not new_parts:
        yield path, old, new
    for key in old_parts | new_parts:
        yield from _changed_fields(old_parts.get(key), new_parts.get(key), (*path, key))


def _as_text(value: Any, quantity: Quantity, system: UnitSystem) -> str:
    if value is None or value == ():
        return _NOTHING
    if isinstance(value, tuple):
        return ", ".join(_as_text(item, quantity, system) for item in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        text = f"{value / quantity.size(system):.7g} {quantity.unit(system)}"
        return text.strip().replace(" %", "%")
    text = str(value)
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…"


def _settings(both: Compared, page: Page[Any, Any]) -> Iterator[Row]:
    for path, old, new in _changed_fields(both.kept, both.now):
        measure = field_at(both.now if old is None else both.kept, path).measure
        quantity = measure.quantity if measure else NUMBER
        texts = [_as_text(value, quantity, page.units.system) for value in (old, new)]
        control = page.controls.get(both.controls + ".".join(map(str, path)))
        if isinstance(control, Choice):
            texts = [control.options.get(old, texts[0]), control.options.get(new, texts[1])]
        name = field_name(path).replace("_", " ").capitalize()
        label = control.label if control and control.label else name
        yield f"{both.whose}: {label}" if both.whose else label, *texts


def _uploads(kept: Page[Any, Any], page: Page[Any, Any]) -> Iterator[Row]:
    old = kept.document.uploads
    new = page.document.uploads
    for slot in {**old, **new}:
        if old.get(slot) != new.get(slot):
            texts = []
            for uploads in (old, new):
                names = [name for upload in uploads.get(slot, ()) for name in upload.names]
                more = f" and {len(names) - 3} more" if len(names) > 3 else ""
                texts.append(", ".join(names[:3]) + more or _NOTHING)
            if texts[0] == texts[1]:
                texts[1] += " (changed, or read in another way)"
            yield f"Uploads: {slot}", *texts


def _selected(page: Page[Any, Any], name: str, system: UnitSystem) -> str:
    control: Any = page.controls.get(f"view.{name}")
    if control is None:
        return page.document.shown.get(name, _NOTHING)
    if isinstance(control, Choice):
        return str(control.options.get(control.value, control.value))
    return _as_text(control.value, control.quantity, system)


def _selections(kept: Page[Any, Any], page: Page[Any, Any]) -> Iterator[Row]:
    old = kept.document.shown
    new = page.document.shown
    for name in {**old, **new}:
        if name not in _NO_INPUTS and old.get(name) != new.get(name):
            control = page.controls.get(f"view.{name}")
            texts = [_selected(one, name, page.units.system) for one in (kept, page)]
            if texts[0] != texts[1]:
                yield control.label if control else verbatim(name.capitalize()), *texts


def _table(headings: Mapping[str, str], rows: list[Row]) -> Table:
    """Only the first column is in our own words."""
    columns = (
        Column(key, label, [row[n] for row in rows], subscripts=n == 0)
        for n, (key, label) in enumerate(headings.items())
    )
    return Table(*columns)


def changed_inputs(kept: Page[Any, Any], page: Any) -> Table:
    """A row for each setting, upload and selection that differs. `page` is a `ResultPage`."""
    rows = [row for both in page.compared_with(kept.settings) for row in _settings(both, page)]
    rows += [*_uploads(kept, page), *_selections(kept, page)]
    return _table({"input": "Input that changed", "a": "A", "now": "Now"}, rows)


def _is_negligible(value: float, quantity: Quantity) -> bool:
    """A share so small that its digits mean nothing, as in the tail of a fitted probability."""
    return quantity is PERCENT and 0 < value < 1e-4


def _result_text(results: KeyResults | None, label: str, system: UnitSystem) -> str:
    if results is None:
        return _WAITING
    result = results.get(label, _NOTHING)
    if isinstance(result, str):
        return result
    estimate = result.estimate
    if math.isnan(estimate.value):
        return _NOTHING
    if math.isinf(estimate.value):
        return "collapse"
    if isinstance(estimate.value, int):
        return str(estimate.value)
    text = result.quantity.show(estimate.value, system)
    if _is_negligible(estimate.value, result.quantity):
        text = "under 0.01%"
    if estimate.has_interval:
        size = result.quantity.size(system)
        low, high = (
            "0" if _is_negligible(end, result.quantity) else rounded(end / size)
            for end in (estimate.low, estimate.high)
        )
        if low != high:
            text += f" ({low} to {high})"
    return text.replace("-", "−")


def _change(old: KeyResult | str | None, new: KeyResult | str | None, system: UnitSystem) -> str:
    """Now less A. A difference of two percentages is in points."""
    if not isinstance(old, KeyResult) or not isinstance(new, KeyResult):
        return ""
    change = new.estimate.value - old.estimate.value
    if not math.isfinite(change):
        return ""
    if change == 0 or math.isclose(new.estimate.value, old.estimate.value, rel_tol=1e-6):
        return "0"
    if _is_negligible(abs(change), new.quantity):
        return "under 0.01 points"
    if isinstance(change, int):
        size = str(abs(change))
    elif new.quantity is PERCENT:
        size = f"{rounded(100 * abs(change), 2)} points"
    else:
        size = new.quantity.show(abs(change), system, 2)
    return f"{'+' if change > 0 else '−'}{size}"


def changed_results(old: KeyResults | None, new: KeyResults | None, system: UnitSystem) -> Table:
    """None stands for results that are not up to date."""
    known_old = old or {}
    known_new = new or {}
    rows: list[Row] = [
        (
            label,
            _result_text(old, label, system),
            _result_text(new, label, system),
            _change(known_old.get(label), known_new.get(label), system),
        )
        for label in {**known_old, **known_new}
    ]
    numbers = [one for one in {**known_old, **known_new}.values() if isinstance(one, KeyResult)]
    title = "Result"
    if any(one.estimate.has_interval for one in numbers):
        title = f"Result ({CONFIDENCE:.0%} interval)"
    return _table({"result": title, "a": "A", "now": "Now", "change": "Change"}, rows)
