"""The study's public results, and its pipeline."""

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError, require_choice
from seismolab.core.tables import PublicResult, Table, as_pandas
from seismolab.structures import Frame, Modes
from seismolab.structures.existing.retrofits import material_added, table_of_materials
from seismolab.studies.frame import tables, working
from seismolab.studies.frame.analysis import STUDY, Plan, animate_pushover, push_pattern
from seismolab.studies.frame.capacity import Capacity
from seismolab.studies.frame.design import Model, model_of
from seismolab.studies.frame.key_results import key_results, one_frame, verdicts
from seismolab.studies.frame.methods import Level
from seismolab.studies.frame.results import Findings
from seismolab.studies.frame.settings import Settings
from seismolab.studies.pipeline import Pipeline, StudyResult
from seismolab.studies.report import Report


class Pushover(PublicResult[Capacity]):
    """A push with forces in the shape of the first mode. `to_frame()` gives the curve."""

    @property
    def roof_displacement(self) -> Array:
        """At each step, m."""
        return self._internal.roof

    @property
    def base_shear(self) -> Array:
        """At each step, N."""
        return self._internal.shear

    @property
    def overstrength(self) -> float:
        """The largest base shear over the design base shear, which for an existing building is
        that of the code's static method with R = 1."""
        return self._internal.overstrength

    @property
    def ductility(self) -> float:
        """The roof's displacement when a fifth of the strength is lost (or the curve ends), over
        that at which the elastic model would reach the largest base shear."""
        return self._internal.ductility

    @property
    def target_displacement(self) -> float:
        """Of the roof under the design spectrum, by the N2 method, m."""
        return self._internal.target_displacement

    @as_pandas
    def failures(self) -> Table:
        """Of an existing building: where each kind of failure first happens, earliest first."""
        return tables.pushover_failures(self._internal)


class Design(PublicResult[Model]):
    """A sized frame, with its edits. `to_frame()` lists each storey's height, mass and sections."""

    @property
    def frame(self) -> Frame:
        """The nonlinear model, ready for `seismolab.engine`."""
        return self._internal.frame

    @property
    def elastic_frame(self) -> Frame:
        """The designer's model, which in concrete has cracked sections."""
        return self._internal.assembly.elastic

    @property
    def weight(self) -> float:
        """The dead load and a fifth of the live load, N."""
        return float(self._internal.building.weights.sum())

    @property
    def base_shear(self) -> float:
        """The design base shear, at the strength level, N."""
        return self._internal.check.forces.base_shear

    @property
    def period(self) -> float:
        """The first period of the elastic model, without P-delta, s."""
        return self._internal.exact_period

    @property
    def drift(self) -> Array:
        """Each storey's design drift ratio, as the code checks it."""
        return self._internal.check.drift

    @property
    def modes(self) -> Modes:
        """Of the elastic model."""
        return self._internal.linear.modes

    @property
    def failures(self) -> dict[str, list[int]]:
        """By the name of each check that fails, its storeys from 1. Empty if the frame passes,
        and for an existing building, which is not checked."""
        return self._internal.failures

    def _require_design(self) -> None:
        if self._internal.settings.existing:
            raise InputError("An existing building has no checks to a code. Use its pushover().")

    @as_pandas
    def material_added(self) -> Table:
        """By each retrofit that is on: concrete and masonry (m³), and steel (kg)."""
        building = self._internal.settings.existing
        return table_of_materials(material_added(building) if building else {})

    def working(self) -> list[str]:
        """The base shear and the checks of drift and stability, line by line."""
        self._require_design()
        return [
            *working.shear_working(self._internal.check),
            *working.drift_working(self._internal.check),
        ]

    @as_pandas
    def checks(self) -> Table:
        """Each storey's design forces, and each check's demand over what is allowed."""
        self._require_design()
        return tables.checks(self._internal)

    @as_pandas
    def by_code(self) -> Table:
        """This same frame's base shear, drift and stability under each code."""
        self._require_design()
        return tables.by_code(self._internal)

    def pushover(self) -> Pushover:
        """Pushes the frame until it collapses, or its roof has moved by 8% of its height. The
        result's text, and the last row of its table, say why the curve ends."""
        model = self._internal
        animation = animate_pushover(
            model.frame, model.limits, model.assembly.damage, push_pattern(model)
        )
        return Pushover(Capacity(model, animation))


def design_frame(settings: Settings | None = None) -> Design:
    """Sizes the regular frame to the chosen code, and then applies the settings' edits. An
    `existing` building is modelled as it stands.

    For a frame that cannot be sized or cannot stand, an `InputError` names the member and the mend.
    """
    return Design(model_of(settings or Settings()))


class OwnFrame(StudyResult[Settings, Findings]):
    """The study's result. `to_frame()` has a row for each method. Tables are in N, m and s."""

    @property
    def design(self) -> Design:
        """The frame that was analysed."""
        return Design(self._internal.plan.model)

    @property
    def pushover(self) -> Pushover | None:
        """None if that analysis failed."""
        capacity = self._internal.capacity
        return Pushover(capacity) if capacity else None

    @property
    def median_collapse(self) -> float:
        """The fragility's median Sa(T1), m/s². It is NaN with fewer than three collapses."""
        return self._internal.fragility.median if self._internal.fragility else float("nan")

    @property
    def dispersion(self) -> float:
        """The standard deviation of the logarithm of Sa(T1) at collapse, or NaN."""
        return self._internal.fragility.dispersion if self._internal.fragility else float("nan")

    @as_pandas
    def by_storey(self, level: Level = "design") -> Table:
        """Each method's drift and shear in each storey; histories are medians. Linear results are
        as the code uses them at the level "design", and without R and Cd at "elastic"."""
        require_choice("level", level, ("design", "elastic"))
        return tables.by_storey(self._internal.methods(level))

    @as_pandas
    def by_record(self) -> Table:
        """Each record's nonlinear history, and the Sa(T1) at which it collapses the frame."""
        return tables.by_record(self._internal)

    @as_pandas
    def collapses(self) -> Table:
        """By record: the PGA (m/s²) at collapse, its cause, and the storey that drifts most."""
        return tables.collapses(self._internal)

    @as_pandas
    def floor_accelerations(self) -> Table:
        """Each floor's peak acceleration in the nonlinear histories: median, 16% and 84% (m/s²)."""
        return tables.floor_accelerations(self._internal)

    @as_pandas
    def curves(self) -> Table:
        """The incremental analysis: the largest drift at each Sa(T1) that the frame survived."""
        return tables.curves(self._internal)

    @as_pandas
    def fragility(self) -> Table:
        """The probability of collapse at multiples of the design spectrum, with 90% intervals."""
        return tables.fragility(self._internal)

    def _table(self) -> Table:
        return tables.by_method(self._internal.methods())

    def _report(self) -> Report:
        return pipeline.report_of(self)


pipeline = Pipeline(
    STUDY,
    Settings,
    Plan.of,
    Findings,
    OwnFrame,
    tables.report,
    key_results=key_results,
    one_frame=one_frame,
    verdicts=verdicts,
)
