"""Kinds of plain file that people publish, each holding pieces of the El Centro record."""

import io
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from seismolab import G, InputError, load_record, load_suite, read_records
from seismolab.cli import main
from seismolab.core.workbooks import write_workbook
from seismolab.motions.formats import read_uploads
from seismolab.motions.formats.plain import LayoutNeeded, number_table
from seismolab.motions.uploaded import records_of
from seismolab.views.kit.upload_box import UploadBox
from tests.formats.samples import table

A, B, C = load_record("el-centro").acceleration[:900].reshape(3, 300) / G
T = 0.02 * np.arange(300)
V = (np.cumsum(A) - A / 2) * 0.02 * G * 100
STAMPS = [
    (datetime(2020, 1, 1, 23, 59, 58) + timedelta(seconds=t)).isoformat(timespec="milliseconds")
    for t in T
]
UNITS, BOTH = {"units": "g"}, {"dt": 0.02, "units": "g"}
NOISE = np.random.default_rng(1).normal(size=(3, 300)) / 10


def rows(*columns, mark=" ", form=".6f"):
    cells = (
        [c if isinstance(c, str) else format(c, form) for c in row]
        for row in zip(*columns, strict=False)
    )
    return "".join(mark.join(row) + "\n" for row in cells)


def csv(heading, *columns):
    return f"{heading}\n{rows(*columns, mark=',')}"


def printed(values, form):
    return [format(value, form) for value in values]


def read(file, **given):
    return read_uploads({"a.txt": file.encode() if isinstance(file, str) else file}, **given)


ONE = {
    "a heading in sentences": (
        "300 points at equal spacing of 0.02 sec\n8 points across\nThe units are (g)\n"
        f"*** Begin data ***\n{table(A, '10.6f', 8)}*** End Data ***\n",
        {},
    ),
    "time repeated for velocity": (csv("t[s],Acc[g],t[s],Vel[cm/s]", T, A, T, V), {}),
    "velocity first, unlabelled": (rows(T, V, A), UNITS),
    "symbols": (csv("time,ag,vg", T, A, V), UNITS),
    "count and step on two lines": (f"300\n0.02\n{rows(A)}", UNITS),
    "RspMatch": (
        f"Time history matched to spectrum:a.tgt\n300 0.02 65\n{table(A, '15.6E', 5)}",
        UNITS,
    ),
    "a name on every row": (rows(["EQ1"] * 300, T, A), UNITS),
    "a headed column of names": (csv("Case,t,x", ["El Centro"] * 300, T, A), UNITS),
    "X and Y for time and value": (csv("X,Y", T, A), UNITS),
    "any number of values a line": (
        f"NPT = 300, Tstep = 0.02\n{table(A[:10], '10.6f', 3)}{table(A[10:], '10.6f', 7)}",
        UNITS,
    ),
    "step and count": (f"0.02 300\n{table(A, '10.6f', 5)}", UNITS),
    "count written like a sample": (rows([300, *A], form=".7e"), BOTH),
    "step alone": (f"0.02\n{rows(A)}", BOTH),
    "zeros fill the last line": (f"NPTS: 300\n{table([*A, 0, 0, 0, 0], '10.6f', 8)}", BOTH),
    "times in a row": (rows(*np.c_[T, A]), UNITS),
    "a program's array": (f"acc = [{rows(A)[:-1]}];\n", BOTH),
    "rows that end in semicolons": (f"a = [\n{rows(T, A)}]\n".replace("\n", ";\n"), UNITS),
    "columns as in a newspaper": (rows(T[:150], A[:150], T[150:], A[150:]), UNITS),
    "times to three figures": (rows(printed(T + 5, ".2E"), A), UNITS),
    "stamps in whole seconds": (csv("Time,Acc (g)", [s[:19] for s in STAMPS], A), {"dt": 0.02}),
    "milliseconds, by the step": (rows(printed(T * 1000, ".0f"), A), BOTH),
    "a closing number": (f"{rows(A)}-999\n", BOTH),
    "a closing summary": (csv("t,a (g)", T, A) + "Max,0.32\n", {}),
    "notes at the side": (csv("Time,Acc (g)", T, A).replace("0\n", "0,,PGA,0.32\n", 1), {}),
    "a peak that confirms the unit": (f"PGA = 0.319 (g)\n{rows(T, A)}", {}),
    "percent of g": (csv("Time,Acc (%g)", T, A * 100), {}),
    "inches": (csv("Time,acc (in/sec^2)", T, A * G / 0.0254), {}),
    "a Russian unit": (csv("Время (с),Ускорение см/с2", T, A * G * 100), {}),
    "velocity below": (f"Acceleration (g)\n{rows(T, A)}Velocity (cm/s)\n{rows(T, V)}", {}),
}


@pytest.mark.parametrize("name", ONE)
def test_one_component(name):
    (record,) = read(ONE[name][0], **ONE[name][1])
    assert (record.dt, record.vertical) == (0.02, False)
    assert record.acceleration / G == pytest.approx(A, abs=1e-6)


THREE = {
    "T for transverse": (f"L T V\n{rows(A, B, C)}", BOTH),
    "two tiers": (csv("Time,Acceleration (g),,,Velocity\n,NS,EW,UD,NS", T, A, B, C, V), {}),
    "one unit for all": (csv("t,NS,EW,UD (g)", T, A, B, C), {}),
    "Persian": (csv("زمان,شمال,شرق,قائم", T, A, B, C), UNITS),
    "a phone's resultant": (
        csv("Time,Acc x,Acc y,Acc z,Absolute acc", T, A, B, C, np.linalg.norm([A, B, C], axis=0)),
        UNITS,
    ),
    "g-force and rotation": (csv("time,gFx,gFy,gFz,wx", T, A, B, C, A), {}),
    "two clocks": (csv("time,seconds_elapsed,x,y,z", 1.7e18 + T * 1e9, T, A, B, C), UNITS),
    "stamps over midnight": (csv("timestamp,ax,ay,az", STAMPS, A, B, C), UNITS),
    "a logger's milliseconds": (csv("millis,ax,ay,az", T * 1000 + 5123, A, B, C), UNITS),
}


@pytest.mark.parametrize("name", THREE)
def test_three_components(name):
    records = read(THREE[name][0], **THREE[name][1])
    assert [(r.dt, r.vertical) for r in records] == [(0.02, False), (0.02, False), (0.02, True)]
    assert np.allclose([r.acceleration / G for r in records], [A, B, C], atol=1e-6)


def test_records_of_different_length_and_step_side_by_side():
    gap = [""] * 100
    text = csv(
        "One,,,Two\nt,Acc (g),,t,Acc (g)", T, A, gap * 3, [*T[:200] / 2, *gap], [*B[:200], *gap]
    )
    assert [(r.name, r.npts, r.dt) for r in read(text)] == [
        ("a One Acc", 300, 0.02),
        ("a Two Acc", 200, 0.01),
    ]


def test_a_row_of_the_heading_may_give_each_column_its_step():
    text = csv("name,One,Two\ndt,0.02,0.01", range(300), A, B)
    assert [(r.name, r.dt) for r in read(text, units="g")] == [("a One", 0.02), ("a Two", 0.01)]


@pytest.mark.parametrize(
    "names", ["A,B,G", "Temple,Maritime,Maxwell", "Spectrum matched,Raw,Site G"]
)
def test_names_of_records_are_not_taken_for_kinds_or_units(names):
    records = read(csv(f"Time,{names}", T, A, B, C), units="m/s2")
    assert [record.name[2:] for record in records] == names.split(",")


def test_rounded_times_give_their_step():
    (record,) = read(rows(printed(T * 0.625, ".2f"), A), units="g")
    assert (record.dt, record.npts) == (0.0125, 300) and "rounded" in record.warnings[0]


REFUSED = {
    "line 2: 'about 0' is not": (csv("Time,N (g)", ["about 0", *T[1:]], A), {}),
    "holds no rows of numbers": (
        csv("t (s),a (g),t,b (g)", [f"{t:.2f} s" for t in T], A, T, B),
        {},
    ),
    "line 1: '400' looks like a heading that counts": (f"400\n{rows(A)}", BOTH),
    "line 2: this line looks like a time step for each": (csv("One,Two\n0.02,0.01", A, B), BOTH),
    "'g x 1000', which is not a known unit": (csv("Time,Acc (g x 1000)", T, A * 10), {}),
    "does not state its units": (f"PGA = 0.319 (g)\n{rows(T, A * G)}", {}),
    "If they are milliseconds, give dt = 0.02": (rows(T * 1000, A), UNITS),
    "time step is 0.005 s, not 0.02": (rows(printed(T / 4, ".2f"), A), BOTH),
    "this is a spectrum": (rows(np.logspace(-2, 0, 100), abs(A)), UNITS),
    "this is a velocity": (f"Velocity time history\nHill\n{rows(T, V)}", {"units": "cm/s2"}),
    "this is a displacement": (csv("t,x_cm", T, V), {"units": "cm/s2"}),
    "line 301: '0.0038x' is not a number": (f"{rows(A)}0.0038x\n", BOTH),
    'the layout "columns" does not fit it': (rows(T, A), BOTH | {"layout": "columns"}),
    "Did you mean 'wrapped'": (rows(T, A), {"layout": "wraped"}),
    r"old \(\.xls\).*Save it as \.xlsx": (b"\xd0\xcf\x11\xe0" + bytes(600), {}),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_give_the_true_cause(cause):
    with pytest.raises(InputError, match=cause):
        read(REFUSED[cause][0], **REFUSED[cause][1])


def test_a_heading_with_a_unit_of_length_is_not_read_as_acceleration():
    with pytest.raises(InputError, match="this is a displacement"):
        read_records(Path(__file__).parent / "tables" / "record_valores_en_cm.txt", units="cm/s2")


def test_a_column_of_names_is_left_out():
    (record,) = read_records(Path(__file__).parent / "tables" / "record_name_column.txt", units="g")
    assert (record.npts, record.dt) == (120, 0.02)
    assert np.abs(record.acceleration).max() / G == pytest.approx(0.3, abs=1e-4)


def test_a_list_of_earthquakes_beside_the_records_is_passed_over(tmp_path):
    (tmp_path / "a.txt").write_text(rows(A))
    (tmp_path / "list.csv").write_text(csv("Name,Mw,PGA (g)", ["Hill"] * 30, B + 6, abs(C)))
    (tmp_path / "old.xls").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600))
    suite = load_suite(tmp_path, **BOTH)
    assert len(suite) == 1 and "list.csv, old.xls (save it as .xlsx)" in suite.note


def test_a_long_file_is_refused_before_it_is_read(monkeypatch):
    parsed, parse = [], number_table._parse
    monkeypatch.setattr(
        number_table, "_parse", lambda *given: parsed.extend(given[1]) or parse(*given)
    )
    with pytest.raises(InputError, match="limit of 2,000,000"):
        read("1 -2 3 -4 2 0 1 -1\n" * 300_000, **BOTH)
    assert len(parsed) <= 1000


def test_sheets_are_components_and_one_that_is_not_read_is_named():
    sheets = {
        name: [["Time", label], *zip(T, values, strict=True)]
        for name, label, values in [("NS", "Acc (g)", A), ("UD", "Acc (g)", C), ("Raw", "x", B)]
    }
    north, up = read(write_workbook(sheets | {"Notes": [["From a book", 1940]]}))
    assert (north.name, north.vertical, up.name, up.vertical) == ("a NS", False, "a UD", True)
    (warning,) = north.warnings
    assert warning.startswith("The sheet Raw was not read: the file does not state its units")


def test_merged_headings_cover_their_columns():
    book = openpyxl.Workbook()
    heading = [["Velocity and more"], ["Time", "Velocity", None, "Acc (g)"], [None, *"NENE"]]
    for row in [*heading, *zip(T, V, V, A, B, strict=True)]:
        book.active.append(row)
    for cells in ("A1:E1", "A2:A3", "B2:C2", "D2:E2"):
        book.active.merge_cells(cells)
    book.save(out := io.BytesIO())
    records = read(out.getvalue())
    assert [record.name for record in records] == ["a N", "a E"]
    assert np.allclose([record.acceleration / G for record in records], [A, B])


@pytest.fixture
def noise(tmp_path):
    """Nothing tells whether noise runs down the columns or along the lines."""
    (tmp_path / "noise.txt").write_text(rows(*NOISE))
    return tmp_path / "noise.txt"


def test_a_layout_is_chosen_in_python(noise):
    with pytest.raises(LayoutNeeded, match=r'layout as "columns" if .*; or "wrapped" if'):
        read_records(noise, **BOTH)
    assert [r.npts for r in read_records(noise, **BOTH, layout="columns")] == [300] * 3
    (record,) = load_suite(noise, **BOTH, layout="wrapped")
    assert record.acceleration / G == pytest.approx(NOISE.T.ravel(), abs=1e-6)
    assert not record.warnings


def test_a_layout_is_only_for_the_files_that_leave_a_choice(noise):
    (noise.parent / "clear.txt").write_text(rows(A, B))
    records = read_records(noise.parent, **BOTH, layout="wrapped")
    assert [record.npts for record in records] == [300, 300, 900]


def test_a_layout_is_chosen_on_the_command_line(noise, capsys):
    command = ["record", str(noise), "--dt", "0.02", "--units", "g", "--json"]
    assert main(command) != 0 and "See --layout" in capsys.readouterr().err
    assert main([*command, "--layout", "wrapped"]) == 0
    assert '"npts": 900' in capsys.readouterr().out


def test_a_layout_is_chosen_in_a_suite_file(noise):
    with pytest.raises(InputError, match="go in a suite file") as caught:
        load_suite(noise)
    advice = str(caught.value).partition("suite file: ")[2].rstrip(".")
    (noise.parent / "suite.toml").write_text(f"format_version = 1\n{advice}")
    assert len(load_suite(noise.parent / "suite.toml")) == 3


def test_a_layout_is_chosen_on_the_page(noise):
    used = []
    box = UploadBox("Upload", lambda upload: used.extend(records_of(upload)))
    box.button.receive({"noise.txt": noise.read_bytes()})
    assert list(box.questions["layout"].options) == [None, "columns", "wrapped"]
    box.questions["layout"].enter(2)
    box.questions["dt"].enter("0.02")
    box.questions["units"].enter(1)
    assert [record.npts for record in used] == [900] and not box.button.error
