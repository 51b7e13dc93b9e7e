"""How many pages a server can hold. It runs out of open files, of ZeroMQ's sockets or of memory."""

import os
import sys
from contextlib import suppress

SPARE_PAGES = 3
"""Kept for visitors on their way to another page, which a browser asks for before it leaves."""
# An open page holds 13 files in the server. Its browser may keep six connections more.
FILES_FOR_A_PAGE = 20
# For the server itself, and for the pages that are loading.
_OTHER_FILES = 64
# macOS refuses more than its kernel allows, whatever its hard limit says.
_FILES_TO_ASK_FOR = (65536, 10240, 4096)
# On Windows, Python watches at most this many sockets, and no setting changes that. It watches
# six for a page, and the browser's connections.
_WINDOWS_SOCKETS = 512
_WATCHED_FOR_A_PAGE = 12
_FORKED_BYTES = 100e6
_UNSHARED_BYTES = 200e6


def raise_file_limit() -> int:
    """As far as this user may. Gives the limit."""
    if sys.platform == "win32":
        return _WINDOWS_SOCKETS
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY:
        return _FILES_TO_ASK_FOR[0]
    for wanted in _FILES_TO_ASK_FOR:
        allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        if allowed > soft:
            with suppress(OSError, ValueError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
                return allowed
    return soft


def pages_by_files(files: int) -> int:
    each = _WATCHED_FOR_A_PAGE if sys.platform == "win32" else FILES_FOR_A_PAGE
    return max(1, (files - _OTHER_FILES) // each - SPARE_PAGES)


def pages_by_memory(*, forked: bool) -> int | None:
    """From the whole computer's memory; None where Python cannot tell that."""
    if sys.platform == "win32":
        return None
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return max(1, int(memory / (_FORKED_BYTES if forked else _UNSHARED_BYTES)))
