"""Whether a concrete column would fail in shear, which its hinges do not model."""

from dataclasses import replace

from seismolab.codes.concrete import nominal_moment
from seismolab.structures.concrete_hinges import Calibrated
from seismolab.structures.concrete_hoops import clear_height
from seismolab.structures.concrete_members import ConcreteMember
from seismolab.structures.concrete_sizing import DesignedFrame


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
