"""Studies on a real Dask scheduler and workers, on loopback."""

import json
import os
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack, contextmanager, suppress

import psutil
import pytest

from seismolab import InputError
from seismolab.cli import main
from seismolab.engine import Job, follow, run
from seismolab.jobs import cluster
from seismolab.structures import Elastic
from seismolab.studies import near_fault
from tests.browser.driver import free_port, wait_until

SMALL = near_fault.Settings(storeys=(1, 2), near="northridge-rrs-032", far="el-centro")


@contextmanager
def dask(*arguments, folder):
    quiet = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with (folder / "log").open("ab") as log:
        process = subprocess.Popen(
            [sys.executable, "-m", "dask", *arguments, *quiet],
            cwd=folder,
            env=os.environ | {"DASK_TEMPORARY_DIRECTORY": str(folder)},
            stderr=log,
        )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def listening(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False


@contextmanager
def own_cluster(folder, count):
    """The address, the scheduler and the workers, none of which is restarted if it is killed."""
    distributed = pytest.importorskip("distributed")
    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    with ExitStack() as stack:
        scheduler = stack.enter_context(dask("scheduler", "--port", str(port), folder=folder))
        worker = ("worker", address, "--nthreads", "1", "--no-nanny")
        workers = [stack.enter_context(dask(*worker, folder=folder)) for _ in range(count)]
        wait_until(lambda: listening(port), 120)
        with distributed.Client(address, timeout=60, set_as_default=False) as client:
            wait_until(lambda: len(client.nthreads()) == count, 120)
        yield address, scheduler, workers


@pytest.fixture(scope="module")
def two_workers(tmp_path_factory):
    with own_cluster(tmp_path_factory.mktemp("cluster"), 2) as started:
        yield started


@pytest.fixture(scope="module")
def local():
    return near_fault.run(SMALL, fresh=True)


def tables(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.csv")}


@pytest.mark.slow
def test_the_command_writes_the_same_tables(two_workers, local, tmp_path, capsys, monkeypatch):
    near_fault.pipeline.report_of(local).write(tmp_path / "local", "")
    (tmp_path / "small.toml").write_text(SMALL.to_toml(), encoding="utf-8")
    monkeypatch.setenv("SEISMOLAB_QUEUE", str(tmp_path / "none"))  # no solver can start here
    command = ["study", "near-fault", "--config", str(tmp_path / "small.toml"), "--fresh", "--json"]
    assert main([*command, "--scheduler", two_workers[0], "--out", str(tmp_path / "far")]) == 0
    out, err = capsys.readouterr()
    assert (json.loads(out)["runs"], json.loads(out)["failed_runs"]) == (4, 0)
    assert "runs 2 analyses at a time" in err
    assert tables(tmp_path / "far") == tables(tmp_path / "local") != {}


@pytest.mark.slow
def test_a_sweep_gives_the_same_table(two_workers, tmp_path, monkeypatch):
    here = near_fault.sweep("storeys", [1, 2], SMALL).to_frame()
    monkeypatch.setenv("SEISMOLAB_QUEUE", str(tmp_path / "none"))  # no solver can start here
    with cluster.connect(two_workers[0]) as client:
        there = near_fault.sweep("storeys", [1, 2], SMALL, fresh=True, executor=client).to_frame()
    assert there.equals(here) and not there.failed_runs.any()


@pytest.mark.slow
def test_another_release_is_refused(two_workers, monkeypatch):
    with cluster.connect(two_workers[0]) as client:
        monkeypatch.setattr(cluster, "ENGINE_VERSION", 0)
        batch = run([Job(follow, Elastic(1.0), [0.0, 1.0])], executor=client)
    assert "Install the same release" in batch.failures[0].message
    with pytest.raises(InputError, match="same release"), cluster.connect(two_workers[0]):
        pass


@pytest.mark.slow
@pytest.mark.opensees
def test_a_worker_killed_midway_changes_nothing(tmp_path):
    """With OpenSees, whose process shows that the worker is in the middle of a job."""
    from distributed import Client

    local = near_fault.run(SMALL, fresh=True, solver="opensees")
    with own_cluster(tmp_path, 2) as (address, _, workers):
        victim, done, solvers = psutil.Process(workers[0].pid), [], []

        def kill():
            solvers.extend(wait_until(victim.children))
            victim.kill()
            done.append("killed")

        killer = threading.Thread(target=kill)
        killer.start()
        with Client(address, set_as_default=False) as client:
            result = near_fault.run(
                SMALL,
                fresh=True,
                executor=client,
                solver="opensees",
                progress=lambda n, _: done.append(n),
            )
            assert len(client.nthreads()) == 1
        killer.join()
    assert done.index("killed") < done.index(4)
    assert result.failed_runs == 0
    assert result.to_frame().equals(local.to_frame())
    _, running = psutil.wait_procs(solvers, 10)
    assert all(one.status() == psutil.STATUS_ZOMBIE for one in running)


@pytest.mark.slow
def test_a_scheduler_that_is_lost_midway_is_reported(tmp_path):
    with (
        own_cluster(tmp_path, 0) as (address, scheduler, _),
        pytest.raises(InputError, match="scheduler is lost"),
        cluster.connect(address) as client,
    ):
        threading.Timer(1, scheduler.kill).start()
        run([Job(follow, Elastic(1.0), [0.0, 2.0])], executor=client)


@pytest.mark.parametrize(
    "address", ["tcp://127.0.0.1:{}", "127.0.0.1:port", "pigeon://127.0.0.1:{}", ""]
)
def test_a_scheduler_that_cannot_be_reached(address, capsys, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = address.format(silent.getsockname()[1])
        assert main(["study", "screening", "--scheduler", address]) == 2
    assert capsys.readouterr().err.startswith("seismolab: No Dask scheduler answers at")


def test_without_the_extra(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main(["study", "screening", "--scheduler", "tcp://127.0.0.1:1"]) == 2
    assert "[cluster]" in capsys.readouterr().err


def test_an_address_is_not_an_executor():
    with pytest.raises(InputError, match="Dask client"):
        run([], executor="tcp://127.0.0.1:1")
