"""The code's checks of each member, and the paper's equation 6."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from seismolab.codes import braced_frames as appendix
from seismolab.codes import standard2800
from seismolab.codes.steel import (
    EARTHQUAKE_INCREASE,
    ST37,
    allowable_bending,
    allowable_compression,
    allowable_shear,
)
from seismolab.core.arrays import Array
from seismolab.structures import Linear
from seismolab.structures.steel_sections import SteelSection
from seismolab.studies.bracing.layout import BRACE_ENDS, OUTER, Layout

Ratios = dict[str, float]
"""Demand over what is allowed, by the name of the check."""
AFTER_BUCKLING = 0.3
"""The share of its strength that a buckled brace keeps, when a beam is sized against it."""


class Checks:
    """A frame under the code's loads. Each method checks a trial section against those forces."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.settings = layout.settings
        site = self.settings.site
        count = layout.storeys
        height = self.settings.storey_height
        self.period = standard2800.design_period(site, "other", count * height)
        factor = self.settings.behaviour_factor
        self.forces = standard2800.static_forces(
            site, self.period, factor, [layout.floor_weight] * count, [height] * count
        )
        self.linear = Linear(layout.frame(elastic=True))
        self.quake = self.linear.static(self.forces.forces)
        self.drift_limit = standard2800.drift_limit(site, self.period, count, factor)

    @cached_property
    def _axial(self) -> list[tuple[float, float, float]]:
        """Each member's compression from dead load and live load, and its earthquake force."""
        dead, live, seismic = self.layout.line_loads
        unit = -self.linear.static(gravity=1.0).axial / seismic
        return list(zip(dead * unit, live * unit, np.abs(self.quake.axial), strict=True))

    @cached_property
    def buckling_drifts(self) -> Array:
        """Each storey's drift when the code's forces, scaled up, bring its braces to P_sc. That
        ends its elastic range, so its ductility is a multiple of this."""
        layout = self.layout
        forces = np.abs(self.quake.axial[layout.brace_members]).reshape(layout.storeys, -1)
        strengths = [layout.brace_as_built(shape).compressive_strength for shape in layout.braces]
        drifts: Array = self.quake.drift * strengths / forces.max(axis=1)
        return drifts

    @staticmethod
    def _worst(each: list[Ratios]) -> Ratios:
        return {name: float(max(ratios[name] for ratios in each)) for name in each[0]}

    def brace(self, storey: int, shape: SteelSection) -> Ratios:
        layout = self.layout
        brace = self.layout.brace(shape)
        slenderness = brace.slenderness
        count = len(BRACE_ENDS[layout.system])
        waived = self.settings.low_rise_waiver and layout.storeys <= appendix.MOST_WAIVED_STOREYS

        def check(dead: float, live: float, quake: float) -> Ratios:
            gravity = max(0.0, dead + live)
            stress = allowable_compression(ST37, slenderness)
            ratios = {"gravity": gravity / (stress * shape.area)}
            if waived:
                force = gravity + appendix.amplified(quake, self.settings.behaviour_factor)
                ratios["0.4R × earthquake"] = force / brace.compressive_strength
                ratios["slenderness"] = slenderness / appendix.MOST_SLENDERNESS
            else:
                quake *= appendix.CHEVRON_FACTOR if layout.chevron else 1
                stress = appendix.allowable_brace_stress(ST37, slenderness)
                ratios["slenderness"] = slenderness / appendix.most_brace_slenderness(ST37)
            allowed = EARTHQUAKE_INCREASE * stress * shape.area
            return ratios | {"earthquake": (gravity + quake) / allowed}

        members = layout.brace_members[storey * count : (storey + 1) * count]
        return self._worst([check(*self._axial[member]) for member in members])

    def _column(self, shape: SteelSection, dead: float, live: float, quake: float) -> Ratios:
        slenderness = self.layout.column_slenderness(shape)
        factor = self.settings.behaviour_factor
        allowed = allowable_compression(ST37, slenderness) * shape.area
        ratios = {
            "gravity": (dead + live) / allowed,
            "earthquake": (dead + live + quake) / (EARTHQUAKE_INCREASE * allowed),
            "slenderness": slenderness / appendix.MOST_SLENDERNESS,
        }
        if self.settings.amplify_columns:
            pushed = appendix.column_compression(dead, live, quake, factor)
            pulled = appendix.column_tension(dead, quake, factor)
            ratios["0.4R × earthquake"] = pushed / self.layout.column_strength(shape)
            ratios["0.4R × uplift"] = pulled / (ST37.yield_stress * shape.area)
        return ratios

    def column(self, storey: int, shape: SteelSection) -> Ratios:
        return self._worst([self._column(shape, *self._axial[3 * storey + n]) for n in (0, 1)])

    def outer(self, storey: int, shape: SteelSection) -> Ratios:
        dead, live, _ = self._axial[3 * storey + OUTER]
        return self._worst([self._column(shape, dead / 2, live / 2, 0.0)])


def beam_ratios(layout: Layout, shape: SteelSection) -> Ratios:
    """As a simple span, with no help from the braces."""
    load = sum(layout.line_loads[:2])
    span = layout.settings.bay_width
    moment = load * span**2 / 8
    shear = load * span / 2
    return {
        "gravity": moment / (allowable_bending(ST37) * shape.elastic_modulus),
        "shear": shear / (allowable_shear(ST37) * shape.depth * shape.web),
    }


def strong_beam_ratios(layout: Layout, storey: int, shape: SteelSection) -> Ratios:
    """With one brace yielding and the other buckled. Gravity is not counted on as a relief."""
    ratios = beam_ratios(layout, shape)
    meeting = layout.braced_beam(storey)
    if meeting is None:
        return ratios
    brace = layout.brace(layout.braces[meeting])
    span = layout.settings.bay_width
    force = (brace.tensile_strength - AFTER_BUCKLING * brace.compressive_strength) * layout.sine
    gravity = layout.line_loads[2] * span**2 / 8 if layout.system == "inverted-V" else 0.0
    strength = shape.plastic_modulus * ST37.yield_stress
    return ratios | {"unbalanced force": (force * span / 4 + gravity) / strength}


@dataclass(frozen=True)
class Joint:
    """The forces (N) on the top of a column of the braced bay, when its braces are at strength."""

    above: float
    """P_sc of the column above."""
    beams: float
    """The end shears of the two beams, under dead and live load."""
    pushing: float
    """P_sc of the brace that stands on the joint."""
    pulling: float
    """P_st of the brace that hangs from it."""
    unbalanced: float
    """Half the vertical force that an inverted V leaves on the beam."""
    sine: float

    @property
    def demand(self) -> float:
        return self.above + self.beams + (self.pushing + self.pulling) * self.sine + self.unbalanced


def literal_joints(layout: Layout, storey: int) -> tuple[Joint, Joint]:
    """Equation 6 for the left column and the right, with only the braces that meet each joint."""
    system = layout.system
    roof = storey + 1 == layout.storeys
    own = layout.brace(layout.braces[storey])
    pushing = 0.0
    if not roof and system != "V":
        pushing = layout.brace(layout.braces[storey + 1]).compressive_strength
    pulling = 0.0 if system == "inverted-V" else own.tensile_strength
    both = Joint(
        above=0.0 if roof else layout.column_strength(layout.columns[storey + 1]),
        beams=sum(layout.line_loads[:2]) * layout.settings.bay_width,
        pushing=pushing,
        pulling=pulling,
        unbalanced=0.0,
        sine=layout.sine,
    )
    if system == "Z":  # a single diagonal stands on one column, and hangs from the other
        return replace(both, pulling=0.0), replace(both, pushing=0.0)
    return both, both


def joint(layout: Layout, storey: int) -> Joint:
    """Equation 6 with two rules of our own: both columns are sized for the larger force, and an
    inverted V adds its unbalanced force. A V's lifts the column, and is left out."""
    larger = max(literal_joints(layout, storey), key=lambda one: one.demand)
    if layout.system != "inverted-V":
        return larger
    own = layout.brace(layout.braces[storey])
    surplus = max(0.0, own.tensile_strength - own.compressive_strength)
    return replace(larger, unbalanced=surplus * layout.sine / 2)
