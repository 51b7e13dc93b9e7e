"""Controls that several studies have, so that they look and read the same in each."""

from collections.abc import Callable
from typing import Any

from ipywidgets import Widget

from seismolab.views.kit.controls import Text, whole_number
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


def script_download(what: str, make: Callable[[], tuple[str, str]]) -> Widget:
    button: Widget = Download(f"Download {what} as an OpenSees script", make).add_class("sl-small")
    return button
