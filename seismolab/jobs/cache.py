"""Results on disk, by key: the archives that ship with the kit, and the user's cache.

A cache that cannot be read or written is no error: its results are computed again.
"""

import hashlib
import os
import time
import uuid
import zipfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from platformdirs import user_cache_path

from seismolab.core.errors import InputError
from seismolab.core.paths import DATA

SHIPPED = DATA / "results"
_DEFAULT_MEGABYTES = 500
_ABANDONED_SECONDS = {".part": 3600, ".journal": 7 * 86400}


def setting(name: str, default: float) -> float:
    """A number above 0 from the environment."""
    text = os.environ.get(name) or str(default)
    with suppress(ValueError):
        if 0 < float(text) < float("inf"):
            return float(text)
    raise InputError(f"{name} must be a number above 0, not {text!r}. Change or unset it.")


def archive_path(study: str) -> Path:
    return SHIPPED / f"{study.replace('_', '-')}.zip"


@lru_cache(maxsize=8)
def _archived(path: Path, _changed: int, _size: int) -> dict[str, bytes]:
    """A page asks again at each move of a slider."""
    with zipfile.ZipFile(path) as archive:
        return {key: archive.read(key) for key in archive.namelist()}


def read_archive(study: str) -> Mapping[str, bytes]:
    path = archive_path(study)
    try:
        stat = path.stat()
        return _archived(path, stat.st_mtime_ns, stat.st_size)
    except (OSError, zipfile.BadZipFile):
        return {}


def write_archive(study: str, results: Mapping[str, bytes]) -> Path:
    """The same results always give the same file."""
    path = archive_path(study)
    path.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path.with_suffix(".part"), "w") as archive:
        for key in sorted(results):
            archive.writestr(zipfile.ZipInfo(key), results[key])
    return path.with_suffix(".part").replace(path)


class Cache:
    """One file a result, put in place whole, so that writers need no lock and may be killed."""

    def __init__(self) -> None:
        root = os.environ.get("SEISMOLAB_CACHE") or user_cache_path("seismolab", appauthor=False)
        self.folder = Path(root).expanduser() / "results"
        self._cap = 1e6 * setting("SEISMOLAB_CACHE_MB", _DEFAULT_MEGABYTES)
        self._written = 0

    def read(self, key: str) -> bytes | None:
        path = self.folder / f"{key}.result"
        with suppress(OSError):
            os.utime(path)
        with suppress(OSError):
            return path.read_bytes()
        return None

    def write(self, key: str, data: bytes) -> None:
        part = self.folder / f"{uuid.uuid4().hex}.part"
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True)
            try:
                part.write_bytes(data)
                part.replace(self.folder / f"{key}.result")
            finally:
                part.unlink(missing_ok=True)
        self._written += len(data)
        if self._written > self._cap / 20:
            self.trim()

    def trim(self) -> None:
        """After writing, drops the results unused for longest until the rest fit the cap."""
        if not self._written:
            return
        self._written = 0
        results = []
        with suppress(OSError):
            for path in self.folder.iterdir():
                with suppress(OSError):
                    facts = path.stat()
                    if path.suffix == ".result":
                        results.append((facts.st_mtime, facts.st_size, path))
                    elif time.time() - facts.st_mtime > _ABANDONED_SECONDS.get(path.suffix, 1e99):
                        path.unlink()
        total = 0
        for _, size, path in sorted(results, reverse=True):
            total += size
            if total > self._cap:
                with suppress(OSError):
                    path.unlink()


class Journal:
    """The jobs that an unfinished fresh batch has already done."""

    def __init__(self, cache: Cache, keys: Iterable[str]) -> None:
        name = hashlib.sha256("".join(sorted(keys)).encode()).hexdigest()[:32]
        self._path = cache.folder / f"{name}.journal"

    def done(self) -> set[str]:
        with suppress(OSError):
            return set(self._path.read_text("ascii", errors="replace").split())
        return set()

    def add(self, key: str) -> None:
        with suppress(OSError), self._path.open("a", encoding="ascii") as file:
            file.write(f"\n{key}")

    def finish(self) -> None:
        with suppress(OSError):
            self._path.unlink()
