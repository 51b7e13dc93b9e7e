"""Each frame study against OpenSees, on the same work: python -m benchmarks.studies [NAME ...]

OpenSees would need hours for the default studies, so both solvers run the same random sample of
each study's jobs, on all cores. Design is done beforehand. The built-in solver's time is the least
of three. OpenSees runs once, and its time includes starting its workers. The settings are those of
scripts/compare_solvers.py, which both solvers can share.
"""

import random
import sys
import time

from scripts.compare_solvers import CHANGES
from seismolab import engine
from seismolab.jobs.job_context import Solver
from seismolab.server.warm import compile_kernels
from seismolab.studies.registry import study

SAMPLES = {"near-fault": 24, "cd": 24, "bracing": 6, "tunnel-form": 8}
"""How many jobs are run. One of the bracing study raises the shaking in many steps."""
TARGET = 20


def seconds(jobs: list[engine.Job], solver: Solver) -> float:
    start = time.perf_counter()
    engine.run(jobs, solver=solver, fresh=True).require()
    return time.perf_counter() - start


def compare(name: str) -> bool:
    package = study(name).package
    plan = package.pipeline.plan(package.Settings(**CHANGES.get(name, {})), None)
    every = list(plan.jobs())
    jobs = random.Random(0).sample(every, SAMPLES[name])
    ours = min(seconds(jobs, "builtin") for _ in range(3))
    theirs = seconds(jobs, "opensees")
    print(
        f"{name}: {len(jobs)} of {len(every)} jobs take {ours:.2f} s against {theirs:.1f} s: "
        f"{theirs / ours:.0f} times as fast (target {TARGET})",
        flush=True,
    )
    return theirs >= TARGET * ours


if __name__ == "__main__":
    compile_kernels()
    met = [compare(name) for name in sys.argv[1:] or SAMPLES]
    sys.exit(0 if all(met) else "A target was missed.")
