"""The study's public result, and its pipeline."""

from seismolab.core.tables import Table, as_pandas
from seismolab.motions.suites import Records, Suite
from seismolab.studies.pipeline import Pipeline, ReportedResult
from seismolab.studies.report import Report
from seismolab.studies.screening import tables
from seismolab.studies.screening.analysis import STUDY, Plan
from seismolab.studies.screening.examples import load_example
from seismolab.studies.screening.key_results import key_results, verdicts
from seismolab.studies.screening.results import Findings
from seismolab.studies.screening.settings import Building
from seismolab.studies.screening.strengths import FailureType


class Screening(ReportedResult[Findings]):
    """A building's verdict. `to_frame()` has a row for each storey, in N and m.

    A coefficient is a base shear over the building's weight. Pairs hold the strong level of
    shaking, then the severe one.
    """

    @property
    def building(self) -> Building:
        """The one that was screened."""
        return self._internal.building

    @property
    def records(self) -> Suite:
        """Those that it was shaken with, before scaling."""
        return self._internal.plan.suite

    @property
    def c_by(self) -> float:
        """The base shear coefficient at flexural yield, corrected for a weak storey."""
        return self._internal.strengths.base_c_by

    @property
    def c_sc(self) -> float:
        """The base shear coefficient at shear cracking, corrected for a weak storey."""
        return self._internal.strengths.base_c_sc

    @property
    def failure_type(self) -> FailureType:
        """How it gives way: "flexural", "shear-flexural" or "shear"."""
        return self._internal.strengths.failure_type

    @property
    def weak_storey(self) -> int:
        """The storey that governs, counted from 1."""
        return self._internal.strengths.weak_storey

    @property
    def elastic_demand(self) -> tuple[float, float]:
        """C_E: the coefficient that passes the strength check."""
        return self._internal.ray.elastic

    @property
    def critical_strength(self) -> tuple[float, float]:
        """The coefficient that passes the ductility check; infinite where there is no check."""
        return self._internal.ray.critical

    @property
    def ductility(self) -> tuple[float, float]:
        """The storey's ductility demand m.f·μ_0, as the mean over the records."""
        return self._internal.ductility

    @property
    def zone(self) -> str:
        """Its zone on the paper's chart, a letter from "A" to "I"."""
        return self._internal.zone

    @property
    def group(self) -> str:
        """Its safety group: "I" and "II" are safe, "III" needs a closer look, "IV" is unsafe."""
        return self._internal.group

    @property
    def strength_to_next_group(self) -> float | None:
        """The factor on both strengths that reaches a safer group; None in group I."""
        return self._internal.strength_to_next_group

    @property
    def runs(self) -> int:
        """How many nonlinear analyses of the building it has: each record at both levels."""
        return self._internal.runs

    @property
    def failed_runs(self) -> int:
        """How many of them gave no finite ductility."""
        return self._internal.failed_runs

    @as_pandas
    def by_record(self) -> Table:
        """The verdict under each record alone, with a row for each."""
        return tables.by_record(self._internal)

    def _report(self) -> Report:
        return pipeline.report_of(self)


def screen(building: Building, records: Records | None = None) -> Screening:
    """Checks a building's strength and ductility at two levels of shaking, and gives the verdict.

    records: a suite, a record, a list of them, or a name or file of either. By default, those that
        the building's assumptions name. Each is scaled to the PGA of each level.
    """
    return Screening(Findings.of(Plan.of(building, records)))


pipeline = Pipeline(
    STUDY,
    load_example,
    Plan.of,
    Findings.of,
    Screening,
    tables.report,
    key_results=key_results,
    verdicts=verdicts,
)
