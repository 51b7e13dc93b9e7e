"""The tabs that move: the two designs side by side, and one brace on the bench."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from ipywidgets import Widget

from seismolab import engine
from seismolab.codes.steel import ST37, buckling_stress, compressive_strength
from seismolab.core.tables import verbatim
from seismolab.core.units import ACCELERATION, FORCE, PERCENT, SMALL_LENGTH, TIME
from seismolab.motions import Record
from seismolab.studies.bracing import Design, bench, runs
from seismolab.studies.bracing.cases import in_g
from seismolab.studies.bracing.design import METHODS
from seismolab.studies.bracing.films import Film, film_job
from seismolab.studies.bracing.stored import SLIDER
from seismolab.views.bracing.drawing import BracedFrame, legend
from seismolab.views.bracing.explorer import Explorer
from seismolab.views.kit import colours, parts
from seismolab.views.kit.charts import Axis, thinned
from seismolab.views.kit.common import Stops, script_download
from seismolab.views.kit.jobs import job_runner
from seismolab.views.kit.player import Player, growing, moving
from seismolab.views.kit.swaying import exaggeration

_MOST_INSTANTS = 500


@dataclass(frozen=True)
class _Shaken:
    designs: list[Design]
    motion: Record
    batch: engine.Batch


def _caption(shaken: _Shaken, n: int) -> str:
    film: Film | None = shaken.batch.values[n]
    if film is None:
        return f"No result. {verbatim(shaken.batch.failures[n].message)}"
    names = [event.name for event in film.events]
    damage = (
        f"Of {len(shaken.designs[n]._layout.each_brace)} braces, {names.count(runs.BUCKLES)} "
        f"buckled and {names.count(runs.YIELDS)} yielded. "
        f"Drift {PERCENT.show(film.peaks.drift, figures=2)}."
    )
    if film.peaks.stopped:
        return f"Stopped at {film.time[-1]:.1f} s: {film.peaks.outcome}. {damage}"
    usage = max(film.peaks.column_usage)
    return f"It holds, with its columns at up to {usage:.0%} of their buckling load. {damage}"


def side_by_side(page: Explorer) -> Widget:
    slider = page.number("shown.pga", "Shaking, PGA", SLIDER)

    def scaled() -> Record:
        return runs.strong_shaking(page.record).scaled(page.settings.shown.pga)

    def work() -> tuple[list[engine.Job], Callable[[engine.Batch], _Shaken]]:
        designs, motion = page.result, scaled()
        jobs = [film_job(design, page.record, page.settings.shown.pga) for design in designs]
        return jobs, lambda batch: _Shaken(designs, motion, batch)

    runner = job_runner(
        page,
        "Shake",
        lambda: (page.inputs(page.result), page.settings.shown.pga),
        work,
        automatic=True,
    )
    drawings, captions = (
        [BracedFrame(page.units, 250) for _ in METHODS],
        [parts.Html(), parts.Html()],
    )
    ground, player = page.chart("", Axis("Time", TIME), Axis("Ground", ACCELERATION), 90), Player()
    trace = ground.line(colour=colours.GREY, width=1.2)
    cursor = ground.rule("x", colour=colours.INK, dash="solid")
    shown: list[object] = [None]

    @page.draws
    def _() -> None:
        shaken: _Shaken | None = runner.result
        if shaken is None or shown[0] is shaken:
            return
        shown[0], motion = shaken, shaken.motion
        films = [film for film in shaken.batch.values if film]
        factor = exaggeration(shaken.designs[0].frame, np.zeros(1), *(f.sway for f in films))
        # Until just after the last thing worth seeing.
        moments = [t for f in films for t in (f.time[f.worst], *(e.time for e in f.events))]
        end = min(max(moments, default=0) + 3, motion.duration)
        step = 0.02 * np.ceil(end / 0.02 / _MOST_INSTANTS)
        clock, tracks = np.arange(0, end + step, step), []
        for n, (design, label) in enumerate(zip(shaken.designs, METHODS.values(), strict=True)):
            film = shaken.batch.values[n]
            drawings[n].title = f"{label} at {in_g(motion.pga)}, sway × {factor}"
            tracks += drawings[n].tracks(design, film, clock, factor)
            sound = film is not None and not film.peaks.stopped
            captions[n].say(_caption(shaken, n), tone="note" if sound else "warning")
        seen = motion.time <= clock[-1]
        trace.set(*thinned(motion.time[seen], motion.acceleration[seen]))
        player.show(clock, *tracks, moving(cursor, clock[:, None]))

    def script(n: int) -> Widget:
        def file() -> tuple[str, str]:
            design = page.result[n]
            return f"bracing_{design.method}.py", engine.script(design.frame, record=scaled())

        return script_download(f"the {list(METHODS.values())[n].lower()}", file)

    frames = [parts.stack(d, c) for d, c in zip(drawings, captions, strict=True)]
    film = parts.stack(parts.row(*frames), parts.Html(legend()), player, ground)
    still = parts.note(
        "At rest, each frame is drawn at its largest drift. Press Play to watch it get there."
    )
    top = parts.row(slider, parts.stack(still, runner))
    return parts.stack(top, runner.dims(film), parts.toolbar(script(0), script(1)))


def one_brace(page: Explorer) -> Widget:
    stops = bench.SLENDERNESSES
    slider = page.controls["slenderness"] = Stops(page, "Slenderness KL/r", stops, 2)
    runner = job_runner(
        page, "Cycle the braces", lambda: 0, lambda: (bench.jobs(), lambda done: done.require())
    )
    drawing, player, about = page.drawing("", 70), Player(), parts.Html()
    member, pins = drawing.line(colour=colours.ORANGE, width=5), drawing.points(hollow=True)
    x, y = Axis("Elongation", SMALL_LENGTH), Axis("Tension", FORCE)
    loops = page.chart("Pushed and pulled, five times", x, y, 270)
    fibre = loops.line("Cambered fibre brace", colours.ORANGE)
    fast = loops.line("Fast brace, as in the frames", colours.BLUE, width=1.5)
    now = loops.points(colour=colours.INK)
    y = Axis("Buckling load over F_y·A", low=0, high=1.05)
    curve = page.chart("The column curve", Axis("Slenderness KL/r", low=0, high=200), y, 270)
    along = np.linspace(1, 200, 100)
    ideal = [buckling_stress(ST37, value) / ST37.yield_stress for value in along]
    curve.line("AISC column curve", colours.INK, "dashed").set(along, ideal)
    coded = [compressive_strength(ST37, value, 1) / ST37.yield_stress for value in along]
    curve.line("Fast brace: 1.7·F_a", colours.BLUE).set(along, coded)
    tested, chosen = curve.points("Fibre brace", colours.ORANGE), curve.rule("x")

    @page.draws
    def _() -> None:
        if runner.result is None:
            return
        every: tuple[bench.Cycled, ...] = runner.result
        one, brace = every[slider.index], every[slider.index].brace
        tested.set(stops, [c.fibre_strength / c.brace.tensile_strength for c in every])
        chosen.set([stops[slider.index]])
        path, shape = one.elongation, np.linspace(0, 1, 25)
        bow = brace.bow(path, one.fibre)[:, None] * np.sin(np.pi * shape)
        places = (brace.length + path[:, None]) * shape
        drawing.fit(-0.1, 1.05 * brace.length, -0.03 * brace.length, 0.12 * brace.length)
        player.show(
            np.linspace(0, 20, path.size),
            growing(fibre, path, one.fibre),
            growing(fast, path, one.fast),
            moving(now, path[:, None], one.fibre[:, None]),
            moving(member, places, bow),
            moving(pins, places[:, [0, -1]], [0, 0]),
            rest=20 * path.argmin() / (path.size - 1),
        )
        left = -one.fibre[path.argmin()] / one.fibre_strength
        about.say(
            f"{bench.SECTION}, {brace.length:.1f} m long, yields at "
            f"{page.amount(brace.tensile_strength, FORCE)}. The fibre brace buckles at "
            f"{page.amount(one.fibre_strength, FORCE)} and is left with {left:.0%} of that; the "
            f"fast one buckles at {page.amount(brace.compressive_strength, FORCE)}, and absorbs "
            f"{one.energy_ratio:.2f} times the energy."
        )

    remark = parts.note(
        "The fast brace matches the fibre brace's strengths and, by fitting, its energy. It "
        "differs on the way back: once stretched, it takes up compression later. So a frame "
        "drifts further with fast braces than with fibre ones, typically by half."
    )
    top = parts.row(parts.stack(slider, runner), drawing)
    return parts.stack(top, about, parts.row(loops, curve), player, remark)
