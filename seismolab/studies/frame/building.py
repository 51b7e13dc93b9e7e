"""What the designer is given: the storeys and their loads, and the rules of one code."""

from dataclasses import dataclass

import numpy as np

from seismolab.codes import eurocode8
from seismolab.codes.choice import AnySite, CodeName, code_of
from seismolab.codes.concrete import STRONG_COLUMN, Materials
from seismolab.codes.forces import System
from seismolab.codes.systems import SYSTEMS
from seismolab.core.arrays import Array
from seismolab.core.units import G
from seismolab.structures import Grid
from seismolab.structures.existing.description import ExistingBuilding
from seismolab.structures.existing.retrofits import floor_weights
from seismolab.structures.steel_frames import SEISMIC_LIVE_SHARE
from seismolab.studies.frame.settings import Settings


@dataclass(frozen=True)
class Rules:
    """A code's site, and its R (or q) and Cd for the system. Eurocode 8's Cd is q."""

    site: AnySite
    system: System
    behaviour_factor: float
    displacement_factor: float

    @property
    def title(self) -> str:
        return str(code_of(self.site).title(self.site))

    @property
    def is_eurocode(self) -> bool:
        return isinstance(self.site, eurocode8.Site)

    @property
    def tension_only(self) -> bool:
        """Whether the frame has braces, and the code counts only those in tension."""
        return self.is_eurocode and self.system == "other"

    @property
    def strong_column(self) -> float:
        """The least ΣM of columns over ΣM of beams at a joint. ASCE 7 and Standard 2800 leave it to
        their countries' codes for steel and for concrete."""
        if self.is_eurocode:
            return eurocode8.STRONG_COLUMN
        return STRONG_COLUMN if self.system == "concrete-moment-frame" else 1.0

    def spectrum(self, periods: Array | list[float]) -> Array:
        """The elastic design spectrum, m/s²."""
        return np.asarray(code_of(self.site).design_spectrum(self.site, periods))


def code_factors(settings: Settings, code: CodeName) -> tuple[float, float]:
    """The code's own R (or q) and Cd, for the most ductile class of the system."""
    system = SYSTEMS[f"special-{settings.system}"]
    if factors := {"asce7": system.asce7, "standard2800": system.standard2800}.get(code):
        return factors.behaviour_factor, factors.displacement_factor
    q = system.q(settings.storeys, settings.bays)
    return q, q


def rules_of(settings: Settings, code: CodeName) -> Rules:
    """The user's own factors are for the chosen code only. A Cd that is not given keeps its
    proportion to R. An existing building has neither: it meets the elastic spectrum."""
    if settings.existing:
        return Rules(getattr(settings, code), "concrete-moment-frame", 1.0, 1.0)
    r, cd = code_factors(settings, code)
    if code == settings.code:
        given = settings.behaviour_factor or r
        r, cd = given, cd * given / r
        if code != "eurocode8":
            cd = settings.displacement_factor or cd
    kind: System = "other" if settings.system == "braced-frame" else settings.system
    return Rules(getattr(settings, code), kind, r, cd)


@dataclass(frozen=True)
class DesignBasis:
    """`dead` and `live` are in N for each metre of a typical floor, the frame's own weight
    included. Each floor carries its one of `shares` times those."""

    rules: Rules
    grid: Grid
    dead: float
    live: float
    shares: tuple[float, ...]
    materials: Materials
    """Of a concrete frame."""

    @property
    def storeys(self) -> int:
        return len(self.shares)

    @property
    def height(self) -> float:
        return sum(self.grid.heights)

    @property
    def seismic_loads(self) -> Array:
        """N/m on each floor: the dead load and a fifth of the live load."""
        return (self.dead + SEISMIC_LIVE_SHARE * self.live) * np.array(self.shares)

    @property
    def full_loads(self) -> Array:
        """N/m on each floor: the dead and the live load."""
        return (self.dead + self.live) * np.array(self.shares)

    @property
    def weights(self) -> Array:
        """The seismic weight of each floor, N."""
        return self.seismic_loads * sum(self.grid.widths)

    @property
    def masses(self) -> Array:
        return self.weights / G

    def lines(self, inner: bool) -> list[int]:
        """The inner column lines, or the two outer ones."""
        last = self.grid.lines - 1
        return list(range(1, last)) if inner else [0, last]


def basis_of_existing(settings: Settings, building: ExistingBuilding) -> DesignBasis:
    """The whole building's weight, as a dead load along its first frame."""
    grid = Grid([storey.height for storey in building.storeys], building.frames[0].bays)
    weights = floor_weights(building).tolist()
    lowest = weights[0]
    return DesignBasis(
        rules_of(settings, settings.code),
        grid,
        lowest / sum(grid.widths),
        0.0,
        tuple(weight / lowest for weight in weights),
        Materials(building.concrete_strength, building.steel_strength or 0.0),
    )


def building_of(settings: Settings, *, edited: bool) -> DesignBasis:
    """With the edited heights and masses, or as the regular frame."""
    dead, live = (
        load * settings.frame_spacing for load in (settings.dead_load, settings.live_load)
    )
    typical_mass = (dead + SEISMIC_LIVE_SHARE * live) * settings.bays * settings.bay_width / G
    heights = [settings.storey_height] * settings.storeys
    shares = [1.0] * settings.storeys
    for edit in settings.edits if edited else ():
        heights[edit.storey - 1] = edit.height or settings.storey_height
        shares[edit.storey - 1] = (edit.mass or typical_mass) / typical_mass
    return DesignBasis(
        rules_of(settings, settings.code),
        Grid(heights, [settings.bay_width] * settings.bays),
        dead,
        live,
        tuple(shares),
        Materials(settings.concrete_strength, settings.bar_strength),
    )
