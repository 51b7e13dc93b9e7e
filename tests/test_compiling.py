"""Kernels compile once, and nobody waits for that without being told."""

import os
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import ipywidgets
import numba
import pytest

from seismolab.dynamics.jit import COMPILING
from seismolab.views import explorer, index
from seismolab.views.kit import compiling

SMALL_KERNEL = """
from pathlib import Path
from seismolab.dynamics.jit import CompileWatcher, kernel_from

@kernel_from([Path(__file__)])
def square(x):
    return x * x

heard = []
with CompileWatcher(heard.append):
    assert square(3.0) == 9
print("compiled" if heard else "loaded")
"""


def python(*arguments):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done


def compile_something():
    assert numba.njit(lambda: 1)() == 1


@pytest.fixture
def unwritable(tmp_path, monkeypatch):
    """A kernel's source, with a file where its cache would go: permissions do not stop root."""
    if os.name == "nt":
        pytest.skip("the user's cache cannot be moved on Windows")
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(sys.path))
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    (tmp_path / "__pycache__").touch()
    (tmp_path / "small.py").write_text(SMALL_KERNEL)
    return tmp_path / "small.py"


def test_a_kernel_in_a_read_only_folder_is_compiled_once(unwritable, tmp_path):
    assert [python(unwritable).stdout.strip() for _ in range(2)] == ["compiled", "loaded"]
    assert list((tmp_path / "home").rglob("small.square*.nbc"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        ("nbi", lambda data: b""),
        ("nbi", lambda data: data[: len(data) // 2]),
        ("nbc", lambda data: data[: len(data) // 2]),
        ("nbc", lambda data: data[:500] + bytes(1000) + data[1500:]),  # as after a power cut
    ],
)
def test_a_damaged_cache_is_compiled_again(unwritable, tmp_path, suffix, damage):
    python(unwritable)
    (path,) = (tmp_path / "home").rglob(f"small.square*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert [python(unwritable).stdout.strip() for _ in range(2)] == ["compiled", "loaded"]


def test_a_kernel_runs_where_no_cache_can_be_written(unwritable, tmp_path):
    (tmp_path / "home").touch()
    assert python(unwritable).stdout.strip() == "compiled"


def test_a_command_says_once_that_it_compiles_and_only_the_first_time(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    command = "-m", "seismolab", "spectrum", "el-centro", "--periods", "1", "--json"
    first, second = python(*command), python(*command)
    assert first.stderr.count(COMPILING) == 1
    assert COMPILING not in second.stderr
    assert first.stdout == second.stdout


def test_an_open_page_says_that_it_compiles_until_that_is_done():
    page, marked = explorer("screening"), []
    page.observe(lambda change: marked.append("sl-compiling" in change.new), "_dom_classes")
    compile_something()
    assert marked == [True, False]
    assert 'class="sl-banner ' in page.banner.value
    style = Path(compiling.__file__).with_name("page.css").read_text(encoding="utf-8")
    assert COMPILING in style.partition(".sl-compiling .sl-banner::after")[2].partition("}")[0]
    ipywidgets.Widget.close_all()


def test_the_cell_says_that_it_compiles_while_a_page_is_being_made(monkeypatch):
    notice = Mock()
    monkeypatch.setattr(compiling, "get_ipython", lambda: "a notebook's shell")
    monkeypatch.setattr(compiling, "DisplayHandle", lambda: notice)
    monkeypatch.setattr(index, "page", lambda: compile_something() or ipywidgets.Box())
    explorer("index").close()
    shown = [(how, html.data) for how, (html,), _ in notice.method_calls]
    assert shown == [("display", COMPILING), ("update", "")]
