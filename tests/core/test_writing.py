"""Results are written whole or not at all, and never over a file of the user's."""

import errno
import os
from pathlib import Path

import pytest

from seismolab import InputError
from seismolab.cli import main
from seismolab.core.output_folder import LIST, write_run
from seismolab.core.text import write_file

FIRST = {"report.html": b"first", "runs.csv": b"1", "fragility.csv": b"1"}
SECOND = {"report.html": b"second", "runs.csv": b"2", "modes.csv": b"2"}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.name != LIST}


def fail_once(monkeypatch, method, after, error):
    """The call of this method of `Path` that follows `after` others raises the error."""
    real, calls = getattr(Path, method), []

    def failing(path, argument):
        calls.append(path)
        if len(calls) != after + 1:
            return real(path, argument)
        if method == "write_bytes":
            real(path, argument[:1])
        raise error

    monkeypatch.setattr(Path, method, failing)


def test_a_run_replaces_all_of_the_earlier_one_and_nothing_else(tmp_path):
    write_run(tmp_path, FIRST)
    (tmp_path / "storeys.csv").write_bytes(b"mine")
    write_run(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND | {"storeys.csv": b"mine"}


@pytest.mark.parametrize(
    ("method", "after"),
    [("write_bytes", 0), ("write_bytes", 3), *(("rename", n) for n in range(8))],
)
def test_a_failure_at_any_step_leaves_the_earlier_run(tmp_path, monkeypatch, method, after):
    write_run(tmp_path, FIRST)
    fail_once(monkeypatch, method, after, OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(InputError, match="No space") as caught:
        write_run(tmp_path, SECOND)
    assert str(tmp_path) in str(caught.value)
    assert contents(tmp_path) == FIRST
    write_run(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND


def test_ctrl_c_leaves_the_earlier_run(tmp_path, monkeypatch):
    write_run(tmp_path, FIRST)
    fail_once(monkeypatch, "rename", 5, KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        write_run(tmp_path, SECOND)
    assert contents(tmp_path) == FIRST


@pytest.mark.parametrize("name", ["modes.csv", "runs.csv"], ids=["own", "edited"])
def test_a_file_of_the_user_is_not_replaced(tmp_path, name):
    write_run(tmp_path, FIRST)
    (tmp_path / name).write_bytes(b"mine")
    with pytest.raises(InputError, match=name):
        write_run(tmp_path, SECOND)
    assert contents(tmp_path) == FIRST | {name: b"mine"}


def test_an_edited_file_of_an_earlier_run_is_kept_and_named(tmp_path, capsys):
    write_run(tmp_path, FIRST)
    (tmp_path / "fragility.csv").write_bytes(b"mine")
    write_run(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND | {"fragility.csv": b"mine"}
    assert "fragility.csv" in capsys.readouterr().err


def test_a_folder_of_an_earlier_release_is_recognised(tmp_path):
    table = "\ufeffstorey\r\n".encode()
    (tmp_path / "report.html").write_text("<footer>Made with seismolab: for teaching")
    own = {"notes.csv": table, "storeys.csv": b"typed", "steel.csv": table}
    for name, content in (own | {"runs.csv": table, "fragility.csv": table}).items():
        (tmp_path / name).write_bytes(content)
    edited = (tmp_path / "report.html").stat().st_mtime + 60
    os.utime(tmp_path / "steel.csv", (edited, edited))
    write_run(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND | own


def test_the_settings_of_a_run_can_be_edited_and_run(tmp_path):
    path = tmp_path / "settings-used.toml"
    command = ["study", "screening", "--out", str(tmp_path)]
    assert main(command) == 0
    edited = path.read_text("utf-8").replace('name = "', '# My trial\nname = "Trial of ', 1)
    path.write_text(edited, "utf-8")
    assert main([*command, "--config", str(path)]) == 0
    assert "Trial of " in (tmp_path / "report.html").read_text("utf-8")
    assert main(command) == 2
    assert path.read_text("utf-8") == edited


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    write_file(tmp_path / "frame.toml", "old")
    fail_once(monkeypatch, "write_bytes", 0, OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(InputError, match=r"frame\.toml"):
        write_file(tmp_path / "frame.toml", "new")
    assert contents(tmp_path) == {"frame.toml": b"old"}


def test_an_export_says_when_it_replaces_a_file(tmp_path, capsys):
    said = []
    for _ in range(2):
        assert main(["record", "el-centro", "--export", str(tmp_path / "record.csv")]) == 0
        said.append("Replaced" in capsys.readouterr().err)
    assert said == [False, True]
