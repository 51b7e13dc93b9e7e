"""The paper's conclusions as claims. A case is one frame under one record."""

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.intervals import Share, Statistic
from seismolab.studies.bracing import variants
from seismolab.studies.bracing.analysis import COLUMN, LAST_DRIFT, YIELDS
from seismolab.studies.bracing.extra_steel import extra_steel
from seismolab.studies.bracing.results import Case, Findings, counted, span
from seismolab.studies.bracing.statics import mechanism_ratio
from seismolab.studies.claims import Claims
from seismolab.studies.judging import CannotJudge, Range, above, below

claims: Claims[Findings] = Claims(
    "bracing", variants.PROBABLE, variants.OTHERS, sample=variants.MANY_RECORDS
)


def _in_frames(what: str, cases: list[Case]) -> str:
    """A sentence that names the frames of these cases; empty if there are none."""
    names = dict.fromkeys(case.model.name for case in cases)
    return f"{what} in {', '.join(names)}." if names else ""


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def _as_in_its_tables(found: Findings, flags: Array, *notes: str) -> Statistic:
    """For a claim of all cases or none, which the paper makes of its own records."""
    share = Share(flags, found.stations, _joined(f"That is {counted(flags)}.", *notes))
    if variants.are_the_papers(found.records):
        return Statistic.exact(share.value, f"{share.note} These are the paper's own records.")
    share.note += " The paper counts its own cases; here we ask whether all such records agree."
    return share


@claims.add(
    "In most code designs, a column buckles before any brace yields.",
    "Section 7; conclusion 1",
    "Share of the cases in which a column buckles first",
    above(0.5),
    ".0%",
)
def columns_buckle_first(found: Findings) -> Statistic:
    """A case is one frame under one record. The paper's tables have 21 of 24."""
    code = found.at_a_limit("code")
    first = found.by_frame_and_record("code", lambda case: case.column_first)
    note = _joined(
        f"That is {counted(first)}.",
        _in_frames("A brace can yield first", [case for case in code if case.pga(YIELDS)]),
        _in_frames("Another limit can come first", [case for case in code if case.limit != COLUMN]),
    )
    return Share(first, found.stations, note)


@claims.add(
    "Most code designs fail below their design earthquake.",
    "Conclusion 2",
    "Share of the cases that fail below the design earthquake",
    above(0.5),
    ".0%",
)
def fails_below_design(found: Findings) -> Statistic:
    """A frame fails at its first limit of any kind."""
    early = found.by_frame_and_record("code", lambda case: case.fails_by_design_level)
    return Share(early, found.stations, f"That is {counted(early)}.")


@claims.add(
    "Every code design but the two-storey inverted V loses a column below its design earthquake.",
    "Tables 1 and 2",
    "Share of those cases that lose a column so early",
    Range(1, 1),
    ".0%",
)
def all_but_one_fail_early(found: Findings) -> Statistic:
    """The tables are about the paper's own records, so under those the count needs no interval."""
    early = found.by_frame_and_record(
        "code", lambda case: case.limit == COLUMN and case.fails_by_design_level
    )
    others = early[[frame != ("inverted-V", 2) for frame in found.plan.frames]]
    return _as_in_its_tables(found, others)


@claims.add(
    "On average, code designs do not reach the code's R of 6.",
    "Table 3; conclusion 3",
    "Mean of Freeman's R over the R of the design",
    below(1),
)
def short_of_r(found: Findings) -> Statistic:
    """Freeman's R is taken at each frame's limit."""
    factors = found.by_frame_and_record("code", Case.behaviour_factor)
    shares = factors / found.plan.settings.behaviour_factor
    reaching = [case for case in found.at_a_limit("code") if _reaches_its_r(case)]
    return found.mean(shares, _in_frames("Single cases reach it", reaching))


def _reaches_its_r(case: Case) -> bool:
    return (case.behaviour_factor() or 0) >= case.model.layout.settings.behaviour_factor


@claims.add(
    "One R does not suit every kind of bracing.",
    "Table 3; conclusion 3",
    "Mean R of the inverted V over that of the V",
    above(1),
)
def r_differs(found: Findings) -> Statistic:
    """For the code designs. These two kinds have the highest and the lowest R in the paper."""
    systems = np.array([system for system, _ in found.plan.frames])
    if not {"V", "inverted-V"} <= set(systems):
        raise CannotJudge("It needs both V and inverted-V frames.")
    factors = found.by_frame_and_record("code", Case.behaviour_factor)
    return found.ratio_of_means(factors[systems == "inverted-V"], factors[systems == "V"])


@claims.add(
    "With the capacity rule, no column buckles.",
    "Conclusion 4",
    "Share of the cases in which a column buckles",
    Range(0, 0),
    ".0%",
)
def no_column_buckles(found: Findings) -> Statistic:
    """In any run up to a frame's limit. The paper's evidence is its own cases, so under its records
    the count needs no interval."""
    usage = found.by_frame_and_record("capacity", lambda case: case.column_usage)
    buckled = found.by_frame_and_record("capacity", lambda case: case.limit == COLUMN)
    by_statics = max(mechanism_ratio(pair.capacity.layout) for pair in found.plan.pairs)
    lost = [case for case in found.at_a_limit("capacity") if case.limit == COLUMN]
    largest = np.fmax.reduce(usage, axis=None, initial=0)
    margin = (
        f"The largest column force is {largest:.2f} times the buckling load, and statics gives "
        f"{by_statics:.2f}."
    )
    return _as_in_its_tables(found, buckled, _in_frames("It happens", lost), margin)


@claims.add(
    "With the capacity rule, every frame reaches 3% drift.",
    "Table 4",
    "Share of the cases that reach 3% drift",
    Range(1, 1),
    ".0%",
)
def reaches_drift(found: Findings) -> Statistic:
    """The table is about the paper's own records, so under those the count needs no interval."""
    reached = found.by_frame_and_record("capacity", lambda case: case.limit == LAST_DRIFT)
    sooner = [case for case in found.at_a_limit("capacity") if case.limit != LAST_DRIFT]
    return _as_in_its_tables(found, reached, _in_frames("Another limit can come first", sooner))


@claims.add(
    "The capacity rule raises the PGA that a frame resists.",
    "Conclusion 5",
    "Mean PGA at the limit, capacity over code designs",
    above(1),
    ".1f",
)
def rule_raises_pga(found: Findings) -> Statistic:
    """Both designs have the same records."""
    capacity = found.by_frame_and_record("capacity", Case.pga)
    code = found.by_frame_and_record("code", Case.pga)
    return found.ratio_of_means(capacity, code)


@claims.add(
    "The capacity rule raises R.",
    "Conclusion 5",
    "Mean R at the limit, capacity over code designs",
    above(1),
    ".1f",
)
def rule_raises_r(found: Findings) -> Statistic:
    """Both designs have the same records."""
    capacity = found.by_frame_and_record("capacity", Case.behaviour_factor)
    code = found.by_frame_and_record("code", Case.behaviour_factor)
    return found.ratio_of_means(capacity, code)


@claims.add(
    "The capacity rule adds little steel.",
    "Table 6; conclusion 6",
    "Mean extra steel of the capacity designs",
    Range(high=0.061),
    ".1%",
)
def little_steel(found: Findings) -> Statistic:
    """The limit is the largest figure in the paper's table. No record affects it."""
    pairs = found.plan.pairs
    extra = [pair.extra_steel for pair in pairs]
    least = [extra_steel(pair.code.layout, rounded=False, literal=True) for pair in pairs]
    note = (
        f"The frames need {span(extra, '.0%')}. With no rounding to sections, and by the literal "
        f"rule, the mean is {np.mean(least):.1%}."
    )
    return Statistic.exact(float(np.mean(extra)), note)
