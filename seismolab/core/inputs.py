"""Validated inputs, and the TOML files that hold them.

A field declares its quantity and range once, with `Measure`; files, error messages and the
pages' forms all follow from that.
"""

import difflib
import re
import tomllib
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Real
from pathlib import Path
from typing import Any, ClassVar, Self, TypeVar, get_args

import tomli_w
from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails, core_schema

from seismolab.core.errors import FieldPath, InputError, suggestion
from seismolab.core.text import FilePath, decode, plain_digits, read_bytes, require_size, write_file
from seismolab.core.units import Quantity

MAX_SETTINGS_BYTES = 1_000_000
MAX_SAVED_BYTES = 140_000_000
"""Of a page's file, which also holds its uploads."""
PAGE_TABLE = "page"
"""The table after the settings, in which a page saves its selections and uploads."""


@dataclass(frozen=True)
class Measure:
    """Marks a float field: an SI number, or text with a unit, from `low` to `high` (SI)."""

    quantity: Quantity
    low: float
    high: float

    def check(self, given: object) -> float:
        if isinstance(given, bool) or not isinstance(given, str | Real):
            raise InputError(f"{given!r} is not a number. Write one such as 2.5.")
        if isinstance(given, int) and abs(given) > 1e300:
            given = str(given)  # too large for a float
        value = self.quantity.parse(given) if isinstance(given, str) else float(given)
        if self.low <= value <= self.high:
            return value
        unit = self.quantity.si
        size = self.quantity.size()
        span = f"{self.low / size:.10g} to {self.high / size:.10g} {unit}".strip()
        if isinstance(given, str) or size == 1:
            raise InputError(f"{given} is out of range; give {span}.")
        raise InputError(
            f"{value:g} is out of range; give {span}. A bare number is read as "
            f'{self.quantity.base or "a fraction"}: add the unit, as in "{value:g} {unit}".'
        )

    def __get_pydantic_core_schema__(self, *_: object) -> core_schema.CoreSchema:
        write = core_schema.plain_serializer_function_ser_schema(
            self.quantity.write, when_used="json"
        )
        return core_schema.no_info_plain_validator_function(self.check, serialization=write)


def field_name(path: FieldPath) -> str:
    """("storeys", 1, "weight") as people count: storeys #2, weight."""
    parts = [f" #{part + 1}" if isinstance(part, int) else f", {part}" for part in path]
    return "".join(parts).removeprefix(", ")


def _explain(problem: ErrorDetails) -> tuple[FieldPath, str]:
    path: FieldPath = problem["loc"]
    cause = problem.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return path + cause.field, str(cause)
    if problem["type"] == "missing":
        return path, "missing. Add it."
    if problem["type"] == "tuple_type":
        return path, "must be a list, in square brackets."
    message = problem["msg"].replace("Input should", "must").replace("Tuple should", "must")
    given = problem["input"]
    message = message.replace(" after validation", "")
    return path, f"{message}, not {given!r}." if isinstance(given, str | Real) else f"{message}."


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        path, message = _explain(error.errors()[0])
        raise InputError(f"{field_name(path)}: {message}" if path else message, path) from None


class _Frozen(InputError, ValidationError):
    """Programs written for different releases catch one or the other."""

    field = ()

    def __init__(self, *_: object) -> None:
        """Pydantic makes it, in `from_exception_data`."""

    def __str__(self) -> str:
        (name,) = self.errors()[0]["loc"]
        return (
            f"{name}: settings cannot be changed in place. Make a changed copy, as in "
            f"settings = settings.changed({name}=...)."
        )


class Inputs(BaseModel):
    """Immutable, validated inputs. Bad values raise `InputError`."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def __init__(self, /, **values: Any) -> None:
        with _plain_errors():
            super().__init__(**values)

    # Keeps pydantic from calling __init__ for nested models, so errors keep their whole path.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]

    def __setattr__(self, name: str, value: Any) -> None:
        if name in type(self).model_fields:
            raise _Frozen.from_exception_data(
                type(self).__name__, [{"type": "frozen_instance", "loc": (name,), "input": value}]
            )
        super().__setattr__(name, value)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, values: Any) -> Any:
        for key in values if isinstance(values, Mapping) else ():
            if key not in cls.model_fields:
                mend = suggestion(key, cls.model_fields) or "Are these another study's settings?"
                raise InputError(f"unknown key. {mend}", (key,))
        return values

    def changed(self, **changes: Any) -> Self:
        """A validated copy with some fields changed. A dict changes part of a nested group."""
        values = _stated(self)
        for key, value in changes.items():
            old = dict(self).get(key)
            if isinstance(old, Inputs) and isinstance(value, Mapping):
                values[key] = _stated(old) | dict(value)
            else:
                values[key] = value
        return type(self)(**values)


def _stated(inputs: Inputs) -> dict[str, Any]:
    """The fields that were given, and not left to their defaults."""
    return {key: value for key, value in inputs if key in inputs.model_fields_set}


_VERSION = "format_version"
_TOML_PARTS = re.compile(
    r"""(?P<kept>"{3}.*?(?:"{3}|\Z)|'{3}.*?(?:'{3}|\Z)"""
    r"""|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#[^\n]*+)"""
    r"""|[“”„](?P<curly>[^“”„"\n]*+)[“”]"""
    r"""|=[ \t]*+(?P<comma>-?(?![1-9]\d{0,2},\d{3}\b)\d++,\d++)(?=[ \t]*+(?:#|\n|$))"""
    r"""|(?P<truth>=[ \t]*+(?i:true|false)\b)|[^\0-\x7f]""",
    re.DOTALL,
)


def _as_toml(part: re.Match[str]) -> str:
    """Curly quotes, decimal commas, capitals and other digits, outside strings and comments."""
    if part["curly"] is not None:
        return f'"{part["curly"]}"'
    return part["kept"] or plain_digits(part[0]).replace(",", ".").lower()


def _kinds(annotation: Any) -> list[Any]:
    return [annotation, *(kind for part in get_args(annotation) for kind in _kinds(part))]


def _as_spelt(value: Any, annotation: Any) -> Any:
    """A file's value, with its keys and its choices in the letter case that the model uses."""

    def spelt(word: str, known: Iterable[Any]) -> str:
        alike = [name for name in known if isinstance(name, str) and name.lower() == word.lower()]
        return alike[0] if len(alike) == 1 else word

    if isinstance(value, list):
        return [_as_spelt(item, annotation) for item in value]
    if isinstance(value, str):
        return spelt(value, _kinds(annotation))
    if not isinstance(value, dict):
        return value
    models = [k for k in _kinds(annotation) if isinstance(k, type) and issubclass(k, Inputs)]
    fields = {key: f.annotation for model in models for key, f in model.model_fields.items()}
    keys = [spelt(key, [*fields, _VERSION]) for key in value]
    keys = keys if len(set(keys)) == len(keys) else list(value)
    return {k: _as_spelt(v, fields.get(k)) for k, v in zip(keys, value.values(), strict=True)}


def toml_values(text: str) -> dict[str, Any]:
    """The keys and values of a file, which may have been typed by hand."""
    try:
        return tomllib.loads(_TOML_PARTS.sub(_as_toml, text))
    except (ValueError, RecursionError) as error:
        if text.startswith("<!DOCTYPE html>"):
            raise InputError(
                "this is a web page. If it is a report, open it in a browser, and download its "
                "settings file there."
            ) from None
        if f"[[{PAGE_TABLE}.uploads]]" in text and "end of document" in str(error):
            raise InputError("the file is cut short. Fetch or save it again.") from None
        raise InputError(
            f"not valid TOML: {error}. Each line is key = value, and a value with a unit "
            'needs quotes, as in height = "3 m". Write a path with / and not \\.'
        ) from None


class InputFile(Inputs):
    """Inputs that load from and save to TOML.

    To change a format, raise `_format_version`, convert older files in `_migrate`, and add a
    file of the new version to tests/saved/.
    """

    _format_version: ClassVar[int] = 1

    @classmethod
    def _migrate(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        return values

    @classmethod
    def from_toml(cls, text: str) -> Self:
        """Reads the text that `to_toml` or a page gives, of this release or an earlier one."""
        values = toml_values(text)
        page = values.pop(PAGE_TABLE, None)
        saved_by = page if isinstance(page, dict) else {}
        try:
            settings = cls.from_values(values)
        except InputError as error:
            if "name" not in saved_by:
                raise
            whose = f"The file was saved by the page “{saved_by['name']}”."
            raise InputError(f"{error} {whose}", error.field) from None
        if saved_by.get("uploads"):
            warnings.warn(
                "The file also holds uploads, which settings do not. For its records, use "
                "seismolab.motions.saved_suite(path).",
                stacklevel=2,
            )
        return settings

    @classmethod
    def from_values(cls, values: dict[str, Any]) -> Self:
        """From a file's keys and values, with its `format_version`."""
        values = _as_spelt(values, cls)
        key = next(iter(difflib.get_close_matches(_VERSION, values, 1, 0.8)), _VERSION)
        if key != _VERSION:
            raise InputError(f"{key}: unknown key. Did you mean {_VERSION!r}?", (key,))
        version = values.pop(_VERSION, None)
        if type(version) is not int or version < 1:
            raise InputError(
                f"format_version: start the file with the line format_version = "
                f"{cls._format_version}."
            )
        is_newer = version > cls._format_version
        if not is_newer:
            values = cls._migrate(values, version)
        unknown = [key for key in values if key not in cls.model_fields]
        if (is_newer or len(unknown) >= 3) and 3 * len(unknown) > len(values):
            raise InputError(
                f"these look like another page's settings: {', '.join(unknown[:3])} and other "
                "keys are not known here. Open the file on the page that saved it."
            )
        if is_newer:
            raise InputError(
                f"format_version: {version} is newer than this seismolab reads "
                f"({cls._format_version}). Update seismolab."
            )
        return cls(**values)

    def to_toml(self) -> str:
        """The text of a file that holds every field."""
        values = self.model_dump(mode="json", exclude_none=True)
        return tomli_w.dumps({"format_version": self._format_version} | values)

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Reads a file that `save` or a page wrote. An `InputError` names any wrong field."""
        return from_bytes(cls, read_bytes(path, MAX_SAVED_BYTES), Path(path).name)

    def save(self, path: FilePath) -> None:
        """Writes a TOML file, replacing any of that name."""
        write_file(path, self.to_toml())


File = TypeVar("File", bound=InputFile)


def from_bytes(kind: type[File], data: bytes, name: str) -> File:
    """Reads the content of a settings file, whose `name` then starts any error."""
    text = saved_text(data, name)
    with naming(name):
        return kind.from_toml(text)


def saved_text(data: bytes, name: str) -> str:
    """Only a page's uploads may make a file larger than the limit of settings."""
    text = decode(data, name)
    settings, _, _ = text.partition(f"[[{PAGE_TABLE}.uploads]]")
    require_size(name, len(settings), MAX_SETTINGS_BYTES)
    return text


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Puts a name before the message of an `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}", error.field) from None
