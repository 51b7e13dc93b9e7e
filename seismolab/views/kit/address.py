"""Keeps a page's address and the browser's storage in step with its document."""

from typing import Any

import traitlets

from seismolab.core.document import UPLOADS_LEFT_OUT, Document, digest_of, had_uploads
from seismolab.core.inputs import MAX_SAVED_BYTES
from seismolab.views.kit.files import UploadButton
from seismolab.views.kit.plot import asset


class Address(UploadButton):
    """The browser sends a link as it would a file, with the uploads that it has kept for it.

    `page` is a `Page`.
    """

    _esm = asset("send_files.js") + asset("address.js")
    case = traitlets.Dict().tag(sync=True)
    """The document's link, and whether it is work of the user's own, which is worth keeping."""
    uploads = traitlets.Dict().tag(sync=True)
    """The end of the document's file, and its digest."""
    notice = traitlets.Unicode().tag(sync=True)

    def __init__(self, page: Any) -> None:
        super().__init__(page.name, self._open, limit=MAX_SAVED_BYTES)
        self.add_class("sl-address")
        self._page = page
        self._sent: Document[Any] | None = None
        page.draws(self._follow)
        page.on_change(lambda: setattr(self, "notice", ""))

    def _follow(self) -> None:
        document = self._page.document
        before = self._sent
        if document is before:
            return
        self._sent = document
        if before is None or document.uploads != before.uploads:
            text = document.uploads_text
            self.uploads = {"text": text, "digest": digest_of(text.encode()) if text else ""}
        is_work = bool(self._page.history.past) and document.own is None
        self.case = {"link": document.link(self.uploads["digest"]), "isWork": is_work}

    def _open(self, files: dict[str, bytes]) -> None:
        page = self._page
        link = files["link"].decode(errors="replace")
        uploads = files["uploads"].decode(errors="replace")
        document = Document.from_link(page.name, type(page.settings), link, uploads)
        if "opening" in files:
            page.start_from(document)
        else:
            page.commit(document)
        if had_uploads(link) and not uploads:
            self.notice = UPLOADS_LEFT_OUT
