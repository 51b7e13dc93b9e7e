"""One run with its motion, for the page to play."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from seismolab.core.arrays import Array, at_most, first_times, running_integral
from seismolab.engine import shake
from seismolab.motions import Record
from seismolab.structures import Frame, State
from seismolab.structures.state import LEAST_PLASTIC
from seismolab.studies.cd.analysis import COLLAPSE, Run, run_of, shaking_of
from seismolab.studies.cd.design import Recipe, model_of

_STEP = 0.05
_MOST_INSTANTS = 500


@dataclass(frozen=True, eq=False)
class Animation:
    """The same `run` as the study's, and the strong part of its shaking."""

    run: Run
    time: Array
    sway: Array
    """(instants, floors), m."""
    onsets: Array
    """(members, 2, 2): when each hinge passed yield, and its ultimate point; infinite if never."""


def _onsets(frame: Frame, time: Array, history: State) -> Array:
    """When each hinge passed yield, and its ultimate point, in sagging or in hogging."""
    members: Any = frame.members
    laws = [member.ends[0] for member in members]
    ultimate = np.array([law.plastic_at(2) for law in laws])
    limits = np.stack([np.full(ultimate.shape, LEAST_PLASTIC), ultimate], axis=-1)
    sagging = np.stack([-history.plastic[..., 1], history.plastic[..., 2]], axis=-1)
    by_side = [
        first_times(time, rotation, rotation.max(axis=0), limits[:, None, side])
        for side, rotation in enumerate([sagging, -sagging])
    ]
    return np.minimum(*by_side)


def animate(recipe: Recipe, record: Record, factor: float) -> Animation:
    """Sizes a frame, and shakes it with the record times `factor`."""
    model = model_of(recipe)
    shaking = shaking_of(model, record, factor)
    response = shake(model.frame, shaking, limits=[COLLAPSE], history_step=_STEP)
    time = response.time
    history = response.history
    assert time is not None and history is not None

    onsets = _onsets(model.frame, time, history)
    intensity = running_integral(record.acceleration**2, 1.0)
    start, end = np.interp(np.array([0.002, 0.95]) * intensity[-1], intensity, record.time)
    worst = time[np.abs(history.roof_displacement).argmax()]
    end = max(end + 4, worst + 2, onsets[np.isfinite(onsets)].max(initial=0))
    shown = np.flatnonzero((time >= min(start - 0.5, worst)) & (time <= end))
    shown = at_most(shown, _MOST_INSTANTS)
    return Animation(
        run=run_of(model, response),
        time=time[shown].astype(np.float32),
        sway=history.floor_displacement[shown].astype(np.float16),
        onsets=onsets.astype(np.float32),
    )
