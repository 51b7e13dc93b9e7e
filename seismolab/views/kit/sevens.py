"""What might a paper with seven records have found? Random sevens from the finished runs."""

import re
from itertools import pairwise
from typing import Any

import numpy as np
from ipywidgets import Widget

from seismolab.core.intervals import Statistic, written
from seismolab.studies.claims import Claims
from seismolab.studies.judging import CannotJudge, Claim, Outcome
from seismolab.views.kit import page_layout
from seismolab.views.kit.charts import Axis
from seismolab.views.kit.colours import BLUE, INK, ORANGE
from seismolab.views.kit.controls import Button
from seismolab.views.kit.embed import saveable
from seismolab.views.kit.interval_plot import ShowsIntervals, interval_plot

TITLE = "With seven records"
SIZE = 7
_SAMPLES = 1000
_PAPERS = 6
_ALL = "All the records"


class _Papers(ShowsIntervals, page_layout.Pictures):
    def show(self, claim: Claim[Any], outcomes: dict[str, Outcome]) -> None:
        self.own = {claim.key: outcomes[_ALL]} if _ALL in outcomes else {}
        self._shown = claim, outcomes
        self.refresh()

    def refresh(self) -> None:
        claim, outcomes = self._shown
        self.value = saveable(interval_plot(claim, outcomes, kept=self.kept.get(claim.key)))


class _View:
    """`page` is a `StudyPage`."""

    def __init__(self, claims: Claims[Any], page: Any) -> None:
        self.claims = {claim.key: claim for claim in claims.listed}
        self.page = page
        # A list would take the words before a colon for the name of a group.
        texts = {key: one.text.replace(": ", "; ") for key, one in self.claims.items()}
        self.picker = page.picker("claim", "Claim", texts)
        self.sentence = page_layout.Html()
        self.papers = _Papers()
        self.sample = claims.sample
        self.more = Button("Use the larger set of records", self.use_sample)
        self.again = Button(f"Draw {_PAPERS} other sets", self.draw_others)
        title = f"The estimates of {_SAMPLES} random sets of seven"
        self.chart = page.chart(title, Axis(), Axis("Sets", low=0), 220)
        self.bars = self.chart.areas("Sets of seven", BLUE, 0.45, "white")
        self.whole = self.chart.rule("x", _ALL, ORANGE, "solid")
        self.asserted = self.chart.rule("x", "An end of the paper's range", INK)
        self.drawn = page_layout.stack(self.chart, self.papers, self.again.add_class("sl-small"))
        self.drawn.layout.display = "none"
        page.draws_findings(self.draw)

    @property
    def first_paper(self) -> int:
        """The place of the first set that is drawn."""
        shown = self.page.document.shown.get("first set", "")
        return int(shown) % (_SAMPLES - _PAPERS) if re.fullmatch("[0-9]{1,4}", shown) else 0

    def draw_others(self) -> None:
        self.page.select("first set", str(self.first_paper + _PAPERS))

    def use_sample(self) -> None:
        if self.sample:
            self.page.replace(self.sample.applied_to(self.page.settings))

    def draw(self, found: Any) -> None:
        claim = self.claims[self.picker.value]
        settings = self.page.settings
        self.more.reveal(self.sample is not None and self.sample.applied_to(settings) != settings)
        try:
            statistic = _with_enough_records(claim.statistic(found))
        except CannotJudge as reason:
            self.sentence.say(str(reason), tone="warning")
            self.drawn.layout.display = "none"
            return
        self.drawn.layout.display = None
        samples = statistic.small_samples(SIZE, _SAMPLES)
        values = np.array([one.value for one in samples])
        values = values[~np.isnan(values)]
        self.sentence.say(_sentence(claim, statistic, values))
        self._draw_histogram(claim, statistic, values[np.isfinite(values)])
        self.chart.layout.display = "none" if np.unique(values).size < 2 else None
        papers = range(self.first_paper, self.first_paper + _PAPERS)
        rows = {_ALL: statistic} | {f"Set {n + 1}": samples[n] for n in papers}
        outcomes = {
            name: Outcome(claim.asserted.holds(one.estimate), "", one.estimate)
            for name, one in rows.items()
            if not np.isnan(one.value)
        }
        self.papers.show(claim, outcomes)

    def _draw_histogram(self, claim: Claim[Any], statistic: Statistic, values: Any) -> None:
        percent = claim.form.endswith("%")
        scale = 100 if percent else 1
        unit = "%" if percent else claim.unit.strip()
        self.chart.x.label = f"{claim.quantity} ({unit})" if unit else claim.quantity
        counts, edges = np.histogram(scale * values, bins=30)
        self.bars.set([[a, a, b, b] for a, b in pairwise(edges)], [[0, n, n, 0] for n in counts])
        self.whole.set([scale * statistic.value])
        self.asserted.set([scale * claim.asserted.low, scale * claim.asserted.high])


def _with_enough_records(statistic: Statistic) -> Statistic:
    if not statistic.suites:
        raise CannotJudge("No choice of records affects this number. Choose another claim.")
    fewest = min(map(len, statistic.suites))
    if fewest <= SIZE:
        raise CannotJudge(
            f"This needs results from more than seven records, and has {fewest}. Choose a larger "
            "set of records in the controls."
        )
    return statistic


def _sentence(claim: Claim[Any], statistic: Statistic, values: Any) -> str:
    ends = np.quantile(values, (0.05, 0.95), method="nearest")
    low, high = (written(end, claim.form) for end in ends)
    reported = f"nine in ten would report {low} to {high}"
    if low == high:
        how_many = "all" if values.min() == values.max() else "at least nine in ten"
        reported = f"{how_many} would report {low}"
    agreeing = np.mean([value in claim.asserted for value in values])
    of_each = " of each kind" if len(statistic.suites) > 1 else ""
    return (
        f"{claim.quantity}: all the records give {statistic.estimate.text(claim.form, claim.unit)}"
        f". Of the papers that chose seven of them{of_each} at random, {reported}{claim.unit}, and "
        f"{agreeing:.0%} would report a number that agrees with the claim ({claim.assertion})."
    )


def sevens_view(claims: Claims[Any], page: Any) -> Widget:
    view = _View(claims, page)
    offered = [view.more.add_class("sl-small")] if claims.sample else []
    return page_layout.stack(
        page_layout.note(
            "Many papers use seven records, as design codes allow. What might such a paper have "
            "found? This view draws sets of seven at random from the runs of your study. They "
            "share its records, so real papers would differ from each other somewhat more."
        ),
        view.picker.add_class("sl-long-options"),
        page.study.dims(page_layout.stack(view.sentence, *offered, view.drawn)),
    )
