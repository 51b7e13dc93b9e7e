"""A sweep gives what a run at each value gives, for less work; and results give their tables."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from seismolab import G, InputError, load_suite
from seismolab.cli import main
from seismolab.studies import bracing, cd, frame, near_fault, screening, tunnel_form


def test_near_fault_gives_the_ratios_and_intervals_of_a_run_of_that_frame():
    swept = near_fault.sweep("storeys", np.array([3, 5])).to_frame()
    alone = near_fault.run(near_fault.Settings(storeys=[5]))
    assert list(swept.storeys) == [3, 5] and list(swept.runs) == [alone.runs] * 2
    for end in ("", "_low", "_high"):
        assert swept[f"drift_ratio{end}"][1] == approx(alone.ratios()[f"drift{end}"].iloc[0])


def test_cd_runs_one_frame_and_gives_its_median():
    swept = cd.sweep("storeys", [2, 3], frame="MY").to_frame()
    floors = cd.run(cd.Settings(storeys=[3])).by_floor()
    own = floors[floors.frame == "M3Y"].median_df
    assert list(swept.frame) == ["M2Y", "M3Y"] and list(swept.runs) == [44, 44]
    assert [swept.first_floor_df[1], swept.roof_df[1]] == approx([own.iloc[0], own.iloc[-1]])
    assert (swept.roof_df_low < swept.roof_df).all() and (swept.roof_df < swept.roof_df_high).all()


def test_bracing_gives_the_mean_r_of_each_design():
    (row,) = bracing.sweep("effective_damping", ["10%"], frame="V2").to_frame().itertuples()
    alone = bracing.run(bracing.Settings(systems=["V"], storeys=[2], effective_damping=0.1))
    factors = [one.behaviour_factor() for one in alone.analyses]
    assert [row.code_r, row.capacity_r] == approx(np.reshape(factors, (2, -1)).mean(axis=1))
    assert row.runs == alone.runs and np.isnan(row.code_r_low)


def test_a_share_of_all_or_none_has_clopper_and_pearsons_interval():
    four = ["el-centro", "friuli-tmz000", "northridge-los000", "kobe-nis000"]
    settings = bracing.Settings(pga_step="0.1 g")
    swept = bracing.sweep("effective_damping", ["5%"], settings, four, frame="X2")
    (row,) = swept.to_frame().itertuples()
    assert (row.code_column_buckles, row.capacity_column_buckles) == (1, 0)
    # scipy.stats.binomtest(4, 4).proportion_ci(0.9) gives 0.4729 to 1.
    assert row.code_column_buckles_low == approx(0.4729, abs=1e-4)
    assert row.capacity_column_buckles_high == approx(1 - 0.4729, abs=1e-4)


def test_tunnel_form_runs_only_the_case_in_view():
    swept = tunnel_form.sweep("pga", ["0.35 g", 0.55 * G]).to_frame()
    assert list(swept.pga_m_s2) == approx([0.35 * G, 0.55 * G]) and list(swept.runs) == [88, 88]
    assert swept.soil_drift.is_monotonic_increasing
    assert (swept.soil_period_s > swept.rigid_period_s).all()


def test_the_frame_is_shaken_to_collapse_only_when_asked():
    quick = frame.sweep("damping", [0.05]).to_frame()
    whole = frame.sweep("damping", [0.05], whole_study=True).to_frame()
    assert whole.runs[0] - quick.runs[0] == 44 and quick.drift[0] == whole.drift[0]
    assert whole.collapse_sa_m_s2[0] == approx(frame.run().median_collapse)


def test_screening_gives_each_verdict():
    building = screening.load_example()
    swept = screening.sweep("concrete_strength", ["12 MPa", "27 MPa"], building).to_frame()
    weak = screening.screen(building.changed(concrete_strength="12 MPa"))
    assert (swept.zone[0], swept.severe_ductility[0]) == (weak.zone, approx(weak.ductility[1]))
    assert swept.c_sc[1] / swept.c_sc[0] == approx(np.sqrt(27 / 12))


def test_all_the_values_are_one_batch_on_the_executor():
    totals, records = set(), load_suite("cd").records[:1]
    with ThreadPoolExecutor(1) as executor:
        swept = cd.sweep(
            "assumptions.damping",
            [0.02, 0.1],
            records=records,
            frame="H2X",
            executor=executor,
            progress=lambda done, total: totals.add(total),
        ).to_frame()
        assert executor._threads
    assert totals == {2} and swept.roof_m[1] < swept.roof_m[0]


@pytest.mark.parametrize(
    ("study", "setting", "values", "options", "named"),
    [
        (cd, "soil", ["II"], {}, "assumptions.soil"),
        (cd, "assumptions.damping", [0.05, 5], {}, "assumptions.damping = 5"),
        (cd, "assumptions.soil", "II", {}, "values"),
        (cd, "storeys", [2], {"frame": "H4X"}, "frame"),
        (bracing, "soil", ["II"], {"frame": "K2"}, "K2"),
        (tunnel_form, "heights", [5], {}, "whole_study"),
        (frame, "bays", [3], {"frame": 5}, "frame"),
    ],
)
def test_a_mistake_is_named_before_anything_runs(study, setting, values, options, named):
    with pytest.raises(InputError, match=named):
        study.sweep(setting, values, progress=pytest.fail, **options)


@pytest.mark.parametrize("name", ["screening", pytest.param("frame", marks=pytest.mark.slow)])
def test_python_has_every_table_of_the_command_line(name, tmp_path):
    result = {"screening": screening, "frame": frame}[name].run()
    assert main(["study", name, "--out", str(tmp_path / "command")]) == 0
    written = {path.stem: path for path in (tmp_path / "command").glob("*.csv")}
    tables = result.tables()
    assert tables.keys() == written.keys()
    result.save(tmp_path / "python")
    for key, path in written.items():
        assert pd.read_csv(path).shape == tables[key].to_frame().shape
        assert (tmp_path / "python" / path.name).read_bytes() == path.read_bytes()
