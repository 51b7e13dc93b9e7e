"""The analyses, each cut down to what the study keeps; and the plan of all of them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from seismolab.codes.choice import code_of
from seismolab.core.arrays import Array, at_most, first_times
from seismolab.core.units import G
from seismolab.engine import Job, Limit, NotConverged, Response, push, shake
from seismolab.engine.incremental import find_events
from seismolab.engine.response import Event
from seismolab.motions import Record, Suite, intensity_measures, response_spectrum
from seismolab.motions.record import require_motion
from seismolab.motions.suites import Records, study_suite
from seismolab.structures import Bar, Frame
from seismolab.studies.frame.design import COLLAPSE, COLLAPSE_DRIFT, Model, first_mode, model_of
from seismolab.studies.frame.existing import failing_storey
from seismolab.studies.frame.settings import Settings
from seismolab.studies.pipeline import BasePlan

STUDY = "frame"
PUSH_DRIFT, PUSH_STEPS = 0.08, 400
"""The pushover moves the roof by up to this share of its height, in so many steps."""
NO_RESISTANCE = "no resistance"
"""The collapse of a pushed frame whose base shear has fallen to zero."""
MOST_SA = 30 * G
_ANIMATION_STEP = 0.04
_MOST_INSTANTS = 900
_STEPS_A_PERIOD = 25

Limits = tuple[Limit, ...]


@dataclass(frozen=True, eq=False)
class Peaks:
    """Of one analysis: each storey's drift ratio and shear (N), and the roof's displacement (m).

    `collapse` names what stopped the run, if anything did. A response history also has each
    floor's `acceleration` (m/s²).
    """

    drift: Array
    shear: Array
    roof: float
    collapse: str | None = None
    acceleration: Array | None = None

    @classmethod
    def of(cls, response: Response) -> "Peaks":
        peak = response.peak
        roof = float(peak.roof_displacement)
        return cls(
            peak.drift, peak.storey_shear, roof, response.stopped, response.floor_acceleration
        )

    @property
    def cause(self) -> str | None:
        """`collapse`, in words. With no large drift, the solver stopped for a beam that fell."""
        if self.collapse != COLLAPSE.name:
            return self.collapse
        if self.drift.max() < 0.999 * COLLAPSE_DRIFT:
            return "the fall of a beam"
        return f"a drift of {COLLAPSE_DRIFT:.0%} in storey {self.drift.argmax() + 1}"


@dataclass(frozen=True, eq=False)
class AnimationData:
    """A response history or a pushover, to be drawn. A pushover's `time` counts its steps."""

    time: Array
    sway: Array
    """(instants, floors), m."""
    base_shear: Array
    onsets: Array
    """(members, 2 ends, levels): when each reached each level of damage; infinite if never."""
    peaks: Peaks
    converged: bool = True
    events: tuple[Event, ...] = ()


def _animation(
    frame: Frame, damage: Array, response: Response, shown: NDArray[np.intp]
) -> AnimationData:
    """`shown` are the indices of the instants to keep."""
    time = response.time
    history = response.history
    peak = response.peak
    assert time is not None and history is not None
    bars = np.array([isinstance(member, Bar) for member in frame.members])[:, None]

    def plastic(deformations: Array) -> Array:
        return np.abs(np.where(bars, deformations[..., :1], deformations[..., 1:]))

    onsets = first_times(time, plastic(history.plastic), plastic(peak.plastic), damage[:, None])
    shear = history.base_shear if response.load is None else response.load
    return AnimationData(
        time[shown],
        history.floor_displacement[shown],
        shear[shown],
        onsets,
        Peaks.of(response),
        events=response.events,
    )


def animate_shaking(frame: Frame, limits: Limits, damage: Array, record: Record) -> AnimationData:
    """Only the strong part of the shaking is kept, with the largest drift."""
    response = shake(frame, record, limits=limits, history_step=_ANIMATION_STEP)
    time = response.time
    history = response.history
    strong = intensity_measures(record)
    assert time is not None and history is not None
    worst = time[np.abs(history.drift).max(axis=1).argmax()]
    start = min(strong.strong_start, worst) - 3
    end = max(strong.strong_end, worst) + 6
    shown = at_most(np.flatnonzero((time >= start) & (time <= end)), _MOST_INSTANTS)
    return _animation(frame, damage, response, shown)


def animate_pushover(frame: Frame, limits: Limits, damage: Array, pattern: Array) -> AnimationData:
    """It ends at a collapse, when the frame has no strength left, or where the solver stops."""
    target = PUSH_DRIFT * frame.floor_heights[-1]
    converged = True
    try:
        response = push(frame, [target], pattern=pattern, steps=PUSH_STEPS, limits=limits)
    except NotConverged as error:
        if error.partial is None or error.partial.duration < 2:
            raise
        response = error.partial
        converged = False
    assert response.load is not None
    spent = np.flatnonzero(response.load[1:] <= 0)
    if not spent.size:
        animation = _animation(frame, damage, response, np.arange(response.load.size))
        return replace(animation, converged=converged)
    # From here on, the frame stands only because the push holds it back.
    animation = _animation(frame, damage, response, np.arange(max(spent[0] + 1, 2)))
    events = tuple(event for event in animation.events if event.time <= animation.time[-1])
    return replace(animation, peaks=replace(animation.peaks, collapse=NO_RESISTANCE), events=events)


def histories(
    elastic: Frame, frame: Frame, limits: Limits, record: Record, factor: float
) -> tuple[Peaks, Peaks]:
    """The linear and then the nonlinear response to one record."""
    scaled = record.scaled(factor)
    return Peaks.of(shake(elastic, scaled)), Peaks.of(shake(frame, scaled, limits=limits))


@dataclass(frozen=True, eq=False)
class Curve:
    """One record's incremental analysis: the largest storey drift at each Sa(T1) (m/s²) that the
    frame survived. `collapse` is the lowest Sa(T1) found that it did not survive: infinite if
    there is none up to `MOST_SA`, and NaN if the solver failed below that. `storey`, from 1, is
    the one that fails in that collapse, and `last_drift` is the largest drift by then."""

    sa: Array
    drift: Array
    collapse: float
    cause: str
    runs: int
    storey: int | None = None
    last_drift: float = COLLAPSE_DRIFT


def incremental(
    frame: Frame,
    limits: Limits,
    record: Record,
    own_sa: float,
    design_sa: float,
    step: float | None = None,
) -> Curve:
    """`own_sa` is the record's Sa(T1) as recorded, and `step` is the time step (s)."""
    drifts = {}
    causes = {}
    storeys = {}

    def trial(sa: float) -> dict[str, float] | None:
        try:
            response = shake(frame, record.scaled(sa / own_sa), step=step, limits=limits)
        except NotConverged:
            return None
        drifts[sa] = float(response.peak.drift.max())
        causes[sa] = response.stopped
        storeys[sa] = failing_storey(frame, response.events, response.peak.drift)
        return {"collapse": math.inf if response.stopped else drifts[sa] / COLLAPSE_DRIFT}

    # Braces and infill are slow to analyse, so a frame with them has fewer points on its curve.
    growth = 1.6 if any(isinstance(member, Bar) for member in frame.members) else 1.3
    search = find_events(
        trial,
        step=design_sa / 20,
        start=design_sa / 2,
        most=MOST_SA,
        ends=["collapse"],
        growth=growth,
    )
    found = search.first.get("collapse")
    collapse = found or (math.nan if search.failed else math.inf)
    survived = sorted(sa for sa in drifts if not causes[sa] and sa < (found or math.inf))
    sas = np.array([0.0, *survived])
    peaks = np.array([0.0, *map(drifts.get, survived)])
    cause = causes.get(collapse) or ""
    last_drift = min(drifts.get(collapse, math.inf), COLLAPSE_DRIFT)
    return Curve(sas, peaks, collapse, cause, len(search.trials), storeys.get(collapse), last_drift)


def _four_figures(value: float) -> float:
    """So that every machine finds the same stored result."""
    return float(f"{value:.4g}")


def sa_of(record: Record, model: Model) -> float:
    """The record's Sa(T1), m/s²."""
    return _four_figures(response_spectrum(require_motion(record), [model.period]).psa[0])


def push_pattern(model: Model) -> Array:
    """Mass times the first mode, as the N2 method assumes."""
    return np.round(model.building.masses * first_mode(model))


def pushover_job(model: Model) -> Job:
    damage = model.assembly.damage
    return Job(animate_pushover, model.frame, model.limits, damage, push_pattern(model))


def shaking_job(model: Model, record: Record) -> Job:
    return Job(animate_shaking, model.frame, model.limits, model.assembly.damage, record)


@dataclass(frozen=True, eq=False)
class Plan(BasePlan[Settings]):
    """The pushover, then the two histories of each record, then each record's incremental run."""

    model: Model
    suite: Suite

    @classmethod
    def of(cls, settings: Settings, records: Records | None = None) -> "Plan":
        suite = study_suite(records, settings.records)
        for record in suite:
            require_motion(record)
        return cls(settings, model_of(settings), suite)

    @cached_property
    def own_sas(self) -> list[float]:
        return [sa_of(record, self.model) for record in self.suite]

    @cached_property
    def factors(self) -> list[float]:
        """On each record, for the histories."""
        if self.settings.scaling == "period":
            return [_four_figures(self.model.design_sa / sa) for sa in self.own_sas]
        site = self.settings.site
        scaled = code_of(site).scale_records(site, list(self.suite), self.model.period).records
        return [
            _four_figures(new.pga / old.pga) for new, old in zip(scaled, self.suite, strict=True)
        ]

    def scaled(self, record: Record) -> Record:
        """One record, as the settings ask for the animation and the script."""
        if self.settings.as_recorded:
            return require_motion(record)
        target = self.settings.intensity * self.model.design_sa
        return record.scaled(_four_figures(target / sa_of(record, self.model)))

    @property
    def history_places(self) -> range:
        """Among the jobs. The pushover is the first."""
        return range(1, 1 + len(self.suite))

    @property
    def curve_places(self) -> range:
        start = self.history_places.stop
        return range(start, start + len(self.suite) * self.settings.incremental)

    @property
    def curve_step(self) -> float | None:
        """The time step of the incremental runs (s). The usual one follows the uncracked period,
        which an old building loses long before it is in danger."""
        if self.settings.existing is None:
            return None
        return _four_figures(min(0.01, self.model.period / _STEPS_A_PERIOD))

    def jobs(self) -> Iterator[Job]:
        model = self.model
        elastic = self.model.assembly.elastic
        members = tuple(replace(member, p_delta=False) for member in elastic.members)  # type: ignore[arg-type]
        first_order = replace(elastic, members=members)
        yield pushover_job(model)
        for record, factor in zip(self.suite, self.factors, strict=True):
            yield Job(histories, first_order, model.frame, model.limits, record, factor)
        if self.settings.incremental:
            design_sa = _four_figures(model.design_sa)
            for record, sa in zip(self.suite, self.own_sas, strict=True):
                yield Job(
                    incremental, model.frame, model.limits, record, sa, design_sa, self.curve_step
                )
