"""A frame and its analyses as lists of OpenSees commands, which a worker runs or a script prints.

Node n and member m of the frame have the tags n + 1 and m + 1.
"""

import math
from functools import partial
from itertools import count, pairwise
from typing import Any

from seismolab.engine.opensees.materials import materials
from seismolab.engine.plans import GRAVITY_STEPS, LEVEL_SLOPE, PushPlan, ShakePlan
from seismolab.structures.brace_laws import ElasticBuckling, Strut
from seismolab.structures.frame import (
    Bar,
    Beam,
    FibreBeam,
    Frame,
    Member,
    ShearBeam,
    fibre_brace,
    pins,
    restraints,
)
from seismolab.structures.hinges import sway_stiffness
from seismolab.structures.laws import Degrading, Elastic, Law

Command = tuple[Any, ...]
"""A function of openseespy and its arguments; or "#" and a comment."""

STATIC_TOLERANCE = 1e-8


class Model:
    """The commands that build a frame, and where to find its forces afterwards."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self._nodes = count(len(frame.nodes) + 1)
        self._elements = count(len(frame.members) + 1)
        self._defined: dict[Command, int] = {}
        self._definitions: list[Command] = []
        self._body: list[Command] = []
        self.far_ends = list(range(1, len(frame.members) + 1))
        """The element at end j of each member."""
        self.spring_elements: list[list[int]] = []

        for index, member in enumerate(frame.members):
            if isinstance(member, FibreBeam):
                self._fibre_beam(index, member)
            elif isinstance(member, Bar) and isinstance(member.law, Strut):
                self._fibre_beam(index, fibre_brace(member, member.law))
            else:
                kind, *details = self._element(member, frame.length(index))
                self._body.append(
                    ("element", kind, index + 1, member.i + 1, member.j + 1, *details)
                )
        self._springs()
        nodes = list(enumerate(frame.nodes, 1))
        self.commands: list[Command] = [
            ("model", "basic", "-ndm", 2, "-ndf", 3),
            ("#", "Nodes: tag, x, y. Masses, supports (1 is held) and ties are in x, y, rotation."),
            *(("node", tag, float(node.x), float(node.y)) for tag, node in nodes),
            *(("mass", tag, *map(float, node.mass)) for tag, node in nodes if any(node.mass)),
            *(
                ("fix", n, *map(int, held))
                for n, held in enumerate(restraints(frame), 1)
                if any(held)
            ),
            *(("equalDOF", tie[0] + 1, node + 1, 1) for tie in frame.ties for node in tie[1:]),
            ("#", "Force-deformation laws, sections and member geometry: type, tag, properties."),
            *self._definitions,
            ("#", "Members: type, tag, end nodes, properties."),
            ("#", "A componentElement2d is an elastic beam (A, E, I, geometry) and two hinges."),
            *self._body,
        ]

    def _define(self, command: str, kind: str, *details: Any, then: Command = ()) -> int:
        """The tag of a definition, made once however many members share it."""
        key = (command, kind, details, then)
        if key not in self._defined:
            self._defined[key] = tag = len(self._defined) + 1
            self._definitions += [(command, kind, tag, *details), *then]
        return self._defined[key]

    def _material(self, law: Law, length: float = 1.0) -> int:
        tags = [self._define("uniaxialMaterial", *part) for part in materials(law, length)]
        if len(tags) == 1:
            return tags[0]
        return self._define("uniaxialMaterial", "Parallel", *tags)

    def _buckling_material(self, law: ElasticBuckling, length: float) -> int:
        """A part that goes slack in compression, beside one that always pushes with the buckling
        load. The first is stretched beforehand, so that the two balance at rest."""
        define = partial(self._define, "uniaxialMaterial")
        stiffness = float(law.stiffness * length)
        load = float(law.buckling_load)
        strength = float(law.strength) + load
        slack = define("ElasticPPGap", stiffness, strength, 0.0, float(law.hardening), "damage")
        level = define("Elastic", LEVEL_SLOPE * stiffness)
        pulling = define("InitStrainMaterial", slack, load / stiffness)
        pushing = define("InitStrainMaterial", level, -load / (LEVEL_SLOPE * stiffness))
        return define("Parallel", pulling, pushing)

    def _element(self, member: Beam | ShearBeam | Bar, length: float) -> Command:
        if isinstance(member, Bar):
            kind = "corotTruss" if member.p_delta else "Truss"
            law = member.law
            assert not isinstance(law, Strut)
            if isinstance(law, ElasticBuckling):
                tag = self._buckling_material(law, length)
            else:
                tag = self._material(law, length)
            return kind, 1.0, tag, "-doRayleigh", 1
        arms = [float(offset) for arm in member.arms for offset in arm]
        offsets = ("-jntOffset", *arms) if any(arms) else ()
        geometry = self._define("geomTransf", "PDelta" if member.p_delta else "Linear", *offsets)
        modulus = float(member.section.modulus)
        area = float(member.section.area)
        if isinstance(member, ShearBeam):
            axial = self._material(Elastic(modulus * area))
            bending = self._material(Elastic(modulus * member.section.inertia))
            parts = (axial, "P", bending, "Mz", self._material(member.law), "Vy")
            section = self._define("section", "Aggregator", *parts)
            return (
                "forceBeamColumn",
                geometry,
                self._define("beamIntegration", "Legendre", section, 2),
            )
        elastic = (area, modulus, float(member.inner_inertia(length)), geometry)
        if not any(isinstance(end, Law) for end in member.ends):
            release = pins(member)[0] + 2 * pins(member)[1]
            return "elasticBeamColumn", *elastic, *(("-release", release) if release else ())
        stiffness = sway_stiffness(member.section, length)
        stand_ins = {"rigid": Elastic(1e7 * stiffness), "pin": Elastic(1e-9 * stiffness)}
        laws = (stand_ins[end] if isinstance(end, str) else end for end in member.ends)
        return "componentElement2d", *elastic, *map(self._material, laws)

    def _node(self, x: float, y: float) -> int:
        tag = next(self._nodes)
        self._body.append(("node", tag, float(x), float(y)))
        return tag

    def _fibre_beam(self, index: int, member: FibreBeam) -> None:
        properties = map(float, (member.yield_stress, member.modulus, member.hardening))
        steel = self._define("uniaxialMaterial", "Steel02", *properties, 20.0, 0.925, 0.15)
        fibres = tuple(("fiber", float(y), 0.0, float(area), steel) for y, area in member.fibres)
        section = self._define("section", "Fiber", then=fibres)
        points = self._define("beamIntegration", "Legendre", section, 3)
        geometry = self._define("geomTransf", "Corotational")
        (x, y), (xj, yj) = self.frame.end_points(index)
        chain = []
        for n in range(member.segments + 1):
            along = n / member.segments
            end = {0: member.i, member.segments: member.j}.get(n)
            if end is not None and not member.pinned:
                chain.append(end + 1)
                continue
            bow = member.camber * math.sin(math.pi * along)
            dx = along * (xj - x) - bow * (yj - y)
            dy = along * (yj - y) + bow * (xj - x)
            chain.append(self._node(x + dx, y + dy))
            if end is not None:
                leader = next((tie[0] for tie in self.frame.ties if end in tie), end)
                self._body.append(("equalDOF", leader + 1, chain[-1], 1))
                self._body.append(("equalDOF", end + 1, chain[-1], 2))
        for n, (i, j) in enumerate(pairwise(chain)):
            self.far_ends[index] = tag = next(self._elements) if n else index + 1
            self._body.append(("element", "dispBeamColumn", tag, i, j, geometry, points))

    def _springs(self) -> None:
        for spring in self.frame.springs:
            node = self.frame.nodes[spring.node]
            ground = self._node(node.x, node.y)
            self._body.append(("fix", ground, 1, 1, 1))
            parts = [(self._material(spring.law), int(spring.rayleigh))]
            if spring.dashpot:
                viscous = self._define("uniaxialMaterial", "Elastic", 0.0, float(spring.dashpot))
                parts.append((viscous, 0))
            self.spring_elements.append([next(self._elements) for _ in parts])
            for tag, (law, rayleigh) in zip(self.spring_elements[-1], parts, strict=True):
                details = ("-mat", law, "-dir", spring.direction + 1, "-doRayleigh", rayleigh)
                self._body.append(("element", "zeroLength", tag, ground, spring.node + 1, *details))


def _solver(system: str, tolerance: float) -> list[Command]:
    return [
        ("constraints", "Plain"),
        ("numberer", "RCM"),
        ("system", system),
        ("test", "NormDispIncr", tolerance, 30),
        ("algorithm", "KrylovNewton"),
    ]


def gravity(frame: Frame) -> list[Command]:
    """Ready for `GRAVITY_STEPS` steps."""
    loaded: dict[float, list[int]] = {}
    for tag, member in enumerate(frame.members, 1):
        if isinstance(member, Beam) and member.load:
            loaded.setdefault(-float(member.load), []).append(tag)
    weights = [(tag, -float(node.weight)) for tag, node in enumerate(frame.nodes, 1)]
    return [
        ("#", "Gravity, applied in steps and then held."),
        ("timeSeries", "Linear", 1),
        ("pattern", "Plain", 1, 1),
        *(("load", tag, 0.0, weight, 0.0) for tag, weight in weights if weight),
        *(("eleLoad", "-ele", *tags, "-type", "-beamUniform", w) for w, tags in loaded.items()),
        *_solver("BandGeneral", STATIC_TOLERANCE),
        ("integrator", "LoadControl", 1 / GRAVITY_STEPS),
        ("analysis", "Static"),
    ]


HOLD_GRAVITY: list[Command] = [("loadConst", "-time", 0.0), ("wipeAnalysis",)]


def _closes_a_crack(member: Member) -> bool:
    """Whether it is a bar that unloads almost to the origin."""
    law = member.law if isinstance(member, Bar) else None
    return isinstance(law, Degrading) and law.unloading > 0.9


def tolerance(frame: Frame, plan: ShakePlan) -> float:
    """Of displacement, m: finer for a stiff frame, which moves less."""
    if any(map(_closes_a_crack, frame.members)):
        return 1e-5  # OpenSees's iterations go to and fro across that corner, and get no closer
    return 1e-6 if plan.period > 1 else 1e-7 if plan.period > 0.3 else 1e-8


def shaking(frame: Frame, plan: ShakePlan) -> list[Command]:
    return [
        *HOLD_GRAVITY,
        ("#", "Rayleigh damping on mass and on the stiffness at the last step. On the initial"),
        ("#", "stiffness it would put false moments into hinges that have yielded."),
        ("rayleigh", plan.on_mass, 0.0, 0.0, plan.on_stiffness),
        ("#", "The ground's acceleration in x, followed by Newmark's average acceleration."),
        ("timeSeries", "Path", 2, "-dt", plan.record.dt, "-values", plan.record.acceleration),
        ("pattern", "UniformExcitation", 2, 1, "-accel", 2),
        *_solver("ProfileSPD", tolerance(frame, plan)),
        ("integrator", "Newmark", 0.5, 0.25),
        ("analysis", "Transient"),
    ]


def pushing(plan: PushPlan) -> list[Command]:
    return [
        *HOLD_GRAVITY,
        ("#", "Loads that sum to 1, and grow as one displacement is moved in steps."),
        ("timeSeries", "Linear", 2),
        ("pattern", "Plain", 2, 2),
        *(("load", tag, *load) for tag, load in enumerate(plan.loads.tolist(), 1) if any(load)),
        *_solver("BandGeneral", STATIC_TOLERANCE),
        ("integrator", "DisplacementControl", plan.node + 1, plan.direction + 1, plan.step),
        ("analysis", "Static"),
    ]
