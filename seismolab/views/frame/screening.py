"""Hands an existing building to the screening study, for its verdict."""

from functools import lru_cache

from seismolab.core.errors import InputError
from seismolab.core.tables import internal, verbatim
from seismolab.structures.existing.description import ExistingBuilding
from seismolab.structures.existing.verdict import ScreeningVerdict
from seismolab.studies import screening
from seismolab.studies.frame import beside_screening


@lru_cache(maxsize=16)
def verdict_on(building: ExistingBuilding) -> ScreeningVerdict | str:
    """Under that method's default assumptions; or else why it cannot be screened."""
    try:
        return internal(screening.screen(screening.Building(**dict(building)))).verdict
    except InputError as error:
        return f"It cannot be screened: {verbatim(str(error))}"


def screening_sentence(building: ExistingBuilding) -> str:
    verdict = verdict_on(building)
    return verdict if isinstance(verdict, str) else beside_screening.headline(verdict)
