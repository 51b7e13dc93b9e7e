"""Walls that yield in flexure, a raft that lifts, and shaking along the building."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from seismolab import InputError, engine, load_record
from seismolab.codes import soil as soil_code
from seismolab.core.tables import internal
from seismolab.structures import FIXED, Beam, Frame, Linear, Node, Section
from seismolab.studies import tunnel_form
from seismolab.studies.tunnel_form import Building, Settings, analysis, design, tables
from seismolab.studies.tunnel_form.case import Case
from seismolab.studies.tunnel_form.raft import Raft, on_raft
from tests.studies.test_tunnel_form_model import SOLID, E, case, shaken

HARD = Path(__file__).parent / "tunnel_form"
SOLVERS = ["builtin", pytest.param("opensees", marks=pytest.mark.opensees)]


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_raft_follows_the_closed_form_for_springs_that_take_no_tension(solver):
    weight, width, rocking = 44e6, 16.0, 765e9
    nodes = Node(0, 0, fixed=FIXED), Node(0, 10, mass=(1e6, 0, 0))
    post = Frame(nodes, (Beam(0, 1, Section(2e11, 100, 1e3)),), ((0,), (1,)))
    frame = on_raft(post, Raft(width, 1e5, weight, (1e10, rocking)))
    job = engine.Job(engine.push, frame, [0.08, -0.08], steps=160)
    (pushed,) = engine.run([job], workers=1, solver=solver).require()
    _, rise, tilt = pushed.history.displacement[1:, 0].T
    onset = weight * width / 6
    ratio = np.maximum(np.abs(tilt) * rocking / onset, 1e-12)
    moment = onset * np.where(ratio < 1, ratio, 3 - 2 / np.sqrt(ratio))
    assert ratio.max() > 40
    assert np.abs(10 * pushed.load[1:]) == approx(moment, rel=0.025, abs=1e3)

    # The raft turns about the end of its contact, and so its centre rises.
    contact = soil_code.contact_share(ratio) * width
    settlement = onset / rocking * width / 2
    expected = np.where(ratio < 1, 0, settlement + np.abs(tilt) * (width / 2 - contact))
    assert rise == approx(expected, abs=0.05 * expected.max())


def test_until_it_lifts_the_raft_is_the_papers_elastic_one():
    gentle = [case(5, pga="0.05 g", soil={"uplift": lifts}) for lifts in (True, False)]
    lifting, held = engine.run([shaken(one, True) for one in gentle], workers=1).require()
    assert lifting.tilt < gentle[0].raft.uplift_tilt
    for field in ("displacement", "shear", "net_drift", "tilt"):
        assert getattr(lifting, field) == approx(getattr(held, field), rel=0.005)


def test_a_building_that_is_too_strong_to_yield_is_limited_by_its_raft():
    strong = {"wall_flexure": "elastic", "wall_thickness": 0.5, "bar": "25 mm"}
    cases = [case(10, pga="1.2 g", building=strong, soil={"uplift": on}) for on in (True, False)]
    lifting, held = engine.run([shaken(one, True) for one in cases], workers=1).require()
    most = cases[0].resistance["overturning"]
    assert lifting.overturning < most < held.overturning / 1.5


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_slender_wall_yields_at_its_flexural_strength_by_hand(solver):
    one = case(6, building=SOLID)
    job = engine.Job(engine.push, one.models[0].frame, 0.08, steps=80)
    (pushed,) = engine.run([job], workers=1, solver=solver).require()
    area = 2 * 8 * 0.2
    stress = 1.005e6 + 1.1 * one.weight / (area + 2 * 9 * 0.2)
    strength = 0.5 * stress * area * 8 * (1 - stress / (2 * 1.005e6 + 0.7225 * 25e6))
    assert pushed.peak.moment[0, 0] == approx(strength, rel=0.005)
    heights = 3.0 * np.arange(1, 7)
    shares = heights * np.array(one.models[0].frame.floor_masses)
    assert pushed.load.max() == approx(strength * shares.sum() / (shares @ heights), rel=0.02)


def test_at_its_flexural_strength_a_storey_has_the_stiffness_of_a_cracked_wall():
    frame = design.rigid_model(Building(**SOLID), 1).frame
    free = replace(frame, nodes=tuple(replace(node, weight=0.0) for node in frame.nodes))
    head = frame.levels[1][1]
    turned = engine.push(free, 1e-3, control=(head, 2), steps=400)
    first = np.argmax(turned.load > 0.999 * turned.load.max())
    rotation = turned.history.displacement[:, head, 2]
    gross = E * 0.4 * 8**3 / 12 / 3
    assert turned.load[1] / rotation[1] == approx(gross, rel=0.005)
    assert turned.load[first] / rotation[first] == approx(0.35 * gross, rel=0.03)


def test_shaking_along_the_building_is_shaking_across_its_turned_plan():
    long, short = [{"offset": 3, "piers": [5, 5]}], [{"offset": 6, "piers": [8]}]
    soil = {"radiation_damping": True}
    plan = {"length": 20, "width": 14, "longitudinal": long, "transverse": short}
    turned = {"length": 14, "width": 20, "longitudinal": short, "transverse": long}
    along = case(4, direction="longitudinal", building=plan, soil=soil)
    across = case(4, building=turned, soil=soil)
    assert along.models[1].frame == across.models[1].frame
    assert along.resistance == across.resistance
    period = along.modes[1].mode("longitudinal").period
    assert Linear(along.models[1].frame).periods(1)[0] == approx(period, rel=0.005)
    assert along.radiation_ratio == approx(across.radiation_ratio)


@pytest.mark.parametrize(("velocity", "warns"), [(350, True), (370, True), (400, False)])
def test_a_jump_of_the_table_is_named_when_it_is_near(velocity, warns):
    soil = {"shear_wave_velocity": velocity}
    assert any("0.35 to 0.69 at 360 m/s" in text for text in case(soil=soil).warnings) == warns
    assert not case(soil=soil | {"modulus_ratio": 0.5}).warnings


def test_a_height_that_would_crush_the_walls_is_left_out_of_the_map_or_refused_beforehand():
    low = Case.of(Settings.load(HARD / "report_refused.toml"))
    assert list(tables.interaction(low).to_frame().storeys) == list(range(2, 17))
    with pytest.raises(InputError, match=r"wall_thickness: .* crush"):
        analysis.Plan.of(Settings.load(HARD / "every_run_fails.toml"))


@pytest.mark.slow
@pytest.mark.parametrize("number", [1, 2])
@pytest.mark.parametrize("flexure", ["elastic", "yielding"])
def test_the_solver_gets_through_steps_in_which_many_beams_soften(number, flexure):
    settings = Settings.load(HARD / f"no_convergence_{number}.toml")
    settings = settings.changed(building={"wall_flexure": flexure})
    result = tunnel_form.run(settings, load_record("el-centro"), fresh=True)
    assert result.failed_runs == 0
    assert all(demand.peaks("wall") < 0.03 for demand in internal(result).in_view.demands)
