"""The study's tables, and its report."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from seismolab.codes import fema356, standard2800
from seismolab.codes.fema356 import STATES
from seismolab.core.tables import Column, Heading, Table, from_rows, summary_of, table_of
from seismolab.core.units import ACCELERATION, FORCE, PERCENT, TIME, VELOCITY
from seismolab.engine import Failure
from seismolab.motions.pulses import Pulse
from seismolab.motions.record import title_of
from seismolab.motions.stations import stations_of
from seismolab.structures.steel_hinges import HINGE_MODELS
from seismolab.studies.near_fault import fits
from seismolab.studies.near_fault.analysis import KINDS, Plan
from seismolab.studies.near_fault.demand import Pair
from seismolab.studies.near_fault.paper import CITATION, EDITION, published
from seismolab.studies.near_fault.procedures import PROCEDURES
from seismolab.studies.near_fault.results import Findings
from seismolab.studies.near_fault.runs import Run
from seismolab.studies.near_fault.sample import Band
from seismolab.studies.report import Report, Section

TABLE_NUMBERS = dict(zip(PROCEDURES, (3, 4, 5, 6), strict=True))
RATIOS = {
    "drift": "Mean storey drift",
    "median_drift": "Median largest drift",
    "shear": "Mean base shear",
    "peak_drift": "Largest drift, geometric mean",
    "given_sa": "For the same Sa(T_1)",
}
CORRECTION_ROWS = {
    "far": "lowest storeys, far",
    "near": "lowest storeys, near",
    "second_far": "second storey, far",
    "second_near": "second storey, near",
}


def by_frame(pairs: Sequence[Pair]) -> Table:
    headings: list[Heading] = [
        ("storeys", "Storeys"),
        ("empirical_period", "Code T", TIME),
        ("period", "Model T_1", TIME),
        ("far_median_drift", "Far peak drift, median", PERCENT),
        ("near_median_drift", "Near peak drift, median", PERCENT),
        ("far_collapses", "Far collapses"),
        ("near_collapses", "Near collapses"),
        ("far_median_shear", "Far shear, median", FORCE),
        ("near_median_shear", "Near shear, median", FORCE),
        ("far_shear", "Far shear, mean", FORCE),
        ("far_shear_plus_sigma", "mean + σ", FORCE),
        ("near_shear", "Near shear, mean", FORCE),
        ("near_shear_plus_sigma", "mean + σ", FORCE),
        ("far_drift", "Far drift, largest mean", PERCENT),
        ("near_drift", "Near drift, largest mean", PERCENT),
        ("collapses", "All collapses"),
        ("missing_runs", "Missing runs"),
    ]
    rows = [
        (
            *(p.model.storeys, p.model.empirical_period, p.model.period),
            *(p.far.median_peak_drift, p.near.median_peak_drift),
            *(p.far.collapses, p.near.collapses),
            *(p.far.median_shear, p.near.median_shear),
            *(p.far.shear.mean, p.far.shear.mean_plus_sigma),
            *(p.near.shear.mean, p.near.shear.mean_plus_sigma),
            *(p.far.drift.mean.max(), p.near.drift.mean.max()),
            p.near.collapses + p.far.collapses,
            p.near.shear.missing + p.far.shear.missing,
        )
        for p in pairs
    ]
    return from_rows(headings, rows)


def medians(pairs: Sequence[Pair]) -> Table:
    """`by_frame` is too wide for a page, so it is shown in two parts. This is the first."""
    columns = by_frame(pairs).columns
    return Table(*columns[:9], columns[-1])


def means(pairs: Sequence[Pair]) -> Table:
    columns = by_frame(pairs).columns
    return Table(columns[0], *columns[9:-2])


def ratios(found: Findings, bands: Mapping[str, Band] | None = None) -> Table:
    """Near over far, for each frame and on average; by default by every statistic."""
    columns = [Column("storeys", "Storeys", [*found.plan.settings.storeys, "All"])]
    for key, band in (bands or found.demand_ratios | found.cause_ratios).items():
        columns.append(Column(key, RATIOS[key], band.value))
        columns.append(Column(f"{key}_low", "90% from", band.low))
        columns.append(Column(f"{key}_high", "to", band.high))
    return Table(*columns)


def by_storey(pairs: Sequence[Pair]) -> Table:
    headings: list[Heading] = [("storeys", "Frame"), ("suite", "Records"), ("storey", "Storey")]
    headings += [("median", "Nonlinear median", PERCENT)]
    headings += [("mean", "mean", PERCENT), ("mean_plus_sigma", "mean + σ", PERCENT)]
    headings += [(key.replace("-", "_"), name, PERCENT) for key, name in PROCEDURES.items()]
    headings += [("missing_runs", "Missing runs")]
    for key, name in PROCEDURES.items():
        headings.append((f"{key.replace('-', '_')}_code", f"{name}, code's spectrum", PERCENT))
    rows = []
    for pair in pairs:
        for kind, label in KINDS.items():
            demand = pair[kind]
            drift = demand.drift
            site = [one.drift for one in demand.predictions["site"].values()]
            code = [one.drift for one in demand.predictions["code"].values()]
            missing = [drift.missing] * pair.model.storeys
            columns = demand.median_drift, drift.mean, drift.mean_plus_sigma, *site, missing, *code
            for storey, values in enumerate(zip(*columns, strict=True), 1):
                rows.append((pair.model.storeys, label, storey, *values))
    return from_rows(headings, rows)


def under_one_spectrum(pair: Pair, spectrum: str) -> Table:
    """`by_storey` for one frame, with the linear procedures under one of `SPECTRA`."""
    columns = by_storey([pair]).columns
    return Table(*columns[:6], *(columns[6:10] if spectrum == "site" else columns[11:]))


def by_run(found: Findings) -> Table:
    headings: list[Heading] = [
        ("storeys", "Storeys"),
        ("suite", "Suite"),
        ("record", "Record"),
        ("factor", "Scale factor"),
        ("base_shear", "Base shear", FORCE),
        ("drift", "Peak drift", PERCENT),
        ("storey", "In storey"),
        ("final_drift", "Residual drift", PERCENT),
        ("outcome", "Worst hinge, or outcome"),
        ("station", "Station"),
        ("sa", "Sa(T_1)", ACCELERATION),
    ]
    failures = {found.plan.cases[n]: failure for n, failure in found.batch.failures.items()}
    rows = []
    for pair in found.pairs:
        storeys = pair.model.storeys
        for kind, label in KINDS.items():
            demand = pair[kind]
            stations = stations_of(demand.records)
            for n, (record, run) in enumerate(zip(demand.records, demand.runs, strict=True)):
                peaks = _peaks(run) if run else _no_peaks(failures[storeys, record])
                case = storeys, label, title_of(record), demand.factors[n]
                rows.append((*case, *peaks, stations[n], demand.sa[n]))
    return from_rows(headings, rows)


def _peaks(run: Run) -> tuple[Any, ...]:
    outcome = "Collapse" if run.collapsed else STATES[run.level]
    residual = math.nan if run.residual_drift is None else run.residual_drift
    return run.base_shear, run.drift.max(), run.drift.argmax() + 1, residual, outcome


def _no_peaks(failure: Failure) -> tuple[Any, ...]:
    outcome = "Not yet run" if failure.cause == "not yet run" else f"Failed. {failure.message}"
    return None, None, None, None, outcome


def runs_shown(found: Findings) -> Table:
    """`by_run` for a reader: without the stations, or an empty column of residual drifts."""
    hidden = {"station"} if found.plan.settings.residual_drift else {"station", "final_drift"}
    return Table(*(column for column in by_run(found).columns if column.key not in hidden))


def equations(found: Findings) -> Table:
    headings: list[Heading] = [
        ("equation", "Eq."),
        ("relation", "Relation"),
        ("coefficient", "Coefficient"),
        ("published", "Published"),
        ("fitted", "Ours"),
        ("low", "90% from"),
        ("high", "to"),
        ("r_squared", "R²"),
    ]
    rows = []
    for name, refit in found.refits.items():
        for n, term in enumerate(("intercept", "slope")):
            values = published()["relations"][name][n], refit.line.coefficients[n]
            rows.append(
                (*fits.EQUATIONS[name], term, *values, *refit.interval[:, n], refit.line.r_squared)
            )
    return from_rows(headings, rows)


def corrections(pairs: Sequence[Pair], only: str | None = None) -> Table:
    printed = published()["corrections"]
    headings: list[Heading] = [("procedure", "Procedure"), ("row", "Row"), ("source", "Source")]
    headings += [(f"at_{period:g}_s", f"{period:g}\u00a0s") for period in printed["periods_s"]]
    rows = []
    for procedure in [only] if only else PROCEDURES:
        for row, label in CORRECTION_ROWS.items():
            start = PROCEDURES[procedure], label
            rows.append((*start, "ours", *fits.corrections(pairs, procedure, row)))
            if row in printed.get(procedure, ()):
                source = f"Table {TABLE_NUMBERS[procedure]}, uncertain"
                rows.append((*start, source, *printed[procedure][row]))
    table = from_rows(headings, rows)
    return Table(*table.columns[1:]) if only else table


def records(plan: Plan, pulses: Sequence[Pulse]) -> Table:
    """`pulses` are those of the plan's records, near-fault first."""
    headings: list[Heading] = [
        ("suite", "Suite"),
        ("record", "Record"),
        ("pga", "PGA as recorded", ACCELERATION),
        ("pgv", "PGV", VELOCITY),
        ("verdict", "Baker's test"),
        ("indicator", "Indicator"),
        ("pulse_period", "T_p", TIME),
    ]
    listed = [(KINDS[kind], record) for kind, suite in plan.suites.items() for record in suite]
    rows = [
        (
            *(label, title_of(record), record.pga, pulse.pgv, pulse.verdict),
            round(pulse.indicator, 2),
            pulse.period if pulse.indicator > 0.85 else None,
        )
        for (label, record), pulse in zip(listed, pulses, strict=True)
    ]
    return from_rows(headings, rows)


def record_notes(plan: Plan) -> list[str]:
    notes = [summary_of(suite) for suite in plan.suites.values()]
    if not plan.settings.residual_drift:
        notes.append("Each run leaves out its record's quiet end, so it gives no residual drift.")
    return notes


def assumptions(plan: Plan) -> list[str]:
    unconfirmed = (*standard2800.unconfirmed(plan.settings.site), standard2800.UNCONFIRMED_LIMITS)
    return [
        EDITION,
        f"Hinges: {HINGE_MODELS[plan.settings.hinges]}. The damage levels are FEMA 356's.",
        "Our copy of the paper lacks its sections. Ours are sized by program, and will differ.",
        "Members run between centre lines; joints and floors are rigid, and bases fixed.",
        "A column's hinges depend on its gravity load, and ignore the axial force from "
        "overturning.",
        f"Unconfirmed in Standard 2800: {', '.join(unconfirmed)}.",
        f"Unconfirmed in FEMA 356: {'; '.join(fema356.UNCONFIRMED)}.",
    ]


def report(found: Findings) -> Report:
    plan = found.plan
    pairs = found.pairs
    linear = (
        "Drift ratios. The linear procedures use each suite's mean + σ spectrum, and then the "
        "code's design spectrum. They are to be compared with the nonlinear mean + σ."
    )
    factors = (
        "Nonlinear mean + σ drift divided by the linear drift, and at least 1, against the code's "
        "period. The paper's Table 3 is missing from its scan, and the others are damaged."
    )
    compared = (
        "Each number is a near-fault demand divided by the far-field one, with its 90% interval "
        "from resampling the stations. The paper's statistic is the first: the ratio of each "
        "storey's mean drift, averaged over the storeys. The last compares records of the same "
        "Sa(T1), by a regression. The row “All” is the average of the frames."
    )
    sections = [
        Section("ratios", "Near fault over far field", compared, ratios(found)),
        Section("frames", "Demand on each frame", " ".join(record_notes(plan)), by_frame(pairs)),
        Section(
            "fits",
            "Equations 1, 6 and 7",
            "They use the paper's means. The intervals come from resampling the stations.",
            equations(found),
        ),
        Section("corrections", "Correction factors", factors, corrections(pairs)),
        Section("storeys", "Storey by storey", linear, by_storey(pairs)),
        Section("runs", "Every run", " ".join(found.caveats), by_run(found)),
        *(
            Section(
                f"design-{model.storeys}",
                f"Design of the {model.storeys}-storey frame",
                f"{summary_of(model)} Each check is the demand divided by the allowable value.",
                table_of(model),
            )
            for model in plan.models
        ),
        Section("assumptions", "Assumptions", " ".join(assumptions(plan))),
    ]
    facts: dict[str, object] = {
        "storeys": list(plan.settings.storeys),
        "collapsed_runs": found.collapses,
    }
    for kind in KINDS:
        means = [float(pair[kind].shear.mean) for pair in pairs]
        facts[f"{kind}_base_shear_n"] = [None if math.isnan(v) else round(v) for v in means]
        facts[f"{kind}_median_drift"] = [float(pair[kind].median_peak_drift) for pair in pairs]
    title = "Near-fault demand on steel moment frames"
    return Report(title, summary_of(found), CITATION, sections, facts)
