"""Near-fault demand on steel moment frames; see docs/near-fault.md.

Records given to `run` are sorted into near-fault and far-field by Baker's pulse test, or by
`settings.near_count`. A side that gets none keeps the suite that the settings name.
"""

from seismolab.studies.near_fault.design import Design, design_frame
from seismolab.studies.near_fault.paper import Estimate, estimate
from seismolab.studies.near_fault.settings import Settings
from seismolab.studies.near_fault.study import NearFault, pipeline

run = pipeline.run
sweep = pipeline.sweep

__all__ = [
    "Design",
    "Estimate",
    "NearFault",
    "Settings",
    "design_frame",
    "estimate",
    "run",
    "sweep",
]
