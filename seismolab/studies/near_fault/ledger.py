"""The paper, number by number. Forces are in tonf and drifts in cm, as printed.

Responses get the usual 25%. A range in percent agrees if each end is within 15 points.
"""

import numpy as np

from seismolab.codes.standard2800 import design_period
from seismolab.core.arrays import Array
from seismolab.core.intervals import written
from seismolab.core.tables import internal
from seismolab.core.units import TONF, G
from seismolab.engine import run as run_jobs
from seismolab.studies.ledger import Ledger
from seismolab.studies.near_fault import example, fits, pulse_sweep
from seismolab.studies.near_fault.analysis import KINDS, STUDY
from seismolab.studies.near_fault.demand import Pair
from seismolab.studies.near_fault.paper import published
from seismolab.studies.near_fault.procedures import LEAST_MODAL_SHARE, PROCEDURES, site_spectrum
from seismolab.studies.near_fault.results import Findings
from seismolab.studies.near_fault.sample import Sample, lower_half, upper_half
from seismolab.studies.near_fault.study import pipeline
from seismolab.studies.near_fault.tables import CORRECTION_ROWS, TABLE_NUMBERS

_POINTS = 15
_RECORDS = "Our frames, under the FEMA P695 sets."
_DAMAGED = "The scan of this table is damaged."


def _span(
    rows: Ledger, name: str, key: str, values: Array, note: str = _RECORDS, source: str = "§5"
) -> None:
    points = _POINTS if key.endswith("percent") else None
    least, most = published()["text"][key]
    rows.near(f"{name}, least", source, least, values.min(), absolute=points, note=note)
    rows.near(f"{name}, most", source, most, values.max(), absolute=points, note=note)


def _spectra(rows: Ledger, found: Findings) -> None:
    periods = np.linspace(0.2, 2, 91)
    pair = found.pairs[0]
    text = published()["text"]
    near, far = (
        site_spectrum([r.scaled(f) for r, f in zip(d.records, d.factors, strict=True)])(periods)
        for d in (pair.near, pair.far)
    )
    crossing = periods[near <= far].max(initial=0)
    name = "Period beyond which the near spectrum is higher (s)"
    rows.near(name, "§2.2", text["spectra_cross_s"], crossing, note="The FEMA P695 sets.")
    name = "Near over far spectrum at 2 s"
    ratio = near[-1] / far[-1]
    rows.near(name, "§2.2", text["spectra_ratio_at_2_s"], ratio, note="The FEMA P695 sets.")


def _demand(rows: Ledger, found: Findings) -> None:
    paper = published()
    pairs = found.pairs
    for kind in KINDS:
        for pair, printed in zip(pairs, paper["base_shear"][kind], strict=True):
            name = f"Mean base shear, {kind}, {pair.model.storeys} storeys (tonf)"
            shear = pair[kind].shear
            note = f"{_RECORDS} Mean of {shear.note}." if shear.missing else _RECORDS
            rows.near(name, "Table 2", printed, float(shear.mean) / TONF, note=note)
    for name, (number, title) in fits.EQUATIONS.items():
        refit = found.refits[name]
        for n, term in enumerate(("intercept", "slope")):
            printed = paper["relations"][name][n]
            ours = refit.line.coefficients[n]
            low, high = (written(end, ".2f") for end in refit.interval[:, n])
            note = f"{_RECORDS} Our 90% interval is {low} to {high}."
            rows.near(f"{title}: {term}", f"eq. {number}", printed, ours, note=note)
    for name, frames in (("low_drift", "low"), ("tall_drift", "tall")):
        title = f"Near over far drift, {frames} frames"
        _span(rows, title, f"{name}_ratio", found.refits[name].y, source="§4")

    site = pairs[0].model.checks.brief.site
    factor = design_period(site, "steel-moment-frame", 1.0)
    intercept, slope = paper["relations"]["shear_by_period"]
    rows.printed("Period over H^¾", "eq. 2", "0.08", factor)
    note = "Equation 2 put into equation 1."
    rows.printed("Factor on H^¾", "eqs. 3, 5", "0.032", slope * factor, note=note)
    rows.printed("Constant", "eqs. 3, 5", "1.0", intercept, note="Equation 1's, rounded.")


def _linear(rows: Ledger, sample: Sample) -> None:
    near = sample.near.linear_ratios(sample.near.everything)
    far = sample.far.linear_ratios(sample.far.everything)
    for code, title in (("360", "Publication 360"), ("2800", "Standard 2800")):
        note = "Near fault: the worst storey in that half of each of our frames."
        over = []
        for method in ("static", "modal"):
            frames = [near[f"{code}-{method}"][columns] for columns in sample.columns]
            under = np.array([1 - lower_half(ratios).min() for ratios in frames])
            over += [upper_half(ratios).max() - 1 for ratios in frames]
            name = f"Lower storeys underestimated, {title}, {method} (%)"
            _span(rows, name, f"{method}_under_percent", 100 * under, note)
        name = f"Upper storeys overestimated, {title} (%)"
        _span(rows, name, "upper_over_percent", 100 * np.array(over), note)

        means = sample.frame_averages(far[f"{code}-static"])[sample.storeys > 3]
        note = "The mean over the height of each of our frames above three storeys."
        name = f"Static over nonlinear drift, far field, {title}"
        _span(rows, name, "far_static_ratio", means, note)
    gains = fits.gains_of_360(sample, *sample.everything)
    name = "Publication 360 over Standard 2800 (%)"
    note = "Mean over the height of each frame."
    _span(rows, name, "publication_360_over_percent", 100 * (gains - 1), note)


def _corrections(rows: Ledger, pairs: list[Pair]) -> None:
    printed = published()["corrections"]
    for procedure, title in PROCEDURES.items():
        source = f"Table {TABLE_NUMBERS[procedure]}"
        for row, theirs in printed.get(procedure, {}).items():
            ours = fits.corrections(pairs, procedure, row)
            for period, value, factor in zip(printed["periods_s"], theirs, ours, strict=True):
                name = f"{title}, {CORRECTION_ROWS[row]}, T = {period:g} s"
                short = ""
                if period < 0.4:
                    short = " No frame, ours or the paper's, has so short a period."
                rows.near(name, source, value, factor, note=_DAMAGED + short)


def _example(rows: Ledger) -> None:
    paper = published()["example"]
    ours = example.worked_example()
    a = paper["intensity_ratio"]
    sources = ("Table 8", "Table 9", "Table 9", "Table 9")
    near = example.records(None)["near"][::-1]
    for side, printed, record in zip(("000", "090"), paper["near_pga_g"], near, strict=True):
        name = f"PGA of Imperial County Center {side} (g)"
        rows.printed(name, "Table 7", f"{printed:.2f}", record.pga / G)
    for side, printed, record in zip(
        ("225", "315"), paper["far_pga_g"], example.records(None)["far"], strict=True
    ):
        name = f"PGA of Calipatria {side} (g)"
        pga = record.pga / G
        rows.printed(
            name, "Table 7", f"{printed:.2f}", pga, kind="calibrated", note=example.STAND_IN
        )
    note = "The SRSS of each pair's PGAs; the paper's factors imply 1.45."
    rows.near("Intensity ratio a", "Table 9", a, ours.intensity_ratio, note=note)

    factors = example.factors(a)
    note = "With a = 1.45, which the factors imply."
    for name, source, printed, value in zip(
        example.QUANTITIES, sources, paper["factors"], factors, strict=True
    ):
        name = f"Factor on {name.lower().split(' (')[0]}"
        rows.printed(name, source, f"{printed:.2f}", value, kind="calibrated", note=note)
    for method in example.METHODS:
        theirs = paper[method]
        for n, (name, source) in enumerate(zip(example.QUANTITIES, sources, strict=True)):
            name = f"Example, {method}: {name.lower()}"
            estimated = theirs["far"][n] * factors[n]
            misprinted = method == "nonlinear" and n == 0
            value = theirs["estimated"][n]
            found = ours.values[method]
            rows.near(
                f"{name}, far", source, theirs["far"][n], found["far"][n], note=example.STAND_IN
            )
            if misprinted:
                note = "1.93 × 71.36 is 138; the printed error of 15% makes 11.95 read 119.5."
                rows.near(f"{name}, estimated", source, value, estimated, kind="erratum", note=note)
                exact = theirs["near"][n], estimated / 1.15
                rows.near(f"{name}, near, as printed", source, *exact, kind="erratum", note=note)
            else:
                note = "The paper's far value times the factor; its a varies from 1.44 to 1.45."
                rows.near(
                    f"{name}, estimated",
                    source,
                    value,
                    estimated,
                    relative=0.01,
                    kind="formula",
                    note=note,
                )
            printed = theirs["near"][n] * (10 if misprinted else 1)
            note = "The paper's own record, on our frame." if method == "nonlinear" else example.GAP
            rows.near(f"{name}, near", source, printed, found["near"][n], note=note)
    for kind in KINDS:
        share = paper["modal"][kind][0] / paper["static"][kind][0]
        name = f"Example, {kind}: modal over static shear"
        note = "We raise modal results to this."
        rows.printed(
            name, "Table 8", f"{share:.2f}", LEAST_MODAL_SHARE, kind="calibrated", note=note
        )


def _misprints(rows: Ledger, found: Findings) -> None:
    pgv = found.plan.settings.pulse_pgv
    sweeps = [
        pulse_sweep.Sweep(model, pgv, run_jobs(pulse_sweep.jobs(model, pgv), study=STUDY))
        for model in found.plan.models
    ]
    for where, first in (("any storey", False), ("first storey", True)):
        critical = [one.critical_ratio(first_storey=first) for one in sweeps]
        ours = f"{min(critical):g} to {max(critical):g}"
        internal = all(0.5 <= ratio <= 2.5 for ratio in critical)
        note = "The synthetic pulse of fixed PGV that gives each frame its largest drift there."
        rows.claim(f"Critical Tp/T1, {where}", "§4", "0.5 to 2.5", ours, internal, note=note)
    note = "Persian writes 2.5 as 2/5, and the range seems to have been set as two fractions."
    values = "1/5 to 2/5", "0.5 to 2.5"
    rows.claim("Critical Tp/T1, as printed", "§4", *values, False, kind="erratum", note=note)
    note = "The text swaps the two: in Δ_M = 0.7R·Δ_W the larger, Δ_M, must be the inelastic one."
    rows.claim("Δ_M", "eq. 10", "elastic", "inelastic", False, kind="erratum", note=note)


def rows() -> Ledger:
    ledger = Ledger(STUDY)
    found = internal(pipeline.run())
    _spectra(ledger, found)
    _demand(ledger, found)
    _linear(ledger, found.sample)
    _corrections(ledger, found.pairs)
    _example(ledger)
    _misprints(ledger, found)
    return ledger
