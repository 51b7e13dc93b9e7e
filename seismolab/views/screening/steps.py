"""The five steps, with the building's numbers put into the paper's formulas."""

from ipywidgets import Widget

from seismolab.core.tables import symbols, table_of, verbatim
from seismolab.core.units import AREA, FORCE, MOMENT, SMALL_AREA, SMALL_LENGTH, STRESS
from seismolab.studies.screening import members, tables
from seismolab.studies.screening.demand import spring
from seismolab.studies.screening.zones import VERDICTS, ZONES
from seismolab.views.kit import page_layout
from seismolab.views.screening.explorer import Explorer

_SPECTRA = {
    "umemura": "Umemura's spectrum",
    "code": "The code's spectrum",
    "records": "The records' mean spectrum",
}
_TYPES = {
    "flexural": "C_by ≤ C_sc: it yields in flexure before it cracks in shear.",
    "shear-flexural": "C_sc < C_by < C_su: it cracks in shear, then yields in flexure.",
    "shear": "C_su ≤ C_by: it fails in shear before it can yield in flexure.",
}


def _step(title: str) -> str:
    return f"<h3>{title}</h3>"


def _text(text: str) -> str:
    return f"<p>{symbols(text)}</p>"


def _formula(text: str, equation: str) -> str:
    return f'<p class="sl-formula">{symbols(text)}<small>eq. {equation}</small></p>'


def _members(page: Explorer) -> list[str]:
    """One column and one beam of the weak storey, worked in full."""
    building = page.settings
    result = page.result
    amount = page.amount
    storey = result.weak_storey - 1
    layout = page.found.strengths.mechanisms[0].layout
    frame = layout.plane.frame
    steel = amount(building.steel_strength or 0, STRESS)
    worked = []
    limit = members.EQUATION_10_LIMIT * building.concrete_strength
    within = [(n, c) for n, c in layout.columns.items() if c.load[storey] < limit * c.area[storey]]
    for line, column in within[:1]:
        section = layout.plane.columns[storey, line]
        depth = amount(section.depth, SMALL_LENGTH)
        load = column.load[storey]
        ratio = load / (column.area[storey] * building.concrete_strength)
        worked += [
            _text(f"For example {verbatim(frame.name)}, {column.label}, in storey {storey + 1}:"),
            _formula(
                f"M_y = 0.8·A_t·f_y·D + 0.5·N·D·(1 − N/(b·D·f′c)) = 0.8 × "
                f"{amount(section.tension_steel, SMALL_AREA)} × {steel} × {depth} + 0.5 × "
                f"{amount(load, FORCE)} × {depth} × (1 − {ratio:.2f}) = "
                f"{amount(column.moment[storey], MOMENT)}",
                "10",
            ),
        ]
    walls = ""
    if any(one.layout.walls for one in page.found.strengths.mechanisms):
        walls = " A wall is checked with hinges at every level."
    return [
        *worked,
        _text(
            "At each joint a hinge forms in the weakest of the beams, the columns and the "
            f"footing. Then each column carries Q = (M_top + M_bottom)/h (eq. 13).{walls} The "
            "weaker direction of loading governs. The Design tab lists every member."
        ),
    ]


def _strengths(page: Explorer) -> str:
    building = page.settings
    result = page.result
    amount = page.amount
    strengths = page.found.strengths
    chosen = building.assumptions
    c = strengths.corrected(strengths.c_sc)[1]
    b = strengths.corrected(strengths.c_by)[1]
    stress = amount(members.cracking_stress(building.concrete_strength), STRESS)
    what_if = ""
    uneven = ""
    scaled = ""
    if chosen.shear_factor != 1:
        what_if = f" × {chosen.shear_factor:g} (what if)"
    if strengths.first_to_crack and strengths.first_to_crack[c] != "all alike":
        first = verbatim(strengths.first_to_crack[c])
        uneven = f" The first to crack is {first}; α_s accounts for this (eq. 5 to 7)."
    if chosen.flexural_factor != 1:
        scaled = f" It is multiplied by {chosen.flexural_factor:g} (what if)."
    ultimate = chosen.ultimate_shear_ratio
    if strengths.braces[c]:
        what_if += f" + {amount(strengths.braces[c], FORCE)} / {ultimate:g} (braces)"
    storeys = "1 storey" if len(building.storeys) == 1 else f"{len(building.storeys)} storeys"
    return "".join(
        [
            _step("1. Model the building"),
            _text(
                f"{storeys} weighing {amount(strengths.carried[0], FORCE)}, "
                f"with a period of {page.found.demand.period:.2f} s. {verbatim(building.note)}"
            ),
            _step("2. Find the storey strengths"),
            _text(
                f"Concrete cracks in shear at τ_c = √f′c (in kgf/cm²), here {stress}. Storey "
                f"{c + 1} cracks first.{uneven}"
            ),
            _formula(
                f"Q_sc = α_s·τ_c·ΣA = {strengths.cracking_factor[c]:.2f} × {stress} × "
                f"{amount(strengths.shear_area[c], AREA)}{what_if} = "
                f"{amount(strengths.cracking[c], FORCE)}",
                "2",
            ),
            _text(
                f"Storey {b + 1} yields first, at Q_by = {amount(strengths.flexural[b], FORCE)}."
                f"{scaled}"
            ),
            *(_members(page) if building.frames else []),
            _text(
                "A storey's coefficient is its strength divided by the weight above it. Upper "
                "storeys have larger accelerations, so each coefficient is divided by its demand "
                "ratio. The smallest result is the building's coefficient."
            ),
            *(
                _formula(
                    f"{name} = {amount(force[i], FORCE)} / {amount(strengths.carried[i], FORCE)} / "
                    f"{strengths.demand_ratio[i]:.2f} = {value:.3f}",
                    equations,
                )
                for name, force, i, value, equations in (
                    ("C_sc", strengths.cracking, c, result.c_sc, "3, 18"),
                    ("C_by", strengths.flexural, b, result.c_by, "14, 18"),
                )
            ),
            _formula(f"C_su = {ultimate:g}·C_sc = {ultimate * result.c_sc:.3f}", "8"),
            _text(
                f"{_TYPES[result.failure_type]} The smaller strength is "
                f"C = {strengths.coefficient:.3f}."
            ),
        ]
    )


def _checks(page: Explorer) -> str:
    result = page.result
    demand = page.found.demand
    coefficient = page.found.strengths.coefficient
    rule, peak = spring(page.found.ray.ratio, demand.chosen)
    lines = [
        _step("3. Check strength"),
        _text(
            f"The first mode's effective mass is Σ(βu)_i·W_i/ΣW = {demand.mass_factor:.3f} of the "
            f"total. {_SPECTRA[demand.chosen.spectrum]} gives Sa = {demand.amplification:.2f} × "
            "PGA."
        ),
    ]
    for pga, needed in zip(demand.levels, result.elastic_demand, strict=True):
        outcome = "≤ C: passes" if coefficient >= needed else "> C: fails"
        product = f"{demand.mass_factor:.3f} × {demand.amplification:.2f} × {pga:.2f}"
        lines.append(_formula(f"At {pga:.2f} g: C_E = {product} = {needed:.3f} {outcome}", "19"))
    strength = coefficient * peak / demand.mass_factor
    name = "C_su" if result.failure_type == "shear" else "C_by"
    count = len(result.records)
    lines += [
        _step("4. Check ductility"),
        _text(
            f"The building is replaced by one oscillator with the {rule.rule} rule, and is shaken "
            f"by {f'{count} records' if count > 1 else 'the record'}. Damage concentrates in one "
            f"storey, which the mode factor m.f = {demand.mode_factor:.2g} accounts for (its "
            f"bound is {demand.mode_bound:.2f}, eq. 24)."
        ),
        _formula(f"K = {name} / {demand.mass_factor:.3f} = {strength:.3f}", "20"),
    ]
    for level, pga in enumerate(demand.levels):
        limit = page.found.limits[level]
        critical = result.critical_strength[level]
        ductility = result.ductility[level]
        middle = page.found.median_ductility[level]
        if limit is None:
            lines.append(
                _text(f"At {pga:.2f} g this type is not allowed to crack, so step 3 governs.")
            )
            continue
        outcome = "passes" if coefficient >= critical else "fails"
        lines.append(
            _formula(
                f"At {pga:.2f} g: μ = m.f·μ_0 = {demand.mode_factor:.2g} × "
                f"{ductility / demand.mode_factor:.2f} = {ductility:.2f}, limit {limit:g}: "
                f"{outcome}. The critical strength is C_cr = {critical:.3f}",
                "23, 26",
            )
        )
        if count > 1:
            lines.append(_text(f"That is the records' mean. Their median is μ = {middle:.2f}."))
        if ductility <= limit and coefficient < critical:
            lines.append(
                _text("It meets the limit only by chance: a slightly stronger building would not.")
            )
    group = result.group
    return "".join(
        [
            *lines,
            _step("5. Read the chart"),
            _text(
                f"The point (C_sc, C_by) = ({result.c_sc:.2f}, {result.c_by:.2f}) lies in zone "
                f"{result.zone}: {ZONES[result.zone][1]}. That is group {group}, {VERDICTS[group]}."
            ),
            _step("Assumptions"),
            page_layout.bullets(map(verbatim, tables.assumed(page.found))),
        ]
    )


def five_steps(page: Explorer) -> Widget:
    first, second = page_layout.Html(), page_layout.Html()

    @page.draws
    def _() -> None:
        first.value = _strengths(page)
        second.value = _checks(page)

    storeys = page.table(
        "storeys", lambda: table_of(page.result), lambda: page.result.weak_storey - 1
    )
    return page_layout.stack(first, storeys, second)
