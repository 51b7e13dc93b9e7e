"""A frame's members laid out on its grid, with their axial loads and yield moments."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.core.inputs import field_name
from seismolab.studies.screening import members
from seismolab.studies.screening.settings import Building, Frame

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class VerticalMember:
    """A column or a wall, `x` along the frame. Arrays have a value for each storey."""

    label: str
    x: float
    depth: Array
    area: Array
    inertia: Array
    clear_height: Array
    load: Array
    moment: Array
    footing_moment: float

    @property
    def base_moment(self) -> float:
        return min(float(self.moment[0]), self.footing_moment)


@dataclass(frozen=True, eq=False)
class Layout:
    """`columns` is keyed by grid line. Beam moments are by floor and bay, and 0 in a wall."""

    frame: Frame
    lines: Array
    heights: Array
    columns: dict[int, VerticalMember]
    wall: VerticalMember | None
    hogging: Array
    sagging: Array
    beam_depth: Array

    @property
    def uprights(self) -> list[VerticalMember]:
        return [*self.columns.values(), *([self.wall] if self.wall else [])]

    @property
    def levels(self) -> Array:
        return np.concatenate(([0.0], np.cumsum(self.heights)))


def above(values: Array) -> Array:
    """For each storey, the sum over it and those above."""
    return np.cumsum(values[::-1])[::-1]


def _by_storey(entries: Sequence[T], count: int) -> list[T]:
    return [entries[min(storey, len(entries) - 1)] for storey in range(count)]


def _names(entries: Sequence[str], storeys: int, across: int) -> list[list[str]]:
    rows = [entry.split() for entry in _by_storey(entries, storeys)]
    return [row * across if len(row) == 1 else row for row in rows]


class _Builder:
    def __init__(self, building: Building, index: int) -> None:
        self.building, self.index, self.frame = building, index, building.frames[index]
        self.steel, self.concrete = building.steel_strength or 0.0, building.concrete_strength
        self.heights = np.array([storey.height for storey in building.storeys])
        self.count, bays = self.heights.size, np.array(self.frame.bays)
        self.lines = np.concatenate(([0.0], np.cumsum(bays)))
        floor = sum(f.tributary_width * sum(f.bays) * len(f.positions) for f in building.frames)
        carried = self.frame.tributary_width * np.convolve(bays, [0.5, 0.5]) / floor
        self.loads = np.outer(above(np.array([s.weight for s in building.storeys])), carried)
        known = {section.name: section for section in building.columns}
        names = _names(self.frame.columns, self.count, self.lines.size)
        self.sections = [[known[name] for name in row] for row in names]

    @contextmanager
    def _blame(self, key: str, member: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            path = ("frames", self.index, key)
            raise InputError(f"{field_name(path)}: {member}: {error}", path) from None

    def _footing(self, key: str, member: str, load: float) -> float:
        name = (getattr(self.frame, key) or "").strip()
        with self._blame(key, member):
            found = [
                members.footing_moment(f, load) for f in self.building.footings if f.name == name
            ]
        return min(found, default=np.inf)

    def column(self, line: int) -> VerticalMember:
        label, loads, rows = f"column {line + 1}", self.loads[:, line], []
        for storey, load in enumerate(loads):
            s = self.sections[storey][line]
            with self._blame("columns", f"storey {storey + 1}, {label}"):
                moment = members.column_moment(
                    s.width, s.depth, s.tension_steel, self.steel, self.concrete, load
                )
            rows.append((s.depth, s.width * s.depth, s.width * s.depth**3 / 12, moment))
        depth, area, inertia, moments = np.array(rows).T
        clear = np.minimum(
            self.heights, _by_storey(self.frame.clear_heights or [np.inf], self.count)
        )
        footing = self._footing("footing", label, loads[0])
        return VerticalMember(
            label, self.lines[line], depth, area, inertia, clear, loads, moments, footing
        )

    def wall(self, bay: int) -> VerticalMember:
        known = {section.name: section for section in self.building.walls}
        length, loads, rows = self.frame.bays[bay], self.loads[:, bay : bay + 2].sum(axis=1), []
        for storey, (name,) in enumerate(_names(self.frame.walls or (), self.count, 1)):
            s, load = known[name], loads[storey]
            area, inertia = s.thickness * length, s.thickness * length**3 / 12
            if s.edge_columns:
                edges = self.sections[storey][bay : bay + 2]
                extra = sum(e.depth * max(0.0, e.width - s.thickness / 2) for e in edges)
                area, inertia = area + extra, inertia + extra * length**2 / 4
                moment = members.wall_moment(length, s.end_steel, self.steel, load)
            else:
                with self._blame("walls", f"storey {storey + 1}"):
                    moment = members.column_moment(
                        s.thickness, length, s.end_steel, self.steel, self.concrete, load
                    )
            rows.append((length, area, inertia, moment))
        depth, areas, inertias, moments = np.array(rows).T
        footing = self._footing("wall_footing", "wall", loads[0])
        x = self.lines[bay] + length / 2
        return VerticalMember(
            "wall", x, depth, areas, inertias, self.heights, loads, moments, footing
        )

    def layout(self) -> Layout:
        known = {section.name: section for section in self.building.beams}
        rows = _names(self.frame.beams, self.count, len(self.frame.bays))

        def moments(face: str) -> Array:
            def one(name: str) -> float:
                beam = known[name]
                return members.beam_moment(getattr(beam, face), self.steel, beam.effective_depth)

            return np.array([[one(name) for name in row] for row in rows])

        hogging, sagging, wall = moments("top_steel"), moments("bottom_steel"), None
        free = list(range(self.lines.size))
        if self.frame.wall_bay is not None:
            bay = self.frame.wall_bay - 1
            wall, hogging[:, bay], sagging[:, bay] = self.wall(bay), 0.0, 0.0
            del free[bay : bay + 2]
        columns = {line: self.column(line) for line in free}
        depths = np.array([[known[name].effective_depth for name in row] for row in rows])
        return Layout(self.frame, self.lines, self.heights, columns, wall, hogging, sagging, depths)


def layouts(building: Building) -> tuple[Layout, ...]:
    """Each upright carries the floor weights in proportion to its tributary area."""
    return tuple(_Builder(building, index).layout() for index in range(len(building.frames)))
