"""Settings → a sized frame → the user's edits → its checks and its two models."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from types import ModuleType

import numpy as np

from seismolab.codes.choice import CODES
from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.core.tables import Column, Result, Table, verbatim
from seismolab.core.units import ACCELERATION, FORCE, LENGTH, MASS, UnitSystem
from seismolab.engine import Limit
from seismolab.structures import Frame, Linear
from seismolab.structures.existing.model import require_details
from seismolab.studies.frame import braced, concrete, existing, steel
from seismolab.studies.frame.building import DesignBasis, basis_of_existing, building_of, rules_of
from seismolab.studies.frame.code_check import CodeCheck
from seismolab.studies.frame.members import FrameModels, Sections
from seismolab.studies.frame.scope import Scope, named
from seismolab.studies.frame.settings import FrameSystem, Settings

SYSTEMS: dict[FrameSystem, ModuleType] = {
    "steel-moment-frame": steel,
    "concrete-moment-frame": concrete,
    "braced-frame": braced,
}
SYSTEM_TITLES = {
    "steel-moment-frame": "Steel moment frame",
    "concrete-moment-frame": "Concrete moment frame",
    "braced-frame": "Steel frame with X-braces",
}
COLLAPSE_DRIFT = 0.10
COLLAPSE = Limit("collapse", drift=COLLAPSE_DRIFT, stop=True)
SHAKING_FIELDS = ("records", "scaling", "incremental", "record", "intensity", "as_recorded")
"""The settings that do not change the frame."""


@dataclass(frozen=True, eq=False, repr=False)
class Model(Result):
    """The user's frame. `sections` have the edits, and `sized` are the kit's own."""

    settings: Settings
    building: DesignBasis
    sized: Sections
    sections: Sections
    assembly: FrameModels

    @property
    def frame(self) -> Frame:
        return self.assembly.frame

    @property
    def check(self) -> CodeCheck:
        return self.assembly.check

    @property
    def limits(self) -> tuple[Limit, ...]:
        """One that stops a run is a collapse."""
        return COLLAPSE, *self.assembly.limits

    @cached_property
    def exact_period(self) -> float:
        """T1 of the elastic model, s."""
        return float(self.linear.periods(1)[0])

    @property
    def period(self) -> float:
        """T1 (s), rounded so that every machine scales records alike."""
        exact = self.exact_period
        return round(exact, 2) if exact >= 0.1 else float(f"{exact:.2g}")

    @property
    def design_sa(self) -> float:
        """The elastic design spectrum at T1, m/s²."""
        return float(self.building.rules.spectrum([self.period])[0])

    @property
    def labels(self) -> dict[str, str]:
        """Of the sections that this frame has, by their field in `Edit`."""
        if self.settings.existing:
            return {}
        labels: dict[str, str] = SYSTEMS[self.settings.system].LABELS
        has_inner = self.settings.bays > 1
        return {key: text for key, text in labels.items() if has_inner or "inner" not in key}

    @cached_property
    def linear(self) -> Linear:
        """Without P-delta."""
        return Linear(self.assembly.elastic)

    @cached_property
    def by_code(self) -> list[CodeCheck]:
        """This same frame under each of the three codes, and under a chosen own spectrum."""
        names = [name for name in CODES if name != "own_spectrum" or name == self.settings.code]
        return [CodeCheck(rules_of(self.settings, n), self.building, self.linear) for n in names]

    @cached_property
    def ratios(self) -> dict[str, list[float | None]]:
        """By the name of a check, each storey's demand over what is allowed."""
        return self.assembly.ratios | {
            "Drift": self.check.drift_ratios.tolist(),
            "Stability": self.check.stability_ratios.tolist(),
        }

    @cached_property
    def scope(self) -> Scope:
        return Scope(self.settings, self.assembly)

    @property
    def failures(self) -> dict[str, list[int]]:
        """The storeys, from 1, that fail each check that any fails."""
        if self.settings.existing:
            return {}
        failing = {
            name: [n for n, ratio in enumerate(ratios, 1) if ratio and ratio > 1 + 1e-9]
            for name, ratios in self.ratios.items()
        }
        failing |= {ruling.name: list(ruling.failing) for ruling in self.scope.rulings}
        return {name: storeys for name, storeys in failing.items() if storeys}

    def describe(self, units: UnitSystem) -> str:
        if building := self.settings.existing:
            retrofits = ", ".join(one.name for one in building.retrofits if one.on)
            state = f"with {retrofits}" if retrofits else "as built"
            return (
                f"{verbatim(f'{building.name}, {state}')}, has a first period of "
                f"{self.period:.2f} s. There the spectrum of {self.building.rules.title} gives "
                f"{ACCELERATION.show(self.design_sa, figures=2)}."
            )
        forces = self.check.forces
        return (
            f"{self.building.rules.title} gives a base shear of "
            f"{FORCE.show(forces.base_shear, units)}, {forces.coefficient:.1%} of the weight. "
            f"The first period is {self.period:.2f} s. {self.verdict}"
        )

    @property
    def verdict(self) -> str:
        failed = [
            f"{name.lower()} ({named(storeys)})"
            for name, storeys in self.failures.items()
            if name in self.ratios
        ]
        broken = [ruling.finding for ruling in self.scope.rulings if ruling.failing]
        if failed:
            return " ".join([f"It fails these checks: {'; '.join(failed)}.", *broken])
        if broken:
            return " ".join(["Its members and drifts pass, but it breaks the code.", *broken])
        if not self.scope.rulings:
            return (
                "It passes the kit's checks. R, height, regularity, torsion and connections are "
                "not checked."
            )
        passes = "It is irregular, but passes" if self.scope.irregular else "It passes"
        return f"{passes} the kit's checks. Torsion and connections are not checked."

    def _summary(self) -> str:
        return self.describe("si")

    def _table(self) -> Table:
        building = self.building
        return Table(
            Column("storey", "Storey", range(1, building.storeys + 1)),
            Column("height", "Height", building.grid.heights, LENGTH),
            Column("mass", "Mass", building.masses, MASS),
            *(
                Column(k, text, [row[k] for row in self.sections])
                for k, text in self.labels.items()
            ),
        )


@lru_cache(maxsize=16)
def _sized(system: FrameSystem, building: DesignBasis) -> Sections:
    sections: Sections = SYSTEMS[system].size(building)
    return sections


def sized_sections(settings: Settings) -> Sections:
    """The kit's own choice, before any edit of a section."""
    return _sized(settings.system, building_of(settings, edited=settings.size_for_edits))


def _with_edits(settings: Settings, sized: Sections) -> Sections:
    sections = [dict(row) for row in sized]
    for edit in settings.edits:
        given = edit.model_dump(exclude={"storey", "height", "mass"}, exclude_none=True)
        for key, text in given.items():
            if key not in sections[0]:
                raise InputError(
                    f"Storey {edit.storey} has an edit of its {key.replace('_', ' ')}, which a "
                    f"{settings.system.replace('-', ' ')} does not have. Undo that edit first."
                )
            sections[edit.storey - 1][key] = text
    return sections


def _require_standing(assembly: FrameModels) -> None:
    try:
        Linear(assembly.elastic, p_delta=True)
    except InputError:
        storey = int(np.argmax(assembly.check.stability)) + 1
        raise InputError(
            f"Storey {storey} sways over under the weight above it. Give it larger columns and "
            "beams, a lower height or less mass above it."
        ) from None


@lru_cache(maxsize=8)
def _model(settings: Settings) -> Model:
    if settings.existing:
        require_details(settings.existing)
        basis = basis_of_existing(settings, settings.existing)
        assembly = existing.assemble(basis, settings.existing, settings.damping)
        _require_standing(assembly)
        return Model(settings, basis, (), (), assembly)
    building = building_of(settings, edited=True)
    sized = sized_sections(settings)
    sections = _with_edits(settings, sized)
    assembly = SYSTEMS[settings.system].assemble(building, sections, settings)
    _require_standing(assembly)
    return Model(settings, building, sized, sections, assembly)


def model_of(settings: Settings) -> Model:
    """For a frame that cannot be sized or cannot stand, an `InputError` names the member."""
    return _model(Settings(**{key: v for key, v in settings if key not in SHAKING_FIELDS}))


def first_mode(model: Model) -> Array:
    """At each floor, with 1 at the roof."""
    shape: Array = model.linear.modes.floor_shapes[0]
    return shape / shape[-1]
