"""A folder that holds the files of one run: all of them, and none of an earlier run's.

A hidden list in the folder has a digest of each file that the kit wrote. Only a file that still has
its digest is ever replaced or removed.
"""

import hashlib
import re
import tempfile
from collections.abc import Mapping
from pathlib import Path

from seismolab.core.errors import InputError
from seismolab.core.text import tell

LIST = ".seismolab-files"
REPORT = "report.html"

_UNLISTED_NAMES = re.compile(
    r"report\.html|settings-used\.toml|opensees_(shake|pushover)\.py"
    r"|(assumptions|behaviour-factors|capacity-design|cases|checks|code-design|codes|coefficients"
    r"|conclusions|corrections|design-\d+|designs|far-field|first-damage|fits|floors|forms"
    r"|fragility|frames|incremental|interaction|mechanism|medians|members|methods"
    r"|methods-by-storey|modes|periods|problems|pushover|ranking|ratios|records|residuals|rules"
    r"|runs|scaling|splits|springs|stability|steel|storeys|working)\.csv"
)
"""All that the releases without a list could write."""
_WRITING_SECONDS = 5


def _line(name: str, content: bytes) -> str:
    return f"{hashlib.sha256(content).hexdigest()}  {name}"


def _of_an_unlisted_run(folder: Path) -> list[Path]:
    """Files with the kit's names, beside a report of the kit and not changed since."""
    report = folder / REPORT
    if not report.is_file() or b"Made with seismolab" not in report.read_bytes():
        return []
    finished = report.stat().st_mtime + _WRITING_SECONDS
    found = []
    for path in folder.iterdir():
        if not _UNLISTED_NAMES.fullmatch(path.name) or not path.is_file():
            continue
        has_our_form = path.suffix != ".csv" or path.read_bytes().startswith("\ufeff".encode())
        if has_our_form and path.stat().st_mtime <= finished:
            found.append(path)
    return found


def _earlier_run(folder: Path) -> tuple[list[Path], list[Path]]:
    """The files that the kit wrote: those that are still as it wrote them, and those changed."""
    if not (folder / LIST).is_file():
        return _of_an_unlisted_run(folder), []
    lines = (folder / LIST).read_text("utf-8", errors="replace").splitlines()
    names = {line.partition("  ")[2] for line in lines}
    listed = [path for path in folder.iterdir() if path.name in names and path.is_file()]
    unchanged = [path for path in listed if _line(path.name, path.read_bytes()) in lines]
    changed = [path for path in listed if path not in unchanged]
    return [*unchanged, folder / LIST], changed


def _move_all_or_none(moves: list[tuple[Path, Path]]) -> None:
    done = []
    try:
        for source, target in moves:
            source.rename(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.rename(source)
        raise


def _exchange(folder: Path, old: list[Path], new: Mapping[str, bytes]) -> None:
    """Every old file leaves before a new one comes. The report leaves first and comes last, so
    that even a program that is killed leaves no report beside only some of its tables."""
    lines = "".join(f"{_line(name, content)}\n" for name, content in new.items())
    new = {LIST: lines.encode(), **new}
    with tempfile.TemporaryDirectory(prefix=".writing-", dir=folder) as name_of_stage:
        stage = Path(name_of_stage)
        moves = []
        for path in sorted(old, key=lambda path: path.name != REPORT):
            moves.append((path, stage / f"old-{path.name}"))
        for name in sorted(new, key=lambda name: name == REPORT):
            (stage / name).write_bytes(new[name])
            moves.append((stage / name, folder / name))
        _move_all_or_none(moves)


def _replace_run(folder: Path, files: Mapping[str, bytes]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    old, changed = _earlier_run(folder)
    new = {}
    for name, content in files.items():
        path = folder / name
        if path in old or not (path.exists() or path.is_symlink()):
            new[name] = content
        elif not path.is_file() or path.read_bytes() != content:
            whose = "has changed since seismolab wrote it" if path in changed else "is your own"
            raise InputError(
                f"Nothing was written: the results would replace {path}, which {whose}. "
                "Move or rename it, or choose another folder."
            )
    _exchange(folder, old, new)
    for path in changed:
        if path.name not in files:
            tell(f"{path} is from an earlier run. It was kept, because it has been edited.")


def write_run(folder: Path, files: Mapping[str, bytes]) -> None:
    """Puts these files in place of an earlier run's. If that fails, the folder is as it was."""
    try:
        _replace_run(folder, files)
    except OSError as error:
        raise InputError(
            f"Cannot write the results in {folder}: {error.strerror}. Nothing there was changed. "
            "Close any of its files that another program has open, or choose another folder."
        ) from None
