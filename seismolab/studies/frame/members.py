"""What the three structural systems have in common.

Each of `steel`, `concrete` and `braced` gives `LABELS`, `DAMAGE`, `size`, `assemble` and
`weak_columns`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.engine import Limit
from seismolab.structures import Frame
from seismolab.structures.failure_modes import Failure
from seismolab.studies.frame.code_check import CodeCheck

T = TypeVar("T")
Sections = Sequence[dict[str, str]]
"""For each storey from the lowest, its sections as a user writes them, by their field in `Edit`."""

YIELDED = 1e-4
"""A plastic rotation (rad), or a brace's plastic strain, that counts as yielding."""


@dataclass(frozen=True, eq=False)
class FrameModels:
    """A building with its sections: its two models, and the checks of its members."""

    elastic: Frame
    """The designer's model. It has the members of `frame`, in the same order."""
    frame: Frame
    check: CodeCheck
    ratios: dict[str, list[float | None]]
    """By the name of a member check, each storey's demand over what is allowed."""
    strengths: Array
    """The shear that each storey resists as a mechanism of its own columns or braces, N."""
    damage: Array
    """(members, levels): the plastic deformations at which each reaches the levels of `DAMAGE`."""
    limits: tuple[Limit, ...]
    """Those that stop a run are failures that the model cannot follow, and count as collapse."""
    warnings: tuple[str, ...] = ()
    failures: tuple[Failure, ...] = ()
    """The ways in which each member of an existing building can fail."""


def read(sections: Sections, storey: int, key: str, parse: Callable[[str], T]) -> T:
    """One of the sections, with its storey named in any error."""
    try:
        return parse(sections[storey][key])
    except InputError as error:
        raise InputError(f"Storey {storey + 1}, {key.replace('_', ' ')}: {error}") from None


def fallen_beam(storey: int, name: str) -> InputError:
    return InputError(
        f"The beams ({name}) on top of storey {storey + 1} cannot carry their floor. Give them a "
        "stronger section, shorten the bays or make that floor lighter."
    )
