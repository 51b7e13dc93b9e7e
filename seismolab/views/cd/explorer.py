"""What the views share: the plan, the frame and the record in view, and the last whole study."""

from collections.abc import Hashable

from seismolab.core.document import Document
from seismolab.core.errors import InputError
from seismolab.core.tables import internal, summary_of, verbatim
from seismolab.motions import Record
from seismolab.studies.cd import Assumptions, CdStudy, Settings, pipeline
from seismolab.studies.cd.analysis import Plan, shaking_of
from seismolab.studies.cd.design import Model, recipe_of
from seismolab.studies.cd.factors import AS_DESIGNED, stiffness_of
from seismolab.studies.cd.results import Findings
from seismolab.studies.cd.scaling import unit_spectrum
from seismolab.studies.cd.settings import CLASSES, Name, assumptions_of
from seismolab.views.kit.differences import Compared
from seismolab.views.kit.python_tab import made, study_lines
from seismolab.views.kit.selections import Picker, RecordPicker
from seismolab.views.kit.study_page import StudyPage

_FIRST_FRAME = Name("H", 10, "X")
_MOST_NAMED = 3


def _nearest(wanted: Name, names: list[Name]) -> Name:
    """The frame of the same class and direction whose height is nearest."""
    twins = (n for n in names if (n.ductility, n.direction) == (wanted.ductility, wanted.direction))
    return min(twins, key=lambda name: abs(name.storeys - wanted.storeys))


def _frame_in_view(document: Document[Settings], plan: Plan) -> Name:
    try:
        wanted = Name.parse(document.shown.get("frame", ""))
    except InputError:
        wanted = _FIRST_FRAME
    return _nearest(wanted, list(plan.recipes))


def _with_its_r(name: Name, settings: Settings) -> Assumptions:
    """A frame's assumptions, with R stated even if it comes from the frame's class."""
    given = assumptions_of(name, settings)
    return given.changed(behaviour_factor=recipe_of(name, given).brief.behaviour_factor)


class _FramePicker(Picker):
    """If the study no longer has the frame that was selected, it gives the nearest."""

    @property
    def value(self) -> Name:
        return _frame_in_view(self._page.document, self._page.plan)


class Explorer(StudyPage[Settings, Plan, Findings]):
    """`result` is the last whole study that was finished, fitted as the controls say."""

    result: CdStudy

    def __init__(self) -> None:
        self._is_built = False
        super().__init__(pipeline)
        self.frame = _FramePicker(self, "frame", "Frame shown", self._frames)
        self.record = RecordPicker(self, "record", "Record", lambda: self.plan.suite)
        self.draws(self._refit)
        # Every view needs a result. The first one is stored, so it comes at once.
        self.redraw()
        self.study.result = self.result = self.study.wait() or pipeline.run()
        self._is_built = True

    def consequences(self, edited: Document[Settings]) -> Document[Settings]:
        """Ticks belong to a suite, so another suite starts with all of its records."""
        settings = edited.settings
        if (settings.records, edited.uploads) == (self.settings.records, self.document.uploads):
            return edited
        return edited.with_settings(settings.changed(fitting={"left_out": ()}))

    def compared_with(self, kept: Settings) -> list[Compared]:
        """A changed frame's entry repeats every assumption, so it is set beside those that the
        frame has in the other case."""
        both = kept, self.settings
        rest = [one.changed(assumptions=Assumptions(), frames=()) for one in both]
        compared = [
            Compared(rest[0], rest[1]),
            Compared(kept.assumptions, self.settings.assumptions, "All frames", "frame."),
        ]
        for name in sorted({Name.parse(frame.name) for one in both for frame in one.frames}):
            old, new = (_with_its_r(name, one) for one in both)
            compared.append(Compared(old, new, str(name), "frame."))
        return compared

    def follow(self, plan: Plan, document: Document[Settings]) -> CdStudy | None:
        """Refuses a record that cannot be scaled, and a frame in view that cannot be designed."""
        if not self._is_built:
            return None
        for record in plan.suite:
            unit_spectrum(record)
        plan.model(_frame_in_view(document, plan))
        return self.result

    def inputs(self) -> Hashable:
        """All that the analyses depend on, which the fitting is no part of."""
        settings = self.settings
        frames = settings.storeys, settings.assumptions, settings.frames
        return frames, settings.scaling, self.plan.suite.records

    def inputs_in_view(self) -> Hashable:
        """All that the run in view depends on. The whole suite sets its scale."""
        shaking = self.settings.scaling, self.plan.suite.records, self.record.value
        return self.plan.recipes[self.frame.value], shaking

    def _refit(self) -> None:
        done: CdStudy | None = self.study.result
        if done is None:
            return
        fitting = self.settings.fitting
        if internal(done).plan.suite.records != self.plan.suite.records:
            fitting = fitting.changed(left_out=())
        if fitting != done.settings.fitting:
            done = done.refit(**dict(fitting))
        self.study.result = self.result = done

    def _frames(self) -> dict[Name, str]:
        names = list(self.plan.recipes)
        changed = {frame.name for frame in self.settings.frames}
        labels = {}
        for name in names:
            labels[name] = f"{CLASSES[name.ductility]}: {name}, {self.plan.recipes[name].bays}"
            if str(name) in changed:
                labels[name] += ", changed"
        return labels

    @property
    def findings(self) -> Findings:
        """Those of `result`, which may be out of date."""
        return internal(self.result)

    @property
    def analysed(self) -> Name:
        """The frame in view; or, if the findings are too old to have it, the nearest."""
        return _nearest(self.frame.value, self.findings.names)

    @property
    def assumptions(self) -> Assumptions:
        """Those of the frame in view."""
        return assumptions_of(self.frame.value, self.settings)

    @property
    def model(self) -> Model:
        """The frame in view."""
        return self.plan.model(self.frame.value)

    @property
    def factor(self) -> float:
        """On the record in view, for the frame in view."""
        return self.plan.scaling(self.frame.value).multiplier(self.record.record)

    @property
    def scaled(self) -> Record:
        """The ground motion that the frame in view is given."""
        return shaking_of(self.model, self.record.record, self.factor)

    def _waiting(self) -> str:
        """Says which frames' last analyses no longer hold."""
        done = self.findings.plan
        plan = self.plan
        same = (done.suite.records, done.settings.scaling) == (
            plan.suite.records,
            plan.settings.scaling,
        )
        kept = done.recipes if same else {}
        names = [name for name, recipe in plan.recipes.items() if kept.get(name) != recipe]
        if not names:
            return "The whole study is not up to date yet."
        named = ", ".join(map(str, names)) if len(names) <= _MOST_NAMED else f"{len(names)} frames"
        count = len(names) * len(plan.suite)
        return f"The whole study is not up to date yet: it needs {count} analyses of {named}."

    def state(self) -> None:
        """The study's result; or, until that is up to date, the design of the frame in view."""
        if self.study.stale:
            self.banner.state(summary_of(self.model), self._waiting(), "doubt")
            return
        found = self.findings
        suite = self.plan.suite
        detail = [
            found.other_statistic,
            verbatim(found.dominance),
            f"Our own sections, under {len(found.records)} of {len(suite)} records.",
        ]
        warnings = [verbatim(caveat) for caveat in found.caveats]
        if not found.as_designed:
            warnings.append("The elastic model is not the one used in design.")
        tone = "doubt" if found.failed_runs else "plain"
        self.banner.state(found.headline, " ".join(filter(None, detail)), tone, warnings)

    def source(self) -> str:
        """The Python that gives what the page shows."""
        name = self.frame.value
        word = CLASSES[name.ductility].lower()
        lines = [
            "result = cd.run(settings, records)",
            f'design = cd.design_frame("{name}", settings)',
            "print(result, design)",
        ]
        # With other shares of stiffness, the calculator starts from another elastic profile.
        if stiffness_of(self.settings.fitting) == AS_DESIGNED:
            lines += [
                f"assumptions = {made('cd', self.assumptions)}",
                f'estimate = cd.estimate(\n    design.displacement, "{word}", study=result, '
                "assumptions=assumptions\n)",
                "print(estimate)",
            ]
        lines.append('result.table()  # also "by_floor", "by_run", "splits", "forms", "residuals"')
        return study_lines(self.document, "cd") + "\n".join(lines)
