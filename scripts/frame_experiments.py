"""Prints the table of results in docs/frame.md.

python scripts/frame_experiments.py
"""

from seismolab.core.tables import internal
from seismolab.studies import frame
from seismolab.studies.frame.design import SYSTEM_TITLES
from seismolab.studies.frame.methods import quantile


def row(label: str, settings: frame.Settings) -> None:
    result = frame.run(settings)
    found, push = internal(result), result.pushover
    roof = quantile([pair[1] for pair in found.histories], 0.5).roof
    cells = (
        f"{result.design.period:.2f}",
        f"{push.overstrength:.1f}",
        f"{push.ductility:.1f}",
        f"{1000 * push.target_displacement:.0f}",
        f"{1000 * roof:.0f}",
        f"{result.median_collapse / found.plan.model.design_sa:.1f}",
        f"{result.dispersion:.2f}",
        f"{result.fragility().set_index('multiple').probability[1.5]:.0%}",
    )
    print("|", " | ".join([label, *cells]), "|", *found.caveats, flush=True)


def main() -> None:
    for system, title in SYSTEM_TITLES.items():
        row(title, frame.Settings(system=system))
    row("Steel moment frame, FEMA 356 hinges", frame.Settings(hinges="fema"))
    row("Steel moment frame, Eurocode 8", frame.Settings(code="eurocode8"))
    row("Steel moment frame, weak columns", frame.example("weak-columns"))


if __name__ == "__main__":
    main()
