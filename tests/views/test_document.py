"""What a page shows is what it saves, links, scripts and reports."""

import json
import re
from html import escape

import numpy as np
import pytest

from seismolab import load_record
from seismolab.cli import main
from seismolab.core.document import Document
from seismolab.core.tables import summary_of, table_of
from seismolab.studies.bench import writing
from seismolab.studies.screening import load_example
from seismolab.studies.screening.inventory_file import template
from seismolab.views import explorer
from seismolab.views.bench.settings import OWN_COLUMN
from seismolab.views.bench.settings import Settings as BenchSettings
from seismolab.views.frame.storey_table import StoreyTable
from seismolab.views.kit.charts import Chart
from seismolab.views.kit.controls import Button, Choice, Control, Number, Toggle
from seismolab.views.kit.editable_table import EditableTable
from seismolab.views.kit.files import Download
from seismolab.views.kit.page_layout import Html
from seismolab.views.kit.runner import Runner
from seismolab.views.kit.upload_box import UploadBox
from tests.views.using import choose, inside, open_tab, settings_in, side_of

SMALL = {
    "ground-motions": {},
    "bench": {},
    "screening": {},
    "near-fault": {"storeys": (3, 5)},
    "cd": {"storeys": (2, 3), "records": "cd"},
    "bracing": {"storeys": (2,), "systems": ("X",), "pga_step": "0.1 g"},
    "tunnel-form": {"storeys": 5, "heights": (5,), "intensities": ("0.35 g",)},
    "frame": {"storeys": 2},
}
# These need OpenSees, or many more records than were uploaded.
NOT_OPENED = {"Check in OpenSees", "Seven or 44"}
NOT_MOVED = {"Model the structure", "Set of records", "Building", "Specimen"}


def bare(name, seconds=6):
    """A library record's start as one column in m/s², which states neither step nor units."""
    record = load_record(name)
    values = record.acceleration[: round(seconds / record.dt)]
    return "\n".join(f"{value:.5f}" for value in values).encode(), record.dt


def upload_two_records(box):
    files = {"first.txt": bare("el-centro"), "second.txt": bare("friuli-tmz000")}
    box.button.receive({name: data for name, (data, _) in files.items()})
    for _, step in files.values():
        box.questions["dt"].enter(str(step))
        choose(box.questions["units"], "m/s2")
    assert not box.button.error


def upload_everywhere(page, widget):
    for box in inside(widget, UploadBox):
        label = box.button.look["label"]
        if label == "Upload a test":
            test = BenchSettings(specimen=OWN_COLUMN, drift=0.02).test()
            box.button.receive({"test.xlsx": writing.workbook(test)})
        elif label == "Upload a spectrum":
            box.button.receive({"site.csv": b"0,0.4\n0.5,0.9\n4,0.1\n"})
        else:
            upload_two_records(box)
    for button in inside(widget, Download.__base__):
        if button.look["label"] == "Upload an inventory":
            button.receive({"town.csv": template(workbook=False) + b"Broken,1,tall"})


def move_once(control):
    """To a nearby value. It may be refused."""
    look = control.look
    if isinstance(control, Toggle):
        control.enter(not look["value"])
    elif isinstance(control, Choice):
        is_upload = isinstance(list(control.listed)[look["value"]], tuple)
        control.enter(1 if is_upload else (look["value"] + 1) % len(control.listed))
    elif look["span"] and look["position"] is not None:
        _, high, step = look["span"]
        near = look["position"] + step
        control.enter(f"{near if near <= high else near - 2 * step:.4g}")
    elif look["value"]:
        control.enter(f"{1.05 * float(look['value']):.4g}")


def visible(widget, kind):
    if widget.layout.display == "none":
        return []
    found = [widget] if isinstance(widget, kind) else []
    return found + [
        one for child in getattr(widget, "children", ()) for one in visible(child, kind)
    ]


def use_every_control(widget, moved):
    while unmoved := [one for one in visible(widget, (Choice, Number, Toggle)) if one not in moved]:
        control = unmoved[0]
        moved.add(control)
        if control.label not in NOT_MOVED:
            move_once(control)
    for table in visible(widget, (EditableTable, StoreyTable)):
        if not table.look.get("rows"):
            continue
        for column, (text, *_) in zip(table.look["columns"], table.look["rows"][0], strict=True):
            if re.fullmatch(r"[0-9]+\.[0-9]+", str(text)):
                table.act("cell", 0, column["key"], f"{1.02 * float(text):.4g}")
                break


def views_of(page):
    return [title for title in page.tabs.views if title not in NOT_OPENED]


def all_that_shows(page):
    """By view: each control's state, each text, and each chart's numbers."""
    shown = {}
    for title in views_of(page):
        page.tabs.open_view(title)
        for runner in inside(page, Runner):
            runner.wait()
        view = open_tab(page, title)
        for place, widget in (("view", view), ("side", side_of(page))):
            controls = [one for one in visible(widget, Control) if not isinstance(one, Button)]
            shown[title, place] = (
                [one.look for one in controls],
                [one.value for one in visible(widget, Html)],
                [numbers_of(chart) for chart in visible(widget, Chart)],
            )
    return shown | {"banner": page.banner.value}


def numbers_of(chart):
    columns = [one for drawn in chart.figure.renderers for one in drawn.data_source.data.values()]
    numbers = [[np.asarray(part).tolist() for part in column] for column in columns]
    return chart.captions, hash(str(numbers))


def scripted(page):
    names = {}
    exec(page.source(), names)
    return names


@pytest.mark.slow
@pytest.mark.parametrize("name", SMALL)
def test_a_used_page_is_the_same_when_loaded_scripted_and_run(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("seismolab.views.kit.runner.LONG_SECONDS", 600)  # It may first compile.
    page = explorer(name)
    opening = page.document
    page.settings = load_example("weak-frame") if name == "screening" else page.settings
    page.settings = page.settings.changed(**SMALL[name])
    moved = set()
    upload_everywhere(page, side_of(page))
    use_every_control(side_of(page), moved)
    for title in views_of(page):
        view = open_tab(page, title)
        upload_everywhere(page, view)
        use_every_control(view, moved)
    assert page.document.uploads and len(moved) > 6
    before = all_that_shows(page)
    (save,) = (one for one in inside(page, Download) if one.look["label"] == "Save settings")
    file, text = save.make()
    (tmp_path / file).write_text(text, encoding="utf-8")

    fresh = explorer(name)
    buttons = inside(fresh, Download.__base__)
    (load,) = (one for one in buttons if one.look["label"] == "Load settings")
    load.receive({file: text.encode()})
    assert fresh.document == page.document
    after = all_that_shows(fresh)
    for key in before:
        assert after[key] == before[key], key
    kind = type(page.settings)
    link = page.address.case["link"]
    assert Document.from_link(name, kind, link, page.address.uploads["text"]) == page.document

    if name not in ("ground-motions", "bench"):
        page.study.wait()
    report = page.report()
    assert settings_in(report) == page.document.to_toml()

    names = scripted(page)
    if name == "ground-motions":
        assert names["response"].ductility == pytest.approx(page.result.response.ductility)
        assert f"{names['response'].ductility:.2f}" in report or names["response"].collapsed
    elif name == "bench":
        assert names["result"].largest_force == pytest.approx(page.result.largest_force)
        assert escape(summary_of(names["result"])) in report
    else:
        result = page.study.wait()
        if name == "bracing":
            assert summary_of(page.cases[1]) == summary_of(names["result"])
            names["result"] = names["bracing"].run(names["settings"], names["records"])
        assert table_of(names["result"]).csv() == table_of(result).csv()
        capsys.readouterr()
        main(["study", name, "--config", file, "--out", "out", "--json"])
        summary = json.loads(capsys.readouterr().out)["summary"]
        assert summary == page.pipeline.report_of(result).summary
        for section in page.pipeline.report_of(names["result"]).sections:
            if section.table and section.name != "working":  # It is text, in the page's units.
                assert section.table.html(page.units.system) in report, section.name
        assert Document.load(name, kind, "out/settings-used.toml") == page.document

    while page.history.past:
        page.undo()
    assert page.document.showing("view", None) == opening
