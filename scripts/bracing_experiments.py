"""The experiments of docs/bracing.md.

python scripts/bracing_experiments.py            the tables, and one assumption at a time
python scripts/bracing_experiments.py --fibres   struts against fibre braces, in OpenSees
"""

import argparse
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from seismolab import Record, engine, load_record
from seismolab.core.tables import internal, summary_of
from seismolab.core.units import G
from seismolab.structures import Frame
from seismolab.structures.braces import BRACE_MODELS
from seismolab.studies.bracing import Settings, analysis, run
from seismolab.studies.bracing.design import Model, model_of
from seismolab.studies.bracing.paper import published
from seismolab.studies.bracing.results import Case, cases_of

DEFAULTS = Settings()
EXPERIMENTS = [
    ("X", 6, "code", {"amplify_columns": False}),
    ("X", 2, "capacity", {"damping": 0.02}),
    ("X", 2, "capacity", {"vertical_mass": True}),
    ("inverted-V", 2, "capacity", {"strong_beams": True}),
]


def near(ours: list[float | None], printed: list[float]) -> str:
    ratios = np.array(ours, dtype=float) / printed
    return (
        f"{(abs(ratios - 1) <= 0.25).sum()} of {ratios.size} within 25%, "
        f"median {np.nanmedian(ratios):.2f} of the paper's"
    )


def against_the_paper(cases: list[Case]) -> None:
    """The default records are in the paper's order, with El Centro last."""
    tables = [published()["frames"][one.model.name][one.model.method] for one in cases]
    columns = [n % 3 for n in range(len(cases))]
    thresholds = [
        ((one.pga(event) or np.nan) / G, pgas[2])
        for one, table, column in zip(cases, tables, columns, strict=True)
        if column == 2 and one.model.method == "capacity"
        for event, pgas in zip(analysis.DRIFTS, table["pga"], strict=True)
    ]
    print("  El Centro's PGA at each drift:", near(*map(list, zip(*thresholds, strict=True))))
    printed = [np.atleast_2d(t["r"])[-1, n] for t, n in zip(tables, columns, strict=True)]
    for label, at_instant in (("from the peaks", False), ("at the instant", True)):
        ours = [one.behaviour_factor(at_instant=at_instant) for one in cases]
        print(f"  R at the limit, {label}:", near(ours, printed))


def beyond_statics(one: Case) -> None:
    """In a top storey of an X, a column carries its floor's weight and the pull of one brace."""
    setup, layout = analysis.setup_of(one.model), one.model.layout
    response = analysis.shake_at(setup, one.record, one.pga(), 0.0)
    axial, column = response.history.axial[-1], response.first(analysis.COLUMN).item
    brace = layout.brace_members[-2:][1 - column % 3]
    statics = layout.floor_weight / 3 + axial[brace] * layout.sine
    print(
        f"  {summary_of(one)} It carries {-axial[column] / 1e3:.0f} kN, of which weight and the "
        f"top brace give {statics / 1e3:.0f} kN."
    )


def both_models() -> None:
    for model in BRACE_MODELS:
        result = run(Settings(brace_model=model))
        print(f"{model}: {summary_of(result)}")
        against_the_paper(internal(result).cases)
        for one in internal(result).designed_by("capacity"):
            if one.limit == analysis.COLUMN:
                beyond_statics(one)
        print(result.to_frame().to_string(float_format="{:.3g}".format))
    print(result.steel().to_string(float_format="{:.3f}".format))


def one_at_a_time(record: Record) -> None:
    ladders = [
        (model_of(system, storeys, Settings(**change), method), record)
        for system, storeys, method, change in EXPERIMENTS
    ]
    batch = engine.run([analysis.job(*ladder, DEFAULTS.pga_step) for ladder in ladders])
    for (*_, method, change), one in zip(
        EXPERIMENTS, cases_of(ladders, batch, DEFAULTS), strict=True
    ):
        yields = (one.pga(analysis.YIELDS) or np.nan) / G
        steel = f"{one.model.steel_mass:.0f} kg"
        print(f"{method}, {change}, {steel}: {summary_of(one)} A brace yields at {yields:.2f} g.")


def with_pinched_bars(model: Model) -> Frame:
    members, layout = list(model.frame.members), model.layout
    for n, brace in zip(layout.brace_members, layout.each_brace, strict=True):
        members[n] = replace(members[n], law=brace.pinched)
    return replace(model.frame, members=tuple(members))


def against_fibres() -> None:
    """Each capacity design under each record, at 60% of its limit's PGA."""
    cases, shakes = internal(run()).designed_by("capacity"), []
    for one in cases:
        setup = analysis.setup_of(one.model)
        motion = analysis.strong_shaking(one.record, setup.period)
        shakes.append((one.model, motion.scaled(0.6 * one.pga()), setup.step))

    def drifts(frame_of: Callable[[Model], Frame], solver: str) -> tuple[np.ndarray, float]:
        jobs = [engine.Job(engine.shake, frame_of(m), r, step=step) for m, r, step in shakes]
        start = time.process_time()
        batch = engine.run(jobs, solver=solver, fresh=solver == "builtin", time_limit=3600)
        found = [response.peak.drift.max() if response else np.nan for response in batch.values]
        return np.array(found), time.process_time() - start

    fibres, _ = drifts(lambda model: model.frame, "opensees")
    print(f"{fibres.size} runs, of which {np.isnan(fibres).sum()} failed with fibre braces")
    for name, frame_of in (("Struts", lambda m: m.frame), ("Pinched bars", with_pinched_bars)):
        ours, seconds = drifts(frame_of, "builtin")
        low, middle, high = np.nanquantile(ours / fibres, [0.1, 0.5, 0.9])
        print(
            f"{name}: drift over that with fibres {middle:.2f} (80% from {low:.2f} to {high:.2f}); "
            f"median difference {np.nanmedian(abs(ours / fibres - 1)):.0%}; {seconds:.1f} CPU s"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="The experiments of docs/bracing.md.")
    parser.add_argument("--fibres", action="store_true", help="about five minutes on two cores")
    if parser.parse_args().fibres:
        against_fibres()
    else:
        both_models()
        one_at_a_time(load_record("el-centro"))
