"""The files of a student's folder, an instructor's, an exam's, and the dashboards' site."""

import json
from pathlib import Path

from seismolab.core.paths import NOTEBOOKS
from seismolab.core.text import read_text
from seismolab.course.notebooks import START, Kind, lesson, page, prose
from seismolab.course.slides import slides
from seismolab.course.sources import Source, find, lessons_in, sources
from seismolab.views.site import pages

_SOLUTIONS_NOTE = "**This folder holds the solutions,** and the [instructor's guide](guide.ipynb)."
_NBGRADER_CONFIG = """c = get_config()
c.CourseDirectory.course_id = "seismolab"
# Each answer cell has its own blanks, and a released lesson must run before they are filled.
c.ClearSolutions.code_stub = {"python": ""}
c.Execute.timeout = 600
"""


def _link(source: Source, folder: str = "lessons/") -> str:
    title = source.title.replace("|", r"\|").replace("[", r"\[").replace("]", r"\]")
    return f"[{title}]({folder}{source.notebook})"


def _start(kind: Kind, own: Path | None) -> str:
    rows = []
    for name, source in sources(own).items():
        explorer = pages().get(name)
        question = explorer.question if explorer and source.is_shipped else source.question
        link = f"[{explorer.label}](notebooks/{name}.ipynb)" if explorer else ""
        rows.append(f"| {_link(source)} | {question} | {link} |")
    note = f"{_SOLUTIONS_NOTE}\n\n" if kind == "solutions" else ""
    text = read_text(find("start.md", own)).replace("{lessons}", "\n".join(rows))
    return page(text.replace("{solutions}", note), own=own)


def _glossary(own: Path | None) -> str:
    return page(read_text(find("glossary.md", own)), own=own)


def _guide(own: Path | None) -> str:
    names = ["README.md", *(one.path.name for one in sources(own).values())]
    paths = [find(f"guide/{name}", own) for name in names]
    return page(*(read_text(path) for path in paths if path.is_file()), own=own)


def _explorers(lessons: str) -> dict[str, str]:
    """Each with a link to its lesson, in the folder `lessons`. The front page links to them all."""
    found = sources()
    files = {}
    for path in NOTEBOOKS.glob("*.ipynb"):
        whole = json.loads(path.read_text(encoding="utf-8"))
        if own := found.get(path.stem):
            link = f" **[The lesson]({lessons}{own.notebook})** explains it step by step."
            whole["cells"][0]["source"] = "".join(whole["cells"][0]["source"]) + link
        elif path.stem == "index":
            links = [f"- {_link(one, lessons)}" for one in found.values()]
            text = "\n".join(["## The course", *links, f"- [Glossary]({lessons}glossary.ipynb)"])
            whole["cells"].insert(-1, prose(text) | {"id": "course"})
        files[path.name] = json.dumps(whole, indent=1, ensure_ascii=False) + "\n"
    return files


def working_copy(kind: Kind, own: Path | None = None) -> dict[str, str]:
    """The text of each file of a student's folder, or of an instructor's."""
    files = {START: _start(kind, own), "lessons/glossary.ipynb": _glossary(own)}
    files |= {f"notebooks/{name}": text for name, text in _explorers("../lessons/").items()}
    files |= {f"lessons/{one.notebook}": lesson(one, kind) for one in sources(own).values()}
    if kind == "solutions":
        files["guide.ipynb"] = _guide(own)
        files["nbgrader_config.py"] = _NBGRADER_CONFIG
    return files


def exam(kind: Kind, own: Path) -> dict[str, str]:
    """Only the instructor's own lessons. The student's copies hold no key."""
    found = lessons_in(own)
    title = "# Exam, with the solutions" if kind == "solutions" else "# Exam"
    files = {START: page("\n".join([title, "", *(f"- {_link(one)}" for one in found)]))}
    files |= {f"lessons/{one.notebook}": lesson(one, kind, exam=True) for one in found}
    if kind == "solutions":
        files["nbgrader_config.py"] = _NBGRADER_CONFIG
    return files


def slide_shows(own: Path | None) -> dict[str, str]:
    return {f"slides/{one.path.stem}.html": slides(one) for one in sources(own).values()}


def site() -> dict[str, str]:
    """The text of each notebook that the dashboards serve, all in one folder."""
    files = {one.notebook: lesson(one, "reading") for one in sources().values()}
    files = {name: text.replace("](../notebooks/", "](") for name, text in files.items()}
    return files | {"glossary.ipynb": _glossary(None)} | _explorers("")
