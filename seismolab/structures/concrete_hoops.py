"""The members of a sized concrete frame, with the fewest hoops that the code allows."""

import math

from seismolab.codes import concrete
from seismolab.codes.concrete import COVER, Materials, Rectangle, nominal_moment
from seismolab.structures.concrete_members import ConcreteMember, Hoops
from seismolab.structures.concrete_sizing import DesignedFrame

_DIAMETERS = (0.010, 0.012, 0.014, 0.016)
_CLOSEST = 0.07
_STEP = 0.005
# The widest gap between legs: in a special column, and elsewhere.
_CONFINING_LEGS = 0.2
_BETWEEN_LEGS = 0.35
_TO_HOOPS = 0.04


def _legs(section: Rectangle, gap: float) -> int:
    """Each leg needs a bar to hold."""
    bars = min(section.layers[0][1].number, section.layers[-1][1].number)
    return max(2, min(bars, 1 + math.ceil((section.width - 2 * COVER) / gap)))


def _hoops(legs: int, widest: float, needed: float, materials: Materials) -> Hoops:
    """The thinnest that give the area `needed` in each metre without being too close to cast."""
    for diameter in _DIAMETERS:
        area = legs * math.pi * diameter**2 / 4
        spacing = area / max(needed, area / widest)
        if spacing >= min(_CLOSEST, widest) - 1e-9:
            break
    spacing = round(_STEP * max(math.floor(spacing / _STEP + 1e-6), 1), 3)
    return Hoops(diameter, spacing, legs, materials.steel)


def _beam(sized: DesignedFrame, storey: int, bay: int) -> ConcreteMember:
    brief = sized.brief
    outline = sized.outlines[storey]
    steel = sized.beams[storey]
    materials = brief.materials
    span = brief.grid.widths[bay]
    width = outline.beam_width
    section = Rectangle.beam(width, outline.beam_depth, steel.top, steel.bottom)
    moments = nominal_moment(section, materials) + nominal_moment(section.flipped(), materials)
    gravity = abs(float(sized.analysis.gravity.force[brief.grid.beam(storey, bay), 1]))
    shear = moments / (span - outline.column) + gravity
    depth = outline.beam_depth - COVER
    bar = min(steel.top.millimetres, steel.bottom.millimetres) / 1000
    widest = concrete.widest_hoops(depth, bar, False, brief.special)
    needed = concrete.shear_hoops(shear, width, depth, materials)
    hoops = _hoops(_legs(section, _BETWEEN_LEGS), widest, needed, materials)
    return ConcreteMember(section, materials, hoops, span / 2)


def clear_height(sized: DesignedFrame, storey: int) -> float:
    """Of a storey's columns, below its beams (m)."""
    return sized.brief.grid.heights[storey] - sized.outlines[storey].beam_depth


def _column(sized: DesignedFrame, storey: int, line: int) -> ConcreteMember:
    brief = sized.brief
    side = sized.outlines[storey].column
    materials = brief.materials
    bars = sized.column_steel(storey, line).bars
    section = Rectangle.column(side, bars)
    load = round(-float(sized.analysis.gravity.axial[brief.grid.column(storey, line)]))
    shear = 2 * nominal_moment(section, materials, load) / clear_height(sized, storey)
    needed = concrete.shear_hoops(shear, side, side - COVER, materials)
    if brief.special:
        needed = max(needed, concrete.confining_hoops(side, side - 2 * _TO_HOOPS, materials))
    widest = concrete.widest_hoops(side, bars.millimetres / 1000, True, brief.special)
    legs = _legs(section, _CONFINING_LEGS if brief.special else _BETWEEN_LEGS)
    hoops = _hoops(legs, widest, needed, materials)
    return ConcreteMember(section, materials, hoops, brief.grid.heights[storey] / 2, load)


def members_of(sized: DesignedFrame, hoop_spacing: float = 1.0) -> dict[int, ConcreteMember]:
    """By their places in the frame. Hoops carry the shear of a member that yields at both ends,
    and a column bears its gravity load. `hoop_spacing` multiplies the spacing that this needs."""
    grid = sized.brief.grid
    members = {}
    for storey in range(sized.brief.storeys):
        for line in range(grid.lines):
            members[grid.column(storey, line)] = _column(sized, storey, line)
        for bay in range(grid.lines - 1):
            members[grid.beam(storey, bay)] = _beam(sized, storey, bay)
    return {index: member.with_wider_hoops(hoop_spacing) for index, member in members.items()}
