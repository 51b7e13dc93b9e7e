"""The Results tab: the verdict on the zone chart, and the verdict under each record."""

from functools import lru_cache

import numpy as np
from ipywidgets import Widget

from seismolab.core.arrays import Array
from seismolab.core.statistics import median
from seismolab.studies.screening import tables
from seismolab.studies.screening.demand import Shaker
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis
from seismolab.views.screening.closer import look_closer
from seismolab.views.screening.elevation import Elevation
from seismolab.views.screening.explorer import Explorer
from seismolab.views.screening.zone_chart import ZoneChart

_ALPHAS = np.geomspace(0.1, 8, 64)


def verdict(page: Explorer) -> Widget:
    elevation = Elevation(page.units)
    chart = ZoneChart(page.units, "Zone chart (click to move the building)", 440)

    @page.draws
    def _() -> None:
        elevation.show(page.found, page.frame.value)
        chart.show(page.found)

    def move(c_sc: float, c_by: float) -> None:
        chosen = page.settings.assumptions
        result = page.result
        wanted = {
            "flexural_factor": chosen.flexural_factor * c_by / result.c_by,
            "shear_factor": chosen.shear_factor * c_sc / result.c_sc,
        }
        factors = {key: round(min(max(value, 0.05), 100), 2) for key, value in wanted.items()}
        page.replace(page.settings.changed(assumptions=factors))

    chart.on_tap(move)
    key = page_layout.note(
        "Each strength C is a base shear divided by the building's weight. Groups I and II are "
        "safe, III needs a closer look (a detailed assessment), and IV is unsafe. The letters are "
        "the paper's zones."
    )
    return page_layout.stack(page_layout.row(elevation, chart), look_closer(page), key)


@lru_cache(maxsize=8)
def _curves(shaker: Shaker) -> Array:
    return shaker.ductilities(_ALPHAS)


def by_record(page: Explorer) -> Widget:
    spread = page_layout.Html()
    charts = []
    for _level in range(2):
        x = Axis("Strength C", low=0)
        y = Axis("Storey ductility μ", low=0.2, high=60, log=True)
        chart = page.chart("", x, y, 280)
        each = chart.lines("Each record")
        middle = chart.line("Median", colours.GREEN, width=3)
        mean = chart.line("Mean, for the verdict", width=3)
        limit = chart.rule("y", "Limit", colours.RED)
        point = chart.points("This building", colours.INK, size=12)
        charts.append((chart, each, middle, mean, limit, point))

    @page.draws
    def _() -> None:
        found = page.found
        demand = found.demand
        ratio = found.ray.ratio
        ductilities = demand.mode_factor * _curves(demand.shaker(ratio))
        spread.say(tables.spread(found))
        for level, (chart, each, middle, mean, limit, point) in enumerate(charts):
            strengths = _ALPHAS / demand.alpha(1.0, ratio, level)
            allowed = found.limits[level]
            chart.title = f"Ductility demand at {demand.levels[level]:.2f} g"
            chart.x.high = max(1.0, 1.1 * found.strengths.coefficient)
            chart.y.low = min(0.2, 0.7 * found.ductility[level])
            chart.y.high = max(60, 1.5 * found.ductility[level])
            each.set([strengths] * len(ductilities), list(ductilities))
            middle.set(strengths, median(ductilities))
            mean.set(strengths, ductilities.mean(axis=0))
            limit.set([allowed] if allowed else [])
            point.set([found.strengths.coefficient], [found.ductility[level]])

    return page_layout.stack(
        spread,
        page_layout.row(*(chart for chart, *_ in charts)),
        page.table("records", lambda: tables.by_record(page.found)),
    )
