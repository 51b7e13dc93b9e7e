"""Using a page without a browser."""

import base64
import re

from seismolab.jobs import batches
from seismolab.views.kit.controls import Button, Choice, Number, Toggle
from seismolab.views.kit.files import UploadButton
from seismolab.views.kit.page_layout import Html
from seismolab.views.kit.runner import Runner


def inside(widget, kind):
    found = [widget] if isinstance(widget, kind) else []
    return found + [one for child in getattr(widget, "children", ()) for one in inside(child, kind)]


def side_of(page):
    """The column of controls."""
    return page.children[1].children[0]


def press(widget, label):
    (button,) = (one for one in inside(widget, Button) if one.label == label)
    button.enter(True)
    return button


def open_tab(page, title):
    """Opens a view, and waits for its work."""
    view = page.tabs.open_view(title)
    for runner in inside(view, Runner):
        runner.wait()
    return view


def settings_in(report):
    """The text of the settings file that a report holds."""
    (packed,) = re.findall(r'href="data:application/toml;base64,([^"]+)"', report)
    return base64.b64decode(packed).decode()


def words(widget):
    return " ".join(text.value for text in inside(widget, Html))


def choose(control, value):
    control.enter(list(control.listed).index(value))


def upload(widget, label, **files):
    (button,) = (one for one in inside(widget, UploadButton) if one.look["label"] == label)
    button._answer(None, {"kind": "start", "size": sum(map(len, files.values()))}, [])
    for name, data in files.items():
        button._answer(None, {"kind": "part", "name": name}, [memoryview(data)])
    button._answer(None, {"kind": "end", "to": ""}, [])
    return button


def move_everything(page, widget):
    """Each control to both its ends, and back. A refusal is allowed; an exception is not."""
    moves = 0
    for control in inside(widget, (Choice, Number, Toggle)):
        look, before = control.look, page.document
        if isinstance(control, Number):
            entries = [*(look["span"] or [])[:2], "nonsense", look["value"]]
        elif isinstance(control, Choice):
            entries = [*range(len(control.listed))[:5], look["value"]]
        else:
            entries = [not look["value"], look["value"]]
        for entry in entries:
            control.enter(entry)
            assert control.error or entry != "nonsense"
            moves += 1
        page.commit(before)
    return moves


def fail_runs(monkeypatch, failure, fails):
    """In every batch, each job for which `fails(place, job)` is true ends in this failure."""
    real = batches.steps

    def steps(jobs, **options):
        jobs = list(jobs)
        batch = yield from real(jobs, **options)
        failures = {n: failure for n, job in enumerate(jobs) if fails(n, job)}
        values = tuple(None if n in failures else run for n, run in enumerate(batch.values))
        return batches.Batch(values, failures, batch.sources)

    monkeypatch.setattr(batches, "steps", steps)
