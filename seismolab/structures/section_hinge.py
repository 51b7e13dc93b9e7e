"""From the section of a concrete column to its hinge, in one call."""

from dataclasses import dataclass, replace

from seismolab.core.errors import InputError, require_positive
from seismolab.core.tables import Result, Table, from_rows
from seismolab.core.units import FORCE, MOMENT, PERCENT
from seismolab.structures import concrete_columns
from seismolab.structures.concrete_hinges import hinge_of
from seismolab.structures.concrete_members import Hoops, column
from seismolab.structures.frame import Section
from seismolab.structures.laws import Degrading, Points

_MODES = {
    "flexure": "in flexure",
    "flexure-shear": "in shear after it yields",
    "shear": "in shear before it yields",
}


@dataclass(frozen=True, eq=False, repr=False)
class ColumnHinge(Result):
    """Give `section` and `law` to a `Beam`, as `Beam(i, j, section, ends=(law, law))`."""

    section: Section
    law: Degrading
    failure: str
    """The mode: "flexure", "flexure-shear" or "shear"."""
    envelope: Points
    """(drift ratio, moment in N·m) at its strength, at the start of the fall and at the end."""
    shear_strength: float
    """N, before any yielding."""
    axial_failure: float | None
    """The `hinge_rotation` (rad) at which it drops its load; None if it fails in flexure."""

    def _summary(self) -> str:
        return (
            f"The column fails {_MODES[self.failure]}, and loses strength from a drift of "
            f"{PERCENT.show(self.envelope[1][0])}. Its shear strength is "
            f"{FORCE.show(self.shear_strength)}."
        )

    def _table(self) -> Table:
        headings = [("drift", "Drift", PERCENT), ("moment", "Moment", MOMENT)]
        return from_rows(headings, self.envelope)


def column_hinge(
    *,
    width: float,
    depth: float,
    length: float,
    compression: float,
    concrete_strength: float,
    steel_strength: float,
    bars: tuple[int, int],
    bar_diameter: float,
    hoop_diameter: float,
    hoop_spacing: float,
    hoop_legs: float = 2,
    hoop_strength: float | None = None,
    clear_cover: float = 0.03,
    smooth_bars: bool = False,
) -> ColumnHinge:
    """The hinge of a rectangular column in double curvature, over a clear `length`. Units are m, N
    and Pa, and `depth` is along the load.

    `bars` counts those along the width and along the depth, corners included: (3, 3) is eight in
    all. The hoops are of the bars' steel unless `hoop_strength` is given.
    """
    if min(bars) < 2:
        raise InputError(f"bars must be at least (2, 2), which is the four corners, not {bars}.")
    hoops = Hoops(
        require_positive("hoop_diameter", hoop_diameter, "m"),
        require_positive("hoop_spacing", hoop_spacing, "m"),
        require_positive("hoop_legs", hoop_legs),
        _stress("hoop_strength", hoop_strength or _stress("steel_strength", steel_strength)),
    )
    member = column(
        width=width,
        depth=depth,
        length=require_positive("length", length, "m") / 2,
        compression=compression,
        concrete_strength=_stress("concrete_strength", concrete_strength),
        steel_strength=_stress("steel_strength", steel_strength),
        bar_diameter=require_positive("bar_diameter", bar_diameter, "m"),
        inner_bars_across=bars[0] - 2,
        inner_bars_along=bars[1] - 2,
        clear_cover=require_positive("clear_cover", clear_cover, "m"),
        hoops=hoops,
    )
    member = replace(member, smooth_bars=smooth_bars)
    behaviour = concrete_columns.behaviour_of(member)
    law = hinge_of(member, behaviour)
    failure = concrete_columns.failure(member)
    return ColumnHinge(
        section=member.gross,
        law=law,
        failure=failure,
        envelope=behaviour.envelope(member),
        shear_strength=member.shear_strength(),
        axial_failure=None if failure == "flexure" else min(law.plastic_at(3)),
    )


def _stress(name: str, value: float) -> float:
    if require_positive(name, value, "Pa") < 1e6:
        raise InputError(f"{name} is in Pa, so {value:g} is too small. Write 20 MPa as 20e6.")
    return value
