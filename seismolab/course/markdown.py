"""A lesson's Markdown, read into blocks. docs/course.md describes the format."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

CLAIM = re.compile(r"(?<![\w.])(-?\d+(?:\.\d+)?|[A-Za-z][\w-]*)<!--(.+?)-->", re.DOTALL)
"""A number or word of the prose, and the expression that the tests compare it with."""
COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)

_FENCE = re.compile(r"(\s*)(```+|~~~+)\s*([^`]*)")
_GROUP = re.compile(r"\s*:::+\s*(\S*)\s*(.*)")
_EXPERIMENT = re.compile(r"^experiment\(", re.MULTILINE)
_FIGURE = re.compile(r"!\[.*\)")
_LABEL = re.compile(r"\s*[*_]*(hint|solution)(?: \d+)?[*_]*\s*:[*_]*\s*", re.IGNORECASE)
_CELLS = {"": "code", "folded": "folded", "verify": "verify"}
_PARTS = ("blank", "solution", "key")


class SourceError(ValueError):
    """A fault on a `line` of a source, counted from 1."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


@dataclass(frozen=True)
class Block:
    """`kind` is "prose", "code", "folded" code, or "verify" for code that only the tests run."""

    kind: str
    text: str
    line: int = 0


@dataclass(frozen=True)
class Exercise:
    """One without a `key` is answered in words, and its `solution` is prose.

    `lines` has the first line in the source of its "heading", and of the code in each fence.
    """

    name: str
    marks: int = 0
    title: str = ""
    task: str = ""
    hints: tuple[str, ...] = ()
    blank: str = ""
    solution: str = ""
    key: str = ""
    retired: bool = False
    lines: dict[str, int] = field(default_factory=dict, compare=False)

    @property
    def answers(self) -> list[str]:
        return re.findall(r"""^(?:\w+ *= *)?answer\(\s*["'](\w+)["']""", self.key, re.MULTILINE)

    @property
    def has_numbers(self) -> bool:
        return "given(" in self.key

    @property
    def is_choice(self) -> bool:
        """Whether every answer is a word, which needs no precision."""
        return len(re.findall(r"""answer\(\s*["']\w+["'],\s*["']""", self.key)) == len(self.answers)


@dataclass(frozen=True)
class _Piece:
    """A line of prose, or a whole fence. Only a fence of Python has a `mark`, even if empty."""

    line: int
    text: str
    mark: str | None = None


def folded(title: str, text: str) -> str:
    return f"<details><summary><b>{title}</b></summary>\n\n{text}\n\n</details>"


def _fence(start: int, opening: re.Match[str], lines: Iterator[tuple[int, str]]) -> _Piece:
    indent, ticks, label = opening.groups()
    body = []
    for number, line in lines:
        if line.strip().startswith(ticks):
            if line.strip(ticks[0] + " \t"):
                raise SourceError(start, f"close this fence with {ticks} before line {number}.")
            break
        body.append(line.removeprefix(indent).rstrip())
    else:
        raise SourceError(start, f"close this fence with a line {ticks}.")
    language, *marks = label.lower().split() or [""]
    if language in ("python", "python3", "py"):
        return _Piece(start + 1, "\n".join(body).rstrip(), " ".join(marks))
    if meant := re.search(r"blank|solution|key|verify|folded|pyt", label.lower()):
        mark = "" if meant[0] == "pyt" else f" {meant[0]}"
        raise SourceError(start, f"write ```python{mark}, not {ticks}{label.strip()}.")
    return _Piece(start, "\n".join([ticks + label, *body, ticks]))


def _pieces(text: str) -> Iterator[_Piece]:
    lines = enumerate(text.split("\n"), 1)
    for number, line in lines:
        if opening := _FENCE.fullmatch(line):
            yield _fence(number, opening, lines)
            continue
        while "<!--" in COMMENT.sub("", line):
            if (following := next(lines, None)) is None:
                raise SourceError(number, "close this comment with -->.")
            line += "\n" + following[1]
        yield _Piece(number, line)


def _heading(line: int, heading: str) -> tuple[str, int, str]:
    found = re.fullmatch(r"([A-Za-z0-9_-]+)\s+(\d+)\s+(.+)", heading)
    if not found:
        raise SourceError(
            line,
            "give a name in Latin letters, whole marks and a title, as in "
            "::: exercise period 2 The period of a roof",
        )
    return found[1], int(found[2]), found[3]


def _exercise(line: int, heading: str, body: list[_Piece], *, retired: bool) -> Exercise:
    name, marks, title = _heading(line, heading)
    code: dict[str, str] = {}
    lines = {"heading": line}
    prose = [("task", [""])]
    for piece in body:
        if piece.mark is not None:
            if piece.mark not in _PARTS or piece.mark in code:
                raise SourceError(
                    piece.line - 1,
                    "an exercise has one fence each of python blank, python solution and "
                    "python key, and no other Python.",
                )
            code[piece.mark] = piece.text
            lines[piece.mark] = piece.line
        elif label := _LABEL.match(piece.text):
            prose.append((label[1].lower(), [piece.text[label.end() :]]))
        else:
            prose[-1][1].append(piece.text)
    parts = [(role, "\n".join(text).strip()) for role, text in prose]
    hints = tuple(text for role, text in parts if role == "hint")
    words = "\n\n".join(text for role, text in parts if role == "solution")
    if code and (missing := [part for part in _PARTS if not code.get(part)]):
        raise SourceError(line, f"exercise {name} needs code in a fence python {missing[0]}.")
    if not code and not words:
        raise SourceError(
            line,
            f"exercise {name} needs the fences python blank, python solution and python key, or "
            'a paragraph that starts "Solution: ".',
        )
    blank = code.get("blank", "")
    solution = code.get("solution", words)
    key = code.get("key", "")
    return Exercise(name, marks, title, parts[0][1], hints, blank, solution, key, retired, lines)


def _group(line: int, kind: str, heading: str, pieces: Iterator[_Piece]) -> Block | Exercise:
    if not kind:
        raise SourceError(line, "this ::: closes nothing. Remove it, or open an exercise above it.")
    if kind not in ("exercise", "retired", "reveal"):
        raise SourceError(line, f"after ::: write exercise, retired or reveal, not {kind}.")
    body = []
    for piece in pieces:
        if piece.mark is None and (end := _GROUP.fullmatch(piece.text)):
            if end[1]:
                raise SourceError(line, f"close this with a line ::: before line {piece.line}.")
            break
        body.append(piece)
    else:
        raise SourceError(line, "close this with a line :::.")
    if kind != "reveal":
        return _exercise(line, heading.strip(), body, retired=kind == "retired")
    if marked := [piece for piece in body if piece.mark]:
        raise SourceError(
            marked[0].line - 1, "a reveal only shows code. Move this fence out of it."
        )
    texts = [one.text if one.mark is None else f"```python\n{one.text}\n```" for one in body]
    return Block("prose", folded(heading.strip(), "\n".join(texts).strip()), line)


def _cell(piece: _Piece) -> Block:
    if piece.mark in _PARTS:
        raise SourceError(piece.line - 1, f"python {piece.mark} belongs inside an ::: exercise.")
    if piece.mark not in _CELLS:
        raise SourceError(
            piece.line - 1, f"after python write folded, verify or nothing, not {piece.mark}."
        )
    draws = not piece.mark and _EXPERIMENT.search(piece.text)
    return Block("folded" if draws else _CELLS[piece.mark], piece.text, piece.line)


def _prose(pieces: list[_Piece]) -> Iterator[Block]:
    """A heading or a line +++ starts a cell, and a figure is a cell of its own."""
    cells: list[list[_Piece]] = [[]]
    for piece in pieces:
        if piece.text.strip() == "+++":
            cells.append([])
        elif _FIGURE.fullmatch(piece.text.strip()):
            cells += [[piece], []]
        elif re.match("#+ ", piece.text):
            cells.append([piece])
        elif cells[-1] or piece.text.strip():
            cells[-1].append(piece)
    for cell in filter(None, cells):
        yield Block("prose", "\n".join(piece.text for piece in cell).strip(), cell[0].line)


def blocks(text: str) -> Iterator[Block | Exercise]:
    pieces = _pieces(text)
    prose: list[_Piece] = []
    for piece in pieces:
        if piece.mark is not None:
            block: Block | Exercise = _cell(piece)
        elif group := _GROUP.fullmatch(piece.text):
            block = _group(piece.line, group[1].lower(), group[2], pieces)
        else:
            prose.append(piece)
            continue
        yield from _prose(prose)
        yield block
        prose = []
    yield from _prose(prose)
