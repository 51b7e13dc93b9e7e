"""JupyterHub for a class: each student logs in to JupyterLab with their own copy of the course.

docs/hosting.md has the steps. To change a setting, load this file from one of your own.
"""

import os
import sys
from pathlib import Path

from seismolab.course.notebooks import START
from seismolab.jobs import solver_queue
from seismolab.jobs.batches import cores

c = get_config()  # noqa: F821 (JupyterHub supplies it)

# Passwords need HTTPS, so the hub listens on loopback and the web server's proxy faces outward.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"
c.JupyterHub.hub_ip = "127.0.0.1"
if (proxy := Path(sys.executable).with_name("configurable-http-proxy")).exists():
    c.ConfigurableHTTPProxy.command = [str(proxy)]

# Students can run any code, so each needs an account of their own on this computer.
c.JupyterHub.authenticator_class = "pam"
c.PAMAuthenticator.allowed_groups = {"seismolab"}
c.JupyterHub.spawner_class = "localprocess"

# One limit on solvers for all the students together.
queue = Path(os.environ.get("SEISMOLAB_QUEUE", "/run/seismolab-queue"))
solver_queue.prepare(queue, int(os.environ.get("SEISMOLAB_SOLVERS", cores())))
queue.chmod(0o755)
c.Spawner.environment = {"SEISMOLAB_QUEUE": str(queue)}

# Each start adds the course's missing files to the student's copy, and changes none. It also
# closes the home to other students: Debian's useradd leaves it open to all.
start = (
    "chmod go-rwx ~; umask 077; "
    '"$0" -m seismolab init ~/seismolab-work; cd ~/seismolab-work '
    '&& exec "$0" -m jupyterhub.singleuser "$@"'
)
c.Spawner.cmd = ["sh", "-c", start, sys.executable]
c.Spawner.default_url = f"/lab/tree/{START}"
c.Spawner.http_timeout = 120
c.Spawner.args = [
    "--ServerApp.kernel_spec_manager_class=seismolab.server.servers.OwnKernel",
    "--ServerApp.shutdown_no_activity_timeout=3600",
    "--MappingKernelManager.cull_idle_timeout=7200",
    "--MappingKernelManager.cull_connected=True",
    "--LabApp.extension_manager=readonly",
]
