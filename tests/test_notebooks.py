import json

import pytest

from seismolab.core.paths import NOTEBOOKS
from seismolab.views.site import pages

PATHS = sorted(NOTEBOOKS.glob("*.ipynb"))


def test_every_notebook_is_a_page_and_holds_no_output():
    assert {path.stem for path in PATHS} == {"index", *pages()}
    for path in PATHS:
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        assert not any(cell.get("outputs") for cell in cells), path.name


@pytest.mark.slow
@pytest.mark.usefixtures("as_few_packages_as_a_browser")
@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_a_notebook_runs_without_a_warning(path, tmp_path, broken_opensees):
    import nbclient
    import nbformat

    notebook = nbformat.read(path, as_version=4)
    client = nbclient.NotebookClient(notebook, timeout=300)
    # Its stand-in for an Output widget writes to the kernel, and can then miss the kernel's reply.
    client.widget_registry = {}
    client.execute(cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any(output.output_type == "execute_result" for output in outputs)
    assert [output.evalue for output in outputs if output.output_type == "error"] == []
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
