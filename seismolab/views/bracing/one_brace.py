"""One brace, pushed and pulled: the strut that tests support, and one that buckles elastically."""

from itertools import pairwise

import numpy as np
from ipywidgets import Widget

from seismolab.codes.steel import ST37, buckling_stress
from seismolab.core.arrays import Array
from seismolab.core.units import FORCE, SMALL_LENGTH
from seismolab.engine import follow
from seismolab.structures.braces import BRACE_MODELS, Brace
from seismolab.structures.steel_sections import steel_section
from seismolab.views.bracing.explorer import Explorer
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis
from seismolab.views.kit.player import Player, growing, moving
from seismolab.views.kit.selections import StepSlider

SECTION = "2UPN100"
SLENDERNESSES = tuple(range(40, 201, 10))
CYCLES = (1, 2, 4, 8, 12)
"""Each is one push and one pull, in multiples of the elongation at yield."""


def _brace(slenderness: float) -> Brace:
    shape = steel_section(SECTION)
    return Brace.rolled(shape, ST37, slenderness * min(shape.radius, shape.weak_radius))


def _path(brace: Brace) -> Array:
    turns = [0, *(sign * size for size in CYCLES for sign in (-1, 1))]
    legs = [np.linspace(a, b, 30 + 3 * abs(b - a))[1:] for a, b in pairwise(turns)]
    path: Array = np.concatenate([[0], *legs]) * brace.tensile_strength / brace.stiffness
    return path


def _buckling_load(brace: Brace) -> float:
    """The strut's, N."""
    push = np.linspace(0, -2 * brace.tensile_strength / brace.stiffness, 400)
    return float(-follow(brace.strut, push).min())


def view(page: Explorer) -> Widget:
    slider = StepSlider(page, "slenderness", "Slenderness KL/r", SLENDERNESSES, 4)
    drawing = page.drawing("The bowed strut, to scale", 130)
    player = Player()
    about = page_layout.Html()
    member = drawing.line(colour=colours.BLUE, width=5)
    pins = drawing.points(hollow=True)
    x = Axis("Elongation", SMALL_LENGTH)
    y = Axis("Tension", FORCE)
    loops = page.chart("Pushed and pulled, five times", x, y, 270)
    elastic_loops = loops.line(BRACE_MODELS["elastic-buckling"], colours.ORANGE, width=1.5)
    strut_loops = loops.line(BRACE_MODELS["strut"], colours.BLUE)
    now = loops.points(colour=colours.INK)

    y = Axis("Buckling load over F_y·A", low=0, high=1.05)
    curve = page.chart("The column curve", Axis("Slenderness KL/r", low=0, high=205), y, 270)
    along = np.linspace(1, 200, 100)
    braces = [_brace(value) for value in SLENDERNESSES]
    strength = braces[0].tensile_strength
    ideal = [buckling_stress(ST37, value) / ST37.yield_stress for value in along]
    curve.line("AISC column curve", colours.INK, "dashed").set(along, ideal)
    coded = [_brace(value).compressive_strength / strength for value in along]
    curve.line("The code's 1.7·F_a", colours.ORANGE).set(along, coded)
    loads = np.array([_buckling_load(brace) for brace in braces])
    curve.points("Bowed strut", colours.BLUE).set(SLENDERNESSES, loads / strength)
    chosen = curve.rule("x")

    @page.draws
    def _() -> None:
        brace = braces[slider.index]
        load = loads[slider.index]
        path = _path(brace)
        shape = np.linspace(0, 1, 25)
        strut = follow(brace.strut, path)
        elastic = follow(brace.elastic_buckling, path)
        bow = brace.bow(path, strut)[:, None] * np.sin(np.pi * shape)
        places = (brace.length + path[:, None]) * shape
        chosen.set([SLENDERNESSES[slider.index]])
        drawing.fit(-0.1, 1.05 * brace.length, -0.03 * brace.length, 0.12 * brace.length)
        player.show(
            np.linspace(0, 20, path.size),
            growing(strut_loops, path, strut),
            growing(elastic_loops, path, elastic),
            moving(now, path[:, None], strut[:, None]),
            moving(member, places, bow),
            moving(pins, places[:, [0, -1]], [0, 0]),
            rest=20 * path.argmin() / (path.size - 1),
            timed=False,
        )
        about.say(
            f"{SECTION}, {brace.length:.1f} m long, yields at {page.amount(strength, FORCE)}. "
            f"The bowed strut buckles at {page.amount(load, FORCE)}, and at its shortest carries "
            f"{-strut[path.argmin()] / load:.0%} of that. The brace that buckles elastically "
            f"keeps all of its {page.amount(brace.compressive_strength, FORCE)}."
        )

    remark = page_layout.note(
        "A real brace forms a plastic hinge as it bows, and so loses load. A storey whose braces "
        "lose load becomes the weakest, and takes most of the drift. The paper's frames behave as "
        "if their braces kept it. The Test bench page compares both models with laboratory tests."
    )
    return page_layout.stack(
        page_layout.toolbar(slider), about, player, drawing, page_layout.row(loops, curve), remark
    )
