"""What the views share: the building's verdict, its records, and the frame in view."""

from collections.abc import Hashable

from seismolab.core.tables import internal, verbatim
from seismolab.studies.screening import Building, Screening, load_example, pipeline, tables
from seismolab.studies.screening.analysis import Plan
from seismolab.studies.screening.examples import EXAMPLES
from seismolab.studies.screening.results import NO_JOBS, Findings
from seismolab.studies.screening.zones import VERDICTS, ZONES
from seismolab.views.kit.records import RecordSource
from seismolab.views.kit.runner import Work
from seismolab.views.kit.study_page import StudyPage

_TONES = {"I": "good", "II": "good", "III": "doubt", "IV": "bad"}


class Explorer(StudyPage[Building, Plan, Findings]):
    """`result` is the `Screening`. It is the whole study, and follows the controls at once."""

    def __init__(self) -> None:
        self.records = RecordSource()
        self.example = EXAMPLES[0]
        """The last one that was opened."""
        super().__init__(pipeline, at_once=True)
        self.frame = self.picker("Frame shown", {0: ""})
        self.draws(self._offer_frames)

    def make_plan(self, settings: Building) -> Plan:
        return Plan.of(settings, self.records.uploaded)

    def follow(self, plan: Plan) -> Screening:
        return pipeline.finish(plan, NO_JOBS)

    def inputs(self) -> Hashable:
        return self.found

    def whole_study(self) -> Work[Screening]:
        result: Screening = self.result
        return lambda _progress, _cancel: result

    @property
    def found(self) -> Findings:
        """The findings behind `result`, which are never out of date."""
        return internal(self.result)

    def _offer_frames(self) -> None:
        frames = self.settings.frames
        self.frame.offer({index: one.name for index, one in enumerate(frames)} or {0: ""})
        self.frame.reveal(len(frames) > 1)

    def open_example(self, name: str) -> None:
        if name in EXAMPLES:
            self.example = name
            self.replace(load_example(name))

    def is_example(self) -> bool:
        """Whether the building is the last example opened, but for its period and assumptions."""
        example = load_example(self.example)
        unchanged = {"period": example.period, "assumptions": example.assumptions}
        return self.settings.model_copy(update=unchanged) == example

    def state(self) -> None:
        found = self.found
        self.banner.state(
            f"Group {found.group}, {VERDICTS[found.group]}.",
            f"Zone {found.zone}, {found.strengths.failure_type} type: {ZONES[found.zone][1]}. "
            f"{tables.lift(found)} {verbatim(' '.join(found.caveats))}",
            _TONES[found.group],
        )

    def _loading(self) -> str:
        """The Python that gives the building."""
        if not self.is_example():
            return 'building = screening.Building.load("screening.toml")  # from Save settings'
        building, changes = self.settings, []
        if building.period != load_example(self.example).period:
            changes.append(f"period={building.period}")
        if chosen := building.assumptions.model_dump(mode="json", exclude_defaults=True):
            changes.append(f"assumptions={chosen}")
        lines = [f"building = screening.load_example({self.example!r})"]
        if changes:
            lines.append(f"building = building.changed({', '.join(changes)})")
        return "\n".join(lines)

    def source(self) -> str:
        arguments = 'building, "my-records.zip"' if self.records.uploaded else "building"
        return (
            f"from seismolab.studies import screening\n\n{self._loading()}\n"
            f"result = screening.screen({arguments})\n"
            "print(result.zone, result.group, result.c_by, result.c_sc, result.ductility)\n"
            "result.by_record()"
        )
