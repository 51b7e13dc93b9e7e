"""Strength and ductility screening of low-rise concrete buildings; see docs/screening.md."""

from seismolab.studies.screening.examples import load_example
from seismolab.studies.screening.inventory import (
    InventoryScreening,
    screen_inventory,
    write_inventory_template,
)
from seismolab.studies.screening.pushover import Pushover, push_over
from seismolab.studies.screening.settings import Building
from seismolab.studies.screening.study import Screening, pipeline, screen

Settings = Building
run = pipeline.run
sweep = pipeline.sweep

__all__ = [
    "Building",
    "InventoryScreening",
    "Pushover",
    "Screening",
    "load_example",
    "push_over",
    "screen",
    "screen_inventory",
    "sweep",
    "write_inventory_template",
]
