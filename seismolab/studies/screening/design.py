"""From a building's members to a `Frame` that the solvers can push over."""

import math
from dataclasses import replace

from seismolab.core.errors import InputError
from seismolab.core.units import G
from seismolab.structures import Bar, Beam, Bilinear, Frame, Node, Section, Spring
from seismolab.structures.existing.planes import PlaneFrame
from seismolab.structures.existing.retrofits import floor_weights, several
from seismolab.studies.screening.layout import Layout, VerticalMember
from seismolab.studies.screening.settings import Building
from seismolab.studies.screening.strengths import Strengths

_CRACKED = 0.5
_BEAM_WIDTH_OVER_DEPTH = 0.7
_HINGE_STIFFNESS = 20
# Of the yield moment, per radian: enough to keep the solver going, too little to add strength.
_HARDENING = 0.03


Joints = dict[tuple[int, int], tuple[int, float]]
"""By level and column line: the node, and the length of the rigid arm from it to that line."""


def _levels(member: VerticalMember) -> list[int]:
    return sorted({level for storey in member.storeys for level in (storey, storey + 1)})


def _rocks(plane: PlaneFrame, member: VerticalMember) -> bool:
    is_short = member.clear_height[0] < plane.heights[0]
    return member.support_moment < member.moment[0] and not is_short


class _Model:
    """All frames stand in one plane and share their floors' sway. Like frames are merged."""

    def __init__(self, building: Building, direction: int) -> None:
        self.building = building
        self.direction = direction
        self.modulus = 4700e3 * math.sqrt(building.concrete_strength)
        self.nodes: list[Node] = []
        self.members: list[Beam | Bar] = []
        self.springs: list[Spring] = []
        self.levels: list[list[int]] = [[] for _ in range(len(building.storeys) + 1)]

    def _law(self, section: Section, length: float, moment: float) -> Bilinear:
        stiffness = _HINGE_STIFFNESS * 6 * section.modulus * section.inertia / length
        strength = moment * self.building.assumptions.flexural_factor
        return Bilinear(stiffness, strength, hardening=_HARDENING * strength / stiffness)

    def _joints(self, layout: Layout, start: float) -> Joints:
        """A wall has one node at each level, and rigid arms to the column lines at its ends."""
        plane = layout.plane
        joints = Joints()
        on_walls = {
            (level, line)
            for bay, wall in layout.walls
            for level in _levels(wall)
            for line in (bay, bay + 1)
        }
        placed = [({line: 0.0}, column) for line, column in layout.columns.items()]
        for bay, wall in layout.walls:
            half = plane.frame.bays[bay] / 2
            placed.append(({bay: -half, bay + 1: half}, wall))
        for arms, member in placed:
            short = member.clear_height < plane.heights
            for level in _levels(member):
                if len(arms) == 1 and (level, *arms) in on_walls:
                    continue
                # A spandrel keeps the joints below and above its short column from turning.
                held = bool(short[max(level - 1, 0) : level + 1].any())
                fixed = (False, False, held) if level else (True, True, not _rocks(plane, member))
                joints |= {(level, line): (len(self.nodes), arm) for line, arm in arms.items()}
                self.levels[level].append(len(self.nodes))
                self.nodes.append(Node(start + member.x, float(plane.levels[level]), fixed=fixed))
        return joints

    def _stand(
        self, plane: PlaneFrame, member: VerticalMember, line: int, joints: Joints, is_wall: bool
    ) -> None:
        copies = plane.copies
        for i in member.storeys:
            foot, foot_arm = joints[i, line]
            head, head_arm = joints[i + 1, line]
            if is_wall:
                foot_arm = head_arm = 0.0
            height = member.clear_height[i]
            inertia = copies * _CRACKED * member.inertia[i]
            section = Section(self.modulus, copies * member.area[i], inertia)
            hinge = self._law(section, height, copies * member.moment[i])
            at_foot = hinge
            if is_wall and i and i == member.storeys[0]:
                at_foot = self._law(section, height, copies * member.base_moment)
            arms = (foot_arm, float(plane.heights[i] - height)), (head_arm, 0.0)
            self.members.append(Beam(foot, head, section, ends=(at_foot, hinge), arms=arms))
            if i == 0 and _rocks(plane, member):
                footing = self._law(section, height, copies * member.support_moment)
                self.springs.append(Spring(foot, 2, footing))

    def add(self, layout: Layout) -> None:
        plane = layout.plane
        copies = layout.plane.copies
        joints = self._joints(layout, max((node.x + 30 for node in self.nodes), default=0))
        for line, column in layout.columns.items():
            self._stand(plane, column, line, joints, is_wall=False)
        for bay, wall in layout.walls:
            self._stand(plane, wall, bay, joints, is_wall=True)
        for span in layout.spans:
            left, left_arm = joints[span.storey + 1, span.left]
            right, right_arm = joints[span.storey + 1, span.right]
            depth = span.effective_depth / 0.9
            area = copies * _BEAM_WIDTH_OVER_DEPTH * depth**2
            section = Section(self.modulus, area, _CRACKED * area * depth**2 / 12)
            moments = span.end_moments(self.direction)
            i, j = (self._law(section, span.length, copies * moment) for moment in moments)
            arms = (left_arm, 0.0), (right_arm, 0.0)
            self.members.append(Beam(left, right, section, ends=(i, j), arms=arms))
        for (storey, bay), brace in plane.braces.items():
            for foot, head in (bay, bay + 1), (bay + 1, bay):
                ends = joints[storey, foot][0], joints[storey + 1, head][0]
                self.members.append(Bar(*ends, several(brace, copies).strut))

    def frame(self) -> Frame:
        for level, weight in zip(self.levels[1:], floor_weights(self.building), strict=True):
            self.nodes[level[0]] = replace(self.nodes[level[0]], mass=(float(weight) / G, 0, 0))
        levels = tuple(map(tuple, self.levels))
        ties = tuple(level for level in levels[1:] if len(level) > 1)
        parts = tuple(self.nodes), tuple(self.members), levels
        return Frame(*parts, springs=tuple(self.springs), ties=ties)


def frame_of(building: Building, strengths: Strengths) -> Frame:
    """With the yield moments of the hand method, for sway in the building's weaker direction."""
    if not building.frames:
        raise InputError("frames: a pushover needs the building's members. Describe its frames.")
    model = _Model(building, strengths.direction)
    for mechanism in strengths.mechanisms:
        model.add(mechanism.layout)
    return model.frame()
