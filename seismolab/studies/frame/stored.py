"""The analyses whose results ship in data/results, so that the page opens finished."""

import tomllib

from seismolab.core.paths import DATA
from seismolab.engine import Job
from seismolab.motions import load_record
from seismolab.structures.existing.description import ExistingBuilding
from seismolab.studies.frame.analysis import Plan, shaking_job
from seismolab.studies.frame.settings import Settings


def _school() -> ExistingBuilding:
    text = (DATA / "buildings" / "open-storey-school.toml").read_text(encoding="utf-8")
    description = tomllib.loads(text)
    del description["format_version"]
    return ExistingBuilding(**description)


def _jobs(settings: Settings) -> list[Job]:
    plan = Plan.of(settings)
    return [*plan.jobs(), shaking_job(plan.model, plan.scaled(load_record(settings.record)))]


def jobs() -> list[Job]:
    """The default frame, and the school as built."""
    return [*_jobs(Settings()), *_jobs(Settings(existing=_school()))]
