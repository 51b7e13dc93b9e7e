import ipywidgets
from IPython.core.formatters import DisplayFormatter

from seismolab.views.kit import page_layout
from seismolab.views.kit.charts import Axis, Chart, Units
from seismolab.views.kit.plot import NOT_SAVED


def displayed(widget):
    return DisplayFormatter().format(widget)[0]


def test_a_plot_is_sent_when_its_box_is_displayed_and_then_only_its_changes():
    chart = Chart(Units(), "", Axis(), Axis())
    line = chart.line()
    assert "scene" not in chart.get_state()
    assert displayed(page_layout.stack(page_layout.row(chart)))["text/plain"] == NOT_SAVED
    scene = chart.get_state()["scene"]

    line.set([0, 1], [2, 3])
    assert chart.get_state()["scene"] is scene
    assert list(chart.get_state()["changes"]) == [f"{line.source.id}.data"]

    later = chart.points()
    assert later.source.id in chart.get_state()["scene"]["json"]


def test_a_users_own_widget_keeps_its_text():
    displayed(Chart(Units(), "", Axis(), Axis()))
    assert displayed(ipywidgets.IntSlider(3))["text/plain"] == "IntSlider(value=3)"
