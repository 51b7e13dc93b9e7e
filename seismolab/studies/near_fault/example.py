"""The paper's worked example: seven storeys under Superstition Hills 1987."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seismolab import engine
from seismolab.core.arrays import Array
from seismolab.core.tables import Column, Table
from seismolab.core.units import TONF, G
from seismolab.motions import Record, load_record, response_spectrum, scale_to_pga
from seismolab.studies.near_fault.analysis import STUDY
from seismolab.studies.near_fault.design import model_of
from seismolab.studies.near_fault.paper import estimate, published
from seismolab.studies.near_fault.procedures import predict
from seismolab.studies.near_fault.runs import job
from seismolab.studies.near_fault.settings import Settings

QUANTITIES = ("Base shear (tonf)", "Drift 1 (cm)", "Drift 4 (cm)", "Drift 7 (cm)")
METHODS = ("static", "modal", "nonlinear")
STAND_IN = (
    "Calipatria is not in the library. Poe Road, from the same earthquake and scaled to "
    "Calipatria's PGAs, stands in for it; Imperial County Center is the paper's own."
)
GAP = (
    "The paper's linear shears need spectral accelerations of 1.2 and 2.2 g on this frame's weight "
    "with R = 10; the near pair's spectrum nowhere passes 1.1 g. It must scale them, or use a "
    "heavier frame, without saying so."
)
_STOREYS = [0, 3, 6]
_CM_A_STOREY = 320


def factors(intensity_ratio: float) -> Array:
    """Equations 5 and 8, for each of `QUANTITIES`."""
    found = estimate(7)
    return intensity_ratio * np.append(found.shear, found.drift[_STOREYS])


def records(far: Sequence[Record] | None) -> dict[str, Sequence[Record]]:
    """The nonlinear runs take the first record of each pair."""
    if far is None:
        poe = (load_record(f"superstition-hills-poe{side}") for side in (270, 360))
        pgas = published()["example"]["far_pga_g"]
        far = [scale_to_pga(record, pga * G) for record, pga in zip(poe, pgas, strict=True)]
    near = [load_record(f"superstition-hills-icc{side}") for side in ("090", "000")]
    return {"far": far, "near": near}


def jobs(far: Sequence[Record] | None = None) -> list[engine.Job]:
    model = model_of(7, Settings())
    return [job(model, pair[0], 1.0) for pair in records(far).values()]


@dataclass(frozen=True, eq=False)
class Example:
    """`values[method][column]` follows `QUANTITIES`; the columns are far, estimated and near."""

    intensity_ratio: float
    values: dict[str, dict[str, Array]]

    def table(self) -> Table:
        printed = published()["example"]
        columns = [
            Column("method", "Method", [m.capitalize() for m in METHODS for _ in QUANTITIES]),
            Column("quantity", "Quantity", QUANTITIES * len(METHODS)),
        ]
        for key, label in (("far", "Far"), ("estimated", "Estimated"), ("near", "Near")):
            ours = [float(value) for m in METHODS for value in self.values[m][key]]
            theirs = [value for m in METHODS for value in printed[m][key]]
            if key != "far":
                theirs[2 * len(QUANTITIES)] *= 10  # the misprinted nonlinear shears
            columns += [
                Column(key, f"{label}, ours", ours),
                Column(f"{key}_paper", "paper", theirs),
            ]
        return Table(*columns)


def worked_example(far: Sequence[Record] | None = None) -> Example:
    """With the records as recorded. The linear methods take the SRSS of each pair's spectra."""
    model = model_of(7, Settings())
    pairs = records(far)
    runs = engine.run(jobs(far), study=STUDY).require()
    values: dict[str, dict[str, Array]] = {method: {} for method in METHODS}
    for (kind, pair), run in zip(pairs.items(), runs, strict=True):

        def srss(periods: Array, pair: Sequence[Record] = pair) -> Array:
            first, second = (response_spectrum(record, periods).psa for record in pair)
            return np.hypot(first, second)

        linear = predict(model, srss)
        for method, one in zip(
            METHODS, (linear["2800-static"], linear["2800-modal"], run), strict=True
        ):
            values[method][kind] = np.append(
                one.base_shear / TONF, _CM_A_STOREY * one.drift[_STOREYS]
            )
    near, far_pga = (math.hypot(*(r.pga for r in pairs[kind])) for kind in ("near", "far"))
    ratio = near / far_pga
    for columns in values.values():
        columns["estimated"] = columns["far"] * factors(ratio)
    return Example(ratio, values)
