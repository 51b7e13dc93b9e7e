"""The storey shears at which a frame, with or without a wall, becomes a mechanism."""

from dataclasses import dataclass
from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np

from seismolab.core.arrays import Array
from seismolab.studies.screening.layout import Layout, VerticalMember, above


class Hinge(NamedTuple):
    """At the joint (x, y), in the member that leaves it in the direction (dx, dy)."""

    kind: Literal["beam", "column", "wall", "footing"]
    x: float
    y: float
    dx: int = 0
    dy: int = 0


@dataclass(frozen=True, eq=False)
class Mechanism:
    """`shears` (N) has a row for each of the layout's uprights and a column for each storey."""

    layout: Layout
    shears: Array
    hinges: tuple[Hinge, ...]


def beam_ends(layout: Layout, direction: int) -> tuple[Array, Array]:
    """Yield moments at the beams' left and right ends. Swaying right sags the left end."""
    return (layout.sagging, layout.hogging) if direction > 0 else (layout.hogging, layout.sagging)


def _column_shears(layout: Layout, line: int, direction: int, hinges: list[Hinge]) -> Array:
    """Equation 13. At each joint the weaker of beams and columns hinges."""
    column, levels = layout.columns[line], layout.levels
    left_ends, right_ends = beam_ends(layout, direction)
    strength, count = column.moment, layout.heights.size
    short = column.clear_height < layout.heights
    top, bottom = strength.copy(), strength.copy()
    bottom[0] = column.base_moment
    for floor in range(count):
        ends = {-1: right_ends[floor, line - 1]} if line else {}
        ends |= {1: left_ends[floor, line]} if line < layout.lines.size - 1 else {}
        upper = strength[floor + 1] if floor + 1 < count else 0.0
        beams = sum(ends.values())
        if beams < strength[floor] + upper:
            # The columns share the beams' moment equally, as far as each can.
            top[floor] = min(strength[floor], max(beams / 2, beams - upper))
            bottom[floor + 1 : floor + 2] = beams - top[floor]
            hinges += [Hinge("beam", column.x, levels[floor + 1], dx=side) for side in ends]
    # Stiff spandrels hold a short column at both ends, so it yields there itself.
    top[short], bottom[short] = strength[short], strength[short]
    if bottom[0] < strength[0]:
        hinges.append(Hinge("footing", column.x, 0.0))
    for storey in range(count):
        if np.isclose(top[storey], strength[storey]):
            hinges.append(Hinge("column", column.x, levels[storey + 1], dy=-1))
        if np.isclose(bottom[storey], strength[storey]):
            sill = levels[storey + 1] - column.clear_height[storey]
            hinges.append(Hinge("column", column.x, sill, dy=1))
    return (top + bottom) / column.clear_height


def wall_collapse(
    heights: Array, moments: Array, base: float, restraints: Array, pattern: Array
) -> tuple[float, tuple[int, ...]]:
    """The least multiple of the floor forces `pattern` that collapses a wall, and its hinges.

    Sections are numbered up the wall: 2i at the foot of storey i and 2i + 1 at its head. Beams
    hold each floor back with the moment in `restraints`. The wall turns about one hinge, or
    between two while the part above slides.
    """
    floors = np.cumsum(heights)
    levels = np.column_stack([floors - heights, floors]).ravel()
    strengths = np.repeat(moments, 2)
    strengths[0] = base
    sections = range(levels.size)
    trials = []
    for hinges in [*combinations(sections, 1), *combinations(sections, 2)]:
        low, high = hinges[0], hinges[1] if len(hinges) > 1 else levels.size
        reach = levels[high] if len(hinges) > 1 else floors[-1]
        work = pattern @ np.clip(floors - levels[low], 0, reach - levels[low])
        if work > 1e-9 * pattern.sum():
            resisting = strengths[list(hinges)].sum() + restraints[low // 2 : high // 2].sum()
            trials.append((float(resisting / work), hinges))
    return min(trials)


def _wall_shears(
    layout: Layout, wall: VerticalMember, direction: int, pattern: Array, hinges: list[Hinge]
) -> Array:
    """The boundary beams hinge at both ends, and their shears act on the wall's rigid arms."""
    bays, bay = layout.frame.bays, (layout.frame.wall_bay or 1) - 1
    left_ends, right_ends = beam_ends(layout, direction)
    restraints, sides = np.zeros(layout.heights.size), []
    for side, near in ((-1, right_ends), (1, left_ends)):
        if 0 <= (beam := bay + side) < len(bays):
            shear = (left_ends[:, beam] + right_ends[:, beam]) / bays[beam]
            restraints += near[:, beam] + shear * bays[bay] / 2
            sides.append(side)
    factor, at = wall_collapse(layout.heights, wall.moment, wall.base_moment, restraints, pattern)
    for section in at:
        y = layout.levels[(section + 1) // 2]
        rocks = section == 0 and wall.footing_moment < wall.moment[0]
        inward = -1 if section % 2 else 1
        hinges.append(Hinge("footing", wall.x, y) if rocks else Hinge("wall", wall.x, y, dy=inward))
    turning = layout.levels[1:][at[0] // 2 : at[1] // 2 if len(at) > 1 else None]
    hinges += [Hinge("beam", wall.x + s * bays[bay] / 2, y, dx=s) for y in turning for s in sides]
    return factor * above(pattern)


def mechanism(layout: Layout, direction: int, pattern: Array) -> Mechanism:
    """For sway to the right (`direction` 1) or left (-1) under floor forces like `pattern`."""
    hinges: list[Hinge] = []
    shears = [_column_shears(layout, line, direction, hinges) for line in layout.columns]
    if layout.wall is not None:
        shears.append(_wall_shears(layout, layout.wall, direction, pattern, hinges))
    return Mechanism(layout, np.array(shears), tuple(hinges))
