"""The retrofits, applied to a building's frames for every study; and the material that they add.

No test of a retrofit was available, so none of these rules was checked against one.
"""

import math
from collections.abc import Callable
from dataclasses import astuple, dataclass
from functools import lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from seismolab.codes.steel import ST37
from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.core.tables import Column, Table
from seismolab.core.units import MASS, G
from seismolab.structures.braces import Brace
from seismolab.structures.existing.description import (
    ColumnSection,
    ExistingBuilding,
    InfillPanel,
    Retrofit,
    RetrofitKind,
    WallSection,
    strap_sizes,
)
from seismolab.structures.existing.planes import Place, PlaneFrame, as_built, refusal
from seismolab.structures.steel_sections import STEEL_DENSITY, steel_section

S = TypeVar("S", ColumnSection, WallSection, InfillPanel)

JACKET_SHEAR = 0.9
"""A jacketed column's shear strength, over that of the same section cast at once; EN 1998-3."""
UNCHECKED = (
    "The rules for retrofits are unchecked: they were not compared with any test. New concrete and "
    "bars have the strengths of the old, and connections and foundations are assumed to hold."
)
# Of plain concrete, steel, and hollow clay blocks with their mortar, kg/m³.
_DENSITIES = np.array([2400, STEEL_DENSITY, 900])


@dataclass(frozen=True)
class Material:
    """Volumes added, m³. Masonry that is removed is negative."""

    concrete: float = 0.0
    steel: float = 0.0
    masonry: float = 0.0


def several(brace: Brace, copies: int) -> Brace:
    """Like braces side by side, as one with the same slenderness."""
    sizes = copies * brace.area, copies * brace.inertia, copies * brace.plastic_modulus
    return Brace(*sizes, brace.steel, brace.length, brace.length_factor)


def _named(sections: tuple[S, ...], retrofit: Retrofit) -> S:
    return next(section for section in sections if section.name == retrofit.section)


def _clear_length(plane: PlaneFrame, at: Place) -> float:
    storey, bay = at
    left = plane.columns[at]
    right = plane.columns[storey, bay + 1]
    return plane.frame.bays[bay] - (left.depth + right.depth) / 2


def _masonry(plane: PlaneFrame, at: Place, panel: InfillPanel | None) -> float:
    if panel is None:
        return 0.0
    opening = (panel.opening_width or 0) * (panel.opening_height or 0)
    face = _clear_length(plane, at) * (panel.height or plane.soffit(*at))
    return panel.thickness * (face - opening)


def _jacket(building: ExistingBuilding, one: Retrofit, plane: PlaneFrame, at: Place) -> Material:
    """Old and new are one section, with only the jacket's bars and hoops; EN 1998-3, A.4.2."""
    old = plane.columns[at]
    new = _named(building.columns, one)
    if new.width <= old.width or new.depth <= old.depth:
        raise InputError(f"{new.name} must be wider and deeper than the column, {old.name}.")
    plane.columns[at] = new
    plane.jackets.add(at)
    steel_area = 2 * new.tension_steel + (new.side_steel or 0)
    if new.hoop_diameter and new.hoop_spacing:
        hoop_length = new.hoop_legs * (new.width + new.depth)
        steel_area += math.pi * new.hoop_diameter**2 / 4 * hoop_length / new.hoop_spacing
    height = plane.heights[at[0]]
    return Material((new.width * new.depth - old.width * old.depth) * height, steel_area * height)


def _straps(building: ExistingBuilding, one: Retrofit, plane: PlaneFrame, at: Place) -> Material:
    """V_j = 0.5·h·(2·t_j·b_j/s)·f_yj, and no flexural strength; EN 1998-3, A.4.3."""
    b_j, t_j, s = strap_sizes(one.section or "")
    column = plane.columns[at]
    v_j = 0.5 * column.depth * (2 * t_j * b_j / s) * ST37.yield_stress
    plane.straps[at] = plane.straps.get(at, 0.0) + v_j
    count = plane.heights[at[0]] / s
    return Material(steel=count * 2 * (column.width + column.depth) * b_j * t_j)


def _braces(building: ExistingBuilding, one: Retrofit, plane: PlaneFrame, at: Place) -> Material:
    """An X. The two are joined where they cross, so each buckles over half its length."""
    storey, bay = at
    if at in plane.braces:
        raise InputError(f"storey {storey + 1}, bay {bay + 1} is braced twice. Switch one off.")
    shape = steel_section(one.section or "")
    length = math.hypot(plane.frame.bays[bay], plane.heights[storey])
    plane.braces[at] = Brace.rolled(shape, ST37, length, 0.5)
    return Material(steel=2 * shape.area * length)


def _wall(building: ExistingBuilding, one: Retrofit, plane: PlaneFrame, at: Place) -> Material:
    """It takes the place of any infill, and acts as one with the columns at its ends."""
    wall = plane.walls[at] = _named(building.walls, one)
    concrete = wall.thickness * _clear_length(plane, at) * plane.soffit(*at)
    steel = 2 * (wall.web_steel or 0) * concrete + 2 * wall.end_steel * plane.heights[at[0]]
    return Material(concrete, steel, -_masonry(plane, at, plane.infills.pop(at, None)))


def _infill(building: ExistingBuilding, one: Retrofit, plane: PlaneFrame, at: Place) -> Material:
    """A new panel takes the place of an old one."""
    removed = _masonry(plane, at, plane.infills.pop(at, None))
    if one.kind == "add-infill":
        plane.infills[at] = _named(building.infills, one)
    return Material(masonry=_masonry(plane, at, plane.infills.get(at)) - removed)


_APPLY: dict[RetrofitKind, Callable[[ExistingBuilding, Retrofit, PlaneFrame, Place], Material]] = {
    "jacket": _jacket,
    "straps": _straps,
    "braces": _braces,
    "wall": _wall,
    "add-infill": _infill,
    "remove-infill": _infill,
}


def _places(one: Retrofit, plane: PlaneFrame) -> list[Place]:
    """The columns or the bays of this frame that the retrofit changes."""
    if one.frames and plane.frame.name not in one.frames:
        return []
    if one.kind in ("jacket", "straps"):
        possible = list(plane.columns)
    elif one.kind == "remove-infill":
        possible = list(plane.infills)
    else:
        possible = [at for at in plane.beams if plane.is_enclosed(*at) and at not in plane.walls]
    in_storeys = [at for at in possible if at[0] + 1 in one.storeys]
    return [at for at in in_storeys if one.places is None or at[1] + 1 in one.places]


class _Retrofitted(NamedTuple):
    planes: list[PlaneFrame]
    added: dict[str, Material]
    weights: Array


@lru_cache(maxsize=16)
def _retrofitted(building: ExistingBuilding) -> _Retrofitted:
    planes = as_built(building)
    added = {}
    weights = np.array([storey.weight for storey in building.storeys])
    for plane in planes:
        plane.check()
    for index, one in enumerate(building.retrofits):
        if not one.on:
            continue
        changed = [(plane, at) for plane in planes for at in _places(one, plane)]
        if not changed:
            message = "it finds nothing to change. Check its storeys, frames and places."
            raise refusal(("retrofits", index), message)
        total = np.zeros(3)
        for plane, at in changed:
            try:
                material = _APPLY[one.kind](building, one, plane, at)
            except InputError as error:
                raise refusal(("retrofits", index), str(error)) from None
            volumes = plane.copies * np.array(astuple(material))
            total += volumes
            # Half of its weight goes to the floor above it, and half to the floor or ground below.
            weights[max(at[0] - 1, 0) : at[0] + 1] += G * (volumes @ _DENSITIES) / 2
        added[one.name] = Material(*total.tolist())
    for plane in planes:
        plane.check()
        for storey, bay in plane.braces:
            if any(abs(s - storey) <= 1 and abs(b - bay) <= 1 for s, b in plane.walls):
                message = (
                    f"the braces of storey {storey + 1}, bay {bay + 1} touch a wall. Move them."
                )
                raise refusal(("retrofits",), message)
    if weights.min() <= 0:
        message = "the infill removed weighs more than this floor. Include it in the weight."
        raise refusal(("storeys", int(weights.argmin()), "weight"), message)
    return _Retrofitted(planes, added, weights)


def planes_of(building: ExistingBuilding) -> list[PlaneFrame]:
    """With every retrofit that is on, in the order of their list."""
    return _retrofitted(building).planes


def floor_weights(building: ExistingBuilding) -> Array:
    """With what the retrofits add or remove, N."""
    if not building.retrofits:
        return np.array([storey.weight for storey in building.storeys])
    return _retrofitted(building).weights.copy()


def material_added(building: ExistingBuilding) -> dict[str, Material]:
    """By the name of each retrofit that is on, for the whole building."""
    return _retrofitted(building).added


def material_table(building: ExistingBuilding) -> Table | None:
    added = material_added(building)
    return table_of_materials(added) if added else None


def table_of_materials(added: dict[str, Material]) -> Table:
    return Table(
        Column("retrofit", "Retrofit", list(added)),
        Column("concrete_m3", "Concrete (m³)", [one.concrete for one in added.values()]),
        Column("steel", "Steel", [STEEL_DENSITY * one.steel for one in added.values()], MASS),
        Column("masonry_m3", "Masonry (m³)", [one.masonry for one in added.values()]),
    )
