"""The static site beside the dashboards' server, in Chromium: python -m benchmarks.site

Each first plot is that of a new visitor, with an empty browser cache, on loopback. The site's
picture of the page does not count. SEISMOLAB_SITE may name a site that is already built.
"""

import statistics
import sys
import tempfile
import time

from playwright.sync_api import sync_playwright

from benchmarks.pages import PGA, YARDSTICK, milliseconds
from tests.browser import driver, site

SLIDERS = {"ground-motions": YARDSTICK, "near-fault": PGA}


def visit(visitor: driver.Visitor, name: str) -> tuple[float, float]:
    """The first plot in s, and the median slider in ms."""
    start = time.perf_counter()
    visitor.open(name)
    first_plot = time.perf_counter() - start
    slider = statistics.median(milliseconds(visitor, SLIDERS[name]))
    visitor.leave()
    return first_plot, slider


def main() -> bool:
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as cache,
        site.serve() as static,
        driver.serve("dashboards", environment={"SEISMOLAB_CACHE": cache}) as server,
        sync_playwright() as playwright,
    ):
        browser, met = driver.chromium(playwright), True
        driver.Visitor(browser, server).open("ground-motions").leave()  # The server is now warm.
        for name in SLIDERS:
            native_plot, native_slider = visit(driver.Visitor(browser, server), name)
            static.asked.clear()
            plot, slider = visit(site.Visitor(browser, static), name)
            size = site.megabytes(static.asked)
            print(
                f"{name}\n"
                f"  first plot: {plot:.1f} s against {native_plot:.1f} s, "
                f"{plot / native_plot:.1f} times (target 4)\n"
                f"  slider: {slider:.0f} ms against {native_slider:.0f} ms, "
                f"{slider / native_slider:.1f} times (target 2)\n"
                f"  download, compressed: {size:.1f} MB (target 30)",
                flush=True,
            )
            met &= plot <= 4 * native_plot and slider <= 2 * native_slider and size <= 30
    return met


if __name__ == "__main__":
    sys.exit(0 if main() else "A target was missed.")
