"""Both copies of every lesson run, and the numbers in its prose are the ones that it computes."""

import nbformat
import pytest

from seismolab.core.paths import LESSONS
from seismolab.course import notebooks
from seismolab.course.markdown import CLAIM, Block
from seismolab.course.sources import Source, sources

pytestmark = [
    pytest.mark.slow,
    pytest.mark.usefixtures("broken_opensees", "as_few_packages_as_a_browser"),
    pytest.mark.parametrize("source", sources().values(), ids=list(sources())),
]

_COMPARE = """
from seismolab import G as _G
_stale = []
def _compare(printed, expression):
    value = eval(expression, {"G": _G} | globals())
    if isinstance(value, str):
        agrees = printed == value
    else:
        agrees = abs(float(printed) - value) <= 0.51 * 10.0 ** -len(printed.partition(".")[2])
    if not agrees:
        _stale.append(f"The prose says {printed}, but {expression} is {value}")
"""
# Every slider's ends and every choice, one at a time.
_TRY_CONTROLS = """
_experiment = experiment
def experiment(function, **controls):
    for name, (_, *span) in controls.items():
        for value in span[:2] if len(span) > 1 else (span[0][0], span[0][-1]):
            function(**{name: value})
    return _experiment(function, **controls)
"""


@pytest.fixture(autouse=True)
def only_stored_results(source, tmp_path, monkeypatch):
    """A lesson that had to analyse afresh would keep its reader waiting."""
    monkeypatch.setenv("SEISMOLAB_CACHE", str(tmp_path / "cache"))
    yield
    if source.name != "strengthening":  # It runs seven short analyses for each retrofit.
        assert not list(tmp_path.rglob("*.result"))


def run(made, folder):
    import nbclient

    notebook = nbformat.reads(notebooks.notebook(made, "Test"), as_version=4)
    nbclient.execute(notebook, cwd=folder, timeout=600, store_widget_state=False)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    return "\n".join(output.get("data", {}).get("text/plain", "") for output in outputs)


def claims(text):
    found = [f"_compare({printed!r}, {code.strip()!r})" for printed, code in CLAIM.findall(text)]
    assert len(found) == text.count("<!--"), "a comment must follow its number or word directly"
    return notebooks._code("\n".join(found))


def test_a_blank_copy_runs_and_passes_nothing(source, tmp_path):
    shown = run((cell for _, cell in notebooks.cells(source, "student")), tmp_path)
    assert shown.count("yet.") == sum(
        len(one.answers) for one in source.exercises.values() if not one.retired
    )
    assert "✔" not in shown
    assert "✘" not in shown


def test_the_solutions_pass_and_the_prose_is_true(source, tmp_path):
    made = [notebooks._code(_COMPARE)]
    for block, cell in notebooks.cells(source, "solutions"):
        if cell:
            own = cell["source"].replace('student_id = ""', 'student_id = "98211047"')
            made.append(cell | {"source": own})
            if "lesson = Lesson(" in own:
                made.append(notebooks._code(_TRY_CONTROLS))
        if isinstance(block, Block):
            made.append(
                notebooks._code(block.text) if block.kind == "verify" else claims(block.text)
            )
        elif block and cell["source"].startswith("### Exercise"):
            made.append(claims("\n".join([block.task, *block.hints, block.solution])))
    for block in Source(LESSONS / "guide" / source.path.name).blocks:
        made.append(notebooks._code(block.text) if block.kind == "verify" else claims(block.text))
    made.append(notebooks._code("assert not _stale, '\\n'.join(_stale)"))
    shown = run(made, tmp_path)
    assert "✔" in shown
    assert "○" not in shown
