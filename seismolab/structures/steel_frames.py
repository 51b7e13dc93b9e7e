"""A regular steel moment frame, and its checks to Standard 2800 edition 3 and allowable stresses.

Each storey has one section for its beams, one for its two outer columns and one for the inner
ones. Members run between centre lines, joints are rigid, and bases are fixed.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

import numpy as np

from seismolab.codes import fema356, standard2800, steel
from seismolab.codes.standard2800 import Site, StaticForces
from seismolab.codes.steel import ST37
from seismolab.core.arrays import Array, summed_from_the_roof
from seismolab.core.units import G
from seismolab.structures.frame import Beam, Frame
from seismolab.structures.grid import Grid
from seismolab.structures.linear import Linear
from seismolab.structures.steel_hinges import HingeModel, axial_ratio, elastic_section, rated_hinge
from seismolab.structures.steel_sections import SteelSection

BEAMS, OUTER, INNER = GROUPS = range(3)
GROUP_NAMES = ("beams", "outer columns", "inner columns")
SEISMIC_LIVE_SHARE = 0.2
_FIXED_BASE_G = 1.0

Sections = Sequence[Sequence[SteelSection]]
"""By storey from the bottom, and then by group."""


@dataclass(frozen=True)
class DesignInput:
    """What the designer is given. Loads are in N/m on each floor's beams, lowest first, and
    include the frame's own weight. The design may use `drift_share` of the code's drift limit."""

    site: Site
    behaviour_factor: float
    grid: Grid
    dead: tuple[float, ...]
    live: tuple[float, ...]
    drift_share: float = 1.0

    @property
    def storeys(self) -> int:
        return len(self.dead)

    @property
    def height(self) -> float:
        return sum(self.grid.heights)

    @property
    def seismic_loads(self) -> Array:
        return np.array(self.dead) + SEISMIC_LIVE_SHARE * np.array(self.live)

    @property
    def weights(self) -> Array:
        """N, of each floor."""
        return self.seismic_loads * sum(self.grid.widths)

    def group(self, line: int) -> int:
        return OUTER if line in (0, self.grid.lines - 1) else INNER

    def members(self, storey: int, group: int) -> list[int]:
        grid = self.grid
        if group == BEAMS:
            return [grid.beam(storey, bay) for bay in range(grid.lines - 1)]
        return [grid.column(storey, n) for n in range(grid.lines) if self.group(n) == group]

    def frame(self, sections: Sections, loads: Array) -> Frame:
        elastic = [[elastic_section(shape, ST37) for shape in shapes] for shapes in sections]
        return self.grid.frame(
            lambda storey, line: elastic[storey][self.group(line)],
            lambda storey, _: elastic[storey][BEAMS],
            masses=(self.weights / G).tolist(),
            loads=loads.tolist(),
            rigid_floors=True,
        )


class Checks:
    """One choice of sections, analysed. Every ratio is demand over what is allowed."""

    def __init__(self, brief: DesignInput, sections: Sections) -> None:
        self.brief = brief
        self.sections = sections
        self._full = np.array(brief.dead) + np.array(brief.live)
        linear = Linear(brief.frame(sections, self._full))
        self.gravity = linear.static(gravity=1.0)
        self.apply_code(linear)

    def apply_code(self, linear: Linear) -> None:
        """Sets the earthquake's member forces at the working level, and the drift and stability."""
        brief = self.brief
        site = brief.site
        r = brief.behaviour_factor
        grid = brief.grid
        analytical = float(linear.periods(1)[0])
        self.period = standard2800.design_period(
            site, "steel-moment-frame", brief.height, analytical
        )
        self.forces: StaticForces = standard2800.static_forces(
            site, self.period, r, brief.weights, grid.heights
        )
        self.quake = linear.static(self.forces.forces)
        carried = summed_from_the_roof(self._full) * sum(grid.widths)
        self.stability = standard2800.stability_indices(
            carried, self.quake.drift, self.forces.storey_shears
        )
        self.stability_limit = standard2800.stability_limit(r)
        self.p_delta = 1 / (1 - np.minimum(self.stability, 0.5))
        self.drift = standard2800.drift_amplification(site, r) * self.quake.drift * self.p_delta
        limit = standard2800.drift_limit(site, self.period, brief.storeys, r)
        self.drift_limit = brief.drift_share * limit

    def strength(self, storey: int, group: int, shape: SteelSection) -> float:
        """If the group had this section and the same forces: under dead and live load, and with
        the earthquake either way at a third more stress."""
        members = self.brief.members(storey, group)
        worst = 0.0
        gravity = self.gravity.force[members]
        quake = self.quake.force[members]
        check = self._beam if group == BEAMS else self._column
        for sign, increase in (
            (0, 1.0),
            (1, steel.EARTHQUAKE_INCREASE),
            (-1, steel.EARTHQUAKE_INCREASE),
        ):
            # A column's interaction formula has its own allowance for P-delta.
            factor = sign * (self.p_delta[storey] if group == BEAMS else 1.0)
            for force in (gravity + factor * quake).tolist():
                worst = max(worst, check(storey, group, shape, force, increase))
        return worst

    def _beam(
        self, storey: int, _: int, shape: SteelSection, force: list[float], increase: float
    ) -> float:
        _axial, shear, start, _axial, other_shear, end = force
        sagging = shear**2 / (2 * self._full[storey]) - start if min(shear, other_shear) > 0 else 0
        bending = max(abs(start), abs(end), sagging) / shape.elastic_modulus
        shearing = max(abs(shear), abs(other_shear)) / (shape.depth * shape.web)
        ratios = bending / steel.allowable_bending(ST37), shearing / steel.allowable_shear(ST37)
        return max(ratios) / increase

    def _column(
        self, storey: int, group: int, shape: SteelSection, force: list[float], increase: float
    ) -> float:
        height = self.brief.grid.heights[storey]
        in_plane = self._length_factors[storey][group] * height / shape.radius
        stresses = force[0] / shape.area, max(abs(force[2]), abs(force[5])) / shape.elastic_modulus
        slenderness = max(in_plane, height / shape.weak_radius)
        interaction = steel.beam_column_ratio(
            ST37, *stresses, slenderness, in_plane, increase=increase
        )
        if increase > 1:
            return interaction
        return max(
            interaction, axial_ratio(shape, ST37, height, force[0]) / fema356.MOST_AXIAL_RATIO
        )

    @cached_property
    def _length_factors(self) -> list[dict[int, float]]:
        grid = self.brief.grid
        sections = self.sections

        def restraint(level: int, group: int) -> float:
            if not level:
                return _FIXED_BASE_G
            meeting = range(level - 1, min(level + 1, len(sections)))
            columns = sum(sections[s][group].inertia / grid.heights[s] for s in meeting)
            beams = sections[level - 1][BEAMS].inertia / max(grid.widths)
            return columns / (beams * (1 if group == OUTER else 2))

        return [
            {
                group: steel.sway_length_factor(restraint(s + 1, group), restraint(s, group))
                for group in (OUTER, INNER)
            }
            for s in range(len(sections))
        ]

    def strong_column(self, storey: int, group: int, sections: Sections) -> float:
        """Beams' over columns' strength at the joints on top of a storey; 0 at the exempt roof."""
        if storey == self.brief.storeys - 1 or not self.brief.members(storey, group):
            return 0.0
        columns = 0.0
        for s in (storey, storey + 1):
            members = self.brief.members(s, group)
            shape = sections[s][group]
            load = (np.abs(self.quake.axial[members]) - self.gravity.axial[members]).max()
            columns += steel.strong_column_strength(ST37, shape.plastic_modulus, load / shape.area)
        beam = sections[storey][BEAMS].plastic_modulus * ST37.yield_stress
        return beam * (1 if group == OUTER else 2) / max(columns, 1.0)


def hinged_frame(
    brief: DesignInput,
    sections: Sections,
    *,
    hinges: HingeModel = "lignos",
    damping: float = 0.05,
    expected_strength: float = 1.0,
    strength_loss: bool = True,
) -> tuple[Frame, Array]:
    """The frame under its seismic weight with a hinge at each end of each member, and each
    member's IO, LS and CP rotations by FEMA 356. A column's hinges are set by its gravity load."""
    elastic = brief.frame(sections, brief.seismic_loads)
    tension = Linear(elastic).static(gravity=1.0).axial
    members = list(elastic.members)
    limits = np.zeros((len(elastic.members), 3))
    for storey, shapes in enumerate(sections):
        for group, shape in enumerate(shapes):
            for index in brief.members(storey, group):
                hinge = rated_hinge(
                    shape,
                    ST37,
                    elastic.length(index),
                    # Whole newtons, so that every machine builds the same frame.
                    None if group == BEAMS else round(-tension[index]),
                    model=hinges,
                    expected_strength=expected_strength,
                    strength_loss=strength_loss,
                )
                members[index] = replace(cast(Beam, members[index]), ends=(hinge.law, hinge.law))
                limits[index] = hinge.limits
    return replace(elastic, members=tuple(members), damping=damping), limits
