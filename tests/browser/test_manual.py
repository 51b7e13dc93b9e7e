import pytest

pytestmark = pytest.mark.browser


def test_the_menu_opens_a_pages_manual_and_its_search_works(visitor):
    visitor.open("ground-motions")
    link = visitor.page.get_by_role("link", name="Manual", exact=True)
    visitor.page.goto(link.evaluate("(link) => link.href"))
    assert visitor.page.locator("h1").inner_text().startswith("Ground motions")
    search = visitor.page.get_by_label("Search docs").first
    search.fill("nginx")
    search.press("Enter")
    visitor.page.locator("#mkdocs-search-results").get_by_text("Behind a proxy").first.click()
    visitor.page.wait_for_url("**/manual/docs/hosting.html#behind-a-proxy")
    visitor.open("index", plots=False)
