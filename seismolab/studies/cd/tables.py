"""The study's tables, for the page and pandas; and its report."""

from typing import Any

import numpy as np

from seismolab.codes import concrete, standard2800
from seismolab.core.tables import Column, Heading, Table, from_rows, stacked, summary_of, table_of
from seismolab.core.units import ACCELERATION, PERCENT, SMALL_LENGTH, TIME
from seismolab.motions.record import title_of
from seismolab.studies.cd.analysis import Plan
from seismolab.studies.cd.paper import CITATION, CODE_DF, SPLIT, published
from seismolab.studies.cd.regression import FORMS
from seismolab.studies.cd.results import Findings
from seismolab.studies.cd.scaling import predominant_period
from seismolab.studies.cd.settings import (
    BEHAVIOUR_FACTORS,
    CLASSES,
    Name,
    Settings,
    edition_4,
    site_of,
    system_of,
)
from seismolab.studies.report import Report, Section

EDITION = (
    "The study keeps edition 3 (2005) of Standard 2800, because the paper designs to it and tests "
    "its factor 0.7R. Edition 4 (2014) replaced that with a C_d for each system."
)
OTHER_CODES = (
    "Each code's ratio applies to its own forces and its own elastic model, and our frames are "
    "designed to edition 3, so compare the ratios only roughly. Eurocode 8 assumes equal "
    "displacements: it multiplies by the same q that it divides by. Its q is that of ductility "
    "class high for special frames, and medium for intermediate ones. The values of the later "
    "codes are from secondary sources."
)
LEFT_OUT = (
    "Root-mean-square error of the fitted curve, with no margin. Each height is left out in turn, "
    "X and Y together since they are nearly the same, and predicted from the rest of its group."
)


def _printed(key: str, column: str, storeys: int) -> float | None:
    paper = published()
    values = dict(zip(paper["storeys"], map(float, paper[key][column]), strict=True))
    return values.get(storeys)


def coefficients(found: Findings) -> Table:
    """Table 4, fitted again. The paper's values stand beside ours only if ours are of its form.
    The last columns have the fits to the medians and to the means, whichever is chosen."""
    terms = list(zip(("alpha", "beta", "gamma", "delta"), "αβγδ", strict=True))
    terms = terms[: FORMS[found.fitting.form].degree + 1]
    as_paper = found.fitting.form == "log"
    headings: list[Heading] = [("ductility", "Class"), ("group", "Group")]
    headings.append(("statistic", "Fitted to the"))
    for key, term in terms:
        if as_paper:
            headings.append((f"published_{key}", f"Paper's {term}"))
        headings += [(key, f"Our {term}"), (f"{key}_low", "90% from"), (f"{key}_high", "to")]
    headings.append(("r_squared", "R²"))
    for statistic in ("median", "mean"):
        headings += [(f"{statistic}_{key}", f"{term} of {statistic}s") for key, term in terms]
    rows = []
    for (ductility, group), curve in found.curves.items():
        row: list[Any] = [CLASSES[ductility], found.span(group), found.statistic]
        intervals, _ = found.bands[ductility, group]
        for n, value in enumerate(curve.fit.coefficients):
            if as_paper:
                row.append(published()["coefficients"][ductility][group][n])
            row += [value, *intervals[:, n]]
        row.append(curve.fit.r_squared)
        for other in (found.medians, found.means):
            row += other.curves[ductility, group].fit.coefficients.tolist()
        rows.append(row)
    return from_rows(headings, rows)


def residuals(found: Findings) -> Table:
    """Each fitted point, the curve there with its 90% interval, and the residual."""
    headings: list[Heading] = [
        ("ductility", "Class"),
        ("group", "Group"),
        ("floor", "Floor"),
        ("df", "DF, with the margin"),
        ("fitted", "Fitted"),
        ("low", "90% from"),
        ("high", "to"),
        ("residual", "Residual"),
    ]
    rows = []
    for (ductility, group), curve in found.curves.items():
        _, (low, high) = found.bands[ductility, group]
        columns = curve.points, curve(curve.floors), low, high, curve.fit.residuals
        for floor, values in enumerate(zip(*columns, strict=True), 1):
            rows.append((CLASSES[ductility], found.span(group), floor, *values))
    return from_rows(headings, rows)


def by_floor(found: Findings, only: Name | None = None) -> Table:
    """A row for each floor of each frame, or of `only` one."""
    medians = found.medians
    means = found.means
    arrays: dict[Heading, Any] = {
        ("elastic", "Elastic δ_w", SMALL_LENGTH): means.elastic,
        ("median_inelastic", "Median peak δ_m", SMALL_LENGTH): medians.combined(means.peaks),
        ("median_df", "Median DF"): medians.df,
        ("inelastic", "Mean peak δ_m", SMALL_LENGTH): means.combined(means.peaks),
        ("cd", "Mean C_d"): means.df * means.behaviour_factors[:, None],
        ("df", "Mean DF"): means.df,
        ("scatter", "Scatter between records", PERCENT): means.scatter,
        ("elastic_drift", "Elastic drift", PERCENT): means.elastic_drift,
        ("median_drift", "Median peak drift", PERCENT): medians.drift,
        ("drift", "Mean peak drift", PERCENT): means.drift,
        ("drift_df", "Mean DF of the drift"): means.drift_df,
    }
    finished = np.isfinite(means.peaks[..., 0]).sum(axis=1)
    collapses = means.collapsed.sum(axis=1)
    rows = []
    for row, name in enumerate(found.names):
        if only not in (None, name):
            continue
        for floor in range(name.storeys):
            values = [array[row, floor] for array in arrays.values()]
            rows.append((str(name), floor + 1, *values, finished[row], collapses[row]))
    headings: list[Heading] = [("frame", "Frame"), ("floor", "Floor"), *arrays]
    return from_rows([*headings, ("runs", "Runs"), ("collapses", "Collapses")], rows)


def by_run(found: Findings) -> Table:
    """A row for each frame under each record that is kept."""
    headings: list[Heading] = [
        ("frame", "Frame"),
        ("record", "Record"),
        ("pga", "PGA as scaled", ACCELERATION),
        ("period_ratio", "T/T_P"),
        ("roof_df", "Roof DF"),
        ("drift", "Largest drift", PERCENT),
        ("outcome", "Outcome"),
        ("shear_ratio", "Column shear / strength"),
    ]
    plan = found.plan
    ratios = found.period_ratios
    roofs = found.roofs(found.by_record)
    rows = []
    for row, name in enumerate(found.names):
        runs = found.runs_of(name)
        scaled = plan.scaling(name)
        for column, index in enumerate(found.kept):
            record = plan.suite[index]
            run = runs[index]
            failure = found.failure(name, index)
            outcome = "collapsed" if run and run.collapsed else "finished"
            shaking = record.name, scaled.multiplier(record) * record.pga, ratios[row, column]
            peaks = roofs[row, column], run.drift.max() if run else None
            outcome = failure.message if failure else outcome
            rows.append((str(name), *shaking, *peaks, outcome, found.shear[row, column]))
    return from_rows(headings, rows)


def splits(found: Findings) -> Table:
    """Table 3, as published and as computed again."""
    labels = {"H": "special", "M": "intermediate", "mean": "mean"}
    headings: list[Heading] = [("split", "Short group up to")]
    for label in labels.values():
        headings += [(f"published_{label}", f"Paper's, {label}"), (label, f"Ours, {label}")]
    rows = []
    for place, storeys in enumerate(found.heights.tolist()):
        row = [storeys]
        for key in labels:
            row += [_printed("splits", key, storeys), found.misfits[key][place]]
        rows.append(row)
    return from_rows(headings, rows)


def forms(found: Findings) -> Table:
    """Each functional form's error on the frames it saw, and on a frame left out."""
    headings: list[Heading] = [
        ("form", "Form"),
        ("equation", "DF ="),
        ("error", "Error, frames seen"),
        ("left_out_error", "Error, frame left out"),
    ]
    rows = [(form, FORMS[form].label, *errors) for form, errors in found.form_errors.items()]
    return from_rows(headings, rows)


def code_factors(ductility: str) -> dict[str, tuple[float, float]]:
    """Each code's R or q, and its factor on the elastic displacement, for class H or M."""
    system = system_of(ductility)
    r = BEHAVIOUR_FACTORS[ductility]
    later = edition_4(ductility)
    q = system.q(storeys=SPLIT, bays=3)
    return {
        "Standard 2800, edition 3": (r, CODE_DF * r),
        "Standard 2800, edition 4": (later.behaviour_factor, later.displacement_factor),
        "ASCE 7": (system.asce7.behaviour_factor, system.asce7.displacement_factor),
        "Eurocode 8": (q, q),
    }


def codes(found: Findings) -> Table:
    """Each code's DF, and at how many floors our frames have more."""
    headings: list[Heading] = [
        ("ductility", "Class"),
        ("code", "Code"),
        ("behaviour_factor", "R or q"),
        ("cd", "C_d"),
        ("df", "DF = C_d / R"),
        ("median_above", "Floors whose median DF is larger", PERCENT),
        ("mean_above", "Whose mean DF is", PERCENT),
    ]
    rows = []
    for ductility, label in CLASSES.items():
        own = [name.ductility == ductility for name in found.names]
        floors = [df[~np.isnan(df)] for df in (found.medians.df[own], found.means.df[own])]
        for code, (r, cd) in code_factors(ductility).items():
            above = [float(np.mean(df > cd / r)) if df.size else None for df in floors]
            rows.append((label, code, float(r), float(cd), cd / r, *above))
    return from_rows(headings, rows)


def records(plan: Plan) -> Table:
    """Table 1, for the plan's records."""
    headings: list[Heading] = [
        ("number", "No."),
        ("record", "Record"),
        ("pga", "PGA", ACCELERATION),
        ("predominant_period", "T_P", TIME),
    ]
    rows = [(n, title_of(r), r.pga, predominant_period(r)) for n, r in enumerate(plan.suite, 1)]
    return from_rows(headings, rows)


def scaling(plan: Plan) -> Table:
    """Table 2, for the special frames in X."""
    headings: list[Heading] = [
        ("storeys", "Storeys"),
        ("low", "0.2T", TIME),
        ("high", "1.5T", TIME),
        ("factor", "Our factor"),
        ("published_factor", "Paper's, for its records"),
    ]
    rows = []
    for storeys in plan.settings.storeys:
        ours = plan.scaling(Name("H", storeys, "X"))
        printed = _printed("scaling", "factor", storeys)
        rows.append((storeys, ours.low, ours.high, ours.factor, printed))
    return from_rows(headings, rows)


def assumptions(settings: Settings) -> list[str]:
    """What the paper does not state, and every reader of the results should know."""
    site = site_of(settings.assumptions)
    clauses = (*standard2800.unconfirmed(site), standard2800.UNCONFIRMED_LIMITS)
    return [
        EDITION,
        "The paper gives no loads, sections, cracking factors or hysteresis values: all are ours.",
        "Each frame is a plane inner frame with its share of the floor, half of it on the beams. "
        "Members run between centre lines, floors are rigid and bases are fixed.",
        "The design takes 0.35 of the beams' gross stiffness and 0.7 of the columns'. Special "
        "frames need ΣM of the columns to be 1.2 times ΣM of the beams, below the roof.",
        "Hoops are the fewest that the code allows. Columns are checked for shear failure, but it "
        "is not modelled. Joints, and beams in shear, are assumed not to fail.",
        f"Unconfirmed clauses of Standard 2800: {', '.join(clauses)}.",
        f"Unconfirmed clauses of the concrete code: {', '.join(concrete.UNCONFIRMED)}.",
    ]


def _designs(plan: Plan) -> Table:
    """The table of each frame's design, one under another."""
    tables = [table_of(plan.model(name)) for name in plan.recipes]
    frames = [str(name) for name in plan.recipes for _ in range(name.storeys)]
    return Table(Column("frame", "Frame", frames), *stacked(tables).columns)


def report(found: Findings) -> Report:
    """Every table, with the assumptions and the headline values."""
    plan = found.plan
    fitting = found.fitting
    caveats = " ".join(found.caveats)
    fitted = (
        f"DF = {FORMS[fitting.form].label} at floor i, fitted to each group's mean + "
        f"{fitting.margin:g}σ, with each frame's {found.statistic} of the records. The paper uses "
        "the mean. The intervals come from resampling the stations, and need four of them."
    )
    best = f"Our least misfit is with the short group up to {found.best_split} storeys."
    sections = [
        Section("coefficients", "Coefficients", fitted, coefficients(found)),
        Section("residuals", "Residuals", "", residuals(found)),
        Section("splits", "The split by height", best, splits(found)),
        Section("forms", "Functional forms", LEFT_OUT, forms(found)),
        Section("codes", "Four codes", f"{EDITION} {OTHER_CODES}", codes(found)),
        Section("records", "Records", summary_of(plan.suite), records(plan)),
        Section(
            "scaling", "Scaling", "The paper's rule, as factors on records of 1 g.", scaling(plan)
        ),
        Section("assumptions", "Assumptions", " ".join(assumptions(plan.settings))),
        Section("floors", "Floor by floor", caveats, by_floor(found)),
        Section("runs", "Every run", caveats, by_run(found)),
        Section("designs", "The designs", "", _designs(plan)),
    ]
    facts = {
        "frames": len(found.names),
        "statistic": found.statistic,
        "median_df": dict(zip(("first_floor", "roof"), found.medians.ends(), strict=True)),
        "mean_df": dict(zip(("first_floor", "roof"), found.means.ends(), strict=True)),
        "shear_failures": int(found.sheared.sum()),
        "collapsed_runs": sum(run.collapsed for run in found.batch.values if run),
        "best_split": found.best_split,
        "fits": [
            {
                "ductility": ductility,
                "group": group,
                "coefficients": curve.fit.coefficients,
                "median_coefficients": found.medians.curves[ductility, group].fit.coefficients,
                "mean_coefficients": found.means.curves[ductility, group].fit.coefficients,
                "r_squared": curve.fit.r_squared,
            }
            for (ductility, group), curve in found.curves.items()
        ],
    }
    title = "The displacement factor Cd of concrete moment frames"
    return Report(title, summary_of(found), CITATION[0].lower() + CITATION[1:], sections, facts)
