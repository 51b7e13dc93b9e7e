"""A concrete moment frame: the kit's sizing and hinges, under any code's forces."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from seismolab.codes import concrete, standard2800
from seismolab.codes.concrete import Bars, Rectangle, design_moments, nominal_moment
from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.core.text import plain_digits
from seismolab.structures import Beam, Frame, Linear
from seismolab.structures.concrete_frames import Analysis, DesignInput, MemberSizes
from seismolab.structures.concrete_hinges import Calibrated, hinged_frame
from seismolab.structures.concrete_hoops import members_of
from seismolab.structures.concrete_sizing import BeamSteel, ColumnSteel, DesignedFrame, size_frame
from seismolab.structures.laws import CrackingHinge
from seismolab.structures.state import LEAST_PLASTIC
from seismolab.studies.frame.building import DesignBasis
from seismolab.studies.frame.code_check import CodeCheck
from seismolab.studies.frame.members import FrameModels, Sections, fallen_beam, read
from seismolab.studies.frame.settings import Settings

LABELS = {
    "beam": "Beams (mm)",
    "top_bars": "Top bars",
    "bottom_bars": "Bottom bars",
    "column": "Columns (mm)",
    "outer_bars": "Outer bars",
    "inner_bars": "Inner bars",
}
HELP = (
    "A beam is its width and depth, such as 300x500. A column is square. 4d20 is four bars of "
    "20 mm; a column's bars are a multiple of four."
)
DAMAGE = ("Yielded", "Past its peak moment")
_FACTORS = np.array(concrete.COMBINATIONS)
_MOST_STEEL = 0.08
_COLUMN_BARS = ("outer_bars", "inner_bars")


@dataclass(frozen=True)
class _Brief(DesignInput):
    """Each floor carries its one of `shares` times the brief's loads."""

    shares: tuple[float, ...] = ()

    def frame(
        self, outlines: Sequence[MemberSizes], beams: float = 1.0, columns: float = 1.0
    ) -> Frame:
        frame = super().frame(outlines, beams, columns)
        nodes = list(frame.nodes)
        members = list(frame.members)
        for storey, share in enumerate(self.shares):
            for n in frame.levels[storey + 1]:
                mass = (share * nodes[n].mass[0], 0.0, 0.0)
                nodes[n] = replace(nodes[n], mass=mass, weight=share * nodes[n].weight)
            for n in (self.grid.beam(storey, bay) for bay in range(len(self.grid.widths))):
                if isinstance(beam := members[n], Beam):
                    members[n] = replace(beam, load=share * beam.load)
        return replace(frame, nodes=tuple(nodes), members=tuple(members))


class _Analysis(Analysis):
    """The cracked frame, with the building's code in place of the brief's."""

    def __init__(
        self, building: DesignBasis, brief: DesignInput, outlines: Sequence[MemberSizes]
    ) -> None:
        self.building = building
        self.brief = brief
        linear = Linear(brief.frame(outlines, concrete.CRACKED_BEAM, concrete.CRACKED_COLUMN))
        self.elastic = linear.frame
        self.periods = linear.periods(3)
        self.code = code = CodeCheck(building.rules, building, linear)
        self.gravity = linear.static(gravity=1.0)
        self.quake = code.working
        self.p_delta = code.p_delta
        self.drift_ratio = code.drift_ratios
        self.stability_ratio = code.stability_ratios

    def combined(self, storey: int, members: list[int], factors: Array) -> tuple[Array, Array]:
        forces, load = super().combined(storey, members, factors)
        return forces, self.building.shares[storey] * load


def _brief(building: DesignBasis) -> DesignInput:
    """`_Analysis` uses neither its site nor its R."""
    given = building.grid, building.dead, building.live, building.materials
    return _Brief(standard2800.Site(edition=4), 1.0, True, *given, shares=building.shares)


def _written(bars: Bars) -> str:
    return f"{bars.number}d{bars.millimetres}"


def size(building: DesignBasis) -> Sections:
    try:
        sized = size_frame(
            _brief(building), partial(_Analysis, building), building.rules.strong_column
        )
    except InputError as error:
        message = str(error).replace(
            "a larger R or more of the drift limit", "shorter bays or a larger R"
        )
        raise InputError(message[0].upper() + message[1:]) from None
    return [
        {
            "beam": f"{1000 * outline.beam_width:.0f}x{1000 * outline.beam_depth:.0f}",
            "top_bars": _written(beam.top),
            "bottom_bars": _written(beam.bottom),
            "column": f"{1000 * outline.column:.0f}",
            "outer_bars": _written(columns[0].bars),
            "inner_bars": _written(columns[-1].bars),
        }
        for outline, beam, columns in zip(sized.outlines, sized.beams, sized.columns, strict=True)
    ]


def _sizes(text: str, example: str) -> list[float]:
    """In metres, from millimetres written as in the example."""
    words = re.split(r"\s*[x×*]\s*", plain_digits(text).lower().removesuffix("mm").strip())
    if len(words) != len(example.split("x")) or not all(word.isdecimal() for word in words):
        raise InputError(f"{text!r} is not a size. Write whole millimetres, such as {example}.")
    if not all(200 <= int(word) <= 2000 for word in words):
        raise InputError(f"{text} is out of range; give 200 to 2000 mm.")
    return [int(word) / 1000 for word in words]


def _bars(text: str, area: float, multiple: int = 1) -> Bars:
    """`area` is that of their concrete."""
    match = re.fullmatch(r"(\d+)\s*[dtøφϕ⌀]\s*(\d+)", plain_digits(text).lower().strip())
    if not match:
        raise InputError(f"{text!r} is not a set of bars. Write their number and size, as in 8d20.")
    bars = Bars(int(match[1]), int(match[2]))
    if bars.number < 2 or not 8 <= bars.millimetres <= 57:
        raise InputError(f"{text} is out of range; give two bars or more, of 8 to 57 mm.")
    if bars.number % multiple:
        raise InputError(f"{text} cannot be spaced evenly round a square. Give a multiple of four.")
    if bars.area > _MOST_STEEL * area:
        raise InputError(
            f"{text} is {bars.area / area:.0%} of the section, and more than {_MOST_STEEL:.0%} "
            "does not fit. Give fewer bars or a larger section."
        )
    return bars


def _outline(sections: Sections, storey: int) -> MemberSizes:
    (side,) = read(sections, storey, "column", partial(_sizes, example="500"))
    return MemberSizes(side, *read(sections, storey, "beam", partial(_sizes, example="300x500")))


def _checked_beam(analysis: _Analysis, sections: Sections, storey: int) -> BeamSteel:
    building = analysis.building
    outline = _outline(sections, storey)
    size = (outline.beam_width, outline.beam_depth)
    materials = building.materials
    if outline.beam_depth > building.grid.heights[storey] / 2:
        raise InputError(
            f"The beams ({sections[storey]['beam']}) take more than half the height of storey "
            f"{storey + 1}. Give shallower beams or a taller storey."
        )
    top, bottom = (
        read(sections, storey, key, partial(_bars, area=math.prod(size) / 2))
        for key in ("top_bars", "bottom_bars")
    )
    bent = Rectangle.beam(*size, bottom, top), Rectangle.beam(*size, top, bottom)
    members = [building.grid.beam(storey, bay) for bay in range(len(building.grid.widths))]
    # Three hinges make a beam a mechanism.
    load = getattr(analysis.elastic.members[members[0]], "load", 0.0)
    if load * max(building.grid.widths) ** 2 / 8 > sum(nominal_moment(s, materials) for s in bent):
        raise fallen_beam(storey, sections[storey]["beam"])
    hogging, sagging = (float(design_moments(s, materials, np.zeros(1))[0]) for s in bent)
    forces, loads = analysis.combined(storey, members, _FACTORS)
    at_ends = np.stack([-forces[..., 2], forces[..., 5]])
    peaked = np.minimum(forces[..., 1], forces[..., 4]) > 0
    in_span = peaked * (forces[..., 1] ** 2 / (2 * loads[:, None]) + at_ends[0])
    down = -float(at_ends.min())
    up = float(max(at_ends.max(), in_span.max()))
    return BeamSteel(top, bottom, hogging, sagging, max(down / hogging, up / sagging))


def _checked_column(
    analysis: _Analysis, sections: Sections, storey: int, inner: bool
) -> ColumnSteel:
    building = analysis.building
    side = _outline(sections, storey).column
    bars = read(sections, storey, _COLUMN_BARS[inner], partial(_bars, area=side**2, multiple=4))
    section = Rectangle.column(side, bars)
    members = [building.grid.column(storey, line) for line in building.lines(inner)]
    gravity = -analysis.gravity.axial[members].min()
    used = gravity / concrete.interaction(section, building.materials, False)[0][-1]
    if used > 0.8:
        raise InputError(
            f"The {'inner' if inner else 'outer'} columns ({sections[storey]['column']} mm) of "
            f"storey {storey + 1} use {used:.0%} of their crushing strength under gravity alone; "
            "80% is the most. Give them a larger section, or less mass above them."
        )
    forces, _ = analysis.combined(storey, members, _FACTORS)
    strengths = design_moments(section, building.materials, forces[..., 0].copy())
    with np.errstate(divide="ignore"):
        ratio = float((np.abs(forces[..., 2::3]).max(axis=-1) / strengths).max())
    return ColumnSteel(bars, float(strengths[_FACTORS[:, 2] != 0].min()), ratio)


def _storey_strength(analysis: _Analysis, sized: DesignedFrame, storey: int) -> float:
    """2·ΣM_n/h, with each column under its gravity load."""
    building = analysis.building
    moments = 0.0
    for line in range(building.grid.lines):
        bars = sized.column_steel(storey, line).bars
        section = Rectangle.column(sized.outlines[storey].column, bars)
        compression = -analysis.gravity.axial[building.grid.column(storey, line)]
        moments += nominal_moment(section, building.materials, compression)
    return 2 * moments / building.grid.heights[storey]


def _damage(frame: Frame) -> Array:
    """The plastic rotations at yield and at the peak, which is an envelope's third point."""

    def thresholds(law: object) -> tuple[float, float]:
        assert isinstance(law, CrackingHinge)
        return LEAST_PLASTIC, min(law.plastic_at(2))

    return np.array([thresholds(getattr(member, "ends", ("",))[0]) for member in frame.members])


def assemble(building: DesignBasis, sections: Sections, settings: Settings) -> FrameModels:
    brief = _brief(building)
    storeys = range(building.storeys)
    outlines = tuple(_outline(sections, s) for s in storeys)
    analysis = _Analysis(building, brief, outlines)
    kinds = [inner for inner in (False, True) if building.lines(inner)]
    beams = tuple(_checked_beam(analysis, sections, s) for s in storeys)
    columns = tuple(
        tuple(_checked_column(analysis, sections, s, inner) for inner in kinds) for s in storeys
    )
    sized = DesignedFrame(brief, outlines, beams, columns, analysis)
    frame = hinged_frame(sized, Calibrated(cyclic_loss=settings.cyclic_loss), settings.damping)
    joints = [building.rules.strong_column / max(sized.joint_ratio(s), 0.01) for s in storeys[:-1]]
    ratios: dict[str, list[float | None]] = {
        "Beams": [beam.ratio for beam in beams],
        "Columns": [max(column.ratio for column in pair) for pair in columns],
        "Strong columns": [*joints, None],
    }
    elastic = replace(analysis.elastic, damping=settings.damping)
    strengths = np.array([_storey_strength(analysis, sized, s) for s in storeys])
    hoops = members_of(sized)[0].hoops
    warning = (
        f"The kit gives this frame modern hoops ({hoops} mm in its lowest outer columns), sound "
        "joints and no infill. For an older one, describe an existing building."
    )
    damage = _damage(frame)
    return FrameModels(elastic, frame, analysis.code, ratios, strengths, damage, (), (warning,))


def weak_columns(building: DesignBasis, sections: Sections) -> Sections:
    """Sides of about three quarters, with 1% of steel."""
    weaker = []
    for row in sections:
        side = max(250, 50 * round(0.75 * int(row["column"]) / 50))
        least = concrete.LEAST_COLUMN_STEEL * (side / 1000) ** 2
        options = (Bars(n, d) for n in (8, 12, 16) for d in (12, 14, 16, 18, 20, 22, 25, 28))
        bars = _written(next(bars for bars in options if bars.area >= least))
        weaker.append({"column": str(side), "outer_bars": bars, "inner_bars": bars})
    return weaker
