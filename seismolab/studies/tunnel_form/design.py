"""A wall plan as a plane frame of piers and coupling beams, on a rigid base.

A wall line and its mirror image sway together, so the frame holds them as one line of twice the
thickness. Forces in the frame are then those of the whole building.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from seismolab.codes import walls
from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.core.tables import Heading, PublicResult, Result, Table, from_rows
from seismolab.core.units import FORCE, LENGTH, G
from seismolab.jobs.packing import Unchanging
from seismolab.structures import FIXED, Bar, Beam, Degrading, Frame, Node, Section, ShearBeam
from seismolab.structures.frame import Arms, End, Member
from seismolab.structures.walls import (
    Wall,
    axial_laws,
    pier_hinge,
    pier_section,
    plateau_law,
    shear_law,
    wall_hinge,
)
from seismolab.studies.tunnel_form.settings import (
    Building,
    Direction,
    WallLine,
    copies_of,
    pier_spans,
)

KINDS = {"beam": "coupling beam", "wall": "long wall", "pier": "short pier"}
LEVELS = {"IO": "Immediate Occupancy", "LS": "Life Safety"}
GRAVITY_FACTOR = 1.1
CONCRETE_DENSITY = 2500.0
# A pier bends before it shears if the storey is this many times as high as the pier is long.
_FLEXURAL = 3.0
# Storeys that carry more floors than this have the heavy bars: four of ten, and none of five.
_LIGHT_FLOORS = 6
# Where bars carry a pier's axial force, its beam has only this share of the area.
_NO_AREA = 1e-9
_STUB = 0.5
_HINGE_STUB = 0.1
_YIELDED = 2e-5


def facing(building: Building, direction: Direction) -> Building:
    """The building, turned if need be so that the walls which are shaken are `transverse`."""
    if direction == "transverse":
        return building
    turned = {
        "length": building.width,
        "width": building.length,
        "transverse": building.longitudinal,
        "longitudinal": building.transverse,
    }
    return building.model_copy(update=turned)


def floor_masses(building: Building, storeys: int) -> Array:
    loads = np.array([*[building.floor_weight] * (storeys - 1), building.roof_weight])
    return loads * building.length * building.width / G


def floor_heights(building: Building, storeys: int) -> Array:
    return building.storey_height * np.arange(1.0, storeys + 1)


def raft_sides(building: Building) -> tuple[float, float]:
    return building.length + 2 * building.raft_overhang, building.width + 2 * building.raft_overhang


def raft_mass(building: Building) -> float:
    return math.prod(raft_sides(building)) * building.raft_thickness * CONCRETE_DENSITY


def wall_area(building: Building, lines: Sequence[WallLine]) -> float:
    return building.wall_thickness * sum(copies_of(line) * sum(line.piers) for line in lines)


def steel_stress(building: Building, bar: float) -> float:
    """ρ·f_y of two layers of bars."""
    ratio = 2 * math.pi * bar**2 / 4 / (building.bar_spacing * building.wall_thickness)
    return ratio * building.yield_stress


def rule_of(building: Building, member: str) -> walls.Rule:
    """The backbone and limits of the coupling beams if `member` is "beam", else of the walls."""
    if member == "beam":
        return walls.coupling_beam_rule(building.beam_strength)
    return walls.SHEAR_WALL


def capacity(building: Building, member: str, level: str) -> float:
    """The beam's chord rotation (rad), or the wall's drift ratio, at one of the `LEVELS`."""
    return rule_of(building, member).limits[list(LEVELS).index(level)]


@dataclass(frozen=True)
class Part(Unchanging):
    """What a member of the frame is: a long "wall", a short "pier", or a coupling "beam".

    `line` is its place among the wall lines, `storey` counts from 0, and it runs from `start` to
    `end` along that line. `strength` is the shear (N) that all its copies can take. It has that
    strength at the inelastic deformation `yields_at`. A beam has no `section`.
    """

    kind: str
    line: int
    storey: int
    start: float
    end: float
    strength: float
    yields_at: float
    limits: tuple[float, float, float]
    section: Wall | None = None


@dataclass(frozen=True)
class Hinge(Unchanging):
    """Where a long wall bends: the frame's `member` that holds the hinge, the wall's place among
    the parts, and the rotation (rad) at which it reaches M_n."""

    member: int
    part: int
    yields_at: float


@dataclass(frozen=True, eq=False, repr=False)
class Model(Result):
    """The frame's first members are its `parts`, in order. Node 0 is the raft."""

    frame: Frame
    parts: tuple[Part, ...]
    hinges: tuple[Hinge, ...]

    def _summary(self) -> str:
        base = "a raft on soil springs" if self.frame.springs else "a rigid base"
        return (
            f"{len(self.frame.storey_heights)} storeys on {base}. The frame holds each "
            "shaken wall line and its mirror image as one line of twice the thickness."
        )

    def _table(self) -> Table:
        headings: list[Heading] = [
            ("line", "Wall line"),
            ("storey", "Storey"),
            ("member", "Member"),
            ("start", "From", LENGTH),
            ("end", "To", LENGTH),
            ("strength", "Shear strength, with its copies", FORCE),
        ]
        rows = [
            (part.line + 1, part.storey + 1, KINDS[part.kind], part.start, part.end, part.strength)
            for part in self.parts
        ]
        return from_rows(headings, rows)


class Design(PublicResult[Model]):
    """The walls that are shaken. `to_frame()` lists each pier and coupling beam, in m and N."""

    @property
    def frame(self) -> Frame:
        """The nonlinear model, ready for `seismolab.engine`."""
        return self._internal.frame


class _Builder:
    def __init__(self, building: Building, storeys: int) -> None:
        self.building = building
        self.storeys = storeys
        self.modulus = walls.concrete_modulus(building.concrete_strength)
        self.strut = Section(self.modulus, 100.0, 100.0)
        self.gravity = GRAVITY_FACTOR * G * floor_masses(building, storeys)
        # Each floor's first node carries its mass and weight, on a column that only leans.
        self.nodes = [Node(0, 0, fixed=FIXED)]
        for height, mass, weight in zip(
            floor_heights(building, storeys).tolist(),
            floor_masses(building, storeys).tolist(),
            self.gravity.tolist(),
            strict=True,
        ):
            self.nodes.append(Node(0, height, mass=(mass, 0.0, 0.0), weight=weight))
        self.levels = [[level] for level in range(storeys + 1)]
        self.members: list[Member] = []
        self.parts: list[Part] = []
        self.others: list[Member] = []
        """The members that are no part."""
        self.hinges: list[Hinge] = []
        """Their members are counted among the `others`."""
        self.ties = [[level] for level in range(storeys + 1)]

    def node(self, x: float, storey: int) -> int:
        self.levels[storey + 1].append(len(self.nodes))
        self.ties[storey + 1].append(len(self.nodes))
        self.nodes.append(Node(x, self.nodes[storey + 1].y))
        return len(self.nodes) - 1

    def section(self, length: float, copies: int, storey: int) -> Wall:
        """All the walls of a storey share its gravity load at one stress."""
        b = self.building
        stress = float(self.gravity[storey:].sum()) / wall_area(b, (*b.transverse, *b.longitudinal))
        if stress > 0.6 * b.concrete_strength:
            raise InputError(
                f"building, wall_thickness: {self.storeys} storeys would crush these walls, at "
                f"{stress / b.concrete_strength:.2f} of f'c under gravity. Thicken them.",
                ("building", "wall_thickness"),
            )
        bar = b.heavy_bar if self.storeys - storey > _LIGHT_FLOORS else b.bar
        thickness = copies * b.wall_thickness
        steel = (steel_stress(b, bar), steel_stress(b, b.bar))
        return Wall(
            length, thickness, b.concrete_strength, *steel, axial=stress * length * thickness
        )

    def arms(self, i: int, j: int) -> Arms:
        """From two nodes to the ends of an upright member. Only the raft's node is off its axis."""
        return (self.nodes[j].x - self.nodes[i].x, 0.0), (0.0, 0.0)

    def stub(self, node: int, x: float, section: Section, length: float, end: End) -> int:
        """A new node at `x`, level with `node` and held to it by a short, stiff beam."""
        start = self.nodes[node]
        self.nodes.append(Node(x, start.y))
        arms = (x - start.x - length, 0.0), (0.0, 0.0)
        new = len(self.nodes) - 1
        self.others.append(Beam(node, new, section, ends=("rigid", end), arms=arms))
        return new

    def hinge(self, node: int, x: float, level: int, law: Degrading) -> int:
        """A new node that moves with `node`, but turns against it by this law."""
        # A beam may be only a little stiffer than its hinge. This one adds 0.75 of its flexibility.
        inertia = 1.6 * law.stiffness * _HINGE_STUB / (6 * self.modulus)
        self.hinges.append(Hinge(len(self.others), len(self.parts), law.positive[1][0]))
        new = self.stub(node, x, replace(self.strut, inertia=inertia), _HINGE_STUB, law)
        self.ties[level].append(new)
        return new

    def axial_bars(self, i: int, j: int, wall: Wall) -> None:
        """They carry a pier's axial force, and limit it. A `Bar` has no arms to reach the raft."""
        b = self.building
        foot = i or self.stub(0, self.nodes[j].x, self.strut, _STUB, "rigid")
        laws = axial_laws(wall, b.storey_height, b.yield_stress)
        self.others += [Bar(foot, j, law) for law in laws]

    def wall(self, i: int, j: int, wall: Wall, storey: int, coupled: bool) -> tuple[float, float]:
        """Adds a storey of a long wall. Gives its shear strength, and the inelastic strain at which
        it reaches that.

        Unless it is elastic in flexure, it stands on a hinge. Beams also bend and lift a `coupled`
        wall, so that has a second hinge at its head, and a limited axial force.
        """
        b = self.building
        section = wall.section
        if b.wall_flexure == "yielding":
            x = self.nodes[j].x
            reach = b.storey_height / 2 if coupled else b.storey_height
            hinge = wall_hinge(wall, reach, b.loops)
            # The wall is stiffened by as much as its uncracked hinges and their stubs soften it.
            softening = 1.75 * section.modulus * section.inertia / reach / hinge.stiffness
            section = replace(section, inertia=section.inertia / (1 - softening))
            if coupled:
                self.axial_bars(i, j, wall)
                section = replace(section, area=_NO_AREA * wall.area)
                j = self.hinge(j, x, storey + 1, hinge)
            i = self.hinge(i, x, storey, hinge)
        height = b.storey_height * (self.storeys if b.shear_height == "building" else 1)
        law = shear_law(wall, height, b.wall_backbone, b.loops)
        self.members.append(ShearBeam(i, j, section, law, arms=self.arms(i, j)))
        strength = wall.shear_strength(height)
        cracked = walls.SHEAR_WALL.limits[0] - strength / wall.shear_stiffness
        return strength, _YIELDED if b.wall_backbone == "plateau" else cracked

    def pier(self, i: int, j: int, wall: Wall) -> tuple[float, float]:
        """As `wall`, for a short pier with a hinge at each end and a limited axial force."""
        height = self.building.storey_height
        section = replace(pier_section(wall, height / 2), area=_NO_AREA * wall.area)
        hinge = pier_hinge(wall, height / 2, self.building.loops)
        self.members.append(Beam(i, j, section, ends=(hinge, hinge), arms=self.arms(i, j)))
        self.axial_bars(i, j, wall)
        return 2 * wall.moment_strength / height, _YIELDED

    def line(self, index: int, line: WallLine) -> None:
        b = self.building
        copies = copies_of(line)
        spans = pier_spans(line, b.beam_length)
        centres = [(start + end) / 2 for start, end in spans]
        below = [0] * len(spans)
        area = copies * b.wall_thickness * b.beam_depth
        rule = rule_of(b, "beam")
        section = Section(self.modulus, area, walls.BEAM_RIGIDITY * area * b.beam_depth**2 / 12)
        most = walls.deep_beam_shear(b.concrete_strength, b.wall_thickness, b.beam_depth)
        shear = copies * b.beam_strength * most
        law = plateau_law(walls.SHEAR_MODULUS * self.modulus * area, shear, rule, b.loops == "full")
        for storey in range(self.storeys):
            tops = [self.node(x, storey) for x in centres]
            for span, i, j in zip(spans, below, tops, strict=True):
                wall = self.section(span[1] - span[0], copies, storey)
                if _FLEXURAL * wall.length <= b.storey_height + 1e-6:
                    kind = "pier"
                    limits = wall.hinge_rule.limits
                    strength, yields_at = self.pier(i, j, wall)
                else:
                    kind = "wall"
                    limits = walls.SHEAR_WALL.limits
                    strength, yields_at = self.wall(i, j, wall, storey, coupled=len(spans) > 1)
                self.parts.append(
                    Part(kind, index, storey, *span, strength, yields_at, limits, wall)
                )
            faces = zip(tops, centres, spans, strict=True)
            for (i, left, (_, start)), (j, right, (end, _)) in pairwise(faces):
                arms = (start - left, 0.0), (end - right, 0.0)
                self.members.append(ShearBeam(i, j, section, law, arms=arms))
                self.parts.append(
                    Part("beam", index, storey, start, end, shear, _YIELDED, rule.limits)
                )
            below = tops

    def model(self) -> Model:
        leaning = [
            Beam(n, n + 1, self.strut, ends=("pin", "pin"), p_delta=True)
            for n in range(self.storeys)
        ]
        levels = tuple(map(tuple, self.levels))
        frame = Frame(
            tuple(self.nodes),
            (*self.members, *self.others, *leaning),
            levels,
            ties=tuple(map(tuple, self.ties[1:])),
            damping=self.building.damping,
            damping_modes=(1, 2),
        )
        first = len(self.members)
        hinges = tuple(replace(hinge, member=first + hinge.member) for hinge in self.hinges)
        return Model(frame, tuple(self.parts), hinges)


def line_model(building: Building, storeys: int, lines: Sequence[WallLine]) -> Model:
    """These wall lines side by side on a rigid base, under the whole building's mass."""
    builder = _Builder(building, storeys)
    for index, line in enumerate(lines):
        builder.line(index, line)
    return builder.model()


@lru_cache(maxsize=16)
def rigid_model(building: Building, storeys: int) -> Model:
    """The transverse walls. Give a building that is `facing` the shaking."""
    return line_model(building, storeys, building.transverse)
