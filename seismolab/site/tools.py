"""What a site is built from. Each part is fetched or compiled once, into the user's cache."""

import hashlib
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable
from pathlib import Path

from platformdirs import user_cache_path

from seismolab.core.errors import InputError
from seismolab.core.paths import PACKAGE
from seismolab.core.text import tell

HERE = Path(__file__).parent
PYODIDE = "pyodide@314.0.8"
# pip prefers the first. MarkupSafe and PyYAML have only the second, and work without its C parts.
_PLATFORMS = ["--platform=pyemscripten_2026_0_wasm32", "--platform=manylinux2014_x86_64"]
_PIP = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"]


def run(*command: str | Path, folder: Path | None = None, **environment: str) -> None:
    done = subprocess.run(
        command, cwd=folder, env=os.environ | environment, capture_output=True, check=False
    )
    if done.returncode:
        said = (done.stdout + done.stderr).decode(errors="replace")[-4000:]
        raise InputError(f"The site was not built. {Path(command[0]).name} said:\n{said}")


def node_program(name: str) -> str:
    if path := shutil.which(name):
        return path
    raise InputError(f"Building the site needs Node.js 20 or later, and {name} was not found.")


def _cached(name: str, key: bytes, notice: str, make: Callable[[Path], None]) -> Path:
    digest = hashlib.sha256(key).hexdigest()[:12]
    folder = user_cache_path("seismolab", appauthor=False) / "site" / f"{name}-{digest}"
    finished = folder.with_suffix(".done")
    if not (finished.exists() and folder.exists()):
        tell(notice)
        finished.unlink(missing_ok=True)
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        make(folder)
        finished.touch()
    return folder


def python() -> Path:
    """That of the tools' own environment."""
    pins = HERE / "requirements" / "tools.txt"
    program = "Scripts/python.exe" if os.name == "nt" else "bin/python"

    def make(folder: Path) -> None:
        run(sys.executable, "-m", "venv", folder)
        run(folder / program, *_PIP, "--requirement", pins)

    key = pins.read_bytes() + sys.version.encode()
    return _cached("tools", key, "Installing the compiler and JupyterLite.", make) / program


def from_npm(package: str) -> Path:
    def make(folder: Path) -> None:
        run(node_program("npm"), "pack", package, folder=folder)
        with tarfile.open(next(folder.glob("*.tgz"))) as archive:
            archive.extractall(folder, filter="data")

    return _cached("npm", package.encode(), f"Fetching {package}.", make) / "package"


def packages(name: str) -> Path:
    """Those of requirements/`name`.txt, as Pyodide needs them."""
    pins = HERE / "requirements" / f"{name}.txt"

    def make(folder: Path) -> None:
        options = ["--no-deps", "--only-binary=:all:", "--python-version=3.14", *_PLATFORMS]
        options.append("--ignore-requires-python")  # which pip compares with its own Python
        if name == "notebook":
            tools = python().parents[1] / "share" / "jupyter" / "labextensions"
            wheels = tools.rglob("*.whl")
            options += [str(path) for path in wheels if "widgetsnbextension" not in path.name]
        run(python(), *_PIP, *options, "--target", folder, "--requirement", pins)

    key = pins.read_bytes() + (HERE / "requirements" / "tools.txt").read_bytes()
    return _cached(name, key, f"Fetching the packages of the {name}.", make)


def kernels() -> Path:
    """The solvers in WebAssembly."""
    sources = [HERE / "compiler.py", HERE / "requirements/tools.txt", PACKAGE / "server/warm.py"]
    for layer in ("dynamics", "engine"):
        sources += sorted((PACKAGE / layer).rglob("*.py"))

    def make(folder: Path) -> None:
        with tempfile.TemporaryDirectory() as scratch:
            # The kit's folder comes last, since it may hold another Numba.
            start = f"import sys; sys.path.append({str(PACKAGE.parent)!a})"
            program = f"{start}; from seismolab.site import compiler; compiler.main()"
            unoptimised = {
                "NUMBA_OPT": "0",
                "NUMBA_LOOP_VECTORIZE": "0",
                "NUMBA_SLP_VECTORIZE": "0",
            }
            command = python(), "-I", "-c", program
            run(*command, folder=folder, NUMBA_CACHE_DIR=scratch, **unoptimised)

    key = b"".join(path.read_bytes() for path in sources)
    return _cached("kernels", key, "Compiling the solvers. This takes about two minutes.", make)
