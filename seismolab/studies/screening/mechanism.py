"""The storey shears at which a frame, with or without a wall, becomes a mechanism."""

from dataclasses import dataclass
from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np

from seismolab.core.arrays import Array
from seismolab.structures.existing.planes import above
from seismolab.studies.screening.layout import Layout, VerticalMember


class Hinge(NamedTuple):
    """At the joint (x, y), in the member that leaves it in the direction (dx, dy)."""

    kind: Literal["beam", "column", "wall", "footing"]
    x: float
    y: float
    dx: int = 0
    dy: int = 0


@dataclass(frozen=True, eq=False)
class Mechanism:
    """`shears` (N) has a row for each column and wall, and a column for each storey."""

    layout: Layout
    shears: Array
    hinges: tuple[Hinge, ...]


def _column_shears(layout: Layout, line: int, direction: int, hinges: list[Hinge]) -> Array:
    """Equation 13. At each joint the weaker of beams and columns hinges."""
    column = layout.columns[line]
    plane = layout.plane
    levels = plane.levels
    strength = column.moment
    short = column.clear_height < plane.heights
    top, bottom = strength.copy(), strength.copy()
    bottom[0] = min(strength[0], column.support_moment)
    for floor in column.storeys:
        if plane.in_wall(floor + 1, line):
            continue
        ends = {}
        for span in layout.spans:
            if (span.storey, span.right) == (floor, line):
                ends[-1] = span.end_moments(direction)[1]
            if (span.storey, span.left) == (floor, line):
                ends[1] = span.end_moments(direction)[0]
        upper = strength[floor + 1] if floor + 1 < strength.size else 0.0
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
    for storey in column.storeys:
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
        low = hinges[0]
        high = hinges[1] if len(hinges) > 1 else levels.size
        reach = levels[high] if len(hinges) > 1 else floors[-1]
        work = pattern @ np.clip(floors - levels[low], 0, reach - levels[low])
        if work > 1e-9 * pattern.sum():
            resisting = strengths[list(hinges)].sum() + restraints[low // 2 : high // 2].sum()
            trials.append((float(resisting / work), hinges))
    return min(trials)


def _wall_shears(
    layout: Layout,
    bay: int,
    wall: VerticalMember,
    direction: int,
    pattern: Array,
    hinges: list[Hinge],
) -> Array:
    """The boundary beams hinge at both ends, and their shears act on the wall's rigid arms. A wall
    that stops below the roof takes the forces of the floors above it at its top."""
    plane = layout.plane
    half = layout.plane.frame.bays[bay] / 2
    foot = wall.storeys[0]
    head = wall.storeys[-1] + 1
    restraints = np.zeros(plane.heights.size)
    beams = []
    for span in layout.spans:
        if side := -1 if span.right == bay else 1 if span.left == bay + 1 else 0:
            at_left, at_right = span.end_moments(direction)
            shear = (at_left + at_right) / span.length
            restraints[span.storey] += (at_right if side < 0 else at_left) + shear * half
            beams.append((span.storey, side))
    forces = pattern[foot:head].copy()
    forces[-1] += pattern[head:].sum()
    own = slice(foot, head)
    factor, at = wall_collapse(
        plane.heights[own], wall.moment[own], wall.base_moment, restraints[own], forces
    )
    for section in at:
        y = plane.levels[foot + (section + 1) // 2]
        rocks = section == 0 and not foot and wall.support_moment < wall.moment[0]
        inward = -1 if section % 2 else 1
        hinges.append(Hinge("footing", wall.x, y) if rocks else Hinge("wall", wall.x, y, dy=inward))
    turning = range(foot + at[0] // 2, foot + at[1] // 2 if len(at) > 1 else head)
    for storey, side in beams:
        if storey in turning:
            hinges.append(Hinge("beam", wall.x + side * half, plane.levels[storey + 1], dx=side))
    shears = np.zeros(plane.heights.size)
    shears[own] = factor * above(forces)
    return shears


def mechanism(layout: Layout, direction: int, pattern: Array) -> Mechanism:
    """For sway to the right (`direction` 1) or left (-1) under floor forces like `pattern`."""
    hinges: list[Hinge] = []
    shears = [_column_shears(layout, line, direction, hinges) for line in layout.columns]
    for bay, wall in layout.walls:
        shears.append(_wall_shears(layout, bay, wall, direction, pattern, hinges))
    return Mechanism(layout, np.array(shears), tuple(hinges))
