"""`kit-planner` with no command: open the dashboard."""

import argparse
import socket
from pathlib import Path

from planner.errors import InputError
from planner.ui.internals import run_server

_ADDRESS = "127.0.0.1"


def app_script() -> Path:
    """The path of `app.py`: in the package if installed from a wheel, and else beside it."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "dashboard" / "app.py"
    return installed if installed.exists() else package.parent / "app.py"


def run(options: argparse.Namespace) -> None:
    arguments = ["run", str(app_script()), "--server.address", _ADDRESS]
    if options.port is not None:
        _check_free(options.port)
        arguments += ["--server.port", str(options.port)]
    if options.no_browser:
        arguments += ["--server.headless", "true"]
    run_server(arguments)


def _check_free(port: int) -> None:
    if not 0 < port < 2**16:
        raise InputError(f"--port is {port}; give a number from 1 to 65535.")
    try:
        socket.create_server((_ADDRESS, port)).close()
    except OSError as error:
        raise InputError(
            f"Port {port} cannot be used: {error.strerror}. Give another --port."
        ) from None
