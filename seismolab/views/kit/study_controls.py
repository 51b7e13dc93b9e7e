"""Controls that several studies have, so that they look and read the same in each."""

from collections.abc import Callable, Iterable
from typing import Any

from ipywidgets import Widget

from seismolab.core.inputs import Measure
from seismolab.core.units import NUMBER
from seismolab.views.kit.controls import Number, Text, whole_number
from seismolab.views.kit.files import Download
from seismolab.views.kit.page import Page

SOILS = {"I": "I, rock", "II": "II, very dense", "III": "III, medium", "IV": "IV, soft"}


def storey_list(page: Page[Any, Any], check: Callable[[Any], object] | None = None) -> Widget:
    """For the settings' `storeys`. `check(settings)` may refuse them with an `InputError`."""

    def change(text: str) -> None:
        counts = text.replace(",", " ").replace(";", " ").split()
        settings = page.settings.changed(storeys=tuple(map(whole_number, counts)))
        if check:
            check(settings)
        page.replace(settings)

    control = page.controls["storeys"] = Text("Storeys of the frames", change)
    page.draws(lambda: control.show(", ".join(map(str, page.settings.storeys))))
    return control


class StepSlider(Number):
    """A slider over evenly spaced values whose results are at hand. Read `index` while drawing."""

    def __init__(
        self, page: Page[Any, Any], label: str, values: Iterable[float], index: int
    ) -> None:
        stops = [float(value) for value in values]

        def slide(text: str) -> None:
            wanted = Measure(NUMBER, stops[0], stops[-1]).check(text)
            self.index = min(range(len(stops)), key=lambda n: abs(stops[n] - wanted))
            page.redraw()

        span = stops[0], stops[-1], round(stops[1] - stops[0], 9)
        super().__init__(label, NUMBER, page.units, slide, span=span)
        self.index = index
        page.draws(lambda: self.show(stops[self.index]))


def script_download(what: str, make: Callable[[], tuple[str, str]]) -> Widget:
    button: Widget = Download(f"Download {what} as an OpenSees script", make).add_class("sl-small")
    return button
