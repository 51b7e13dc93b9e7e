"""A three-bay frame with a braced middle bay, pinned beams, continuous columns and rigid floors.

The outer bays add only weight, so their two columns are modelled as one of twice the section.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from seismolab.codes.fema356 import MOST_AXIAL_RATIO
from seismolab.codes.steel import ST37, compressive_strength
from seismolab.core.units import G
from seismolab.structures import FIXED, PINNED, Bar, Beam, Elastic, Frame, Node
from seismolab.structures.braces import Brace
from seismolab.structures.frame import FREE, End, Member
from seismolab.structures.steel_hinges import RatedHinge, elastic_section, rated_hinge
from seismolab.structures.steel_sections import SteelSection
from seismolab.studies.bracing.settings import Settings

LIVE_SHARE = 0.2
"""Of the live load, what counts as seismic weight and is there during the shaking."""
LEFT, RIGHT, OUTER, MIDDLE = range(4)
# With no mass at all, the joint between two buckling braces can snap through in one time step.
_STEADYING = 0.25
BRACE_ENDS: dict[str, tuple[tuple[int, int], ...]] = {
    "X": ((LEFT, RIGHT), (RIGHT, LEFT)),
    "Z": ((LEFT, RIGHT),),
    "V": ((MIDDLE, LEFT), (MIDDLE, RIGHT)),
    "inverted-V": ((LEFT, MIDDLE), (RIGHT, MIDDLE)),
}
"""The foot and the top of each brace of a storey."""
Shapes = tuple[SteelSection, ...]


def _doubled(shape: SteelSection) -> SteelSection:
    sizes = ("area", "inertia", "weak_inertia", "plastic_modulus")
    return replace(shape, **{name: 2 * getattr(shape, name) for name in sizes})


@dataclass(frozen=True)
class Layout:
    """Sections run from the ground up. `columns` and `beams` are those of the braced bay.

    The members are the columns (left, right and outer for each storey), then the braces, then the
    halves of each beam that braces meet.
    """

    settings: Settings
    system: str
    braces: Shapes
    columns: Shapes
    outer: Shapes
    beams: Shapes
    side_beam: SteelSection

    @property
    def storeys(self) -> int:
        return len(self.braces)

    @property
    def chevron(self) -> bool:
        return self.system in ("V", "inverted-V")

    @property
    def run(self) -> float:
        """The width that a brace crosses."""
        return self.settings.bay_width / (2 if self.chevron else 1)

    @property
    def sine(self) -> float:
        """Of a brace's slope."""
        return self.settings.storey_height / math.hypot(self.run, self.settings.storey_height)

    @property
    def line_loads(self) -> tuple[float, float, float]:
        """Dead, live and seismic gravity load on every beam, N/m."""
        width = self.settings.tributary_width
        dead = self.settings.dead_load * width
        live = self.settings.live_load * width
        return dead, live, dead + LIVE_SHARE * live

    @property
    def floor_weight(self) -> float:
        return 3 * self.settings.bay_width * self.line_loads[2]

    @property
    def steel_mass(self) -> float:
        bay = self.settings.bay_width
        height = self.settings.storey_height
        bracing = len(BRACE_ENDS[self.system]) * height / self.sine
        lengths = (self.braces, bracing), (self.columns + self.outer, 2 * height), (self.beams, bay)
        sides = 2 * self.storeys * bay * self.side_beam.mass
        return sides + sum(shape.mass * length for shapes, length in lengths for shape in shapes)

    def brace(self, shape: SteelSection) -> Brace:
        """The braces of an X are joined where they cross, and buckle over half their length."""
        length = self.settings.storey_height / self.sine
        return Brace.rolled(shape, ST37, length, 0.5 if self.system == "X" else 1.0)

    def brace_as_built(self, shape: SteelSection) -> Brace:
        """As it is shaken. The design knows only `brace`, whose steel is nominal."""
        stress = self.settings.brace_overstrength * ST37.yield_stress
        return replace(self.brace(shape), steel=replace(ST37, yield_stress=stress))

    def column_slenderness(self, shape: SteelSection) -> float:
        """About the weak axis, between floors."""
        return self.settings.storey_height / shape.weak_radius

    def column_strength(self, shape: SteelSection) -> float:
        return compressive_strength(ST37, self.column_slenderness(shape), shape.area)

    def braced_beam(self, storey: int) -> int | None:
        """The storey whose braces meet the middle of the beam over this one, if any."""
        if self.system == "V":
            return storey + 1 if storey + 1 < self.storeys else None
        return storey if self.chevron else None

    @cached_property
    def column_shapes(self) -> Shapes:
        pairs = zip(self.columns, self.outer, strict=True)
        return tuple(shape for inner, outer in pairs for shape in (inner, inner, _doubled(outer)))

    @cached_property
    def each_brace(self) -> tuple[Brace, ...]:
        braces = map(self.brace_as_built, self.braces)
        return tuple(brace for brace in braces for _ in BRACE_ENDS[self.system])

    @property
    def brace_members(self) -> range:
        return range(3 * self.storeys, 3 * self.storeys + len(self.each_brace))

    @property
    def hinged_beams(self) -> list[int]:
        """The storeys under the beams that braces meet."""
        return [s for s in range(self.storeys) if self.braced_beam(s) is not None]

    @cached_property
    def hinges(self) -> dict[int, RatedHinge]:
        """By member. A column's hinges are those for its gravity load."""
        bay = self.settings.bay_width
        height = self.settings.storey_height
        found = {}
        for member, shape in enumerate(self.column_shapes):
            load = (self.storeys - member // 3) * self.floor_weight / 3
            load = min(load, 0.999 * MOST_AXIAL_RATIO * self.column_strength(shape))
            found[member] = rated_hinge(
                shape, ST37, height, load, model="fema", strength_loss=False
            )
        for n, storey in enumerate(self.hinged_beams):
            member = self.brace_members.stop + 2 * n
            hinge = rated_hinge(self.beams[storey], ST37, bay, model="fema", strength_loss=False)
            found[member] = found[member + 1] = hinge
        return found

    def frame(self, *, elastic: bool = False) -> Frame:
        settings = self.settings
        load = self.line_loads[2]
        bay = settings.bay_width
        nodes = list[Node]()
        at = dict[tuple[int, int], int]()
        levels = []
        for level in range(self.storeys + 1):
            halved = level - 1 in self.hinged_beams
            inner = 0.5 if halved else 1.0
            # Each node's x, and the share of one bay's load that stands on it.
            places = [(bay, inner), (2 * bay, inner), (3 * bay, 1.0)]
            if halved or (level == 0 and self.system == "V"):
                places.append((1.5 * bay, 0.0))
            for line, (x, share) in enumerate(places):
                at[level, line] = len(nodes)
                fixed = FREE if level else FIXED if settings.fixed_bases else PINNED
                weight = share * bay * load if level else 0.0
                swaying = self.floor_weight if line == LEFT else 0.0
                bouncing = bay * load / 2 if line == MIDDLE else weight
                if not settings.vertical_mass:
                    bouncing *= _STEADYING if line == MIDDLE else 0.0
                mass = (swaying / G, bouncing / G, 0.0) if level else (0.0, 0.0, 0.0)
                y = level * settings.storey_height
                nodes.append(Node(x, y, fixed=fixed, mass=mass, weight=weight))
            levels.append(tuple(range(at[level, LEFT], len(nodes))))

        members: list[Member] = []

        def hinge() -> End:
            return "rigid" if elastic else self.hinges[len(members)].law

        for n, shape in enumerate(self.column_shapes):
            s, line = divmod(n, 3)
            section = elastic_section(shape, ST37)
            name = f"{('left column', 'right column', 'outer column')[line]} of storey {s + 1}"
            ends = at[s, line], at[s + 1, line]
            members.append(Beam(*ends, section, ends=(hinge(),) * 2, p_delta=True, name=name))
        for s, shape in enumerate(self.braces):
            brace = self.brace_as_built(shape)
            law = Elastic(brace.stiffness) if elastic else brace.law(settings.brace_model)
            members += [
                Bar(at[s, foot], at[s + 1, top], law, p_delta=True, name=f"brace of storey {s + 1}")
                for foot, top in BRACE_ENDS[self.system]
            ]
        for s in self.hinged_beams:
            left, middle, right = (at[s + 1, line] for line in (LEFT, MIDDLE, RIGHT))
            section = elastic_section(self.beams[s], ST37)
            name = f"beam of floor {s + 1}"
            members.append(Beam(left, middle, section, ends=("pin", hinge()), load=load, name=name))
            members.append(
                Beam(middle, right, section, ends=(hinge(), "pin"), load=load, name=name)
            )
        return Frame(
            tuple(nodes),
            tuple(members),
            tuple(levels),
            ties=tuple(levels[1:]),
            damping=settings.damping,
        )
