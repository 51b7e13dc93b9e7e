"""Scripts copied from an older Python tab import this name from here."""

from seismolab.studies.bench.displacement_path import cycles as cycles
