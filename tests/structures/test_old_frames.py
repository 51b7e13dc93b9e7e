"""Old columns, joints and infill: against hand arithmetic, statics and OpenSees."""

import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import seismolab
from seismolab.codes.concrete import Bars, Materials, Rectangle
from seismolab.core.errors import InputError
from seismolab.engine import Limit, follow, push, script, settle, shake
from seismolab.engine.response import failure_times, limits_of
from seismolab.structures import FIXED, Beam, Frame, Linear, Node, Section, column_hinge
from seismolab.structures.concrete_columns import behaviour_of
from seismolab.structures.concrete_hinges import hinge_of
from seismolab.structures.concrete_members import ConcreteMember, Hoops
from seismolab.structures.infill import MASONRY, strut_law
from seismolab.structures.joints import joint_envelope
from seismolab.structures.old_frames import Builder, Plane

SOLVERS = ["builtin", pytest.param("opensees", marks=[pytest.mark.opensees, pytest.mark.slow])]
MATERIALS = Materials(20e6, 400e6)
COLUMN = ConcreteMember(
    Rectangle(0.4, 0.4, ((0.05, Bars(3, 20)), (0.2, Bars(2, 20)), (0.35, Bars(3, 20)))),
    MATERIALS,
    Hoops(0.008, 0.25, 2, 300e6),
    shear_span=1.2,
    compression=640e3,
)
BEAM = ConcreteMember(
    Rectangle.beam(0.4, 0.6, Bars(5, 25), Bars(5, 25)), MATERIALS, COLUMN.hoops, 2.0
)
SECTION = {
    "width": 0.4,
    "depth": 0.4,
    "length": 2.4,
    "compression": 640e3,
    "concrete_strength": 20e6,
    "steel_strength": 400e6,
    "bars": (3, 3),
    "bar_diameter": 0.02,
    "hoop_diameter": 0.008,
    "hoop_spacing": 0.25,
    "hoop_strength": 300e6,
    "clear_cover": 0.032,
}


def building(storeys=1, column=COLUMN, sound=True, **more):
    """One bay of 4.5 m, and storeys of 3 m."""
    joints = [(storey, line) for storey in range(storeys) for line in (0, 1)]
    plane = Plane(
        [4.5],
        dict.fromkeys(joints, column),
        {(storey, 0): (BEAM, BEAM) for storey in range(storeys)},
        sound_joints=joints if sound else (),
        **more,
    )
    builder = Builder([3.0] * storeys)
    builder.add(plane)
    return builder.model([40e3 * plane.copies] * storeys)


def pushed(model, reach, solver=None):
    return push(model.frame, [reach], limits=limits_of(model.failures), solver=solver)


def happened(model, response):
    times = failure_times(model.failures, response)
    return {(f.name, f.storey) for f, t in zip(model.failures, times, strict=True) if t < math.inf}


def one_column(hinge):
    nodes = Node(0, 0, fixed=FIXED), Node(0, 2.4, fixed=(False, False, True))
    return Frame(nodes, (Beam(0, 1, hinge.section, ends=(hinge.law, hinge.law)),))


def test_the_rules_for_a_column_by_hand():
    assert COLUMN.axial_failure_drift() == pytest.approx(0.02312, rel=1e-3)
    at_200_kn = replace(COLUMN, shear_span=COLUMN.yield_moment() / 200e3)
    assert at_200_kn.shear_failure_drift() == pytest.approx(0.02104, rel=1e-3)
    strapped = replace(COLUMN, added_shear=120e3)
    assert strapped.shear_strength(6) - COLUMN.shear_strength(6) == pytest.approx(120e3)


def test_the_rules_for_a_joint_by_hand():
    column = ConcreteMember(
        Rectangle.column(0.2, Bars(4, 8)), Materials(17.06e6, 346e6), COLUMN.hoops, 1.0, 43e3
    )
    beam = replace(column, section=Rectangle(0.2, 0.33, ((0.301, Bars(2, 12)),)))
    for member, exterior, moment in (
        (beam, False, 20.68e3),
        (replace(beam, smooth_bars=True), True, 15.71e3),
    ):
        envelope = joint_envelope(column, member, 2.0, exterior=exterior, roof=False)
        assert envelope[0][1] == pytest.approx(moment, rel=1e-3)


def test_the_rules_for_a_panel_by_hand():
    # Diagonal cracking governs: 0.6·f_s·t·l_w, whatever the strut's width.
    size = 4.2, 2.5, 3.0, 25e9 * 0.3**4 / 12
    assert MASONRY["medium"].lateral_strength(*size) == pytest.approx(187.5e3, rel=1e-3)
    window = replace(MASONRY["medium"], opening=(1.2, 1.2))
    assert window.lateral_strength(*size) == pytest.approx(0.556 * 187.5e3, rel=1e-3)
    with pytest.raises(InputError, match="does not fit"):
        replace(window, opening=(5.0, 1.0)).lateral_strength(*size)


def test_a_strut_pushes_but_does_not_pull():
    law = strut_law(100e3, 4.0, 3.0)
    assert follow(law, np.linspace(0, 0.05, 200)).max() < 1.1e3
    assert follow(law, np.linspace(0, -0.05, 2001)).min() == pytest.approx(-125e3, rel=1e-3)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_short_column_carries_its_shear_strength_and_then_drops_its_load(solver):
    hinge = column_hinge(**SECTION | {"bar_diameter": 0.028, "clear_cover": 0.028})
    assert hinge.failure == "shear"
    # Sezen and Moehle's formula by hand, with d = 350 mm: 139.4 kN and 42.2 kN.
    assert hinge.shear_strength == pytest.approx(181.6e3, rel=2e-3)
    limit = Limit("drops", hinge_rotation=hinge.axial_failure, stop=True)
    response = push(one_column(hinge), [0.1], control=(1, 0), limits=[limit], solver=solver)
    assert response.load.max() == pytest.approx(181.6e3, rel=5e-3)
    assert response.stopped == "drops"
    assert response.history.displacement[-1, 1, 0] / 2.4 == pytest.approx(0.0235, abs=5e-4)


@pytest.mark.parametrize("solver", SOLVERS)
def test_plastic_rotation_starts_at_yield_and_not_at_cracking(solver):
    hinge = column_hinge(**SECTION | {"hoop_spacing": 0.06, "hoop_legs": 3})
    assert (hinge.failure, hinge.axial_failure) == ("flexure", None)
    drift, moment = hinge.envelope[0]
    targets = 2.4 * np.array([0.99 * drift, -0.99 * drift, drift + 0.005])
    history = push(one_column(hinge), targets, control=(1, 0), solver=solver).history
    before_yield = np.abs(history.displacement[:, 1, 0]) < 2.4 * drift
    assert np.abs(history.moment[before_yield]).max() > 0.95 * moment
    assert not history.hinge_rotation[before_yield].any()
    assert np.abs(history.hinge_rotation[-1, 0]) == pytest.approx([0.005, 0.005], rel=0.03)


@pytest.mark.parametrize(
    "wrong", [{"bars": (1, 3)}, {"concrete_strength": 20}, {"hoop_spacing": 0}, {"depth": 0.05}]
)
def test_a_section_that_cannot_be_is_refused(wrong):
    with pytest.raises(InputError):
        column_hinge(**SECTION | wrong)


@pytest.mark.parametrize("load", [0.0, 640e3, 1600e3])
@pytest.mark.parametrize(
    "changes", [{}, {"shear_span": 0.4}, {"shear_span": 3, "smooth_bars": True}]
)
def test_no_loop_gives_out_energy(load, changes):
    member = replace(COLUMN, compression=load, **changes)
    law = hinge_of(member, behaviour_of(member))
    turns = np.outer(np.repeat([0.0005, 0.002, 0.005, 0.01, 0.03], 3), [1, -1]).ravel()
    path = np.interp(np.arange(3001) / 100, range(31), [0, *turns])
    force = follow(law, path)
    work = np.cumsum(np.diff(path) * (force[1:] + force[:-1]) / 2)[99::200]
    assert np.diff(work.reshape(5, 3)).min() > -1e-3 * work[0]


def test_a_part_height_panel_makes_a_short_column():
    column = replace(COLUMN, hoops=replace(COLUMN.hoops, spacing=0.08, legs=3))
    low = replace(MASONRY["strong"], height=1.8)
    bare, infilled = building(column=column), building(column=column, panels={(0, 0): low})
    assert happened(bare, pushed(bare, 0.12)) == {("yield", 0)}
    response = pushed(infilled, 0.15)
    assert ("shear failure", 0) in happened(infilled, response)
    times = failure_times(infilled.failures, response)
    pairs = zip(infilled.failures, times, strict=True)
    failed = {f.place: f for f, time in pairs if "shear" in f.name and time < math.inf}
    assert all(failure.y > 1.8 for failure in failed.values())
    # Pushed to the right, only the left column bears on the panel.
    left, right = (response.peak.force[failed[place].member, 1] for place in (0, 1))
    assert left > 1.5 * right


@pytest.mark.parametrize("storeys", [1, 2])
def test_every_storey_is_clear_for_its_height_less_a_beam(storeys):
    """As screening and the sized frames take it. A sway mechanism then carries 2·ΣM over that."""
    column = replace(COLUMN, hoops=replace(COLUMN.hoops, spacing=0.05, legs=4))
    model = building(storeys, column)
    columns = [n for n, member in enumerate(model.frame.members) if member.name == "column"]
    assert [model.frame.length(n) for n in columns] == pytest.approx([3.0 - 0.6] * 2 * storeys)
    peak = 1.13 * column.yield_moment()
    assert pushed(model, 0.2).load.max() == pytest.approx(4 * peak / 2.4, rel=0.02)


def test_infill_adds_its_strength_to_the_frames():
    bare, infilled = building(), building(panels={(0, 0): MASONRY["medium"]})
    added = pushed(infilled, 0.03).load[-1] - pushed(bare, 0.03).load[-1]
    assert added == pytest.approx(0.6 * 0.31e6 * 0.24 * 4.1, rel=0.03)


def test_weak_joints_limit_the_beams_moment():
    column = replace(COLUMN, hoops=replace(COLUMN.hoops, spacing=0.06), compression=0.0)
    model = building(column=column, sound=False)
    response = pushed(model, 0.06)
    joints = [f.member for f in model.failures if f.name == "joint failure"]
    assert ("joint failure", 0) in happened(model, response)
    by_hand = 0.42e6 * math.sqrt(20) * 0.16 * 0.9 * 0.54
    assert response.peak.moment[joints, 0] == pytest.approx([by_hand] * 2, rel=5e-3)


def test_copies_multiply_forces_and_keep_the_period():
    loads = {"weights": {(0, 0): 1e5}, "beam_loads": {(0, 0): 2e4}}
    one, three = (
        building(2, sound=False, panels={(1, 0): MASONRY["weak"]}, copies=n, **loads)
        for n in (1, 3)
    )
    assert Linear(three.elastic).periods(2) == pytest.approx(Linear(one.elastic).periods(2))
    assert pushed(three, 0.03).load == pytest.approx(3 * pushed(one, 0.03).load, rel=1e-4)
    at_base = [n for n, member in enumerate(one.frame.members) if member.i in one.frame.levels[0]]
    assert -settle(one.frame).state.axial[at_base].sum() == pytest.approx(1e5 + 2e4 * 4.5)


@pytest.mark.parametrize("solver", SOLVERS)
def test_an_undamped_floors_acceleration_is_its_shear_over_its_mass(solver):
    nodes = Node(0, 0, fixed=FIXED), Node(0, 3, mass=(1e4, 0, 0))
    frame = Frame(nodes, (Beam(0, 1, Section(2e11, 0.01, 1e-4)),), ((0,), (1,)), damping=0)
    response = shake(frame, seismolab.load_record("el-centro"), solver=solver)
    assert response.floor_acceleration == pytest.approx([response.peak.base_shear / 1e4], rel=0.01)
    assert push(frame, [0.01], solver=solver).floor_acceleration is None


def open_ground_storey():
    panels = {(1, 0): MASONRY["medium"], (2, 0): replace(MASONRY["weak"], height=1.2)}
    weights = {(storey, line): 2e5 for storey in range(3) for line in (0, 1)}
    return building(3, sound=False, panels=panels, weights=weights)


@pytest.mark.slow
@pytest.mark.opensees
@pytest.mark.parametrize(("factor", "ending"), [(1.0, None), (4.0, "axial failure")])
def test_both_solvers_and_the_script_find_the_same_failures(factor, ending, tmp_path):
    model, record = open_ground_storey(), seismolab.load_record("el-centro").scaled(factor)
    limits = limits_of(model.failures)
    ours, theirs = (
        shake(model.frame, record, limits=limits, solver=solver)
        for solver in ("builtin", "opensees")
    )
    assert ours.stopped == theirs.stopped == ending
    assert ours.duration == pytest.approx(theirs.duration, abs=0.03)
    assert happened(model, ours) == happened(model, theirs)
    assert ours.peak.drift == pytest.approx(theirs.peak.drift, rel=0.05)
    assert ours.floor_acceleration == pytest.approx(theirs.floor_acceleration, rel=0.1)
    path = tmp_path / "frame.py"
    path.write_text(script(model.frame, record=record, limits=limits), encoding="utf-8")
    run = subprocess.run([sys.executable, path], capture_output=True, text=True, check=False)
    assert (f"collapsed at {theirs.duration:.3f} s" in run.stderr) == bool(ending), run.stderr
    assert ("Peak roof" in run.stdout) != bool(ending)
