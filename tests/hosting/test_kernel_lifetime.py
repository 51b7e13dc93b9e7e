import asyncio
import os

import pytest

from seismolab.server import kernel_lifetime, servers
from seismolab.server.access import Access


def test_the_culler_passes_over_a_kernel_that_is_still_starting(caplog):
    kernels = kernel_lifetime.Kernels(cull_idle_timeout=1)
    kernels._kernels["starting"] = kernels.kernel_manager_factory()
    asyncio.run(kernels.cull_kernels())
    assert "starting" in kernels
    assert not caplog.records


@pytest.mark.skipif(os.name != "posix", reason="Windows has no socket files")
def test_kernels_get_socket_files_of_their_own_unless_the_path_is_too_long():
    def manager(folder):
        return kernel_lifetime.Kernels(connection_dir=folder).pre_start_kernel(None, {})[0]

    one, other = manager("site"), manager("site")
    assert one.transport == other.transport == "ipc"
    assert one.ip != other.ip
    assert manager("x" * 104).transport == "tcp"


def test_a_silent_kernel_keeps_its_link_for_as_long_as_its_page_may_load(monkeypatch):
    monkeypatch.setenv("JUPYTER_PATH", "")
    kernels = kernel_lifetime.Kernels(config=servers._site_config(Access(), 8866, 120))
    assert kernels.kernel_info_timeout >= kernel_lifetime.LOADING_SECONDS
