"""Which components are vertical, by their labels or their files' names."""

import re
from collections import defaultdict

from seismolab.motions.record import Record, warned

UNKNOWN_DIRECTION = (
    "Its direction is not stated, so it is taken as horizontal. It may be the vertical one of "
    "three components: check the source, and label the vertical one UP."
)

# A SEED channel code is a band, an instrument and a direction, as in HNZ. A location may follow.
_SEED = r"(?:[bcdefghlms][ghlnp]|[bh]x)"
_PREFIX = r"(?:a|ag|u|acc(?:el(?:eration)?)?|acel|ch(?:an(?:nel)?)?|comp|dir)"
_VERTICAL = re.compile(
    r"(?:up|upward|updown|down|dwn|dn|ud|ver|vr?t|vert|verti[ck]\w*|d\w\wey|dikey|[vz])[0-9]{0,2}|u"
    rf"|{_SEED}z[0-9]{{0,2}}|h[gln]u|{_PREFIX}(?:[uvz]|ud|up|vt|ver|vert)[0-9]?|(?:[uvz]|vert)acc\w*"
    r"|قا[ئیي]م|عمود[یي]|\w*(?:上下|垂直|[竖豎]向|鉛直)\w*|вертикал\w*"
)
# SEED's 1, 2 and 3 are not here: where a station has all three, any may be the vertical.
_HORIZONTAL = re.compile(
    r"(?:[nsewxylth]|ns|sn|ew|we|eo|fn|fp|lon|long|tran|trans|hor|horiz\w*|longitud\w*|transver\w*"
    r"|north|south|east|west|norte|sur|este|oeste)[0-9]{0,2}"
    rf"|[ns][0-9]{{1,2}}[ewo]|{_SEED}[ne][0-9]{{0,2}}|{_PREFIX}(?:[nexylt]|ns|ew)[0-9]?"
    r"|[nexy]acc\w*|[0-3][0-9][0-9]|deg|افق[یي]|طول[یي]|عرض[یي]|\w*(?:南北|[東东]西|水平)\w*"
)
# The textbooks' symbol for ground acceleration, an azimuth and a unit look like directions.
_NO_DIRECTION = re.compile(
    r"\bu(?:_?g(?![a-z])|_?dd?ot|_?dd\b|['\"]+)|(?i:\baz[\s=:.]*(?=[0-9]{2})|/\s*s(?![a-z]))"
)
# A name such as quake_v2.txt is a second version; TAB-V1.txt is a vertical component.
_VERTICAL_NAME = re.compile(
    r"(?:UP|DWN|-V[0-9]?|[-_. ][VU]|(?i:[-_. ](?:up|down|dwn|u-?d[0-9]?|z|ver|vr?t|acc_?z)))"
    r"(?:\.\w+)?$|[BEH][GHLN]Z(?![A-Za-z])"
    r"|(?:^|[-_. ])(?:UP|DOWN|(?i:z|u-?d[0-9]?|dwn|vr?t|acc_?z))[-_. ]|_(?:[VU]|Up)_"
    r"|(?i:(?<![a-z])(?:vert(?:ical)?|[bh][hln]z)(?![a-z]))|قا[ئیي]م|عمود[یي]"
)


def _words(label: str) -> list[str]:
    """The label "LinearAcc_U-D (g)" gives linear, acc, ud and g."""
    label = re.sub(r"(?<![a-z])([nsewud])[-/]([nsewudo])(?![a-z])", r"\1\2", label, flags=re.I)
    label = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", _NO_DIRECTION.sub(" ", label))
    return re.findall(r"[^\W_]+", label.lower())


def is_vertical(label: str) -> bool:
    """Whether a component's label, such as UP, V, AccZ or HNZ, says that it is vertical."""
    return any(map(_VERTICAL.fullmatch, _words(label)))


def is_horizontal(label: str) -> bool:
    """Whether a label, such as N-S, L, 090 or HNE, says so. Many labels say neither."""
    azimuth = bool(re.fullmatch(r"0|[0-9]{2}", label))
    return not is_vertical(label) and (azimuth or any(map(_HORIZONTAL.fullmatch, _words(label))))


def is_vertical_name(file_name: str) -> bool:
    return bool(_VERTICAL_NAME.search(file_name))


def _stations(records: list[Record]) -> list[list[Record]]:
    """Groups that may be a station's three components: in one file, or in three of one length."""
    by_file, by_length = defaultdict(list), defaultdict(list)
    for record in records:
        by_file[record.metadata.get("file")].append(record)
    for first, *others in by_file.values():
        if not others:
            by_length[first.npts, first.dt].append(first)
    return [
        *(group for group in by_file.values() if len(group) >= 3),
        *(group for group in by_length.values() if len(group) == 3),
    ]


def _is_known(record: Record) -> bool:
    label = str(record.metadata.get("component", record.name))
    return "dip" in record.metadata or is_horizontal(label)


def flag_unknown_directions(records: list[Record]) -> list[Record]:
    """The records, with a warning on each that may be the vertical one of three."""
    doubtful: set[Record] = set()
    for group in _stations(records):
        if not any(record.vertical for record in group):
            doubtful.update(record for record in group if not _is_known(record))
    return [warned(r, UNKNOWN_DIRECTION) if r in doubtful else r for r in records]
