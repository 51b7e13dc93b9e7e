"""The Shake tab: a frame under two records side by side, and under a synthetic pulse."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from ipywidgets import Widget

from seismolab import engine
from seismolab.codes.fema356 import STATES
from seismolab.core.arrays import Array
from seismolab.core.tables import verbatim
from seismolab.core.units import ACCELERATION, FORCE, LENGTH, PERCENT, TIME, VELOCITY
from seismolab.motions import Record
from seismolab.studies.near_fault import pulse_sweep
from seismolab.studies.near_fault.analysis import KINDS
from seismolab.studies.near_fault.design import Model
from seismolab.studies.near_fault.runs import COLLAPSE, AnimatedRun
from seismolab.studies.solver_check import Shaking
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis, thinned
from seismolab.views.kit.player import Player, Track, moving
from seismolab.views.kit.profiles import Profile, drift_axis, stepped
from seismolab.views.kit.runner import Runner, Work, job_work
from seismolab.views.kit.selections import StepSlider
from seismolab.views.kit.solver_check import check_view
from seismolab.views.kit.study_controls import script_download
from seismolab.views.kit.swaying import SwayingFrame, exaggeration, hinge_keys
from seismolab.views.near_fault.explorer import COLOURS, Explorer

_SHAPE_COLOURS = {"directivity": colours.RED, "fling": colours.PURPLE}
_CLOCK = 0.04 * np.arange(-375, 501)


def _legend(*drawings: SwayingFrame) -> Widget:
    return page_layout.SharedLegend(drawings, hinge_keys(STATES[1:]))


def _worst_instant(run: AnimatedRun) -> float:
    return float(run.time[np.abs(np.diff(run.sway, prepend=0)).max(axis=1).argmax()])


def _animation(
    drawing: SwayingFrame, model: Model, run: AnimatedRun | None, times: Array, factor: float
) -> list[Track]:
    """A failed run leaves the frame at rest."""
    frame = model.frame
    if run is None:
        still = np.zeros((times.size, len(frame.members), 2), dtype=int)
        return drawing.tracks(frame, np.zeros((times.size, model.storeys)), still)
    sway = np.transpose([np.interp(times, run.time, floor) for floor in run.sway.T])
    levels = (times[:, None, None, None] + 1e-4 >= run.onsets).sum(axis=-1)
    return drawing.tracks(frame, factor * sway, levels)


def _outcome(page: Explorer, batch: engine.Batch, index: int) -> str:
    run: AnimatedRun | None = batch.values[index]
    if run is None:
        return f"No result. {verbatim(batch.failures[index].message)}"
    if run.collapsed:
        return f"Collapsed: storey {run.drift.argmax() + 1} exceeded 10% drift."
    return (
        f"Drift {PERCENT.show(run.drift.max())} in storey {run.drift.argmax() + 1}; base shear "
        f"{page.amount(run.base_shear, FORCE)}."
    )


@dataclass(frozen=True, eq=False)
class _Shaken:
    model: Model
    records: list[Record]
    batch: engine.Batch


def side_by_side(page: Explorer) -> Widget:
    def prepare() -> Work[_Shaken]:
        jobs = [page.plan.job(page.model, page.record(kind), animated=True) for kind in KINDS]
        records = [page.scaled(kind) for kind in KINDS]
        return job_work(page.name, jobs, partial(_Shaken, page.model, records))

    runner = Runner(page, "this frame", page.inputs_in_view, prepare, in_view=True)
    drawings = [SwayingFrame(page.units) for _kind in KINDS]
    captions = [page_layout.Html() for _kind in KINDS]
    player = Player()
    profile = Profile(page.units, "Peak drift in these two runs", drift_axis(), 200)
    peaks = [profile.line(label, COLOURS[kind], width=3) for kind, label in KINDS.items()]
    x = Axis("Time from each frame's largest drift", TIME)
    ground = page.chart("Ground velocity", x, Axis("Velocity", VELOCITY), 200)
    traces = [ground.line(label, COLOURS[kind], width=1.6) for kind, label in KINDS.items()]
    cursor = ground.rule("x", colour=colours.INK, dash="solid")

    @runner.draws_result
    def _(shaken: _Shaken) -> None:
        runs: tuple[AnimatedRun | None, ...] = shaken.batch.values
        done = [run for run in runs if run]
        factor = exaggeration(shaken.model.frame, np.zeros(1), *(run.sway for run in done))
        spans = np.array(
            [run.time[[0, -1]] - _worst_instant(run) for run in done] or [np.arange(2.0)]
        )
        clock = _CLOCK[(spans.min() - 0.04 <= _CLOCK) & (spans.max() + 0.04 >= _CLOCK)]
        ground.x.low = clock[0]
        ground.x.high = clock[-1]
        tracks = []
        for n, (label, run, record) in enumerate(
            zip(KINDS.values(), runs, shaken.records, strict=True)
        ):
            zero = _worst_instant(run) if run else 0.0
            pga = ACCELERATION.show(record.pga, figures=2)
            drawings[n].title = f"{label}, PGA {pga}, displacements × {factor}"
            tracks += _animation(drawings[n], shaken.model, run, clock + zero, factor)
            captions[n].say(_outcome(page, shaken.batch, n), tone="note" if run else "warning")
            peaks[n].set(*(stepped(run.drift) if run else ()))
            time = record.time - zero
            inside = (time >= clock[0]) & (time <= clock[-1])
            traces[n].set(*thinned(time[inside], record.velocity[inside]))
        player.show(clock, *tracks, moving(cursor, clock[:, None]), rest=0)

    def script() -> tuple[str, str]:
        return "near_fault_frame.py", engine.script(page.model.frame, record=page.scaled("near"))

    frames = [page_layout.stack(d, c) for d, c in zip(drawings, captions, strict=True)]
    animation = page_layout.stack(
        player, page_layout.row(*frames), _legend(*drawings), page_layout.row(ground, profile)
    )
    export = script_download("the near-fault run", script)
    return page_layout.stack(
        page_layout.row(*page.pickers.values()), runner, runner.dims(animation), export
    )


def in_opensees(page: Explorer) -> Widget:
    def shaking(kind: str) -> Shaking:
        return Shaking(page.model.frame, page.scaled(kind), limits=(COLLAPSE,))

    check = check_view(page, KINDS, shaking, page.inputs_in_view)
    return page_layout.stack(page_layout.row(*page.pickers.values()), check)


def pulse_period(page: Explorer) -> Widget:
    ratios = pulse_sweep.RATIOS
    shapes = pulse_sweep.SHAPES
    shape = page.picker("pulse", "Kind of pulse", shapes)
    slider = StepSlider(page, "pulse period", "Pulse period T_p / T_1", ratios, 4)
    strength = page.number("pulse_pgv", "Pulse's peak velocity", (0.1, 2, 0.1))

    def prepare() -> Work[dict[str, pulse_sweep.Sweep]]:
        model = page.model
        pgv = page.settings.pulse_pgv
        finish = partial(pulse_sweep.both_shapes, model, pgv)
        return job_work(page.name, pulse_sweep.jobs(model, pgv, shapes), finish)

    runner = Runner(page, "the pulses", lambda: (page.model, page.settings.pulse_pgv), prepare)
    drawing = SwayingFrame(page.units)
    player = Player()
    about = page_layout.Html()
    x = Axis("T_p / T_1", low=0, high=4.1)
    y = Axis("Peak storey drift", PERCENT, low=0)
    curve = page.chart("Drift against the pulse's period", x, y, 170)
    band = curve.area("Paper's critical range", colours.ORANGE, 0.15)
    worst = {key: curve.line(label, _SHAPE_COLOURS[key], width=3) for key, label in shapes.items()}
    first = curve.line("First storey", colours.INK, "dashed", 1.5)
    now = curve.points(colour=colours.INK, size=13)
    profile = Profile(page.units, "Under this pulse", drift_axis(), 170)
    others = profile.lines("Other periods")
    this = profile.line("This one", colours.INK, width=3)
    ground = {
        motion: page.chart("", Axis(f"Ground {motion} against time", TIME), y, 105)
        for motion, y in (("velocity", Axis("v", VELOCITY)), ("displacement", Axis("u", LENGTH)))
    }
    traces = {
        (motion, key): chart.line(colour=_SHAPE_COLOURS[key])
        for motion, chart in ground.items()
        for key in shapes
    }
    cursors = [chart.rule("x", "", colours.INK, "solid") for chart in ground.values()]

    @page.draws
    def _() -> None:
        sweeps: dict[str, pulse_sweep.Sweep] | None = runner.result
        if sweeps is None:
            return
        swept = sweeps[shape.value]
        ratio = ratios[slider.index]
        model = swept.model
        drifts = swept.drifts
        run = swept.runs[slider.index]
        records = {key: pulse_sweep.pulse(model, ratio, swept.pgv, key) for key in shapes}
        peaks = {key: one.drifts.max(axis=1) for key, one in sweeps.items()}
        top = 1.08 * np.nanmax(np.hstack([*peaks.values(), 1e-3]))
        band.set([0.5, 2.5, 2.5, 0.5], [0, 0, top, top])
        for key, line in worst.items():
            line.set(ratios, peaks[key])
        first.set(ratios, drifts[:, 0])
        now.set([ratio], [peaks[shape.value][slider.index]])
        others.set(*zip(*map(stepped, drifts), strict=True))
        this.set(*stepped(drifts[slider.index]))
        for (motion, key), trace in traces.items():
            trace.set(*thinned(records[key].time, getattr(records[key], motion)))
        record = records[shape.value]
        times = np.arange(0, record.duration, 0.04)
        sways = (run.sway for one in sweeps.values() for run in one.runs if run)
        factor = exaggeration(model.frame, np.zeros(1), *sways)
        drawing.title = f"T_1 = {model.period:.2f} s, displacements × {factor}"
        tracks = _animation(drawing, model, run, times, factor)
        tracks += [moving(cursor, times[:, None]) for cursor in cursors]
        player.show(times, *tracks, rest=_worst_instant(run) if run else 0)
        about.say(
            f"{shapes[shape.value]}: a pulse of {ratio * model.period:.2f} s, with a PGA of "
            f"{ACCELERATION.show(record.pga, figures=2)}. "
            f"{_outcome(page, swept.batch, slider.index)} {swept.batch.missing}"
        )

    why = page_layout.note(
        "Forward directivity moves the ground in one direction and then back. A fling step comes "
        "from the slip of the fault: the ground has a permanent displacement. The paper studies "
        "only directivity.",
        "Every pulse has the same peak velocity, so a short one has a large PGA. Short pulses "
        "excite the higher modes. The first storey's drift is largest under longer pulses.",
    )
    animation = page_layout.stack(
        about,
        player,
        page_layout.row(
            page_layout.stack(drawing, _legend(drawing)), page_layout.stack(curve, profile)
        ),
        page_layout.row(*ground.values()),
        why,
    )
    return page_layout.stack(
        page_layout.row(shape, slider, strength), runner, runner.dims(animation)
    )
