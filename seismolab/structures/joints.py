"""A beam-column joint without hoops, as a moment against its shear strain.

docs/old-members.md gives the sources, and says how far each was checked.
"""

import math

from seismolab.core.units import MPA
from seismolab.structures.concrete_members import ConcreteMember
from seismolab.structures.laws import Points

# (shear strain, κ) at cracking, at the peak and at the end. The principal tension is κ·√f'c in MPa.
_INTERIOR = ((0.0002, 0.29), (0.009, 0.42), (0.020, 0.42))
_EXTERIOR_SMOOTH = ((0.0002, 0.20), (0.0132, 0.20), (0.027, 0.08))
_EXTERIOR_RIBBED = ((0.0002, 0.29), (0.0132, 0.42), (0.027, 0.10))
PINCHING = (0.6, 0.2)
UNLOADING = 0.3


def joint_envelope(
    column: ConcreteMember, beam: ConcreteMember, height: float, *, exterior: bool, roof: bool
) -> Points:
    """(shear strain, moment) from the joint's principal tension. The moment is the sum of the
    beams'. `column` is the one below, and `height` (m) is that of its storey."""
    h_c = column.section.depth
    narrower, wider = sorted((column.section.width, beam.section.width))
    area = min(wider, narrower + h_c / 2) * h_c
    sigma = max(column.compression, 0) / area
    jd = 0.9 * beam.section.layers[-1][0]
    # The shear of a column above takes part of the bars' pull off the joint.
    lever = jd if roof else jd * height / (height - jd)
    if not exterior:
        points = _INTERIOR
    elif beam.smooth_bars:
        points = _EXTERIOR_SMOOTH
    else:
        points = _EXTERIOR_RIBBED

    def moment(kappa: float) -> float:
        p_t = kappa * MPA * math.sqrt(column.materials.concrete / MPA)
        v = p_t * math.sqrt(1 + sigma / p_t)
        return v * area * lever

    return tuple((strain, moment(k)) for strain, k in points)
