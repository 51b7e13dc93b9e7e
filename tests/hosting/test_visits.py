import asyncio

from seismolab.cli import visits


def test_the_culler_passes_over_a_kernel_that_is_still_starting(caplog):
    kernels = visits.Kernels(cull_idle_timeout=1)
    kernels._kernels["starting"] = kernels.kernel_manager_factory()
    asyncio.run(kernels.cull_kernels())
    assert "starting" in kernels
    assert not caplog.records
