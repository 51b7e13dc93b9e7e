"""The displacement amplification factor of concrete moment frames; see docs/cd.md."""

from seismolab.studies.cd.calculator import Estimate, estimate
from seismolab.studies.cd.design import Design, design_frame
from seismolab.studies.cd.settings import Assumptions, Fitting, Settings
from seismolab.studies.cd.study import CdStudy, pipeline

run = pipeline.run
sweep = pipeline.sweep

__all__ = [
    "Assumptions",
    "CdStudy",
    "Design",
    "Estimate",
    "Fitting",
    "Settings",
    "design_frame",
    "estimate",
    "run",
    "sweep",
]
