"""One frame under one record, at each PGA of a ladder; and the plan of all the ladders."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from itertools import takewhile
from typing import cast

import numpy as np

from seismolab.codes.steel import ST37
from seismolab.core.arrays import Array, running_integral
from seismolab.core.units import G
from seismolab.engine import Job, Limit, NotConverged, Response, shake
from seismolab.motions import Record, Suite
from seismolab.motions.quiet_end import PERIODS, without_quiet_end
from seismolab.motions.stations import mixed_order
from seismolab.motions.suites import Records, study_suite
from seismolab.structures import Frame
from seismolab.studies.bracing.design import Model, Pair, pair_of
from seismolab.studies.bracing.settings import MOST_PGA, Settings
from seismolab.studies.pipeline import BasePlan

STUDY = "bracing"
FIRST_PGA = 0.05 * G
STRUT_YIELDS = 0.95
"""A strut's force curves over to Fy·A, so it is said to yield at this share of that."""
# A ladder is given up after this many runs in a row that do not converge.
_MOST_FAILURES = 3
# The PGA rises by this much while the frame stays elastic.
_ELASTIC_STEP = 0.05 * G
BUCKLES = "brace buckles"
YIELDS = "brace yields"
HINGES = "column hinges"
COLUMN = "column buckles"
MECHANISM = "mechanism"
ROTATION = "hinge exhausted"
DRIFTS = {"1.5% drift": 0.015, "2% drift": 0.02, "3% drift": 0.03}
LAST_DRIFT = "3% drift"
EVENTS = (BUCKLES, YIELDS, HINGES, COLUMN, MECHANISM, ROTATION, *DRIFTS)
LIMITS = (COLUMN, MECHANISM, ROTATION, LAST_DRIFT)
"""Each ends a run; the first to happen is the frame's limit."""
PLASTIC = "hinge yields"
_OUTCOMES = {
    COLUMN: "a {} buckles",
    MECHANISM: "{} becomes a mechanism",
    ROTATION: "a hinge in a {} passes its rotation capacity",
    LAST_DRIFT: "{} reaches 3% drift",
}


@dataclass(frozen=True, eq=False)
class Setup:
    """A frame, what is watched in it, its time step and its first period."""

    frame: Frame
    limits: tuple[Limit, ...]
    step: float
    period: float


@lru_cache(maxsize=128)
def setup_of(model: Model) -> Setup:
    layout = model.layout
    shapes = layout.column_shapes
    hinges = layout.hinges
    braces = layout.each_brace
    columns = range(len(shapes))
    bars = list(layout.brace_members)
    hinged = list(hinges)
    squash = [shape.area * ST37.yield_stress for shape in shapes]
    plastic = [1.18 * shape.plastic_modulus * ST37.yield_stress for shape in shapes]
    strengths = [layout.column_strength(shape) for shape in shapes]
    yielding = [hinge.law.strength for hinge in hinges.values()]
    capacities = [hinge.limits[-1] for hinge in hinges.values()]
    at_yield = STRUT_YIELDS if layout.settings.brace_model == "strut" else 1.0
    limits = [
        Limit(
            BUCKLES, items=bars, shortening=[b.compressive_strength / b.stiffness for b in braces]
        ),
        Limit(YIELDS, items=bars, tension=[at_yield * b.tensile_strength for b in braces]),
        Limit(HINGES, items=list(columns), compression=squash, tension=squash, moment=plastic),
        Limit(PLASTIC, items=hinged, moment=yielding),
        Limit(COLUMN, items=list(columns), compression=strengths, stop=True),
        Limit(ROTATION, items=hinged, hinge_rotation=capacities, stop=True),
        *(Limit(name, drift=drift, stop=name == LAST_DRIFT) for name, drift in DRIFTS.items()),
    ]
    for storey in range(layout.storeys):
        # A pinned base or the roof is a hinge already, so one more in each column will do.
        on_pins = storey == 0 and not layout.settings.fixed_bases
        at_roof = storey + 1 == layout.storeys
        pinned = on_pins or at_roof
        moments = yielding[3 * storey : 3 * storey + 3]
        if not (on_pins and at_roof):
            limits.append(
                Limit(
                    f"{MECHANISM} in storey {storey + 1}",
                    items=list(columns[3 * storey : 3 * storey + 3]),
                    moment=moments if pinned else None,
                    lesser_moment=None if pinned else moments,
                    together=True,
                    stop=True,
                )
            )
    period = round(model.period, 2)
    step = 0.01 / math.ceil(0.2 / period)
    return Setup(model.frame, tuple(limits), step, period)


@lru_cache(maxsize=64)
def strong_shaking(record: Record, period: float) -> Record:
    """At a PGA of 1: from a second before 0.1% of the Arias intensity, and without the quiet end.

    A record that ends while it is strong is followed by still ground.
    """
    energy = running_integral(record.acceleration**2, 1.0)
    start = int(np.searchsorted(energy, 0.001 * energy[-1])) - math.ceil(1 / record.dt)
    still = math.ceil(PERIODS * period / record.dt)
    kept = np.pad(record.acceleration[max(0, start) :], (0, still))
    return without_quiet_end(Record(kept / record.pga, record.dt, name=record.name), period)


def kind(name: str) -> str:
    return MECHANISM if name.startswith(MECHANISM) else name


def event_times(response: Response) -> dict[str, float]:
    """When each of the `EVENTS` first happens in a run."""
    columns = response.usage[COLUMN].size
    times = dict[str, float]()
    for event in response.events:
        # A column hinges when it yields under moment and axial force, or its hinge law does.
        name = HINGES if event.name == PLASTIC and event.item < columns else kind(event.name)
        if name in EVENTS:
            times.setdefault(name, event.time)
    return times


def outcome(frame: Frame, response: Response) -> str:
    """What stopped a run, in words; empty if nothing did."""
    event = response.first(response.stopped) if response.stopped else None
    if event is None:
        return "the frame collapses" if response.stopped else ""
    if kind(event.name) == MECHANISM:
        # The hinges at a floor form in the weaker columns, which may be those of the storey
        # next to the one that sways.
        place = f"storey {np.abs(response.final_drift).argmax() + 1}"
    elif event.name == LAST_DRIFT:
        place = f"storey {event.item + 1}"
    else:
        place = frame.members[event.item].name.removeprefix("left ").removeprefix("right ")
    return _OUTCOMES[kind(event.name)].format(place).replace("a outer", "an outer")


def column_usage(response: Response) -> Array:
    """For each storey, the braced bay's largest column force over its buckling load."""
    usage: Array = response.usage[COLUMN].reshape(-1, 3)[:, :2].max(axis=1)
    return usage


def shake_at(setup: Setup, record: Record, pga: float, every: float | None = None) -> Response:
    """`every` is the time between the states that are kept, s."""
    scaled = strong_shaking(record, setup.period).scaled(pga)
    return shake(setup.frame, scaled, step=setup.step, limits=setup.limits, history_step=every)


@dataclass(frozen=True, eq=False)
class Climb:
    """One frame under one record, up to its limit. Arrays hold the peaks of each run in a row, and
    `drift`, `shear` and `column_usage` have a column for each storey."""

    pga: Array
    roof: Array
    drift: Array
    shear: Array
    column_usage: Array
    first: dict[str, int]
    """The row of the first run in which each event happens."""
    instants: dict[str, tuple[float, float]]
    """In that run, the sizes of the roof's displacement and of the base shear as it happens."""
    limit: str | None
    """One of `LIMITS`; None if no run reached one."""
    outcome: str
    failed: tuple[float, ...]
    """The PGAs at which a run did not converge, and so has no row."""


def _instants(
    setup: Setup, record: Record, pga: float, times: dict[str, float]
) -> dict[str, tuple[float, float]]:
    """Repeats a run as far as the last of these times, and reads its state at each."""
    motion = strong_shaking(record, setup.period)
    count = math.ceil(max(times.values()) / motion.dt) + 2
    start = Record(motion.acceleration[:count] * pga, motion.dt)
    response = shake(setup.frame, start, step=setup.step, limits=setup.limits, history_step=0.0)
    assert response.time is not None and response.history is not None
    roof = np.abs(response.history.roof_displacement)
    shear = np.abs(response.history.base_shear)
    steps = {event: np.abs(response.time - time).argmin() for event, time in times.items()}
    return {event: (float(roof[n]), float(shear[n])) for event, n in steps.items()}


def _pgas(step: float, run: Callable[[float], Response | None]) -> list[float]:
    """Every step of the PGA, except some of those at which the frame is known to be elastic.

    A frame that is elastic at one PGA is elastic at every lower one. Above that range response need
    not grow with the PGA: an event can come and go, so no step may be skipped.
    """

    def is_elastic(pga: float) -> bool:
        response = run(pga)
        return response is not None and not response.events

    rungs = range(max(1, round(FIRST_PGA / step)), round(MOST_PGA / step) + 1)
    pgas = [rung * step for rung in rungs]
    stride = max(1, round(_ELASTIC_STEP / step))
    elastic = list(takewhile(is_elastic, pgas[::stride]))
    highest = max(elastic, default=0.0)
    return elastic + [pga for pga in pgas if pga > highest]


def climb(setup: Setup, record: Record, step: float) -> Climb:
    """Raises the PGA by `step` until a run reaches the frame's limit."""
    first: dict[str, int] = {}

    @cache
    def run(pga: float) -> Response | None:
        """None if it does not converge. An event that is found needs no more watching."""
        found = {*first, PLASTIC} if HINGES in first else first
        watched = tuple(limit for limit in setup.limits if limit.name not in found)
        try:
            return shake_at(replace(setup, limits=watched), record, pga)
        except NotConverged:
            return None

    rows: list[tuple[float, float | Array, Array, Array, Array]] = []
    failed = []
    instants: dict[str, tuple[float, float]] = {}
    failures_in_a_row = 0
    limit = None
    told = ""
    for pga in _pgas(step, run):
        response = run(pga)
        if response is None:
            failed.append(pga)
            failures_in_a_row += 1
            if failures_in_a_row == _MOST_FAILURES:
                break
            continue
        failures_in_a_row = 0
        new = {event: time for event, time in event_times(response).items() if event not in first}
        if new:
            first.update(dict.fromkeys(new, len(rows)))
            instants.update(_instants(setup, record, pga, new))
        peak = response.peak
        rows.append(
            (pga, peak.roof_displacement, peak.drift, peak.storey_shear, column_usage(response))
        )
        if response.stopped:
            limit = kind(response.stopped) if kind(response.stopped) in first else None
            told = outcome(setup.frame, response)
            break
    if not rows:
        raise NotConverged("No run converged, even at the lowest PGA.")
    pgas, *peaks = map(np.array, zip(*rows, strict=True))
    # In single precision they are stored in half the space.
    roof, drift, shear, usage = (cast(Array, values.astype(np.float32)) for values in peaks)
    return Climb(pgas, roof, drift, shear, usage, first, instants, limit, told, tuple(failed))


def job(model: Model, record: Record, step: float) -> Job:
    return Job(climb, setup_of(model), record, step, version=2)


@dataclass(frozen=True, eq=False)
class Plan(BasePlan[Settings]):
    """Every frame, designed both ways, under every record."""

    suite: Suite

    @classmethod
    def of(cls, settings: Settings, records: Records | None = None) -> "Plan":
        return cls(settings, study_suite(records, settings.records))

    @property
    def frames(self) -> list[tuple[str, int]]:
        """The bracing and the storeys of each, the lowest first."""
        return [(system, n) for n in self.settings.storeys for system in self.settings.systems]

    @cached_property
    def pairs(self) -> list[Pair]:
        return [pair_of(system, storeys, self.settings) for system, storeys in self.frames]

    def ladders(self) -> Iterator[tuple[Model, Record]]:
        """What each job climbs: record by record, in an order that mixes the stations. Capacity
        designs and tall frames take longest, so they go first. A frame is designed when it is
        reached."""
        records = self.suite.records
        for place in mixed_order(records):
            for system, storeys in reversed(self.frames):
                yield pair_of(system, storeys, self.settings).capacity, records[place]
            for system, storeys in reversed(self.frames):
                yield pair_of(system, storeys, self.settings).code, records[place]

    def jobs(self) -> Iterator[Job]:
        return (job(*ladder, self.settings.pga_step) for ladder in self.ladders())
