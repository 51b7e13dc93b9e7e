"""The manual's links lead somewhere, and its examples run."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RUNNABLE = ["python", "ground-motions", "screening", "near-fault", "cd", "bracing", "tunnel-form"]
RUNNABLE += ["frame", "codes"]


def anchors(page):
    headings = re.findall("^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    prose = re.sub("`+[^`]*`+", "", page.read_text(encoding="utf-8"))
    for link in re.findall(r"\]\((?!http)([^)]+)\)", prose):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@pytest.mark.slow
@pytest.mark.parametrize("name", [*RUNNABLE, "engine", "bench", "old-members"])
def test_the_first_example_runs(name, capsys):
    text = (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")
    exec(re.search("```python\n(.*?)```", text, re.S)[1], {})
    assert capsys.readouterr().out
