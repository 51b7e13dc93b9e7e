"""A lesson's text, figures and exercises as slides, which nbconvert sets with reveal.js."""

import math
import re
from collections.abc import Iterator

from seismolab.course.figures import embedded
from seismolab.course.markdown import COMMENT, Exercise
from seismolab.course.sources import Source

_LINES = 17
"""Of text on one slide, below its heading."""
_LINE_LENGTH = 85
_REVEAL = re.compile(r"<details><summary><b>(.*?)</b></summary>(.*)</details>", re.DOTALL)
_PARAGRAPH = re.compile(r"(?:```.*?```|\$\$.*?\$\$|(?!\n\n).)+", re.DOTALL)
_NOTEBOOK_LINK = re.compile(r"\[([^\]]*)\]\([^)]*\.ipynb\)")
_TO_THE_NOTEBOOK = "*▶ Run this part in the lesson's notebook.*"


def _height(paragraph: str) -> float:
    """An estimate in lines of text, with the space below."""
    if paragraph.startswith("!["):
        return 9
    if paragraph.startswith("$$"):
        return 2.5 + 1.2 * paragraph.count("\\\\")
    if paragraph.startswith("```"):
        return 0.8 * paragraph.count("\n") + 1
    padding = 0.5 if paragraph.startswith("|") else 0
    rows = re.split(r"\n(?=\||- |\d+\. )", paragraph)
    return 0.7 + sum(math.ceil(len(row) / _LINE_LENGTH) + padding for row in rows)


def _texts(source: Source) -> Iterator[str]:
    number = 0
    for block in source.blocks:
        if isinstance(block, Exercise):
            if not block.retired:
                number += 1
                yield f"### Exercise {number}. {block.title}\n\n{block.task}"
                yield "#"
        elif block.kind == "prose":
            yield _REVEAL.sub(r"### \1\2\n\n#", block.text)
        elif block.kind != "verify":
            yield _TO_THE_NOTEBOOK


def _slides(source: Source) -> Iterator[str]:
    """Each has the last heading, and as many paragraphs as fit. A lone # returns to the section."""
    text = _NOTEBOOK_LINK.sub(r"\1", COMMENT.sub("", "\n\n".join(_texts(source))))
    section = heading = ""
    body: list[str] = []
    for paragraph in filter(None, map(str.strip, _PARAGRAPH.findall(text))):
        title = re.match(r"(#+)( .*|$)", paragraph)
        if paragraph == _TO_THE_NOTEBOOK:
            if paragraph not in body[-1:]:
                body.append(paragraph)
            continue
        full = sum(map(_height, body)) + _height(paragraph) > _LINES
        # An equation stays with the sentence that leads to it.
        lead = body[-1:] if full and paragraph.startswith("$$") else []
        if title or full:
            if kept := body[: len(body) - len(lead)]:
                yield "\n\n".join([heading, *kept])
            body = lead
        if title:
            heading = f"##{title[2]}" if title[2] else section
            if title[2] and len(title[1]) < 3:
                section = heading
            paragraph = paragraph[title.end() :].strip()
        if paragraph:
            body.append(paragraph)
    if body:
        yield "\n\n".join([heading, *body])


def slides(source: Source) -> str:
    """One HTML file. It loads reveal.js and MathJax from the internet."""
    from nbconvert import SlidesExporter
    from nbformat import v4

    cells = [
        v4.new_markdown_cell(
            embedded(text, source.path.parent),
            id=f"slide-{number}",
            metadata={"slideshow": {"slide_type": "slide"}},
        )
        for number, text in enumerate(_slides(source), 1)
    ]
    notebook = v4.new_notebook(cells=cells, metadata={"title": source.title})
    exporter = SlidesExporter(
        reveal_width="1200", reveal_scroll=True, reveal_number="c/t", reveal_transition="none"
    )
    return exporter.from_notebook_node(notebook)[0]
