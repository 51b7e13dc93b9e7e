"""Member-level screening against calculations by hand, a linear programme and OpenSees."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from seismolab import InputError, engine
from seismolab.studies.screening import Building, load_example, push_over, pushover, screen
from seismolab.studies.screening.mechanism import wall_collapse
from seismolab.studies.screening.strengths import cracking_factors, storey_strengths

# 0.8·A·fy·D + 0.5·N·D·(1 − N/(b·D·f'c)) with N = 400 kN, and 0.9·A·fy·d for 1000 mm².
COLUMN = 0.8 * 1e-3 * 400e6 * 0.4 + 0.5 * 400e3 * 0.4 * (1 - 0.1)
BEAM = 0.9 * 1e-3 * 400e6 * 0.5
WALL = {"walls": [{"name": "W", "thickness": 0.2, "end_steel": 2e-3}]}
THIN = {"name": "C", "width": 0.1, "depth": 0.1, "tension_steel": 1e-4}


def portal(top=1e-3, bottom=1e-3, storeys=1, frame=None, **more):
    """One bay of 5 m and storeys of 3 m; 800 kN in all."""
    usual = {"name": "A", "positions": [0], "bays": [5], "tributary_width": 5}
    values = {
        "concrete_strength": 25e6,
        "steel_strength": 400e6,
        "storeys": [{"height": 3, "weight": 800e3 / storeys}] * storeys,
        "columns": [{"name": "C", "width": 0.4, "depth": 0.4, "tension_steel": 1e-3}],
        "beams": [{"name": "B", "effective_depth": 0.5, "top_steel": top, "bottom_steel": bottom}],
        "frames": [usual | {"columns": ["C"], "beams": ["B"]} | (frame or {})],
    }
    return Building(**values | more)


def footing(size):
    return [{"name": "F", "width": size, "length": size, "bearing_strength": 400e3}]


# N = 400 kN on 2 × 2 m: f0 = 100 kPa, so M = 50 kPa × (1 − 1/4) × 2 × 4 = 300 kN·m; on 1.25 m, 90.
PORTALS = {
    "beams hinge": (portal(bottom=5e-4), (2 * COLUMN + 1.5 * BEAM) / 3),
    "columns hinge": (portal(3e-3, 3e-3), 4 * COLUMN / 3),
    "footings hold": (portal(frame={"footing": "F"}, footings=footing(2)), 2 * (COLUMN + BEAM) / 3),
    "footings rock": (
        portal(frame={"footing": "F"}, footings=footing(1.25)),
        2 * (90e3 + BEAM) / 3,
    ),
    "short columns": (portal(frame={"clear_heights": [1]}), 4 * COLUMN / 1),
    "two frames": (portal(3e-3, 3e-3, frame={"positions": [-2, 2]}), 8 * (128e3 + 38e3) / 3),
    "a wall alone": (
        portal(frame={"wall_bay": 1, "walls": ["W"]}, **WALL),
        (2e-3 * 400e6 * 5 + 800e3 * 5 / 2) / 3,
    ),
    # The wall carries 600 kN; the beam's shear acts on half its length; the column, 200 kN.
    "wall and frame": (
        portal(5e-4, 5e-4, frame={"bays": [5, 5], "wall_bay": 1, "walls": ["W"]}, **WALL),
        (4000e3 + 1500e3 + BEAM / 2 + BEAM / 5 * 2.5 + BEAM / 2 + 128e3 + 38e3) / 3,
    ),
    # Each wall carries 400 kN, and the beam between them holds both back.
    "two walls": (
        portal(5e-4, 5e-4, frame={"bays": [5, 5, 5], "walls": ["W - W"]}, **WALL),
        2 * (4000e3 + 1000e3 + BEAM / 2 + BEAM / 5 * 2.5) / 3,
    ),
    # N is half of b·D·f'c, so M is on the line from the limit of equation 10 to crushing.
    "weak concrete": (
        portal(3e-3, 3e-3, concrete_strength=5e6),
        4 * (128e3 + 0.12 * 800e3 * 0.4) * (1600 - 400) / (1600 - 320) / 3,
    ),
}
UPPER_COLUMN = 128e3 + 38e3  # under 200 kN
STOPPING = {
    "a wall that stops": ({"walls": ["W", "-"]}, [6000e3 / 3, 4 * UPPER_COLUMN / 3]),
    # The upper wall turns over on its two columns, whose bars are as strong as its own.
    "a wall over an open storey": ({"walls": ["-", "W"]}, [4 * COLUMN / 3, 5000e3 / 3]),
    # Below, the columns carry 300, 200 and 300 kN.
    "a column that stops": (
        {"bays": [5, 5], "columns": ["C", "C - C"]},
        [2 * (2 * (128e3 + 55.5e3) + UPPER_COLUMN) / 3, 4 * UPPER_COLUMN / 3],
    ),
    "a setback": (
        {"bays": [5, 5], "columns": ["C", "C C -"]},
        [2 * (128e3 + 55.5e3 + COLUMN + 128e3 + 19.5e3) / 3, 4 * UPPER_COLUMN / 3],
    ),
}


@pytest.mark.parametrize("name", STOPPING)
def test_members_that_stop(name):
    frame, shears = STOPPING[name]
    building = portal(6e-3, 6e-3, storeys=2, frame=frame, **WALL)
    assert storey_strengths(building).flexural == pytest.approx(shears)
    # The upper storey takes two thirds of the base shear.
    collapse = min(shears[0], 1.5 * shears[1]) / 800e3
    assert push_over(building).strength == pytest.approx(collapse, rel=0.015)


def test_the_ratio_of_equation_8_decides_the_failure_type():
    building = load_example("short-columns")  # C_by is 2.1 times C_sc
    assert screen(building).failure_type == "shear"
    stronger = building.changed(assumptions={"ultimate_shear_ratio": 2.5})
    assert screen(stronger).failure_type == "shear-flexural"
    weaker = building.changed(assumptions={"ultimate_shear_ratio": 1.2})
    assert screen(weaker).ductility[1] > screen(building).ductility[1]


@pytest.mark.parametrize("name", PORTALS)
def test_one_storey_mechanisms(name):
    building, shear = PORTALS[name]
    assert storey_strengths(building).flexural[0] == pytest.approx(shear)


def test_pushovers_reach_the_hand_mechanisms():
    """With one storey the hand method is exact. So is a beam mechanism by virtual work."""
    tall = portal(4e-4, 4e-4, storeys=2)
    beam_sway = (2 * COLUMN + 4 * 0.4 * BEAM) / (3 / 3 + 6 * 2 / 3)
    cases = [*PORTALS.values(), (tall, beam_sway)]
    curves = engine.run([pushover.jobs(building)[0] for building, _ in cases]).require()
    for curve, (_, shear) in zip(curves, cases, strict=True):
        assert curve["shear"].max() == pytest.approx(shear, rel=0.01)


@pytest.mark.opensees
def test_a_stored_pushover_is_what_opensees_gives():
    building = load_example("weak-frame")
    assert engine.stored(pushover.jobs(building), study="screening") is not None
    (fresh,) = engine.run(pushover.jobs(building)[:1], fresh=True, solver="opensees").require()
    found = push_over(building)
    # OpenSees has more points, where it divides a step.
    shear = np.interp(found.roof_drift, fresh["drift"], fresh["shear"])
    assert found.coefficient * 7700e3 == pytest.approx(shear, rel=1e-3, abs=100)
    assert found.by_hand < found.with_p_delta.max() < found.strength


def test_two_pushovers_are_compared_at_the_steps_of_both():
    ours = {"drift": np.array([0, 0.01, 0.02]), "shear": np.array([0, 97.0, 101.0])}
    divided = {"drift": np.array([0, 0.005, 0.01, 0.02]), "shear": np.array([0, 90.0, 99.0, 100.0])}
    stated = pushover.difference(ours, divided)
    assert "by +1.00% in peak" in stated
    assert "gap is 2.00%" in stated


def test_columns_share_a_joints_moment():
    upper = 128e3 + 0.5 * 200e3 * 0.4 * (1 - 0.05)
    weak = storey_strengths(portal(4e-4, 4e-4, storeys=2)).flexural
    assert weak == pytest.approx([2 * (COLUMN + 0.2 * BEAM) / 3, 2 * 0.6 * BEAM / 3])
    # Half of 360 kN·m is more than the upper column can take, so the lower one takes the rest.
    strong = storey_strengths(portal(2e-3, 2e-3, storeys=2)).flexural
    assert strong == pytest.approx([2 * (COLUMN + 2 * BEAM - upper) / 3, 4 * upper / 3])


def test_twist_and_uneven_stiffness():
    # Two members: statics alone gives shares of 3/4 and 1/4, whatever their stiffness.
    levered = cracking_factors(np.ones(2), np.array([1.0, 7.0]), np.array([-1.0, 3.0]))
    assert levered == pytest.approx([0.5 / 0.75, 0.5 / 0.25])
    uneven = cracking_factors(np.ones(3), np.array([1.0, 4.0, 1.0]), np.array([-5.0, 0.0, 5.0]))
    assert uneven == pytest.approx([2, 0.5, 2])
    twisted = storey_strengths(portal(frame={"positions": [-1, 3]}))
    assert twisted.cracking[0] == pytest.approx(2 / 3 * 0.313 * 5e6 * 4 * 0.16, rel=1e-3)


@settings(max_examples=40)
@given(st.lists(st.tuples(*[st.floats(0.2, 5)] * 4), min_size=1, max_size=5), st.floats(0.1, 1))
def test_the_walls_mechanism_is_the_lower_bound_theorems(rows, rocking):
    heights, moments, restraints, pattern = np.array(rows).T
    floors, count = np.cumsum(heights), len(rows)
    bending, limits = [], []
    for i in range(count):
        for level in (floors[i] - heights[i], floors[i]):
            above = np.arange(count) >= i
            bending.append([pattern[i:] @ (floors[i:] - level), *(-1.0 * above)])
            limits.append(moments[i])
    limits[0] *= rocking
    best = linprog(
        [-1] + [0] * count,
        A_ub=np.vstack([bending, np.negative(bending)]),
        b_ub=limits * 2,
        bounds=[(0, None), *((-r, r) for r in restraints)],
    )
    found, _ = wall_collapse(heights, moments, limits[0], restraints, pattern)
    assert found == pytest.approx(best.x[0], rel=1e-6)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (
            {"columns": [THIN]},
            "columns: storey 1, column 1: .*1.60.*Enlarge",
        ),
        ({"storeys": 2, "frame": {"columns": ["-", "C"]}}, "no column under it"),
        ({"frame": {"columns": ["C -"]}}, "stands alone"),
        ({"frame": {"bays": [5, 5], "walls": ["W W"]}, **WALL}, "bays 1 and 2 touch"),
        ({"frame": {"columns": ["C2"]}}, "frames #1, columns: 'C2' is not among the columns"),
        ({"frame": {"beams": ["B B"]}}, "holds 2 names"),
        ({"frame": {"positions": [3]}}, "nothing resists torsion"),
        ({"frame": {"wall_bay": 2, "walls": ["W"]}}, "wall_bay: give a bay from 1 to 1"),
        ({"frame": {"footing": "F"}, "footings": footing(0.9)}, "above its bearing strength"),
    ],
)
def test_impossible_members_are_named(change, words):
    with pytest.raises(InputError, match=words):
        screen(portal(**change))
