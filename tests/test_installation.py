"""The kit, installed as users install it, run from outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]

pytestmark = pytest.mark.slow


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_installed_kit_carries_its_data_and_notebooks(way, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)  # launch.py sets it to the checkout
    if not shutil.which("git") or not (ROOT / ".git").exists():
        pytest.skip("needs a git checkout")
    if way == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path, ROOT)
    source = next(tmp_path.glob("*.whl")) if way == "wheel" else f"git+{ROOT.as_uri()}"
    home = tmp_path / "env"
    venv.create(home, with_pip=True)
    python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    run(python, "-m", "pip", "install", "--no-deps", source)
    # Borrow the dependencies, after the new environment's own packages.
    own = run(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))").strip()
    Path(own, "borrowed.pth").write_text(sysconfig.get_path("purelib"))

    def seismolab(*arguments):
        return run(python.with_name("seismolab"), *arguments, cwd=tmp_path)

    program = (
        "from seismolab import __file__; from seismolab.views import explorer, site\n"
        "print(__file__, len([explorer(name) for name in site.pages()]))"
    )
    where, count = run(python, "-c", program, cwd=tmp_path).rsplit(maxsplit=1)
    assert where.startswith(own)
    assert json.loads(seismolab("study", "screening", "--json"))["group"] == "IV"
    assert (tmp_path / "results" / "screening" / "report.html").is_file()
    seismolab("init", "work")
    assert len(list((tmp_path / "work" / "notebooks").iterdir())) == int(count) + 1
    assert Path(own, "seismolab/server/jupyter/voila/templates/seismolab/index.html.j2").is_file()
    extension = home / "share/jupyter/labextensions/seismolab"
    listed = json.loads((extension / "package.json").read_text())
    assert (extension / listed["jupyterlab"]["_build"]["load"]).is_file()
    run(python, "-m", "seismolab.manual", "site", cwd=tmp_path)
    assert (tmp_path / "site" / "manual" / "docs" / "claims" / "screening-unsafe.svg").is_file()
