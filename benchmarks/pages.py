"""Slider to repaint, and a kernel's memory, in Chromium: python -m benchmarks.pages [PAGE ...]

Times run in the browser, from the slider's event to the frame after the last plot is painted.
Every move is to a new value and the cache starts empty, so no stored result helps. Each time is
also given over that of the ground-motion page's period slider, measured just before it.
"""

import statistics
import sys
import tempfile
import time
from typing import NamedTuple

from playwright.sync_api import sync_playwright

from tests.browser import driver


class Slider(NamedTuple):
    label: str
    first: float
    step: float
    moves: int = 12


YARDSTICK = Slider("Period T", 0.3, 0.07)
BEHAVIOUR_FACTOR = Slider("Behaviour factor R", 3.5, 0.5)
PGA = Slider("Shaking, PGA", 0.4, 0.05)
SLIDERS = {
    "ground-motions": [Slider("Damping ratio ζ", 2, 0.5)],
    "screening": [Slider("What if: flexural strength ×", 1.1, 0.3), Slider("Period T", 0.15, 0.02)],
    "near-fault": [PGA, BEHAVIOUR_FACTOR],
    "cd": [BEHAVIOUR_FACTOR],
    "bracing": [Slider("Behaviour factor R in design", 3, 0.5)],
    "tunnel-form": [Slider("Soil Vs: soft clay to rock", 210, 40), PGA],
}
FRAME_PAGES = ("near-fault", "cd", "bracing", "tunnel-form")

_MOVE = """(slider, value) => new Promise((resolve) => {
  const start = performance.now();
  let painted, quiet = setTimeout(() => resolve(null), 5000);
  const drawn = () => {
    clearTimeout(quiet);
    requestAnimationFrame(() => setTimeout(() => (painted = performance.now())));
    quiet = setTimeout(() => {
      document.removeEventListener("seismolab:drawn", drawn);
      resolve(painted - start);
    }, 250);
  };
  document.addEventListener("seismolab:drawn", drawn);
  slider.value = value;
  slider.dispatchEvent(new Event("input"));
})"""


def milliseconds(visitor: driver.Visitor, slider: Slider) -> list[float]:
    """A move that changes no plot, as when it gives the same sections, is left out."""
    control = visitor.control(f"{slider.label}, slider")
    times = [control.evaluate(_MOVE, slider.first + slider.step * n) for n in range(slider.moves)]
    return [one for one in times if one is not None]


def one_page(visitor: driver.Visitor, yardstick: driver.Visitor, name: str) -> bool:
    start, met = time.perf_counter(), True
    visitor.open(name)
    print(f"{name}: drawn {time.perf_counter() - start:.1f} s after it was asked for")
    if name in FRAME_PAGES:
        visitor.tab("Shake")
    for slider in SLIDERS[name]:
        base = statistics.median(milliseconds(yardstick, YARDSTICK))
        times = milliseconds(visitor, slider)
        start = time.perf_counter()
        visitor.finished()
        median = statistics.median(times)
        print(
            f"  {slider.label}: median {median:.0f} ms, worst {max(times):.0f} ms; "
            f"{median / base:.1f} times the yardstick's {base:.0f} ms (target 5). "
            f"All else followed in {time.perf_counter() - start:.1f} s.",
            flush=True,
        )
        met &= median <= 5 * base
    for titles in visitor.tabs():
        visitor.tab(*titles)
    memory = max(kernel.memory_info().rss for kernel in visitor.server.kernels()) / 1e6
    print(f"  kernel after opening every view: {memory:.0f} MB (target 300)")
    return met


def beside_a_long_run(visitor: driver.Visitor, other: driver.Visitor) -> None:
    """A slider, while another visitor's study keeps every solver busy."""
    visitor.open("near-fault")
    quiet = statistics.median(milliseconds(visitor, Slider(PGA.label, 0.1, 0.05, 5)))
    visitor.finished()
    other.open("bracing").type("Behaviour factor R in design", "5.25")
    other.page.wait_for_timeout(1500)
    busy = statistics.median(milliseconds(visitor, Slider(PGA.label, 0.75, 0.05, 5)))
    assert other.page.locator(".sl-runner progress:visible").count(), "the long run ended too soon"
    print(f"Beside another visitor's long run, a slider takes {busy / quiet:.2f} times as long.")


def main() -> bool:
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as cache,
        sync_playwright() as playwright,
        driver.serve("dashboards", environment={"SEISMOLAB_CACHE": cache}) as server,
    ):
        browser, met = driver.chromium(playwright), []
        yardstick = driver.Visitor(browser, server).open("ground-motions")
        for name in sys.argv[1:] or SLIDERS:
            visitor = driver.Visitor(browser, server)
            met.append(one_page(visitor, yardstick, name))
            visitor.leave()
        if not sys.argv[1:]:
            beside_a_long_run(driver.Visitor(browser, server), driver.Visitor(browser, server))
    return all(met)


if __name__ == "__main__":
    sys.exit(0 if main() else "A target was missed.")
