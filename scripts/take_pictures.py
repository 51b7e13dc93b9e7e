"""Take the manual's pictures of the dashboards: python -m scripts.take_pictures [NAME ...]

It needs the dev extra and Chromium. Each picture has 128 colours, which keeps its file small.
"""

import io
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from seismolab.views.site import pages
from tests.browser import driver

PICTURES = Path(__file__).resolve().parents[1] / "docs" / "pictures"


def take(visitor: driver.Visitor, name: str) -> None:
    visitor.open(name)
    visitor.finished()
    visitor.page.wait_for_timeout(1000)
    picture = Image.open(io.BytesIO(visitor.page.screenshot())).convert("RGB")
    small = picture.quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    small.save(PICTURES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    with sync_playwright() as playwright, driver.serve("dashboards") as server:
        visitor = driver.Visitor(driver.chromium(playwright), server, (1366, 860))
        for name in sys.argv[1:] or pages():
            take(visitor, name)
        visitor.check()
        visitor.leave()
