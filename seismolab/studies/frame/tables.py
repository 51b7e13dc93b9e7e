"""Findings → tables and the report."""

import numpy as np

from seismolab import engine
from seismolab.core.probability import INTERVAL
from seismolab.core.tables import Column, Heading, Table, from_rows, summary_of, table_of
from seismolab.core.units import (
    ACCELERATION,
    FORCE,
    PERCENT,
    SMALL_LENGTH,
    TIME,
    UnitSystem,
)
from seismolab.motions import Record, load_record
from seismolab.motions.record import title_of
from seismolab.structures.existing.description import ExistingBuilding
from seismolab.structures.existing.retrofits import material_table
from seismolab.studies.frame.analysis import PUSH_DRIFT, PUSH_STEPS, Peaks, push_pattern
from seismolab.studies.frame.capacity import Capacity
from seismolab.studies.frame.design import SYSTEM_TITLES, Model
from seismolab.studies.frame.methods import METHODS
from seismolab.studies.frame.results import Findings
from seismolab.studies.frame.working import (
    SOURCE,
    assumptions,
    code_notes,
    design_level_note,
    drift_working,
    model_note,
    scaling_note,
    shear_working,
)
from seismolab.studies.report import Report, Section


def by_code(model: Model) -> Table:
    headings: list[Heading] = [
        ("code", "Code"),
        ("behaviour_factor", "R or q"),
        ("period", "Design period", TIME),
        ("coefficient", "V/W", PERCENT),
        ("base_shear", "Base shear", FORCE),
        ("drift", "Largest drift", PERCENT),
        ("drift_limit", "Drift limit", PERCENT),
        ("stability", "Largest θ"),
        ("stability_limit", "θ limit"),
    ]
    rows = [
        (
            check.rules.title,
            float(check.rules.behaviour_factor),
            check.period,
            check.forces.coefficient,
            check.forces.base_shear,
            check.drift.max(),
            check.drift_limit,
            check.stability.max(),
            check.stability_limit,
        )
        for check in model.by_code
    ]
    return from_rows(headings, rows)


def checks(model: Model) -> Table:
    """The design forces, and each check's demand over what is allowed."""
    ratios = [
        Column(name.lower().replace(" ", "_"), name, [r and float(r) for r in values], figures=2)
        for name, values in model.ratios.items()
    ]
    forces = model.check.forces
    return Table(
        Column("storey", "Storey", range(1, model.building.storeys + 1)),
        Column("force", "Force at its top", forces.forces, FORCE),
        Column("shear", "Storey shear", forces.storey_shears, FORCE),
        *ratios,
    )


def rulings(model: Model) -> Table | None:
    """The code's rules for the frame as a whole. A spectrum of the user's own has none."""
    found = model.scope.rulings
    if not found:
        return None
    return Table(
        Column("rule", "Rule", [ruling.name for ruling in found]),
        Column("passes", "Passes", [not ruling.failing for ruling in found]),
        Column("finding", "Finding", [ruling.finding for ruling in found], subscripts=True),
    )


def modes(model: Model) -> Table:
    found = model.linear.modes
    count = model.building.storeys
    return Table(
        Column("mode", "Mode", range(1, count + 1)),
        Column("period", "Period", found.periods[:count], TIME),
        Column("mass_ratio", "Effective mass", found.mass_ratio[:count], PERCENT),
        Column("running_sum", "Sum so far", np.cumsum(found.mass_ratio[:count]), PERCENT),
    )


_PEAKS: list[Heading] = [
    ("base_shear", "Base shear", FORCE),
    ("roof", "Roof displacement", SMALL_LENGTH),
    ("drift", "Largest drift", PERCENT),
    ("storey", "In storey"),
]


def _cells(peaks: Peaks | None) -> tuple[object, ...]:
    if peaks is None:
        return (None,) * len(_PEAKS)
    storey = int(peaks.drift.argmax()) + 1 if np.isfinite(peaks.drift).all() else None
    return peaks.shear[0], peaks.roof, peaks.drift.max(), storey


def by_method(found: dict[str, Peaks]) -> Table:
    rows = [(METHODS[name], *_cells(peaks)) for name, peaks in found.items()]
    return from_rows([("method", "Method"), *_PEAKS], rows)


def by_storey(found: dict[str, Peaks]) -> Table:
    rows = [
        (METHODS[name], storey, drift, shear)
        for name, peaks in found.items()
        for storey, (drift, shear) in enumerate(zip(peaks.drift, peaks.shear, strict=True), 1)
    ]
    amounts: list[Heading] = [("drift", "Drift", PERCENT), ("shear", "Storey shear", FORCE)]
    return from_rows([("method", "Method"), ("storey", "Storey"), *amounts], rows)


def by_record(found: Findings) -> Table:
    """Each record's nonlinear history, and the intensity at which it collapses the frame."""
    plan = found.plan
    rows = []
    curves = found.each_curve or [None] * len(plan.suite)
    each = zip(plan.suite, plan.factors, found.each_history, curves, strict=True)
    for record, factor, pair, curve in each:
        peaks = pair[1] if pair else None
        ending = (curve.collapse, curve.cause) if curve else (None, None)
        rows.append(
            (title_of(record), factor, *_cells(peaks), peaks and bool(peaks.collapse), *ending)
        )
    headings: list[Heading] = [
        ("record", "Record"),
        ("factor", "Scaled by"),
        *_PEAKS,
        ("collapsed", "Collapsed"),
        ("collapse_sa", "Sa(T₁) at collapse", ACCELERATION),
        ("cause", "By"),
    ]
    return from_rows(headings, rows)


def collapses(found: Findings) -> Table:
    """Of an existing building. Unlike Sa(T₁), the PGA can be compared between two periods."""
    named = [
        (r, curve) for r, curve in zip(found.plan.suite, found.each_curve, strict=False) if curve
    ]
    return Table(
        Column("record", "Record", [title_of(record) for record, _ in named]),
        Column("collapse_pga", "PGA at collapse", found.collapse_pgas, ACCELERATION),
        Column("cause", "By", [curve.cause for _, curve in named]),
        Column("storey", "In storey", [curve.storey for _, curve in named]),
    )


def floor_accelerations(found: Findings) -> Table:
    """Peaks of the nonlinear histories. One that collapses counts until it does."""
    runs = [run.acceleration for _, run in found.histories if run.acceleration is not None]
    low, middle, high = np.quantile(runs, (0.16, 0.5, 0.84), axis=0) if runs else ([], [], [])
    return Table(
        Column("floor", "Floor", range(1, len(middle) + 1)),
        Column("median", "Median peak acceleration", middle, ACCELERATION),
        Column("low", "16% of the records", low, ACCELERATION),
        Column("high", "84%", high, ACCELERATION),
    )


def failures(first: dict[tuple[str, int], float], when: Heading) -> Table:
    rows = [(name, storey, value) for (name, storey), value in first.items()]
    return from_rows([("failure", "First"), ("storey", "In storey"), when], rows)


def pushover_failures(capacity: Capacity) -> Table:
    return failures(capacity.failures, ("roof", "Roof displacement", SMALL_LENGTH))


def curves(found: Findings) -> Table:
    rows = [
        (title_of(record), sa, drift)
        for record, curve in zip(found.plan.suite, found.each_curve, strict=False)
        if curve
        for sa, drift in zip(curve.sa, curve.drift, strict=True)
    ]
    amounts: list[Heading] = [("sa", "Sa(T₁)", ACCELERATION), ("drift", "Largest drift", PERCENT)]
    return from_rows([("record", "Record"), *amounts], rows)


def fragility(found: Findings) -> Table:
    fit = found.fragility
    multiples = (1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0)
    rows = [(n, n * fit.design_sa, *fit.chance(n * fit.design_sa).cells) for n in multiples if fit]
    headings: list[Heading] = [
        ("multiple", "Times the design spectrum"),
        ("sa", "Sa(T₁)", ACCELERATION),
        ("probability", "Probability of collapse", PERCENT),
    ]
    return from_rows([*headings, *INTERVAL], rows)


def pushover_script(model: Model) -> str:
    target = PUSH_DRIFT * model.building.height
    pattern = push_pattern(model)
    return engine.script(
        model.frame, targets=[target], pattern=pattern, steps=PUSH_STEPS, limits=model.limits
    )


def shaking_script(model: Model, record: Record) -> str:
    return engine.script(model.frame, record=record, limits=model.limits)


def _lines(heading: str, lines: list[str]) -> Table:
    return Table(Column("text", heading, lines, subscripts=True))


def _design_sections(model: Model, units: UnitSystem) -> list[Section]:
    check = model.check
    notes = [note for one in model.by_code for note in code_notes(one)]
    lines = [*shear_working(check, units), *drift_working(check, units)]
    sections = [
        Section("storeys", "The frame", table=table_of(model)),
        Section("working", "Design, line by line", table=_lines(check.rules.title, lines)),
        Section("checks", "Forces, and demand over what is allowed", table=checks(model)),
        Section("codes", "This frame under each code", table=by_code(model)),
        Section("assumptions", "Assumptions", table=_lines("Note", [*assumptions(model), *notes])),
    ]
    if whole := rulings(model):
        sections.insert(3, Section("rules", "Rules for the whole frame", table=whole))
    return sections


def _existing_sections(found: Findings, building: ExistingBuilding) -> list[Section]:
    model = found.plan.model
    sections = [Section("storeys", "The building", model_note(model.settings), table_of(model))]
    if added := material_table(building):
        sections.append(Section("retrofits", "Material added", table=added))
    if found.capacity:
        order = pushover_failures(found.capacity)
        sections.append(Section("failures", "What fails in the pushover", table=order))
    if found.curves:
        sections.append(
            Section("collapses", "How each record collapses it", table=collapses(found))
        )
    accelerations = floor_accelerations(found)
    return [*sections, Section("accelerations", "Floor accelerations", table=accelerations)]


def report(found: Findings, units: UnitSystem = "si") -> Report:
    plan = found.plan
    model = found.plan.model
    capacity = found.capacity
    fit = found.fragility
    settings = plan.settings
    methods = found.methods()
    about_methods = f"{scaling_note(plan)} Histories are medians."
    facts: dict[str, object] = {"period_s": model.exact_period}
    if settings.existing:
        title = f"A closer look at {settings.existing.name}"
        sections = _existing_sections(found, settings.existing)
    else:
        title = f"Your own frame: {SYSTEM_TITLES[settings.system]}, {settings.storeys} storeys"
        sections = _design_sections(model, units)
        about_methods += f" {design_level_note(model)}"
        facts |= {"base_shear_N": model.check.forces.base_shear, "failed_checks": model.failures}
    sections += [
        Section("modes", "Modes", table=modes(model)),
        Section("methods", "The methods of analysis", about_methods, by_method(methods)),
        Section("methods-by-storey", "The methods, by storey", table=by_storey(methods)),
    ]
    if capacity:
        sections.append(Section("pushover", "Pushover", capacity.describe(units)))
        if not settings.existing:
            facts["overstrength"] = capacity.overstrength
        facts |= {"strength_N": capacity.strength, "ductility": capacity.ductility}
        facts |= {"target_displacement_m": capacity.target_displacement}
    if fit:
        about_collapse = f"{fit} {model_note(plan.settings)}"
        sections.append(Section("fragility", "Collapse", about_collapse, fragility(found)))
        facts |= {"median_collapse_sa_m_s2": fit.median, "dispersion": fit.dispersion}
    sections.append(Section("records", "Each record", table=by_record(found)))
    shaking = shaking_script(model, plan.scaled(load_record(plan.settings.record)))
    files = {"opensees_shake.py": shaking, "opensees_pushover.py": pushover_script(model)}
    more = {}
    if capacity:
        more["pushover"] = table_of(capacity)
    if found.curves:
        more["incremental"] = curves(found)
    summary = summary_of(found).replace(model.describe("si"), model.describe(units))
    return Report(
        title, summary, SOURCE, sections, facts, files=files, units=units, more_tables=more
    )
