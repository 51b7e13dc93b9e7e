import re

import pytest
from playwright.sync_api import expect

from tests.conftest import ROOT

pytestmark = pytest.mark.browser


def test_the_menu_opens_a_pages_manual_and_its_search_works(visitor):
    visitor.open("ground-motions")
    with visitor.context.expect_page(timeout=180_000) as opened:  # the first visit builds it
        visitor.page.get_by_role("link", name="Manual", exact=True).click()
    manual = opened.value
    manual.set_default_timeout(90_000)
    assert manual.locator("h1").inner_text().startswith("Ground motions")
    manual.locator(".wy-menu a.current").first.wait_for()
    box, entry = (
        manual.locator(one).first for one in (".wy-side-nav-search", ".wy-menu a.current")
    )
    assert entry.bounding_box()["y"] >= box.bounding_box()["height"]
    search = manual.get_by_label("Search docs").first
    search.fill("nginx")
    search.press("Enter")
    manual.locator("#mkdocs-search-results").get_by_text("Behind a proxy").first.click()
    manual.wait_for_url("**/manual/docs/hosting.html#behind-a-proxy")
    manual.close()


def test_the_tutorials_steps(visitor):
    """Does what each numbered step says, and finds each quotation in the banner."""
    text = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    steps = re.findall(r"^\d\. (.*(?:\n   .*)*)", text, re.M)
    assert len(steps) > 10
    for step in steps:
        action, label = re.match(r"(.*?) \*\*(.*?)\*\*", step).groups()
        if action == "Open":
            if visitor.page.url == "about:blank":
                visitor.open("index", plots=False)
            menu = visitor.page.get_by_role("navigation", name="Pages")
            with visitor.page.expect_navigation():
                menu.get_by_role("link", name=label, exact=True).click()
            visitor.settle()
        elif action == "Open the tab":
            visitor.tab(label)
        elif label == "Save settings":
            assert b"storey = 1" in visitor.download(label)
        elif action == "Press":
            visitor.press(label)
        else:
            visitor.type(label, re.fullmatch("Type (.*) in", action)[1])
        for quotation in re.findall("“(.*?)”", step):
            expect(visitor.banner).to_contain_text(quotation, timeout=60_000)
