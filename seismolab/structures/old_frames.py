"""Plane frames of old concrete members and infill, side by side in one `Frame` with rigid floors.

Storeys, lines and bays count from 0. A beam, a joint and a weight belong to the storey below them.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import accumulate

from seismolab.core.errors import InputError
from seismolab.structures import failure_modes as modes
from seismolab.structures import joints
from seismolab.structures.concrete_columns import (
    ShearCritical,
    behaviour_of,
    failure,
    flexural_behaviour,
)
from seismolab.structures.concrete_hinges import Calibrated, hinge_of
from seismolab.structures.concrete_members import ConcreteMember
from seismolab.structures.failure_modes import Failure
from seismolab.structures.frame import FIXED, FREE, Bar, Beam, Frame, Member, Node, Section, Spring
from seismolab.structures.hinges import concrete_hinge
from seismolab.structures.infill import Infill, strut_law
from seismolab.structures.laws import CrackingHinge, Degrading, Elastic, Points
from seismolab.structures.linear import Linear

Place = tuple[int, int]
"""A storey, and a line or a bay."""

# The gap between two planes, m.
_GAP = 4.0
# The least shares of a column's clear height that lie below and above the top of a low panel.
_LEAST_BELOW = 0.15
_LEAST_ABOVE = 0.05
# The moment at the centre of a joint, at the most, over the yield moment at its face.
_OVERSTRENGTH = 1.3


@dataclass(frozen=True)
class Plane:
    """One plane frame, or `copies` of it that move together. Any member may be absent.

    A column comes with its gravity `compression`. A beam is its left and right ends, each drawn for
    sagging. Shear spans are set from the clear lengths.
    `weights` (N) act on the joints, and `beam_loads` (N/m) on the beams. A column with one of the
    `clear_heights` (m) is held below that by a stiff spandrel. `sound_joints` cannot fail.
    An `embedded` column is the edge of a wall: it gives its size, but no member and no joint.

    Storey heights run from floor to floor, so each clear height is less by a beam's depth. The
    model's levels are the beams' axes, and its base is the axis of a rigid `ground_beam`, as deep
    as the beams above it. Without one, the first height runs from the columns' feet to that axis.
    """

    bays: Sequence[float]
    columns: Mapping[Place, ConcreteMember]
    beams: Mapping[Place, tuple[ConcreteMember, ConcreteMember]]
    panels: Mapping[Place, Infill] = field(default_factory=dict)
    weights: Mapping[Place, float] = field(default_factory=dict)
    beam_loads: Mapping[Place, float] = field(default_factory=dict)
    clear_heights: Mapping[Place, float] = field(default_factory=dict)
    sound_joints: Collection[Place] = ()
    embedded: Collection[Place] = ()
    copies: int = 1
    ground_beam: bool = True

    def beams_at(self, storey: int, line: int) -> list[ConcreteMember]:
        """The ends of the beams that meet at a joint."""
        sides = ((storey, line - 1), 1), ((storey, line), 0)
        return [self.beams[place][end] for place, end in sides if place in self.beams]

    def columns_at(self, storey: int, line: int) -> list[ConcreteMember]:
        """The columns below and above a joint."""
        places = (storey, line), (storey + 1, line)
        return [self.columns[place] for place in places if place in self.columns]

    def half_joint(self, storey: int, line: int) -> tuple[float, float]:
        """Half of a joint's length and height (m), which are rigid. Storey -1 gives the base's."""
        if storey < 0 and self.ground_beam:
            storey = 0
        columns = self.columns_at(storey, line)
        length = columns[0].section.depth if columns else 0.0
        height = max((beam.section.depth for beam in self.beams_at(storey, line)), default=0.0)
        return length / 2, height / 2


@dataclass(frozen=True, eq=False)
class OldModel:
    """`elastic` has the nodes and members of `frame`, each at its secant stiffness to yield."""

    frame: Frame
    elastic: Frame
    failures: tuple[Failure, ...]


class Builder:
    """Takes planes one by one. More may be appended to its `nodes`, `members` and `springs`."""

    def __init__(self, heights: Sequence[float]) -> None:
        self.heights = heights
        self.elevations = [0.0, *accumulate(heights)]
        self.nodes: list[Node] = []
        self.members: list[Member] = []
        self.springs: list[Spring] = []
        self.failures: list[Failure] = []
        self.elastic: dict[int, Member] = {}
        self.planes = 0

    def add(self, plane: Plane) -> dict[Place, int]:
        """To the right of the others. Gives the node of each (level, line); the base is level 0."""
        start = max((node.x + _GAP for node in self.nodes), default=0.0)
        nodes = _PlaneBuilder(self, plane, start).build()
        self.planes += 1
        return nodes

    def model(self, masses: Sequence[float], damping: float = 0.05) -> OldModel:
        """With each floor's mass (kg). Damping is set at the elastic first and third periods."""
        nodes = list(self.nodes)
        levels = tuple(
            tuple(n for n, node in enumerate(nodes) if math.isclose(node.y, y, abs_tol=1e-9))
            for y in self.elevations
        )
        for level, mass in zip(levels[1:], masses, strict=True):
            nodes[level[0]] = replace(nodes[level[0]], mass=(mass, 0.0, 0.0))
        members = tuple(self.elastic.get(n, member) for n, member in enumerate(self.members))
        elastic = Frame(
            tuple(nodes),
            members,
            levels,
            springs=tuple(self.springs),
            ties=levels[1:],
            damping=damping,
        )
        periods = Linear(elastic).periods(3).tolist()
        frame = replace(
            elastic, members=tuple(self.members), damping_periods=(periods[0], periods[-1])
        )
        return OldModel(frame, elastic, tuple(self.failures))


def _times(points: Points, copies: int) -> Points:
    return tuple((deformation, copies * force) for deformation, force in points)


@lru_cache(maxsize=256)  # most members of a building are alike
def _cracked_inertia(member: ConcreteMember) -> float:
    """Secant to yield, and the mean of the two signs of moment."""
    sides = member, member.flipped()
    stiffness = sum(side.yield_moment() / side.yield_rotation() for side in sides) / 2
    return min(stiffness * member.shear_span / 3 / member.gross.modulus, member.gross.inertia)


class _PlaneBuilder:
    """Adds the nodes and members of one plane to the `whole` building, from x = `start`."""

    def __init__(self, whole: Builder, plane: Plane, start: float) -> None:
        self.whole = whole
        self.plane = plane
        self.lines = list(accumulate(plane.bays, initial=start))
        self.joints: dict[Place, int] = {}
        """The node of each (level, line)."""
        self.beam_joints: dict[Place, int] = {}
        """A weak joint has a second node, for its beams."""
        self.sills: dict[Place, int] = {}
        """The node on a column at the top of a part-height panel."""

    def build(self) -> dict[Place, int]:
        for place in sorted(self.plane.columns.keys() - set(self.plane.embedded)):
            self.column(*place)
            self.joint(*place)
        for place in sorted(self.plane.beams):
            self.beam(*place)
        for place in sorted(self.plane.panels):
            self.panel(*place)
        for (storey, line), weight in self.plane.weights.items():
            self.load(self.node(storey + 1, line), weight)
        return self.joints

    def new_node(self, line: int, y: float) -> int:
        self.whole.nodes.append(Node(self.lines[line], y, fixed=FREE if y else FIXED))
        return len(self.whole.nodes) - 1

    def node(self, level: int, line: int) -> int:
        if (level, line) not in self.joints:
            self.joints[level, line] = self.new_node(line, self.whole.elevations[level])
        return self.joints[level, line]

    def load(self, node: int, weight: float) -> None:
        old = self.whole.nodes[node]
        self.whole.nodes[node] = replace(old, weight=old.weight + self.plane.copies * weight)

    def append(
        self, member: Member, elastic: Member, place: Place, events: Mapping[str, float]
    ) -> None:
        """`events` are the capacities of the ways in which it can fail."""
        whole = self.whole
        index = len(whole.members)
        whole.members.append(member)
        whole.elastic[index] = elastic
        i = whole.nodes[member.i]
        j = whole.nodes[member.j]
        middle = (i.x + j.x) / 2, (i.y + j.y) / 2
        for name, capacity in events.items():
            whole.failures.append(
                Failure(
                    name,
                    index,
                    whole.planes,
                    *place,
                    *middle,
                    "shortening" if isinstance(member, Bar) else "hinge_rotation",
                    capacity,
                )
            )

    def section(self, member: ConcreteMember, inertia: float) -> Section:
        copies = self.plane.copies
        return Section(member.gross.modulus, copies * member.gross.area, copies * inertia)

    def hinge(self, member: ConcreteMember, behaviour: Calibrated) -> CrackingHinge:
        law = hinge_of(member, behaviour)
        positive = _times(law.positive, self.plane.copies)
        negative = _times(law.negative or law.positive, self.plane.copies)
        return replace(law, positive=positive, negative=negative)

    def clear_size(self, storey: int, bay: int) -> tuple[float, float]:
        """The length and height of a panel (m)."""
        plane = self.plane
        if not {(storey, bay), (storey, bay + 1)} <= plane.columns.keys():
            raise InputError(
                f"The infill in storey {storey + 1}, bay {bay + 1} needs a column on each side."
            )
        length = plane.bays[bay]
        length -= sum(plane.columns[storey, line].section.depth / 2 for line in (bay, bay + 1))
        height = self.clear_height(storey, bay)
        return length, min(plane.panels[storey, bay].height or height, height)

    def clear_height(self, storey: int, line: int) -> float:
        """Between the beams, m."""
        below = self.plane.half_joint(storey - 1, line)[1]
        above = self.plane.half_joint(storey, line)[1]
        return self.whole.heights[storey] - below - above

    def panel_strength(self, storey: int, bay: int) -> float:
        length, height = self.clear_size(storey, bay)
        sections = [self.plane.columns[storey, line].gross for line in (bay, bay + 1)]
        stiffness = min(section.modulus * section.inertia for section in sections)
        panel = self.plane.panels[storey, bay]
        between_joints = height if self.is_low(storey, bay) else self.whole.heights[storey]
        return panel.lateral_strength(length, height, between_joints, stiffness)

    def is_low(self, storey: int, bay: int) -> bool:
        """Whether there is a panel that leaves a short column above it."""
        panel = self.plane.panels.get((storey, bay))
        if panel is None or panel.height is None:
            return False
        return panel.height < (1 - _LEAST_ABOVE) * self.clear_height(storey, bay)

    def column(self, storey: int, line: int) -> None:
        plane = self.plane
        place = storey, line
        height = self.whole.heights[storey]
        top = plane.half_joint(storey, line)[1]
        foot = plane.half_joint(storey - 1, line)[1]
        foot = max(foot, height - top - plane.clear_heights.get(place, height))
        clear = height - top - foot
        if clear <= 0:
            raise InputError(f"The beams fill storey {storey + 1}. Give shallower beams.")
        member = replace(plane.columns[place], shear_span=clear / 2)
        lever = clear / 2
        i = self.node(storey, line)
        j = self.node(storey + 1, line)
        low = [bay for bay in (line - 1, line) if self.is_low(storey, bay)]
        if not low or place in plane.clear_heights:
            return self.column_part(place, member, lever, (i, j), (foot, top))
        sill = max(self.clear_size(storey, bay)[1] for bay in low)
        sill = max(sill, _LEAST_BELOW * clear)
        self.sills[place] = middle = self.new_node(
            line, self.whole.elevations[storey] + foot + sill
        )
        self.column_part(place, member, lever, (i, middle), (foot, 0.0), below_sill=True)
        # The shear above the panel is that of the whole column, and a part of the panel's force.
        short = replace(member, shear_span=(clear - sill) / 2)
        push = max(self.panel_strength(storey, bay) for bay in low)
        shear = member.yield_moment() / lever + push * sill / clear
        lever = max(short.shear_span, member.yield_moment() / shear)
        return self.column_part(place, short, lever, (middle, j), (0.0, top))

    def column_part(
        self,
        place: Place,
        member: ConcreteMember,
        lever: float,
        nodes: tuple[int, int],
        arms: tuple[float, float],
        below_sill: bool = False,
    ) -> None:
        """`lever` (m) is its largest moment over its shear."""
        sheared = replace(member, shear_span=lever)
        behaviour = behaviour_of(sheared)
        law = self.hinge(member, behaviour)
        events = {} if failure(sheared) == "shear" else {modes.YIELD: modes.YIELDED}
        if isinstance(behaviour, ShearCritical):
            events[modes.SHEAR_FAILURE] = min(law.plastic_at(2))
            events[modes.AXIAL_FAILURE] = min(law.plastic_at(3))
        beam = Beam(
            *nodes,
            self.section(member, member.gross.inertia),
            ends=(law, "rigid" if below_sill else law),
            arms=((0.0, arms[0]), (0.0, -arms[1])),
            p_delta=True,
            name="column",
        )
        cracked = self.section(member, _cracked_inertia(member))
        self.append(beam, replace(beam, section=cracked, ends=("rigid", "rigid")), place, events)

    def joint(self, storey: int, line: int) -> None:
        """Only a joint that cracks before its beams or its columns reach their peak is modelled."""
        plane = self.plane
        place = storey, line
        beams = plane.beams_at(*place)
        columns = plane.columns_at(*place)
        if not beams or place in plane.sound_joints:
            return
        envelope = joints.joint_envelope(
            columns[0],
            max(beams, key=lambda beam: beam.section.depth),
            self.whole.heights[storey],
            exterior=len(beams) == 1,
            roof=len(columns) == 1,
        )
        strengths = (
            sum(max(member.yield_moment(), member.flipped().yield_moment()) for member in members)
            for members in (beams, columns)
        )
        if envelope[0][1] > _OVERSTRENGTH * min(strengths):
            return
        # A short cantilever with a hinge at its root. Both nodes are on one floor, so only their
        # rotations can differ.
        length = plane.half_joint(*place)[1]
        (strain, cracking), *rest = _times(envelope, plane.copies)
        inertia = cracking / strain * length / (3 * columns[0].gross.modulus)
        section = self.section(columns[0], inertia / plane.copies)
        hinge = concrete_hinge(section, 2 * length, cracking, tuple(rest))
        law = Degrading(hinge.positive, unloading=joints.UNLOADING, pinching=joints.PINCHING)
        i = self.node(storey + 1, line)
        j = self.beam_joints[place] = self.new_node(line, self.whole.nodes[i].y)
        link = Beam(i, j, section, ends=(law, "pin"), arms=((0, 0), (0, length)), name="joint")
        events = {modes.JOINT_FAILURE: hinge.inelastic_at(1)[0]}
        self.append(link, replace(link, ends=("rigid", "pin")), place, events)

    def beam(self, storey: int, bay: int) -> None:
        plane = self.plane
        lines = bay, bay + 1
        arms = [plane.half_joint(storey, line)[0] for line in lines]
        clear = plane.bays[bay] - sum(arms)
        if clear <= 0:
            raise InputError(f"The columns fill bay {bay + 1}. Give a longer bay.")
        left, right = (replace(end, shear_span=clear / 2) for end in plane.beams[storey, bay])
        i, j = (self.beam_joints.get((storey, n)) or self.node(storey + 1, n) for n in lines)
        load = plane.beam_loads.get((storey, bay), 0.0)
        for line, arm in zip(lines, arms, strict=True):
            self.load(self.node(storey + 1, line), load * arm)
        beam = Beam(
            i,
            j,
            self.section(left, left.gross.inertia),
            ends=(
                self.hinge(left, flexural_behaviour(left)),
                self.hinge(right, flexural_behaviour(right)),
            ),
            load=plane.copies * load,
            arms=((arms[0], 0.0), (-arms[1], 0.0)),
            name="beam",
        )
        cracked = self.section(left, (_cracked_inertia(left) + _cracked_inertia(right)) / 2)
        elastic = replace(beam, section=cracked, ends=("rigid", "rigid"))
        self.append(beam, elastic, (storey, bay), {modes.YIELD: modes.YIELDED})

    def panel(self, storey: int, bay: int) -> None:
        strength = self.plane.copies * self.panel_strength(storey, bay)
        for foot, head in ((bay, bay + 1), (bay + 1, bay)):
            i = self.node(storey, foot)
            j = self.node(storey + 1, head)
            if self.is_low(storey, bay):
                if (storey, head) not in self.sills:
                    continue  # a wall or a spandrel already holds this column
                j = self.sills[storey, head]
            rise = self.whole.nodes[j].y - self.whole.nodes[i].y
            law = strut_law(strength, self.plane.bays[bay], rise)
            cracking, peak, _ = law.negative or ()
            events = {modes.INFILL_CRACKING: cracking[0], modes.INFILL_FAILURE: peak[0]}
            # An elastic bar also pulls, so each of the two has half of the stiffness.
            elastic = Bar(i, j, Elastic(law.stiffness / 2), name="infill")
            self.append(replace(elastic, law=law), elastic, (storey, bay), events)
