import re

import pytest
from playwright.sync_api import expect

from benchmarks.driver import Server, chromium, new_visitor

expect.set_options(timeout=60_000)

# On a deep link, Streamlit looks for its server below the page's address before it looks at /.
PROBE = re.compile(r"/\w+/_stcore/(health|host-config)$")


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def start_server(tmp_path):
    """Gives a server that has seen no request yet. Its log must stay clean."""
    servers = []

    def start(**environment):
        server = Server(tmp_path / "server", **environment)
        servers.append(server)
        return server

    yield start
    for server in servers:
        server.kill()
        lines = filter(str.strip, server.log.read_text().splitlines())
        assert [line for line in lines if not re.search("started|view your|URL:", line)] == []


@pytest.fixture
def server(start_server):
    return start_server()


@pytest.fixture
def page(browser):
    """A visitor whose console must stay free of errors, and who must contact no other host."""
    page = new_visitor(browser)
    page.faults = []

    def on_console(message):
        if message.type == "error" and not PROBE.search(message.location["url"]):
            page.faults.append(message.text)

    def on_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:")):
            page.faults.append(request.url)

    page.on("console", on_console)
    page.on("request", on_request)
    page.on("pageerror", page.faults.append)
    yield page
    faults = list(page.faults)
    page.context.close()
    assert faults == []
