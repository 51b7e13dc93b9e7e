"""`seismolab bench`."""

import argparse

from seismolab.cli.common import Commands, command, print_json


def add_commands(commands: Commands) -> None:
    about = "compare the member models with laboratory tests, or predict a test"
    parser = command(commands, "bench", about, _bench, json=True)
    about = "a table of specimens (.csv or .xlsx), with each SPECIMEN.csv beside it"
    parser.add_argument("table", metavar="TABLE", help=about)


def _bench(arguments: argparse.Namespace) -> None:
    from seismolab.studies.bench import read_table, results

    comparisons = [results.compare(test) for test in read_table(arguments.table)]
    kind = comparisons[0].test.specimen.kind
    middle = results.medians(comparisons)
    if arguments.json:
        specimens = [
            {
                "specimen": comparison.test.name,
                "force_N": comparison.force,
                **(comparison.scores._asdict() if comparison.scores else {}),
                "failure": comparison.prediction.failure,
                "notes": comparison.notes,
            }
            for comparison in comparisons
        ]
        return print_json(
            {"kind": kind, "specimens": specimens, "median": middle and middle._asdict()}
        )
    rig = results.RIGS[kind]
    print(f"Model of the {kind}: {rig.MODELS[rig.Options().model]}.\n")
    print(results.score_table(comparisons).text())
    print(
        f"\n{results.MEANINGS}" if middle else "\nGive --json for the force at each displacement."
    )
    for note in dict.fromkeys(note for comparison in comparisons for note in comparison.notes):
        names = ", ".join(c.test.name for c in comparisons if note in c.notes)
        print(f"{names}: {note}")
