"""The paper's example, number by number. Forces are in tonf and lengths in cm, as printed."""

import math

from seismolab.codes.standard2800 import Site, static_forces
from seismolab.core.units import KGF_PER_CM2, TONF
from seismolab.studies.ledger import Ledger
from seismolab.studies.screening import members, paper
from seismolab.studies.screening.analysis import Plan
from seismolab.studies.screening.examples import load_example
from seismolab.studies.screening.results import Findings
from seismolab.studies.screening.settings import PERIOD_PER_STOREY

_CHART = (
    "The paper reads Taft 1952 from a chart of unstated damping; ours is the stand-ins' mean at "
    "5%. Under Taft itself, tangent-stiffness damping closes much of the gap at 0.45 g. The gap at "
    "0.30 g is unexplained: it remains even with no damping."
)


def _strengths(rows: Ledger, found: Findings) -> None:
    strengths = found.strengths
    concrete = found.building.concrete_strength
    stress = members.cracking_stress(concrete) / KGF_PER_CM2
    rows.printed("τ_c (kgf/cm²)", "eq. 27", "14.5", stress)
    rows.printed("τ_c / √f'c, in MPa", "eq. 2", "0.313", members.cracking_stress(1e6) / 1e6)
    note = "√120 is 10.95; the stated f'c of 210 gives the printed 14.5."
    rows.printed("f'c under the root", "eq. 27", "120", stress**2, kind="erratum", note=note)
    area = 245 / (10 * stress)
    note = "Q_sc = 245 tonf needs 1.695; 1.795 would give 260."
    rows.printed("ΣA, storeys 2 to 4 (m²)", "Table 4", "1.795", area, kind="erratum", note=note)
    ratios = strengths.c_by / strengths.c_by[0]
    columns = strengths.carried / TONF, strengths.cracking / TONF, strengths.c_sc, strengths.c_by
    for (name, printed), ours in zip(
        paper.STOREYS.items(), (*columns, strengths.demand_ratio, ratios), strict=True
    ):
        for storey, (text, value) in enumerate(zip(printed, ours, strict=True), 1):
            source = "eq. 28" if text == "0.66" else "Table 4"
            rows.printed(f"{name}, storey {storey}", source, text, value)
    note = "0.19 / 0.29 is 0.66, as eq. 28 has it."
    rows.printed(
        "Strength ratio, storey 2", "Table 4", "0.76", ratios[1], kind="erratum", note=note
    )
    rows.printed("Corrected C_by", "eq. 28", "0.16", found.strengths.base_c_by)
    weak = strengths.weak_storey
    kind = strengths.failure_type
    rows.claim("Weak storey", "§3.2", 2, weak, weak == 2, kind="formula")
    rows.claim("Failure type", "§3.2", "flexural", kind, kind == "flexural", kind="formula")


def _design(rows: Ledger, found: Findings) -> None:
    storeys = found.building.storeys
    design = static_forces(
        Site(edition=1), 0.25, 5, [s.weight for s in storeys], [s.height for s in storeys]
    )
    coefficients = design.storey_shears / found.strengths.carried
    chosen = "A = 0.35 and R = 5 are not printed; we chose them to give C = 0.14."
    slip = "Forces in proportion to W·h give this, and sum to 0.14W; the printed ones do not."
    for i, force in enumerate(design.forces / TONF):
        rows.printed(
            f"Design force, floor {i + 1} (tonf)",
            "Table 3",
            paper.DESIGN_FORCES[i],
            force,
            slack=2,
            kind="calibrated" if i < 2 else "erratum",
            note=f"{chosen} The paper rounds the base shear to 61." if i < 2 else slip,
        )
    for i, (text, value) in enumerate(zip(paper.DESIGN_COEFFICIENTS, coefficients, strict=True), 1):
        rows.printed(
            f"Design C, storey {i}", "Table 3", text, value, kind="calibrated", note=chosen
        )
    for side, period in (("north-south", 0.25), ("east-west", 0.32)):
        ours = PERIOD_PER_STOREY * len(storeys)
        note = "0.08 s a storey; the example uses 0.25 s."
        rows.near(f"Period, {side} (s)", "§3.1", period, ours, note=note)


def _demand(rows: Ledger, found: Findings) -> None:
    demand = found.demand
    rows.printed("(βu)_1", "eq. 29", "0.431", demand.participation[0])
    note = "The rounded 0.431 times the mode's 1.879 is 0.8098, which the paper cuts to 0.809."
    rows.printed("(βu)_2", "eq. 29", "0.809", demand.participation[1], slack=2, note=note)
    rows.printed("(βu)_3", "eq. 29", "1.091", demand.participation[2])
    note = "Two digits are swapped: the mode shape gives 1.241."
    rows.printed("(βu)_4", "eq. 29", "1.214", demand.participation[3], kind="erratum", note=note)
    note = "It is the mean of the four (βu) with 1.214 for 1.241."
    rows.printed("Mass factor", "eq. 30", "0.886", demand.mass_factor, kind="erratum", note=note)
    note = "The spectrum's figure is missing; we chose its plateau, 3.5 × PGA, to give this."
    rows.printed("C_E at 0.30 g", "eq. 30", "0.93", demand.elastic(0), kind="calibrated", note=note)
    rows.printed("K_y", "eq. 31", "0.18", found.strengths.base_c_by / demand.mass_factor)
    rows.printed("Bound on m.f", "eq. 24", "2.8", demand.mode_bound)


def _ductility(rows: Ledger, found: Findings) -> None:
    demand = found.demand
    strength = found.strengths.base_c_by / found.demand.mass_factor
    at_yield = 100 * demand.shaker(found.ray.ratio).model(strength).yield_displacement
    for level, (ratio, ductility, per_g, storey_cm) in enumerate(paper.DUCTILITY_CHART):
        pga = demand.levels[level]
        ours = float(found.oscillator_ductilities[:, level].mean())
        at = f"at {pga:.2f} g"
        rows.printed(f"K_y / K_g {at}", "Table 5", ratio, strength / pga)
        first = demand.mode_factor * demand.participation[0] * ours * at_yield
        for name, bound, value in (
            ("μ_0", ductility, ours),
            ("Storey ductility", 2 * ductility, found.ductility[level]),
            ("δ_max per 1 g (cm)", per_g, ours * at_yield / pga),
            ("First-storey displacement (cm)", storey_cm, float(first)),
        ):
            rows.claim(f"{name} {at}", "Table 5", f"> {bound}", value, value > bound, note=_CHART)
        rows.claim(
            f"δ_max as headed, {at} (cm)",
            "Table 5",
            f"> {per_g}",
            ductility * at_yield,
            math.isclose(ductility * at_yield, per_g, rel_tol=0.25),
            kind="erratum",
            note="Its own μ_0 times δ_y gives this. The column fits only as displacement per 1 g.",
        )


def rows() -> Ledger:
    found = Findings.of(Plan.of(load_example("tehran")))
    ledger = Ledger("screening")
    for part in (_strengths, _design, _demand, _ductility):
        part(ledger, found)
    ledger.claim("Zone", "§3.5", "I", found.zone, found.zone == "I")
    ledger.claim("Group", "§3.5", "IV", found.group, found.group == "IV")
    ledger.near(
        "Base shear coefficient by IDARC",
        "§4",
        paper.IDARC_STRENGTH,
        found.strengths.c_by[0],
        note="Ours is the hand method's first storey: without the bars, no frame can be analysed.",
    )
    return ledger
