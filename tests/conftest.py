import importlib.metadata
import importlib.util
import os
from pathlib import Path

import pytest
from hypothesis import settings

import seismolab

ROOT = Path(__file__).resolve().parents[1]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_runtest_setup(item):
    if item.get_closest_marker("opensees") and not importlib.util.find_spec("openseespy"):
        pytest.skip("needs OpenSeesPy")


@pytest.fixture
def broken_opensees(tmp_path_factory, monkeypatch):
    """Here and in every new process, importing OpenSeesPy ends the process. Gives its source."""
    folder = tmp_path_factory.mktemp("broken")
    source = folder / "openseespy.py"
    source.write_text("import os; os._exit(9)")
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
    return source


@pytest.fixture
def as_few_packages_as_a_browser(tmp_path_factory, monkeypatch):
    """New processes cannot import SciPy, pandas or PyWavelets."""
    folder = tmp_path_factory.mktemp("absent")
    absent = ["scipy", "pandas", "pywt"]
    if importlib.metadata.version("bokeh").startswith("3.8."):  # Colab's, which imports pandas
        absent.remove("pandas")
    for name in absent:
        (folder / f"{name}.py").write_text(f"raise ModuleNotFoundError('No module named {name}')")
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)


@pytest.fixture(scope="session")
def shared():
    """Networks' record files and published tables that we may not redistribute."""
    folder = Path(os.environ.get("SEISMOLAB_SHARED", ROOT.parent / "shared"))
    if not (folder / "records" / "manifest.csv").is_file():
        pytest.skip("needs the networks' own record files; see docs/development.md")
    return folder


@pytest.fixture(scope="session")
def el_centro():
    return seismolab.load_record("el-centro")


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    """Tests neither read nor fill the user's cache of results."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SEISMOLAB_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
