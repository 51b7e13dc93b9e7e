"""What the views share: the building's verdict, its records, and the frame in view."""

from collections.abc import Hashable

from seismolab.core.document import Document
from seismolab.core.tables import internal, verbatim
from seismolab.studies.screening import Building, Screening, load_example, pipeline, tables
from seismolab.studies.screening.analysis import Plan
from seismolab.studies.screening.examples import EXAMPLES
from seismolab.studies.screening.results import NO_JOBS, Findings
from seismolab.studies.screening.zones import VERDICTS, ZONES
from seismolab.views.kit.python_tab import call, made, study_lines
from seismolab.views.kit.runner import Work, no_work
from seismolab.views.kit.study_page import StudyPage
from seismolab.views.screening.inventory_upload import INVENTORY, inventory_of

_TONES = {"I": "good", "II": "good", "III": "doubt", "IV": "bad"}


def example_of(building: Building) -> str | None:
    """The name of the example that this is, but for its period, assumptions and switches."""
    for name in EXAMPLES:
        example = load_example(name)
        chosen = {"period": example.period, "assumptions": example.assumptions}
        switched_off = tuple(one.model_copy(update={"on": False}) for one in building.retrofits)
        if building.model_copy(update=chosen | {"retrofits": switched_off}) == example:
            return name
    return None


def lender_of_period(building: Building) -> Building | None:
    """The example whose stated period a building of the user's own still has."""
    if building.period is None or example_of(building):
        return None
    examples = map(load_example, EXAMPLES)
    alike = (one for one in examples if _heights(one) == _heights(building))
    return next((one for one in alike if one.period == building.period), None)


def _heights(building: Building) -> list[float]:
    return [storey.height for storey in building.storeys]


class Explorer(StudyPage[Building, Plan, Findings]):
    """`result` is the `Screening`. It is the whole study, and follows the controls at once."""

    def __init__(self) -> None:
        self._screened: tuple[Plan, Screening] | None = None
        super().__init__(pipeline, at_once=True, readers={INVENTORY: inventory_of})
        self.frame = self.picker("frame", "Frame shown", self._frames)
        self.draws(lambda: self.frame.reveal(len(self.settings.frames) > 1))

    def follow(self, plan: Plan, document: Document[Building]) -> Screening:
        if self._screened is None or self._screened[0] is not plan:
            self._screened = plan, pipeline.finish(plan, NO_JOBS)
        return self._screened[1]

    def consequences(self, edited: Document[Building]) -> Document[Building]:
        """An example's note is not about another building, nor is its period for other heights."""
        before = self.settings
        building = edited.settings
        if example_of(building):
            return edited
        name = example_of(before)
        example = load_example(name) if name else lender_of_period(before)
        if name:
            building = building.changed(note="")
        if example and building.period == example.period and _heights(building) != _heights(before):
            building = building.changed(period=None)
        return edited.with_settings(building)

    def inputs(self) -> Hashable:
        return self.found

    def whole_study(self) -> Work[Screening]:
        return no_work(self.result)

    @property
    def found(self) -> Findings:
        """The findings behind `result`, which are never out of date."""
        return internal(self.result)

    def _frames(self) -> dict[int, str]:
        return {index: one.name for index, one in enumerate(self.settings.frames)} or {0: ""}

    def open_example(self, name: str) -> None:
        if name in EXAMPLES:
            self.replace(load_example(name))

    def state(self) -> None:
        found = self.found
        self.banner.state(
            f"Group {found.group}, {VERDICTS[found.group]}: {ZONES[found.zone][1]} "
            f"(zone {found.zone}, {found.strengths.failure_type} type).",
            tables.lift(found),
            _TONES[found.group],
            map(verbatim, found.caveats),
        )

    def _loading(self) -> str:
        """The Python that gives the building."""
        building = self.settings
        name = example_of(building)
        if name is None:
            return f"building = {made('screening', building)}"
        example = load_example(name)
        changes: dict[str, object] = {}
        if building.period != example.period:
            changes["period"] = building.period
        usual = example.assumptions.model_dump(mode="json")
        chosen = building.assumptions.model_dump(mode="json")
        if chosen != usual:
            changes["assumptions"] = {key: one for key, one in chosen.items() if one != usual[key]}
        lines = [f"building = screening.load_example({name!r})"]
        if switched_on := [repr(one.name) for one in building.retrofits if one.on]:
            lines.append(f"building = building.with_retrofits({', '.join(switched_on)})")
        if changes:
            lines.append(f"building = {call('building.changed', changes)}")
        return "\n".join(lines)

    def source(self) -> str:
        return (
            f"{study_lines(self.document, 'screening', self._loading())}"
            "result = screening.screen(building, records)\n"
            "print(result.zone, result.group, result.c_by, result.c_sc, result.ductility)\n"
            'result.table("by_record")'
        )
