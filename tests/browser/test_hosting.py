"""The dashboard behind nginx, set up from the text of docs/hosting.md, all on 127.0.0.1."""

import json
import re
import shlex
import shutil
import socket
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.actions import download, main, upload
from tests.browser.driver import enter, new_visitor, open_tab, visit, wait_for_port
from tests.browser.servers import StreamlitServer

DOC = (Path(__file__).parents[2] / "docs" / "hosting.md").read_text("utf-8")
# A browser takes every name under .localhost for this machine.
HOST = "planner.localhost"

pytestmark = pytest.mark.skipif(not shutil.which("nginx"), reason="nginx is not installed")


class HostedServer(StreamlitServer):
    def module_and_arguments(self):
        flags = re.search(r"HOSTED=1 streamlit run app.py (.*)", DOC)[1]
        flags = shlex.split(flags.replace("planner.example.com", HOST))
        return [*super().module_and_arguments(), *flags]


@pytest.fixture
def address(start_server, tmp_path):
    server = start_server(HostedServer, KIT_PLANNER_HOSTED="1")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    site = re.search(r"```nginx\n(.*?)```", DOC, re.S)[1]
    for written, here in {
        "listen 443": f"listen 127.0.0.1:{port}",
        "127.0.0.1:8501": f"127.0.0.1:{server.port}",
        "planner.example.com": HOST,
        "/etc/nginx": str(tmp_path),
    }.items():
        assert written in site
        site = site.replace(written, here)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    folders = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
    (tmp_path / "nginx.conf").write_text(
        "daemon off; master_process off; pid pid; events {}"
        f"http {{ access_log off; {folders} {site} }}"
    )
    (tmp_path / "planner.htpasswd").write_text("buyer:{PLAIN}made up\n")
    certify = "openssl req -x509 -newkey rsa:2048 -nodes -keyout planner.key -out planner.crt -subj"
    subprocess.run([*certify.split(), f"/CN={HOST}"], cwd=tmp_path, check=True)
    command = ["nginx", "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"]
    with subprocess.Popen(command) as proxy:
        try:
            assert wait_for_port(port, proxy)
            yield f"https://{HOST}:{port}"
        finally:
            proxy.kill()


def test_behind_a_proxy_each_visitor_logs_in_and_keeps_their_own_work(address, browser, tmp_path):
    login = {"username": "buyer", "password": "made up"}
    buyer, other, stranger = (
        new_visitor(browser, ignore_https_errors=True, http_credentials=credentials)
        for credentials in (login, login, login | {"password": "wrong"})
    )
    assert stranger.goto(address).status == 401
    visit(buyer, f"{address}/projects")
    open_tab(buyer, "Manage")
    enter(buyer, "Name of the job", "Secret bid")
    document = json.loads(download(buyer, "Download job file").read_text())
    assert [cookie["secure"] for cookie in buyer.context.cookies() if "kit" in cookie["name"]] == [
        True
    ]
    # Larger than nginx takes by default.
    (tmp_path / "job.json").write_text(json.dumps(document | {"name": "Uploaded"}) + " " * 2**21)
    upload(buyer, "Open a job file", tmp_path / "job.json")
    expect(buyer.locator(".js-plotly-plot .main-svg").first).to_be_visible()

    visit(buyer, f"{address}/projects")
    expect(main(buyer)).to_contain_text("Secret bid")
    expect(main(buyer)).to_contain_text("Uploaded")
    visit(other, buyer.url)
    expect(main(other)).to_contain_text("There is no live job yet")
    for page in (buyer, other, stranger):
        page.context.close()
