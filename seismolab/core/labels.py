"""The heading of a column: its name and its unit, in one row or in several tiers."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from seismolab.core.errors import InputError
from seismolab.core.text import plain_digits
from seismolab.core.units import Quantity

BRACKETS = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]?")
SCALED = re.compile(
    r"(?:[×*]|(?<![a-z])x)\s*(?:10|0\.|1e)"
    r"|(?<![\w./])(?:10\^?-?[0-9]*|1e-?[0-9]+|0\.0*1)\s*[x×*]?\s*(?:g\b|gal|[cm]?m/s)"
    r"|[(\[](?:10[-^0-9]*|1e-?[0-9]+|0\.0*1|1/10+) ?(?:[cm]m|in|k?n|lbf?|kgf?)[)\]]"
)
"""A unit with a factor, such as g x 1000 or (0.01 mm)."""

_SPELLINGS = {
    "s": "sec secs second seconds seg segundos sek sn saniye с сек ثانیه",
    "ms": "msec millisec milliseconds",
    "m": "meter meters metre metres м",
    "cm": "см",
    "mm": "millimeters millimetres мм",
    "µm": "um μm",
    "in": "inch inches",
    "ft": "feet",
    "hz": "hertz cps гц",
    "g": "gs",
    "mg": "millig",
    "gal": "gals",
    "n": "newton newtons",
    "kn": "кн",
    "kgf": "kg",
    "tonf": "t tf ton tnf tonne tonnes",
    "kip": "kips",
    "lbf": "lb lbs pounds",
    "rad": "radian radians",
    "/": "per",
    "": "mathrm rm text of",
    "s2": "sі",  # what s² becomes if a Western file is taken for a Cyrillic one
}
_USUAL = {other: unit for unit, others in _SPELLINGS.items() for other in others.split()}
_LENGTH = "(?:[cmnµ]?m|in|ft|yd)"
_FORCE = "(?:[km]?n|dan|kgf|tonf|kip|lbf)"
_UNIT = re.compile(
    rf"(?:{_LENGTH}[234]?|rad)(?:/(?:{_LENGTH}|s2?|min))?|{_FORCE}(?:[-/]?{_LENGTH}2?)?"
    r"|m?s|hz|[m%]?g|g/10|gal|[kmg]?pa|[kp]si|deg|%"
)
_WORD = re.compile(r"[^-\s_,;:/()\[\]]+")


@lru_cache(maxsize=4096)
def unit_named(text: str) -> str:
    """The usual spelling, in lower case, of a text that is only a unit. Otherwise nothing."""
    text = unicodedata.normalize("NFKC", text).lower().replace("−", "-").replace("'", "")
    text = re.sub(r"[^\W\d_]+", lambda word: _USUAL.get(word[0], word[0]), text)
    text = re.sub(r"[\s^*·.()\[\]{}$\\]", "", text).replace("_", "/")
    text = re.sub(r"/?s/?s$|/?s-2$|(?<=[mt])p?s2$", "/s2", text)
    text = text.replace("n/mm2", "mpa").replace("n/kgf", "m/s2")
    return text if _UNIT.fullmatch(text) else ""


def size_of(unit: str, quantity: Quantity) -> float:
    """The size of a unit, however it is spelled."""
    try:
        return quantity.size_of(unit_named(unit) or unit)
    except InputError:
        return quantity.size_of(unit)  # an error names it as it was written


def fits(unit: str, quantity: Quantity) -> bool:
    return bool(unit) and (unit_named(unit) or unit) in map(unit_named, quantity.sizes)


def is_unit(cell: str) -> bool:
    """Whether a cell holds only a unit. A letter such as T or N is more likely a name."""
    return bool(unit_named(cell)) and (len(cell) > 1 or cell in "gsm%")


def _bare_unit(text: str) -> tuple[str, str]:
    """The name and unit of "Load in kN", "psa_m_s2" or "Sa m/s2 5% damping"."""
    words = list(_WORD.finditer(text))
    for i, first in enumerate(words[1:], 1):
        name = text[: first.start()].rstrip("- _,;:/([")
        for last in reversed(words[i : i + 3]):
            unit = text[first.start() : last.end()]
            rest = text[last.end() :]
            closes = not _WORD.search(rest) or rest[0] in ",;"
            symbol = unit == "T" or (unit in ("G", "M", "S") and not text.isupper())
            word = not closes and (len(unit) == 1 or unit.lower() == "in")
            percentage = unit == "%" and name[-1:].isdigit()
            if unit_named(unit) and not (symbol or word or percentage or rest.startswith("/")):
                return name.removesuffix(" in"), unit
    return text, ""


@lru_cache(maxsize=4096)
def name_and_unit(text: str) -> tuple[str, str]:
    """The unit is as it was written. It is empty unless it is a known one, or has a factor."""
    text = plain_digits(text)
    name = BRACKETS.sub("", text).strip()
    if is_unit(text):
        return "", text.strip("()[] ")
    if SCALED.search(text.lower()):
        return name, re.split(r"[(\[]", text, maxsplit=1)[-1].rstrip(")]")
    for inside in reversed(BRACKETS.findall(text)):
        if unit_named(inside) and inside != "T":
            bare_name, again = _bare_unit(name)  # as in width_mm (mm)
            return bare_name if unit_named(again) == unit_named(inside) else name, inside.strip()
    return _bare_unit(text)


@dataclass(frozen=True)
class Label:
    tiers: tuple[str, ...] = ()
    """From the lowest up."""

    @cached_property
    def text(self) -> str:
        return " ".join(" ".join(reversed(self.tiers)).split())

    @cached_property
    def unit(self) -> str:
        """That of the lowest tier that has one."""
        return next(filter(None, (name_and_unit(tier)[1] for tier in self.tiers)), "")


def split_heading(line: str, count: int) -> list[str] | None:
    """A line's text for each of `count` columns, whatever parts them."""
    ways = (r"\s*\t\s*", r"\s*[\t,;]\s*|\s{2,}", r"\s+(?![(\[])", r"(?<=[)\]])\s+(?![(\[])")
    for way in ways:
        if len(cells := re.split(way, line.strip(" \t,;"))) == count:
            return [cell.strip("\"'") for cell in cells]
    return None


def stacked(rows: Sequence[Sequence[str]]) -> list[tuple[str, ...]]:
    """Each column's tiers, from the lowest row up. A unit joins the name above it."""
    columns: list[list[str]] = []
    for row in rows:
        lowest = [tiers[-1] for tiers in columns if tiers]
        of_units = 2 * sum(map(bool, map(unit_named, lowest))) > len(lowest)
        of_units = of_units and any(map(is_unit, lowest))
        columns += [[] for _ in range(len(row) - len(columns))]
        group = ""
        for k, tiers in enumerate(columns):
            cell = row[k] if k < len(row) else ""
            below = tiers[-1] if tiers else ""
            if below and (of_units or is_unit(below) or BRACKETS.fullmatch(below)):
                tiers[-1] = f"{cell} ({below.strip('()[]')})".strip()
                group = ""
            elif below:
                group = cell or group  # a group's name stands only over its first column
                tiers += [group] if group and group != below else []
            else:
                tiers += [cell] if cell else []
                group = ""
    return [tuple(tiers) for tiers in columns]
