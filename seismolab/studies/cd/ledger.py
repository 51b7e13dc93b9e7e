"""The paper, number by number. data/published/cd.toml has the numbers and the tolerances.

Each response has two rows: one under the default records, and one under the paper's own.
"""

import math
from collections import defaultdict

import numpy as np

from seismolab.codes.standard2800 import drift_amplification
from seismolab.core.tables import internal
from seismolab.core.units import G
from seismolab.studies.cd.analysis import Plan
from seismolab.studies.cd.paper import CODE_DF, SPLIT, published, with_own_records
from seismolab.studies.cd.regression import average
from seismolab.studies.cd.results import Findings
from seismolab.studies.cd.scaling import predominant_period
from seismolab.studies.cd.settings import CLASSES, Name
from seismolab.studies.cd.study import pipeline
from seismolab.studies.ledger import RESPONSE_TOLERANCE, Ledger

_STAND_INS = (
    "The mean of 44 other records, most of them from softer soil than the paper's. Some collapse "
    "frames, which raises DF and its scatter at the lowest floors."
)
_OWN = "Our own sections and hinges. A stored result, since we may not distribute the records."
_STEP = (
    "We chose spectra at steps of 0.02 s, as the paper's T_P suggest; on a fine step this factor "
    "is 0.634."
)


def compared_values(found: Findings) -> dict[str, float]:
    """Our value for each thing that the paper finds, by name. It needs the paper's 32 frames."""
    found = found.means
    names = found.names
    values = {}
    for number, record in enumerate(found.records):
        values[f"pga {number}"] = record.pga / G
        values[f"period {number}"] = predominant_period(record)
    for row, storeys in enumerate(found.heights.tolist()):
        values[f"factor {storeys}"] = found.plan.scaling(Name("H", storeys, "X")).factor
        values |= {f"fit {key} {storeys}": fits[row] for key, fits in found.misfits.items()}
        values[f"floor 3 of {storeys}"] = found.by_height["H"][row, 2]
    values["split"] = found.best_split
    for (ductility, group), curve in found.curves.items():
        for term, value in zip("αβ", curve.fit.coefficients, strict=True):
            values[f"{term} {ductility} {group}"] = value
        medians = found.medians.curves[ductility, group].fit.coefficients
        for term, value in zip("αβ", medians, strict=True):
            values[f"median {term} {ductility} {group}"] = value
        values[f"R² {ductility} {group}"] = curve.fit.r_squared
    for ductility in CLASSES:
        own = [name.ductility == ductility for name in names]
        values[f"falling {ductility}"] = 100 * float(average(found.falling[own], 0))
        df = found.of(Name(ductility, 10, "X"), found.df)
        values[f"first {ductility}"], values[f"roof {ductility}"] = df[0], df[-1]
    values["first all"], values["roof all"] = found.ends()
    values["median first all"], values["median roof all"] = found.medians.ends()
    values["collapses"] = found.collapsed.sum()
    values["falling all"] = 100 * float(average(found.falling, 0))
    values["class ratio"] = found.class_ratio(found.df)
    values["bays"] = 100 * np.nanmax(found.bay_variation(found.df))
    tall = [name.storeys > SPLIT and name.direction == "X" for name in names]
    values["scatter low"] = 100 * float(average(found.scatter[tall, 0], 0))
    values["scatter top"] = 100 * float(average(found.roofs(found.scatter)[tall], 0))
    values |= {f"roof {label}": mean for label, mean in found.roofs_by_period.items()}
    return {key: round(float(value), 4) for key, value in values.items() if np.isfinite(value)}


def _formulas(rows: Ledger, plan: Plan) -> None:
    paper = published()
    for label, printed, ours in (
        ("Frames", "32", len(plan.recipes)),
        ("Records", "7", len(paper["records"])),
    ):
        rows.printed(label, "§3 and §4", printed, ours, slack=0)
    brief = plan.recipes[Name("H", 2, "X")].brief
    rows.printed("E for f'c = 25 (MPa)", "§3", "25000", brief.materials.modulus / 1e6)
    rows.printed("The code's DF", "§7", "0.7", drift_amplification(brief.site, 10) / 10, slack=0)
    splits = paper["splits"]
    means = np.mean([splits[ductility] for ductility in CLASSES], axis=0)
    for row, storeys in enumerate(paper["storeys"]):
        scaling = plan.scaling(Name("H", storeys, "X"))
        printed = paper["scaling"]
        rows.printed(f"0.2T, {storeys} storeys (s)", "Table 2", printed["low"][row], scaling.low)
        rows.printed(f"1.5T, {storeys} storeys (s)", "Table 2", printed["high"][row], scaling.high)
        name = f"Mean of the printed fits, split at {storeys}"
        rows.printed(name, "Table 3", splits["mean"][row], means[row])
    best = paper["storeys"][means.argmin()]
    name = "Best of the printed splits"
    rows.claim(name, "Table 3", splits["best"], best, best == splits["best"], kind="formula")
    falling = paper["text"]["falling_percent"]
    name = "Mean of the printed shares with falling DF (%)"
    rows.printed(name, "§8", f"{falling['all']:g}", (falling["H"] + falling["M"]) / 2)


def _records(rows: Ledger, ours: dict[str, float]) -> None:
    paper = published()
    note = "A stored result: the records are not ours to distribute."
    allowed = paper["tolerances"]
    for number, record in enumerate(paper["records"]):
        for label, key, field in (("PGA (g)", "pga", "pga_g"), ("T_P (s)", "period", "period_s")):
            name = f"{label}, {record['title']}"
            value = ours[f"{key} {number}"]
            rows.near(name, "Table 1", record[field], value, absolute=allowed[field], note=note)


def _responses(rows: Ledger, found: dict[str, float], own: bool) -> None:
    paper = published()
    text = published()["text"]
    ours = defaultdict(lambda: math.nan, found)
    suffix, note = ("paper's records", _OWN) if own else ("P695 far field", _STAND_INS)

    def near(name: str, source: str, printed: float, key: str) -> None:
        rows.near(f"{name}; {suffix}", source, printed, ours[key], note=note)

    def claim(name: str, source: str, printed: str | float, value: float, agrees: bool) -> None:
        known = value if math.isfinite(value) else None
        rows.claim(f"{name}; {suffix}", source, printed, known, agrees, note=note)

    for ductility, label in CLASSES.items():
        for group, pair in paper["coefficients"][ductility].items():
            for term, printed in zip("αβ", pair, strict=True):
                name = f"{term}, {label.lower()}, {group}"
                near(name, "Table 4", printed, f"{term} {ductility} {group}")
    for storeys, printed in zip(paper["storeys"], paper["scaling"]["factor"], strict=True):
        chosen = own and storeys == 2
        rows.near(
            f"Scale factor, {storeys} storeys; {suffix}",
            "Table 2",
            printed,
            ours[f"factor {storeys}"],
            relative=paper["tolerances"]["factor"],
            kind="calibrated" if chosen else "predicted",
            note=_STEP if chosen else note,
        )
    for key in (*CLASSES, "mean"):
        for storeys, printed in zip(paper["storeys"], paper["splits"][key], strict=True):
            name = f"fit, {key}, split at {storeys}"
            near(name, "Table 3", float(printed), f"fit {key} {storeys}")
    best = paper["splits"]["best"]
    claim("Best split", "Table 3", best, int(ours["split"]), ours["split"] == best)

    for key, printed in text["falling_percent"].items():
        near(f"Frames in which DF falls with height, {key} (%)", "§5", printed, f"falling {key}")
    claim("DF of H over DF of M", "§5", "over 1", ours["class ratio"], ours["class ratio"] > 1)
    for storeys, printed in text["third_floor"].items():
        near(f"DF at floor 3 of H{storeys}", "§6", printed, f"floor 3 of {storeys}")
    most = text["bays_variation_percent"]
    claim(
        "Largest variation with bays (%)",
        "§5",
        f"under {most:g}",
        ours["bays"],
        ours["bays"] < most,
    )
    for key, place in (("low", "floor 1"), ("top", "the roof")):
        name = f"Scatter between records at {place} of tall frames (%)"
        near(name, "§5", text["scatter_percent"][key], f"scatter {key}")
    rise = ours["roof under 2"] / ours["roof 2 to 4"]
    claim("Roof DF, T/T_P under 2 over T/T_P of 2 to 4", "§5", "over 1", rise, rise > 1)
    steady = ours["roof over 4"] / ours["roof 2 to 4"]
    near_one = abs(steady - 1) <= RESPONSE_TOLERANCE
    claim("Roof DF, T/T_P over 4 over T/T_P of 2 to 4", "§5", "about 1", steady, near_one)
    for ductility in CLASSES:
        near(f"DF at floor 1 of {ductility}10X", "§7", CODE_DF, f"first {ductility}")
        roof = ours[f"roof {ductility}"]
        far_under = roof < (1 - RESPONSE_TOLERANCE) * CODE_DF
        claim(f"DF at the roof of {ductility}10X", "§7", "far under 0.7", roof, far_under)


def rows() -> Ledger:
    """Every number that the paper prints, beside ours for the default settings."""
    ledger = Ledger("cd")
    found = internal(pipeline.run())
    _responses(ledger, with_own_records(), own=True)
    _responses(ledger, compared_values(found), own=False)
    _records(ledger, with_own_records())
    _formulas(ledger, found.plan)
    return ledger
