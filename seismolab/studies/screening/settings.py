"""A building to screen, and the choices that the method leaves open."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from seismolab.codes.standard2800 import Site
from seismolab.core.errors import InputError
from seismolab.core.inputs import InputFile, Inputs, Measure
from seismolab.core.units import ACCELERATION, NUMBER, PERCENT, G
from seismolab.motions.suites import require_built_in
from seismolab.structures.existing.description import ExistingBuilding

PERIOD_PER_STOREY = 0.08
ULTIMATE_OVER_CRACKING = 1.9
"""Equation 8."""

Pga = Annotated[float, Measure(ACCELERATION, 0.05 * G, 1.5 * G)]
Factor = Annotated[float, Measure(NUMBER, 0.05, 100)]
Pattern = Literal["triangle", "height", "uniform"]


class Assumptions(Inputs):
    """Choices that the method leaves open; docs/screening.md explains each."""

    records: Annotated[str, AfterValidator(require_built_in)] = "screening"
    spectrum: Literal["umemura", "code", "records"] = "umemura"
    code_edition: Literal[1, 2, 3, 4] = 4
    soil: Literal["I", "II", "III", "IV"] = "II"
    force_pattern: Pattern = "triangle"
    mode_shape: Literal["shear-building", "straight-line"] = "shear-building"
    damping: Annotated[float, Measure(PERCENT, 0, 0.3)] = 0.05
    damping_model: Literal["constant", "tangent"] = "constant"
    scaling: Literal["pga", "sa"] = "pga"
    mode_factor: Annotated[float, Measure(NUMBER, 1, 12)] = 2.0
    severe_ductility: Annotated[float, Measure(NUMBER, 1, 10)] = 4.0
    ultimate_shear_ratio: Annotated[float, Measure(NUMBER, 1.1, 3)] = ULTIMATE_OVER_CRACKING
    strong_pga: Pga = ACCELERATION.parse("0.3 g")
    severe_pga: Pga = ACCELERATION.parse("0.45 g")
    flexural_factor: Factor = 1.0
    shear_factor: Factor = 1.0

    @model_validator(mode="after")
    def _levels_in_order(self) -> Self:
        if self.severe_pga < self.strong_pga:
            strong = ACCELERATION.show(self.strong_pga, figures=2)
            raise InputError(f"must be at least the strong level, {strong}.", ("severe_pga",))
        return self


class Building(ExistingBuilding, InputFile):
    """A building to screen, in one direction. docs/existing.md explains each field.

    Give each value with its unit, as in "20 MPa", or as a number in N, m, s and Pa. Storeys run
    from the ground up. Without a `period`, 0.08 s a storey is assumed.
    """

    _format_version: ClassVar[int] = 2

    assumptions: Assumptions = Field(default_factory=Assumptions)


def period_of(building: Building) -> float:
    """The one given, or else the one assumed, s."""
    return building.period or PERIOD_PER_STOREY * len(building.storeys)


def site_of(chosen: Assumptions) -> Site:
    """For the code's spectrum."""
    return Site(edition=chosen.code_edition, soil=chosen.soil)
