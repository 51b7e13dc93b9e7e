"""The analyses whose results ship in data/results, so that the page opens finished."""

from seismolab.engine import Job
from seismolab.motions import load_record
from seismolab.studies.near_fault import example, pulse_sweep
from seismolab.studies.near_fault.analysis import FIRST_RECORDS, Plan
from seismolab.studies.near_fault.settings import Settings


def jobs() -> list[Job]:
    plan = Plan.of(Settings())
    listed = [*plan.jobs(), *example.jobs()]
    # Lesson 3 compares the study with this one.
    listed += Plan.of(Settings(scaling="sa")).jobs()
    listed += Plan.of(Settings(residual_drift=True)).jobs()
    for model in plan.models:
        listed += pulse_sweep.jobs(model, plan.settings.pulse_pgv, pulse_sweep.SHAPES)
        for name in FIRST_RECORDS.values():
            listed.append(plan.job(model, load_record(name), animated=True))
    return listed
