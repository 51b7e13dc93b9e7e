"""The built-in solver against OpenSees, the choice between them, and bad frames."""

import ast
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
import random_frames
import sample_frames as frames
from pytest import approx

from seismolab import G, InputError, Record
from seismolab.engine import Job, NotConverged, follow, push, run, settle, shake, stored
from seismolab.engine.builtin import stepping
from seismolab.jobs import solver_queue
from seismolab.structures import Degrading, FibreBeam
from seismolab.studies.frame import Settings, design_frame
from tests.engine.test_jobs import until, workers_left


def both(jobs):
    batches = (run(jobs, fresh=True, solver=solver) for solver in ("builtin", "opensees"))
    return zip(*(batch.require() for batch in batches), strict=True)


@pytest.mark.opensees
def test_each_law_follows_opensees_along_random_paths():
    rng = np.random.default_rng(1)
    laws = [random_frames.law(rng, kind) for kind in random_frames.LAWS for _ in range(8)]
    jobs = [Job(follow, law, random_frames.path(rng)) for law in laws]
    for law, (ours, theirs) in zip(laws, both(jobs), strict=True):
        assert np.abs(ours - theirs).max() < 0.005, law


@pytest.fixture(scope="module")
def irregular():
    return [random_frames.irregular(np.random.default_rng(seed)) for seed in range(16)]


def gap(ours, theirs):
    return np.abs(ours - theirs).max(initial=0) / max(np.abs(theirs).max(initial=0), 1e-9)


@pytest.mark.opensees
def test_irregular_frames_settle_and_push_as_in_opensees(irregular):
    jobs = [Job(settle, frame) for frame in irregular]
    jobs += [Job(push, f, np.array([0.01, -0.015]) * f.floor_heights[-1]) for f in irregular]
    pairs = list(both(jobs))
    for ours, theirs in pairs[: len(irregular)]:
        assert (ours.solver, theirs.solver) == ("builtin", "opensees")
        assert ours.periods == approx(theirs.periods, rel=0.001)
        assert gap(ours.state.force, theirs.state.force) < 0.001
    for ours, theirs in pairs[len(irregular) :]:
        assert ours.peak.plastic.any()
        for name in ("base_shear", "drift", "force", "spring_force"):
            assert gap(getattr(ours.peak, name), getattr(theirs.peak, name)) < 0.01, name
        assert ours.load[-1] == approx(theirs.load[-1], rel=0.01)


@pytest.mark.opensees
def test_irregular_frames_shake_as_in_opensees(irregular, el_centro):
    """With longer steps OpenSees fails a step of seed 8 or 13, and its retry moves the answer."""
    record = Record(el_centro.acceleration[:300] * G / el_centro.pga, el_centro.dt)
    names = "roof_displacement", "base_shear", "overturning", "drift", "force", "spring_force"
    for ours, theirs in both([Job(shake, frame, record, step=0.0025) for frame in irregular]):
        assert (ours.solver, theirs.solver) == ("builtin", "opensees")
        assert ours.peak.plastic.any()
        for name in names:
            assert gap(getattr(ours.peak, name), getattr(theirs.peak, name)) < 0.02, name


def test_no_random_frame_breaks_the_solver():
    assert len(random_frames.fuzz(range(60))) == 3


@pytest.mark.slow
def test_no_random_frame_leaves_an_array(tmp_path):
    checked = os.environ | {"NUMBA_BOUNDSCHECK": "1", "NUMBA_CACHE_DIR": str(tmp_path)}

    def python(*arguments):
        command = [sys.executable, *arguments]
        return subprocess.run(command, env=checked, capture_output=True, text=True)

    done = python(random_frames.__file__, "700")
    assert done.returncode == 0, done.stderr
    assert min(ast.literal_eval(done.stdout).values()) > 50
    # The checks were on: an array that is too short is noticed.
    short = python(
        "-c",
        "import numpy as np; from seismolab.engine.builtin import model, stepping\n"
        "from seismolab.structures import Elastic\n"
        "stepping.trace(model.law_record(Elastic(1)).reshape(1), np.ones(2), np.ones(1))",
    )
    assert "IndexError" in short.stderr


def test_the_choice_of_solver_is_checked():
    with pytest.raises(InputError, match=r"solver.*builtin.*opensees"):
        settle(frames.steel(), solver="fast")
    frame = frames.chevron()
    fibres = FibreBeam(0, 4, ((-0.05, 1e-3), (0.05, 1e-3)), 2e11, 2.4e8)
    with pytest.raises(InputError, match="FibreBeam"):
        settle(replace(frame, members=(*frame.members, fibres)), solver="builtin")


def test_results_are_stored_by_solver():
    jobs = [Job(settle, frames.chopra())]
    assert run(jobs).solver == stored(jobs).values[0].solver == "builtin"
    assert stored(jobs, solver="opensees") is None


def test_a_step_that_cannot_be_taken_is_reported_with_the_response_so_far(monkeypatch, el_centro):
    march = stepping.march

    def failing(system, progress, *others):
        if progress["kind"][0] == stepping.SHAKING:
            progress["count"] = 100
            march(system, progress, *others)
            return stepping.FAILED
        return march(system, progress, *others)

    monkeypatch.setattr(stepping, "march", failing)
    with pytest.raises(NotConverged, match=r"No convergence at 1\.000 s") as caught:
        shake(frames.steel(), el_centro, step=0.01)
    assert caught.value.partial.duration == 1


@pytest.fixture
def endless(el_centro):
    """Three hundred million steps."""
    return Job(shake, frames.steel(), el_centro, step=1e-7)


@pytest.fixture
def marching(monkeypatch):
    """The threads that have entered the solver."""
    threads, march = set(), stepping.march

    def noted(*arguments):
        threads.add(threading.get_ident())
        return march(*arguments)

    monkeypatch.setattr(stepping, "march", noted)
    return threads


def test_an_analysis_runs_in_this_process_and_can_be_cancelled(endless, marching):
    cancel = threading.Event()
    with ThreadPoolExecutor(1) as thread:
        future = thread.submit(run, [endless], cancel=cancel)
        until(lambda: marching)
        assert not workers_left()
        cancel.set()
        assert future.result(timeout=60).cancelled


def test_an_analysis_meets_the_time_limit(endless):
    batch = run([endless, Job(settle, frames.chopra())], workers=1, time_limit=1)
    assert [failure.cause for failure in batch.failures.values()] == ["time limit"]
    assert batch.values[1].periods[0] == approx(2.0, abs=0.001)


def test_an_analysis_waits_for_its_turn_on_a_server(marching, tmp_path, monkeypatch):
    solver_queue.prepare(tmp_path / "queue", 1)
    monkeypatch.setenv("SEISMOLAB_QUEUE", str(tmp_path / "queue"))
    held, heard = solver_queue.ask(tmp_path / "queue", "another visitor"), []

    def visit():
        solver_queue.listener.set(heard.append)
        return run([Job(settle, frames.chopra())])

    with ThreadPoolExecutor(1) as thread:
        future = thread.submit(visit)
        until(lambda: heard)
        assert not marching
        held.end()
        assert not future.result(timeout=60).failures
    solver_queue.ask(tmp_path / "queue", "another visitor").end()


@pytest.mark.slow
@pytest.mark.opensees
def test_a_push_does_not_jump_to_a_distant_equilibrium():
    """Here a hinge reaches its residual strength, and one long step can fold two storeys."""
    design = design_frame(Settings(hinges="fema"))
    pattern = np.abs(design.modes.floor_shapes[0]) * design.frame.floor_masses
    ours = push(design.frame, [0.35], pattern=pattern, steps=100)
    # In steps that long, OpenSees makes the jump. In short ones, rounding decides whether it
    # converges there: it does in about one try of three, and then always to the same state.
    for steps in range(700, 730):
        with suppress(NotConverged):
            theirs = push(design.frame, [0.35], pattern=pattern, steps=steps, solver="opensees")
            break
    assert ours.load[-1] == approx(theirs.load[-1], rel=0.01)
    assert ours.peak.drift == approx(theirs.peak.drift, rel=0.02)


@pytest.mark.slow
@pytest.mark.opensees
def test_a_closing_crack_in_long_steps_is_as_in_opensees_in_very_short_ones():
    law = Degrading(((1, 1), (2, 1)), ((21, 21), (42, 21)), unloading=0.999)
    corners = [6, -2, 5, 8, -3, 4]
    fine = np.interp(np.arange(1, 30_001) / 5000, range(7), [0, *corners])
    theirs = follow(law, fine, solver="opensees")[4999::5000]
    assert follow(law, corners) == approx(theirs, abs=0.01)
