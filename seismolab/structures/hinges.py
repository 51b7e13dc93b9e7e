"""Hinge laws for the ends of a `Beam`, from what codes and tests say of the whole member."""

from seismolab.core.errors import InputError, require_positive
from seismolab.structures.frame import Section
from seismolab.structures.laws import (
    Bilinear,
    CrackingHinge,
    CyclicLoss,
    DeterioratingSteel,
    Points,
)
from seismolab.structures.steel_backbones import Backbone

# Before it yields or cracks, a hinge is this many times as stiff as its member.
_STEEL_RIGIDITY = 20.0
_CONCRETE_RIGIDITY = 5.0
# A member snaps back if its hinges soften at a third of 6EI/L, so stay well short of that.
STEEPEST_FALL = 0.2


def sway_stiffness(section: Section, length: float) -> float:
    """6EI/L: end moment over chord rotation, in double curvature."""
    return 6 * section.modulus * section.inertia / require_positive("length", length, "m")


def steel_hinge(
    section: Section,
    length: float,
    moment: float,
    *,
    a: float | None = 9.0,
    b: float = 11.0,
    c: float = 0.6,
    hardening: float = 0.03,
) -> Bilinear:
    """A FEMA 356 hinge that yields at `moment` (N·m); the defaults are a compact beam's.

    `a` and `b` are plastic rotations in multiples of θy = `moment` / (6EI/L). The member hardens
    at `hardening` times its elastic slope up to `a`. It then falls to `c` times `moment` by `b`,
    or later if that would be steeper than a fifth of 6EI/L, and keeps that strength. What it
    loses on one side it never regains. With `a` None it loses no strength.
    """
    member = sway_stiffness(section, length)
    stiffness = _STEEL_RIGIDITY * member
    rotation = moment / member
    slope = hardening / (1 - hardening)
    ratio = slope / (_STEEL_RIGIDITY + slope)
    if a is None:
        return Bilinear(stiffness, moment, hardening=ratio)
    fall = max(b - a, (1 + slope * a - c) / STEEPEST_FALL) * rotation
    cap = a * rotation / (1 - ratio)
    return Bilinear(stiffness, moment, hardening=ratio, cap=cap, fall=fall, residual=c)


def deteriorating_hinge(
    section: Section, length: float, moment: float, backbone: Backbone, share: float
) -> DeterioratingSteel:
    """A hinge that yields at `moment` (N·m), and makes a member in double curvature follow the
    `backbone`. It hardens and falls no more steeply than a fifth of 6EI/L.

    Cycles can take away `share` of its strength. So that share loses its strength 1/`share` times
    as fast as the backbone's Λ says of the whole.
    """
    member = sway_stiffness(section, length)
    stiffness = _STEEL_RIGIDITY * member
    between_hinges = 1 / member - 1 / stiffness
    steepest = STEEPEST_FALL * member
    rise = min((backbone.peak - 1) * moment, steepest * backbone.to_cap)
    peak = moment + rise
    loss = peak - backbone.residual * moment
    # The part between the hinges bends more as the moment rises, and springs back as it falls.
    cap = backbone.to_cap - rise * between_hinges
    fall = backbone.to_zero * loss / peak + loss * between_hinges
    return DeterioratingSteel(
        stiffness,
        moment,
        hardening=rise / cap / stiffness,
        cap=cap,
        fall=max(fall, loss / steepest),
        residual=backbone.residual,
        loss=CyclicLoss(share, share * backbone.energy_rotation),
    )


def concrete_hinge(
    section: Section,
    length: float,
    cracking: float,
    positive: Points,
    negative: Points | None = None,
    *,
    unloading: float = 0.5,
    pinching: tuple[float, float] = (1.0, 1.0),
    strength_loss: float = 0.0,
) -> CrackingHinge:
    """A hinge that makes a member in double curvature follow a given envelope.

    The member has the stiffness of `section` up to the `cracking` moment, then passes through
    the (chord rotation, moment) points: yield, ultimate and any more. Positive is sagging in a
    beam that runs from left to right. `Degrading` explains the options.
    """
    member = sway_stiffness(section, length)
    inner = (1 - 1 / _CONCRETE_RIGIDITY) / member

    def side(points: Points) -> Points:
        if any(moment >= member * rotation for rotation, moment in points):
            raise InputError("A hinge's envelope must lie below its elastic line, 6EI/L.")
        whole = ((cracking / member, cracking), *points)
        return tuple((rotation - moment * inner, moment) for rotation, moment in whole)

    return CrackingHinge(
        side(positive),
        side(negative or positive),
        unloading=unloading,
        pinching=pinching,
        strength_loss=strength_loss,
    )
