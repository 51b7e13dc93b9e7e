"""`seismolab study`, `seismolab validate` and `seismolab claims`."""

import argparse
import sys
from contextlib import nullcontext
from dataclasses import asdict
from pathlib import Path
from typing import Any

from seismolab.cli.common import Commands, case_in_file, command, print_json, write_report
from seismolab.core.errors import InputError
from seismolab.core.tables import internal
from seismolab.core.text import tell
from seismolab.jobs.cluster import connect
from seismolab.jobs.job_context import SOLVERS
from seismolab.studies import claims, ledger
from seismolab.studies.pipeline import BaseFindings
from seismolab.studies.registry import studies, study


def add_commands(commands: Commands) -> None:
    names = ", ".join(studies())
    run = command(commands, "study", "run a study, and write its report", _study, json=True)
    run.add_argument("name", metavar="NAME", help=names)
    run.add_argument("--config", metavar="F", help="a page's saved settings, with its uploads")
    run.add_argument("--records", metavar="SUITE", help="a suite or record, by name or file")
    run.add_argument("--fresh", action="store_true", help="redo analyses that are stored")
    solvers = "what analyses the frames (default builtin)"
    run.add_argument("--solver", choices=list(SOLVERS), help=solvers)
    run.add_argument("--out", metavar="DIR", help="where to write (default results/NAME)")
    run.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    about = "print each published number beside ours"
    check = command(commands, "validate", about, _validate, json=True)
    check.add_argument("name", metavar="NAME", nargs="?", help=f"{names} (default all)")
    about = "say which of the papers' conclusions hold, and what they depend on"
    judge = command(commands, "claims", about, _claims, json=True)
    judge.add_argument("name", metavar="NAME", nargs="?", help=f"{names} (default all)")


def _progress(done: int, total: int) -> None:
    if not total:
        return
    if sys.stderr.isatty():
        print(f"\r{done} of {total} analyses", end="\n" if done == total else "", file=sys.stderr)
    elif done == total or done % max(1, total // 10) == 0:
        tell(f"{done} of {total} analyses")


def _judged_for(name: str, found: BaseFindings[Any]) -> list[dict[str, Any]]:
    """Each claim of the study's paper, under these findings."""
    listed = its.listed if (its := claims.claims_of(name)) else []
    outcomes = [claim.judge(found) for claim in listed]
    return [
        {"claim": claim.text, "main": claim is listed[0], **one.numbers(), "holds": one.holds}
        for claim, one in zip(listed, outcomes, strict=True)
    ]


def _study(arguments: argparse.Namespace) -> int:
    chosen = study(arguments.name)
    folder = Path(arguments.out or Path("results", chosen.name))
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--out: {folder} is a file. Give a folder.")
    pipeline = chosen.package.pipeline
    document = None
    records = arguments.records
    if arguments.config:
        document, records = case_in_file(pipeline, arguments.config, records)
    with nullcontext() if arguments.scheduler is None else connect(arguments.scheduler) as client:
        if client:
            threads = sum(client.nthreads().values())
            waiting = "" if threads else " Analyses will wait until a `dask worker` joins."
            tell(f"The cluster runs {threads} analyses at a time.{waiting}")
        result = pipeline.run(
            document.settings if document else None,
            records,
            fresh=arguments.fresh,
            executor=client,
            progress=_progress,
            solver=arguments.solver,
        )
    report = pipeline.report_of(result, document)
    files = write_report(report, folder, chosen.module, internal(result))
    counts = {"study": chosen.name, "runs": result.runs, "failed_runs": result.failed_runs}
    if arguments.json:
        told = {"solver": report.solver, "summary": report.summary}
        judged = _judged_for(chosen.name, internal(result))
        print_json({**counts, **told, **report.facts, "claims": judged, "files": files})
    else:
        print(f"{report.summary}\n{result.runs} analyses, of which {result.failed_runs} failed.")
        if report.solver:
            print(f"The frames were analysed by {SOLVERS[report.solver]}.")
    return int(result.failed_runs == result.runs)


def _validate(arguments: argparse.Namespace) -> int:
    chosen = [study(arguments.name)] if arguments.name else list(studies().values())
    found = {one.title: listed for one in chosen if (listed := one.ledger())}
    rows = [row for listed in found.values() for row in listed]
    if arguments.json:
        print_json({"rows": [asdict(row) for row in rows]})
    elif not found:
        print(f"{chosen[0].title} follows no paper, so it has no published numbers.")
    else:
        for title, listed in found.items():
            table, notes = ledger.with_footnotes(listed)
            print(title, table.text(), "", *notes, ledger.tally(listed), "", sep="\n")
    return int(any(row.kind == "formula" and not row.agrees for row in rows))


def _variants(judged: claims.Judged) -> list[dict[str, Any]]:
    """Those that can judge the claim."""
    return [
        {"name": name, "holds": one.holds, **one.numbers(), "what_if": name in judged.what_ifs}
        for name, one in judged.outcomes.items()
        if one.estimate
    ]


def _claims(arguments: argparse.Namespace) -> None:
    chosen = [study(arguments.name)] if arguments.name else list(studies().values())
    found = {one: listed.judged() for one in chosen if (listed := claims.claims_of(one.name))}
    if arguments.json:
        rows = [
            {
                "study": its.name,
                "claim": one.claim.text,
                "verdict": one.verdict,
                "variants": _variants(one),
            }
            for its, judged in found.items()
            for one in judged
        ]
        print_json({"claims": rows})
        return
    if not found:
        print(f"{chosen[0].title} follows no paper, so it has no claims.")
    for its, judged in found.items():
        print(f"{its.title}\n{claims.tally(judged)}\n")
        for one in judged:
            print(f"{one.verdict.upper():9} {one.claim.text} ({one.claim.source})")
            print(f"{'':9} {one.claim.quantity}: the paper asserts {one.claim.assertion}.")
            for word in ("holds", "fails", "undecided"):
                for name in one.under(word)[:1]:
                    print(f"{'':9} {name}: {word}. {one.outcomes[name].evidence}")
        print()
