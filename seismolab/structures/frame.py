"""A plane frame as plain data, in SI units. x is to the right, y is up, and rotation is
anticlockwise. Nodes and members are known by their place in the frame's lists, from 0.
"""

import math
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

from seismolab.core.errors import InputError, require_choice, require_fraction, require_positive
from seismolab.structures.brace_laws import BraceLaw, Strut
from seismolab.structures.laws import Law

FREE = (False, False, False)
PINNED = (True, True, False)
FIXED = (True, True, True)

End = Law | Literal["rigid", "pin"]
Arms = tuple[tuple[float, float], tuple[float, float]]
NO_ARMS: Arms = ((0.0, 0.0), (0.0, 0.0))


@dataclass(frozen=True)
class Node:
    """`fixed` and `mass` are for x, y and rotation. `weight` (N) pulls down and adds no mass."""

    x: float
    y: float
    _: KW_ONLY
    fixed: tuple[bool, bool, bool] = FREE
    mass: tuple[float, float, float] = (0.0, 0.0, 0.0)
    weight: float = 0.0

    def __post_init__(self) -> None:
        if not all(map(math.isfinite, (self.x, self.y, self.weight))):
            raise InputError("A node's x, y and weight must be finite numbers.")
        if len(self.mass) != 3 or not all(0 <= mass < math.inf for mass in self.mass):
            raise InputError(f"mass must be three numbers of 0 or more, not {self.mass}.")


@dataclass(frozen=True)
class Section:
    """Young's `modulus` (Pa), the `area` (m²), and the second moment of area `inertia` (m⁴)."""

    modulus: float
    area: float
    inertia: float

    def __post_init__(self) -> None:
        for name in ("modulus", "area", "inertia"):
            require_positive(name, getattr(self, name))


@dataclass(frozen=True)
class Beam:
    """A beam or column from node `i` to node `j`, elastic between its `ends`.

    An end is "rigid", a "pin", or a hinge's moment-rotation law. Hinges leave the elastic sway
    stiffness as `section` gives it: the part between them is stiffened to make up for them.
    A hinge's positive side is sagging, in a member that runs from left to right.
    `load` (N/m) acts across the member, downwards if it runs from left to right. `arms` are rigid
    (x, y) offsets from each node to the member's end.
    """

    i: int
    j: int
    section: Section
    _: KW_ONLY
    ends: tuple[End, End] = ("rigid", "rigid")
    load: float = 0.0
    arms: Arms = NO_ARMS
    p_delta: bool = False
    name: str = ""

    def __post_init__(self) -> None:
        for end in self.ends:
            if not isinstance(end, Law):
                require_choice("ends", end, ("rigid", "pin"))
        if not math.isfinite(self.load):
            raise InputError(f"load must be a finite number, not {self.load}.")

    def inner_inertia(self, length: float) -> float:
        """Second moment of area of the part between the hinges."""
        stiffness = 6 * self.section.modulus * self.section.inertia / length
        share = sum(stiffness / end.stiffness / 2 for end in self.ends if isinstance(end, Law))
        if share > 0.9:
            raise InputError(
                f"The hinges of {self.name or 'a beam'} are softer than the whole member. "
                "Give them a stiffness well above 6EI/L."
            )
        return self.section.inertia / (1 - share)


@dataclass(frozen=True)
class ShearBeam:
    """A wall pier or coupling beam: elastic in flexure, with a law of shear force against shear
    strain whose stiffness is G times the shear area."""

    i: int
    j: int
    section: Section
    law: Law
    _: KW_ONLY
    arms: Arms = NO_ARMS
    p_delta: bool = False
    name: str = ""


@dataclass(frozen=True)
class Bar:
    """A pin-ended member with a law of axial force against elongation; tension is positive."""

    i: int
    j: int
    law: Law | BraceLaw
    _: KW_ONLY
    p_delta: bool = False
    name: str = ""


@dataclass(frozen=True)
class FibreBeam:
    """A steel member that yields fibre by fibre and can buckle. Slow: use it to check a `Bar`.

    `fibres` are (distance from the centroid, area). It starts bowed by `camber` times its length.
    Linear analysis takes it as straight.
    """

    i: int
    j: int
    fibres: tuple[tuple[float, float], ...]
    modulus: float
    yield_stress: float
    _: KW_ONLY
    hardening: float = 0.003
    camber: float = 0.001
    segments: int = 12
    pinned: bool = True
    name: str = ""

    def __post_init__(self) -> None:
        require_positive("yield_stress", self.yield_stress, "Pa")
        require_positive("segments", self.segments)
        require_positive("The fibres' second moment of area", self.section.inertia)

    @property
    def section(self) -> Section:
        """The elastic section that the fibres make."""
        inertia = sum(area * y**2 for y, area in self.fibres)
        return Section(self.modulus, sum(area for _, area in self.fibres), inertia)


def fibre_brace(bar: Bar, law: Strut) -> FibreBeam:
    """What OpenSees makes of a strut. It buckles over its whole length, so its section is deepened
    to keep the strut's slenderness."""
    fibres = tuple((y / law.length_factor, area) for y, area in law.fibres(12))
    details: dict[str, Any] = {"hardening": law.hardening, "camber": law.camber, "name": bar.name}
    return FibreBeam(bar.i, bar.j, fibres, law.modulus, law.yield_stress, **details)


Member = Beam | ShearBeam | Bar | FibreBeam


@dataclass(frozen=True)
class Spring:
    """Holds a node to the ground in `direction` 0 (x), 1 (y) or 2 (rotation).

    It shares the frame's Rayleigh damping unless `rayleigh` is false; `dashpot` adds to that.
    """

    node: int
    direction: int
    law: Law
    _: KW_ONLY
    dashpot: float = 0.0
    rayleigh: bool = True

    def __post_init__(self) -> None:
        if self.direction not in (0, 1, 2):
            raise InputError(f"direction must be 0, 1 or 2, not {self.direction!r}.")
        if self.dashpot:
            require_positive("dashpot", self.dashpot)


@dataclass(frozen=True, repr=False)
class Frame:
    """`levels` lists the nodes of the base and then of each floor; a level's first node gives its
    height and displacement. The nodes in each of `ties` share one horizontal displacement.
    Rayleigh damping is `damping` in the two `damping_modes`, counted from 1, or at the two
    `damping_periods` (s) if they are given.
    """

    nodes: tuple[Node, ...]
    members: tuple[Member, ...]
    levels: tuple[tuple[int, ...], ...] = ()
    _: KW_ONLY
    springs: tuple[Spring, ...] = ()
    ties: tuple[tuple[int, ...], ...] = ()
    damping: float = 0.05
    damping_modes: tuple[int, int] = (1, 3)
    damping_periods: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        for name in ("nodes", "members", "springs"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        for name in ("levels", "ties"):
            object.__setattr__(self, name, tuple(tuple(map(int, g)) for g in getattr(self, name)))
        require_fraction("damping", self.damping)
        if min(self.damping_modes) < 1:
            raise InputError(f"damping_modes count from 1, so {self.damping_modes} cannot be.")
        for period in self.damping_periods or ():
            require_positive("damping_periods", period, "s")
        if not self.members:
            raise InputError("members is empty. Give at least one.")
        self._check_nodes("members", [(member.i, member.j) for member in self.members])
        self._check_nodes("springs", [(spring.node,) for spring in self.springs])
        self._check_nodes("levels", list(self.levels))
        self._check_nodes("ties", list(self.ties))
        for index, member in enumerate(self.members):
            length = self.length(index)
            law = getattr(member, "law", None)
            if length < 1e-6:
                raise InputError(f"members[{index}] has no length. Check its nodes and arms.")
            if isinstance(law, Strut) and not math.isclose(law.length, length, rel_tol=1e-3):
                raise InputError(
                    f"members[{index}] is {length:.4g} m long, but its Strut is {law.length:.4g} "
                    "m. Give the Strut the distance between the nodes."
                )
        if any(height <= 0 for height in self.storey_heights):
            raise InputError("levels must rise, from the base to the roof.")
        tied = [node for group in self.ties for node in group]
        if len(tied) > len(set(tied)) or any(self.nodes[node].fixed[0] for node in tied):
            raise InputError("ties: a node can be in one tie only, and must be free to sway.")

    def _check_nodes(self, name: str, groups: list[tuple[int, ...]]) -> None:
        for index, group in enumerate(groups):
            if not group or not all(0 <= node < len(self.nodes) for node in group):
                raise InputError(
                    f"{name}[{index}] names nodes {group}; they run from 0 to "
                    f"{len(self.nodes) - 1}."
                )

    def end_points(self, index: int) -> Arms:
        """Where the flexible part of a member starts and stops."""
        member = self.members[index]
        i = self.nodes[member.i]
        j = self.nodes[member.j]
        (xi, yi), (xj, yj) = getattr(member, "arms", NO_ARMS)
        return (i.x + xi, i.y + yi), (j.x + xj, j.y + yj)

    def length(self, index: int) -> float:
        """The length of the member `index` between its arms, m."""
        return math.dist(*self.end_points(index))

    @property
    def floor_heights(self) -> tuple[float, ...]:
        """The height of each floor above the base, m."""
        heights = [self.nodes[level[0]].y for level in self.levels]
        return tuple(height - heights[0] for height in heights[1:])

    @property
    def storey_heights(self) -> tuple[float, ...]:
        """The height of each storey, from the lowest, m."""
        tops = self.floor_heights
        return tuple(top - bottom for bottom, top in zip((0.0, *tops), tops, strict=False))

    @property
    def floor_masses(self) -> tuple[float, ...]:
        """The horizontal mass of each floor, from the lowest, kg."""
        return tuple(sum(self.nodes[n].mass[0] for n in level) for level in self.levels[1:])

    def __repr__(self) -> str:
        storeys = len(self.floor_heights)
        return f"<Frame: {storeys} storeys, {len(self.nodes)} nodes, {len(self.members)} members.>"


def pins(member: Member) -> tuple[bool, bool]:
    """Which ends carry no moment."""
    if isinstance(member, Beam):
        return member.ends[0] == "pin", member.ends[1] == "pin"
    pinned = isinstance(member, Bar) or (isinstance(member, FibreBeam) and member.pinned)
    return pinned, pinned


def restraints(frame: Frame) -> list[tuple[bool, bool, bool]]:
    """Each node's fixity, with the rotation held where only pins meet."""
    turning = {spring.node for spring in frame.springs if spring.direction == 2}
    for member in frame.members:
        arms = getattr(member, "arms", NO_ARMS)
        for node, pin, arm in zip((member.i, member.j), pins(member), arms, strict=True):
            if not pin or any(arm):
                turning.add(node)
    return [
        (node.fixed[0], node.fixed[1], node.fixed[2] or index not in turning)
        for index, node in enumerate(frame.nodes)
    ]
