"""A concrete column: a cantilever with the hinge of the studies' frames."""

from dataclasses import replace
from math import inf
from typing import Annotated, Literal

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.inputs import Inputs, Measure
from seismolab.core.units import NUMBER
from seismolab.structures import Beam
from seismolab.structures.concrete_columns import ShearCritical, failure
from seismolab.structures.concrete_hinges import ASSUMED, Behaviour, Calibrated, hinge_of
from seismolab.structures.concrete_members import ConcreteMember, Hoops, column
from seismolab.studies.bench.displacement_path import Prediction, cantilever
from seismolab.studies.bench.specimens import ColumnSpecimen

MODELS = {"calibrated": "Calibrated hinge", "assumed": "Assumed hinge"}
_FAILURES = {
    "shear": "It should fail in shear before it yields.",
    "flexure-shear": "It should fail in shear after it yields.",
}
_LEAST_SWAY = 1e-6


class Options(Inputs):
    """Two factors on the model's rotations. Two values replace the model's own. `cyclic_loss` and
    `shear_failure` are for the calibrated hinge."""

    model: Literal["calibrated", "assumed"] = "calibrated"
    yield_rotation: Annotated[float, Measure(NUMBER, 0.5, 2.5)] = 1.0
    rotation_capacity: Annotated[float, Measure(NUMBER, 0.3, 2)] = 1.0
    stiffness_loss: Annotated[float, Measure(NUMBER, 0, 0.95)] | None = None
    pinching: Annotated[float, Measure(NUMBER, 0, 0.9)] | None = None
    cyclic_loss: bool = True
    shear_failure: bool = True


def behaviour_of(options: Options, member: ConcreteMember) -> Behaviour:
    usual: Behaviour = Calibrated(cyclic_loss=options.cyclic_loss)
    if options.model == "assumed":
        usual = ASSUMED
    elif options.shear_failure and failure(member) != "flexure":
        usual = ShearCritical(lever=member.shear_span, cyclic_loss=options.cyclic_loss)
    given = options.model_dump(exclude={"model", "cyclic_loss", "shear_failure"}, exclude_none=True)
    return replace(usual, **given)


def _inner_bars(specimen: ColumnSpecimen) -> tuple[int, int]:
    """On a face across the load and on one along it. What is not stated is shared evenly."""
    across = specimen.inner_bars_per_face_across_load
    along = specimen.inner_bars_per_face_along_load
    both = (specimen.bars - 4) // 2
    if across is None:
        across = both - both // 2 if along is None else max(0, both - along)
    return across, max(0, both - across) if along is None else along


def member_of(specimen: ColumnSpecimen) -> ConcreteMember:
    across, along = _inner_bars(specimen)
    # Bars that the faces do not account for still count, as thicker bars.
    thicker = (specimen.bars / (4 + 2 * across + 2 * along)) ** 0.5
    return column(
        width=specimen.width,
        depth=specimen.depth,
        length=specimen.cantilever_length,
        compression=specimen.axial,
        concrete_strength=specimen.fc,
        steel_strength=specimen.fy,
        bar_diameter=thicker * specimen.bar_diameter,
        inner_bars_across=across,
        inner_bars_along=along,
        clear_cover=specimen.clear_cover,
        hoops=Hoops(
            specimen.hoop_diameter, specimen.hoop_spacing, specimen.hoop_legs, specimen.hoop_fy
        ),
    )


def _p_delta(specimen: ColumnSpecimen) -> tuple[bool, str]:
    """Whether P-delta lowers the test's force, by the PEER database's words; and any assumption."""
    words = specimen.p_delta.lower()
    if "feff" in words.replace("_", "") or "effective" in words or words in ("no", "false"):
        return False, ""
    if "shear" in words or words in ("yes", "true") or not specimen.axial:
        return True, ""
    if "decreas" in words:
        return False, "Assumed: the axial ram points at the base, so there is no P-delta."
    return True, (
        "Assumed: the force is the shear, which P-delta lowers. If P-delta was taken out of it, "
        "write Feff computed under p_delta."
    )


def _collapse(tip: Array, force: Array, axial_failure: float) -> int | None:
    """The first place at which the column, pushed as far as ever, resists with no force: P-delta
    then uses all of its moment. Or the first that is past the sway at `axial_failure`."""
    pushed = (tip > 0) & (tip >= np.maximum.accumulate(tip)) & (force <= 0)
    pulled = (tip < 0) & (tip <= np.minimum.accumulate(tip)) & (force >= 0)
    # Near rest, rounding alone can give the force either sign.
    spent = (pushed | pulled) & (np.abs(tip) > _LEAST_SWAY)
    places = np.flatnonzero(spent | (np.abs(tip) >= axial_failure))
    return int(places[0]) if places.size else None


def predict(specimen: ColumnSpecimen, path: Array, options: Options) -> Prediction:
    member = member_of(specimen)
    length = specimen.cantilever_length
    p_delta, assumption = _p_delta(specimen)
    behaviour = behaviour_of(options, member)
    mode = failure(member)
    shears = isinstance(behaviour, ShearCritical)
    notes = [assumption]
    if mode in _FAILURES:
        notes.append(_FAILURES[mode] + ("" if shears else " This hinge does not model that."))
    tip = path * length / (specimen.measured_at or length)
    if abs((specimen.measured_at or length) / length - 1) > 0.01:
        notes.append("Assumed: the drift ratio at the gauge is that at the load.")
    if specimen.bars != 4 + 2 * sum(_inner_bars(specimen)):
        notes.append("The bars on the faces do not add up to `bars`, so their area was scaled.")
    beam = Beam(0, 1, member.gross, ends=(hinge_of(member, behaviour), "rigid"))
    force = cantilever(beam, length, tip) - p_delta * specimen.axial * tip / length
    collapse = _collapse(tip, force, behaviour.envelope(member)[2][0] * length if shears else inf)
    if collapse is not None:
        force[collapse:] = 0.0
        cause = "it can no longer carry its load" if shears else "P-delta uses all of its moment"
        notes.append(
            f"The column collapses at a drift ratio of {abs(tip[collapse]) / length:.1%}, where "
            f"{cause}. The model ends there, and has no force afterwards."
        )
    return Prediction(force, tuple(filter(None, notes)), collapse=collapse, failure=mode)
