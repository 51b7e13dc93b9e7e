"""Single runs for the page: a frame in motion, and a frame pushed over."""

from dataclasses import dataclass

import numpy as np

from seismolab.core.arrays import Array
from seismolab.engine import Event, Job, NotConverged, push
from seismolab.motions import Record
from seismolab.structures import Bar
from seismolab.structures.braces import Brace
from seismolab.studies.bracing.analysis import (
    BUCKLES,
    COLUMN,
    DRIFTS,
    LAST_DRIFT,
    Setup,
    column_usage,
    event_times,
    outcome,
    setup_of,
    shake_at,
)
from seismolab.studies.bracing.design import Model


@dataclass(frozen=True, eq=False)
class AnimationData:
    """Arrays have a row for each instant, in m."""

    time: Array
    sway: Array
    """Of each floor."""
    rise: Array
    """Of the middle of each beam that braces meet."""
    bow: Array
    """Of each brace."""
    events: tuple[Event, ...]
    drift: float
    column_usage: float
    """The largest column force over its buckling load."""
    outcome: str
    """What stopped the run; empty if nothing did."""
    worst: int
    """The instant of the largest drift; or the last, if the run was stopped."""


def animation(setup: Setup, braces: tuple[Brace, ...], record: Record, pga: float) -> AnimationData:
    frame = setup.frame
    every = 0.04 if len(frame.floor_heights) > 3 else 0.02
    response = shake_at(setup, record, pga, every)
    time = response.time
    history = response.history
    assert time is not None and history is not None
    bars = [n for n, member in enumerate(frame.members) if isinstance(member, Bar)]
    buckled = {event.item: event.time for event in response.events if event.name == BUCKLES}
    bows = []
    for n, brace in zip(bars, braces, strict=True):
        bow = brace.bow(history.deformation[:, n, 0], history.axial[:, n])
        bows.append(np.where(time >= buckled.get(n, np.inf), bow, 0.0))
    middles = [half.j for half in frame.members[bars[-1] + 1 :: 2]]
    return AnimationData(
        time.astype(np.float32),
        history.floor_displacement.astype(np.float16),
        history.displacement[:, middles, 1].astype(np.float16),
        np.round(np.transpose(bows), 2).astype(np.float16),
        response.events,
        float(response.peak.drift.max()),
        float(column_usage(response).max()),
        outcome(frame, response),
        time.size - 1 if response.stopped else int(np.abs(history.drift).max(axis=1).argmax()),
    )


def animation_job(model: Model, record: Record, pga: float) -> Job:
    return Job(animation, setup_of(model), model.layout.each_brace, record, pga, version=2)


@dataclass(frozen=True, eq=False)
class Pushover:
    roof: Array
    base_shear: Array
    first: dict[str, int]
    """The step at which each event first happens."""
    column_usage: float
    """The largest column force over its buckling load."""
    finished: bool
    """False if the solver stopped before any limit."""


def pushover(setup: Setup, pattern: Array, direction: int) -> Pushover:
    target = direction * 1.02 * DRIFTS[LAST_DRIFT] * setup.frame.floor_heights[-1]
    # Where a storey sheds its load the curve snaps back, and another step may get across.
    for steps in (1000, 600, 1500):
        try:
            response = push(
                setup.frame, [target], pattern=pattern, steps=steps, limits=setup.limits
            )
        except NotConverged as error:
            if error.partial is None:
                raise
            response = error.partial
        else:
            finished = True
            break
    else:
        finished = False
    history = response.history
    assert history is not None
    first = {event: int(step) for event, step in event_times(response).items()}
    roof, shear = np.array([history.roof_displacement, history.base_shear], dtype=np.float32)
    return Pushover(roof, shear, first, float(response.usage[COLUMN].max()), finished)


def pushover_jobs(model: Model) -> list[Job]:
    """Under the code's floor forces. A single diagonal is pushed both ways."""
    directions = (1, -1) if model.layout.system == "Z" else (1,)
    setup = setup_of(model)
    pattern = model.checks.forces.forces
    return [Job(pushover, setup, pattern, way) for way in directions]
