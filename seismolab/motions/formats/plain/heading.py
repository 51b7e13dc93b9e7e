"""What the free text above the numbers states: time step, count, units and kind of motion."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

from seismolab.core.labels import SCALED
from seismolab.motions.formats.directions import is_horizontal, is_vertical
from seismolab.motions.formats.fields import COUNT, NUMBER, real, reciprocal
from seismolab.motions.formats.plain.labels import kind_of
from seismolab.motions.formats.units import stated_units


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


_IS = r"(?:[ \t:=,;]|\b(?:of|is)\b)*"
_STEP = _pattern(
    r"(?:\bdt|\btstep|Δt|\bdelta[ _]?t?|time[ _]?(?:step|interval|increment)"
    r"|sampl\w+[ _](?:interval|period)"
    r"|spaced at|equal spacing|(?<!time )intervals|(?:points|values|samples)(?: \([^()]*\))? at)"
    rf"\s*(?:[(\[_](m?)s(?:ec\w*)?[)\]]?)?{_IS}(1/)?({NUMBER})\s*(ms|millis)?"
)
_RATE = _pattern(
    rf"(?:sampl\w+[ _]?(?:rate|freq\w*)|\bfs\b)\s*(?:[(\[_](k?)hz[)\]]?)?{_IS}({NUMBER})\s*(khz)?"
    rf"|(?<![\w.])({NUMBER}) ?(?:sps\b|samples ?(?:/|per) ?s)"
)
_POINTS = _pattern(
    rf"(?:\bnpts?|(?:number|no\.) of (?:data )?(?:points|samples))[\s:=,;]*({COUNT})\b"
    rf"|(?<![\w.])({COUNT}) (?:[a-z]+ ){{0,2}}points\b.{{0,40}}\b(?:at|spaced)\b"
)
_PEAK = _pattern(r"\bpg[avd]\b|peak|\bm(?:ax|in)(?:imum|\b|_)|\b[ap]_?max|\brms\b")
# Lines that name a unit for something other than the samples.
_ASIDE = _pattern(
    r"range|full.?scale|sensitiv|resolution|trigger|threshold|offset|noise|convert|multipl|divid"
    r"|original|target|gravity|(?<![0-9.])(?:9[.,]8|98[01]|386|32[.,][12])[0-9.,]*\s*[cmif]"
)
_FACTOR = _pattern(rf"(?:scal(?:e|ing)[ _]?factor|multipl\w+ by|divided? by){_IS}({NUMBER})")
_COMPONENT = _pattern(r"\b(?:component|comp|direction|orientation|channel|axis)\b\W{1,9}([\w-]+)")
_UPRIGHT = re.compile(
    r"(?i:\bvertical\b(?! (?:array|datum|axis is)))|\b(?:UP|DWN|U-?D|[HB][NLH]Z)\b"
)
_LEVEL = re.compile(r"(?i:\b(?:horizontal|north|east)\b)|\b(?:N-?S|E-?W)\b")
_OTHER_MOTION = _pattern(
    r"\b(velocity|displacement)(?:\s+(?:time|history|record|data|in\b)|\W*$|\s*[(\[][^0-9]*$)"
)
_UNIT_OF_VALUES = _pattern(
    r"\b(?:unit[sàé]?|unidad\w*|einheit|birim|val[uoe]\w+|werte|dat[aoi]s?|amplitud\w*)\b"
    r"\W*(?:(?:of|are|is|given|in|en|em)\b\W*)*([\w/]+)\W*$"
)


@dataclass(frozen=True)
class Heading:
    lines: list[str]
    bare_count: int = 0
    bare_step: float = 0
    """These two are from a first line of numbers alone. 0 is for unstated."""

    @cached_property
    def _text(self) -> str:
        return re.sub(r"(?<=\b0),(?=[0-9])", ".", "\n".join(self.lines).replace('"', ""))

    @cached_property
    def step(self) -> float | None:
        """The time step, if just one is stated."""
        text = "\n".join(line for line in self._text.split("\n") if "riginal" not in line)
        steps = [
            (reciprocal(real(value)) if inverse else real(value)) / (1000 if before or after else 1)
            for before, inverse, value, after in _STEP.findall(text)
        ]
        steps = steps or [
            reciprocal(real(value or other) * (1000 if before or after else 1))
            for before, value, after, other in _RATE.findall(text)
        ]
        if steps and all(math.isclose(step, steps[0], rel_tol=1e-3) for step in steps):
            return self.bare_step or steps[0]
        return self.bare_step or None

    @cached_property
    def counts(self) -> list[int]:
        """Every stated count of points. One of them may be of the record before processing."""
        stated = [int(named or phrased) for named, phrased in _POINTS.findall(self._text)]
        if self.bare_count:
            stated.append(self.bare_count)
        return stated

    def units(self, peaks: list[float]) -> str | None:
        """The samples' unit. That of a stated peak counts only if the samples have that peak."""
        plain, confirmed = set(), set()
        for line in self.lines:
            for part in re.split(r"(?i)(?=\bunits?\b)", line, maxsplit=1):
                unit = stated_units(part)
                outright = part.lower().startswith("unit")
                if outright:  # as in "Units: g (1 g = 9.81 m/s2)"
                    part = re.split(r"(?<=\w\s)\(|[;,] ", part.replace("nits (", "nits: "))[0]
                    unit = stated_units(part) or unit
                if not unit or _ASIDE.search(part) or SCALED.search(part.lower()):
                    continue
                if outright or not _PEAK.search(part):
                    plain.add(unit)
                elif any(
                    math.isclose(abs(real(value)), peak, rel_tol=0.05)
                    for value in re.findall(NUMBER, re.sub(r"(?<=[0-9]),(?=[0-9])", ".", part))
                    for peak in peaks
                ):
                    confirmed.add(unit)
        found = plain or confirmed
        return found.pop() if len(found) == 1 else None

    @property
    def factor(self) -> str:
        """A scale factor other than 1, which may or may not have been applied."""
        return next((text for text in _FACTOR.findall(self._text) if real(text) != 1), "")

    @property
    def direction(self) -> str:
        """The one direction that is named, or nothing."""
        named = [w for w in _COMPONENT.findall(self._text) if is_vertical(w) or is_horizontal(w)]
        if len(set(map(is_vertical, named))) == 1:
            return str(named[0])
        upright = _UPRIGHT.search(self._text)
        level = _LEVEL.search(self._text)
        found = None if upright and level else upright or level
        return found[0] if found else ""

    @property
    def other_motion(self) -> str:
        """ "velocity" or "displacement", where the text speaks of that and not of acceleration."""
        if stated_units(self._text) or re.search("(?i)acc|acel|beschl|ivme", self._text):
            return ""
        for line in self.lines:
            if "wave" not in line.lower() and (match := _OTHER_MOTION.search(line)):
                return match[1].lower()
            unit = _UNIT_OF_VALUES.search(line)
            if unit and (kind := kind_of(f"({unit[1]})")) in ("velocity", "displacement"):
                return kind
        last = re.sub(r"[(\[]", "", "".join(self.lines[-1:]))
        kind = "" if "wave" in last.lower() else kind_of(last)
        return kind if kind in ("velocity", "displacement") else ""

    @property
    def speaks_of_spectrum(self) -> bool:
        lines = [line for line in self.lines if not re.search(r"(?i)match|compatib|range", line)]
        return any(kind_of(line) == "spectrum" for line in lines)
