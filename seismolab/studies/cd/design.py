"""The study's frames, sized by program because the paper does not give its sections."""

from dataclasses import dataclass, fields, replace
from functools import cached_property, lru_cache

from seismolab.codes.concrete import Materials
from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.core.tables import Column, PublicResult, Result, Table
from seismolab.core.units import FORCE
from seismolab.structures import Frame, Grid
from seismolab.structures.concrete_columns import clear_columns, shear_ratio
from seismolab.structures.concrete_frames import DesignInput
from seismolab.structures.concrete_hinges import Behaviour, hinged_frame
from seismolab.structures.concrete_hoops import members_of
from seismolab.structures.concrete_members import ConcreteMember
from seismolab.structures.concrete_sizing import DesignedFrame, size_frame
from seismolab.studies.cd.settings import (
    BEHAVIOUR_FACTORS,
    CLASSES,
    HINGES,
    Assumptions,
    Name,
    Settings,
    assumptions_of,
    site_of,
)


@dataclass(frozen=True)
class Recipe:
    """All that decides a frame. It is small, so stored runs are found without sizing anything."""

    name: Name
    brief: DesignInput
    behaviour: Behaviour
    damping: float
    hoop_spacing: float

    @property
    def bays(self) -> str:
        """Such as "3 bays"."""
        count = len(self.brief.grid.widths)
        return "1 bay" if count == 1 else f"{count} bays"


@lru_cache(maxsize=256)
def recipe_of(name: Name, given: Assumptions) -> Recipe:
    """The recipe of this frame under these assumptions. It is an inner frame of the plan, so it
    carries one bay of the other direction."""
    if name.direction == "X":
        bays = (given.bay_width_x,) * given.bays_x
        carried = given.bay_width_y
    else:
        bays = (given.bay_width_y,) * given.bays_y
        carried = given.bay_width_x
    brief = DesignInput(
        site_of(given),
        given.behaviour_factor or BEHAVIOUR_FACTORS[name.ductility],
        name.ductility == "H",
        Grid([given.storey_height] * name.storeys, bays),
        given.dead_load * carried,
        given.live_load * carried,
        Materials(given.concrete_strength, given.steel_strength),
        given.drift_share,
    )
    stated = {field.name: getattr(given, field.name) for field in fields(HINGES[given.hinge])}
    behaviour = replace(HINGES[given.hinge], **stated)
    return Recipe(name, brief, behaviour, given.damping, given.hoop_spacing)


@dataclass(frozen=True, eq=False, repr=False)
class Model(Result):
    """A sized frame: its sections, the checks of its design, and its nonlinear model."""

    recipe: Recipe
    sized: DesignedFrame

    @cached_property
    def frame(self) -> Frame:
        """Uncracked members, with a degrading hinge at each end."""
        recipe = self.recipe
        return hinged_frame(self.sized, recipe.behaviour, recipe.damping, recipe.hoop_spacing)

    @cached_property
    def members(self) -> dict[int, ConcreteMember]:
        """With their bars and hoops, by their places in the frame."""
        return members_of(self.sized, self.recipe.hoop_spacing)

    @cached_property
    def columns(self) -> list[list[ConcreteMember]]:
        """By storey and line, over their clear heights."""
        return clear_columns(self.sized, self.members)

    @property
    def shear_ratios(self) -> list[float]:
        """By storey: above 1, a column would fail in shear if both ends yielded far enough."""
        return [max(map(shear_ratio, storey)) for storey in self.columns]

    @property
    def shear_warning(self) -> str:
        """Names the storeys whose ratio is above 1; empty if there are none."""
        weak = [str(storey) for storey, ratio in enumerate(self.shear_ratios, 1) if ratio > 1]
        if not weak:
            return ""
        return (
            f"A column of storey{'s' * (len(weak) > 1)} {', '.join(weak)} would fail in shear "
            "after large yielding at both ends. The hinges do not model that."
        )

    @property
    def period(self) -> float:
        """The first period of the cracked elastic frame, s."""
        return float(self.sized.analysis.periods[0])

    def _summary(self) -> str:
        return f"{self._designed} {self.shear_warning}".strip()

    @property
    def _designed(self) -> str:
        name = self.recipe.name
        brief = self.recipe.brief
        return (
            f"{name}: {CLASSES[name.ductility].lower()} frame of {name.storeys} storeys and "
            f"{self.recipe.bays}, designed with R = {brief.behaviour_factor:g} for "
            f"{self.sized.analysis.forces.coefficient:.1%} of its weight. Its cracked period is "
            f"{self.period:.2f} s; the design forces use {brief.design_period(self.period):.2f} s."
        )

    def _table(self) -> Table:
        sized = self.sized
        outlines = sized.outlines
        beams = sized.beams
        columns = sized.columns
        joints = [round(sized.joint_ratio(s), 2) for s in range(len(outlines) - 1)]

        def size(width: float, depth: float) -> str:
            return f"{1000 * width:.0f}×{1000 * depth:.0f}"

        def ratio(key: str, label: str, values: list[float]) -> Column:
            return Column(key, label, [round(value, 2) for value in values], figures=2)

        return Table(
            Column("storey", "Storey", range(1, len(outlines) + 1)),
            Column("beam_mm", "Beam (mm)", [size(o.beam_width, o.beam_depth) for o in outlines]),
            Column("top_bars", "Top bars", [str(beam.top) for beam in beams]),
            Column("bottom_bars", "Bottom bars", [str(beam.bottom) for beam in beams]),
            Column("column_mm", "Column (mm)", [size(o.column, o.column) for o in outlines]),
            Column("outer_bars", "Outer columns", [str(pair[0].bars) for pair in columns]),
            Column("inner_bars", "Inner columns", [str(pair[1].bars) for pair in columns]),
            Column("force", "Design force", sized.analysis.forces.forces, FORCE),
            ratio("beam_ratio", "Beam M/M_r", [beam.ratio for beam in beams]),
            ratio("column_ratio", "Column M/M_r", [max(c.ratio for c in p) for p in columns]),
            ratio("drift_ratio", "Drift / limit", sized.analysis.drift_ratio.tolist()),
            Column("joint_ratio", "ΣM_c / ΣM_b", [*joints, None]),
            Column(
                "hoops", "Inner columns' hoops", [str(lines[1].hoops) for lines in self.columns]
            ),
            ratio("shear_ratio", "Column V_p/V_n", self.shear_ratios),
        )


@lru_cache(maxsize=48)
def model_of(recipe: Recipe) -> Model:
    """Sizes the frame. Raises `InputError` if no member in range will do."""
    try:
        return Model(recipe, size_frame(recipe.brief))
    except InputError as error:
        raise InputError(f"{recipe.name} cannot be designed: {error}") from None


class Design(PublicResult[Model]):
    """A sized frame. `to_frame()` lists each storey's sections and checks."""

    @property
    def frame(self) -> Frame:
        """The nonlinear model, ready for `seismolab.engine`."""
        return self._internal.frame

    @property
    def period(self) -> float:
        """The first period of the cracked elastic frame, s."""
        return self._internal.period

    @property
    def base_shear(self) -> float:
        """The design base shear, N."""
        return self._internal.sized.analysis.forces.base_shear

    @property
    def displacement(self) -> Array:
        """Each floor's elastic displacement under the design forces, lowest first, m."""
        return self._internal.sized.analysis.quake.floor_displacement


def design_frame(name: str, settings: Settings | None = None) -> Design:
    """Sizes a concrete moment frame to Standard 2800 edition 3, and gives it hinges.

    `name` is as "H10X": H (special) or M (intermediate), the storeys, and the direction X or Y.
    `settings` are by default the paper's, with three bays in X and five in Y. If no member in range
    will do, an `InputError` names the storey and the limit.
    """
    parsed = Name.parse(name)
    return Design(model_of(recipe_of(parsed, assumptions_of(parsed, settings or Settings()))))
