"""Your own frame: its design under each code, the user's edits, and each method of analysis."""

import json
import math
import subprocess
import sys
from functools import partial

import numpy as np
import pytest

from seismolab import G, Record, engine, load_record
from seismolab.cli import main
from seismolab.codes import asce7, eurocode8, own_spectrum
from seismolab.core.errors import InputError
from seismolab.core.probability import Normal
from seismolab.core.tables import internal
from seismolab.structures import Bilinear, Linear
from seismolab.structures.laws import CrackingHinge
from seismolab.structures.steel_sections import steel_section
from seismolab.studies import frame
from seismolab.studies.frame import analysis, methods, stored
from seismolab.studies.frame.analysis import Peaks, Plan
from seismolab.studies.frame.capacity import corner_period, n2_target
from seismolab.studies.frame.design import SYSTEMS, model_of
from seismolab.studies.frame.results import Fragility

STEEL, CONCRETE, BRACED = SYSTEMS
# Five floors of 18 × 6 m, under 5 kPa and a fifth of 2 kPa.
WEIGHT = 5 * 18 * 6 * 5400


def run_here(job):
    return job.function(*job.args)


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("code", ["asce7", "eurocode8", "standard2800", "own_spectrum"])
def test_a_sized_frame_passes_and_wastes_little(system, code):
    design = frame.design_frame(frame.Settings(system=system, code=code, storeys=3))
    assert design.failures == {}
    assert design.checks().iloc[:, 3:].max(axis=None) > 0.9


def test_the_three_base_shears_by_hand():
    design = frame.design_frame()
    table, period = design.by_code().set_index("code"), design.period
    assert 1.2 < period < 2
    capped = 1.25 * 0.08 * 17.5**0.75
    reflection = 2.75 * 0.7 / capped * (1 + 0.7 * (capped - 0.7) / 3.3)
    expected = [
        0.6 / (1.4 * 0.0724 * 17.5**0.8 * 8),
        max(0.35 * 1.15 * 2.5 / 6.5 * 0.6 / period, 0.2 * 0.35),
        0.35 * reflection / 7.5,
    ]
    assert table.base_shear_N.tolist() == pytest.approx(WEIGHT * np.array(expected))


@pytest.mark.parametrize(
    ("code", "site", "braces", "amplification", "stability"),
    [
        ("asce7", {"importance": 1.25}, 2, 5 / 1.25, 7.0),
        ("eurocode8", {"importance": 1.2}, 1, 4, 4 * 5.4),
    ],
)
def test_one_braced_storey_by_hand(code, site, braces, amplification, stability):
    """With very large columns, the stiffness is EA·cos²α/L for each brace that counts."""
    settings = frame.Settings(system=BRACED, storeys=1, bays=1, code=code, **{code: site})
    model = model_of(settings.edited(1, brace="2UPN80", outer_column="HD400x1086"))
    length = math.hypot(6, 3.5)
    stiffness = braces * 2.1e10 * G * steel_section("2UPN80").area * (6 / length) ** 2 / length
    check = model.check
    assert check.analytical == pytest.approx(
        2 * math.pi * math.sqrt(36 * 5400 / G / stiffness), rel=0.01
    )
    shear = check.forces.base_shear
    elastic_drift = check.drift_forces.base_shear / stiffness / 3.5
    assert check.drift == pytest.approx([amplification * elastic_drift], rel=0.01)
    assert check.stability == pytest.approx([36e3 * stability / stiffness / 3.5], rel=0.01)
    # The member rules are given the forces at the working level.
    assert abs(check.working.axial[-1]) == pytest.approx(shear / 1.4 / 2 * length / 6, rel=0.01)


def test_the_users_factor_is_for_the_chosen_code_only():
    model = model_of(frame.Settings(storeys=2, behaviour_factor=4))
    rules = [check.rules for check in model.by_code]
    assert [one.behaviour_factor for one in rules] == [4, 6.5, 7.5]
    assert rules[0].displacement_factor == 5.5 / 2


@pytest.mark.parametrize("system", SYSTEMS)
def test_edits_leave_the_sizing_alone_unless_asked(system):
    regular = frame.Settings(system=system, storeys=3)
    edited = regular.edited(1, height="16 ft").edited(3, mass="75 t")
    before, after = (model_of(settings) for settings in (regular, edited))
    assert after.sections == before.sections and after.failures
    assert after.frame.storey_heights == pytest.approx([4.8768, 3.5, 3.5])
    assert after.frame.floor_masses[2] == pytest.approx(75e3)
    carried = Linear(after.frame).static(gravity=1).force[:, 0]
    braces = [n for n, m in enumerate(after.frame.members) if m.name == "brace of storey 1"]
    sine = 4.8768 / math.hypot(6, 4.8768)
    assert carried[:4].sum() + sine * carried[braces].sum() == pytest.approx(
        0.4 * WEIGHT + 75e3 * G
    )
    assert model_of(edited.changed(size_for_edits=True)).failures == {}
    assert edited.edited(1, height=None).edited(3, mass=None) == regular


@pytest.mark.parametrize("system", SYSTEMS)
def test_each_example_stands_and_fails_a_check(system):
    regular = frame.Settings(system=system)
    for name in ("soft-storey", "heavy-roof", "weak-columns"):
        settings = frame.example(name, regular)
        assert frame.design_frame(settings).failures
        assert frame.Settings.from_toml(settings.to_toml()) == settings


@pytest.mark.parametrize(
    ("system", "edit", "message"),
    [
        (STEEL, {"inner_column": "HEB120"}, r"Column 2 of storey 1 \(HEB120\).*larger section"),
        (STEEL, {"beam": "IPE100"}, r"beams \(IPE100\) on top of storey 1.*stronger"),
        (STEEL, {"beam": "IP400"}, "Storey 1, beam: 'IP400' is not in.*Did you mean 'IPE400'"),
        (STEEL, {"beam": "2UPN100"}, "not an I-section"),
        (STEEL, {"brace": "2UPN100"}, "which a steel moment frame does not have"),
        (BRACED, {"brace": "L80x80x8"}, "Storey 1, brace: L80x80x8 is an angle"),
        (CONCRETE, {"beam": "IPE400"}, "Storey 1, beam: .* such as 300x500"),
        (CONCRETE, {"beam": "0.3x0.5"}, "whole millimetres"),
        (CONCRETE, {"beam": "300x2000"}, "half the height of storey 1"),
        (CONCRETE, {"inner_bars": "6d20"}, "multiple of four"),
        (CONCRETE, {"top_bars": "2d8", "bottom_bars": "2d8"}, "cannot carry their floor"),
        (CONCRETE, {"top_bars": "40d32"}, "does not fit"),
        (
            CONCRETE,
            {"column": "200", "outer_bars": "4d8", "inner_bars": "4d8"},
            r"inner columns \(200 mm\) of storey 1.*crushing",
        ),
    ],
)
def test_an_impossible_edit_names_the_member(system, edit, message):
    with pytest.raises(InputError, match=message):
        frame.design_frame(frame.Settings(system=system).edited(1, **edit))


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_file_of_format_1_keeps_its_hinges(system):
    old = frame.Settings.from_toml(f'format_version = 1\nsystem = "{system}"\nstoreys = 2')
    new = frame.Settings(system=system, storeys=2)
    assert old == new.changed(hinges="fema", cyclic_loss=False)
    before, now = model_of(old), model_of(new)
    assert type(before.frame.members[0].ends[0]) in (Bilinear, CrackingHinge)
    assert type(now.frame.members[0].ends[0]) not in (Bilinear, CrackingHinge)
    assert now.sections == before.sections
    assert now.assembly.damage == pytest.approx(before.assembly.damage)


def test_a_weak_record_that_is_scaled_far_is_named():
    weak = Record(load_record("el-centro").acceleration / 50, 0.02, name="weak")
    result = frame.run(frame.Settings(storeys=1, incremental=False), [weak])
    assert "weak is scaled by" in str(result)


def test_impossible_settings_are_explained():
    with pytest.raises(InputError, match="Storey 5 is edited"):
        frame.example("heavy-roof").changed(storeys=4)
    with pytest.raises(InputError, match=r"standard2800, edition: .*edition 4 only"):
        frame.Settings(standard2800={"edition": 3})
    with pytest.raises(InputError, match=r"large enough for the .* of storey \d"):
        frame.design_frame(frame.Settings(system=BRACED, storeys=20, bays=8, dead_load=15e3))


def test_for_one_storey_every_linear_method_is_the_same():
    """Sd·(T/2π)², since the record is scaled to the spectrum at the one period."""
    quiet = {"sds": 0.05, "sd1": 0.05}
    plan = Plan.of(frame.Settings(storeys=1, asce7=quiet, incremental=False), "el-centro")
    model = plan.model
    found = methods.compare(model, [run_here(list(plan.jobs())[1])], "elastic")
    expected = 0.05 * G * (model.check.analytical / 2 / math.pi) ** 2
    for name in ("static", "srss", "cqc", "linear"):
        assert found[name].roof == pytest.approx(expected, rel=0.04), name
    assert found["nonlinear"].roof == pytest.approx(expected, rel=0.1)
    design = methods.compare(model)["cqc"]
    assert design.roof == pytest.approx(expected * 5.5 / 8)
    # 0.05/8 is below the least C_s, up to which the forces are scaled.
    assert design.shear == pytest.approx([0.01 * WEIGHT / 5])


def test_a_collapse_counts_as_the_largest_response():
    def run(value, collapse=None):
        return Peaks(np.array([value]), np.array([value]), value, collapse)

    runs = [run(1.0), run(0.5, "collapse"), run(2.0)]
    assert methods.quantile(runs, 0.5).roof == 2
    assert methods.quantile(runs, 0.84).drift[0] == np.inf


@pytest.mark.parametrize(("period", "reduction"), [(1.0, 3), (0.3, 3), (0.3, 0.5), (0.08, 8)])
def test_n2_of_an_elastic_plastic_oscillator(period, reduction):
    """Equal displacements past T_C; below it R = (μ − 1)·T/T_C + 1, up to three times elastic."""
    spectrum = partial(eurocode8.design_spectrum, eurocode8.Site(ground="C"))
    elastic = spectrum([period])[0] * (period / 2 / math.pi) ** 2
    at_yield = elastic / reduction
    displacement = at_yield * np.linspace(0, 40, 801)
    acceleration = np.minimum(displacement, at_yield) * (2 * math.pi / period) ** 2
    found = n2_target(displacement, acceleration + 1e-9 * displacement, spectrum)
    ductility = 1 + (reduction - 1) * 0.6 / period if period < 0.6 and reduction > 1 else reduction
    assert found.period == pytest.approx(period, rel=1e-3)
    assert found.displacement == pytest.approx(min(ductility * at_yield, 3 * elastic), rel=2e-3)


def test_the_corner_period_of_each_spectrum():
    asce = partial(asce7.design_spectrum, asce7.Site(sd1=0.75))
    assert corner_period(asce) == pytest.approx(0.75)
    typed = partial(own_spectrum.design_spectrum, own_spectrum.Site())
    assert corner_period(typed) == pytest.approx(0.5, rel=0.02)


@pytest.mark.parametrize("figures", [2, 3, 6])
def test_rounding_a_table_does_not_move_its_corner_period(figures):
    """Ground D has T_C = 0.8 s. The first point of the plateau is one unit too high."""
    periods = np.arange(0, 4, 0.05)
    exact = eurocode8.design_spectrum(eurocode8.Site(ground="D", acceleration=0.25), periods) / G
    rounded = [float(f"{value:.{figures}g}") for value in exact]
    rounded[4] += 10.0**-figures
    site = own_spectrum.Site(points=list(zip(periods, rounded, strict=True)))
    assert corner_period(partial(own_spectrum.design_spectrum, site)) == pytest.approx(
        0.8, rel=0.02
    )


@pytest.mark.parametrize(("hinges", "over_plastic"), [("fema", 1.0), ("lignos", 1.15)])
def test_a_weak_storeys_strength_is_that_of_its_mechanism(hinges, over_plastic):
    """4·M_y/h for two columns under a strong beam. It loses little strength by 8% drift."""
    light = frame.Settings(storeys=1, bays=1, dead_load="1 kPa", live_load=0, frame_spacing=2)
    light = light.changed(hinges=hinges)
    design = frame.design_frame(light.edited(1, beam="HEA600", outer_column="HEB200"))
    plastic = 4 * steel_section("HEB200").plastic_modulus * 2400e4 * G / 3.5
    push = design.pushover()
    bent = push.base_shear[np.argmax(np.diff(push.base_shear) < 0.2 * push.base_shear[1])]
    assert bent == pytest.approx(over_plastic * plastic, rel=0.03)
    assert push.overstrength == pytest.approx(push.base_shear.max() / design.base_shear)
    stiffness = 24 * 2.1e10 * G * steel_section("HEB200").inertia / 3.5**3
    at_yield = push.base_shear.max() / stiffness
    assert push.ductility == pytest.approx(0.08 * 3.5 / at_yield, rel=0.06)


def test_the_stored_results_are_whole_and_a_collapse_is_bracketed():
    jobs = stored.jobs()
    shipped = engine.stored(jobs, study="frame")
    assert shipped and set(shipped.sources) == {"shipped"}, "run scripts/store_results.py frame"
    plan = Plan.of(frame.Settings())
    place, record, model = plan.curve_places[0], plan.suite[0], plan.model
    curve = run_here(jobs[place])
    assert curve.collapse == pytest.approx(shipped.values[place].collapse)
    assert curve.collapse - curve.sa[-1] == pytest.approx(model.design_sa / 20, rel=1e-3)
    for sa, falls in ((curve.collapse, True), (curve.sa[-1], False)):
        scaled = record.scaled(sa / analysis.sa_of(record, model))
        assert bool(engine.shake(model.frame, scaled, limits=model.limits).stopped) == falls


def test_the_fragility_of_known_collapses():
    """Logarithms of −1, 0 and 1 have σ = 1, and Student's t for 90% with two degrees is 2.920."""
    fit = Fragility(Normal.of([-1.0, 0.0, 1.0]), 1.0)
    assert (fit.median, fit.dispersion) == pytest.approx((1, 1))
    assert math.log(fit.median_interval[1]) == pytest.approx(2.920 / math.sqrt(3), rel=1e-3)
    assert fit.chance(math.e).value == pytest.approx(0.8413, abs=1e-4)


def test_the_public_result():
    result = frame.run()
    assert (result.runs, result.failed_runs) == (89, 0)
    collapses = result.by_record().collapse_sa_m_s2
    assert result.median_collapse == pytest.approx(np.exp(np.log(collapses).mean()))
    assert result.curves().record.nunique() == 44
    assert result.fragility().probability.is_monotonic_increasing
    assert len(result.by_storey("elastic")) == 25
    assert internal(result.pushover).roof[0] == 0


@pytest.mark.slow
@pytest.mark.opensees
def test_the_command_writes_a_report_and_a_script_that_agrees(tmp_path, capsys):
    settings = frame.Settings(system=CONCRETE, storeys=2, code="eurocode8", intensity=1.0)
    settings.save(tmp_path / "mine.toml")
    options = ["--config", tmp_path / "mine.toml", "--records", "el-centro", "--out", tmp_path]
    assert not main(["study", "frame", "--json", *map(str, options)])
    design = frame.design_frame(settings)
    assert json.loads(capsys.readouterr().out)["base_shear_N"] == pytest.approx(design.base_shear)
    assert "Eurocode 8" in (tmp_path / "report.html").read_text(encoding="utf-8")
    script = [sys.executable, tmp_path / "opensees_shake.py"]
    printed = subprocess.run(script, capture_output=True, text=True, check=True).stdout
    ours = engine.shake(design.frame, Plan.of(settings).scaled(load_record("el-centro")))
    assert float(printed.split()[-1]) == pytest.approx(ours.peak.roof_displacement, rel=0.02)
