"""From an elastic displacement profile to an inelastic one, by each rule."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from seismolab.codes import standard2800
from seismolab.codes.standard2800 import Site
from seismolab.core.arrays import Array, vector
from seismolab.core.errors import InputError, require_choice, require_positive
from seismolab.core.tables import Column, Result, Table, internal
from seismolab.core.units import SMALL_LENGTH
from seismolab.studies.cd.paper import CODE_DF, SPLIT, TALLEST, published_df
from seismolab.studies.cd.settings import (
    BEHAVIOUR_FACTORS,
    MOST_STOREYS,
    Assumptions,
    Average,
    edition_4,
    site_of,
)
from seismolab.studies.cd.study import CdStudy

DUCTILITIES = {"special": "H", "intermediate": "M"}


@dataclass(frozen=True, eq=False, repr=False)
class Estimate(Result):
    """Each floor's displacement (m), lowest first. `by_fit` is None without a study.

    Edition 4's Cd belongs with edition 4's forces. `by_edition_4` takes the profile to be under
    those; `by_edition_4_rescaled` first multiplies it by `force_ratio`, the base shear of edition 4
    over that of edition 3.
    """

    elastic: Array
    by_code: Array
    by_paper: Array
    by_fit: Array | None
    by_edition_4: Array
    force_ratio: float
    warnings: tuple[str, ...]

    @property
    def by_edition_4_rescaled(self) -> Array:
        """Each floor's displacement (m) by edition 4's Cd, under edition 4's forces."""
        return self.force_ratio * self.by_edition_4

    def _summary(self) -> str:
        code, paper = (SMALL_LENGTH.show(v[-1]) for v in (self.by_code, self.by_paper))
        return " ".join(
            [f"The roof moves {code} by 0.7R, and {paper} by the paper.", *self.warnings]
        )

    def _table(self) -> Table:
        labels = {
            "elastic": "Elastic",
            "by_code": "0.7R",
            "by_paper": "The paper",
            "by_fit": "Our fit",
            "by_edition_4": "Edition 4's C_d",
            "by_edition_4_rescaled": "Edition 4's C_d and forces",
        }
        columns = (
            Column(key, label, getattr(self, key), SMALL_LENGTH)
            for key, label in labels.items()
            if getattr(self, key) is not None
        )
        return Table(Column("floor", "Floor", range(1, self.elastic.size + 1)), *columns)


def _coefficient(site: Site, height: float, behaviour_factor: float) -> float:
    period = 1.25 * standard2800.design_period(site, "concrete-moment-frame", height)
    return standard2800.base_shear_coefficient(site, period, behaviour_factor)


def estimate(
    elastic: ArrayLike,
    ductility: Literal["special", "intermediate"] = "special",
    *,
    study: CdStudy | None = None,
    assumptions: Assumptions | None = None,
    statistic: Average | None = None,
) -> Estimate:
    """Each floor's inelastic displacement (m) by the code's 0.7R, by the paper and by edition 4.

    elastic: each floor's displacement (m) under edition 3's static forces, lowest first.
    ductility: the frame's class.
    study: a result of `run`, whose own fit is then added.
    assumptions: they give R, the site and the storey height; by default the paper's.
    statistic: "median" or "mean", for the study's fit; by default that of its settings.
    """
    require_choice("ductility", ductility, DUCTILITIES)
    profile = vector("elastic", elastic)
    letter = DUCTILITIES[ductility]
    given = assumptions or Assumptions()
    storeys = profile.size
    if storeys > MOST_STOREYS:
        raise InputError(f"{storeys} floors are over the limit of {MOST_STOREYS}.")
    for floor, value in enumerate(profile.tolist(), 1):
        require_positive(f"The displacement of floor {floor}", value, "m")
    r = given.behaviour_factor or BEHAVIOUR_FACTORS[letter]
    floors = np.arange(1, storeys + 1)
    warnings = []
    if not 2 <= storeys <= TALLEST:
        warnings.append(f"The paper's frames have 2 to {TALLEST} storeys, and this has {storeys}.")
    if r != BEHAVIOUR_FACTORS[letter]:
        warnings.append(f"The paper's {ductility} frames have R = {BEHAVIOUR_FACTORS[letter]:g}.")
    if (np.diff(profile) <= 0).any():
        warnings.append("A floor moves no more than the one below. Give displacements, not drifts.")
    curve = internal(study).by(statistic).curve_for(letter, storeys) if study else None
    fitted = curve(floors) if curve else np.full(storeys, np.nan)
    if study and not (fitted > 0).all():
        warnings.append("Our fit gives no DF above 0 for some floor of this frame.")
    elif curve and storeys > curve.points.size:
        warnings.append(f"Our fit is extended beyond floor {curve.points.size}.")
    factors = edition_4(letter)
    height = storeys * given.storey_height
    later = _coefficient(site_of(given).changed(edition=4), height, factors.behaviour_factor)
    group = "short" if storeys <= SPLIT else "tall"
    return Estimate(
        elastic=profile,
        by_code=CODE_DF * r * profile,
        by_paper=published_df(letter, group, floors) * r * profile,
        by_fit=fitted * r * profile if (fitted > 0).all() else None,
        by_edition_4=factors.displacement_factor * profile,
        force_ratio=later / _coefficient(site_of(given), height, r),
        warnings=tuple(warnings),
    )


def read_profile(text: str, unit: str) -> Array:
    """Numbers in `unit` as they are pasted, in a row or a column. A profile that starts at the
    roof is turned over, and a 0 for the base is dropped."""
    words = [word.strip(",") for word in re.split(r"[\s;،]+", text.replace(unit, " "))]
    words = list(filter(None, words))
    # Commas part the numbers, unless something else does and they may be decimal marks.
    if len(words) == 1 or "." in text:
        words = [part for word in words for part in word.split(",") if part]
    if not words:
        raise InputError("Give each floor's displacement, lowest first, as in 4.5 11 17.")
    values = np.array([SMALL_LENGTH.parse(word, unit) for word in words])
    values = -values if (values <= 0).all() else values
    values = values[::-1] if (np.diff(values) < 0).all() else values
    return values[1:] if values.size > 1 and values[0] == 0 else values
