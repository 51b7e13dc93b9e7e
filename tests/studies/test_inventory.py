import csv
import io
from contextlib import suppress
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.inputs import write_town
from seismolab.core.errors import InputError
from seismolab.core.tables import internal
from seismolab.core.workbooks import write_workbook
from seismolab.dynamics import Hysteresis, Oscillator, oscillator
from seismolab.dynamics.hysteresis import RULES
from seismolab.studies.screening import Building, load_example, screen
from seismolab.studies.screening.examples import EXAMPLES
from seismolab.studies.screening.inventory import (
    screen_inventory,
    workbook,
    write_inventory_template,
)
from seismolab.studies.screening.inventory_file import MAX_BUILDINGS, read_inventory
from tests.formats.damage import damaged

HEAD = (
    "Building,Storey,Height (m),Weight (kN),Shear area (m²),Flexural strength (kN),"
    "Concrete strength (MPa),Period (s)\n"
)
CLEAN = HEAD + "Café,1,3.5,1200,1.695,900,20,0.2\nCafé,2,3,1000,1.5,600,,\nShed,1,4,500,1,400,25,\n"
CAFE = Building(
    name="Café",
    concrete_strength=20e6,
    period=0.2,
    storeys=[
        {"height": 3.5, "weight": 1200e3, "shear_area": 1.695, "flexural_strength": 900e3},
        {"height": 3, "weight": 1000e3, "shear_area": 1.5, "flexural_strength": 600e3},
    ],
)
SHED = Building(
    name="Shed",
    concrete_strength=25e6,
    storeys=[{"height": 4, "weight": 500e3, "shear_area": 1, "flexural_strength": 400e3}],
)
ROWS = list(csv.reader(io.StringIO(CLEAN)))
TYPED = [[float(cell) if cell[:1].isdigit() else cell for cell in row] for row in ROWS]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "code page": CLEAN.encode("cp1252"),
    "full-width forms": CLEAN.replace("(m)", "（m）").replace("3.5", "３．５"),
    "totals": CLEAN + "Total,4,10.5,2700\n",
    "decomposed accent": CLEAN.replace("é", "e\u0301", 1),
    "decimal commas": EUROPEAN,
    "thousands": EUROPEAN.replace("1200", "1.200").replace("1000", "1 000"),
    "quoted thousands": CLEAN.replace("1200", '"1,200"'),
    "titles and blanks": "Survey, 2024; draft\n\n" + CLEAN.replace("\n", "\n,,,\n\n"),
    "letter case": HEAD.upper().replace("STOREY", "STORY") + CLEAN.removeprefix(HEAD),
    "Persian digits": CLEAN.translate(str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹/")),
    "Arabic digits": CLEAN.translate(str.maketrans("0123456789.,", "٠١٢٣٤٥٦٧٨٩٫؛")),
    "name given once": CLEAN.replace("Café,2", ",2"),
    "top storey first": "\n".join(",".join(ROWS[i]) for i in (0, 2, 3, 1)),
    "columns reversed": "\n".join(",".join(row[::-1]) for row in ROWS),
    "heading repeated": CLEAN.replace("Shed", HEAD + "Shed"),
    "row of units": "name,level,h,W,ΣA,Q_by,f'c,T\n,,m,kN,m2,kN,N/mm2,s\n" + CLEAN[len(HEAD) :],
    "units in cells": CLEAN.replace("3.5", "350 cm").replace("1200", "1.2 MN"),
    "snake case": HEAD.replace(" (", "_").replace(")", "").replace(" ", "_") + CLEAN[len(HEAD) :],
    "workbook": write_workbook({"Cover": [["Survey"]], "Data": [["Title"], [], *TYPED]}),
    "workbook of text": write_workbook({"Data": [["", *row] for row in ROWS]}),
}


def read(file, **options):
    return read_inventory(file.encode() if isinstance(file, str) else file, "town.csv", **options)


@pytest.mark.parametrize("name", SAVED)
def test_files_as_people_save_them(name):
    found = read(SAVED[name])
    assert (found.buildings, found.problems) == ((CAFE, SHED), ())
    assert bool(found.notes) == (name == "code page")


def test_a_guessed_code_page_is_named_and_can_be_overruled():
    data = CLEAN.replace("Café", "مدرسه").encode("cp1256")
    assert read(data).buildings[0].name == "مدرسه"
    assert "code page 1256" in read(data).notes[0]
    assert read(data, encoding="cp1252").buildings[0].name == "ãÏÑÓå"


def test_the_papers_units():
    text = CLEAN.replace("(kN)", "[ton]").replace("MPa", "kg/cm2").replace(",25,", ",210,")
    (shed,) = read(text).buildings
    assert shed.storeys[0].weight == pytest.approx(500 * 9806.65)
    assert shed.concrete_strength == pytest.approx(210 * 98066.5)


def test_a_row_can_stand_for_equal_storeys():
    text = HEAD.replace("Storey", "Storeys") + "Shed,3,4,500,1,400,25,\n"
    with pytest.raises(InputError, match="a storey's or the whole building's"):
        read(text)
    found = read(text.replace("Height", "Storey height").replace("Weight", "Floor weight"))
    assert found.buildings == (SHED.changed(storeys=SHED.storeys * 3),)


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("1000", "heavy", "Row 3 (Café): Floor weight: 'heavy' is not a number."),
        ("1000", "", "Row 3 (Café): Floor weight: missing."),
        ("1000", "-5", "Row 3 (Café): Floor weight: -5 kN is out of range; give 10 to"),
        ("1000", "9 oz", "Row 3 (Café): Floor weight: 'oz' is not a unit here"),
        (",20,", ",,", "Row 2 (Café): Concrete strength: missing."),
        (",20,", ",210,", "Row 2 (Café): Concrete strength: 210 MPa is out of range"),
        ("600,,", "600,25,", "Row 3 (Café): Concrete strength: differs from row 2."),
        ("Café,2", "Café,1", "Row 3 (Café): storey 1 is already in row 2."),
        ("Café,2", "Café,3", "Row 2 (Café): storey 2 is missing."),
        ("Café,2", ",", "Row 3 (Café): Storey: missing."),
        ("Café,2", "Café,1e9", "Row 3 (Café): Storey: give a whole number from 1 to 12"),
        ("3.5", "3,5", "Row 2 (Café): 9 cells, under 8 headings."),
    ],
)
def test_a_bad_row_is_reported_and_the_others_run(old, new, problem):
    found = read(CLEAN.replace(old, new))
    assert found.buildings == (SHED,) and found.rows == (4,)
    assert [str(one)[: len(problem)] for one in found.problems] == [problem]


def test_other_columns_are_left_and_named():
    found = read(CLEAN.replace("Height (m)", "Storey height").replace("(s)", "(s),Height,Address"))
    assert (found.buildings, found.notes) == ((CAFE, SHED), ("Columns not used: Height, Address.",))


def test_a_mistyped_name_does_not_leave_a_building_without_its_top():
    found = read(CLEAN.replace("Café,2", "Cafe,2"))
    assert found.buildings == (SHED,)
    assert str(found.problems[0]).startswith("Row 2 (Café): row 3 may be its storey 2.")


def test_stray_rows_do_not_spoil_the_building_above():
    found = read(CLEAN + ",1,3,500,1,400,25,\n,,,3200\nChecked in May\n")
    assert found.buildings == (CAFE, SHED)
    assert [problem.row for problem in found.problems] == [5, 6, 7]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("Period", "Perod", "row 1: 'Perod .s.' is not a known column. Did you mean 'Period'"),
        ("Shear area (m²)", "Address", "columns are missing: Shear area"),
        ("Period (s)", "Floor height", "are the same column"),
        ("Weight (kN)", "Weight (stone)", "Weight: 'stone' is not a unit"),
        ("Weight (kN)", "Weight", "the unit is not stated"),
        ("Café,1", '"Café,1', "row 2: a quotation mark"),
        (HEAD, "", "no row of headings"),
        (CLEAN, HEAD, "Add rows"),
    ],
    ids=range(8),
)
def test_a_bad_table_is_explained(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(CLEAN.replace(old, new))


def test_limits():
    with pytest.raises(InputError, match="limit of 20,000"):
        read(HEAD + "".join(f"{i},1\n" for i in range(MAX_BUILDINGS + 1)))
    with pytest.raises(InputError, match="limit of 30 MB"):
        read(bytes(30_000_001))


@pytest.mark.parametrize("examples", [60, pytest.param(1000, marks=pytest.mark.slow)])
def test_damaged_files_give_buildings_or_our_own_error(examples):
    files = [CLEAN.encode(), EUROPEAN.encode("cp1252"), SAVED["row of units"].encode()]

    @settings(max_examples=examples)
    @given(st.sampled_from([*files, SAVED["workbook"]]).flatmap(damaged))
    def run(data):
        with suppress(InputError):
            assert read(data).buildings

    run()


def test_oscillators_side_by_side_do_not_disturb_each_other(el_centro):
    springs = [*map(Hysteresis, RULES), Hysteresis("modified-trilinear", cracking_ratio=0.9)]
    models = [
        Oscillator(period, 0.2, hysteresis=spring, damping=period / 10)
        for spring in springs
        for period in (0.11, 0.41, 0.45)
    ]
    ground, factors = el_centro.acceleration, np.linspace(0.5, 4, 50)
    found = oscillator.ductilities(ground, 0.02, models, np.tile(factors, (len(models), 1)))
    for row, model in zip(found, models, strict=True):
        assert row == pytest.approx(
            oscillator.ductilities(ground, 0.02, [model], factors[None])[0], rel=1e-6
        )


def assert_as_screen(result):
    for one in result.ranked:
        alone = screen(one.building, result.records)
        for key in ("zone", "group", "failure_type", "weak_storey", "c_by", "c_sc"):
            assert getattr(one, key) == getattr(alone, key)
        assert one.ductility_over_limit == pytest.approx(
            alone.ductility[1] / internal(alone).limits[1]
        )


@pytest.mark.parametrize("records", ["screening", "el-centro"])
@pytest.mark.parametrize("count", [30, pytest.param(150, marks=pytest.mark.slow)])
def test_verdicts_are_those_of_screen(count, records, tmp_path):
    result = screen_inventory(write_town(tmp_path / "town.csv", count), records)
    assert_as_screen(result)
    order = [
        (["IV", "III", "II", "I"].index(v.group), -v.ductility_over_limit) for v in result.ranked
    ]
    assert order == sorted(order) and all(result.counts.values())


def test_verdicts_agree_on_both_sides_of_a_boundary():
    alone = screen(CAFE)
    factors = [c / alone.c_by * near for c in alone.critical_strength for near in (0.999, 1.001)]
    buildings = [
        CAFE.changed(assumptions={"flexural_factor": f, "shear_factor": f}) for f in factors
    ]
    result = screen_inventory([*buildings, *map(load_example, EXAMPLES)])
    assert_as_screen(result)
    assert len({one.zone for one in result.ranked if one.row <= 4}) == 3


def test_assumptions_apply_to_every_building():
    calls = []
    result = screen_inventory(
        read(CLEAN), assumptions={"severe_pga": "1 g"}, progress=lambda *done: calls.append(done)
    )
    assert {one.building.assumptions.severe_pga for one in result.ranked} == {9.80665}
    assert calls == [(2, 2)]
    assert_as_screen(result)


@pytest.mark.parametrize("name", ["new.csv", "new.xlsx"])
def test_the_template_screens_and_holds_the_papers_example(name, tmp_path):
    write_inventory_template(tmp_path / name)
    result = screen_inventory(tmp_path / name)
    assert (len(result.ranked), result.problems, result.notes) == (6, (), ())
    worst = result.ranked[0]
    assert (worst.zone, worst.group, worst.weak_storey) == ("I", "IV", 2)
    assert worst.c_by == pytest.approx(0.16, abs=0.005)
    with pytest.raises(InputError, match="exists already"):
        write_inventory_template(tmp_path / name)


def test_the_first_template_still_opens():
    found = read((Path(__file__).parents[1] / "saved" / "inventory-1.csv").read_bytes())
    assert [len(building.storeys) for building in found.buildings] == [4, 2, 3, 4, 5, 3]


def test_a_second_report_does_not_keep_the_first_ones_problems(tmp_path):
    screen_inventory(read(CLEAN + "Barn,1,tall\n")).save(tmp_path)
    screen_inventory(read(CLEAN)).save(tmp_path)
    assert "Barn" not in (tmp_path / "problems.csv").read_text("utf-8")


def test_names_stay_text(tmp_path):
    text = CLEAN.replace("Café", "=1+1").replace("Shed", "<b>x</b>") + "@<i>,1,tall\n"
    result = screen_inventory(read(text))
    result.save(tmp_path)
    for page in ((tmp_path / "report.html").read_text("utf-8"), result._repr_html_()):
        assert "&lt;b&gt;x" in page and "<b>x" not in page and "<i>" not in page
    assert ",'=1+1," in (tmp_path / "ranking.csv").read_text("utf-8")
    assert "5,'@<i>," in (tmp_path / "problems.csv").read_text("utf-8")
    names = openpyxl.load_workbook(io.BytesIO(workbook(result)))["Ranking"]["B"]
    assert {(cell.value, cell.data_type) for cell in names[1:]} == {
        ("=1+1", "s"),
        ("<b>x</b>", "s"),
    }
