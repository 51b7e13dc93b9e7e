"""The tabs that show DF, and what is fitted to it."""

import numpy as np
from ipywidgets import Widget

from seismolab.core.arrays import Array
from seismolab.core.units import PERCENT
from seismolab.studies.cd import tables
from seismolab.studies.cd.findings import class_ratio, roof_means
from seismolab.studies.cd.paper import CODE_DF, published
from seismolab.studies.cd.regression import FORMS, average
from seismolab.studies.cd.report import LEFT_OUT
from seismolab.studies.cd.settings import CLASSES, DIRECTIONS
from seismolab.views.cd import charts
from seismolab.views.cd.charts import ByFloor, each_up, up
from seismolab.views.cd.explorer import CLASS_COLOURS, GROUP_COLOURS, Explorer
from seismolab.views.kit import colours, parts
from seismolab.views.kit.charts import Axis


def figure(value: float | Array, form: str = ".2f") -> str:
    return format(float(value), form) if np.isfinite(value) else "–"


def fit(page: Explorer) -> Widget:
    drawn, about = [charts.FitChart(page.units, ductility) for ductility in CLASSES], parts.Html()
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
        found, fitting = page.found, page.found.fitting
        for chart in drawn:
            chart.show(found)
        for key, series in marks.items():
            curve = found.curves.get(key)
            series.set(*((curve.floors, curve.fit.residuals) if curve else ()))
        few = any(np.isnan(curve.fit.intercept) for curve in found.curves.values())
        about.say(
            "DF is a floor's mean peak displacement over R times its elastic one. Dots are each "
            f"group's mean + {fitting.margin:g}σ, solid lines are {FORMS[fitting.form].label}, and "
            "shading is the 95% band from resampling the records. Compare the paper with the green "
            "lines where they show: our frames under its own records, which we may not distribute."
            + " A group has too few floors for this form."
            * few,
            tone="note",
        )

    table = page.table("coefficients", lambda: tables.coefficients(page.found))
    points = parts.folded(
        "Every point", page.table("residuals", lambda: tables.residuals(page.found))
    )
    return page.study.dims(parts.stack(parts.row(*drawn), about, table, residuals, points))


def frames(page: Explorer) -> Widget:
    by_height, by_class = ByFloor(page.units, ""), ByFloor(page.units, "")
    others, own = by_height.lines("Other heights", colours.GREY), by_height.line("", width=3)
    third = by_height.points("Paper, H3 and H12", colours.INK, hollow=True)
    twins = {
        (ductility, direction): by_class.line("", colour, "solid" if direction == "X" else "dashed")
        for ductility, colour in CLASS_COLOURS.items()
        for direction in DIRECTIONS
    }
    for chart in (by_height, by_class):
        chart.rule("x", "Code", colours.GREY, "dotted").set([CODE_DF])
    about = parts.Html()

    @page.draws
    def _() -> None:
        found, name = page.found, page.analysed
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
        variation = np.ravel(list(found.bay_variation.values()))
        mean = average(variation, 0)
        most = max(variation[np.isfinite(variation)], default=np.nan)
        about.value = parts.bullets(
            [
                f"Height: DF falls with the floor number in {np.nansum(found.falling):.0f} of "
                f"{len(found.names)} frames. The paper finds it in 31 of 32.",
                f"Class: special frames (H) have {figure(class_ratio(found))} times the DF of "
                "intermediate ones (M), on average. The paper finds them clearly higher.",
                f"Bays: three (X) against five (Y) varies DF by {figure(mean, '.1%')}"
                f" on average and {figure(most, '.1%')} at most. The paper finds under 10%.",
            ]
        )

    table = page.table("floors", lambda: tables.by_floor(page.found, page.analysed))
    every = parts.folded(
        "Every frame", page.table("all-floors", lambda: tables.by_floor(page.found))
    )
    return page.study.dims(parts.stack(parts.row(by_height, by_class), about, table, every))


def scatter(page: Explorer) -> Widget:
    each = ByFloor(page.units, "", height=300)
    lines, mean = (
        each.segments(colour=colours.SERIES, width=1.5),
        each.line("Mean", colours.INK, width=3),
    )
    spread = ByFloor(page.units, "Scatter between records", Axis("σ / mean", PERCENT, 0), 300)
    others, own = spread.lines("Other frames"), spread.line("", width=3)
    printed = np.array(list(published()["text"]["scatter_percent"].values())) / 100
    spread.points("Paper, tall frames", colours.INK, hollow=True).set(printed, [1, 12])
    roofs, legend, about = charts.RoofChart(page.units), parts.Html(), parts.Html()

    @page.draws
    def _() -> None:
        found, name = page.found, page.analysed
        each.title, df = f"{name} under each record", found.of(name, found.by_record)
        ends = df if name.storeys > 1 else np.repeat(df, 2, axis=1)
        floors = np.broadcast_to(np.linspace(1, name.storeys, ends.shape[1]), ends.shape)
        levels = np.repeat(found.kept, ends.shape[1] - 1) % len(colours.SERIES)
        lines.set(*(a[:, part].ravel() for part in np.s_[:-1, 1:] for a in (ends, floors)), levels)
        mean.set(*up(found.of(name, found.df)))
        others.set(*each_up(found.scatter))
        own.set(*up(found.of(name, found.scatter)), label=str(name))
        roofs.show(found)
        legend.value = parts.legend((title, c) for c, title in charts.record_legend(found))
        means = ", ".join(f"{figure(v)} for {label}" for label, v in roof_means(found).items())
        about.say(
            f"The mean roof DF by T/T_P is {means}. T_P is where a record's acceleration spectrum "
            "peaks, which says little of its long periods. Untick a record on the left to see how "
            "much rests on it; the rest keep their scaling.",
            tone="note",
        )

    table = parts.folded("Every run", page.table("runs", lambda: tables.by_run(page.found)))
    return page.study.dims(parts.stack(parts.row(each, spread, roofs), legend, about, table))


def split_and_form(page: Explorer) -> Widget:
    splits, about = charts.SplitChart(page.units), parts.Html()
    y = Axis("Error in DF", low=0)
    errors = page.chart("Which form predicts best?", Axis("", low=-0.6, high=5.6), y, 220)
    errors.figure.xaxis.visible = errors.figure.xgrid.visible = False
    bars = errors.areas("Frames seen", colours.PALE, 1), errors.areas("Frame left out", alpha=1)
    labels = errors.text(size=11, text_baseline="top", y_offset=3)

    @page.draws
    def _() -> None:
        found = page.found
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
        best = FORMS[min(known, key=lambda form: known[form])].label if known else ""
        about.say(
            f"The least fit is with the short group up to {found.best_split} storeys; the paper's "
            "is at 6. More terms flatter a fit to the frames seen, so judge a form by a frame "
            f"that it has not seen{f': the best here is {best}' * bool(known)}.",
        )

    form_table = page.table(
        "forms",
        lambda: tables.forms(page.found),
        lambda: list(FORMS).index(page.settings.fitting.form),
    )
    split_table = page.table("splits", lambda: tables.splits(page.found))
    shown = about, parts.row(splits, errors), form_table, parts.note(LEFT_OUT), split_table
    return page.study.dims(parts.stack(*shown))
