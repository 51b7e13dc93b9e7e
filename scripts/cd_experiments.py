"""The Cd study under the paper's own records, and the experiments of docs/cd.md.

    python scripts/cd_experiments.py FOLDER [--store] [--experiments]

FOLDER holds the seven records that data/published/cd.toml names, each as one column in g. They
are not ours to distribute. --store writes what the ledger shows of them to data/results.
"""

import argparse
import json
from pathlib import Path
from typing import Any

import numpy as np

from seismolab import engine
from seismolab.core.tables import internal, summary_of, table_of
from seismolab.motions import Suite
from seismolab.studies import cd
from seismolab.studies.cd import paper
from seismolab.studies.cd.analysis import Plan
from seismolab.studies.cd.ledger import compared_values
from seismolab.studies.cd.settings import Name, usual_hinge

FRAMES = ("H3X", "M3X", "H8X")
EXPERIMENTS: dict[str, dict[str, Any]] = {
    "The defaults": {},
    "The trilinear hinge": usual_hinge("trilinear"),
    "Unloading at the uncracked slope": {"stiffness_loss": 0},
    "Yield rotation halved": {"yield_rotation": 0.5},
    "Ultimate moment 1.5 times yield": {"ultimate_strength": 1.5},
    "Damping of 10%": {"damping": 0.1},
    "Half the drift limit": {"drift_share": 0.5},
    "R = 7 for all, so that only the detailing differs": {"behaviour_factor": 7},
}


def experiment(changes: dict[str, Any], records: Suite) -> str:
    """The mean DF at the first floor and the roof of a few frames."""
    names = [Name.parse(name) for name in FRAMES]
    settings = cd.Settings(storeys=[name.storeys for name in names], assumptions=changes)
    plan, cells = Plan(settings, records), []
    for name in names:
        runs = engine.run(plan.jobs_of(name)).require()
        r = plan.recipes[name].brief.behaviour_factor
        df = np.mean([run.displacement / run.elastic for run in runs], axis=0) / r
        cells.append(f"{df[0]:.2f}, {df[-1]:.2f}")
    return " | ".join(cells)


def show(title: str, result: cd.CdStudy) -> None:
    print(f"\n== {title}\n{summary_of(result)}\n{table_of(result).text()}")


def main() -> None:
    parser = argparse.ArgumentParser(description="The Cd study under the paper's own records.")
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--store", action="store_true", help="write the findings to data/results")
    parser.add_argument("--experiments", action="store_true", help="change one thing at a time")
    options = parser.parse_args()
    records = paper.own_records(options.folder)
    result = cd.run(records=records)
    found = compared_values(internal(result))
    if options.store:
        if result.failed_runs:
            raise SystemExit(f"Nothing was stored. {summary_of(result)}")
        stored = {"made by": "scripts/cd_experiments.py --store", "findings": found}
        text = json.dumps(stored, indent=1, ensure_ascii=False)
        paper.OWN_RECORDS_FILE.write_text(f"{text}\n", encoding="utf-8", newline="")
    show("The paper's records", result)
    show(
        "The same, with an uncracked elastic model",
        result.refit(beam_stiffness=1, column_stiffness=1),
    )
    show("The default records", cd.run())
    stand_ins = cd.run(records="cd")
    show("The stand-ins", stand_ins)
    show("The stand-ins without Kocaeli", stand_ins.refit(left_out=[5]))
    if options.experiments:
        print(f"\n| Change | {' | '.join(FRAMES)} |")
        for title, changes in EXPERIMENTS.items():
            print(f"| {title} | {experiment(changes, records)} |", flush=True)


if __name__ == "__main__":
    main()
