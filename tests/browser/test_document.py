"""The address follows the page, and no work is lost with the kernel."""

import tomllib

import pytest
from playwright.sync_api import expect

from seismolab import load_record
from tests.browser import driver

pytestmark = pytest.mark.browser
expect.set_options(timeout=90_000)


def work(v, tmp_path):
    load_record("friuli-tmz000").save(tmp_path / "mine.AT2")
    v.type("Period T", "0.8")
    v.upload("Upload your own", tmp_path / "mine.AT2")
    expect(v.page.get_by_text("holds your uploads too")).to_be_visible()
    v.tab("Energy")
    return v.banner.inner_text()


def has_the_work(v, sentence):
    expect(v.page.get_by_text("holds your uploads too")).to_be_visible()
    expect(v.banner).to_have_text(sentence, use_inner_text=True)
    expect(v.control("Period T")).to_have_value("0.8")
    expect(v.page.get_by_text("Energy balance")).to_be_visible()


def test_the_address_holds_the_case(browser, dashboards, tmp_path):
    v = driver.Visitor(browser, dashboards).open("ground-motions")
    sentence = work(v, tmp_path)
    link = v.page.url
    v.page.get_by_role("link", name="seismolab").click()
    expect(v.page.locator(".sl-card").first).to_be_visible()
    v.page.go_back()
    has_the_work(v, sentence)
    v.check()

    driver.wait_until(lambda: len(dashboards.kernels()) == 1)
    dashboards.kernels()[0].kill()
    expect(v.page.get_by_role("link", name="Reload it")).to_be_visible()
    saved = tomllib.loads(v.download("Save settings").decode())
    assert (saved["period"], saved["page"]["uploads"][0]["slot"]) == ("0.8 s", "record")
    v.page.get_by_role("link", name="Reload it").click()
    has_the_work(v, sentence)
    v.leave()

    other = driver.Visitor(browser, dashboards)
    other.page.goto(link)
    expect(other.page.get_by_text("which a link does not hold")).to_be_visible()
    expect(other.control("Period T")).to_have_value("0.8")
    other.page.goto(link[:-40])
    expect(other.page.get_by_text("The link is damaged")).to_be_visible()
    other.check()
    other.leave()
    driver.wait_until(lambda: not dashboards.kernels(), 90)


def test_in_jupyterlab_one_click_brings_the_work_back(browser, lab, tmp_path):
    v = driver.Visitor(browser, lab).open("ground-motions")
    sentence = work(v, tmp_path)
    v.page.locator(".jp-CodeCell").first.locator(".jp-InputPrompt").click()
    v.page.keyboard.press("Control+Enter")
    v.press("Bring it back")
    has_the_work(v, sentence)
    v.press("Undo")
    expect(v.control("Period T")).to_have_value("0.5")
    v.check()
    v.leave()
    driver.wait_until(lambda: not lab.kernels(), 90)
