"""A real server on loopback, under the faults of students' laptops all at once.

Python skips pip's pointer to the checkout, the system calls scripts plain text, and few files may
be open.
"""

import asyncio
import json
import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.browser import driver
from tests.hosting.light import LightVisitor

ROOT = Path(__file__).resolve().parents[2]
FAULTS = """
import mimetypes, resource, runpy
mimetypes.add_type("text/plain", ".js"), mimetypes.add_type("text/plain", ".css")
resource.setrlimit(resource.RLIMIT_NOFILE, (48, 204))
runpy.run_module("seismolab", run_name="__main__")
"""

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name != "posix", reason="simulates other systems on Unix"),
]


@pytest.fixture
def python(tmp_path, monkeypatch):
    """It has the dependencies, but finds the kit only from the checkout's own folder."""
    venv.create(tmp_path / "env", symlinks=True)
    (packages,) = tmp_path.glob("env/lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.setenv("JUPYTER_PATH", str(Path(sys.prefix, "share", "jupyter")))
    python = tmp_path / "env" / "bin" / "python"
    found = subprocess.run(
        [python, "-c", "import seismolab.core"], cwd=tmp_path, capture_output=True
    )
    if not found.returncode:
        pytest.skip("needs an editable installation")
    return python


@pytest.fixture
def server(python):
    port = driver.free_port()
    command = [python, "-c", FAULTS, "dashboards", "--no-browser", "--port", str(port)]
    with subprocess.Popen(command, cwd=ROOT) as process:
        try:
            server = driver.Server(process, port, lab=False)
            driver.wait_until(server.answers, 300)
            yield server
        finally:
            process.terminate()


def test_pages_work_until_the_server_is_full_and_then_it_says_so(server):
    async def lesson():
        ana, *others = visitors = [LightVisitor(server) for _ in range(7)]
        await ana.open("ground-motions")
        await ana.slide("Period T", 1.2)
        script = await ana.fetch("voila/static/voila.js")
        assert script.headers["Content-Type"] == "text/javascript"
        style = await ana.fetch("voila/templates/base/static/labvariables.css")
        assert style.headers["Content-Type"].startswith("text/css")

        replies = await asyncio.gather(*(visitor.open("index") for visitor in others))
        assert sorted(reply.code for reply in replies) == [200] * 3 + [503] * 3
        late = next(n for n, reply in enumerate(replies) if reply.code == 503)
        assert b"The server is full" in replies[late].body
        await ana.slide("Period T", 0.7)

        ana.leave()
        await asyncio.to_thread(driver.wait_until, lambda: len(server.kernels()) == 3)
        assert (await others[late].open("index")).code == 200
        for visitor in others:
            visitor.leave()
        await asyncio.to_thread(driver.wait_until, lambda: not server.kernels())
        assert not [problem for visitor in visitors for problem in visitor.problems]

    asyncio.run(lesson())


def doctor(python, before=""):
    program = f"""{before}
from seismolab.cli import doctor, main
doctor._CHECKS = {{"Kernel": doctor._CHECKS["Kernel"]}}
main(["doctor", "--json"])"""
    return json.loads(subprocess.check_output([python, "-c", program], cwd=ROOT))["checks"]


def test_doctor_starts_a_kernel_elsewhere_and_notes_the_skipped_pointer(python):
    installation, kernel = doctor(python)
    assert f"PYTHONPATH to {ROOT}" in installation["mend"]
    assert kernel["ok"]
    _, kernel = doctor(
        python, "from seismolab.server import import_path; import_path.environment = dict"
    )
    assert (kernel["ok"], "No module named 'seismolab" in kernel["detail"]) == (False, True)


def test_doctor_fails_if_kernels_cannot_start(python):
    (packages,) = python.parents[1].glob("lib/*/site-packages")
    (packages / "ipykernel_launcher.py").write_text("raise SystemExit(1)")
    _, kernel = doctor(python)
    assert (kernel["ok"], "Kernel died" in kernel["detail"]) == (False, True)
