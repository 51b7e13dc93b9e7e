"""A regular concrete moment frame, and its elastic analysis to Standard 2800 edition 3.

Members run between centre lines, floors are rigid and bases are fixed. The slab spans two ways,
so half of a floor's load is on the frame's beams and half reaches its columns through cross beams.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from seismolab.codes import standard2800
from seismolab.codes.concrete import CRACKED_BEAM, CRACKED_COLUMN, Materials
from seismolab.codes.standard2800 import Site
from seismolab.core.arrays import Array
from seismolab.core.units import G
from seismolab.structures.frame import Frame, Section
from seismolab.structures.grid import Grid
from seismolab.structures.linear import Linear

SEISMIC_LIVE_SHARE = 0.2
_ON_BEAMS = 0.5


@dataclass(frozen=True)
class MemberSizes:
    """One storey's concrete (m): the side of its square columns, and the beams on top of them."""

    column: float
    beam_width: float
    beam_depth: float


@dataclass(frozen=True)
class DesignInput:
    """What the designer is given. Loads are in N for each metre of the frame's length, the same on
    every floor, and include its own weight. The design may use `drift_share` of the drift limit."""

    site: Site
    behaviour_factor: float
    special: bool
    grid: Grid
    dead: float
    live: float
    materials: Materials
    drift_share: float = 1.0

    @property
    def storeys(self) -> int:
        return len(self.grid.heights)

    @property
    def seismic_load(self) -> float:
        return self.dead + SEISMIC_LIVE_SHARE * self.live

    @property
    def floor_weight(self) -> float:
        return self.seismic_load * sum(self.grid.widths)

    def design_period(self, analytical: float) -> float:
        height = sum(self.grid.heights)
        return standard2800.design_period(self.site, "concrete-moment-frame", height, analytical)

    def frame(
        self, outlines: Sequence[MemberSizes], beams: float = 1.0, columns: float = 1.0
    ) -> Frame:
        """Elastic, under the seismic weight, with these shares of the gross bending stiffness."""

        def section(width: float, depth: float, share: float) -> Section:
            return Section(self.materials.modulus, width * depth, share * width * depth**3 / 12)

        uprights = [section(o.column, o.column, columns) for o in outlines]
        spans = [section(o.beam_width, o.beam_depth, beams) for o in outlines]
        frame = self.grid.frame(
            lambda storey, _: uprights[storey],
            lambda storey, _: spans[storey],
            masses=[self.floor_weight / G] * self.storeys,
            loads=[_ON_BEAMS * self.seismic_load] * self.storeys,
            rigid_floors=True,
        )
        nodes = (replace(node, weight=(1 - _ON_BEAMS) * G * node.mass[0]) for node in frame.nodes)
        return replace(frame, nodes=tuple(nodes))


class Analysis:
    """The cracked frame under its seismic weight, and under the equivalent static forces."""

    def __init__(self, brief: DesignInput, outlines: Sequence[MemberSizes]) -> None:
        self.brief = brief
        site = brief.site
        r = brief.behaviour_factor
        grid = brief.grid
        linear = Linear(brief.frame(outlines, CRACKED_BEAM, CRACKED_COLUMN))
        self.periods = linear.periods(3)
        period = brief.design_period(float(self.periods[0]))
        weights = [brief.floor_weight] * brief.storeys
        self.forces = standard2800.static_forces(site, period, r, weights, grid.heights)
        self.gravity, self.quake = linear.static(gravity=1.0), linear.static(self.forces.forces)
        carried = (brief.dead + brief.live) * sum(grid.widths) * np.arange(brief.storeys, 0.0, -1)
        indices = standard2800.stability_indices(
            carried, self.quake.drift, self.forces.storey_shears
        )
        self.p_delta = 1 / (1 - np.minimum(indices, 0.5))
        drift = standard2800.drift_amplification(site, r) * self.quake.drift * self.p_delta
        limit = brief.drift_share * standard2800.drift_limit(site, period, brief.storeys, r)
        self.drift_ratio: Array = drift / limit
        self.stability_ratio: Array = indices / standard2800.stability_limit(r)

    def combined(self, storey: int, members: list[int], factors: Array) -> tuple[Array, Array]:
        """End forces (combinations, members, 6), and each combination's load on a beam (N/m)."""
        brief = self.brief
        load = factors[:, 0] * brief.dead + factors[:, 1] * brief.live
        gravity = np.multiply.outer(load / brief.seismic_load, self.gravity.force[members])
        quake = np.multiply.outer(factors[:, 2] * self.p_delta[storey], self.quake.force[members])
        return gravity + quake, _ON_BEAMS * load
