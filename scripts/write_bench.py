"""Rewrites the scores in docs/bench.md, and their plot: python scripts/write_bench.py ../shared/lab

The folder has tables of braces, columns, walls and frames, such as brace/specimens.csv. The steel
tests and the infilled frames ship with the kit. The fibre brace needs OpenSeesPy.
"""

import re
import sys
from pathlib import Path

import numpy as np

from seismolab.studies.bench import (
    columns,
    compare,
    frames,
    infilled_frames,
    read_table,
    shipped_tests,
)
from seismolab.studies.bench.results import RIGS, medians
from seismolab.studies.bench.scores import Scores
from seismolab.studies.bench.specimens import LabTest
from seismolab.views.kit import svg
from seismolab.views.kit.colours import BLUE, GREY, PALE

PAGE = Path(__file__).resolve().parents[1] / "docs" / "bench.md"
FIGURE = PAGE.parent / "figures" / "bench.svg"
GROUPS = {
    "brace": "the pinned struts",
    "column": "the columns that failed in flexure",
    "member": "the five steel tests",
    "wall": "the walls",
}
"""The specimens on which the models are compared with each other."""


def in_group(test: LabTest) -> bool:
    pinned = getattr(test.specimen, "ends", "pinned") == "pinned"
    return pinned and test.remarks.get("failure", "Flexure") == "Flexure"


def _table(title: str, rows: dict[str, Scores | None]) -> str:
    lines = [f"| {title} | Peak | Work | Error |", "|---|---|---|---|"]
    for name, scores in rows.items():
        assert scores is not None
        lines.append(f"| {name} | {scores.peak:.2f} | {scores.work:.2f} | {scores.error:.1%} |")
    return "\n".join(lines)


def tables(folder: Path, kind: str, fibres: bool = True) -> str:
    if kind == "member":
        tests = [test for test in shipped_tests().values() if test.specimen.kind != "brace"]
    else:
        tests = read_table(folder / kind)
    group = [test for test in tests if in_group(test)]
    models = {
        label: medians(
            [compare(test, RIGS[test.specimen.kind].Options(model=model)) for test in group]
        )
        for model, label in RIGS[kind].MODELS.items()
        if fibres or model != "fibres"
    }
    specimens = {f"`{test.name}`": compare(test).scores for test in tests}
    return f"{_table('Specimen', specimens)}\n\n{_table(f'Medians of {GROUPS[kind]}', models)}"


def old_columns(folder: Path) -> str:
    tests = read_table(folder / "old-column")
    found = [compare(test) for test in tests]
    rows = {}
    for one in found:
        modes = f"{one.test.remarks['failure'].lower()}; {one.prediction.failure}"
        rows[f"`{one.test.name}`: {modes}"] = one.scores
    rows["Median"] = medians(found)
    flexural = columns.Options(shear_failure=False)
    rows["Median without shear failure"] = medians([compare(test, flexural) for test in tests])
    return _table("Specimen: its failure; the model's", rows)


def infills(folder: Path) -> str:
    groups: dict[str, list[float]] = {"Bare": [], "Infilled": [], "Of those, with an opening": []}
    for test in infilled_frames().values():
        peak = compare(test).scores.peak
        groups["Infilled" if test.specimen.infill_thickness else "Bare"].append(peak)
        if test.specimen.opening_length:
            groups["Of those, with an opening"].append(peak)
    lines = ["| Frames | Lowest peak | Median peak | Highest peak | Median error |"]
    lines.append("|---|---|---|---|---|")
    for name, peaks in groups.items():
        spread = " | ".join(f"{peak:.2f}" for peak in np.percentile(peaks, [0, 50, 100]))
        error = np.median(np.abs(np.subtract(peaks, 1)))
        lines.append(f"| {name} ({len(peaks)}) | {spread} | {error:.1%} |")
    return "\n".join(lines)


def pavia(folder: Path) -> str:
    (test,) = read_table(folder / "frame")
    found = compare(test)
    lines = ["| Roof displacement | Measured drifts (%) | The model's (%) |", "|---|---|---|"]
    peaks = np.loadtxt(folder / "frame" / "pavia-2002-peaks.csv", delimiter=",", skiprows=1)
    for roof, _, _, *measured in peaks[1:]:
        ours = frames.drifts_at(found.prediction, 0.99 * roof)
        texts = (", ".join(f"{100 * drift:.1f}" for drift in drifts) for drifts in (measured, ours))
        lines.append(f"| {1000 * roof:.0f} mm | {' | '.join(texts)} |")
    return _table("Specimen", {f"`{test.name}`": found.scores}) + "\n\n" + "\n".join(lines)


OLD_MEMBERS = {"old-column": old_columns, "infill": infills, "frame": pavia}


def place_of(kind: str) -> re.Pattern[str]:
    return re.compile(f"(?<=<!-- {kind} -->\n\n).*?(?=\n\n<!-- end -->)", re.DOTALL)


ROWS = {
    "brace": "Braces",
    "column": "Concrete columns",
    "old-column": "Old columns",
    "frame": "An old frame",
    "member": "Steel members",
    "wall": "Walls",
}
PANELS = {
    "Peak, model over test": [0.5, 1, 1.5],
    "Work, model over test": [0, 1, 2, 3, 4, 5],
    "Error (%)": [0, 10, 20, 30, 40],
}
_SPECIMEN = re.compile(r"^\| `(.*)`.* \| ([\d.]+) \| ([\d.]+) \| ([\d.]+)% \|$", re.MULTILINE)


def figure(page: str) -> str:
    """A point for each specimen in the page's tables, in a panel for each score."""
    bottom = 30 + 28 * len(ROWS)
    drawn = [svg.text(120, 44 + 28 * n, label, "end") for n, label in enumerate(ROWS.values())]
    for panel, (title, ticks) in enumerate(PANELS.items()):
        ends = (ticks[0], ticks[-1])
        edges = (140 + 230 * panel, 335 + 230 * panel)
        drawn.append(svg.text(sum(edges) / 2, 14, title, "middle"))
        for tick in ticks:
            x = np.interp(tick, ends, edges)
            perfect = tick == (0 if title.startswith("Error") else 1)
            drawn.append(
                svg.line(x, 30, x, bottom, GREY if perfect else PALE, 1.5 if perfect else 0.5)
            )
            drawn.append(svg.text(x, bottom + 12, f"{tick:g}", "middle"))
        for n, kind in enumerate(ROWS):
            for name, *scores in _SPECIMEN.findall(place_of(kind).findall(page)[0]):
                score = float(scores[panel])
                if not ends[0] <= score <= ends[1]:
                    raise SystemExit(f"{name} is outside the panel {title!r}: extend its ticks.")
                x = np.interp(score, ends, edges)
                paint = {"fill": BLUE, "fill_opacity": 0.6}
                drawn.append(svg.marker("circle", x, 44 + 28 * n, 9, name, **paint))
    return svg.file(815, bottom + 26, "The member models against laboratory tests", drawn)


if __name__ == "__main__":
    text = PAGE.read_text(encoding="utf-8")
    for kind in GROUPS:
        text = place_of(kind).sub(tables(Path(sys.argv[1]), kind), text)
    for kind, table in OLD_MEMBERS.items():
        text = place_of(kind).sub(table(Path(sys.argv[1])), text)
    PAGE.write_text(text, encoding="utf-8", newline="\n")
    FIGURE.write_text(figure(text), encoding="utf-8", newline="\n")
