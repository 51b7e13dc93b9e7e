"""The built-in records. data/records/README.md gives their source and credit."""

import csv
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from seismolab.core.errors import InputError, suggestion
from seismolab.core.paths import DATA
from seismolab.core.tables import DataTable
from seismolab.core.units import G
from seismolab.motions.record import Record

if TYPE_CHECKING:
    import pandas as pd

_NUMBERS = {"rsn": int, "year": int, "magnitude": float, "vs30_m_s": float, "distance_km": float}


@cache
def catalogue() -> dict[str, dict[str, str | float]]:
    """Each record's metadata, by name. What is not known is left out."""
    with (DATA / "records" / "catalogue.csv").open(encoding="utf-8", newline="") as file:
        kinds = _NUMBERS | {"dt_s": float}
        return {
            row["name"]: {key: kinds.get(key, str)(text) for key, text in row.items() if text}
            for row in csv.DictReader(file)
        }


def record_table() -> DataTable:
    """The library's records, one row each."""
    records = catalogue().values()
    keys = dict.fromkeys(key for record in records for key in record)
    return DataTable({key: [record.get(key) for record in records] for key in keys})


def list_records() -> "pd.DataFrame":
    """`record_table`, as a pandas table."""
    return record_table().to_frame().convert_dtypes()


@cache
def load_record(name: str) -> Record:
    """A library record, such as "el-centro". `record_table()` names them all."""
    key = name.lower()
    if key not in catalogue():
        raise InputError(
            f"The library has no record {name!r}. {suggestion(name, catalogue())} "
            "`seismolab record --list` names them all.".replace("  ", " ")
        )
    with np.load(DATA / "records" / "accelerations.npz") as archive:
        in_g = archive[key].astype(float)
    metadata = catalogue()[key]
    return Record(in_g * G, float(metadata["dt_s"]), name=key, metadata=metadata)


def partner(record: Record) -> Record | None:
    """The other horizontal component of a library record."""
    other = record.metadata.get("partner")
    return load_record(str(other)) if other else None
