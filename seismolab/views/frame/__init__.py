"""The explorer "Your own frame"."""

from ipywidgets import Widget

from seismolab.structures.steel_hinges import HINGE_MODELS
from seismolab.studies.frame.design import SYSTEM_TITLES
from seismolab.studies.frame.settings import MOST_STOREYS
from seismolab.views.frame import design, existing, results, shake
from seismolab.views.frame.explorer import Explorer
from seismolab.views.frame.results import report_charts as report_charts
from seismolab.views.kit import page_layout, solver_check
from seismolab.views.kit.building_editor import retrofit_switches
from seismolab.views.kit.codes import code_controls, shown_when
from seismolab.views.kit.controls import Choice
from seismolab.views.kit.python_tab import python_view
from seismolab.views.kit.records import suite_controls


def _if_sized(page: Explorer, *children: Widget) -> Widget:
    return shown_when(page, lambda: page.settings.existing is None, *children)


def _system(page: Explorer) -> Widget:
    def choose(system: str) -> None:
        if system != "existing":
            page.replace(page.settings.changed(system=system, existing=None))
        elif page.settings.existing is None:
            page.open_school()

    options = SYSTEM_TITLES | {"existing": "An existing concrete building"}
    choice = page.controls["system"] = Choice("System", options, choose)
    page.draws(lambda: choice.show("existing" if page.settings.existing else page.settings.system))
    return choice


def _factors(page: Explorer) -> list[Widget]:
    """Empty boxes show the code's own values."""
    behaviour = page.number(
        "behaviour_factor",
        "Behaviour factor R or q",
        (1, 10, 0.5),
        instead=lambda: page.model.building.rules.behaviour_factor,
    )
    displacement = page.number(
        "displacement_factor",
        "Displacement factor C_d",
        (1, 10, 0.5),
        instead=lambda: page.model.building.rules.displacement_factor,
    )
    return [behaviour, shown_when(page, lambda: page.settings.code != "eurocode8", displacement)]


def _model(page: Explorer) -> list[Widget]:
    def is_concrete() -> bool:
        return page.settings.system == "concrete-moment-frame"

    steel = page.choice("hinges", "Steel hinges", HINGE_MODELS)
    concrete = page.toggle("cyclic_loss", "Hinges lose strength with cycles")
    return [
        _if_sized(
            page,
            shown_when(page, lambda: not is_concrete(), steel),
            shown_when(page, is_concrete, concrete),
        ),
        page.number("damping", "Damping ratio ζ", (0.01, 0.1, 0.005)),
    ]


def _controls(page: Explorer) -> list[Widget]:
    materials = shown_when(
        page,
        lambda: page.settings.system == "concrete-moment-frame",
        page.number("concrete_strength", "Concrete strength"),
        page.number("bar_strength", "Yield stress of the bars"),
    )
    carried = "The width of floor that this frame carries."
    sizes = [
        page.number("storeys", "Storeys", (1, MOST_STOREYS, 1)),
        page.number("bays", "Bays", (1, 8, 1)),
        page_layout.folded(
            "Sizes and loads",
            page.number("storey_height", "Storey height"),
            page.number("bay_width", "Bay width"),
            page.number("frame_spacing", "Spacing of the frames", hint=carried),
            page.number("dead_load", "Dead load, with the frame's weight"),
            page.number("live_load", "Live load"),
            materials,
        ),
    ]
    return [
        page.undo_bar(),
        _system(page),
        _if_sized(page, *sizes),
        page.when(
            lambda: page.settings.existing is not None,
            lambda _: retrofit_switches(page, "existing.", lambda: page.existing),
        ),
        page_layout.folded("Hinges and damping", *_model(page)),
        *code_controls(page, "standard2800", drift=True),
        _if_sized(page, page_layout.folded("Your own factors", *_factors(page))),
        page_layout.folded("Record suite", suite_controls(page, "records", "Records")),
        page.settings_bar(us_units=True),
    ]


def page() -> Explorer:
    """It has no paper, so its tabs are the steps of a course and not those of the other studies."""
    explorer = Explorer()
    controls = _controls(explorer)
    explorer.draws(explorer.state)
    tabs = explorer.add_tabs(
        {
            "Design": {
                "Storeys": lambda _: explorer.either(design.storeys, existing.editor),
                "The codes, line by line": lambda _: explorer.either(design.codes, design.no_codes),
            },
            "Modes": design.modes,
            "Methods": results.methods,
            "Pushover": shake.pushover,
            "Shake": {"Animation": shake.animation_view, solver_check.TITLE: shake.in_opensees},
            "Collapse": results.collapse,
            "Screening": existing.beside_the_verdict,
            "Python": python_view,
        }
    )
    bar = explorer.result_bar(explorer.study)
    explorer.lay_out(page_layout.beside(controls, explorer.banner, bar, tabs))
    return explorer
