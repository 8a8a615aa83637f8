"""Kit Planner: how many kits to buy, and when to order each part.

The names below are the public interface. The subpackages are internal and may change.
"""

from planner.errors import InputError
from planner.files import read_components, read_history
from planner.forecast import fit_lead_times
from planner.optimize import Policy, Problem, evaluate, solve
from planner.report.quote_result import quote
from planner.report.result import plan
from planner.storage.file import read_project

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
