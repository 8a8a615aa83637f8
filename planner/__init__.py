"""Kit Planner: how many kits to buy, and when to order each part.

The names below are the public interface. The subpackages are internal and may change. Each name is
imported when it is first used, so that `kit-planner --help` need not wait for pandas.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "InputError",
    "Policy",
    "Problem",
    "evaluate",
    "fit_lead_times",
    "plan",
    "quote",
    "read_components",
    "read_history",
    "read_project",
    "solve",
]

if TYPE_CHECKING:
    from planner.errors import InputError
    from planner.files import read_components, read_history
    from planner.forecast import fit_lead_times
    from planner.optimize import Policy, Problem, evaluate, solve
    from planner.report.quote_result import quote
    from planner.report.result import plan
    from planner.storage.file import read_project
else:
    _MODULE_OF = {
        "InputError": "errors",
        "Policy": "optimize",
        "Problem": "optimize",
        "evaluate": "optimize",
        "fit_lead_times": "forecast",
        "plan": "report.result",
        "quote": "report.quote_result",
        "read_components": "files",
        "read_history": "files",
        "read_project": "storage.file",
        "solve": "optimize",
    }

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'planner' has no attribute {name!r}")
        globals()[name] = found = getattr(import_module(f"planner.{_MODULE_OF[name]}"), name)
        return found

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
