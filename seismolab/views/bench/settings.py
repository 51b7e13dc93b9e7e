"""What the test bench's user may choose."""

from functools import cache
from typing import Annotated, Any, ClassVar

import numpy as np
from pydantic import field_validator

from seismolab.core.document import Document
from seismolab.core.errors import require_choice
from seismolab.core.inputs import InputFile, Measure
from seismolab.core.units import PERCENT
from seismolab.studies import bench
from seismolab.studies.bench import braces, columns, connections, frames, infills, members, walls
from seismolab.studies.bench.displacement_path import cycles
from seismolab.studies.bench.specimens import ColumnSpecimen, LabTest
from seismolab.views.kit.python_tab import from_saved_file

OWN_COLUMN = "your-column"
_AMPLITUDES = np.repeat([1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 1], 2)
"""Of the cycles of a prediction, over the largest."""
_COLUMN: dict[str, Any] = {
    "width": 0.4,
    "depth": 0.4,
    "cantilever_length": 1.6,
    "p_delta": "Shear provided",
    "axial": 900e3,
    "fc": 30e6,
    "bars": 12,
    "bar_diameter": 0.018,
    "clear_cover": 0.03,
    "fy": 400e6,
    "hoop_diameter": 0.01,
    "hoop_spacing": 0.1,
    "hoop_legs": 3,
    "hoop_fy": 400e6,
}


@cache
def shipped() -> dict[str, LabTest]:
    return bench.shipped_tests() | bench.infilled_frames()


class Settings(InputFile):
    """Each kind of specimen has its own model. `own_column` is cycled up to `drift`."""

    specimen: str = "black-strut-3"
    brace: braces.Options = braces.Options()
    column: columns.Options = columns.Options()
    connection: connections.Options = connections.Options()
    member: members.Options = members.Options()
    wall: walls.Options = walls.Options()
    infill: infills.Options = infills.Options()
    frame: frames.Options = frames.Options()
    own_column: ColumnSpecimen = ColumnSpecimen(**_COLUMN)
    drift: Annotated[float, Measure(PERCENT, 0.005, 0.12)] = 0.06

    _format_version: ClassVar[int] = 3

    @classmethod
    def _migrate(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        """In format 1 a column lost nothing with cycles, and a connection had FEMA 356's hinge.
        Until format 3 a column did not fail in shear."""
        implied: dict[str, Any] = {"column": {"shear_failure": False}}
        if version == 1:
            implied["column"]["cyclic_loss"] = False
            implied["connection"] = {"model": "fema"}
        for key, older in implied.items():
            stated = values.get(key, {})
            values[key] = older | stated if isinstance(stated, dict) else stated
        return values

    @field_validator("specimen")
    @classmethod
    def _known(cls, name: str) -> str:
        require_choice("its name", name, [*shipped(), OWN_COLUMN])
        return name

    def options(self, test: LabTest) -> Any:
        return getattr(self, test.specimen.kind)

    def test(self) -> LabTest:
        if self.specimen != OWN_COLUMN:
            return shipped()[self.specimen]
        path = cycles(self.drift * self.own_column.cantilever_length * _AMPLITUDES)
        return LabTest("Your column", self.own_column, path, None, {})


def _column_lines(settings: Settings) -> list[str]:
    reach = settings.drift * settings.own_column.cantilever_length
    return [
        "from seismolab.studies.bench.displacement_path import cycles",
        "from seismolab.studies.bench.specimens import ColumnSpecimen, LabTest",
        "",
        "specimen = ColumnSpecimen(",
        *(f"    {field}={value!r}," for field, value in settings.own_column if value is not None),
        ")",
        f"path = cycles([{', '.join(f'{reach * share:.6g}' for share in _AMPLITUDES)}])",
        'test = LabTest("Your column", specimen, path, None, {})',
    ]


def source(document: Document[Settings], test: LabTest, uploaded: bool) -> str:
    """Lines of Python that give what the page shows."""
    settings = document.settings
    rig = f"{test.specimen.kind}s"
    lines = ["from seismolab.studies import bench", f"from seismolab.studies.bench import {rig}"]
    if uploaded:
        lines.append("from seismolab.studies.bench.uploaded import saved_tests")
        lines += ["", f"tests = {from_saved_file(document, 'saved_tests')}"]
        lines.append(f"test = tests[{test.name!r}]")
    elif settings.specimen == OWN_COLUMN:
        lines += _column_lines(settings)
    else:
        tests = "infilled_frames" if test.specimen.kind == "infill" else "shipped_tests"
        lines += ["", f"test = bench.{tests}()[{test.name!r}]"]
    given = (f"{field}={value!r}" for field, value in settings.options(test) if value is not None)
    lines.append(f"options = {rig}.Options({', '.join(given)})")
    return "\n".join([*lines, "result = bench.compare(test, options)", "result"])
