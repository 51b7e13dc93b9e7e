"""Japan's K-NET and KiK-net files: a heading of named fields, then counts."""

from collections.abc import Iterator

from seismolab.motions.formats.fields import NUMBER, real, reciprocal
from seismolab.motions.formats.source import UNCORRECTED, Source
from seismolab.motions.record import Record

# KiK-net numbers the sensors: 1 to 3 down the borehole, 4 to 6 at the surface.
_KIKNET = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}


def detect(source: Source) -> bool:
    return bool(source.find(r"^\s*Scale Factor\s.*gal") and source.find(r"^\s*Sampling Freq"))


def read(source: Source) -> Iterator[Record]:
    source.require_one_component(r"^\s*Scale Factor")
    rate = source.stated(r"Sampling Freq\(Hz\)", "the sampling frequency")
    points = rate * source.stated(r"Duration Time\(s\)", "the duration")
    source.limit(abs(points))
    _, scale = source.need(
        rf"Scale Factor\s+({NUMBER})\s*\(gal\)\s*/\s*([1-9][0-9.]*)", "the scale"
    )
    direction = source.need(r"^\s*Dir\.\s+(\S+)", "the direction")[1][1]
    last, _ = source.need(r"^\s*Memo", "its Memo line")
    counts = source.last_values(last + 1, max(2, round(points)))
    component = _KIKNET.get(direction, direction)
    borehole = []
    if direction in "123":
        borehole.append("The sensor is down a borehole, not at the surface.")
    yield source.record(
        (counts - counts.mean()) * real(scale[1]) * reciprocal(real(scale[2])),
        reciprocal(rate),
        "cm/s2",
        component=component,
        title=[
            source.text(r"Station Code\s+(\S+)"),
            source.text(r"Origin Time\s+(\S+)"),
            component,
        ],
        peak=source.stated_peak(),
        warnings=[UNCORRECTED, *borehole],
    )
