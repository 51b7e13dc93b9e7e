"""What the views share: the plan, the record in view, and the results that have arrived."""

from collections.abc import Hashable
from dataclasses import replace

from ipywidgets import Widget

from seismolab.core.document import Document
from seismolab.jobs import batches
from seismolab.motions import Record
from seismolab.motions.record import require_motion
from seismolab.motions.uploaded import OWN_RECORD, records_of
from seismolab.structures.existing.description import ExistingBuilding
from seismolab.structures.existing.verdict import ScreeningVerdict
from seismolab.studies.frame import Settings, beside_screening, pipeline, tables
from seismolab.studies.frame.analysis import Plan
from seismolab.studies.frame.design import Model
from seismolab.studies.frame.results import Findings
from seismolab.studies.frame.settings import edit_of
from seismolab.studies.report import Report, Section
from seismolab.studies.screening import load_example
from seismolab.views.frame.screening import screening_sentence, verdict_on
from seismolab.views.kit import page_layout
from seismolab.views.kit.codes import spectrum_reading
from seismolab.views.kit.differences import Compared, KeyResults
from seismolab.views.kit.python_tab import study_lines
from seismolab.views.kit.records import record_in_view
from seismolab.views.kit.study_page import StudyPage
from seismolab.views.kit.tabs import View


def _verdict(found: Findings) -> ScreeningVerdict | None:
    building = found.plan.settings.existing
    verdict = verdict_on(building) if building else None
    return verdict if isinstance(verdict, ScreeningVerdict) else None


class Explorer(StudyPage[Settings, Plan, Findings]):
    """`result` is the plan."""

    def __init__(self) -> None:
        super().__init__(pipeline, readers={OWN_RECORD: records_of})

    def follow(self, plan: Plan, document: Document[Settings]) -> Plan:
        require_motion(record_in_view(document))
        return plan

    def consequences(self, edited: Document[Settings]) -> Document[Settings]:
        """The user's own factors belong to one code, so another code starts from its own."""
        settings = edited.settings
        if settings.code == self.settings.code:
            return edited
        return edited.with_settings(
            settings.changed(behaviour_factor=None, displacement_factor=None)
        )

    def inputs(self) -> Hashable:
        settings = self.settings
        return self.model.settings, self.plan.suite.records, settings.scaling, settings.incremental

    @property
    def model(self) -> Model:
        return self.plan.model

    @property
    def existing(self) -> ExistingBuilding:
        """For the parts that are drawn only while there is one."""
        assert self.settings.existing is not None
        return self.settings.existing

    def either(self, sized: View, existing: View) -> Widget:
        """The first for a frame that the kit sizes, and the second for an existing building."""
        return page_layout.stack(
            self.when(lambda: self.settings.existing is None, sized),
            self.when(lambda: self.settings.existing is not None, existing),
        )

    def open_school(self) -> None:
        self.replace(self.settings.changed(existing=load_example("open-storey-school")))

    def frame_names(self) -> dict[int, str]:
        """Of an existing building's frames, by their place."""
        frames = self.settings.existing.frames if self.settings.existing else ()
        return {index: one.name for index, one in enumerate(frames)}

    @property
    def record(self) -> Record:
        """The one in view, as recorded."""
        return record_in_view(self.document)

    def inputs_in_view(self) -> Hashable:
        return self.model.settings, self.record, self.settings.intensity, self.settings.as_recorded

    @property
    def so_far(self) -> Findings:
        """For the present settings: the whole study, or those of its analyses that are finished."""
        if (found := self.findings) and not self.study.stale:
            return found
        return Findings(self.plan, batches.so_far({}, self.plan.curve_places.stop))

    def state(self) -> None:
        model, found = self.model, self.so_far
        headline, details = model.describe(self.units.system), []
        warnings = found.caveats if self.study.up_to_date else model.assembly.warnings
        if model.failures:
            headline = headline.removesuffix(model.verdict)
            warnings = [model.verdict, *warnings]
        if self.settings.existing:
            details.append(screening_sentence(self.settings.existing))
        if fit := self.study.up_to_date and found.fragility:
            margin = f"{fit.median / fit.design_sa:.1f} times the design spectrum"
            if self.settings.existing:
                headline = f"The building's median collapse is at {margin}. {headline}"
            else:
                details.append(f"Its median collapse is at {margin}.")
        tone = "bad" if model.failures else "plain"
        self.banner.state(headline, " ".join(details), tone, warnings)

    def report_of(self, finished: Findings) -> Report:
        solver = finished.batch.solver
        report = replace(tables.report(finished, self.units.system), solver=solver)
        if reading := spectrum_reading(self.document):
            about = Section("spectrum-reading", "How the spectrum was read", " ".join(reading))
            report = replace(report, sections=[*report.sections, about])
        verdict = _verdict(finished)
        return beside_screening.added_to(report, finished, verdict) if verdict else report

    def compared_with(self, kept: Settings) -> list[Compared]:
        """Edits are set side by side by their storeys, and not by their places in a list."""
        now = self.settings
        compared = [Compared(kept.changed(edits=()), now.changed(edits=()))]
        for storey in sorted({edit.storey for edit in (*kept.edits, *now.edits)}):
            compared.append(
                Compared(edit_of(kept, storey), edit_of(now, storey), f"Storey {storey}")
            )
        return compared

    def key_results(self, finished: Findings) -> KeyResults:
        results = super().key_results(finished)
        if verdict := _verdict(finished):
            return {"Screening": f"zone {verdict.zone}, group {verdict.group}", **results}
        return results

    def source(self) -> str:
        shown = "design.pushover().failures()" if self.settings.existing else "*design.working()"
        return (
            f"{study_lines(self.document, 'frame')}"
            "design = frame.design_frame(settings)\n"
            f"print({shown}, design.pushover(), sep='\\n')\n"
            "result = frame.run(settings, records)\n"
            "print(result)\n"
            'result.table()  # also "by_storey", "by_record", "curves", "fragility"'
        )
