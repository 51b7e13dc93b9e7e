"""The paper's tab: a calculator of inelastic displacements, by each rule."""

from typing import Any

import numpy as np
from ipywidgets import Widget

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.core.tables import Column, Table, table_of
from seismolab.core.units import SMALL_LENGTH
from seismolab.studies.cd import Estimate, estimate
from seismolab.studies.cd.calculator import DUCTILITIES, read_profile
from seismolab.studies.cd.settings import CLASSES, assumptions_of, edition_4
from seismolab.views.cd.charts import ByFloor, up
from seismolab.views.cd.explorer import Explorer
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis
from seismolab.views.kit.controls import Button, Text, entry_text

_WORDS: dict[str, Any] = {letter: word for word, letter in DUCTILITIES.items()}


class _Calculator:
    """Of the profile that was pasted, or else of the frame in view."""

    def __init__(self, page: Explorer) -> None:
        self.page = page
        self.box = page.controls["calculator.profile"] = Text("", self._paste)
        self.ductility = page.picker("profile class", "Its class", CLASSES)
        self.back = Button("Use the frame shown", lambda: page.select("profile", None))

    def _paste(self, text: str) -> None:
        profile = read_profile(text, SMALL_LENGTH.unit(self.page.units.system))
        estimate(profile)
        self.page.select("profile", " ".join(map(repr, profile.tolist())))

    @property
    def pasted(self) -> Array:
        """Empty if there is none, m."""
        try:
            profile = read_profile(self.page.document.shown.get("profile", ""), "m")
            estimate(profile)
        except InputError:
            return np.empty(0)
        return profile

    @property
    def letter(self) -> str:
        return self.ductility.value if self.pasted.size else self.page.analysed.ductility

    @property
    def nonlinear(self) -> Array | None:
        found = self.page.findings
        return (
            None if self.pasted.size else found.of(self.page.analysed, found.combined(found.peaks))
        )

    def estimate(self) -> Estimate | None:
        page = self.page
        word = _WORDS[self.letter]
        profile = self.pasted
        given = page.settings.assumptions
        if not profile.size:
            profile = page.findings.of(page.analysed, page.findings.elastic)
            given = assumptions_of(page.analysed, page.result.settings)
        try:
            return estimate(profile, word, study=page.result, assumptions=given)
        except InputError:
            # Every run of the frame failed.
            return None

    def table(self) -> Table | None:
        found = self.estimate()
        peaks = self.nonlinear
        label = f"Nonlinear {self.page.findings.statistic}"
        more = [] if peaks is None else [Column("nonlinear", label, peaks, SMALL_LENGTH)]
        return Table(*table_of(found).columns, *more) if found else None


def calculator(page: Explorer) -> Widget:
    """An elastic profile, amplified by the code, by the paper and by our fit."""
    state = _Calculator(page)
    about = page_layout.Html()
    warnings = page_layout.Html()
    chart = ByFloor(page.units, "", Axis("Floor displacement", SMALL_LENGTH, 0), 290)
    lines = {
        "elastic": chart.line("Elastic", colours.GREY),
        "by_code": chart.line("0.7R", colours.RED),
        "by_paper": chart.line("The paper", colours.INK, "dashed"),
        "by_fit": chart.line("Our fit", colours.BLUE, width=3),
        "by_edition_4": chart.line("Edition 4's C_d", colours.GREEN, "dotted"),
        "by_edition_4_rescaled": chart.line("Edition 4's C_d and forces", colours.GREEN),
    }
    analysed = chart.points("Nonlinear analysis", colours.INK, size=9)

    @page.draws
    def _() -> None:
        found = state.estimate()
        peaks = state.nonlinear
        own = bool(state.pasted.size)
        unit = SMALL_LENGTH.unit(page.units.system)
        state.box.label = f"Paste elastic floor displacements, lowest first ({unit})"
        typed = found.elastic.tolist() if found else []
        state.box.show("  ".join(entry_text(value, SMALL_LENGTH, page.units) for value in typed))
        state.ductility.reveal(own)
        state.back.reveal(own)
        chart.title = "Your profile" if own else f"{page.analysed}, by each rule"
        for key, line in lines.items():
            values = getattr(found, key, None)
            line.set(*(() if values is None else up(values)))
        analysed.set(*(() if peaks is None else up(peaks)))
        warnings.say(*(found.warnings if found else ["This frame has no result."]), tone="warning")
        if found is None:
            return about.say()
        roofs = {"0.7R": found.by_code, "the paper": found.by_paper, "our fit": found.by_fit}
        roofs[f"nonlinear analysis ({page.findings.statistic})"] = peaks
        said = (
            f"{page.amount(v[-1], SMALL_LENGTH)} by {k}" for k, v in roofs.items() if v is not None
        )
        margin = page.findings.fitting.margin
        later = edition_4(state.letter).displacement_factor
        about.say(
            f"The roof moves {', '.join(said)}. The paper fits the mean of the records and its "
            f"frames' average + 1σ. We fit the {page.findings.statistic} and the average + "
            f"{margin:g}σ.",
            f"Edition 4's C_d of {later:g} applies to its own forces, which "
            f"for this frame are {found.force_ratio:.2f} times edition 3's. The dotted green line "
            "is right only for a profile from those forces; the solid one converts from edition 3.",
        )

    side = page_layout.stack(
        state.box, page_layout.toolbar(state.ductility, state.back), warnings, about
    )
    return page.study.dims(
        page_layout.stack(page_layout.row(side, chart), page.table("estimate", state.table))
    )
