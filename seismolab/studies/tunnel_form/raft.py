"""A rigid raft under a plane frame: on elastic springs, or on a bed that takes no tension."""

from dataclasses import dataclass, replace
from functools import cache

from numpy.polynomial import Legendre

from seismolab.structures import Bar, Beam, Elastic, Frame, Node, Section, Spring
from seismolab.structures.brace_laws import ElasticBuckling
from seismolab.structures.frame import FIXED, FREE, Member

_BED_SPRINGS = 9
_RIGID = Section(2e10, 100.0, 100.0)
# Beside a bed, the rocking spring keeps only this share of its stiffness, and all of its dashpot.
_TRACE = 1e-6
# The soil does not yield: no spring comes near this many times the whole weight.
_NEVER = 100.0


@dataclass(frozen=True)
class Raft:
    """In m, kg, N and s. `width` is along the shaking, and `weight` includes the building's.

    Each pair is for sway and for rocking.
    """

    width: float
    mass: float
    weight: float
    stiffness: tuple[float, float]
    dashpots: tuple[float, float] = (0.0, 0.0)
    lifts: bool = True

    @property
    def uplift_tilt(self) -> float:
        """The tilt (rad) at which an edge lifts, when the moment is W·B/6."""
        return self.weight * self.width / 6 / self.stiffness[1]


@cache
def _strips(count: int) -> list[tuple[float, float]]:
    """Each spring's place, from −1 to 1, and its share of the raft's area, by Lobatto's rule.

    It has a spring at each edge, and gives the area's second moment exactly.
    """
    polynomial = Legendre.basis(count - 1)
    places = [-1.0, *polynomial.deriv().roots().real, 1.0]
    shares = [1 / (count * (count - 1) * polynomial(x) ** 2) for x in places]
    # Rounding gives every machine the same frame, and so the same stored results.
    return [
        (round(float(x), 9) + 0.0, round(float(share), 9))
        for x, share in zip(places, shares, strict=True)
    ]


def _on_bed(frame: Frame, raft: Raft) -> Frame:
    """Frees node 0 to rise, on vertical springs that together have the raft's rocking stiffness.

    Their forces count from the state at rest, so each can lose its share of the weight and no
    more. A bar that buckles elastically does just that, if the raft hangs from it.
    """
    vertical = 12 * raft.stiffness[1] / raft.width**2
    gravity = sum(node.weight for node in frame.nodes)
    nodes = [replace(frame.nodes[0], fixed=FREE, weight=-gravity), *frame.nodes[1:]]
    members: list[Member] = list(frame.members)
    for place, share in _strips(_BED_SPRINGS):
        x = place * raft.width / 2
        hanger = len(nodes)
        ground = hanger + 1
        nodes += [Node(x, -1.0), Node(x, -0.5, fixed=FIXED)]
        law = ElasticBuckling(share * vertical, _NEVER * raft.weight, share * raft.weight)
        members.append(Beam(0, hanger, _RIGID, arms=((x, 0.0), (0.0, 0.0))))
        members.append(Bar(hanger, ground, law))
    return replace(frame, nodes=tuple(nodes), members=tuple(members))


def on_raft(frame: Frame, raft: Raft) -> Frame:
    """Makes node 0, which was the frame's fixed base, a raft that sways and rocks."""
    inertia = raft.mass * raft.width**2 / 12
    node = Node(0, 0, fixed=(False, True, False), mass=(raft.mass, 0.0, inertia))
    sway, rocking = raft.stiffness
    springs = (
        Spring(0, 0, Elastic(sway), dashpot=raft.dashpots[0]),
        Spring(0, 2, Elastic(rocking * (_TRACE if raft.lifts else 1)), dashpot=raft.dashpots[1]),
    )
    sprung = replace(frame, nodes=(node, *frame.nodes[1:]), springs=springs)
    return _on_bed(sprung, raft) if raft.lifts else sprung
