"""The evidence for the explanations in docs/near-fault.md: other records and other assumptions.

    python scripts/near_fault_experiments.py [--records FOLDER]

FOLDER holds the paper's own records, as docs/development.md describes. They are not ours to
distribute; data/published/near-fault.toml lists them.
"""

import argparse
from pathlib import Path

import numpy as np

from seismolab import engine, response_spectrum
from seismolab.core.intervals import Places
from seismolab.core.tables import internal, summary_of
from seismolab.motions.suites import Records, as_suite
from seismolab.studies.near_fault import (
    NearFault,
    Settings,
    cause,
    example,
    paper,
    pulse_sweep,
    run,
    tables,
)
from seismolab.studies.near_fault.analysis import STUDY, Plan
from seismolab.studies.near_fault.settings import SMALL_SUITES

PERIODS = [0.5, 1.0, 2.0]
MODELS = ({"hinges": "fema"}, {"hinges": "fema", "expected_strength": 1.1})


def spectral_shape(title: str, records: Records) -> None:
    shapes = [response_spectrum(one, PERIODS).psa / one.pga for one in as_suite(records)]
    print(f"Mean Sa/PGA at {PERIODS} s, {title}: {np.mean(shapes, axis=0).round(2)}")


def pulses() -> None:
    for model in Plan.of(Settings()).models:
        batch = engine.run(pulse_sweep.jobs(model, 0.7, pulse_sweep.SHAPES), study=STUDY)
        for shape, one in pulse_sweep.both_shapes(model, 0.7, batch).items():
            print(
                f"{model.storeys:2} storeys, {shape}: drift {one.drifts.max():.2%} at Tp/T1 "
                f"{one.critical_ratio()}; in storey 1 at {one.critical_ratio(first_storey=True)}"
            )


def show(title: str, result: NearFault) -> None:
    found = internal(result)
    print(f"\n== {title}\n{summary_of(result)}")
    for table in (tables.ratios(found), tables.equations(found), tables.means(found.pairs)):
        print(table.text("paper"))
    runs = result.by_run()
    for row in runs[runs["outcome"] == "Collapse"].itertuples():
        print(f"Collapse: {row.storeys} storeys, {row.record}, in storey {row.storey}")


def pulse_periods(result: NearFault) -> None:
    """The ratio against Tp/T1; and its slope within each frame, where the height cannot matter."""
    found = internal(result)
    sample = found.sample
    print("Drift ratio for Tp/T1 in", cause.PERIOD_RANGES, np.round(found.by_pulse_period[1], 2))
    x = np.log(cause.period_ratios(sample))
    y = np.log(sample.near.peak_drifts)

    def slope(near: Places, _far: Places) -> float:
        pulses = near[np.isfinite(x[near, 0])]
        dx = x[pulses] - x[pulses].mean(axis=0)
        return (dx * y[pulses]).sum() / (dx**2).sum()

    print(
        "Slope of ln drift against ln Tp, within a frame:", sample.statistic(slope).estimate.text()
    )


def linear_errors(result: NearFault) -> None:
    """Each procedure's error, averaged over the storeys and frames, under each spectrum."""
    storeys = result.by_storey()
    linear = storeys.filter(regex="^(2800|360)_").div(storeys["mean_plus_sigma"], axis=0)
    by_frame = linear.groupby([storeys["suite"], storeys["storeys"]]).mean()
    print((100 * (by_frame.groupby("suite").mean() - 1)).round().T)


def quiet_ends(result: NearFault) -> None:
    whole = run(Settings(residual_drift=True))
    change = (result.by_storey()["mean"] / whole.by_storey()["mean"] - 1).abs().max()
    runs = result.by_run()["drift"] / whole.by_run()["drift"]
    print(f"Without quiet ends a storey's mean moves by {change:.2%} at most,", end=" ")
    print(f"and a run's largest drift by {(runs - 1).abs().max():.2%}.")


def main() -> None:
    parser = argparse.ArgumentParser(description="Experiments on the near-fault study.")
    parser.add_argument("--records", type=Path, metavar="FOLDER", help="the paper's own records")
    folder = parser.parse_args().records
    default = run()
    show("Default", default)
    pulse_periods(default)
    linear_errors(default)
    quiet_ends(default)
    show("Ten and ten", run(Settings().changed(**SMALL_SUITES)))
    show("Equal Sa(T1)", run(Settings(scaling="sa")))
    for name in ("pulse", "far-field"):
        spectral_shape(name, name)
    pulses()
    print(example.worked_example().table().text())
    if folder:
        near, far = (paper.own_records(folder, kind) for kind in ("near", "far"))
        spectral_shape("the paper's near", near)
        spectral_shape("the paper's far", far)
        counted = Settings(near_count=len(near))
        show("The paper's records", run(counted, [*near, *far]))
        show("The paper's near-fault records, our far-field ones", run(counted, near))
        show("Our near-fault records, the paper's far-field ones", run(Settings(near_count=0), far))
        for change in MODELS:
            show(f"The paper's records, {change}", run(counted.changed(**change), [*near, *far]))
        print(example.worked_example(paper.own_records(folder, "example")).table().text())


if __name__ == "__main__":
    main()
