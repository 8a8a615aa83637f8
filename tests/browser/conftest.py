import re

import pytest
from playwright.sync_api import expect

from tests.browser.driver import chromium, new_visitor
from tests.browser.servers import FixedDayServer

expect.set_options(timeout=60_000)

# On a deep link, Streamlit looks for its server below the page's address before it looks at /.
PROBE = re.compile(r"/\w+/_stcore/(health|host-config)$")


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def start_server(tmp_path):
    """Gives a server of the test's own, which has seen no request yet."""
    servers = []

    def start(kind=FixedDayServer, **environment):
        servers.append(kind(tmp_path / "server", **environment))
        return servers[-1]

    yield start
    for server in servers:
        server.kill()
        assert server.complaints() == []


@pytest.fixture
def own_server(start_server):
    return start_server()


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    with FixedDayServer(tmp_path_factory.mktemp("server")) as server:
        yield server


@pytest.fixture
def server(shared_server):
    """A server that other tests have used, with nothing saved. A test may restart it."""
    shared_server.store.path.unlink(missing_ok=True)
    yield shared_server
    assert shared_server.complaints() == []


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
