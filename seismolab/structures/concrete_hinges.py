"""The hinges of concrete members: an envelope from cracking onwards, and the shape of the loops."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import cast

from seismolab.codes.concrete import STEEL_MODULUS, cracking_moment, nominal_moment, yield_stiffness
from seismolab.core.units import MPA
from seismolab.structures.concrete_hoops import members_of
from seismolab.structures.concrete_members import ConcreteMember
from seismolab.structures.concrete_sizing import DesignedFrame
from seismolab.structures.frame import Beam, Frame
from seismolab.structures.hinges import concrete_hinge, sway_stiffness
from seismolab.structures.law_parts import parts_of
from seismolab.structures.laws import (
    CrackingHinge,
    CyclicLoss,
    Degrading,
    DeterioratingConcrete,
    Points,
)

# The branches stay distinct however heavy the steel or the axial load.
_STIFFEST_YIELD = 0.8
_LATEST_CRACKING = 0.7
_EARLIEST_CRACKING = 0.05
RESIDUAL = 0.2
"""The share of its peak moment that a hinge keeps after its fall."""
CYCLIC_SHARE = 1 / 3
"""The share of its strength that a hinge can lose with cycles. Fitted: see docs/bench.md."""


@dataclass(frozen=True)
class Behaviour:
    """A trilinear hinge. It yields at the nominal moment, at `yield_rotation` times the rotation
    of bending alone. Its peak moment is `ultimate_strength` times that, a `plastic_rotation`
    later, or as the member's own rule says if that is None. It then keeps that moment.
    `rotation_capacity` multiplies every rotation past yield.

    With a `stiffness_loss` of 0 a hinge unloads at its uncracked slope; with 1 it would unload from
    yield straight to the origin. `pinching` is the share of the earlier peak's moment that is still
    missing when the cracks close. `strength_loss` is as in `Degrading`.
    """

    yield_rotation: float
    ultimate_strength: float
    plastic_rotation: float | None
    stiffness_loss: float
    strength_loss: float
    pinching: float
    rotation_capacity: float = 1.0

    def envelope(self, member: ConcreteMember) -> Points:
        """(chord rotation, moment) at yield and at the peak, under a positive moment."""
        section = member.section
        materials = member.materials
        load = member.compression
        moment = nominal_moment(section, materials, load)
        bending = moment / yield_stiffness(section, materials, load) * member.shear_span / 3
        rotation = after_cracking(member, self.yield_rotation * bending, moment)
        plastic = self.rotation_capacity * (self.plastic_rotation or member.plastic_rotation())
        return (rotation, moment), (rotation + plastic, self.ultimate_strength * moment)


ASSUMED = Behaviour(1.0, 1.15, 0.025, stiffness_loss=0.7, strength_loss=0.005, pinching=0.4)
"""A trilinear hinge with values that were assumed, and not taken from tests."""


@dataclass(frozen=True)
class Calibrated(Behaviour):
    """A hinge that follows the rules of `ConcreteMember`, and loses strength after its peak. With
    `cyclic_loss` it also loses strength as it dissipates energy.

    Its yield moment counts confinement, and its yield rotation bar slip and shear. The ratio 1.13
    is Haselton's. The loops are ours: `stiffness_loss` and `CYCLIC_SHARE` were fitted to eight
    tested columns.
    """

    yield_rotation: float = 1.0
    ultimate_strength: float = 1.13
    plastic_rotation: float | None = None
    stiffness_loss: float = 0.86
    strength_loss: float = 0.0
    pinching: float = 0.0
    cyclic_loss: bool = True

    def envelope(self, member: ConcreteMember) -> Points:
        """(chord rotation, moment) at yield, at the peak and at the end of the fall."""
        moment = member.yield_moment()
        rotation = after_cracking(member, self.yield_rotation * member.yield_rotation(), moment)
        plastic = self.rotation_capacity * (self.plastic_rotation or member.plastic_rotation())
        fall = self.rotation_capacity * (1 - RESIDUAL) * member.falling_rotation()
        cap = rotation + plastic
        peak = self.ultimate_strength * moment
        return (rotation, moment), (cap, peak), (cap + fall, RESIDUAL * peak)


@dataclass(frozen=True)
class SmoothBars(Calibrated):
    """The hinge of a member with smooth bars, by O'Reilly and Sullivan (2019). The bars slip, so
    one crack opens and closes, and the loops are thin.

    Its `stiffness_loss` was fitted to one tested frame.
    """

    ultimate_strength: float = 1.077
    stiffness_loss: float = 1.0
    pinching: float = 0.7
    cyclic_loss: bool = False

    def envelope(self, member: ConcreteMember) -> Points:
        """(chord rotation, moment) at yield, at the peak and at the end of the fall."""
        (rotation, moment), *_ = super().envelope(member)
        f_y = member.materials.steel
        nu = max(member.axial_ratio, 0.1)
        yield_curvature = 2.1 * f_y / STEEL_MODULUS / member.section.depth
        hinge_length = 0.08 * member.shear_span + 0.022 * f_y / MPA * member.bar_diameter
        per_ductility = self.rotation_capacity * yield_curvature * hinge_length
        # The curvature ductility at which a fifth of the peak is lost, and the slope of the fall.
        ductility = 22.651 - 47.348 * min(nu, 0.25)
        slope = 0.0034 + 0.1437 * nu
        to_zero = self.ultimate_strength / slope
        cap = rotation + (ductility - 0.2 * to_zero - 1) * per_ductility
        end = cap + (1 - RESIDUAL) * to_zero * per_ductility
        peak = self.ultimate_strength * moment
        return (rotation, moment), (cap, peak), (end, RESIDUAL * peak)


def after_cracking(member: ConcreteMember, rotation: float, moment: float) -> float:
    """A yield rotation that is clearly more than the uncracked member's."""
    uncracked = moment / sway_stiffness(member.gross, 2 * member.shear_span)
    return max(rotation, uncracked / _STIFFEST_YIELD)


@lru_cache(maxsize=512)
def hinge_of(member: ConcreteMember, behaviour: Behaviour) -> CrackingHinge:
    """Moment against rotation, at the end of an uncracked member."""
    sides = behaviour.envelope(member), behaviour.envelope(member.flipped())
    weaker = min(side[0][1] for side in sides)
    cracking = cracking_moment(member.section, member.materials, member.compression)
    cracking = min(max(cracking, _EARLIEST_CRACKING * weaker), _LATEST_CRACKING * weaker)
    law = concrete_hinge(member.gross, 2 * member.shear_span, cracking, *sides)
    if isinstance(behaviour, Calibrated) and behaviour.cyclic_loss:
        plastic = sum(side[1][0] - side[0][0] for side in sides) / 2
        loss = CyclicLoss(CYCLIC_SHARE, member.energy_ratio() * plastic)
        law = DeterioratingConcrete(law.positive, law.negative, loss=loss)
    degrading = cast(Degrading, parts_of(law)[0])
    # Past this exponent unloading would be softer than the secant, and loops would give out energy.
    to_origin = min(
        1 - math.log(yielded[1] / cracked[1]) / math.log(yielded[0] / cracked[0])
        for cracked, yielded, *_ in (degrading.positive, degrading.negative or degrading.positive)
    )
    return replace(
        law,
        unloading=behaviour.stiffness_loss * to_origin,
        pinching=(1 - behaviour.pinching / 2, 1 - behaviour.pinching),
        strength_loss=behaviour.strength_loss,
    )


def hinged_frame(
    sized: DesignedFrame, behaviour: Behaviour, damping: float, hoop_spacing: float = 1.0
) -> Frame:
    """Uncracked members with a hinge at each end. A column's are set by its gravity load, and the
    damping by the first and third periods of the cracked elastic frame."""
    frame = sized.brief.frame(sized.outlines)
    members = list(frame.members)
    for index, member in members_of(sized, hoop_spacing).items():
        law = hinge_of(member, behaviour)
        members[index] = replace(cast(Beam, members[index]), ends=(law, law))
    periods = sized.analysis.periods.tolist()
    return replace(
        frame, members=tuple(members), damping=damping, damping_periods=(periods[0], periods[-1])
    )
