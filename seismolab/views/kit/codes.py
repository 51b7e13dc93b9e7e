"""Controls for a design code and its site."""

from collections.abc import Callable
from typing import Any

from ipywidgets import Widget

from seismolab.codes.spectrum_file import read_file
from seismolab.core.document import Document, digest_of
from seismolab.core.tables import verbatim
from seismolab.core.uploads import Upload
from seismolab.views.kit import page_layout
from seismolab.views.kit.editable_table import EditableTable
from seismolab.views.kit.page import Page
from seismolab.views.kit.study_controls import SOILS
from seismolab.views.kit.upload_box import UploadBox

_CODES = {
    "asce7": "ASCE 7-22",
    "eurocode8": "Eurocode 8 (2004)",
    "standard2800": "Standard 2800",
    "own_spectrum": "Your own spectrum",
}
_RISKS = {1.0: "I or II (1.0)", 1.25: "III (1.25)", 1.5: "IV (1.5)"}
_CLASSES = {0.8: "I (0.8)", 1.0: "II (1.0)", 1.2: "III (1.2)", 1.4: "IV (1.4)"}
_GROUNDS = {
    "A": "A, rock",
    "B": "B, very dense",
    "C": "C, dense or stiff",
    "D": "D, loose or soft",
    "E": "E, a soft layer on rock",
}
_TYPES = {1: "1, large earthquakes", 2: "2, moderate earthquakes"}
_PARTITIONS = {"brittle": "Brittle", "ductile": "Ductile", "separated": "Separated, or none"}
_EDITIONS = {1: "1 (1987)", 2: "2 (1999)", 3: "3 (2005)", 4: "4 (2014)"}
_MOST_ROWS = 40
SPECTRUM_READING = "spectrum reading"


def shown_when(page: Page[Any, Any], wanted: Callable[[], bool], *children: Widget) -> Widget:
    """A stack that hides while it is not `wanted`."""
    stack = page_layout.stack(*children)
    page.draws(lambda: setattr(stack.layout, "display", None if wanted() else "none"))
    return stack


class _Points(EditableTable):
    def _new_row(self, rows: list[Any]) -> dict[str, Any]:
        """On the line that the spectrum already follows after its last point."""
        last = max(rows, key=lambda point: point.period)
        later = last.period + 1
        return {"period": later, "acceleration": round(last.acceleration * last.period / later, 5)}

    def _show(self) -> None:
        if len(self._page.settings.own_spectrum.points) <= _MOST_ROWS:
            super()._show()


def _digest_of_points(settings: Any) -> str:
    points = [(point.period, point.acceleration) for point in settings.own_spectrum.points]
    return digest_of(" ".join(f"{t:.6g} {a:.6g}" for t, a in points).encode())


def spectrum_reading(document: Document[Any]) -> list[str]:
    """How the spectrum's file was read, and then any warnings; nothing unless it is in use.

    The settings hold the points, so the document needs no file, and a link holds all of the case.
    """
    if document.settings.code != "own_spectrum":
        return []
    digest, *sentences = document.shown.get(SPECTRUM_READING, "").split("\n")
    return sentences if digest == _digest_of_points(document.settings) else []


def _own_spectrum(page: Page[Any, Any]) -> list[Widget]:
    labels = {"period": "Period", "acceleration": "Sa (g)"}
    table = _Points(page, "own_spectrum.points", "point", labels)
    about = page_layout.Html()
    summary = page_layout.Html()
    notes = page_layout.Html()
    uploads: dict[str, Upload] = {}
    """The latest, by its reading, so that its answers can be changed."""

    def load(upload: Upload) -> None:
        name, data = upload.files[0]
        found = read_file(data, name, upload.answers_for())
        settings = page.settings.changed(own_spectrum={"points": found.points})
        reading = "\n".join([_digest_of_points(settings), found.summary, *found.notes])
        uploads.clear()
        uploads[reading] = upload
        page.commit(page.document.with_settings(settings).showing(SPECTRUM_READING, reading))

    box = UploadBox("Upload a spectrum", load, several=False, limit=10_000_000)

    def points() -> Any:
        return page.settings.own_spectrum.points

    @page.draws
    def _() -> None:
        reading = spectrum_reading(page.document)
        box.show(uploads.get(page.document.shown[SPECTRUM_READING]) if reading else None)
        summary.say(*map(verbatim, reading[:1]), tone="note")
        notes.say(*map(verbatim, reading[1:]), tone="warning")
        periods = [point.period for point in points()]
        peak = max(point.acceleration for point in points())
        about.say(
            f"{len(periods)} points of the elastic 5% spectrum, before R, from {min(periods):.3g} "
            f"to {max(periods):.3g} s. The largest is {peak:.3g} g.",
            tone="note",
        )

    return [
        about,
        box,
        shown_when(page, lambda: bool(spectrum_reading(page.document)), summary, notes),
        shown_when(page, lambda: len(points()) <= _MOST_ROWS, table),
    ]


def code_controls(
    page: Page[Any, Any], standard2800: str, *, editions: bool = False, drift: bool = False
) -> list[Widget]:
    """For settings with a `code`, and a site under the name of each; Standard 2800's is under the
    name given. `editions` offers its older ones, and `drift` adds what sets the drift limits."""
    groups = {
        "asce7": [
            page.number("asce7.sds", "Short periods, S_DS (g)", (0.1, 2, 0.05)),
            page.number("asce7.sd1", "At one second, S_D1 (g)", (0.05, 1.5, 0.05)),
            page.choice("asce7.importance", "Risk category (I_e)", _RISKS),
            page_layout.folded(
                "More site data",
                page.number("asce7.s1", "Mapped S_1 (g)", (0, 1.2, 0.05)),
                page.number("asce7.long_period", "Long-period transition T_L", (4, 16, 2)),
            ),
        ],
        "eurocode8": [
            page.number("eurocode8.acceleration", "PGA on rock, a_gR (g)", (0.05, 0.5, 0.01)),
            page.choice("eurocode8.ground", "Ground type", _GROUNDS),
            page.choice("eurocode8.spectrum_type", "Spectrum type", _TYPES),
            page.choice("eurocode8.importance", "Importance class (γ_I)", _CLASSES),
        ],
        "standard2800": [
            page.choice(f"{standard2800}.soil", "Soil type", SOILS),
            page.number(
                f"{standard2800}.zone_acceleration", "Zone acceleration A, in g", (0.2, 0.35, 0.05)
            ),
            page.number(f"{standard2800}.importance", "Importance factor I", (0.8, 1.4, 0.2)),
        ],
        "own_spectrum": _own_spectrum(page),
    }
    if editions:
        groups["standard2800"].insert(
            0, page.choice(f"{standard2800}.edition", "Edition", _EDITIONS)
        )
    if drift:
        groups["eurocode8"].append(page.choice("eurocode8.partitions", "Partitions", _PARTITIONS))
        limit = page.number("own_spectrum.drift_limit", "Drift limit", (0.005, 0.03, 0.0025))
        groups["own_spectrum"].append(limit)

    def group(code: str) -> Widget:
        return shown_when(page, lambda: page.settings.code == code, *groups[code])

    return [page.choice("code", "Code", _CODES), *map(group, groups)]
