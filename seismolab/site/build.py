"""Puts a site together."""

import hashlib
import json
import re
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from html import escape
from pathlib import Path
from string import Template

import mistune

from seismolab import manual
from seismolab.core import paths
from seismolab.core.errors import InputError
from seismolab.core.text import tell
from seismolab.course import folders
from seismolab.site import tools
from seismolab.views import explorer
from seismolab.views.site import pages

_WEB = tools.HERE / "web"
_MARK = ".seismolab-site"
_PYODIDE_FILES = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm"]
# JupyterLite's kernel would fetch each of these that it is not given.
_KERNEL_NEEDS = ["comm", "ipykernel", "ipython", "jedi", "micropip", "piplite", "pyodide-kernel"]
_UNUSED = re.compile(
    r"(^|/)(tests|include|f2py|_examples|nbextension|labextension)/|^(bin|share|etc)/"
    r"|\.(pyi|pxd|a|map)$|(linux-gnu|abi3)\.so$|^bokeh/server/static/(?!js/bokeh\.min\.js$)"
    r"|^seismolab/_bundled/lessons/guide/"
)
# The date of the course's files, by which web/extension tells them from a student's own.
_COURSE_DATE = 1_000_000_000
# What JupyterLite writes into each notebook that it opens. Without it, reading would be a change.
_METADATA = {
    "kernelspec": {"name": "python", "display_name": "Python (Pyodide)", "language": "python"},
    "language_info": {
        "codemirror_mode": {"name": "python", "version": 3},
        "file_extension": ".py",
        "mimetype": "text/x-python",
        "name": "python",
        "nbconvert_exporter": "python",
        "pygments_lexer": "ipython3",
        "version": "3.8",
    },
}


def _copy_kit(folder: Path) -> None:
    """As a wheel would install it, with the stand-in for Numba."""
    left_out = shutil.ignore_patterns("__pycache__", "_bundled", "cli", "manual", "server")
    shutil.copytree(paths.PACKAGE, folder / "seismolab", ignore=left_out)
    for source in (paths.DATA, paths.LESSONS, paths.NOTEBOOKS):
        shutil.copytree(source, folder / "seismolab" / "_bundled" / source.name)
    shutil.copytree(tools.kernels(), folder, dirs_exist_ok=True)
    shutil.copy(tools.HERE / "_in_browser" / "numba.py", folder)
    # It runs among the notebook's own names, and must add none.
    (folder / "startup.py").write_text('__import__("seismolab.site._in_browser.startup")')


def _used_files(folder: Path) -> Iterator[str]:
    names = (path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
    return (name for name in sorted(names) if not _UNUSED.search(name))


def _archive(folder: Path, site: Path) -> Path:
    """Bytecode replaces its source, except the kit's own, which students read in tracebacks."""
    files = {name: (folder / name).read_bytes() for name in _used_files(folder)}
    for name in [name for name in files if name.endswith(".pyc")]:
        code = files.pop(name)
        source = re.sub(r"__pycache__/([^.]+)\..*", r"\1.py", name)
        if not name.startswith("seismolab/"):
            del files[source]
            name = f"{source}c"
        # These flags stop Python from comparing it with its source's date, which unpacking changes.
        files[name] = code[:4] + bytes([1]) + bytes(11) + code[16:]
    digest = hashlib.sha256(b"".join(files.values())).hexdigest()[:12]
    path = site / "python" / f"{folder.name}-{digest}.zip"
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            packed = name.endswith(".npz")
            archive.writestr(name, content, zipfile.ZIP_STORED if packed else zipfile.ZIP_DEFLATED)
    return path


def _write_python(site: Path, scratch: Path) -> int:
    """Pyodide, its packages, and the pages' pictures. Gives the bytes that a dashboard fetches."""
    runtime = tools.from_npm(tools.PYODIDE)
    python = site / "python"
    python.mkdir()
    for name in _PYODIDE_FILES:
        shutil.copy(runtime / name, python)
    kit, notebook = (shutil.copytree(tools.packages(n), scratch / n) for n in ("kit", "notebook"))
    _copy_kit(kit)
    tell("Opening each page once.")
    tools.run(
        tools.node_program("node"), tools.HERE / "rehearsal.mjs", runtime, kit, notebook, site
    )

    zipfile.ZipFile(python / "empty.zip", "w").close()
    archives = dict.fromkeys(_KERNEL_NEEDS, python / "empty.zip")
    archives |= {"kit": _archive(kit, site), "ipython": _archive(notebook, site)}
    lock = json.loads((runtime / "pyodide-lock.json").read_text(encoding="utf-8"))
    lock["packages"] = {
        name: lock["packages"]["micropip"]
        | {"name": name, "file_name": path.name, "imports": []}
        | {"sha256": hashlib.sha256(path.read_bytes()).hexdigest()}
        for name, path in archives.items()
    }
    (python / "pyodide-lock.json").write_text(json.dumps(lock), encoding="utf-8")
    fetched = [archives["kit"], python / "python_stdlib.zip", python / "pyodide.asm.wasm"]
    return sum(path.stat().st_size for path in fetched)


def _write_course(site: Path, scratch: Path) -> None:
    for name, text in folders.working_copy("student").items():
        path = scratch / "files" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        notebook = json.loads(text)
        notebook["metadata"] |= _METADATA
        path.write_text(json.dumps(notebook), encoding="utf-8")
    work = Path(shutil.copytree(_WEB / "extension", scratch / "seismolab-work"))
    shutil.copy(tools.from_npm("fflate@0.8.4") / "esm" / "browser.js", work / "static" / "zip.js")
    widgets = [tools.packages(name) / "share/jupyter/labextensions" for name in ("kit", "notebook")]
    extensions = [
        widgets[0] / "anywidget",
        widgets[1] / "@jupyter-widgets/jupyterlab-manager",
        work,
        paths.PACKAGE / "server/jupyter/labextensions/seismolab",
    ]
    startup = "/lib/python3.14/site-packages/startup.py"
    kernel = {
        "pyodideUrl": "../../python/pyodide.mjs",
        "disablePyPIFallback": True,
        "loadPyodideOptions": {
            "packages": ["kit", *_KERNEL_NEEDS],
            "env": {"PYTHONSTARTUP": startup},
        },
    }
    page = {
        "appName": "seismolab",
        "exposeAppInBrowser": True,
        "litePluginSettings": {"@jupyterlite/pyodide-kernel-extension:kernel": kernel},
    }
    options = {
        "apps": ["lab"],
        "federated_extensions": [str(path) for path in extensions],
        "no_sourcemaps": True,
        "output_dir": str(site / "course"),
        "source_date_epoch": _COURSE_DATE,
    }
    (scratch / "jupyter-lite.json").write_text(json.dumps({"jupyter-config-data": page}))
    (scratch / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": options}))
    tell("Building the course.")
    tools.run(tools.python(), "-I", "-m", "jupyterlite_core", "build", folder=scratch)


def _address(link: re.Match[str]) -> str:
    name = link[1]
    if name == "index" or name in pages():
        return f'href="#{name}"'
    return f'href="course/lab/index.html?path=lessons/{name}.ipynb"'


def _section(name: str, notebook: str) -> str:
    """What the installed dashboards show of a notebook, with a place for the page's widget."""
    parts = []
    for cell in json.loads(notebook)["cells"]:
        if "lab-only" in cell["metadata"].get("tags", []):
            continue
        if cell["cell_type"] == "markdown":
            parts.append(f'<div class="prose">{mistune.html("".join(cell["source"]))}</div>')
        elif name == "index":
            parts.append(explorer(name)._repr_html_())
        else:
            parts.append('<div class="stage"></div>')
    html = re.sub(r'href="([\w-]+)\.ipynb"', _address, "".join(parts))
    return f'<section data-page="{name}" hidden>{html}</section>'


def _write_dashboards(site: Path, size: int) -> None:
    notebooks = folders.site()
    links = (f'<a href="#{name}">{escape(page.label)}</a>' for name, page in pages().items())
    sections = (_section(name, notebooks[f"{name}.ipynb"]) for name in ["index", *pages()])
    template = Template((_WEB / "index.html").read_text(encoding="utf-8"))
    html = template.substitute(links="".join(links), sections="\n".join(sections), size=size)
    shutil.copytree(_WEB, site, ignore=shutil.ignore_patterns("extension"), dirs_exist_ok=True)
    (site / "index.html").write_text(html, encoding="utf-8")


def build(folder: Path) -> None:
    """An earlier site in the folder is replaced only when the new one is whole."""
    tools.node_program("node")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.glob("[!.]*")) and not (folder / _MARK).exists():
            raise InputError(f"{folder} holds other files. Give a new or empty folder.")
        with tempfile.TemporaryDirectory() as name:
            scratch = Path(name)
            site = scratch / "site"
            site.mkdir()
            _write_dashboards(site, _write_python(site, scratch))
            _write_course(site, scratch / "lite")
            manual.build(site / "manual")
            (site / ".nojekyll").touch()  # or GitHub Pages would leave out some files
            (folder / _MARK).touch()
            for part in site.iterdir():
                shutil.rmtree(folder / part.name, ignore_errors=True)
            # JupyterLite gives every file the course's date. With that, browsers would keep an
            # earlier build for years, so the dates are not copied.
            shutil.copytree(site, folder, copy_function=shutil.copyfile, dirs_exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write the site in {folder}: {error}") from None
