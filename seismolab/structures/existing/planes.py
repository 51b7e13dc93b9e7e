"""Which member stands where in each plane frame of a building, and the weight that it carries."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TypeVar

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.errors import FieldPath, InputError
from seismolab.core.inputs import field_name
from seismolab.structures.braces import Brace
from seismolab.structures.existing.description import (
    BeamSection,
    ColumnSection,
    ExistingBuilding,
    Frame,
    InfillPanel,
    WallSection,
)

S = TypeVar("S", ColumnSection, BeamSection, WallSection, InfillPanel)
Place = tuple[int, int]
"""A storey, and a column line or a bay, each from 0. A storey's beams are those on top of it."""


def refusal(path: FieldPath, message: str) -> InputError:
    return InputError(f"{field_name(path)}: {message}", path)


@dataclass(eq=False)
class PlaneFrame:
    """A wall includes the columns at its ends. `straps` is the shear strength (N) that they add."""

    frame: Frame
    path: FieldPath
    heights: Array
    columns: dict[Place, ColumnSection]
    beams: dict[Place, BeamSection]
    walls: dict[Place, WallSection]
    infills: dict[Place, InfillPanel]
    jackets: set[Place] = field(default_factory=set)
    straps: dict[Place, float] = field(default_factory=dict)
    braces: dict[Place, Brace] = field(default_factory=dict)

    @property
    def copies(self) -> int:
        return len(self.frame.positions)

    @property
    def lines(self) -> Array:
        """The x of each column line, m."""
        return np.cumsum([0.0, *self.frame.bays])

    @property
    def levels(self) -> Array:
        return np.cumsum([0.0, *self.heights])

    def spans(self, storey: int) -> list[tuple[int, int]]:
        """The lines of each pair of neighbouring columns."""
        return list(pairwise(sorted(line for s, line in self.columns if s == storey)))

    def is_enclosed(self, storey: int, bay: int) -> bool:
        return (storey, bay) in self.columns and (storey, bay + 1) in self.columns

    def in_wall(self, storey: int, line: int) -> bool:
        return (storey, line - 1) in self.walls or (storey, line) in self.walls

    def bars_under(self, storey: int, bay: int) -> float:
        """The area of all the bars in the weaker of the two columns under a wall, m²."""
        under = self.columns[storey - 1, bay], self.columns[storey - 1, bay + 1]
        return min(2 * column.tension_steel + (column.side_steel or 0) for column in under)

    def free_beams(self, storey: int) -> list[tuple[int, int]]:
        """The spans on top of this storey that are no part of a wall, below or above."""
        walled = {bay for s, bay in self.walls if s in (storey, storey + 1)}
        return [(left, right) for left, right in self.spans(storey) if left not in walled]

    def stated_clear_height(self, storey: int) -> float:
        """Of every column of the storey, by the frame's `clear_heights`, m."""
        given = self.frame.clear_heights or (np.inf,)
        return float(min(self.heights[storey], given[min(storey, len(given) - 1)]))

    def clear_height(self, storey: int, line: int) -> float:
        """The storey's height, or the gap between a part-height panel and the beam above it, m."""
        clear = self.stated_clear_height(storey)
        for bay in (line - 1, line):
            panel = self.infills.get((storey, bay))
            if panel and panel.height:
                clear = min(clear, self.soffit(storey, bay) - panel.height)
        return clear

    def soffit(self, storey: int, bay: int) -> float:
        """The height of a beam's lower bars above the floor below, m."""
        return float(self.heights[storey] - self.beams[storey, bay].effective_depth)

    def tributary_areas(self) -> Array:
        """Of one copy, by floor and column line, m²."""
        areas = np.zeros((self.heights.size, self.lines.size))
        for storey in range(self.heights.size):
            for left, right in self.spans(storey):
                span = self.lines[right] - self.lines[left]
                areas[storey, [left, right]] += self.frame.tributary_width * span / 2
        return areas

    def check(self) -> None:
        """Raises an `InputError` for members that cannot stand as they are placed."""
        for storey, line in self.columns:
            where = f"storey {storey + 1}, column {line + 1}"
            if storey and (storey - 1, line) not in self.columns:
                raise refusal((*self.path, "columns"), f"{where} has no column under it. Add one.")
            if not self.spans(storey):
                raise refusal((*self.path, "columns"), f"{where} stands alone. Add a second.")
        for key, placed in ("walls", self.walls), ("infills", self.infills):
            for storey, bay in placed:
                if not self.is_enclosed(storey, bay):
                    message = f"storey {storey + 1}, bay {bay + 1} needs a column at each end."
                    raise refusal((*self.path, key), message)
        walled = {bay for _, bay in self.walls}
        if bay := min((bay for bay in walled if bay - 1 in walled), default=0):
            message = f"the walls of bays {bay} and {bay + 1} touch. Describe them as one bay."
            raise refusal((*self.path, "walls"), message)
        for (storey, bay), panel in self.infills.items():
            if problem := _misfit(panel, self.frame.bays[bay], self.soffit(storey, bay)):
                where = f"{panel.name} in storey {storey + 1}, bay {bay + 1}"
                raise refusal((*self.path, "infills"), f"{where}: {problem}")


def _misfit(panel: InfillPanel, length: float, height: float) -> str | None:
    if panel.height and panel.height > height - 0.3:
        return "it ends within 0.3 m of the beam. Leave its height out, or give a lower one."
    if (panel.opening_width is None) != (panel.opening_height is None):
        return "give both the width and the height of its opening."
    too_wide = (panel.opening_width or 0) >= length
    if too_wide or (panel.opening_height or 0) >= (panel.height or height):
        return "its opening does not fit in it. Give a smaller one."
    return None


def _placed(
    entries: Sequence[str] | None, sections: Iterable[S], storeys: int, places: Sequence[int]
) -> dict[Place, S]:
    known = {section.name: section for section in sections}
    placed = {}
    for storey in range(storeys if entries else 0):
        names = (entries or ())[: storey + 1][-1].split()
        if len(names) == 1:
            names *= len(places)
        for place, name in zip(places, names, strict=True):
            if name in known:
                placed[storey, place] = known[name]
    return placed


def as_built(building: ExistingBuilding) -> list[PlaneFrame]:
    """Before any retrofit."""
    heights = np.array([storey.height for storey in building.storeys])
    planes = []
    for index, frame in enumerate(building.frames):
        bays = range(len(frame.bays))
        wall_bays = [frame.wall_bay - 1] if frame.wall_bay else bays
        plane = PlaneFrame(
            frame,
            ("frames", index),
            heights,
            _placed(frame.columns, building.columns, heights.size, range(len(bays) + 1)),
            _placed(frame.beams, building.beams, heights.size, bays),
            _placed(frame.walls, building.walls, heights.size, wall_bays),
            _placed(frame.infills, building.infills, heights.size, bays),
        )
        if not plane.columns:
            raise refusal((*plane.path, "columns"), "there are none. Name their sections.")
        planes.append(plane)
    return planes


def floor_loads(weights: Array, planes: Sequence[PlaneFrame]) -> list[Array]:
    """For each plane, the weight (N) on each joint of one copy, by floor and column line. A floor's
    weight is shared in proportion to tributary area."""
    floor_areas = np.sum([p.copies * p.tributary_areas().sum(axis=1) for p in planes], axis=0)
    if not floor_areas.all():
        raise refusal(("frames",), f"storey {floor_areas.argmin() + 1} has no columns. Add some.")
    pressures = weights / floor_areas
    return [pressures[:, None] * plane.tributary_areas() for plane in planes]


def above(values: Array) -> Array:
    """For each storey, the sum over it and those above."""
    return np.cumsum(values[::-1], axis=0)[::-1]
