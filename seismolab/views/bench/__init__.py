"""The test bench: a model's loops, traced over those of a laboratory test."""

from collections.abc import Hashable
from functools import lru_cache

import numpy as np
from ipywidgets import Widget

from seismolab.core.arrays import Array, at_most
from seismolab.core.document import Document
from seismolab.core.tables import verbatim
from seismolab.core.units import FORCE
from seismolab.core.uploads import Upload
from seismolab.jobs.batches import Batch
from seismolab.jobs.job import Job
from seismolab.studies.bench import braces, compare
from seismolab.studies.bench.displacement_path import Places, travel
from seismolab.studies.bench.results import RIGS, Comparison
from seismolab.studies.bench.specimens import BraceSpecimen, InfillSpecimen, LabTest, MemberSpecimen
from seismolab.studies.bench.uploaded import OWN_TEST, own_tests, tests_of
from seismolab.studies.report import Report
from seismolab.views.bench import controls, report, tabs
from seismolab.views.bench.charts import MOST_POINTS, LoopsChart
from seismolab.views.bench.charts import report_charts as report_charts
from seismolab.views.bench.drawing import SpecimenDrawing
from seismolab.views.bench.settings import OWN_COLUMN, Settings, shipped, source
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.differences import KeyResults
from seismolab.views.kit.player import Player, growing, moving
from seismolab.views.kit.python_tab import python_view
from seismolab.views.kit.records import LibraryOrUpload
from seismolab.views.kit.result_page import ResultPage
from seismolab.views.kit.runner import Runner, Work, job_work
from seismolab.views.kit.upload_box import UploadBox

_HEIGHT = 330
_SECONDS = 30.0
_MOST_INSTANTS = 900
_LARGEST_UPLOAD = 20_000_000


def _label(test: LabTest) -> str:
    if isinstance(test.specimen, BraceSpecimen):
        return f"Steel braces: {test.name}, KL/r = {test.specimen.KL_over_r:g}"
    if isinstance(test.specimen, MemberSpecimen):
        return f"Steel {'columns' if test.specimen.is_column else 'beams'}: {test.name}"
    if isinstance(test.specimen, InfillSpecimen):
        return f"{'Infilled' if test.specimen.infill_thickness else 'Bare'} frames: {test.name}"
    return f"Steel connections: {test.name}"


def _own_test(document: Document[Settings]) -> LabTest | None:
    """The uploaded one in view, if one is."""
    return own_tests(document.uploads.get(OWN_TEST, ())).get(document.shown.get(OWN_TEST, ""))


def _fast_comparison(document: Document[Settings]) -> Comparison:
    test = _own_test(document) or document.settings.test()
    options = document.settings.options(test)
    return compare(test, options.changed(model="strut") if options.model == "fibres" else options)


@lru_cache(maxsize=2)
def _compared(test: LabTest, batch: Batch) -> Comparison:
    """One object for one batch, since comparisons are told apart by their identity."""
    return Comparison(test, batch.values[0])


class Bench(ResultPage[Settings, Comparison]):
    """`result` is that of a fast model. With fibres chosen it is the strut's, and `comparison` is
    the fibre brace's once OpenSees has finished."""

    def __init__(self) -> None:
        super().__init__("bench", Settings(), _fast_comparison, {OWN_TEST: tests_of})
        self.fibres: Runner[Batch] = Runner(
            self, "the fibre brace", self._fibre_key, self._fibre_work
        )
        self.draws(self._state)
        motion = self._motion()
        lower = self.add_tabs(
            {
                "Scores": tabs.scores,
                "Force history": tabs.history,
                "Specimen": tabs.specimen,
                "Your own test": tabs.your_test,
                "Python": python_view,
            }
        )
        bar = self.result_bar(self.fibres)
        self.lay_out(page_layout.beside(self._controls(), self.banner, bar, motion, lower))

    def source(self) -> str:
        return source(self.document, self.result.test, _own_test(self.document) is not None)

    # The fibre brace is slow, and needs OpenSees.

    def _fibre_key(self) -> Hashable:
        test = self.result.test
        options = self.settings.options(test)
        return (test, options) if options.model == "fibres" else None

    def _fibre_work(self) -> Work[Batch]:
        test = self.result.test
        job = Job(braces.predict, test.specimen, test.steps[0], self.settings.brace)
        return job_work(self.name, [job] if self._fibre_key() else [], lambda batch: batch)

    @property
    def fibre_comparison(self) -> Comparison | None:
        batch = self.fibres.result
        if not self._fibre_key() or self.fibres.stale or batch is None or batch.failures:
            return None
        return _compared(self.result.test, batch)

    @property
    def comparison(self) -> Comparison | None:
        """Of the chosen model, if it has a result."""
        return self.fibre_comparison if self._fibre_key() else self.result

    @property
    def _model_label(self) -> str:
        test = self.result.test
        return str(RIGS[test.specimen.kind].MODELS[self.settings.options(test).model])

    @property
    def finished(self) -> Comparison | None:
        return self.comparison

    def key_results(self, finished: Comparison) -> KeyResults:
        return {one.label: one for one in report.key_results(finished)}

    def report_of(self, finished: Comparison) -> Report:
        return report.report(finished, self._model_label, self.units.system)

    def _state(self) -> None:
        shown = self.comparison
        test = self.result.test
        if shown is None:
            batch = None if self.fibres.stale else self.fibres.result
            if batch and batch.failures:
                why = verbatim(batch.failures[0].message)
                if batch.failures[0].cause == "no OpenSees":
                    return self.banner.state(why, "", "doubt")
                return self.banner.state("The fibre brace has no result.", why, "doubt")
            return self.banner.state("The fibre brace has not finished.", "", "doubt")
        model = self._model_label
        if shown.scores is None:
            largest = self.amount(shown.largest_force, FORCE)
            ending = "" if shown.prediction.collapse is None else ", and then collapse"
            return self.banner.state(
                f"The model predicts a largest force of {largest}{ending}.",
                f"{model}. No force was measured, so there are no scores.",
            )
        peak, work, error = shown.scores
        if test.force is None:
            return self.banner.state(
                f"The model has {peak:.2f} of the test's largest force.",
                f"{model}, pushed once. The test's curve is not available.",
            )
        return self.banner.state(
            f"The model's error is {error:.1%} of the test's largest force.",
            f"It has {peak:.2f} of the measured peak, and {work:.2f} of the measured work.",
        )

    def _motion(self) -> Widget:
        drawing = SpecimenDrawing(self, _HEIGHT + 18)
        player = Player()
        notes = page_layout.Html()
        chart = LoopsChart(self.units, _HEIGHT)
        so_far = chart.line("Model, so far", width=2)
        now = chart.points(colour=colours.RED, size=11)
        credit = page_layout.Html()

        @self.draws
        def _() -> None:
            shown = self.comparison
            test = self.result.test
            chart.show(test, shown)
            notes.say(*map(verbatim, self.result.notes), tone="warning")
            credit.say(verbatim(report.credit(test)), tone="note")
            if shown is None:
                for series in (so_far, now):
                    series.set()
                drawing.clear()
                return player.show([0.0, 1.0], timed=False)
            points = at_most(np.arange(shown.prediction.end), MOST_POINTS)
            instants, times, rest = _timing(shown, points)
            path = test.steps[0]
            force = shown.prediction.force
            return player.show(
                times,
                growing(so_far, path[points], force[points], reached=points.searchsorted(instants)),
                moving(now, path[instants, None], force[instants, None]),
                *drawing.tracks(shown, instants),
                rest=rest,
                timed=False,
            )

        row = page_layout.row(drawing.chart.add_class("sl-narrow"), chart)
        return page_layout.stack(row, player, credit, notes)

    def _controls(self) -> list[Widget]:
        listed = {name: _label(test) for name, test in shipped().items()}
        listed[OWN_COLUMN] = "Prediction: A concrete column of your own"
        choice = LibraryOrUpload(self, OWN_TEST, "Specimen", listed, own_tests)

        def use(upload: Upload) -> None:
            choice.add(upload, tests_of(upload)[0].name)

        def designing() -> bool:
            return _own_test(self.document) is None and self.settings.specimen == OWN_COLUMN

        box = UploadBox("Upload a test", use, limit=_LARGEST_UPLOAD)
        self.draws(lambda: box.show(self.document.upload(OWN_TEST)))
        return [
            self.undo_bar(),
            choice,
            box,
            choice.remove,
            controls.shown_while(self, designing, *controls.own_column(self)),
            *controls.model_controls(self),
            self.settings_bar(),
        ]


def _timing(shown: Comparison, points: Places) -> tuple[Places, Array, float]:
    """The places in the path to animate, their times at a steady speed, and the time at which the
    specimen last has its largest deflection."""
    path = shown.test.steps[0]
    bow = shown.prediction.bow
    deflection = np.abs(path if bow is None else bow)[points]
    largest = points[np.flatnonzero(deflection >= 0.999 * deflection.max())[-1]]
    instants = np.union1d(at_most(points, _MOST_INSTANTS), [largest, points[-1]])
    time = _SECONDS * travel(path) / travel(path)[points[-1]]
    return instants, time[instants], float(time[largest])


page = Bench
