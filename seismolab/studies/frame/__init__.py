"""Your own frame, under the code that your course teaches; see docs/frame.md."""

from seismolab.studies.frame.examples import example
from seismolab.studies.frame.settings import Edit, Settings
from seismolab.studies.frame.study import Design, OwnFrame, Pushover, design_frame, pipeline

run = pipeline.run
sweep = pipeline.sweep

__all__ = [
    "Design",
    "Edit",
    "OwnFrame",
    "Pushover",
    "Settings",
    "design_frame",
    "example",
    "run",
    "sweep",
]
