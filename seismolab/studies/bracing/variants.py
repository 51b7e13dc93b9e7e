"""The models and records under which the paper's conclusions are tested."""

from collections.abc import Sequence
from pathlib import Path

from seismolab.motions import Record, load_record, read_records
from seismolab.studies.claims import Variant, probable_model

MANY_RECORDS = Variant(
    "22 stations",
    "The paper's three records are too few for an interval. So each variant that names no records "
    "has one from each of the 22 far-field stations of FEMA P695, with steps of 0.05 g.",
    {"records": "far-field-22", "pga_step": "0.05 g"},
)
EXPECTED_STRENGTH = 1.25
"""The mean yield stress over the nominal one, as Eurocode 8 recommends (γ_ov)."""


def papers_records(folder: Path) -> list[Record]:
    tabas = read_records(folder / "peer_at2_west2" / "RSN143_TABAS_TAB-L1.AT2")[0]
    return [tabas, load_record("el-centro")]


def are_the_papers(records: Sequence[Record]) -> bool:
    """Whether these are the two of the paper's records that can be had."""
    names = sorted(record.name.lower() for record in records)
    return len(names) == 2 and names[0] == "el-centro" and "tabas_tab-l1" in names[1]


_NEEDED = "RSN143_TABAS_TAB-L1.AT2, and a suite file that lists it with el-centro"
PROBABLE = probable_model(
    "Braces buckle elastically, and R is taken at the instant of the limit.",
    {"brace_model": "elastic-buckling", "ultimate_instant": True},
)
OTHERS = [
    Variant(
        "Paper's records",
        "El Centro, and Tabas (PEER's RSN143, component L). We could not find Naghan.",
        records=papers_records,
        needs=_NEEDED,
    ),
    Variant(
        "Paper's model and records",
        "The paper's probable model, under El Centro and Tabas.",
        PROBABLE.changes,
        records=papers_records,
        needs=_NEEDED,
        inferred=True,
    ),
    Variant(
        "P695 pulses",
        "The near-field records of FEMA P695 that have a pulse.",
        {"records": "pulse"},
    ),
    Variant("2% damping", "In place of 5%, in the response histories.", {"damping": 0.02}),
    Variant(
        "Damage adds no damping",
        "Freeman's R with 5% effective damping, in place of the 20% that we assume.",
        {"effective_damping": 0.05},
        inferred=True,
    ),
    Variant(
        "Expected brace strength",
        f"The braces yield at {EXPECTED_STRENGTH} times the nominal stress, and the columns at the "
        "nominal stress, as present codes assume. The paper has one steel for all members.",
        {"brace_overstrength": EXPECTED_STRENGTH},
        inferred=True,
        what_if=True,
    ),
    Variant(
        "Scaled by Sa(T₁)",
        "The limit is compared with the design earthquake by Sa(T₁), where the paper uses the PGA. "
        "The runs are the same, since each record is scaled until the frame fails.",
        {"intensity": "sa"},
        what_if=True,
    ),
    Variant(
        "No 0.4R check",
        "Columns are not checked against the amplified earthquake force. The paper's section 3 "
        "says that its columns were.",
        {"amplify_columns": False},
        inferred=True,
        what_if=True,
    ),
]
