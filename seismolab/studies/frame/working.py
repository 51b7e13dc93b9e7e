"""The design in words: its working line by line, and what it assumes."""

import numpy as np

from seismolab.codes import asce7, eurocode8, standard2800
from seismolab.codes.choice import code_of, doubts
from seismolab.core.units import (
    ACCELERATION,
    FORCE,
    LENGTH,
    PERCENT,
    UnitSystem,
)
from seismolab.studies.frame import existing
from seismolab.studies.frame.analysis import Plan
from seismolab.studies.frame.code_check import STRENGTH_OVER_WORKING, CodeCheck
from seismolab.studies.frame.design import Model
from seismolab.studies.frame.settings import Settings

SOURCE = "ASCE 7-22, Eurocode 8 (2004) and Standard 2800 (2014), as secondary sources give them."
_STEEL_RULES = "allowable stresses (AISC 1989) in steel of 235 MPa, with European sections"
_MEMBER_RULES = {
    "steel-moment-frame": f"{_STEEL_RULES} and strong columns",
    "concrete-moment-frame": "the factors of the Iranian concrete code (unconfirmed), with cracked "
    "sections and strong columns. Shear, joints and confinement are assumed to be well detailed",
    "braced-frame": f"{_STEEL_RULES}. The columns carry the braces' full strength",
}

_STEEL_HINGES = {
    "lignos": "The hinges follow published fits to tests of beams and of columns, and lose "
    "strength with cycles.",
    "fema": "The hinges follow FEMA 356, which is a rule for acceptance and not a model of "
    "collapse: a column under a heavy load loses its strength after a small rotation.",
}


def model_note(settings: Settings) -> str:
    """What the nonlinear model assumes."""
    if settings.existing:
        return existing.model_note(settings.existing)
    if settings.system == "concrete-moment-frame":
        cycles = "lose strength with cycles" if settings.cyclic_loss else "have no cyclic loss"
        return (
            "The hinges follow published fits to tests of columns, with hoops that the kit "
            f"chooses, and {cycles}. Members do not fail in shear, and joints do not fail."
        )
    note = f"The steel has its nominal strength. {_STEEL_HINGES[settings.hinges]}"
    if settings.system == "braced-frame":
        return (
            f"{note} Braces buckle and yield, but never fracture, so near collapse the model "
            "performs better than a real braced frame."
        )
    return f"{note} Connections do not fracture."


def shear_working(check: CodeCheck, units: UnitSystem = "si") -> list[str]:
    """The base shear, line by line."""
    rules = check.rules
    building = check.building
    forces = check.forces
    code = code_of(rules.site)
    weight = FORCE.show(building.weights.sum(), units, 4)
    in_feet = f" ({LENGTH.show(building.height, units)})" if units == "us" else ""
    model = "The model's period"
    if rules.tension_only:
        model = "With only the braces in tension, the model's period"
    return [
        f"The height is H = {LENGTH.show(building.height)}{in_feet} and the weight W = {weight}.",
        code.period_working(rules.site, rules.system, building.height),
        f"{model} is {check.analytical:.3f} s, so T = {check.period:.3f} s.",
        *code.shear_working(rules.site, check.period, rules.behaviour_factor, building.storeys),
        f"V = {forces.coefficient:.4f} × {weight} = {FORCE.show(forces.base_shear, units)}.",
    ]


def drift_working(check: CodeCheck, units: UnitSystem = "si") -> list[str]:
    """The checks of drift and stability in the worst storeys, line by line."""
    worst = int(check.drift.argmax())
    least_stable = int(check.stability.argmax())
    lines = []
    if not np.isclose(check.drift_forces.base_shear, check.forces.base_shear):
        shear = FORCE.show(check.drift_forces.base_shear, units)
        allowed = "the model's own period"
        if check.rules.is_eurocode:
            allowed = "the elastic spectrum over q"
        lines.append(f"For drift, the code allows {allowed}: V = {shear}.")
    p_delta = f" × {check.p_delta[worst]:.2f} for P-delta" if check.p_delta[worst] > 1 else ""
    with_q = ", with q in Δ," if check.rules.is_eurocode else ""

    def outcome(value: float, limit: float) -> str:
        return "passes" if value <= limit else "fails"

    return [
        *lines,
        f"Drift of storey {worst + 1}: {PERCENT.show(check.elastic_drift[worst])} × "
        f"{check.amplification:.3g}{p_delta} = {PERCENT.show(check.drift[worst])}. The limit is "
        f"{100 * check.drift_limit:.3g}%: it {outcome(check.drift[worst], check.drift_limit)}.",
        f"θ = P·Δ/(V·h){with_q} is {check.stability[least_stable]:.3f} in storey "
        f"{least_stable + 1}. The limit is {check.stability_limit:.3g}: it "
        f"{outcome(check.stability[least_stable], check.stability_limit)}.",
    ]


def code_notes(check: CodeCheck) -> list[str]:
    """What is unconfirmed in a code, and what the code asks for that the kit does not do."""
    site = check.rules.site
    notes = [doubts(check.rules.site)]
    if isinstance(site, standard2800.Site):
        notes.append(
            "Unconfirmed in Standard 2800: the stability limit 0.65/C_d; the model's own period "
            "for drift; the rules for irregular frames and for scaling a spectrum analysis."
        )
    if isinstance(site, eurocode8.Site):
        notes.append(
            "Eurocode 8 gives no numbers for regularity in elevation. The kit uses ASCE 7-16's."
        )
        notes.append(
            "Eurocode 8 limits the drift in a more frequent earthquake, which is ν = 0.5 times as "
            "strong (0.4 for classes III and IV); the limit here is the code's over ν. With a "
            "second-order analysis it allows a θ of up to 0.3."
        )
    if isinstance(site, asce7.Site):
        notes.append("ASCE 7's redundancy factor is taken as 1.")
    return [note for note in notes if note]


def _capacity_rule(model: Model) -> str:
    """The one rule for members that depends on the code."""
    rules = model.building.rules
    if model.settings.system != "braced-frame":
        return f"At a joint, the columns need {rules.strong_column:.1f} times the beams' strength."
    if not rules.is_eurocode:
        return "Both braces of a storey resist its shear, and the one in compression governs."
    least, largest = eurocode8.X_BRACE_SLENDERNESS
    return (
        "As Eurocode 8 requires, the design counts only the braces in tension. Above two storeys "
        f"their non-dimensional slenderness must be from {least} to {largest}. The rule that "
        "the braces' overstrengths differ by at most 25% is not checked. The modes, the pushover "
        "and the response histories have both braces."
    )


def assumptions(model: Model) -> list[str]:
    return [
        "The code gives the forces, and the limits on drift and stability. Except where a note "
        "says otherwise, the members follow the kit's own rules, and not that code's: "
        f"{_MEMBER_RULES[model.settings.system]}.",
        _capacity_rule(model),
        "The code's forces are at the strength level. Member rules that take forces at the working "
        f"level are given the code's forces divided by {STRENGTH_OVER_WORKING}.",
        "The system is of the most ductile class: special, or Eurocode's high ductility. Under "
        "every code the weight is the dead load and a fifth of the live load.",
        "Not checked: torsion, wind, vertical shaking, connections and foundations.",
    ]


def design_level_note(model: Model) -> str:
    """How the code turns the linear methods' results into design values."""
    check = model.check
    site = model.settings.site
    if isinstance(site, eurocode8.Site):
        return (
            f"Static and spectrum forces come from the design spectrum, with q = "
            f"{check.reduction:.3g} and a floor of 0.2·a_g. Their displacements are multiplied by "
            "q, but need not exceed the elastic ones (unconfirmed). The linear history's forces "
            "are divided by q."
        )
    note = (
        f"Linear forces are divided by {check.reduction:.3g}, and their drifts then multiplied by "
        f"{check.amplification:.3g}."
    )
    if isinstance(site, asce7.Site):
        return (
            f"{note} Spectrum and history forces are scaled up to 100% of the static base shear. "
            "Their drifts are scaled only if the minimum for S_1 ≥ 0.6 sets that shear."
        )
    if isinstance(site, standard2800.Site):
        share = standard2800.least_modal_share(model.scope.irregular)
        return (
            f"{note} Spectrum and history results are scaled up to {share:.0%} of the static base "
            "shear (unconfirmed)."
        )
    return note


def scaling_note(plan: Plan) -> str:
    count = len(plan.suite)
    period = plan.model.period
    if plan.settings.scaling == "code":
        rule = code_of(plan.settings.site).SCALING
        return f"The {count} records have one PGA, chosen so that {rule}."
    return (
        f"Each of the {count} records is scaled to the design spectrum at T₁ = {period:.2f} s: "
        f"{ACCELERATION.show(plan.model.design_sa)}."
    )
