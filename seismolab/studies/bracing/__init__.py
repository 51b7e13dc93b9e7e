"""Code design against capacity design of concentrically braced frames; see docs/bracing.md."""

from seismolab.studies.bracing.design import Design, design_frame
from seismolab.studies.bracing.settings import Settings
from seismolab.studies.bracing.study import Bracing, Incremental, incremental_analysis, pipeline

run = pipeline.run
sweep = pipeline.sweep

__all__ = [
    "Bracing",
    "Design",
    "Incremental",
    "Settings",
    "design_frame",
    "incremental_analysis",
    "run",
    "sweep",
]
