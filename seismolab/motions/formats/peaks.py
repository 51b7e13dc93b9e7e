"""A record's peak, against the one that its heading states and those that earthquakes give."""

import re
from collections.abc import Iterable
from decimal import Decimal

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.units import G
from seismolab.motions.formats.fields import NUMBER, real
from seismolab.motions.formats.units import stated_units, unit_size

_RARE = 2 * G
_NEVER_RECORDED = 4.5 * G  # the 2008 Iwate-Miyagi earthquake gave 4.4 g, as a vector sum
_TOLERANCE = 0.1  # a heading's peak may be from before filtering or resampling
_STATED = re.compile(
    r"(?<!uncor )\b(?:pga|(?:peak|max(?:imum)?)\b[. ]*(?:(?:ground )?acc\w*\.?)?)"
    rf"\s*(?:[(\[]([^()\[\]]{{1,12}})[)\]])?[\s:=,;]+({NUMBER})\s*([a-z][\w/^²]*)?",
    re.IGNORECASE,
)
_OTHER_PEAK = re.compile(r"original|target|unscaled|before|design", re.IGNORECASE)


def _unit(text: str) -> str | None:
    return stated_units(f"({text.lower().replace('cms/', 'cm/')})")


def stated_peak(heading: Iterable[str]) -> str:
    """The one peak acceleration that free text gives with its unit, as "0.31 g"; or nothing."""
    peaks = set()
    for line in heading:
        if _OTHER_PEAK.search(line[:400]):
            continue
        for before, value, after in _STATED.findall(line[:400]):
            if unit := _unit(before or after):
                peaks.add(f"{value} {unit}")
    return peaks.pop() if len(peaks) == 1 else ""


def _has_peak(values: Array, printed: str) -> bool:
    """Whether the values, with or without their offset, have the peak that is printed."""
    peak = abs(real(printed))
    last_digit = 10.0 ** int(Decimal(printed.lower().replace("d", "e")).as_tuple().exponent)
    allowed = _TOLERANCE * peak + last_digit / 2
    return any(abs(np.abs(v).max() - peak) <= allowed for v in (values, values - values.mean()))


def peak_warnings(acceleration: Array, stated: str = "") -> list[str]:
    """`stated` is the heading's peak and its unit, such as "6.00 gal", if it gives one."""
    peak = float(np.abs(acceleration).max())
    printed, _, unit_text = stated.strip().partition(" ")
    unit = _unit(unit_text)
    warnings = []
    plausible = _RARE
    if unit and real(printed):
        if _has_peak(acceleration / unit_size(unit), printed):
            plausible = _NEVER_RECORDED
        else:
            warnings.append(
                f"The heading states a peak of {abs(real(printed)):g} {unit}, but the values reach "
                f"{peak / unit_size(unit):.5g} {unit}. The file may be damaged or scaled: check it."
            )
    if peak > plausible:
        warnings.append(
            f"Its peak is {peak / G:.3g} g. Very few earthquake records pass 2 g, and the largest "
            "is about 4 g: check the units and values."
        )
    return warnings
