"""The charts of one comparison that do not move, for the page and the report."""

import numpy as np

from seismolab.core.arrays import at_most
from seismolab.core.tables import verbatim
from seismolab.core.units import FORCE, LENGTH, SMALL_LENGTH, UnitSystem
from seismolab.studies.bench.displacement_path import travel, turning_points
from seismolab.studies.bench.results import Comparison
from seismolab.studies.bench.specimens import InfillSpecimen, LabTest
from seismolab.views.kit import colours
from seismolab.views.kit.charts import Axis, Chart, Units, thinned

MOST_POINTS = 8000


def _measured_peak(test: LabTest) -> tuple[list[float], ...]:
    """Its displacement and force, if that is all that the test gives."""
    specimen = test.specimen
    if isinstance(specimen, InfillSpecimen) and specimen.peak_force and specimen.drift_at_peak:
        return [specimen.drift_at_peak * specimen.span], [specimen.peak_force]
    return ()


class LoopsChart(Chart):
    def __init__(self, units: Units, height: int) -> None:
        super().__init__(units, "", Axis("", SMALL_LENGTH), Axis("", FORCE), height)
        self._model = self.line("Model, whole path", colours.SKY, width=1)
        self._measured = self.line("Test", colours.INK, width=1)
        self._peak = self.points("Test's largest force", colours.INK, size=11)

    def show(self, test: LabTest, shown: Comparison | None) -> None:
        brace = test.specimen.kind == "brace"
        cycled = turning_points(test.displacement).size > 1
        self.title = f"{'Hysteresis loops' if cycled else 'One push'}: {verbatim(test.name)}"
        self._peak.set(*_measured_peak(test))
        self.x.label = "Elongation" if brace else "Displacement at the load"
        self.y.label = "Axial force, tension positive" if brace else "Force"
        if test.force is None:
            self._measured.set()
        else:
            points = at_most(np.arange(test.displacement.size), MOST_POINTS)
            self._measured.set(test.displacement[points], test.force[points])
        if shown is None:
            self._model.set()
        else:
            points = at_most(np.arange(shown.prediction.end), MOST_POINTS)
            self._model.set(test.steps[0][points], shown.prediction.force[points])


class HistoryChart(Chart):
    def __init__(self, units: Units) -> None:
        x = Axis("Length of the path so far", LENGTH)
        super().__init__(units, "The loops, unrolled", x, Axis("Force", FORCE), 240)
        self._measured = self.line("Test", colours.INK, width=1.2)
        self._model = self.line("Model", width=1.5)

    def show(self, test: LabTest, shown: Comparison | None) -> None:
        if test.force is None:
            self._measured.set()
        else:
            self._measured.set(*thinned(travel(test.displacement), test.force))
        if shown is None:
            self._model.set()
        else:
            end = shown.prediction.end
            self._model.set(*thinned(travel(test.steps[0])[:end], shown.prediction.force[:end]))


def report_charts(shown: Comparison, system: UnitSystem = "si") -> list[Chart]:
    loops = LoopsChart(Units(system), 330)
    history = HistoryChart(Units(system))
    loops.show(shown.test, shown)
    history.show(shown.test, shown)
    return [loops, history]
