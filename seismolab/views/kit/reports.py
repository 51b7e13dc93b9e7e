"""The charts of a result's report."""

import importlib

from seismolab.core.units import UnitSystem
from seismolab.views.kit.charts import Chart


def charts_of(view: str, findings: object, system: UnitSystem = "si") -> list[Chart]:
    """Those that `report_charts` in seismolab.views.`view` gives, if it has that function."""
    module = importlib.import_module(f"seismolab.views.{view.replace('-', '_')}")
    draw = getattr(module, "report_charts", None)
    return draw(findings, system) if draw else []
