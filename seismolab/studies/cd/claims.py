"""The paper's conclusions as numbers, and the variants of our model that they are judged under.

Each uses the paper's statistic, the mean of the records, whichever the settings choose. A collapse
enters it with its peaks up to the stop. Our own statistic, the median, stands beside it.
"""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from seismolab.core.arrays import Array
from seismolab.core.intervals import Places, Statistic
from seismolab.motions import Suite
from seismolab.studies.cd import regression
from seismolab.studies.cd.paper import CODE_DF, SPLIT, own_records, published, published_df
from seismolab.studies.cd.regression import average, deviation, standing
from seismolab.studies.cd.results import Findings, figure
from seismolab.studies.cd.settings import usual_hinge
from seismolab.studies.claims import Claims, Variant, probable_model
from seismolab.studies.judging import CannotJudge, Range, above, below

_AS_THE_PAPER = {"assumptions": usual_hinge("trilinear"), "fitting": {"statistic": "mean"}}


_NEEDED = "SLAMMER's " + ", ".join(record["file"] for record in published()["records"])


def _papers(folder: Path) -> Suite:
    return own_records(folder / "paper_records")


claims: Claims[Findings] = Claims(
    "cd",
    probable_model(
        "Trilinear hinges, as in the paper's program IDARC: no bar slip, no fall in strength "
        "after the peak, and pinched loops whose values we assumed. The mean of the records "
        "replaces their median.",
        _AS_THE_PAPER,
    ),
    [
        Variant(
            "Paper's records",
            "Its seven records, which are in the record set of the USGS program SLAMMER.",
            records=_papers,
            needs=_NEEDED,
        ),
        Variant(
            "Its model and records",
            "The paper's probable model, under its seven records.",
            _AS_THE_PAPER,
            _papers,
            needs=_NEEDED,
            inferred=True,
        ),
        Variant(
            "Seven stiff sites",
            "One record from each of the seven stiffest stations of the FEMA P695 far-field set.",
            {"records": "cd"},
        ),
        Variant(
            "Uncracked elastic model",
            "DF is measured against gross sections. The paper does not say which it used.",
            {"fitting": {"beam_stiffness": 1.0, "column_stiffness": 1.0}},
            inferred=True,
        ),
        Variant(
            "P695 pulses",
            "All 28 near-field records of FEMA P695 with pulses. The paper does not study those.",
            {"records": "pulse"},
            what_if=True,
        ),
        Variant(
            "Scaled by Sa(T₁)",
            "Each record has the design spectrum's acceleration at the cracked frame's period, "
            "in place of the paper's equal PGA.",
            {"scaling": "sa"},
            what_if=True,
        ),
    ],
)


def _beside(found: Findings, with_medians: float, form: str = ".2f") -> str:
    note = f"With medians it is {figure(with_medians, form)}."
    if count := found.collapsed.sum():
        note += f" Collapses, which the means count only up to 10% drift: {count} runs."
    return note


def _of_df(found: Findings, of: Callable[[Array], float], form: str = ".2f") -> Statistic:
    """A number that `of` makes of each frame's and floor's DF."""
    by_record = found.by_record
    finished = (~np.isnan(by_record)).astype(float)
    known = np.nan_to_num(by_record)

    def of_means(places: Places) -> float:
        counts = np.bincount(places, minlength=len(found.stations))
        with np.errstate(invalid="ignore"):  # A frame with no finished run has no mean.
            return of((counts @ known) / (counts @ finished))

    return Statistic(of_means, found.stations, note=_beside(found, of(found.medians.df), form))


def _tall(found: Findings) -> NDArray[np.intp]:
    """The rows of the frames that the paper calls tall."""
    rows = np.flatnonzero([name.storeys > SPLIT for name in found.names])
    if not rows.size:
        raise CannotJudge(f"This needs a frame of more than {SPLIT} storeys.")
    return rows


def _roof_of_tall_frames(found: Findings) -> Statistic:
    rows = _tall(found)
    roofs = [found.names[row].storeys - 1 for row in rows]
    return _of_df(found, lambda df: float(average(df[rows, roofs], 0)))


@claims.add(
    "The code's factor 0.7R overestimates the displacement of a tall frame's roof.",
    "§8, no. 3",
    "Roof displacement over R times the elastic one",
    below(CODE_DF),
)
def too_large_at_the_roof(found: Findings) -> Statistic:
    """It is the roof's DF, averaged over the frames of more than six storeys."""
    return _roof_of_tall_frames(found)


@claims.add(
    "At that roof, 0.7R gives about twice the real displacement, or more.",
    "§8, no. 3; Table 4",
    "Roof DF of tall frames",
    Range(high=float(published_df("H", "tall", 8))),
)
def far_too_large_at_the_roof(found: Findings) -> Statistic:
    """The range ends at the largest DF that the paper's formula gives to the roof of a tall
    frame."""
    return _roof_of_tall_frames(found)


@claims.add(
    "The factor 0.7R suits the lowest floors.",
    "§8, no. 3; Table 4",
    "First-floor DF of tall frames",
    Range(float(published_df("M", "tall", 1)), float(published_df("H", "tall", 1))),
)
def right_at_the_first_floor(found: Findings) -> Statistic:
    """It is averaged over the frames of more than six storeys. The range is that of the paper's
    formula for its two classes of tall frame."""
    rows = _tall(found)
    return _of_df(found, lambda df: float(average(df[rows, 0], 0)))


@claims.add("DF falls with the floor number.", "§8, no. 1", "Slope of DF against ln i", below(0))
def falls_with_height(found: Findings) -> Statistic:
    """Each frame has its own least-squares slope, and we take their average."""
    return _of_df(found, lambda df: float(average(regression.slopes(df), 0)))


@claims.add(
    "DF falls in nearly every frame.",
    "§8, no. 1",
    "Share of the frames whose DF falls",
    Range(low=31 / 32),
    ".0%",
)
def falls_in_nearly_every_frame(found: Findings) -> Statistic:
    """The paper finds it in 31 of its 32 frames."""

    def share(df: Array) -> float:
        slopes = regression.slopes(df)
        return float(average(np.where(np.isnan(slopes), np.nan, slopes < 0), 0))

    return _of_df(found, share, ".0%")


@claims.add(
    "DF is larger in special frames than in intermediate ones.",
    "§8, no. 1",
    "DF of special over intermediate frames",
    above(1),
)
def larger_in_special_frames(found: Findings) -> Statistic:
    """The ratio is averaged over all heights and floors."""
    return _of_df(found, found.class_ratio)


@claims.add(
    "At a given floor, DF is larger in a taller frame.",
    "§8, no. 1",
    "DF at floor 3, tallest over lowest frame",
    above(1),
)
def larger_in_taller_frames(found: Findings) -> Statistic:
    """It compares the special frames that have such a floor. The paper finds 0.53 over 0.38."""
    rows = np.flatnonzero(found.heights >= 3)
    if rows.size < 2:
        raise CannotJudge("This needs two heights of 3 storeys or more.")

    def ratio(df: Array) -> float:
        third_floor = standing(found.by_class(df)["H"][:, 2])
        return float(third_floor[rows[-1]] / third_floor[rows[0]])

    return _of_df(found, ratio)


@claims.add(
    "DF hardly depends on the number of bays.",
    "§5",
    "Largest variation between X and Y",
    below(published()["text"]["bays_variation_percent"] / 100),
    ".1%",
)
def independent_of_bays(found: Findings) -> Statistic:
    """It is the coefficient of variation between the two directions, averaged over the floors, in
    the class and height where that is largest."""
    pairs = zip(found.names[::2], found.names[1::2], strict=True)
    if all(found.plan.recipes[x].bays == found.plan.recipes[y].bays for x, y in pairs):
        raise CannotJudge("This needs different numbers of bays in X and in Y.")
    return _of_df(found, lambda df: np.fmax.reduce(found.bay_variation(df).ravel()), ".1%")


def _of_roofs_by_period(found: Findings, of: Callable[[float, float, float], float]) -> Statistic:
    """A number that `of` makes of the roof DF for T/T_P under 2, from 2 to 4, and above."""
    roofs = found.roofs(found.by_record)
    ranges = [np.where(runs, roofs, np.nan) for runs in found.period_ranges.values()]

    def of_means(places: Places) -> float:
        return of(*np.array([average(runs[:, places].ravel(), 0) for runs in ranges]))

    medians = standing(np.array(list(found.medians.roofs_by_period.values())))
    return Statistic(of_means, found.stations, note=_beside(found, of(*medians)))


@claims.add(
    "Roof DF rises when T is under twice the record's period T_P.",
    "§8, no. 2",
    "Roof DF for T/T_P under 2, over that for 2 to 4",
    above(1),
)
def rises_at_short_periods(found: Findings) -> Statistic:
    """Each is the mean of the runs in that range."""
    return _of_roofs_by_period(found, lambda short, middle, _: short / middle)


@claims.add(
    "Above twice T_P, roof DF changes much less.",
    "§8, no. 2",
    "Change of roof DF below T/T_P = 2, less its change above",
    above(0),
)
def steady_at_long_periods(found: Findings) -> Statistic:
    """Each change is the size of the difference from the runs with T/T_P of 2 to 4. The paper
    gives no number, so we judge only the direction."""
    return _of_roofs_by_period(
        found, lambda short, middle, long: abs(short - middle) - abs(long - middle)
    )


@claims.add(
    "The scatter between records falls toward the top of a tall frame.",
    "§5",
    "Scatter at the roof over that at the first floor",
    below(1),
)
def less_scatter_at_the_roof(found: Findings) -> Statistic:
    """Scatter is the coefficient of variation between records, averaged over the frames of more
    than six storeys. The paper finds about 15% against 45%."""
    rows = _tall(found)
    ends = np.array([found.roofs(found.by_record)[rows], found.by_record[rows, :, 0]])

    def ratio(places: Places) -> float:
        roof, first = average(deviation(ends[..., places], -1) / average(ends[..., places], -1), -1)
        return float(roof / first)

    return Statistic(ratio, found.stations)


@claims.add(
    "Short and tall frames are best divided at six storeys.",
    "§6, Table 3",
    "Misfit of that division over the least of the others",
    Range(high=1),
)
def best_split_at_six(found: Findings) -> Statistic:
    """The misfit is the paper's equation 4, averaged over the two classes."""
    heights = found.heights.tolist()
    if SPLIT not in heights[1:-1]:
        raise CannotJudge("This needs frames of six storeys, and both lower and taller ones.")

    def ratio(df: Array) -> float:
        misfits = np.sum([regression.misfits(one) for one in found.by_class(df).values()], axis=0)
        return float(misfits[heights.index(SPLIT)] / np.delete(misfits, heights.index(SPLIT)).min())

    return _of_df(found, ratio)


@claims.add(
    "The paper's formula estimates the floors' displacements better than 0.7R does.",
    "§7, Table 4",
    "Error of its formula over that of 0.7R",
    below(1),
)
def formula_is_nearer(found: Findings) -> Statistic:
    """Each error is the root-mean-square difference from our DF, over all floors of all frames."""
    floors = np.arange(1, found.heights[-1] + 1)
    theirs = np.array(
        [
            published_df(name.ductility, "short" if name.storeys <= SPLIT else "tall", floors)
            for name in found.names
        ]
    )

    def ratio(df: Array) -> float:
        by_formula = average((standing(df) - theirs).ravel() ** 2, 0)
        by_code = average((standing(df) - CODE_DF).ravel() ** 2, 0)
        return float(np.sqrt(by_formula / by_code))

    return _of_df(found, ratio)
