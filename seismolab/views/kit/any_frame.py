"""Views that suit any frame, for a study that has none of its own."""

from collections.abc import Callable, Hashable
from functools import lru_cache, partial
from typing import Any

from ipywidgets import Widget

from seismolab.core.tables import verbatim
from seismolab.engine import Batch, Job, shake
from seismolab.structures import Frame
from seismolab.studies.solver_check import Shaking
from seismolab.views.kit import page_layout
from seismolab.views.kit.animation import Animation
from seismolab.views.kit.page import Page
from seismolab.views.kit.runner import Runner, Work, job_work

_HISTORY_STEP = 0.05


def frame_view(page: Page[Any, Any], frame: Callable[[], Frame]) -> Widget:
    """The frame at rest."""
    drawing = Animation(page.units)

    @page.draws
    def _() -> None:
        drawing.rest(frame())

    return drawing


def motion_view(
    page: Page[Any, Any], shaking: Callable[[], Shaking], key: Callable[[], Hashable]
) -> Widget:
    """The frame in motion. `key()` gives all that `shaking()` depends on."""

    def finish(frame: Frame, batch: Batch) -> tuple[Frame, Batch]:
        return frame, batch

    def prepare() -> Work[tuple[Frame, Batch]]:
        case = shaking()
        options = {"step": case.step, "limits": case.limits, "history_step": _HISTORY_STEP}
        job = Job(shake, case.frame, case.record, version=1, **options)
        return job_work(page.name, [job], partial(finish, case.frame))

    runner = Runner(page, "this frame", key, prepare, in_view=True)
    animation = Animation(page.units)

    # The animation is large, so it is sent again only when it changes.
    @lru_cache(maxsize=1)
    def show(frame: Frame, batch: Batch) -> None:
        if batch.failures:
            animation.player.show([0.0])
            animation.rest(frame)
            animation.about.say(verbatim(batch.failures[0].message), tone="warning")
        else:
            animation.move(frame, batch.values[0])

    page.draws(lambda: show(*runner.result) if runner.result else None)
    return page_layout.stack(
        runner, runner.dims(page_layout.stack(animation.about, animation.player, animation))
    )
