"""An existing building beside the sized concrete frame, on the page "Your own frame".

python benchmarks/existing.py

The aims are a slider within 1.5 times the concrete frame's time, and the incremental analysis of
the 44 far-field records within twice its time. Both are processor times in this one process.
"""

import statistics
import sys
import time

from seismolab.studies.frame import Settings
from seismolab.studies.frame.analysis import Plan
from seismolab.studies.screening import load_example
from seismolab.views import explorer

SCHOOL = load_example("open-storey-school")
CONCRETE = Settings(system="concrete-moment-frame")
CASES = {
    "The school as built": Settings(existing=SCHOOL),
    "With ground jackets": Settings(existing=SCHOOL.with_retrofits("Ground jackets")),
}
SLIDERS = {
    "asce7.sds": [0.7 + 0.02 * n for n in range(12)],
    "damping": [0.02 + 0.002 * n for n in range(12)],
    "concrete_strength": [21e6 + 0.5e6 * n for n in range(12)],
}


def slider(settings: Settings, path: str) -> float:
    """From an edit to the redrawn page. One short record keeps the background work small."""
    page = explorer("frame", settings.changed(records="el-centro", incremental=False))
    field = f"existing.{path}" if settings.existing and path == "concrete_strength" else path
    times = []
    for value in SLIDERS[path]:
        page.study.wait()
        start = time.thread_time()
        page.edit(tuple(field.split(".")), value)
        times.append(time.thread_time() - start)
    page.study.close()
    return statistics.median(times)


def fragility(settings: Settings) -> float:
    plan = Plan.of(settings)
    jobs = list(plan.jobs())[plan.curve_places.start :]
    jobs[0].function(*jobs[0].args)  # loads the compiled solver
    start = time.process_time()
    for job in jobs:
        job.function(*job.args)
    return time.process_time() - start


def measure(settings: Settings) -> dict[str, float]:
    times = {f"slider {path}": slider(settings, path) for path in SLIDERS}
    return times | {"fragility": fragility(settings)}


if __name__ == "__main__":
    reference, met = measure(CONCRETE), True
    for name, settings in CASES.items():
        for what, used in measure(settings).items():
            ratio, aim = used / reference[what], 2 if what == "fragility" else 1.5
            print(f"{name}, {what}: {used:.3g} s, {ratio:.2f} times the frame's (aim: {aim}).")
            met = met and ratio <= aim
    sys.exit(not met)
