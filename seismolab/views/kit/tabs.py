"""Tabs, each of which holds one view or a row of them. A view is built when it is first opened."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import ipywidgets
from ipywidgets import Widget

from seismolab.views.kit import page_layout

View = Callable[[Any], Widget]
"""Takes the page, and builds one view of it."""
Views = Mapping[str, View]
"""By title."""


def _set_titles(bar: ipywidgets.Tab, titles: Iterable[str]) -> None:
    """Colab's ipywidgets 7 has no argument `titles`."""
    for index, title in enumerate(titles):
        bar.set_title(index, title)


class Tabs(ipywidgets.Tab):
    """`chosen(title)` is called when the user opens a view, whose titles are all different."""

    def __init__(self, tabs: Mapping[str, View | Views], chosen: Callable[[str], None]) -> None:
        self._chosen = chosen
        self._following = False
        self._title_of: dict[Widget, str] = {}
        self.unbuilt: dict[Widget, View] = {}
        """The builder of each empty box, until its view is built into it."""
        self._places: dict[str, list[tuple[ipywidgets.Tab, int]]] = {}
        contents = []
        bars = [self]
        for index, (title, content) in enumerate(tabs.items()):
            views = content if isinstance(content, Mapping) else {title: content}
            boxes = [page_layout.stack() for _ in views]
            self.unbuilt.update(zip(boxes, views.values(), strict=True))
            self._title_of.update(zip(boxes, views, strict=True))
            self._places |= {name: [(self, index)] for name in views}
            if len(views) == 1:
                contents.append(boxes[0])
                continue
            bar = ipywidgets.Tab(boxes).add_class("sl-views")
            _set_titles(bar, views)
            for place, name in enumerate(views):
                self._places[name].insert(0, (bar, place))
            contents.append(bar)
            bars.append(bar)
        super().__init__(contents)
        _set_titles(self, tabs)
        self.add_class("sl-tabs")
        for bar in bars:
            bar.observe(self._clicked, "selected_index")

    def _clicked(self, _: object) -> None:
        if not self._following:
            self._chosen(self._title_of[self.opened])

    @property
    def views(self) -> list[str]:
        """Their titles, in order."""
        return list(self._places)

    @property
    def opened(self) -> Widget:
        """The box of the view that is open."""
        content = self.children[self.selected_index]
        if isinstance(content, ipywidgets.Tab):
            return content.children[content.selected_index]
        return content

    def show(self, title: str) -> None:
        self._following = True
        for bar, index in self._places[title]:
            bar.selected_index = index
        self._following = False

    def open_view(self, title: str) -> Widget:
        """Act as if the user had opened this view. Gives its box."""
        self._chosen(title)
        return self.opened
