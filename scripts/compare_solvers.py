"""The built-in solver against OpenSees: python scripts/compare_solvers.py [--every N] [STUDY ...]

It repeats in both solvers every response history of each frame study's default run, and prints how
far three peaks differ. Runs that differ by over 5% are repeated in OpenSees with half the time
step, and with the record 0.1% stronger, to show how firm its own answer is. OpenSees takes about
ten minutes on two cores, and its results are kept in the cache. `--every N` takes only every Nth
run, as a sample.

OpenSees has no strut, only the fibre brace that scripts/bracing_experiments.py compares it with. So
the braces here buckle elastically, and the PGA rises in longer steps.
"""

import argparse
import importlib
import sys
from dataclasses import replace
from typing import Any
from unittest.mock import patch

import numpy as np

from seismolab import Record, engine
from seismolab.engine.builtin import analyses as builtin
from seismolab.engine.plans import ShakePlan
from seismolab.structures import Bar, Degrading, Elastic, Frame

STUDIES = ("near-fault", "cd", "bracing", "tunnel-form")
CHANGES = {
    "bracing": {"brace_model": "elastic-buckling", "pga_step": "0.05 g"},
    "tunnel-form": {"records": "tunnel-form"},
}
PEAKS = ("roof displacement", "base shear", "largest drift")
FAR = 0.05
Case = tuple[Frame, Record, dict[str, Any]]


def default_runs(study: str) -> list[Case]:
    """Found by listening to the built-in solver while the study runs."""
    cases = []
    shake = builtin.shake

    def listen(frame: Frame, plan: ShakePlan, limits: Any, every: float | None) -> engine.Response:
        if plan.record.pga and every != 0:
            cases.append((frame, plan.record, {"step": plan.step, "limits": limits}))
        return shake(frame, plan, limits, every)

    with patch.object(builtin, "shake", listen):
        package = importlib.import_module(f"seismolab.studies.{study.replace('-', '_')}")
        package.run(package.Settings(**CHANGES.get(study, {})), fresh=True)
    return cases


def shaken(cases: list[Case], solver: Any) -> list[engine.Response | None]:
    jobs = [engine.Job(engine.shake, frame, record, **options) for frame, record, options in cases]
    return list(engine.run(jobs, solver=solver, fresh=solver == "builtin").values)


def peaks(responses: list[engine.Response | None]) -> np.ndarray:
    """(runs, 3); NaN for a run that did not converge."""
    found = np.full((len(responses), 3), np.nan)
    for row, response in zip(found, responses, strict=True):
        if response:
            peak = response.peak
            row[:] = peak.roof_displacement, peak.base_shear, peak.drift.max()
    return found


def summarise(name: str, gaps: np.ndarray) -> bool:
    failed = np.isnan(gaps).any(axis=1)
    gaps = np.where(np.isnan(gaps), np.inf, gaps)
    print(f"{name}: {len(gaps)} runs, of which {failed.sum()} did not converge in one solver")
    for peak, column in zip(PEAKS, gaps.T, strict=True):
        median, most = np.median(column), np.quantile(column, 0.95, method="higher")
        worst = column[~failed].max()
        print(f"  {peak:18} median {median:.4%}, 95% of runs {most:.3%}, worst {worst:.2%}")
    return bool((np.median(gaps, axis=0) < 0.01).all() and (gaps < FAR).all(axis=1).mean() >= 0.95)


def explain(case: Case, ours: Any, theirs: Any) -> None:
    frame, record, options = case
    half = ShakePlan(frame, record, options.get("step")).step / 2
    others = [(frame, record, options | {"step": half}), (frame, record.scaled(1.001), options)]
    gaps = np.abs(peaks([ours, *shaken(others, "opensees")]) / peaks([theirs]) - 1).max(axis=1)
    ends = [
        one.stopped or "the record's end" if one else "no convergence" for one in (ours, theirs)
    ]
    print(
        f"  {len(frame.storey_heights)} storeys, {record.name}: they differ by {gaps[0]:.1%}. "
        f"Half the step moves OpenSees by {gaps[1]:.1%}, and 0.1% more shaking by {gaps[2]:.1%}. "
        f"Ours ran to {ends[0]}, and OpenSees to {ends[1]}."
    )
    members = [
        replace(member, law=Elastic(member.law.stiffness))
        if isinstance(member, Bar) and isinstance(member.law, Degrading)
        else member
        for member in frame.members
    ]
    if tuple(members) != frame.members:
        plain = [(replace(frame, members=tuple(members)), record, options)]
        gap = np.abs(peaks(shaken(plain, "builtin")) / peaks(shaken(plain, "opensees")) - 1).max()
        print(f"    With the piers' concrete bars kept elastic, they differ by {gap:.1%}.")


def compare(study: str, every: int) -> np.ndarray:
    cases = default_runs(study)[::every]
    ours, theirs = shaken(cases, "builtin"), shaken(cases, "opensees")
    gaps = np.abs(peaks(ours) / peaks(theirs) - 1)
    summarise(study, gaps)
    for n in np.flatnonzero(~(gaps < FAR).all(axis=1)):
        explain(cases[n], ours[n], theirs[n])
    return gaps


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Compares the built-in solver with OpenSees.")
    parser.add_argument("studies", nargs="*", default=STUDIES)
    parser.add_argument("--every", type=int, default=1)
    arguments = parser.parse_args()
    gaps = np.concatenate([compare(study, arguments.every) for study in arguments.studies])
    sys.exit(0 if summarise("All", gaps) else "The solvers disagree.")
