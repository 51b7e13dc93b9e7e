"""The steel that equation 6 adds, without rounding to sections and without our own two rules."""

from dataclasses import replace

import numpy as np

from seismolab.structures.steel_sections import STEEL_DENSITY
from seismolab.studies.bracing.checks import joint, literal_joints
from seismolab.studies.bracing.layout import Layout
from seismolab.studies.bracing.sizing import candidate_sections


def extra_steel(code: Layout, *, rounded: bool, literal: bool) -> float:
    """What the rule adds to the columns of a code design, as a share of all its steel.

    Unless `rounded`, a column may have any size between two rolled sections. If `literal`, each
    column is sized as `literal_joints` has it. No column becomes lighter than the code's.
    """
    areas = [shape.area for shape in candidate_sections("columns")]
    strengths = [code.column_strength(shape) for shape in candidate_sections("columns")]
    added = 0.0
    for side in range(2):
        above = 0.0
        for storey in reversed(range(code.storeys)):
            at = literal_joints(code, storey)[side] if literal else joint(code, storey)
            own = code.columns[storey]
            above = max(replace(at, above=above).demand, code.column_strength(own))
            if rounded:
                above = next((s for s in strengths if s >= above), strengths[-1])
            added += float(np.interp(above, strengths, areas)) - own.area
    return added * code.settings.storey_height * STEEL_DENSITY / code.steel_mass
