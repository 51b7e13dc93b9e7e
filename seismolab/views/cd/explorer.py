"""What the views share: the plan, the frame and the record in view, and the last whole study."""

from collections.abc import Hashable

from seismolab.core.tables import internal, summary_of, verbatim
from seismolab.motions import Record
from seismolab.motions.record import title_of
from seismolab.studies.cd import Assumptions, CdStudy, Settings, pipeline
from seismolab.studies.cd.analysis import Plan, shaking_of
from seismolab.studies.cd.design import Model
from seismolab.studies.cd.results import Findings
from seismolab.studies.cd.scaling import unit_spectrum
from seismolab.studies.cd.settings import CLASSES, Name, assumptions_of
from seismolab.views.kit.records import RecordSource
from seismolab.views.kit.study_page import StudyPage, settings_line

_FIRST_FRAME = Name("H", 10, "X")
_MOST_NAMED = 3


def _nearest(wanted: Name, names: list[Name]) -> Name:
    """The frame of the same class and direction whose height is nearest."""
    twins = (n for n in names if (n.ductility, n.direction) == (wanted.ductility, wanted.direction))
    return min(twins, key=lambda name: abs(name.storeys - wanted.storeys))


class Explorer(StudyPage[Settings, Plan, Findings]):
    """`result` is the last whole study that was finished, fitted as the controls say."""

    result: CdStudy

    def __init__(self) -> None:
        self.records = RecordSource()
        super().__init__(pipeline)
        self.frame = self.picker("Frame shown", {_FIRST_FRAME: ""})
        self.frame.check = lambda name: self.plan.model(name)
        self.record = self.picker("Record", {0: ""})
        self.draws(self._offer_choices)
        self.draws(self._refit)
        # Every view needs a result. The first one is stored, so it comes at once.
        self.redraw()
        self.study.result = self.result = self.study.wait() or pipeline.run()

    def _adopt(self, settings: Settings) -> None:
        """Ticks belong to a suite, so another suite starts with all of its records."""
        other = self.records.suite(settings.records).records != self.plan.suite.records
        if other and settings.fitting == self.settings.fitting:
            settings = settings.changed(fitting={"left_out": ()})
        super()._adopt(settings)

    def make_plan(self, settings: Settings) -> Plan:
        """With the user's own records, if any are uploaded."""
        return Plan(settings, self.records.suite(settings.records))

    def follow(self, plan: Plan) -> CdStudy | None:
        """Refuses a record that cannot be scaled, and a frame in view that cannot be designed."""
        if not self.children:
            return None
        for record in plan.suite:
            unit_spectrum(record)
        plan.model(_nearest(self.frame.value, list(plan.recipes)))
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

    def _offer_choices(self) -> None:
        names, changed = list(self.plan.recipes), {frame.name for frame in self.settings.frames}
        labels = {}
        for name in names:
            labels[name] = f"{CLASSES[name.ductility]}: {name}, {self.plan.recipes[name].bays}"
            if str(name) in changed:
                labels[name] += ", changed"
        self.frame.value = _nearest(self.frame.value, names)
        self.frame.offer(labels)
        self.record.offer(dict(enumerate(map(title_of, self.plan.suite))))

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
        return self.plan.scaling(self.frame.value).multiplier(self.plan.suite[self.record.value])

    @property
    def scaled(self) -> Record:
        """The ground motion that the frame in view is given."""
        return shaking_of(self.model, self.plan.suite[self.record.value], self.factor)

    def _waiting(self) -> str:
        """Says which frames' last analyses no longer hold."""
        done, plan = self.findings.plan, self.plan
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
        found, suite = self.findings, self.plan.suite
        detail = [
            found.other_statistic,
            verbatim(found.dominance),
            f"Our own sections, under {len(found.records)} of {len(suite)} records.",
        ]
        if not found.as_designed:
            detail.append("The elastic model is not the one used in design.")
        detail += map(verbatim, found.caveats)
        tone = "doubt" if found.failed_runs else "plain"
        self.banner.state(found.headline, " ".join(filter(None, detail)), tone)

    def source(self) -> str:
        """The Python that gives what the page shows."""
        settings = self.settings
        changed = settings.model_dump(mode="json", exclude_defaults=True)
        shared = settings.assumptions.model_dump(mode="json")
        if settings.frames:
            frames = (one.model_dump(mode="json").items() for one in settings.frames)
            changed["frames"] = [{k: v for k, v in own if v != shared.get(k)} for own in frames]
        arguments = 'settings, "my-records.zip"' if self.records.uploaded else "settings"
        name = self.frame.value
        word = CLASSES[name.ductility].lower()
        return (
            "from seismolab.studies import cd\n\n"
            f"{settings_line('cd', changed)}"
            f"result = cd.run({arguments})\n"
            f'design = cd.design_frame("{name}", settings)\n'
            f'print(result, design, cd.estimate(design.displacement, "{word}", study=result))\n'
            "result.to_frame()  # also by_floor(), by_run(), splits(), forms() and residuals()"
        )
