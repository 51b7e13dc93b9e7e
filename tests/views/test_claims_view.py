"""The table of claims on a page, with invented claims about the screening study."""

import json
import re

import numpy as np
import pytest

from seismolab import load_record, load_suite
from seismolab.core.intervals import Statistic
from seismolab.studies.claims import INFERRED, Claims, Variant, claims_of, probable_model
from seismolab.studies.judging import CannotJudge, Range
from seismolab.views import explorer
from seismolab.views.kit import sevens, study_page
from seismolab.views.kit.charts import Chart
from seismolab.views.kit.claims import ClaimsTable
from seismolab.views.kit.controls import Button
from tests.views.using import choose, inside, open_tab, press, side_of, upload, words


@pytest.fixture
def page(tmp_path, monkeypatch):
    damping = {"assumptions": {"damping": 0.03}}
    own = Variant("Own", "One.", damping, lambda _: load_suite("el-centro"), needs="hill.AT2")
    probable = probable_model("Less damping.", {"assumptions": {"damping": 0.02}})
    claims = Claims("screening", probable, [own])
    claims.file = tmp_path / "claims.json"

    @claims.add("The damping is 5%.", "§1", "Damping", Range(0.05, 0.05), ".0%")
    def damped(found):
        if found.building.period > 0.7:
            raise CannotJudge("Needs a short period.")
        return Statistic.exact(found.building.assumptions.damping)

    claims.file.write_text(json.dumps({one.name: claims.run(one) for one in claims.variants}))
    monkeypatch.setattr(study_page, "claims_of", lambda _: claims)
    return explorer("screening")


def own_mark(grid):
    """Whether the first claim holds under “Your settings”."""
    return re.findall(r'data-column="3" class="sl-(\w+)', grid.value)[0]


def test_a_preview_loses_nothing_and_your_settings_stay_yours(page):
    upload(page, "Upload your own", **{"a.AT2": load_record("el-centro").to_text().encode()})
    page.controls["period"].enter("0.3")
    view = open_tab(page, "Its claims")
    own = page.document
    (grid,) = inside(view, ClaimsTable)
    grid.entry = {"column": 0}
    grid.entry = {"column": 1}
    assert (page.settings.period, page.settings.assumptions.damping) == (0.25, 0.02)
    assert len(page.plan.suite) == 7
    page.controls["period"].enter("0.4")
    open_tab(page, "Its claims")
    assert own_mark(grid) == "True"
    grid.entry = {"column": 0}
    press(page, "Back to my settings")
    assert page.document == own
    assert len(page.plan.suite) == 1


def test_a_reload_during_a_preview_keeps_ones_own_document(page):
    upload(page, "Upload your own", **{"a.AT2": load_record("el-centro").to_text().encode()})
    (grid,) = inside(open_tab(page, "Its claims"), ClaimsTable)
    own = page.document
    in_browser = {"own uploads": page.address.uploads["text"], "uploads": "", "opening": ""}
    grid.entry = {"column": 1}
    in_browser |= {"link": page.address.case["link"], "own link": page.address.case["own"]}
    reloaded = explorer("screening")
    reloaded.address.receive({name: text.encode() for name, text in in_browser.items()})
    assert reloaded.document == page.document
    press(reloaded, "Back to my settings")
    assert reloaded.document == own


def test_a_variant_can_be_kept_and_that_undone(page):
    page.controls["period"].enter("0.3")
    (grid,) = inside(open_tab(page, "Its claims"), ClaimsTable)
    own = page.document
    grid.entry = {"column": 1}
    press(page, "Keep this")
    open_tab(page, "Its claims")
    assert (page.document.own, own_mark(grid)) == (None, "False")
    page.undo()
    page.undo()
    assert page.document == own


def test_a_variant_whose_records_users_lack_names_them_and_switches_the_model(page):
    view = open_tab(page, "Its claims")
    inside(view, ClaimsTable)[0].entry = {"column": 2}
    assert page.settings.assumptions.damping == 0.03
    assert "hill.AT2" in words(page)
    assert "sl-table" in words(view)


@pytest.mark.parametrize("name", ["near-fault", "cd", "bracing", "tunnel-form", "screening"])
def test_every_variant_with_other_records_names_them(name):
    assert all(variant.needs for variant in claims_of(name).variants if variant.records)


def test_the_switch_changes_only_the_model_and_is_labelled(page):
    page.controls["period"].enter("0.3")
    own, switch = page.settings, page.controls["model"]
    before = words(side_of(page))
    choose(switch, "probable")
    assert (page.settings.period, page.settings.assumptions.damping) == (0.3, 0.02)
    assert INFERRED in words(side_of(page)) and INFERRED not in before
    choose(switch, "tested")
    assert page.settings == own
    page.controls["assumptions.damping"].enter("3")
    assert list(switch.listed)[switch.look["value"]] not in ("tested", "probable")


def test_sevens_scatter_about_the_estimate_of_all_the_records():
    page = explorer("screening")
    view = open_tab(page, sevens.TITLE)
    (chart,), (again,) = inside(view, Chart), inside(view, Button)
    assert "<svg" not in words(view)
    page.replace(page.settings.changed(assumptions={"records": "pulse"}))
    page.study.wait()
    bars, whole, asserted = (drawn.data_source.data for drawn in chart.figure.renderers)
    counts = [ys[1] for ys in bars["ys"]]
    assert sum(counts) == 1000
    mean = np.average([xs.mean() for xs in bars["xs"]], weights=counts)
    assert mean == pytest.approx(whole["x"][0], rel=0.05)
    assert asserted["x"][0] == 1
    before = words(view)
    again.enter(True)
    assert words(view) != before
    assert words(view).count("<circle") == 7
