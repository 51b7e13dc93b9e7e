"""Downloading figures, keeping a result as A, and the banner on a phone."""

import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from seismolab.views.kit import colours
from tests.views.test_pictures import Picture

pytestmark = pytest.mark.browser


def saved(v, title, kind):
    with v.page.expect_download() as download:
        v.page.locator(".sl-plot", has_text=title).first.get_by_role("button", name=kind).click()
    assert download.value.suggested_filename.endswith(f".{kind.lower()}")
    return download.value.path().read_bytes()


def test_a_chart_downloads_as_it_is_shown_with_a_behind_it(either):
    v = either.open("ground-motions")
    v.changes("Hysteresis loop", lambda: v.press("Keep as A"))
    v.changes("Hysteresis loop", lambda: v.type("Yield strength / weight, Cy", "0.1"))
    expect(v.page.locator(".sl-changes")).to_contain_text("0.23")

    picture = Picture(saved(v, "Hysteresis loop", "SVG").decode())
    kept, *_ = (one.get("stroke") for one in picture.series)
    assert np.abs(picture.values(kept)[1]).max() == pytest.approx(0.23, abs=0.003)
    assert np.abs(picture.values(colours.BLUE)[1]).max() == pytest.approx(0.1, abs=0.003)
    assert picture.series.find("{*}circle") is not None  # the animation's present instant
    image = np.asarray(Image.open(io.BytesIO(saved(v, "Hysteresis loop", "PNG"))).convert("RGB"))
    assert image.shape[1] > 1500
    assert (image == (0x00, 0x72, 0xB2)).all(axis=-1).sum() > 1000

    v.changes("Hysteresis loop", lambda: v.press("Drop A"))
    assert b"<svg" in v.download("Download a report")
    v.check()


def test_a_chart_with_a_palette_takes_a_and_the_banner_is_small_on_a_phone(visitor):
    v = visitor.open("screening")
    v.press("Keep as A")
    v.changes("Zone chart", lambda: v.control("Building").select_option(index=3))
    v.settle()
    v.page.set_viewport_size({"width": 375, "height": 667})
    assert v.banner.bounding_box()["height"] < 667 / 6
    assert v.page.locator("nav.sl-site").bounding_box()["height"] < 667 / 12
    v.banner.locator("summary").press("Enter")
    v.control("Building").select_option(index=1)
    expect(v.banner.locator("p").first).to_be_visible()
    v.check()
