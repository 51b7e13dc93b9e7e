"""A steel brace, with the law of the bracing study's frames."""

from dataclasses import replace
from typing import Annotated, Literal

from seismolab.codes.steel import Steel
from seismolab.core.arrays import Array
from seismolab.core.inputs import Inputs, Measure
from seismolab.core.units import NUMBER, PERCENT
from seismolab.engine import follow
from seismolab.structures.braces import Brace
from seismolab.studies.bench.displacement_path import Prediction
from seismolab.studies.bench.specimens import BraceSpecimen

MODELS = {
    "strut": "Bowed strut",
    "fibres": "Fibre brace, in OpenSees",
    "elastic-buckling": "Elastic buckling",
    "pinched": "Bar with pinched loops",
}
CLEAR_SHARE = 0.7
"""Assumed: a brace's own length over that between work points. The rest is taken as rigid."""
# Z/(A·r) about the weak axis. It is about this for thin tubes and pipes, and for open sections.
_HOLLOW = 0.9
_OPEN = 0.75


class Options(Inputs):
    """`length_factor` is K, in place of the one that the ends give. `strength` multiplies f_y.
    `camber` is the first bow of a strut or a fibre brace, over its buckling length."""

    model: Literal["strut", "fibres", "elastic-buckling", "pinched"] = "strut"
    length_factor: Annotated[float, Measure(NUMBER, 0.3, 2)] | None = None
    strength: Annotated[float, Measure(NUMBER, 0.5, 1.5)] = 1.0
    camber: Annotated[float, Measure(PERCENT, 0.0002, 0.01)] = 0.001


def clear_length(specimen: BraceSpecimen) -> tuple[float, str]:
    """The length that deforms, and any assumption."""
    if "work" not in specimen.length_is.lower():
        return specimen.length, ""
    return CLEAR_SHARE * specimen.length, (
        f"Assumed: the brace is {CLEAR_SHARE} of the length between work points, and the gussets "
        "and joints that make up the rest do not stretch."
    )


def length_factor(specimen: BraceSpecimen) -> tuple[float, str]:
    """K, and any assumption. A stated KL/r that the ends do not explain is believed."""
    ends = specimen.ends.lower()
    note = ""
    if "fix" in ends or "clamp" in ends:
        factor = 0.7 if "pin" in ends else 0.5
    else:
        factor = 1.0
        if "pin" not in ends:
            note = "Assumed: the ends turn freely, as a gusset does once it has folded."
    if specimen.KL_over_r:
        stated = specimen.KL_over_r * specimen.radius / clear_length(specimen)[0]
        if abs(stated / factor - 1) > 0.05:
            return stated, (
                f"K = {stated:.2f} is taken from KL_over_r, though the ends give {factor:g}. "
                "To use the length and ends, leave KL_over_r empty."
            )
    return factor, note


def _plastic_modulus(specimen: BraceSpecimen) -> tuple[float, str]:
    most = specimen.area * specimen.radius
    if specimen.Z_weak and specimen.Z_weak <= 1.02 * most:
        return specimen.Z_weak, ""
    words = ("tube", "pipe", "hss", "hollow", "box", "chs", "rhs", "shs")
    share = _HOLLOW if any(word in specimen.shape.lower() for word in words) else _OPEN
    reason = "is more than A·r, which no section has" if specimen.Z_weak else "is not given"
    return share * most, f"Assumed: Z = {share}·A·r, because Z_weak_m3 {reason}."


def brace_of(specimen: BraceSpecimen, options: Options) -> Brace:
    return Brace(
        specimen.area,
        specimen.I_weak,
        _plastic_modulus(specimen)[0],
        Steel(options.strength * specimen.fy, specimen.E),
        clear_length(specimen)[0],
        options.length_factor or length_factor(specimen)[0],
    )


def predict(specimen: BraceSpecimen, path: Array, options: Options) -> Prediction:
    brace = brace_of(specimen, options)
    if options.model == "pinched":
        force = follow(brace.pinched, path)
    elif options.model == "elastic-buckling":
        force = follow(brace.elastic_buckling, path)
    else:
        strut = replace(brace.strut, camber=options.camber)
        force = follow(strut, path, solver="opensees" if options.model == "fibres" else "builtin")
    notes = [clear_length(specimen)[1], length_factor(specimen)[1], _plastic_modulus(specimen)[1]]
    return Prediction(force, tuple(filter(None, notes)), brace.bow(path, force))
