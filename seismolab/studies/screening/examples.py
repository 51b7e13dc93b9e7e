"""The buildings that ship in data/buildings."""

from functools import cache

from seismolab.core.errors import require_choice
from seismolab.core.paths import DATA
from seismolab.studies.screening.settings import Building

_PUSHED = ("weak-frame", "short-columns", "wall-frame", "sturdy-school")
EXAMPLES = ("tehran", *_PUSHED, "open-storey-school")


@cache
def load_example(name: str = "tehran") -> Building:
    """The example building of this name.

    "tehran" is the paper's, given by its storey strengths. "weak-frame", "short-columns",
    "wall-frame", "sturdy-school" and "open-storey-school" are invented, and given by their members.
    The last also has its hoops, its infill and retrofits to switch on.
    """
    require_choice("example", name, EXAMPLES)
    return Building.load(DATA / "buildings" / f"{name}.toml")


def examples_with_members(force_pattern: str) -> list[Building]:
    """Those whose pushovers test the hand method, under this pattern of forces."""
    chosen = {"force_pattern": force_pattern}
    return [load_example(name).changed(assumptions=chosen) for name in _PUSHED]
