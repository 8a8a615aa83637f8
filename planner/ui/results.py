"""Plans and what is derived from them, kept between runs within a memory budget."""

import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from datetime import date
from threading import Lock
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

import streamlit as st
from cachetools import LRUCache, cached

from planner.advice.variations import Progress
from planner.errors import InputError
from planner.planning import Plan, make_plan, missing_inputs
from planner.project import Project
from planner.ui import session
from planner.ui.navigation import link_to
from planner.ui.text import literal

T = TypeVar("T")

_BUDGET_BYTES = 600 * 2**20
_MOST_PLANS = 48
_MOST_DERIVED = 20
_BYTES_A_PART = 4_000
_SECONDS_BEFORE_PROGRESS = 0.7


def _bytes_held(plan: Plan) -> int:
    job, history = plan.job, plan.project.history
    held = 2 * job.demand.pmf.nbytes + 2 * job.boxes(plan.quantity).lead_times.table.nbytes
    held += 4 * plan.schedule.problem.lead_times.table.nbytes + _BYTES_A_PART * len(job.sources)
    if history:
        held += 150 * len(history.history.orders)
    return min(max(held, _BUDGET_BYTES // _MOST_PLANS), _BUDGET_BYTES // 2)


@cached(LRUCache(_BUDGET_BYTES, _bytes_held), lock=Lock())
def _plan(project: Project, today: date) -> Plan:
    return make_plan(project, today)


_derived: WeakKeyDictionary[Plan, LRUCache[Hashable, Any]] = WeakKeyDictionary()
_derived_lock = Lock()


def plan_of(project: Project) -> Plan:
    return _plan(project, session.today())


def derived(compute: Callable[..., T], plan: Plan, *arguments: Hashable, progress: str = "") -> T:
    """`compute(plan, *arguments)`, remembered for as long as the plan is.

    With `progress`, a bar with those words appears if it takes long.
    """
    key = (compute, arguments)
    with _derived_lock:
        known = _derived.setdefault(plan, LRUCache(_MOST_DERIVED))
        if key in known:
            return cast(T, known[key])
    if progress:
        with _progress_bar(progress) as report:
            result = compute(plan, *arguments, progress=report)
    else:
        result = compute(plan, *arguments)
    with _derived_lock:
        known[key] = result
    return result


def current_plan() -> Plan:
    """The open project's plan. If it has none, say what to do and end the page."""
    project = session.project()
    if missing := missing_inputs(project):
        show_missing(missing)
    else:
        try:
            with st.spinner("Planning…"):
                return plan_of(project)
        except InputError as error:
            st.error(literal(error))
    link_to("order", "Go to Order and parts")
    return st.stop()


def show_missing(missing: list[str]) -> None:
    st.info(literal(f"The plan still needs {'; '.join(missing)}."))


@contextmanager
def _progress_bar(words: str) -> Iterator[Progress]:
    place, start = st.empty(), time.monotonic()

    def report(share: float) -> None:
        if time.monotonic() - start > _SECONDS_BEFORE_PROGRESS:
            place.progress(share, words)

    yield report
    place.empty()
