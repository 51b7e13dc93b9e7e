"""What the views share: the two designs in view, the record, and the ladders to their limits."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from seismolab.core.document import Document
from seismolab.core.errors import InputError
from seismolab.core.tables import table_of, verbatim
from seismolab.motions import Record
from seismolab.motions.record import title_of
from seismolab.studies.bracing import Design, Settings, pipeline
from seismolab.studies.bracing.analysis import BUCKLES, Plan, job, setup_of, strong_shaking
from seismolab.studies.bracing.design import Model, Pair, model_of, pair_of
from seismolab.studies.bracing.paper import published
from seismolab.studies.bracing.results import Case, Findings, cases_of, large_factors
from seismolab.studies.bracing.settings import MOST_R
from seismolab.studies.bracing.statics import mechanism_ratio
from seismolab.studies.bracing.stored import OPENING_RECORD
from seismolab.studies.bracing.variants import MANY_RECORDS
from seismolab.views.kit import colours
from seismolab.views.kit.controls import Choice
from seismolab.views.kit.python_tab import study_lines
from seismolab.views.kit.runner import Runner, Work, job_work
from seismolab.views.kit.selections import RecordPicker
from seismolab.views.kit.study_page import StudyPage
from seismolab.views.kit.variants import variant_switch

COLOURS = {"code": colours.RED, "capacity": colours.BLUE, "chosen": colours.GREEN}
_PAPERS_RECORDS = {"friuli-tmz000": 0, "manjil-abbar-l": 1, "el-centro": 2}
# A frame is called marginal if the force of its brace mechanism is this near its columns' strength.
_MARGINAL = 0.1
_SAMPLES = {
    "three": "El Centro and two stand-ins",
    "many": "22 stations, in steps of 0.05 g",
    "own": "Your own choice",
}


def _statics(code: Model) -> str:
    ratio = mechanism_ratio(code.layout)
    sentence = f"Its braces can load a column to {ratio:.2f} times its buckling load."
    if abs(ratio - 1) < _MARGINAL:
        sentence += (
            " So this frame is marginal: a small change of the model can decide what fails first."
        )
    return sentence


def _effect_of_r(code: Model) -> str:
    """A sentence, if the slider of R has nothing more to change in this frame."""
    layout = code.layout
    if layout.settings.behaviour_factor == MOST_R:
        return ""
    settings = layout.settings.changed(behaviour_factor=MOST_R)
    try:
        last = model_of(layout.system, layout.storeys, settings, "code")
    except InputError:
        return ""
    if replace(last.layout, settings=layout.settings) != layout:
        return ""
    checks = {check for one in table_of(last).columns if one.key == "check" for check in one.values}
    cancels = "0.4R × earthquake" in checks and "earthquake" not in checks
    why = ", because R cancels in the 0.4R check" if cancels else ""
    return f" Raising R to {MOST_R} changes no section{why}."


class Explorer(StudyPage[Settings, Plan, Findings]):
    """`result` lists the code design and the capacity design of the frame in view, and `pair` has
    their models. `ladders` finds their limits under the record in view, in the background."""

    def __init__(self) -> None:
        super().__init__(pipeline)
        self.records = RecordPicker(
            self, "record", "Record", lambda: self.plan.suite, OPENING_RECORD, self._label
        )
        self.ladders = self.incremental_runner("the two limits", lambda: self.pair)

    def follow(self, plan: Plan, document: Document[Settings]) -> list[Design]:
        """Refuses settings for which the frame in view cannot be designed."""
        shown = plan.settings.shown
        self.pair: Pair = pair_of(shown.system, shown.storeys, plan.settings)
        return [model.public for model in self.pair]

    def _label(self, record: Record) -> str:
        index = self._place_in_paper(record)
        if index is None or record.name == OPENING_RECORD:
            return title_of(record)
        return f"{record.metadata['event']}, standing in for {published()['records'][index]}"

    def _place_in_paper(self, record: Record) -> int | None:
        return None if self.document.uploads else _PAPERS_RECORDS.get(record.name)

    @property
    def record(self) -> Record:
        """The one in view, as recorded."""
        return self.records.record

    def motion(self, model: Model) -> Record:
        """The record in view, cut as it is for this design, and scaled to the chosen PGA."""
        return strong_shaking(self.record, setup_of(model).period).scaled(self.settings.shown.pga)

    @property
    def cases(self) -> list[Case]:
        """What `ladders` last found, which may be out of date."""
        return self.cases_from(self.ladders)

    def cases_from(self, runner: Runner[list[Case]]) -> list[Case]:
        """Read as the present settings say, which needs no new analysis."""
        return [replace(case, settings=self.settings) for case in runner.result or []]

    def incremental_runner(
        self, subject: str, models: Callable[[], Sequence[Model]]
    ) -> Runner[list[Case]]:
        """A runner that finds the limit of each of these designs under the record in view."""

        def prepare() -> Work[list[Case]]:
            ladders = [(model, self.record) for model in models()]
            step = self.settings.pga_step
            finish = partial(cases_of, ladders, settings=self.settings)
            return job_work(self.name, (job(*ladder, step) for ladder in ladders), finish)

        def key() -> Hashable:
            return *models(), self.record, self.settings.pga_step

        return Runner(self, subject, key, prepare)

    def printed(self, case: Case) -> tuple[dict[str, Any], int, str] | None:
        """The paper's results for this design, this record's place in them, and a label."""
        frame = published()["frames"].get(case.model.name)
        index = self._place_in_paper(case.record)
        if frame is None or index is None:
            return None
        return frame[case.model.method], index, f"Paper, under {published()['records'][index]}"

    def inputs(self) -> Hashable:
        values = tuple(value for name, value in self.settings if name != "shown")
        return values, self.plan.suite.records

    def inputs_in_view(self) -> Hashable:
        """All that the two runs in view depend on."""
        return self.pair, self.record, self.settings.shown.pga

    def state(self) -> None:
        code = self.pair.code
        cases = self.cases
        extra = f"{self.pair.extra_steel:.0%} more steel"
        if self.ladders.stale:
            self.banner.state(
                f"Frame {code.name} takes {code.steel_mass / 1000:.1f} t of steel by the code, and "
                f"{extra} by the capacity rule.",
                "The PGA at which each design fails is not up to date yet.",
                "doubt",
            )
            return
        headline = f"Frame {code.name}, designed to the code: {verbatim(cases[0].ending)}."
        detail = (
            f"{_statics(code)} With the capacity rule and {extra}, {verbatim(cases[1].ending)}."
        )
        detail += _effect_of_r(code)
        warnings = [verbatim(warning) for warning in large_factors(cases)]
        failed = any(case.failed_runs for case in cases)
        if failed:
            warnings.append("Some runs gave no result: see Incremental analysis, under Results.")
        complete = not failed and all(case.limit for case in cases)
        self.banner.state(headline, detail, "plain" if complete else "doubt", warnings)

    def source(self) -> str:
        shown = self.settings.shown
        record = f"records[{self.records.place}]"
        if not self.document.uploads:
            record = f"load_record({self.record.name!r})"
        frame = f"{shown.system!r}, {shown.storeys}"
        return (
            "from seismolab import load_record\n"
            f"{study_lines(self.document, 'bracing')}"
            f"record = {record}\n"
            'for method in ("code", "capacity"):\n'
            f"    design = bracing.design_frame({frame}, settings, method=method)\n"
            "    result = bracing.incremental_analysis(\n"
            "        design, record, effective_damping=settings.effective_damping,\n"
            "        pga_step=settings.pga_step, ultimate_instant=settings.ultimate_instant,\n"
            "    )\n"
            f"    print(design, result, result.pga({BUCKLES!r}))  # m/s²\n\n"
            "# design.with_columns([...]) is the challenge.\n"
            "# bracing.run(settings, records) is every frame under every record."
        )


def sample_switch(page: Explorer) -> Choice:
    """Between the two sets of records whose results are stored."""
    control = variant_switch(page, MANY_RECORDS, "Set of records", _SAMPLES)
    page.controls["sample"] = control
    page.draws(lambda: control.reveal(not page.document.uploads))
    return control
