"""Regular frames of storeys and bays, and leaning columns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from seismolab.core.errors import InputError, require_positive
from seismolab.structures.frame import FIXED, FREE, PINNED, Bar, Beam, End, Frame, Node, Section
from seismolab.structures.laws import Elastic

Ends = Callable[[int, int], tuple[End, End]]


def _rigid(storey: int, place: int) -> tuple[End, End]:
    return "rigid", "rigid"


def _per_floor(name: str, values: Sequence[float], floors: int) -> list[float]:
    if len(values) != floors:
        raise InputError(f"{name} has {len(values)} values; give one for each of {floors} floors.")
    return [float(value) for value in values]


@dataclass(frozen=True)
class Grid:
    """Storey heights from the bottom and bay widths from the left (m). Everything counts from 0:
    level 0 is the base, storey 0 stands on it, and a storey's beams are those at its top."""

    heights: Sequence[float]
    widths: Sequence[float]

    def __post_init__(self) -> None:
        for name in ("heights", "widths"):
            sizes = tuple(require_positive(name, size, "m") for size in getattr(self, name))
            object.__setattr__(self, name, sizes)

    @property
    def lines(self) -> int:
        """The number of column lines."""
        return len(self.widths) + 1

    def node(self, level: int, line: int) -> int:
        """The place among the frame's nodes of the joint at this level and column line."""
        return level * self.lines + line

    def column(self, storey: int, line: int) -> int:
        """The column's place among the members. Columns come first, and run upwards."""
        return storey * self.lines + line

    def beam(self, storey: int, bay: int) -> int:
        """The place among the members of the beam on top of this storey, in this bay."""
        return len(self.heights) * self.lines + storey * len(self.widths) + bay

    def frame(
        self,
        column: Callable[[int, int], Section],
        beam: Callable[[int, int], Section],
        *,
        masses: Sequence[float],
        loads: Sequence[float] | None = None,
        column_ends: Ends = _rigid,
        beam_ends: Ends = _rigid,
        base: tuple[bool, bool, bool] = FIXED,
        rigid_floors: bool = False,
    ) -> Frame:
        """`column` and `column_ends` take (storey, line); `beam` and `beam_ends` (storey, bay).

        Each floor's mass (kg) is horizontal and shared by tributary width. `loads` (N/m) act on
        each floor's beams. Columns have P-delta.
        """
        storeys = range(len(self.heights))
        lines = range(self.lines)
        node = self.node
        masses = _per_floor("masses", masses, len(storeys))
        loads = _per_floor("loads", [0.0] * len(storeys) if loads is None else loads, len(storeys))
        sides = (0.0, *self.widths, 0.0)
        shares = [(sides[n] + sides[n + 1]) / 2 / sum(sides) if self.widths else 1 for n in lines]
        nodes = [
            Node(x, y, fixed=FREE if y else base, mass=(mass * share, 0.0, 0.0))
            for y, mass in zip(accumulate(self.heights, initial=0.0), (0.0, *masses), strict=True)
            for x, share in zip(accumulate(self.widths, initial=0.0), shares, strict=True)
        ]
        columns = [
            Beam(
                node(s, n),
                node(s + 1, n),
                column(s, n),
                ends=column_ends(s, n),
                p_delta=True,
                name=f"column {n + 1} of storey {s + 1}",
            )
            for s in storeys
            for n in lines
        ]
        beams = [
            Beam(
                node(s + 1, n),
                node(s + 1, n + 1),
                beam(s, n),
                ends=beam_ends(s, n),
                load=loads[s],
                name=f"beam {n + 1} of floor {s + 1}",
            )
            for s in storeys
            for n in lines[:-1]
        ]
        levels = tuple(tuple(node(level, n) for n in lines) for level in range(len(storeys) + 1))
        ties = levels[1:] if rigid_floors else ()
        return Frame(tuple(nodes), (*columns, *beams), levels, ties=ties)


def with_leaning_column(frame: Frame, weights: Sequence[float]) -> Frame:
    """Adds a pinned column that carries `weights` (N a floor) and leans on the frame.

    Its nodes and members come after the frame's own.
    """
    weights = _per_floor("weights", weights, len(frame.floor_heights))
    nodes = list(frame.nodes)
    members = list(frame.members)
    ties = list(frame.ties)
    x = max(node.x for node in nodes) + 1.0
    nodes.append(Node(x, nodes[frame.levels[0][0]].y, fixed=PINNED))
    for storey, (level, weight) in enumerate(zip(frame.levels[1:], weights, strict=True)):
        top = len(nodes)
        nodes.append(Node(x, nodes[level[0]].y, weight=weight))
        # Shortens by a ten-thousandth of its height under the whole weight.
        law = Elastic(1e4 * max(sum(weights), 1.0) / frame.storey_heights[storey])
        name = f"leaning column of storey {storey + 1}"
        members.append(Bar(top - 1, top, law, p_delta=True, name=name))
        tie = next((tie for tie in ties if level[-1] in tie), (level[-1],))
        ties = [*(other for other in ties if other != tie), (*tie, top)]
    return replace(frame, nodes=tuple(nodes), members=tuple(members), ties=tuple(ties))
