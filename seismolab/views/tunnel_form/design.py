"""The Design tab: the plan, the modes, and when soil matters."""

from functools import lru_cache
from itertools import pairwise

import numpy as np
from ipywidgets import Widget

from seismolab.codes import soil as soil_code
from seismolab.core.arrays import Array
from seismolab.core.tables import Table
from seismolab.core.units import FORCE, STRESS
from seismolab.studies.tunnel_form import Building, Soil, design, modes, paper, tables
from seismolab.studies.tunnel_form.case import BASES, BEHAVIOUR_FACTOR
from seismolab.studies.tunnel_form.settings import WAVE_SPEED
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis
from seismolab.views.kit.editable_table import EditableTable
from seismolab.views.tunnel_form.charts import COLOURS
from seismolab.views.tunnel_form.drawings import PlanDrawing
from seismolab.views.tunnel_form.explorer import Explorer

_SHAPES = {"torsion": "Twist", "transverse": "Sway across", "longitudinal": "Sway along"}
# The cells' edges include those of the site classes, at which G/G0 jumps.
_EDGES = np.array(
    [
        100,
        120,
        150,
        180,
        210,
        240,
        275,
        315,
        360,
        420,
        490,
        570,
        660,
        760,
        900,
        1070,
        1270,
        1500,
        2000.0,
    ]
)
_BANDS = {
    1.05: ("Under 5%", "#F3F6F9"),
    1.1: ("5 to 10%", "#CFE5F2"),
    1.25: ("10 to 25%", "#8FC3E3"),
    1.5: ("25 to 50%", "#4A9BCB"),
    2.0: ("50 to 100%", "#0F6CA6"),
    np.inf: ("Over 100% longer", "#0A3F66"),
}


def plan(page: Explorer) -> Widget:
    drawing = PlanDrawing(page.units, 340)
    about = page_layout.Html()

    @page.draws
    def _() -> None:
        case = page.case
        building = page.settings.building
        drawing.show(case)
        across, along = (
            design.wall_area(building, lines) / (building.length * building.width)
            for lines in (building.transverse, building.longitudinal)
        )
        about.say(
            f"Walls cover {across:.1%} of the floor across the building and {along:.1%} along it. "
            f"The {case.storeys} storeys weigh {page.amount(case.weight, FORCE)}. The "
            f"{case.direction} walls have a shear strength of "
            f"{case.shear_strength / case.weight:.2f} of that, "
            f"{case.shear_strength / case.design_shear:.1f} times the design shear of Standard "
            f"2800, edition 4, with R = {BEHAVIOUR_FACTOR:g}."
        )

    labels = {"offset": "From the centre", "piers": "Pier lengths"}
    lines = page_layout.stack(
        page_layout.toolbar(
            page.number("building.length", "Length"), page.number("building.width", "Width")
        ),
        page_layout.heading("Transverse walls"),
        EditableTable(page, "building.transverse", "wall line", labels),
        page_layout.heading("Longitudinal walls"),
        EditableTable(page, "building.longitudinal", "wall line", labels),
    )
    how = page_layout.note(
        "Each line is mirrored about the centre. Separate its piers with semicolons; a door with a "
        "coupling beam stands between each two. A pier no longer than a third of the storey's "
        "height is a short pier, which yields in flexure. The rest are long walls, which yield in "
        "flexure or in shear, whichever comes first."
    )
    sizes = {
        "storey_height": "Storey height",
        "wall_thickness": "Wall thickness",
        "beam_length": "Door width",
        "beam_depth": "Coupling beam depth",
        "bar": "Bar diameter",
        "heavy_bar": "Vertical bars in low storeys",
        "bar_spacing": "Bar spacing",
        "concrete_strength": "Concrete f′_c",
        "yield_stress": "Steel f_y",
        "floor_weight": "Weight of a floor, with walls",
        "roof_weight": "Weight of the roof",
        "raft_thickness": "Raft thickness",
    }
    sections = [page.number(f"building.{key}", label) for key, label in sizes.items()]
    return page_layout.stack(
        page_layout.row(page_layout.stack(drawing, about), lines),
        how,
        page_layout.heading("Sections and weights"),
        page_layout.toolbar(*sections),
        page_layout.heading("Assumptions"),
        page_layout.Html(page_layout.bullets(tables.ASSUMPTIONS)),
    )


def soil_and_modes(page: Explorer) -> Widget:
    about = page_layout.Html()
    charts = {}
    for way, label in _SHAPES.items():
        x = Axis(label, low=-0.05, high=1.05)
        y = Axis("Floor", whole_numbers=True)
        chart = page.chart("", x, y, 260)
        shapes = [chart.line("", colour, width=3) for colour in COLOURS]
        charts[way] = chart, shapes, chart.line("The raft's share", COLOURS[1], "dashed", 1.5)

    @page.draws
    def _() -> None:
        case = page.case
        soil = page.settings.soil
        heights = np.append(0, design.floor_heights(case.building, case.storeys))
        floors = np.arange(heights.size)
        for way, (chart, shapes, carried) in charts.items():
            rigid, flexible = (found.mode(way) for found in case.modes)
            chart.title = f"{way.capitalize()}: {flexible.period / rigid.period - 1:.0%} longer"
            for series, mode, base in zip(shapes, (rigid, flexible), BASES, strict=True):
                label = f"{base}, {mode.period:.3f} s"
                series.set(np.append(mode.raft, mode.floors), floors, label=label)
            carried.set(flexible.raft + flexible.rocking * heights, floors)
        initial = soil_code.small_strain_modulus(soil.unit_weight, soil.shear_wave_velocity)
        about.say(
            f"Site class {soil_code.site_class(soil.shear_wave_velocity)}: G_0 = "
            f"{page.amount(initial, STRESS)}, and this shaking leaves "
            f"{modes.modulus_ratio(soil, case.pga):.2f} of it. Waves that leave the raft "
            f"{'add' if soil.radiation_damping else 'would add'} {case.radiation_ratio:.1%} of "
            f"damping to the {case.direction} mode."
        )

    return page_layout.stack(
        page_layout.row(*(chart for chart, *_ in charts.values())),
        page_layout.row(
            page.table("periods", lambda: Table(*tables.periods([page.case]).columns[2:])),
            page_layout.stack(
                page.table("springs", lambda: tables.springs(page.case)), about
            ).add_class("sl-narrow"),
        ),
    )


@lru_cache(maxsize=4)
def _ratios(building: Building, soil: Soil, pga: float, direction: str) -> Array:
    middles = np.sqrt(_EDGES[1:] * _EDGES[:-1])
    return modes.lengthening(building, soil, pga, direction, tables.MAP_HEIGHTS, middles)


def interaction(page: Explorer) -> Widget:
    x = Axis("Shear-wave velocity V_s", WAVE_SPEED, _EDGES[0], _EDGES[-1], log=True)
    y = Axis("Storeys", low=1.5, high=tables.MAP_HEIGHTS[-1] + 0.5, whole_numbers=True)
    chart = page.chart(
        "How much soil lengthens the period that is shaken (click to move there)", x, y, 400
    )
    cells = chart.areas(colour=[colour for _, colour in _BANDS.values()], alpha=1)
    for label, colour in _BANDS.values():
        chart.key(label, colour)
    printed = chart.points("The paper's buildings", colours.INK, size=9, hollow=True)
    here = chart.points("This one", colours.ORANGE, "diamond", 17)
    about = page_layout.Html()

    @lru_cache(maxsize=1)
    def paint(building: Building, soil: Soil, pga: float, direction: str) -> None:
        ratios = _ratios(building, soil, pga, direction)
        standing = ~np.isnan(ratios[:, 0])
        heights = np.array(tables.MAP_HEIGHTS)[standing]
        columns = list(pairwise(_EDGES))
        xs = [[low, high, high, low] for _n in heights for low, high in columns]
        ys = [n + np.array([-0.5, -0.5, 0.5, 0.5]) for n in heights for _column in columns]
        cells.set(xs, ys, np.searchsorted(list(_BANDS), ratios[standing].ravel()))

    @page.draws
    def _() -> None:
        case = page.case
        usual = Soil().shear_wave_velocity
        paint(case.building, case.soil.changed(shear_wave_velocity=usual), case.pga, case.direction)
        heights = paper.HEIGHTS if paper.has_building(case, on_soil=False) else ()
        printed.set([usual] * len(heights), heights)
        here.set([case.soil.shear_wave_velocity], [case.storeys])
        rigid, flexible = case.period(False), case.period(True)
        about.say(
            f"Here the period goes from {rigid:.3f} to {flexible:.3f} s, "
            f"{flexible / rigid - 1:.0%} longer."
        )

    def move(velocity: float, storeys: float) -> None:
        count = int(np.clip(round(storeys), tables.MAP_HEIGHTS[0], tables.MAP_HEIGHTS[-1]))
        page.controls["storeys"].enter(str(count))
        page.controls["soil.shear_wave_velocity"].enter(f"{round(velocity, -1):.0f}")

    chart.on_tap(move)
    why = page_layout.note(
        "Interaction matters when the building is stiff compared with its soil, so the period "
        "lengthens more in low buildings than in tall ones. A longer period does not always mean "
        "more damage: that depends on the records. The bands jump at 180 and 360 m/s, where the "
        "site class, and so G/G₀, changes. Below 180 m/s and above 0.4 g the code requires a "
        "site study. The table gives the period on soil over that on a rigid base."
    )
    return page_layout.stack(
        about, chart, why, page.table("map", lambda: tables.interaction(page.case))
    )
