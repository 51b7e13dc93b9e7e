import html

import numpy as np
import pytest

from seismolab import G
from seismolab.core.units import TONF
from seismolab.studies.screening import Screening, load_example
from seismolab.studies.screening.demand import Shaker
from seismolab.studies.screening.examples import EXAMPLES
from seismolab.studies.screening.inventory_file import template
from seismolab.studies.screening.zones import GROUPS
from seismolab.views import explorer
from seismolab.views.kit import page_layout
from seismolab.views.kit.charts import thinned
from seismolab.views.kit.editable_table import EditableTable
from seismolab.views.kit.runner import Runner
from seismolab.views.kit.upload_box import UploadBox
from seismolab.views.screening.elevation import Elevation
from seismolab.views.screening.zone_chart import ZoneChart
from tests.views.using import choose, inside, move_everything, open_tab, side_of, upload, words

BARE = "\n".join(f"{0.2 * np.sin(i / 5):.5f}" for i in range(500)).encode()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["ground-motions", "screening"])
def test_every_control_moves_in_every_tab(name):
    page = explorer(name)
    side = side_of(page)
    for title in page.tabs.views:
        assert move_everything(page, open_tab(page, title)) + move_everything(page, side) > 30


def test_every_example_draws_in_every_tab():
    page = explorer("screening")
    for name in EXAMPLES:
        choose(page.controls["example"], name)
        for title in page.tabs.views:
            open_tab(page, title)
        assert page.settings == load_example(name)
        assert f"Group {page.result.group}," in page.banner.value


@pytest.mark.parametrize(
    ("name", "entries", "read"),
    [
        ("ground-motions", {}, lambda r: r.response.ductility),
        (
            "ground-motions",
            {"scaling": 3, "rule": 3, "period": "0.8", "low_corner": "0.2", "baseline_order": 2},
            lambda r: r.response.ductility,
        ),
        ("ground-motions", {"scaling": 2, "target": "0.7"}, lambda r: r.response.ductility),
        ("screening", {"period": "0.3", "assumptions.flexural_factor": "2"}, lambda r: r.ductility),
    ],
)
def test_the_python_tab_gives_the_pages_result(name, entries, read):
    page, names = explorer(name), {}
    for path, entry in entries.items():
        page.controls[path].enter(entry)
        assert not page.controls[path].error
    shown = inside(open_tab(page, "Python"), page_layout.Html)[-1].value
    exec(html.unescape(shown.partition(">")[2].removesuffix("</pre>")), names)
    ours = names["result"].ductility if name == "screening" else names["response"].ductility
    assert ours == pytest.approx(read(page.result))


def test_a_bad_entry_keeps_the_rest_and_blocks_nothing():
    page = explorer("ground-motions")
    page.controls["damping"].enter("10")
    page.controls["period"].enter("-1")
    assert all(part in page.controls["period"].error for part in ("-1 s", "0.05", "5 s"))
    page.controls["strength"].enter("0,5")
    assert (page.settings.period, page.settings.damping, page.settings.strength) == (0.5, 0.1, 0.5)
    page.controls["period"].enter("1")
    assert (page.controls["period"].error, page.settings.period) == ("", 1)


def test_a_refused_entry_does_not_come_back_after_it_is_typed_over():
    page = explorer("screening")
    severe = page.controls["assumptions.severe_pga"]
    severe.enter("0.2")
    severe.enter("oops")
    page.controls["assumptions.strong_pga"].enter("0.1")
    assert page.settings.assumptions.severe_pga == pytest.approx(0.45 * G)


def test_a_section_can_be_renamed_in_two_steps():
    page = explorer("screening")
    choose(page.controls["example"], "weak-frame")
    _, _, frames, columns, *_ = inside(open_tab(page, "Edit the building"), EditableTable)
    columns.act("cell", 0, "name", "big")
    assert columns.look["rows"][0][0][1] and page.settings == load_example("weak-frame")
    frames.act("cell", 0, "columns", "big; big; C35")
    assert page.settings.frames[0].columns == ("big", "big", "C35")
    assert columns.look["rows"][0][0] == ("big", "")
    columns.act("remove", 0)
    assert "big" in columns.look["error"] and page.settings.columns[0].name == "big"


def test_entries_follow_the_units_shown():
    page = explorer("screening")
    choose(page.controls["units"], "paper")
    storeys = inside(open_tab(page, "Edit the building"), EditableTable)[0]
    assert storeys.look["rows"][0][1] == ("109", "")
    storeys.act("cell", 0, "weight", "120")
    storeys.act("cell", 1, "weight", "1000 kN")
    storeys.act("add")
    weights = [storey.weight for storey in page.settings.storeys]
    assert weights == pytest.approx([120 * TONF, 1e6, *[109 * TONF] * 3])


def test_settings_load_whole_or_not_at_all():
    page, text = explorer("screening"), load_example("wall-frame").to_toml()
    button = upload(page, "Load settings", a=text.replace("period", "perod").encode())
    assert "'period'" in button.error
    assert page.settings == load_example()
    assert not upload(page, "Load settings", a=text.encode("utf-16")).error
    assert page.settings == load_example("wall-frame")


@pytest.mark.parametrize("name", ["ground-motions", "screening"])
def test_an_upload_asks_for_what_the_file_lacks(name):
    page = explorer(name)
    box = inside(page, UploadBox)[0]
    assert upload(box, "Upload your own", **{"a_b.txt": BARE}).error and not page.document.uploads
    box.questions["dt"].enter("0.01")
    choose(box.questions["units"], "g")
    used = page.result.records[0] if name == "screening" else page.result.record
    assert (box.button.error, used.name, used.npts) == ("", "a_b", 500)


def test_the_chart_colours_a_building_as_its_verdict_says():
    page = explorer("screening")
    (chart,) = inside(open_tab(page, "Verdict"), ZoneChart)
    for x, y in [
        (0.2, 1.5),
        (0.7, 1.8),
        (0.8, 1.1),
        (0.3, 0.4),
        (1.2, 1.6),
        (1.5, 0.7),
        (1.5, 0.2),
    ]:
        chart._answer(None, {"kind": "tap", "x": x, "y": y}, [])
        assert (page.result.c_sc, page.result.c_by) == pytest.approx((x, y), abs=0.01)
        zones = chart._zones.source.data
        around = []
        for xs, ys, level in zip(zones["xs"], zones["ys"], zones["level"], strict=True):
            corners = xs - x + 1j * (ys - y)
            around += [level] * round(
                abs(np.angle(corners / np.roll(corners, 1)).sum()) / 2 / np.pi
            )
        assert around == [GROUPS.index(page.result.group)]


def test_a_screening_is_computed_once_and_is_the_whole_study(monkeypatch):
    page, shaken = explorer("screening"), []
    real = Shaker.ductilities

    def counted(shaker, alphas):
        shaken.append(alphas.size)
        return real(shaker, alphas)

    monkeypatch.setattr(Shaker, "ductilities", counted)
    page.controls["assumptions.flexural_factor"].enter("1.5")
    assert page.study.result is page.result is page.study.wait()
    assert isinstance(page.result, Screening)
    assert page.result.building == page.settings
    assert shaken == [2]  # at both levels; the critical strengths do not depend on the strength


def test_the_elevation_follows_all_but_the_period():
    page = explorer("screening")
    (elevation,) = inside(open_tab(page, "Verdict"), Elevation)
    page.controls["period"].enter("0.4")
    page.controls["assumptions.flexural_factor"].enter("2")
    # Twice Table 4's 0.195 over the demand ratio of 1.2.
    assert elevation._labels.source.data["text"][1] == "C = 0.32"


def test_the_pushover_follows_the_controls():
    page = explorer("screening")
    choose(page.controls["example"], "weak-frame")
    (runner,) = inside(open_tab(page, "Pushover"), Runner)
    before = runner.result[0]
    page.controls["period"].enter("0.4")
    assert runner.wait()[0] is before
    page.controls["assumptions.flexural_factor"].enter("2")
    # A mechanism's strength is in proportion to its yield moments.
    assert runner.wait()[0].strength == pytest.approx(2 * before.strength, rel=0.02)


def test_an_uploaded_inventory_is_screened_by_itself():
    page = explorer("screening")
    view = open_tab(page, "Many buildings")
    (runner,) = inside(view, Runner)
    rows = template(workbook=False) + b"Broken,1,tall"
    assert not upload(view, "Upload an inventory", **{"town.csv": rows}).error
    assert runner.stale
    assert runner.wait().name == "town.csv"
    assert len(runner.result.problems) == 1 and "Broken" in words(view)


def test_thinning_keeps_the_peaks():
    y = np.random.default_rng(1).normal(size=200_001)
    x, kept = thinned(np.arange(y.size, dtype=float), y)
    assert (kept.min(), kept.max(), x[-1]) == (y.min(), y.max(), 200_000)
    assert kept.size <= 1602
