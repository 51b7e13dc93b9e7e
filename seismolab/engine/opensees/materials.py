"""A force-deformation law as uniaxial materials of OpenSees."""

from typing import Any

from seismolab.engine.plans import LEVEL_SLOPE, sloping
from seismolab.structures.law_parts import PeakOriented, parts_of
from seismolab.structures.laws import Bilinear, Degrading, Elastic, Law, Points, area_under

Material = tuple[Any, ...]
"""A uniaxial material's type and arguments."""

# A capacity so large that it is never reached. A capacity of 0 does not turn a loss off.
_NEVER = 1e12


def _envelope(points: Points, length: float) -> Points:
    """HystereticSM needs a rising second branch, and carries its last slope on for ever."""
    given = list(points)
    if given[1][1] < given[0][1]:
        given.insert(1, (given[0][0] + 1e-4 * (given[1][0] - given[0][0]), given[0][1]))
    given.append((1.0001 * given[-1][0], given[-1][1]))
    return tuple((d / length, f) for d, f in sloping(tuple(given)))


def _suits_hysteretic(points: Points) -> bool:
    """Hysteretic has three branches, and is level after them only if the third does not rise."""
    forces = [force for _, force in points]
    return len(forces) == 2 or (len(forces) == 3 and forces[0] <= forces[1] >= forces[2])


def _degrading(law: Degrading, length: float) -> Material:
    sides = law.positive, law.negative or law.positive
    upper, lower = (_envelope(points, length) for points in sides)
    positive = [value for d, f in upper for value in (f, d)]
    negative = [-value for d, f in lower for value in (f, d)]
    pinching = tuple(map(float, law.pinching))
    unloading = float(law.unloading)
    loss = float(law.strength_loss)
    if loss and all(map(_suits_hysteretic, sides)):
        # It counts energy alike in every release of OpenSees, which HystereticSM does not.
        return "Hysteretic", *positive[:6], *negative[:6], *pinching, 0.0, loss, unloading
    envelopes = ("-posEnv", *positive, "-negEnv", *negative)
    options = ("-pinch", *pinching, "-beta", unloading)
    if not loss:
        return "HystereticSM", *envelopes, *options
    # OpenSees 3.7 counts the area past the third negative point twice.
    counted = area_under(upper) + 2 * area_under(lower) - area_under(lower[:3])
    loss *= counted * length / sum(map(area_under, sides))
    return "HystereticSM", *envelopes, *options, "-damage", 0.0, loss


def _peak_oriented(law: PeakOriented, length: float) -> Material:
    sides: list[float] = []
    for points in (law.positive, law.negative):
        (at_yield, strength), (at_cap, peak), (end, residual) = sloping(points)
        to_zero = (end - at_cap) * peak / (peak - residual)
        sides += [(at_cap - at_yield) / length, to_zero / length, _NEVER]
        sides += [strength, peak / strength, residual / strength]
    capacity = law.energy_capacity / law.positive[0][1] / length
    # Of strength, of the falling line, of reloading and of unloading. The material overlooks an
    # excursion that passes the capacity, since β is then negative. A large even exponent for
    # reloading makes it fail then, and has no effect before.
    capacities = capacity, capacity, capacity, _NEVER
    exponents = 1.0, 1.0, 1000.0, 1.0
    numbers = law.stiffness * length, *sides, *capacities, *exponents, 1.0, 1.0
    return "IMKPeakOriented", *map(float, numbers)


def _material(part: Bilinear | Degrading | PeakOriented, length: float) -> Material:
    if isinstance(part, Degrading):
        return _degrading(part, length)
    if isinstance(part, PeakOriented):
        return _peak_oriented(part, length)
    hardening = max(part.hardening, LEVEL_SLOPE)
    return "Steel01", float(part.strength), float(part.stiffness * length), float(hardening)


def materials(law: Law, length: float = 1.0) -> list[Material]:
    """Those that act in parallel, with their deformations divided by `length`."""
    if isinstance(law, Elastic):
        return [("Elastic", float(law.stiffness * length))]
    return [_material(part, length) for part in parts_of(law)]
