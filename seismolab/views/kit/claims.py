"""The table of a paper's claims."""

from collections.abc import Callable, Iterator, Sequence
from html import escape
from typing import Any

import traitlets
from ipywidgets import Widget

from seismolab.core.tables import symbols
from seismolab.jobs.batches import Batch
from seismolab.jobs.job import Job
from seismolab.studies.claims import BEST, Claims, Judged, Variant, table, tally
from seismolab.studies.judging import Outcome
from seismolab.views.kit import page_layout, variants
from seismolab.views.kit.embed import saveable
from seismolab.views.kit.files import Download
from seismolab.views.kit.interval_plot import ShowsIntervals, interval_plot
from seismolab.views.kit.plot import asset
from seismolab.views.kit.runner import Runner, Work, job_work

TITLE = "Its claims"
_MARKS = {"holds": "✓", "fails": "✗", "undecided": "?", "cannot be judged": "–"}
_YOURS = "Your settings"
_WAITING = Outcome(None, "This is not ready yet.")


class ClaimsTable(ShowsIntervals, page_layout.Html):
    """Calls `pressed` with the number of the column that is clicked. Each claim has its plot,
    which is folded but for the first."""

    _esm = (
        asset("save.js")
        + """export default { render({ model, el }) {
      const show = () => {
        const focused = el.querySelector(":focus")?.dataset.column;
        const unfolded = [...el.querySelectorAll("details")].map((plot) => plot.open);
        el.innerHTML = model.get("value");
        el.querySelectorAll("details").forEach((plot, n) => (plot.open = unfolded[n] ?? n === 0));
        if (focused) el.querySelector(`button[data-column="${focused}"]`)?.focus();
      };
      el.dataset.lmSuppressShortcuts = true;
      el.addEventListener("click", savePictureBeside);
      el.onclick = ({ target }) => {
        const column = target.closest("[data-column]")?.dataset.column;
        if (!column) return;
        model.set("entry", { column: +column, stamp: Math.random() });
        model.save_changes();
      };
      model.on("change:value", show);
      show();
    } };"""
    )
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
        self.own = {one.claim.key: own for one, own in zip(judged, yours, strict=True)}
        self._shown = judged, variants, chosen
        self.refresh()

    def refresh(self) -> None:
        judged, variants, chosen = self._shown
        names = [*(variant.name for variant in variants), _YOURS]
        inferred = [variant.name for variant in variants if variant.inferred]
        marked = dict.fromkeys(inferred, " sl-inferred")
        heads = "".join(
            f'<th><button class="sl-button{marked.get(name, "")}" data-column="{n}" '
            f'aria-pressed="{str(n == chosen).lower()}">{symbols(name)}</button></th>'
            for n, name in enumerate(names)
        )
        what_ifs = sum(variant.what_if for variant in variants)
        groups = f'<th colspan="{len(variants) - what_ifs}">Variants that count</th>'
        if what_ifs:
            groups += f'<th colspan="{what_ifs}">What if</th>'
        rows = "".join(
            _rows(one, self.own[one.claim.key], self.kept.get(one.claim.key), chosen)
            for one in judged
        )
        self.value = (
            f'<table><thead><tr class="sl-groups"><td colspan="2"></td>{groups}<td></td></tr>'
            f"<tr><th>The paper concludes</th><th>Verdict</th>{heads}</tr></thead>"
            f"<tbody>{rows}</tbody></table>"
        )


def _rows(one: Judged, yours: Outcome, kept: Outcome | None, chosen: int) -> str:
    """The claim with its marks, and under them its plot."""
    outcomes = {**one.outcomes, _YOURS: yours}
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
        f"{saveable(interval_plot(claim, outcomes, one.what_ifs, kept))}</details></td></tr>"
    )


class _View:
    """`page` is a `StudyPage`. A click on a variant previews it."""

    def __init__(self, claims: Claims[Any], page: Any) -> None:
        self.claims = claims
        self.page = page
        self.judged = claims.judged()
        self.judging = Runner(page, "the tests of your settings", self._to_judge, self._judging)
        self.grid = ClaimsTable(self.press)
        self.about = page_layout.Html()
        self.shipped = page_layout.Html()
        page.draws(self.draw)

    def press(self, column: int) -> None:
        if column < len(self.claims.variants):
            variants.preview(self.claims.variants[column], self.page)
        else:
            variants.go_back(self.page)

    def _to_judge(self) -> Any:
        """During a preview the user's own case, and otherwise the page's findings."""
        own = self.page.document.own
        return own.case if own else self._current()

    def _current(self) -> Any:
        """The findings of the whole study for the present settings, if there are any yet."""
        study = self.page.study
        return self.page.findings if study.up_to_date else None

    def _judging(self) -> Work[list[Outcome]]:
        """Each interval takes a thousand resamples, so a page does not wait for them."""
        pipeline = self.page.pipeline
        own = self.page.document.own
        listed = self.claims.listed
        if own:
            plan = pipeline.plan_of(own)

            def jobs() -> Iterator[Job]:
                yield from plan.jobs()

            def judge(batch: Batch) -> list[Outcome]:
                found = pipeline.findings(plan, batch)
                return [claim.judge(found) for claim in listed]

            return job_work(pipeline.name, jobs(), judge, pipeline.time_limit)
        return self._judge_each(self._current())

    def _judge_each(self, found: Any) -> Work[list[Outcome]]:
        listed = self.claims.listed if found is not None else ()
        outcomes: list[Outcome] = []
        for claim in listed:
            yield len(outcomes), len(listed)
            outcomes.append(claim.judge(found))
        return outcomes

    def _yours(self) -> list[Outcome]:
        """While the study runs, only the main claim follows it."""
        if self.judging.result and not self.judging.stale:
            return self.judging.result
        outcomes = [_WAITING] * len(self.judged)
        page = self.page
        if page.findings is not None and not page.study.stale and page.document.own is None:
            outcomes[0] = self.claims.listed[0].judge(page.findings)
        return outcomes

    def draw(self) -> None:
        variant = variants.previewed(self.claims, self.page.document)
        column = [*self.claims.variants, None].index(variant)
        self.grid.show(self.judged, self.claims.variants, self._yours(), column)
        results = self.claims.stored_table(variant) if variant else None
        summary = self.claims.stored().get(variant.name, {}).get("summary", "") if variant else ""
        self.shipped.value = f"<p>{symbols(summary)}</p>{results.html()}" if results else ""
        if variant is None:
            self.about.say(
                "✓ holds: our 90% interval is inside the range that the paper asserts. ✗ fails: "
                "it is outside. ? undecided: it crosses an end, or there are too few records for "
                "an interval. – not judged. The verdict is that of our best model, or “depends” if "
                "one variant holds and another fails. Click a variant to try it. A dashed one was "
                "inferred after seeing the results.",
                tone="note",
            )
        elif variant.records:
            stored = "The marks of its column, and the table below the claims, are stored results."
            self.about.say(f"{variant.description} {stored}", tone="warning")
        else:
            self.about.say(variant.description, tone="warning")


def claims_view(claims: Claims[Any], page: Any) -> Widget:
    view = _View(claims, page)
    rules = (f"{one.claim.text} {one.claim.rule}" for one in view.judged)
    described = (f"{variant.name}. {variant.description}" for variant in claims.variants)
    download = Download(
        "Download CSV", lambda: (f"{claims.study}-claims.csv", table(view.judged).csv())
    )
    notes = [tally(view.judged)]
    if claims.sample:
        notes.append(f"{claims.sample.about} Click “{BEST.name}” to load those records.")
    return page_layout.stack(
        page_layout.note(*notes),
        view.about.add_class("sl-about-variant"),
        view.grid,
        view.judging,
        view.shipped.add_class("sl-scroll"),
        page_layout.folded(
            "How each claim is tested", page_layout.Html(page_layout.bullets(rules))
        ),
        page_layout.folded(
            "What each variant is", page_layout.Html(page_layout.bullets(described))
        ),
        download.add_class("sl-small"),
    )
