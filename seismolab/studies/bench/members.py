"""A steel beam or column: a cantilever with the hinge of the steel frames."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal

from seismolab.codes import fema356
from seismolab.codes.steel import Steel, compressive_strength
from seismolab.core.arrays import Array
from seismolab.core.inputs import Inputs, Measure
from seismolab.core.units import NUMBER
from seismolab.structures import Beam, Bilinear, Degrading, Section, steel_backbones
from seismolab.structures.law_parts import envelope_of
from seismolab.structures.steel_backbones import Backbone
from seismolab.structures.steel_hinges import (
    BRACED_SLENDERNESS,
    fema_hinge,
    lignos_hinge,
    without_loss,
)
from seismolab.studies.bench.displacement_path import Prediction, cantilever
from seismolab.studies.bench.specimens import MemberSpecimen

MODELS = {
    "lignos": "By section (Lignos)",
    "single-push": "By section, no loss with cycles",
    "fema": "FEMA 356 hinge",
    "peak-oriented": "FEMA 356, peak-oriented",
    "hardening": "FEMA 356, no loss of strength",
}
BY_SECTION = ("lignos", "single-push")
MODULUS = 200e9
SHEAR_MODULUS = 77e9
BRACING_NOTE = f"Assumed: the beam is braced sideways at {BRACED_SLENDERNESS:g} radii of gyration."


class Options(Inputs):
    """`strength` multiplies the yield stress."""

    model: Literal["lignos", "single-push", "fema", "peak-oriented", "hardening"] = "lignos"
    strength: Annotated[float, Measure(NUMBER, 0.5, 1.5)] = 1.0


@dataclass(frozen=True)
class Cantilever:
    """Half of a frame's member, which bends in double curvature. `flexibility` (m/N) is what
    its shear strain and its support add at the tip."""

    section: Section
    length: float
    flexibility: float
    plastic_moment: float
    backbone: Backbone
    is_column: bool = False
    axial_ratio: float = 0.0
    squash_ratio: float = 0.0

    def hinge(self, model: str) -> Bilinear | Degrading:
        member = self.section, 2 * self.length, self.plastic_moment
        if model in BY_SECTION:
            law = lignos_hinge(*member, self.backbone, column=self.is_column)
        else:
            rule = fema356.steel_hinge_rule(min(self.axial_ratio, fema356.MOST_AXIAL_RATIO))
            law = fema_hinge(*member, rule, self.squash_ratio)
        law = self._without_snap_back(law)
        if model == "single-push":
            return replace(without_loss(law), cap=law.cap, fall=law.fall, residual=law.residual)
        if model == "peak-oriented":
            return Degrading(envelope_of(law))
        return without_loss(law) if model == "hardening" else law

    def _without_snap_back(self, law: Bilinear) -> Bilinear:
        """As the hinge loses moment, the parts in series with it spring back. Its fall must be
        longer than that, or no displacement of the tip would hold it."""
        _, (at_cap, peak), (end, residual) = envelope_of(law)
        bending = self.length / (3 * self.section.modulus * self.section.inertia)
        spring_back = (peak - residual) * (bending + self.flexibility / self.length**2)
        return replace(law, fall=max(end - at_cap, 1.25 * spring_back))

    def force(self, path: Array, model: str) -> Array:
        beam = Beam(0, 1, self.section, ends=(self.hinge(model), "rigid"))
        return cantilever(beam, self.length, path, self.flexibility)


def mean_yield_stress(flange: float, web: float | None, web_share: float) -> float:
    """Of a section whose web gives `web_share` of the strength."""
    return flange + min(web_share, 1.0) * ((web or flange) - flange)


def _backbone(specimen: MemberSpecimen, fy: float, p: float) -> Backbone:
    h_tw = specimen.web_depth / specimen.web
    unbraced = specimen.unbraced_length
    if specimen.is_column:
        lb_ry = (unbraced or 2 * specimen.shear_span) / specimen.ry
        return steel_backbones.column(h_tw=h_tw, lb_ry=lb_ry, p=p)
    regression = steel_backbones.reduced_beam if specimen.reduced_Z else steel_backbones.beam
    return regression(
        h_tw=h_tw,
        bf_2tf=specimen.flange_width / (2 * specimen.flange),
        lb_ry=unbraced / specimen.ry if unbraced else BRACED_SLENDERNESS,
        span_d=specimen.shear_span / specimen.depth,
        depth=specimen.depth,
        fy=fy,
    )


def _cantilever(specimen: MemberSpecimen, strength: float) -> Cantilever:
    length = specimen.shear_span
    plastic_modulus = specimen.reduced_Z or specimen.Z
    web_area = specimen.web * specimen.depth
    stresses = specimen.flange_fy, specimen.web_fy
    in_bending = mean_yield_stress(*stresses, web_area * specimen.depth / 4 / plastic_modulus)
    in_compression = mean_yield_stress(*stresses, web_area / specimen.area)
    load = max(specimen.axial, 0.0)
    squash_ratio = min(load / (specimen.area * strength * in_compression), 0.75)
    slenderness = (specimen.unbraced_length or 2 * length) / specimen.ry
    buckling = compressive_strength(Steel(in_compression, MODULUS), slenderness, specimen.area)
    return Cantilever(
        Section(MODULUS, specimen.area, specimen.I),
        length,
        flexibility=length / (SHEAR_MODULUS * web_area),
        plastic_moment=plastic_modulus * strength * in_bending,
        backbone=_backbone(specimen, strength * in_bending, squash_ratio),
        is_column=specimen.is_column,
        axial_ratio=load / buckling,
        squash_ratio=squash_ratio,
    )


def predict(specimen: MemberSpecimen, path: Array, options: Options) -> Prediction:
    member = _cantilever(specimen, options.strength)
    by_section = options.model in BY_SECTION
    notes = []
    if specimen.axial:
        notes.append("Assumed: the force is the base moment over the shear span, with no P-delta.")
    if specimen.is_column and not specimen.unbraced_length:
        notes.append("Assumed: the column's unbraced length is twice its shear span.")
    if by_section and not specimen.is_column and not specimen.unbraced_length:
        notes.append(BRACING_NOTE)
    if not by_section and member.axial_ratio > fema356.MOST_AXIAL_RATIO:
        notes.append("FEMA 356 allows no hinge under this load. Its last row was used.")
    return Prediction(member.force(path, options.model), tuple(notes))
