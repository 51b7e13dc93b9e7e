"""The manual's site is whole, works under any path, and needs no other host."""

import json
import logging
import re
from urllib.parse import unquote, urlsplit

import pytest

from seismolab import manual
from seismolab.views.site import pages
from tests.conftest import ROOT

pytestmark = pytest.mark.slow


def test_the_site(tmp_path, caplog):
    with caplog.at_level(logging.WARNING, "mkdocs"):
        manual.build(tmp_path)
    assert caplog.messages == [], "a link or an anchor is broken, or docs/mkdocs.yml lacks a page"

    for page in tmp_path.rglob("*.html"):
        html = page.read_text(encoding="utf-8")
        for tag, link in set(re.findall(r'<(\w+)[^>]*? (?:href|src)="([^"#]+)', html)):
            address = urlsplit(link)
            if address.netloc:
                assert tag == "a", f"{page.name} loads {link}"
            else:
                target = (page.parent / unquote(address.path)).resolve()
                assert target.is_relative_to(tmp_path.resolve()), f"{page.name}: {link}"
                assert target.exists(), f"{page.name}: {link}"
        assert "|---" not in html, f"{page.name} has a table that stayed text"
    for sheet in tmp_path.rglob("*.css"):
        assert not re.search(r"url\(['\"]?(https?:)?//", sheet.read_text(encoding="utf-8"))

    for name in pages():
        assert (tmp_path / "docs" / f"{name}.html").exists(), "the dashboards' menu links to it"

    index = json.loads((tmp_path / "search" / "search_index.json").read_text(encoding="utf-8"))
    places = {entry["location"].lower() for entry in index["docs"]}
    surface = (ROOT / "tests" / "public_surface.txt").read_text(encoding="utf-8").splitlines()
    modules = [path.stem for path in (tmp_path / "reference").glob("seismolab*.html")]
    names = [line.rpartition(".") for line in surface if re.fullmatch(r"[\w.]+", line)]
    wanted = {f"reference/{top}.html#{name}".lower() for top, _, name in names if top in modules}
    assert "reference/seismolab.engine.html#shake" in wanted
    assert wanted <= places
