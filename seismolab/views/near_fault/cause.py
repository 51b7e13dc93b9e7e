"""The view of why pulses cause more drift: Sa(T1), and the period of the pulse."""

import numpy as np
from ipywidgets import Widget

from seismolab.core.units import ACCELERATION, PERCENT
from seismolab.motions.record import title_of
from seismolab.studies.near_fault import cause, tables
from seismolab.studies.near_fault.analysis import KINDS
from seismolab.studies.near_fault.results import Findings
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis, Chart, Units
from seismolab.views.near_fault.charts import CAUSES, RatioChart
from seismolab.views.near_fault.explorer import COLOURS, Explorer


class _SaChart(Chart):
    def __init__(self, units: Units) -> None:
        x = Axis("Sa(T_1)", ACCELERATION, log=True)
        super().__init__(units, "", x, Axis("Largest drift", PERCENT, log=True))
        self._series = {
            kind: (
                self.points(label, COLOURS[kind], marker, 7, tips=True),
                self.line(colour=COLOURS[kind]),
            )
            for (kind, label), marker in zip(KINDS.items(), ("circle", "square"), strict=True)
        }

    def show(self, found: Findings, storeys: int) -> None:
        sample = found.sample
        frame = found.plan.settings.storeys.index(storeys)
        self.title = f"Each run of the {storeys}-storey frame"
        a_near, a_far, b = cause.parallel_lines(sample, *sample.everything)
        for kind, a in (("near", a_near), ("far", a_far)):
            side = sample[kind]
            points, line = self._series[kind]
            sa = side.sa[:, frame]
            points.set(sa, side.peak_drifts[:, frame], [title_of(one) for one in side.records])
            ends = np.array([sa.min(), sa.max()])
            line.set(ends, np.exp(a[frame] + b[frame] * np.log(ends)))


class _PulsePeriodChart(Chart):
    def __init__(self, units: Units) -> None:
        x, y = Axis("T_p / T_1", log=True), Axis("Drift / far-field drift", log=True)
        super().__init__(units, "Each pulse on each frame", x, y)
        self.rule("y", colour=colours.INK, dash="dotted").set([1])
        self._runs = self.points("One run", colours.PALE, size=6)
        self._own = self.points("Frame shown", COLOURS["near"], size=7)
        self._bars = self.segments(colour=colours.INK, width=2.5)
        self._means = self.points("Geometric mean, with 90% interval", colours.INK, "diamond", 13)

    def show(self, found: Findings, storeys: int) -> None:
        sample = found.sample
        frame = found.plan.settings.storeys.index(storeys)
        x = cause.period_ratios(sample)
        y = cause.run_ratios(sample, sample.far.everything)
        self._runs.set(x.ravel(), y.ravel())
        self._own.set(x[:, frame], y[:, frame])
        middles, band = found.by_pulse_period
        self._bars.set(middles, band.low, middles, band.high)
        self._means.set(middles, band.value)


def _sentence(found: Findings) -> str:
    def average(key: str) -> str:
        value, low, high = (column[-1] for column in found.cause_ratios[key])
        ends = f" (90% interval {low:.2f} to {high:.2f})" if np.isfinite(low) else ""
        return f"{value:.2f}{ends}"

    statistic = (
        "This view compares geometric means, and averages over the frames. The sentence at the top "
        "uses the paper's statistic, the mean of each storey."
    )
    if found.plan.settings.scaling == "sa":
        return (
            f"The records are scaled to the same Sa(T_1). The ratio of the largest drifts is "
            f"{average('peak_drift')}. Choose equal PGA to see the effect of Sa(T_1). {statistic}"
        )
    return (
        f"At equal PGA, the ratio of the largest drifts is {average('peak_drift')}. Between "
        f"records of the same Sa(T_1) it is {average('given_sa')}. {statistic}"
    )


def view(page: Explorer) -> Widget:
    about = page_layout.Html()
    by_sa = _SaChart(page.units)
    ratios = RatioChart(page.units, "Near over far, of the largest drift", CAUSES)
    by_period = _PulsePeriodChart(page.units)

    @page.draws_findings
    def _(found: Findings) -> None:
        ratios.show(found, found.cause_ratios)
        for chart in (by_sa, by_period):
            chart.layout.display = None if found.sample.fewest_stations else "none"
        if not found.sample.fewest_stations:
            about.say(found.headline, tone="warning")
            return
        about.say(_sentence(found))
        by_sa.show(found, page.pair(found).model.storeys)
        by_period.show(found, page.pair(found).model.storeys)

    how = page_layout.note(
        "The two lines are fitted with one slope. The gap between them is the ratio for the same "
        "Sa(T_1). If it is near 1, the pulses' higher spectrum at the frame's period explains the "
        "increase in the largest drift. A collapse counts as 10% drift here."
    )
    periods = page_layout.note(
        "T_p is the period of a record's pulse, by Baker's test. Near-fault records with no pulse "
        "are left out. Each run's largest drift is divided by the geometric mean of the same frame "
        "under the far-field records.",
        "The means are for T_p / T_1 under 1, from 1 to 2, from 2 to 4, and over 4. Tall frames "
        "have the smaller values of T_p / T_1, so the trend includes the effect of the height. A "
        "mean has no interval if it rests on fewer than four stations.",
    )
    content = page_layout.stack(
        about,
        page_layout.row(by_sa, ratios),
        how,
        page_layout.row(by_period, periods),
        page.findings_table("cause", lambda found: tables.ratios(found, found.cause_ratios)),
    )
    return page.study.dims(content)
