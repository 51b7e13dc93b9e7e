"""What the views share: the plan, and the case and the record in view."""

import math
from collections.abc import Callable, Hashable

from seismolab.motions import Record
from seismolab.studies.tunnel_form import Settings, paper, pipeline
from seismolab.studies.tunnel_form.analysis import FIRST_RECORD, Plan
from seismolab.studies.tunnel_form.case import Case
from seismolab.studies.tunnel_form.demand import Pair, caveats_of, change
from seismolab.studies.tunnel_form.results import Findings
from seismolab.views.kit.python_tab import study_lines
from seismolab.views.kit.selections import RecordPicker
from seismolab.views.kit.study_page import StudyPage


class Explorer(StudyPage[Settings, Plan, Findings]):
    """`result` is the plan."""

    def __init__(self) -> None:
        super().__init__(pipeline)
        self.record_picker = RecordPicker(
            self, "record", "Record", lambda: self.plan.suite, FIRST_RECORD
        )

    @property
    def case(self) -> Case:
        """The one in view."""
        return self.plan.case

    @property
    def record(self) -> Record:
        """The one in view, as recorded."""
        return self.record_picker.record

    def draws_pair(self, draw: Callable[[Pair], None]) -> None:
        """As `draws_findings`, for the case that was in view when those findings were made."""
        self.draws_findings(lambda found: draw(found.in_view))

    def inputs_in_view(self) -> Hashable:
        """All that the two runs in view depend on."""
        return self.case, self.record

    def state(self) -> None:
        case = self.case
        found = self.findings
        if found is None or self.study.stale:
            waiting = f"The whole study, {self.plan.runs} analyses, is not up to date yet."
            self.banner.state(
                f"For {case.title}, soil lengthens the {case.direction} period from "
                f"{case.period(False):.3f} to {case.period(True):.3f} s.",
                waiting,
                "doubt",
                case.warnings,
            )
            return
        pair = found.in_view
        details = [pair.details]
        printed = paper.added(case.storeys, case.pga)
        means = [pair.added(*one, to_mean=True) for one in (("displacement", -1), ("shear", 0))]
        if printed and paper.describes(case, on_soil=True) and not math.isnan(sum(means)):
            ours, theirs = (" and ".join(map(change, shares)) for shares in (means, printed))
            details.append(
                f"The mean roof displacement and base shear change by {ours}; the paper's by "
                f"{theirs}."
            )
            if not self.document.uploads:
                details.append("Our records and plan are stand-ins for the paper's.")
        tone = "doubt" if pair.failures or case.warnings else "plain"
        self.banner.state(pair.headline, " ".join(details), tone, caveats_of([pair]))

    def source(self) -> str:
        return (
            f"{study_lines(self.document, 'tunnel_form')}"
            f"design = tunnel_form.design_frame({self.case.storeys}, settings, on_soil=True)\n"
            "modes = tunnel_form.find_modes(settings, on_soil=True)\n"
            "result = tunnel_form.run(settings, records)\n"
            "print(design, modes, result)\n"
            'result.table("fragility")  # also "stability", "by_run", "by_storey"'
        )
