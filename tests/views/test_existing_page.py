"""An existing building on the screening page and on the frame page, without a browser."""

import re

import numpy as np
import pytest

from seismolab.jobs import batches
from seismolab.studies import frame
from seismolab.studies.frame.analysis import Peaks, Plan
from seismolab.studies.frame.results import Findings
from seismolab.studies.screening import load_example
from seismolab.views import explorer
from seismolab.views.frame.charts import median_roof
from seismolab.views.frame.drawing import OldFrame
from seismolab.views.kit.editable_table import EditableTable
from tests.views.using import choose, inside, open_tab, press, words

SCHOOL = load_example("open-storey-school")


@pytest.fixture
def page():
    opened = explorer("frame", frame.Settings(existing=SCHOOL, records="screening"))
    yield opened
    opened.study.close()


def table_of(view, noun):
    (table,) = (one for one in inside(view, EditableTable) if one.look.get("noun") == noun)
    return table


@pytest.mark.slow
def test_look_closer_asks_for_hoops_and_then_hands_the_building_over():
    page = explorer("screening", load_example("weak-frame"))
    assert "hoop_spacing" in words(open_tab(page, "Verdict"))
    page.open_example("open-storey-school")
    page.controls["retrofits.0.on"].enter(True)
    assert page.settings == SCHOOL.with_retrofits("Ground jackets")
    assert "with_retrofits('Ground jackets')" in page.source()
    (link,) = re.findall(r'href="(frame\.ipynb#[^"]+)"', words(open_tab(page, "Verdict")))
    handed = frame.Settings(existing=page.settings)
    linked = explorer("frame", link)
    linked.study.close()
    assert linked.settings == handed
    own = page.children
    press(page, "Look closer")
    page.children[1].study.close()
    assert page.children[1].settings == handed
    press(page, "Back to screening")
    assert page.children == own


@pytest.mark.slow
def test_every_view_draws_it_and_then_a_sized_frame(page):
    page.study.wait()
    views = [title for title in page.tabs.views if title != "Check in OpenSees"]
    for title in views:
        open_tab(page, title)
    assert re.search(r"collapses under \d of 7 records", words(open_tab(page, "Screening")))
    page.controls["existing.retrofits.0.on"].enter(True)
    pushed = open_tab(page, "Pushover")
    assert "axial failure in storey 2" in words(pushed)
    (drawing,) = inside(pushed, OldFrame)
    assert "Axial failure" in drawing.captions["legend"] and "Jacket" in drawing.captions["legend"]
    choose(page.controls["system"], "concrete-moment-frame")
    assert page.settings.existing is None and "modern hoops" in page.banner.value
    for title in views:
        assert not inside(open_tab(page, title), OldFrame) or title == "Storeys"


@pytest.mark.slow
def test_hoops_are_edited_on_the_page_and_cannot_be_left_out(page):
    columns = table_of(open_tab(page, "Storeys"), "column")
    columns.act("cell", 0, "hoop_spacing", "100")
    assert page.settings.existing.columns[0].hoop_spacing == pytest.approx(0.1)
    columns.act("cell", 0, "hoop_spacing", "")
    assert "does not assume them" in str(columns.look["rows"][0])
    assert page.settings.existing.columns[0].hoop_spacing == pytest.approx(0.1)


@pytest.mark.slow
def test_a_retrofit_is_compared_with_the_building_as_built(page):
    page.study.wait()
    page.compare.keep()
    page.controls["existing.retrofits.4.on"].enter(True)  # the new wall
    page.study.wait()
    page.compare.wait()
    table = page.compare.changed_results().to_frame().set_index("result")
    assert table.a["Screening"] != table.now["Screening"]
    for label in ("Strength", "Median PGA at collapse", "Concrete added (m³)", "Steel added"):
        assert table.change[label].startswith("+")
    assert "Beside screening" in page.report()


def test_no_median_is_given_while_histories_are_still_to_come():
    plan = Plan.of(frame.Settings(records="screening"))
    run = Peaks(np.ones(5), np.ones(5), 0.1)
    arrived = dict.fromkeys(plan.history_places, (run, run))
    total = plan.curve_places.stop
    assert median_roof(Findings(plan, batches.so_far(arrived, total))) == 0.1
    del arrived[1]
    assert median_roof(Findings(plan, batches.so_far(arrived, total))) is None


def test_two_cells_of_a_retrofit_that_change_together_are_judged_together():
    page = explorer("screening", SCHOOL.with_retrofits("Straps"))
    retrofits = table_of(open_tab(page, "Edit the building"), "retrofit")
    retrofits.act("cell", 2, "kind", "wall")
    retrofits.act("cell", 2, "section", "W1")
    said = str(retrofits.look["rows"][2])
    assert "touch" in said and "50x5@200" not in said
    retrofits.act("cell", 2, "places", "2")
    assert page.settings.retrofits[2].kind == "wall"


@pytest.mark.slow
def test_a_beam_that_falls_is_not_called_a_drift():
    outer, corridor = SCHOOL.frames
    long_span = corridor.changed(columns=["C1", "C1 - C1 C1"], beams=["B1", "B2"])
    light = SCHOOL.beams[0].changed(name="B2", top_steel=1e-3, bottom_steel=6e-4)
    building = SCHOOL.changed(frames=[outer, long_span], beams=[*SCHOOL.beams, light])
    settings = frame.Settings(existing=building.with_retrofits("No infill"), records="screening")
    page = explorer("frame", settings.changed(incremental=False))
    page.study.close()
    assert "fall of a beam" in words(open_tab(page, "Animation"))
