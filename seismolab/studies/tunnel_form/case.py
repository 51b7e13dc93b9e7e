"""One building under one intensity of shaking: all that is known of it before a nonlinear run."""

from dataclasses import dataclass, replace
from functools import cached_property

from seismolab.codes import soil as soil_code
from seismolab.codes.standard2800 import (
    Site,
    base_shear_coefficient,
    design_period,
    reflection_factor,
)
from seismolab.core.errors import InputError
from seismolab.core.units import G
from seismolab.motions import Record
from seismolab.studies.scaling import sa_factor
from seismolab.studies.tunnel_form import design, modes
from seismolab.studies.tunnel_form.design import Design, Model
from seismolab.studies.tunnel_form.modes import Modes, ModeSet
from seismolab.studies.tunnel_form.raft import Raft, on_raft
from seismolab.studies.tunnel_form.settings import Building, Direction, Settings, Soil

BASES = ("Rigid base", "On soil")
SHORT_BASES = ("Rigid", "Soil")
BEHAVIOUR_FACTOR = 5.0
SITE = Site(edition=4, soil="II")
"""The paper's Tehran site."""
_STEPS_A_PERIOD = 25
_REFINEMENT = 4


@dataclass(frozen=True)
class Case:
    """`pga` is in m/s². A `refined` case takes whole records, at a finer time step."""

    building: Building
    soil: Soil
    storeys: int
    pga: float
    refined: bool = False
    scaling: str = "pga"
    direction: Direction = "transverse"

    @classmethod
    def of(cls, settings: Settings, storeys: int | None = None, pga: float | None = None) -> "Case":
        """The case in view, or that building with another height or intensity."""
        storeys = storeys or settings.storeys
        pga = pga or settings.pga
        shaking = settings.refined, settings.scaling, settings.direction
        return cls(settings.building, settings.soil, storeys, pga, *shaking)

    @property
    def title(self) -> str:
        along = " along their length" if self.direction == "longitudinal" else ""
        return f"{self.storeys} storeys at {self.pga / G:.3g} g{along}"

    @cached_property
    def facing(self) -> Building:
        """The building turned so that it is shaken across its width."""
        return design.facing(self.building, self.direction)

    @cached_property
    def springs(self) -> soil_code.Springs:
        return modes.springs(self.building, self.soil, self.pga)

    @cached_property
    def modes(self) -> tuple[ModeSet, ModeSet]:
        """For each of the `BASES`."""
        rigid = modes.solve(self.building, self.storeys, None)
        return rigid, modes.solve(self.building, self.storeys, self.springs)

    def period(self, on_soil: bool) -> float:
        """The first period in the direction of shaking."""
        return self.modes[on_soil].mode(self.direction).period

    @property
    def raft_stiffness(self) -> tuple[float, float]:
        """Against sway and rocking, in the direction of shaking."""
        k = self.springs
        return (k.y, k.xx) if self.direction == "transverse" else (k.x, k.yy)

    @property
    def dashpots(self) -> tuple[float, float]:
        """What radiation would give sway and rocking, at the first period on soil."""
        soil = self.soil
        sides = design.raft_sides(self.facing)
        medium = modes.shear_modulus(soil, self.pga), soil.poisson_ratio, soil.unit_weight / G
        # A rounded period gives every machine the same dashpots, and so the same stored results.
        return soil_code.radiation_dashpots(*medium, *sides, round(self.period(True), 3))

    @property
    def radiation_ratio(self) -> float:
        """The damping ratio that the dashpots would add to the first mode that is shaken."""
        shaken = self.building, self.storeys, self.direction
        return modes.dashpot_ratio(*shaken, self.springs, self.dashpots)

    @property
    def stands(self) -> bool:
        """Whether the rocking spring is well above what gravity takes away as the raft tilts."""
        heights = design.floor_heights(self.building, self.storeys)
        leaning = design.GRAVITY_FACTOR * G * design.floor_masses(self.building, self.storeys)
        return bool(self.raft_stiffness[1] > 2 * leaning @ heights)

    def checked(self) -> "Case":
        """Raises `InputError` if gravity would crush the walls or tip the building over."""
        design.rigid_model(self.facing, self.storeys)
        if not self.stands:
            raise InputError(
                f"soil, shear_wave_velocity: at {self.soil.shear_wave_velocity:g} m/s the soil is "
                f"too soft for {self.title}: the building would lean over under its own weight. "
                "Raise it, or widen the raft.",
                ("soil", "shear_wave_velocity"),
            )
        return self

    @property
    def raft(self) -> Raft:
        return Raft(
            width=design.raft_sides(self.facing)[1],
            mass=design.raft_mass(self.building),
            weight=self.whole_weight,
            stiffness=self.raft_stiffness,
            dashpots=self.dashpots if self.soil.radiation_damping else (0.0, 0.0),
            lifts=self.soil.uplift,
        )

    @cached_property
    def models(self) -> tuple[Model, Model]:
        """For each of the `BASES`."""
        rigid = design.rigid_model(self.facing, self.storeys)
        return rigid, replace(rigid, frame=on_raft(rigid.frame, self.raft))

    @cached_property
    def step(self) -> float:
        """The time step on both bases: 0.01 s, halved until 25 fit in the rigid-base period."""
        step = 0.01
        while step > self.period(False) / _STEPS_A_PERIOD and step > 0.002:
            step /= 2
        return step / _REFINEMENT if self.refined else step

    @property
    def cut_period(self) -> float | None:
        """The period by which a record's quiet end is cut, on both bases; None keeps it whole."""
        return None if self.refined else round(self.period(False), 2)

    @property
    def warnings(self) -> list[str]:
        """Where the table of G/G0 cannot be relied on."""
        velocity = self.soil.shear_wave_velocity
        if self.soil.modulus_ratio:
            return []
        sentences = []
        if soil_code.needs_site_study(velocity, self.pga):
            sentences.append("Above 0.4 g soil this soft needs a site study; G/G₀ is held at 0.05.")
        if jump := soil_code.nearby_jump(velocity, self.pga):
            boundary, below, above = jump
            sentences.append(
                f"The table of G/G₀ jumps from {below:.2f} to {above:.2f} at {boundary:g} m/s. "
                "Real soil does not, so try a velocity on each side, or give G/G₀ yourself."
            )
        return sentences

    def pga_of(self, record: Record) -> float:
        """The PGA that a record is scaled to, on both bases.

        Scaling by Sa gives it the design spectrum of the case's PGA, at the rigid-base period.
        """
        if self.scaling == "pga":
            return self.pga
        period = round(self.period(False), 2)
        sa = self.pga * float(reflection_factor(SITE, [period])[0])
        return record.pga * sa_factor(record, period, sa)

    @property
    def weight(self) -> float:
        """Of the floors, N."""
        return G * float(design.floor_masses(self.building, self.storeys).sum())

    @property
    def whole_weight(self) -> float:
        """Of the floors and the raft, N."""
        return self.weight + G * design.raft_mass(self.building)

    @property
    def resistance(self) -> dict[str, float]:
        """To sliding (N) and to overturning about the raft's edge (N·m): eqs. 11 and 12."""
        weight = self.whole_weight
        length, width = design.raft_sides(self.facing)
        strength = self.soil.friction_angle, self.soil.cohesion
        sliding = soil_code.sliding_resistance(weight, length * width, *strength)
        return {"overturning": weight * width / 2, "sliding": sliding}

    @property
    def shear_strength(self) -> float:
        """Of the first storey's walls in the direction of shaking, N."""
        parts = design.rigid_model(self.facing, self.storeys).parts
        return sum(part.strength for part in parts if part.kind != "beam" and not part.storey)

    @property
    def design_shear(self) -> float:
        """By Standard 2800, edition 4, for the paper's Tehran site and R, N."""
        height = self.storeys * self.building.storey_height
        period = design_period(SITE, "other", height, self.period(False))
        return base_shear_coefficient(SITE, period, BEHAVIOUR_FACTOR) * self.weight


def design_frame(storeys: int, settings: Settings | None = None, *, on_soil: bool = True) -> Design:
    """Builds the walls that `settings.direction` shakes, with this many storeys, as a plane frame.

    `settings` are by default the paper's. They give the sections, which are not sized by program.
    The raft is on the springs of the soil as it is at `settings.pga`; or, without `on_soil`, it is
    fixed. An `InputError` says if the building cannot carry its own weight.
    """
    case = Case.of((settings or Settings()).changed(storeys=storeys))
    if on_soil:
        return Design(case.checked().models[True])
    return Design(design.rigid_model(case.facing, case.storeys))


def find_modes(settings: Settings | None = None, *, on_soil: bool = True) -> Modes:
    """Gives the modes of the whole building of `settings.storeys`, in three dimensions.

    `settings` are by default the paper's. The building is on the soil as it is at `settings.pga`;
    or, without `on_soil`, on a rigid base.
    """
    return Modes(Case.of(settings or Settings()).modes[on_soil])
