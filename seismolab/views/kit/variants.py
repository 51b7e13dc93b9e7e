"""Trying a paper's variants: a preview, which keeps the user's own document aside, and a switch."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ipywidgets import Widget

from seismolab.core.document import Document
from seismolab.core.tables import verbatim
from seismolab.studies.claims import INFERRED, Claims, Variant
from seismolab.views.kit import page_layout
from seismolab.views.kit.controls import Button, Choice

_SELECTION = "variant"
_MODELS = {
    "tested": "As tests show",
    "probable": "As the paper probably modelled it",
    "own": "With your own changes",
}


def preview(variant: Variant, page: Any) -> None:
    """Shows the study's defaults with the variant's changes. `page` is a `StudyPage`."""
    now = page.document
    settings = variant.applied_to(page.pipeline.defaults())
    shown = Document(now.page, settings, shown=now.shown, own=now.own or now)
    page.commit(shown.showing(_SELECTION, variant.name))


def go_back(page: Any) -> None:
    now = page.document
    if now.own:
        page.commit(now.own.showing("view", now.shown.get("view")))


def previewed(claims: Claims[Any], document: Document[Any]) -> Variant | None:
    name = document.shown.get(_SELECTION) if document.own else None
    return next((variant for variant in claims.variants if variant.name == name), None)


def _about(variant: Variant, page: Any) -> str:
    is_changed = page.settings != variant.applied_to(page.pipeline.defaults())
    changes = ", with your changes" if is_changed else ""
    text = f"You are trying the variant “{variant.name}”{changes}. Your own settings are kept."
    if variant.records and not page.document.uploads:
        text += (
            " We may not distribute its records, so this page uses ours. If you have them, upload "
            f"these: {verbatim(variant.needs)}."
        )
    return text


def preview_bar(claims: Claims[Any], page: Any) -> Widget:
    """Says in every view that a variant is shown, and ends the preview."""

    def keep() -> None:
        page.commit(replace(page.document, own=None).showing(_SELECTION, None))

    about = page_layout.Html()
    back = Button("Back to my settings", lambda: go_back(page))
    buttons = page_layout.toolbar(back, Button("Keep this", keep)).add_class("sl-small")
    bar = page_layout.stack(about, buttons)

    @page.draws
    def _() -> None:
        variant = previewed(claims, page.document)
        bar.layout.display = None if variant else "none"
        about.say(_about(variant, page) if variant else "", tone="warning")

    return bar


def variant_switch(page: Any, variant: Variant, label: str, options: Mapping[str, str]) -> Choice:
    """Changes only the fields that the variant sets. The three `options` are the settings without
    the variant, with it, and with other values in those fields."""
    without, applied, other = options
    defaults = page.pipeline.defaults()

    def cases() -> dict[str, Any]:
        return {
            without: variant.removed_from(page.settings, defaults),
            applied: variant.applied_to(page.settings),
        }

    control = Choice(label, options, lambda key: page.replace(cases().get(key, page.settings)))

    @page.draws
    def _() -> None:
        now = next((key for key, one in cases().items() if one == page.settings), other)
        control.options = {key: options[key] for key in (without, applied, now)}
        control.show(now)

    return control.add_class("sl-long-options")


def model_switch(probable: Variant, page: Any) -> Widget:
    """Between our model and the one that the paper probably used."""
    control = variant_switch(page, probable, "Model the structure", _MODELS)
    page.controls["model"] = control
    note = page_layout.Html()

    @page.draws
    def _() -> None:
        is_probable = probable.applied_to(page.settings) == page.settings
        note.say(f"{probable.about} {INFERRED}" if is_probable else "", tone="warning")

    return page_layout.stack(control, note)
