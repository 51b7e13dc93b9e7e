"""The analyses whose results ship in data/results, so that the page opens finished."""

from seismolab.engine import Job
from seismolab.motions import load_record
from seismolab.motions.suites import built_in_suite
from seismolab.studies.tunnel_form.analysis import FIRST_RECORD, Plan, incremental_jobs, job
from seismolab.studies.tunnel_form.settings import SEVEN


def jobs() -> list[Job]:
    plan = Plan.of()
    record = load_record(FIRST_RECORD)
    animated = [job(plan.case, on_soil, record, animated=True) for on_soil in (False, True)]
    return [*plan.jobs(), *animated, *incremental_jobs(plan.case, built_in_suite(SEVEN))]
