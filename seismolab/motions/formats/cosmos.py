"""The COSMOS format: text, numbered tables of integers and reals, then the data."""

from collections.abc import Iterator

from seismolab.core.arrays import Array
from seismolab.motions.formats.directions import is_vertical
from seismolab.motions.formats.fields import COUNT
from seismolab.motions.formats.source import CUT_SHORT, UNCORRECTED, Source
from seismolab.motions.formats.units import stated_units
from seismolab.motions.record import Record

_COSMOS = r"^(.*?)\(\s*Format v[0-9.]+ with\s+[0-9]+ text lines"
_FORMAT = r".*Format\s*=\s*\(\s*[0-9]*\s*[a-z]+([0-9]{1,2})"
_UP_OR_DOWN = (400, 401, 402)


def _table(block: Source, kind: str, start: int) -> tuple[Array, int]:
    at, size = block.need(rf"^\s*({COUNT})\s+{kind}.header{_FORMAT}", f"its {kind} table", start)
    if int(size[1]) < 70:
        raise block.error(f"the {kind} table is too short for a COSMOS file. {CUT_SHORT}", at)
    return block.values(at + 1, int(size[1]), int(size[2]))


def detect(source: Source) -> bool:
    return bool(source.find(_COSMOS))


def read(source: Source) -> Iterator[Record]:
    blocks = list(source.blocks(_COSMOS))
    kinds = [block.text(_COSMOS).lower() for block in blocks]
    if not any("accel" in kind for kind in kinds):
        source.require_acceleration(kinds[0])
        raise source.error("its first line does not name acceleration. Give a V0, V1 or V2 file.")
    for block, kind in zip(blocks, kinds, strict=True):
        block.require_one_component(r"integer.header")
        integers, end = _table(block, "integer", 0)
        reals, end = _table(block, "real", end)
        at, size = block.need(
            rf"^\s*({COUNT})\s.*\bpts\b{_FORMAT}", "the number of points", end, 999
        )
        values = block.last_values(at + 1, int(size[1]), int(size[2]))
        if "accel" not in kind:  # a channel's velocity or displacement, read to see it is whole
            continue
        units = stated_units(block.line(at))
        if "count" in block.line(at).lower():
            # Recorder µV per count, sensor V per g, and the gain between them.
            bit = reals[21]
            sensitivity = reals[41]
            gain = reals[46] if reals[46] > 0 else 1.0
            if bit <= 0 or sensitivity <= 0 or not values.size:
                raise block.error("it holds counts but no scale. Give the V1 or V2 file.", at)
            values = (values - values.mean()) * bit * 1e-6 / (sensitivity * gain)
            units = "g"
        component = block.text(r"^\s*Sta\s*Chan?\W*[0-9]*\s*:\s*([^\s(]+(?: +deg)?)")
        yield block.record(
            values,
            float(reals[61]) / 1000 if reals[61] > 0 else None,
            units,
            component=component,
            vertical=integers[53] in _UP_OR_DOWN or is_vertical(component),
            named=len(blocks) > 1,
            title=[block.text(r"Code:\s*\S+\s+\S+\s+(.*)"), component],
            peak=block.stated_peak(),
            warnings=[] if kind.startswith("corrected") else [UNCORRECTED],
        )
