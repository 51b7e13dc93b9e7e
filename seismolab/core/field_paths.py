"""Reading and changing a field deep inside immutable inputs, by its path."""

import types
import typing
from collections.abc import Mapping
from typing import Any, TypeVar

from seismolab.core.errors import FieldPath
from seismolab.core.inputs import Inputs, Measure

S = TypeVar("S", bound=Inputs)


def path_of(dotted: str) -> FieldPath:
    return tuple(int(part) if part.isdigit() else part for part in dotted.split("."))


def value_at(inputs: Any, path: FieldPath) -> Any:
    for key in path:
        inputs = inputs[key] if isinstance(key, int) else getattr(inputs, key)
    return inputs


def _put(holder: Any, path: FieldPath, value: Any) -> Any:
    if not path:
        return value
    opened: Any = list(holder) if isinstance(path[0], int) else dict(holder)
    inner = opened[path[0]] if len(path) > 1 else None
    opened[path[0]] = _put(inner, path[1:], value)
    return opened


def edited(inputs: S, edits: Mapping[FieldPath, Any]) -> S:
    """A copy with all the edits, validated together."""
    values: Any = inputs
    for path, value in edits.items():
        values = _put(values, path, value)
    return type(inputs)(**dict(values))


class Field:
    """What a form needs to know of one field of a model."""

    def __init__(self, model: type[Inputs], name: str) -> None:
        info = model.model_fields[name]
        self._parts = [*info.metadata]
        self._collect(info.annotation)
        self.measure = next((part for part in self._parts if isinstance(part, Measure)), None)
        is_choice = typing.get_origin(info.annotation) is typing.Literal
        self.choices = typing.get_args(info.annotation) if is_choice else ()
        self.optional = not info.is_required() and info.default is None

    def _collect(self, annotation: Any) -> None:
        self._parts.append(typing.get_origin(annotation) or annotation)
        if typing.get_origin(annotation) is not typing.Literal:
            for part in typing.get_args(annotation):
                self._collect(part)

    def holds(self, kind: type) -> bool:
        return any(part is kind for part in self._parts)

    @property
    def model(self) -> type[Inputs]:
        """The model of the field's rows."""
        plain = (p for p in self._parts if isinstance(p, type) and p is not types.UnionType)
        return next(part for part in plain if issubclass(part, Inputs))


def field_at(inputs: Inputs, path: FieldPath) -> Field:
    return Field(type(value_at(inputs, path[:-1])), str(path[-1]))
