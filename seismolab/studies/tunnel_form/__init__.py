"""Tunnel-form buildings on soil; see docs/tunnel-form.md."""

from seismolab.studies.tunnel_form.capacities import Capacities
from seismolab.studies.tunnel_form.case import design_frame, find_modes
from seismolab.studies.tunnel_form.design import Design
from seismolab.studies.tunnel_form.draws import Draws
from seismolab.studies.tunnel_form.modes import Modes
from seismolab.studies.tunnel_form.settings import Building, Settings, Soil, WallLine
from seismolab.studies.tunnel_form.study import TunnelForm, pipeline

run = pipeline.run
sweep = pipeline.sweep

__all__ = [
    "Building",
    "Capacities",
    "Design",
    "Draws",
    "Modes",
    "Settings",
    "Soil",
    "TunnelForm",
    "WallLine",
    "design_frame",
    "find_modes",
    "run",
    "sweep",
]
