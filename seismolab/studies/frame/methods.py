"""The linear methods' answers, and the medians of the response histories."""

from collections.abc import Sequence
from functools import partial
from typing import Literal

import numpy as np

from seismolab.codes import asce7, eurocode8, standard2800
from seismolab.core.units import G
from seismolab.structures import State
from seismolab.studies.frame.analysis import Peaks
from seismolab.studies.frame.code_check import as_the_code_models
from seismolab.studies.frame.design import Model

METHODS = {
    "static": "Static",
    "srss": "Spectrum, SRSS",
    "cqc": "Spectrum, CQC",
    "linear": "Linear history",
    "nonlinear": "Nonlinear history",
}
Combination = Literal["srss", "cqc"]
Level = Literal["design", "elastic"]
"""Linear results as the code uses them, or under the whole elastic spectrum."""


def _peaks(state: State) -> Peaks:
    return Peaks(state.drift, state.storey_shear, float(state.roof_displacement))


def quantile(runs: Sequence[Peaks], share: float) -> Peaks:
    """Storey by storey. A run that collapsed has an infinite drift and roof displacement."""

    def ranked(values: Sequence[object]) -> np.ndarray:
        # The largest float stands for infinity, which cannot be interpolated.
        found = np.quantile(np.nan_to_num(np.array(values), posinf=1e300), share, axis=0)
        return np.where(found > 1e200, np.inf, found)

    lost = [np.inf if run.collapse else 0.0 for run in runs]
    return Peaks(
        ranked([run.drift + extra for run, extra in zip(runs, lost, strict=True)]),
        ranked([run.shear for run in runs]),
        float(ranked([run.roof + extra for run, extra in zip(runs, lost, strict=True)])),
    )


def _least_shears(model: Model) -> tuple[float, float]:
    """The base shears (N) to which the code scales a dynamic analysis: for forces, and drifts."""
    check = model.check
    site = model.settings.site
    if isinstance(site, asce7.Site):
        r = check.rules.behaviour_factor
        for_forces, for_drifts = asce7.least_modal_coefficients(site, check.period, r)
        weight = float(model.building.weights.sum())
        return for_forces * weight, for_drifts * weight
    if isinstance(site, standard2800.Site):
        share = standard2800.least_modal_share(model.scope.irregular)
        return share * check.forces.base_shear, share * check.drift_forces.base_shear
    return 0.0, 0.0


def _at_design_level(model: Model, elastic: Peaks) -> Peaks:
    """Forces are divided by R, and displacements then multiplied by Cd. Each is scaled up if its
    base shear is below the code's least."""
    check = model.check
    base_shear = elastic.shear[0] / check.reduction
    for_forces, for_drifts = _least_shears(model)
    on_forces = max(1.0, for_forces / base_shear) / check.reduction
    on_drifts = max(1.0, for_drifts / base_shear) * check.amplification / check.reduction
    drift = on_drifts * check.p_delta * elastic.drift
    return Peaks(drift, on_forces * elastic.shear, on_drifts * elastic.roof)


def _spectrum(model: Model, combination: Combination, level: Level) -> Peaks:
    rules = model.building.rules
    linear = as_the_code_models(rules, model.linear) if level == "design" else model.linear
    elastic = _peaks(linear.spectrum(rules.spectrum, combination=combination))
    if level == "elastic":
        return elastic
    design = _at_design_level(model, elastic)
    if not isinstance(rules.site, eurocode8.Site):
        return design
    # Eurocode 8 takes forces from its own reduced spectrum. Displacements are q times those from
    # that spectrum, but need not exceed the elastic ones.
    q = rules.behaviour_factor
    s_d = partial(eurocode8.reduced_spectrum, rules.site, behaviour_factor=q)
    reduced = _peaks(linear.spectrum(s_d, combination=combination))
    drift = np.minimum(q * model.check.p_delta * reduced.drift, design.drift)
    return Peaks(drift, reduced.shear, min(q * reduced.roof, design.roof))


def _static(model: Model, level: Level) -> Peaks:
    check = model.check
    if level == "design":
        roof = check.amplification * float(check.elastic_drift @ model.building.grid.heights)
        return Peaks(check.drift, check.forces.storey_shears, roof)
    state = model.linear.static(check.drift_forces.forces)
    factor = model.design_sa / G / check.drift_forces.coefficient
    return _peaks(state.map(lambda values: factor * values))


def compare(
    model: Model, histories: Sequence[tuple[Peaks, Peaks]] = (), level: Level = "design"
) -> dict[str, Peaks]:
    """By the keys of `METHODS`. Without `histories` there are only the first three. An existing
    building has no R, so its results are always elastic."""
    if model.settings.existing:
        level = "elastic"
    found = {
        "static": _static(model, level),
        "srss": _spectrum(model, "srss", level),
        "cqc": _spectrum(model, "cqc", level),
    }
    if histories:
        linear = quantile([pair[0] for pair in histories], 0.5)
        found["linear"] = _at_design_level(model, linear) if level == "design" else linear
        found["nonlinear"] = quantile([pair[1] for pair in histories], 0.5)
    return found
