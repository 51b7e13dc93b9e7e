"""The models and records under which the paper's conclusions are tested."""

from seismolab.studies.claims import Variant, probable_model
from seismolab.studies.tunnel_form import paper
from seismolab.studies.tunnel_form.settings import SEVEN

PAPERS_MODEL = {
    "building": {
        "wall_flexure": "elastic",
        "shear_height": "storey",
        "wall_backbone": "trilinear",
        "loops": "full",
    },
    "soil": {"uplift": False},
}
FOUR_AXES = {
    "length": 19.5,
    "width": 13,
    "transverse": [{"offset": 1, "piers": [1, 9, 1]}, {"offset": 6.5, "piers": [8.5]}],
    "longitudinal": [{"offset": 0, "piers": [3] * 5}, {"offset": 2, "piers": [3] * 5}],
}

PROBABLE = probable_model(
    "Long walls are elastic in flexure, and the raft cannot lift. Walls take their shear "
    "strength from the height of one storey, and never lose it. Beams and piers have full "
    "loops.",
    PAPERS_MODEL,
)
OTHERS = [
    Variant(
        "Paper's records",
        "The seven of its Table 5, which we do not distribute.",
        records=paper.own_records,
        needs=paper.RECORD_NAMES,
    ),
    Variant(
        "Its model and records",
        "The paper's probable model, under the paper's seven records.",
        PAPERS_MODEL,
        records=paper.own_records,
        needs=paper.RECORD_NAMES,
        inferred=True,
    ),
    Variant("Seven stand-ins", "Seven of the 44, from the stiffest ground.", {"records": SEVEN}),
    Variant("2% damping", "In place of 5%.", {"building": {"damping": 0.02}}),
    Variant(
        "Another plan",
        "The best plan with four transverse axes. It fits the periods of torsion less well.",
        {"building": FOUR_AXES},
    ),
    Variant(
        "Scaled by Sa(T₁)",
        "Each record is scaled to the design spectrum, at the rigid-base period. The paper "
        "compares at equal PGA.",
        {"scaling": "sa"},
        what_if=True,
    ),
    Variant(
        "Radiation damping",
        "Waves carry energy away from the raft. The paper's springs have none.",
        {"soil": {"radiation_damping": True}},
        what_if=True,
    ),
]
