"""The study that docs/development.md writes out gets all that the five have."""

import csv
import importlib
import json
import re
import sys

import numpy as np
import pytest

import seismolab.studies
import seismolab.views
from seismolab import G, load_suite
from seismolab.cli import main
from seismolab.engine import shake
from seismolab.motions import scale_to_pga
from seismolab.studies import registry
from seismolab.views import explorer, site
from tests.conftest import ROOT
from tests.views.using import open_tab, words

MANUAL = (ROOT / "docs" / "development.md").read_text(encoding="utf-8")
FILES = dict(re.findall(r"```python\n# seismolab/(\S+)\n(.*?)```", MANUAL, re.DOTALL))


@pytest.fixture
def study(tmp_path, monkeypatch):
    for name, source in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(source, encoding="utf-8")
    (tmp_path / "soft-storey.ipynb").touch()
    for package, folder in ((seismolab.studies, "studies"), (seismolab.views, "views")):
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(tmp_path / folder)])
    entry = registry.Study("soft-storey", "A soft first storey", "Where does the drift go?")
    monkeypatch.setattr(registry, "_STUDIES", (*registry._STUDIES, entry))
    monkeypatch.setattr(site, "NOTEBOOKS", tmp_path)
    yield importlib.import_module("seismolab.studies.soft_storey")
    for layer in ("studies", "views"):
        sys.modules.pop(f"seismolab.{layer}.soft_storey", None)


def by_hand(study, **changes):
    frame = study.design(study.Settings(**changes))
    records = [scale_to_pga(record, 0.35 * G) for record in load_suite("near-fault-far")]
    return np.mean([shake(frame, record).peak.drift for record in records], axis=0)


def test_it_is_about_a_hundred_lines():
    assert len(FILES) == 2
    assert sum(len(source.splitlines()) for source in FILES.values()) < 125


def test_it_has_the_command_line_and_a_report(study, tmp_path, capsys):
    assert main(["study", "soft-storey", "--json", "--out", str(tmp_path / "out")]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert (facts["runs"], facts["failed_runs"], facts["solver"]) == (10, 0, "builtin")
    assert facts["summary"] in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    with (tmp_path / "out" / "drifts.csv").open(encoding="utf-8-sig") as file:
        drifts = [float(row["drift_percent"]) for row in csv.DictReader(file)]
    assert drifts == pytest.approx(100 * by_hand(study))
    assert main(["validate", "soft-storey"]) == 0


@pytest.mark.slow
def test_it_runs_on_a_cluster(study):
    distributed = pytest.importorskip("distributed")
    options = {"processes": False, "dashboard_address": None, "set_as_default": False}
    with distributed.Client(protocol="tcp", host="127.0.0.1", **options) as client:
        result = study.run(fresh=True, executor=client)
    assert result.to_frame()["drift"].tolist() == pytest.approx(by_hand(study))


def test_it_has_a_live_page(study):
    page = explorer("soft-storey")
    assert list(page.tabs.titles) == ["Design", "Shake", "Results", "The paper", "Python"]
    before = words(open_tab(page, "First record"))
    page.controls["first_height"].enter("6")
    assert "Largest drift" in words(open_tab(page, "First record")) != before
    drift = by_hand(study, first_height=6)
    assert page.study.wait().to_frame()["drift"].tolist() == pytest.approx(drift)
    assert f"drifts {drift[0] / drift[1]:.1f} times" in page.banner.value
    for title in page.tabs.views:
        open_tab(page, title)
    assert "first_height" in words(open_tab(page, "Python"))
