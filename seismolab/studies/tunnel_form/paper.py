"""What the paper prints, for the page to overlay and the ledger to compare."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from seismolab.core.paths import DATA
from seismolab.core.units import G
from seismolab.motions import Suite, read_records
from seismolab.studies.tunnel_form.case import Case
from seismolab.studies.tunnel_form.settings import Building, Soil

CITATION = (
    "Mohsenian, Asil Gharehbaghi and Beheshti-Aval, on the seismic reliability of tunnel-form "
    "concrete buildings with soil-structure interaction (in Persian)."
)
HEIGHTS = (5, 10)
PGAS = (0.35 * G, 0.55 * G)
SAFETY_FACTORS = (1.0, 1.5)
# What the paper leaves open, or what only says how its buildings and its soil are modelled.
_MODELLING = {
    *("wall_flexure", "shear_height", "wall_backbone", "loops", "damping", "beam_strength"),
    *("raft_thickness", "raft_overhang", "uplift", "radiation_damping"),
}
_STEPS = {
    "Cape_Mendocino_1992_FOR-000": 0.02,
    "Landers_1992_BRS-090": 0.02,
    "Northridge_1994_L4B-090": 0.02,
    "Northridge_1994_TUJ-352": 0.01,
    "Northridge_1994_WIL-180": 0.01,
    "San_Fernando_1971_PAS-090": 0.01,
}
RECORD_NAMES = ", ".join(["EUR090.AT2", *_STEPS])


def own_records(folder: Path) -> Suite:
    """The seven of Table 5, which we do not distribute; docs/tunnel-form.md says where they are."""
    files = {folder / "paper_records" / f"{name}.txt": dt for name, dt in _STEPS.items()}
    records = [read_records(path, dt, "g")[0] for path, dt in files.items()]
    eureka = read_records(folder / "peer_at2_old" / "EUR090.AT2")[0]
    return Suite("The paper's records", (eureka, *records))


@cache
def published() -> dict[str, Any]:
    return tomllib.loads((DATA / "published" / "tunnel-form.toml").read_text(encoding="utf-8"))


def _is_default(inputs: Building | Soil) -> bool:
    default = type(inputs)()
    return inputs.model_dump(exclude=_MODELLING) == default.model_dump(exclude=_MODELLING)


def has_building(case: Case, on_soil: bool) -> bool:
    """Whether this is the plan that stands for the paper's; and, if `on_soil`, its soil too."""
    return _is_default(case.building) and (not on_soil or _is_default(case.soil))


def describes(case: Case, on_soil: bool) -> bool:
    """Whether it is also shaken as in the paper, so that the printed responses belong beside it."""
    return has_building(case, on_soil) and (case.direction, case.scaling) == ("transverse", "pga")


def _level(pga: float) -> int | None:
    return next((n for n, known in enumerate(PGAS) if abs(pga - known) < 1e-6), None)


def period(storeys: int, direction: str, order: int, pga: float | None) -> float | None:
    """From Table 4, with `order` from 0; no `pga` is the rigid base."""
    level = -1 if pga is None else _level(pga)
    for mode in published()["modes"] if storeys in HEIGHTS else ():
        if level is not None and (mode["direction"], mode["order"]) == (direction, order + 1):
            return float(mode["period_s"][str(storeys)][level + 1])
    return None


def reaching(storeys: int, pga: float, member: str, level: str, on_soil: bool) -> float | None:
    """From Tables 6 and 7, as a fraction; None for a case or a member that they lack."""
    for row in published()["reaching"]:
        if member in row and row["storeys"] == storeys and abs(row["pga_g"] * G - pga) < 1e-6:
            return float(row[member][level][on_soil]) / 100
    return None


def added(storeys: int, pga: float) -> list[float]:
    """What soil adds to the roof's displacement and the base shear, as fractions; or nothing."""
    known = storeys in HEIGHTS and _level(pga) == 1
    table = published()["added_percent"]
    return [table[key][str(storeys)] / 100 for key in ("roof", "shear")] if known else []


def unstable(storeys: int, pga: float, check: str, on_soil: bool) -> list[float]:
    """From Table 8, as fractions: one for each of `SAFETY_FACTORS`, or none."""
    known = (storeys, _level(pga), on_soil) == (10, 1, True)
    return [value / 100 for value in published()["unstable_percent"][check]] if known else []
