"""Servers that believe it is the tests' day."""

import re
from pathlib import Path

from tests.browser.driver import Server
from tests.projects import NOW

APP = Path(__file__).parents[2] / "app.py"
ON_THE_DAY = f"""
import runpy, sys, time_machine
time_machine.travel({NOW}).start()
runpy.run_module(sys.argv.pop(1), run_name="__main__", alter_sys=True)
"""


class FixedDayServer(Server):
    def arguments(self):
        return ["-c", ON_THE_DAY, *self.module_and_arguments()]

    def module_and_arguments(self):
        return super().arguments()[1:]

    def complaints(self):
        """What it has logged since it was last asked, beyond its greeting."""
        lines = self.log.read_text().splitlines()
        self.log.write_text("")
        return [x for x in lines if x.strip() and not re.search("started|view your|URL:", x)]


class StreamlitServer(FixedDayServer):
    """As `streamlit run app.py`, which imports nothing of ours until the first tab connects."""

    def module_and_arguments(self):
        return ["streamlit", "run", APP, "--server.headless=true", f"--server.port={self.port}"]
