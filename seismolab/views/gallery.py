"""The charts of one result or of several, for a notebook or a file."""

import string
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path

from seismolab.core.errors import InputError, require_choice
from seismolab.core.tables import PublicResult, Result, internal, summary_of, symbols, verbatim
from seismolab.core.text import FilePath, write_file
from seismolab.core.units import UnitSystem
from seismolab.studies.bench.results import Comparison
from seismolab.studies.report import html_page
from seismolab.studies.screening.inventory import InventoryScreening
from seismolab.views.kit import svg
from seismolab.views.kit.charts import Chart, Drawing
from seismolab.views.kit.embed import pictures_html
from seismolab.views.kit.overlay import KEPT_GREY, Overlay, mixed, paired
from seismolab.views.kit.plot import temporary_widgets
from seismolab.views.kit.reports import charts_of

# The greys of the first and the last of several earlier results.
_LIGHTEST, _DARKEST = "#C4C4C4", "#5A5A5A"


@dataclass(frozen=True, repr=False)
class Charts:
    """What `views.charts` gives. It displays in a notebook, and `charts[0]` is its first chart."""

    _titles: tuple[str, ...]
    _pictures: tuple[str, ...]
    _sentences: tuple[str, ...] = ()

    @property
    def titles(self) -> list[str]:
        """Of the charts, in order."""
        return list(self._titles)

    def __len__(self) -> int:
        return len(self._pictures)

    def __getitem__(self, number: int | slice) -> "Charts":
        if isinstance(number, slice):
            return Charts(self._titles[number], self._pictures[number])
        return Charts((self._titles[number],), (self._pictures[number],))

    def save(self, path: FilePath) -> None:
        """Writes one file, replacing any of that name: a page if the name ends in .html, or a
        picture, with the charts in two columns, if it ends in .svg."""
        suffix = Path(path).suffix.lower()
        if suffix == ".svg":
            write_file(path, svg.sheet(self._pictures))
        elif suffix in (".html", ".htm"):
            write_file(path, html_page("Charts", self._text() + pictures_html(self._pictures)))
        else:
            raise InputError(
                f"path: {Path(path).name!r} must end in .svg or .html. For a PNG, save the HTML, "
                "open it in a browser, and press PNG under a chart."
            )

    def _text(self) -> str:
        return "".join(f"<p>{symbols(sentence)}</p>" for sentence in self._sentences)

    def __repr__(self) -> str:
        return f"<Charts: {'; '.join(self._titles)}>"

    def _repr_html_(self) -> str:
        # As images, since Jupyter removes SVG elements from a notebook that it does not trust.
        images = (
            f'<img src="{svg.data_url(picture)}" alt="{escape(title)}" width="460">'
            for title, picture in zip(self._titles, self._pictures, strict=True)
        )
        row = "display:flex;flex-wrap:wrap;align-items:flex-start"
        return f'{self._text()}<div style="{row}">{"".join(images)}</div>'


def _charts_of(result: Result, units: UnitSystem) -> list[Chart]:
    if isinstance(result, InventoryScreening):
        return charts_of("screening.inventory_chart", result, units)
    if isinstance(result, Comparison):
        return charts_of("bench", result, units)
    if isinstance(result, PublicResult) and hasattr(internal(result), "batch"):
        findings = internal(result)
        study = type(findings).__module__.split(".")[2]
        return charts_of(study, findings, units)
    raise InputError(
        f"results: this {type(result).__name__} has no charts. Give what a study's run gives, "
        "or screening.screen, screening.screen_inventory or bench.compare."
    )


def _names(count: int, labels: Sequence[str] | None) -> list[str]:
    if count > len(string.ascii_uppercase):
        raise InputError(f"results: {count} are too many to tell apart. Give at most 26.")
    if labels is None:
        return list(string.ascii_uppercase[:count])
    names = [verbatim(str(label)) for label in labels]
    if isinstance(labels, str) or len(names) != count or len(set(names)) != count:
        raise InputError(f"labels: give a list of {count} different labels, one for each result.")
    return names


def _compared(drawn: Sequence[list[Chart]], names: Sequence[str]) -> list[Chart]:
    """The last result's charts with the others behind them, and then those that match none."""
    *earlier, last = drawn
    alone: list[tuple[Chart, str]] = []
    for number, charts in enumerate(earlier):
        grey = KEPT_GREY
        if len(earlier) > 1:
            grey = mixed(_LIGHTEST, _DARKEST, number / (len(earlier) - 1))
        pairs = paired(last, charts)
        for chart, other in pairs.items():
            Overlay(chart, other, names[number], grey)
        alone += [(chart, names[number]) for chart in charts if chart not in pairs.values()]
    for chart in last:
        if chart.behind:
            chart.shared_legend = [*chart.shared_legend, (None, f"In colour: {names[-1]}")]
    alone += [(chart, names[-1]) for chart in last if not chart.behind]
    for chart, name in alone:
        chart.title = f"{name}: {chart.title}"
    alone.sort(key=lambda one: isinstance(one[0], Drawing))
    return [chart for chart in last if chart.behind] + [chart for chart, _ in alone]


def gallery(results: Sequence[Result], labels: Sequence[str] | None, units: UnitSystem) -> Charts:
    require_choice("units", units, ["si", "paper", "us"])
    if not results:
        raise InputError("results: give at least one, as in charts(cd.run()).")
    if len({type(result) for result in results}) > 1:
        raise InputError("results: they must all be from the same study.")
    names = _names(len(results), labels)
    with temporary_widgets():
        drawn = [_charts_of(result, units) for result in results]
        shown = _compared(drawn, names) if len(results) > 1 else drawn[0]
        titles = tuple(svg.plain(chart.title) for chart in shown)
        pictures = tuple(chart.svg() for chart in shown)
    sentences = [summary_of(result) for result in results]
    if len(results) > 1:
        sentences = [f"{name}: {text}" for name, text in zip(names, sentences, strict=True)]
    return Charts(titles, pictures, tuple(sentences))
