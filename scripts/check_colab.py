"""Tests a lesson and the pages under the versions that Google Colab has. Run it with Python 3.13:

    python3.13 scripts/check_colab.py FOLDER

It makes an environment in FOLDER, unless one is there, and installs the kit as docs/platforms.md
tells Colab's users to. It does not use Colab itself.
"""

import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COLAB = [
    "anywidget==0.9.21",
    "bokeh==3.8.2",
    "ipykernel==6.17.1",
    "ipywidgets==7.7.1",
    "numba==0.61.2",
    "ipython<8",
    "jupyter-client<8",
    "charset-normalizer",
    "openpyxl",
    "platformdirs",
    "pydantic",
    "scipy",
]
FOR_THE_TESTS = ["hypothesis", "nbclient", "pytest"]
TESTS = [
    "tests/views/test_tabs.py",
    "tests/course/test_running.py::test_the_solutions_pass_and_the_prose_is_true[vibration]",
    "tests/test_notebooks.py::test_a_notebook_runs_without_a_warning[near-fault]",
]


def main(folder: Path) -> None:
    python = folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    if not python.exists():
        venv.create(folder, with_pip=True)

    def run(*arguments: str) -> None:
        subprocess.run([python, "-m", *arguments], cwd=ROOT, check=True)

    run("pip", "install", "--quiet", *COLAB, *FOR_THE_TESTS)
    run("pip", "install", "--quiet", "--no-deps", ".", "tomli-w")
    run("pytest", "-p", "no:cacheprovider", "-m", "not browser", *TESTS)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).absolute())
