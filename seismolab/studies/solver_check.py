"""One response history in both solvers, to check the built-in one against OpenSees."""

from dataclasses import dataclass

import numpy as np

from seismolab.core.arrays import Array
from seismolab.engine import Job, Limit, shake
from seismolab.jobs.job_context import SOLVERS, Solver
from seismolab.motions import Record
from seismolab.structures import Frame

_HISTORY_STEP = 0.02


@dataclass(frozen=True, eq=False)
class Shaking:
    """The arguments of one call of `shake`. The record is already scaled."""

    frame: Frame
    record: Record
    step: float | None = None
    limits: tuple[Limit, ...] = ()


@dataclass(frozen=True, eq=False)
class Trace:
    """Histories (s, m and N), and the peaks over every step."""

    time: Array
    roof: Array
    base_shear: Array
    peak_roof: float
    peak_base_shear: float
    peak_drift: float
    stopped: str | None


def trace(shaking: Shaking, *, solver: Solver) -> Trace:
    response = shake(
        shaking.frame,
        shaking.record,
        step=shaking.step,
        limits=shaking.limits,
        history_step=_HISTORY_STEP,
        solver=solver,
    )
    time = response.time
    history = response.history
    peak = response.peak
    assert time is not None and history is not None
    return Trace(
        time=time,
        roof=np.array(history.roof_displacement),
        base_shear=np.array(history.base_shear),
        peak_roof=float(peak.roof_displacement),
        peak_base_shear=float(peak.base_shear),
        peak_drift=float(peak.drift.max()),
        stopped=response.stopped,
    )


def jobs(shaking: Shaking) -> list[Job]:
    """In the built-in solver, and then in OpenSees."""
    return [Job(trace, shaking, solver=solver) for solver in SOLVERS]


def verdict(ours: Trace, reference: Trace) -> str:
    """How far the built-in solver's peaks are from those of OpenSees."""
    roof = ours.peak_roof / reference.peak_roof - 1
    shear = ours.peak_base_shear / reference.peak_base_shear - 1
    drift = ours.peak_drift / reference.peak_drift - 1
    sentences = [
        f"The built-in solver differs from OpenSees by {roof:+z.2%} in peak roof displacement, "
        f"{shear:+z.2%} in peak base shear and {drift:+z.2%} in the largest storey drift."
    ]
    for name, one in (("The built-in solver", ours), ("OpenSees", reference)):
        if one.stopped:
            sentences.append(f"{name} stopped at {one.time[-1]:.2f} s: {one.stopped}.")
    return " ".join(sentences)
