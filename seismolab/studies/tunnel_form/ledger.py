"""Each number that the paper prints, beside ours.

Tolerances: 10% on a period, 5 points on an effective mass, and on any other percentage a quarter
of the published value or 5 points, whichever is more.
"""

import math
from collections.abc import Sequence
from itertools import product

from seismolab.codes import soil as soil_code
from seismolab.core.probability import Chance, Normal, percent
from seismolab.core.statistics import median
from seismolab.core.tables import internal
from seismolab.core.units import G
from seismolab.studies.ledger import RESPONSE_TOLERANCE, Ledger
from seismolab.studies.tunnel_form import design, modes, paper
from seismolab.studies.tunnel_form.analysis import STUDY
from seismolab.studies.tunnel_form.case import Case
from seismolab.studies.tunnel_form.demand import CHECKS, Pair
from seismolab.studies.tunnel_form.design import KINDS, LEVELS
from seismolab.studies.tunnel_form.settings import Settings
from seismolab.studies.tunnel_form.study import pipeline

_PERIOD_TOLERANCE = 0.10
_POINTS = 5.0
_SWAPPED = "Table 4's masses seem to be swapped between the two directions."
_BASES = ("rigid base", "on soil")


def _percentage(
    rows: Ledger, name: str, source: str, published: float, ours: float, note: str = ""
) -> None:
    allowed = round(max(_POINTS, RESPONSE_TOLERANCE * published), 1)
    rows.near(f"{name} (%)", source, published, round(100 * ours, 2), absolute=allowed, note=note)


def _chance(rows: Ledger, name: str, source: str, published: float, ours: Chance) -> None:
    note = ""
    if ours.high > 0.005:
        note = f"90% interval {percent(ours.low)} to {percent(ours.high)}."
    _percentage(rows, name, source, round(100 * published, 2), float(ours.value), note)


def _inputs(rows: Ledger, settings: Settings) -> None:
    soil = settings.soil
    building = settings.building
    initial = soil_code.small_strain_modulus(soil.unit_weight, soil.shear_wave_velocity)
    rows.printed("G_0 (MPa)", "eq. 7", "264", initial / 1e6)
    weaker, stronger = (modes.modulus_ratio(soil, pga) for pga in paper.PGAS)
    implied = "Implied by the published periods. Ours is the class C row of an unconfirmed table."
    rows.near(
        "G(0.55 g) / G(0.35 g)", "Table 4", 0.93, stronger / weaker, relative=0.1, note=implied
    )
    area = design.wall_area(building, (*building.transverse, *building.longitudinal))
    walls = (
        design.CONCRETE_DENSITY * building.storey_height * area / building.length / building.width
    )
    facades = "Dead load, 20% of live and our walls, with no façades. We chose the plan to fit it."
    for name, printed, live, share in (("a floor", 1200, 200, 1.0), ("the roof", 940, 150, 0.5)):
        ours = 640 + 0.2 * live + share * walls
        name = f"Seismic weight of {name} (kgf/m²)"
        rows.near(name, "section 2", printed, ours, kind="calibrated", note=facades)
    strong = float(Normal(0.0, 1.0, 7).below(5.0).value)
    rows.claim(
        "Probability of failure far above the capacity",
        "eq. 9",
        "1 − F = 0",
        f"F = {strong:.0f}",
        False,
        kind="erratum",
        note="F is the capacity's cumulative distribution, so 1 − F is the chance of surviving.",
    )
    sides = design.raft_sides(building)
    right = soil_code.raft_springs(1.0, soil.poisson_ratio, *sides).xx
    length, width = sides
    as_worded = length**3 / (1 - soil.poisson_ratio) * (0.47 * (width / length) ** 2.4 + 0.034)
    rows.claim(
        "The side called L",
        "eqs. 1 to 6",
        "along the shaking",
        "the longer one",
        False,
        kind="erratum",
        note=f"They hold for L ≥ B. As worded, rocking is {as_worded / right:.2f} times as stiff.",
    )


def _modes(rows: Ledger, settings: Settings) -> None:
    for storeys in paper.HEIGHTS:
        cases = [Case.of(settings, storeys, pga) for pga in paper.PGAS]
        bases = {"rigid": cases[0].modes[0]} | {f"{c.pga / G:.2f} g": c.modes[1] for c in cases}
        for column, (base, found) in enumerate(bases.items()):
            for printed in paper.published()["modes"]:
                way, order = printed["direction"], printed["order"]
                mode = found.mode(way, order - 1)
                name = f"{way} {order}, {storeys} storeys, {base}"
                fitted = not column
                rows.near(
                    f"Period, {name} (s)",
                    "Table 4",
                    printed["period_s"][str(storeys)][column],
                    mode.period,
                    relative=_PERIOD_TOLERANCE,
                    kind="calibrated" if fitted else "predicted",
                    note="We chose the lost plan to match these twelve periods." if fitted else "",
                )
                if way != "torsion":
                    mass = printed["mass_percent"][str(storeys)][column], 100 * mode.mass_ratio
                    name = f"Effective mass, {name} (%)"
                    note = "" if column else _SWAPPED
                    rows.near(name, "Table 4", *mass, absolute=_POINTS, note=note)
        order = [", ".join(found.directions[:3]) for found in bases.values()]
        same = ", ".join(modes.DIRECTIONS)
        name = f"Order of the first modes, {storeys} storeys"
        rows.claim(name, "Table 4", same, "; ".join(dict.fromkeys(order)), set(order) == {same})


def _swapped_masses(rows: Ledger, settings: Settings) -> None:
    other = {"transverse": "longitudinal", "longitudinal": "transverse"}
    gaps = []
    for storeys, printed in product(paper.HEIGHTS, paper.published()["modes"]):
        if way := other.get(printed["direction"]):
            ours = Case.of(settings, storeys).modes[0].mode(way, printed["order"] - 1).mass_ratio
            gaps.append(abs(100 * ours - printed["mass_percent"][str(storeys)][0]))
    rows.claim(
        "Direction of each effective mass",
        "Table 4",
        "as labelled",
        "swapped",
        False,
        kind="erratum",
        note=f"Swapped, all eight on a rigid base are within {max(gaps):.1f} points of ours. The "
        "plan was fitted to the periods, and not to the masses.",
    )


def _responses(rows: Ledger, pairs: Sequence[Pair]) -> None:
    for pair in pairs:
        case = pair.case
        source = f"Table {6 + paper.HEIGHTS.index(pair.case.storeys)}"
        for level in LEVELS:
            for member in ("beam", "wall"):
                for base, demand in zip(_BASES, pair.demands, strict=True):
                    printed = paper.reaching(case.storeys, case.pga, member, level, demand.on_soil)
                    name = f"{member.capitalize()} {level}, {case.title}, {base}"
                    _chance(rows, name, source, printed or 0.0, demand.reaching(member, level))
    strongest = [pair for pair in pairs if pair.case.pga > paper.PGAS[0] + 1e-6]
    for pair in strongest:
        title = pair.case.title
        added = paper.published()["added_percent"]
        for key, name, ours in (
            ("roof", "roof displacement", pair.added("displacement", -1, to_mean=True)),
            ("shear", "base shear", pair.added("shear", 0, to_mean=True)),
        ):
            printed = added[key][str(pair.case.storeys)]
            _percentage(rows, f"Soil adds to mean {name}, {title}", "section 6", printed, ours)
        starts = [demand.first_kind("IO") for demand in pair.demands]
        kinds = "; ".join(dict.fromkeys(KINDS[start[0]] for start in starts if start)) or "none"
        beam = KINDS["beam"]
        rows.claim(f"First past IO, {title}", "section 6", beam, kinds, kinds == beam)
        rigid, soil = (float(median(d.first_storeys("IO", "wall"))) for d in pair.demands)
        moved = "too little damage" if math.isnan(rigid + soil) else f"storey {rigid:g} to {soil:g}"
        name = f"First damage on soil, {title}"
        note = "Median storey of the first wall past IO."
        rows.claim(name, "Figures 11, 12", "moves up", moved, soil > rigid, note=note)
    tallest = strongest[-1]
    for check in CHECKS:
        table = paper.unstable(tallest.case.storeys, tallest.case.pga, check, True)
        for factor, chance in zip(paper.SAFETY_FACTORS, table, strict=True):
            name = f"SF against {check} below {factor:g}, {tallest.case.title}, on soil"
            _chance(rows, name, "Table 8", chance, tallest.demands[True].unstable(check, factor))


def rows() -> Ledger:
    """Responses are to the 44 far-field records."""
    ledger = Ledger(STUDY)
    settings = Settings()
    _inputs(ledger, settings)
    _modes(ledger, settings)
    _swapped_masses(ledger, settings)
    _responses(ledger, internal(pipeline.run(settings)).pairs)
    return ledger
