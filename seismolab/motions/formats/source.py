"""A record file as its readers see it: headings, blocks of numbers, and errors by line."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import PurePath

import numpy as np
from numpy.typing import ArrayLike

from seismolab.core.arrays import Array
from seismolab.core.errors import FieldPath, InputError
from seismolab.core.units import G
from seismolab.motions.formats.directions import is_horizontal, is_vertical, is_vertical_name
from seismolab.motions.formats.fields import NUMBER, number, real, split_numbers
from seismolab.motions.formats.peaks import peak_warnings, stated_peak
from seismolab.motions.formats.units import unit_size
from seismolab.motions.record import Record

MAX_POINTS = 2_000_000
HEADING_WIDTH = 400
"""No format has longer heading lines, and patterns are slow on very long ones."""

UNCORRECTED = (
    "The file is uncorrected: without baseline correction and filtering, its velocity, "
    "displacement and long periods are not reliable."
)
CUT_SHORT = "The file is cut short or edited: fetch it again."

_NUMBERS = re.compile(r"(?=.*[0-9])[-+.,0-9eEdD\s]+")
_STEP_IN_NAME = re.compile(r"(?<![a-z])dt[-_= ]?0[.,p_]([0-9]+)", re.IGNORECASE)
_OTHER_KINDS = {"spectr": "spectrum", "veloc": "velocity", "displ": "displacement"}
_LARGEST_PGA = 20 * G
_LONGEST_STEP = 0.5


class NotARecord(InputError):
    """A sound file of something else. Among several files, it is passed over."""


def _holds_numbers(lines: list[str]) -> bool:
    """Whether over ten of the lines are numbers alone, which no heading or footnote has."""
    rows = (line for line in lines if _NUMBERS.fullmatch(line[:HEADING_WIDTH]))
    return len(list(islice(rows, 11))) > 10


def even_step(time: Array) -> float | None:
    """Times printed to few decimals wander by their rounding; a gap or a change of rate shows."""
    step = (time[-1] - time[0]) / (time.size - 1)
    if step > 0 and np.abs(time - time[0] - step * np.arange(time.size)).max() <= 0.26 * step:
        return float(f"{step:.6g}")
    return None


def tidy_step(step: float) -> float:
    tidy = float(f"{step:.2g}")
    return tidy if math.isclose(tidy, step, rel_tol=5e-4) else float(f"{step:.6g}")


def uneven(steps: Array, step: float) -> str:
    return (
        f"The file is unevenly sampled, with steps from {steps.min():.3g} to "
        f"{steps.max():.3g} s. It was interpolated to steps of {step:g} s."
    )


@dataclass(frozen=True)
class Source:
    """A file's lines, or a block of them, and the time step and units given with the file."""

    name: str
    lines: list[str] = field(default_factory=list)
    dt: float | None = None
    units: str | None = None
    alone: bool = True
    """Among several files, `dt` and `units` are meant only for those that lack them."""
    offset: int = 0
    layout: str | None = None
    """How to read plain columns that fit more than one layout."""

    def error(self, message: str, index: int | None = None, field: FieldPath = ()) -> InputError:
        line = "" if index is None else f", line {self.offset + index + 1}"
        return InputError(f"{self.name}{line}: {message}", field)

    def bad_number(self, token: str, index: int) -> InputError:
        what = f"{token[:30]!r} is not a number" if token else "a value is missing"
        return self.error(f"{what}. Correct that line.", index)

    def other_kind(self, kind: str) -> NotARecord:
        return NotARecord(
            f"{self.name}: this is a {kind.lower()} file. Give the acceleration history instead."
        )

    def find(
        self, pattern: str, start: int = 0, count: int = 100
    ) -> tuple[int, re.Match[str]] | None:
        """The first of `count` heading lines that holds the pattern, in any letter case."""
        search = re.compile(pattern, re.IGNORECASE).search
        for index, line in enumerate(self.lines[start : start + count], start):
            if match := search(line[:HEADING_WIDTH]):
                return index, match
        return None

    def need(
        self, pattern: str, what: str, start: int = 0, count: int = 100
    ) -> tuple[int, re.Match[str]]:
        if found := self.find(pattern, start, count):
            return found
        raise self.error(f"the heading from here on lacks {what}. {CUT_SHORT}", start)

    def text(self, pattern: str) -> str:
        """The pattern's first group, or nothing."""
        found = self.find(pattern, count=300)
        return " ".join(found[1][1].split()) if found else ""

    def line(self, index: int) -> str:
        return " ".join("".join(self.lines[index : index + 1])[:HEADING_WIDTH].split())

    def entry(self, key: str) -> str:
        """The text of a heading line "key: text", or nothing."""
        return self.text(rf"^[\s#\"]*{key}\s*:(.*)")

    def stated(self, key: str, what: str, pattern: str = NUMBER) -> float:
        """The number of a heading line "key: number", which must be there."""
        return real(self.need(rf"^[\s#]*{key}[\s:]*({pattern})", what)[1][1])

    def after(self, start: int, count: int) -> int:
        """The index that follows `count` filled lines."""
        for _ in range(count):
            start = self.need(r"\S", "its tables of numbers", start)[0] + 1
        return start

    def require_acceleration(self, kind: str) -> None:
        """`kind` is what the heading says that the file holds."""
        for word, name in _OTHER_KINDS.items():
            if word in kind.lower():
                raise self.other_kind(name)

    def require_closing_mark(self) -> None:
        """Without this, a file cut after one channel would lose the other channels."""
        mark = self.find(r"^\s*/&", count=len(self.lines))
        if not mark:
            raise self.error(f"this component lacks its closing /& line. {CUT_SHORT}", 0)
        if _holds_numbers(self.lines[mark[0] + 1 :]):
            raise self._another_component(mark[0] + 1)

    def require_one_component(self, heading_line: str) -> None:
        """`heading_line` is one that every component has once. Without this, a component whose
        first line is damaged, or a second file joined to this one, would be lost."""
        first = self.find(heading_line, count=300)
        second = first and self.find(heading_line, first[0] + 1, len(self.lines))
        if first and second and _holds_numbers(self.lines[first[0] : second[0]]):
            raise self._another_component(second[0] - first[0])

    def _another_component(self, index: int) -> InputError:
        return self.error(
            "another component starts near here. Restore its first line if that is damaged, or "
            "give each component a file of its own.",
            index,
        )

    def stated_peak(self) -> str:
        """The peak acceleration in the heading's free text, with its unit; or nothing."""
        return stated_peak(self.lines[:100])

    def blocks(self, first_line: str) -> Iterator["Source"]:
        """A part for each component of a file that holds several."""
        match = re.compile(first_line, re.IGNORECASE).match
        starts = [index for index, line in enumerate(self.lines) if match(line[:HEADING_WIDTH])]
        above = self.lines[: min(starts, default=0)]
        if _holds_numbers(above):
            raise self.error(
                f"a component above this line lacks its first line. {CUT_SHORT}", starts[0]
            )
        for start, end in zip(starts, [*starts[1:], len(self.lines)], strict=False):
            yield replace(self, lines=self.lines[start:end], offset=self.offset + start)

    def limit(self, points: float) -> None:
        if points > MAX_POINTS:
            raise self.error(
                f"more points than the limit of {MAX_POINTS:,}. Trim or resample the record."
            )

    def values(self, start: int, count: int, width: int = 0, per: int = 1) -> tuple[Array, int]:
        """`count` points of `per` numbers from line `start` on, and the line after them."""
        self.limit(count)
        count *= per
        values: list[float] = []
        last: list[str] = []
        index = start
        while len(values) < count and index < len(self.lines):
            line = self.lines[index]
            if line.lstrip().startswith(("/&", "*")):
                break
            tokens = split_numbers(line, width)
            for token in tokens:
                if (value := number(token)) is None:
                    if not "".join(self.lines[index + 1 : index + 3]).strip():
                        raise self.error(f"it ends in {token[:30]!r}. {CUT_SHORT}", index)
                    raise self.bad_number(token, index)
                values.append(value)
            last = last[-20:] + tokens
            index += 1
        # Old files fill their last line with zeros.
        if len(values) < count or any(values[count:]):
            found = len(values) // per if len(values) < count else "more"
            raise self.error(
                f"{count // per} values should start here, but there are {found}. {CUT_SHORT}",
                start,
            )
        if index == len(self.lines):
            self.require_whole(last)
        return np.array(values[:count]), index

    def last_values(self, start: int, count: int, width: int = 0, per: int = 1) -> Array:
        """As `values`, where no more numbers may follow."""
        values, end = self.values(start, count, width, per)
        more = self.find(r"\S.*", end)
        if more and _NUMBERS.fullmatch(more[1][0]):
            raise self.error(
                f"more values follow the {count} that the heading states. {CUT_SHORT}", more[0]
            )
        return values

    def require_whole(self, last: Sequence[str]) -> None:
        """Cutting 0.49E-04 to 0.49 leaves the count right and the value wrong."""
        tails = [len(token.partition(".")[2]) for token in last[-21:]]
        if len(tails) > 5 and number(last[-1]) and tails[-1] < min(tails[:-1]) == max(tails[:-1]):
            raise self.error(f"the last value is incomplete. {CUT_SHORT}", len(self.lines) - 1)

    def evenly(
        self, time: Array, rows: Sequence[int] | None = None
    ) -> tuple[float, Array | None, tuple[str, ...]]:
        """The time step; and for uneven samples, the times to interpolate at and a warning."""
        if time.size < 2:
            raise self.error("a record needs at least two values.")
        steps = np.diff(time)
        usual = float(np.median(steps))
        span = float(time[-1] - time[0])
        step = span / steps.size
        if even := even_step(time):
            return even, None, ()
        if (wrong := ~((steps > 0) & (steps <= _LONGEST_STEP))).any():
            k = int(wrong.argmax())
            raise self.error(
                f"time goes from {time[k]:g} to {time[k + 1]:g}, but the usual step is "
                f"{usual:g}. Give times in seconds that rise, with no long gap.",
                None if rows is None else rows[k + 1],
            )
        count = time.size
        if np.abs(steps / usual - np.round(steps / usual)).max() < 1e-3:  # rows are missing
            self.limit(span / usual)
            step = usual
            count = round(span / usual) + 1
        step = tidy_step(step)
        return step, time[0] + step * np.arange(count), (uneven(steps, step),)

    def _unstated_step(self) -> tuple[float | None, list[str]]:
        """For a file that states no step: that of a name such as hill_dt0.02, or the given one."""
        in_name = _STEP_IN_NAME.search(self.name)
        named = float(f"0.{in_name[1]}") if in_name else None
        if named and named != self.dt:
            if self.alone and self.dt:
                return None, [f"Its name gives a time step of {named:g} s; {self.dt:g} s was used."]
            return named, [f"Its time step of {named:g} s comes from the file's name."]
        if self.dt and not named and not self.alone:
            return None, [
                f"One time step, {self.dt:g} s, was given to every file that states none. If "
                "their steps differ, list them in a suite file."
            ]
        return None, []

    def _settle(self, dt: float | None, units: str | None) -> tuple[float, str]:
        """What the file states, completed by what the user gave."""
        step = self.dt if dt is None else dt
        unit = units or self.units
        if step is None or unit is None:
            asks = [
                ("dt", "time step", "dt in seconds, such as 0.01", step),
                ("units", "units", "units as g, m/s2 or cm/s2", unit),
            ]
            keys, names, mends, _ = zip(*(ask for ask in asks if ask[3] is None), strict=True)
            raise self.error(
                f"the file does not state its {' or '.join(names)}. Give {', and '.join(mends)}.",
                field=keys,
            )
        if self.alone and self.units and unit_size(self.units) != unit_size(unit):
            message = f"the file is in {unit}, not {self.units}. Leave the units out."
            raise self.error(message, field=("units",))
        if self.alone and self.dt and not math.isclose(self.dt, step, rel_tol=1e-3):
            message = f"the file's time step is {step:g} s, not {self.dt:g}. Leave dt out."
            raise self.error(message, field=("dt",))
        if not 1e-5 <= step <= _LONGEST_STEP:
            message = f"a time step of {step:g} s is not that of a record. Give it in seconds."
            raise self.error(message, field=("dt",) if dt is None else ())
        return step, unit

    def record(
        self,
        values: ArrayLike,
        dt: float | None,
        units: str | None,
        *,
        component: str = "",
        vertical: bool | None = None,
        dip: float | None = None,
        named: bool = False,
        title: Sequence[str] = (),
        peak: str = "",
        warnings: Sequence[str] = (),
    ) -> Record:
        """`named` puts the component in the name, for a format with several in a file. `peak` is
        the one that the heading states, with its unit."""
        if dt is None:
            dt, doubts = self._unstated_step()
            warnings = [*warnings, *doubts]
        step, unit = self._settle(dt, units)
        array = np.asarray(values, dtype=float)
        self.limit(array.size)
        if array.size < 2:
            raise self.error("a record needs at least two values.")
        if not (pga := float(np.abs(array).max()) * unit_size(unit)) <= _LARGEST_PGA:
            message = f"read in {unit}, its peak is {pga / G:.4g} g. Check the units and values."
            raise self.error(message, field=("units",) if units is None else ())
        acceleration = array * unit_size(unit)
        warnings = [*warnings, *peak_warnings(acceleration, peak)]
        if vertical is None:
            vertical = is_vertical(component)
        unknown = not component or not (named or dip is not None or is_horizontal(component))
        if unknown and not vertical and is_vertical_name(self.name):
            vertical = True
            warnings = [*warnings, "The file's name marks it as vertical."]
        path = PurePath(self.name)
        # K-NET's components differ only in their suffix.
        stem = path.name if re.fullmatch(r"\.(NS|EW|UD)[12]?", path.suffix.upper()) else path.stem
        parts = [part for part in title if part]
        details = {"component": component, "title": parts and ", ".join(parts)}
        metadata: dict[str, str | float] = {key: str(v) for key, v in details.items() if v}
        if dip is not None:
            metadata["dip"] = dip
        return Record(
            acceleration,
            step,
            name=f"{stem} {component}".strip() if named else stem,
            metadata={"file": self.name} | metadata,
            vertical=vertical,
            warnings=tuple(dict.fromkeys(warnings)),
        )
