"""Users' records and inventories on the command line."""

import json

import pytest

from seismolab import read_records
from seismolab.cli import main
from tests.formats import samples


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "hill.V1").write_text(samples.bhrc())
    return lambda line: (main(line.split()), *capsys.readouterr())


def test_a_component_is_exported(run):
    status, out, err = run("record hill.V1 --export first.AT2 --json")
    assert status == 0 and "Using hill L1" in err
    assert [one["vertical"] for one in json.loads(out)["components"]] == [False, True]
    assert read_records("first.AT2")[0].acceleration == pytest.approx(samples.NORTH, abs=1e-4)
    _, _, err = run("record hill.V1 --component 2 --export up.out --format opensees")
    assert "timeSeries Path 1 -dt 0.01 -filePath up.out" in err
    (up,) = read_records("up.out", 0.01, "m/s2")
    assert up.acceleration == pytest.approx(samples.UP, abs=1e-4)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("record bare.txt", "See --dt and --units."),
        ("record hill.V1 --export ./hill.V1 --format at2", "the file being read"),
        ("record hill.V1 --component 2", "go with --export"),
        ("screen", "Give either a file"),
        ("screen --template town.doc", ".csv or .xlsx"),
        ("screen bare.txt", "no row of headings"),
    ],
)
def test_bad_input_exits_with_one_message(line, cause, run, tmp_path):
    (tmp_path / "bare.txt").write_text(samples.table(samples.UP, ".3f", 1))
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err


def test_an_inventory_is_screened_past_a_bad_row(run, tmp_path):
    assert run("screen --template town.csv")[0] == 0
    town = tmp_path / "town.csv"
    text = town.read_text("utf-8").replace("School,2,,3.4", "School,2,,tall")
    town.write_text(text.replace("Hostel", "</script><b>"), "utf-8")
    status, out, err = run("screen town.csv --records hill.V1 --out report --json")
    facts = json.loads(out)
    assert status == 0 and "Row 7 (School): Storey height: 'tall'" in err
    assert [one["rank"] for one in facts["buildings"]] == [1, 2, 3, 4, 5]
    assert [one["row"] for one in facts["problems"]] == [7]
    page = (tmp_path / "report" / "report.html").read_text("utf-8")
    assert "hill L1: The file is uncorrected" in page
    assert "&lt;/script&gt;&lt;b&gt;: zone" in page and "</script><b>" not in page
