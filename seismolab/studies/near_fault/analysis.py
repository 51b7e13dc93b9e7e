"""The plan of the study: its records, their scaling, and a job for each frame under each."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from numpy.typing import ArrayLike

from seismolab.codes.standard2800 import reflection_factor
from seismolab.core.arrays import Array
from seismolab.core.errors import InputError, require_choice
from seismolab.engine import Job
from seismolab.motions import Record, Suite
from seismolab.motions.pulses import classify_pulse
from seismolab.motions.record import require_motion
from seismolab.motions.stations import mixed_order, stations_of
from seismolab.motions.suites import Records, as_suite, built_in_suite
from seismolab.studies.near_fault.design import Model, model_of
from seismolab.studies.near_fault.runs import ground_motion, job
from seismolab.studies.near_fault.settings import Settings
from seismolab.studies.pipeline import BasePlan
from seismolab.studies.scaling import sa_factor

STUDY = "near-fault"
KINDS = {"near": "Near fault", "far": "Far field"}
FIRST_RECORDS = {"near": "erzincan-erz-032", "far": "loma-prieta-cap000"}
"""Those that the page opens with."""
_PULSE_SUITES = ("pulse", "near-fault-pulse")


def code_spectrum(settings: Settings, periods: ArrayLike) -> Array:
    """Standard 2800's design spectrum (m/s²), for the PGA of the shaking."""
    return settings.pga * reflection_factor(settings.site, periods)


def scale_factor(record: Record, model: Model, settings: Settings) -> float:
    """To the PGA; or to the Sa(T1) that the code's spectrum has at that PGA."""
    if settings.scaling == "pga":
        return settings.pga / record.pga
    period = model.rounded_period
    return sa_factor(record, period, code_spectrum(settings, [period])[0])


classified = lru_cache(maxsize=256)(classify_pulse)


def split(settings: Settings, records: Records | None) -> dict[str, Suite]:
    """The near-fault and far-field suites. A side that gets none of `records` keeps its own.

    `records` are sorted into the two, unless they are given as {"near": ..., "far": ...}.
    """
    suites = {"near": built_in_suite(settings.near), "far": built_in_suite(settings.far)}
    if records is None:
        return suites
    if isinstance(records, Mapping):
        for kind in records:
            require_choice("records", kind, KINDS)
        return suites | {kind: as_suite(given) for kind, given in records.items()}
    given = as_suite(records)
    count = settings.near_count
    if count is None:
        near = [classified(record).is_pulse for record in given]
        how = "Baker's pulse test"
    elif count > len(given):
        raise InputError(
            f"near_count: {count} is more than the {len(given)} records given. Lower it.",
            ("near_count",),
        )
    else:
        near = [index < count for index in range(len(given))]
        how = "near_count"
    for kind in KINDS:
        chosen = tuple(r for r, pulse in zip(given, near, strict=True) if pulse == (kind == "near"))
        if chosen:
            suites[kind] = Suite(given.name, chosen, f"Sorted by {how}. {given.note}".strip())
    return suites


@dataclass(frozen=True, eq=False)
class Plan(BasePlan[Settings]):
    """Every frame under every record of both suites."""

    suites: dict[str, Suite]

    def __post_init__(self) -> None:
        for record in self.records:
            require_motion(record)

    @classmethod
    def of(cls, settings: Settings, records: Records | None = None) -> "Plan":
        return cls(settings, split(settings, records))

    @property
    def records(self) -> list[Record]:
        """The near-fault ones first."""
        return [record for suite in self.suites.values() for record in suite]

    @cached_property
    def models(self) -> list[Model]:
        return [self.model(storeys) for storeys in self.settings.storeys]

    def model(self, storeys: int) -> Model:
        return model_of(storeys, self.settings)

    def factor(self, model: Model, record: Record) -> float:
        return scale_factor(record, model, self.settings)

    def _cutting_period(self, model: Model) -> float | None:
        """A residual drift needs the whole record."""
        return None if self.settings.residual_drift else model.rounded_period

    def ground_motion(self, model: Model, record: Record) -> Record:
        return ground_motion(record, self.factor(model, record), self._cutting_period(model))

    def job(self, model: Model, record: Record, *, animated: bool = False) -> Job:
        factor = self.factor(model, record)
        return job(model, record, factor, self._cutting_period(model), animated=animated)

    @cached_property
    def cases(self) -> list[tuple[int, Record]]:
        """The storeys and the record of each job.

        They go record by record, and through both suites at the same pace, so that the first runs
        are a fair sample. The tallest frame is first, as it takes longest.
        """
        progress = [
            ((turn + 0.5) / len(suite), suite[place])
            for suite in self.suites.values()
            for turn, place in enumerate(mixed_order(suite))
        ]
        progress.sort(key=lambda entry: entry[0])
        return [(n, record) for _, record in progress for n in reversed(self.settings.storeys)]

    def jobs(self) -> Iterator[Job]:
        return (self.job(self.model(storeys), record) for storeys, record in self.cases)

    @cached_property
    def pulse_warning(self) -> str:
        """Empty if every near-fault station has a pulse in some component, or if the suite is
        one of ours that was published or chosen as a set of pulses."""
        suite = self.suites["near"]
        if self.settings.near in _PULSE_SUITES and suite is built_in_suite(self.settings.near):
            return ""
        pairs = list(zip(stations_of(suite), suite, strict=True))
        pulsed = {station for station, record in pairs if classified(record).is_pulse}
        lacking = sum(station not in pulsed for station, _ in pairs)
        if not lacking:
            return ""
        if not pulsed:
            return (
                "Baker's test finds no velocity pulse in the near-fault records, so this is not a "
                "comparison of pulses with other records."
            )
        return (
            f"Baker's test finds no velocity pulse in {lacking} of the {len(suite)} near-fault "
            "records, nor in another component of their stations."
        )
