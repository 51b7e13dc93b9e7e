"""The bench's report, and the results by which two cases are compared."""

from collections.abc import Sequence

from seismolab.core.tables import summary_of
from seismolab.core.units import FORCE, PERCENT, UnitSystem
from seismolab.studies.bench import results, writing
from seismolab.studies.bench.results import Comparison
from seismolab.studies.bench.specimens import LabTest
from seismolab.studies.key_results import KeyResult, exact
from seismolab.studies.report import Report, Section
from seismolab.views.bench.tabs import LIMITS


def credit(test: LabTest) -> str:
    remarks = test.remarks
    sentences = []
    if who := ", ".join(remarks[key] for key in ("tested_by", "year") if key in remarks):
        sentences.append(f"Tested by {who}.")
    if "source" in remarks:
        sentences.append(f"Data from {remarks['source']}.")
    return " ".join(filter(None, [*sentences, remarks.get("notes"), remarks.get("read")]))


def key_results(shown: Comparison) -> Sequence[KeyResult]:
    listed = [KeyResult("force", "Model's largest force", exact(shown.largest_force), FORCE)]
    if scores := shown.scores:
        listed.append(KeyResult("peak", "Peak, model over test", exact(scores.peak)))
        listed.append(KeyResult("work", "Work, model over test", exact(scores.work)))
        listed.append(KeyResult("error", "Error", exact(scores.error), PERCENT))
    return listed


def report(shown: Comparison, model: str, system: UnitSystem) -> Report:
    """`model` is the name of the one that was compared with the test."""
    test = shown.test
    about_model = " ".join([f"{model}.", *shown.notes, LIMITS[test.specimen.kind]])
    sections = [
        Section("model", "The model", about_model),
        Section("specimen", "The specimen", credit(test), writing.properties(test, system)),
    ]
    if shown.scores:
        scores = results.score_table([shown])
        sections.insert(0, Section("scores", "Scores", results.MEANINGS, scores))
    return Report(f"Test bench: {test.name}", summary_of(shown), "", sections)
