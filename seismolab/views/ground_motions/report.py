"""The ground-motion page's report, and the results by which two cases are compared."""

from collections.abc import Sequence

from seismolab import motions
from seismolab.codes.choice import code_of, doubts
from seismolab.core.tables import summary_of, table_of
from seismolab.core.units import ACCELERATION, SMALL_LENGTH
from seismolab.motions.record import title_of
from seismolab.studies.key_results import KeyResult, exact
from seismolab.studies.report import Report, Section
from seismolab.views.ground_motions.settings import OscillatorRun, Settings

_PERIODS = (0.1, 0.2, 0.3, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 5.0)


def key_results(run: OscillatorRun) -> Sequence[KeyResult]:
    response = run.response
    peak = exact(response.peak_displacement)
    return [
        KeyResult("displacement", "Peak displacement", peak, SMALL_LENGTH),
        KeyResult("ductility", "Ductility μ", exact(response.ductility)),
        KeyResult("psa", "Elastic PSA at T", exact(run.psa), ACCELERATION),
        KeyResult("pga", "PGA", exact(run.record.pga), ACCELERATION),
    ]


def report(run: OscillatorRun, settings: Settings, summary: str, reading: Sequence[str]) -> Report:
    """`reading` says how an uploaded spectrum was read."""
    record = run.record
    about_record = [summary_of(record), *record.warnings]
    if settings.scaling != "none":
        about_record.append(f"It is scaled by {run.factor:.3g}.")
    about_oscillator = (
        f"Its period is {settings.period:g} s, and its damping ratio {100 * settings.damping:g}%. "
        f"The hysteresis rule is {settings.rule}, with {100 * settings.hardening:g}% of the "
        f"stiffness after yield. The P-delta coefficient is {settings.stability:g}."
    )
    periods = sorted({*_PERIODS, settings.period})
    spectrum = motions.response_spectrum(record, periods, settings.damping)
    site = settings.chosen_site
    about_spectrum = f"The charts also show {code_of(site).title(site)}. {doubts(site)}"
    about_spectrum = " ".join([about_spectrum, *reading])
    measures = table_of(motions.intensity_measures(record))
    sections = [
        Section("oscillator", "The oscillator", about_oscillator),
        Section("measures", "The record", " ".join(about_record), measures),
        Section("spectrum", "Its elastic spectrum", about_spectrum, table_of(spectrum)),
    ]
    return Report(f"An oscillator under {title_of(record)}", summary, "", sections)
