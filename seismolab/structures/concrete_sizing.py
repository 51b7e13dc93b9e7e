"""Sizes a concrete moment frame: the smallest members grow until bars fit and drifts pass.

Each storey has one beam and one square column, with separate bars for the outer and inner columns.
`concrete_hoops` adds the hoops. Joints are taken to be detailed well enough, and are not checked.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from seismolab.codes import concrete
from seismolab.codes.concrete import Bars, Materials, Rectangle, design_moments
from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.structures.concrete_frames import Analysis, DesignInput, MemberSizes

# Sides and depths go in steps of 50 mm.
_STEP = 0.05
_LEAST_COLUMN = 6
_LARGEST_COLUMN = 24
_DEEPEST_BEAM = 22
MOST_BEAM_STEEL = 0.02
MOST_COLUMN_STEEL = 0.03

_DIAMETERS = (14, 16, 18, 20, 22, 25, 28, 32)
_FACTORS = np.array(concrete.COMBINATIONS)
_NO_LOAD = np.zeros(1)


def _by_area(usual: range, heavy: range) -> list[Bars]:
    options = [Bars(n, d) for n in usual for d in _DIAMETERS] + [Bars(n, 32) for n in heavy]
    return sorted(options, key=lambda bars: bars.number * bars.millimetres**2)


_BEAM_BARS = _by_area(range(3, 7), range(7, 19))
_BEAM_AREAS = [bars.area for bars in _BEAM_BARS]
_COLUMN_BARS = _by_area(range(8, 17, 4), range(20, 53, 4))


@dataclass(frozen=True)
class BeamSteel:
    """`hogging` and `sagging` are design strengths (N·m); `ratio` is demand over strength."""

    top: Bars
    bottom: Bars
    hogging: float
    sagging: float
    ratio: float


@dataclass(frozen=True)
class ColumnSteel:
    """`strength` is the least design moment (N·m) under the earthquake's axial loads."""

    bars: Bars
    strength: float
    ratio: float


@dataclass(frozen=True, eq=False)
class DesignedFrame:
    """Lists run by storey from the bottom. `columns` has the outer ones' steel, then the inner."""

    brief: DesignInput
    outlines: tuple[MemberSizes, ...]
    beams: tuple[BeamSteel, ...]
    columns: tuple[tuple[ColumnSteel, ...], ...]
    analysis: Analysis

    def column_steel(self, storey: int, line: int) -> ColumnSteel:
        return self.columns[storey][0 < line < self.brief.grid.lines - 1]

    def joint_ratio(self, storey: int) -> float:
        """The least ΣM of columns over ΣM of beams, at the joints above a storey but the top."""
        pairs = zip(self.columns[storey], self.columns[storey + 1], strict=True)
        return min(
            (below.strength + above.strength) / _at_joint(self.beams[storey], inner)
            for inner, (below, above) in enumerate(pairs)
        )


def _at_joint(beam: BeamSteel, inner: int) -> float:
    return beam.hogging + beam.sagging if inner else max(beam.hogging, beam.sagging)


@lru_cache(maxsize=4096)
def _beam_strength(
    width: float, depth: float, materials: Materials, stretched: Bars, compressed: Bars
) -> float:
    section = Rectangle.beam(width, depth, compressed, stretched)
    return float(design_moments(section, materials, _NO_LOAD)[0])


@lru_cache(maxsize=64)
def _column_options(side: float, materials: Materials) -> list[tuple[Bars, Rectangle, float]]:
    """Lightest first, each with its largest design moment under any axial load."""
    options = []
    for bars in _COLUMN_BARS:
        if concrete.LEAST_COLUMN_STEEL <= bars.area / side**2 <= MOST_COLUMN_STEEL:
            section = Rectangle.column(side, bars)
            _, moments = concrete.interaction(section, materials, True)
            options.append((bars, section, float(moments.max())))
    return options


def _beam_steel(analysis: Analysis, storey: int, outline: MemberSizes) -> BeamSteel | None:
    brief = analysis.brief
    width = outline.beam_width
    depth = outline.beam_depth
    members = [brief.grid.beam(storey, bay) for bay in range(brief.grid.lines - 1)]
    forces, load = analysis.combined(storey, members, _FACTORS)
    ends = np.stack([-forces[..., 2], forces[..., 5]])
    peaked = (forces[..., 1] > 0) & (forces[..., 4] > 0)
    in_span = (forces[..., 1] ** 2 / (2 * load[:, None]) + ends[0]) * peaked
    hogging = float(-ends.min())
    sagging = float(max(ends.max(), in_span.max()))
    area = width * (depth - concrete.COVER)
    materials = brief.materials
    strength = partial(_beam_strength, width, depth, materials)

    def options(moment: float) -> list[Bars]:
        too_few = moment / (concrete.STEEL_FACTOR * materials.steel * depth)
        least = max(materials.least_beam_steel * area, too_few)
        first = bisect_left(_BEAM_AREAS, least)
        last = bisect_right(_BEAM_AREAS, MOST_BEAM_STEEL * area)
        return _BEAM_BARS[first:last]

    share = concrete.least_sagging_share(brief.special)
    bottoms = options(max(sagging, share * hogging))
    for top in options(hogging):
        for bottom in bottoms:
            up = strength(bottom, top)
            if up < sagging:
                continue
            down = strength(top, bottom)
            if up >= share * down:
                if down >= hogging:
                    return BeamSteel(top, bottom, down, up, max(hogging / down, sagging / up))
                break
    return None


def _column_steel(
    analysis: Analysis, storey: int, side: float, lines: list[int], at_least: float
) -> ColumnSteel | None:
    brief = analysis.brief
    forces, _ = analysis.combined(storey, [brief.grid.column(storey, n) for n in lines], _FACTORS)
    moments = np.abs(forces[..., 2::3]).max(axis=-1)
    shaken = _FACTORS[:, 2] != 0
    compressions = forces[..., 0].copy()
    needed = max(float(moments.max()), at_least)
    for bars, section, largest in _column_options(side, brief.materials):
        if largest < needed:
            continue
        strengths = design_moments(section, brief.materials, compressions)
        if (strengths > moments).all() and strengths[shaken].min() >= at_least:
            ratio = float((moments / strengths).max())
            return ColumnSteel(bars, float(strengths[shaken].min()), ratio)
    return None


def _outlines(columns: Array, depths: Array) -> tuple[MemberSizes, ...]:
    """A beam is about 0.6 of its depth wide, but no wider than its columns."""
    widths = np.clip(np.floor(0.6 * depths + 0.5), 6, columns)
    sizes = (np.array([columns, widths, depths]).T * _STEP).round(2)
    return tuple(MemberSizes(*row) for row in sizes.tolist())


def _stiffest_step(
    brief: DesignInput, outlines: tuple[MemberSizes, ...], storey: int
) -> tuple[bool, int]:
    """Whether a column (or else a beam), and of which storey, cuts this storey's drift most for
    its concrete. The drift is in proportion to the sum of L/I of the columns and of the beams."""
    grid = brief.grid
    side = outlines[storey].column
    height = grid.heights[storey]
    span = max(grid.widths)
    bays = grid.lines - 1
    flexibility = height / (concrete.CRACKED_COLUMN * side**4 * grid.lines)
    gains = {(True, storey): flexibility / (side**2 * height * grid.lines)}
    for floor in range(max(storey - 1, 0), storey + 1):
        width = outlines[floor].beam_width
        depth = outlines[floor].beam_depth
        flexibility = span / (concrete.CRACKED_BEAM * width * depth**3 * bays)
        # A beam serves two storeys, and a base is stiffer than any beam.
        gains[False, floor] = flexibility / (width * depth * span * bays) / (1 if storey else 2)
    return max(gains, key=lambda step: round(math.log(gains[step]), 6))


@lru_cache(maxsize=64)
def size_frame(
    brief: DesignInput,
    analyse: Callable[[DesignInput, tuple[MemberSizes, ...]], Analysis] = Analysis,
    strong_column: float = concrete.STRONG_COLUMN,
) -> DesignedFrame:
    """`strong_column` is the least ΣM of columns over ΣM of beams at a special frame's joints.

    Raises `InputError`, naming the limit, if no member in range will do.
    """
    count = brief.storeys
    span = max(brief.grid.widths)
    last = brief.grid.lines - 1
    columns = np.full(count, float(_LEAST_COLUMN))
    depths = np.full(count, float(max(7, math.ceil(span / 14 / _STEP))))
    groups = [lines for lines in ([0, last], list(range(1, last))) if lines]
    while True:
        outlines = _outlines(columns, depths)
        analysis = analyse(brief, outlines)
        # Why the columns (True) or beams (False) of a storey must grow.
        needs: dict[tuple[bool, int], str] = {}
        beams = [_beam_steel(analysis, s, outline) for s, outline in enumerate(outlines)]
        steel = []
        for s, outline in enumerate(outlines):
            if beams[s] is None:
                needs[False, s] = f"to keep their steel under {MOST_BEAM_STEEL:.0%}"
            # Each column at a joint takes half. The roof's joints are exempt.
            met = [b for b in beams[max(s - 1, 0) : min(s + 1, count - 1)] if b and brief.special]
            found = []
            for inner, lines in enumerate(groups):
                joint = max((_at_joint(beam, inner) for beam in met), default=0.0)
                at_least = strong_column * joint / 2
                found.append(_column_steel(analysis, s, outline.column, lines, at_least))
            if None in found:
                needs[True, s] = f"to keep their steel under {MOST_COLUMN_STEEL:.0%}"
            steel.append(tuple(filter(None, found)))
        # Stiffness is bought last, since members that grow for strength bring some with them.
        for s in () if needs else range(count):
            if max(analysis.drift_ratio[s], analysis.stability_ratio[s]) > 1:
                limit = "drift" if analysis.drift_ratio[s] > 1 else "stability"
                needs[_stiffest_step(brief, outlines, s)] = f"to meet the {limit} limit"
        if not needs:
            return DesignedFrame(
                brief, outlines, tuple(filter(None, beams)), tuple(steel), analysis
            )
        for (is_column, s), why in needs.items():
            sizes, most = (columns, _LARGEST_COLUMN) if is_column else (depths, _DEEPEST_BEAM)
            if sizes[s] >= most:
                members, way = ("columns", "wider") if is_column else ("beams", "deeper")
                raise InputError(
                    f"the {members} of storey {s + 1} would have to be {way} than the limit of "
                    f"{most * _STEP * 1000:.0f} mm {why}. Use lighter loads, fewer storeys, "
                    "a larger R or more of the drift limit."
                )
            sizes[s] += 1
        # No member is smaller than the one above it.
        columns, depths = (np.maximum.accumulate(sizes[::-1])[::-1] for sizes in (columns, depths))
