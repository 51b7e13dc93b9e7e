"""A pushover of a building's members, to put beside the hand mechanism as the paper does."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from seismolab import engine
from seismolab.core.arrays import Array
from seismolab.core.tables import Column, Result, Table
from seismolab.core.units import PERCENT
from seismolab.jobs.job_context import Solver
from seismolab.structures import Frame, with_leaning_column
from seismolab.structures.existing.retrofits import floor_weights
from seismolab.studies.screening.analysis import STUDY
from seismolab.studies.screening.design import frame_of
from seismolab.studies.screening.settings import Building
from seismolab.studies.screening.strengths import Strengths, force_pattern, storey_strengths

_ROOF_DRIFT = 0.03


def curve(
    frame: Frame, pattern: Array, direction: int, *, solver: Solver | None = None
) -> dict[str, Array]:
    """A job: the roof's drift and the base shear at each step, and the storeys' last drifts."""
    height = frame.floor_heights[-1]
    target = direction * _ROOF_DRIFT * height
    response = engine.push(frame, [target], pattern=pattern, steps=150, solver=solver)
    assert response.history is not None
    return {
        "drift": direction * response.history.roof_displacement / height,
        "shear": direction * response.history.base_shear,
        "storey_drift": direction * response.final_drift,
    }


def jobs(building: Building, solver: Solver | None = None) -> list[engine.Job]:
    """Without P-delta, as the hand method has it, and with."""
    strengths = storey_strengths(building)
    plain = frame_of(building, strengths)
    leaning = with_leaning_column(plain, floor_weights(building).tolist())
    loading = force_pattern(building), strengths.direction
    return [engine.Job(curve, frame, *loading, solver=solver) for frame in (plain, leaning)]


def check_jobs(building: Building, *, p_delta: bool) -> list[engine.Job]:
    """One of those pushovers in the built-in solver, and then in OpenSees."""
    place = 1 if p_delta else 0
    return [jobs(building, "builtin")[place], jobs(building, "opensees")[place]]


def difference(ours: dict[str, Array], reference: dict[str, Array]) -> str:
    """How far the built-in solver's curve is from that of OpenSees."""
    peak = reference["shear"].max()
    # Each solver divides a step where it needs to, so only the steps of both are compared.
    our_steps, their_steps = np.nonzero(np.abs(ours["drift"][:, None] - reference["drift"]) < 1e-7)
    gap = np.abs(ours["shear"][our_steps] - reference["shear"][their_steps]).max()
    return (
        f"The built-in solver differs from OpenSees by {ours['shear'].max() / peak - 1:+z.2%} in "
        f"peak base shear. At equal roof drift, the largest gap is {gap / peak:.2%} of that peak."
    )


@dataclass(frozen=True, eq=False, repr=False)
class Pushover(Result):
    """A building's pushover curves. `to_frame()` has a row for each step."""

    roof_drift: Array
    """The roof's displacement over its height, at each step."""
    coefficient: Array
    """The base shear over the weight at each step, without P-delta."""
    with_p_delta: Array
    """The same, with P-delta."""
    storey_drift: Array
    """Each storey's drift ratio at the end of the push without P-delta, lowest first."""
    _strengths: Strengths

    @property
    def strength(self) -> float:
        """The largest base shear over the weight, without P-delta."""
        return float(self.coefficient.max())

    @property
    def by_hand(self) -> float:
        """The hand method's C_by, corrected for the weak storey."""
        return self._strengths.base_c_by

    def _summary(self) -> str:
        return (
            f"The pushover reaches C = {self.strength:.3f}, and {self.with_p_delta.max():.3f} with "
            f"P-delta. The hand mechanism gives {self.by_hand:.3f} for the weak storey and "
            f"{self._strengths.c_by[0]:.3f} for the first."
        )

    def _table(self) -> Table:
        return Table(
            Column("roof_drift", "Roof drift", self.roof_drift, PERCENT),
            Column("coefficient", "Base shear / weight", self.coefficient),
            Column("with_p_delta", "With P-delta", self.with_p_delta),
        )


def finish(building: Building, batch: engine.Batch) -> Pushover:
    """From the results of `jobs`."""
    plain, leaning = batch.require()
    strengths = storey_strengths(building)
    shears = plain["shear"], np.interp(plain["drift"], leaning["drift"], leaning["shear"])
    first, second = (shear / strengths.carried[0] for shear in shears)
    return Pushover(plain["drift"], first, second, plain["storey_drift"], strengths)


def push_over(
    building: Building,
    *,
    progress: Callable[[int, int], None] | None = None,
    cancel: threading.Event | None = None,
) -> Pushover:
    """Pushes all the building's frames together to 3% roof drift, and gives the curves.

    The building must have members, which here yield only in flexure. `progress` is called as
    `progress(done, total)`, and setting `cancel` stops the work.
    """
    batch = engine.run(jobs(building), study=STUDY, progress=progress, cancel=cancel)
    return finish(building, batch)
