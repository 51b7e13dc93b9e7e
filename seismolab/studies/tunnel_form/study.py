"""The study's public result, and its pipeline."""

from seismolab.core.tables import Table, as_pandas
from seismolab.studies.pipeline import Pipeline, StudyResult
from seismolab.studies.report import Report
from seismolab.studies.tunnel_form import tables
from seismolab.studies.tunnel_form.analysis import STUDY, TIME_LIMIT, Plan
from seismolab.studies.tunnel_form.capacities import Capacities
from seismolab.studies.tunnel_form.draws import Draws
from seismolab.studies.tunnel_form.key_results import key_results, one_frame
from seismolab.studies.tunnel_form.results import Findings
from seismolab.studies.tunnel_form.settings import Settings


class TunnelForm(StudyResult[Settings, Findings]):
    """The study's result. `to_frame()` has a row for each height, intensity and base.

    Its columns `median_...` count a collapse as infinite; the others are means, as in the paper.
    Tables are in N, m and s, and probabilities are fractions. `runs` and `failed_runs` do not
    count the analyses of `capacities` and `draws`.
    """

    @property
    def capacities(self) -> Capacities | None:
        """The incremental analysis, if `settings.incremental`."""
        found = self._internal.incremental
        return None if found is None else Capacities(found)

    @property
    def draws(self) -> Draws | None:
        """The 44 far-field records, if `settings.far_field`."""
        found = self._internal.far_field
        return None if found is None else Draws(found)

    @as_pandas
    def by_run(self) -> Table:
        """Each analysis: its peaks, safety factors and first yield, or why it failed."""
        return tables.by_run(self._internal.pairs)

    @as_pandas
    def by_storey(self) -> Table:
        """Each storey's median and mean displacement, shear, drifts and member deformations."""
        return tables.by_storey(self._internal.pairs)

    @as_pandas
    def first_damage(self) -> Table:
        """The storeys in which each kind of member first passes each level."""
        return tables.first_damage(self._internal.pairs)

    @as_pandas
    def fragility(self) -> Table:
        """The probability of each level (the paper's Tables 6 and 7), with 90% intervals."""
        return tables.fragility(self._internal.pairs, self.settings.capacity_dispersion)

    @as_pandas
    def stability(self) -> Table:
        """The probability of sliding and overturning (its Table 8), with 90% intervals."""
        return tables.stability(self._internal.pairs)

    def _table(self) -> Table:
        return tables.by_case(self._internal.pairs)

    def _report(self) -> Report:
        return pipeline.report_of(self)


pipeline = Pipeline(
    STUDY,
    Settings,
    Plan.of,
    Findings,
    TunnelForm,
    tables.report,
    TIME_LIMIT,
    key_results=key_results,
    one_frame=one_frame,
)
