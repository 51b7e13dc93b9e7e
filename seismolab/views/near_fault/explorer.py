"""What the views share: the plan, and the frame and the two records in view."""

from collections.abc import Hashable

from seismolab.core.document import Document
from seismolab.motions import Record, Suite
from seismolab.studies.near_fault import Settings, pipeline
from seismolab.studies.near_fault.analysis import FIRST_RECORDS, KINDS, Plan
from seismolab.studies.near_fault.demand import Pair
from seismolab.studies.near_fault.design import Model
from seismolab.studies.near_fault.results import Findings
from seismolab.views.kit import colours
from seismolab.views.kit.python_tab import from_saved_file, made
from seismolab.views.kit.selections import RecordPicker, selected
from seismolab.views.kit.study_page import StudyPage

COLOURS = {"near": colours.RED, "far": colours.BLUE}
_FIRST_FRAME = 7
_RECORD_LABELS = {"near": "Near-fault record", "far": "Far-field record"}


class Explorer(StudyPage[Settings, Plan, Findings]):
    """`result` is the plan."""

    def __init__(self) -> None:
        super().__init__(pipeline)
        self.frame = self.picker("frame", "Frame shown", self._frames, _FIRST_FRAME)
        self.pickers = {kind: self._record_picker(kind) for kind in KINDS}

    def _frames(self) -> dict[int, str]:
        return {n: "1 storey" if n == 1 else f"{n} storeys" for n in self.settings.storeys}

    def _record_picker(self, kind: str) -> RecordPicker:
        def suite() -> Suite:
            return self.plan.suites[kind]

        return RecordPicker(self, kind, _RECORD_LABELS[kind], suite, FIRST_RECORDS[kind])

    def follow(self, plan: Plan, document: Document[Settings]) -> Plan:
        """Refuses settings for which the frame in view cannot be designed."""
        plan.model(selected(document.shown.get("frame"), plan.settings.storeys, _FIRST_FRAME))
        return plan

    @property
    def model(self) -> Model:
        """The frame in view."""
        return self.plan.model(self.frame.value)

    def record(self, kind: str) -> Record:
        """The one in view, as recorded."""
        return self.pickers[kind].record

    def scaled(self, kind: str) -> Record:
        """The one in view, as it is run."""
        return self.plan.ground_motion(self.model, self.record(kind))

    def pair(self, found: Findings) -> Pair:
        """The frame in view; or, if these findings are too old to have it, the nearest."""
        return min(found.pairs, key=lambda pair: abs(pair.model.storeys - self.frame.value))

    def inputs(self) -> Hashable:
        values = tuple(value for name, value in self.settings if name != "pulse_pgv")
        return values, *(suite.records for suite in self.plan.suites.values())

    def inputs_in_view(self) -> Hashable:
        """All that the two runs in view depend on."""
        shaking = self.settings.scaling, self.settings.pga, self.settings.residual_drift
        return self.model, *shaking, *map(self.record, KINDS)

    def state(self) -> None:
        found = self.findings
        if found is None or self.study.stale:
            waiting = f"The whole study, {len(self.plan.cases)} analyses, is not up to date yet."
            design = self.model.describe(self.units.system)
            self.banner.state(design, waiting, "doubt", [self.plan.pulse_warning])
        else:
            near, far = map(len, self.plan.suites.values())
            basis = f"Averages over our own frames. Records: {near} near-fault, {far} far-field"
            basis += "." if found.failed_runs else f"; all {found.runs} analyses finished."
            tone = "doubt" if found.warnings else "plain"
            self.banner.state(found.headline, basis, tone, found.caveats)

    def source(self) -> str:
        document = self.document
        imports = "from seismolab.motions import saved_suite\n" if document.uploads else ""
        uploaded = "".join(
            f"records[{kind!r}] = {from_saved_file(document, 'saved_suite', kind)}\n"
            for kind in document.uploads
        )
        return (
            f"{imports}from seismolab.studies import near_fault\n\n"
            f"settings = {made('near_fault', self.settings)}\n"
            'records = {}  # your own, as "near" and "far", in place of those of the settings\n'
            f"{uploaded}"
            f"design = near_fault.design_frame({self.frame.value}, settings)\n"
            "result = near_fault.run(settings, records)\n"
            "print(design, result)\n"
            'result.table("ratios")  # also "by_run", "by_storey", "fits", "corrections"'
        )
