"""The dashboards as this system runs them, used without a browser."""

import asyncio

import pytest

from tests.browser import driver
from tests.hosting.light import LightVisitor


@pytest.mark.slow
def test_a_frame_follows_its_slider_and_nothing_is_left_running():
    async def visit(server):
        visitor = LightVisitor(server)
        await visitor.open("near-fault")
        assert await visitor.slide("Shaking, PGA", 0.4321)
        assert visitor.says("Running the whole study")
        visitor.leave()
        await asyncio.to_thread(driver.wait_until, lambda: not server.kernels())
        assert not visitor.problems

    with driver.serve("dashboards") as server:
        asyncio.run(visit(server))
