"""Force-deformation laws as plain data. Each states its initial `stiffness`.

A law has no units of its own: it is moment against rotation in a hinge, force against elongation
in a bar, and shear force against shear strain in a wall.
"""

from dataclasses import KW_ONLY, dataclass
from itertools import pairwise

from seismolab.core.errors import InputError, require_fraction, require_positive

Points = tuple[tuple[float, float], ...]


def area_under(points: Points) -> float:
    """The work done along an envelope, from the origin to its last point."""
    return sum((x1 - x0) * (f0 + f1) / 2 for (x0, f0), (x1, f1) in pairwise([(0.0, 0.0), *points]))


@dataclass(frozen=True)
class Elastic:
    """A force of `stiffness` times the deformation, however large."""

    stiffness: float

    def __post_init__(self) -> None:
        require_positive("stiffness", self.stiffness)


@dataclass(frozen=True)
class Bilinear:
    """Full loops, as of steel, with an optional loss of strength.

    After yield the slope is `hardening` times `stiffness`. Once the deformation is `cap` past
    yield, the force falls to `residual` times `strength` over a further `fall`, and stays there.

    It unloads at `stiffness`, and its hardening is kinematic. Strength lost on one side stays lost:
    the law never again carries more that way than it did at its farthest deformation.
    """

    stiffness: float
    strength: float
    _: KW_ONLY
    hardening: float = 0.0
    cap: float | None = None
    fall: float | None = None
    residual: float = 0.0

    def __post_init__(self) -> None:
        require_positive("stiffness", self.stiffness)
        require_positive("strength", self.strength)
        require_fraction("hardening", self.hardening)
        require_fraction("residual", self.residual)
        if self.cap is not None or self.fall is not None:
            require_positive("cap", self.cap)
            require_positive("fall", self.fall)


@dataclass(frozen=True)
class Degrading:
    """Loops that aim at the earlier peak, as of concrete or a buckling brace.

    `positive` and `negative` are the envelope: 2 to 5 (deformation, force) points, all given as
    positive numbers. The force stays level after the last point. Without `negative` the law is
    symmetric; with it, both sides must start at the same slope.

    The peak is the farthest point reached on a side's envelope. Unloading stiffness is the
    envelope's steepest slope, normally the first, times (peak / first point)^-`unloading`, by their
    deformations. Reloading goes from zero force through a pinching point to the peak, and is never
    steeper than unloading. With `pinching` = (a, b), that point has b times the peak's force. It
    lies the share a of the way from where reloading began to where unloading from the peak would
    have that same force. (1, 1) is no pinching.

    Once one side has passed its first point, each reversal under that side's force moves the other
    side's peak outwards, by `strength_loss` times the energy dissipated over the area under both
    envelopes. Each cycle to the same deformation then reaches less force than the one before.
    """

    positive: Points
    negative: Points | None = None
    _: KW_ONLY
    unloading: float = 0.0
    pinching: tuple[float, float] = (1.0, 1.0)
    strength_loss: float = 0.0

    def __post_init__(self) -> None:
        for side in ("positive", "negative"):
            points = tuple((float(d), float(f)) for d, f in getattr(self, side) or self.positive)
            object.__setattr__(self, side, points)
            if not 2 <= len(points) <= 5:
                raise InputError(f"{side} has {len(points)} points; give 2 to 5.")
            for deformation, force in points:
                require_positive(f"{side}: each deformation", deformation)
                require_positive(f"{side}: each force", force)
            if any(b[0] <= a[0] for a, b in pairwise(points)):
                raise InputError(f"{side}: each deformation must be larger than the one before.")
            if abs(points[0][1] / points[0][0] / self.stiffness - 1) > 1e-3:
                raise InputError("negative must start at the same slope as positive.")
        require_fraction("unloading", self.unloading)
        require_fraction("strength_loss", self.strength_loss)
        if not all(0 < share <= 1 for share in self.pinching):
            raise InputError(f"pinching must be two fractions above 0, not {self.pinching}.")

    @property
    def stiffness(self) -> float:
        """The slope from the origin to the first point."""
        deformation, force = self.positive[0]
        return force / deformation


@dataclass(frozen=True)
class CrackingHinge(Degrading):
    """A concrete hinge, whose first point is cracking and whose second is yield. Its plastic
    rotation counts from yield."""

    def inelastic_at(self, point: int) -> tuple[float, float]:
        """The rotation at a point of each side, less that of the uncracked hinge."""
        positive = self.positive[point]
        negative = (self.negative or self.positive)[point]
        return (
            positive[0] - positive[1] / self.stiffness,
            negative[0] - negative[1] / self.stiffness,
        )

    def plastic_at(self, point: int) -> tuple[float, float]:
        """The plastic rotation at a point of each side."""
        inelastic = self.inelastic_at(point)
        cracking = self.inelastic_at(1)
        return inelastic[0] - cracking[0], inelastic[1] - cracking[1]


@dataclass(frozen=True)
class CyclicLoss:
    """`share` of a hinge's yield force belongs to a `PeakOriented` part, which weakens as it
    dissipates energy. That part can dissipate `energy_rotation` (Λ) times its own yield force."""

    share: float
    energy_rotation: float

    def __post_init__(self) -> None:
        require_positive("share", self.share)
        require_fraction("share", self.share)
        require_positive("energy_rotation", self.energy_rotation)


@dataclass(frozen=True)
class DeterioratingSteel(Bilinear):
    """A steel hinge with a cap. One push follows the envelope of `Bilinear`, and cycles cause a
    further `loss`. The rest of the strength has full loops, and is never regained once lost."""

    _: KW_ONLY
    loss: CyclicLoss


@dataclass(frozen=True)
class DeterioratingConcrete(CrackingHinge):
    """A concrete hinge, whose points are cracking, yield, the peak and the end of the fall.
    Cycles cause a further `loss`. The rest of the strength has the loops of `Degrading`."""

    _: KW_ONLY
    loss: CyclicLoss


Law = Elastic | Bilinear | Degrading
