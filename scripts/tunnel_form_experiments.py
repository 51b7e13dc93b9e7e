"""Which assumption moves the tunnel-form study's answer, for ten storeys at 0.55 g.

    python scripts/tunnel_form_experiments.py [FOLDER]

With a FOLDER it takes the paper's own records from there, and otherwise our seven stand-ins. None
of these rows was used to choose a default.
"""

import sys
from pathlib import Path
from statistics import NormalDist

import numpy as np

from seismolab.core.probability import percent
from seismolab.core.tables import from_rows, internal
from seismolab.motions import Suite, load_suite, scale_to_pga
from seismolab.structures import Linear
from seismolab.studies.tunnel_form import Settings, design_frame, paper, run
from seismolab.studies.tunnel_form.settings import FIRST_MODES_PLAN
from seismolab.studies.tunnel_form.variants import PAPERS_MODEL

ELASTIC_WALLS = {"building": {"wall_flexure": "elastic"}}
ELASTIC_SPRINGS = {"soil": {"uplift": False}}
EXPERIMENTS = {
    "Defaults": {},
    "The raft cannot lift": ELASTIC_SPRINGS,
    "Long walls elastic in flexure": ELASTIC_WALLS,
    "Both": ELASTIC_WALLS | ELASTIC_SPRINGS,
    "The paper's probable model": PAPERS_MODEL,
    "Defaults, on a plan that fits only the first modes": {"building": FIRST_MODES_PLAN},
}
LEVELS = [("beam", "IO"), ("beam", "LS"), ("wall", "IO"), ("wall", "LS"), ("net", "IO")]
COLUMNS = ["Change", "Mean roof", "Mean shear", *(f"{member} {level}" for member, level in LEVELS)]
COLUMNS += ["Tips 1", "Tips 1.5", "Slides 1", "Slides 1.5", "Collapses", "First past IO", "Lacking"]


def row(changes: dict, records: Suite) -> list[object]:
    pair = internal(run(Settings(heights=(), intensities=(), **changes), records)).in_view
    checks = [(check, factor) for check in ("overturning", "sliding") for factor in (1, 1.5)]
    return [
        f"{pair.added('displacement', -1, to_mean=True):+.0%}",
        f"{pair.added('shear', 0, to_mean=True):+.0%}",
        *(" → ".join(percent(d.reaching(*one).value) for d in pair.demands) for one in LEVELS),
        *(percent(pair.demands[1].unstable(*one).value) for one in checks),
        " → ".join(str(demand.stopped) for demand in pair.demands),
        " → ".join(str(demand.first_kind("IO")) for demand in pair.demands),
        len(pair.failures),
    ]


def elastic_drift(records: Suite) -> float:
    """The median of the largest drift, on a rigid base, if nothing cracks or yields."""
    linear = Linear(design_frame(10, on_soil=False).frame)
    motions = (scale_to_pga(record, paper.PGAS[1]) for record in records)
    return float(np.median([np.abs(linear.history(motion).drift).max() for motion in motions]))


def implied_drift() -> float:
    """The median of the lognormal through the paper's two probabilities for that case."""
    chances = (paper.reaching(10, paper.PGAS[1], "wall", level, False) for level in ("IO", "LS"))
    scores = [NormalDist().inv_cdf(1 - chance) for chance in chances]
    return float(np.exp(np.polyfit(scores, np.log([0.004, 0.006]), 1)[1]))


if __name__ == "__main__":
    suite = paper.own_records(Path(sys.argv[1])) if sys.argv[1:] else load_suite("tunnel-form")
    rows = [[name, *row(changes, suite)] for name, changes in EXPERIMENTS.items()]
    print(from_rows([(name, name) for name in COLUMNS], rows).text())
    print(f"Median drift: {elastic_drift(suite):.2%} if elastic; {implied_drift():.2%} in Table 7.")
