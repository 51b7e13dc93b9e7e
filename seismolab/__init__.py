"""A kit for teaching and exploring earthquake engineering. Not for design.

Numbers are SI throughout: N, m, s, Pa. docs/python.md lists the public names.
"""

from seismolab.core.errors import InputError
from seismolab.core.tables import DataTable
from seismolab.core.units import G
from seismolab.motions import Record, load_record, load_suite, read_records, response_spectrum

__version__ = "0.2.0"

__all__ = [
    "DataTable",
    "G",
    "InputError",
    "Record",
    "load_record",
    "load_suite",
    "read_records",
    "response_spectrum",
]
