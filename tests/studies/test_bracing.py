"""The bracing study, against statics, the paper's formulas and single runs."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from seismolab import InputError, engine, load_record
from seismolab.cli import main
from seismolab.codes import braced_frames
from seismolab.codes.steel import ST37
from seismolab.core.tables import internal, summary_of
from seismolab.core.units import TONF, G
from seismolab.jobs.batches import so_far
from seismolab.motions import Record
from seismolab.structures import Bar
from seismolab.studies import bracing
from seismolab.studies.bracing import (
    Settings,
    analysis,
    animation_jobs,
    design_frame,
    sizing,
    statics,
    stored,
)
from seismolab.studies.bracing.checks import joint
from seismolab.studies.bracing.claims import claims
from seismolab.studies.bracing.design import Model
from seismolab.studies.bracing.extra_steel import extra_steel
from seismolab.studies.bracing.freeman import Freeman
from seismolab.studies.bracing.settings import SYSTEMS
from seismolab.studies.bracing.variants import MANY_RECORDS, PROBABLE, papers_records

FRAMES = [(system, storeys) for storeys in (2, 6) for system in SYSTEMS]


@pytest.fixture(scope="module")
def study():
    assert engine.stored(stored.jobs(), study="bracing"), "run scripts/store_results.py bracing"
    return bracing.run()


@pytest.fixture(scope="module")
def many(study):
    return bracing.run(MANY_RECORDS.applied_to(Settings()))


def sized(*arguments, **options):
    return internal(design_frame(*arguments, **options))


def case(study, name, method, record="el-centro"):
    cases = internal(study).designed_by(method)
    return next(one for one in cases if (one.model.name, one.record.name) == (name, record))


def pushed(design, way=0):
    return engine.run(animation_jobs.pushover_jobs(design)).require()[way]


def test_the_slenderness_limit_is_the_ubcs_720_over_root_fy_in_ksi():
    ksi = ST37.yield_stress / 6.894757e6
    assert braced_frames.most_brace_slenderness(ST37) == pytest.approx(720 / ksi**0.5, rel=0.005)


def test_base_shears_are_the_papers():
    assert design_frame("X", 2).base_shear / TONF == pytest.approx(12.965, rel=0.002)
    assert design_frame("V", 6).base_shear / TONF == pytest.approx(38.894, rel=0.002)


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_model_carries_its_weight_and_its_braces_carry_the_shear(system):
    design = sized(system, 6)
    layout, checks = design.layout, design.checks
    first = layout.brace_members[: len(layout.each_brace) // 6]
    gravity = checks.linear.static(gravity=1.0).axial
    carried = gravity[:3].sum() + gravity[first].sum() * layout.sine
    assert -carried / TONF == pytest.approx(6 * 44.4)
    cosine = math.sqrt(1 - layout.sine**2)
    shear = np.abs(checks.quake.axial[first]).sum() * cosine
    in_columns = checks.quake.force[:3, 1].sum()
    assert abs(in_columns) < 0.03 * design.base_shear
    assert shear + in_columns == pytest.approx(design.base_shear, rel=1e-4)


@pytest.mark.parametrize(("system", "storeys"), [*FRAMES, ("X", 1), ("V", 1), ("Z", 13)])
def test_every_member_passes_its_checks_and_the_rule_only_adds_to_columns(system, storeys):
    code, capacity = (sized(system, storeys, method=m) for m in ("code", "capacity"))
    assert code.to_frame()["ratio"].max() <= 1
    assert capacity.to_frame()["ratio"].max() <= 1
    assert code.checks.quake.drift.max() <= 0.03 / 6
    assert replace(capacity.layout, columns=code.layout.columns) == code.layout
    assert capacity.steel_mass >= code.steel_mass


def test_a_code_column_is_the_lightest_for_its_force_by_hand():
    # Z2's first storey: the diagonal's whole vertical force, 5/3 of V·h/B, ends in one column.
    design = sized("Z", 2)
    demand = (28 + 0.8 * 8 + 0.4 * 6 * 12.95 * 5 / 3 * 3.5 / 5) * TONF
    layout, rungs = design.layout, sizing.candidate_sections("columns")
    lighter = rungs[rungs.index(layout.columns[0]) - 1]
    assert layout.column_strength(lighter) < demand < layout.column_strength(layout.columns[0])
    row = design.to_frame().query("storey == 1 and member == 'column'").iloc[0]
    assert row["check"] == "0.4R × earthquake"
    assert row["ratio"] == pytest.approx(
        demand / layout.column_strength(layout.columns[0]), rel=0.01
    )


def test_equation_6_by_hand():
    layout = sized("X", 2, method="capacity").layout
    lower, upper = map(layout.brace, layout.braces)
    braces = (upper.compressive_strength + lower.tensile_strength) * 3.5 / math.hypot(3.5, 5)
    demand = layout.column_strength(layout.columns[1]) + 18 * TONF + braces
    assert joint(layout, 0).demand == pytest.approx(demand)
    assert layout.column_strength(layout.columns[0]) >= demand


@pytest.mark.parametrize(("system", "storeys"), FRAMES)
def test_rounding_and_our_own_rules_only_add_steel(system, storeys):
    code, capacity = (sized(system, storeys, method=m) for m in ("code", "capacity"))
    built, unrounded, least = (
        extra_steel(code.layout, rounded=rounded, literal=literal)
        for rounded, literal in ((True, False), (False, False), (False, True))
    )
    assert built == pytest.approx(capacity.steel_mass / code.steel_mass - 1)
    assert 0 <= least <= unrounded <= built
    assert (least == unrounded) == (system in ("X", "V"))


def test_the_literal_rule_for_one_diagonal_by_hand():
    # One column holds down the diagonal's pull. The other carries only its beams, as it did.
    layout = sized("Z", 1).layout
    pull = layout.braces[0].area * ST37.yield_stress * 3.5 / math.hypot(3.5, 5)
    larger = next(
        shape
        for shape in sizing.candidate_sections("columns")
        if layout.column_strength(shape) >= 18 * TONF + pull
    )
    added = (larger.mass - layout.columns[0].mass) * 3.5
    assert added > 0
    found = extra_steel(layout, rounded=True, literal=True)
    assert found == pytest.approx(added / layout.steel_mass)


def test_a_storey_has_a_ductility_of_1_when_its_brace_buckles():
    # With rigid columns, the drift is the diagonal's shortening over cos α and the height.
    design = sized("Z", 1)
    brace = design.layout.each_brace[0]
    drift = brace.compressive_strength / brace.stiffness * brace.length / 5 / 3.5
    assert drift < design.checks.buckling_drifts[0] < 1.3 * drift


def test_a_frame_that_no_section_satisfies_names_the_member():
    with pytest.raises(
        InputError, match=r"braced-bay columns of storey 1 of frame X30: HD400x1086"
    ):
        design_frame("X", 30)
    with pytest.raises(InputError, match=r"braces of storey \d+ of frame Z12: 2UPN400 fails"):
        design_frame("Z", 12, Settings(tributary_width=12, behaviour_factor=2, bay_width=8))


def test_bad_arguments_are_explained(el_centro):
    with pytest.raises(InputError, match="system: 'K' is not known"):
        design_frame("K", 2)
    with pytest.raises(InputError, match="storeys"):
        design_frame("X", 0)
    with pytest.raises(InputError, match="list of 2 sections"):
        design_frame("X", 2).with_columns(["HEB200"])
    with pytest.raises(InputError, match="all zeros"):
        bracing.run(records=Record(np.zeros(9), 0.02))


def test_freemans_factor_by_hand():
    # S_A = 0.75 g and S_D = 0.2/1.3 m give 0.909 s. From 0.6 s the code's spectrum falls by
    # (0.909/0.6)^(2/3) = 1.319, and by √(25/10) more at 20% damping.
    found = Freeman(Settings().site, 0.6, 0.15, 0.6, 0.2, 0.2)
    assert found.secant_period == pytest.approx(0.909, abs=0.001)
    assert found.factor == pytest.approx(4 * 1.319 * 1.581, rel=0.001)
    assert replace(found, roof=0.01).damping == 0.05


def test_an_x_is_pushed_to_the_strength_of_its_braces():
    design = sized("X", 2, method="capacity")
    curve, brace = pushed(design), design.layout.each_brace[0]
    step, cosine = curve.first[analysis.YIELDS], 5 / math.hypot(3.5, 5)
    assert curve.first[analysis.BUCKLES] < step and analysis.COLUMN not in curve.first
    low, high = (brace.tensile_strength + share * brace.compressive_strength for share in (0.15, 1))
    assert 0.95 * low * cosine < curve.base_shear[step] < high * cosine


def test_a_chevrons_beam_feels_the_unbalanced_force():
    design = sized("inverted-V", 2, method="capacity")
    layout = design.layout
    state = engine.push(design.frame, [0.03]).history.map(lambda a: a[-1])
    left, right = layout.brace_members[:2]
    down = (state.axial[left] + state.axial[right]) * layout.sine
    moment = abs(state.moment[layout.brace_members.stop, 1])
    assert moment == pytest.approx(down * 5 / 4 + layout.line_loads[2] * 25 / 8, rel=0.05)
    assert moment == pytest.approx(layout.beams[0].plastic_modulus * ST37.yield_stress, rel=0.1)


def test_a_storey_whose_columns_all_hinge_is_a_mechanism():
    design = sized("X", 2, Settings(fixed_bases=True), method="capacity")
    stocky = (sizing.candidate_sections("columns")[20],) * 2
    layout = replace(design.layout, columns=stocky, outer=stocky)
    setup = analysis.setup_of(Model("chosen", layout))
    # A rigid upper storey, held by braces far too strong to give, makes the columns sway.
    members = [
        replace(m, law=layout.brace(sizing.candidate_sections("braces")[-1]).strut)
        if isinstance(m, Bar) and m.name.endswith("2")
        else m
        for m in setup.frame.members
    ]
    frame = replace(setup.frame, members=tuple(members))
    response = engine.push(frame, [0.2], pattern=[1, 0], limits=setup.limits)
    assert analysis.outcome(frame, response) == "storey 1 becomes a mechanism"


def test_trimming_keeps_the_peak_and_the_energy():
    record = load_record("friuli-tmz000")
    kept = analysis.strong_shaking(record, 0.5)
    assert kept.pga == pytest.approx(1) and kept.duration < record.duration / 2
    assert ((kept.acceleration * record.pga) ** 2).sum() > 0.989 * (record.acceleration**2).sum()


def test_the_study_is_whole_and_skips_no_pga_beyond_the_elastic_range(study):
    assert len(study.to_frame()) == 48 and study.failed_runs == 0
    for one in internal(study).cases:
        assert one.limit in analysis.LIMITS
        damaged = min(one.climb.first.values())
        assert np.diff(one.climb.pga[damaged - 1 :]) == pytest.approx(0.01 * G)
        for event, drift in analysis.DRIFTS.items():
            past = np.flatnonzero(one.climb.drift.max(axis=1) >= drift)
            assert one.row(event) == (past[0] if past.size else None)


def test_stored_ladders_are_climbed_again(study, many):
    for one in (
        case(study, "X2", "code", "friuli-tmz000"),
        case(many, "V2", "code", "kobe-nis000"),
    ):
        job = analysis.job(one.model, one.record, one.settings.pga_step)
        (again,) = engine.run([job], fresh=True).require()
        assert again.first == one.climb.first
        assert again.shear == pytest.approx(one.climb.shear, rel=1e-3)


@pytest.mark.parametrize("name", ["X2", "Z2"])
def test_a_ladder_finds_the_events_that_whole_runs_at_every_pga_find(study, name):
    one = case(study, name, "code", "friuli-tmz000")
    setup, found = analysis.setup_of(one.model), {}
    for rung in range(5, round(100 * one.pga() / G) + 1):
        response = analysis.shake_at(setup, one.record, rung * 0.01 * G, every=0.0)
        for event, time in analysis.event_times(response).items():
            shear = abs(np.interp(time, response.time, response.history.base_shear))
            found.setdefault(event, pytest.approx((rung * 0.01 * G, shear), rel=1e-3))
    assert {e: (one.pga(e), one.climb.instants[e][1]) for e in one.climb.first} == found


def test_the_mechanisms_force_by_hand():
    # X2's first storey: two floors' weight, both stretched braces, and the buckled one above.
    layout = sized("X", 2).layout
    lower, upper = map(layout.brace, layout.braces)
    braces = lower.tensile_strength + upper.tensile_strength + 0.3 * upper.compressive_strength
    force = 2 * 14.8 * TONF + braces * 3.5 / math.hypot(3.5, 5)
    assert statics.mechanism_forces(layout)[0] == pytest.approx(force)


@pytest.mark.parametrize("system", SYSTEMS)
def test_statics_gives_the_column_force_of_a_pushed_storey(system):
    design = sized(system, 1, method="capacity")
    force = -engine.push(design.frame, [0.03, -0.03]).history.axial[:, :2].min()
    assert force == pytest.approx(statics.mechanism_forces(design.layout)[0], rel=0.1)


def test_stronger_steel_changes_the_braces_that_are_shaken_and_not_the_design():
    nominal = sized("X", 2, method="capacity")
    strong = sized("X", 2, Settings(brace_overstrength=1.25), method="capacity")
    assert strong.to_frame().equals(nominal.to_frame())
    brace = nominal.layout.brace_members[0]
    area = nominal.layout.braces[0].area
    assert strong.frame.members[brace].law.strength == pytest.approx(3000 * G * 1e4 * area)


def test_no_record_buckles_a_column_that_statics_protects(many):
    for one in internal(many).cases:
        if statics.mechanism_ratio(one.model.layout) < 0.95:
            assert one.limit != analysis.COLUMN


def test_three_records_decide_only_the_claim_that_no_record_affects(study, many):
    assert list(study.conclusions().verdict) == 9 * ["undecided"] + ["fails"]
    estimate = claims.listed[0].judge(internal(many)).estimate
    code = [one for one in many.analyses if one.design.method == "code"]
    first = [one.limit == "column buckles" and not one.pga("brace yields") for one in code]
    assert estimate.low < estimate.value == pytest.approx(np.mean(first))
    assert estimate.value < estimate.high and estimate.records == 22


def test_one_buckled_column_refutes_the_claim_of_none_which_no_sample_proves(many):
    found = internal(many)
    ladders = list(found.batch.values)
    place = [model.method for model, _ in found.plan.ladders()].index("capacity")
    ladders[place] = replace(ladders[place], limit=analysis.COLUMN)
    batch = replace(found.batch, values=tuple(ladders))
    claim = next(one for one in claims.listed if one.key == "no_column_buckles")
    none = claim.judge(found)
    assert none.holds is None and "would decide" not in none.evidence
    assert none.estimate.high == pytest.approx(1 - 0.05 ** (1 / 22), abs=0.005)
    assert claim.judge(replace(found, batch=batch)).holds is False


def test_a_first_estimate_has_only_the_records_that_have_finished(many):
    found = internal(many)

    def after(count):
        return replace(found, batch=so_far(dict(enumerate(found.batch.values[:count])), 352))

    assert not after(15).worth_showing
    early = after(5 * 16 + 7)
    assert early.worth_showing and len(early.cases) == 80 and early.failed_runs == 0
    assert "of 40 cases" in summary_of(early) and "from 5 of 22 records" in summary_of(early)
    assert claims.listed[0].judge(early).estimate.records == 5


def test_a_weak_record_that_is_scaled_far_is_named():
    record = load_record("friuli-tmz000")
    settings = Settings(systems=["X"], storeys=[1], pga_step="0.1 g")
    said = summary_of(
        bracing.run(settings, Record(record.acceleration / 50, record.dt, name="dim"))
    )
    assert "dim is scaled by" in said


@pytest.mark.slow
def test_the_papers_model_and_records_give_its_count_of_early_failures(shared):
    """Tables 1 and 2: under Tabas and El Centro, all but Λ2 lose a column below 0.35 g."""
    settings = PROBABLE.applied_to(Settings())
    for system, storeys in FRAMES:
        design = design_frame(system, storeys, settings)
        for record in papers_records(shared / "records"):
            one = bracing.incremental_analysis(design, record, pga_step=0.05 * G)
            early = one.limit == "column buckles" and one.pga() < 0.36 * G
            assert early == (design.name != "Λ2")


def test_a_file_of_format_1_keeps_the_frame_that_it_showed():
    assert Settings.from_toml('format_version = 1\n[shown]\nsystem = "V"').shown.storeys == 6


def test_at_the_instant_of_a_drift_limit_the_roof_has_moved_with_that_storey(study):
    """Z2 fails in its first storey, whose buckled brace has by then lost most of its load."""
    one = case(study, "Z2", "capacity")
    peaks, instant = (one.freeman(at_instant=flag) for flag in (False, True))
    assert instant.roof == pytest.approx(0.03 * 3.5, rel=0.05)
    brace = one.model.layout.each_brace[0]
    assert instant.coefficient * one.model.weight < brace.compressive_strength
    assert instant.coefficient < peaks.coefficient
    chosen = bracing.incremental_analysis(one.model.public, one.record, ultimate_instant=True)
    assert chosen.behaviour_factor() == instant.factor
    assert chosen.storeys().ductility[0] == pytest.approx(
        0.03 / one.model.checks.buckling_drifts[0], rel=0.03
    )


def test_a_run_that_does_not_converge_is_counted_and_passed_over(monkeypatch, el_centro):
    def failing(frame, record, **options):
        if record.pga > 0.17 * G or 0.09 * G < record.pga < 0.11 * G:
            raise engine.NotConverged("Stuck.")
        return engine.shake(frame, record, **options)

    monkeypatch.setattr(analysis, "shake", failing)
    setup = analysis.setup_of(sized("X", 2, method="capacity"))
    found = analysis.climb(setup, el_centro, 0.05 * G)
    assert found.limit is None and found.pga / G == pytest.approx([0.05, 0.15])
    assert np.array(found.failed) / G == pytest.approx([0.1, 0.2, 0.25, 0.3])


@pytest.mark.slow
@pytest.mark.parametrize("system", ["X", "inverted-V"])
def test_drift_holds_with_the_whole_record_and_half_the_step(system, el_centro):
    setup = analysis.setup_of(sized(system, 2, method="capacity"))
    ours = analysis.shake_at(setup, el_centro, 0.5 * G)
    finer = engine.shake(
        setup.frame, el_centro.scaled(0.5 * G / el_centro.pga), step=setup.step / 2
    )
    assert ours.usage[analysis.BUCKLES].max() > 2
    assert ours.peak.drift.max() == pytest.approx(finer.peak.drift.max(), rel=0.1)


def test_failures_are_counted_and_never_taken_for_a_result(study):
    batch, failure = internal(study).batch, engine.Failure("crash", "The worker died.")
    result = bracing.pipeline.finish(
        internal(study).plan, engine.Batch((None, *batch.values[1:]), {0: failure}, batch.sources)
    )
    (lost,) = [one for one in result.analyses if one.limit is None]
    assert (lost.limit, lost.pga(), lost.behaviour_factor()) == (None, None, None)
    assert result.failed_runs == 1 and "Lacks 1 of 48 ladders" in summary_of(result)
    assert "of 23 cases" in summary_of(result)
    assert "no result: The worker died." in bracing.pipeline.report_of(result).html()


def test_the_command_writes_every_table(study, tmp_path, capsys):
    assert main(["study", "bracing", "--json", "--out", str(tmp_path)]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["frames"], printed["records"], printed["failed_runs"]) == (16, 3, 0)
    names = {"code-design", "capacity-design", "behaviour-factors", "steel", "storeys"}
    assert names <= {path.stem for path in tmp_path.glob("*.csv")}


def test_the_ledger_has_every_cell_of_the_papers_tables(study):
    from seismolab.studies.bracing.ledger import rows

    sources = [row.source for row in rows() if row.kind == "predicted"]
    assert [sources.count(f"Table {n}") for n in range(1, 7)] == [36, 36, 24, 97, 72, 8]
