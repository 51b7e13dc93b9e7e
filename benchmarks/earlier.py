"""This tree against an earlier commit, in one run: python -m benchmarks.earlier [PAGE ...]

Both are served at once, and take five turns, since one is uncertain by a tenth. A slider is timed
as in benchmarks/pages.py. The first estimate is timed from one more move until the banner shows it,
and is set against the earlier commit's whole study. A fresh study is `run(fresh=True)` in a new
process, once the servers have stopped; the least time counts.
The earlier commit is kept in the user's cache folder, so that its solvers compile only once.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from platformdirs import user_cache_path
from playwright.sync_api import Browser, sync_playwright

from benchmarks.pages import FRAME_PAGES, SLIDERS, milliseconds
from tests.browser import driver

COMMIT = "5c4b45a"
"""The last one whose studies had small suites of records, and showed nothing until they ended."""
ROOT = Path(__file__).resolve().parents[1]
FRESH_TARGETS = {"near-fault": 2.2, "bracing": 0.5}
REPEATS = 2
TURNS = 5
LAST_MOVES = {"near-fault": 0.3, "cd": 3, "bracing": 2.5, "tunnel-form": 170}
"""Values of the first slider that have not been run, and are not stored."""

_FRESH = """
import time
from seismolab.server.warm import compile_kernels
from seismolab.studies.registry import study
pipeline = study({name!r}).package.pipeline
compile_kernels()
start = time.perf_counter()
runs = pipeline.run(fresh=True).runs
print(runs, time.perf_counter() - start)
"""
_HAS_A_RESULT = """() => document.querySelector(".sl-banner").textContent.includes("first estimate")
  || ![...document.querySelectorAll(".sl-runner progress")].some((bar) => bar.offsetParent)"""


def environment(tree: Path, cache: Path) -> dict[str, str]:
    return {"PYTHONPATH": str(tree), "SEISMOLAB_CACHE": str(cache)}


def fresh_study(name: str, tree: Path, cache: Path) -> tuple[float, int]:
    command = [sys.executable, "-c", _FRESH.format(name=name)]
    said = subprocess.check_output(command, cwd=tree, env=os.environ | environment(tree, cache))
    runs, seconds = said.split()
    return float(seconds), int(runs)


def on_a_page(visitor: driver.Visitor, name: str) -> tuple[list[float], float]:
    """A slider's times, and the wait for a first result of the whole study, s."""
    visitor.open(name).tab("Shake")
    if name == "bracing":  # as at the earlier commit; R hardly changes the two-storey frame
        visitor.slide("Storeys", 6)
        visitor.page.wait_for_timeout(1000)
    slider = SLIDERS[name][0]
    moves = milliseconds(visitor, slider)
    start = time.perf_counter()
    visitor.slide(slider.label, LAST_MOVES[name])
    visitor.page.wait_for_timeout(400)
    visitor.page.wait_for_function(_HAS_A_RESULT, polling=20)
    wait = time.perf_counter() - start
    visitor.leave()
    return [move / 1000 for move in moves], wait


def in_turns(
    browser: Browser, servers: dict[Path, driver.Server], name: str
) -> list[tuple[float, float]]:
    """The median slider and the median wait on each server, given by its cache's folder."""
    moves: dict[Path, list[float]] = {cache: [] for cache in servers}
    waits: dict[Path, list[float]] = {cache: [] for cache in servers}
    for _ in range(TURNS):
        for cache, server in servers.items():
            shutil.rmtree(cache / "results", ignore_errors=True)
            more, wait = on_a_page(driver.Visitor(browser, server), name)
            moves[cache] += more
            waits[cache].append(wait)
    return [(statistics.median(moves[one]), statistics.median(waits[one])) for one in servers]


def ratio(what: str, now: float, before: float, target: float) -> bool:
    aim = f" (target {target:g})"
    print(
        f"  {what}: {now:.3g} s against {before:.3g} s, {now / before:.2f} times{aim}", flush=True
    )
    return now <= target * before


def earlier_tree() -> Path:
    tree = user_cache_path("seismolab-benchmarks", appauthor=False) / COMMIT
    if not tree.exists():
        subprocess.run(["git", "clone", "--quiet", ROOT, tree], check=True)
    subprocess.run(["git", "checkout", "--quiet", COMMIT], cwd=tree, check=True)
    return tree


def main(folder: Path) -> bool:
    earlier = earlier_tree()
    names = sys.argv[1:] or FRAME_PAGES
    met = []
    with (
        sync_playwright() as playwright,
        driver.serve("dashboards", environment=environment(ROOT, folder / "a")) as new,
        driver.serve("dashboards", environment=environment(earlier, folder / "b")) as old,
    ):
        browser = driver.chromium(playwright)
        for name in names:
            print(name)
            before, now = in_turns(browser, {folder / "b": old, folder / "a": new}, name)
            met.append(ratio("a slider", now[0], before[0], 1))
            met.append(ratio("the first estimate", now[1], before[1], 1))
    for name in FRESH_TARGETS.keys() & names:
        rounds = [
            [fresh_study(name, tree, folder / "c") for tree in (earlier, ROOT)]
            for _ in range(REPEATS)
        ]
        (then, runs_then), (seconds, runs) = map(min, zip(*rounds, strict=True))
        what = f"{name}, {runs} runs afresh, for {runs_then}"
        met.append(ratio(what, seconds, then, FRESH_TARGETS[name]))
    return all(met)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        sys.exit(0 if main(Path(temporary)) else "A target was missed.")
