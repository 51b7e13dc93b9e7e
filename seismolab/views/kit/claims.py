"""The table of a paper's claims, and the switch between our model and the paper's probable one."""

import threading
from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any

import traitlets
from ipywidgets import Widget

from seismolab.core.tables import symbols
from seismolab.jobs.batches import Progress
from seismolab.studies.claims import BEST, INFERRED, Claims, Judged, Variant, table, tally
from seismolab.studies.judging import Outcome
from seismolab.views.kit import page_layout
from seismolab.views.kit.controls import Button, Choice
from seismolab.views.kit.files import Download
from seismolab.views.kit.interval_plot import interval_plot
from seismolab.views.kit.plot import asset
from seismolab.views.kit.runner import Runner, Work

TITLE = "Its claims"
_MARKS = {"holds": "✓", "fails": "✗", "undecided": "?", "cannot be judged": "–"}
_YOURS = "Your settings"
_WAITING = Outcome(None, "This is not ready yet.")
_MODELS = {"tested": "As tests show", "probable": "As the paper probably modelled it"}


class ClaimsTable(page_layout.Html):
    """Calls `pressed` with the number of the column that is clicked. Each claim has its plot,
    which is folded but for the first."""

    _esm = """export default { render({ model, el }) {
      const show = () => {
        const focused = el.querySelector(":focus")?.dataset.column;
        const unfolded = [...el.querySelectorAll("details")].map((plot) => plot.open);
        el.innerHTML = model.get("value");
        el.querySelectorAll("details").forEach((plot, n) => (plot.open = unfolded[n] ?? n === 0));
        if (focused) el.querySelector(`button[data-column="${focused}"]`)?.focus();
      };
      el.dataset.lmSuppressShortcuts = true;
      el.onclick = ({ target }) => {
        const column = target.closest("[data-column]")?.dataset.column;
        if (!column) return;
        model.set("entry", { column: +column, stamp: Math.random() });
        model.save_changes();
      };
      model.on("change:value", show);
      show();
    } };"""
    _css = asset("claims.css")
    entry = traitlets.Dict().tag(sync=True)

    def __init__(self, pressed: Callable[[int], None]) -> None:
        super().__init__()
        self.add_class("sl-claims")
        self.observe(lambda change: pressed(change["new"]["column"]), "entry")

    def show(
        self,
        judged: Sequence[Judged],
        variants: Sequence[Variant],
        yours: Sequence[Outcome],
        chosen: int,
    ) -> None:
        """The last column is `yours`. The evidence of column `chosen` stands under each claim."""
        names = [*(variant.name for variant in variants), _YOURS]
        inferred = [variant.name for variant in variants if variant.inferred]
        heads = "".join(
            f'<th><button class="sl-button{" sl-inferred" * (name in inferred)}" data-column="{n}" '
            f'aria-pressed="{str(n == chosen).lower()}">{symbols(name)}</button></th>'
            for n, name in enumerate(names)
        )
        what_ifs = sum(variant.what_if for variant in variants)
        groups = f'<th colspan="{len(variants) - what_ifs}">Variants that count</th>'
        if what_ifs:
            groups += f'<th colspan="{what_ifs}">What if</th>'
        rows = "".join(
            _rows(one, {**one.outcomes, _YOURS: own}, chosen)
            for one, own in zip(judged, yours, strict=True)
        )
        self.value = (
            f'<table><thead><tr class="sl-groups"><td colspan="2"></td>{groups}<td></td></tr>'
            f"<tr><th>The paper concludes</th><th>Verdict</th>{heads}</tr></thead>"
            f"<tbody>{rows}</tbody></table>"
        )


def _rows(one: Judged, outcomes: Mapping[str, Outcome], chosen: int) -> str:
    """The claim with its marks, and under them its plot."""
    cells = "".join(
        f'<td data-column="{n}" class="sl-{outcome.holds}{" sl-chosen" if n == chosen else ""}" '
        f'title="{outcome.word.capitalize()}. {escape(outcome.evidence)}">'
        f'<span role="img" aria-label="{outcome.word}">{_MARKS[outcome.word]}</span></td>'
        for n, outcome in enumerate(outcomes.values())
    )
    name, outcome = list(outcomes.items())[chosen]
    claim = one.claim
    evidence = f"{claim.quantity}: the paper asserts {claim.assertion}. {name}: {outcome.evidence}"
    return (
        f'<tr class="sl-claim"><td>{symbols(claim.text)} <small>({symbols(claim.source)})</small>'
        f'</td><td title="{escape(one.explanation)}"><b>{one.verdict}</b></td>{cells}</tr>'
        f'<tr><td colspan="{len(outcomes) + 2}"><p class="sl-note">{symbols(evidence)}</p>'
        "<details><summary>Plot of the intervals</summary>"
        f"{interval_plot(claim, outcomes, one.what_ifs)}</details></td></tr>"
    )


class _View:
    """`page` is a `StudyPage`. It keeps the user's settings while variants are tried."""

    def __init__(self, claims: Claims[Any], page: Any) -> None:
        self.claims, self.page, self.judged = claims, page, claims.judged()
        self.chosen: Variant | None = None
        self._chosen_with: Any = None
        self._kept: Any = None
        self.judging = Runner(page, "the tests of your settings", self._current, self._judging)
        self.grid, self.about, self.shipped = (
            ClaimsTable(self.press),
            page_layout.Html(),
            page_layout.Html(),
        )
        self.back = Button("Back to my settings", self.restore)
        page.draws(self.draw)

    def _state(self) -> tuple[Any, list[Any]]:
        return self.page.settings, [source.uploaded for source in self.page.record_sources]

    def _load(self, settings: Any, uploads: Sequence[Any]) -> None:
        for source, uploaded in zip(self.page.record_sources, uploads, strict=True):
            source.uploaded = uploaded
        self._chosen_with = settings, list(uploads)
        self.page.replace(settings)

    def _variant_state(self, variant: Variant) -> tuple[Any, list[Any]]:
        settings = variant.applied_to(self.page.pipeline.defaults())
        return settings, [None] * len(self.page.record_sources)

    def press(self, column: int) -> None:
        self.chosen = [*self.claims.variants, None][column]
        if self.chosen is None or self.chosen.records:
            self._chosen_with = self._state()
            self.page.redraw()
            return
        if self._state() not in [self._variant_state(v) for v in self.claims.variants]:
            self._kept = self._state()
        self._load(*self._variant_state(self.chosen))

    def restore(self) -> None:
        kept, self._kept, self.chosen = self._kept, None, None
        self._load(*kept)

    def _current(self) -> Any:
        """The findings of the whole study for the present settings, if there are any yet."""
        study = self.page.study
        return self.page.findings if study.whole and not study.stale else None

    def _judging(self) -> Work[list[Outcome]]:
        """Each interval takes a thousand resamples, so a page does not wait for them."""
        found, listed = self._current(), self.claims.listed

        def work(progress: Progress, cancel: threading.Event) -> list[Outcome]:
            outcomes: list[Outcome] = []
            while found is not None and len(outcomes) < len(listed) and not cancel.is_set():
                progress(len(outcomes), len(listed))
                outcomes.append(listed[len(outcomes)].judge(found))
            return outcomes

        return work

    def _yours(self) -> list[Outcome]:
        """While the study runs, only the main claim follows it."""
        if self.judging.result and not self.judging.stale:
            return self.judging.result
        outcomes = [_WAITING] * len(self.judged)
        if self.page.findings is not None and not self.page.study.stale:
            outcomes[0] = self.claims.listed[0].judge(self.page.findings)
        return outcomes

    def draw(self) -> None:
        if self._state() != self._chosen_with:
            self.chosen = None
        variant = self.chosen
        column = [*self.claims.variants, None].index(variant)
        self.grid.show(self.judged, self.claims.variants, self._yours(), column)
        self.back.reveal(self._kept is not None)
        results = self.claims.stored_table(variant) if variant else None
        summary = self.claims.stored().get(variant.name, {}).get("summary", "") if variant else ""
        self.shipped.value = f"<p>{symbols(summary)}</p>{results.html()}" if results else ""
        if variant is None:
            self.about.say(
                "✓ holds: our 90% interval is inside the range that the paper asserts. ✗ fails: "
                "it is outside. ? undecided: it crosses an end, or there are too few records for "
                "an interval. – not judged. The verdict is that of our best model, or “depends” if "
                "one variant holds and another fails. Click a variant to load it. A dashed one was "
                "inferred after seeing the results.",
                tone="note",
            )
        elif variant.records:
            self.about.say(
                f"{variant.description} The kit lacks records that we are not allowed to "
                "distribute, so the controls have not changed. The stored results are below the "
                "claims; if you have the records, upload them.",
                tone="warning",
            )
        else:
            self.about.say(f"Loaded: {variant.name}. {variant.description}", tone="warning")


def claims_view(claims: Claims[Any], page: Any) -> Widget:
    view = _View(claims, page)
    rules = (f"{one.claim.text} {one.claim.rule}" for one in view.judged)
    variants = (f"{variant.name}. {variant.description}" for variant in claims.variants)
    download = Download(
        "Download CSV", lambda: (f"{claims.study}-claims.csv", table(view.judged).csv())
    )
    notes = [tally(view.judged)]
    if claims.sample:
        notes.append(f"{claims.sample.about} Click “{BEST.name}” to load those records.")
    return page_layout.stack(
        page_layout.note(*notes),
        page_layout.box("sl-about-variant", view.about, view.back.add_class("sl-small")),
        view.grid,
        view.judging,
        view.shipped.add_class("sl-scroll"),
        page_layout.folded(
            "How each claim is tested", page_layout.Html(page_layout.bullets(rules))
        ),
        page_layout.folded("What each variant is", page_layout.Html(page_layout.bullets(variants))),
        download.add_class("sl-small"),
    )


def model_switch(probable: Variant, page: Any) -> Widget:
    """Changes only the fields in which the two models differ."""
    defaults = page.pipeline.defaults()

    def models() -> dict[str, Any]:
        return {
            "tested": probable.removed_from(page.settings, defaults),
            "probable": probable.applied_to(page.settings),
        }

    def switch(name: str) -> None:
        page.replace(models().get(name, page.settings))

    control, note = Choice("Model the structure", _MODELS, switch), page_layout.Html()
    page.controls["model"] = control

    @page.draws
    def _() -> None:
        now = next((name for name, one in models().items() if one == page.settings), "own")
        control.options = _MODELS | ({"own": "With your own changes"} if now == "own" else {})
        control.show(now)
        note.say(f"{probable.about} {INFERRED}" if now == "probable" else "", tone="warning")

    return page_layout.stack(control.add_class("sl-long-options"), note)
