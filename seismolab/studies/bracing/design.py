"""A frame designed one way or the other, with each member's governing check."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from seismolab.core.errors import InputError, require_choice
from seismolab.core.tables import Column, PublicResult, Result, Table
from seismolab.core.units import FORCE
from seismolab.structures import Frame, Linear
from seismolab.structures.steel_sections import SteelSection, steel_section
from seismolab.studies.bracing import sizing
from seismolab.studies.bracing.checks import Checks, Ratios, beam_ratios, strong_beam_ratios
from seismolab.studies.bracing.layout import Layout, Shapes
from seismolab.studies.bracing.settings import SYSTEMS, Settings, Shown, frame_name, structural

METHODS = {"code": "Code design", "capacity": "Capacity design"}
_ROLES = {"braces": "brace", "columns": "column", "outer": "outer column", "beams": "beam"}


def _largest(ratios: Ratios) -> tuple[str, float]:
    return max(ratios.items(), key=lambda item: item[1])


@dataclass(frozen=True, eq=False, repr=False)
class Model(Result):
    """A sized frame: its nonlinear model, and the checks of its design. `Design` has the units."""

    method: str
    layout: Layout

    @cached_property
    def public(self) -> "Design":
        """The same object each time."""
        return Design(self)

    @property
    def name(self) -> str:
        return frame_name(self.layout.system, self.layout.storeys)

    @cached_property
    def frame(self) -> Frame:
        return self.layout.frame()

    @cached_property
    def checks(self) -> Checks:
        return Checks(self.layout)

    @cached_property
    def period(self) -> float:
        return float(Linear(self.frame, p_delta=True).modes.periods[0])

    @property
    def weight(self) -> float:
        return self.layout.floor_weight * self.layout.storeys

    @property
    def base_shear(self) -> float:
        return self.checks.forces.base_shear

    @property
    def steel_mass(self) -> float:
        return self.layout.steel_mass

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(shape.name for shape in self.layout.columns)

    def with_columns(self, sections: Sequence[str]) -> "Model":
        if isinstance(sections, str) or len(sections) != self.layout.storeys:
            raise InputError(f"columns: give a list of {self.layout.storeys} sections.")
        shapes = tuple(map(steel_section, sections))
        for shape in shapes:
            if shape.family not in ("HEA", "HEB", "HEM", "HD"):
                raise InputError(f"columns: {shape.name} is not an HEA, HEB, HEM or HD section.")
        return _chosen(self, shapes)

    def _ratios(self, group: str, storey: int, shape: SteelSection) -> Ratios:
        layout = self.layout
        by_capacity = self.method == "capacity"
        if group == "braces":
            return self.checks.brace(storey, shape)
        if group == "outer":
            return self.checks.outer(storey, shape)
        if group == "columns":
            rule = sizing.rule_ratios(layout, storey, shape) if by_capacity else {}
            return self.checks.column(storey, shape) | rule
        if by_capacity and layout.settings.strong_beams:
            return strong_beam_ratios(layout, storey, shape)
        return beam_ratios(layout, shape)

    def _governing(self, group: str, storey: int) -> tuple[str, float]:
        """The check that the next lighter section fails, and this section's ratio in it."""
        shape = getattr(self.layout, group)[storey]
        own = self._ratios(group, storey, shape)
        lighter = [other for other in sizing.candidate_sections(group) if other.area < shape.area]
        if not lighter or max(own.values()) > 1:
            return _largest(own)
        name, ratio = _largest(self._ratios(group, storey, lighter[-1]))
        if ratio > 1:
            return name, own[name]
        drift = float(self.checks.quake.drift.max() / self.checks.drift_limit)
        if drift > 0.9 and group in ("braces", "columns"):
            return "drift", drift
        return _largest(own)

    def _summary(self) -> str:
        how = METHODS.get(self.method, "Chosen columns").lower()
        return (
            f"Frame {self.name}, {how}: V = {FORCE.show(self.base_shear)}, "
            f"T₁ = {self.period:.2f} s, {self.steel_mass / 1000:.1f} t of steel."
        )

    def _table(self) -> Table:
        places = [(g, s) for s in reversed(range(self.layout.storeys)) for g in _ROLES]
        checks, ratios = zip(*(self._governing(*place) for place in places), strict=True)
        return Table(
            Column("storey", "Storey", [s + 1 for _, s in places]),
            Column("member", "Member", [_ROLES[g] for g, _ in places]),
            Column("section", "Section", [getattr(self.layout, g)[s].name for g, s in places]),
            Column("check", "Governing check", checks),
            Column("ratio", "Demand over allowed", ratios, figures=2),
        )


@lru_cache(maxsize=32)
def _chosen(model: Model, columns: Shapes) -> Model:
    return Model("chosen", replace(model.layout, columns=columns))


@lru_cache(maxsize=128)
def _sized(system: str, storeys: int, method: str, settings: Settings) -> Model:
    if method == "code":
        return Model(method, sizing.by_code(settings, system, storeys))
    return Model(method, sizing.by_capacity(_sized(system, storeys, "code", settings).layout))


def model_of(system: str, storeys: int, settings: Settings, method: str) -> Model:
    """Raises `InputError` if no rolled section is large enough."""
    return _sized(system, storeys, method, structural(settings))


class Pair(NamedTuple):
    """One frame, designed both ways."""

    code: Model
    capacity: Model

    @property
    def extra_steel(self) -> float:
        """What the capacity rule adds, as a share of the code design's steel."""
        return self.capacity.steel_mass / self.code.steel_mass - 1


def pair_of(system: str, storeys: int, settings: Settings) -> Pair:
    return Pair(*(model_of(system, storeys, settings, method) for method in METHODS))


class Design(PublicResult[Model]):
    """A sized frame. `to_frame()` lists each member's section and governing check."""

    @property
    def method(self) -> str:
        """How it was sized: "code", "capacity", or "chosen" after `with_columns`."""
        return self._internal.method

    @property
    def name(self) -> str:
        """The kind of bracing and the number of storeys, such as X6."""
        return self._internal.name

    @property
    def frame(self) -> Frame:
        """The nonlinear model, ready for `seismolab.engine`."""
        return self._internal.frame

    @property
    def period(self) -> float:
        """The first period under gravity, s."""
        return self._internal.period

    @property
    def weight(self) -> float:
        """The seismic weight W, N."""
        return self._internal.weight

    @property
    def base_shear(self) -> float:
        """The design base shear, N."""
        return self._internal.base_shear

    @property
    def steel_mass(self) -> float:
        """Of all the beams, columns and braces of the frame, kg."""
        return self._internal.steel_mass

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the sections of the braced bay's columns, from the ground up."""
        return self._internal.columns

    def with_columns(self, sections: Sequence[str]) -> "Design":
        """Gives the same frame with other columns in its braced bay. They need not pass any check.

        `sections` names an HEA, HEB, HEM or HD section for each storey, from the ground up.
        """
        return self._internal.with_columns(sections).public


def design_frame(
    system: str, storeys: int, settings: Settings | None = None, *, method: str = "code"
) -> Design:
    """Sizes a three-bay steel frame with a braced middle bay, and gives its `Design`.

    system: "X", "Z" (a single diagonal), "V" or "inverted-V".
    storeys: 1 to 30.
    settings: by default the paper's.
    method: "code" for the code's checks alone, or "capacity" to add the paper's equation 6.

    If no rolled section is large enough, an `InputError` names the member and the check.
    """
    require_choice("system", system, SYSTEMS)
    require_choice("method", method, METHODS)
    Shown(storeys=storeys)  # refuses a bad number of storeys
    return model_of(system, storeys, settings or Settings(), method).public
