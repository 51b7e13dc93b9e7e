"""The Results tab: DF, what is fitted to it, and the limits of its use."""

from typing import Any

import numpy as np
from ipywidgets import Widget

from seismolab.codes.concrete import CRACKED_BEAM, CRACKED_COLUMN
from seismolab.core.arrays import Array
from seismolab.core.intervals import FEWEST_STATIONS
from seismolab.core.tables import Table, from_rows
from seismolab.core.units import PERCENT
from seismolab.studies.cd import tables
from seismolab.studies.cd.factors import AS_DESIGNED
from seismolab.studies.cd.paper import CODE_DF, SPLIT, published, published_df
from seismolab.studies.cd.regression import FORMS, average, standing
from seismolab.studies.cd.results import figure
from seismolab.studies.cd.settings import CLASSES, DIRECTIONS
from seismolab.views.cd import charts
from seismolab.views.cd.charts import CLASS_COLOURS, GROUP_COLOURS, ByFloor, each_up, up
from seismolab.views.cd.explorer import Explorer
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis
from seismolab.views.kit.controls import Button

_STIFFNESSES = {
    "As designed, 0.35 and 0.7": AS_DESIGNED,
    "0.5 and 0.5": (0.5, 0.5),
    "0.5 and 1": (0.5, 1.0),
    "Uncracked, 1 and 1": (1.0, 1.0),
}


def fit(page: Explorer) -> Widget:
    """The paper's equation 5, fitted again to our frames."""
    drawn = [charts.FitChart(page.units, ductility) for ductility in CLASSES]
    about = page_layout.Html()
    residuals = page.chart(
        "Residuals", Axis("Floor i", whole_numbers=True), Axis("Point − curve"), 170
    )
    residuals.rule("y", dash="solid").set([0])
    marks = {
        (ductility, group): residuals.points(f"{label}, {group}", colour, marker, 9)
        for (ductility, label), marker in zip(CLASSES.items(), ("circle", "triangle"), strict=True)
        for group, colour in GROUP_COLOURS.items()
    }

    @page.draws
    def _() -> None:
        found = page.findings
        fitting = page.findings.fitting
        for chart in drawn:
            chart.show(found)
        for key, series in marks.items():
            curve = found.curves.get(key)
            series.set(*((curve.floors, curve.fit.residuals) if curve else ()))
        note = (
            f"DF is a floor's {found.statistic} peak displacement, divided by R times its elastic "
            f"one. Dots are each group's average + {fitting.margin:g}σ, and thick lines are "
            f"{FORMS[fitting.form].label}. "
        )
        if len(set(found.stations)) >= FEWEST_STATIONS:
            note += "Shading is the 90% confidence band, from resampling the stations. "
        if found.statistic == "median":
            note += "Thin dashed lines are fitted to the mean, as the paper's are. "
        note += "Green lines, where they show, are our frames under the paper's own records."
        if np.isinf(found.df).any():
            note += " A frame that collapses in half of its runs leaves its group with no fit."
        elif any(np.isnan(curve.fit.intercept) for curve in found.curves.values()):
            note += " A group has too few floors for this form."
        about.say(note, tone="note")

    def coefficients() -> Table:
        """Without the columns of both statistics, which the chart shows."""
        columns = tables.coefficients(page.findings).columns
        return Table(*(one for one in columns if not one.key.startswith(("median_", "mean_"))))

    table = page.table("coefficients", coefficients)
    points = page_layout.folded(
        "Every point", page.table("residuals", lambda: tables.residuals(page.findings))
    )
    return page.study.dims(
        page_layout.stack(page_layout.row(*drawn), about, table, residuals, points)
    )


def codes(page: Explorer) -> Widget:
    """What four codes take for DF, beside every frame's."""
    styles: Any = (
        (colours.RED, "solid"),
        (colours.ORANGE, "solid"),
        (colours.GREEN, "dashed"),
        (colours.PURPLE, "dotted"),
    )
    drawn = {}
    for ductility, label in CLASSES.items():
        chart = ByFloor(page.units, f"{label} frames and four codes", height=280)
        drawn[ductility] = chart, chart.lines("Our frames", colours.GREY)
        factors = tables.code_factors(ductility).items()
        for (code, (r, cd)), (colour, dash) in zip(factors, styles, strict=True):
            name = f"{code.removeprefix('Standard 2800, ').replace('ed', 'Ed')}: {cd / r:.2f}"
            chart.rule("x", name, colour, dash).set([cd / r])

    @page.draws
    def _() -> None:
        found = page.findings
        for ductility, (chart, lines) in drawn.items():
            chart.x.high = 1.1 * np.fmax.reduce(standing(found.df).ravel(), initial=1)
            lines.set(*each_up(found.df[[name.ductility == ductility for name in found.names]]))

    return page.study.dims(
        page_layout.stack(
            page_layout.note(tables.EDITION),
            page_layout.row(*(chart for chart, _ in drawn.values())),
            page.table("codes", lambda: tables.codes(page.findings)),
            page_layout.note(tables.OTHER_CODES),
        )
    )


def frames(page: Explorer) -> Widget:
    """How DF changes with a frame's height, class and bays."""
    by_height, by_class = ByFloor(page.units, ""), ByFloor(page.units, "")
    others = by_height.lines("Other heights", colours.GREY)
    own = by_height.line("", width=3)
    third = by_height.points("Paper, H3 and H12", colours.INK, hollow=True)
    twins = {
        (ductility, direction): by_class.line("", colour, "solid" if direction == "X" else "dashed")
        for ductility, colour in CLASS_COLOURS.items()
        for direction in DIRECTIONS
    }
    for chart in (by_height, by_class):
        chart.rule("x", "0.7R", colours.GREY, "dotted").set([CODE_DF])
    about = page_layout.Html()

    @page.draws
    def _() -> None:
        found = page.findings
        name = page.analysed
        alike = [name._replace(storeys=n) for n in found.heights.tolist()]
        by_height.title = f"Height: {CLASSES[name.ductility].lower()} frames in {name.direction}"
        others.set(*each_up(np.array([found.df[found.names.index(other)] for other in alike])))
        own.set(*up(found.of(name, found.df)), label=str(name))
        printed = list(published()["text"]["third_floor"].values())
        third.set(*((printed, [3, 3]) if name.ductility == "H" else ()))
        by_class.title = f"Class and bays, at {name.storeys} storeys"
        for (ductility, direction), line in twins.items():
            twin = name._replace(ductility=ductility, direction=direction)
            line.set(*up(found.of(twin, found.df)), label=str(twin))
        variation = found.bay_variation(found.df).ravel()
        mean = average(variation, 0)
        most = max(variation[np.isfinite(variation)], default=np.nan)
        about.value = page_layout.bullets(
            [
                f"Height: DF falls with the floor number in {np.nansum(found.falling):.0f} of "
                f"{len(found.names)} frames. The paper finds it in 31 of 32.",
                f"Class: special frames (H) have {figure(found.class_ratio(found.df))} times the "
                "DF of "
                "intermediate ones (M), on average. The paper finds them clearly higher.",
                f"Bays: direction X against Y varies DF by {figure(mean, '.1%')}"
                f" on average and {figure(most, '.1%')} at most. The paper finds under 10%.",
            ]
        )

    table = page.table("floors", lambda: tables.by_floor(page.findings, page.analysed))
    every = page_layout.folded(
        "Every frame", page.table("all-floors", lambda: tables.by_floor(page.findings))
    )
    return page.study.dims(
        page_layout.stack(page_layout.row(by_height, by_class), about, table, every)
    )


def scatter(page: Explorer) -> Widget:
    """How DF changes from record to record."""
    each = ByFloor(page.units, "", height=300)
    lines = each.segments(colour=colours.SERIES, width=1)
    mean = each.line("", colours.INK, width=3)
    spread = ByFloor(page.units, "Scatter between records", Axis("σ / mean", PERCENT, 0), 300)
    others = spread.lines("Other frames")
    own = spread.line("", width=3)
    printed = np.array(list(published()["text"]["scatter_percent"].values())) / 100
    spread.points("Paper, tall frames", colours.INK, hollow=True).set(printed, [1, 12])
    roofs = charts.RoofChart(page.units)
    legend = page_layout.SharedLegend([each, roofs])
    about = page_layout.Html()

    @page.draws
    def _() -> None:
        found = page.findings
        name = page.analysed
        each.title = f"{name} under each record"
        df = found.of(name, found.by_record)
        ends = df if name.storeys > 1 else np.repeat(df, 2, axis=1)
        floors = np.broadcast_to(np.linspace(1, name.storeys, ends.shape[1]), ends.shape)
        levels = np.repeat(charts.record_colours(found), ends.shape[1] - 1)
        lines.set(*(a[:, part].ravel() for part in np.s_[:-1, 1:] for a in (ends, floors)), levels)
        mean.set(*up(found.of(name, found.df)), label=found.statistic.capitalize())
        others.set(*each_up(found.scatter))
        own.set(*up(found.of(name, found.scatter)), label=str(name))
        roofs.show(found)
        legend.show(charts.record_legend(found))
        means = ", ".join(f"{figure(v)} for {label}" for label, v in found.roofs_by_period.items())
        about.say(
            f"The {found.statistic} roof DF by T/T_P is {means}. T_P is where a record's "
            "acceleration spectrum peaks, which says little about its long periods. Clear a "
            "record's box under “Records used” to see how much depends on it; the rest keep their "
            "scaling.",
            tone="note",
        )

    table = page_layout.folded(
        "Every run", page.table("runs", lambda: tables.by_run(page.findings))
    )
    return page.study.dims(
        page_layout.stack(page_layout.row(each, spread, roofs), legend, about, table)
    )


def split_and_form(page: Explorer) -> Widget:
    """Which split by height, and which form of curve, fit best."""
    splits = charts.SplitChart(page.units)
    about = page_layout.Html()
    y = Axis("Error in DF", low=0)
    errors = page.chart("Which form predicts best?", Axis("", low=-0.6, high=5.6), y, 220)
    errors.figure.xaxis.visible = errors.figure.xgrid.visible = False
    bars = errors.areas("Frames seen", colours.PALE, 1), errors.areas("Frame left out", alpha=1)
    labels = errors.text(size=11, text_baseline="top", y_offset=3)

    @page.draws
    def _() -> None:
        found = page.findings
        splits.show(found)
        values = np.array(list(found.form_errors.values()))
        for side, (series, heights) in enumerate(zip(bars, np.nan_to_num(values).T, strict=True)):
            xs = [n + 0.38 * (side - np.array([1, 1, 0, 0])) for n in range(len(FORMS))]
            series.set(xs, [[0, height, height, 0] for height in heights])
        errors.y.high = 1.08 * np.nanmax([*values.ravel(), 0.01])
        errors.y.low = -0.1 * errors.y.high
        names = [form if len(form) < 8 else f"{form[:5]}." for form in FORMS]
        labels.set(np.arange(len(FORMS)), np.zeros(len(FORMS)), names)
        known = {k: unseen for k, (_, unseen) in found.form_errors.items() if np.isfinite(unseen)}
        text = (
            f"The least misfit is with the short group up to {found.best_split} storeys; the "
            "paper's is at 6. More terms always fit the same frames better, so judge a form by a "
            "frame that was left out of the fit."
        )
        if known:
            text += f" The best here is {FORMS[min(known, key=lambda form: known[form])].label}."
        about.say(text)

    form_table = page.table(
        "forms",
        lambda: tables.forms(page.findings),
        lambda: list(FORMS).index(page.settings.fitting.form),
    )
    split_table = page.table("splits", lambda: tables.splits(page.findings))
    shown = (
        about,
        page_layout.row(splits, errors),
        form_table,
        page_layout.note(tables.LEFT_OUT),
        split_table,
    )
    return page.study.dims(page_layout.stack(*shown))


def drift(page: Explorer) -> Widget:
    """Why a factor for displacement must not be used for storey drift."""
    factors = ByFloor(page.units, "", Axis("Factor / R", low=0), y="Floor or storey")
    others = factors.lines("Drift, other frames")
    on_floors = factors.line("Displacement", colours.BLUE, width=3)
    on_drifts = factors.line("Drift", colours.RED, width=3)
    factors.rule("x", "0.7R", colours.GREY, "dotted").set([CODE_DF])
    drifts = ByFloor(page.units, "", Axis("Peak storey drift", PERCENT), y="Storey")
    real = drifts.line("Nonlinear analysis", colours.RED, width=3)
    differenced = drifts.line("Difference of its peak displacements", colours.BLUE)
    misused = drifts.line("Paper's C_d × elastic drift", colours.INK, "dashed")
    drifts.rule("x", dash="solid").set([0])
    about = page_layout.Html()

    def columns() -> dict[str, Array]:
        found = page.findings
        name = page.analysed
        height = found.storey_heights[found.names.index(name)]
        steps = np.diff(standing(found.of(name, found.combined(found.peaks))), prepend=0) / height
        df = published_df(
            name.ductility, "short" if name.storeys <= SPLIT else "tall", up(steps)[1]
        )
        r = found.behaviour_factors[found.names.index(name)]
        by_paper = df * r * found.of(name, found.elastic_drift)
        return {
            "nonlinear": found.of(name, found.drift),
            "differenced": steps,
            "by_paper": by_paper,
        }

    @page.draws
    def _() -> None:
        found = page.findings
        name = page.analysed
        factors.title = f"The two factors of {name}"
        drifts.title = f"Drift of {name}, three ways"
        others.set(*each_up(found.drift_df))
        on_floors.set(*up(found.of(name, found.df)))
        on_drifts.set(*up(found.of(name, found.drift_df)))
        for series, values in zip((real, differenced, misused), columns().values(), strict=True):
            series.set(*up(values))
        ratios = (standing(found.drift_df) / found.df)[:, 1:].ravel()
        ratios = ratios[np.isfinite(ratios)]
        text = (
            "DF at a floor adds up all the storeys below it, while drift concentrates in whichever "
            "storey yields, and each storey peaks at its own instant. That is why the paper warns "
            "against using DF for drift."
        )
        if ratios.size:
            text = (
                f"Over all frames, the drift above the first storey is {ratios.min():.2f} to "
                f"{ratios.max():.2f} times what the frame's own DF gives, and is higher in "
                f"{(ratios > 1).mean():.0%} of storeys. {text}"
            )
        about.say(text)

    def table() -> Table:
        labels = (
            f"Nonlinear {page.findings.statistic}",
            "Difference of peaks",
            "Paper's C_d × elastic drift",
        )
        headings = [(key, label, PERCENT) for key, label in zip(columns(), labels, strict=True)]
        rows = zip(range(1, page.analysed.storeys + 1), *columns().values(), strict=True)
        return from_rows([("storey", "Storey"), *headings], list(rows))

    shown = about, page_layout.row(factors, drifts), page.table("drift", table)
    return page.study.dims(page_layout.stack(*shown))


def cracking(page: Explorer) -> Widget:
    """How DF depends on the cracked stiffness of the elastic model."""
    chart = ByFloor(page.units, "", height=300)
    about = page_layout.Html()
    fixed = [
        chart.line(label, colour, width=1.5)
        for label, colour in zip(_STIFFNESSES, colours.SERIES[1:], strict=False)
    ]
    now = chart.line("The sliders", colours.BLUE, width=4)
    chart.rule("x", "0.7R", colours.GREY, "dotted").set([CODE_DF])

    def profiles() -> list[Array]:
        found = page.findings
        name = page.analysed
        peaks = found.of(name, found.df) * found.of(name, found.elastic)
        return [peaks / found.elastic_of(name, pair) for pair in _STIFFNESSES.values()]

    @page.draws
    def _() -> None:
        found = page.findings
        name = page.analysed
        listed = profiles()
        chart.title = f"DF of {name}, by the stiffness of its beams and columns"
        for line, values in zip(fixed, listed, strict=True):
            line.set(*up(values))
        now.set(*up(found.of(name, found.df)))
        change = average((found.elastic_with(AS_DESIGNED) / found.elastic).ravel(), 0)
        effect = f"These shares multiply DF by {figure(change)}, over all floors of all frames."
        about.say(
            f"The roof DF of {name} is {figure(listed[0][-1])} with the elastic model used in "
            f"design, and {figure(listed[-1][-1])} with an uncracked one.",
            "" if found.as_designed else effect,
            "The paper does not state its shares. They change only the elastic displacement that "
            "DF divides by, so nothing is run again, and every other view follows them. A C_d is "
            "valid only with the elastic model that was used to find it.",
        )

    def reset() -> None:
        shares = {"beam_stiffness": CRACKED_BEAM, "column_stiffness": CRACKED_COLUMN}
        page.replace(page.settings.changed(fitting=shares))

    def table() -> Table:
        headings = [(f"df_{b:g}_{c:g}", label) for label, (b, c) in _STIFFNESSES.items()]
        rows = zip(range(1, page.analysed.storeys + 1), *profiles(), strict=True)
        return from_rows([("floor", "Floor"), *headings], list(rows))

    side = page_layout.stack(
        page.number("fitting.beam_stiffness", "Beams: share of the gross EI", (0.1, 1, 0.05)),
        page.number("fitting.column_stiffness", "Columns: share of the gross EI", (0.1, 1, 0.05)),
        Button("As designed", reset),
        page.study.dims(page_layout.stack(about)),
    )
    return page_layout.stack(
        page_layout.row(side, page.study.dims(page_layout.stack(chart))),
        page.study.dims(page.table("cracking", table)),
    )
