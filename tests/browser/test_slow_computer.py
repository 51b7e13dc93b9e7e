"""Pages on a computer, or a server, so busy that the widget libraries' time limits pass."""

import pytest
from playwright.sync_api import expect

from tests.browser import driver

pytestmark = pytest.mark.browser

# The widgets' first scripts take 3 s to load, where anywidget allows 2.
SLOW_SCRIPTS = """const address = URL.createObjectURL;
const wait = "await (globalThis.busy ??= new Promise((done) => setTimeout(done, 3000)));";
URL.createObjectURL = (blob) =>
  address(blob.type === "text/javascript" ? new Blob([wait, blob], { type: blob.type }) : blob);"""

# The server reads a cell's output 6 s late, where nbclient allows 4.
SLOW_SERVER = """import asyncio
from jupyter_client.channels import AsyncZMQSocketChannel as Channel
read = Channel.get_msg
async def slowly(self, timeout=None):
    message = await read(self, timeout)
    if message["msg_type"] in ("execute_result", "display_data"):
        print("slowed", flush=True)
        await asyncio.sleep(6)
    return message
Channel.get_msg = slowly"""


def follows_its_controls(visitor):
    expect(visitor.banner).to_contain_text("ductility 3.11")
    visitor.changes("Hysteresis loop", lambda: visitor.slide("Period T", 1.2))
    expect(visitor.banner).not_to_contain_text("ductility 3.11")


def test_widgets_that_load_slowly_still_hear_the_kernel(either):
    either.page.add_init_script(SLOW_SCRIPTS)
    follows_its_controls(either.open("ground-motions"))
    assert either.page.evaluate("globalThis.busy instanceof Promise"), "nothing was slowed"


def test_a_server_that_reads_its_kernel_late_still_fills_the_page(browser, tmp_path, capfd):
    (tmp_path / "sitecustomize.py").write_text(SLOW_SERVER)
    with driver.serve("dashboards", environment={"PYTHONPATH": str(tmp_path)}) as server:
        v = driver.Visitor(browser, server).open("ground-motions")
        follows_its_controls(v)
        v.context.close()
    assert "slowed" in capfd.readouterr().out


def test_a_kernel_that_answers_late_still_fills_the_page(visitor):
    """ipywidgets waits 4 s for all the widgets' states, and then asks for each by itself."""
    with visitor.page.expect_websocket():
        visitor.open("ground-motions", plots=False)
        (kernel,) = visitor.server.kernels()
        kernel.suspend()
    try:
        visitor.page.wait_for_timeout(8000)
        assert not visitor.banner.count(), "the kernel was stopped too late"
    finally:
        kernel.resume()
    visitor.settle()
    follows_its_controls(visitor)
