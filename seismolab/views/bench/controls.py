"""The controls of each kind of specimen's model, and of the user's own column."""

from collections.abc import Callable
from typing import Any

from ipywidgets import Widget

from seismolab.studies.bench import braces, columns
from seismolab.studies.bench.results import RIGS
from seismolab.views.kit import page_layout
from seismolab.views.kit.page import Page

_STRENGTH = "Yield stress ×", (0.7, 1.3, 0.01)
_P_DELTA = {"Shear provided": "Included", "Feff computed": "Left out"}
_LOOPS = {"tested": "As tested walls", "peak-oriented": "Aimed at the peak", "full": "Full"}


def shown_while(page: Page[Any, Any], wanted: Callable[[], bool], *widgets: Widget) -> Widget:
    group = page_layout.stack(*widgets)
    page.draws(lambda: setattr(group.layout, "display", None if wanted() else "none"))
    return group


def _brace(page: Page[Any, Any]) -> list[Widget]:
    def of_its_ends() -> float:
        specimen = page.result.test.specimen
        return braces.length_factor(specimen)[0] if specimen.kind == "brace" else 1.0

    camber = page.number("brace.camber", "Initial bow / buckling length", (0.0002, 0.01, 0.0002))
    return [
        page.number(
            "brace.length_factor", "Length factor K", (0.5, 1.5, 0.05), instead=of_its_ends
        ),
        page.number("brace.strength", *_STRENGTH),
        shown_while(page, lambda: page.settings.brace.model in ("strut", "fibres"), camber),
    ]


def _column(page: Page[Any, Any]) -> list[Widget]:
    def of_the_hinge(field: str, label: str, most: float) -> Widget:
        def used() -> float:
            specimen = page.result.test.specimen
            column = specimen if specimen.kind == "column" else page.settings.own_column
            behaviour = columns.behaviour_of(page.settings.column, columns.member_of(column))
            return float(getattr(behaviour, field))

        return page.number(f"column.{field}", label, (0, most, 0.05), instead=used)

    return [
        page.number("column.yield_rotation", "Yield rotation ×", (0.5, 2.5, 0.05)),
        page.number("column.rotation_capacity", "Rotation capacity ×", (0.3, 2, 0.05)),
        of_the_hinge("stiffness_loss", "Loss of unloading stiffness", 0.95),
        of_the_hinge("pinching", "Pinching", 0.9),
        shown_while(
            page,
            lambda: page.settings.column.model == "calibrated",
            page.toggle("column.cyclic_loss", "Loses strength with cycles"),
            page.toggle("column.shear_failure", "Can fail in shear"),
        ),
    ]


def model_controls(page: Page[Any, Any]) -> list[Widget]:
    """A group for each kind, of which that of the specimen in view is shown."""
    parameters = {
        "brace": _brace(page),
        "column": _column(page),
        "connection": [
            page.number("connection.strength", *_STRENGTH),
            page.toggle("connection.joint", "The column and joint deform"),
        ],
        "member": [page.number("member.strength", *_STRENGTH)],
        "wall": [page.choice("wall.loops", "Loops", _LOOPS)],
        "infill": [],
    }

    def group(kind: str) -> Widget:
        model = page.choice(f"{kind}.model", "Model", RIGS[kind].MODELS)
        widgets = model, *parameters[kind]
        return shown_while(page, lambda: page.result.test.specimen.kind == kind, *widgets)

    return [group(kind) for kind in parameters]


def own_column(page: Page[Any, Any]) -> list[Widget]:
    def number(field: str, label: str, span: tuple[float, float, float]) -> Widget:
        return page.number(f"own_column.{field}", label, span)

    return [
        number("axial", "Axial load P", (0, 3e6, 5e4)),
        number("hoop_spacing", "Hoop spacing", (0.05, 0.45, 0.01)),
        page.number("drift", "Largest drift ratio", (0.01, 0.12, 0.005)),
        page_layout.folded(
            "More of the column",
            number("cantilever_length", "Height", (0.6, 3, 0.1)),
            number("depth", "Depth, along the force", (0.25, 0.8, 0.05)),
            number("width", "Width", (0.25, 0.8, 0.05)),
            number("fc", "Concrete strength f′_c", (15e6, 60e6, 1e6)),
            number("bars", "Number of bars", (4, 24, 4)),
            number("bar_diameter", "Bar diameter", (0.012, 0.032, 0.002)),
            number("fy", "Bars' yield stress f_y", (250e6, 600e6, 10e6)),
            number("hoop_diameter", "Hoop diameter", (0.006, 0.014, 0.002)),
            number("hoop_legs", "Hoop legs, along the force", (2, 6, 1)),
            page.choice("own_column.p_delta", "P-delta", _P_DELTA),
        ),
    ]
