"""The text files of Chile's Centro Sismológico Nacional: a short heading, then one component.

Chile's older network, RENADIC, writes the layout of CSMIP.
"""

from collections.abc import Iterator

from seismolab.motions.formats.fields import COUNT, NUMBER, real, reciprocal
from seismolab.motions.formats.rows import FIRST_ROW, cells, counted, read_rows
from seismolab.motions.formats.source import UNCORRECTED, Source
from seismolab.motions.formats.units import stated_units
from seismolab.motions.record import Record

_RATE = rf"^[\s#\"]*Tasa de muestreo\s*:\s*({NUMBER})"
_COMPONENT = r"Componente\s*:\s*([\w-]+)"


def detect(source: Source) -> bool:
    """A table to which someone has added a column of times is read as plain columns."""
    row = source.find(_RATE) and source.find(_COMPONENT) and source.find(FIRST_ROW)
    return bool(row and len(cells(source.line(row[0]), 0, 1)) == 1)


def read(source: Source) -> Iterator[Record]:
    source.require_one_component(_RATE)
    at, rate = source.need(_RATE, "the sampling rate")
    unit = source.entry("Unidades").strip(',;"').lower()
    source.require_acceleration({"m/seg": "velocity", "m": "displacement"}.get(unit, ""))
    start, _ = source.need(FIRST_ROW, "the data", at)
    values = read_rows(source, start, 1).ravel()
    warnings = list[str]()
    if count := source.text(rf"N.mero total de muestras\s*:\s*({COUNT})"):
        values, warnings = counted(source, values, int(count), fewer=1, more=1)
    component = source.text(_COMPONENT)
    yield source.record(
        values,
        reciprocal(real(rate[1])),
        stated_units(f"units {unit}"),
        component=component,
        title=[
            source.text(r"Estaci.n\s*:\s*([\w-]+)"),
            source.entry("Tiempo de Origen")[:10],
            component,
        ],
        warnings=[UNCORRECTED, *warnings],
    )
