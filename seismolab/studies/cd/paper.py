"""What the paper prints, and what our frames gave under its own records."""

import json
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from seismolab.core.arrays import Array
from seismolab.core.paths import DATA
from seismolab.motions import Suite, read_records

CITATION = (
    "A Persian paper on the displacement amplification factor of reinforced concrete moment "
    "frames; our copy lacks its title and authors."
)
CODE_DF = 0.7
SPLIT = 6
TALLEST = 12
OWN_RECORDS_FILE = DATA / "results" / "cd-paper-records.json"


@cache
def published() -> dict[str, Any]:
    """The paper's numbers, as data/published/cd.toml has them."""
    return tomllib.loads((DATA / "published" / "cd.toml").read_text(encoding="utf-8"))


def published_df(ductility: str, group: str, floors: ArrayLike) -> Array:
    """DF at these floors by equation 5 and Table 4, for class H or M and "short" or "tall"."""
    alpha, beta = published()["coefficients"][ductility][group]
    return alpha + beta * np.log(floors)


def own_records(folder: Path) -> Suite:
    """The paper's seven records, each as one column in g. They are not ours to distribute."""
    listed = published()["records"]
    records = (read_records(folder / f"{r['file']}.txt", r["dt_s"], "g")[0] for r in listed)
    return Suite("The paper's records", tuple(records))


@cache
def with_own_records() -> dict[str, float]:
    """The ledger's values for the default frames under the paper's records, by name.

    scripts/cd_experiments.py stores them.
    """
    return json.loads(OWN_RECORDS_FILE.read_text(encoding="utf-8"))["findings"]
