"""How many pages a server takes, with no server listening."""

import sys
from types import SimpleNamespace

import pytest
import zmq

from seismolab.server import capacity, kernel_lifetime, servers


@pytest.fixture
def limits(monkeypatch):
    """Those of macOS, whose kernel refuses more than 10240 although there is no hard limit."""
    limits = [256, -1]

    def setrlimit(_, wanted):
        if wanted[0] > 10240:
            raise ValueError("current limit exceeds maximum limit")
        limits[:] = wanted

    resource = SimpleNamespace(
        RLIMIT_NOFILE=8, RLIM_INFINITY=-1, getrlimit=lambda _: limits, setrlimit=setrlimit
    )
    monkeypatch.setitem(sys.modules, "resource", resource)
    monkeypatch.setattr(capacity, "sys", SimpleNamespace(platform="darwin"))
    return limits


@pytest.mark.parametrize(
    ("before", "after"),
    [([256, -1], 10240), ([256, 1000], 1000), ([256, 256], 256), ([10**6, 10**6], 10**6)],
)
def test_the_limit_on_files_rises_as_far_as_it_may(limits, before, after):
    limits[:] = before
    assert capacity.raise_file_limit() == after
    assert limits == [after, before[1]]


def test_the_least_of_files_memory_and_the_users_wish_counts(monkeypatch, capsys):
    monkeypatch.setattr(capacity, "sys", SimpleNamespace(platform="darwin"))
    memory = {"SC_PHYS_PAGES": 2_000_000, "SC_PAGE_SIZE": 4000}
    monkeypatch.setattr(capacity.os, "sysconf", memory.get, raising=False)
    assert servers._most_pages(None, 10240, forked=True) == 80
    assert servers._most_pages(None, 10240, forked=False) == 40
    assert servers._most_pages(300, 10240, forked=True) == 300
    assert not capsys.readouterr().err
    assert servers._most_pages(300, 256, forked=True) < 18  # where the files ran out
    assert "allows 256 open files" in capsys.readouterr().err


def test_windows_takes_fewer_pages_than_python_can_watch_sockets_for(monkeypatch):
    monkeypatch.setattr(capacity, "sys", SimpleNamespace(platform="win32"))
    pages = servers._most_pages(None, capacity.raise_file_limit(), forked=False)
    assert 30 <= pages < 512 / 12 - capacity.SPARE_PAGES


def test_a_full_server_still_lets_its_visitors_go_to_another_page():
    kernels = kernel_lifetime.Kernels(most_pages=2)
    kernels.visits["one"] = ana = kernel_lifetime._Visit("ana")
    kernels.loading.add(ana)
    assert kernels.has_room("cyrus")
    kernels.loading.add(kernel_lifetime._Visit("ben"))
    assert not kernels.has_room("cyrus")
    assert kernels.has_room("ana")
    kernels.loading.add(kernel_lifetime._Visit("ana"))
    assert not kernels.has_room("ana")


def test_zeromq_has_sockets_for_a_large_class():
    kernels = kernel_lifetime.Kernels(most_pages=300)
    assert kernels.context.get(zmq.MAX_SOCKETS) >= 6 * 300
