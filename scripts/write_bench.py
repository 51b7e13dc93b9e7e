"""Rewrites the tables of scores in docs/bench.md: python scripts/write_bench.py ../shared/lab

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

PAGE = Path(__file__).resolve().parents[1] / "docs" / "bench.md"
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


if __name__ == "__main__":
    text = PAGE.read_text(encoding="utf-8")
    for kind in GROUPS:
        text = place_of(kind).sub(tables(Path(sys.argv[1]), kind), text)
    for kind, table in OLD_MEMBERS.items():
        text = place_of(kind).sub(table(Path(sys.argv[1])), text)
    PAGE.write_text(text, encoding="utf-8", newline="\n")
