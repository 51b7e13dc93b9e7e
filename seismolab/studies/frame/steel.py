"""A steel moment frame: the kit's sizing and hinges, under any code's forces."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from seismolab.codes import fema356, standard2800
from seismolab.codes.steel import ST37, compressive_strength
from seismolab.core.arrays import Array, summed_from_the_roof
from seismolab.core.errors import InputError
from seismolab.engine import Limit
from seismolab.structures import Frame, Linear, steel_frames
from seismolab.structures.steel_frames import BEAMS, INNER, OUTER, Checks, DesignInput
from seismolab.structures.steel_hinges import axial_ratio
from seismolab.structures.steel_sections import SteelSection, steel_section
from seismolab.structures.steel_sizing import candidate_sections, size_frame
from seismolab.studies.frame.building import DesignBasis
from seismolab.studies.frame.code_check import CodeCheck
from seismolab.studies.frame.members import YIELDED, FrameModels, Sections, fallen_beam, read
from seismolab.studies.frame.settings import Settings

LABELS = {"beam": "Beams", "outer_column": "Outer columns", "inner_column": "Inner columns"}
HELP = "Sections are IPE, HEA, HEB, HEM or HD, such as IPE400."
COLUMN_BUCKLING = "column buckling"
DAMAGE = fema356.STATES[1:]
_I_SECTIONS = ("IPE", "HEA", "HEB", "HEM", "HD")


class _Checks(Checks):
    """The kit's member checks, with the building's code in place of the brief's."""

    def __init__(
        self, building: DesignBasis, brief: DesignInput, sections: steel_frames.Sections
    ) -> None:
        self.building = building
        super().__init__(brief, sections)

    def apply_code(self, linear: Linear) -> None:
        self.code = code = CodeCheck(self.building.rules, self.building, linear)
        self.quake = code.working
        self.p_delta = code.p_delta
        self.drift = code.drift
        self.drift_limit = code.drift_limit
        self.stability = code.stability
        self.stability_limit = code.stability_limit

    def strong_column(self, storey: int, group: int, sections: steel_frames.Sections) -> float:
        return self.building.rules.strong_column * super().strong_column(storey, group, sections)


def _brief(building: DesignBasis) -> DesignInput:
    """`_Checks` uses neither its site nor its R."""
    dead, live = (tuple(w * s for s in building.shares) for w in (building.dead, building.live))
    return DesignInput(standard2800.Site(edition=4), 1.0, building.grid, dead, live)


def i_section(name: str) -> SteelSection:
    shape = steel_section(name)
    if shape.family not in _I_SECTIONS:
        raise InputError(f"{shape.name} is not an I-section. {HELP}")
    return shape


def size(building: DesignBasis) -> Sections:
    sized = size_frame(_brief(building), partial(_Checks, building))
    return [{k: s.name for k, s in zip(LABELS, row, strict=True)} for row in sized.sections]


def _shapes(sections: Sections) -> list[list[SteelSection]]:
    return [[read(sections, s, key, i_section) for key in LABELS] for s in range(len(sections))]


def column_shapes(
    building: DesignBasis, shapes: Sequence[Sequence[SteelSection]]
) -> list[SteelSection]:
    """Of each column, in the frame's order. A storey's shapes are its beams', outer and inner."""
    inner = building.lines(inner=True)
    lines = range(building.grid.lines)
    return [row[INNER if line in inner else OUTER] for row in shapes for line in lines]


def buckling_limit(elastic: Frame, columns: Sequence[SteelSection]) -> Limit:
    """Refuses a column that gravity alone loads too heavily to have a hinge."""
    compression = -Linear(elastic).static(gravity=1.0).axial
    strengths = []
    for index, shape in enumerate(columns):
        length = elastic.length(index)
        ratio = axial_ratio(shape, ST37, length, compression[index])
        if ratio > 0.999 * fema356.MOST_AXIAL_RATIO:
            raise InputError(
                f"{elastic.members[index].name.capitalize()} ({shape.name}) uses {ratio:.0%} of "
                f"its buckling strength under gravity alone; {fema356.MOST_AXIAL_RATIO:.0%} is the "
                "most for a column that bends. Give it a larger section, a shorter storey or less "
                "mass above it."
            )
        strengths.append(compressive_strength(ST37, length / shape.weak_radius, shape.area))
    return Limit(COLUMN_BUCKLING, items=range(len(columns)), compression=strengths, stop=True)


def _storey_strengths(building: DesignBasis, columns: Sequence[SteelSection]) -> Array:
    """2·ΣM_p/h."""
    moments = [shape.plastic_modulus * ST37.yield_stress for shape in columns]
    return 2 * np.reshape(moments, (building.storeys, -1)).sum(axis=1) / building.grid.heights


def slender_sections(beams: Sequence[SteelSection], columns: Sequence[SteelSection]) -> list[str]:
    """A warning, if any section is too slender for the hinges that it is given."""
    names = {
        shape.name: None
        for column, shapes in ((False, beams), (True, columns))
        for shape in shapes
        if not fema356.is_compact(
            shape.flange_slenderness, shape.web_slenderness, ST37.yield_stress, column=column
        )
    }
    if not names:
        return []
    return [f"Not compact, so less ductile than the model assumes: {', '.join(names)}."]


def assemble(building: DesignBasis, sections: Sections, settings: Settings) -> FrameModels:
    brief = _brief(building)
    shapes = _shapes(sections)
    storeys = range(building.storeys)
    for s in storeys:
        # Three hinges make a beam a mechanism.
        moment = building.seismic_loads[s] * max(building.grid.widths) ** 2 / 16
        if moment > shapes[s][BEAMS].plastic_modulus * ST37.yield_stress:
            raise fallen_beam(s, shapes[s][BEAMS].name)
    elastic = replace(brief.frame(shapes, brief.seismic_loads), damping=settings.damping)
    columns = column_shapes(building, shapes)
    buckling = buckling_limit(elastic, columns)
    checks = _Checks(building, brief, shapes)
    frame, levels = steel_frames.hinged_frame(
        brief, shapes, hinges=settings.hinges, damping=settings.damping
    )
    ratios: dict[str, list[float | None]] = {
        "Beams": [checks.strength(s, BEAMS, shapes[s][BEAMS]) for s in storeys],
        "Columns": [
            max(checks.strength(s, g, shapes[s][g]) for g in (OUTER, INNER)) for s in storeys
        ],
        "Strong columns": [
            max(checks.strong_column(s, g, shapes) for g in (OUTER, INNER)) or None for s in storeys
        ],
    }
    warnings = tuple(slender_sections([row[BEAMS] for row in shapes], columns))
    strengths = _storey_strengths(building, columns)
    damage = np.insert(levels, 0, YIELDED, axis=1)
    return FrameModels(
        elastic, frame, checks.code, ratios, strengths, damage, (buckling,), warnings
    )


def lighter_columns(building: DesignBasis, sections: Sections, measure: str) -> Sections:
    """Columns with about half of this property, or the least that may carry the gravity load."""
    carried = summed_from_the_roof(building.seismic_loads) * max(building.grid.widths)

    def lighter(storey: int, key: str) -> str:
        now = steel_section(sections[storey][key])
        height = building.grid.heights[storey]
        # With a margin, since a column's load is only about that of the floor around it.
        load = carried[storey] * (1.15 if key == "inner_column" else 0.6)
        able = [
            shape
            for shape in candidate_sections(OUTER)
            if axial_ratio(shape, ST37, height, load) < fema356.MOST_AXIAL_RATIO
        ]
        half = getattr(now, measure) / 2
        return min([*able, now], key=lambda shape: abs(getattr(shape, measure) - half)).name

    keys = ("outer_column", "inner_column")
    return [{key: lighter(s, key) for key in keys} for s in range(building.storeys)]


def weak_columns(building: DesignBasis, sections: Sections) -> Sections:
    return lighter_columns(building, sections, "plastic_modulus")
