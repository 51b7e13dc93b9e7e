"""The study's public result, and its pipeline."""

from typing import Any

from seismolab.core.tables import Table, as_pandas
from seismolab.studies.cd import tables
from seismolab.studies.cd.analysis import STUDY, Plan
from seismolab.studies.cd.key_results import key_results, one_frame
from seismolab.studies.cd.results import Findings
from seismolab.studies.cd.settings import Average, Settings
from seismolab.studies.pipeline import Pipeline, StudyResult
from seismolab.studies.report import Report


class CdStudy(StudyResult[Settings, Findings]):
    """The study's result. Tables are in N, m and s.

    `statistic` says how the records are combined: by their "median", in which a collapse counts as
    infinite, or by the paper's "mean". By default it is that of the settings, as on the page.
    """

    @property
    def best_split(self) -> int:
        """The tallest frame of the short group, in the split with the least `fit`."""
        return self._internal.best_split

    def refit(self, **changes: Any) -> "CdStudy":
        """The same analyses, with some fields of `Fitting` changed. Nothing is run again."""
        found = self._internal
        settings = self.settings.changed(fitting=found.fitting.changed(**changes))
        return CdStudy(Findings.of_batch(Plan(settings, found.plan.suite), found.batch))

    @as_pandas
    def to_frame(self, statistic: Average | None = None) -> Table:
        """The published and the refitted coefficients, with their 90% intervals and R².

        Columns that start with `median_` or `mean_` have that statistic, whichever is chosen.
        """
        return tables.coefficients(self._internal.by(statistic))

    @as_pandas
    def by_floor(self) -> Table:
        """Each floor of each frame: its displacements, DF, scatter and the factor on drift.

        Columns that start with `median_` are medians, and the others are means.
        """
        return tables.by_floor(self._internal)

    @as_pandas
    def by_run(self) -> Table:
        """Each analysis: its scaling, roof DF, T/T_P and shear check, or why it failed."""
        return tables.by_run(self._internal)

    @as_pandas
    def splits(self, statistic: Average | None = None) -> Table:
        """The paper's Table 3, as published and as computed again."""
        return tables.splits(self._internal.by(statistic))

    @as_pandas
    def residuals(self, statistic: Average | None = None) -> Table:
        """Each fitted point, the curve there with its 90% interval, and the residual."""
        return tables.residuals(self._internal.by(statistic))

    @as_pandas
    def forms(self, statistic: Average | None = None) -> Table:
        """Each functional form's error on the frames it saw, and on a frame left out."""
        return tables.forms(self._internal.by(statistic))

    def _table(self) -> Table:
        return tables.coefficients(self._internal)

    def _report(self) -> Report:
        return pipeline.report_of(self)


pipeline = Pipeline(
    STUDY,
    Settings,
    Plan.of,
    Findings.of_batch,
    CdStudy,
    tables.report,
    key_results=key_results,
    one_frame=one_frame,
)
