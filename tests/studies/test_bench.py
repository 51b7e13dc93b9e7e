"""The test bench's models and scores, against closed forms and laboratory tests."""

import math
import re
import runpy

import numpy as np
import pytest

from seismolab.core.errors import InputError
from seismolab.studies.bench import (
    braces,
    columns,
    compare,
    connections,
    frames,
    infilled_frames,
    read_table,
    shipped_tests,
)
from seismolab.studies.bench.displacement_path import in_small_steps, turning_points
from seismolab.studies.bench.reading import read_uploads
from seismolab.studies.bench.results import medians
from seismolab.studies.bench.scores import score
from seismolab.studies.bench.specimens import LabTest
from seismolab.studies.bench.writing import workbook
from seismolab.views.bench.settings import Settings
from tests.conftest import ROOT

WRITER = runpy.run_path(str(ROOT / "scripts" / "write_bench.py"))
SHIPPED = shipped_tests()
STRUT, DC2 = SHIPPED["black-strut-3"], SHIPPED["chi-uang-dc2"]
STEEL = [test for test in SHIPPED.values() if test.specimen.kind != "brace"]
COLUMN = Settings().own_column


def predicted(specimen, path, options=None):
    return compare(LabTest("one", specimen, np.array(path), None, {}), options)


def test_scores_of_a_hand_example():
    # The force is 2 too high over the last quarter of the path, reached by a vertical step.
    path = np.array([0.0, 3, 3, 4])
    found = score(path, np.array([0.0, 10, 10, 10]), np.array([0.0, 10, 12, 12]))
    assert found == pytest.approx((1.2, 27 / 25, math.sqrt(4 / 4) / 10))


def test_paths():
    path = np.array([0.0, 1, 1, 2, 2, -1, -1, 0.5])
    assert turning_points(path).tolist() == [2, -1, 0.5]
    steps, own = in_small_steps(path)
    assert steps[own].tolist() == path.tolist()
    assert np.abs(np.diff(steps)).max() <= 0.02001


@pytest.mark.parametrize(
    ("kind", "count", "error", "within"), [("brace", 3, 0.08, 0.12), ("column", 8, 0.12, 0.15)]
)
def test_the_studies_models_match_the_laboratory(shared, kind, count, error, within):
    tests = list(filter(WRITER["in_group"], read_table(shared / "lab" / kind)))
    middle = medians([compare(test) for test in tests])
    assert len(tests) == count
    assert middle.error <= error
    assert (middle.peak, middle.work) == pytest.approx((1, 1), abs=within)


def test_only_the_columns_that_failed_in_shear_are_said_to(shared):
    for test in read_table(shared / "lab" / "column"):
        notes = " ".join(predicted(test.specimen, [1e-3]).notes)
        assert ("fail in shear" in notes) == ("Shear" in test.remarks["failure"]), test.name


def same_tables(shared, kind, fibres):
    def rows(text):
        found = re.findall(r"^\| (.*) \| ([\d.]+) \| ([\d.]+) \| ([\d.]+)% \|$", text, re.M)
        return {name: (float(p), float(w), float(e) / 10) for name, p, w, e in found}

    printed = rows(WRITER["place_of"](kind).search(WRITER["PAGE"].read_text(encoding="utf-8"))[0])
    if not fibres:
        printed.pop(braces.MODELS["fibres"], None)
    computed = rows(WRITER["tables"](shared / "lab", kind, fibres))
    assert printed
    expected = {name: pytest.approx(row, abs=0.021) for name, row in computed.items()}
    assert printed == expected, "run scripts/write_bench.py"


@pytest.mark.slow
@pytest.mark.parametrize("kind", WRITER["GROUPS"])
def test_the_manual_has_todays_scores(shared, kind):
    same_tables(shared, kind, fibres=False)


@pytest.mark.slow
@pytest.mark.opensees
def test_the_manual_has_the_fibre_braces_scores(shared):
    same_tables(shared, "brace", fibres=True)


def test_the_frames_steel_hinge_matches_five_tests():
    assert len(STEEL) == 5
    assert medians([compare(test) for test in STEEL]).error < 0.18


def test_loss_with_cycles_does_not_raise_the_columns_error(shared):
    tests = list(filter(WRITER["in_group"], read_table(shared / "lab" / "column")))
    without = medians([compare(test, columns.Options(cyclic_loss=False)) for test in tests])
    assert medians([compare(test) for test in tests]).error <= without.error


def test_what_the_manual_says_of_dc2():
    stiffnesses = (
        DC2.force[1] / DC2.displacement[1],
        predicted(DC2.specimen, [0.02]).force[0] / 0.02,
    )
    assert stiffnesses == pytest.approx((26e6, 35e6), abs=0.5e6)


def test_a_steel_column_bends_shears_and_reaches_the_published_peak():
    column = SHIPPED["ozkula-8m"].specimen.changed(web_fy=None)
    found = predicted(column, [0.001, 0.06])
    flexibility = 2.743**3 / (3 * 200e9 * column.I) + 2.743 / (77e9 * 0.622 * 0.0154)
    assert 0.001 / found.force[0] == pytest.approx(flexibility, rel=1e-3)
    p = column.axial / (column.area * 350e6)
    assert found.force[1] * 2.743 == pytest.approx(1.15 * 9 / 8 * (1 - p) * column.Z * 350e6, 0.01)


def test_a_column_ends_where_p_delta_uses_all_its_moment():
    settings = Settings(specimen="your-column", own_column=COLUMN.changed(axial=3e6))
    test = settings.test()
    found = compare(test)
    effective = predicted(test.specimen.changed(p_delta="Feff computed"), test.displacement)
    end = found.prediction.collapse
    resisted = np.abs(effective.prediction.force[end - 1 : end + 1])
    overturning = 3e6 * np.abs(test.steps[0][end - 1 : end + 1]) / 1.6
    assert (resisted > overturning).tolist() == [True, False]
    assert not found.prediction.force[end:].any()
    assert found.largest_force < effective.largest_force
    assert len(found.to_frame()) < test.displacement.size
    assert "collapses" in " ".join(found.notes)
    assert compare(Settings(specimen="your-column").test()).prediction.collapse is None


def test_a_plain_beam_on_a_rigid_column_is_a_cantilever():
    beam = DC2.specimen.changed(reduced_Z=None, web_fy=None)
    length, options = beam.tip_to_column_face, connections.Options(model="fema", joint=False)
    force = predicted(beam, [0.001, 0.3], options).force
    bending = length**3 / (3 * 200e9 * beam.beam_I)
    shear = length / (77e9 * 0.912 * 0.0159)  # of a W36×150's web
    assert 0.001 / force[0] == pytest.approx(bending + shear, rel=0.02)
    assert force[1] == pytest.approx(0.6 * beam.beam_Z * beam.flange_fy / length, rel=1e-3)


def test_a_short_beam_on_a_soft_column_reaches_its_residual_strength():
    beam = DC2.specimen.changed(tip_to_column_face=1.6, tip_to_column_centre=1.9, column_I=4e-4)
    beam = beam.changed(reduced_Z=None, web_fy=None)
    residual = 0.6 * beam.beam_Z * beam.flange_fy / 1.6
    force = predicted(beam, [0.3], connections.Options(model="fema")).force
    assert force == pytest.approx([residual], rel=3e-3)


@pytest.mark.parametrize(
    ("changes", "factor", "share"),
    [
        ({}, 1, 1),
        ({"ends": "Fixed"}, 0.5, 1),
        ({"ends": "fixed-pinned"}, 0.7, 1),
        ({"KL_over_r": 0.8 * 12 / STRUT.specimen.radius}, 0.8, 1),
        ({"ends": "gusset plates", "length_is": "work point to work point"}, 1, 0.7),
    ],
)
def test_a_slender_brace_buckles_near_eulers_load(changes, factor, share):
    brace = STRUT.specimen.changed(**{"length": 12.0, "KL_over_r": None} | changes)
    found = predicted(brace, np.linspace(0, -0.03, 200), braces.Options(camber=0.0002))
    euler = math.pi**2 * brace.E * brace.I_weak / (factor * share * 12) ** 2
    assert found.largest_force == pytest.approx(euler, rel=0.08)
    assert ("Assumed" in " ".join(found.notes)) == (share < 1)


def test_p_delta_takes_the_axial_load_times_the_drift_ratio():
    path = np.array([0.01, 0.05, -0.03])
    words = ("Shear provided", "Feff computed", "P Ram rotation decreases V", "")
    shear, effective, ram, unsaid = (predicted(COLUMN.changed(p_delta=w), path) for w in words)
    assert effective.force - shear.force == pytest.approx(COLUMN.axial * path / 1.6)
    assert ram.force == pytest.approx(effective.force)
    assert unsaid.force == pytest.approx(shear.force)
    assert [len(found.notes) for found in (shear, effective, ram, unsaid)] == [0, 0, 1, 1]


def test_a_gauge_below_the_load_reads_less():
    lower = predicted(COLUMN.changed(measured_at=0.8), [0.01, -0.02])
    assert lower.force == pytest.approx(predicted(COLUMN, [0.02, -0.04]).force)


@pytest.mark.parametrize("bars", [4, 6, 7, 12])
def test_a_column_keeps_all_its_steel(bars):
    _, areas = columns.member_of(COLUMN.changed(bars=bars)).section.steel()
    assert areas.sum() == pytest.approx(bars * math.pi * COLUMN.bar_diameter**2 / 4)


@pytest.mark.parametrize("specimen", [STRUT.specimen, DC2.specimen, COLUMN], ids=lambda s: s.kind)
def test_the_turning_points_alone_give_the_same_forces(specimen):
    turns = specimen.span * np.array([-0.002, 0.004, -0.008, 0.012, -0.003])
    fine = np.interp(np.arange(1, 2001) / 400, range(6), [0, *turns])
    coarse = predicted(specimen, turns)
    expected = predicted(specimen, fine).force[399::400]
    # A strut is followed in chords, whose ends depend a little on the steps.
    within = 0.02 if specimen.kind == "brace" else 0.01
    assert coarse.force == pytest.approx(expected, abs=within * coarse.largest_force)


def test_old_columns_fail_as_in_the_laboratory(shared):
    found = [compare(test) for test in read_table(shared / "lab" / "old-column")]
    middle = medians(found)
    assert middle.error < 0.2
    assert middle.work == pytest.approx(1, abs=0.3)
    assert sum(c.prediction.failure == c.test.remarks["failure"].lower() for c in found) >= 7


def test_infilled_frames_reach_the_measured_peaks():
    tests = [test for test in infilled_frames().values() if test.specimen.infill_thickness]
    assert len(tests) == 24
    assert medians([compare(test) for test in tests]).error < 0.2


def test_pavias_frame_fails_at_its_exterior_joints(shared):
    (test,) = read_table(shared / "lab" / "frame")
    found = compare(test)
    assert found.scores.peak == pytest.approx(1, abs=0.15)
    assert found.scores.work == pytest.approx(1, abs=0.3)
    failed = {(f.name, f.storey, f.place) for f, _ in found.prediction.motion.events}
    assert failed == {("joint failure", 0, 0), ("joint failure", 0, 3)}
    measured = np.loadtxt(shared / "lab/frame/pavia-2002-peaks.csv", delimiter=",", skiprows=1)
    for roof, _, _, *drifts in measured:
        first, second, third = frames.drifts_at(found.prediction, 0.995 * roof)
        assert [first, second] == pytest.approx(drifts[:2], rel=0.2)
        assert third == pytest.approx(drifts[2], abs=0.005) and third < second / 2
    (again,) = read_uploads({"test.xlsx": workbook(test)})
    assert again.specimen == test.specimen
    names = "specimens.csv", "pavia-2002.csv", "pavia-2002-members.csv"
    (again,) = read_uploads({name: (shared / "lab/frame" / name).read_bytes() for name in names})
    assert again.specimen == test.specimen


def test_an_infilled_frame_comes_back_from_its_workbook():
    test = infilled_frames()["kakaletsis-wo2"]
    (again,) = read_uploads({"test.xlsx": workbook(test)})
    assert compare(again).scores.peak == pytest.approx(compare(test).scores.peak)


@pytest.mark.parametrize(
    "wrong",
    [
        {"column_corner_bars_mm": "four"},
        {"beam_hoops_mm": "6 at 0"},
        {"masonry_fv": None},
        {"opening_height": None},
    ],
)
def test_a_frame_that_is_described_wrongly_names_the_field(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        infilled_frames()["kakaletsis-wo2"].specimen.changed(**wrong)


def test_older_settings_keep_a_column_that_cannot_fail_in_shear():
    older = Settings.load(ROOT / "tests" / "saved" / "bench-2.toml")
    assert not older.column.shear_failure
    assert Settings().column.shear_failure


@pytest.mark.slow
@pytest.mark.parametrize("kind", WRITER["OLD_MEMBERS"])
def test_the_manual_has_the_old_members_scores(shared, kind):
    def numbers(text):
        return [float(number) for number in re.findall(r"\d+\.\d+", text)]

    printed = WRITER["place_of"](kind).search(WRITER["PAGE"].read_text(encoding="utf-8"))[0]
    computed = WRITER["OLD_MEMBERS"][kind](shared / "lab")
    assert numbers(printed) == pytest.approx(numbers(computed), abs=0.11)


@pytest.mark.parametrize(
    ("name", "column", "beam"),
    [
        ("mehrabi-1", 31.3e3, 29.2e3),
        ("kakaletsis-b", 7.6e3, 5.1e3),
        ("mansouri-bf", 25.5e3, 7.7e3),
        ("morandi-tnt", 255e3, 107.5e3),
        ("bergami-fn1", 19.4e3, 21.4e3),
    ],
)
def test_a_bare_frame_is_as_strong_as_its_mechanism(name, column, beam):
    """The moments (N·m) are from a rectangular stress block, computed apart from the kit."""
    test = infilled_frames()[name]
    s = test.specimen
    at_joint = beam * (s.clear_length + s.column_depth) / s.clear_length
    by_hand = min(4 * column / s.clear_height, 2 * (column + at_joint) / s.span)
    assert compare(test).scores.peak == pytest.approx(by_hand / s.peak_force, rel=0.06)


def test_a_frame_is_pushed_at_least_to_its_measured_peak():
    test = infilled_frames()["mehrabi-1"]
    assert test.displacement.max() == pytest.approx(0.0425 * test.specimen.span)
