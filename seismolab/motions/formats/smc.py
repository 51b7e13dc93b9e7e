"""The SMC format of the US Geological Survey."""

from collections.abc import Iterator

from seismolab.motions.formats.directions import is_vertical
from seismolab.motions.formats.film import resampled
from seismolab.motions.formats.rows import FIRST_ROW, counted, read_run
from seismolab.motions.formats.source import UNCORRECTED, Source
from seismolab.motions.record import Record

_SMC = r"^\s*[0-5] ((?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA)\s*$"
_SMC_NULL = 1e38
_ACROSS = 8


def detect(source: Source) -> bool:
    return bool(source.find(_SMC))


def read(source: Source) -> Iterator[Record]:
    first, kind = source.need(_SMC, "the kind of data")
    source.require_acceleration(kind[1])
    source.require_one_component(_SMC)
    start, _ = source.need(r"^(\s*-?[0-9]+\b){8}\s*$", "its table of integers", first)
    integers, end = source.values(start, 48, 10)
    reals, end = source.values(end, 50, 15)
    end, _ = source.need(FIRST_ROW, "the data", end, 999)
    count = max(0, int(integers[16]))
    rate = float(reals[1])
    numbers = read_run(source, end, 10)
    paired = not 0 < rate < _SMC_NULL
    # Without a sampling rate, times and values alternate. USGS counts both; others count pairs.
    if paired and numbers.size >= 2 * count:
        count *= 2
    values, miscount = counted(source, numbers, count, more=2 * _ACROSS)
    values, dt, uneven = resampled(source, values) if paired else (values, 1 / rate, ())
    warnings = [*miscount, *uneven]
    if kind[1].upper().startswith("UNCOR"):
        warnings.insert(0, UNCORRECTED)
    component = source.text(r"component\s*=\s*(\S+)")
    event = source.text(r"^\s*[0-9]{4}(?:\s+[0-9]+){3} +([a-z].*)")
    peak = max((abs(end) for end in reals[[29, 31]] if abs(end) < _SMC_NULL), default=0)
    yield source.record(
        values,
        dt,
        "cm/s2",
        component=component,
        vertical=integers[12] in (0, 180) or is_vertical(component),
        title=[event, source.text(r"station\s*=(.*?)component"), component],
        peak=f"{peak:g} cm/s2",
        warnings=warnings,
    )
