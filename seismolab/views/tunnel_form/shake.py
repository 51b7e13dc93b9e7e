"""The Shake tab: the building under one record, on both bases side by side."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from ipywidgets import Widget

from seismolab import engine
from seismolab.codes.soil import contact_share
from seismolab.core.tables import verbatim
from seismolab.core.units import PERCENT, SMALL_LENGTH, TIME
from seismolab.studies.solver_check import Shaking
from seismolab.studies.tunnel_form.analysis import (
    ONSETS,
    Run,
    collapse_of,
    ground_motion,
    job,
    limits_of,
)
from seismolab.studies.tunnel_form.case import BASES, Case
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis
from seismolab.views.kit.player import Player, moving
from seismolab.views.kit.profiles import Profile, drift_axis, stepped
from seismolab.views.kit.runner import Runner, Work, job_work
from seismolab.views.kit.solver_check import check_view
from seismolab.views.kit.study_controls import script_download
from seismolab.views.kit.swaying import exaggeration
from seismolab.views.tunnel_form.charts import COLOURS
from seismolab.views.tunnel_form.drawings import DAMAGE, Elevation, line_names
from seismolab.views.tunnel_form.explorer import Explorer


@dataclass(frozen=True, eq=False)
class _Shaken:
    case: Case
    batch: engine.Batch
    """A run for each of the `BASES`."""


def _outcome(batch: engine.Batch, on_soil: bool) -> tuple[str, str]:
    """A caption, and its tone."""
    run: Run | None = batch.values[on_soil]
    if run is None:
        return f"No result. {verbatim(batch.failures[on_soil].message)}", "warning"
    if run.stopped:
        return f"Collapse: {collapse_of(run)}, and the run stopped.", "warning"
    drift = PERCENT.show(run.drift.max(), figures=2)
    beam = PERCENT.show(run.beam_rotation.max(), figures=2)
    return f"Peak drift {drift}; largest beam rotation in any wall {beam}.", "note"


def _uplift(page: Explorer, case: Case, run: Run | None) -> str:
    if run is None or not case.soil.uplift:
        return ""
    contact = float(contact_share(np.array(run.tilt / case.raft.uplift_tilt)))
    if contact == 1:
        return "The raft does not lift."
    gap = page.amount(run.tilt * (1 - contact) * case.raft.width, SMALL_LENGTH)
    return f"Up to {1 - contact:.0%} of the raft lifts, by {gap} at its edge."


def _shaking(page: Explorer, on_soil: bool) -> Shaking:
    """The run in view on one base, as `analyse` makes it."""
    case = page.case
    model = page.case.models[on_soil]
    _, motion = ground_motion(page.record, case.pga_of(page.record), case.cut_period)
    return Shaking(model.frame, motion, case.step, limits_of(model))


def side_by_side(page: Explorer) -> Widget:
    def prepare() -> Work[_Shaken]:
        jobs = [job(page.case, on_soil, page.record, animated=True) for on_soil in (False, True)]
        return job_work(page.name, jobs, partial(_Shaken, page.case))

    runner = Runner(page, "this building", page.inputs_in_view, prepare, in_view=True)

    def walls() -> Mapping[Any, str]:
        return line_names(runner.result.case if runner.result else page.case)

    line = page.picker("wall", "Wall shown", walls)
    drawings = [Elevation(page.units, on_soil) for on_soil in (False, True)]
    captions = [page_layout.Html() for _base in BASES]
    player = Player()
    profile = Profile(page.units, "Peak drift in these two runs", drift_axis(), 200)
    drifts = [
        profile.line(base, colour, width=3) for base, colour in zip(BASES, COLOURS, strict=True)
    ]
    net = profile.line("On soil, less rocking", COLOURS[1], "dashed", 1.5)
    roof = page.chart("Roof displacement", Axis("Time", TIME), Axis("Roof", SMALL_LENGTH), 200)
    traces = [
        roof.line(base, colour, width=1.5) for base, colour in zip(BASES, COLOURS, strict=True)
    ]
    cursor = roof.rule("x", colour=colours.INK, dash="solid")

    def show(shaken: _Shaken) -> None:
        wall = line.value
        case = shaken.case
        runs = shaken.batch.values
        animations = [run.animation if run else None for run in runs]
        good = [animation for animation in animations if animation]
        clock = max((animation.time for animation in good), key=len, default=np.arange(2.0))
        motions = [animation.motion.astype(float) for animation in good]
        factor = exaggeration(case.models[0].frame, np.zeros(1), *motions)
        tracks = [moving(cursor, clock[:, None])]
        for on_soil, run, animation in zip((False, True), runs, animations, strict=True):
            motion = np.zeros((clock.size, case.storeys + 3))
            onsets = np.full((len(case.models[0].parts), len(ONSETS)), np.inf)
            if run and animation:
                motion = np.transpose(
                    [np.interp(clock, animation.time, m) for m in animation.motion.T]
                )
                onsets = run.onsets
            period = case.period(on_soil)
            drawings[on_soil].title = f"{BASES[on_soil]}, T = {period:.2f} s, motion × {factor}"
            tracks += drawings[on_soil].tracks(case, wall, motion, factor, onsets)
            caption, tone = _outcome(shaken.batch, on_soil)
            captions[on_soil].say(caption, _uplift(page, case, run) if on_soil else "", tone=tone)
            drifts[on_soil].set(*(stepped(run.drift) if run else ()))
            traces[on_soil].set(*((animation.time, animation.motion[:, -1]) if animation else ()))
        net.set(*(stepped(runs[1].net_drift) if runs[1] else ()))
        largest = good[-1].time[np.abs(good[-1].motion[:, -1]).argmax()] if good else 0
        player.show(clock, *tracks, rest=largest)

    runner.draws_result(show, also=lambda: line.value)

    def script() -> tuple[str, str]:
        run = _shaking(page, on_soil=True)
        return "tunnel_form.py", engine.script(run.frame, record=run.record, step=run.step)

    sides = [page_layout.stack(*side) for side in zip(drawings, captions, strict=True)]
    legend = page_layout.SharedLegend(drawings, DAMAGE.items(), "■")
    animation = page_layout.stack(
        player, page_layout.row(*sides), legend, page_layout.row(roof, profile)
    )
    about = page_layout.note(
        "Each pier and beam is coloured by its own largest rotation so far, which rocking does not "
        "change. The gap under a raft that lifts is enlarged more than the rest, so that it can be "
        "seen. The animation shows the strongest 15 s of the record."
    )
    export = script_download("the run on soil", script)
    pickers = page_layout.row(page.record_picker, line)
    return page_layout.stack(pickers, runner, runner.dims(animation), about, export)


def in_opensees(page: Explorer) -> Widget:
    bases = {True: BASES[True], False: BASES[False]}
    check = check_view(page, bases, partial(_shaking, page), page.inputs_in_view)
    clock = page_layout.note("Time counts from the start of the run, and not of the whole record.")
    return page_layout.stack(page_layout.row(page.record_picker), check, clock)
