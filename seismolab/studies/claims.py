"""The table of claims: each conclusion of a paper, judged under several variants of our model.

A study's module `claims` gives a `Claims` of the same name. `scripts/store_claims.py` runs its
variants, and their outcomes ship in data/results.
"""

import importlib.util
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar

from seismolab.core.errors import InputError
from seismolab.core.inputs import Inputs
from seismolab.core.intervals import Estimate, Statistic
from seismolab.core.paths import DATA
from seismolab.core.tables import Column, DataTable, Table, internal, summary_of, table_of
from seismolab.jobs.failures import AnalysisError
from seismolab.motions.suites import Records
from seismolab.studies import registry
from seismolab.studies.judging import Claim, Outcome, Range
from seismolab.studies.pipeline import BaseFindings

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["claims_table", "tested_claims"]

F = TypeVar("F", bound=BaseFindings[Any])
S = TypeVar("S", bound=Inputs)
Verdict = Literal["holds", "depends", "fails", "undecided"]

INFERRED = "Inferred after seeing the results, so it is not a prediction."
WHAT_IF = "This is a “what if”, which does not count toward the verdicts."


@dataclass(frozen=True, eq=False)
class Variant:
    """The study's default settings with some `changes`, given as to `Settings.changed`.

    `name` heads a column, so it is short; `about` explains it. `records` is only for records that
    we may not distribute: it reads them from the folder given to `scripts/store_claims.py`.
    """

    name: str
    about: str
    changes: Mapping[str, Any] = field(default_factory=dict)
    records: Callable[[Path], Records] | None = None
    inferred: bool = False
    """Whether it was chosen after its effect was seen."""
    what_if: bool = False
    """Whether it asks another question than the paper's, or contradicts what the paper says of its
    model. It is then shown, but does not count toward a verdict."""
    needs: str = ""
    """The names of its `records`, for a user who can upload them."""

    def applied_to(self, settings: S) -> S:
        return settings.changed(**self.changes)

    def removed_from(self, settings: S, defaults: S) -> S:
        """With the fields that this variant changes back at their defaults."""
        restored = {}
        for name, change in self.changes.items():
            default = getattr(defaults, name)
            nested = isinstance(default, Inputs) and isinstance(change, Mapping)
            restored[name] = {key: getattr(default, key) for key in change} if nested else default
        return settings.changed(**restored)

    @property
    def description(self) -> str:
        sentences = [self.about]
        if self.inferred:
            sentences.append(INFERRED)
        if self.what_if:
            sentences.append(WHAT_IF)
        return " ".join(sentences)


BEST = Variant("Our best model", "The study's default settings.")


def probable_model(about: str, changes: Mapping[str, Any]) -> Variant:
    """The variant that says how the paper's authors probably modelled their structures."""
    return Variant("Paper's probable model", about, changes, inferred=True)


@dataclass(frozen=True)
class Judged:
    """One claim, with its stored outcome under each variant, by the variant's name."""

    claim: Claim[Any]
    outcomes: Mapping[str, Outcome]
    what_ifs: frozenset[str] = frozenset()
    """The names of the variants that do not count."""

    def under(self, word: str) -> list[str]:
        """The variants that count, and whose outcome is this word."""
        named = (name for name, outcome in self.outcomes.items() if outcome.word == word)
        return [name for name in named if name not in self.what_ifs]

    @property
    def verdict(self) -> Verdict:
        """That of our best model, unless one variant holds and another fails.

        Of several variants with few records, one may decide a claim by chance. So none of them
        settles what the best model leaves undecided.
        """
        if self.under("holds") and self.under("fails"):
            return "depends"
        counted = (one for name, one in self.outcomes.items() if name not in self.what_ifs)
        holds = next((outcome.holds for outcome in counted if outcome.estimate), None)
        if holds is None:
            return "undecided"
        return "holds" if holds else "fails"

    @property
    def explanation(self) -> str:
        """Names the variants of each outcome, if they do not all have the same."""
        verbs = {"holds": "holds", "fails": "fails", "undecided": "is undecided"}
        sentences = [
            f"It {verb} under {', '.join(f'“{name}”' for name in names)}."
            for word, verb in verbs.items()
            if (names := self.under(word))
        ]
        return " ".join(sentences) if len(sentences) > 1 else ""


class Claims(Generic[F]):
    """A study's claims, the first of which is the paper's main one, and its variants.

    The variants start with `BEST` and then `probable`, and end with the what-ifs. A `sample` is for
    a study whose default records are too few for an interval: every variant starts from its
    changes, except one that reads records of its own.
    """

    def __init__(
        self,
        study: str,
        probable: Variant | None,
        others: Sequence[Variant],
        sample: Variant | None = None,
    ) -> None:
        self.study = study
        self.probable = probable
        self.sample = sample
        what_ifs_last = sorted(others, key=lambda variant: variant.what_if)
        self.variants = [BEST, *([probable] if probable else []), *what_ifs_last]
        if sample:
            self.variants[0] = replace(BEST, about=f"The study's default model. {sample.about}")
            self.variants = [
                one if one.records else replace(one, changes={**sample.changes, **one.changes})
                for one in self.variants
            ]
        self.listed: list[Claim[F]] = []
        self.file = DATA / "results" / f"{study}-claims.json"

    def add(
        self,
        text: str,
        source: str,
        quantity: str,
        asserted: Range,
        form: str = ".2f",
        unit: str = "",
    ) -> Callable[[Callable[[F], Statistic]], Callable[[F], Statistic]]:
        """Decorates the measure of a `Claim`. Its docstring tells the reader how it is computed."""

        def added(measure: Callable[[F], Statistic]) -> Callable[[F], Statistic]:
            self.listed.append(Claim(text, source, quantity, asserted, measure, form, unit))
            return measure

        return added

    def run(self, variant: Variant, folder: Path | None = None) -> dict[str, Any]:
        """Runs the study under one variant, and gives what is stored of it."""
        pipeline = registry.study(self.study).package.pipeline
        records = variant.records(folder or Path()) if variant.records else None
        result = pipeline.run(variant.applied_to(pipeline.defaults()), records)
        found = internal(result)
        if any(one.cause != "non-convergence" for one in found.batch.failures.values()):
            raise AnalysisError(f"{variant.name}: {found.batch.missing} Run it again.")
        outcomes = {claim.key: claim.judge(found) for claim in self.listed}
        entry = {
            "changes": json.loads(json.dumps(variant.changes)),
            "summary": summary_of(found),
            "outcomes": {key: _packed(one) for key, one in outcomes.items()},
        }
        if variant.records:
            entry["table"] = [[c.heading("si"), c.texts("si")] for c in table_of(result).columns]
        return entry

    def stored(self) -> dict[str, dict[str, Any]]:
        """What `run` gave for each variant that has been run, by its name."""
        return json.loads(self.file.read_text(encoding="utf-8")) if self.file.exists() else {}

    def stored_table(self, variant: Variant) -> Table | None:
        """The study's own table, for a variant whose records users lack."""
        columns = self.stored().get(variant.name, {}).get("table")
        return Table(*(Column(h, h, texts) for h, texts in columns)) if columns else None

    def judged(self) -> list[Judged]:
        stored = self.stored()

        def outcome(claim: Claim[F], variant: Variant) -> Outcome:
            outcomes = stored.get(variant.name, {}).get("outcomes", {})
            if claim.key not in outcomes:
                return Outcome(None, "This variant has not been run.")
            return _unpacked(outcomes[claim.key])

        what_ifs = frozenset(variant.name for variant in self.variants if variant.what_if)
        return [
            Judged(claim, {one.name: outcome(claim, one) for one in self.variants}, what_ifs)
            for claim in self.listed
        ]


def _packed(outcome: Outcome) -> dict[str, Any]:
    """JSON has no infinity or NaN, so the estimate is one line of text."""
    numbers = astuple(outcome.estimate) if outcome.estimate else ()
    estimate = " ".join(f"{number:.6g}" for number in numbers)
    return {"holds": outcome.holds, "evidence": outcome.evidence, "estimate": estimate}


def _unpacked(stored: Mapping[str, Any]) -> Outcome:
    if not stored["estimate"]:
        return Outcome(None, stored["evidence"])
    value, low, high, records = map(float, stored["estimate"].split())
    return Outcome(stored["holds"], stored["evidence"], Estimate(value, low, high, int(records)))


def claims_of(study: str) -> Claims[Any] | None:
    """None for a study that follows no paper."""
    name = f"seismolab.studies.{registry.study(study).module}.claims"
    return importlib.import_module(name).claims if importlib.util.find_spec(name) else None


def tally(judged: Sequence[Judged]) -> str:
    verdicts = [one.verdict for one in judged]
    return (
        f"Claims that hold: {verdicts.count('holds')}. That fail: {verdicts.count('fails')}. "
        f"That depend on the variant: {verdicts.count('depends')}. That the records leave "
        f"undecided: {verdicts.count('undecided')}."
    )


def table(judged: Sequence[Judged]) -> Table:
    """A row for each claim under each variant."""
    rows = [(one, name, outcome) for one in judged for name, outcome in one.outcomes.items()]

    def numbers(key: str) -> list[float | None]:
        return [outcome.numbers()[key] for _, _, outcome in rows]

    return Table(
        Column("claim", "Claim", [one.claim.text for one, _, _ in rows]),
        Column("source", "Source", [one.claim.source for one, _, _ in rows]),
        Column("rule", "Test", [one.claim.rule for one, _, _ in rows]),
        Column("verdict", "Verdict", [one.verdict for one, _, _ in rows]),
        Column("variant", "Variant", [name for _, name, _ in rows]),
        Column("outcome", "Outcome", [outcome.word for _, _, outcome in rows]),
        Column("evidence", "Evidence", [outcome.evidence for _, _, outcome in rows]),
        Column("estimate", "Estimate", numbers("estimate")),
        Column("low", "90% interval, from", numbers("low")),
        Column("high", "90% interval, to", numbers("high")),
        Column("what_if", "What if", [name in one.what_ifs for one, name, _ in rows]),
    )


def tested_claims(study: str) -> DataTable:
    """The claims of a study's paper, such as "near-fault", with a row for each variant of each.

    The columns are claim, source, rule, verdict, variant, outcome and evidence; then our estimate,
    the ends low and high of its 90% interval, and what_if, for a variant that does not count.
    """
    claims = claims_of(study)
    if claims is None:
        raise InputError(f"The study {study!r} follows no paper, so it has no claims.")
    return DataTable(table(claims.judged()))


def claims_table(study: str) -> "pd.DataFrame":
    """`tested_claims`, as a pandas table."""
    return tested_claims(study).to_frame()
