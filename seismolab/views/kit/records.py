"""Choosing records and tests: those that come with the kit, or the user's uploads."""

from collections.abc import Callable, Mapping
from typing import Any

from ipywidgets import Widget

from seismolab.core.document import Document
from seismolab.core.tables import summary_of, verbatim
from seismolab.core.uploads import Upload
from seismolab.motions import Record, load_record
from seismolab.motions.library import catalogue
from seismolab.motions.suites import suite_names, suite_title
from seismolab.motions.uploaded import OWN_RECORD, own_records, records_of, suite_of, with_digest
from seismolab.views.kit import page_layout
from seismolab.views.kit.controls import Button, Choice
from seismolab.views.kit.page import Page
from seismolab.views.kit.upload_box import UploadBox

_SETS = {
    "classic": "Classic records",
    "far-field": "Far field",
    "pulse": "Near field, with pulse",
    "no-pulse": "Near field, no pulse",
}


def record_options() -> dict[str, str]:
    return {name: f"{_SETS[str(row['set'])]}: {row['title']}" for name, row in catalogue().items()}


def suite_options() -> dict[str, str]:
    return {name: f"Suites: {suite_title(name)}" for name in suite_names()} | record_options()


def suite_controls(page: Page[Any, Any], path: str, label: str, slot: str = "records") -> Widget:
    """A study's suite: the built-in one that the setting `path` names, unless one is uploaded."""

    def use(upload: Upload) -> None:
        page.change(page.document.with_uploads(slot, with_digest(upload, suite_of(upload))))

    built_in = page.choice(path, label, suite_options())
    box = UploadBox("Upload your own", use)
    back = Button("Use built-in records", lambda: page.change(page.document.with_uploads(slot)))
    about = page_layout.Html()

    @page.draws
    def _() -> None:
        upload = page.document.upload(slot)
        built_in.reveal(upload is None)
        back.reveal(upload is not None)
        box.show(upload)
        summary = verbatim(summary_of(suite_of(upload))) if upload else ""
        about.say(summary and f"{label}, uploaded. {summary}", tone="warning")

    return page_layout.stack(built_in, about, back, box)


class LibraryOrUpload(Choice):
    """One of the kit's items, which the setting `slot` names; or one of the uploads in the slot of
    that name, which the selection of that name then names. `own(uploads)` gives those by name."""

    def __init__(
        self,
        page: Page[Any, Any],
        slot: str,
        label: str,
        library: Mapping[str, str],
        own: Callable[[tuple[Upload, ...]], Mapping[str, object]],
    ) -> None:
        super().__init__(label, library, self._choose)
        self._page = page
        self._slot = slot
        self._library = library
        self._own = own
        self.remove = Button("Remove my uploads", self._remove).add_class("sl-small")
        page.controls[slot] = self
        page.draws(self._show)

    def _choose(self, key: tuple[str, str] | str) -> None:
        document = self._page.document
        if isinstance(key, tuple):
            self._page.change(document.showing(self._slot, key[1]))
        else:
            settings = document.settings.changed(**{self._slot: key})
            self._page.change(document.with_settings(settings).showing(self._slot, None))

    def add(self, upload: Upload, name: str) -> None:
        """Keeps the upload beside those of other files, and selects its item of this name."""
        document = self._page.document
        others = [one for one in self._uploads if one.files != upload.files]
        document = document.with_uploads(self._slot, *others, upload)
        self._page.change(document.showing(self._slot, name))

    def _remove(self) -> None:
        self._page.change(self._page.document.with_uploads(self._slot).showing(self._slot, None))

    @property
    def _uploads(self) -> tuple[Upload, ...]:
        return self._page.document.uploads.get(self._slot, ())

    def _show(self) -> None:
        own = self._own(self._uploads)
        selected = self._page.document.shown.get(self._slot)
        self.options = {("own", name): f"Your uploads: {name}" for name in own}
        self.options |= self._library
        self.show(
            ("own", selected) if selected in own else getattr(self._page.settings, self._slot)
        )
        self.remove.reveal(bool(own))


def own_record_name(document: Document[Any]) -> str | None:
    """That of the uploaded record in view, if one is."""
    name = document.shown.get(OWN_RECORD)
    return name if name in own_records(document.uploads.get(OWN_RECORD, ())) else None


def record_in_view(document: Document[Any]) -> Record:
    """The uploaded one that is selected, or else the one that the settings name."""
    name = own_record_name(document)
    if name is None:
        return load_record(document.settings.record)
    return own_records(document.uploads[OWN_RECORD])[name]


def record_controls(page: Page[Any, Any], upload_label: str) -> list[Widget]:
    """For `record_in_view`."""
    choice = LibraryOrUpload(page, OWN_RECORD, "Record", record_options(), own_records)

    def use(upload: Upload) -> None:
        named = own_records([upload])
        horizontal = min(named, key=lambda name: named[name].vertical)
        choice.add(with_digest(upload, records_of(upload)), horizontal)

    box = UploadBox(upload_label, use)
    page.draws(lambda: box.show(page.document.upload(OWN_RECORD)))
    return [choice, box, choice.remove]
