"""Keep as A, and the report of a page."""

import gc
import re
import weakref

import numpy as np
import pytest

from seismolab import InputError
from seismolab.core.document import Document
from seismolab.core.intervals import Estimate
from seismolab.core.units import PERCENT, TIME
from seismolab.studies.key_results import KeyResult, exact
from seismolab.studies.screening import load_example
from seismolab.views import explorer
from seismolab.views.kit import colours
from seismolab.views.kit.charts import Chart, Drawing
from seismolab.views.kit.differences import changed_inputs, changed_results
from seismolab.views.kit.page import Page
from tests.browser.driver import wait_until
from tests.views.test_document import views_of
from tests.views.using import choose, inside, open_tab, settings_in, words


def rows(table):
    return list(zip(*(column.values for column in table.columns), strict=True))


def grey(chart):
    return [one.data_source.data for one in chart.figure.renderers if one.name == "A"]


def titled(widget, title):
    return next(chart for chart in inside(widget, Chart) if chart.title.startswith(title))


def test_a_stays_while_the_controls_move_also_in_a_view_that_is_opened_later():
    page = explorer("ground-motions")
    before = page.result.response
    page.compare.button.enter(True)
    page.controls["strength"].enter("0.1")
    page.controls["strength"].enter("0.5")
    after = page.result.response

    trace = grey(titled(page.tabs.opened, "Hysteresis"))[0]
    assert np.abs(trace["x"]).max() == pytest.approx(1000 * before.peak_displacement)
    assert np.abs(trace["y"]).max() == pytest.approx(0.23)
    energy = titled(open_tab(page, "Energy"), "Energy")
    assert grey(energy)[0]["y"][-1] == pytest.approx(before.input_energy[-1])
    assert energy.series[0].source.data["y"][-1] == pytest.approx(after.input_energy[-1])

    page.compare.wait()
    assert rows(page.compare.changed_inputs()) == [(page.controls["strength"].label, "0.23", "0.5")]
    _, kept, now, change = rows(page.compare.changed_results())[1]
    assert float(kept) == pytest.approx(before.ductility, abs=0.01)
    assert float(now) == pytest.approx(after.ductility, abs=0.01)
    assert float(change.replace("−", "-")) == pytest.approx(float(now) - float(kept), abs=0.06)

    choose(page.controls["units"], "us")
    trace = grey(titled(open_tab(page, "Oscillator"), "Hysteresis"))[0]
    assert np.abs(trace["x"]).max() == pytest.approx(before.peak_displacement / 0.0254)

    page.compare.drop()
    assert not any(grey(chart) or chart.behind for chart in inside(page, Chart))
    assert page.settings.strength == 0.5


@pytest.mark.parametrize("view", ["Its claims", "With seven records"])
def test_the_plot_of_a_claim_has_a_row_for_a(view):
    def dots():
        """The place and colour of each estimate in the first plot."""
        plot = re.search("<svg.*?</svg>", words(open_tab(page, view)), re.DOTALL)[0]
        return re.findall(r'<circle cx="([^"]+)"[^>]*stroke="([^"]+)"', plot)

    page = explorer("screening")
    page.settings = page.settings.changed(assumptions={"records": "pulse"})
    before = dots()
    page.compare.keep()
    page.compare.wait()
    own_place, _ = before[-1] if view == "Its claims" else before[0]
    assert dots() == [*before, (own_place, colours.GREY)]
    page.compare.drop()
    assert dots() == before


@pytest.mark.slow
def test_two_different_buildings_are_compared_field_by_field():
    page = explorer("screening")
    first = page.result
    name = page.settings.name
    page.compare.keep()
    page.settings = load_example("open-storey-school")
    page.compare.wait()
    changed = rows(page.compare.changed_inputs())
    assert (name, page.settings.name) in [row[1:] for row in changed]
    assert all(old != new for _, old, new in changed)
    results = [row[1:3] for row in rows(page.compare.changed_results())]
    assert (first.zone, page.result.zone) in results


def test_a_change_of_one_cd_frame_is_one_row():
    page = explorer("cd")
    kept = Page("cd", page.settings, lambda _: None)
    page.controls["frame.behaviour_factor"].enter("7")
    page.study.close()
    ((label, *values),) = rows(changed_inputs(kept, page))
    assert label.startswith("H10X") and values == ["10", "7"]


def test_a_change_of_one_storey_is_one_row():
    page = explorer("frame")
    kept = Page("frame", page.settings.changed(edits=[{"storey": 3, "height": 4}]), lambda _: None)
    page.settings = page.settings.changed(
        edits=[{"storey": 2, "height": 5}, {"storey": 3, "height": 4}]
    )
    page.study.close()
    ((label, _, now),) = rows(changed_inputs(kept, page))
    assert "2" in label and now == "5 m"


def test_the_far_tail_of_a_probability_has_no_digits():
    old, new = (
        {"P": KeyResult("p", "P", Estimate(chance, chance / 100, 100 * chance, 7), PERCENT)}
        for chance in (4.3e-7, 2e-12)
    )
    ((_, *cells),) = rows(changed_results(old, new, "si"))
    assert set(re.findall(r"[\d.]+", " ".join(cells))) == {"0.01"}


def test_the_table_has_intervals_and_never_a_result_that_is_out_of_date():
    def results(period, drift):
        return {
            "T": KeyResult("t", "T", exact(period), TIME),
            "Drift": KeyResult("d", "Drift", Estimate(drift, drift / 2, 2 * drift, 7), PERCENT),
        }

    assert rows(changed_results(results(1.0, 0.02), results(0.75, 0.035), "si")) == [
        ("T", "1.00 s", "0.750 s", "−0.25 s"),
        ("Drift", "2.00% (1.00 to 4.00)", "3.50% (1.75 to 7.00)", "+1.5 points"),
    ]
    for _, _, now, change in rows(changed_results(results(1.0, 0.02), None, "si")):
        assert not any(letter.isdigit() for letter in now + change)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["ground-motions", "bench", "screening", "bracing", "frame"])
def test_every_chart_shows_a_and_dropping_it_frees_its_memory(name):
    page = explorer(name)
    page.compare.keep()
    for title in views_of(page):
        open_tab(page, title)
        page.compare.wait()
        for chart in inside(page.tabs.opened, Chart):
            if not isinstance(chart, Drawing) and any(one.still for one in chart.series):
                own = [str(one.still.get("y", "")) for one in chart.series if one.still]
                assert grey(chart), (title, chart.title)
                assert all(str(one.get("y", "")) in own for one in grey(chart)), chart.title
    page.compare.wait()
    assert not rows(page.compare.changed_inputs())
    results = rows(page.compare.changed_results())
    assert results and all(kept == now for _, kept, now, _ in results)

    kept = weakref.ref(page.compare.kept)
    page.compare.drop()

    def is_freed():
        gc.collect()
        return kept() is None

    wait_until(is_freed, 10)  # A thread of its work may still be ending.


@pytest.mark.slow
def test_a_report_is_refused_until_the_result_belongs_to_the_settings():
    page = explorer("frame")
    page.study.wait()
    page.settings = page.settings.changed(storeys=1, incremental=False)
    with pytest.raises(InputError):
        page.report()
    page.study.wait()
    saved = Document.from_toml("frame", type(page.settings), settings_in(page.report()))
    assert saved == page.document
    assert page.finished.plan.settings == saved.settings
