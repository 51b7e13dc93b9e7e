"""A steel beam on its column: the frames' hinge, in series with the parts that stay elastic."""

import numpy as np

from seismolab.core.arrays import Array
from seismolab.structures import Section, steel_backbones
from seismolab.structures.steel_backbones import Backbone
from seismolab.structures.steel_hinges import BRACED_SLENDERNESS
from seismolab.studies.bench import members
from seismolab.studies.bench.displacement_path import Prediction
from seismolab.studies.bench.members import MODULUS, SHEAR_MODULUS, Cantilever, mean_yield_stress
from seismolab.studies.bench.specimens import ConnectionSpecimen

MODELS = members.MODELS
# Assumed where a table lacks them: bf/2tf, and the web's share of the depth.
_FLANGE_SLENDERNESS = 6.0
_WEB_DEPTH = 0.9
CUT_AT = 0.6
"""Assumed: from the column's face to the centre of a reduced section, over the beam's depth."""


class Options(members.Options):
    """Without `joint`, the column and joint are rigid."""

    joint: bool = True


def hinge_to_tip(specimen: ConnectionSpecimen) -> float:
    cut = CUT_AT * specimen.beam_depth if specimen.reduced_Z else 0.0
    return specimen.tip_to_column_face - cut


def _web_area(specimen: ConnectionSpecimen) -> float:
    """From Z = A·d/2 − A_web·d/4, which holds for thin flanges."""
    area = 2 * specimen.beam_area - 4 * specimen.beam_Z / specimen.beam_depth
    return float(np.clip(area, 0.2 * specimen.beam_area, 0.6 * specimen.beam_area))


def _beams(specimen: ConnectionSpecimen) -> int:
    return 2 if "interior" in specimen.type.lower() else 1


def _panel_shear(specimen: ConnectionSpecimen) -> float:
    """For a unit force at each tip: the force in the flanges, less the column's shear."""
    flanges = specimen.tip_to_column_face / specimen.beam_depth
    return _beams(specimen) * (flanges - specimen.tip_to_column_centre / specimen.column_height)


def beam_flexibility(specimen: ConnectionSpecimen) -> float:
    """At the tip (m/N), from bending between the column and the hinge, and from shear."""
    face = specimen.tip_to_column_face
    bending = (face**3 - hinge_to_tip(specimen) ** 3) / (3 * MODULUS * specimen.beam_I)
    return bending + face / (SHEAR_MODULUS * _web_area(specimen))


def joint_flexibility(specimen: ConnectionSpecimen) -> float:
    """At the tip (m/N), by virtual work: a pin-ended column in bending and shear, and its panel."""
    shear = _beams(specimen) * specimen.tip_to_column_centre / specimen.column_height
    clear = specimen.column_height - specimen.beam_depth
    web = SHEAR_MODULUS * specimen.column_depth * specimen.column_web
    column = shear**2 * (clear**3 / (12 * MODULUS * specimen.column_I) + clear / web)
    panel = _panel_shear(specimen) ** 2 * specimen.beam_depth / web
    return (column + panel) / _beams(specimen)


def _backbone(specimen: ConnectionSpecimen, fy: float) -> Backbone:
    depth = specimen.beam_depth
    web = specimen.beam_web or _web_area(specimen) / depth
    bf_2tf = _FLANGE_SLENDERNESS
    if specimen.beam_flange_width and specimen.beam_flange:
        bf_2tf = specimen.beam_flange_width / (2 * specimen.beam_flange)
    regression = steel_backbones.reduced_beam if specimen.reduced_Z else steel_backbones.beam
    return regression(
        h_tw=(specimen.beam_web_depth or _WEB_DEPTH * depth) / web,
        bf_2tf=bf_2tf,
        lb_ry=BRACED_SLENDERNESS,
        span_d=hinge_to_tip(specimen) / depth,
        depth=depth,
        fy=fy,
    )


def _beam(specimen: ConnectionSpecimen, options: Options) -> Cantilever:
    """From the hinge to the tip."""
    plastic_modulus = specimen.reduced_Z or specimen.beam_Z
    web_share = _web_area(specimen) * specimen.beam_depth / 4 / plastic_modulus
    fy = options.strength * mean_yield_stress(specimen.flange_fy, specimen.web_fy, web_share)
    return Cantilever(
        Section(MODULUS, specimen.beam_area, specimen.beam_I),
        hinge_to_tip(specimen),
        flexibility=beam_flexibility(specimen) + options.joint * joint_flexibility(specimen),
        plastic_moment=plastic_modulus * fy,
        backbone=_backbone(specimen, fy),
    )


def predict(specimen: ConnectionSpecimen, path: Array, options: Options) -> Prediction:
    force = _beam(specimen, options).force(path, options.model)
    notes = []
    if options.model in members.BY_SECTION:
        notes.append(members.BRACING_NOTE)
        if not (specimen.beam_flange_width and specimen.beam_flange):
            notes.append(f"Assumed: the flanges have b/2t = {_FLANGE_SLENDERNESS:g}.")
    if specimen.reduced_Z:
        notes.append(f"Assumed: the cut is centred {CUT_AT} beam depths from the column's face.")
    if specimen.column_fy:
        strength = 0.6 * specimen.column_fy * specimen.column_depth * specimen.column_web
        if _panel_shear(specimen) * np.abs(force).max() > strength:
            notes.append(
                "The model keeps the joint elastic, though its force would yield the bare web."
            )
    return Prediction(force, tuple(notes))
