"""One nonlinear analysis, cut down in its worker to what the study and the page need."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from seismolab.core.arrays import Array, at_most, running_integral
from seismolab.engine import Limit, shake
from seismolab.motions import Record
from seismolab.structures import Frame, State
from seismolab.structures.concrete_frames import Outline
from seismolab.structures.concrete_hinges import hinged_frame
from seismolab.structures.concrete_sizing import size_frame
from seismolab.studies.cd.design import Model

STUDY = "cd"
COLLAPSE_DRIFT = 0.10
_FILM_STEP = 0.05
_MOST_INSTANTS = 500


@dataclass(frozen=True, eq=False)
class Run:
    """The frame as it was designed, its peaks, and a film of the strong shaking.

    A run that `collapsed` was stopped at 10% drift, so its peaks are lower bounds.
    """

    outlines: tuple[Outline, ...]
    period: float
    forces: Array
    """The design force on each floor, N."""
    elastic: Array
    """Each floor's displacement under those, m."""
    displacement: Array
    drift: Array
    collapsed: bool
    time: Array
    sway: Array
    """(instants, floors), m."""
    onsets: Array
    """(members, 2, 2): when each hinge passed yield, and its ultimate point; infinite if never."""


def _levels(frame: Frame, state: State) -> Array:
    """Whether each hinge is past yield, and past its ultimate point: (..., members, 2, 2)."""
    members: Any = frame.members
    laws = [member.ends[0] for member in members]
    points = np.array([(law.positive[1:], law.negative[1:]) for law in laws])
    stiffness = np.array([law.stiffness for law in laws])[:, None, None]
    limits = points[..., 0] - points[..., 1] / stiffness
    sagging = (state.hinge_rotation * [-1, 1])[..., None]
    return (sagging >= limits[:, None, 0]) | (-sagging >= limits[:, None, 1])


def analyse(model: Model, record: Record, factor: float) -> Run:
    sized = size_frame(model.brief)
    frame = hinged_frame(sized, model.behaviour, model.damping)
    collapse = Limit("collapse", drift=COLLAPSE_DRIFT, stop=True)
    response = shake(frame, record.scaled(factor), limits=[collapse], history_step=_FILM_STEP)
    time, history, peak = response.time, response.history, response.peak
    assert time is not None and history is not None

    passed = _levels(frame, history)
    onsets = np.where(passed.any(axis=0), time[passed.argmax(axis=0)], np.inf)
    intensity = running_integral(record.acceleration**2, 1.0)
    start, end = np.interp(np.array([0.002, 0.95]) * intensity[-1], intensity, record.time)
    worst = time[np.abs(history.roof_displacement).argmax()]
    end = max(end + 4, worst + 2, onsets[np.isfinite(onsets)].max(initial=0))
    shown = np.flatnonzero((time >= min(start - 0.5, worst)) & (time <= end))
    shown = at_most(shown, _MOST_INSTANTS)
    return Run(
        outlines=sized.outlines,
        period=float(sized.analysis.periods[0]),
        forces=sized.analysis.forces.forces,
        elastic=sized.analysis.quake.floor_displacement,
        displacement=peak.floor_displacement,
        drift=peak.drift,
        collapsed=response.stopped is not None,
        time=time[shown].astype(np.float32),
        sway=history.floor_displacement[shown].astype(np.float16),
        onsets=onsets.astype(np.float32),
    )
