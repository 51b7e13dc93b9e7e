"""One nonlinear analysis, cut down to what the study keeps; and the plan of all of them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from seismolab.codes.walls import FLEXURAL_PIER, SHEAR_WALL
from seismolab.core.arrays import Array
from seismolab.core.units import G
from seismolab.engine import Job, Limit, NotConverged, Response, shake
from seismolab.engine.incremental import Search, find_events
from seismolab.motions import Record, Suite
from seismolab.motions.quiet_end import without_quiet_end
from seismolab.motions.record import require_motion
from seismolab.motions.stations import mixed_order
from seismolab.motions.suites import Records, built_in_suite, study_suite
from seismolab.structures import State
from seismolab.studies.pipeline import BasePlan
from seismolab.studies.tunnel_form.case import Case
from seismolab.studies.tunnel_form.design import LEVELS, Model, capacity
from seismolab.studies.tunnel_form.settings import FAR_FIELD, Settings, Soil

STUDY = "tunnel-form"
FAILURE_DRIFT = SHEAR_WALL.e
"""The end of a wall's backbone. A storey that drifts this far, rocking aside, has collapsed."""
MEASURES = {"beam": "beam_rotation", "wall": "drift", "net": "net_drift", "strain": "shear_strain"}
"""The field of a `Run` by which each kind of member is judged."""
ONSETS = ("yield", "IO", "LS", "CP")
FIRST_RECORD = "kobe-nis000"
"""The record that the page opens on."""
PGA_STEP, HIGHEST_PGA = 0.05, 2.0
"""The intensities of the incremental analysis, g."""
TIME_LIMIT = 3600.0
"""For each job, s. That of an incremental analysis has up to 40 runs."""
_FIRST_PGA = 0.3
_ANIMATION_STEP = 0.02
_ANIMATION_SECONDS = 15.0
# A run starts `_MARGIN` seconds before the record reaches this share of its Arias intensity.
_QUIET_START = 0.001
_MARGIN = 0.5


@dataclass(frozen=True, eq=False)
class AnimationData:
    """The strongest shaking. Each row of `motion` has the raft's tilt times the building's height,
    how far its centre has risen, and then how far it and each floor have swayed, m."""

    time: Array
    motion: Array


@dataclass(frozen=True, eq=False)
class Run:
    """Peaks, by storey where they are arrays. A run is `stopped` when a storey collapses, or
    when the whole building topples on its raft."""

    displacement: Array
    shear: Array
    drift: Array
    net_drift: Array
    beam_rotation: Array
    shear_strain: Array
    """The largest of any long wall."""
    hinge_rotation: Array
    """The largest plastic rotation of any long wall in flexure."""
    overturning: float
    tilt: float
    """Of the raft, rad."""
    bending: float
    """The largest M/M_n + T/T_n of any long wall, where T is the tension that the shaking adds."""
    stopped: bool
    onsets: Array
    """(parts, `ONSETS`): when each first yielded and passed each level, s; infinite if never."""
    animation: AnimationData | None


def collapse_of(run: Run) -> str:
    """How a run that was stopped ended; empty for any other."""
    if not run.stopped:
        return ""
    if run.net_drift.max() < 0.999 * FAILURE_DRIFT:
        return "the building toppled"
    return f"storey {run.net_drift.argmax() + 1} failed"


def _energy(record: Record) -> Array:
    energy = np.cumsum(record.acceleration**2)
    return energy / energy[-1]


def strong_part(record: Record, period: float) -> tuple[float, Record]:
    """When the strong shaking starts (s), and the record of it, for a building of this period."""
    first = int(np.searchsorted(_energy(record), _QUIET_START))
    start = max(0, first - round(_MARGIN / record.dt) - 1)
    acceleration = without_quiet_end(record, period).acceleration[start:]
    return start * record.dt, Record(acceleration, record.dt, name=record.name)


def _animation(
    model: Model, record: Record, start: float, time: Array, history: State
) -> AnimationData:
    # The record alone sets the window, so that the two animations keep in step.
    energy = _energy(record)
    gained = np.interp(record.time + _ANIMATION_SECONDS - 2, record.time, energy) - energy
    first = min(max(0.0, float(record.time[gained.argmax()]) - 1), float(time[-1]))
    shown = (time >= first) & (time <= first + _ANIMATION_SECONDS)
    sway, rise, turn = history.displacement[shown, 0].T
    tilt = -turn * model.frame.floor_heights[-1]
    motion = np.column_stack([tilt, rise, sway, history.floor_displacement[shown]])
    return AnimationData((time[shown] + start).astype(np.float32), motion.astype(np.float16))


def ground_motion(record: Record, pga: float, period: float | None) -> tuple[float, Record]:
    """When a run starts in the record (s), and the motion that it is given, scaled to the PGA.

    With no `period` that is the whole record.
    """
    start, motion = (0.0, record) if period is None else strong_part(record, period)
    return start, motion.scaled(pga / record.pga)


def limits_of(model: Model) -> tuple[Limit, ...]:
    """A run stops when a storey collapses. It notes the `ONSETS`, and how far long walls bend."""
    parts = model.parts
    hinges = model.hinges
    items = [*range(len(parts)), *(hinge.member for hinge in hinges)]
    yields = [part.yields_at for part in parts] + [hinge.yields_at for hinge in hinges]
    limits = [
        Limit("collapse of a storey", net_drift=FAILURE_DRIFT, stop=True),
        Limit("yield", items=items, hinge_rotation=yields),
    ]
    # Levels are of plastic rotation in flexure, and of chord rotation in shear.
    bends = np.array([part.kind == "pier" for part in parts] + [True] * len(hinges))
    for n, name in enumerate(ONSETS[1:]):
        level = [part.limits[n] for part in parts]
        level += [hinge.yields_at + FLEXURAL_PIER.limits[n] for hinge in hinges]
        chord = np.where(bends, np.inf, level)
        plastic = np.where(bends, level, np.inf)
        limits.append(Limit(name, items=items, chord_rotation=chord, hinge_rotation=plastic))
    long = {n: part.section for n, part in enumerate(parts) if part.section and part.kind == "wall"}
    if long:
        # M_n falls to zero, in a nearly straight line, at the tension T_n that yields every bar.
        moment = [wall.moment_strength for wall in long.values()]
        tension = [wall.steel_force + wall.axial for wall in long.values()]
        limits.append(Limit("bending", items=list(long), moment=moment, tension=tension))
    return tuple(limits)


def _member_peaks(model: Model, response: Response) -> tuple[Array, Array]:
    """In each storey, the largest chord rotation of a beam and shear strain of a long wall."""
    peak = response.peak
    rotation, strain = np.zeros((2, peak.drift.size))
    for n, part in enumerate(model.parts):
        if part.kind == "beam":
            rotation[part.storey] = max(rotation[part.storey], *peak.deformation[n, 1:])
        elif part.section and part.kind == "wall":
            elastic = peak.force[n, 1] / part.section.shear_stiffness
            strain[part.storey] = max(strain[part.storey], elastic + peak.plastic[n, 1])
    return rotation, strain


def _hinge_peaks(model: Model, peak: State) -> Array:
    """In each storey, the largest plastic rotation of a long wall."""
    rotation = np.zeros(peak.drift.size)
    for hinge in model.hinges:
        storey = model.parts[hinge.part].storey
        plastic = peak.hinge_rotation[hinge.member].max() - hinge.yields_at
        rotation[storey] = max(rotation[storey], plastic)
    return rotation


def _onsets(model: Model, response: Response) -> Array:
    """A long wall reaches each of the `ONSETS` in shear or in flexure, whichever is sooner."""
    onsets = np.full((len(model.parts), len(ONSETS)), np.inf)
    part_of = {hinge.member: hinge.part for hinge in model.hinges}
    for event in response.events:
        if event.name in ONSETS:
            place = part_of.get(event.item, event.item), ONSETS.index(event.name)
            onsets[place] = min(onsets[place], event.time)
    return onsets


def analyse(
    model: Model, record: Record, pga: float, step: float, period: float | None, animated: bool
) -> Run:
    """Shakes a model with the `ground_motion` of a record, at a PGA (m/s²) and a step (s)."""
    start, motion = ground_motion(record, pga, period)
    history_step = _ANIMATION_STEP if animated else None
    response = shake(
        model.frame, motion, step=step, limits=limits_of(model), history_step=history_step
    )
    peak = response.peak
    animation = None
    if response.time is not None and response.history is not None:
        animation = _animation(model, motion, start, response.time, response.history)
    rotation, strain = _member_peaks(model, response)
    return Run(
        displacement=peak.floor_displacement,
        shear=peak.storey_shear,
        drift=peak.drift,
        net_drift=peak.net_drift,
        beam_rotation=rotation,
        shear_strain=strain,
        hinge_rotation=_hinge_peaks(model, peak),
        overturning=float(peak.overturning),
        tilt=float(peak.displacement[0, 2]),
        bending=float(np.max(response.usage.get("bending", 0.0))),
        stopped=response.stopped is not None,
        onsets=(start + _onsets(model, response)).astype(np.float32),
        animation=animation,
    )


def job(case: Case, on_soil: bool, record: Record, *, animated: bool = False) -> Job:
    model = case.models[on_soil]
    pga = case.pga_of(require_motion(record))
    return Job(analyse, model, record, pga, case.step, case.cut_period, animated)


def turns(suite: Suite) -> list[tuple[bool, int]]:
    """The base and the record's place, for each run of a case: record by record, on both bases."""
    return [(on_soil, place) for place in mixed_order(suite.records) for on_soil in (False, True)]


def suite_jobs(case: Case, suite: Suite) -> list[Job]:
    return [job(case, on_soil, suite[place]) for on_soil, place in turns(suite)]


def far_field_jobs(case: Case) -> list[Job]:
    return suite_jobs(case, built_in_suite(FAR_FIELD))


def climb(case: Case, on_soil: bool, record: Record) -> Search:
    """The incremental analysis of one record, with intensities in g.

    The soil softens at each intensity, so each has a model of its own.
    """

    def trial(intensity: float) -> dict[str, float] | None:
        at = replace(case, pga=intensity * G)
        if on_soil and not at.stands:
            return None
        try:
            run = analyse(
                at.models[on_soil], record, at.pga, at.step, at.cut_period, animated=False
            )
        except NotConverged:
            return None
        ratios = {
            f"{member} {level}": getattr(run, field).max() / capacity(at.building, member, level)
            for member, field in MEASURES.items()
            for level in LEVELS
        }
        # A building whose wall has failed is past every level, whatever its beams have done.
        return {name: max(ratio, run.stopped) for name, ratio in ratios.items()}

    return find_events(trial, step=PGA_STEP, start=_FIRST_PGA, most=HIGHEST_PGA, caution=0)


def incremental_jobs(case: Case, suite: Suite) -> list[Job]:
    """Their keys leave out what changes no result: the scaling in view, and the soil's strength."""
    plain = Soil()
    stiffness = case.soil.changed(cohesion=plain.cohesion, friction_angle=plain.friction_angle)
    return [
        Job(climb, replace(case, soil=soil, pga=G, scaling="pga"), on_soil, require_motion(record))
        for on_soil, soil in ((False, plain), (True, stiffness))
        for record in suite
    ]


@dataclass(frozen=True, eq=False)
class Plan(BasePlan[Settings]):
    """Every height, on both bases, at every intensity, under every record."""

    suite: Suite
    case: Case
    """The one in view. The optional analyses are of this case."""

    def __post_init__(self) -> None:
        for record in self.suite:
            require_motion(record)

    @classmethod
    def of(cls, settings: Settings | None = None, records: Records | None = None) -> "Plan":
        settings = settings or Settings()
        suite = study_suite(records, settings.records)
        # The tallest building on the softest soil is the first to be impossible.
        tallest = max((settings.storeys, *settings.heights))
        Case.of(settings, tallest, max((settings.pga, *settings.intensities))).checked()
        return cls(settings, suite, Case.of(settings))

    @cached_property
    def cases(self) -> list[Case]:
        """The lowest building first, and then the weakest shaking."""
        given = self.settings
        others = [pga for pga in given.intensities if abs(pga - given.pga) > 1e-9]
        return [
            Case.of(given, storeys, pga)
            for storeys in sorted({given.storeys, *given.heights})
            for pga in sorted({given.pga, *others})
        ]

    @property
    def runs(self) -> int:
        """How many analyses the `cases` have. The optional analyses are not counted."""
        return 2 * len(self.suite) * len(self.cases)

    @property
    def queue(self) -> list[Case]:
        """The `cases` in the order in which they are run: the one in view first."""
        return sorted(self.cases, key=lambda case: case != self.case)

    def jobs(self) -> Iterator[Job]:
        """The `queue`, then the incremental analysis, then the far-field records."""
        for case in self.queue:
            yield from suite_jobs(case, self.suite)
        if self.settings.incremental:
            yield from incremental_jobs(self.case, self.suite)
        if self.settings.far_field:
            yield from far_field_jobs(self.case)
