"""Starts the kit's servers on loopback and uses their pages in Chromium, as a visitor would."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
_PLOTS = """() => [...document.querySelectorAll(".sl-canvas")].filter((el) => el.offsetParent)"""
_DRAWN = f"""(least) => {{ const plots = ({_PLOTS})();
  return plots.length >= least && plots.every((el) => el.view?.has_finished()); }}"""
_UNLABELLED = """() => [...document.querySelectorAll(".sl-page :is(input, select, button)")]
  .filter((el) => el.offsetParent && !(el.ariaLabel || (el.labels[0] ?? el).textContent.trim()))
  .map((el) => el.outerHTML)"""
_PIXELS = """(el) => {
  const canvas = el.view.export().canvas;
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let hash = 0, inked = 0;
  for (let i = 0; i < data.length; i += 4) {
    hash = (hash * 31 + data[i] + 7 * data[i + 2]) | 0;
    inked += data[i + 3] > 0 && Math.abs(data[i] - data[i + 2]) > 15;
  }
  return { hash, inked };
}"""


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"not so after {seconds} s"
        time.sleep(0.1)
    return found


class Server:
    def __init__(self, process, port, lab):
        self.process, self.url, self.lab = process, f"http://127.0.0.1:{port}", lab

    def _processes(self, mark):
        found = []
        for child in psutil.Process(self.process.pid).children(recursive=True):
            with suppress(psutil.Error):
                found += [child] * any(mark in word for word in child.cmdline())
        return found

    def kernels(self):
        """Forked kernels themselves, and not their stand-ins or the process that they come from."""
        forks, stand_ins = (
            self._processes("seismolab.server.forks"),
            self._processes("fork_request"),
        )
        found = [one for one in self._processes("ipykernel_launcher") if one not in stand_ins]
        for fork in forks:
            with suppress(psutil.Error):
                found += [fork] * (fork.parent() in forks)
        return found

    def solvers(self):
        return self._processes("workers.serve")

    def answers(self):
        assert self.process.poll() is None, "the server stopped"
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            direct.open(f"{self.url}/api/nothing", timeout=5).close()
        except urllib.error.HTTPError as error:
            error.close()
        except OSError:
            return False
        return True


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serve(command, python=sys.executable, *, options=(), environment=()):
    """`command` is "dashboards" or "lab". It runs in an empty folder, with its own settings."""
    port = free_port()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        own = ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTERLAB_WORKSPACES_DIR")
        env = os.environ | {name: str(Path(folder, name)) for name in own}
        # So that a test can give JupyterLab's commands, and see when a kernel has answered.
        config = Path(env["JUPYTER_CONFIG_DIR"])
        config.mkdir()
        (config / "jupyter_server_config.py").write_text("c.LabApp.expose_app_in_browser = True")
        process = subprocess.Popen(
            [python, "-m", "seismolab", command, "--no-browser", "--port", str(port), *options],
            cwd=folder,
            env=env | {"JUPYTER_TOKEN": "test"} | dict(environment),
        )
        try:
            server = Server(process, port, command == "lab")
            wait_until(server.answers, 180)
            yield server
        finally:
            process.terminate()
            process.wait(60)


def chromium(playwright):
    path = os.environ.get("SEISMOLAB_CHROMIUM") or shutil.which("chromium")
    return playwright.chromium.launch(executable_path=path, args=_FLAGS)


class Visitor:
    """`problems` collects console errors, and requests for anything but our own server."""

    def __init__(self, browser, server, size=(1366, 768)):
        self.server, self.problems = server, []
        self.context = browser.new_context(viewport={"width": size[0], "height": size[1]})
        self.context.on("request", self._watch)
        self.page = self.context.new_page()
        self.page.set_default_timeout(90_000)
        self.page.on("pageerror", lambda error: self.problems.append(str(error)))
        self.page.on("console", self._hear)

    def _watch(self, request):
        if request.url.startswith("http") and not request.url.startswith(f"{self.server.url}/"):
            self.problems.append(f"request for {request.url}")

    def _hear(self, message):
        # JupyterLab says this if a kernel is restarted while its debugger is asking it something.
        if message.type == "error" and "Could not restore the debugger" not in message.text:
            self.problems.append(f"{message.text} at {message.location['url']}")

    def open(self, name, *, plots=True):
        if not self.server.lab:
            self.page.goto(f"{self.server.url}/voila/render/{name}.ipynb")
        else:
            workspace = f"{self.server.url}/lab/workspaces/{uuid.uuid4().hex}"
            self.page.goto(f"{workspace}/tree/notebooks/{name}.ipynb?token=test")
            self.page.get_by_text("(ipykernel) | Idle").wait_for()
            self.menu("Run", "Run All Cells")
            self.page.locator(".sl-page, .sl-index").first.scroll_into_view_if_needed()
        if plots:
            self.settle()
        return self

    def menu(self, title, item):
        self.page.locator(".lm-MenuBar-itemLabel").get_by_text(title, exact=True).click()
        self.page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()

    def settle(self, least=1):
        """Wait until every plot in sight is drawn, and there are at least so many."""
        self.page.wait_for_function(_DRAWN, arg=least)

    @property
    def banner(self):
        return self.page.locator(".sl-banner")

    def control(self, label):
        """The box, list or tick that has this label."""
        return self.page.get_by_label(label, exact=True).locator("visible=true")

    def type(self, label, text):
        self.control(label).fill(text)
        self.control(label).press("Enter")

    def slide(self, label, value):
        self.control(f"{label}, slider").fill(str(value))

    def choose(self, label, option):
        self.control(label).select_option(label=option)

    def press(self, label):
        self.page.get_by_role("button", name=label, exact=True).first.click()

    def error(self, label):
        """The message beside a control."""
        return self.page.locator(f"#{self.control(label).get_attribute('aria-describedby')}")

    def unfold(self, title):
        self.page.locator(".sl-folded summary", has_text=title).press("Enter")

    def tab(self, *titles):
        """Opens a tab, and then one of its views."""
        for bar, title in zip((".sl-tabs", ".sl-views:visible"), titles, strict=False):
            self.page.locator(f"{bar} > .lm-TabBar").get_by_text(title, exact=True).click()
            self.page.wait_for_timeout(100)
        self.page.locator(".widget-tab-contents > .sl-stack:visible > *").first.wait_for()
        self.page.wait_for_timeout(200)
        self.settle(0)

    def tabs(self):
        """What to give `tab` for each view of the page."""
        found = []
        for title in self.page.locator(".sl-tabs > .lm-TabBar li").all_inner_texts():
            self.tab(title)
            views = self.page.locator(".sl-views:visible > .lm-TabBar li").all_inner_texts()
            found += [(title, view) for view in views] or [(title,)]
        return found

    def finished(self):
        """Waits until no work is running."""
        self.page.wait_for_timeout(200)
        self.page.locator(".sl-runner progress:visible").first.wait_for(state="hidden")
        self.settle(0)

    def upload(self, label, *paths):
        with self.page.expect_file_chooser() as chooser:
            self.press(label)
        chooser.value.set_files(paths)

    def download(self, label):
        with self.page.expect_download() as download:
            self.press(label)
        return download.value.path().read_bytes()

    def pixels(self, title):
        """A hash of the plot with this title, and how many of its pixels are coloured."""
        figure = self.page.locator(".sl-plot", has=self.page.get_by_text(title)).first
        return figure.locator(".sl-canvas").evaluate(_PIXELS)

    def changes(self, title, action):
        """Do something, and wait until the plot with this title looks different."""
        before = self.pixels(title)
        assert before["inked"] > 50, f"{title} is blank"
        action()
        wait_until(lambda: self.pixels(title) != before)

    def check(self):
        assert not self.problems, self.problems
        assert not self.page.locator(".sl-fault, .jp-RenderedText[data-mime-type$=stderr]").count()
        assert self.page.evaluate(_UNLABELLED) == []
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    def leave(self):
        if self.server.lab:
            api, token = f"{self.server.url}/api/sessions", {"Authorization": "token test"}
            for session in self.page.request.get(api, headers=token).json():
                self.page.request.delete(f"{api}/{session['id']}", headers=token)
        else:
            self.page.goto("about:blank")
            self.page.wait_for_timeout(300)
        self.context.close()
