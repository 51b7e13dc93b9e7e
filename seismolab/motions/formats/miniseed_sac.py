"""The seismologists' binary formats, miniSEED and SAC, read by ObsPy."""

import io
import re
import struct
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from seismolab.motions.formats.directions import is_horizontal, is_vertical
from seismolab.motions.formats.source import (
    CUT_SHORT,
    MAX_POINTS,
    UNCORRECTED,
    Source,
)
from seismolab.motions.formats.units import stated_units
from seismolab.motions.record import Record

_UNKNOWN = "The file may be uncorrected: check its baseline and displacement."
_LEVEL = 10
"""Degrees by which a sensor may lean and still pass as vertical or horizontal."""
_SAC_HEADING = 632
_SAC_KINDS = {6: "displacement", 7: "velocity"}
_RESPONSE_KINDS = {"m": "displacement", "m/s": "velocity", "nm": "displacement", "nm/s": "velocity"}


def binary_format(data: bytes) -> str | None:
    if re.match(rb"[0-9 \0]{6}[DRQM][ \0]", data) and b"\0" in data[20:64]:
        return "MSEED"
    if len(data) >= _SAC_HEADING and any(
        struct.unpack_from(f"{order}i", data, 304)[0] in (6, 7) for order in "<>"
    ):
        return "SAC"
    return None


def is_station_xml(data: bytes) -> bool:
    return b"FDSNStationXML" in data[:2000]


def _traces(source: Source, data: bytes) -> Any:
    try:
        import obspy
    except ImportError:
        raise source.error(
            "miniSEED and SAC files need ObsPy. Install it with: pip install obspy"
        ) from None
    kind = binary_format(data)
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            heads = obspy.read(
                io.BytesIO(data), format=kind, headonly=True, check_compression=False
            )
            points = max(sum(t.stats.npts for t in heads if t.id == head.id) for head in heads[:99])
            if points <= MAX_POINTS:
                traces = obspy.read(io.BytesIO(data), format=kind, check_compression=False)
                traces.merge(-1)
    except Exception:  # ObsPy raises many kinds, bare Exception among them
        raise source.error(f"ObsPy cannot read it. {CUT_SHORT}") from None
    source.limit(points)
    if kind == "MSEED" and (
        len(data) % min(trace.stats.mseed.record_length for trace in heads)
        or any("MSEED" in warning.category.__name__ for warning in caught)
    ):
        raise source.error(f"some of its data are damaged. {CUT_SHORT}")
    if len({trace.id for trace in traces}) < len(traces):
        raise source.error("a channel has gaps or overlaps. Give an unbroken stretch of it.")
    return traces


def _channels(trace: Any, stations: Iterable[bytes]) -> Iterator[Any]:
    """What the StationXML files say of this channel on this date."""
    import obspy

    stats = trace.stats
    for xml in stations:
        if stats.station.encode() not in xml or b"<!DOCTYPE" in xml:
            continue
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                inventory = obspy.read_inventory(
                    io.BytesIO(xml), format="STATIONXML", check_compression=False
                )
                found = inventory.select(*trace.id.split("."), time=stats.starttime)
        except Exception:  # the file is damaged
            continue
        yield from (channel for network in found for station in network for channel in station)


def _sensitivity(source: Source, channels: list[Any]) -> tuple[float, str] | None:
    """Counts per unit of acceleration, and that unit."""
    for channel in channels:
        sensitivity = getattr(channel.response, "instrument_sensitivity", None)
        if sensitivity is None or not sensitivity.value or not sensitivity.input_units:
            continue
        value = float(sensitivity.value)
        unit = sensitivity.input_units.lower()
        if unit in _RESPONSE_KINDS:
            raise source.other_kind(_RESPONSE_KINDS[unit])
        if unit.startswith("nm/"):
            value = value * 1e9
            unit = unit[1:]
        if known := stated_units(f"({unit})"):
            return value, known
    return None


def _dip(trace: Any, channels: list[Any]) -> float | None:
    """Degrees down from the horizontal. SAC counts from straight up."""
    dips = [float(channel.dip) for channel in channels if channel.dip is not None]
    incidence = trace.stats.get("sac", {}).get("cmpinc")
    # Some programs put the dip in SAC's field, which would turn north and east upright.
    if incidence is not None and 0 <= incidence <= 180 and not is_horizontal(trace.stats.channel):
        dips.append(float(incidence) - 90)
    return dips[0] if dips else None


def _direction(code: str, dip: float | None) -> tuple[bool, list[str]]:
    """Whether a channel is vertical, and warnings. The dip decides for a code such as HN1."""
    coded = code.endswith(("Z", "UP", "UD")) or is_vertical(code)
    if dip is None:
        return coded, []
    vertical = coded or abs(dip) > 45
    if abs(abs(dip) - 90 * vertical) <= _LEVEL and not (vertical and is_horizontal(code)):
        return vertical, []
    taken = "vertical" if vertical else "horizontal"
    return vertical, [f"Channel {code} has a dip of {dip:g}°. It is taken as {taken}: check that."]


def read(source: Source, data: bytes, stations: Iterable[bytes]) -> Iterator[Record]:
    """`stations` are the StationXML files that came with this one."""
    traces = _traces(source, data)
    for trace in traces:
        stats = trace.stats
        sac = trace.stats.get("sac", {})
        if trace.data.dtype.kind not in "if" or trace.data.size < 2 or sac.get("iftype", 1) != 1:
            raise source.error(f"{trace.id} is not a history of motion. Give accelerations.")
        channels = list(_channels(trace, stations))
        values = trace.data.astype(float)
        units = None
        # Numbers that are not whole and would be over 2 g in cm/s² can only be counts, too.
        counts = (values == np.round(values)).all() or np.abs(values).max() > 2000
        sensor = stats.channel[1:2]  # in SEED's codes, N is an accelerometer and H a seismometer
        if counts and (scale := _sensitivity(source, channels)):
            values = (values - values.mean()) / scale[0]
            units = scale[1]
        elif sensor != "N" and sac.get("idep") in _SAC_KINDS:
            raise source.other_kind(_SAC_KINDS[sac["idep"]])
        elif counts and sensor == "H":
            raise source.other_kind("velocity")
        elif counts and source.units is None:
            raise source.error(
                f"it holds counts. Give the StationXML file for {trace.id} on "
                f"{stats.starttime.date} with it, in the same folder or upload. If the numbers "
                "are accelerations, give units as g, m/s2 or cm/s2.",
                field=("units",),
            )
        dip = _dip(trace, channels)
        vertical, doubts = _direction(stats.channel, dip)
        peak = 0 if counts else max(abs(sac.get("depmin", 0)), abs(sac.get("depmax", 0)))
        yield source.record(
            values,
            float(f"{stats.delta:.7g}"),
            units,
            component=stats.channel,
            vertical=vertical,
            dip=dip,
            named=len(traces) > 1,
            title=[trace.id, str(stats.starttime.date)],
            peak=f"{peak:g} {source.units}",
            warnings=[UNCORRECTED if counts else _UNKNOWN, *doubts],
        )
