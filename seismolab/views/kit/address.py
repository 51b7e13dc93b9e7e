"""Keeps a page's address and the browser's storage in step with its document."""

from dataclasses import replace
from typing import Any

import traitlets

from seismolab.core.document import UPLOADS_LEFT_OUT, Document, digest_of, had_uploads
from seismolab.core.inputs import MAX_SAVED_BYTES
from seismolab.views.kit.files import UploadButton
from seismolab.views.kit.plot import asset


def _uploads_digest(document: Document[Any]) -> str:
    return digest_of(document.uploads_text.encode()) if document.uploads else ""


class Address(UploadButton):
    """The browser sends a link as it would a file, with the uploads that it has kept for it.

    `page` is a `Page`.
    """

    _esm = asset("send_files.js") + asset("address.js")
    case = traitlets.Dict().tag(sync=True)
    """The document's link; that of the user's own document, while a variant is previewed; and
    whether the document is the user's work, which is worth keeping."""
    uploads = traitlets.Dict().tag(sync=True)
    """The end of the document's file, and its digest."""
    notice = traitlets.Unicode().tag(sync=True)

    def __init__(self, page: Any) -> None:
        super().__init__(page.name, self._open, limit=MAX_SAVED_BYTES)
        self.add_class("sl-address")
        self._page = page
        self._sent: Document[Any] | None = None
        self._own_link = ""
        page.draws(self._follow)
        page.on_change(lambda: setattr(self, "notice", ""))

    def _follow(self) -> None:
        document = self._page.document
        before = self._sent
        if document is before:
            return
        self._sent = document
        if before is None or document.uploads != before.uploads:
            self.uploads = {"text": document.uploads_text, "digest": _uploads_digest(document)}
        own = document.own
        if before is None or own is not before.own:
            self._own_link = own.link(_uploads_digest(own)) if own else ""
        self.case = {
            "link": document.link(self.uploads["digest"]),
            "own": self._own_link,
            "isWork": bool(self._page.history.past) and own is None,
        }

    def _open(self, files: dict[str, bytes]) -> None:
        texts = {name: data.decode(errors="replace") for name, data in files.items()}
        page = self._page
        kind = type(page.settings)
        document = Document.from_link(page.name, kind, texts["link"], texts["uploads"])
        if "own link" in texts:
            own = Document.from_link(page.name, kind, texts["own link"], texts["own uploads"])
            document = replace(document, own=own)
        if "opening" in files:
            page.start_from(document)
        else:
            page.commit(document)
        if had_uploads(texts["link"]) and not texts["uploads"]:
            self.notice = UPLOADS_LEFT_OUT
