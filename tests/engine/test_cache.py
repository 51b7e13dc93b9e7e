import json
import os
import subprocess
import sys
import zlib
from dataclasses import replace

import numpy as np
import pytest
import sample_frames
from sample_jobs import fail, square

from seismolab import InputError, Record
from seismolab.engine import AnalysisError, Job, Limit, run, shake, stored
from seismolab.jobs import cache, solver_queue, workers
from seismolab.jobs.batches import ship
from seismolab.jobs.cache import Cache
from seismolab.jobs.job import keys_of
from seismolab.jobs.packing import pack, unpack


def key(*args, **kwargs):
    return keys_of([Job(square, *args, **kwargs)])[0]


def test_plain_data_comes_back_exactly():
    arrays = [np.random.default_rng(1).random((3, 4, 2)), np.arange(5), np.zeros((2, 0))]
    arrays += [np.array([0.5, np.nan]), np.array(2.5), np.array(["a", "بم"]), np.array([True])]
    for array in arrays:
        np.testing.assert_array_equal(unpack(pack(array)), array, strict=True)
    value = {"a": (1, 0.1, None, [True, "é"]), (2, 3): float("inf"), "frame": sample_frames.walls()}
    assert unpack(pack(value)) == value


def test_stored_data_cannot_name_other_code():
    for name in ("subprocess:Popen", "seismolab.jobs.cache:setting"):
        with pytest.raises(ValueError, match="data classes"):
            unpack(zlib.compress(json.dumps({"object": [name, {}]}).encode() + b"\0"))


def test_keys_ignore_the_last_bits(el_centro):
    noise = np.random.default_rng(2).normal(size=el_centro.npts) * 1e-15
    noisy = Record(el_centro.acceleration + noise, el_centro.dt, name=el_centro.name)
    assert key(noisy) == key(el_centro)
    for number in (0.5, 0.35, 3e10, 2.0**24 + 1, 25e9):
        assert key(np.nextafter(number, 0)) == key(number) == key(np.nextafter(number, np.inf))
    assert key([5, 0.0], a=1, b=2) == key(np.array([5.0, -0.0]), b=2, a=np.int64(1))
    assert key(sample_frames.steel(beam=240e3 * (1 + 1e-15))) == key(sample_frames.steel())


def test_keys_tell_real_differences_apart(el_centro):
    frame, changed = sample_frames.steel(), el_centro.acceleration.copy()
    changed[900] += 1e-4
    different = [
        *(key(value) for value in (1, "1", True, None, [1], 1.00001, 10**12, 10**12 + 1)),
        *(key(np.array([2e11, small])) for small in (0.02, 0.03)),
        *(key(value) for value in (frame, replace(frame, damping=0.02), el_centro)),
        key(sample_frames.steel(c=0.5)),
        key(el_centro.scaled(1.0001)),
        key(Record(changed, el_centro.dt, name=el_centro.name)),
        *(key(Limit("a", drift=0.02, stop=stop)) for stop in (False, True)),
        key(1, version=2),
        *keys_of([Job(shake, 1)]),
    ]
    assert len(set(different)) == len(different)


def test_shipped_results_come_first_and_fresh_ignores_both(tmp_path, monkeypatch, cache_folder):
    monkeypatch.setattr(cache, "SHIPPED", tmp_path)
    jobs = [Job(square, 3), Job(square, 4)]
    cache.write_archive("a-study", {keys_of(jobs)[0]: pack("shipped")})
    assert stored(jobs, study="a-study") is None
    for name in keys_of(jobs):
        Cache().write(name, pack("cached"))
    with monkeypatch.context() as patch:
        patch.delattr(workers.ProcessWorker, "ask")
        assert stored(jobs, study="a-study").values == ("shipped", "cached")
        assert run(jobs, study="a_study").sources == ("shipped", "cache")
    assert run(jobs, study="a-study", fresh=True, workers=1).values == (9, 16)
    damaged = cache_folder / f"{keys_of(jobs)[1]}.result"
    damaged.write_bytes(damaged.read_bytes()[:-2])
    assert stored(jobs[1:]) is None


@pytest.mark.slow
def test_an_archive_holds_its_jobs_and_never_a_lost_one(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "SHIPPED", tmp_path)
    jobs = [Job(square, 3), Job(fail, "solver")]
    path, _ = ship("a-study", jobs)
    first = path.read_bytes()
    with pytest.raises(AnalysisError, match="Nothing was stored"):
        ship("a-study", [*jobs, Job(fail, "bug")])
    assert ship("a-study", jobs)[0].read_bytes() == first
    batch = stored(jobs, study="a-study")
    assert (batch.values, batch.sources) == ((9, None), ("shipped", "shipped"))
    assert batch.failures[1].cause == "non-convergence"


def test_the_cap_drops_what_was_unused_for_longest(monkeypatch, cache_folder):
    monkeypatch.setenv("SEISMOLAB_CACHE_MB", "0.01")
    store = Cache()
    for n in range(10):
        store.write(str(n), bytes(1000))
        os.utime(cache_folder / f"{n}.result", (n, n))
    (cache_folder / "notes.txt").write_text("the user's own")
    os.utime(cache_folder / "notes.txt", (0, 0))
    store.read("0")
    store.write("new", bytes(3000))
    left = {path.stem for path in cache_folder.iterdir()}
    assert left == {"0", *"456789", "new", "notes"}
    monkeypatch.setenv("SEISMOLAB_CACHE_MB", "lots")
    with pytest.raises(InputError, match="SEISMOLAB_CACHE_MB"):
        Cache()


@pytest.mark.slow
def test_a_cache_that_cannot_be_written_costs_nothing(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("SEISMOLAB_CACHE", str(tmp_path / "file" / "cache"))
    assert run([Job(square, 6)], fresh=True).values == (36,)


@pytest.mark.slow
def test_concurrent_writers_and_kills_never_show_half_a_result():
    code = """
import sys
from seismolab.jobs.cache import Cache
while True:
    Cache().write("shared", sys.argv[1].encode() * 300_000)"""
    writers = [subprocess.Popen([sys.executable, "-c", code, letter]) for letter in "abc"]
    whole, seen = {letter.encode() * 300_000 for letter in "abc"}, set()
    try:
        while len(seen) < 3 and all(writer.poll() is None for writer in writers):
            seen |= {Cache().read("shared") for _ in range(200)} - {None}
    finally:
        for writer in writers:
            writer.kill()
            writer.wait()
    assert seen == whole
    assert Cache().read("shared") in whole


def test_the_case_in_view_does_not_wait_for_the_cache_to_be_trimmed(monkeypatch):
    trims = []
    monkeypatch.setattr(Cache, "trim", lambda cache: trims.append(cache))
    token = solver_queue.priority.set("urgent")
    run([Job(square, 7)])
    solver_queue.priority.reset(token)
    assert not trims
    run([Job(square, 8)])
    assert trims
