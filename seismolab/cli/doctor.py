"""`seismolab doctor`: check the installation, and say how to mend it."""

import argparse
import importlib.util
import os
import platform
import subprocess
import sys
import tempfile
from dataclasses import asdict, dataclass

from seismolab import __version__
from seismolab.cli.common import Commands, command, print_json
from seismolab.core.paths import PACKAGE
from seismolab.server import import_path

_REINSTALL = (
    f"Install the kit again in a new environment; if launch.py made {sys.prefix}, delete that "
    "folder and launch."
)
_NOT_FOUND = (
    "launch.py and the kit's servers do not need that. For an editor or another Jupyter, set "
    f"PYTHONPATH to {PACKAGE.parent}."
)
_OPENSEES_ADVICE = {
    "win32": "OpenSeesPy for Windows is built for 64-bit Python 3.12: install that, and run "
    "`py -3.12 launch.py`.",
    "darwin": "OpenSeesPy for macOS needs Apple silicon, macOS 13 and a Python built for arm64.",
    "linux": "OpenSeesPy for Linux needs an x86-64 machine; install libblas3 and libgfortran5.",
}
_WITHOUT_OPENSEES = (
    'Only fibre members, solver="opensees" and exported scripts need it; all else works without.'
)
# Each runs in a process of its own, because a broken library can kill the one that imports it.
# It runs in an empty folder, as a page's kernel does, where the kit is not found by accident.
_CHECKS = {
    "Records": """
from seismolab.motions.library import catalogue, load_record
print(len([load_record(name) for name in catalogue()]), "in the library")
""",
    "Compiled kernels": """
import numba, seismolab
peak = seismolab.response_spectrum(seismolab.load_record("el-centro"), [1], 0.02).sd[0] / 0.0254
assert abs(peak - 5.97) < 0.02, f"El Centro gives {peak:.2f} in, where the textbook has 5.97"
print("Numba", numba.__version__, "reproduces a textbook value")
""",
    "Frame solver": """
from seismolab.engine import settle
from seismolab.structures import FIXED, Beam, Frame, Node, Section
nodes = Node(0, 0, fixed=FIXED), Node(0, 1, mass=(3, 0, 0))
period = settle(Frame(nodes, (Beam(0, 1, Section(1, 1, 1)),))).periods[0]
assert abs(period - 6.2832) < 1e-3, f"a cantilever has a period of {period:.3f} s, and not 2 pi"
print("the built-in solver gives a cantilever's period")
""",
    "Pages": """
import anywidget, bokeh, ipykernel, jupyterlab, voila
from jupyter_core.paths import jupyter_path
from pathlib import Path
from seismolab.views.site import pages
assert pages(), "the notebooks are missing"
extensions = map(Path, jupyter_path("labextensions", "seismolab"))
assert any(map(Path.is_dir, extensions)), "the kit's extension for Jupyter is missing"
print(f"JupyterLab {jupyterlab.__version__}, Voila {voila.__version__}, Bokeh {bokeh.__version__}")
""",
    "Kernel": """
from seismolab.server.kernel_check import try_kernel
try_kernel()
print("a new kernel, started in another folder, imports this kit")
""",
    "OpenSeesPy": """
from seismolab.engine.opensees import load
try:
    ops = load()
except Exception as error:
    while error.__context__:
        error = error.__context__
    raise SystemExit(f"{type(error).__name__}: {error}")
ops.model("basic", "-ndm", 1, "-ndf", 1)
ops.node(1, 0.0), ops.node(2, 0.0, "-mass", 1.0), ops.fix(1, 1)
ops.uniaxialMaterial("Elastic", 1, 4.0)
ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
assert abs(ops.eigen("-fullGenLapack", 1)[0] - 4) < 1e-9, "a mass on a spring has the wrong period"
print("OpenSees", ops.version(), "solves a mass on a spring")
""",
}


@dataclass(frozen=True)
class Finding:
    name: str
    ok: bool
    detail: str
    mend: str = ""

    @property
    def mark(self) -> str:
        if not self.ok:
            return "FAILED"
        return "note" if self.mend else "ok"


def add_commands(commands: Commands) -> None:
    command(commands, "doctor", "check the installation", _doctor, json=True)


def _run(*arguments: str) -> subprocess.CompletedProcess[bytes]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        return subprocess.run(
            [sys.executable, *arguments],
            cwd=folder,
            env=os.environ | import_path.environment() | {"PYTHONIOENCODING": "utf-8"},
            capture_output=True,
            timeout=300,
            check=False,
        )


def _installation() -> Finding:
    here = f"seismolab {__version__}, Python {platform.python_version()}, {platform.platform()}"
    # pip leaves a folder of the same name, with data alone, which has no origin.
    program = "from importlib.util import find_spec; assert find_spec('seismolab').origin"
    if _run("-E", "-c", program).returncode:
        detail = f"{here}. This Python does not find the kit by itself."
        return Finding("Installation", True, detail, _NOT_FOUND)
    return Finding("Installation", True, here)


def _check(name: str, program: str) -> Finding:
    try:
        done = _run("-c", program)
    except subprocess.TimeoutExpired:
        return Finding(name, False, "no answer in five minutes", _REINSTALL)
    lines = (done.stderr if done.returncode else done.stdout).decode(errors="replace").splitlines()
    detail = lines[-1] if lines else f"it stopped with status {done.returncode}"
    if not done.returncode:
        return Finding(name, True, detail)
    mend = _REINSTALL
    if name == "OpenSeesPy":
        advice = _OPENSEES_ADVICE.get(sys.platform, _REINSTALL)
        mend = f"{advice} {_WITHOUT_OPENSEES}"
        if not importlib.util.find_spec("openseespy"):
            # The kit does not install it where it cannot load, so this is no fault.
            return Finding(name, True, "not installed", mend)
    return Finding(name, False, detail, mend)


def _doctor(arguments: argparse.Namespace) -> int:
    findings = [_installation(), *(_check(*one) for one in _CHECKS.items())]
    healthy = all(finding.ok for finding in findings)
    if arguments.json:
        print_json({"ok": healthy, "checks": [asdict(finding) for finding in findings]})
    for one in () if arguments.json else findings:
        print(f"{one.mark:<7}{one.name}: {one.detail}")
        if one.mend:
            print(f"{'':<7}{one.mend}")
    return int(not healthy)
