"""The Design tab: the checks, the free body of equation 6, and the challenge."""

from functools import partial

import numpy as np
from ipywidgets import Widget

from seismolab.core.errors import InputError
from seismolab.core.tables import Column, Table, symbols, table_of, verbatim
from seismolab.core.units import FORCE, PERCENT
from seismolab.studies.bracing import analysis, sizing, tables
from seismolab.studies.bracing.checks import joint
from seismolab.studies.bracing.design import METHODS, Model
from seismolab.studies.bracing.paper import published
from seismolab.studies.bracing.results import Case
from seismolab.views.bracing.explorer import COLOURS, Explorer
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis
from seismolab.views.kit.controls import Button, Choice
from seismolab.views.kit.profiles import Profile, stepped

_CHECKS = (
    "The governing check is the one that the next lighter section fails. Gravity and earthquake "
    "are allowable-stress checks, the second with the stresses increased by one third. “0.4R ×” "
    "is appendix 2's check of strength against an amplified earthquake force. 2UPN is a box of "
    "two channels; HEB, HD and IPE are I-sections; the number is about the depth in mm."
)


def sections(page: Explorer) -> Widget:
    about, assumed = page_layout.Html(), page_layout.Html()

    def table() -> Table:
        code, capacity = (table_of(model).columns for model in page.pair)
        named = [
            Column(
                f"{method}_{c.key}", label if c.key == "section" else c.label, c.values, figures=2
            )
            for (method, label), columns in zip(METHODS.items(), (code, capacity), strict=True)
            for c in columns[2:]
        ]
        return Table(*code[:2], *named)

    @page.draws
    def _() -> None:
        code, capacity = page.pair
        checks = code.checks
        frame = published()["frames"].get(code.name)
        paper = f" (the paper: {frame['extra_steel']}%)" if frame else ""
        about.say(
            f"V = C·W = {checks.forces.coefficient:.3f} × {page.amount(code.weight, FORCE)} = "
            f"{page.amount(code.base_shear, FORCE)}, which makes a drift of "
            f"{PERCENT.show(checks.quake.drift.max(), figures=2)} where "
            f"{PERCENT.show(checks.drift_limit, figures=2)} is allowed. The code design takes "
            f"{code.steel_mass / 1000:.2f} t of steel and has T_1 = {code.period:.2f} s. The "
            f"capacity design takes {capacity.steel_mass / 1000:.2f} t, or "
            f"{page.pair.extra_steel:.1%} more{paper}, and has T_1 = "
            f"{capacity.period:.2f} s."
        )
        assumed.value = page_layout.bullets(tables.assumptions(page.settings))

    listed = page.table("members", table)
    return page_layout.stack(
        about, page_layout.note(_CHECKS), listed, page_layout.heading("Assumptions"), assumed
    )


def free_body(page: Explorer) -> Widget:
    def storeys() -> dict[int, str]:
        return {storey: f"storey {storey + 1}" for storey in range(page.settings.shown.storeys)}

    picker = page.picker("joint", "Top of the column in", storeys)
    formula = page_layout.Html()
    drawing = page.drawing("The joint, with its braces at full strength", 320)
    members = drawing.segments(colour=colours.PALE, width=9)
    palette = colours.INK, colours.ORANGE, colours.GREEN
    shafts = drawing.segments(colour=palette, width=2.5)
    heads = drawing.areas(colour=palette, alpha=1)
    left, right = drawing.text(text_align="right"), drawing.text(text_align="left")
    drawing.fit(-4.4, 5, -2.7, 2.7)

    @page.draws
    def _() -> None:
        code, capacity = page.pair
        layout = capacity.layout
        storey = picker.value
        force = partial(page.amount, quantity=FORCE)
        at = joint(layout, storey)
        up, down = (np.array([np.sqrt(1 - at.sine**2), sign * at.sine]) for sign in (1, -1))
        above = np.array([0, 1.0])
        # The size, the arrow's tail and tip, its colour, and its label's place and words.
        forces = [
            (at.above, 2.6 * above, 1.5 * above, 0, (-0.2, 2.2), "column above"),
            (at.demand, -2.6 * above, -1.5 * above, 0, (-0.2, -2.2), "this column"),
            (at.beams, (-1, 1.1), (-1, 0.15), 0, (-1.2, 0.7), "beams"),
            (at.pushing, 2.7 * up, 1.6 * up, 1, 2.3 * up + (0.35, 0), "brace buckling"),
            (at.pulling, 1.6 * down, 2.7 * down, 2, 2.1 * down + (0.6, 0), "brace yielding"),
            (at.unbalanced, (1.3, -0.15), (1.3, -1.1), 2, (1.5, -0.7), "unbalanced"),
        ]
        sizes, tails, tips, levels, places, words = zip(*(f for f in forces if f[0]), strict=True)
        tail = np.array(tails)
        tip = np.array(tips)
        along = 0.3 * (tip - tail) / np.linalg.norm(tip - tail, axis=1, keepdims=True)
        across = 0.45 * along[:, ::-1] * [1, -1]
        corners = np.stack([tip, tip - along + across, tip - along - across], axis=1)
        shafts.set(*tail.T, *(tip - along).T, levels)
        heads.set(corners[..., 0], corners[..., 1], levels)
        optional = (above, at.above), (up, at.pushing), (down, at.pulling)
        present = [direction for direction, size in optional if size]
        ends = 1.3 * np.array([(-1, 0), (1, 0), -above, *present])
        members.set(*np.zeros_like(ends).T, *ends.T)
        for series, side in ((left, -1), (right, 1)):
            chosen = [n for n, place in enumerate(places) if side * place[0] > 0]
            spots = np.array([places[n] for n in chosen]).reshape(-1, 2)
            series.set(*spots.T, [f"{words[n]}\n{force(sizes[n])}" for n in chosen])

        def verdict(model: Model) -> str:
            shape = model.layout.columns[storey]
            return f"{shape.name}, with P_sc = {force(layout.column_strength(shape))}"

        rule = "P_sc ≥ P_sc,above + ΣV + (P_sc,brace + P_st,brace)·sin α"
        numbers = (
            f"= {force(at.above)} + {force(at.beams)} + ({force(at.pushing)} + "
            f"{force(at.pulling)}) × {at.sine:.3f}"
        )
        if at.unbalanced:
            rule += " + U/2"
            numbers += f" + {force(at.unbalanced)}"
        lines = rule, numbers, f"= {force(at.demand)}"
        formula.value = "".join(f'<p class="sl-formula">{symbols(line)}</p>' for line in lines)
        formula.value += page_layout.bullets(
            [
                f"The rule chooses {verdict(capacity)}. The code chose {verdict(code)}.",
                "P_sc is a member's buckling load, P_st its yield force, and α the braces' slope.",
                "No earthquake appears in the rule: a column is sized for the nominal strength "
                "of its braces. Real braces are stronger, so present codes use the expected "
                "strength. Try it under Design rules and model.",
                *_ADAPTED.get(layout.system, ()),
            ]
        )

    table = page.table(
        "equation-6",
        lambda: tables.rule(*page.pair),
        lambda: page.settings.shown.storeys - 1 - picker.value,
    )
    return page_layout.stack(page_layout.row(drawing, page_layout.stack(picker, formula)), table)


_ADAPTED = {
    "Z": ["Only one diagonal meets a joint. Both columns are sized for the larger force."],
    "V": [
        "Only the brace below meets the joint. The beam's unbalanced force lifts, and is left out."
    ],
    "inverted-V": ["U = (P_st − P_sc)·sin α is what the braces below leave on the beam."],
}


def _judged(yours: Case, code: Model, capacity: Model) -> tuple[str, str, str]:
    """A headline, its detail and its tone."""
    pga = yours.pga()
    mass = yours.model.steel_mass
    if pga is None:
        return "No verdict.", verbatim(f"{yours.outcome.capitalize()}."), "doubt"
    extra = [f"{model.steel_mass / code.steel_mass - 1:+.1%}" for model in (yours.model, capacity)]
    detail = f"{yours.ending[0].upper()}{yours.ending[1:]}."
    if yours.limit == analysis.COLUMN:
        return "Your columns do not hold.", detail, "bad"
    detail += f" Steel over the code design's: yours {extra[0]}, the rule's {extra[1]}."
    if mass < capacity.steel_mass:
        more = " Do they hold under the other records too?"
        return "Your columns hold, with less steel than the rule's.", detail + more, "good"
    return "Your columns hold. Can you do it with less steel than the rule?", detail, "plain"


def challenge(page: Explorer) -> Widget:
    def yours() -> Model:
        """The code's columns, until the student has chosen some for a frame of this height."""
        try:
            return page.pair.code.with_columns(page.settings.shown.columns)
        except InputError:
            return page.pair.code.with_columns(page.pair.code.columns)

    def take(columns: tuple[str, ...]) -> None:
        page.replace(page.settings.changed(shown={"columns": columns}))

    def pick(storey: int, name: str) -> None:
        now = yours().columns
        take((*now[:storey], name, *now[storey + 1 :]))

    options = {shape.name: shape.name for shape in sizing.candidate_sections("columns")}
    choices: list[Choice] = []
    holder = page_layout.box("sl-toolbar")
    steel = page_layout.Html()
    verdict = page_layout.Banner(pinned=False)
    copies = [
        Button("Copy the code design", lambda: take(page.pair.code.columns)),
        Button("Copy the capacity design", lambda: take(page.pair.capacity.columns)),
    ]
    runner = page.incremental_runner("the test of your columns", lambda: [yours()])
    strengths = Profile(page.units, "Buckling load P_sc", Axis("Force", FORCE, low=0), 280)
    lines = [strengths.line(label, COLOURS[m], "dashed", 1.5) for m, label in METHODS.items()]
    lines.append(strengths.line("Yours", COLOURS["chosen"], width=3.5))
    x = Axis("Largest force over P_sc", low=0, high=1.15)
    usage = Profile(page.units, "Your columns in the test", x, 280)
    usage.rule("x", "Buckling", colours.INK).set([1])
    used = usage.line("Up to the frame's limit", COLOURS["chosen"], width=3.5)

    @page.draws
    def _() -> None:
        code, capacity = page.pair
        model = yours()
        count = len(model.columns)
        for storey in range(len(choices), count):
            choices.append(Choice(f"Storey {storey + 1}", options, partial(pick, storey)))
            choices[-1].add_class("sl-short")
            page.controls[f"column {storey + 1}"] = choices[-1]
        holder.children = choices[:count]
        for choice, name in zip(choices, model.columns, strict=False):
            choice.show(name)
        for line, one in zip(lines, (code, capacity, model), strict=True):
            layout = one.layout
            line.set(*stepped(np.array(list(map(layout.column_strength, layout.columns)))))
        steel.say(
            f"Yours take {model.steel_mass / 1000:.2f} t of steel in all; the code design "
            f"{code.steel_mass / 1000:.2f} t, and the rule {capacity.steel_mass / 1000:.2f} t."
        )
        if not runner.stale:
            (tested,) = page.cases_from(runner)
            verdict.state(*_judged(tested, code, capacity))
            used.set(*(stepped(tested.climb.column_usage.max(axis=0)) if tested.climb else ()))

    task = page_layout.note(
        "Choose the columns of the braced bay, so that none buckles at any PGA of this record, "
        "with less steel than the capacity rule uses."
    )
    charts = page_layout.row(strengths, runner.dims(page_layout.stack(usage)))
    tools = page_layout.toolbar(*copies, steel)
    return page_layout.stack(
        task, holder, tools, runner.dims(page_layout.stack(verdict)), charts, runner
    )
