"""From a building's description to one nonlinear model of all its frames, on fixed bases."""

import math
from dataclasses import replace

from seismolab.codes.concrete import Bars, Materials, Rectangle
from seismolab.codes.walls import PIER_RIGIDITY
from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.core.units import G
from seismolab.structures import old_frames
from seismolab.structures.concrete_members import ConcreteMember, Hoops
from seismolab.structures.existing.description import (
    BeamSection,
    ColumnSection,
    ExistingBuilding,
    InfillPanel,
    Reinforced,
)
from seismolab.structures.existing.planes import Place, PlaneFrame, above, floor_loads, refusal
from seismolab.structures.existing.retrofits import JACKET_SHEAR, floor_weights, planes_of, several
from seismolab.structures.failure_modes import AXIAL_FAILURE, SHEAR_FAILURE, YIELD, YIELDED, Failure
from seismolab.structures.frame import FIXED, FREE, Bar, Beam, Node, Section, ShearBeam
from seismolab.structures.infill import MASONRY, Infill
from seismolab.structures.laws import Degrading, Elastic
from seismolab.structures.old_frames import Builder, OldModel
from seismolab.structures.walls import Wall, pier_hinge, shear_law

BRACE_BUCKLING = "brace buckling"
# The slab spans two ways, so half of a floor's weight reaches the columns through cross beams.
_ON_BEAMS = 0.5
_MOST_AXIAL_RATIO = 0.8
_MOST_WALL_AXIAL_RATIO = 0.5
# A member that must not bend has this many times the modulus.
_RIGID = 100.0
_DETAILS = {
    "columns": ("hoop_diameter", "hoop_spacing", "bar_diameter"),
    "beams": ("hoop_diameter", "hoop_spacing", "bar_diameter", "width"),
    "walls": ("web_steel",),
}


def require_details(building: ExistingBuilding) -> None:
    """Raises an `InputError` that asks for whatever the model needs and the description lacks."""
    if not building.frames:
        message = "the building has only storey strengths. Describe its frames."
        raise refusal(("frames",), message)
    lacking = []
    for group, keys in _DETAILS.items():
        used = {one for plane in planes_of(building) for one in getattr(plane, group).values()}
        for index, section in enumerate(getattr(building, group)):
            missing = [key for key in keys if getattr(section, key) is None]
            if missing and section in used:
                named = f"{group.removesuffix('s')} {section.name}: {', '.join(missing)}"
                lacking.append(((group, index, missing[0]), named))
    if lacking:
        raise InputError(
            "How an old member fails depends on its hoops, so the kit does not assume them. From "
            f"the drawings or a survey, give for {'; for '.join(named for _, named in lacking)}.",
            lacking[0][0],
        )


def _bars(area: float, diameter: float) -> Bars:
    """A whole number of bars with this area, and nearly this diameter."""
    count = max(1, round(area / (math.pi * diameter**2 / 4)))
    return Bars(count, 1000 * math.sqrt(4 * area / (math.pi * count)))


def _infill(panel: InfillPanel) -> Infill:
    opening = panel.opening_width or 0.0, panel.opening_height or 0.0
    masonry = MASONRY[panel.masonry]
    return replace(masonry, thickness=panel.thickness, opening=opening, height=panel.height)


class _Assembler:
    """Adds one plane frame to the model. `loads` are the weights on its joints, N."""

    def __init__(
        self, building: ExistingBuilding, whole: Builder, plane: PlaneFrame, loads: Array
    ) -> None:
        self.building = building
        self.whole = whole
        self.plane = plane
        self.loads = loads
        self.carried = above(loads)
        self.materials = Materials(building.concrete_strength, building.steel_strength or 0.0)
        self.hoop_strength = building.hoop_strength or self.materials.steel

    def to_bars(self, section: Reinforced) -> float:
        """From a face to the centre of its bars, m."""
        return self.building.cover + (section.hoop_diameter or 0) + (section.bar_diameter or 0) / 2

    def member(self, given: Reinforced, section: Rectangle, load: float = 0.0) -> ConcreteMember:
        """The builder sets its shear span."""
        assert given.hoop_diameter and given.hoop_spacing
        hoops = Hoops(given.hoop_diameter, given.hoop_spacing, given.hoop_legs, self.hoop_strength)
        smooth = self.building.smooth_bars
        return ConcreteMember(section, self.materials, hoops, 1.0, load, smooth_bars=smooth)

    def clear_height(self, storey: int, line: int) -> float:
        """Below the storey's deepest beam, or above a part-height panel, m."""
        beams = [beam for (s, _), beam in self.plane.beams.items() if s == storey]
        depth = max((beam.effective_depth + self.to_bars(beam) for beam in beams), default=0.0)
        return min(self.plane.clear_height(storey, line), self.plane.heights[storey] - depth)

    def column(self, at: Place, given: ColumnSection) -> ConcreteMember:
        assert given.bar_diameter
        edge = self.to_bars(given)
        face = _bars(given.tension_steel, given.bar_diameter)
        where = f"storey {at[0] + 1}, column {at[1] + 1}"
        if 2.5 * edge >= min(given.width, given.depth):
            message = f"{where}: the cover, hoops and bars do not fit. Check their sizes."
            raise refusal((*self.plane.path, "columns"), message)
        layers = [(edge, face), (given.depth - edge, face)]
        if given.side_steel:
            layers.insert(1, (given.depth / 2, _bars(given.side_steel, given.bar_diameter)))
        load = 0.0 if self.plane.in_wall(*at) else float(round(self.carried[at]))
        member = self.member(given, Rectangle(given.width, given.depth, tuple(layers)), load)
        if member.axial_ratio > _MOST_AXIAL_RATIO:
            raise refusal(
                (*self.plane.path, "columns"),
                f"{where}: the axial load is {member.axial_ratio:.2f} of b·D·f'c, and the model "
                f"holds up to {_MOST_AXIAL_RATIO}. Check the section and the weights.",
            )
        added_shear = self.plane.straps.get(at, 0.0)
        if at in self.plane.jackets:
            member = replace(member, shear_span=self.clear_height(*at) / 2, smooth_bars=False)
            added_shear -= (1 - JACKET_SHEAR) * member.shear_strength(ductility=6)
        return replace(member, added_shear=added_shear)

    def beam(self, given: BeamSection) -> ConcreteMember:
        assert given.bar_diameter and given.width
        edge = self.to_bars(given)
        top = edge, _bars(given.top_steel, given.bar_diameter)
        bottom = given.effective_depth, _bars(given.bottom_steel, given.bar_diameter)
        section = Rectangle(given.width, given.effective_depth + edge, (top, bottom))
        return self.member(given, section)

    def add_frame(self) -> dict[Place, int]:
        plane = self.plane
        beams = {}
        beam_loads = {}
        weights = self.loads.copy()
        for storey, on_joints in enumerate(self.loads):
            length = sum(
                plane.lines[right] - plane.lines[left] for left, right in plane.spans(storey)
            )
            for left, right in plane.free_beams(storey):
                load = float(round(_ON_BEAMS * on_joints.sum() / length))
                weights[storey, [left, right]] -= (
                    load * (plane.lines[right] - plane.lines[left]) / 2
                )
                beam = self.beam(plane.beams[storey, left])
                for bay in range(left, right):
                    beams[storey, bay] = beam, beam
                    beam_loads[storey, bay] = load
        in_walls = {at for at in plane.columns if plane.in_wall(*at)}
        under_walls = {(storey - 1, line) for storey, line in in_walls}
        short = {
            at for at in plane.columns if plane.stated_clear_height(at[0]) < plane.heights[at[0]]
        }
        return self.whole.add(
            old_frames.Plane(
                plane.frame.bays,
                {at: self.column(at, given) for at, given in plane.columns.items()},
                beams,
                panels={at: _infill(p) for at, p in plane.infills.items() if at not in plane.walls},
                weights={at: float(round(weights[at])) for at in plane.columns},
                beam_loads=beam_loads,
                clear_heights={at: plane.stated_clear_height(at[0]) for at in short},
                sound_joints=set(plane.columns)
                if self.building.joint_hoops
                else plane.jackets | under_walls,
                embedded=in_walls,
                copies=plane.copies,
            )
        )

    def wall(self, storey: int, bay: int) -> Wall:
        """All its copies, as one thick wall. The hoops at its ends are unknown, so it counts as
        unconfined."""
        plane = self.plane
        given = plane.walls[storey, bay]
        assert given.web_steel
        f_y = self.materials.steel
        end_length = plane.columns[storey, bay].depth
        end_steel = given.end_steel
        if storey and (storey - 1, bay) not in plane.walls:
            end_steel = min(end_steel, plane.bars_under(storey, bay))
        wall = Wall(
            plane.frame.bays[bay] + end_length,
            plane.copies * given.thickness,
            self.materials.concrete,
            given.web_steel * f_y,
            given.web_steel * f_y,
            axial=plane.copies * float(round(self.carried[storey, bay : bay + 2].sum())),
            boundary_force=plane.copies * end_steel * f_y,
            boundary_length=end_length,
            confined=False,
        )
        if wall.axial > _MOST_WALL_AXIAL_RATIO * wall.area * wall.concrete_strength:
            raise refusal(
                (*plane.path, "walls"),
                f"storey {storey + 1}, bay {bay + 1}: the axial load is over "
                f"{_MOST_WALL_AXIAL_RATIO} of t·L·f'c. Check the thickness and the weights.",
            )
        return wall

    def add_wall_storey(self, storey: int, bay: int, foot: int, head: int) -> None:
        """Two members in series, so that the wall can fail by its own moment or by its own shear.
        One only bends, and the other only shears. With its arm, each is as high as the storey."""
        whole = self.whole
        plane = self.plane
        wall = self.wall(storey, bay)
        half = float(plane.heights[storey]) / 2
        x = whole.nodes[foot].x
        y = whole.nodes[foot].y + half
        middle = len(whole.nodes)
        whole.nodes.append(Node(x, y))

        gross = wall.section
        cracked = replace(gross, inertia=PIER_RIGIDITY * gross.inertia)
        hinge = pier_hinge(wall, half)
        up = (0.0, 0.0), (0.0, half)
        bending = Beam(
            foot, middle, cracked, ends=(hinge, hinge), arms=up, p_delta=True, name="wall"
        )
        whole.elastic[len(whole.members)] = replace(bending, ends=("rigid", "rigid"))
        where = whole.planes, storey, bay, x, y
        whole.failures.append(Failure(YIELD, len(whole.members), *where, "hinge_rotation", YIELDED))
        whole.members.append(bending)

        stiff = Section(_RIGID * gross.modulus, gross.area, gross.inertia)
        law = shear_law(wall, float(sum(plane.heights[s] for s, b in plane.walls if b == bay)))
        assert isinstance(law, Degrading)
        down = (0.0, -half), (0.0, 0.0)
        shearing = ShearBeam(middle, head, stiff, law, arms=down, name="wall")
        whole.elastic[len(whole.members)] = replace(shearing, law=Elastic(law.stiffness))
        for name, point in (SHEAR_FAILURE, 2), (AXIAL_FAILURE, 3):
            strain, force = law.positive[point]
            inelastic = strain - force / law.stiffness
            whole.failures.append(
                Failure(name, len(whole.members), *where, "hinge_rotation", inelastic)
            )
        whole.members.append(shearing)

    def add_wall(self, bay: int, joints: dict[Place, int], start: float) -> None:
        """It stands in the middle of its bay, with stiff arms to the joints at its ends."""
        whole = self.whole
        storeys = sorted(storey for storey, b in self.plane.walls if b == bay)
        x = start + float(self.plane.lines[bay : bay + 2].mean())
        arm = self.wall(storeys[0], bay).section
        nodes = {}
        for level in sorted({*storeys, *(storey + 1 for storey in storeys)}):
            node = nodes[level] = len(whole.nodes)
            whole.nodes.append(Node(x, whole.elevations[level], fixed=FREE if level else FIXED))
            if level:
                whole.members.append(Beam(joints[level, bay], node, arm, name="wall's arm"))
                whole.members.append(Beam(node, joints[level, bay + 1], arm, name="wall's arm"))
        for storey in storeys:
            self.add_wall_storey(storey, bay, nodes[storey], nodes[storey + 1])

    def add_braces(self, joints: dict[Place, int]) -> None:
        whole = self.whole
        for (storey, bay), one in self.plane.braces.items():
            brace = several(one, self.plane.copies)
            shortening = brace.compressive_strength / brace.stiffness
            for foot, head in (bay, bay + 1), (bay + 1, bay):
                i = joints[storey, foot]
                j = joints[storey + 1, head]
                index = len(whole.members)
                whole.members.append(Bar(i, j, brace.strut, p_delta=True, name="brace"))
                whole.elastic[index] = Bar(i, j, Elastic(brace.stiffness), name="brace")
                x = 0.75 * whole.nodes[i].x + 0.25 * whole.nodes[j].x
                y = 0.75 * whole.nodes[i].y + 0.25 * whole.nodes[j].y
                where = whole.planes, storey, bay, x, y
                whole.failures.append(
                    Failure(BRACE_BUCKLING, index, *where, "shortening", shortening)
                )

    def add(self, index: int) -> None:
        whole = self.whole
        first = len(whole.failures)
        joints = self.add_frame()
        (_, line), node = next(iter(joints.items()))
        start = whole.nodes[node].x - float(self.plane.lines[line])
        for bay in sorted({bay for _, bay in self.plane.walls}):
            self.add_wall(bay, joints, start)
        self.add_braces(joints)
        own = whole.failures[first:]
        whole.failures[first:] = [replace(one, plane=index, x=one.x - start) for one in own]


def nonlinear_model(building: ExistingBuilding) -> OldModel:
    """With the retrofits that are on. A failure's `plane` is its frame's place in the building, and
    its x is measured along that frame."""
    require_details(building)
    planes = planes_of(building)
    whole = Builder([storey.height for storey in building.storeys])
    for index, loads in enumerate(floor_loads(floor_weights(building), planes)):
        _Assembler(building, whole, planes[index], loads).add(index)
    masses = floor_weights(building) / G
    return whole.model(masses.tolist())
