"""A concrete wall as a member of a frame: one that yields in shear, or a pier that bends.

docs/bench.md compares both with laboratory tests.
"""

from dataclasses import KW_ONLY, dataclass, replace
from typing import Literal

from seismolab.codes import walls as code
from seismolab.structures.frame import Beam, Section, ShearBeam
from seismolab.structures.laws import Bilinear, Degrading, Law

Backbone = Literal["cracking", "plateau", "trilinear"]
"""A wall in shear cracks, gains its strength and then loses it; or stays uncracked up to its
strength and then loses it; or cracks, gains its strength and keeps it."""
Loops = Literal["tested", "peak-oriented", "full"]
"""Loops aim at the earlier peak, and unload softly and pinch as tested walls do; or only aim at the
earlier peak; or stay full."""
Mode = Literal["shear", "flexure"]

SQUAT = 1.5
"""A wall no higher than this many times its length is taken to yield in shear."""
# Before it yields, a hinge is this many times as stiff as its pier.
_HINGE_RIGIDITY = 20.0
# On so stiff a hinge, this power makes the whole pier unload at about its stiffness over the square
# root of its ductility, which is Takeda's rule.
_HINGE_UNLOADING = 0.75
# The same two numbers, for the hinge of a long wall, which is uncracked at first.
_WALL_HINGE_RIGIDITY = 100.0
_WALL_HINGE_UNLOADING = 0.8
# With very little steel, a wall would crack above M_n. It is taken to crack by this share of M_n.
_LATEST_CRACK = 0.9
_SHEAR_UNLOADING = 0.5
_SHEAR_PINCHING = (0.5, 0.25)
_STEEL_MODULUS = 200e9
# A law whose unloading has a power near 1 returns to the origin, as a crack closes.
_CRACK_CLOSING = 0.999


@dataclass(frozen=True)
class Wall:
    """A rectangular section, in m, Pa and N.

    `vertical_steel` and `horizontal_steel` are ρ·f_y of the web's bars, and `axial` is compressive.
    `boundary_force` is A_s·f_y of the bars in the `boundary_length` at each end, which hoops
    keep `confined`.
    """

    length: float
    thickness: float
    concrete_strength: float
    vertical_steel: float
    horizontal_steel: float
    _: KW_ONLY
    axial: float = 0.0
    boundary_force: float = 0.0
    boundary_length: float = 0.0
    confined: bool = True

    @property
    def area(self) -> float:
        return self.length * self.thickness

    @property
    def section(self) -> Section:
        """Uncracked."""
        modulus = code.concrete_modulus(self.concrete_strength)
        return Section(modulus, self.area, self.area * self.length**2 / 12)

    @property
    def shear_stiffness(self) -> float:
        """G·A before cracking, N."""
        return code.SHEAR_MODULUS * self.section.modulus * self.area

    def shear_strength(self, height: float) -> float:
        """V_n (N) of a wall this high."""
        aspect = height / self.length
        v_n = code.wall_shear_stress(self.concrete_strength, self.horizontal_steel, aspect)
        return self.area * v_n

    @property
    def moment_strength(self) -> float:
        """M_n (N·m) under the `axial` load. The boundary bars yield at both ends, as a couple."""
        axial_stress = self.axial / self.area
        web = code.pier_moment(
            self.concrete_strength, self.vertical_steel, axial_stress, self.length, self.thickness
        )
        lever_arm = self.length - self.boundary_length
        return web + self.boundary_force * lever_arm

    @property
    def cracking_moment(self) -> float:
        """M_cr (N·m) under the `axial` load."""
        stress = code.rupture_modulus(self.concrete_strength) + self.axial / self.area
        return stress * self.area * self.length / 6

    @property
    def steel_force(self) -> float:
        """A_s·f_y of all the vertical bars, N."""
        return self.vertical_steel * self.area + 2 * self.boundary_force

    @property
    def hinge_rule(self) -> code.Rule:
        return code.CONFINED_PIER if self.boundary_force and self.confined else code.FLEXURAL_PIER

    def mode(self, height: float) -> Mode:
        """How a cantilever this high yields first."""
        weaker_in_shear = self.shear_strength(height) < self.moment_strength / height
        return "shear" if weaker_in_shear or height <= SQUAT * self.length else "flexure"


def plateau_law(stiffness: float, strength: float, rule: code.Rule, full_loops: bool) -> Law:
    """Level from yield to d, then falling in a straight line to the residual strength at e."""
    first = strength / stiffness
    if full_loops:
        fall = rule.e - rule.d
        return Bilinear(stiffness, strength, cap=rule.d - first, fall=fall, residual=rule.c)
    return Degrading(((first, strength), (rule.d, strength), (rule.e, rule.c * strength)))


def shear_law(
    wall: Wall, height: float, backbone: Backbone = "cracking", loops: Loops = "tested"
) -> Law:
    """Shear force against shear strain. A backbone that cracks cannot have full loops."""
    rule = code.SHEAR_WALL
    stiffness = wall.shear_stiffness
    strength = wall.shear_strength(height)
    crack = code.CRACKING_SHARE * strength
    rising = (crack / stiffness, crack), (rule.limits[0], strength)
    if backbone == "plateau":
        law = plateau_law(stiffness, strength, rule, loops == "full")
    elif backbone == "cracking":
        law = Degrading((*rising, (rule.d, strength), (rule.e, rule.c * strength)))
    else:
        law = Degrading(rising)
    if loops == "tested" and isinstance(law, Degrading):
        return replace(law, unloading=_SHEAR_UNLOADING, pinching=_SHEAR_PINCHING)
    return law


def pier_section(wall: Wall, shear_span: float) -> Section:
    """Cracked, with an inertia lowered to count the shear strain too.

    `shear_span` is from a hinge to the point of no moment: a cantilever's height, or half a storey.
    """
    gross = wall.section
    rigidity = code.PIER_RIGIDITY * gross.modulus * gross.inertia
    shear_share = 3 * rigidity / (wall.shear_stiffness * shear_span**2)
    return replace(gross, inertia=rigidity / gross.modulus / (1 + shear_share))


def pier_hinge(wall: Wall, shear_span: float, loops: Loops = "tested") -> Law:
    """Moment against rotation, for a member of the `pier_section`."""
    section = pier_section(wall, shear_span)
    stiffness = _HINGE_RIGIDITY * 3 * section.modulus * section.inertia / shear_span
    law = plateau_law(stiffness, wall.moment_strength, wall.hinge_rule, loops == "full")
    if loops == "tested" and isinstance(law, Degrading):
        return replace(law, unloading=_HINGE_UNLOADING)
    return law


def wall_hinge(wall: Wall, height: float, loops: Loops = "tested") -> Degrading:
    """Moment against the rotation that cracking and yielding add to this `height` of a gross wall.

    It is almost rigid up to M_cr. At M_n, its second point, the wall and the hinge together have
    the stiffness of a cracked pier. From there it follows the pier's backbone.
    """
    gross = wall.section.modulus * wall.section.inertia / height
    rule = wall.hinge_rule
    m_n = wall.moment_strength
    m_cr = min(wall.cracking_moment, _LATEST_CRACK * m_n)
    theta_y = m_n / (code.PIER_RIGIDITY * gross) - m_n / gross
    points = (
        (m_cr / (_WALL_HINGE_RIGIDITY * gross), m_cr),
        (theta_y, m_n),
        (theta_y + rule.d, m_n),
        (theta_y + rule.e, rule.c * m_n),
    )
    return Degrading(points, unloading=_WALL_HINGE_UNLOADING if loops == "tested" else 0.0)


def axial_laws(wall: Wall, height: float, yield_stress: float) -> tuple[Law, Law]:
    """The bars and the concrete, side by side: force against elongation from the state at rest.

    The bars yield both ways. The concrete cracks once its gravity load is lifted off, bears again
    when the crack closes, and crushes at 0.85·f'c. Together they are as stiff as the gross
    section, unless the bars alone give over half of that.
    """
    bars = _STEEL_MODULUS * wall.steel_force / yield_stress / height
    gross = wall.section.modulus * wall.area / height
    concrete = max(gross - bars, gross / 2)

    def level_at(force: float) -> tuple[tuple[float, float], ...]:
        return (force / concrete, force), (2 * force / concrete, force)

    crushing = 0.85 * wall.concrete_strength * wall.area - wall.axial
    cracking = Degrading(level_at(wall.axial), level_at(crushing), unloading=_CRACK_CLOSING)
    return Bilinear(bars, wall.steel_force), cracking


def cantilever_member(
    wall: Wall,
    height: float,
    mode: Mode | None = None,
    backbone: Backbone = "cracking",
    loops: Loops = "tested",
) -> Beam | ShearBeam:
    """From a base at node 0 to a load at node 1. With no `mode` it takes the wall's own."""
    if (mode or wall.mode(height)) == "shear":
        return ShearBeam(0, 1, wall.section, shear_law(wall, height, backbone, loops))
    return Beam(0, 1, pier_section(wall, height), ends=(pier_hinge(wall, height, loops), "rigid"))
