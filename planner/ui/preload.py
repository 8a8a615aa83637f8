"""Imports the whole dashboard. It is the first import of `app.py` and of every page.

Streamlit runs each tab in a thread of its own. Two threads that enter a package by different
modules can each meet one that the other has half imported. Entering by this one, the second waits.
"""

from importlib import import_module
from pkgutil import walk_packages

from planner import advice, report, ui

for _package in (ui, advice, report):
    for _module in walk_packages(_package.__path__, f"{_package.__name__}."):
        import_module(_module.name)
