"""The force that the braces can put into a column, by vertical equilibrium alone.

It needs no earthquake, and it tells which frames can lose a column. It leaves out hardening,
damping and the shear in columns, so a run can exceed it a little.
"""

import numpy as np

from seismolab.codes.steel import ST37
from seismolab.core.arrays import Array, summed_from_the_roof
from seismolab.studies.bracing.checks import AFTER_BUCKLING
from seismolab.studies.bracing.layout import Layout


def _from_the_beam(layout: Layout, storey: int, unbalanced: float) -> float:
    """What an inverted V adds to each end of its beam. A hinge in the beam limits the force."""
    span = layout.settings.bay_width
    load = layout.line_loads[2]
    plastic_moment = layout.beams[storey].plastic_modulus * ST37.yield_stress
    at_hinge = 4 * (plastic_moment - load * span**2 / 8) / span
    return min(unbalanced, at_hinge) / 2


def _column_forces(layout: Layout, pushes: list[float], pulls: list[float]) -> Array:
    """In the more compressed column (N), for these forces in each storey's braces.

    Each joint adds its weight, the push of the brace that stands on it, and the pull of the brace
    that hangs from it.
    """
    pushed = np.array(pushes) * layout.sine
    pulled = np.array(pulls) * layout.sine
    from_above = np.append(pushed[1:], 0.0)
    if layout.system == "X":
        from_braces = from_above + pulled
    elif layout.system == "inverted-V":
        beams = [_from_the_beam(layout, s, force) for s, force in enumerate(pulled - pushed)]
        from_braces = from_above + beams
    else:  # In a V, and in the worse direction of a Z, only a stretched brace meets the joint.
        from_braces = pulled
    at_joints = layout.floor_weight / 3 + from_braces
    return summed_from_the_roof(at_joints)


def mechanism_forces(layout: Layout) -> Array:
    """For each storey, the column's force (N) when the braces of every storey are at strength.

    It is the larger of two states. In the first the braces are about to buckle, and the stretched
    ones pull as hard as the others push. In the second the stretched ones yield, and the buckled
    ones keep a part of their load.
    """
    braces = [layout.brace_as_built(shape) for shape in layout.braces]
    buckling = [brace.compressive_strength for brace in braces]
    yielding = [brace.tensile_strength for brace in braces]
    kept = AFTER_BUCKLING if layout.settings.brace_model == "strut" else 1.0
    before = _column_forces(layout, buckling, buckling)
    after = _column_forces(layout, [kept * load for load in buckling], yielding)
    return np.maximum(before, after)


def column_strengths(layout: Layout) -> Array:
    """P_sc of each storey's columns in the braced bay, N."""
    return np.array([layout.column_strength(shape) for shape in layout.columns])


def mechanism_ratio(layout: Layout) -> float:
    """The mechanism's force over the column's strength, in the worst storey."""
    return float(np.max(mechanism_forces(layout) / column_strengths(layout)))
