"""What the ground-motion page's controls hold, and what follows from it."""

import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile
from typing import Annotated, Literal

import numpy as np
from pydantic import AfterValidator, Field

from seismolab.codes.asce7 import Site as Asce7Site
from seismolab.codes.choice import AnySite, CodeName, code_of
from seismolab.codes.eurocode8 import Site as Eurocode8Site
from seismolab.codes.own_spectrum import Site as OwnSite
from seismolab.codes.standard2800 import Site, System
from seismolab.core.document import Document
from seismolab.core.inputs import InputFile, Measure
from seismolab.core.units import ACCELERATION, FORCE, FREQUENCY, LENGTH, NUMBER, PERCENT, TIME, G
from seismolab.dynamics import Hysteresis, Oscillator, Response
from seismolab.dynamics.hysteresis import Rule
from seismolab.motions import (
    Record,
    bandpass,
    correct_baseline,
    load_record,
    respond,
    response_spectrum,
    scale_to_pga,
    scale_to_sa,
)
from seismolab.motions.library import partner
from seismolab.motions.record import require_motion
from seismolab.views.kit.python_tab import from_saved_file

Corner = Annotated[float, Measure(FREQUENCY, 0.02, 100)]


class Settings(InputFile):
    record: Annotated[str, AfterValidator(lambda name: load_record(name).name)] = "el-centro"
    baseline_order: Literal[0, 1, 2, 3] | None = None
    low_corner: Corner | None = None
    high_corner: Corner | None = None
    scaling: Literal["none", "pga", "sa", "code"] = "none"
    target: Annotated[float, Measure(ACCELERATION, 0.01 * G, 5 * G)] = ACCELERATION.parse("0.35 g")
    code: CodeName = "standard2800"
    site: Site = Field(default_factory=lambda: Site(edition=4))
    asce7: Asce7Site = Field(default_factory=Asce7Site)
    eurocode8: Eurocode8Site = Field(default_factory=Eurocode8Site)
    own_spectrum: OwnSite = Field(default_factory=OwnSite)
    period: Annotated[float, Measure(TIME, 0.05, 5)] = 0.5
    damping: Annotated[float, Measure(PERCENT, 0, 0.5)] = 0.05
    strength: Annotated[float, Measure(NUMBER, 0.01, 10)] = 0.23
    rule: Rule = "bilinear"
    hardening: Annotated[float, Measure(PERCENT, 0, 0.5)] = 0.0
    stability: Annotated[float, Measure(NUMBER, 0, 0.5)] = 0.0
    ductility: Annotated[float, Measure(NUMBER, 1, 20)] = 4.0
    storeys: Annotated[int, Field(ge=1, le=40)] = 5
    storey_height: Annotated[float, Measure(LENGTH, 2, 10)] = 3.2
    floor_weight: Annotated[float, Measure(FORCE, 1e4, 1e9)] = 2e6
    system: System = "steel-moment-frame"
    behaviour_factor: Annotated[float, Measure(NUMBER, 1, 12)] = 7.5

    @property
    def chosen_site(self) -> AnySite:
        """That of the chosen code. The field `site` is Standard 2800's."""
        return self.site if self.code == "standard2800" else getattr(self, self.code)


@dataclass(frozen=True)
class OscillatorRun:
    """The `processed` record, the same once scaled, and what it does to the oscillator."""

    processed: Record
    record: Record
    response: Response
    psa: float

    @property
    def factor(self) -> float:
        return self.record.pga / self.processed.pga


@lru_cache(maxsize=8)
def _processed(record: Record, order: int | None, low: float | None, high: float | None) -> Record:
    record = record if order is None else correct_baseline(record, order)
    return record if low is None and high is None else bandpass(record, low, high)


def processed(record: Record, settings: Settings) -> Record:
    return _processed(record, settings.baseline_order, settings.low_corner, settings.high_corner)


def partners(record: Record, uploads: Sequence[Record]) -> list[Record]:
    """Those that may be the other horizontal component of its recording, the likeliest first."""
    if known := partner(record):
        return [known]
    if record not in uploads or record.vertical:
        return []

    def likeness(other: Record) -> tuple[bool, int]:
        same_file = other.metadata.get("file") == record.metadata.get("file")
        same_start = takewhile(bool, map(operator.eq, other.name, record.name))
        return same_file, sum(same_start)

    alike = [
        other
        for other in uploads
        if not other.vertical
        and math.isclose(other.dt, record.dt, rel_tol=1e-6)
        and math.isclose(other.duration, record.duration, rel_tol=0.1)
        and not np.array_equal(other.acceleration, record.acceleration)
    ]
    return sorted(alike, key=likeness, reverse=True)


def shake(settings: Settings, recorded: Record) -> OscillatorRun:
    record = clean = require_motion(processed(recorded, settings))
    if settings.scaling == "pga":
        record = scale_to_pga(clean, settings.target)
    elif settings.scaling == "sa":
        record = scale_to_sa(clean, settings.period, settings.target, settings.damping)
    elif settings.scaling == "code":
        site = settings.chosen_site
        record = code_of(site).scale_records(site, [clean], settings.period).records[0]
    model = Oscillator(
        settings.period,
        settings.strength,
        hysteresis=Hysteresis(settings.rule, hardening=settings.hardening),
        damping=settings.damping,
        stability=settings.stability,
    )
    psa = response_spectrum(record, [settings.period], settings.damping).psa[0]
    return OscillatorRun(clean, record, respond(record, model), float(psa))


def source(document: Document[Settings], own: str | None) -> str:
    """Python that does what `shake` does. `own` names the uploaded record in view, if one is."""
    s = document.settings
    lines = []
    if own is None:
        lines.append(f"record = motions.load_record({s.record!r})")
    else:
        lines.append(f"record = {from_saved_file(document, 'motions.saved_record', own)}")
    if s.baseline_order is not None:
        lines.append(f"record = motions.correct_baseline(record, {s.baseline_order})")
    if s.low_corner or s.high_corner:
        lines.append(f"record = motions.bandpass(record, {s.low_corner}, {s.high_corner})")
    target = f"{s.target / G:.6g} * G"
    site = s.chosen_site.model_dump(mode="json", exclude_defaults=True)
    lines += {
        "none": [],
        "pga": [f"record = motions.scale_to_pga(record, {target})"],
        "sa": [f"record = motions.scale_to_sa(record, {s.period}, {target}, {s.damping})"],
        "code": [
            f"site = {s.code}.Site({', '.join(f'{k}={v!r}' for k, v in site.items())})",
            f"record = {s.code}.scale_records(site, [record], {s.period}).records[0]",
        ],
    }[s.scaling]
    imports = ["from seismolab import G, motions"]
    if s.scaling == "code":
        imports.append(f"from seismolab.codes import {s.code}")
    return "\n".join(
        [
            *imports,
            "from seismolab.dynamics import Hysteresis, Oscillator\n",
            *lines,
            f"spectrum = motions.response_spectrum(record, [{s.period}], damping={s.damping})",
            f"spring = Hysteresis({s.rule!r}, hardening={s.hardening})",
            f"model = Oscillator({s.period}, {s.strength}, hysteresis=spring, "
            f"damping={s.damping}, stability={s.stability})",
            "response = motions.respond(record, model)",
            "print(spectrum.psa[0] / G, response.peak_displacement, response.ductility)",
        ]
    )
