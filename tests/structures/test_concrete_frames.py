from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from seismolab import engine, load_record
from seismolab.codes import concrete
from seismolab.codes.concrete import Materials, Rectangle
from seismolab.codes.standard2800 import Site
from seismolab.core.errors import InputError
from seismolab.structures import Grid, Linear
from seismolab.structures.concrete_frames import DesignInput
from seismolab.structures.concrete_hinges import Behaviour, hinged_frame
from seismolab.structures.concrete_hoops import members_of
from seismolab.structures.concrete_sizing import size_frame

MATERIALS = Materials(25e6, 300e6)
BEHAVIOUR = Behaviour(1.0, 1.15, 0.025, stiffness_loss=0, strength_loss=0, pinching=0)


def brief(storeys=4, special=True, **changes):
    grid = Grid([3.3] * storeys, [5.0] * 3)
    plain = DesignInput(Site(edition=3), 10 if special else 7, special, grid, 36e3, 9e3, MATERIALS)
    return replace(plain, **changes)


def test_the_design_forces_and_the_weight_by_hand():
    analysis = size_frame(brief()).analysis
    weight, period = 4 * 15 * (36e3 + 0.2 * 9e3), 1.25 * 0.07 * 13.2**0.75
    shear = 0.35 * 2.5 * (0.5 / period) ** (2 / 3) / 10 * weight
    assert analysis.quake.base_shear == pytest.approx(shear)
    assert -analysis.gravity.axial[:4].sum() == pytest.approx(weight)


@pytest.mark.parametrize(("storeys", "special"), [(1, True), (5, True), (5, False), (10, True)])
def test_a_design_passes_when_each_member_is_checked_again(storeys, special):
    given = brief(storeys, special)
    sized, grid = size_frame(given), given.grid
    forces = sized.analysis.forces.forces
    frame = given.frame(sized.outlines, 0.35, 0.7)
    linear = Linear(frame)
    limit = 0.025 if 0.0875 * (3.3 * storeys) ** 0.75 < 0.7 else 0.02
    drift = 0.7 * given.behaviour_factor * Linear(frame, p_delta=True).static(forces).drift
    assert drift.max() <= 1.005 * limit
    assert storeys == 1 or drift.max() > 0.85 * limit, "drift governs, so little should be spare"

    def strength(section, compression=0.0):
        return concrete.design_moments(section, MATERIALS, np.array([compression]))[0]

    combinations = [(1.25, 1.5, 0), (1, 1.2, 1.2), (1, 1.2, -1.2), (0.85, 0, 1.2), (0.85, 0, -1.2)]
    for (dead, live, quake), s in product(combinations, range(storeys)):
        state = linear.static(quake * forces, gravity=(dead * 36 + live * 9) / 37.8)
        outline, steel = sized.outlines[s], sized.beams[s]
        size = outline.beam_width, outline.beam_depth
        hogging = strength(Rectangle.beam(*size, steel.bottom, steel.top))
        sagging = strength(Rectangle.beam(*size, steel.top, steel.bottom))
        ends = state.moment[[grid.beam(s, bay) for bay in range(3)]] * [-1, 1]
        assert -hogging <= ends.min() and ends.max() <= sagging
        assert sagging >= hogging / (2 if special else 3)
        columns = []
        for line in range(4):
            bars, index = sized.column_steel(s, line).bars, grid.column(s, line)
            assert 0.01 <= bars.area / outline.column**2 <= 0.03
            columns.append(strength(Rectangle.column(outline.column, bars), -state.axial[index]))
            assert np.abs(state.moment[index]).max() <= columns[-1]
        if special and quake and s < storeys - 1:
            assert columns[0] >= 0.599 * hogging and columns[1] >= 0.599 * (hogging + sagging)
            assert sized.joint_ratio(s) >= 1.2


def test_only_special_frames_need_strong_columns():
    weak = size_frame(brief(6, special=False, behaviour_factor=10))
    assert min(map(weak.joint_ratio, range(5))) < 1.2


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"drift_share": 0.02}, "to meet the drift limit"),
        ({"dead": 3000e3}, "than the limit of 1[12]00 mm to keep their steel under [23]%"),
    ],
)
def test_what_cannot_be_sized_names_its_limit(changes, words):
    with pytest.raises(InputError, match=words):
        size_frame(brief(2, **changes))


def beam_law(**changes):
    frame = hinged_frame(size_frame(brief(2)), replace(BEHAVIOUR, **changes), 0.05)
    return frame.members[brief(2).grid.beam(0, 0)].ends[0]


def test_each_kind_of_decay_does_what_it_says():
    turns = [0, 0.02, -0.02, 0.02, -0.02, 0.02]
    path = np.interp(np.linspace(0, 5, 2001), range(6), turns)
    changes = {}, {"stiffness_loss": 0.95}, {"strength_loss": 0.1}, {"pinching": 0.8}
    jobs = [engine.Job(engine.follow, beam_law(**change), path) for change in changes]
    plain, soft, weak, pinched = engine.run(jobs, workers=1).require()
    assert plain[400] == pytest.approx(np.interp(0.02, *np.transpose(beam_law().positive)))
    assert -plain[800] > 1.3 * plain[400], "the top bars are the heavier"
    assert plain[2000] == pytest.approx(plain[400], rel=1e-3)
    assert weak[2000] < 0.95 * plain[2000]
    assert soft[400] - soft[401] < 0.1 * (plain[400] - plain[401])
    energy = [np.trapezoid(m[1200:], path[1200:]) for m in (plain, soft, pinched)]
    assert energy[0] > energy[1] > 0 and energy[0] > 1.5 * energy[2] > 0


def test_weak_shaking_is_that_of_the_uncracked_elastic_frame():
    light = brief(2, dead=5e3, live=0.0)
    frame = hinged_frame(size_frame(light), BEHAVIOUR, 0.05)
    record = load_record("northridge-los000").scaled(0.05)
    elastic = replace(
        light.frame(size_frame(light).outlines), damping_periods=frame.damping_periods
    )
    expected = np.abs(Linear(elastic, p_delta=True).history(record).floor_displacement).max(axis=0)
    assert engine.shake(frame, record).peak.floor_displacement == pytest.approx(expected, rel=0.03)


def test_a_pushover_reaches_the_plastic_mechanism():
    sized = size_frame(brief(1, dead=5e3, live=0.0))
    frame = hinged_frame(sized, replace(BEHAVIOUR, ultimate_strength=1.001), 0.05)
    outline, steel = sized.outlines[0], sized.beams[0]
    size = outline.beam_width, outline.beam_depth
    hogging = concrete.nominal_moment(Rectangle.beam(*size, steel.bottom, steel.top), MATERIALS)
    sagging = concrete.nominal_moment(Rectangle.beam(*size, steel.top, steel.bottom), MATERIALS)
    work = 0.0
    for line, beams in enumerate([sagging, hogging + sagging, hogging + sagging, hogging]):
        section = Rectangle.column(outline.column, sized.column_steel(0, line).bars)
        column = concrete.nominal_moment(section, MATERIALS, -sized.analysis.gravity.axial[line])
        work += column + min(column, beams)
    pushed = engine.push(frame, [0.08])
    assert pushed.load[-1] == pytest.approx((work - 15 * 5e3 * 0.08) / 3.3, rel=0.01)


@pytest.mark.parametrize("special", [True, False])
def test_hoops_meet_the_rules_when_checked_again(special):
    sized = size_frame(brief(6, special))
    members, grid = members_of(sized), sized.brief.grid
    for storey, outline in enumerate(sized.outlines):
        beam, column = members[grid.beam(storey, 1)], members[grid.column(storey, 1)]
        assert beam.hoops.spacing <= (outline.beam_depth - 0.06) / 4
        assert column.hoops.spacing <= outline.column / (4 if special else 2)
        per_metre, depth = column.hoops.area / column.hoops.spacing, outline.column - 0.06
        assert not special or per_metre >= 0.09 * (outline.column - 0.08) * 25 / 300
        moment = concrete.nominal_moment(column.section, MATERIALS, column.compression)
        strength = 0.6e6 * outline.column * depth + 0.85 * 300e6 * per_metre * depth
        assert strength >= 2 * moment / (3.3 - outline.beam_depth)
    assert members_of(sized, 2)[0].hoops.spacing == 2 * members[0].hoops.spacing
