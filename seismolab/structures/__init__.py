"""A plane frame as plain data, and its linear analysis. docs/engine.md is the manual."""

from seismolab.structures.brace_laws import ElasticBuckling, Strut
from seismolab.structures.frame import (
    FIXED,
    PINNED,
    Bar,
    Beam,
    FibreBeam,
    Frame,
    Node,
    Section,
    ShearBeam,
    Spring,
)
from seismolab.structures.grid import Grid, with_leaning_column
from seismolab.structures.hinges import concrete_hinge, steel_hinge
from seismolab.structures.laws import Bilinear, Degrading, Elastic
from seismolab.structures.linear import Linear, Modes
from seismolab.structures.section_hinge import ColumnHinge, column_hinge
from seismolab.structures.state import State

__all__ = [
    "FIXED",
    "PINNED",
    "Bar",
    "Beam",
    "Bilinear",
    "ColumnHinge",
    "Degrading",
    "Elastic",
    "ElasticBuckling",
    "FibreBeam",
    "Frame",
    "Grid",
    "Linear",
    "Modes",
    "Node",
    "Section",
    "ShearBeam",
    "Spring",
    "State",
    "Strut",
    "column_hinge",
    "concrete_hinge",
    "steel_hinge",
    "with_leaning_column",
]
