"""Opens every page once, in Node.js, while the site is built.

That leaves the bytecode of every module that the site needs, so that no visitor compiles it. It
also records each page's widgets, which a visitor sees as a picture until Python has started.
"""

import base64
import importlib
import json
import marshal
import sys
import zipfile
from importlib.util import MAGIC_NUMBER
from pathlib import Path

from seismolab.site._in_browser import dashboards

_UNCHECKED = MAGIC_NUMBER + bytes([1]) + bytes(11)  # The header of bytecode that is always used.


def _write_pictures(folder: Path) -> None:
    messages = []
    dashboards.connect(
        lambda text, parts: messages.append((text, [base64.b64encode(p).decode() for p in parts]))
    )
    from seismolab.views.site import pages

    folder.mkdir()
    for name in pages():
        picture = {"root": dashboards.open_page(name), "messages": messages}
        (folder / f"{name}.json").write_text(json.dumps(picture))
        dashboards.leave_page(name)
        # BokehJS is sent only once, and each picture needs it.
        messages[:] = [message for message in messages if '[["script"]]' in message[0]]


def _compile_standard_library(source: str, target: Path) -> None:
    used = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            if f"{source}/{name}" in used:
                code = compile(old.read(name), f"{source}/{name}", "exec", dont_inherit=True)
                new.writestr(f"{name}c", _UNCHECKED + marshal.dumps(code))
            else:
                new.writestr(name, old.read(name))


def main(site: str) -> None:
    _write_pictures(Path(site, "pictures"))
    for name in dashboards.IPYTHON:
        del sys.modules[name]
    for name in ("piplite", "pyodide_kernel", "seismolab.course", "openpyxl"):
        importlib.import_module(name)
    library = next(path for path in sys.path if path.endswith(".zip"))
    _compile_standard_library(library, Path(site, "python", "python_stdlib.zip"))
