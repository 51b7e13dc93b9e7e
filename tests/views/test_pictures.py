"""Charts as SVG, the banner, and `views.charts`. Values are read back from the picture."""

import re
from xml.etree import ElementTree

import ipywidgets
import numpy as np
import pytest

from seismolab import InputError, views
from seismolab.core.tables import verbatim
from seismolab.core.units import FORCE, SMALL_LENGTH
from seismolab.studies import bench, registry, screening
from seismolab.views.bench.settings import shipped
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis, Chart, Drawing, Units
from seismolab.views.kit.overlay import KEPT_GREY, Overlay, paired
from seismolab.views.kit.player import growing, moving
from seismolab.views.kit.plot import OnScreen

SVG = "{http://www.w3.org/2000/svg}"


class Picture:
    """Reads a chart as a student with a ruler would: by the numbers on its axes."""

    def __init__(self, text):
        self.root = ElementTree.fromstring(text)
        self.series = self.root.find(f"{SVG}g")
        self.words = ["".join(one.itertext()) for one in self.root.iter(f"{SVG}text")]

    def pixels(self, colour):
        paths = [one.get("d") for one in self.series if one.get("stroke").lower() == colour.lower()]
        return np.array(re.findall(r"(-?[\d.]+) (-?[\d.]+)", " ".join(paths)), dtype=float).T

    def ticks(self, axis):
        anchor = {"x": "middle", "y": "end"}[axis]
        return np.array(
            [
                (float(one.get(axis)) - 4.2 * (axis == "y"), float(one.text.replace("−", "-")))
                for one in self.root.findall(f"{SVG}text")
                if one.get("text-anchor") == anchor and re.fullmatch(r"[−\d.]+", one.text or "")
            ]
        ).T

    def values(self, colour, log_x=False):
        read = []
        for axis, pixels in zip("xy", self.pixels(colour), strict=True):
            places, numbers = self.ticks(axis)
            log = log_x and axis == "x"
            fitted = np.polyval(np.polyfit(places, np.log(numbers) if log else numbers, 1), pixels)
            read.append(np.exp(fitted) if log else fitted)
        return np.array(read)


def force_chart(system="si", title="Pushover", **x):
    axes = Axis("Roof", SMALL_LENGTH, **x), Axis("Shear V_b", FORCE)
    return Chart(Units(system), title, *axes)


@pytest.mark.parametrize("log", [False, True])
def test_a_picture_has_the_values_title_axes_and_legend(log):
    chart = force_chart(title="Pushover (click to move)", log=log)
    chart.line("Ours").set([0.01, 0.05, 0.2], [-1e5, 4e5, 3e5])
    chart.line("Not drawn", colours.RED)
    picture = Picture(chart.svg())
    expected = np.array([[10, 50, 200], [-100, 400, 300]])
    assert picture.values(colours.BLUE, log) == pytest.approx(expected, rel=0.01)
    assert {"Pushover", "Roof (mm)", "Shear Vb (kN)", "Ours"} <= set(picture.words)
    assert "Not drawn" not in picture.words


def test_a_value_that_is_missing_leaves_a_gap():
    chart = force_chart()
    chart.line().set([1, 2, 3, 4, 5], [1, 2, np.inf, 4, 5])
    (path,) = Picture(chart.svg()).series
    assert re.findall("[ML]", path.get("d")) == ["M", "L", "M", "L"]


def test_a_drawing_is_to_scale_and_has_the_legend_that_it_shares():
    drawing = Drawing(Units(), "Frame")
    drawing.fit(0, 12, 0, 3)
    drawing.line().set([0, 0, 12], [0, 3, 3])
    page_layout.SharedLegend([drawing], [("Has yielded", colours.RED)])
    picture = Picture(drawing.svg())
    across, up = np.ptp(picture.pixels(colours.BLUE), axis=1)
    assert across / up == pytest.approx(4, rel=0.01)
    assert "Has yielded" in picture.words


def test_a_download_has_the_zoom_and_the_instant_that_are_on_the_screen():
    chart = force_chart()
    line = chart.line()
    growing(line, [0, 0.1, 0.2], [0, 1e5, 2e5])
    moving(chart.points(colour=colours.RED), [[0], [0.1], [0.2]], [[0], [1e5], [2e5]])
    screen = OnScreen((0, 120), (0, 120), {line.source.id: {"x": [0, 100], "y": [0, 100]}})
    picture = Picture(chart.svg(screen))
    assert picture.ticks("x")[1].max() == 120
    assert picture.values(colours.BLUE)[:, -1] == pytest.approx([100, 100], abs=0.5)
    still = Picture(chart.svg())
    assert len(still.series) == 1
    assert still.values(colours.BLUE)[:, -1] == pytest.approx([200, 200], abs=0.5)


def test_users_text_stays_text_in_a_picture():
    name = "</svg><script>my_house & co"
    chart = force_chart(title=verbatim(f"{name}\x0c"))
    chart.points(verbatim(name), tips=True).set([1], [1], [name])
    chart.text().set([1], [1], [name])
    picture = Picture(chart.svg())
    assert picture.words.count(name) == 3
    assert not list(picture.root.iter(f"{SVG}script"))


def test_an_overlay_is_in_the_charts_units_and_in_view_and_leaves_no_trace():
    chart, other = force_chart("paper", high=0.1), force_chart("si", high=0.3)
    chart.line("Ours").set([0, 0.1], [0, 9806.65])
    other.line("Ours").set([0, 0.3], [0, 3 * 9806.65])
    before = chart.svg()
    overlay = Overlay(chart, other, "A")
    picture = Picture(chart.svg())
    assert picture.values(KEPT_GREY)[:, -1] == pytest.approx([30, 3], rel=0.01)  # cm and tonf
    assert picture.ticks("x")[1].max() == 30
    assert "A" in picture.words
    overlay.remove()
    assert chart.svg() == before


def test_charts_pair_by_title_and_only_if_their_axes_mean_the_same():
    first, second = force_chart(title="First"), force_chart(title="Second")
    others = [force_chart(title="Second"), force_chart(log=True), force_chart(title="Third")]
    assert paired([first, second], others) == {second: others[0], first: others[2]}


def test_a_banner_shows_one_sentence_and_the_number_of_its_warnings():
    banner = page_layout.Banner()
    banner.state("It drifts 1.5% at 0.3 g. It yields.", "More.", "doubt", ["One.", "", "Two."])
    root = ElementTree.fromstring(banner.value)
    assert root.find("details/summary/b").text == "It drifts 1.5% at 0.3 g."
    assert "2" in root.find("details/summary/span").text
    folded = [one.text for one in root.findall("details/p")]
    assert folded == ["It yields. More.", "One.", "Two."]


def test_python_compares_and_saves_results(tmp_path):
    building = screening.load_example("tehran")
    stronger = building.changed(assumptions={"flexural_factor": 2.0})
    results = screening.screen(building), screening.screen(stronger)
    widgets = len(ipywidgets.widgets.widget._instances)
    compared = views.charts(*results, labels=["Before", "After"])
    assert len(ipywidgets.widgets.widget._instances) <= widgets + 1

    compared[0].save(tmp_path / "zones.svg")
    picture = Picture((tmp_path / "zones.svg").read_text("utf-8"))
    places, numbers = picture.ticks("y")
    heights = [float(one.get("cy")) for one in picture.series.iter(f"{SVG}circle")]
    strengths = np.polyval(np.polyfit(places, numbers, 1), [heights[0], heights[-1]])
    assert strengths == pytest.approx([one.c_by for one in results], abs=0.003)

    assert compared[1:].titles == compared.titles[1:]
    compared.save(tmp_path / "all.svg")
    compared.save(tmp_path / "all.html")
    sheet = ElementTree.parse(tmp_path / "all.svg").getroot()
    assert len(sheet.findall(f"{SVG}g/{SVG}svg")) == len(compared)
    assert (tmp_path / "all.html").read_text("utf-8").count("<svg") == len(compared)
    assert compared._repr_html_().count("<img") == len(compared)


def test_python_refuses_what_it_cannot_draw_or_save(tmp_path):
    result = bench.compare(next(iter(shipped().values())))
    for call in (
        views.charts,
        lambda: views.charts(result.test),
        lambda: views.charts(result, 3),
        lambda: views.charts(result, result, labels=["same", "same"]),
        lambda: views.charts(result, units="imperial"),
        lambda: views.charts(result).save(tmp_path / "loops.png"),
    ):
        with pytest.raises(InputError):
            call()
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@pytest.mark.parametrize("name", ["near-fault", "cd", "bracing", "tunnel-form", "frame"])
def test_every_study_has_charts_that_compare(name):
    result = registry.study(name).package.run()
    single, double = views.charts(result), views.charts(result, result)
    drawings = sum(title.startswith("A: ") for title in double.titles)
    assert len(double) == len(single) + drawings > 2 * drawings
    for picture in double._pictures:
        assert len(Picture(picture).series)
