"""The analyses whose results ship in data/results, so that the page opens finished."""

from seismolab.engine import Job
from seismolab.studies.bracing import animation_jobs
from seismolab.studies.bracing.analysis import Plan
from seismolab.studies.bracing.design import pair_of
from seismolab.studies.bracing.settings import Settings
from seismolab.studies.bracing.variants import MANY_RECORDS

OPENING_RECORD = "el-centro"


def jobs() -> list[Job]:
    settings = Settings()
    plan = Plan.of(settings)
    shown = settings.shown
    record = next(record for record in plan.suite if record.name == OPENING_RECORD)
    probable = settings.changed(brace_model="elastic-buckling")
    opening = pair_of(shown.system, shown.storeys, settings)
    return [
        *plan.jobs(),
        *Plan.of(probable).jobs(),
        *Plan.of(MANY_RECORDS.applied_to(settings)).jobs(),
        *(animation_jobs.animation_job(model, record, shown.pga) for model in opening),
    ]
