"""The tabs Pushover and Shake."""

from functools import lru_cache, partial

import numpy as np
from bokeh import models
from ipywidgets import Widget

from seismolab.core.errors import InputError
from seismolab.core.tables import Table, table_of, verbatim
from seismolab.core.units import ACCELERATION, FORCE, PERCENT, SMALL_LENGTH, TIME
from seismolab.engine import Batch
from seismolab.motions import Record
from seismolab.motions.scaling import scaling_warnings
from seismolab.studies.frame import tables, working
from seismolab.studies.frame.analysis import AnimationData, pushover_job, sa_of, shaking_job
from seismolab.studies.frame.capacity import Capacity
from seismolab.studies.frame.design import Model
from seismolab.studies.frame.existing import first_failures
from seismolab.studies.solver_check import Shaking
from seismolab.views.frame import charts
from seismolab.views.frame.drawing import MovingFrame, damage_legend, frame_picker
from seismolab.views.frame.explorer import Explorer
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis, thinned
from seismolab.views.kit.player import Player, growing, moving
from seismolab.views.kit.profiles import Profile, drift_axis, stepped
from seismolab.views.kit.records import record_controls
from seismolab.views.kit.runner import Runner, Work, job_work
from seismolab.views.kit.solver_check import check_view
from seismolab.views.kit.study_controls import script_download

_PUSH_SECONDS = 10.0
# Dragging on the curve moves the player's slider, all in the browser.
_DRAG = """const canvas = [...seismolab.canvases].find((one) => one.doc === curve.document);
const slider = canvas.closest(".sl-pushover").querySelector(".sl-player input");
const reach = curve.data.x.at(-1);
if (slider && reach) {
  slider.value = (cb_obj.x / reach) * slider.max;
  slider.dispatchEvent(new Event("input"));
}"""


def _failure(batch: Batch) -> str:
    return f"No result. {verbatim(batch.failures[0].message)}"


def pushover(page: Explorer) -> Widget:
    def finish(model: Model, batch: Batch) -> Capacity:
        if batch.failures:
            raise InputError(batch.failures[0].message)
        return Capacity(model, batch.values[0])

    def prepare() -> Work[Capacity]:
        return job_work(page.name, [pushover_job(page.model)], partial(finish, page.model))

    runner = Runner(page, "the pushover", lambda: page.model.settings, prepare, in_view=True)
    drawing = MovingFrame(page.units, 340)
    player = Player()
    about = page_layout.Html()
    curve = charts.PushoverChart(page.units, 300)
    demand = charts.DemandChart(page.units, 260)
    now = curve.points(colour=colours.BLUE, size=15)
    compared = page_layout.Html()
    curve.title = "Pushover curve (drag along it)"
    shown = frame_picker(page, "frame pushed")
    curve.figure.toolbar.active_drag = None
    for event in ("pan", "tap"):
        curve.figure.js_on_event(
            event, models.CustomJS(args={"curve": curve.curve.source}, code=_DRAG)
        )

    # The animation is large, so it is sent again only when it changes.
    @lru_cache(maxsize=1)
    def show(capacity: Capacity, frame: int, _units: str) -> None:
        animation = capacity.animation
        roof = capacity.roof
        point = moving(now, roof[:, None], capacity.shear[:, None])
        times = _PUSH_SECONDS * roof / roof[-1]
        rest = np.interp(capacity.target_displacement, roof, times)
        if capacity.model.settings.existing:
            rest = times[-1]
        player.show(
            times,
            *drawing.damaged(capacity.model, animation, frame),
            point,
            rest=rest,
            timed=False,
        )

    @page.draws
    def _() -> None:
        capacity: Capacity | None = runner.result
        if capacity is None:
            return
        median = None if runner.stale else charts.median_roof(page.so_far)
        for chart in (curve, demand):
            chart.show(capacity, median)
        show(capacity, shown.value, page.units.system)
        histories = "The response histories are not finished yet."
        if median is not None:
            histories = f"The histories' median is {page.amount(median, SMALL_LENGTH)}."
        if median == np.inf:
            histories = "The frame collapses in half of the response histories, or more."
        about.say(f"{capacity.describe(page.units.system)} {histories}")
        n2 = capacity.n2
        pushed = page.amount(capacity.yield_displacement, SMALL_LENGTH)
        overstrength = "Overstrength is the largest base shear over the design shear. "
        if page.settings.existing:
            overstrength = ""
        compared.say(
            f"The forces follow mass times the first mode. {overstrength}The ultimate "
            "displacement is where a fifth of the strength is lost, or the curve ends. Ductility "
            f"is that divided by the yield displacement of {pushed}.",
            working.model_note(capacity.model.settings),
            f"N2 divides the curve by Γ = {capacity.participation:.2f} to make an oscillator. Its "
            f"period T* = {n2.period:.2f} s and its strength of "
            f"{ACCELERATION.show(n2.yield_acceleration, figures=2)} give a displacement of "
            f"{page.amount(n2.displacement, SMALL_LENGTH)} under the design spectrum. The roof "
            "moves Γ times that. The method is from annex B of Eurocode 8, unconfirmed.",
            working.scaling_note(page.plan),
            tone="note",
        )

    table = page.table("pushover", lambda: table_of(runner.result) if runner.result else None)

    def failures() -> Table | None:
        capacity = runner.result
        return tables.pushover_failures(capacity) if capacity and capacity.failures else None

    content = page_layout.stack(
        about,
        page_layout.toolbar(shown),
        player,
        page_layout.row(curve, page_layout.stack(drawing, damage_legend(page, drawing.sized))),
        page.table("pushover-failures", failures),
        page_layout.row(demand, compared),
        page_layout.folded("The curve's points", table),
    )
    script = script_download(
        "the pushover", lambda: ("frame_pushover.py", tables.pushover_script(page.model))
    )
    return page_layout.stack(runner, runner.dims(content), script).add_class("sl-pushover")


def _record_controls(page: Explorer, shown: Widget) -> Widget:
    choice, *uploading = record_controls(page, "Upload a record")
    intensity = page.number("intensity", "Times the design Sa(T₁)", (0.25, 6, 0.25))
    page.draws(lambda: intensity.reveal(not page.settings.as_recorded))
    as_recorded = page.toggle("as_recorded", "As recorded")
    return page_layout.toolbar(choice, intensity, as_recorded, shown, *uploading)


def _outcome(page: Explorer, model: Model, record: Record, animation: AnimationData) -> str:
    peaks = animation.peaks
    storey = animation.peaks.drift.argmax() + 1
    shaking = (
        f"PGA {ACCELERATION.show(record.pga, figures=2)}, Sa(T₁) "
        f"{ACCELERATION.show(sa_of(record, model), figures=2)}."
    )
    if peaks.collapse:
        cause = peaks.cause
        for name, where in first_failures(model.assembly.failures, animation.events):
            if name == peaks.collapse:
                cause = f"{name} in storey {where}"
        return f"{shaking} The frame collapsed at {animation.time[-1]:.1f} s: {cause}."
    return (
        f"{shaking} The largest drift is {PERCENT.show(peaks.drift.max())}, in storey {storey}. "
        f"The base shear reaches {page.amount(peaks.shear[0], FORCE)}."
    )


def animation_view(page: Explorer) -> Widget:
    def prepare() -> Work[tuple[Model, Record, Record, Batch]]:
        model = page.model
        recorded = page.record
        record = page.plan.scaled(recorded)
        jobs = [shaking_job(model, record)]
        return job_work(page.name, jobs, lambda done: (model, recorded, record, done))

    shown = frame_picker(page, "frame shaken")
    controls = _record_controls(page, shown)
    runner = Runner(page, "this record", page.inputs_in_view, prepare, in_view=True)
    drawing = MovingFrame(page.units)
    player = Player()
    about = page_layout.Html()
    x = Axis("Roof displacement", SMALL_LENGTH)
    y = Axis("Base shear", FORCE)
    loops = page.chart("", x, y, 190)
    whole = loops.line(colour=colours.PALE, width=1)
    traced = loops.line(colour=colours.BLUE)
    profile = Profile(page.units, "", drift_axis(), 170)
    drifts = profile.line(colour=colours.RED, width=3)
    limit = profile.rule("x", "Design limit")
    ground = page.chart("", Axis("Time", TIME), Axis("Acceleration", ACCELERATION), 110)
    trace = ground.line(width=1)
    cursor = ground.rule("x", "", colours.RED, "solid")

    # The animation is large, so it is sent again only when it changes.
    @lru_cache(maxsize=1)
    def show(
        model: Model, recorded: Record, record: Record, batch: Batch, frame: int, _units: str
    ) -> None:
        animation: AnimationData | None = batch.values[0]
        content.layout.display = None if animation else "none"
        if animation is None:
            about.say(_failure(batch), tone="warning")
            return
        sentences = [_outcome(page, model, record, animation)]
        accelerations = animation.peaks.acceleration
        if model.settings.existing and accelerations is not None:
            listed = ", ".join(ACCELERATION.show(one, figures=2) for one in accelerations)
            sentences.append(f"The floors' peak accelerations, from the lowest, are {listed}.")
        if record.vertical:
            sentences.append("This is a vertical component.")
        scaling = scaling_warnings([recorded], [record.pga / recorded.pga])
        about.say(" ".join([*sentences, *map(verbatim, [*record.warnings, *scaling])]))
        roof = animation.sway[:, -1]
        ground.x.low = animation.time[0]
        ground.x.high = max(animation.time[-1], animation.time[0] + 1)
        trace.set(*thinned(record.time, record.acceleration, 4000))
        whole.set(roof, animation.base_shear)
        drifts.set(*stepped(animation.peaks.drift))
        limit.set([] if model.settings.existing else [model.check.drift_limit])
        player.show(
            animation.time,
            *drawing.damaged(model, animation, frame),
            growing(traced, roof, animation.base_shear),
            moving(cursor, animation.time[:, None]),
            rest=animation.time[np.abs(np.diff(animation.sway, prepend=0)).max(axis=1).argmax()],
        )

    beside = page_layout.stack(loops, profile).add_class("sl-narrow")
    content = page_layout.stack(
        player,
        page_layout.row(page_layout.stack(drawing, damage_legend(page, drawing.sized)), beside),
        ground,
    )
    page.draws(
        lambda: show(*runner.result, shown.value, page.units.system) if runner.result else None
    )

    def script() -> tuple[str, str]:
        return "frame_shake.py", tables.shaking_script(page.model, page.plan.scaled(page.record))

    def failures() -> Table | None:
        model, *_, batch = runner.result or (None, None)
        if not (model and batch and batch.values[0]):
            return None
        first = first_failures(model.assembly.failures, batch.values[0].events)
        return tables.failures(first, ("time", "At", TIME)) if first else None

    order = page.table("shaking-failures", failures)
    export = script_download("this run", script)
    return page_layout.stack(
        controls, runner, runner.dims(page_layout.stack(about, content, order)), export
    )


def in_opensees(page: Explorer) -> Widget:
    def shaking(_: None) -> Shaking:
        return Shaking(page.model.frame, page.plan.scaled(page.record), limits=page.model.limits)

    return check_view(page, {None: "The record in view"}, shaking, page.inputs_in_view)
