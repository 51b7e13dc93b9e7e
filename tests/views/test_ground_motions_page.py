import numpy as np

from seismolab import G, Record
from seismolab.core.tables import internal
from seismolab.studies import screening
from seismolab.views import explorer
from seismolab.views.ground_motions.settings import partners
from seismolab.views.kit.controls import Choice
from tests.formats import samples
from tests.views.reading import shows, warnings
from tests.views.using import choose, inside, open_tab, side_of, upload, words


def test_an_uploaded_pair_has_a_rotd50_and_a_vertical_has_none():
    page = explorer("ground-motions")
    upload(page, "Upload your own", **{"hill.txt": samples.cwb().encode()})
    view = open_tab(page, "Elastic spectra")
    choose(inside(view, Choice)[0], True)
    assert "hill N" in words(view) and "hill E" in words(view)
    before = len(warnings(page))
    page.controls["record"].enter(0)
    assert page.result.record.vertical and "hill E" not in words(view)
    assert len(warnings(page)) > before


def test_the_likeliest_partner_comes_first():
    names = ("RSN143_L", "RSN144_L", "RSN143_T")
    records = [
        Record(samples.NORTH + k, 0.01, name=name, metadata={"file": name})
        for k, name in enumerate(names)
    ]
    unlike = [Record(samples.UP, 0.02), Record(samples.UP[:99], 0.01)]
    unlike.append(Record(samples.UP, 0.01, vertical=True))
    assert partners(records[0], [*records, *unlike]) == [records[2], records[1]]


def test_a_large_factor_and_a_late_peak_are_shown():
    page = explorer("ground-motions")
    upload(page, "Upload your own", **{"blip.csv": b"Time (s),Acc (g)\n0,0\n0.01,0.1\n0.02,0\n"})
    # An impulse v gives a peak of v/ω·exp(−ζ·acos(ζ)/√(1 − ζ²)), long after the record's end.
    assert shows(page.banner, 1000 * 0.001 * G / (4 * np.pi) * 0.9267, within=0.01)
    before = len(warnings(page))
    choose(page.controls["scaling"], "sa")
    assert len(warnings(page)) > before and shows(page, page.result.factor)


def test_screening_states_a_large_factor(el_centro):
    building = screening.load_example()
    weak = Record(el_centro.acceleration * 0.01 * G / el_centro.pga, el_centro.dt, name="weak")
    factor = np.round(building.assumptions.severe_pga / weak.pga, 1)
    assert str(factor) in str(screening.screen(building, weak))
    assert str(factor) in screening.screen_inventory([building], weak).notes[-1]
    assert not internal(screening.screen(building, el_centro)).caveats


def test_the_warnings_of_a_spectrum_file_stay_with_its_points():
    page = explorer("ground-motions")
    choose(page.controls["code"], "own_spectrum")
    upload(page, "Upload a spectrum", **{"site_b.csv": b"0,0.4\n4,0.1\n0.5,0.9\n"})
    said = warnings(side_of(page))
    assert said
    assert all(warning in page.report() for warning in said)
    linked = explorer("ground-motions", f"#{page.address.case['link']}")
    assert warnings(side_of(linked)) == said
    page.edit(("own_spectrum", "points", 0, "acceleration"), 0.3)
    assert not warnings(side_of(page))
    page.undo()
    assert warnings(side_of(page)) == said
