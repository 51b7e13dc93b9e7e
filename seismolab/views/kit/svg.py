"""The elements of an SVG file: text, lines, markers and the keys of a legend. Sizes are pixels."""

import base64
import html
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from seismolab.core.tables import symbols
from seismolab.views.kit.colours import INK

DASHES = {"solid": (), "dashed": (6, 6), "dotted": (2, 4)}
MARKS = {"circle": "●", "square": "■", "diamond": "◆", "triangle": "▲", "x": "✕", "star": "★"}
_SIZE = re.compile(r'viewBox="0 0 (\S+) (\S+)"')
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# How far a subscript and a power lie under the baseline, as a share of the font's size.
_SHIFTS = {"<sub>": 0.25, "<sup>": -0.35}


def escaped(words: str) -> str:
    return html.escape(_NOT_IN_XML.sub("", words))


def element(tag: str, content: str = "", /, **attributes: object) -> str:
    """`content` is markup. An attribute such as stroke_width is left out if it is None."""
    written = []
    for name, value in attributes.items():
        if isinstance(value, float):
            value = f"{round(value, 2):g}"
        if value is not None:
            written.append(f' {name.replace("_", "-")}="{escaped(str(value))}"')
    return f"<{tag}{''.join(written)}>{content}</{tag}>"


def file(width: float, height: float, title: str, content: Iterable[str]) -> str:
    """A whole picture on white, which can also stand in an HTML page."""
    background = element("rect", width=width, height=height, fill="white")
    return element(
        "svg",
        "\n".join([element("title", escaped(plain(title))), background, *content]),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:g} {height:g}",
        width=width,
        height=height,
        font_family="Arial, Helvetica, Liberation Sans, sans-serif",
    )


def sheet(pictures: Sequence[str]) -> str:
    """One file with the pictures that `file` gave, in two columns."""
    if len(pictures) == 1:
        return pictures[0]
    placed = []
    width = top = 0.0
    for first in range(0, len(pictures), 2):
        left = height = 0.0
        for picture in pictures[first : first + 2]:
            own_width, own_height = map(float, _SIZE.findall(picture)[0])
            placed.append(element("g", picture, transform=f"translate({left:g} {top:g})"))
            left += own_width
            height = max(height, own_height)
        width = max(width, left)
        top += height
    return file(width, top, "Charts", placed)


def data_url(picture: str) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(picture.encode()).decode()}"


def plain(words: str) -> str:
    """Without the marks that `verbatim` adds."""
    return words.replace("\u2060", "")


def text(
    x: float,
    y: float,
    words: str,
    anchor: str = "start",
    colour: str = INK,
    size: float = 12,
    **attributes: object,
) -> str:
    """One line with its middle at `y`, and with subscripts as in C_by."""
    spans = []
    level = 0.0
    tag = ""
    # Firefox and Word ignore baseline-shift, so each part moves from the one before it.
    for part in re.split("(</?su[bp]>)", symbols(_NOT_IN_XML.sub("", words))):
        if part.startswith("<"):
            tag = part
        elif tag in _SHIFTS:
            shift = _SHIFTS[tag] * size
            spans.append(element("tspan", part, dy=shift - level, font_size=0.75 * size))
            level = shift
        elif part:
            spans.append(element("tspan", part, dy=-level) if level else part)
            level = 0.0
    return element(
        "text",
        "".join(spans),
        x=float(x),
        y=float(y + 0.35 * size),
        text_anchor=anchor,
        fill=colour,
        font_size=size,
        **attributes,
    )


def width_of(words: str, size: float = 12) -> float:
    """An estimate, since only the program that shows the file knows its font."""
    return 0.56 * size * len(plain(words))


def line(
    x1: float, y1: float, x2: float, y2: float, colour: str, width: float = 1, **attributes: object
) -> str:
    path = f"M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}"
    return element("path", d=path, stroke=colour, stroke_width=width, **attributes)


def _polygon(radii: list[float]) -> list[tuple[float, float]]:
    """Corners at equal angles around the origin, from the top."""
    step = 2 * math.pi / len(radii)
    return [(r * math.sin(n * step), -r * math.cos(n * step)) for n, r in enumerate(radii)]


_CORNERS = {
    "square": [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)],
    "diamond": _polygon([1, 2 / 3, 1, 2 / 3]),
    "triangle": _polygon([1.15] * 3),
    "star": _polygon([1, 0.38] * 5),
    "x": [(-1.0, -1.0), (1.0, 1.0), (0.0, 0.0), (1.0, -1.0), (-1.0, 1.0), (0.0, 0.0)],
}


def marker(shape: str, x: float, y: float, size: float, tip: str = "", **style: object) -> str:
    """`tip` is plain text that a browser shows under the pointer."""
    title = element("title", escaped(tip)) if tip else ""
    radius = size / 2
    if shape == "circle":
        return element("circle", title, cx=float(x), cy=float(y), r=radius, **style)
    corners = (f"{x + radius * dx:.1f},{y + radius * dy:.1f}" for dx, dy in _CORNERS[shape])
    return element("polygon", title, points=" ".join(corners), **style)


@dataclass(frozen=True)
class Key:
    """The sample beside a label in a legend. `style` is a line's dash, or a mark such as ●."""

    kind: Literal["line", "area", "mark"]
    colour: str
    style: str = "solid"
    alpha: float = 1.0

    def html(self) -> str:
        if self.kind == "line":
            return f'<i style="width:22px;border-top:3px {self.style} {self.colour}"></i>'
        if self.kind == "area":
            paint = f"background:{self.colour};opacity:{self.alpha}"
            return f'<i style="width:14px;height:12px;{paint}"></i>'
        return f'<b style="color:{self.colour};opacity:{self.alpha}">{escaped(self.style)}</b>'

    def svg(self, x: float, y: float) -> str:
        """It is 24 wide from `x`, with its middle at `y`."""
        if self.kind == "line":
            dashes = " ".join(map(str, DASHES[self.style])) or None
            return line(x, y, x + 24, y, self.colour, 2.5, stroke_dasharray=dashes)
        if self.kind == "area":
            return marker("square", x + 16, y, 12, fill=self.colour, fill_opacity=self.alpha)
        if self.style == "○":
            return marker("circle", x + 18, y, 8, fill="white", stroke=self.colour, stroke_width=2)
        shapes = {mark: shape for shape, mark in MARKS.items()}
        if self.style not in shapes:
            return line(x + 8, y, x + 24, y, self.colour, 4)
        paint = {"fill": self.colour, "stroke": self.colour, "opacity": self.alpha}
        return marker(shapes[self.style], x + 18, y, 9, "", **paint)


Legend = list[tuple[Key | None, str]]
"""Each key with its label."""


def marks(keys: Iterable[tuple[str, str]], mark: str = "●") -> Legend:
    """From each label and its colour."""
    return [(Key("mark", colour, mark), label) for label, colour in keys]


def legend_html(legend: Legend) -> str:
    return "".join(
        f"<span>{key.html() if key else ''}{symbols(label)}</span>" for key, label in legend
    )
