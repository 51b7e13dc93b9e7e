"""The study's frames, sized by program because the paper's figure of sections is lost."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from seismolab.codes import standard2800
from seismolab.core.arrays import Array
from seismolab.core.tables import Column, PublicResult, Result, Table
from seismolab.core.units import FORCE, UnitSystem
from seismolab.structures import Frame, Grid, Linear
from seismolab.structures.steel_frames import (
    GROUP_NAMES,
    INNER,
    OUTER,
    Checks,
    DesignInput,
    hinged_frame,
)
from seismolab.structures.steel_hinges import HingeModel
from seismolab.structures.steel_sizing import size_frame
from seismolab.studies.near_fault.settings import Settings

CHECKS = {
    "beam_stress": "Beam stress",
    "column_stress": "Column stress",
    "strong_column": "Strong column",
    "drift": "Drift",
    "stability": "Stability",
}


@dataclass(frozen=True, eq=False, repr=False)
class Model(Result):
    """A sized frame: its nonlinear model, and the checks of its design."""

    frame: Frame
    limits: Array
    """(members, 3): the plastic rotations (rad) that end the IO, LS and CP levels."""
    checks: Checks

    @property
    def storeys(self) -> int:
        return self.checks.brief.storeys

    @property
    def height(self) -> float:
        return self.checks.brief.height

    @property
    def weight(self) -> float:
        """N: dead load and a fifth of the live load."""
        return float(self.checks.brief.weights.sum())

    @property
    def base_shear(self) -> float:
        """The design base shear, N."""
        return self.checks.forces.base_shear

    @cached_property
    def period(self) -> float:
        """T1 of the model (s), with P-delta."""
        return float(self.second_order.periods(1)[0])

    @property
    def rounded_period(self) -> float:
        """T1 to 0.01 s, which gives every machine the same job, and so the same stored result."""
        return round(self.period, 2)

    @cached_property
    def empirical_period(self) -> float:
        """0.08·H^¾ (s), against which the paper plots everything."""
        site = self.checks.brief.site
        return standard2800.design_period(site, "steel-moment-frame", self.height)

    @cached_property
    def first_order(self) -> Linear:
        return Linear(self.frame)

    @cached_property
    def second_order(self) -> Linear:
        return Linear(self.frame, p_delta=True)

    @cached_property
    def ratios(self) -> dict[str, list[float]]:
        """Demand over what is allowed, for each check and storey."""
        checks = self.checks
        sections = self.checks.sections
        stress = [
            [checks.strength(s, g, shape) for g, shape in enumerate(shapes)]
            for s, shapes in enumerate(sections)
        ]
        joints = [
            max(checks.strong_column(s, g, sections) for g in (OUTER, INNER))
            for s in range(self.storeys)
        ]
        ratios = (
            [float(row[0]) for row in stress],
            [float(max(row[1:])) for row in stress],
            list(map(float, joints)),
            (checks.drift / checks.drift_limit).tolist(),
            (checks.stability / checks.stability_limit).tolist(),
        )
        return dict(zip(CHECKS, ratios, strict=True))

    @property
    def steel_mass(self) -> float:
        brief = self.checks.brief
        masses = []
        for storey, shapes in enumerate(self.checks.sections):
            for group, shape in enumerate(shapes):
                masses += [shape.mass * self.frame.length(n) for n in brief.members(storey, group)]
        return sum(masses)

    def _summary(self) -> str:
        return self.describe("si")

    def describe(self, units: UnitSystem) -> str:
        return (
            f"{self.storeys}-storey frame with {self.steel_mass / 1000:.1f} t of steel, designed "
            f"for {FORCE.show(self.base_shear, units)}. Its period is {self.period:.2f} s; the "
            f"code's formula gives {self.empirical_period:.2f} s."
        )

    def _table(self) -> Table:
        checks = self.checks
        shapes = [
            Column(name.replace(" ", "_"), name.capitalize(), [s[g].name for s in checks.sections])
            for g, name in enumerate(GROUP_NAMES)
            if checks.brief.members(0, g)
        ]
        ratios = [
            Column(key, CHECKS[key], [round(value, 2) or None for value in values], figures=2)
            for key, values in self.ratios.items()
        ]
        return Table(Column("storey", "Storey", range(1, self.storeys + 1)), *shapes, *ratios)


def _brief(storeys: int, settings: Settings) -> DesignInput:
    """The roof's loads keep the proportions that the paper's have to its floors'."""
    roof = (1750 if storeys <= 5 else 2083 if storeys <= 10 else 2250) / 2500
    dead = settings.dead_load
    live = settings.live_load
    return DesignInput(
        settings.site,
        settings.behaviour_factor,
        Grid([settings.storey_height] * storeys, [settings.bay_width] * settings.bays),
        (*[dead] * (storeys - 1), roof * dead),
        (*[live] * (storeys - 1), 0.75 * live),
        settings.drift_share,
    )


_sized = lru_cache(maxsize=24)(size_frame)


@lru_cache(maxsize=24)
def _hinged(
    brief: DesignInput,
    hinges: HingeModel,
    damping: float,
    expected_strength: float,
    strength_loss: bool,
) -> Model:
    checks = _sized(brief)
    frame, limits = hinged_frame(
        brief,
        checks.sections,
        hinges=hinges,
        damping=damping,
        expected_strength=expected_strength,
        strength_loss=strength_loss,
    )
    return Model(frame, limits, checks)


def model_of(storeys: int, settings: Settings) -> Model:
    """Raises `InputError` if no rolled section is large enough."""
    brief = _brief(storeys, settings)
    return _hinged(
        brief, settings.hinges, settings.damping, settings.expected_strength, settings.strength_loss
    )


class Design(PublicResult[Model]):
    """A sized frame. `to_frame()` lists each storey's sections and checks."""

    @property
    def frame(self) -> Frame:
        """The nonlinear model, ready for `seismolab.engine`."""
        return self._internal.frame

    @property
    def storeys(self) -> int:
        """The number of storeys."""
        return self._internal.storeys

    @property
    def height(self) -> float:
        """From the base to the roof, m."""
        return self._internal.height

    @property
    def weight(self) -> float:
        """The dead load and a fifth of the live load, N."""
        return self._internal.weight

    @property
    def base_shear(self) -> float:
        """The design base shear, N."""
        return self._internal.base_shear

    @property
    def period(self) -> float:
        """The model's first period, with P-delta, s."""
        return self._internal.period

    @property
    def empirical_period(self) -> float:
        """The code's 0.08·H^¾, s."""
        return self._internal.empirical_period


def design_frame(storeys: int, settings: Settings | None = None) -> Design:
    """Sizes a special steel moment frame with this many storeys, and gives it its hinges.

    `settings` are by default the study's. If no rolled section is large enough, an `InputError`
    names the storey and the check.
    """
    checked = (settings or Settings()).changed(storeys=(storeys,))
    return Design(model_of(storeys, checked))
