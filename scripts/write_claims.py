"""Write the results in docs/claims.md and the README: python scripts/write_claims.py"""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from seismolab.studies.claims import BEST, Claims, Judged, claims_of, tally
from seismolab.studies.registry import studies
from seismolab.views.kit.interval_plot import interval_plot

ROOT = Path(__file__).resolve().parents[1]
PLOTS = ROOT / "docs" / "claims"
START, END = "<!-- claims: written by scripts/write_claims.py -->", "<!-- end of claims -->"


def row(cells: Iterable[str]) -> str:
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def every_study() -> dict[str, Claims[Any]]:
    return {s.title: claims for s in studies().values() if (claims := claims_of(s.name))}


def plot_name(claims: Claims[Any], one: Judged) -> str:
    return f"{claims.study}-{one.claim.key.replace('_', '-')}.svg"


def by_evidence(judged: list[Judged]) -> list[list[Judged]]:
    """Claims that put different ranges on the same numbers form one group."""
    groups: dict[str, list[Judged]] = {}
    for one in judged:
        estimates = [outcome.estimate for outcome in one.outcomes.values()]
        groups.setdefault(f"{one.claim.quantity} {estimates}", []).append(one)
    return list(groups.values())


def verdicts(groups: list[list[Judged]]) -> list[str]:
    lines = ["| Claim | Verdict | The paper asserts | Our best model |\n|---|---|---|---|"]
    for first, *others in groups:
        claim = first.claim
        best = first.outcomes[BEST.name]
        ours = best.estimate.text(claim.form, claim.unit) if best.estimate else best.evidence
        asserted = f"{claim.quantity}: {claim.assertion}"
        lines.append(row([claim.text, first.verdict, asserted, ours.replace("90% interval ", "")]))
        lines += [
            row([one.claim.text, one.verdict, one.claim.assertion, "the same"]) for one in others
        ]
    return lines


def variants(claims: Claims[Any]) -> list[str]:
    """The description of an earlier variant is replaced by that variant's name."""
    lines = ["| Variant | What it is |\n|---|---|"]
    for place, variant in enumerate(claims.variants):
        about = variant.about
        for earlier in claims.variants[:place]:
            about = about.replace(earlier.about, f"As “{earlier.name}”.")
        name = f"What if: {variant.name}" if variant.what_if else variant.name
        lines.append(row([f"{name} (inferred)" if variant.inferred else name, about]))
    return lines


def plots(claims: Claims[Any], groups: list[list[Judged]]) -> list[str]:
    """Each method is stated once, before all the plots that use it."""
    by_method: dict[str, list[Judged]] = {}
    for first, *_ in groups:
        method = " ".join((first.claim.measure.__doc__ or "").split())
        by_method.setdefault(method or first.claim.key, []).append(first)
    lines = []
    for sharing in by_method.values():
        method = " ".join((sharing[0].claim.measure.__doc__ or "").split())
        if len(sharing) > 1:
            lines.append(f"The next {len(sharing)} claims share a method. {method}\n")
            method = ""
        for one in sharing:
            lines.append(f"**{one.claim.text}** ({one.claim.source}) {method}".strip() + "\n")
            lines.append(f"![{one.claim.quantity}](claims/{plot_name(claims, one)})\n")
    return lines


def section(title: str, claims: Claims[Any]) -> list[str]:
    judged = claims.judged()
    groups = by_evidence(judged)
    return [
        f"## {title}\n\n{tally(judged)}\n",
        *verdicts(groups),
        "\n<details><summary>The variants, and each claim's method and plot</summary>\n",
        *variants(claims),
        "",
        *plots(claims, groups),
        "</details>\n",
    ]


def write_plots() -> None:
    PLOTS.mkdir(exist_ok=True)
    for old in PLOTS.glob("*.svg"):
        old.unlink()
    for claims in every_study().values():
        for one, *_ in by_evidence(claims.judged()):
            svg = interval_plot(one.claim, one.outcomes, one.what_ifs)
            (PLOTS / plot_name(claims, one)).write_text(f"{svg}\n", encoding="utf-8", newline="\n")


def manual_sections() -> str:
    sections = (line for pair in every_study().items() for line in section(*pair))
    return "\n".join(sections)


def readme_table() -> str:
    """A row for each study, with its paper's main claim under our defaults."""
    lines = ["| Study | The paper's main claim | We find | Verdict |", "|---|---|---|---|"]
    for title, claims in every_study().items():
        main = claims.judged()[0]
        claim, estimate = main.claim, main.outcomes[BEST.name].estimate
        if estimate is None:
            raise SystemExit(f"Run scripts/store_claims.py {claims.study} first.")
        link = f"[{title}](docs/claims.md#{title.lower().replace(' ', '-')})"
        number = estimate.text(claim.form, claim.unit)
        found = f"{claim.quantity}: **{number}**. The claim needs {claim.assertion}."
        lines.append(row([link, claim.text, found, main.verdict]))
    return "\n".join(lines)


def write_into(path: Path, text: str) -> None:
    """Replaces what stands between the two marks."""
    before = path.read_text(encoding="utf-8")
    marked = f"{START}\n{text}\n{END}"
    after, found = re.subn(f"{START}.*{END}", lambda _: marked, before, flags=re.DOTALL)
    if not found:
        raise SystemExit(f"{path.name} lacks the lines {START} and {END}.")
    path.write_text(after, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    write_plots()
    write_into(ROOT / "docs" / "claims.md", manual_sections())
    write_into(ROOT / "README.md", readme_table())
