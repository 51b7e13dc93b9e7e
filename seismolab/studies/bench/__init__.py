"""The test bench: the studies' member models against laboratory tests. See docs/bench.md."""

from dataclasses import replace

from seismolab.core.paths import DATA
from seismolab.studies.bench.reading import read_table
from seismolab.studies.bench.results import compare as compare
from seismolab.studies.bench.specimens import LabTest

__all__ = ["shipped_tests"]


def shipped_tests() -> dict[str, LabTest]:
    """The tests that come with the kit, by name. data/lab/README.md gives their credit.

    Each has the measured `displacement` (m) and `force` (N).
    """
    tables = sorted((DATA / "lab").glob("*/specimens.csv"))
    tests = [test for table in tables for test in read_table(table)]
    for test in tests:
        test.remarks.pop("read", None)  # how a file was read matters only for the user's own
    return {test.name: replace(test, notes=()) for test in tests}


def infilled_frames() -> dict[str, LabTest]:
    """The frames that come with the kit, by name. Only their largest forces were recorded."""
    return {test.name: test for test in read_table(DATA / "lab" / "frame" / "infilled.csv")}
