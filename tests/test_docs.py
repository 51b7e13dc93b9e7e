"""The manual: its links, examples, results and length."""

import re
import runpy
from pathlib import Path

import pytest

from seismolab import __version__, motions
from seismolab.motions.pulses import classify_pulse

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
RUNNABLE = ["python", "ground-motions", "screening", "near-fault", "cd", "bracing", "tunnel-form"]
RUNNABLE += ["frame", "codes"]

RESULTS = runpy.run_path(str(ROOT / "scripts" / "write_results.py"))
GENERATED = re.compile(r"^<!-- [^>]* -->$.*?^<!-- end[^>]*-->$", re.M | re.S)


def written_words(page):
    text = GENERATED.sub("", page.read_text(encoding="utf-8"))
    prose = re.sub("^```.*?^```", "", text, flags=re.M | re.S)
    return sum(1 for word in prose.split() if re.search(r"\w", word))


def test_the_written_pages_have_at_most_25000_words():
    counts = {page.stem: written_words(page) for page in PAGES if page.stem != "ledger"}
    assert sum(counts.values()) <= 25_000, counts


def test_the_citation_has_this_version():
    assert f"\nversion: {__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall("^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    prose = re.sub("`+[^`]*`+", "", page.read_text(encoding="utf-8"))
    for link in re.findall(r"\]\((?!http)([^)]+)\)", prose):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@pytest.mark.slow
@pytest.mark.parametrize("name", [*RUNNABLE, "engine", "bench", "old-members"])
def test_the_first_example_runs(name, capsys):
    text = (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")
    exec(re.search("```python\n(.*?)```", text, re.S)[1], {})
    assert capsys.readouterr().out


@pytest.mark.slow
def test_the_tutorial_prints_what_it_shows(capsys):
    text = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    code, printed = re.findall("```(?:python|text)\n(.*?)```", text, re.S)
    exec(code, {})
    assert capsys.readouterr().out == printed


@pytest.mark.slow
@pytest.mark.parametrize("name", RESULTS["CHARTS"])
def test_a_studys_results_are_current(name, tmp_path):
    text = (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")
    assert RESULTS["results_of"](name, tmp_path) in text, "run scripts/write_results.py"


def test_the_plot_of_the_bench_shows_its_tables():
    writer = runpy.run_path(str(ROOT / "scripts" / "write_bench.py"))
    drawn = writer["figure"](writer["PAGE"].read_text(encoding="utf-8"))
    assert drawn == writer["FIGURE"].read_text(encoding="utf-8"), "run scripts/write_bench.py"


def test_the_readme_gives_the_benchs_median_errors():
    bench = (ROOT / "docs" / "bench.md").read_text(encoding="utf-8")
    models = "Bowed strut", "Calibrated hinge", "Shear or flexure", "By section (Lignos)"
    errors = [re.search(rf"^\| {re.escape(one)}.* ([\d.]+)% \|$", bench, re.M)[1] for one in models]
    limits = PAGES[0].read_text(encoding="utf-8").partition("median error in force")[2]
    assert re.findall(r"(\d+)%", limits)[:4] == [f"{float(error):.0f}" for error in errors]


@pytest.mark.slow
def test_the_manual_counts_the_pulses_in_each_set():
    text = (ROOT / "docs" / "near-fault.md").read_text(encoding="utf-8")
    stated = re.search(r"finds a pulse in (\d+) of .*? in (\d+) of", text, re.S).groups()
    for name, count in zip(("pulse", "far-field"), stated, strict=True):
        assert sum(classify_pulse(one).is_pulse for one in motions.load_suite(name)) == int(count)
