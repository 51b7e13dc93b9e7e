import numpy as np
import pytest

from seismolab import G, InputError
from seismolab.codes.standard2800 import Site
from seismolab.codes.steel import ST37
from seismolab.structures import Grid, Linear
from seismolab.structures.steel_frames import BEAMS, INNER, OUTER, Checks, DesignInput, hinged_frame
from seismolab.structures.steel_hinges import rated_hinge
from seismolab.structures.steel_sections import steel_section
from seismolab.structures.steel_sizing import size_frame

FY, E = ST37.yield_stress, ST37.modulus


def brief(storeys, bays=3, r=10, soil="III", zone=0.35, width=5.0, share=1.0):
    site, grid = (
        Site(edition=3, soil=soil, zone_acceleration=zone),
        Grid([3.2] * storeys, [width] * bays),
    )
    return DesignInput(site, r, grid, (2500 * G,) * storeys, (1000 * G,) * storeys, share)


def test_portal_checks_by_hand():
    beam, column = steel_section("IPE300"), steel_section("HEB200")
    checks = Checks(brief(1, bays=1), [(beam, column, column)])
    shear, load = 0.35 * 2.75 / 10 * 2700 * G * 5, 3500 * G
    assert checks.forces.base_shear == pytest.approx(shear)

    # A fixed-base portal by slope-deflection, which leaves out the columns' axial strain.
    k = (beam.inertia / 5) / (column.inertia / 3.2)
    drift = shear * 3.2**2 / (12 * E * column.inertia) * (3 * k + 2) / (6 * k + 1)
    theta = load * 5 * drift / shear
    assert checks.stability == pytest.approx([theta], rel=0.01)
    assert checks.drift == pytest.approx([7 * drift / (1 - theta)], rel=0.01)
    corner = load * 25 / 6 / (k + 2)
    allowed = 0.66 * FY * beam.elastic_modulus
    assert checks.strength(0, BEAMS, beam) == pytest.approx(
        (load * 25 / 8 - corner) / allowed, rel=0.01
    )
    stress, fa = load * 2.5 / column.area, 0.476 * FY  # Fa at KL/r = 63
    assert checks.strength(0, OUTER, column) == pytest.approx(
        stress / fa + corner / column.elastic_modulus / (0.6 * FY), rel=0.02
    )


@pytest.mark.parametrize(
    "given",
    [
        brief(1, bays=1),
        brief(3),
        brief(8, bays=5, soil="I", zone=0.2),
        brief(12, bays=2, r=5, soil="IV"),
        brief(7, share=0.5),
        brief(20),
    ],
)
def test_every_check_passes_with_little_to_spare(given):
    checks = size_frame(given)
    sections, groups = checks.sections, [g for g in (BEAMS, OUTER, INNER) if given.members(0, g)]
    for storey, shapes in enumerate(sections):
        stresses = [checks.strength(storey, g, shapes[g]) for g in groups]
        joints = [checks.strong_column(storey, g, sections) for g in groups[1:]]
        stiffness = [checks.drift[storey] / checks.drift_limit, checks.stability[storey] / 0.125]
        assert 0.7 < max(*stresses, *joints, *stiffness) <= 1
    for storey in range(given.storeys - 1):
        below, above = sections[storey : storey + 2]
        assert all(below[g].inertia >= above[g].inertia for g in groups)
        columns = below[OUTER].plastic_modulus + above[OUTER].plastic_modulus
        assert columns > below[BEAMS].plastic_modulus


def test_a_frame_beyond_the_table_names_its_member():
    with pytest.raises(InputError, match=r"columns of storey 1 of the 40-storey frame"):
        size_frame(brief(40, r=3, width=10))


def test_hinges_follow_fema_356():
    shape = steel_section("HEB300")
    plastic = shape.plastic_modulus * FY
    rotation = plastic * 3.2 / (6 * E * shape.inertia)
    unloaded = rated_hinge(shape, ST37, 3.2, model="fema")
    assert unloaded.law.strength == pytest.approx(plastic)
    assert unloaded.limits == pytest.approx(np.array([1, 6, 8]) * rotation)
    assert (unloaded.law.cap, unloaded.law.residual) == pytest.approx((9 * rotation, 0.6), rel=0.01)

    # At KL/r = 42.2, 1.7·Fa is 0.904·Fy.
    loaded = rated_hinge(shape, ST37, 3.2, 0.3 * shape.area * FY, model="fema")
    assert loaded.limits == rated_hinge(shape, ST37, 3.2, 0.3 * shape.area * FY).limits
    r = 1 - 1.7 * 0.3 / 0.904
    assert loaded.law.strength == pytest.approx(1.18 * 0.7 * plastic)
    assert loaded.law.cap == pytest.approx(11 * r * 0.7 * rotation, rel=0.01)
    assert loaded.law.residual == 0.2
    assert rated_hinge(shape, ST37, 3.2, strength_loss=False).law.cap is None


def test_hinges_leave_the_period_and_weight_as_designed():
    given = brief(5)
    sections = size_frame(given).sections
    frame, limits = hinged_frame(given, sections)
    elastic = Linear(given.frame(sections, given.seismic_loads))
    assert Linear(frame).modes.periods[0] == pytest.approx(elastic.modes.periods[0], rel=0.005)
    assert sum(frame.floor_masses) == pytest.approx(5 * 2700 * 15)
    assert (np.diff(limits, axis=1) > 0).all()
