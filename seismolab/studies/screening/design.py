"""From a building's members to a `Frame` that the solvers can push over."""

import math
from dataclasses import replace

import numpy as np

from seismolab.core.errors import InputError
from seismolab.core.units import G
from seismolab.structures import Beam, Bilinear, Frame, Node, Section, Spring
from seismolab.studies.screening.layout import Layout, VerticalMember
from seismolab.studies.screening.mechanism import beam_ends
from seismolab.studies.screening.settings import Building
from seismolab.studies.screening.strengths import Strengths

_CRACKED = 0.5
_BEAM_WIDTH_OVER_DEPTH = 0.7
_HINGE_STIFFNESS = 20
# Of the yield moment, per radian: enough to keep the solver going, too little to add strength.
_HARDENING = 0.03


class _Model:
    """All frames stand in one plane and share their floors' sway. Like frames are merged."""

    def __init__(self, building: Building, direction: int) -> None:
        self.building, self.direction = building, direction
        self.modulus = 4700e3 * math.sqrt(building.concrete_strength)
        self.nodes: list[Node] = []
        self.members: list[Beam] = []
        self.springs: list[Spring] = []
        self.levels: list[list[int]] = [[] for _ in range(len(building.storeys) + 1)]

    def _law(self, section: Section, length: float, moment: float) -> Bilinear:
        stiffness = _HINGE_STIFFNESS * 6 * section.modulus * section.inertia / length
        strength = moment * self.building.assumptions.flexural_factor
        return Bilinear(stiffness, strength, hardening=_HARDENING * strength / stiffness)

    def _upright(self, layout: Layout, upright: VerticalMember, start: float) -> list[int]:
        copies, first = len(layout.frame.positions), len(self.nodes)
        sills = layout.heights - upright.clear_height
        rocks = upright.footing_moment < upright.moment[0] and not sills[0]
        # A spandrel keeps the joints below and above its short column from turning.
        held = np.convolve(sills > 0, [1, 1]) > 0
        for level, y in enumerate(layout.levels.tolist()):
            fixed = (False, False, bool(held[level])) if level else (True, True, not rocks)
            self.levels[level].append(len(self.nodes))
            self.nodes.append(Node(start + upright.x, y, fixed=fixed))
        for i, height in enumerate(upright.clear_height):
            inertia = copies * _CRACKED * upright.inertia[i]
            section = Section(self.modulus, copies * upright.area[i], inertia)
            hinge = self._law(section, height, copies * upright.moment[i])
            arms = (0.0, float(sills[i])), (0.0, 0.0)
            self.members.append(
                Beam(first + i, first + i + 1, section, ends=(hinge, hinge), arms=arms)
            )
            if rocks and i == 0:
                footing = self._law(section, height, copies * upright.footing_moment)
                self.springs.append(Spring(first, 2, footing))
        return list(range(first, len(self.nodes)))

    def add(self, layout: Layout) -> None:
        start, copies = max((n.x + 30 for n in self.nodes), default=0), len(layout.frame.positions)
        joints = {
            line: (self._upright(layout, c, start), 0.0) for line, c in layout.columns.items()
        }
        if layout.wall is not None and layout.frame.wall_bay is not None:
            nodes, half = self._upright(layout, layout.wall, start), layout.wall.depth[0] / 2
            bay = layout.frame.wall_bay
            joints |= {bay - 1: (nodes, -half), bay: (nodes, half)}
        moments = beam_ends(layout, self.direction)
        for floor, bay in zip(*np.nonzero(layout.hogging), strict=True):
            (left, left_arm), (right, right_arm) = joints[bay], joints[bay + 1]
            depth = layout.beam_depth[floor, bay] / 0.9
            area = copies * _BEAM_WIDTH_OVER_DEPTH * depth**2
            section = Section(self.modulus, area, _CRACKED * area * depth**2 / 12)
            span = layout.frame.bays[bay]
            i, j = (self._law(section, span, copies * ends[floor, bay]) for ends in moments)
            arms = (left_arm, 0.0), (right_arm, 0.0)
            self.members.append(
                Beam(left[floor + 1], right[floor + 1], section, ends=(i, j), arms=arms)
            )

    def frame(self) -> Frame:
        for level, storey in zip(self.levels[1:], self.building.storeys, strict=True):
            self.nodes[level[0]] = replace(self.nodes[level[0]], mass=(storey.weight / G, 0, 0))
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
