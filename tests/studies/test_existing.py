"""One existing building in both studies: its retrofits, its nonlinear model and its report."""

import json
import math
import subprocess
import sys

import numpy as np
import pytest

from seismolab import InputError, engine
from seismolab.cli import main
from seismolab.core.tables import internal
from seismolab.core.units import KGF_PER_CM2, G
from seismolab.engine.response import Event
from seismolab.structures import Beam, Linear
from seismolab.studies import frame
from seismolab.studies.frame.analysis import push_pattern
from seismolab.studies.frame.existing import failing_storey, worst_damaged
from seismolab.studies.frame.tables import pushover_script
from seismolab.studies.screening import load_example, screen
from seismolab.studies.screening.strengths import storey_strengths

SCHOOL = load_example("open-storey-school")
RETROFITS = [one.name for one in SCHOOL.retrofits]
ST37 = 2400 * KGF_PER_CM2


def model(building):
    return frame.design_frame(frame.Settings(existing=building))


def with_frame(building, index, **changes):
    frames = list(building.frames)
    frames[index] = frames[index].changed(**changes)
    return building.changed(frames=frames)


def storey_of(failure, building):
    table = model(building).pushover().failures()
    return table[table.failure == failure].storey.tolist()


def test_a_partial_retrofit_moves_the_failure_upstairs():
    assert storey_of("axial failure", SCHOOL) == [1]
    assert storey_of("axial failure", SCHOOL.with_retrofits("Ground jackets")) == [2]
    assert storey_of("axial failure", SCHOOL.with_retrofits("Ground braces")) == [2]


@pytest.mark.slow
def test_it_moves_upstairs_under_records_too():
    for names, storey in ((), 1), (("Ground jackets",), 2):
        settings = frame.Settings(existing=SCHOOL.with_retrofits(*names))
        result = frame.run(settings, "screening")
        assert result.failed_runs == 0
        assert result.collapses().storey.mode().tolist() == [storey]
        assert result.floor_accelerations().filter(like="median").min().item() > 0.1 * G


def test_the_storey_of_a_collapse_is_where_a_column_falls_whatever_the_drifts():
    design = internal(model(SCHOOL))
    drifts = np.array([0.02, 0.02, 0.021])
    assert failing_storey(design.frame, [], drifts) == 3
    columns = [one for one in design.assembly.failures if one.name == "axial failure"]
    assert {one.storey for one in columns} >= {0, 1}
    for one in columns:
        event = Event(name=one.name, time=1.0, item=one.member)
        assert failing_storey(design.frame, [event], drifts) == one.storey + 1


def test_the_frame_shown_has_the_gravest_failure_even_if_a_lesser_one_comes_later():
    failures = internal(model(SCHOOL)).assembly.failures
    members = {(one.name, one.plane): one.member for one in failures}
    for grave, lesser in ("axial failure", "shear failure"), ("shear failure", "yield"):
        for plane in 0, 1:
            first = Event(grave, members[grave, plane], 5.0)
            later = Event(lesser, members[lesser, 1 - plane], 6.0)
            assert worst_damaged(failures, [first, later]) == plane


def test_a_wall_on_columns_is_warned_of():
    def warnings(walls):
        return internal(model(with_frame(SCHOOL, 1, walls=walls))).assembly.warnings

    assert not warnings(["- W1 -", "-"])
    assert len(warnings(["-", "- W1 -"])) == 1


def test_straps_or_close_hoops_prevent_the_shear_failure():
    assert storey_of("shear failure", SCHOOL) == [1]
    assert storey_of("shear failure", SCHOOL.with_retrofits("Straps")) == []
    hooped = [one.changed(hoop_diameter=0.01, hoop_spacing=0.08) for one in SCHOOL.columns]
    assert storey_of("shear failure", SCHOOL.changed(columns=hooped)) == []


def test_hoops_are_asked_for_and_never_assumed():
    with pytest.raises(InputError, match="column C40: hoop_diameter, hoop_spacing") as error:
        model(load_example("short-columns"))
    assert error.value.field == ("columns", 0, "hoop_diameter")
    with pytest.raises(InputError, match="Describe its frames"):
        model(load_example("tehran"))


LAYOUTS = {
    "a column that stops": {"columns": ["C1", "C2", "C2 - C2 C2"]},
    "a setback": {"columns": ["C1", "C2", "C2 C2 C2 -"]},
    "a frame that stops": {"columns": ["C1", "C2", "-"]},
    "two walls": {"walls": ["W1 - W1"], "infills": ["- Solid -"]},
    "a wall that stops": {"walls": ["- W1 -", "-"]},
    "a wall over an open storey": {"walls": ["-", "- W1 -"]},
    "short columns": {"clear_heights": [1.2]},
}


@pytest.mark.parametrize("name", [*RETROFITS, *LAYOUTS])
def test_every_model_carries_the_whole_weight_and_can_be_pushed(name):
    if name in LAYOUTS:
        building = with_frame(SCHOOL, 1, **LAYOUTS[name])
    else:
        building = SCHOOL.with_retrofits(name)
    design = model(building)
    built = design.frame
    on_beams = [m.load * built.length(n) for n, m in enumerate(built.members) if type(m) is Beam]
    weight = sum(node.weight for node in built.nodes) + sum(on_beams)
    assert weight == pytest.approx(sum(built.floor_masses) * G, rel=1e-4)
    assert weight == pytest.approx(storey_strengths(building).carried[0], rel=1e-4)
    assert (weight == pytest.approx(3600e3, rel=1e-4)) == (name in LAYOUTS)
    assert design.pushover().base_shear.max() > 0.1 * 3600e3


def test_a_wall_is_as_strong_as_its_hand_mechanism():
    """Without infill, screening and the model describe the same structure by different rules."""
    building = SCHOOL.with_retrofits("New wall", "No infill", "Straps")
    by_hand = storey_strengths(building).flexural[0]
    assert model(building).pushover().base_shear.max() == pytest.approx(by_hand, rel=0.2)


def wall_alone(storeys, end_steel):
    """One wall of 4.9 × 0.2 m with 1.2 MPa of web bars, in storeys of 3 m and next to no weight."""
    wall = SCHOOL.frames[1].changed(bays=[4.5], columns=["C1"], walls=["W1"])
    return SCHOOL.changed(
        storeys=[{"height": 3.0, "weight": 1e4}] * storeys,
        walls=[SCHOOL.walls[0].changed(end_steel=end_steel)],
        frames=[wall],
        retrofits=[],
    )


@pytest.mark.parametrize("pattern", [[1.0, 0.0], [1.0, 2.0]])
def test_a_wall_fails_at_its_shear_strength_wherever_the_force_acts(pattern):
    """ACI 318: (0.25·√f'c + ρ·f_y)·t·L. FEMA 356 lets it fall until a shear strain of 2%."""
    design = internal(model(wall_alone(2, 0.02)))
    pushed = engine.push(design.frame, [0.075], pattern=pattern, limits=design.limits)
    assert pushed.peak.storey_shear[0] == pytest.approx(2.2e6 * 0.2 * 4.9, rel=0.01)
    assert [event.name for event in pushed.events] == ["shear failure", "axial failure"]
    assert pushed.peak.drift[0] == pytest.approx(0.02, rel=0.05)


def test_a_slender_wall_loses_strength_as_a_wall_and_not_as_a_column():
    """FEMA 356, unconfined: level to a rotation of 0.8%, and 0.6 of the strength from 1.5%."""
    pushover = model(wall_alone(5, 0.002)).pushover()
    shares = pushover.base_shear / pushover.base_shear.max()
    found = np.interp([0.007, 0.02], pushover.roof_displacement / 15, shares)
    assert found == pytest.approx([1, 0.6], abs=0.02)


def test_like_frames_may_be_given_once_or_each_alone():
    outer, corridor = SCHOOL.frames
    apart = [outer.changed(positions=[x]) for x in outer.positions]
    together = SCHOOL.with_retrofits("Ground braces")
    one, other = model(together), model(together.changed(frames=[*apart, corridor]))
    assert one.period == pytest.approx(other.period, rel=1e-4)
    peaks = [design.pushover().base_shear.max() for design in (one, other)]
    assert peaks[0] == pytest.approx(peaks[1], rel=1e-3)


def test_screening_counts_the_steel_of_a_retrofit_once():
    bare = storey_strengths(SCHOOL)
    # EN 1998-3: 0.5·h·(2·t·b/s)·f_y, in each of 12 columns.
    straps = 12 * 0.5 * 0.4 * (2 * 0.005 * 0.05 / 0.2) * ST37
    strapped = storey_strengths(SCHOOL.with_retrofits("Straps"))
    assert 1.9 * (strapped.cracking - bare.cracking)[0] == pytest.approx(straps)
    assert strapped.flexural == pytest.approx(bare.flexural, rel=0.005)
    # Four crosses of 2UPN100, each between the tension brace alone and 1.3 times that.
    braced = storey_strengths(SCHOOL.with_retrofits("Ground braces"))
    gain = braced.flexural - bare.flexural
    in_tension = 4 * 27e-4 * ST37 * 4.5 / math.hypot(4.5, 3.4)
    assert in_tension < gain[0] < 1.3 * in_tension and gain[1:] == pytest.approx(0, abs=1)
    assert 1.9 * (braced.cracking - bare.cracking) == pytest.approx(gain, rel=1e-3, abs=1)


def test_a_part_height_panel_makes_short_columns_in_both_studies():
    panels = [one.changed(height=2.0) for one in SCHOOL.infills]
    low = with_frame(SCHOOL.changed(infills=panels), 0, infills=["Solid"])
    assert storey_strengths(low).cracking_factor.max() < 0.8
    assert storey_of("shear failure", low)


def test_a_retrofit_adds_its_weight():
    """Half of each storey's jackets is on the floor above, and half on the floor below."""
    jacketed = model(SCHOOL.with_retrofits("Upper jackets"))
    added = jacketed.material_added()
    mass = 2400 * 12 * (0.3 - 0.105) * 6.4 + added.filter(like="steel").iloc[0].item()
    gain = np.subtract(jacketed.frame.floor_masses, model(SCHOOL).frame.floor_masses)
    assert gain == pytest.approx(mass * np.array([0.25, 0.5, 0.25]))


def test_material_added():
    added = model(SCHOOL.with_retrofits("Ground jackets", "Ground braces", "No infill"))
    table = added.material_added().set_index("retrofit")
    assert table.concrete_m3["Ground jackets"] == pytest.approx(12 * (0.3 - 0.12) * 3.4)
    braces = 8 * 21.2 * math.hypot(4.5, 3.4)  # two UPN100 weigh 21.2 kg/m
    assert table.filter(like="steel").loc["Ground braces"].item() == pytest.approx(braces, 0.01)
    faces = 3 * (4.5 - 0.35) * 2.7 - 2 * 1.5 * 1.2
    assert table.masonry_m3["No infill"] == pytest.approx(-4 * 0.22 * faces)


@pytest.mark.parametrize(
    ("retrofit", "words"),
    [
        ({"kind": "jacket", "section": "C2"}, "retrofits #1: C2 must be wider and deeper"),
        ({"kind": "jacket", "section": "Jackt"}, "section: .*Did you mean 'Jacket'"),
        ({"kind": "straps", "section": "50x5"}, "such as 50x5@200"),
        ({"kind": "braces"}, "section: missing"),
        ({"kind": "remove-infill"}, "finds nothing to change"),
        ({"kind": "wall", "section": "W1"}, "walls of bays 1 and 2 touch"),
        ({"kind": "straps", "section": "50x5@200", "storeys": [4]}, "storeys from 1 to 3"),
    ],
)
def test_a_wrong_retrofit_is_named(retrofit, words):
    with pytest.raises(InputError, match=words):
        screen(SCHOOL.changed(retrofits=[{"name": "A", "storeys": [1]} | retrofit]))


@pytest.mark.parametrize("code", ["asce7", "eurocode8", "standard2800", "own_spectrum"])
def test_settings_hold_the_description_alone_under_any_code(code):
    settings = frame.Settings(existing=SCHOOL, code=code)
    assert frame.Settings.from_toml(settings.to_toml()) == settings
    design = frame.design_frame(settings)
    assert design.period == pytest.approx(Linear(design.elastic_frame).periods(1)[0])
    with pytest.raises(InputError, match="no checks"):
        design.working()


@pytest.mark.opensees
@pytest.mark.slow
@pytest.mark.parametrize("names", [(), ("Ground jackets",), ("Ground braces",), ("New wall",)])
def test_opensees_agrees(names):
    """Past the peak of the infill."""
    design = internal(model(SCHOOL.with_retrofits(*names)))
    pattern = push_pattern(design)
    ours, theirs = (
        engine.push(design.frame, [0.098], pattern=pattern, steps=50, solver=solver).load
        for solver in ("builtin", "opensees")
    )
    assert np.max(ours) == pytest.approx(np.max(theirs), rel=0.02)


@pytest.mark.opensees
@pytest.mark.slow
def test_an_exported_script_stops_where_the_wall_falls(tmp_path):
    path = tmp_path / "push.py"
    path.write_text(pushover_script(internal(model(wall_alone(2, 0.02)))), encoding="utf-8")
    run = subprocess.run([sys.executable, path], capture_output=True, text=True, cwd=tmp_path)
    assert "axial failure" in run.stdout + run.stderr


@pytest.mark.slow
def test_the_command_line_looks_closer(tmp_path, capsys):
    arguments = ["open-storey-school", "--closer", "--records", "screening", "--json"]
    main(["screen", *arguments, "--out", str(tmp_path)])
    facts = json.loads(capsys.readouterr().out)
    assert facts["screening_group"] == screen(SCHOOL).group
    assert facts["median_collapse_sa_m_s2"] > 0
    assert {"screening.csv", "failures.csv", "accelerations.csv"} < {
        path.name for path in tmp_path.iterdir()
    }


def test_a_collapse_by_axial_failure_has_the_drift_of_that_failure():
    found = internal(frame.run(frame.Settings(existing=SCHOOL)))
    # Elwood and Moehle's drift for its ground columns is 1.3 to 3.8%, over 0.84 of the storey.
    assert all(0.011 < curve.last_drift < 0.032 for curve in found.curves) and found.curves
