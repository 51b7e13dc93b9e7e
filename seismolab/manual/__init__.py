"""The manual as a site with search, which MkDocs builds from the README and docs/."""

import re
import shutil
import tempfile
from pathlib import Path

from mkdocs.commands.build import build as build_site
from mkdocs.config import load_config
from pygments.formatters import HtmlFormatter

from seismolab.core.paths import ROOT
from seismolab.manual.reference import reference_pages

# The lessons' sources and the instructor's guide are left out, because they hold answers.
_SOURCES = ("README.md", "CONTRIBUTING.md", "docs/**/*.*", "data/*/README.md")
_LINK = re.compile(r"(?<!!)\[([^\]]+)\]\((?!https?:)([^)#\s]+)[^)\s]*\)")


def _for_site(page: Path, top: Path) -> str:
    """The page's Markdown. A link to a file of the kit that is not on the site becomes text."""

    def link(found: re.Match[str]) -> str:
        target = (page.parent / found[2]).resolve()
        on_site = target.is_file() or target.is_relative_to(top / "docs")
        return found[0] if on_site else found[1]

    text = _LINK.sub(link, page.read_text(encoding="utf-8"))
    return text.replace("<details>", '<details markdown="1">')


def _gather(top: Path) -> None:
    """Each file keeps its place in the repository, so that the same links serve both."""
    for pattern in _SOURCES:
        for source in ROOT.glob(pattern):
            copy = top / source.relative_to(ROOT)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, copy)
    for page in top.rglob("*.md"):
        page.write_text(_for_site(page, top), encoding="utf-8")
    (top / "reference").mkdir()
    for name, text in reference_pages().items():
        (top / "reference" / f"{name}.md").write_text(text, encoding="utf-8")
    colours = HtmlFormatter().get_style_defs(".codehilite")
    (top / "docs" / "code.css").write_text(colours, encoding="utf-8")


def build(folder: Path) -> None:
    """Empties the folder and writes the site there. MkDocs logs a warning for each broken link."""
    with tempfile.TemporaryDirectory() as name:
        top = Path(name).resolve()
        _gather(top)
        settings = str(ROOT / "docs" / "mkdocs.yml")
        build_site(load_config(settings, docs_dir=str(top), site_dir=str(folder.resolve())))
    # Its links start at the host's root, and the site must work under any path.
    (folder / "404.html").unlink()
