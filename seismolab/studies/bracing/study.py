"""The study's public results, and its pipeline."""

from functools import cached_property

from seismolab import engine
from seismolab.core.tables import PublicResult, Table, as_pandas, internal
from seismolab.core.units import G
from seismolab.motions import Record
from seismolab.motions.record import require_motion
from seismolab.studies.bracing import tables
from seismolab.studies.bracing.analysis import STUDY, Plan, job
from seismolab.studies.bracing.design import Design
from seismolab.studies.bracing.key_results import key_results, one_frame
from seismolab.studies.bracing.results import LIMIT, Case, Findings, cases_of
from seismolab.studies.bracing.settings import Settings
from seismolab.studies.pipeline import Pipeline, StudyResult
from seismolab.studies.report import Report


class Incremental(PublicResult[Case]):
    """One design under one record, scaled up to the frame's limit.

    `to_frame()` is the curve: the peaks at each PGA tried, in N, m and s. The events are
    "brace buckles", "brace yields", "column hinges", "column buckles", "mechanism",
    "hinge exhausted", "1.5% drift", "2% drift" and "3% drift"; and "limit", for whichever of those
    ends the frame.
    """

    @property
    def design(self) -> Design:
        """The frame that was shaken."""
        return self._internal.model.public

    @property
    def record(self) -> Record:
        """The record that shook it, before scaling."""
        return self._internal.record

    @property
    def limit(self) -> str | None:
        """The event that ends the frame; None if the analyses reached none."""
        return self._internal.limit

    def pga(self, event: str = LIMIT) -> float | None:
        """The lowest PGA (m/s²) at which the event happens; None if not up to the limit."""
        return self._internal.pga(event)

    def behaviour_factor(
        self, event: str = LIMIT, *, at_instant: bool | None = None
    ) -> float | None:
        """Freeman's R at the event; None if the event does not happen up to the limit.

        It uses the peak roof displacement and base shear of the run; or with `at_instant`, their
        values at the instant of the event. By default `ultimate_instant` chooses.
        """
        return self._internal.behaviour_factor(event, at_instant)

    @as_pandas
    def storeys(self, event: str = LIMIT) -> Table:
        """Each storey's ductility and peak shear (N), at the PGA of the event."""
        return tables.storeys([self._internal], event)


def incremental_analysis(
    design: Design,
    record: Record,
    *,
    effective_damping: float = 0.2,
    pga_step: float = 0.01 * G,
    ultimate_instant: bool = False,
) -> Incremental:
    """Scales one record up until the frame fails, and gives the PGA of each event.

    `effective_damping` is the damping ratio of the damaged frame, 0.05 to 0.3. Only Freeman's R
    uses it. The PGA rises by `pga_step` (m/s²) from one run to the next. With
    `ultimate_instant`, R is taken at the instant of an event, and not from the run's peaks.
    """
    settings = Settings(
        effective_damping=effective_damping, pga_step=pga_step, ultimate_instant=ultimate_instant
    )
    ladder = internal(design), require_motion(record)
    batch = engine.run([job(*ladder, settings.pga_step)], study=STUDY)
    batch.require()
    return Incremental(cases_of([ladder], batch, settings)[0])


class Bracing(StudyResult[Settings, Findings]):
    """The study's result. `to_frame()` has a row for each frame, design and record.

    Tables are in N, m, s and kg. `runs` counts response histories, one for each PGA that was run.
    """

    @cached_property
    def analyses(self) -> tuple[Incremental, ...]:
        """One for each frame, design and record, the lowest frames first."""
        return tuple(map(Incremental, self._internal.cases))

    @as_pandas
    def steel(self) -> Table:
        """Each frame's steel (kg), and the share that the capacity rule adds: table 6.

        That share is also given without rounding to sections, and by the paper's literal rule.
        """
        return tables.steel(self._internal.plan.pairs)

    @as_pandas
    def conclusions(self) -> Table:
        """Each of the paper's conclusions, with our estimate and its 90% interval.

        The verdict is "holds", "fails" or "undecided". An interval needs four stations or more.
        """
        return tables.verdicts(self._internal)

    @as_pandas
    def mechanisms(self) -> Table:
        """For each design: the force that its braces can put into a column, over the column's
        buckling load; and how often a column buckles."""
        return tables.mechanisms(self._internal)

    def _table(self) -> Table:
        return tables.events(self._internal.cases)

    def _report(self) -> Report:
        return pipeline.report_of(self)


pipeline = Pipeline(
    STUDY,
    Settings,
    Plan.of,
    Findings,
    Bracing,
    tables.report,
    time_limit=3600,
    key_results=key_results,
    one_frame=one_frame,
)
