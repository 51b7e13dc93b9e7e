"""A steel frame with X-braces in its middle bay. Its beams and bases are pinned.

Braces are sized for the earthquake in compression, by allowable stresses. Under Eurocode 8 they are
slender, and the one in tension takes the whole storey shear. Columns are sized for the earthquake,
and for the forces of all the braces above them at their full strength.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from seismolab.codes import braced_frames, eurocode8, fema356
from seismolab.codes import steel as code
from seismolab.codes.steel import ST37
from seismolab.core.errors import InputError
from seismolab.structures import PINNED, Bar, Beam, Elastic, Frame, Linear, steel_sizing
from seismolab.structures.braces import Brace
from seismolab.structures.steel_frames import BEAMS, INNER, OUTER
from seismolab.structures.steel_hinges import axial_ratio, elastic_section, rated_hinge
from seismolab.structures.steel_sections import SteelSection, steel_section, steel_sections
from seismolab.studies.frame import steel
from seismolab.studies.frame.building import DesignBasis
from seismolab.studies.frame.code_check import CodeCheck
from seismolab.studies.frame.members import YIELDED, FrameModels, Sections, fallen_beam, read
from seismolab.studies.frame.settings import Settings

LABELS = steel.LABELS | {"brace": "Braces"}
HELP = f"{steel.HELP} A brace may also be a channel or a box of two: UPN200, 2UPN120."
DAMAGE = ("Yielded or buckled", *steel.DAMAGE[1:])
BRACES = 3
"""The place of the braces among a storey's sections, after the beams and the columns."""
_ROUNDS_THAT_MAY_SHRINK = 3

Shapes = list[list[SteelSection]]


@cache
def _candidate_sections(group: int, tension_only: bool = False) -> tuple[SteelSection, ...]:
    """Lightest first. Heavy columns are HD sections, which are stiff about both axes. Boxes are too
    stocky for most braces that work in tension only, so those may be open sections too."""
    if group == BRACES and tension_only:
        return steel_sections("2UPN", "UPN", "HEB", "HEM")
    if group == BRACES:
        return steel_sections("2UPN")
    if group == BEAMS:
        return steel_sizing.candidate_sections(BEAMS)
    light = [shape for shape in steel_sizing.candidate_sections(OUTER) if shape.depth <= 0.3]
    heavy = (s for s in steel_sections("HD") if s.name.startswith("HD400"))
    return *light, *heavy


def _brace_section(name: str) -> SteelSection:
    shape = steel_section(name)
    if shape.family == "L":
        raise InputError(f"{shape.name} is an angle. Give a section such as 2UPN120 or UPN200.")
    return shape


def _braced_bay(building: DesignBasis) -> int:
    return (len(building.grid.widths) - 1) // 2


def _brace(building: DesignBasis, storey: int, shape: SteelSection) -> Brace:
    """The two are joined where they cross, so each buckles over half its length."""
    width = building.grid.widths[_braced_bay(building)]
    return Brace.rolled(shape, ST37, math.hypot(width, building.grid.heights[storey]), 0.5)


def _slenderness_ratio(brace: Brace) -> float:
    """Above 1 if the non-dimensional slenderness is outside Eurocode 8's range for X-braces."""
    least, largest = eurocode8.X_BRACE_SLENDERNESS
    slenderness = math.sqrt(ST37.yield_stress / code.euler_stress(ST37, brace.slenderness))
    return max(least / slenderness, slenderness / largest)


def _candidates(building: DesignBasis, storey: int, group: int) -> list[SteelSection]:
    """In the order of preference: lightest first, but Eurocode 8's slenderness before weight."""
    shapes = _candidate_sections(group, building.rules.tension_only)
    if group == BRACES and building.rules.tension_only:
        return sorted(shapes, key=lambda s: _slenderness_ratio(_brace(building, storey, s)) > 1)
    return list(shapes)


def _storey_strength(building: DesignBasis, storey: int, shape: SteelSection) -> float:
    """When one brace yields and the other buckles, N."""
    brace = _brace(building, storey, shape)
    cosine = building.grid.widths[_braced_bay(building)] / brace.length
    return (brace.tensile_strength + brace.compressive_strength) * cosine


def _elastic_frame(building: DesignBasis, shapes: Shapes) -> Frame:
    """The columns and beams of the grid, and then two braces for each storey."""
    grid = building.grid
    bay = _braced_bay(building)
    columns = steel.column_shapes(building, shapes)
    frame = grid.frame(
        lambda storey, line: elastic_section(columns[grid.column(storey, line)], ST37),
        lambda storey, _: elastic_section(shapes[storey][BEAMS], ST37),
        masses=building.masses.tolist(),
        loads=building.seismic_loads.tolist(),
        beam_ends=lambda storey, _: ("pin", "pin"),
        base=PINNED,
        rigid_floors=True,
    )
    braces = [
        Bar(
            grid.node(s, foot),
            grid.node(s + 1, top),
            Elastic(_brace(building, s, row[BRACES]).stiffness),
            p_delta=True,
            name=f"brace of storey {s + 1}",
        )
        for s, row in enumerate(shapes)
        for foot, top in ((bay, bay + 1), (bay + 1, bay))
    ]
    return replace(frame, members=(*frame.members, *braces))


class _Checks:
    """One choice of sections, analysed. Each method gives demand over what is allowed, if a
    storey's group had this section and the same forces."""

    def __init__(self, building: DesignBasis, shapes: Shapes) -> None:
        self.building = building
        self.shapes = shapes
        self.elastic = _elastic_frame(building, shapes)
        linear = Linear(self.elastic)
        self.code = CodeCheck(building.rules, building, linear)
        self.gravity = -linear.static(gravity=1.0).axial
        """Each member's compression under the seismic weight, N."""
        self.full = self.gravity * building.full_loads[0] / building.seismic_loads[0]
        self.quake = np.abs(self.code.working.axial)

    def of(self, group: int) -> Callable[[int, SteelSection], float]:
        if group in (OUTER, INNER):
            return partial(self.column, group)
        return self.beam if group == BEAMS else self.brace

    def beam(self, storey: int, shape: SteelSection) -> float:
        moment = self.building.full_loads[storey] * max(self.building.grid.widths) ** 2 / 8
        return float(moment / shape.elastic_modulus / code.allowable_bending(ST37))

    def brace(self, storey: int, shape: SteelSection) -> float:
        first = len(self.elastic.members) - 2 * (self.building.storeys - storey)
        pair = slice(first, first + 2)
        brace = _brace(self.building, storey, shape)
        if self.building.rules.tension_only:
            # The stress that gravity causes as the columns shorten is the same in any section.
            squeeze = self.gravity[pair].max() / self.shapes[storey][BRACES].area * shape.area
            cosine = self.building.grid.widths[_braced_bay(self.building)] / brace.length
            tension = self.code.p_delta[storey] * self.code.forces.storey_shears[storey] / cosine
            buckled = squeeze / brace.compressive_strength
            return float(max(tension / brace.tensile_strength, buckled if buckled > 1 else 0.0))
        force = (self.full + self.code.p_delta[storey] * self.quake)[pair].max()
        slenderness = brace.slenderness
        stress = braced_frames.allowable_brace_stress(ST37, slenderness) * code.EARTHQUAKE_INCREASE
        too_slender = slenderness / braced_frames.most_brace_slenderness(ST37)
        return max(float(force / shape.area / stress), too_slender if too_slender > 1 else 0.0)

    def _from_braces(self, storey: int) -> float:
        """On a column of the braced bay, when every brace above has yielded or buckled."""
        force = 0.0
        for s in range(storey, self.building.storeys):
            brace = _brace(self.building, s, self.shapes[s][BRACES])
            strength = brace.tensile_strength
            if s > storey:
                strength += brace.compressive_strength
            force += strength * self.building.grid.heights[s] / brace.length
        return force

    def column(self, group: int, storey: int, shape: SteelSection) -> float:
        building = self.building
        worst = 0.0
        height = building.grid.heights[storey]
        bay = _braced_bay(building)
        allowable = code.allowable_compression(ST37, height / shape.weak_radius) * shape.area
        for line in building.lines(inner=group == INNER):
            index = building.grid.column(storey, line)
            shaken = self.full[index] + self.code.p_delta[storey] * self.quake[index]
            mechanism = self.gravity[index]
            if line in (bay, bay + 1):
                mechanism += self._from_braces(storey)
            worst = max(
                worst,
                shaken / code.EARTHQUAKE_INCREASE / allowable,
                axial_ratio(shape, ST37, height, self.full[index]) / fema356.MOST_AXIAL_RATIO,
                axial_ratio(shape, ST37, height, mechanism),
            )
        return float(worst)


def _too_large(building: DesignBasis, storey: int, group: int, why: str) -> InputError:
    largest = _candidate_sections(group, building.rules.tension_only)[-1]
    members = list(LABELS.values())[group].lower()
    return InputError(
        f"No section is large enough for the {members} of storey {storey + 1} ({why}): "
        f"{largest.name} is the largest. Use fewer storeys, lighter loads or frames "
        "that are closer together."
    )


def _strengthened(checks: _Checks, *, shrink: bool) -> Shapes:
    """The lightest sections for these forces, or else the heaviest. No column or brace is lighter
    than the one above it."""
    shapes = [list(row) for row in checks.shapes]
    for storey in reversed(range(len(shapes))):
        for group, now in enumerate(checks.shapes[storey]):
            least = 0.0 if shrink else now.area
            if group != BEAMS and storey + 1 < len(shapes):
                least = max(least, shapes[storey + 1][group].area)
            check = checks.of(group)
            rungs = _candidates(checks.building, storey, group)
            passing = (one for one in rungs if one.area >= least and check(storey, one) <= 1)
            shapes[storey][group] = next(passing, max(rungs, key=lambda shape: shape.area))
    return shapes


def size(building: DesignBasis) -> Sections:
    """For strength; then the braces of the storey that drifts most grow until every one passes."""
    shapes = [
        [_candidate_sections(group)[3] for group in range(len(LABELS))] for _ in building.shares
    ]
    for _ in range(_ROUNDS_THAT_MAY_SHRINK):
        shapes = _strengthened(_Checks(building, shapes), shrink=True)
    while True:
        checks = _Checks(building, shapes)
        if (shapes := _strengthened(checks, shrink=False)) != checks.shapes:
            continue
        for storey, row in enumerate(shapes):
            for group, shape in enumerate(row):
                if checks.of(group)(storey, shape) > 1:
                    raise _too_large(building, storey, group, "strength")
        excess = np.maximum(checks.code.drift_ratios, checks.code.stability_ratios)
        if excess.max() <= 1:
            return [{k: s.name for k, s in zip(LABELS, row, strict=True)} for row in shapes]
        storey = int(excess.argmax())
        area = shapes[storey][BRACES].area
        larger = [shape for shape in _candidates(building, storey, BRACES) if shape.area > area]
        if not larger:
            raise _too_large(building, storey, BRACES, "drift")
        shapes[storey][BRACES] = larger[0]


def assemble(building: DesignBasis, sections: Sections, settings: Settings) -> FrameModels:
    storeys = range(building.storeys)
    shapes = [
        [
            read(sections, s, key, _brace_section if key == "brace" else steel.i_section)
            for key in LABELS
        ]
        for s in storeys
    ]
    for s in storeys:
        moment = building.seismic_loads[s] * max(building.grid.widths) ** 2 / 8
        if moment > shapes[s][BEAMS].plastic_modulus * ST37.yield_stress:
            raise fallen_beam(s, shapes[s][BEAMS].name)
    checks = _Checks(building, shapes)
    columns = steel.column_shapes(building, shapes)
    elastic = replace(checks.elastic, damping=settings.damping)
    buckling = steel.buckling_limit(elastic, columns)
    members = list(elastic.members)
    first_brace = len(elastic.members) - 2 * building.storeys
    damage = np.full((len(members), len(DAMAGE)), np.inf)
    for index, member in enumerate(members):
        if isinstance(member, Bar):
            storey = (index - first_brace) // 2
            brace = _brace(building, storey, shapes[storey][BRACES])
            if checks.gravity[index] > brace.compressive_strength:
                raise InputError(
                    f"The braces ({sections[storey]['brace']}) of storey {storey + 1} buckle under "
                    "gravity alone, as the columns shorten. Give them a larger section."
                )
            members[index] = replace(member, law=brace.strut)
            damage[index, 0] = YIELDED * brace.length
        elif isinstance(member, Beam) and index < len(columns):
            load = round(checks.gravity[index])
            length = elastic.length(index)
            hinge = rated_hinge(columns[index], ST37, length, load, model=settings.hinges)
            members[index] = replace(member, ends=(hinge.law, hinge.law))
            damage[index] = YIELDED, *hinge.limits
    frame = replace(elastic, members=tuple(members))
    ratios: dict[str, list[float | None]] = {
        "Beams": [checks.beam(s, shapes[s][BEAMS]) for s in storeys],
        "Columns": [
            max(checks.column(g, s, shapes[s][g]) for g in (OUTER, INNER)) for s in storeys
        ],
        "Braces": [checks.brace(s, shapes[s][BRACES]) for s in storeys],
    }
    if building.rules.tension_only and building.storeys > 2:
        braces = [_brace(building, s, shapes[s][BRACES]) for s in storeys]
        ratios["Brace slenderness"] = [_slenderness_ratio(brace) for brace in braces]
    strengths = np.array([_storey_strength(building, s, shapes[s][BRACES]) for s in storeys])
    warnings = tuple(steel.slender_sections([], columns))
    return FrameModels(
        elastic, frame, checks.code, ratios, strengths, damage, (buckling,), warnings
    )


def weak_columns(building: DesignBasis, sections: Sections) -> Sections:
    return steel.lighter_columns(building, sections, "area")
