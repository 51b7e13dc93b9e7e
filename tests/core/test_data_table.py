"""The kit's own tables, against pandas; and what is said where pandas is absent."""

import sys

import numpy as np
import pytest

from seismolab import DataTable, InputError, motions
from seismolab.studies import screening
from seismolab.studies.claims import tested_claims as claims_of


@pytest.fixture(scope="module")
def result():
    return screening.screen(screening.load_example("wall-frame"))


def test_a_table_has_the_names_and_values_of_its_pandas_twin(result):
    pairs = [(result.table(), result.to_frame()), (result.table("by_record"), result.by_record())]
    for table, frame in pairs:
        assert table.names == list(frame) and len(table) == len(frame)
        for name in table.names:
            np.testing.assert_array_equal(table[name], frame[name].tolist())


def test_rows_are_chosen_as_pandas_chooses_them():
    table, frame = motions.record_table(), motions.list_records()
    large = table[(table.magnitude >= 7) & (table.distance_km > 15)]
    assert list(large.name) == list(frame.query("magnitude >= 7 and distance_km > 15").name) != []
    assert len(table.where(year=1999, set="far-field")) == len(
        frame.query("year == 1999 and set == 'far-field'")
    )
    assert table[["year", "name"]][1:3].to_frame().values.tolist() == (
        frame[["year", "name"]][1:3].values.tolist()
    )
    assert table.row(name="el-centro").year == table.rows[0].year == 1940
    assert len(table.where(year=1066)) == 0 and "<table" in table.where(year=1066)._repr_html_()


def test_a_slip_is_explained(result):
    table = result.table()
    with pytest.raises(InputError, match="c_by"):
        table["c_bye"]
    with pytest.raises(AttributeError, match="c_by"):
        table.drift  # noqa: B018
    with pytest.raises(InputError, match="rows"):
        table[0]
    with pytest.raises(InputError, match="0 rows"):
        table.row(storey=99)
    with pytest.raises(InputError, match="by_record"):
        result.table("by_records")
    with pytest.raises(InputError, match="same length"):
        DataTable({"a": [1], "b": [1, 2]})


def test_a_users_text_stays_text():
    assert "<b>" not in DataTable({"<b>": ["<b>"]})._repr_html_()


def test_without_pandas_its_tables_name_the_kits_own(result, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    for ask in (result.to_frame, result.by_record, motions.list_records):
        with pytest.raises(ModuleNotFoundError, match=r"result\.table\(\)"):
            ask()
    assert len(result.table("by_record")) == len(result.tables()["records"]) == 7
    assert claims_of("cd").verdict.size
