"""One nonlinear analysis, cut down to what the study keeps."""

from dataclasses import dataclass

import numpy as np

from seismolab.core.arrays import Array, at_most, first_times, running_integral
from seismolab.engine import Job, Limit, Response, shake
from seismolab.motions import Record
from seismolab.motions.quiet_end import without_quiet_end
from seismolab.structures import Frame
from seismolab.studies.near_fault.design import Model

COLLAPSE = Limit("collapse", drift=0.10, stop=True)
_YIELDED = 1e-4
_FRAME_STEP = 0.04
_MOST_INSTANTS = 900


@dataclass(frozen=True, eq=False)
class Run:
    """Peaks, in N and as ratios of the storey height.

    A run that `collapsed` was stopped at 10% drift, so its peaks are lower bounds.
    """

    base_shear: float
    drift: Array
    residual_drift: float | None
    """None if the record's quiet end was left out."""
    collapsed: bool
    level: int
    """The worst hinge's place in `fema356.STATES`."""


@dataclass(frozen=True, eq=False)
class AnimatedRun(Run):
    """A run with the frame's motion during the strong shaking."""

    time: Array
    sway: Array
    """(instants, floors), m."""
    onsets: Array
    """(members, 2, 4): when each hinge entered each level after the first; infinite if never."""


def ground_motion(record: Record, factor: float, period: float | None) -> Record:
    """The record as it is run: scaled, and without its quiet end if the frame's period is given."""
    kept = record if period is None else without_quiet_end(record, period)
    return kept.scaled(factor)


def _thresholds(limits: Array) -> Array:
    """(members, 1, 4): the plastic rotation at which a hinge enters each level after the first."""
    rotations = np.column_stack([np.full(len(limits), _YIELDED), limits])
    return np.maximum(rotations, _YIELDED)[:, None]


def _peaks(response: Response, limits: Array, whole_record: bool) -> Run:
    passed = response.peak.hinge_rotation[..., None] >= _thresholds(limits)
    return Run(
        base_shear=float(response.peak.base_shear),
        drift=response.peak.drift,
        residual_drift=float(np.abs(response.final_drift).max()) if whole_record else None,
        collapsed=response.stopped is not None,
        level=int(passed.sum(axis=-1).max()),
    )


def analyse(
    frame: Frame, limits: Array, record: Record, factor: float, period: float | None
) -> Run:
    response = shake(frame, ground_motion(record, factor, period), limits=[COLLAPSE])
    return _peaks(response, limits, whole_record=period is None)


def strong_part(record: Record) -> tuple[float, float]:
    """From just before the shaking builds up until after it dies down, s."""
    shares = [running_integral(motion**2, 1.0) for motion in (record.acceleration, record.velocity)]
    start = min(np.interp(0.002 * total[-1], total, record.time) for total in shares)
    end = np.interp(0.98 * shares[0][-1], shares[0], record.time)
    return max(0.0, float(start) - 0.5), float(end) + 6.0


def animate(
    frame: Frame, limits: Array, record: Record, factor: float, period: float | None
) -> AnimatedRun:
    ground = ground_motion(record, factor, period)
    response = shake(frame, ground, limits=[COLLAPSE], history_step=_FRAME_STEP)
    time = response.time
    history = response.history
    assert time is not None and history is not None
    rotations = np.abs(history.hinge_rotation)
    onsets = first_times(time, rotations, response.peak.hinge_rotation, _thresholds(limits))

    start, end = strong_part(record)
    worst = time[np.abs(history.drift).max(axis=1).argmax()]
    end = max(end, worst + 1, onsets[np.isfinite(onsets)].max(initial=0))
    shown = np.flatnonzero((time >= min(start, worst)) & (time <= end))
    shown = at_most(shown, _MOST_INSTANTS)
    return AnimatedRun(
        **vars(_peaks(response, limits, whole_record=period is None)),
        time=time[shown].astype(np.float32),
        sway=history.floor_displacement[shown].astype(np.float16),
        onsets=onsets.astype(np.float32),
    )


def job(
    model: Model,
    record: Record,
    factor: float,
    period: float | None = None,
    *,
    animated: bool = False,
) -> Job:
    """`period` is as for `ground_motion`."""
    return Job(animate if animated else analyse, model.frame, model.limits, record, factor, period)
