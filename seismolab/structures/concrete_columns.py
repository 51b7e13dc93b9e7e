"""Whether a concrete column would fail in shear, and the hinge of one that does."""

from dataclasses import dataclass, replace

from seismolab.codes.concrete import nominal_moment
from seismolab.structures.concrete_hinges import Calibrated, SmoothBars, after_cracking
from seismolab.structures.concrete_hoops import clear_height
from seismolab.structures.concrete_members import LEAST_SHEAR_DRIFT, ConcreteMember
from seismolab.structures.concrete_sizing import DesignedFrame
from seismolab.structures.hinges import STEEPEST_FALL, sway_stiffness
from seismolab.structures.laws import Points

# A solver needs some strength after the fall, and some rotation between two points.
_LAST_STRENGTH = 0.02
_LEAST_PLATEAU = 0.1


def shear_ratio(member: ConcreteMember) -> float:
    """The shear at the peak moment, over the shear strength that is left after large cycles.
    Above 1 the member would fail in shear."""
    shear = Calibrated.ultimate_strength * member.yield_moment() / member.shear_span
    return shear / member.shear_strength(ductility=6)


def failure(member: ConcreteMember) -> str:
    """The mode: "flexure", "flexure-shear" (shear after yield) or "shear" (before yield)."""
    moment = nominal_moment(member.section, member.materials, member.compression)
    if moment / member.shear_span > member.shear_strength():
        return "shear"
    return "flexure-shear" if shear_ratio(member) > 1 else "flexure"


@dataclass(frozen=True, kw_only=True)
class ShearCritical(Calibrated):
    """The hinge of a column that fails in shear, before or after yield. Its moment is `lever` (m)
    times the column's shear. The shear falls on a straight line between the drifts at shear
    failure and at axial failure, as in Elwood's model (2004).

    Its `pinching` was fitted to eight tested columns.
    """

    lever: float
    pinching: float = 0.9

    def envelope(self, member: ConcreteMember) -> Points:
        """(chord rotation, moment) at its strength, at shear failure and at axial failure."""
        sheared = replace(member, shear_span=self.lever)
        yield_moment = member.yield_moment()
        moment = min(yield_moment, sheared.shear_strength() * self.lever)
        rotation = self.yield_rotation * member.yield_rotation() * moment / yield_moment
        rotation = after_cracking(member, rotation, moment)
        drift = sheared.shear_failure_drift() if failure(sheared) != "shear" else LEAST_SHEAR_DRIFT
        plateau = max(drift - rotation, _LEAST_PLATEAU * rotation)
        steepest = STEEPEST_FALL * sway_stiffness(member.gross, 2 * member.shear_span)
        fall = member.axial_failure_drift() - rotation - plateau
        at_shear = rotation + self.rotation_capacity * plateau
        at_axial = at_shear + max(self.rotation_capacity * fall, moment / steepest)
        return (rotation, moment), (at_shear, 1.001 * moment), (at_axial, _LAST_STRENGTH * moment)


def flexural_behaviour(member: ConcreteMember) -> Calibrated:
    """The hinge that suits its bars."""
    return SmoothBars() if member.smooth_bars else Calibrated()


def behaviour_of(member: ConcreteMember) -> Calibrated:
    """The hinge that suits a column's mode of failure."""
    if failure(member) == "flexure":
        return flexural_behaviour(member)
    return ShearCritical(lever=member.shear_span)


def clear_columns(
    sized: DesignedFrame, members: dict[int, ConcreteMember]
) -> list[list[ConcreteMember]]:
    """A frame's columns by storey and line, over their clear height, as a shear check needs."""
    grid = sized.brief.grid
    return [
        [
            replace(members[grid.column(storey, line)], shear_span=clear_height(sized, storey) / 2)
            for line in range(grid.lines)
        ]
        for storey in range(sized.brief.storeys)
    ]
