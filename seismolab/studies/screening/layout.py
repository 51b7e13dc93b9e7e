"""A frame's members with their axial loads and yield moments, by the paper's equations."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.structures.existing.planes import PlaneFrame, above, floor_loads, refusal
from seismolab.structures.existing.retrofits import JACKET_SHEAR, floor_weights, planes_of
from seismolab.studies.screening import members
from seismolab.studies.screening.settings import Building


@dataclass(frozen=True, eq=False)
class VerticalMember:
    """A column or a wall, `x` along the frame. Arrays have a value for each storey: 0 in those
    that it does not reach. `shear_area` is the area that has its shear strength, with any retrofit.
    `support_moment` is what its footing, or the columns under a wall, can carry."""

    label: str
    x: float
    depth: Array
    area: Array
    shear_area: Array
    inertia: Array
    clear_height: Array
    load: Array
    moment: Array
    support_moment: float

    @property
    def storeys(self) -> list[int]:
        """Those that it stands in, from 0."""
        return np.flatnonzero(self.area).tolist()

    @property
    def base_moment(self) -> float:
        return min(float(self.moment[self.storeys[0]]), self.support_moment)


@dataclass(frozen=True)
class Span:
    """A beam on top of a storey, between two column lines."""

    storey: int
    left: int
    right: int
    length: float
    effective_depth: float
    hogging: float
    sagging: float

    def end_moments(self, direction: int) -> tuple[float, float]:
        """At its left and right ends. Swaying right sags the left end."""
        return (self.sagging, self.hogging) if direction > 0 else (self.hogging, self.sagging)


@dataclass(frozen=True, eq=False)
class Layout:
    """`columns` is keyed by grid line, and each of `walls` comes with its bay."""

    plane: PlaneFrame
    columns: dict[int, VerticalMember]
    walls: list[tuple[int, VerticalMember]]
    spans: list[Span]

    @property
    def vertical_members(self) -> list[VerticalMember]:
        return [*self.columns.values(), *(wall for _, wall in self.walls)]

    @property
    def brace_strengths(self) -> Array:
        """The shear (N) that each storey's braces carry."""
        strengths = np.zeros(self.plane.heights.size)
        for (storey, bay), brace in self.plane.braces.items():
            strengths[storey] += members.brace_shear(brace, self.plane.frame.bays[bay])
        return strengths


class _Builder:
    def __init__(self, building: Building, plane: PlaneFrame, loads: Array) -> None:
        self.building = building
        self.plane = plane
        self.loads = loads
        self.steel = building.steel_strength or 0.0
        self.concrete = building.concrete_strength

    @contextmanager
    def _blame(self, key: str, member: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise refusal((*self.plane.path, key), f"{member}: {error}") from None

    def _footing(self, key: str, member: str, load: float) -> float:
        name = (getattr(self.plane.frame, key) or "").strip()
        with self._blame(key, member):
            found = [
                members.footing_moment(f, load) for f in self.building.footings if f.name == name
            ]
        return min(found, default=np.inf)

    def column(self, line: int, storeys: list[int]) -> VerticalMember:
        plane = self.plane
        label = f"column {line + 1}"
        ultimate = self.building.assumptions.ultimate_shear_ratio
        ultimate_stress = ultimate * members.cracking_stress(self.concrete)
        depth, area, shear_area, inertia, load, moment = np.zeros((6, plane.heights.size))
        clear = plane.heights.copy()
        for i in storeys:
            s = plane.columns[i, line]
            depth[i] = s.depth
            area[i] = s.width * s.depth
            shear_area[i] = area[i] * (JACKET_SHEAR if (i, line) in plane.jackets else 1)
            shear_area[i] += plane.straps.get((i, line), 0) / ultimate_stress
            inertia[i] = s.width * s.depth**3 / 12
            clear[i] = plane.clear_height(i, line)
            load[i] = self.loads[i, line]
            with self._blame("columns", f"storey {i + 1}, {label}"):
                moment[i] = members.column_moment(
                    s.width, s.depth, s.tension_steel, self.steel, self.concrete, load[i]
                )
        footing = self._footing("footing", label, load[0]) if 0 in storeys else np.inf
        sizes = depth, area, shear_area, inertia, clear
        return VerticalMember(label, plane.lines[line], *sizes, load, moment, footing)

    def wall(self, bay: int, storeys: list[int]) -> VerticalMember:
        plane = self.plane
        label = "wall" if len({b for _, b in plane.walls}) == 1 else f"wall in bay {bay + 1}"
        length = plane.frame.bays[bay]
        depth, area, inertia, load, moment = np.zeros((5, plane.heights.size))
        for i in storeys:
            s = plane.walls[i, bay]
            depth[i] = length
            area[i] = s.thickness * length
            inertia[i] = s.thickness * length**3 / 12
            load[i] = self.loads[i, bay : bay + 2].sum()
            if s.edge_columns:
                edges = plane.columns[i, bay], plane.columns[i, bay + 1]
                extra = sum(e.depth * max(0.0, e.width - s.thickness / 2) for e in edges)
                area[i] += extra
                inertia[i] += extra * length**2 / 4
                moment[i] = members.wall_moment(length, s.end_steel, self.steel, load[i])
            else:
                with self._blame("walls", f"storey {i + 1}"):
                    moment[i] = members.column_moment(
                        s.thickness, length, s.end_steel, self.steel, self.concrete, load[i]
                    )
        if lowest := storeys[0]:
            # It turns over when a column under it yields in tension.
            bars = plane.bars_under(lowest, bay)
            support = members.wall_moment(length, bars, self.steel, load[lowest])
        else:
            support = self._footing("wall_footing", label, load[0])
        sizes = depth, area, area, inertia, plane.heights
        return VerticalMember(label, plane.lines[bay] + length / 2, *sizes, load, moment, support)

    def span(self, storey: int, left: int, right: int) -> Span:
        """Where a column stops, the beam over it has the section of its first bay."""
        beam = self.plane.beams[storey, left]
        hogging = members.beam_moment(beam.top_steel, self.steel, beam.effective_depth)
        sagging = members.beam_moment(beam.bottom_steel, self.steel, beam.effective_depth)
        length = sum(self.plane.frame.bays[left:right])
        return Span(storey, left, right, length, beam.effective_depth, hogging, sagging)

    def layout(self) -> Layout:
        plane = self.plane
        storeys = range(plane.heights.size)
        columns = {}
        walls = []
        for line in range(plane.lines.size):
            free = [i for i in storeys if (i, line) in plane.columns and not plane.in_wall(i, line)]
            if free:
                columns[line] = self.column(line, free)
            for is_wall, run in groupby(storeys, lambda i: (i, line) in plane.walls):  # noqa: B023
                if is_wall:
                    walls.append((line, self.wall(line, list(run))))
        spans = [self.span(i, *ends) for i in storeys for ends in plane.free_beams(i)]
        return Layout(plane, columns, walls, spans)


def layouts(building: Building) -> tuple[Layout, ...]:
    planes = planes_of(building)
    loads = floor_loads(floor_weights(building), planes)
    return tuple(
        _Builder(building, plane, above(on_joints)).layout()
        for plane, on_joints in zip(planes, loads, strict=True)
    )
