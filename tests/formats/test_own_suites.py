import pytest

from seismolab import Record, load_suite, read_records
from seismolab.core.errors import InputError
from seismolab.core.uploads import Upload
from seismolab.motions.suites import Suite, as_suite, study_suite
from seismolab.motions.uploaded import suite_of
from tests.formats import samples

BARE = samples.table(samples.NORTH, ".6f", 1)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "hill.V1").write_text(samples.bhrc())
    (tmp_path / "peer.zip").write_bytes(samples.peer_zip())
    (tmp_path / "notes.md").write_text("Where these came from.")
    return tmp_path


def names(suite):
    return [record.name for record in suite]


def test_a_file_zip_or_folder_gives_its_horizontal_components(folder):
    assert names(load_suite(folder / "hill.V1")) == ["hill L1"]
    assert names(load_suite(folder / "peer.zip")) == ["RSN1_H090"]
    whole = load_suite(folder)
    assert names(whole) == ["hill L1", "RSN1_H090"]
    assert "Left out as vertical: hill V2, RSN1_H-UP." in whole.note
    assert "notes.md" in whole.note and "hill L1: The file is uncorrected" in whole.note


def test_lists_lose_their_vertical_components_too(folder):
    records = read_records(folder / "hill.V1")
    assert names(as_suite(records)) == ["hill L1"]
    assert names(as_suite(["el-centro", folder / "peer.zip"])) == ["el-centro", "RSN1_H090"]
    assert "uncorrected" in as_suite(records[0]).note
    with pytest.raises(InputError, match="vertical motion"):
        as_suite(records[1])


def test_a_study_takes_its_own_suite_unless_given_records_that_move():
    assert names(study_suite(None, "el-centro")) == ["el-centro"]
    assert names(study_suite(Record([0, 1, 0], 0.01, name="mine"), "el-centro")) == ["mine"]
    with pytest.raises(InputError, match="still"):
        study_suite(Record([0, 0, 0], 0.01, name="still"), "el-centro")
    with pytest.raises(InputError, match="Empty holds no records"):
        study_suite(Suite("Empty", ()), "el-centro")


def test_a_suite_file_can_choose_a_vertical_component_and_supply_what_is_unstated(folder):
    (folder / "bare.txt").write_text(BARE)
    (folder / "mine.toml").write_text(
        'format_version = 1\nnote = "Mine."\nrecords = ["el-centro", { file = "hill.V1" },\n'
        '{ file = "hill.V1", component = 2 }, { file = "bare.txt", dt = 0.02, units = "m/s2" }]'
    )
    uploads = {path.name: path.read_bytes() for path in folder.iterdir()}
    for suite in (load_suite(folder / "mine.toml"), suite_of(Upload.of(uploads))):
        assert names(suite) == ["el-centro", "hill L1", "hill V2", "bare"]
        assert suite[3].dt == 0.02 and suite.note.startswith("Mine.")
        assert "hill V2: A vertical component is used" in suite.note


def test_an_uploaded_suite_file_reaches_no_other_file(folder):
    listed = f"format_version = 1\nrecords = [{{ file = '{folder / 'hill.V1'}' }}]"
    with pytest.raises(InputError, match="not among the files"):
        suite_of(Upload.of({"mine.toml": listed.encode()}))


def test_unstated_values_are_asked_for(tmp_path):
    (tmp_path / "bare.txt").write_text(BARE)
    with pytest.raises(InputError, match="go in a suite file") as caught:
        load_suite(tmp_path / "bare.txt")
    assert caught.value.field == ("dt", "units")
    assert load_suite(tmp_path, dt=0.02, units="m/s2")[0].dt == 0.02


def test_a_folder_does_not_hide_a_built_in_suite(folder, monkeypatch):
    monkeypatch.chdir(folder)
    for name in ("el-centro", "mine"):
        (folder / name).mkdir()
        (folder / name / "a.AT2").write_text(samples.peer())
    assert names(load_suite("el-centro")) == ["el-centro"]
    assert names(load_suite("mine")) == ["a"]
