"""The paper's conclusions, each as a quantity and a range."""

import math
from itertools import product

import numpy as np

from seismolab.core.intervals import Places, Share, Statistic
from seismolab.studies.claims import Claims
from seismolab.studies.judging import CannotJudge, Range, above, below
from seismolab.studies.tunnel_form import paper, variants
from seismolab.studies.tunnel_form.analysis import STUDY
from seismolab.studies.tunnel_form.demand import CHECKS, change
from seismolab.studies.tunnel_form.design import LEVELS, floor_masses
from seismolab.studies.tunnel_form.modes import DIRECTIONS
from seismolab.studies.tunnel_form.results import Findings
from seismolab.studies.tunnel_form.sample import Sample, pair_of

LOW, TALL = paper.HEIGHTS
DESIGN, STRONGEST = paper.PGAS

claims: Claims[Findings] = Claims(STUDY, variants.PROBABLE, variants.OTHERS)
_POINTS = {"form": ".0f", "unit": " points"}
_PERCENT = {"form": ".0f", "unit": "%"}
_FINE_PERCENT = {"form": ".1f", "unit": "%"}
_GAP = (-100, 100)
"""The limits of a difference of two probabilities, in points."""


def rise(found: Findings, member: str) -> Statistic:
    """In points: what soil adds to the probability that ten storeys pass IO at 0.55 g."""
    sample = Sample(found, [TALL], [STRONGEST])
    chances = sample.reaching([member], ["IO"])
    return Statistic(lambda n: np.diff(chances(n)).item(), sample.stations, limits=_GAP)


@claims.add(
    "Under strong shaking, soil makes damage to ten storeys more likely.",
    "§8.9",
    "Rise in the probability of damage to the walls, with rocking counted as drift",
    above(0),
    **_POINTS,
)
def soil_takes_reliability(found: Findings) -> Statistic:
    """At 0.55 g, the probability that the walls' drift passes Immediate Occupancy: on soil, less
    that on a rigid base. As in the paper, the drift includes the raft's rocking."""
    statistic, net = rise(found, "wall"), rise(found, "net")
    statistic.note = f"Without the rocking it is {net.estimate.text('.1f', ' points')}."
    return statistic


@claims.add(
    "Under strong shaking, soil adds about 30 points to the probability of damage to ten storeys.",
    "§8.9",
    "Rise in the probability of damage to the walls, with rocking counted as drift",
    Range(25.6, 33.2),
    **_POINTS,
)
def size_of_the_rise(found: Findings) -> Statistic:
    """The range is from Table 7's rise for the walls to its rise for the beams. The paper's own
    number for the walls is thus at its end, and a model that matched it would be undecided."""
    return rise(found, "wall")


@claims.add(
    "Neither soil nor height changes the order of the modes.",
    "§8.1",
    "Models with another order of modes",
    Range(0, 0),
    ".0f",
)
def order_of_modes(found: Findings) -> Statistic:
    """The paper's order is torsion, transverse and longitudinal."""
    orders = [modes.directions[:3] for pair in found.pairs for modes in pair.case.modes]
    return Statistic.exact(len(orders) - orders.count(DIRECTIONS), f"There are {len(orders)}.")


@claims.add(
    "Soil and height both lengthen the periods.",
    "§8.2",
    "Least ratio of the periods",
    above(1),
    ".3f",
)
def periods_lengthen(found: Findings) -> Statistic:
    """Of each direction's first period at 0.55 g: on soil over that on a rigid base, and of ten
    storeys over that of five."""
    cases = [pair_of(found, storeys, STRONGEST).case for storeys in (LOW, TALL)]
    ratios = []
    for way in DIRECTIONS:
        periods = np.array([[modes.mode(way).period for modes in case.modes] for case in cases])
        ratios += [*(periods[:, 1] / periods[:, 0]), *(periods[1] / periods[0])]
    five, ten = (change(case.period(True) / case.period(False) - 1) for case in cases)
    return Statistic.exact(min(ratios), f"Soil changes the transverse periods by {five} and {ten}.")


@claims.add(
    "Soil raises the effective mass of the modes of sway.",
    "§8.3",
    "Least gain in effective mass",
    above(0),
    ".1f",
    " points",
)
def effective_mass_rises(found: Findings) -> Statistic:
    """Of the first mode in each direction and case, counting the floors' mass and not the
    raft's."""
    gains = []
    for pair, way in product(found.pairs, DIRECTIONS[1:]):
        masses = floor_masses(pair.case.building, pair.case.storeys)
        rigid, soil = (
            (masses @ shape) ** 2 / (masses @ shape**2) / masses.sum()
            for shape in (modes.mode(way).floors for modes in pair.case.modes)
        )
        gains.append(100 * (soil - rigid))
    return Statistic.exact(min(gains), f"The largest is {max(gains):.1f}.")


@claims.add(
    "Soil increases displacement.",
    "§8.4",
    "Least increase in roof displacement",
    above(0),
    **_PERCENT,
)
def soil_adds_displacement(found: Findings) -> Statistic:
    """Of the mean roof displacement: the least over the two heights and the two PGAs."""
    sample = Sample(found, paper.HEIGHTS, paper.PGAS)
    roof = sample.added("displacement", -1)
    note = sample.medians("displacement", -1)
    return Statistic(lambda n: roof(n).min(), sample.stations, note=note)


@claims.add(
    "Under strong shaking, soil adds 89% to the roof displacement of ten storeys.",
    "§8.9",
    "Increase in roof displacement",
    Range(88.5, 89.5),
    **_FINE_PERCENT,
)
def roof_nearly_doubles(found: Findings) -> Statistic:
    """Of the mean, at 0.55 g. The range holds the values that round to the paper's number. It is
    narrower than our intervals, so this claim can fail, but can hardly hold."""
    sample = Sample(found, [TALL], [STRONGEST])
    roof = sample.added("displacement", -1)
    note = sample.medians("displacement", -1)
    return Statistic(lambda n: roof(n).item(), sample.stations, note=note)


@claims.add(
    "Soil increases storey shear.",
    "§8.4",
    "Least increase in base shear",
    above(0),
    **_FINE_PERCENT,
)
def soil_adds_shear(found: Findings) -> Statistic:
    """Of the mean base shear at 0.55 g: the lesser of the two heights. At 0.35 g the paper calls
    the change negligible."""
    sample = Sample(found, paper.HEIGHTS, [STRONGEST])
    shear = sample.added("shear", 0)
    note = sample.medians("shear", 0)
    return Statistic(lambda n: shear(n).min(), sample.stations, note=note)


@claims.add(
    "Displacement is more sensitive to soil than shear is.",
    "§8.4",
    "Change in displacement less that in shear, at its least",
    above(0),
    **_POINTS,
)
def displacement_is_more_sensitive(found: Findings) -> Statistic:
    """The size of soil's change to the mean roof displacement, less that of its change to the mean
    base shear: the least over the two heights and the two PGAs."""
    sample = Sample(found, paper.HEIGHTS, paper.PGAS)
    roof, shear = sample.added("displacement", -1), sample.added("shear", 0)
    return Statistic(lambda n: (abs(roof(n)) - abs(shear(n))).min(), sample.stations)


def _growth(sample: Sample) -> Statistic:
    roof = sample.added("displacement", -1)
    note = sample.medians("displacement", -1)
    return Statistic(lambda n: np.diff(roof(n)).item(), sample.stations, note=note)


@claims.add(
    "The effect of soil grows with height.",
    "§8.5",
    "Added displacement, ten storeys less five",
    above(0),
    **_POINTS,
)
def grows_with_height(found: Findings) -> Statistic:
    """What soil adds to the mean roof displacement at 0.55 g: for ten storeys, less for five."""
    return _growth(Sample(found, paper.HEIGHTS, [STRONGEST]))


@claims.add(
    "The effect of soil grows with the shaking.",
    "§8.5",
    "Added displacement, at 0.55 g less at 0.35 g",
    above(0),
    **_POINTS,
)
def grows_with_shaking(found: Findings) -> Statistic:
    """What soil adds to the mean roof displacement of ten storeys: at 0.55 g, less at 0.35 g."""
    return _growth(Sample(found, [TALL], paper.PGAS))


@claims.add(
    "The coupling beams are damaged first.",
    "§6",
    "Share of the runs in which a beam is damaged first",
    above(50),
    **_PERCENT,
)
def beams_first(found: Findings) -> Statistic:
    """Of the runs in which any member passes Immediate Occupancy; we read the claim as “in most”.
    It depends on the plan: in ours, every beam ends on a short pier."""
    sample = Sample(found, paper.HEIGHTS, paper.PGAS)
    kinds = sample.of_runs(lambda d: [part.kind if part else "" for part in d.first("IO")])
    if not (kinds != "").any():
        raise CannotJudge("No member passes Immediate Occupancy.")
    beams = np.where(kinds == "", np.nan, kinds == "beam")
    return Share(np.concatenate(beams), sample.stations, whole=100)


@claims.add(
    "Coupling beams are always likelier than walls to reach each level.",
    "§7",
    "Probability for beams less that for walls, at its least",
    above(0),
    **_POINTS,
)
def beams_are_likelier(found: Findings) -> Statistic:
    """The least over both levels, both bases and the four cases."""
    sample = Sample(found, paper.HEIGHTS, paper.PGAS)
    chances = sample.reaching(["wall", "beam"], list(LEVELS))
    return Statistic(lambda n: np.diff(chances(n), axis=1).min(), sample.stations, limits=_GAP)


@claims.add(
    "On soil, the first damage moves to higher storeys.",
    "§8.6",
    "Mean rise of the first damage",
    above(0),
    ".1f",
    " storeys",
)
def damage_moves_up(found: Findings) -> Statistic:
    """Of the first member to pass Immediate Occupancy, for ten storeys at 0.55 g, under the records
    that damage both bases."""
    sample = Sample(found, [TALL], [STRONGEST])
    storeys = sample.of_runs(lambda d: [p.storey if p else math.nan for p in d.first("IO")])
    rise = storeys[0, 1] - storeys[0, 0]
    damaged = ~np.isnan(rise)
    if not damaged.any():
        raise CannotJudge("No record brings both bases past Immediate Occupancy.")
    return Statistic(lambda n: np.nansum(rise[n]) / damaged[n].sum(), sample.stations)


@claims.add(
    "Soil makes ten storeys at least 10 points more likely to slide and to overturn.",
    "§8.9",
    "Rise in the probability of sliding or overturning, the lesser",
    Range(low=10),
    **_POINTS,
)
def soil_lowers_stability(found: Findings) -> Statistic:
    """At 0.55 g, in the probability of a safety factor below 1, or below 1.5 if that rises more."""
    sample = Sample(found, [TALL], [STRONGEST])
    chances = sample.unstable()
    return Statistic(lambda n: np.diff(chances(n)).max(axis=0).min(), sample.stations, limits=_GAP)


@claims.add(
    "Height and stronger shaking lower the safety against sliding and overturning.",
    "§8.7",
    "Largest ratio of the safety factors",
    below(1),
)
def stability_falls(found: Findings) -> Statistic:
    """Of the mean safety factors on soil: of ten storeys over that of five, and at 0.55 g over that
    at 0.35 g."""
    sample = Sample(found, paper.HEIGHTS, paper.PGAS)
    factors = sample.safety_factors()[:, :, 1]

    def largest(places: Places) -> float:
        means = factors[..., places].mean(axis=-1).reshape(-1, 2, 2)  # checks, heights, PGAs
        by_height = means[:, 1] / means[:, 0]
        by_shaking = means[:, :, 1] / means[:, :, 0]
        return float(max(by_height.max(), by_shaking.max()))

    if not sample.stations:
        raise CannotJudge("Too few runs gave a result.")
    low, tall = factors[CHECKS.index("sliding"), 1::2].mean(axis=-1)
    note = f"At 0.55 g the sliding factor is {low:.2f} for five storeys, {tall:.2f} for ten."
    return Statistic(largest, sample.stations, note=note)


@claims.add(
    "For safety factors above 1, sliding and overturning are likelier than heavy damage.",
    "§7",
    "Probability of instability less that of heavy damage",
    above(0),
    **_POINTS,
)
def instability_is_likelier(found: Findings) -> Statistic:
    """For ten storeys on soil at 0.55 g, as in Table 8: the probability of each safety factor below
    1.5, less that of the beams or the walls passing Life Safety."""
    sample = Sample(found, [TALL], [STRONGEST])
    unstable = sample.unstable()
    damaged = sample.reaching(["beam", "wall"], ["LS"])
    return Statistic(
        lambda n: unstable(n)[-1, ..., 1].min() - damaged(n)[..., 1].max(),
        sample.stations,
        limits=_GAP,
    )


def _likeliest(found: Findings, storeys: int, pga: float) -> Statistic:
    sample = Sample(found, [storeys], [pga])
    chances = sample.reaching(["beam", "wall"], ["IO"])
    return Statistic(lambda n: chances(n).max(), sample.stations, limits=(0, 100))


@claims.add(
    "Five storeys stay within Immediate Occupancy at 0.35 g.",
    "§8.8",
    "Largest probability of passing Immediate Occupancy",
    below(0.5),
    **_FINE_PERCENT,
)
def low_at_design_level(found: Findings) -> Statistic:
    """For beams and walls, on both bases. The paper prints 0."""
    return _likeliest(found, LOW, DESIGN)


@claims.add(
    "Ten storeys are unlikely to pass Immediate Occupancy at 0.35 g.",
    "§8.8",
    "Largest probability of passing Immediate Occupancy",
    Range(high=2),
    **_PERCENT,
)
def tall_at_design_level(found: Findings) -> Statistic:
    """For beams and walls, on both bases."""
    return _likeliest(found, TALL, DESIGN)


@claims.add(
    "Five storeys are unlikely to pass Immediate Occupancy at 0.55 g.",
    "§8.9",
    "Largest probability of passing Immediate Occupancy",
    below(14),
    **_PERCENT,
)
def low_at_strongest(found: Findings) -> Statistic:
    """For beams and walls, on both bases."""
    return _likeliest(found, LOW, STRONGEST)
