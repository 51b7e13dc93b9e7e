"""Users' files as text, however they were saved."""

import math
import os
import shutil
import sys
import unicodedata
import uuid
from contextlib import suppress
from pathlib import Path

from charset_normalizer import from_bytes

from seismolab.core.errors import InputError

FilePath = str | os.PathLike[str]

MAX_FILE_BYTES = 100_000_000

_UNICODE = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32"]
_CODE_PAGES = ["cp1251", "cp1252", "cp1254", "cp1256"]
_DIGITS = str.maketrans("۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩٫−\u00a0\u202f", "01234567890123456789.-  ")
_DIGITS |= {0xFEE0 + code: code for code in range(0x21, 0x7F)}  # full-width forms
_DIGITS |= dict.fromkeys((0x200B, 0x200E, 0x200F, 0x202A, 0x202B, 0x202C, 0xFEFF), 0x20)


def plain_digits(text: str) -> str:
    """Persian, Arabic and full-width digits, the typographic minus and odd spaces, in ASCII."""
    return text if text.isascii() else text.translate(_DIGITS)


def encoding_of(data: bytes) -> str:
    """UTF-8 if the bytes are that, as in every file that the kit saves. Otherwise the likeliest
    form of Unicode or Windows code page; tables are not prose, so none is too odd to accept."""
    with suppress(UnicodeDecodeError):
        if "\0" not in data.decode()[:100]:  # UTF-16 has a NUL in each Latin letter
            return "utf_8"
    best = from_bytes(data, cp_isolation=_UNICODE + _CODE_PAGES, threshold=math.inf).best()
    return best.encoding if best else "utf_8"


def decode(data: bytes, name: str, *, encoding: str | None = None) -> str:
    """Text with plain newlines, from Unicode in any form or from a Windows code page."""
    try:
        text = data.decode(encoding or encoding_of(data), "replace").lstrip("\ufeff")
    except (LookupError, ValueError):
        raise InputError(f"encoding: {encoding!r} is not known. Give one such as cp1256.") from None
    # Old tapes and DOS filled a file's last block with NUL or Ctrl-Z; a line end may follow.
    filled = len(text.rstrip("\0\x1a \t\r\n"))
    if any(mark in text[filled:] for mark in "\0\x1a"):
        text = text[:filled] + text[filled:].replace("\0", "").replace("\x1a", "")
    if "\0" in text:
        raise InputError(f"{name} is not a text file. Export it as plain text.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text)


def require_size(name: str, size: int, limit: int = MAX_FILE_BYTES) -> None:
    if size > limit:
        raise InputError(f"{name} is over the limit of {limit // 10**6} MB. Shorten or split it.")


def read_bytes(path: FilePath, limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        with Path(path).open("rb") as file:
            size = file.seek(0, 2) if file.seekable() else 0
            require_size(Path(path).name, size, limit)
            if size:
                file.seek(0)
            data = file.read(size or limit + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    require_size(Path(path).name, len(data), limit)
    return data


def read_text(path: FilePath, limit: int = MAX_FILE_BYTES) -> str:
    return decode(read_bytes(path, limit), Path(path).name)


def write_whole(path: Path, content: bytes) -> None:
    """Writes beside the file and then renames, so that a failure leaves the old file as it was."""
    if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
        path.write_bytes(content)  # A pipe or a device takes it, and anything else refuses.
        return
    path = path.resolve()
    part = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        part.write_bytes(content)
        if path.exists():
            shutil.copymode(path, part)
        part.replace(path)
    finally:
        part.unlink(missing_ok=True)


def write_file(path: FilePath, content: str | bytes) -> None:
    try:
        write_whole(Path(path), content.encode() if isinstance(content, str) else content)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror}. Check that its folder exists, and close "
            "the file if another program has it open."
        ) from None


def tell(message: str) -> None:
    """A message for the terminal, apart from a command's results."""
    print(message, file=sys.stderr, flush=True)
