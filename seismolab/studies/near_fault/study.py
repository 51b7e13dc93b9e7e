"""The study's public result, and its pipeline."""

from seismolab.core.tables import Table, as_pandas
from seismolab.studies.near_fault import tables
from seismolab.studies.near_fault.analysis import STUDY, Plan
from seismolab.studies.near_fault.key_results import key_results, one_frame
from seismolab.studies.near_fault.results import Findings
from seismolab.studies.near_fault.settings import Settings
from seismolab.studies.pipeline import Pipeline, StudyResult
from seismolab.studies.report import Report


class NearFault(StudyResult[Settings, Findings]):
    """The study's result. `to_frame()` has a row for each frame. Tables are in N, m and s."""

    @as_pandas
    def ratios(self) -> Table:
        """Near-fault over far-field demand for each frame, and their average in the row "All".

        `drift` is the paper's ratio of mean drifts, averaged over the storeys, and `shear` that of
        the mean base shears. `median_drift` and `peak_drift` are of the median and the geometric
        mean of each run's largest drift; `given_sa` is the latter for records of the same Sa(T1).
        Each has its 90% interval, in columns that end in `_low` and `_high`.
        """
        return tables.ratios(self._internal)

    @as_pandas
    def by_run(self) -> Table:
        """Each analysis: its peaks, its worst hinge, or why it failed.

        `final_drift` needs whole records. Unless the settings ask for `residual_drift`, the
        finished runs are repeated for it, which takes a little longer than the study did.
        """
        runs = tables.by_run(self._internal)
        if self.settings.residual_drift:
            return runs
        whole = tables.by_run(self._internal.to_the_end)
        pairs = zip(runs.columns, whole.columns, strict=True)
        return Table(*(ended if one.key == "final_drift" else one for one, ended in pairs))

    @as_pandas
    def by_storey(self) -> Table:
        """Each storey's median, mean and mean + σ drift, and the linear procedures' drifts."""
        return tables.by_storey(self._internal.pairs)

    @as_pandas
    def fits(self) -> Table:
        """Equations 1, 6 and 7 as published and as fitted again, with 90% intervals.

        There is no interval if a suite has fewer than four stations.
        """
        return tables.equations(self._internal)

    @as_pandas
    def corrections(self) -> Table:
        """The paper's tables 3 to 6, as published and as computed again."""
        return tables.corrections(self._internal.pairs)

    def _table(self) -> Table:
        return tables.by_frame(self._internal.pairs)

    def _report(self) -> Report:
        return pipeline.report_of(self)


pipeline = Pipeline(
    STUDY,
    Settings,
    Plan.of,
    Findings,
    NearFault,
    tables.report,
    key_results=key_results,
    one_frame=one_frame,
    slots=("near", "far"),
)
