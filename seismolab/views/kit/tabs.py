"""Tabs, each of which holds one view or a row of them. A view is built when it is first opened."""

from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets
from ipywidgets import Widget

from seismolab.views.kit import page_layout

View = Callable[[Any], Widget]
"""Takes the page, and builds one view of it."""
Views = Mapping[str, View]
"""By title."""


class Tabs(ipywidgets.Tab):
    """`on_open()` is called when another view is chosen. The titles of views are all different."""

    def __init__(self, tabs: Mapping[str, View | Views], on_open: Callable[[], None]) -> None:
        self.unbuilt: dict[Widget, View] = {}
        """The builder of each empty box, until its view is built into it."""
        self._places: dict[str, list[tuple[ipywidgets.Tab, int]]] = {}
        contents, bars = [], [self]
        for index, (title, content) in enumerate(tabs.items()):
            views = content if isinstance(content, Mapping) else {title: content}
            boxes = [page_layout.stack() for _ in views]
            self.unbuilt.update(zip(boxes, views.values(), strict=True))
            self._places |= {name: [(self, index)] for name in views}
            if len(views) == 1:
                contents.append(boxes[0])
                continue
            bar = ipywidgets.Tab(boxes, titles=list(views)).add_class("sl-views")
            for place, name in enumerate(views):
                self._places[name].insert(0, (bar, place))
            contents.append(bar)
            bars.append(bar)
        super().__init__(contents, titles=list(tabs))
        self.add_class("sl-tabs")
        for bar in bars:
            bar.observe(lambda _: on_open(), "selected_index")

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

    def open_view(self, title: str) -> Widget:
        for bar, index in self._places[title]:
            bar.selected_index = index
        return self.opened
