"""A real server and a real browser, for the benchmarks and the browser tests.

Run as a program, it finds or installs a browser, and exits with 1 if there is none to be had.
"""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Self

from playwright.sync_api import Browser, Error, Page, sync_playwright
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.SessionStatus_pb2 import SessionStatus

from planner.project import Project
from planner.storage.store import Store

_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_OTHER_MANAGERS = (
    ("dnf", "install", "-y"),
    ("pacman", "-S", "--noconfirm"),
    ("zypper", "-n", "in"),
)
_PATIENCE_SECONDS = 90
_INSTALL_SECONDS = 600

# Counts the runs that have finished, so that a wait cannot mistake the last run for the next. It
# listens to the server, because a busy browser may never show a short run as running.
_RUN_OVER = list(ForwardMsg(session_status_changed=SessionStatus()).SerializeToString())
_COUNT_RUNS = f"""
window.finishedRuns = window.drawnRuns = 0;
window.WebSocket = class extends WebSocket {{
  constructor(...given) {{
    super(...given);
    window.socket = this;
    this.addEventListener('message', ({{data, timeStamp}}) => {{
      window.heard = timeStamp;
      if (data.byteLength > 9 || String(new Uint8Array(data)) !== String({_RUN_OVER})) return;
      window.finishedRuns++;
      requestAnimationFrame(() => requestAnimationFrame(() => window.drawnRuns++));
    }});
  }}
  send(message) {{ window.asked = performance.now(); super.send(message); }}
}};
"""
_SETTLED = """runs => window.drawnRuns > runs
  && document.querySelector('[data-testid=stApp][data-test-script-state=notRunning]')
  && document.querySelector('[data-testid=stMain] h2')
  && !document.querySelector('[data-testid=stSkeleton], [data-stale=true]')
  && [...document.querySelectorAll('[data-testid=stPlotlyChart], .stBidiComponent')]
       .every(chart => chart.querySelector('.main-svg, .sheet table'))"""


class Server:
    """`kit-planner` on a free port of 127.0.0.1, with its data and its log in `home`."""

    def __init__(self, home: Path, **environment: str) -> None:
        home.mkdir(parents=True, exist_ok=True)
        self.log = home / "server.log"
        self.store = Store(home / "projects.sqlite", "local")
        self._environment = {**os.environ, "KIT_PLANNER_HOME": str(home), **environment}
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.start()

    def arguments(self) -> list[str]:
        return ["-m", "planner.cli", "--no-browser", "--port", str(self.port)]

    def start(self) -> None:
        command = [sys.executable, *self.arguments()]
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                command, env=self._environment, cwd=self.log.parent, stdout=log, stderr=log
            )
        if not wait_for_port(self.port, self.process):
            self.kill()
            raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.kill()

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()


def wait_for_port(port: int, process: "subprocess.Popen[bytes]") -> bool:
    """Whether the process comes to listen on it."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return True
        time.sleep(0.1)
    return False


class NoBrowserError(Exception):
    """Neither Chromium, Chrome nor Edge starts on this machine."""


@contextmanager
def chromium() -> Iterator[Browser]:
    """The first that starts: one on PATH, Playwright's own, or an installed Chrome or Edge."""
    ways: list[dict[str, Any]] = [
        *({"executable_path": path} for path in map(shutil.which, _BROWSERS) if path),
        *({"channel": channel} for channel in (None, "chrome", "msedge")),
    ]
    with sync_playwright() as playwright:
        for way in ways:
            try:
                browser = playwright.chromium.launch(**way)
            except Error:
                continue
            yield browser
            browser.close()
            return
    raise NoBrowserError("no Chromium, Chrome or Edge starts on this machine")


def has_browser() -> bool:
    with suppress(NoBrowserError), chromium():
        return True
    return False


def install_browser() -> bool:
    """Try each way in turn until a browser starts. None of them asks for a password."""
    if has_browser():
        return True
    for commands in _installers():
        print(f"No browser yet. Trying: {' '.join(commands[-1])}", flush=True)
        for command in commands:
            with suppress(OSError, subprocess.TimeoutExpired):
                subprocess.run(
                    command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_INSTALL_SECONDS
                )
        if has_browser():
            return True
    return False


def _installers() -> Iterator[list[list[str]]]:
    playwright = [sys.executable, "-m", "playwright"]
    yield [[*playwright, "install", "--only-shell", "chromium"]]
    root = [] if os.name != "posix" or os.geteuid() == 0 else ["sudo", "--non-interactive"]
    if shutil.which("apt-get"):
        apt = [*root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get"]
        yield [[*apt, "update"], [*apt, "install", "-y", "chromium"]]
        # Playwright's browser may be there by now, and lack only the system's libraries.
        yield [[*root, *playwright, "install-deps", "chromium"]]
    for manager, *install in _OTHER_MANAGERS:
        if shutil.which(manager):
            yield [[*root, manager, *install, "chromium"]]


def new_visitor(browser: Browser, *, dark: bool = False, height: int = 768, **options: Any) -> Page:
    """A laptop's browser with no cookies. `options` go to Playwright's context."""
    options.setdefault("viewport", {"width": 1366, "height": height})
    context = browser.new_context(
        color_scheme="dark" if dark else "light",
        reduced_motion="reduce",
        **options,
    )
    context.set_default_timeout(1000 * _PATIENCE_SECONDS)
    context.add_init_script(_COUNT_RUNS)
    return context.new_page()


def visit(page: Page, url: str) -> None:
    page.goto(url)
    wait_for_run(page, 0)


def open_project(server: Server, page: Page, project: Project, path: str = "") -> None:
    """Store it as a new job, and visit that."""
    visit(page, f"{server.url}/{path}?project={server.store.create(project).id}")


def finished_runs(page: Page) -> int:
    return int(page.evaluate("window.finishedRuns"))


def response_seconds(page: Page) -> float:
    """From the page's last request to the end of the server's answer."""
    return float(page.evaluate("window.heard - window.asked")) / 1000


def wait_for_run(page: Page, runs_before: int) -> None:
    page.wait_for_function(_SETTLED, arg=runs_before)


@contextmanager
def redrawn(page: Page) -> Iterator[None]:
    """Wait for the run that the actions inside set off, and for its charts."""
    runs = finished_runs(page)
    yield
    wait_for_run(page, runs)


def go_to(page: Page, title: str) -> None:
    with redrawn(page):
        page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
    # After an edit in a table, the run that was waited for is the one that saves the edit.
    page.get_by_role("heading", name=title, level=2).wait_for()
    wait_for_run(page, 0)


def enter(page: Page, label: str, text: str) -> None:
    with redrawn(page):
        field = page.get_by_label(label, exact=True)
        field.fill(text)
        field.press("Enter")


def click(page: Page, name: str) -> None:
    with redrawn(page):
        not_plotlys = page.locator(":not(.modebar-btn)")
        page.get_by_role("button", name=name).and_(not_plotlys).first.click()


def open_tab(page: Page, name: str) -> None:
    with redrawn(page):
        page.get_by_role("tab", name=name).click()


if __name__ == "__main__" and not install_browser():
    sys.exit("No browser could be found or installed. Install Chromium, Chrome or Edge.")
