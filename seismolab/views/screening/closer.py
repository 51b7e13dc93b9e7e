"""Hands the building to the frame page, for a closer look."""

from ipywidgets import Widget

from seismolab.core.document import Document
from seismolab.core.errors import InputError
from seismolab.core.tables import verbatim
from seismolab.structures.existing.model import require_details
from seismolab.studies import frame
from seismolab.views import frame as frame_view
from seismolab.views.kit import page_layout
from seismolab.views.kit.controls import Button
from seismolab.views.screening.explorer import Explorer


def look_closer(page: Explorer) -> Widget:
    """A dashboard shows the link. JupyterLab has no address for a page, so it shows the button,
    which opens the other page in place of this one."""
    link = page_layout.Html().add_class("sl-on-dashboard")
    needs = page_layout.Html()

    def document() -> Document[frame.Settings]:
        return Document(
            "frame", frame.Settings(existing=page.settings), shown={"view": "Screening"}
        )

    def open_in_place() -> None:
        closer = frame_view.page()
        own = page.children
        closer.start_from(document())
        back = Button("Back to screening", lambda: setattr(page, "children", own))
        page.children = back, closer

    button = page.controls["look closer"] = Button("Look closer", open_in_place, primary=True)
    offer = page_layout.toolbar(
        link,
        button.add_class("sl-in-notebook"),
        page_layout.note("Push and shake this building, with its hoops, joints and infill."),
    )

    @page.draws
    def _() -> None:
        try:
            require_details(page.settings)
        except InputError as error:
            lack = f"{verbatim(str(error))} Enter them in the Design tab."
            if not page.settings.frames:
                lack = "This building has only storey strengths, and no members."
            example = "The example “School with an open ground storey” has all that is needed."
            needs.say(f"A closer look needs more. {lack} {example}", tone="note")
            offer.layout.display = "none"
            return
        needs.say()
        offer.layout.display = None
        address = f"frame.ipynb#{document().link()}"
        link.value = f'<a class="sl-button" href="{address}" target="_self">Look closer</a>'

    return page_layout.stack(offer, needs)
