"""The Shake tab: the two designs shaken and pushed."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from ipywidgets import Widget

from seismolab import engine
from seismolab.core.arrays import Array
from seismolab.core.tables import verbatim
from seismolab.core.units import ACCELERATION, FORCE, PERCENT, SMALL_LENGTH, TIME
from seismolab.motions import Record
from seismolab.studies.bracing.analysis import BUCKLES, YIELDS, setup_of
from seismolab.studies.bracing.animation_jobs import (
    AnimationData,
    Pushover,
    animation_job,
    pushover_jobs,
)
from seismolab.studies.bracing.design import METHODS, Model, Pair
from seismolab.studies.bracing.results import in_g
from seismolab.studies.solver_check import Shaking
from seismolab.views.bracing.charts import EventChart
from seismolab.views.bracing.drawing import BracedFrame, legend
from seismolab.views.bracing.explorer import Explorer
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis, thinned
from seismolab.views.kit.player import Player, moving
from seismolab.views.kit.runner import Runner, Work, job_work
from seismolab.views.kit.solver_check import check_view
from seismolab.views.kit.study_controls import script_download
from seismolab.views.kit.swaying import exaggeration

_MOST_INSTANTS = 500


@dataclass(frozen=True, eq=False)
class _Shaken:
    pair: Pair
    motion: Record
    batch: engine.Batch


def _caption(shaken: _Shaken, n: int, limit: float | None) -> str:
    """`limit` is the least PGA at which this design failed in the incremental analysis."""
    animation: AnimationData | None = shaken.batch.values[n]
    if animation is None:
        return f"No result. {verbatim(shaken.batch.failures[n].message)}"
    names = [event.name for event in animation.events]
    damage = (
        f"Of {len(shaken.pair[n].layout.each_brace)} braces, {names.count(BUCKLES)} "
        f"buckled and {names.count(YIELDS)} yielded. "
        f"Drift {PERCENT.show(animation.drift, figures=2)}."
    )
    if animation.outcome:
        return f"Stopped at {animation.time[-1]:.1f} s: {animation.outcome}. {damage}"
    if limit is not None and limit < shaken.motion.pga:
        damage += f" Yet it fails at {in_g(limit)}: damage does not always grow with the PGA."
    usage = animation.column_usage
    return f"It holds, with its columns at up to {usage:.0%} of their buckling load. {damage}"


def _clock(animations: list[AnimationData], motion: Record) -> Array:
    """The instants to play (s), until just after the last event or the largest drift."""
    moments = [animation.time[animation.worst] for animation in animations]
    moments += [event.time for animation in animations for event in animation.events]
    end = min(max(moments, default=0) + 3, motion.duration)
    step = 0.02 * np.ceil(end / 0.02 / _MOST_INSTANTS)
    clock: Array = np.arange(0, end + step, step)
    return clock


def side_by_side(page: Explorer) -> Widget:
    def prepare() -> Work[_Shaken]:
        jobs = [animation_job(model, page.record, page.settings.shown.pga) for model in page.pair]
        return job_work(page.name, jobs, partial(_Shaken, page.pair, page.motion(page.pair.code)))

    runner = Runner(page, "this frame", page.inputs_in_view, prepare, in_view=True)
    drawings = [BracedFrame(page.units) for _method in METHODS]
    captions = [page_layout.Html() for _method in METHODS]
    player = Player()
    x = Axis("Time", TIME)
    y = Axis("Acceleration", ACCELERATION)
    ground = page.chart("The ground's acceleration", x, y, 150)
    trace = ground.line(width=1.2)
    cursor = ground.rule("x", colour=colours.INK, dash="solid")

    @runner.draws_result
    def _(shaken: _Shaken) -> None:
        motion = shaken.motion
        animations = [animation for animation in shaken.batch.values if animation]
        factor = exaggeration(shaken.pair.code.frame, np.zeros(1), *(f.sway for f in animations))
        clock = _clock(animations, motion)
        tracks = []
        for n, model in enumerate(shaken.pair):
            animation = shaken.batch.values[n]
            drawings[n].title = f"{METHODS[model.method]} at {in_g(motion.pga)}, sway × {factor}"
            tracks += drawings[n].tracks(model, animation, clock, factor)
        seen = motion.time <= clock[-1]
        trace.set(*thinned(motion.time[seen], motion.acceleration[seen]))
        player.show(clock, *tracks, moving(cursor, clock[:, None]))

    @page.draws
    def _() -> None:
        if (shaken := runner.result) is None:
            return
        cases = [] if runner.stale or page.ladders.stale else page.cases
        for n, animation in enumerate(shaken.batch.values):
            sound = animation is not None and not animation.outcome
            text = _caption(shaken, n, cases[n].pga() if cases else None)
            captions[n].say(text, tone="note" if sound else "warning")

    def script(n: int) -> tuple[str, str]:
        model = page.pair[n]
        return f"bracing_{model.method}.py", engine.script(model.frame, record=page.motion(model))

    exports = [
        script_download(f"the {label.lower()}", partial(script, n))
        for n, label in enumerate(METHODS.values())
    ]
    frames = [page_layout.stack(d, c) for d, c in zip(drawings, captions, strict=True)]
    still = page_layout.note("Until you press Play, each frame is drawn at its largest drift.")
    content = page_layout.stack(player, page_layout.row(*frames), legend(drawings), still, ground)
    return page_layout.stack(runner, runner.dims(content), page_layout.toolbar(*exports))


def in_opensees(page: Explorer) -> Widget:
    def shaking(n: int) -> Shaking:
        setup = setup_of(page.pair[n])
        return Shaking(setup.frame, page.motion(page.pair[n]), setup.step, setup.limits)

    fibres = page_layout.note(
        "In OpenSees a bowed strut becomes a brace of many fibres. That is another model, so the "
        "runs differ once braces buckle, and OpenSees can take a minute. Braces that buckle "
        "elastically are the same in both solvers."
    )
    check = check_view(page, dict(enumerate(METHODS.values())), shaking, page.inputs_in_view)
    return page_layout.stack(fibres, check)


def _pushover_caption(model: Model, pushed: Pushover) -> str:
    subject = METHODS[model.method]
    if model.layout.system == "Z":
        subject += f", with the diagonals in {'tension' if pushed.roof[-1] > 0 else 'compression'}"
    overstrength = np.abs(pushed.base_shear).max() / model.base_shear
    order = ", then ".join(sorted(pushed.first, key=pushed.first.__getitem__))
    caption = (
        f"{subject}: {overstrength:.1f} times the design shear, with columns at up to "
        f"{min(pushed.column_usage, 1):.0%} of their buckling load. {order.capitalize()}."
    )
    if not pushed.finished:
        caption += " The solver found no equilibrium beyond the curve's end."
    return caption


def pushover(page: Explorer) -> Widget:
    def prepare() -> Work[tuple[list[Model], engine.Batch]]:
        pushes = [(model, job) for model in page.pair for job in pushover_jobs(model)]
        models = [model for model, _ in pushes]
        jobs = [job for _, job in pushes]
        return job_work(page.name, jobs, lambda batch: (models, batch))

    runner = Runner(page, "the pushovers", lambda: page.pair, prepare, in_view=True)
    x = Axis("Roof displacement", SMALL_LENGTH)
    y = Axis("Base shear", FORCE)
    chart = EventChart(page.units, "Pushed by the code's floor forces", x, y, 360)
    design_shear = chart.rule("y", "Design base shear")
    about = page_layout.Html()

    @page.draws
    def _() -> None:
        if runner.result is None:
            return
        models, batch = runner.result
        done = [(m, pushed) for m, pushed in zip(models, batch.values, strict=True) if pushed]
        for method, series in chart.curves.items():
            own = [(p.roof, p.base_shear) for model, p in done if model.method == method]
            series.set(*zip(*own, strict=True))
        chart.mark(
            [
                (event, p.roof[step], p.base_shear[step], f"{model.method} design: {event}")
                for model, p in done
                for event, step in p.first.items()
            ]
        )
        ways = (1, -1) if models[0].layout.system == "Z" else (1,)
        design_shear.set([way * models[0].base_shear for way in ways])
        about.say(*(_pushover_caption(model, pushed) for model, pushed in done), batch.missing)

    remark = page_layout.note(
        "A sudden drop is a storey whose braces buckle and lose load. A column that buckles "
        "under real shaking may not buckle under one fixed pattern of forces: compare "
        "Incremental analysis, under Results."
    )
    return page_layout.stack(runner, runner.dims(page_layout.stack(chart, about)), remark)
