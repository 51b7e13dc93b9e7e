"""The progress of a run, as a line under the notebook's cell that started it."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from seismolab.jobs.tasks import Progress


def _in_a_cell() -> bool:
    """A page's work has a thread of its own, and shows its progress on the page."""
    ipython = sys.modules.get("IPython")
    in_a_kernel = hasattr(ipython and ipython.get_ipython(), "kernel")
    return in_a_kernel and threading.current_thread() is threading.main_thread()


@contextmanager
def in_a_notebook(progress: Progress | None) -> Iterator[Progress | None]:
    """Gives `progress`; or, if that is None in a notebook, one that shows a bar until the end."""
    if progress is not None or not _in_a_cell():
        yield progress
        return
    from IPython.display import DisplayHandle

    def show(done: int, total: int) -> None:
        text = f"{done} of {total} analyses are done."
        bar = f'<progress value="{done}" max="{total}"></progress>'
        line.update({"text/plain": text, "text/html": f"{bar} {text}"}, raw=True)

    line = DisplayHandle()
    line.display({"text/plain": "Preparing the analyses…"}, raw=True)
    try:
        yield show
    finally:
        line.update({"text/plain": ""}, raw=True)
