"""The Shake tab: the frame in view under one record."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from ipywidgets import Widget

from seismolab import engine
from seismolab.core.arrays import Array
from seismolab.core.tables import verbatim
from seismolab.core.units import ACCELERATION, PERCENT, SMALL_LENGTH, TIME
from seismolab.motions import Record
from seismolab.studies.cd.analysis import COLLAPSE, Run
from seismolab.studies.cd.animation import Animation, animate
from seismolab.studies.cd.design import Model
from seismolab.studies.cd.factors import Stiffness, elastic_displacement, stiffness_of
from seismolab.studies.cd.paper import CODE_DF
from seismolab.studies.solver_check import Shaking
from seismolab.views.cd.charts import ByFloor, up
from seismolab.views.cd.explorer import Explorer
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis, thinned
from seismolab.views.kit.player import Player, moving
from seismolab.views.kit.runner import Runner, Work, job_work
from seismolab.views.kit.solver_check import check_view
from seismolab.views.kit.study_controls import script_download
from seismolab.views.kit.swaying import HEIGHT, SwayingFrame, exaggeration, hinge_keys


@dataclass(frozen=True, eq=False)
class _Shaken:
    """A frame, the record as it was scaled, and the batch of their one run."""

    model: Model
    record: Record
    batch: engine.Batch


def _both_ways(values: Array) -> tuple[Array, Array]:
    floors = up(values)[1]
    return np.r_[values, np.nan, -values], np.r_[floors, np.nan, floors]


def _outcome(run: Run, df: Array) -> str:
    storey = run.drift.argmax() + 1
    if run.collapsed:
        return f"Collapsed: storey {storey} passed 10% drift."
    shear = f"Column shear reaches {run.shear.max():.0%} of its strength"
    if run.shear.max() > 1:
        shear += f": storey {run.shear.argmax() + 1} would fail in shear, which is not modelled"
    return (
        f"In this run, DF is {df[0]:.2f} at the first floor and {df[-1]:.2f} at the roof. The "
        f"largest drift is {PERCENT.show(run.drift.max())}, in storey {storey}. {shear}."
    )


def one_record(page: Explorer) -> Widget:
    """The frame in motion, beside the displacements that the code expects."""

    def prepare() -> Work[_Shaken]:
        record = page.record.record
        job = engine.Job(animate, page.model.recipe, record, page.factor)
        return job_work(page.name, [job], partial(_Shaken, page.model, page.scaled))

    runner = Runner(page, "this frame", page.inputs_in_view, prepare, in_view=True)
    drawing = SwayingFrame(page.units)
    player = Player()
    about = page_layout.Html()
    across = Axis("Displacement from the ground", SMALL_LENGTH)
    profile = ByFloor(page.units, "Floor displacements", across, HEIGHT - 20)
    code = profile.line("±0.7R × elastic", colours.GREY, "dashed")
    peak = profile.line("±Peak in this run", colours.RED)
    now = profile.line("Now", colours.BLUE, width=3)
    ground = page.chart("", Axis("Time", TIME), Axis("Ground", ACCELERATION), 110)
    trace = ground.line(width=1)
    cursor = ground.rule("x", colour=colours.INK, dash="solid")
    legend = page_layout.SharedLegend(
        [drawing], hinge_keys(["Hinge past yield", "Past its peak moment"])
    )
    animation = page_layout.stack(
        player, page_layout.row(page_layout.stack(drawing, legend), profile), ground
    )

    def stiffness() -> Stiffness:
        return stiffness_of(page.settings.fitting)

    def show(shaken: _Shaken) -> None:
        motion: Animation | None = shaken.batch.values[0]
        animation.layout.display = None if motion else "none"
        if motion is None:
            about.say(f"No result. {verbatim(shaken.batch.failures[0].message)}", tone="warning")
            return
        run = motion.run
        recipe = shaken.model.recipe
        frame = shaken.model.frame
        record = shaken.record
        elastic = elastic_displacement(recipe.brief, run, stiffness())
        unreduced = recipe.brief.behaviour_factor * elastic
        about.say(_outcome(run, run.displacement / unreduced))
        code.set(*_both_ways(CODE_DF * unreduced))
        peak.set(*_both_ways(run.displacement))
        shown = (record.time >= motion.time[0]) & (record.time <= motion.time[-1])
        trace.set(*thinned(record.time[shown], record.acceleration[shown]))

        sway = motion.sway.astype(float)
        factor = exaggeration(frame, sway)
        pga = ACCELERATION.show(record.pga, figures=2)
        drawing.title = f"{recipe.name}, PGA {pga}, sway × {factor}"
        levels = (motion.time[:, None, None, None] + 1e-4 >= motion.onsets).sum(axis=-1)
        tracks = (
            *drawing.tracks(frame, factor * sway, levels),
            moving(now, *up(sway)),
            moving(cursor, motion.time[:, None]),
        )
        player.show(motion.time, *tracks, rest=motion.time[np.abs(sway[:, -1]).argmax()])

    runner.draws_result(show, also=stiffness)

    def script() -> tuple[str, str]:
        return f"{page.frame.value}.py", engine.script(page.model.frame, record=page.scaled)

    return page_layout.stack(
        page_layout.toolbar(page.record, runner),
        runner.dims(page_layout.stack(about, animation)),
        script_download("this run", script),
    )


def in_opensees(page: Explorer) -> Widget:
    """The run in view, in both solvers."""

    def shaking(_case: str) -> Shaking:
        return Shaking(page.model.frame, page.scaled, limits=(COLLAPSE,))

    check = check_view(page, {"shown": "The run in view"}, shaking, page.inputs_in_view)
    return page_layout.stack(page_layout.toolbar(page.record), check)
