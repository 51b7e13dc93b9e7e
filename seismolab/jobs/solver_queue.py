"""One limit on the solvers at work, for every process whose SEISMOLAB_QUEUE names the same folder.

A solver holds a lock on one of the folder's places, which the system frees however it ends. Batches
wait in the order of their tickets, and a ticket that nobody renews lapses. So a process that is
killed leaves nothing that holds up the others.
"""

import os
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Generator
from contextlib import suppress
from contextvars import ContextVar
from pathlib import Path
from typing import IO, Literal

VARIABLE = "SEISMOLAB_QUEUE"
# Starting a worker process takes about a second, so much shorter turns would be spent on that.
TURN_SECONDS = 10.0
THREAD_SECONDS = 1.0
"""The turn of a solver that needs no process."""
_LAPSE_SECONDS = 3.0

listener: ContextVar[Callable[[int | None], object]] = ContextVar("listener")
"""Told how many batches are ahead while this thread's batch waits, and None when it goes on."""
Priority = Literal["urgent", "normal", "background"]
priority: ContextVar[Priority] = ContextVar("priority", default="normal")
"""Of this thread's batch. An urgent one, such as follows a slider, skips the queue. One in the
background gives way to other programs."""

_guard = threading.Lock()
_tickets: dict[str, Path] = {}
_ahead: dict[str, int] = {}
_held: Counter[str] = Counter()


def give_way() -> None:
    """Lowers this thread's share of a busy processor. Only Linux can do that for one thread."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)


def prepare(folder: Path, solvers: int) -> None:
    """Makes `folder` a queue with this many places, for all the users who can reach it."""
    (folder / "waiting").mkdir(parents=True, exist_ok=True)
    (folder / "waiting").chmod(0o1777)
    places = {folder / f"place-{n}" for n in range(solvers)}
    for place in places:
        place.touch()
        place.chmod(0o644)
    for spare in set(folder.glob("place-*")) - places:
        spare.unlink()


def _lock(path: Path) -> IO[bytes] | None:
    file = path.open("rb")
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        file.close()
        return None
    return file


def _waiting(folder: Path) -> list[Path]:
    live = []
    for ticket in sorted(folder.glob("waiting/*")):
        with suppress(OSError):
            if abs(time.time() - ticket.stat().st_mtime) < _LAPSE_SECONDS:
                live.append(ticket)
            else:
                ticket.unlink()
    return live


class Turn:
    """The right to run one solver, for as long as `lock` is open in any process."""

    def __init__(self, folder: Path, batch: str, lock: IO[bytes]) -> None:
        self._folder = folder
        self._batch = batch
        self.lock = lock
        self._start = time.monotonic()
        self.seconds = TURN_SECONDS
        _held[batch] += 1

    @property
    def over(self) -> bool:
        """Whether it has lasted long enough, and another batch is waiting."""
        if time.monotonic() - self._start < self.seconds:
            return False
        return any(ticket != _tickets.get(self._batch) for ticket in _waiting(self._folder))

    def end(self) -> None:
        with _guard:
            self.lock.close()
            _held[self._batch] -= 1
            if not _held[self._batch]:
                del _held[self._batch]


def queue_folder() -> Path | None:
    return Path(os.environ[VARIABLE]) if os.environ.get(VARIABLE) else None


def ask(folder: Path, batch: str) -> Turn | None:
    """A turn, if it has come. Otherwise keep asking, or `leave`.

    A batch has one ticket however many solvers it wants, and after each turn it goes to the back.
    """
    places = sorted(folder.glob("place-*"))
    if not places:
        raise RuntimeError(f"{VARIABLE} names no queue. Restart the server, or unset it.")
    with _guard:
        name = f"{time.time_ns():020}-{os.urandom(4).hex()}"
        ticket = _tickets.setdefault(batch, folder / "waiting" / name)
        ticket.touch()
        _ahead[batch] = sum(other < ticket for other in _waiting(folder))
        lock = None if _ahead[batch] else next(filter(None, map(_lock, places)), None)
        turn = lock and Turn(folder, batch, lock)
    if turn:
        leave(batch)
    return turn or None


def pause(batch: str) -> float:
    """Seconds until this batch should ask again. In a long queue, asking often would use a core."""
    return min(0.1 + 0.05 * _ahead.get(batch, 0), 0.5)


def wait_for_turn() -> Generator[None, None, Turn | None]:
    """A turn for work that is no job, or None if there is no queue. It yields while it waits."""
    folder = queue_folder()
    name = os.urandom(8).hex()
    turn = None
    tell = listener.get(lambda ahead: None)
    try:
        while folder and not (turn := ask(folder, name)):
            tell(ahead(name))
            time.sleep(pause(name))
            yield
    finally:
        leave(name)
    tell(None)
    return turn


def leave(batch: str) -> None:
    with _guard, suppress(KeyError, OSError):
        _ahead.pop(batch, None)
        _tickets.pop(batch).unlink()


def ahead(batch: str) -> int | None:
    """How many batches are before this one; None unless it is waiting, with no solver at work."""
    with _guard:
        return None if batch in _held else _ahead.get(batch)
