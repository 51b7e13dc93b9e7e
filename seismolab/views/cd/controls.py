"""The column of controls: those of the frame in view, and those of the fit."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ipywidgets import Widget

from seismolab.core.field_paths import Field
from seismolab.core.tables import verbatim
from seismolab.core.units import NUMBER
from seismolab.motions.record import title_of
from seismolab.studies.cd import Assumptions
from seismolab.studies.cd.paper import SPLIT
from seismolab.studies.cd.regression import FORMS
from seismolab.studies.cd.settings import DIRECTIONS, usual_hinge
from seismolab.views.cd.explorer import Explorer
from seismolab.views.kit import page_layout
from seismolab.views.kit.controls import Button, Choice, Control, Number, Toggle
from seismolab.views.kit.records import suite_controls
from seismolab.views.kit.study_controls import SOILS, storey_list

_DIRECTIONS = {"both": "Mean of X and Y, as the paper", "X": "X alone", "Y": "Y alone"}

_HINGES = {"calibrated": "From published rules", "trilinear": "Trilinear, with assumed values"}
_STATISTICS = {"median": "Median; a collapse is infinite", "mean": "Mean, as the paper"}
_SCALINGS = {"spectrum": "Equal PGA, as the paper", "sa": "By Sa at each frame's T₁"}


def _assumption(
    page: Explorer, key: str, make: Callable[[Callable[[Any], None]], Control]
) -> Control:
    """A control for one assumption of the frame in view. `make` is given its callback."""

    def change(value: Any) -> None:
        changes = usual_hinge(value) if key == "hinge" else {key: value}
        frame = str(page.frame.value)
        page.replace(page.settings.with_frame(frame, **changes), step=(frame, key))

    control = page.controls[f"frame.{key}"] = make(change)

    @page.draws
    def _() -> None:
        if key == "behaviour_factor":  # unless it is set, it comes from the frame's class
            control.show(page.plan.recipes[page.frame.value].brief.behaviour_factor)
        else:
            control.show(getattr(page.assumptions, key))

    return control


def _number(
    page: Explorer, key: str, label: str, span: tuple[float, float, float], hint: str = ""
) -> Control:
    field = Field(Assumptions, key)
    quantity = field.measure.quantity if field.measure else NUMBER
    options: dict[str, Any] = {"span": span, "hint": hint, "whole": field.holds(int)}
    return _assumption(page, key, partial(Number, label, quantity, page.units, **options))


def _bays(page: Explorer) -> Widget:
    """The frame in view has the bays of its direction, and carries one bay of the other."""
    counts = {
        direction: _number(page, f"bays_{direction.lower()}", f"Bays in {direction}", (1, 8, 1))
        for direction in DIRECTIONS
    }

    @page.draws
    def _() -> None:
        for direction, control in counts.items():
            control.reveal(direction == page.frame.value.direction)

    return page_layout.stack(
        *counts.values(),
        _number(page, "bay_width_x", "Bay width in X", (3, 8, 0.5)),
        _number(page, "bay_width_y", "Bay width in Y", (3, 8, 0.5)),
    )


def _scope(page: Explorer) -> Widget:
    """Says that the controls change one frame, and spreads or undoes the changes."""

    def give(shared: Assumptions) -> None:
        page.replace(page.settings.changed(assumptions=shared, frames=()))

    spread = Button("Apply to all", lambda: give(page.assumptions))
    undo = Button("Reset all frames", lambda: give(Assumptions()))
    about = page_layout.Html()

    @page.draws
    def _() -> None:
        settings = page.settings
        about.say(f"These change {page.frame.value} alone.", tone="note")
        spread.show(page.assumptions != settings.assumptions)
        undo.show(bool(settings.frames) or settings.assumptions != Assumptions())

    return page_layout.stack(about, page_layout.toolbar(spread, undo).add_class("sl-small"))


def of_the_frame(page: Explorer) -> list[Widget]:
    """The choice of the frame in view, and its assumptions."""
    number = partial(_number, page)
    stiffer = "Less than 100% gives a stiffer frame than the code requires."
    unloading = "0 unloads at the uncracked slope; 1 would unload from yield to the origin."
    reversals = (
        "It acts at every reversal, so a long record causes far more loss than the cyclic test."
    )
    slip = (
        "The published rule counts bending, bar slip and shear; the trilinear hinge only bending."
    )
    capacity = "It multiplies the rotation from yield to the peak, and that of the fall after it."
    hoops = "1 is the widest that the code allows. Wider hoops confine less and carry less shear."
    return [
        page.frame,
        number("behaviour_factor", "Behaviour factor R", (3, 12, 0.5)),
        number("drift_share", "Share of the drift limit", (0.3, 2, 0.05), stiffer),
        page_layout.folded("Bays", _bays(page)),
        page_layout.folded(
            "Loads, site and materials",
            number("dead_load", "Dead load, with the frame's own", (4e3, 16e3, 500)),
            number("live_load", "Live load", (0, 6e3, 500)),
            number("zone_acceleration", "Design zone A (g)", (0.2, 0.35, 0.05)),
            _assumption(page, "soil", partial(Choice, "Soil type", SOILS)),
            number("storey_height", "Storey height", (2.5, 5, 0.1)),
            number("concrete_strength", "Concrete f′_c", (20e6, 50e6, 5e6)),
            number("steel_strength", "Steel f_y", (220e6, 500e6, 20e6)),
        ),
        page_layout.folded(
            "Hinges and damping",
            _assumption(page, "hinge", partial(Choice, "Hinge model", _HINGES)),
            number("hoop_spacing", "Hoop spacing ×", (0.5, 4, 0.25), hoops),
            number("stiffness_loss", "Stiffness loss", (0, 0.95, 0.01), unloading),
            number("strength_loss", "Strength loss", (0, 0.1, 0.005), reversals),
            _assumption(page, "cyclic_loss", partial(Toggle, "Haselton's loss with cycles")),
            number("pinching", "Pinching", (0, 0.8, 0.05)),
            number("yield_rotation", "Yield rotation ×", (0.5, 2.5, 0.1), slip),
            number("ultimate_strength", "Ultimate over yield moment", (1.02, 1.5, 0.01)),
            number("rotation_capacity", "Rotation capacity ×", (0.3, 2, 0.1), capacity),
            number("damping", "Damping ratio ζ of the frame", (0.01, 0.1, 0.005)),
        ),
        _scope(page),
    ]


def _ticks(page: Explorer) -> Widget:
    """One for each record of the suite."""
    box = page_layout.stack().add_class("sl-scroll")
    box.layout.grid_gap = "1px"
    ticks: list[Toggle] = []

    def tick(number: int, kept: bool) -> None:
        others = set(page.settings.fitting.left_out) - {number}
        left_out = tuple(others if kept else others | {number})
        page.replace(page.settings.changed(fitting={"left_out": left_out}))

    @page.draws
    def _() -> None:
        suite = page.plan.suite
        ticks.extend(Toggle("", partial(tick, n + 1)) for n in range(len(ticks), len(suite)))
        for number, (control, record) in enumerate(zip(ticks, suite, strict=False), 1):
            control.label = verbatim(title_of(record))
            control.hint = record.name
            control.show(number not in page.settings.fitting.left_out)
        box.children = ticks[: len(suite)]

    return box


def _split(page: Explorer) -> Widget:
    control = page.choice("fitting.split", "Storeys in the short group, up to", {SPLIT: ""})

    def label(storeys: int) -> str:
        words = [str(storeys)]
        if storeys == SPLIT:
            words.append("as the paper")
        if storeys == page.findings.best_split:
            words.append("least misfit")
        return ", ".join(words)

    @page.draws
    def _() -> None:
        now = page.settings.fitting.split
        control.options = {n: label(n) for n in sorted({*page.settings.storeys, now})}
        control.show(now)

    return control


def of_the_fit(page: Explorer) -> list[Widget]:
    """How DF is fitted, and to which records and frames."""
    forms = {key: form.label for key, form in FORMS.items()}
    forms["log"] += ", as the paper"
    return [
        page_layout.heading("The fit to all frames"),
        page.choice("fitting.statistic", "Statistic of the records", _STATISTICS),
        _split(page),
        page.choice("fitting.form", "Form of DF at floor i", forms),
        page.number("fitting.margin", "Fit the frames' average plus this many σ", (0, 2, 0.25)),
        suite_controls(page, "records", "Records"),
        page_layout.folded("Records used", _ticks(page)),
        page_layout.folded(
            "Scaling and frames",
            page.choice("scaling", "Scaling of the records", _SCALINGS),
            storey_list(page, lambda settings: list(page.plan_with(settings).jobs())),
            page.choice("fitting.direction", "Frames fitted", _DIRECTIONS),
        ),
    ]
