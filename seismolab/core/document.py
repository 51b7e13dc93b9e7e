"""All that a page holds, as one immutable value; and its two forms, a file and a link.

Both are data alone: they name no file to open, and hold no code.
"""

import base64
import hashlib
import re
import zlib
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from types import MappingProxyType
from typing import Any, Generic, Self, TypeVar

import tomli_w
from pydantic import Field

from seismolab.core.errors import InputError
from seismolab.core.inputs import (
    MAX_SAVED_BYTES,
    MAX_SETTINGS_BYTES,
    PAGE_TABLE,
    InputFile,
    Inputs,
    naming,
    saved_text,
    toml_values,
)
from seismolab.core.text import MAX_FILE_BYTES, FilePath, read_bytes, require_size
from seismolab.core.uploads import SavedUpload, Upload

S = TypeVar("S", bound=InputFile)

UPLOADS_LEFT_OUT = (
    "The case of this link has uploaded files, which a link does not hold. It is shown without "
    "them, so its results differ. Ask for the saved file, and load that."
)
_VERSION = 1
_LINK = re.compile(r"(?:.*#)?(?P<page>[a-z-]+)\.(?P<data>[\w-]+)(?P<uploads>\.[0-9a-f]+)?[.,;)]*")
"""A link that is copied from a sentence may end with its punctuation."""


class _PageTable(Inputs):
    """The last table of a saved file."""

    version: int
    name: str
    shown: dict[str, str] = Field(default_factory=dict)
    uploads: tuple[SavedUpload, ...] = ()


@dataclass(frozen=True)
class Document(Generic[S]):
    """`page` is the page's name. `uploads` has the user's files by slot, such as "records".
    `shown` has the selections by name: the units, the open view, the record in view, and so on.

    While a paper's variant is previewed, `own` is the user's document. No file or link holds it.
    """

    page: str
    settings: S
    uploads: Mapping[str, tuple[Upload, ...]] = field(default_factory=dict)
    shown: Mapping[str, str] = field(default_factory=dict)
    own: "Document[S] | None" = None

    def __post_init__(self) -> None:
        filled = {slot: listed for slot, listed in sorted(self.uploads.items()) if listed}
        object.__setattr__(self, "uploads", MappingProxyType(filled))
        object.__setattr__(self, "shown", MappingProxyType(dict(sorted(self.shown.items()))))
        size = sum(upload.size for listed in filled.values() for upload in listed)
        require_size("All that is uploaded to the page", size)

    @property
    def case(self) -> Hashable:
        """All but the selections."""
        return self.settings, *self.uploads.items()

    def upload(self, slot: str) -> Upload | None:
        """The latest in this slot."""
        return self.uploads[slot][-1] if slot in self.uploads else None

    def with_settings(self, settings: S) -> Self:
        return replace(self, settings=settings)

    def with_uploads(self, slot: str, *uploads: Upload) -> Self:
        """With these in the slot, and nothing else."""
        return replace(self, uploads={**self.uploads, slot: uploads})

    def showing(self, name: str, value: str | None) -> Self:
        """With one selection changed. None leaves it to the page."""
        others = {key: old for key, old in self.shown.items() if key != name}
        return replace(self, shown=others if value is None else others | {name: value})

    # The file is a head, which a link also holds, and then the uploads.

    @property
    def head(self) -> str:
        table = {"version": _VERSION, "name": self.page, "shown": dict(self.shown)}
        return f"{self.settings.to_toml()}\n{tomli_w.dumps({PAGE_TABLE: table})}"

    @property
    def uploads_text(self) -> str:
        return "".join(
            f"\n[[{PAGE_TABLE}.uploads]]\n{tomli_w.dumps({'slot': slot})}{upload.toml}"
            for slot, listed in self.uploads.items()
            for upload in listed
        )

    def to_toml(self) -> str:
        """The text of the file that **Save settings** gives."""
        return self.head + self.uploads_text

    @classmethod
    def from_toml(cls, page: str, kind: type[S], text: str) -> Self:
        """Reads a file of this page, or one of settings alone, whose class is `kind`."""
        values = toml_values(text)
        table = _page_table(values)
        if table is None:
            return cls(page, kind.from_values(values))
        if table.name != page:
            raise InputError(f"it was saved by the page “{table.name}”. Open it there.")
        return cls(page, kind.from_values(values), _unpacked(table), table.shown)

    @classmethod
    def from_bytes(cls, page: str, kind: type[S], data: bytes, name: str) -> Self:
        """The file's `name` starts any error."""
        text = saved_text(data, name)
        with naming(name):
            return cls.from_toml(page, kind, text)

    @classmethod
    def load(cls, page: str, kind: type[S], path: FilePath) -> Self:
        return cls.from_bytes(page, kind, read_bytes(path, MAX_SAVED_BYTES), Path(path).name)

    def link(self, uploads_digest: str = "") -> str:
        """What follows # in the page's address. It holds every setting, so that it outlasts a
        change of defaults, but of the uploads only their digest, if that is given."""
        packed = base64.urlsafe_b64encode(zlib.compress(self.head.encode(), 9))
        return f"{self.page}.{packed.decode().rstrip('=')}.{uploads_digest}".rstrip(".")

    @classmethod
    def from_link(cls, page: str, kind: type[S], link: str, uploads_text: str = "") -> Self:
        """Reads a whole address, or the part after its #."""
        damaged = InputError("The link is damaged or cut short. Copy all of it again.")
        match = _LINK.fullmatch(link.strip())
        if match is None:
            raise damaged
        unpacker = zlib.decompressobj()
        try:
            packed = base64.urlsafe_b64decode(match["data"] + "==")
            head = unpacker.decompress(packed, MAX_SETTINGS_BYTES).decode()
        except (zlib.error, ValueError):
            raise damaged from None
        if not unpacker.eof:
            raise damaged
        with naming("The link"):
            return cls.from_toml(page, kind, head + uploads_text)


def is_link(text: str) -> bool:
    """As against the path of a file."""
    return ("#" in text or "://" in text) and not text.lower().endswith(".toml")


def had_uploads(link: str) -> bool:
    """Whether the link's case has uploads, which no link holds."""
    match = _LINK.fullmatch(link.strip())
    return bool(match and match["uploads"])


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def saved_uploads(path: FilePath, slot: str) -> tuple[Upload, ...]:
    """Those of one slot, in a file that any page saved."""
    name = Path(path).name
    text = saved_text(read_bytes(path, MAX_SAVED_BYTES), name)
    with naming(name):
        table = _page_table(toml_values(text))
        uploads = _unpacked(table) if table else {}
        if slot not in uploads:
            raise InputError(
                f"it holds no upload “{slot}”. Upload your files to the page, and then press "
                "Save settings."
            )
    return uploads[slot]


def _page_table(values: dict[str, Any]) -> _PageTable | None:
    """Takes it out of a file's values."""
    table = values.pop(PAGE_TABLE, None)
    if table is None:
        return None
    with naming(f"[{PAGE_TABLE}]"):
        if not isinstance(table, dict):
            raise InputError("this name is kept for the table that a page saves. Remove it.")
        version = table.get("version")
        if isinstance(version, int) and version > _VERSION:
            raise InputError(f"version {version} is newer than this seismolab reads. Update it.")
        return _PageTable(**table)


def _unpacked(table: _PageTable) -> dict[str, tuple[Upload, ...]]:
    uploads: dict[str, tuple[Upload, ...]] = {}
    room = MAX_FILE_BYTES
    for saved in table.uploads:
        upload = saved.unpacked(room)
        room -= upload.size
        uploads[saved.slot] = (*uploads.get(saved.slot, ()), upload)
    return uploads
