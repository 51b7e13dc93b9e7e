"""The class of `python -m benchmarks.classroom --light`, whose visitors have no browser.

They open every page in turn, a few at a time, and load its widgets and figures. Then those at frame
pages, up to `movers` of them, each move a slider every five seconds. Every move is to a new value,
so no stored result helps. It is timed until the figures of the shaken frame have come. A move
that changes no figure, as when it gives the same sections, is left out.
"""

import asyncio
import os
import random
import tempfile
import time
from collections import defaultdict
from contextlib import suppress
from itertools import cycle, islice

import numpy as np
import psutil

from benchmarks.pages import FRAME_PAGES, SLIDERS
from tests.browser import driver
from tests.hosting.light import LightVisitor

PAUSE, AT_A_TIME = 5.0, 4
MOST_MEGABYTES, MOST_SECONDS = 100, 3.0


def processes(server: driver.Server) -> list[psutil.Process]:
    top = psutil.Process(server.process.pid)
    return [top, *top.children(recursive=True)]


def megabytes(server: driver.Server) -> float:
    """Memory that processes share is counted once, where the system can tell."""
    total = 0
    for process in processes(server):
        with suppress(psutil.Error):
            memory = process.memory_full_info()
            total += getattr(memory, "pss", memory.rss)
    return total / 1e6


def processor_seconds(server: driver.Server) -> np.ndarray:
    """Of the web server, and of all that it has started."""
    top, *rest = (sum(process.cpu_times()[:2]) for process in processes(server))
    return np.array([top, sum(rest)])


async def arrive(server: driver.Server, names: list[str]) -> list[LightVisitor]:
    door = asyncio.Semaphore(AT_A_TIME)

    async def one(name: str) -> LightVisitor:
        async with door:
            visitor = LightVisitor(server)
            reply = await visitor.open(name)
            assert reply.code == 200, f"{name}: {reply.code} {reply.body[-300:]}"
            if name in FRAME_PAGES:
                await visitor.tab("Shake")
            if name == "bracing":  # R hardly changes the two-storey frame
                await visitor.slide("Storeys", 6)
            return visitor

    return await asyncio.gather(*map(one, names))


async def keep_asking(visitor: LightVisitor, start: float) -> None:
    """As an open page does, to learn whether its kernel still lives."""
    await asyncio.sleep(start)
    while (reply := await visitor.fetch(f"api/kernels/{visitor.kernel}")).code == 200:
        await asyncio.sleep(10)
    visitor.problems.append(f"its kernel answers {reply.code}")


async def keep_moving(visitor: LightVisitor, name: str, moves: int, seed: int) -> list[float]:
    """A move that is late, since the last one was slow, counts from when it was due."""
    chance, waits = random.Random(seed), []
    due = time.monotonic() + chance.uniform(0, PAUSE)
    for slider in islice(cycle(SLIDERS[name]), moves):
        await asyncio.sleep(due - time.monotonic())
        value = slider.first + slider.step * chance.uniform(0, slider.moves - 1)
        if await visitor.slide(slider.label, f"{value:.5g}", patience=MOST_SECONDS):
            waits.append(time.monotonic() - due)
        due += PAUSE
    return waits


async def lesson(server: driver.Server, names: list[str], movers: int, moves: int) -> bool:
    empty, start, before = megabytes(server), time.monotonic(), processor_seconds(server)
    visitors = await arrive(server, names)
    asking = [
        asyncio.create_task(keep_asking(one, 10 * n / len(names))) for n, one in enumerate(visitors)
    ]
    spent, opened = sum(processor_seconds(server) - before), megabytes(server)
    print(
        f"{len(names)} pages opened in {time.monotonic() - start:.0f} s, with "
        f"{spent / len(names):.2f} s of processor time each\n"
        f"  memory: {empty:.0f} MB with none, and {(opened - empty) / len(names):.0f} MB more each",
        flush=True,
    )

    moving = [pair for pair in zip(visitors, names, strict=True) if pair[1] in FRAME_PAGES][:movers]
    before, received = processor_seconds(server), sum(one.received for one in visitors)
    timed = await asyncio.gather(*(keep_moving(*pair, moves, n) for n, pair in enumerate(moving)))
    waits, by_page = np.concatenate(timed), defaultdict(list)
    web, kernels = (processor_seconds(server) - before) / waits.size
    sent = (sum(one.received for one in visitors) - received) / waits.size / 1e6
    for (_, name), own in zip(moving, timed, strict=True):
        by_page[name] += own
    median, slow = np.percentile(waits, [50, 95])
    print(
        f"{len(moving)} of them moved every {PAUSE:g} s; {waits.size} of {moves * len(moving)} "
        "moves changed a figure\n"
        f"  wait: median {median:.2f} s, 95th percentile {slow:.2f} s (at most {MOST_SECONDS:g}), "
        f"worst {waits.max():.2f} s\n  medians:",
        ", ".join(f"{name} {np.median(own):.2f} s" for name, own in by_page.items()),
        f"\n  for each move: {sent:.2f} MB sent; processor time {web:.2f} s in the web server, and "
        f"{kernels:.2f} s in kernels, with their whole studies",
        flush=True,
    )

    start, used = time.monotonic(), await asyncio.to_thread(megabytes, server)
    await asyncio.gather(*(visitor.finished() for visitor, _ in moving))
    paused = sum(visitor.says("a long run") for visitor, _ in moving)
    print(
        f"  their whole studies ended {time.monotonic() - start:.0f} s after the last move; "
        f"{paused} of them wait for Continue"
    )
    used = max(used, await asyncio.to_thread(megabytes, server))
    print(
        f"  memory: {used:.0f} MB in all, or {used / len(names):.0f} MB a page (at most "
        f"{MOST_MEGABYTES}); a page that moved grew by {(used - opened) / len(moving):.0f} MB"
    )

    for task, visitor in zip(asking, visitors, strict=True):
        task.cancel()
        visitor.leave()
    start, problems = time.monotonic(), [line for one in visitors for line in one.problems]
    await asyncio.to_thread(driver.wait_until, lambda: len(processes(server)) <= 2, 120)
    print(f"{len(problems)} errors", *problems, sep="\n  ")
    print(f"No kernel or solver left {time.monotonic() - start:.0f} s after the tabs closed")
    return not problems and slow < MOST_SECONDS and used / len(names) <= MOST_MEGABYTES


def run(names: list[str], movers: int, moves: int) -> bool:
    """Whether the class had no error, and kept within the limits of time and memory."""
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as cache,
        driver.serve("dashboards", environment={"SEISMOLAB_CACHE": cache}) as server,
    ):
        print(f"{os.cpu_count()} cores, load {psutil.getloadavg()[0]:.1f}")
        return asyncio.run(lesson(server, names, movers, moves))
