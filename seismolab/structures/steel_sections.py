"""Rolled steel sections. data/sections/README.md gives their source and credit."""

import csv
import math
from dataclasses import dataclass
from functools import cache

from seismolab.core.errors import InputError, require_choice, suggestion
from seismolab.core.paths import DATA

STEEL_DENSITY = 7850.0
"""kg/m³."""


@dataclass(frozen=True)
class SteelSection:
    """In powers of the metre. `web` and `flange` are thicknesses; bending is about the strong
    axis unless a name says weak."""

    name: str
    family: str
    depth: float
    width: float
    web: float
    flange: float
    area: float
    inertia: float
    weak_inertia: float
    elastic_modulus: float
    plastic_modulus: float
    weak_plastic_modulus: float

    @property
    def radius(self) -> float:
        """Radius of gyration."""
        return math.sqrt(self.inertia / self.area)

    @property
    def weak_radius(self) -> float:
        return math.sqrt(self.weak_inertia / self.area)

    @property
    def mass(self) -> float:
        """kg/m."""
        return STEEL_DENSITY * self.area

    @property
    def flange_slenderness(self) -> float:
        """b/2t of an I-section."""
        return self.width / (2 * self.flange)

    @property
    def web_slenderness(self) -> float:
        return (self.depth - 2 * self.flange) / self.web

    @property
    def web_depth(self) -> float:
        """Between the fillets of an I-section, whose radius follows from the area."""
        clear = self.depth - 2 * self.flange
        fillets = self.area - 2 * self.width * self.flange - clear * self.web
        return clear - 2 * math.sqrt(max(fillets, 0.0) / (4 - math.pi))


@cache
def _table() -> dict[str, SteelSection]:
    sections = {}
    with (DATA / "sections" / "steel.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            name = row.pop("name")
            family = row.pop("family")
            sizes = {}
            for heading, text in row.items():
                key, power = heading.split("_mm")
                sizes[key] = float(text) / 1000 ** int(power or 1)
            sections[name.upper()] = SteelSection(name, family, **sizes)
    return sections


def steel_section(name: str) -> SteelSection:
    """A section by name, such as "IPE300", "HEB 240", "2UPN100" or "L100x100x10"."""
    key = name.upper().replace(" ", "")
    if key not in _table():
        names = (section.name for section in _table().values())
        raise InputError(f"{name!r} is not in the section table. {suggestion(name, names)}".strip())
    return _table()[key]


@cache
def steel_sections(*families: str) -> tuple[SteelSection, ...]:
    """The sections of these families (IPE, HEA, HEB, HEM, HD, UPN, 2UPN, L), lightest first."""
    every = _table().values()
    for family in families:
        require_choice("family", family, dict.fromkeys(section.family for section in every))
    return tuple(sorted((s for s in every if s.family in families), key=lambda s: s.area))
