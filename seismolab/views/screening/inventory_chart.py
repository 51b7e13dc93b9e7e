"""Every building of an inventory on the chart of C_by against C_sc."""

from seismolab.core.units import UnitSystem
from seismolab.studies.screening.inventory import InventoryScreening
from seismolab.studies.screening.zones import GROUPS
from seismolab.views.kit.charts import Chart, Units
from seismolab.views.screening.zone_chart import GROUP_COLOURS, GROUP_LABELS, TypeChart

_MARKERS = ("circle", "square", "diamond", "triangle")


class InventoryChart(TypeChart):
    """The zones' boundaries move with each building's period, so its mark shows its group."""

    def __init__(self, units: Units, title: str, height: int) -> None:
        super().__init__(units, title, height)
        self._groups = [
            self.points(label, colour, marker, 11, tips=True)
            for label, colour, marker in zip(GROUP_LABELS, GROUP_COLOURS, _MARKERS, strict=True)
        ]

    def show(self, result: InventoryScreening) -> None:
        largest = max(max(one.c_by, one.c_sc) for one in result.ranked)
        self.reach(1.08 * largest, result.ranked[0].building.assumptions.ultimate_shear_ratio)
        for group, series in zip(GROUPS, self._groups, strict=True):
            own = [one for one in result.ranked if one.group == group]
            tips = [f"{one.building.name}: zone {one.zone}" for one in own]
            series.set([one.c_sc for one in own], [one.c_by for one in own], tips)


def report_charts(result: InventoryScreening, system: UnitSystem = "si") -> list[Chart]:
    chart = InventoryChart(Units(system), "Each building's strengths and group", 420)
    chart.show(result)
    return [chart]
