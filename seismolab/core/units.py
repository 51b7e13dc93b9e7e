"""Units at the edges. Inside the package every number is SI."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from seismolab.core.errors import InputError
from seismolab.core.text import plain_digits

G = 9.80665
"""Standard gravity, m/s²."""
KGF_PER_CM2 = G * 1e4
MPA = 1e6
TONF = G * 1e3
INCH = 0.0254
FOOT = 0.3048
POUND = 0.45359237
KIP = 1e3 * POUND * G

UnitSystem = Literal["si", "paper", "us"]
"""kN, mm and MPa; the papers' tonf, cm and kgf/cm²; or the US customary kip, in and ksi."""

_NUMBER_AND_UNIT = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(.*)")
_COMMA_OF_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def _spelling(unit: str) -> str:
    return unit.lower().replace("²", "2").replace("^", "").replace(" ", "")


@dataclass(frozen=True, eq=False)
class Quantity:
    """A kind of measure: the size of each of its units, SI first, and those that pages show."""

    sizes: dict[str, float]
    si: str
    paper: str
    us: str | None = None
    """Without one, pages in US units show the SI unit."""

    @property
    def base(self) -> str:
        return next(iter(self.sizes))

    def unit(self, system: UnitSystem = "si") -> str:
        return {"si": self.si, "paper": self.paper, "us": self.us or self.si}[system]

    def size(self, system: UnitSystem = "si") -> float:
        return self.sizes[self.unit(system)]

    def size_of(self, unit: str) -> float:
        for name, size in self.sizes.items():
            if _spelling(name) == _spelling(unit):
                return size
        known = ", ".join(name for name in self.sizes if name)
        raise InputError(f"{unit!r} is not a unit here; use {known or 'a plain number'}.")

    def show(self, value: float, system: UnitSystem = "si", figures: int = 3) -> str:
        unit = self.unit(system)
        gap = "" if unit in ("", "%", "°") else " "
        return f"{rounded(value / self.size(system), figures)}{gap}{unit}"

    def parse(self, text: str, bare: str | None = None) -> float:
        """The SI value of text such as "109 tonf". A bare number is in `bare`, else in SI."""
        match = _NUMBER_AND_UNIT.fullmatch(plain_digits(text).strip())
        if not match:
            raise InputError(f"{text!r} is not a number. Write one such as 2.5.")
        number, unit = match.groups()
        if _COMMA_OF_THOUSANDS.fullmatch(number):
            raise InputError(
                f"{number!r} can be read in two ways. "
                f"Write {number.replace(',', '')} or {number.replace(',', '.')}."
            )
        size = self.size_of(unit or (self.base if bare is None else bare))
        return float(f"{float(number.replace(',', '.')) * size:.15g}")

    def write(self, value: float) -> str | float:
        """The shortest text with a unit that parses back to exactly `value`, else the number."""
        texts = [f"{value / self.sizes[unit]:.12g} {unit}" for unit in (self.si, self.paper)]
        exact = [text for text in texts if self.base and self.parse(text) == value]
        return min(exact, key=lambda text: len(text.split()[0].strip("0.")), default=value)


def rounded(value: float, figures: int = 3) -> str:
    """Text with at least `figures` significant figures and no exponent."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}".replace("inf", "∞")
    return f"{value:.{min(6, max(0, figures - 1 - math.floor(math.log10(abs(value)))))}f}"


_LENGTHS = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "ft": FOOT, "in": INCH}
_AREAS = {"m²": 1.0, "cm²": 1e-4, "mm²": 1e-6, "ft²": FOOT**2, "in²": INCH**2}
_PSF = POUND * G / FOOT**2
_STRESSES = {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "kgf/cm²": KGF_PER_CM2, "ksi": KIP / INCH**2}
_STRESSES["psi"] = _STRESSES["ksi"] / 1000
_FORCES = {"N": 1.0, "kN": 1e3, "MN": 1e6, "kgf": G, "tonf": TONF, "kip": KIP, "lbf": KIP / 1000}
_MOMENTS = {"N·m": 1.0, "kN·m": 1e3, "tonf·m": TONF, "kip·ft": KIP * FOOT}
_FLOOR_LOADS = {"Pa": 1.0, "kPa": 1e3, "kN/m²": 1e3, "kgf/m²": G, "psf": _PSF}

NUMBER = Quantity({"": 1.0}, "", "")
PERCENT = Quantity({"": 1.0, "%": 0.01}, "%", "%")
TIME = Quantity({"s": 1.0}, "s", "s")
FREQUENCY = Quantity({"Hz": 1.0}, "Hz", "Hz")
LENGTH = Quantity(_LENGTHS, "m", "m", "ft")
SMALL_LENGTH = Quantity(_LENGTHS, "mm", "cm", "in")
AREA = Quantity(_AREAS, "m²", "m²", "ft²")
SMALL_AREA = Quantity(_AREAS, "mm²", "cm²", "in²")
VELOCITY = Quantity({"m/s": 1.0, "cm/s": 1e-2, "in/s": INCH}, "m/s", "cm/s", "in/s")
ACCELERATION = Quantity({"m/s²": 1.0, "g": G, "cm/s²": 1e-2, "gal": 1e-2, "mm/s²": 1e-3}, "g", "g")
MASS = Quantity({"kg": 1.0, "t": 1e3, "lb": POUND, "klb": 1e3 * POUND}, "t", "t", "klb")
FORCE = Quantity(_FORCES, "kN", "tonf", "kip")
MOMENT = Quantity(_MOMENTS, "kN·m", "tonf·m", "kip·ft")
STRESS = Quantity(_STRESSES, "MPa", "kgf/cm²", "ksi")
SOIL_STRESS = Quantity(_STRESSES, "kPa", "kgf/cm²")
FLOOR_LOAD = Quantity(_FLOOR_LOADS, "kPa", "kgf/m²", "psf")
ENERGY_PER_MASS = Quantity({"J/kg": 1.0}, "J/kg", "J/kg")
