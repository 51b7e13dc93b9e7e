from importlib.util import find_spec

import pytest

from tests.browser import driver

# The quick tests must run without the dev extra.
collect_ignore_glob = [] if find_spec("playwright") else ["test_*.py"]


@pytest.fixture(scope="module")
def browser():
    """Playwright keeps an event loop running, which would stop a later file's `asyncio.run`."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        started = driver.chromium(playwright)
        yield started
        started.close()


@pytest.fixture(scope="session")
def dashboards():
    with driver.serve("dashboards") as server:
        yield server


@pytest.fixture(scope="session")
def lab():
    with driver.serve("lab") as server:
        yield server


def _visit(browser, server):
    """Every visit must end with no console error, no outside request and no kernel left."""
    visitor = driver.Visitor(browser, server)
    try:
        yield visitor
        visitor.check()
    finally:
        visitor.leave()
    driver.wait_until(lambda: not server.kernels(), 90)


@pytest.fixture
def visitor(browser, dashboards):
    yield from _visit(browser, dashboards)


@pytest.fixture(params=["dashboards", "lab"])
def either(browser, request):
    """A visitor to Voila, then one to JupyterLab."""
    yield from _visit(browser, request.getfixturevalue(request.param))
